"""A clear error for a shape that is given its lengths, where it takes only their ratio."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Made = TypeVar("Made")


def takes_no_lengths(call: str) -> Callable[[Callable[Arguments, Made]], Callable[Arguments, Made]]:
    """Name the right `call`, where the arguments do not fit."""

    def decorate(make: Callable[Arguments, Made]) -> Callable[Arguments, Made]:
        @wraps(make)
        def checked(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Made:
            try:
                inspect.signature(make).bind(*args, **kwargs)
            except TypeError as error:
                raise TypeError(
                    f"{make.__name__}: {error}. This shape takes no lengths: call {call}. The "
                    "particle's size is the `radius` of cross_sections."
                ) from None
            return make(*args, **kwargs)

        return checked

    return decorate
