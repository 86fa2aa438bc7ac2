"""Solving many shapes, here or on an executor."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, as_completed
from functools import partial

from numpy.typing import ArrayLike

from .._support.diagnostics import Note, collected_warnings, warn, warnings_once
from .._support.progress import Progress
from ..results.composite import Composite, Indices
from ..results.ensemble import Ensemble
from ..results.modes import Modes
from ..shapes.base import Shape
from .solve import Request, make_request

_Result = tuple[Modes | Composite, list[Note]]


class EnsembleError(RuntimeError, ValueError):
    """Some members failed. `finished` and `failed` map positions to Modes and to errors."""

    finished: dict[int, Modes | Composite]
    failed: dict[int, Exception]


def _solve_member(request: Request, shape: Shape) -> _Result:
    # A warning raised in another process would never reach the user.
    with collected_warnings() as notes:
        return request.solve(shape, progress=False), notes


def _submitted(
    job: Callable[[Shape], _Result], shapes: list[Shape], executor: Executor
) -> Iterator[tuple[int, Callable[[], _Result]]]:
    futures: dict[Future[_Result], int] = {}
    try:
        for index, shape in enumerate(shapes):
            try:
                future = executor.submit(job, shape)
            except Exception as error:  # a broken pool, or a shape that cannot be sent
                future = Future()
                future.set_exception(error)
            futures[future] = index
        for future in as_completed(futures):
            yield futures[future], future.result
    finally:
        for future in futures:
            future.cancel()


def solve_ensemble(
    shapes: Iterable[Shape],
    n_dipoles: int | None = None,
    *,
    executor: Executor | None = None,
    accuracy: float | None = None,
    m: ArrayLike | Indices | None = None,
    scheme: str | None = None,
    n_triangles: int | None = None,
    order: int | None = None,
    method: str = "auto",
    tolerance: float = 0.01,
    progress: bool = True,
) -> Ensemble:
    """`solve` for each shape, in order.

    `executor` is any ``concurrent.futures`` executor, or a Dask client. If a member fails, the
    others are still solved, and the EnsembleError holds them in `finished`.

    >>> import rayleigh_helpers as rh
    >>> rh.solve_ensemble((rh.spheroid(ratio) for ratio in (0.5, 2)), 500)
    Ensemble(2 members, the first spheroid(aspect_ratio=0.5))
    """
    listed = list(shapes) if isinstance(shapes, Iterable) else []
    if not listed:
        raise ValueError(f"shapes must be a list of one or more shapes, got {shapes!r:.80}")
    request = make_request(n_dipoles, accuracy, m, scheme, n_triangles, order, method, tolerance)
    job = partial(_solve_member, request)
    executor = getattr(executor, "get_executor", lambda: executor)()
    if executor is not None and not hasattr(executor, "submit"):
        raise ValueError(f"executor must be a concurrent.futures executor, got {executor!r:.80}")
    serial = enumerate(partial(job, shape) for shape in listed)
    finished: dict[int, Modes | Composite] = {}
    failed: dict[int, Exception] = {}
    with warnings_once(), Progress("Solving the ensemble", len(listed), show=progress) as bar:
        for index, result in serial if executor is None else _submitted(job, listed, executor):
            try:
                modes, raised = result()
            except Exception as error:
                failed[index] = error
            else:
                finished[index] = modes.labelled()  # read-only again, after its journey
                for message, category in raised:
                    warn(f"Member {index}: {message}", category)
            bar.done += 1
    finished = dict(sorted(finished.items()))
    if failed:
        first = min(failed)
        failure = EnsembleError(
            f"member {first}, {listed[first]!r:.100}, failed: {failed[first]}\n"
            f"{len(finished)} of {len(listed)} members finished. Catch this error to get them: "
            "Ensemble(error.finished.values())."
        )
        failure.finished, failure.failed = finished, failed
        raise failure from failed[first]
    return Ensemble(finished.values())
