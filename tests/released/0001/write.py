"""Wrote every other file in this folder. It is run against a checkout of the release, commit 9f5bbde, and no other:

    cd RELEASE && PYTHONPATH=. .venv/bin/python THIS_FOLDER/write.py

It imports that release's internals to set its clock. Never run it to make a failing test pass.

All that has happened lies in 2025, and all that is to come in 2125, so the database reads alike on any day between.
"""

import asyncio
import inspect
import json
import re
import shutil
import sqlite3
import subprocess
import tempfile
import typing
from contextlib import closing
from datetime import UTC, datetime
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

import httpx
import typer.main

from app.cli import cli
from app.service import keys
from app.service.planner.rounds import Rounds
from app.service.webhooks.delivery import deliver
from benchmarks.postgres import installed_programs, scratch_postgres
from tests.harness import KEY, ROOT, Harness, bearer, ok, ready_engines
from tests.openapi_changes import current_document

HERE = Path(__file__).parent
PAST, FUTURE = "2025-03-03T", "2125-03-05T"
RECEIVER = "http://127.0.0.1:9"  # never called: deliveries here are mocked, and the tests put in their own address
PAGED = ("enterprises", "stock", "lanes", "windows", "requests", "shipments", "rounds", "events", "terminals")
ALL_SHIPMENTS = "shipments?" + "&".join(
    f"status={status}" for status in ("assigned", "overdue", "shipped", "delivered", "rejected", "cancelled")
)


class Network:
    def __init__(self, api, number, key):
        self.api, self.number, self.key = api, number, key
        self.rounds = Rounds(api.service, number, ready_engines())

    def call(self, method, path, body=None, *, key=None, once=None, settle=True):
        headers = bearer(key or self.key) | ({"Idempotency-Key": once} if once else {})
        answer = ok(self.api.http.request(method, f"/v1/{path}", json=body, headers=headers))
        if settle:
            self.rounds.settle()
        return answer

    def place(self, name, lines, customer="bridge", **terms):
        self.call("POST", "requests", request(lines, customer, id=name, **terms))

    def act(self, name, *actions):
        shipment = self.call("GET", f"requests/{name}")["shipments"][0]
        for action in actions:
            self.call("POST", f"shipments/{shipment['id']}/{action}")

    def send_events(self, hook, status):
        async def send():
            async with httpx.AsyncClient(transport=httpx.MockTransport(lambda _: httpx.Response(status))) as client:
                await deliver(self.api.service, client, self.number, hook["id"])

        asyncio.run(send())


def request(lines, customer, **terms):
    return {"customer": customer, "lines": [{"resource": r, "quantity": q} for r, q in lines.items()], **terms}


def stock(enterprise, **quantities):
    return [{"enterprise": enterprise, "resource": r, "quantity": q} for r, q in quantities.items()]


def window(name, supplier, day, start, end, **more):
    return {"id": name, "supplier": supplier, "start": f"{day}{start:02}:00Z", "end": f"{day}{end:02}:00Z", **more}


