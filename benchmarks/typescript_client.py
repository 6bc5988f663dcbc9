"""Generates a TypeScript client from the served OpenAPI document, compiles it, and changes one field with it.

    python -m benchmarks.typescript_client

It needs Node.js, and installs three packages with npm into a folder that it then deletes.
"""

from __future__ import annotations

import asyncio
import json
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.service.rig import KEY, Client, Json, holding

PACKAGES = ["openapi-typescript@7", "openapi-fetch@0.17", "typescript@5"]
SCENARIO = {
    "settings": {"timezone": "UTC", "lookahead": 7},
    "enterprises": [{"id": "depot"}],
    "windows": [
        {"id": "w", "supplier": "depot", "start": "2100-01-04T08:00", "end": "2100-01-04T12:00", "dock": "bay"}
    ],
    "schedules": [{"id": "s", "supplier": "depot", "days": "mon", "from": "08:00", "to": "12:00", "dock": "truck"}],
    "requests": [
        {
            "id": "r",
            "customer": "depot",
            "lines": [{"resource": "sand", "quantity": 1}],
            "priority": "low",
            "split": True,
        }
    ],
}
# The route, the record's id, and the one field to change.
CHANGES: list[tuple[str, str, Json]] = [
    ("/v1/requests/{id}", "r", {"note": "changed"}),
    ("/v1/windows/{id}", "w", {"end": "2100-01-04T13:00:00Z"}),
    ("/v1/schedules/{id}", "s", {"to": "13:00"}),
    ("/v1/settings", "", {"freeze": 60}),
]
PROGRAM = """
import createClient from "openapi-fetch";
import type { paths } from "./api.js";

const api = createClient<paths>({ baseUrl: "%s", headers: { Authorization: "Bearer %s" } });
await api.POST("/v1/quotes", { body: { customer: "depot", lines: [{ resource: "sand", quantity: 1 }] } });
"""


def run_generated_client(folder: Path, port: int, document: Json) -> None:
    program = PROGRAM % (f"http://127.0.0.1:{port}", KEY)
    for route, name, change in CHANGES:
        options = {"body": change} | ({"params": {"path": {"id": name}}} if name else {})
        program += f"await api.PATCH({json.dumps(route)}, {json.dumps(options)});\n"
    for file, text in {
        "package.json": '{"type": "module"}',
        "api.json": json.dumps(document),
        "main.ts": program,
    }.items():
        (folder / file).write_text(text)
    for command in (
        ["npm", "install", "--silent", *PACKAGES],
        ["npx", "openapi-typescript", "api.json", "--output", "api.ts"],
        ["npx", "tsc", "--strict", "--module", "nodenext", "--target", "es2022", "main.ts"],
        ["node", "main.js"],
    ):
        subprocess.run(command, cwd=folder, check=True)


async def records(client: Client) -> list[Json]:
    return [await client.call("GET", route.format(id=name) + "?wait=30") for route, name, _ in CHANGES]


async def main() -> None:
    async with holding(SCENARIO) as client:
        before, document = await records(client), await client.call("GET", "/openapi.json")
        with TemporaryDirectory() as folder:
            run_generated_client(Path(folder), client.port, document)
        for (route, _, change), old, new in zip(CHANGES, before, await records(client), strict=True):
            if new != old | change:
                raise SystemExit(f"PATCH {route} with {change} turned {old} into {new}")
            print(f"PATCH {route} changed {', '.join(change)} and nothing else")


if __name__ == "__main__":
    asyncio.run(main())
