# Tests of alerts.yaml. Run them with: promtool test rules alerts_test.yaml
rule_files: [alerts.yaml]
evaluation_interval: 5m
tests:
  - name: a bottleneck passes the limit
    interval: 5m
    input_series:
      - series: ghsync_worst_bottleneck_load{name="mail"}
        values: 50 50.5
    alert_rule_test:
      - {alertname: MuchHangsOnLittle, eval_time: 0m}
      - alertname: MuchHangsOnLittle
        eval_time: 5m
        exp_alerts:
          - exp_labels: {name: mail}
            exp_annotations:
              summary: "Job mail: over 50 nodes hang on a unit of weight; see ghsync bottlenecks"

  - name: many nodes move in one sync, and none in the next
    interval: 5m
    input_series:
      - series: ghsync_moved_nodes{name="mail"}
        values: 100 250 0
    alert_rule_test:
      - {alertname: ManyNodesMoved, eval_time: 0m}
      - alertname: ManyNodesMoved
        eval_time: 5m
        exp_alerts:
          - exp_labels: {name: mail}
            exp_annotations:
              summary: "Job mail: 250 nodes changed cluster; see ghsync status"
      - {alertname: ManyNodesMoved, eval_time: 10m}

  - name: some nodes lose their second route
    interval: 5m
    input_series:
      - series: ghsync_second_routes_lost{name="grid"}
        values: 0 3
    alert_rule_test:
      - {alertname: SecondRouteLost, eval_time: 0m}
      - alertname: SecondRouteLost
        eval_time: 5m
        exp_alerts:
          - exp_labels: {name: grid}
            exp_annotations:
              summary: "Job grid: 3 nodes lost their second route; ghsync status names them"

  # The clock of a test starts at 0. So the scheduler starts on the third day, at 60h.
  - name: after a start, one job succeeds once and another never
    interval: 5m
    input_series:
      - series: ghsync_last_success_timestamp_seconds{name="once"}
        values: _x720 0x287 302400x900 # the success is at 84h, a day after the start
      - series: ghsync_last_success_timestamp_seconds{name="never"}
        values: _x720 0x400
    alert_rule_test:
      - {alertname: NoRecentSync, eval_time: 84h}
      - alertname: NoRecentSync
        eval_time: 86h
        exp_alerts:
          - exp_labels: {name: never}
            exp_annotations:
              summary: "Job never: no sync has succeeded for three days, or in the day since the start"
      - {alertname: NoRecentSync, eval_time: 156h}
      - alertname: NoRecentSync
        eval_time: 158h
        exp_alerts:
          - exp_labels: {name: once}
            exp_annotations:
              summary: "Job once: no sync has succeeded for three days, or in the day since the start"

  - name: the scheduler ends after ten minutes
    interval: 5m
    input_series:
      - series: ghsync_last_success_timestamp_seconds{name="mail"}
        values: 0 0 stale
    alert_rule_test:
      - {alertname: SchedulerIsGone, eval_time: 20m}
      - alertname: SchedulerIsGone
        eval_time: 25m
        exp_alerts:
          - exp_annotations:
              summary: "No ghsync answers at /metrics"
