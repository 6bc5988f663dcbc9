"""Does what the group's people would: they order, ship, deliver, and restock."""

from __future__ import annotations

import logging
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import count
from random import Random

from reallot.demo import group
from reallot.demo.group import DAY, HOUR, MINUTE, Record
from reallot.domain.shipment_steps import Action
from reallot.domain.units import Moment, format_time
from reallot.errors import Conflict
from reallot.schemas.shipment import DeliveryIn, Shipment, ShippingIn
from reallot.schemas.terminal import TerminalIn
from reallot.schemas.validate import validate, validate_scenario
from reallot.service import shipments
from reallot.service.context import Caller, Service
from reallot.service.intake import store_records
from reallot.service.keys import authenticate, issue_terminals, note_seen
from reallot.service.planner.engines import Engines
from reallot.service.planner.rounds import Rounds
from reallot.store.shipments import ShipmentFilter
from reallot.store.sql import PageQuery

OWN_ORDER = re.compile(r"D-\d+")
OPENING_ORDERS = (35, 25, 25)  # placed before the demo starts, half an hour apart
OPENING_PAUSE, OPENING_STEP = 30 * MINUTE, 3 * MINUTE
USUAL_BACKLOG = 70
USUAL_PAUSE = 5  # seconds between orders, at the usual backlog
PAST_DAYS, ORDERS_ON_A_PAST_DAY, LATE_SHARE = 7, (7, 14), 0.1
LATE_SUPPLIER, LATE_BY = "River port", 45 * MINUTE  # it reports shipments late, so that one is often overdue

log = logging.getLogger(__name__)


class Staff:
    def __init__(self, service: Service, operator_key: str) -> None:
        [(operator, _)] = authenticate(service, [operator_key])
        assert operator is not None
        self.service, self.operator = service, operator
        self.keys: dict[str, str] = {}
        self._random, self._numbers = Random(4), count(1001)
        self._origin = service.now()
        self._next_order = self._next_supplies = self._next_hard_orders = 0

    def open_up(self) -> None:
        """Sets the group up and lives through the recent past, so that the first look finds a day under way."""
        real_clock = self.service.clock
        moment = self._origin - len(OPENING_ORDERS) * OPENING_PAUSE - PAST_DAYS * DAY
        self.service.clock = lambda: moment
        try:
            self._store(self.operator, group.network())
            terminals = [TerminalIn(enterprise=site, name="Dispatch desk") for site in group.SITES]
            self.keys = {t["enterprise"]: t["key"] for t in issue_terminals(self.service, self.operator, terminals)}
            rounds = Rounds(self.service, self.operator.network, Engines("highs"))  # it needs no compiling
            for _ in range(PAST_DAYS):
                self._order_a_day_s_worth()
                rounds.settle()
                moment += DAY
                self._report_the_day()
                self._renew_supplies()
            for orders in OPENING_ORDERS:
                self._order(self.operator, [group.ordinary_order(self._random, moment) for _ in range(orders)])
                rounds.settle()
                for _ in range(OPENING_PAUSE // OPENING_STEP):
                    self._move_goods()
                    moment += OPENING_STEP
        finally:
            self.service.clock = real_clock
        self.work()

    def work(self) -> None:
        """Does all that is due by now."""
        now = self.service.now()
        backlog = self._move_goods()
        if now >= self._next_supplies:
            self._renew_supplies()
        if now >= self._next_hard_orders:
            self._next_hard_orders = now + 9 * HOUR
            self._order(self.operator, group.hard_orders(now))
        if now >= self._next_order:
            # Orders slow down as the backlog grows, so it levels off where the docks keep up.
            self._next_order = now + round(USUAL_PAUSE * max(1, backlog / USUAL_BACKLOG) ** 4)
            order = group.ordinary_order(self._random, now)
            self._order(self._terminal(order["customer"]), [order])

    @contextmanager
    def working(self) -> Iterator[None]:
        stop = threading.Event()

        def work_on() -> None:
            while not stop.wait(1) and not self.service.signals.closed:
                try:
                    self.work()
                except Exception:
                    log.exception("a step of the demo failed")

        thread = threading.Thread(target=work_on, name="demo", daemon=True)
        thread.start()
        try:
            yield
        finally:
            stop.set()
            thread.join()

    def _move_goods(self) -> int:
        """Ships and delivers the demo's own orders, leaving a visitor's to the visitor. Returns how many are to go."""
        now, own = self.service.now(), self._under_way()
        for shipment in own:
            action: Action
            if shipment["status"] == "shipped":
                action, party, due = "deliver", shipment["customer"], shipment["arrive_at"] <= format_time(now)
            elif shipment["supplier"] == LATE_SUPPLIER:
                action, party, due = "ship", LATE_SUPPLIER, shipment["arrive_at"] <= format_time(Moment(now - LATE_BY))
            else:
                action, party, due = "ship", shipment["supplier"], shipment["ship_at"] <= format_time(now)
            if due:
                with suppress(Conflict):  # a visitor was quicker
                    shipments.act(self.service, self._terminal(party), shipment["id"], action)
        return sum(shipment["status"] != "shipped" for shipment in own)

    def _under_way(self) -> list[Shipment]:
        wanted = ShipmentFilter(("assigned", "overdue", "shipped"))
        listed = shipments.list_shipments(self.service, self.operator, PageQuery(1000), wanted)
        return [shipment for shipment in listed["items"] if OWN_ORDER.fullmatch(shipment["request"])]

    def _order_a_day_s_worth(self) -> None:
        random, now = self._random, self.service.now()
        orders = [group.ordinary_order(random, now) for _ in range(random.randint(*ORDERS_ON_A_PAST_DAY))]
        self._order(self.operator, orders + [group.hopeless_order(random, now) for _ in range(random.randint(0, 1))])

    def _report_the_day(self) -> None:
        """Books a past day's shipments at its end, each with the times at which it left and arrived."""
        now = format_time(self.service.now())
        for shipment in self._under_way():
            arrived, promised = shipment["arrive_at"], shipment["promised_by"]
            if promised and self._random.random() < LATE_SHARE:
                arrived = format_time(Moment(int(datetime.fromisoformat(promised).timestamp()) + HOUR))
            if arrived <= now:
                leaving, arriving = (
                    validate(ShippingIn, {"at": shipment["ship_at"]}),
                    validate(DeliveryIn, {"at": arrived}),
                )
                shipments.act(self.service, self.operator, shipment["id"], "ship", leaving)
                shipments.act(self.service, self.operator, shipment["id"], "deliver", arriving)

    def _renew_supplies(self) -> None:
        self._next_supplies = self.service.now() + 2 * HOUR
        self._store(self.operator, {"stock": group.full_stock()})

    def _order(self, caller: Caller, orders: list[Record]) -> None:
        self._store(caller, {"requests": [order | {"id": f"D-{next(self._numbers)}"} for order in orders]})

    def _store(self, caller: Caller, scenario: Record) -> None:
        with suppress(Conflict):  # a visitor has taken the id
            store_records(self.service, caller, validate_scenario(scenario))

    def _terminal(self, site: str) -> Caller:
        """The operator steps in for a site whose key a visitor has revoked."""
        [(terminal, unseen)] = authenticate(self.service, [self.keys[site]])
        if terminal and unseen:
            note_seen(self.service, terminal)
        return terminal or self.operator
