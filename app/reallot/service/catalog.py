"""What the group can spare, as far as the setting `catalog` lets the caller know."""

from __future__ import annotations

from collections import Counter
from itertools import islice, starmap
from typing import cast

from reallot.domain.names import key_of
from reallot.domain.resource import Resource
from reallot.domain.units import Micros, from_micros
from reallot.errors import Fault, Forbidden
from reallot.schemas.catalog import CatalogItem, resource_label
from reallot.schemas.forms import Page
from reallot.service.context import Caller, Service
from reallot.store.catalog import spare_totals
from reallot.store.networks import read_network
from reallot.store.resources import find_resources
from reallot.store.shipments import reserved


def list_catalog(
    service: Service, caller: Caller, search: str, limit: int, after: str | None = None
) -> Page[CatalogItem]:
    """The cursor is the last resource shown. A position would tell how many are passed over."""
    with service.database.read() as connection:
        shown = "quantities" if caller.is_operator else read_network(connection, caller.network).settings.catalog
        if shown == "off":
            raise Forbidden(Fault("", "the catalog is off; an operator can open it with the setting `catalog`"))
        promised = Counter[str]()
        for (_, resource), quantity in reserved(connection, caller.network).items():
            promised[resource] += quantity
        spare = spare_totals(connection, caller.network, search, key_of(after or ""), limit + 1)
        found = list(islice(((name, total) for name, total in spare if total > promised[name]), limit + 1))
        records = find_resources(connection, caller.network, (name for name, _ in found))

    def item(name: str, total: int) -> CatalogItem:
        form = cast(CatalogItem, {"resource": name, **resource_label(records.get(name) or Resource(name))})
        if shown == "quantities":
            form["available"] = from_micros(Micros(total - promised[name]))
        return form

    return {"items": list(starmap(item, found[:limit])), "next": found[limit - 1][0] if len(found) > limit else None}
