"""Puts the routes together."""

from __future__ import annotations

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline

from reallot.api.call_log import log_calls
from reallot.api.dependencies import Gate
from reallot.api.methods import Methods
from reallot.api.openapi import DESCRIPTION, TAGS, complete_document
from reallot.api.responses import answer_errors_as_problems
from reallot.api.routes import (
    catalog,
    enterprises,
    events,
    keys,
    lanes,
    metrics,
    movements,
    overview,
    pins,
    planning,
    probes,
    report,
    requests,
    resources,
    schedules,
    shipments,
    spreadsheets,
    stock,
    top_ups,
    webhooks,
    windows,
)
from reallot.runtime.bootstrap import Runtime
from reallot.web import add_dashboard

API_VERSION = "1"
ROUTES = (
    *(requests, top_ups, enterprises, resources, stock, movements, lanes, windows, schedules, shipments),
    *(pins, planning, catalog, report, overview, spreadsheets, events, webhooks, keys),
)


def create_app(runtime: Runtime) -> FastAPI:
    app = FastAPIOffline(
        title="Reallot",
        version=API_VERSION,
        description=DESCRIPTION,
        openapi_tags=[{"name": name, "description": text} for name, text in TAGS.items()],
        redoc_url=None,
        swagger_ui_parameters={"tryItOutEnabled": True, "defaultModelsExpandDepth": 0, "validatorUrl": None},
        generate_unique_id_function=lambda route: route.name,
        lifespan=lambda _: runtime.running(),
    )
    app.state.runtime, app.state.gate = runtime, Gate(runtime.service)
    for module in ROUTES:
        app.include_router(module.router, prefix="/v1")
    app.include_router(probes.router)
    app.include_router(metrics.router)
    add_dashboard(app)
    answer_errors_as_problems(app)
    complete_document(app)
    app.add_middleware(Methods, routes=app.router.routes)
    log_calls(app)
    return app


def create_worker_app(runtime: Runtime) -> FastAPI:
    """A worker answers only the probes."""
    app = FastAPI(openapi_url=None, lifespan=lambda _: runtime.running())
    app.state.runtime = runtime
    app.include_router(probes.router)
    app.add_middleware(Methods, routes=app.router.routes)
    return app
