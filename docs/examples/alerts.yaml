groups:
  - name: ghsync
    rules:
      - alert: MuchHangsOnLittle
        expr: ghsync_worst_bottleneck_load > 50
        annotations:
          summary: "Job {{ $labels.name }}: over 50 nodes hang on a unit of weight; see ghsync bottlenecks"
      - alert: ManyNodesMoved
        expr: ghsync_moved_nodes > 100
        annotations:
          summary: "Job {{ $labels.name }}: {{ $value }} nodes changed cluster; see ghsync status"
      - alert: SecondRouteLost
        expr: ghsync_second_routes_lost > 0
        annotations:
          summary: "Job {{ $labels.name }}: {{ $value }} nodes lost their second route; ghsync status names them"
      - alert: NoRecentSync
        expr: time() - ghsync_last_success_timestamp_seconds > 2 * 86400
        for: 25h # the series is 0 from the start until the first run, which may be a day away
        annotations:
          summary: "Job {{ $labels.name }}: no sync has succeeded for three days, or in the day since the start"
      - alert: SchedulerIsGone
        expr: absent(ghsync_last_success_timestamp_seconds) # the other rules are silent then
        for: 15m
        annotations:
          summary: "No ghsync answers at /metrics"
