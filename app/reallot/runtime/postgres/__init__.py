"""What lets several processes share one PostgreSQL database. Only this package needs the `postgres` extra."""
