apiVersion: apps/v1
kind: Deployment
metadata:
  name: clampforce
  labels: {app.kubernetes.io/name: clampforce}
spec:
  # The autoscaler sets the number of replicas.
  selector:
    matchLabels: {app.kubernetes.io/name: clampforce}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  template:
    metadata:
      labels: {app.kubernetes.io/name: clampforce}
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8000"
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # Longer than the drain and the shutdown period together.
      terminationGracePeriodSeconds: 35
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: clampforce}
      containers:
        - name: clampforce
          image: clampforce:1.3.0
          ports:
            - {name: http, containerPort: 8000}
          env:
            - {name: CLAMPFORCE_DRAIN_SECONDS, value: "5"}
            # No pod starts without this secret. To run with no keys, remove the variable.
            - name: CLAMPFORCE_API_KEYS
              valueFrom:
                secretKeyRef: {name: clampforce, key: api-keys}
          resources:
            requests: {cpu: 500m, memory: 512Mi}
            # Enough for the default number of heavy jobs, all of them the largest workbooks.
            limits: {cpu: "1", memory: 2Gi}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 30
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        # Holds the metrics that several workers share.
        - name: tmp
          emptyDir: {medium: Memory, sizeLimit: 32Mi}
