apiVersion: batch/v1
kind: CronJob
metadata:
  name: ghsync
spec:
  schedule: "0 3 * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 1
      template:
        spec:
          restartPolicy: Never
          containers:
            - name: ghsync
              image: ghsync # built from cmd/ghsync/Dockerfile
              args: [--label, Person, --rel, MAILED, --key, name, --timeout, 30m, --log-format, json]
              envFrom:
                - secretRef:
                    name: ghsync # holds NEO4J_URI and NEO4J_PASSWORD
              resources:
                limits:
                  memory: 4Gi
