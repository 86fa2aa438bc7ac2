"""What this computer offers: memory and cores."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import psutil
from threadpoolctl import ThreadpoolController

from .diagnostics import TooLargeError

MEMORY_SHARE = 0.8
MEMORY_VARIABLE = "RAYLEIGH_HELPERS_MEMORY_GIB"
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")

Map = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]


def memory_limit() -> float:
    """The most bytes that one job may plan to use."""
    if setting := os.environ.get(MEMORY_VARIABLE):
        try:
            return float(setting) * 2**30
        except ValueError:
            raise ValueError(f"{MEMORY_VARIABLE} must be a number, got {setting!r}") from None
    total = psutil.virtual_memory().total
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            total = min(total, int(Path(path).read_text()))
    return MEMORY_SHARE * total


def require_memory(n_bytes: float, job: str, advice: str) -> None:
    limit = memory_limit()
    if n_bytes > limit:
        raise TooLargeError(
            f"{job} needs about {n_bytes / 2**30:,.1f} GiB of memory, and the limit here is "
            f"{limit / 2**30:,.1f} GiB. {advice}"
        )


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


class _SerialBlas:
    """Holds BLAS to one thread for as long as any solve, in any thread, is running."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._users = 0

    def __enter__(self) -> int:
        with self._lock:
            if not self._users:
                self._threads = max((lib["num_threads"] for lib in _blas().info()), default=1)
                self._limit = _blas().limit(limits=1)
            self._users += 1
            return int(self._threads) if self._users == 1 else 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._users -= 1
            if not self._users:
                self._limit.restore_original_limits()


_serial_blas = _SerialBlas()


@contextmanager
def cores() -> Iterator[Map]:
    """A `map` over the threads that BLAS would have used.

    Whole tasks share the cores better than small matrix products do, and the rounding then
    does not depend on the number of threads.
    """
    with _serial_blas as threads:
        if threads == 1:
            yield map
        else:
            with ThreadPoolExecutor(min(threads, 8)) as pool:
                yield pool.map
