"""Whether the dashboard's pages stay quick in a large group.

    python -m benchmarks.dashboard [--sites 2000] [--shipments 20000] [--screenshots FOLDER]

One server runs the demo, and another holds the large group. Each page is loaded afresh in Chromium from the two in
turn, and timed from the start of the navigation until all that it shows has been read and drawn.
"""

from __future__ import annotations

import argparse
import asyncio
import random
import shutil
import statistics
from datetime import UTC, datetime, timedelta
from pathlib import Path

from playwright.async_api import Browser, Page, async_playwright

from benchmarks.service.rig import KEY, Client, Json, demo, reallot, scratch_database

RESOURCES, DAYS = 50, 5
WATCH = """
window.usable = new Promise((done) => {
  new MutationObserver(() => {
    if (!document.querySelector("main[aria-busy=false] .page section")) return;
    requestAnimationFrame(() => setTimeout(() => done(performance.now())));
  }).observe(document, { subtree: true, attributeFilter: ["aria-busy"] });
});
"""
SHOW_WEEK = """async () => {
  const began = performance.now();
  [...document.querySelectorAll("button")].find((button) => button.textContent === "Week").click();
  do await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
  while (document.querySelector("main[aria-busy=true]"));
  return performance.now() - began;
}"""


def large_group(sites: int, shipments: int) -> tuple[Json, list[Json]]:
    """Made up: each site holds four fifths of the resources, and has a window on each of five days."""
    rng, now = random.Random(1), datetime.now(UTC).replace(minute=0, second=0, microsecond=0)
    names = [f"e{number}" for number in range(sites)]
    held = [(site, f"m{number}") for site in names for number in range(RESOURCES) if rng.random() < 0.8]
    rate = {"speed_kmh": 60, "cost": 30, "km_cost": 0.8, "handling": "2h", "trip": "carrier"}
    network = {
        "settings": {"tariff": {"near_km": 50, "near": rate, "remote": rate}, "timezone": "UTC", "currency": "EUR"},
        "enterprises": [
            {
                "id": site,
                "name": f"Works {site[1:]}",
                "lat": round(rng.uniform(48, 54), 4),
                "lon": round(rng.uniform(8, 18), 4),
            }
            for site in names
        ],
        "stock": [{"enterprise": site, "resource": name, "quantity": rng.randint(50, 150)} for site, name in held],
        "windows": [
            {"supplier": site, "start": start.isoformat(), "end": (start + timedelta(hours=12)).isoformat()}
            for site in names
            for start in (now + timedelta(days=day, hours=2) for day in range(DAYS))
        ],
    }
    requests = [
        {"customer": rng.choice(names), "supplier": site, "lines": [{"resource": name, "quantity": rng.randint(1, 9)}]}
        for site, name in rng.choices(held, k=shipments)
    ]
    return network, requests


async def fill(client: Client, sites: int, shipments: int) -> None:
    network, requests = large_group(sites, shipments)
    await client.call("POST", "/v1/scenario", network)
    await client.call("POST", "/v1/requests", requests)
    await client.answered()
    await client.settled()
    planned = (await client.call("GET", "/v1/overview"))["shipments"]["planned"]
    print(f"{sites:,} sites, {len(network['stock']):,} stock records, {planned:,} planned shipments\n")


async def signed_in(browser: Browser, client: Client) -> Page:
    page = await browser.new_page(viewport={"width": 1400, "height": 900}, base_url=f"http://127.0.0.1:{client.port}")
    await page.add_init_script(WATCH)
    await page.goto("/")
    await page.get_by_label("Key").fill(KEY)
    await page.keyboard.press("Enter")
    await page.wait_for_selector("nav")
    return page


async def milliseconds(page: Page, name: str, screenshot: Path | None) -> float:
    await page.goto(f"/#{'today' if name == 'week' else name}", wait_until="commit")
    taken: float = await page.evaluate("usable")
    if name == "week":
        taken = await page.evaluate(SHOW_WEEK)
    if screenshot:
        await page.screenshot(path=screenshot)
    await page.goto("about:blank")  # so that it asks nothing while the other is timed
    return taken


async def compare(sites: int, shipments: int, repeats: int, screenshots: Path | None) -> None:
    with scratch_database() as url:
        async with reallot(url) as large, async_playwright() as playwright:
            await fill(large, sites, shipments)
            async with demo() as small:
                browser = await playwright.chromium.launch(
                    executable_path=shutil.which("chromium"), args=["--disable-gpu"]
                )
                pages = [await signed_in(browser, client) for client in (small, large)]
                names = await pages[0].eval_on_selector_all("nav a", "links => links.map(link => link.hash.slice(1))")
                for page in pages:
                    await page.goto("about:blank")
                print("| Page | Demo, ms | Large, ms | Ratio |\n|---|--:|--:|--:|")
                for name in (*names, "week"):
                    shots = [None, screenshots and screenshots / f"{name}.png"]
                    runs = [
                        [
                            await milliseconds(page, name, None if run else shot)
                            for page, shot in zip(pages, shots, strict=True)
                        ]
                        for run in range(repeats)
                    ]
                    on_demo, on_large = map(statistics.median, zip(*runs, strict=True))
                    print(f"| {name} | {on_demo:.0f} | {on_large:.0f} | {on_large / on_demo:.1f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--sites", type=int, default=2000)
    parser.add_argument("--shipments", type=int, default=20_000)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--screenshots", type=Path, help="a folder for a picture of each page of the large group")
    asyncio.run(compare(**vars(parser.parse_args())))


if __name__ == "__main__":
    main()
