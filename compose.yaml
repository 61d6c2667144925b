# Settings come from .env: see docs/deploying.md.
services:
  app:
    build: .
    restart: unless-stopped
    init: true
    stop_grace_period: 60s
    # For a proxy on this host, which adds TLS.
    ports:
      - "127.0.0.1:${PORT:-3000}:3000"
    env_file: .env
    environment:
      APP_URL: "${APP_URL:?set it in .env}"
      AUTH_SECRET: "${AUTH_SECRET:?set it in .env}"
      MAIL_URL: "${MAIL_URL:?set it in .env}"
      DATABASE_URL: "postgres://app:${DATABASE_PASSWORD:?set it in .env}@db:5432/app"
      DIRECT_DATABASE_URL: ""
      DATA_DIR: /data
      HOST: 0.0.0.0
      PORT: "3000"
    volumes:
      - app:/data
    depends_on:
      db:
        condition: service_healthy

  db:
    image: postgres:18
    restart: unless-stopped
    shm_size: 256m
    environment:
      POSTGRES_PASSWORD: "${POSTGRES_PASSWORD:?set it in .env}"
      DATABASE_PASSWORD: "${DATABASE_PASSWORD:?set it in .env}"
    volumes:
      - db:/var/lib/postgresql
      - ./deploy/create-database.sql:/docker-entrypoint-initdb.d/create-database.sql:ro
    healthcheck:
      # Over TCP, because the server that runs the first-start script listens only on a socket.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=app"]
      interval: 5s
      retries: 20

volumes:
  app:
  db:
