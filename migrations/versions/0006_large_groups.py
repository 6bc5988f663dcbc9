"""Indexes for the report, the catalog and lists by time; each request's jobs; and each network's dearest prices."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

INDEXES = {
    "ix_stock_resource": ("stock", "resource"),
    "ix_windows_supplier": ("windows", "supplier", "ends"),
    "ix_shipments_ship_at": ("shipments", "status", "ship_at"),
    "ix_shipments_shipped_at": ("shipments", "shipped_at"),
    "ix_movements_holding": ("movements", "enterprise", "resource", "booked_at", "serial"),
}
JOBS = {
    "sqlite": """
        CASE WHEN json_extract(content, '$.split') OR json_extract(content, '$.divide')
        THEN json_array_length(content, '$.lines') ELSE (json_array_length(content, '$.lines') + 19) / 20 END
    """,
    "postgresql": """
        CASE WHEN 'true' IN (content::json ->> 'split', content::json ->> 'divide')
        THEN json_array_length(content::json -> 'lines')
        ELSE (json_array_length(content::json -> 'lines') + 19) / 20 END
    """,
}


def upgrade() -> None:
    _add_filled("requests", "jobs", JOBS[op.get_bind().dialect.name])
    for name, source in (("dearest_cost", "cost"), ("dearest_unit", "dearest_unit")):
        _add_filled("networks", name, f"(SELECT coalesce(max({source}), 0) FROM lanes WHERE network_id = networks.id)")
    op.drop_column("lanes", "dearest_unit")
    for name, (table, *columns) in INDEXES.items():
        op.create_index(name, table, ["network_id", *columns])


def _add_filled(table: str, column: str, value: str) -> None:
    """The default stays, since SQLite could drop it only by copying the table."""
    op.add_column(table, sa.Column(column, sa.BigInteger(), nullable=False, server_default="0"))
    op.execute(f"UPDATE {table} SET {column} = {value}")
