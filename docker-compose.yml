# Neo4j, a sample of made-up mail, and a ghsync that syncs it every 15 minutes:
#   NEO4J_PASSWORD=at-least-8-characters docker compose up --build
# The Neo4j image refuses a password that holds a /.
x-ghsync: &ghsync
  build:
    context: .
    dockerfile: cmd/ghsync/Dockerfile
  environment:
    NEO4J_URI: bolt://neo4j:7687
    NEO4J_PASSWORD: ${NEO4J_PASSWORD:?choose a password of 8 characters or more, without a slash}

services:
  neo4j:
    image: neo4j:5.26.30-community
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD}
      NEO4J_dbms_usage__report_enabled: "false"
    ports:
      - 127.0.0.1:7474:7474
      - 127.0.0.1:7687:7687
    volumes:
      - data:/data
    healthcheck:
      test: ["CMD-SHELL", 'cypher-shell -u neo4j -p "$${NEO4J_AUTH#neo4j/}" "RETURN 1"']
      interval: 5s
      timeout: 20s
      retries: 30

  load:
    <<: *ghsync
    # On later starts the mail is there already, and load refuses with code 2.
    entrypoint: ["sh", "-c", "ghsync generate company | ghsync load --input - --label Person --rel MAILED || [ $$? = 2 ]"]
    depends_on:
      neo4j:
        condition: service_healthy

  ghsync:
    <<: *ghsync
    command: ["--label", "Person", "--rel", "MAILED", "--key", "name", "--time", "time", "--schedule", "@every 15m"]
    restart: unless-stopped
    depends_on:
      load:
        condition: service_completed_successfully

volumes:
  data:
