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
    """Answers 200 while the database and the planner work, and names the engine that this process plans with."""
    runtime: Runtime = request.app.state.runtime
    if trouble := runtime.trouble():
        return problem(503, trouble)
    return Json({"status": "ready", "engine": runtime.engines.in_order()[0] if runtime.plans else None})
