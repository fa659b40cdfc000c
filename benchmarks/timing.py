"""What the benchmarks share: timing two things in one run, and printing their ratio."""

import compileall
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import fiabdesk

# As an install does, so that no measure includes compiling our source.
compileall.compile_dir(Path(fiabdesk.__file__).parent, quiet=2)


def medians(*works: Callable[[], object], repeats: int) -> list[float]:
    """Median seconds of each work, after a warm-up. They take turns, to share any noise."""
    samples: list[list[float]] = [[] for _ in works]
    for _ in range(repeats + 1):
        for work, seconds in zip(works, samples, strict=True):
            start = time.perf_counter()
            work()
            seconds.append(time.perf_counter() - start)
    return [statistics.median(seconds[1:]) for seconds in samples]


def python(*arguments: str) -> Callable[[], str]:
    """Work that runs a fresh interpreter and returns what it prints."""
    return lambda: subprocess.check_output([sys.executable, *arguments], encoding="utf-8")


def report(name: str, ours: float, reference: float, target: str, speedup: bool = False) -> None:
    ratio = reference / ours if speedup else ours / reference
    print(
        f"{name:<38}{ours * 1e3:>10.2f} ms, against {reference * 1e3:>9.2f} ms:"
        f" {ratio:>6.1f} times {'as fast' if speedup else 'as long'} (target: {target})"
    )
