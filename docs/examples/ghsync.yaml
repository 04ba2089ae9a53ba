# Any flag of sync may stand here for all jobs, or under one job.
uri: neo4j://localhost:7687
password-file: /etc/ghsync/password
timeout: 30m

jobs:
  default:
    label: Person
    rel: [MAILED]
    key: name
    schedule: "0 3 * * *"
  recent:
    label: Person
    rel: [MAILED]
    key: name
    time: time
    since: 90d
    tree-as: properties
    schedule: "@every 15m"
  messages:
    query: |
      MATCH (source:Person)-[:SENT]->(m:Email)-[:TO]->(target:Person)
      RETURN source, target, m.sent AS time
    display: [name, address]
    schedule: "30 3 * * *"
