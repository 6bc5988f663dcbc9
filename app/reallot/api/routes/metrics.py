"""The route that Prometheus scrapes."""

from __future__ import annotations

from fastapi import APIRouter, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4

from reallot.api.dependencies import Authorized
from reallot.service.metrics import metrics_text

router = APIRouter(tags=["Operations"])


@router.get("/metrics", response_class=PlainTextResponse)
async def read_metrics(call: Authorized) -> Response:
    """The figures of this key's network, in Prometheus's text format. Operators only."""
    return Response(await call.run(metrics_text), media_type=CONTENT_TYPE_PLAIN_0_0_4)
