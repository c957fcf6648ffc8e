# The shop on PostgreSQL and Redis. Put POSTGRES_PASSWORD in .env, then: docker compose up --build
services:
  api:
    build: .
    restart: unless-stopped
    ports: ['127.0.0.1:8000:8000']
    # Longer than the shop takes to finish its requests and tasks.
    stop_grace_period: 15s
    environment:
      DATABASE_URL: postgres://shop@postgres/shop
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
      REDIS_URL: redis://redis
      WORKERS: ${WORKERS:-2}
      # These are passed on if they are set.
      ADMIN_USERNAME:
      ADMIN_PASSWORD:
      SECRET_KEY:
      SCRAPE_KEY:
      CORS_ORIGINS:
      TRUSTED_PROXIES:
      SMTP_URL:
      MAIL_FROM:
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }

  postgres:
    image: postgres:15-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: shop
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes: ['postgres:/var/lib/postgresql/data']
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, shop]
      interval: 2s
      retries: 30

  redis:
    image: redis:7-bookworm
    restart: unless-stopped
    # It holds nothing that has to outlive it.
    command: [redis-server, --save, '']
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 2s
      retries: 30

volumes:
  postgres:
