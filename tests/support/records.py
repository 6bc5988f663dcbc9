"""Small records for tests of the service. The harness's clock starts at 06:00 on the day that `at` counts from."""

from datetime import UTC, datetime, timedelta

DAY = datetime(2030, 1, 7, tzinfo=UTC)
HOUR = 3600


def at(hours, day=DAY):
    return (day + timedelta(hours=hours)).strftime("%Y-%m-%dT%H:%M:%SZ")


def tomorrow():
    """For servers on the real clock."""
    return datetime.now(UTC).replace(hour=0, minute=0, second=0, microsecond=0) + timedelta(days=1)


def stock(enterprise, quantity, resource="cement"):
    return {"enterprise": enterprise, "resource": resource, "quantity": quantity}


def lane(supplier, customer, cost, **more):
    return {"supplier": supplier, "customer": customer, "cost": cost, "duration": HOUR, **more}


def window(name, supplier, start, end, day=DAY, **more):
    return {"id": name, "supplier": supplier, "start": at(start, day), "end": at(end, day), **more}


def lines(**quantities):
    return [{"resource": resource, "quantity": quantity} for resource, quantity in quantities.items()]


def request(name, quantity=1, customer="X", resource="cement", **more):
    return {"id": name, "customer": customer, "lines": [{"resource": resource, "quantity": quantity}], **more}


def network(day=DAY, **changes):
    """A is the cheaper supplier and B the dearer, each with four hours. X and Y are customers; Y is far from B."""
    return {
        "enterprises": [{"id": name} for name in "ABXY"],
        "stock": [stock("A", 100), stock("B", 100)],
        "lanes": [lane("A", "X", 10), lane("B", "X", 11), lane("A", "Y", 10), lane("B", "Y", 90)],
        "windows": [window("a", "A", 8, 12, day), window("b", "B", 8, 12, day)],
        **changes,
    }
