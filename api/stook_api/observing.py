"""Metrics and the log. Both name a request by its route, as paths and queries may hold secrets."""

import json
import logging
import time
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime

from prometheus_client import CollectorRegistry, Histogram, ProcessCollector
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from stook.hub import sources
from stook.hub.background import Background, Chore
from stook.hub.service import Service
from stook.model.errors import UsageError

_log = logging.getLogger("stook.requests")


def log_as_json(level: str) -> None:
    if level not in ("debug", "info", "warning", "error"):
        raise UsageError(f"STOOK_LOG_LEVEL is debug, info, warning or error, not {level!r}")
    handler = logging.StreamHandler()
    handler.setFormatter(_JsonLines())
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("stook").setLevel(level.upper())


def registry_of(service: Service, background: Background) -> CollectorRegistry:
    registry = CollectorRegistry()
    ProcessCollector(registry=registry)
    registry.register(_HubCollector(service, background))
    registry.register(_ChoreCollector(background.chores))
    return registry


class Observing:
    def __init__(self, app: ASGIApp, registry: CollectorRegistry) -> None:
        self._app = app
        self._seconds = Histogram(
            "stook_request_seconds", "The time taken to answer.", ["route", "status"], registry=registry
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        start = time.perf_counter()
        status = 500  # Stays so if the route fails before it has begun to answer.

        async def noting(message: Message) -> None:
            nonlocal status
            status = message.get("status", status)
            await send(message)

        try:
            return await self._app(scope, receive, noting)
        finally:
            seconds = time.perf_counter() - start
            route = getattr(scope.get("route"), "path_format", "none")
            self._seconds.labels(route, status).observe(seconds)
            facts = {"method": scope["method"], "route": route, "status": status, "seconds": round(seconds, 4)}
            _log.info("request", extra={"facts": facts})


class _HubCollector(Collector):
    def __init__(self, service: Service, background: Background) -> None:
        self._service, self._background = service, background

    def collect(self) -> Iterator[Metric]:
        health = self._background.health()
        yield GaugeMetricFamily("stook_generation", "The current generation.", health.generation)
        yield GaugeMetricFamily("stook_store_backlog", "Chunks that an external store lacks.", health.store_backlog)
        records = GaugeMetricFamily("stook_records", "A public source's records.", labels=["source"])
        failing = GaugeMetricFamily("stook_harvest_failing", "1 if the last harvest failed.", labels=["source"])
        for source in sources.seen_by(self._service, None):
            records.add_metric([source.name], source.records)
            if source.harvest:
                feed = source.harvest
                is_tried_again = feed.state == "running" and feed.last_attempt != feed.last_success
                failing.add_metric([source.name], feed.state == "failed" or is_tried_again)
        yield from (records, failing)


class _ChoreCollector(Collector):
    def __init__(self, chores: Sequence[Chore]) -> None:
        self._chores = chores

    def collect(self) -> Iterator[Metric]:
        failing = GaugeMetricFamily("stook_chore_failing", "1 if the chore's last turn failed.", labels=["chore"])
        for chore in self._chores:
            failing.add_metric([chore.name], chore.is_failing)
        yield failing


class _JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        at = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        line = {
            "at": at,
            "level": record.levelname.lower(),
            "message": record.getMessage(),
            **getattr(record, "facts", {}),
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return json.dumps(line)
