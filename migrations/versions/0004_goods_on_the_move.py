"""The ledger, opened from the stored quantities; dated counts; and what really left and arrived."""

import time

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

SHIPMENT_FLAGS = ("late", "reordered", "stocked")


def upgrade() -> None:
    now = int(time.time())
    op.add_column("stock", sa.Column("as_of", sa.BigInteger(), nullable=True))
    op.add_column("networks", sa.Column("late_at", sa.BigInteger(), nullable=True))
    # It keeps its default: SQLite cannot rebuild a table that others refer to.
    op.add_column("networks", sa.Column("last_movement", sa.BigInteger(), nullable=False, server_default="0"))
    _extend_shipments(now)
    _open_ledger(now)
    op.create_table(
        "once",
        sa.Column("network_id", sa.Integer(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("subject", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(["network_id"], ["networks.id"], name="fk_once_network_id"),
        sa.PrimaryKeyConstraint("network_id", "key", name="pk_once"),
    )


def _extend_shipments(now: int) -> None:
    for name in ("shipped_at", "delivered_at"):
        op.add_column("shipments", sa.Column(name, sa.BigInteger(), nullable=True))
    for name in ("planned", "received", "delivery_note"):
        op.add_column("shipments", sa.Column(name, sa.Text(), nullable=True))
    for name in SHIPMENT_FLAGS:
        op.add_column("shipments", sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false()))
    with op.batch_alter_table("shipments") as batch:
        for name in SHIPMENT_FLAGS:
            batch.alter_column(name, server_default=None)
    op.create_index("ix_shipments_late", "shipments", ["network_id", "late", "status", "promised_by"])
    op.execute("UPDATE shipments SET received = lines WHERE status = 'delivered'")
    # What is late already gets no event: many a released program never says that goods have arrived.
    op.execute(f"UPDATE shipments SET late = true WHERE status = 'shipped' AND promised_by < {now}")
    op.execute("""
        UPDATE networks SET late_at = (
            SELECT min(promised_by) + 1 FROM shipments
            WHERE network_id = networks.id AND status = 'shipped' AND NOT late
        )
    """)
    if op.get_bind().dialect.name == "postgresql":  # the first worker takes over a lease that has no job
        op.execute("""
            INSERT INTO duties (network_id, webhook, job) SELECT id, '', 0 FROM networks WHERE late_at IS NOT NULL
            ON CONFLICT (network_id, webhook) DO UPDATE SET job = 0
        """)


def _open_ledger(now: int) -> None:
    op.create_table(
        "movements",
        sa.Column("network_id", sa.Integer(), nullable=False),
        sa.Column("serial", sa.BigInteger(), autoincrement=False, nullable=False),
        sa.Column("enterprise", sa.Text(), nullable=False),
        sa.Column("resource", sa.Text(), nullable=False),
        sa.Column("change", sa.BigInteger(), nullable=False),
        sa.Column("quantity", sa.BigInteger(), nullable=False),
        sa.Column("booked_at", sa.BigInteger(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("at", sa.BigInteger(), nullable=False),
        sa.Column("shipment", sa.BigInteger(), nullable=True),
        sa.Column("request", sa.Text(), nullable=True),
        sa.Column("adjustment", sa.Text(), nullable=True),
        sa.Column("note", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["network_id"], ["networks.id"], name="fk_movements_network_id"),
        sa.PrimaryKeyConstraint("network_id", "serial", name="pk_movements"),
    )
    op.create_index("ix_movements_enterprise", "movements", ["network_id", "enterprise", "serial"])
    op.create_index("ix_movements_at", "movements", ["network_id", "at"])
    op.execute(f"""
        INSERT INTO movements (network_id, serial, enterprise, resource, change, quantity, booked_at, kind, at)
        SELECT network_id, row_number() OVER (PARTITION BY network_id ORDER BY serial), enterprise, resource,
            quantity, quantity, {now}, 'opening', {now}
        FROM stock WHERE quantity <> 0
    """)
    op.execute("UPDATE networks SET last_movement = (SELECT count(*) FROM movements WHERE network_id = networks.id)")
