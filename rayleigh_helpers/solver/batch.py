"""Solving an ensemble of shapes, one after another or in parallel on an executor."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, as_completed
from functools import partial
from typing import Any

from numpy.typing import ArrayLike

from .._support.diagnostics import Note, collected_warnings, warn
from .._support.letters import PrintableError
from .._support.progress import Progress
from ..results.particles.base import Result
from ..results.particles.composite import Indices
from ..results.particles.ensemble import Ensemble, require_same_parts
from ..shapes.base import Shape, require_shape
from .solve import Request, make_request

#: Solves one shape. It gives the result, and whatever else the caller wants back.
Job = Callable[[], tuple[Result, Any]]
_Outcome = tuple[tuple[Result, Any], list[Note]]


class EnsembleError(PrintableError, RuntimeError, ValueError):
    """Some shapes of an ensemble failed to solve. The others are not lost.

    Attributes:
        finished: the results, by their position among the shapes.
        failed: the errors, by the same positions.

    >>> import rayleigh_helpers as rh
    >>> try:
    ...     rh.solve_ensemble([rh.sphere(), rh.rod(2)], scheme="exact")
    ... except rh.EnsembleError as error:
    ...     list(error.finished), list(error.failed)
    ([0], [1])
    """

    finished: dict[int, Result]
    failed: dict[int, Exception]


def _solve_member(request: Request, shape: Shape) -> tuple[Result, None]:
    return request.solve(shape, progress=False), None


def _run(job: Job) -> _Outcome:
    # A warning raised in another process would never reach the user.
    with collected_warnings() as notes:
        return job(), notes


def _submitted(jobs: list[Job], executor: Executor) -> Iterator[tuple[int, Callable[[], _Outcome]]]:
    futures: dict[Future[_Outcome], int] = {}
    try:
        for index, job in enumerate(jobs):
            try:
                future = executor.submit(_run, job)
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
    finite_size: bool = False,
    anisotropic: bool = False,
    substrate: bool = False,
    scheme: str | None = None,
    n_triangles: int | None = None,
    order: int | None = None,
    method: str = "auto",
    tolerance: float = 0.01,
    progress: bool = True,
) -> Ensemble:
    """Solve each of many shapes, for an ensemble whose cross sections are averaged.

    If a member fails, the others are still solved, and the EnsembleError holds them in `finished`.
    So does the KeyboardInterrupt, if you stop it.

    Args:
        shapes: all of one material, or all with the same parts.
        n_dipoles: for the discrete dipole approximation, each particle's volume in lattice cells.
        executor: a ``concurrent.futures`` executor, or a Dask client. None solves them in turn.
        accuracy: the relative error allowed in each member's absorption, such as 0.01 for 1 %.
        m: the refractive indices n + ik, relative to the host, at which `accuracy` must hold.
        finite_size: include retardation, for particles beyond the Rayleigh limit.
        anisotropic: solve for crystals, as in `solve`.
        substrate: keep each member's image in the plane z = 0, as in `solve`.
        scheme: "surface", "multipole", "smooth", "point", "monomer" or "exact", as in `solve`.
        n_triangles: about how many boundary elements to use for each particle.
        order: the highest multipole order that couples all spheres of a cluster.
        method: the eigensolver: "auto", "dense" or "lanczos", as in `solve`.
        tolerance: the relative error at which the Lanczos iteration stops.
        progress: show a bar after two seconds.

    Returns:
        The Ensemble, in the order of `shapes`.

    >>> import rayleigh_helpers as rh
    >>> rh.solve_ensemble((rh.spheroid(ratio) for ratio in (0.5, 2)), 500)
    Ensemble(2 members, the first spheroid(aspect_ratio=0.5))
    """
    listed = list(shapes) if isinstance(shapes, Iterable) else []
    if not listed:
        raise ValueError(f"shapes must be a list of one or more shapes, got {shapes!r:.80}")
    for shape in listed:
        require_shape(shape)
    require_same_parts(listed)
    request = make_request(
        n_dipoles,
        accuracy,
        m,
        scheme,
        n_triangles,
        order,
        method,
        tolerance,
        finite_size,
        anisotropic,
        substrate,
    )
    jobs: list[Job] = [partial(_solve_member, request, shape) for shape in listed]
    with Progress("Solving the ensemble", len(listed), show=progress) as bar:
        return Ensemble(result for result, _ in run_all(jobs, listed, executor, bar))


def run_all(
    jobs: list[Job], shapes: list[Shape], executor: Executor | None, bar: Progress
) -> list[tuple[Result, Any]]:
    """Run each shape's job. After a failure or an interrupt, the error holds those that ended."""
    executor = getattr(executor, "get_executor", lambda: executor)()
    if executor is not None and not hasattr(executor, "submit"):
        raise ValueError(f"executor must be a concurrent.futures executor, got {executor!r:.80}")
    serial = enumerate(partial(_run, job) for job in jobs)
    finished: dict[int, Result] = {}
    failed: dict[int, Exception] = {}
    extras: dict[int, Any] = {}
    warned: dict[Note, list[int]] = {}
    try:
        for index, outcome in serial if executor is None else _submitted(jobs, executor):
            try:
                (result, extras[index]), notes = outcome()
            except Exception as error:
                failed[index] = error
            else:
                finished[index] = result.labelled()  # pickling made its arrays writable
                for note in notes:
                    warned.setdefault(note, []).append(index)
            bar.done += 1
    except KeyboardInterrupt as interrupt:
        vars(interrupt)["finished"] = dict(sorted(finished.items()))
        interrupt.add_note(
            f"{len(finished)} of {len(shapes)} members finished, and this error holds them. In a "
            "notebook, Ensemble(sys.last_value.finished.values()) gets them."
        )
        raise
    finally:
        for (message, category), members in warned.items():
            names = ", ".join(f"Member {index}" for index in sorted(members))
            warn(f"{names}: {message}", category)
    finished = dict(sorted(finished.items()))
    if failed:
        first = min(failed)
        failure = EnsembleError(
            f"member {first}, {shapes[first]!r:.100}, failed: {failed[first]}\n"
            f"{len(finished)} of {len(shapes)} members finished. Catch this error to get them: "
            "Ensemble(error.finished.values())."
        )
        failure.finished, failure.failed = finished, failed
        raise failure from failed[first]
    return [(result, extras[index]) for index, result in finished.items()]
