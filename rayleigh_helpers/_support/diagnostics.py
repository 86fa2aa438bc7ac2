"""The package's warnings and errors."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_PACKAGE = __name__.partition(".")[0] + "."


class RayleighWarning(UserWarning):
    """A result may be wrong. The message says what to do."""


class SizeWarning(RayleighWarning):
    """The particle is too large for the formula."""


class SharpBandWarning(RayleighWarning):
    """The stored modes do not resolve the material's band."""


class LatticeWarning(RayleighWarning):
    """The dipoles or triangles describe the particle too coarsely."""


class AccuracyWarning(LatticeWarning):
    """The accuracy that was asked for is out of reach."""


class FitWarning(RayleighWarning):
    """A fit does not describe its data."""


class DataWarning(RayleighWarning):
    """An input was doubtful, or was mended."""


class TooLargeError(ValueError, MemoryError):
    """A job would not fit in memory, and was not started."""


Note = tuple[str, type[RayleighWarning]]
_collector: ContextVar[list[Note] | None] = ContextVar("collector", default=None)


@contextmanager
def collected_warnings() -> Iterator[list[Note]]:
    """Keep this thread's warnings in a list. The standard library's way is not thread-safe."""
    notes: list[Note] = []
    token = _collector.set(notes)
    try:
        yield notes
    finally:
        _collector.reset(token)


@contextmanager
def warnings_once() -> Iterator[None]:
    """Pass on the first warning of each kind only, at the end."""
    with collected_warnings() as notes:
        yield
    for category, message in {kind: text for text, kind in reversed(notes)}.items():
        warn(message, category)


def warn(message: str, category: type[RayleighWarning]) -> None:
    """Warn at the user's own line, however deep in the package the cause lies."""
    if (notes := _collector.get()) is not None:
        notes.append((message, category))
        return
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith((_PACKAGE, "contextlib")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