def write_group(group):
    """The network with its own settings, and a record in every state."""
    settings = {
        "lookahead": 3,
        "patience": "48h",
        "delay_cost": 2.5,
        "freeze": 600,
        "move_cost": 0.5,
        "time_limit": 1.5,
        "keep_rounds": 500,
        "tariff": {
            "near_km": 50,
            "near": {"speed_kmh": 40, "cost": 15, "km_cost": 1.25, "handling": 600},
            "remote": {"speed_kmh": 70.5, "cost": 100, "km_cost": 0.6, "handling": 1800},
        },
    }
    enterprises = [
        {"id": "depot", "name": "Central depot", "lat": 44.61, "lon": 40.11, "timezone": "Europe/Moscow"},
        {"id": "quarry", "name": "O'Hara's \"quarry\"; 100% \\ stone", "lat": 44.3, "lon": 40.18},
        {"id": "bridge", "lat": 44.77, "lon": 39.87, "timezone": "Europe/Moscow"},
        {"id": "Порт/1", "name": "Порт", "lat": 44.1, "lon": 39.08},
        {"id": "yard"},
        {"id": "mill"},
    ]
    lanes = [
        {"supplier": "depot", "customer": "bridge", "cost": 30, "unit_cost": 0.5, "duration": "30m"},
        {"supplier": "quarry", "customer": "bridge", "cost": 45.5, "unit_costs": {"gravel": 0.250001}},
        {"supplier": "quarry", "customer": "Порт/1", "closed": True},
        {"supplier": "yard", "customer": "bridge", "cost": 5, "duration": "1h"},
        {"supplier": "mill", "customer": "bridge", "cost": 7, "duration": "1h"},
    ]
    held = [
        *stock("depot", Cement=100, rebar=12.500001, lime=5, paint=0),
        *stock("quarry", gravel=1500, Cement=10),
        *stock("bridge", nails=50),
        *stock("yard", timber=9),
        *stock("mill", planks=9),
    ]
    windows = [window("past", "depot", PAST, 7, 12), window("quarry-past", "quarry", PAST, 7, 12)]
    scenario = {"settings": settings, "enterprises": enterprises, "lanes": lanes, "stock": held, "windows": windows}
    group.call("POST", "scenario", scenario)
    issued = {
        name: group.call("POST", "terminals", {"enterprise": enterprise, "name": label}, once=name)
        for name, enterprise, label in [
            ("supplier", "depot", "Gate 1"),
            ("customer", "bridge", None),
            ("unused", "quarry", "Spare"),
            ("revoked", "bridge", "Lost"),
        ]
    }
    key = {name: terminal["key"] for name, terminal in issued.items()}
    group.call("POST", "webhooks", {"url": f"{RECEIVER}/revoked"}, key=key["revoked"], once="revoked")
    group.call("DELETE", f"terminals/{issued['revoked']['id']}")
    active = group.call("POST", "webhooks", {"url": f"{RECEIVER}/active"}, once="active")
    hook = {"url": f"{RECEIVER}/failing", "types": ["request.delivered"]}
    failing = group.call("POST", "webhooks", hook, key=key["customer"], once="failing")

    for name in ("delivered", "shipped", "overdue"):
        group.place(name, {"cement": 12})
    group.act("delivered", "ship", "deliver")
    group.act("shipped", "ship")
    group.place("expired", {"gold": 1}, deadline="2025-03-03")
    group.place("split-ended", {"gravel": 1, "gold": 1}, split=True, deadline="2025-03-03")
    group.act("split-ended", "ship", "deliver")
    group.api.now += 2 * 86_400
    group.rounds.settle()

    windows = [
        window("morning", "depot", FUTURE, 6, 12),
        window("evening", "depot", FUTURE, 14, 20),
        window("tipper", "quarry", FUTURE, 6, 12, dock="Tipper"),
        window("truck", "quarry", FUTURE, 6, 12, dock="truck"),
        window("short", "mill", FUTURE, 6, 7),
        window("withdrawn", "yard", FUTURE, 6, 12),
    ]
    group.call("POST", "windows", windows)
    group.place("left-early", {"timber": 1})
    group.act("left-early", "ship")
    group.place("no-window", {"timber": 2})
    group.call("DELETE", "windows/withdrawn")
    group.place("in-window", {"cement": 11})
    group.act("in-window", "ship")
    terms = {"priority": "urgent", "deadline": f"{FUTURE}11:00Z", "duration": "20m", "supplier": "depot"}
    terms |= {"split": True, "costs": {"depot": 19.99, "quarry": 5}, "note": "Для заливки; it's 100%\nready"}
    group.place("every-field", {"cement": 1.5, "rebar": 4.000001}, **terms)
    group.place("assigned", {"cement": 11, "lime": 4})
    group.place("Заказ/7", {"rebar": 1}, "Порт/1", priority="low")
    group.place("partial", {"gravel": 60, "gold": 2}, split=True)
    group.place("rejected", {"rebar": 2})
    group.act("rejected", "reject")
    group.place("passed-on", {"cement": 2})
    group.act("passed-on", "reject")
    group.place("released", {"gravel": 3})
    group.act("released", "release")
    group.call("PATCH", "requests/released", {"note": "Changed"})
    group.place("cancelled", {"cement": 3})
    group.call("POST", "requests/cancelled/cancel")
    group.place("own-stock", {"nails": 5})
    group.place("own-stock-delivered", {"nails": 6})
    group.act("own-stock-delivered", "ship", "deliver")
    group.place("fills-the-window", {"planks": 1})
    group.call("PATCH", "windows/short", {"start": f"{FUTURE}05:00Z", "end": f"{FUTURE}06:00Z"})
    group.call("PUT", "lanes", lanes[-1] | {"cost": 8})
    waiting = [
        request({"planks": 1}, "bridge", id="windows-full"),
        request({"gravel": 1}, "Порт/1", id="no-lane"),
        request({"gravel": 1}, "bridge", id="too-long", duration="9h"),
        request({"gravel": 1}, "bridge", id="deadline", deadline="2125-03-01"),
        request({"lime": 4}, "bridge", id="stock-taken"),
        request({"paint": 4}, "bridge", id="no-stock"),
    ]
    group.call("POST", "requests", waiting)
    repeats = [
        {"path": "requests", "key": "customer", "once": "order-17", "body": request({"rebar": 0.5}, "bridge")},
        {"path": "windows", "key": "supplier", "once": "shift-3", "body": window(None, "depot", FUTURE, 21, 23)},
    ]
    for repeat in repeats:
        answer = group.call("POST", repeat["path"], repeat["body"], key=key[repeat["key"]], once=repeat["once"])
        repeat["id"] = answer["id"]
    group.send_events(active, 204)
    group.send_events(failing, 500)
    secrets = {"/active": active["secret"], "/failing": failing["secret"]}
    return key, {"repeats": repeats, "webhook secrets": secrets}


