"""Resources, what an enterprise keeps, the call that placed a request, pins, and improvements that wait."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    _add_filled("stock", sa.Column("keep", sa.BigInteger(), nullable=False, server_default="0"))
    # Requests that were placed in one second are taken to have come in one call.
    _add_filled("requests", sa.Column("call", sa.BigInteger(), nullable=False, server_default="0"))
    op.create_index("ix_requests_created_at", "requests", ["network_id", "created_at"])
    _add_filled("shipments", sa.Column("pinned", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.add_column("networks", sa.Column("improve_at", sa.BigInteger(), nullable=True))
    op.create_table(
        "resources",
        sa.Column("network_id", sa.Integer(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=True),
        sa.Column("unit", sa.Text(), nullable=True),
        sa.Column("pack", sa.BigInteger(), nullable=True),
        sa.Column("value", sa.BigInteger(), nullable=True),
        sa.Column("reserve", sa.Text(), nullable=True),
        sa.Column("restock_at", sa.BigInteger(), nullable=True),
        sa.Column("serial", sa.BigInteger(), nullable=False),
        sa.Column("revision", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(["network_id"], ["networks.id"], name="fk_resources_network_id"),
        sa.PrimaryKeyConstraint("network_id", "id", name="pk_resources"),
    )
    for column in ("serial", "revision"):
        op.create_index(f"ix_resources_{column}", "resources", ["network_id", column])


def _add_filled(table: str, column: sa.Column[Any]) -> None:
    """The default only fills the rows that are there."""
    op.add_column(table, column)
    with op.batch_alter_table(table) as batch:
        batch.alter_column(column.name, server_default=None)
