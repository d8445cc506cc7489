# POSTGRES_PASSWORD=<letters and digits> docker compose up
services:
  pressgate:
    build: .
    init: true
    restart: unless-stopped
    stop_grace_period: 30s
    ports: ['127.0.0.1:4000:4000']
    environment:
      DATABASE_URL: postgres://pressgate:${POSTGRES_PASSWORD:?choose a password}@postgres/pressgate
      PRESSGATE_PUBLIC_URL: ${PRESSGATE_PUBLIC_URL:-http://localhost:4000}
    volumes: ['data:/data']
    depends_on:
      postgres: { condition: service_healthy }

  postgres:
    image: postgres:18
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: pressgate
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password}
    volumes: ['postgres:/var/lib/postgresql']
    healthcheck:
      test: ['CMD', 'pg_isready', '--host=127.0.0.1', '--username=pressgate']
      interval: 2s
      retries: 30

volumes:
  data:
  postgres:
