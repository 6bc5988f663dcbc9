"""Transit apart from the dock's time, schedules, receiving hours, and a longer default lookahead."""

import json

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

OLD_LOOKAHEAD, NEW_LOOKAHEAD = 5, 30


def upgrade() -> None:
    op.add_column("enterprises", sa.Column("receiving", sa.Text(), nullable=True))
    op.add_column("lanes", sa.Column("transit", sa.BigInteger(), nullable=True))
    op.add_column("windows", sa.Column("made_for", sa.BigInteger(), nullable=True))
    op.create_index("ix_windows_made_for", "windows", ["network_id", "made_for"])
    _create_schedules()
    _give_shipments_their_dock()
    _raise_the_default_lookahead()


def _create_schedules() -> None:
    op.create_table(
        "schedules",
        sa.Column("network_id", sa.Integer(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("days", sa.Text(), nullable=False),
        sa.Column("opens", sa.BigInteger(), nullable=False),
        sa.Column("closes", sa.BigInteger(), nullable=False),
        sa.Column("first", sa.Text(), nullable=True),
        sa.Column("last", sa.Text(), nullable=True),
        sa.Column("closed", sa.Text(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("supplier", sa.Text(), nullable=True),
        sa.Column("dock", sa.Text(), nullable=False),
        sa.Column("serial", sa.BigInteger(), nullable=False),
        sa.Column("revision", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(["network_id"], ["networks.id"], name="fk_schedules_network_id"),
        sa.PrimaryKeyConstraint("network_id", "key", name="pk_schedules"),
    )
    for column in ("serial", "revision", "supplier"):
        op.create_index(f"ix_schedules_{column}", "schedules", ["network_id", column])


def _give_shipments_their_dock() -> None:
    """Until now a shipment held its window's dock until it arrived."""
    op.drop_index("ix_shipments_arrival", "shipments")
    op.add_column("shipments", sa.Column("dock", sa.Text(), nullable=True))
    for name in ("dock_until", "transit"):
        op.add_column("shipments", sa.Column(name, sa.BigInteger(), nullable=True))
    # 'main' stands where another supplier has since taken the window's id, and its dock is no longer known.
    op.execute(
        "UPDATE shipments SET dock_until = arrive_at, transit = arrive_at - ship_at,"
        " dock = CASE WHEN window_id IS NOT NULL THEN 'main' END"
    )
    op.execute(
        "UPDATE shipments SET dock = windows.dock FROM windows WHERE windows.network_id = shipments.network_id"
        " AND windows.id = shipments.window_id AND windows.supplier = shipments.supplier AND windows.dock != 'main'"
    )
    with op.batch_alter_table("shipments") as shipments:
        for name in ("dock_until", "transit"):
            shipments.alter_column(name, existing_type=sa.BigInteger(), nullable=False)
    op.create_index("ix_shipments_dock_until", "shipments", ["network_id", "dock_until"])


def _raise_the_default_lookahead() -> None:
    """The default was stored like any other value, so a network that chose 5 cannot be told from one that did not."""
    connection = op.get_bind()
    for network, stored in connection.execute(sa.text("SELECT id, settings FROM networks")).all():
        if (settings := json.loads(stored)).get("lookahead") == OLD_LOOKAHEAD:
            values = {"id": network, "settings": json.dumps(settings | {"lookahead": NEW_LOOKAHEAD})}
            connection.execute(sa.text("UPDATE networks SET settings = :settings WHERE id = :id"), values)
