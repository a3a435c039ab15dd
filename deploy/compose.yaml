# docker compose -f deploy/compose.yaml up --build
name: clampforce
services:
  clampforce:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    image: clampforce:1.3.0
    ports: ["127.0.0.1:8000:8000"]
    environment:
      # Passed on only if it is set in your shell.
      - CLAMPFORCE_API_KEYS
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    mem_limit: 2g
    stop_grace_period: 30s
    restart: unless-stopped
  prometheus:
    image: prom/prometheus:v2.53.0
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./prometheus/prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ./prometheus/alerts.yaml:/etc/prometheus/alerts.yaml:ro
      - prometheus:/prometheus
    restart: unless-stopped
volumes:
  prometheus: {}
