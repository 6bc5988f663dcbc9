"""The first schema."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "networks",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("settings", sa.Text(), nullable=False),
        sa.Column("revision", sa.BigInteger(), nullable=False),
        sa.Column("due_revision", sa.BigInteger(), nullable=False),
        sa.Column("reshaped_revision", sa.BigInteger(), nullable=False),
        sa.Column("planned_revision", sa.BigInteger(), nullable=False),
        sa.Column("improved_revision", sa.BigInteger(), nullable=False),
        sa.Column("triggers", sa.Text(), nullable=False),
        sa.Column("wake_at", sa.BigInteger(), nullable=True),
        sa.Column("last_serial", sa.BigInteger(), nullable=False),
        sa.Column("last_event", sa.BigInteger(), nullable=False),
        sa.Column("last_round", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_networks")),
    )
    op.create_index("ix_networks_key", "networks", ["key"], unique=True)

    op.create_table(
        "enterprises",
        sa.Column("network_id", sa.Integer(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=True),
        sa.Column("lat", sa.Double(), nullable=True),
        sa.Column("lon", sa.Double(), nullable=True),
        sa.Column("timezone", sa.Text(), nullable=True),
        sa.Column("serial", sa.BigInteger(), nullable=False),
        sa.Column("revision", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(["network_id"], ["networks.id"], name=op.f("fk_enterprises_network_id")),
        sa.PrimaryKeyConstraint("network_id", "key", name=op.f("pk_enterprises")),
    )
    op.create_index("ix_enterprises_revision", "enterprises", ["network_id", "revision"])
    op.create_index("ix_enterprises_serial", "enterprises", ["network_id", "serial"])

    op.create_table(
        "events",
        sa.Column("network_id", sa.Integer(), nullable=False),
        sa.Column("serial", sa.BigInteger(), nullable=False),
        sa.Column("type", sa.Text(), nullable=False),
        sa.Column("at", sa.BigInteger(), nullable=False),
        sa.Column("request_serial", sa.BigInteger(), nullable=False),
        sa.Column("request", sa.Text(), nullable=False),
        sa.Column("audience", sa.Text(), nullable=False),
        sa.Column("data", sa.Text(), nullable=False),
        sa.Column("discreet_data", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["network_id"], ["networks.id"], name=op.f("fk_events_network_id")),
        sa.PrimaryKeyConstraint("network_id", "serial", name=op.f("pk_events")),
    )
    op.create_index("ix_events_audience", "events", ["network_id", "audience", "serial"])
    op.create_index("ix_events_request", "events", ["network_id", "request_serial", "serial"])

    op.create_table(
        "keys",
        sa.Column("network_id", sa.Integer(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("enterprise", sa.Text(), nullable=True),
        sa.Column("name", sa.Text(), nullable=True),
        sa.Column("serial", sa.BigInteger(), nullable=False),
        sa.Column("created_at", sa.BigInteger(), nullable=False),
        sa.Column("last_seen", sa.BigInteger(), nullable=True),
        sa.ForeignKeyConstraint(["network_id"], ["networks.id"], name=op.f("fk_keys_network_id")),
        sa.PrimaryKeyConstraint("network_id", "id", name=op.f("pk_keys")),
    )
    op.create_index("ix_keys_digest", "keys", ["digest"], unique=True)

    op.create_table(
        "lanes",
        sa.Column("network_id", sa.Integer(), nullable=False),
        sa.Column("customer", sa.Text(), nullable=False),
        sa.Column("supplier", sa.Text(), nullable=False),
        sa.Column("cost", sa.BigInteger(), nullable=False),
        sa.Column("unit_cost", sa.BigInteger(), nullable=False),
        sa.Column("unit_costs", sa.Text(), nullable=True),
        sa.Column("dearest_unit", sa.BigInteger(), nullable=False),
        sa.Column("duration", sa.BigInteger(), nullable=True),
        sa.Column("closed", sa.Boolean(), nullable=False),
        sa.Column("serial", sa.BigInteger(), nullable=False),
        sa.Column("revision", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(["network_id"], ["networks.id"], name=op.f("fk_lanes_network_id")),
        sa.PrimaryKeyConstraint("network_id", "customer", "supplier", name=op.f("pk_lanes")),
    )
    op.create_index("ix_lanes_revision", "lanes", ["network_id", "revision"])
    op.create_index("ix_lanes_serial", "lanes", ["network_id", "serial"])

    op.create_table(
        "names",
        sa.Column("network_id", sa.Integer(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["network_id"], ["networks.id"], name=op.f("fk_names_network_id")),
        sa.PrimaryKeyConstraint("network_id", "key", "kind", name=op.f("pk_names")),
    )
    op.create_table(
        "requests",
        sa.Column("network_id", sa.Integer(), nullable=False),
        sa.Column("serial", sa.BigInteger(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("customer", sa.Text(), nullable=False),
        sa.Column("priority", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("content", sa.Text(), nullable=False),
        sa.Column("reasons", sa.Text(), nullable=False),
        sa.Column("created_at", sa.BigInteger(), nullable=False),
        sa.Column("revision", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(["network_id"], ["networks.id"], name=op.f("fk_requests_network_id")),
        sa.PrimaryKeyConstraint("network_id", "serial", name=op.f("pk_requests")),
    )
    op.create_index("ix_requests_customer", "requests", ["network_id", "customer", "status", "serial"])
    op.create_index("ix_requests_key", "requests", ["network_id", "key"], unique=True)
    op.create_index("ix_requests_revision", "requests", ["network_id", "revision"])
    op.create_index("ix_requests_status", "requests", ["network_id", "status", "serial"])

    op.create_table(
        "rounds",
        sa.Column("network_id", sa.Integer(), nullable=False),
        sa.Column("serial", sa.BigInteger(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("record", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["network_id"], ["networks.id"], name=op.f("fk_rounds_network_id")),
        sa.PrimaryKeyConstraint("network_id", "serial", name=op.f("pk_rounds")),
    )
    op.create_table(
        "shipments",
        sa.Column("network_id", sa.Integer(), nullable=False),
        sa.Column("serial", sa.BigInteger(), nullable=False),
        sa.Column("request_serial", sa.BigInteger(), nullable=False),
        sa.Column("request", sa.Text(), nullable=False),
        sa.Column("customer", sa.Text(), nullable=False),
        sa.Column("part", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("supplier", sa.Text(), nullable=False),
        sa.Column("window_id", sa.Text(), nullable=True),
        sa.Column("ship_at", sa.BigInteger(), nullable=False),
        sa.Column("arrive_at", sa.BigInteger(), nullable=False),
        sa.Column("cost", sa.BigInteger(), nullable=False),
        sa.Column("promised_by", sa.BigInteger(), nullable=True),
        sa.Column("lines", sa.Text(), nullable=False),
        sa.Column("owed", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["network_id"], ["networks.id"], name=op.f("fk_shipments_network_id")),
        sa.PrimaryKeyConstraint("network_id", "serial", name=op.f("pk_shipments")),
    )
    op.create_index("ix_shipments_arrival", "shipments", ["network_id", "arrive_at"])
    op.create_index("ix_shipments_customer", "shipments", ["network_id", "customer", "status", "serial"])
    op.create_index("ix_shipments_request", "shipments", ["network_id", "request_serial", "serial"])
    op.create_index("ix_shipments_status", "shipments", ["network_id", "status", "serial"])
    op.create_index("ix_shipments_supplier", "shipments", ["network_id", "supplier", "status", "serial"])
    op.create_index("ix_shipments_window", "shipments", ["network_id", "window_id", "ship_at"])

    op.create_table(
        "stock",
        sa.Column("network_id", sa.Integer(), nullable=False),
        sa.Column("enterprise", sa.Text(), nullable=False),
        sa.Column("resource", sa.Text(), nullable=False),
        sa.Column("quantity", sa.BigInteger(), nullable=False),
        sa.Column("serial", sa.BigInteger(), nullable=False),
        sa.Column("revision", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(["network_id"], ["networks.id"], name=op.f("fk_stock_network_id")),
        sa.PrimaryKeyConstraint("network_id", "enterprise", "resource", name=op.f("pk_stock")),
    )
    op.create_index("ix_stock_revision", "stock", ["network_id", "revision"])
    op.create_index("ix_stock_serial", "stock", ["network_id", "serial"])

    op.create_table(
        "webhooks",
        sa.Column("network_id", sa.Integer(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("serial", sa.BigInteger(), nullable=False),
        sa.Column("key_id", sa.Text(), nullable=True),
        sa.Column("enterprise", sa.Text(), nullable=True),
        sa.Column("url", sa.Text(), nullable=False),
        sa.Column("secret", sa.Text(), nullable=False),
        sa.Column("types", sa.Text(), nullable=True),
        sa.Column("created_at", sa.BigInteger(), nullable=False),
        sa.Column("delivered", sa.BigInteger(), nullable=False),
        sa.Column("failures", sa.BigInteger(), nullable=False),
        sa.Column("last_error", sa.Text(), nullable=True),
        sa.Column("retry_at", sa.BigInteger(), nullable=True),
        sa.ForeignKeyConstraint(["network_id"], ["networks.id"], name=op.f("fk_webhooks_network_id")),
        sa.PrimaryKeyConstraint("network_id", "id", name=op.f("pk_webhooks")),
    )
    op.create_table(
        "windows",
        sa.Column("network_id", sa.Integer(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("supplier", sa.Text(), nullable=False),
        sa.Column("dock", sa.Text(), nullable=False),
        sa.Column("starts", sa.BigInteger(), nullable=False),
        sa.Column("ends", sa.BigInteger(), nullable=False),
        sa.Column("withdrawn", sa.Boolean(), nullable=False),
        sa.Column("serial", sa.BigInteger(), nullable=False),
        sa.Column("revision", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(["network_id"], ["networks.id"], name=op.f("fk_windows_network_id")),
        sa.PrimaryKeyConstraint("network_id", "key", name=op.f("pk_windows")),
    )
    op.create_index("ix_windows_dock", "windows", ["network_id", "supplier", "dock", "starts"])
    op.create_index("ix_windows_ends", "windows", ["network_id", "ends"])
    op.create_index("ix_windows_revision", "windows", ["network_id", "revision"])
    op.create_index("ix_windows_serial", "windows", ["network_id", "serial"])

    op.create_table(
        "duties",
        sa.Column("network_id", sa.Integer(), nullable=False),
        sa.Column("webhook", sa.Text(), nullable=False),
        sa.Column("job", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(["network_id"], ["networks.id"], name=op.f("fk_duties_network_id")),
        sa.PrimaryKeyConstraint("network_id", "webhook", name=op.f("pk_duties")),
    )
    op.create_table(
        "tallies",
        sa.Column("network_id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("label", sa.Text(), nullable=False),
        sa.Column("times", sa.BigInteger(), nullable=False),
        sa.Column("seconds", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(["network_id"], ["networks.id"], name=op.f("fk_tallies_network_id")),
        sa.PrimaryKeyConstraint("network_id", "name", "label", name=op.f("pk_tallies")),
    )

    if op.get_bind().dialect.name == "postgresql":
        from procrastinate.schema import SchemaManager

        op.get_bind().exec_driver_sql(SchemaManager.get_schema(), execution_options={"no_parameters": True})
