# docker compose up --build --scale worker=2
# Settings, such as TRENDBREAK_PASSWORD=…, go in a file named .env beside this one.
name: trendbreak

x-trendbreak: &trendbreak
  build: .
  init: true
  restart: unless-stopped
  env_file:
    - path: .env
      required: false
  environment:
    TRENDBREAK_REDIS_URL: redis://redis:6379/0
    TRENDBREAK_PASSWORD: ${TRENDBREAK_PASSWORD:-}
  depends_on:
    redis:
      condition: service_healthy

services:
  web:
    <<: *trendbreak
    ports:
      - "127.0.0.1:8050:8050" # for a reverse proxy on this machine

  worker:
    <<: *trendbreak
    command: ["trendbreak", "worker"]
    healthcheck:
      disable: true # the web service is unhealthy while no worker is alive

  redis:
    image: redis:7-alpine
    command: ["redis-server", "--appendonly", "yes", "--appendfsync", "everysec", "--maxmemory-policy", "noeviction"]
    restart: unless-stopped
    volumes:
      - redis-data:/data
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

volumes:
  redis-data:
