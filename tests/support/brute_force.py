"""The rules of dispatch written a second time, plainly and with none of the product's code, to try every plan."""

import math
from collections import Counter
from datetime import datetime, time, timedelta
from fractions import Fraction
from itertools import permutations
from typing import NamedTuple
from zoneinfo import ZoneInfo

WEIGHTS = {"urgent": 100, "normal": 10, "low": 1}


def exact(number):
    return Fraction(str(number))


def seconds(time):
    return int(datetime.fromisoformat(time).timestamp())


def spells(hours, zone, since):
    """The day, start and end of weekly hours, over the six weeks from two days before."""
    for step in range(-2, 40):
        day = datetime.fromtimestamp(since, zone).date() + timedelta(step)
        in_force = hours.get("first", "0") <= str(day) <= hours.get("last", "9")
        if in_force and f"{day:%a}".lower() in hours["days"] and str(day) not in hours.get("closed", ()):
            opens, closes = (datetime.combine(day, time.fromisoformat(hours[end]), zone) for end in ("from", "to"))
            yield day, int(opens.timestamp()), int((closes + timedelta(closes <= opens)).timestamp())


class Job(NamedTuple):
    request: dict
    lines: dict
    priority: str
    deadline: float
    start: int


class Way(NamedTuple):
    """One way to serve a job. Own stock has no window."""

    job: Job
    supplier: str
    cost: Fraction
    duration: int
    transit: int
    window: str | None
    opens: int
    end: float
    delay: int


