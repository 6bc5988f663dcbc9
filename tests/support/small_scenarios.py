"""Builders for scenarios as users write them, and planning one as `reallot plan` does."""

import json
import math
from datetime import UTC, datetime, timedelta

from reallot.domain.situation import Situation
from reallot.formats.scenario import read_scenario
from reallot.planning.effort import Effort
from reallot.planning.optimise import plan
from reallot.schemas.plan import plan_form

MONDAY = datetime(2030, 1, 7, tzinfo=UTC)
HOUR = 3600


def at(hours):
    """A time, in hours from the start of Monday."""
    return f"{MONDAY + timedelta(hours=hours):%Y-%m-%dT%H:%M:%SZ}"


def stock(enterprise, quantity=100, resource="cement"):
    return {"enterprise": enterprise, "resource": resource, "quantity": quantity}


def lane(supplier, cost=10, duration=HOUR, customer="X", **more):
    return {"supplier": supplier, "customer": customer, "cost": cost, "duration": duration, **more}


def window(supplier, start=8, end=12, **more):
    return {"id": f"{supplier} from {start}", "supplier": supplier, "start": at(start), "end": at(end), **more}


def request(id, lines=(("cement", 1),), customer="X", **more):
    return {"id": id, "customer": customer, "lines": [{"resource": r, "quantity": q} for r, q in lines], **more}


def scenario(stock, lanes, windows, requests, **more):
    """Its enterprises are those that hold or ask for something, and it is 06:00 on Monday."""
    names = dict.fromkeys([item["enterprise"] for item in stock] + [item["customer"] for item in requests])
    tables = {"stock": stock, "lanes": lanes, "windows": windows, "requests": requests}
    return {"now": at(6), "enterprises": [{"id": name} for name in names], **tables, **more}


def planned(written, engine, time_limit=math.inf):
    situation = Situation.fresh(read_scenario(json.dumps(written).encode(), now=0))
    return plan_form(situation, plan(situation, Effort(time_limit, engine)))
