"""Draws quality against time, a panel for each instance. It runs in the peers' environment, which has matplotlib."""

from __future__ import annotations

import json
import sys
from typing import Any

from matplotlib.figure import Figure

from benchmarks.peers import Outcome

COLOURS = {"lagrange": "#0072b2", "HiGHS": "#d55e00", "CP-SAT": "#009e73"}


def draw(panel: Any, best: int, limit: float, outcomes: dict[str, Outcome]) -> None:
    for solver, outcome in outcomes.items():
        points = [(moment, 100 * (cost / best - 1)) for moment, cost in outcome.trace if moment <= limit]
        if points:
            points.append((min(outcome.seconds, limit), points[-1][1]))
        panel.step([x for x, _ in points], [y for _, y in points], where="post", label=solver, color=COLOURS[solver])
        if outcome.proved:
            panel.plot(*points[-1], "o", color=COLOURS[solver])
    panel.set(xscale="log", xlim=(1e-3, 1.3 * limit), ylim=(-0.12, 100), xlabel="seconds")
    panel.set_yscale("symlog", linthresh=0.1)
    panel.set_yticks([-0.1, 0, 0.1, 1, 10, 100], ["-0.1", "0", "0.1", "1", "10", "100"])
    panel.set_xticks([0.001, 0.01, 0.1, 1, 10], ["0.001", "0.01", "0.1", "1", "10"])
    panel.grid(alpha=0.3)
    panel.spines[["top", "right"]].set_visible(False)


def main() -> None:
    path, limit, instances = json.load(sys.stdin)
    figure = Figure(figsize=(3.1 * len(instances), 3.6), layout="constrained")
    panels = figure.subplots(1, len(instances), sharey=True, squeeze=False)[0]
    for panel, (name, best, outcomes) in zip(panels, instances, strict=True):
        draw(panel, best, limit, {solver: Outcome(*outcome) for solver, outcome in outcomes.items()})
        panel.set_title(name)
    panels[0].set_ylabel("% above the best known value")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    main()
