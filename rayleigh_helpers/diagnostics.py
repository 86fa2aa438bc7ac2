"""The package's warnings and errors."""

from __future__ import annotations

import inspect
import warnings


class RayleighWarning(UserWarning):
    """A result may be wrong. The message says what to do."""


class SizeWarning(RayleighWarning):
    """The particle is too large for the formula."""


class SharpBandWarning(RayleighWarning):
    """The stored modes do not resolve the material's band."""


class LatticeWarning(RayleighWarning):
    """The dipoles describe the particle too coarsely."""


class DataWarning(RayleighWarning):
    """An input was doubtful, or was mended."""


class TooLargeError(ValueError, MemoryError):
    """A job would not fit in memory, and was not started."""


def warn(message: str, category: type[RayleighWarning]) -> None:
    """Warn at the user's own line, however deep in the package the cause lies."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(f"{__package__}."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
