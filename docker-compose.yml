# The cluster of docs/cluster.md, on one host. Copy .env.example to .env; fill in the cloud's keys, JWT_SECRET_KEY,
# MASTER_ENCRYPTION_KEY and POSTGRES_PASSWORD; make ./keys and ./backups as that page says; then: docker compose up -d
# `docker compose config` accepts this file, but neither it nor the Dockerfile has been run.
name: cloudpc

x-process: &process
  build:
    context: .
    args:
      GOPROXY: ${GOPROXY:-}
  restart: unless-stopped
  stop_grace_period: 40s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

# The password goes beside the URL, in which characters such as / and # would have to be escaped.
x-database: &database
  DATABASE_URL: postgres://cloudpc@postgres/cloudpc?sslmode=disable
  PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}

x-server: &server
  <<: *process
  env_file: .env
  environment:
    <<: *database
    TEMPORAL_ADDRESS: temporal:7233
    JWT_SECRET_KEY: ${JWT_SECRET_KEY:?set it in .env}
    MASTER_ENCRYPTION_KEY: ${MASTER_ENCRYPTION_KEY:?set it in .env}
    DATA_DIR: /data
    HTTP_ADDR: 0.0.0.0:8000
  volumes:
    - data:/data
    - ./keys:/keys:ro # Payment keys and TLS files: name them in .env as /keys/FILE.
    - ./backups:/backups
  depends_on:
    temporal:
      condition: service_healthy

services:
  api:
    <<: *server
    command: [serve, --role, api]
    ports:
      - 8000:8000 # Plain HTTP: put a proxy with TLS in front, or set TLS_CERT_FILE and TLS_KEY_FILE.

  worker:
    <<: *server
    command: [serve, --role, worker]

  temporal:
    <<: *process
    command: [temporal]
    environment:
      <<: *database
      TEMPORAL_NAMESPACE: ${TEMPORAL_NAMESPACE:-default}
      TEMPORAL_RETENTION: ${TEMPORAL_RETENTION:-7d}
      TEMPORAL_LISTEN: 0.0.0.0:7233
      TEMPORAL_UI_ADDR: 0.0.0.0:8233
    ports:
      - 127.0.0.1:8233:8233 # The UI has no sign-in: keep it on loopback.
    healthcheck:
      test: [CMD, curl, -fsS, "http://127.0.0.1:8233/healthz"]
      interval: 5s
      start_period: 60s
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:15-bookworm
    restart: unless-stopped
    command: [postgres, -c, max_connections=200]
    environment:
      POSTGRES_USER: cloudpc
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=cloudpc]
      interval: 5s

volumes:
  data:
  postgres:
