"""Routes for supervisors. They need no key, and tell nothing of any network."""

from __future__ import annotations

from fastapi import APIRouter, Request, Response

from reallot.api.responses import Json, problem
from reallot.runtime.bootstrap import Runtime

router = APIRouter(tags=["Operations"])


@router.get("/healthz")
async def alive() -> Json:
    """Answers as long as the process does."""
    return Json({"status": "ok"})


@router.get("/readyz", responses={503: {"description": "The database or the planner does not work."}})
def ready(request: Request) -> Response:
    """Answers 200 while the database and the planner work, and names the engine that this process plans with.

    `planning` is `stalled`, with a `detail`, while some network's changes are not being planned.
    """
    runtime: Runtime = request.app.state.runtime
    unready, stalled = runtime.health()
    if unready:
        return problem(503, unready)
    planning = {"planning": "stalled", "detail": stalled} if stalled else {"planning": "ok"}
    return Json({"status": "ready", "engine": runtime.engines.in_order()[0] if runtime.plans else None} | planning)
