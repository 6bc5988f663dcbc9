"""An enterprise's address and contact, and the revision at which a network last had a record removed."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    for name in ("address", "contact"):
        op.add_column("enterprises", sa.Column(name, sa.Text(), nullable=True))
    op.add_column("networks", sa.Column("removed_revision", sa.BigInteger(), nullable=True))
