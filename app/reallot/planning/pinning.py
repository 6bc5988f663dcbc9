"""Puts a shipment where an operator wants it, or says why it cannot go there."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from reallot.domain.request import DELAY_WEIGHTS, Job, JobKey
from reallot.domain.shipment import Shipment
from reallot.domain.situation import Situation
from reallot.domain.units import NEVER, Cents, format_time
from reallot.domain.window import Window
from reallot.errors import Conflict, Fault
from reallot.planning.explain import Explainer
from reallot.planning.residual import Residual


class Pinning(NamedTuple):
    changes: dict[JobKey, Shipment]  # the pinned shipment, and those in its window that make way
    extra_cost: Cents
    extra_delay: int  # weighted by priority


def pin(situation: Situation, key: JobKey, supplier: str | None, window: Window | None) -> Pinning:
    """With neither, it stays where it is. Its promise holds, and so does everybody else's."""
    old, name = situation.standing[key], window and window.id
    if window and supplier not in (None, window.supplier):
        raise Conflict(Fault("window", f"{window.id!r} is a window of {window.supplier!r}, and not of {supplier!r}"))
    supplier = window.supplier if window else supplier or old.supplier
    if supplier == old.supplier and name in (None, old.window):
        return Pinning({key: old._replace(pinned=True)}, Cents(0), 0)
    if not old.job.allows(supplier):
        why = "has rejected it" if supplier in old.job.rejected_by else "is not the supplier that the request names"
        raise Conflict(Fault("supplier", f"{supplier!r} {why}"))

    # As a newcomer that names this supplier, and whose deadline is its promise. Its stock is not held back from it.
    others = {other: shipment for other, shipment in situation.accepted().items() if other != key}
    residual = Residual(replace(situation, standing=others, reserves={}), list(others.values()))
    deadline = None if old.promised_by == NEVER else old.promised_by
    request = replace(old.job.request, supplier=supplier, deadline=deadline)
    job = old.job._replace(request=request, deadline=old.promised_by)
    openings = residual.openings_in(job, window) if window else residual.best_openings(job, 1)
    if not openings:
        raise _refusal(residual, job, window)
    new, delay, retimed = openings[0]
    changes = {shipment.job.key: shipment for shipment in retimed} | {key: new._replace(job=old.job, pinned=True)}
    extra_delay = DELAY_WEIGHTS[request.priority] * (delay - situation.delay_of(old))
    return Pinning(changes, Cents(new.cost - old.cost), extra_delay)


def _refusal(residual: Residual, job: Job, window: Window | None) -> Conflict:
    release = "Release the shipment to end its promise"
    if window and residual.offers(job):
        if Residual(replace(residual.situation, standing={}, departed=()), ()).openings_in(job, window):
            code, cause = "windows_full", "Other shipments, or their promises, leave no room for it in this window."
        else:
            by = "" if job.deadline == NEVER else f" and arrive by {format_time(job.deadline)}, as promised. {release}"
            code, cause = "deadline", f"It cannot leave within this window{by}."
    else:
        reason = Explainer(residual).reason(job)
        assert reason, "it has no opening"
        code, cause = reason.code, reason.message
        if code == "deadline":
            cause = f"It is promised by {format_time(job.deadline)}, and could not arrive by then. {release}."
    return Conflict(Fault("window" if window else "supplier", cause), reason={"code": code, "message": cause})
