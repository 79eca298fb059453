# Put the variables in docker/.env; docs/operations.md explains them.
name: vybros

x-product: &product
  build:
    context: ..
    dockerfile: docker/Dockerfile
  restart: unless-stopped
  init: true
  environment:
    DATABASE_URL: postgres://vybros:${POSTGRES_PASSWORD:?set it in docker/.env}@postgres:5432/vybros
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in docker/.env}@redis:6379/0
    VYBROS_SECRET_KEY: ${VYBROS_SECRET_KEY:?set it in docker/.env}
    VYBROS_URL: ${VYBROS_URL:-}
    # The port is published on the host's loopback alone, so only the proxy can reach it.
    VYBROS_TRUSTED_PROXY: "*"
    VYBROS_TIME_ZONE: ${VYBROS_TIME_ZONE:-Europe/Moscow}
    VYBROS_LOG_LEVEL: ${VYBROS_LOG_LEVEL:-INFO}
    VYBROS_SMTP_HOST: ${VYBROS_SMTP_HOST:-}
    VYBROS_SMTP_PORT: ${VYBROS_SMTP_PORT:-587}
    VYBROS_SMTP_SECURITY: ${VYBROS_SMTP_SECURITY:-starttls}
    VYBROS_SMTP_USER: ${VYBROS_SMTP_USER:-}
    VYBROS_SMTP_PASSWORD: ${VYBROS_SMTP_PASSWORD:-}
    VYBROS_EMAIL_FROM: ${VYBROS_EMAIL_FROM:-vybros@localhost}
  # The web process migrates the database before it answers.
  depends_on:
    web: {condition: service_healthy}

services:
  web:
    <<: *product
    command: [vybros, serve, --host, 0.0.0.0]
    ports: ["127.0.0.1:8000:8000"]
    volumes: ["data:/data"]
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health/', timeout=10)"]
      interval: 15s
      timeout: 15s
      start_period: 5m

  worker:
    <<: *product
    command: [celery, -A, config.celery, worker, --concurrency=2]
    stop_grace_period: 1m

  # Takes no bulk work, so that a small report never waits for a large one.
  quick-worker:
    <<: *product
    command: [celery, -A, config.celery, worker, --concurrency=1, --queues=quick]
    stop_grace_period: 1m

  sweeper:
    <<: *product
    command: [vybros, sweep]

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: vybros
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in docker/.env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=vybros]
      interval: 5s
      start_period: 1m

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --appendonly, "yes", --requirepass, "${REDIS_PASSWORD:?set it in docker/.env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in docker/.env}
    volumes: ["redis:/data"]
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s

volumes:
  data:
  postgres:
  redis:
