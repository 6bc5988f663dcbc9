"""The database: tables, and the queries on them. Every query names its network."""
