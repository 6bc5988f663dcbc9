# Needs two secrets, from the environment or a .env file: POSTGRES_PASSWORD and REALLOT_OPERATOR_KEY.
x-reallot: &reallot
  build: .
  depends_on:
    database:
      condition: service_healthy
  init: true
  restart: unless-stopped
  stop_grace_period: 45s

x-database: &database
  REALLOT_DATABASE_URL: postgresql://reallot@database/reallot
  # Beside the URL and not in it, so that any character may be used.
  PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD to a long random text}

services:
  database:
    image: postgres:16
    environment:
      POSTGRES_USER: reallot
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD to a long random text}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, which the server that only sets a new volume up does not listen on.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=reallot"]
      interval: 2s
      retries: 30
    restart: unless-stopped

  # The API and the workers have the image's health check, which asks /readyz on port 8000.
  api:
    <<: *reallot
    command: ["serve", "--host", "0.0.0.0", "--no-planner"]
    environment:
      <<: *database
      REALLOT_OPERATOR_KEY: ${REALLOT_OPERATOR_KEY:?set REALLOT_OPERATOR_KEY to a long random text}
    ports: ["127.0.0.1:8000:8000"]
    volumes: ["backups:/data"]

  worker:
    <<: *reallot
    command: ["worker", "--port", "8000"]
    environment:
      <<: *database
      REALLOT_THREADS: "1"
    deploy:
      replicas: 2

volumes:
  database:
  backups:
