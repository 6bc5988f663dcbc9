"""The rules of dispatch written a second time, plainly and with none of the product's code, to try every plan."""

import math
from collections import Counter
from datetime import datetime
from fractions import Fraction
from typing import NamedTuple

WEIGHTS = {"urgent": 100, "normal": 10, "low": 1}


def exact(number):
    return Fraction(str(number))


def seconds(time):
    return int(datetime.fromisoformat(time).timestamp())


class Job(NamedTuple):
    request: dict
    lines: dict
    priority: str
    deadline: float


class Way(NamedTuple):
    """One way to serve a job. Own stock has no window."""

    job: Job
    supplier: str
    cost: Fraction
    duration: int
    window: str | None
    opens: int
    end: float
    delay: int


class Rules:
    def __init__(self, scenario):
        self.scenario, self.settings, self.now = scenario, scenario["settings"], seconds(scenario["now"])
        self.held = Counter({(s["enterprise"], s["resource"]): exact(s["quantity"]) for s in scenario["stock"]})
        self.jobs = []
        for request in scenario["requests"]:
            lines = Counter()
            for line in request["lines"]:
                lines[line["resource"]] += exact(line["quantity"])
            deadline = seconds(request["deadline"]) if "deadline" in request else math.inf
            for part in [dict([line]) for line in lines.items()] if request.get("split") else [dict(lines)]:
                self.jobs.append(Job(request, part, request.get("priority", "normal"), deadline))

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
        return {
            "cost": exact(rate.get("cost", 0)) + km * exact(rate.get("km_cost", 0)),
            "duration": max(60, rate.get("handling", 0) + 60 * math.ceil(60 * km / exact(rate["speed_kmh"]))),
        }

    def terms(self, job, supplier):
        """Cost and duration, or None."""
        request, pair = job.request, (supplier, job.request["customer"])
        if supplier == request["customer"]:
            return 0, 0
        tariff = self.by_tariff(*pair)
        lane = next((lane for lane in self.scenario["lanes"] if (lane["supplier"], lane["customer"]) == pair), tariff)
        duration = request.get("duration", lane.get("duration", tariff.get("duration")))
        if lane.get("closed") or not duration or not (supplier in request["costs"] if "costs" in request else lane):
            return None
        if "costs" in request:
            cost = exact(request["costs"][supplier])
        else:
            prices = {r: exact(lane.get("unit_costs", {}).get(r, lane.get("unit_cost", 0))) for r in job.lines}
            cost = exact(lane.get("cost", 0)) + sum(prices[r] * quantity for r, quantity in job.lines.items())
        return Fraction(math.floor(100 * cost + Fraction(1, 2)), 100), duration

    def windows(self, supplier):
        ahead = [w for w in self.scenario["windows"] if w["supplier"] == supplier and seconds(w["end"]) > self.now]
        for window in ahead:
            rank = sum(w["dock"] == window["dock"] and w["start"] < window["start"] for w in ahead)
            opens = max(self.now, seconds(window["start"]))
            if rank < self.settings.get("lookahead", 30):
                waited = (opens - self.now) // self.settings.get("patience", 259_200)
                yield window["id"], opens, seconds(window["end"]), rank + waited

    def ways(self, job):
        at_home = [(None, self.now, math.inf, 0)]
        return [
            Way(job, supplier, *terms, *window)
            for supplier in self.holders(job)
            if (terms := self.terms(job, supplier))
            for window in (at_home if supplier == job.request["customer"] else self.windows(supplier))
        ]

    def stock_lasts(self, ways):
        sent = Counter()
        for way in ways:
            sent.update({(way.supplier, resource): quantity for resource, quantity in way.job.lines.items()})
        return sent <= self.held

    @staticmethod
    def on_time(ways):
        clocks = {}
        for way in sorted(ways, key=lambda way: way.job.deadline):
            clocks[way.window] = clocks.get(way.window, way.opens) + way.duration
            if clocks[way.window] > min(way.end, way.job.deadline):
                return False
        return True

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
            longer = [(*plan, way) for way in self.ways(job) for plan in plans]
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
            "deadline": alone,
            "stock_taken": stocked,
            "windows_full": [way for way in stocked if self.on_time([*plan, way])],
        }
        return next((code for code, left in possible.items() if not left), "it could be added")
