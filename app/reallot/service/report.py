"""How well the group was served in a period, or a terminal's side of that."""

from __future__ import annotations

from datetime import date, datetime
from zoneinfo import ZoneInfo

from reallot.domain import report
from reallot.domain.period import Period
from reallot.domain.units import Moment
from reallot.formats.spreadsheets import Format
from reallot.formats.spreadsheets.report_sheets import write_report
from reallot.schemas.report import Report, report_form
from reallot.schemas.values import DAYS
from reallot.service.context import Caller, Service
from reallot.service.local_dates import Dates, period_of, zone_of
from reallot.store.enterprises import all_enterprises
from reallot.store.networks import read_network
from reallot.store.report import closing_stock, departures, requests_placed
from reallot.store.resources import all_resources

USUAL_DAYS = 30


def get_report(service: Service, caller: Caller, dates: Dates) -> Report:
    now = service.now()
    with service.database.read() as connection:
        zone, where = ZoneInfo(zone_of(connection, caller)), (connection, caller.network)

        def day_of(moment: Moment) -> date:
            return datetime.fromtimestamp(moment, zone).date()

        period, resources = _period(dates, day_of(now), zone.key), all_resources(*where)
        sums = report.Report(caller.enterprise, resources, day_of, now)
        for request in requests_placed(*where, caller.enterprise, period):
            sums.add_request(request)
        for shipment in departures(*where, caller.enterprise, period):
            sums.add_departure(shipment.booking, shipment.customer)
        if period.start <= now:
            sums.add_closing_stock(closing_stock(*where, caller.enterprise, period, now))
        enterprises = {enterprise.id: enterprise for enterprise in all_enterprises(*where).values()}
        currency = read_network(*where).settings.currency
    return report_form(sums, period, zone.key, currency, enterprises, resources)


def report_file(service: Service, caller: Caller, dates: Dates, format: Format) -> bytes:
    return write_report(get_report(service, caller, dates), format)


def _period(dates: Dates, today: date, zone: str) -> Period:
    """With no `to` it ends today, or on its first day if that is later. With no `from` it has the usual length."""
    last = dates.last or max(today, date.fromordinal((dates.first or today).toordinal()))
    first = dates.first or date.fromordinal(max(last.toordinal() - USUAL_DAYS + 1, DAYS[1]))
    return period_of(Dates(first, last), zone)