def write_small(network):
    """No settings, and the same ids as in the group."""
    scenario = {
        "enterprises": [{"id": "depot"}, {"id": "bridge"}],
        "stock": stock("depot", cement=20),
        "lanes": [{"supplier": "depot", "customer": "bridge", "cost": 9, "duration": 3600}],
        "windows": [window("morning", "depot", FUTURE, 6, 12)],
    }
    network.call("POST", "scenario", scenario)


def write_database(url):
    """What the tests need to know of it."""
    names = ("supplier", "customer", "unused", "revoked", "plain", "interrupted")
    with (
        Harness(url, webhook_allow="127.0.0.1/32") as api,
        patch.object(keys, "_new_key", side_effect=[f"{name}-key-for-tests" for name in names]),
    ):
        api.now = int(datetime(2025, 3, 3, 6, tzinfo=UTC).timestamp())
        group = Network(api, 1, KEY)
        key, facts = write_group(group)

        plain = Network(api, 2, keys.create_network(api.service, "Plain"))
        write_small(plain)
        with patch("app.service.planner.rounds.plan", side_effect=RuntimeError("a made-up failure")):
            plain.place("assigned", {"cement": 4})

        # Apart from the others, since a server plans this request as soon as it starts.
        interrupted = Network(api, 3, keys.create_network(api.service, "Interrupted"))
        write_small(interrupted)
        pending = interrupted.call("POST", "requests", request({"cement": 4}, "bridge", id="pending"), settle=False)

        key |= {"operator": KEY, "plain": plain.key, "interrupted": interrupted.key}
        facts |= {"keys": key, "receiver": RECEIVER, "pending": pending}

        def read(name, path):
            facts[f"{name} GET /v1/{path}"] = answer = group.call("GET", path, key=key[name], settle=False)
            return answer

        for path in ("me", "stock", "lanes", "windows", "webhooks", "shipments?limit=4", "events?limit=6"):
            read("supplier", path)
            read("customer", path)
        read("customer", "requests?status=waiting")
        read("customer", "events?request=stock-taken")
        for name in ("operator", "plain"):
            for path in ("me", "settings", "resources", "scenario", "webhooks", ALL_SHIPMENTS):
                read(name, path)
            for path in PAGED:
                read(name, f"{path}?limit=1000")
        read("plain", "plan")
        read("operator", "shipments?window=withdrawn")
        for path in PAGED:
            read("operator", f"{path}?limit=2&cursor={read('operator', f'{path}?limit=1')['next']}")
    return facts


