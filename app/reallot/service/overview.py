"""Summaries for screens: the names behind the ids, the counts of what is open, and the flows between sites."""

from __future__ import annotations

from reallot.domain.names import key_of
from reallot.domain.resource import Resource
from reallot.domain.units import DAY, Moment
from reallot.schemas import overview as schema
from reallot.schemas.catalog import resource_label
from reallot.schemas.forms import converter
from reallot.service.context import Caller, Service
from reallot.store import flows, overview
from reallot.store.known_names import dealings_of, enterprise_names, named_resources
from reallot.store.resources import find_resources
from reallot.store.spellings import find_spellings

MOST_FLOWS = 200

_requests = converter(overview.RequestCounts, schema.RequestCounts)
_shipments = converter(overview.ShipmentCounts, schema.ShipmentCounts)
_network = converter(overview.NetworkCounts, schema.NetworkCounts)
_site, _flow = converter(flows.Site, schema.Site), converter(flows.Flow, schema.Flow)


def get_directory(service: Service, caller: Caller) -> schema.Directory:
    with service.database.read() as connection:
        where = connection, caller.network
        parties, named = (
            dealings_of(*where, caller.enterprise) if caller.enterprise else (None, named_resources(*where))
        )
        titles, records = enterprise_names(*where, parties), find_resources(*where, named)
    return {
        "enterprises": [{"id": name, "name": titles[name]} for name in sorted(titles)],
        "resources": [{"id": name, **resource_label(records.get(name) or Resource(name))} for name in sorted(named)],
    }


def get_overview(service: Service, caller: Caller) -> schema.Overview:
    with service.database.read() as connection:
        whose = connection, caller.network, caller.enterprise
        return {
            "requests": _requests(overview.count_requests(*whose)),
            "shipments": _shipments(overview.count_shipments(*whose)),
            "network": _network(overview.count_records(*whose)),
            "suppliers": overview.suppliers_with_docks(*whose, Moment(service.now() - 7 * DAY)),
        }


def get_flows(service: Service, caller: Caller, resource: str | None) -> schema.Flows:
    caller.must_be_operator("read the flows")
    with service.database.read() as connection:
        where = connection, caller.network
        if resource is not None:
            resource = find_spellings(*where, [key_of(resource)]).get(("resource", key_of(resource)), resource)
        largest, pairs = flows.largest_flows(*where, resource, MOST_FLOWS)
        sites = flows.sites(*where, resource)
    return {"sites": list(map(_site, sites)), "flows": list(map(_flow, largest)), "pairs": pairs}