class Rules:
    def __init__(self, scenario):
        self.scenario, self.settings, self.now = scenario, scenario["settings"], seconds(scenario["now"])
        self.held = Counter({(s["enterprise"], s["resource"]): exact(s["quantity"]) for s in scenario["stock"]})
        self.jobs, self.arrivals = [], {}
        for request in scenario["requests"]:
            lines = Counter()
            for line in request["lines"]:
                lines[line["resource"]] += exact(line["quantity"])
            deadline = seconds(request["deadline"]) if "deadline" in request else math.inf
            stated = [seconds(request[field]) for field in ("not_before", "created_at") if field in request]
            start = max([self.now + self.settings.get("notice", 0), *stated])
            for part in [dict([line]) for line in lines.items()] if request.get("split") else [dict(lines)]:
                self.jobs.append(Job(request, part, request.get("priority", "normal"), deadline, start))

    def holders(self, job):
        names = [e["id"] for e in self.scenario["enterprises"] if job.request.get("supplier") in (None, e["id"])]
        return [name for name in names if all(self.held[name, r] >= quantity for r, quantity in job.lines.items())]

    def by_tariff(self, *pair):
        ends = [e for e in self.scenario["enterprises"] if e["id"] in pair and "lat" in e]
        if "tariff" not in self.settings or len(ends) < 2:
            return {}
        angles = [(math.radians(e["lat"]), math.radians(e["lon"])) for e in ends]
        points = [(math.cos(p) * math.cos(q), math.cos(p) * math.sin(q), math.sin(p)) for p, q in angles]
        km = round(2 * 6371 * math.asin(math.dist(*points) / 2))
        rate = self.settings["tariff"]["remote" if km > self.settings["tariff"]["near_km"] else "near"]
        drive, handling = 60 * math.ceil(60 * km / exact(rate["speed_kmh"])), rate.get("handling", 0)
        duration, transit = {
            "one_way": (handling + drive, None),
            "round_trip": (handling + 2 * drive, max(60, handling + drive)),
            "carrier": (handling, max(60, handling + drive)),
        }[rate.get("trip", "one_way")]
        return {
            "cost": exact(rate.get("cost", 0)) + km * exact(rate.get("km_cost", 0)),
            "duration": max(60, duration),
            "transit": transit,
        }

    def terms(self, job, supplier):
        """Cost, duration and transit, or None."""
        request, pair = job.request, (supplier, job.request["customer"])
        if supplier == request["customer"]:
            return 0, 0, 0
        tariff = self.by_tariff(*pair)
        lane = next((lane for lane in self.scenario["lanes"] if (lane["supplier"], lane["customer"]) == pair), tariff)
        duration = request.get("duration", lane.get("duration", tariff.get("duration")))
        transit = request.get("transit") or lane.get("transit") or tariff.get("transit") or duration
        if lane.get("closed") or not duration or not (supplier in request["costs"] if "costs" in request else lane):
            return None
        if "costs" in request:
            cost = exact(request["costs"][supplier])
        else:
            prices = {r: exact(lane.get("unit_costs", {}).get(r, lane.get("unit_cost", 0))) for r in job.lines}
            cost = exact(lane.get("cost", 0)) + sum(prices[r] * quantity for r, quantity in job.lines.items())
        return Fraction(math.floor(100 * cost + Fraction(1, 2)), 100), duration, transit

    def enterprise(self, name):
        found = next(e for e in self.scenario["enterprises"] if e["id"] == name)
        return found | {"zone": ZoneInfo(found.get("timezone") or self.settings.get("timezone", "UTC"))}

    def windows(self, supplier, start, road):
        stated = [w for w in self.scenario["windows"] if w["supplier"] == supplier]
        stated = [(w["dock"], seconds(w["start"]), seconds(w["end"]), w["id"]) for w in stated]
        schedules = self.scenario.get("schedules", [])
        mine = [s for s in schedules if s.get("supplier") == supplier] or [s for s in schedules if "supplier" not in s]
        made = [
            (schedule["dock"], opens, end, f"{schedule['id']}/{supplier}/{day}")
            for schedule in mine
            for day, opens, end in spells(schedule, self.enterprise(supplier)["zone"], start)
            if not any(dock == schedule["dock"] and a < end and opens < b for dock, a, b, _ in stated)
        ]
        ahead = [window for window in stated + made if window[2] > start]
        for dock, opens, end, name in ahead:
            rank = sum(other[0] == dock and other[1] < opens for other in ahead)
            if rank < self.settings.get("lookahead", 30):
                waited = (max(start, opens) - start + max(0, road)) // self.settings.get("patience", 259_200)
                yield name, max(start, opens), end, rank + waited

    def ways(self, job):
        at_home = [(None, job.start, math.inf, 0)]
        return [
            Way(job, supplier, *terms, *window)
            for supplier in self.holders(job)
            if (terms := self.terms(job, supplier))
            for window in (
                at_home
                if supplier == job.request["customer"]
                else self.windows(supplier, job.start, terms[2] - terms[1])
            )
        ]

    def arrival(self, way, leaves):
        if way.window is None:
            return leaves
        if (key := (way.job.request["customer"], leaves + way.transit)) not in self.arrivals:
            customer, reached = self.enterprise(key[0]), key[1]
            gate = [
                spell for hours in customer.get("receiving", ()) for spell in spells(hours, customer["zone"], reached)
            ]
            opening = min((opens for _, opens, end in gate if end >= reached), default=math.inf)
            self.arrivals[key] = max(reached, opening) if "receiving" in customer else reached
        return self.arrivals[key]

    def stock_lasts(self, ways):
        sent = Counter()
        for way in ways:
            sent.update({(way.supplier, resource): quantity for resource, quantity in way.job.lines.items()})
        return sent <= self.held

    def in_time_in_this_order(self, queue):
        clock = 0
        for way in queue:
            leaves = max(clock, way.opens)
            clock, arrival = leaves + way.duration, self.arrival(way, leaves)
            if clock > way.end or arrival > way.job.deadline or arrival == math.inf:
                return False
        return True

    def on_time(self, ways):
        """Whether the last of the ways can join the others, which are on time without it."""
        *others, last = ways
        queue = [last, *(way for way in others if way.window and way.window == last.window)]
        return any(map(self.in_time_in_this_order, permutations(queue)))

    def score(self, ways):
        unserved = Counter(job.priority for job in self.jobs) - Counter(way.job.priority for way in ways)
        delay, cost = sum(WEIGHTS[way.job.priority] * way.delay for way in ways), sum(way.cost for way in ways)
        return *(unserved[priority] for priority in WEIGHTS), delay, cost

    def rank(self, score):
        *unserved, delay, cost = score
        price = self.settings.get("delay_cost")
        return score if price is None else (*unserved, cost + exact(price) * delay)

    def best_rank(self):
        plans = [()]
        for job in self.jobs:
            longer = [(*plan, way) for way in self.ways(job) if self.on_time([way]) for plan in plans]
            plans += [plan for plan in longer if self.on_time(plan) and self.stock_lasts(plan)]
        return min(self.rank(self.score(plan)) for plan in plans)

    def reason(self, job, plan):
        ways = self.ways(job)
        alone = [way for way in ways if self.on_time([way])]
        stocked = [way for way in alone if self.stock_lasts([*plan, way])]
        possible = {
            "no_stock": self.holders(job),
            "no_lane": [supplier for supplier in self.holders(job) if self.terms(job, supplier)],
            "no_window": ways,
            "too_long": [way for way in ways if way.opens + way.duration <= way.end],
            "gate_closed": [w for w in ways if w.opens + w.duration <= w.end and self.arrival(w, w.opens) < math.inf],
            "deadline": alone,
            "stock_taken": stocked,
            "windows_full": [way for way in stocked if self.on_time([*plan, way])],
        }
        return next((code for code, left in possible.items() if not left), "it could be added")
