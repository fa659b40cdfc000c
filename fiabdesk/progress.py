"""How long work reports its progress and learns that it was cancelled."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


class Cancelled(Exception):
    """Raised inside work whose result is no longer wanted."""


@dataclass
class Progress:
    """Shared between the thread that works and the thread that watches."""

    fraction: float | None = None
    cancelled: bool = False

    @contextmanager
    def watching(self) -> Iterator[None]:
        token = _watcher.set(self)
        try:
            yield
        finally:
            _watcher.reset(token)


_watcher: ContextVar[Progress | None] = ContextVar("watcher", default=None)


def report(fraction: float | None = None) -> None:
    """Say how far the work has come. This is also where it stops if cancelled."""
    if watcher := _watcher.get():
        if watcher.cancelled:
            raise Cancelled
        if fraction is not None:
            watcher.fraction = fraction