def write_databases():
    with tempfile.TemporaryDirectory() as folder:
        sqlite = write_database(f"sqlite:///{folder}/reallot.db")
        with closing(sqlite3.connect(f"{folder}/reallot.db")) as connection:
            (HERE / "sqlite.sql").write_text("\n".join(connection.iterdump()) + "\n")
    with scratch_postgres(durable=False) as server:
        postgresql = write_database(url := server.create_database())
        command = [installed_programs() / "pg_dump", "--inserts", "--no-owner", "--no-privileges", url]
        dump = subprocess.check_output(command, text=True)
        (HERE / "postgresql.sql").write_text(re.sub(r"(?m)^(--.*|\\(un)?restrict .*|)\n", "", dump))
    both = {name: fact for name, fact in sqlite.items() if postgresql[name] == fact}
    parts = {"both": both}
    for database, facts in (("sqlite", sqlite), ("postgresql", postgresql)):
        parts[database] = {name: fact for name, fact in facts.items() if name not in both}
    write_json("answers.json", parts)


def write_programs():
    folder = HERE / "programs"
    shutil.copytree(ROOT / "examples", folder / "examples", dirs_exist_ok=True)
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        blocks = re.findall(r"```(\w+)\n(.*?)```", page.read_text(), re.DOTALL)
        if python := [code for language, code in blocks if language == "python"]:
            (folder / f"{page.stem}.py.txt").write_text("\n".join(python))
        # Left out: what needs Docker, or the operator's own PostgreSQL host.
        shell = [code for language, code in blocks if language == "sh" and not re.search(r"docker|db\.example", code)]
        for number, code in enumerate((code for code in shell if re.search(r"(?m)(^|\| )reallot ", code)), 1):
            (folder / f"{page.stem.lower()}-{number}.sh").write_text(code)


def parameters_of(function):
    return [[p.name, p.kind.name, p.default is p.empty] for p in inspect.signature(function).parameters.values()]


def described(thing):
    if isinstance(thing, int):
        return {"value": thing}
    if typing.get_origin(thing) is typing.Literal:
        return {"choices": typing.get_args(thing)}
    if inspect.isfunction(thing):
        return {"parameters": parameters_of(thing)}
    if typing.get_origin(thing) or not inspect.isclass(thing):
        return {}
    ours = [base for base in thing.__mro__ if base.__module__.startswith("app.")]
    fields = [*getattr(thing, "__struct_fields__", getattr(thing, "__dataclass_fields__", ()))]
    members = {name for base in ours for name in vars(base) if name[0] != "_" or name in ("__enter__", "__exit__")}
    members = sorted(members - set(fields))
    methods = {name: parameters_of(getattr(thing, name)) for name in members if callable(getattr(thing, name))}
    found = {"bases": [base.__name__ for base in ours[1:]], "fields": fields, "methods": methods}
    found["properties"] = [name for name in members if name not in methods]
    return found | ({"parameters": parameters_of(thing)} if fields or "__init__" in vars(thing) else {})


def choices_of(option):
    kind = option.type_descriptor.annotation
    literals = [one for one in (kind, *typing.get_args(kind)) if typing.get_origin(one) is typing.Literal]
    return [choice for literal in literals for choice in typing.get_args(literal)]


def commands_of(command, words=()):
    options = [p for p in command.params if p.param_type_name == "option"]
    arguments = [p for p in command.params if p.param_type_name == "argument"]
    found = {
        "flags": [name for p in options if p.is_flag for name in (*p.opts, *p.secondary_opts)],
        "options": {name: choices_of(p) for p in options if not p.is_flag for name in p.opts},
        "arguments": len(arguments),
        "required": sum(p.required for p in command.params),
    }
    yield " ".join(words), found
    for name, inner in getattr(command, "commands", {}).items():
        yield from commands_of(inner, (*words, name))


def write_surface():
    exported = {module: import_module(module).__all__ for module in ("app.client", "app.solver")}
    names = {
        f"{module}.{name}": described(getattr(import_module(module), name))
        for module, names in exported.items()
        for name in names
    }
    write_json("surface.json", {"names": names, "commands": dict(commands_of(typer.main.get_command(cli)))})


def compact(value):
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def write_json(name, parts):
    """A line for each entry of each part."""
    lines = {part: ",\n".join(f"{compact(k)}:{compact(v)}" for k, v in found.items()) for part, found in parts.items()}
    (HERE / name).write_text("{" + ",\n".join(f'"{part}":{{\n{text}\n}}' for part, text in lines.items()) + "}\n")


if __name__ == "__main__":
    write_databases()
    write_programs()
    write_surface()
    (HERE / "openapi.json").write_text(compact(current_document()) + "\n")
