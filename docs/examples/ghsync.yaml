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
    tree-rel: RECENT_CUT_TREE
    cluster-property: recentCluster
    schedule: "@every 15m"
