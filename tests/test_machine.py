import threading

import pytest
from threadpoolctl import ThreadpoolController

from rayleigh_helpers._support import machine


@pytest.mark.parametrize(
    "line, folder, name",
    [("0::", "", "memory.max"), ("7:memory:", "memory", "memory.limit_in_bytes")],
)
def test_the_memory_limit_of_a_nested_group_is_found(tmp_path, line, folder, name):
    (tmp_path / "proc/self").mkdir(parents=True)
    (tmp_path / "proc/self/cgroup").write_text(f"3:cpu:/other\n{line}/slurm/job_1/step_0\n")
    limits = {"slurm/job_1/step_0": "max", "slurm/job_1": 4000, "slurm": 9000, "other": 5}
    for group, limit in limits.items():
        path = tmp_path / "sys/fs/cgroup" / folder / group / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"{limit}\n")
    assert min(machine.cgroup_limits(tmp_path)) == 4000


def test_an_unknown_blas_still_gets_several_threads(monkeypatch):
    monkeypatch.setattr(machine, "_blas", lambda: ThreadpoolController().select(user_api="none"))
    monkeypatch.setenv("VECLIB_MAXIMUM_THREADS", "3")
    barrier = threading.Barrier(3, timeout=20)
    with machine.cores() as parallel_map:
        assert sorted(parallel_map(lambda _: barrier.wait(), range(3))) == [0, 1, 2]
