"""How long work reports its progress and learns that it was cancelled."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

A = TypeVar("A")
B = TypeVar("B")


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


def mapped(work: Callable[[A], B], items: Sequence[A], parallel: bool = False) -> list[B]:
    """`work` on each item, with a report after each."""
    results = []
    with ThreadPoolExecutor(2) as pool:
        for result in pool.map(work, items) if parallel else map(work, items):
            results.append(result)
            report(len(results) / len(items))
    return results
