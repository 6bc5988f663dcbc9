services:
  api:
    build: .
    ports: ["127.0.0.1:8000:8000"]
    environment:
      REALLOT_OPERATOR_KEY: ${REALLOT_OPERATOR_KEY:?set REALLOT_OPERATOR_KEY to a long random text}
    volumes: ["data:/data"]
    restart: unless-stopped

volumes:
  data:
