apiVersion: batch/v1
kind: CronJob
metadata:
  name: ghsync
spec:
  schedule: "0 3 * * *"
  concurrencyPolicy: Forbid
  startingDeadlineSeconds: 3600
  jobTemplate:
    spec:
      backoffLimit: 1
      # Under Forbid, a pod that never starts would block all later runs.
      activeDeadlineSeconds: 3900
      template:
        spec:
          restartPolicy: Never
          containers:
            - name: ghsync
              image: ghsync:1.0.0 # your build of cmd/ghsync/Dockerfile
              imagePullPolicy: IfNotPresent
              args: [--label, Person, --rel, MAILED, --key, name, --timeout, 30m, --log-format, json]
              envFrom:
                - secretRef:
                    name: ghsync # holds NEO4J_URI and NEO4J_PASSWORD
              resources:
                limits:
                  memory: 4Gi
