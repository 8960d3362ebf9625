"""Two worker processes agree with one process, also when a worker dies midway."""

import os

import dask.array as da
import numpy as np
import pytest
from distributed import Client, LocalCluster, WorkerPlugin

import lav

SYSTEM = ["x^4 + y^3*z - 2*z + 1", "y^4 - 3*x*z^2 + x - 2", "z^4 + x^2*y - y + 5"]


@pytest.fixture
def client():
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )
    with cluster, Client(cluster, set_as_default=False) as client:
        yield client


@pytest.fixture(params=["healthy", "losing a worker"])
def workers(request, client, tmp_path):
    client.wait_for_workers(2, timeout=120)
    if request.param == "healthy":
        yield client
        return
    marker = tmp_path / "died"

    class Crash(WorkerPlugin):
        """Ends the first worker to finish three tasks, and with it their results."""

        finished = 0

        def transition(self, key, start, finish, **kwargs):
            self.finished += (start, finish) == ("executing", "memory")
            if self.finished == 3:
                try:
                    marker.touch(exist_ok=False)
                except FileExistsError:
                    return
                os._exit(1)

    client.register_plugin(Crash(), name="crash")
    yield client
    assert marker.exists()


def test_rows_of_a_family(client):
    rows = np.array([[a, b] for a in range(-4, 3) for b in range(-3, 4)], dtype=float)
    found = lav.solve("x^3 + a*x + b", parameters=["a", "b"], values=rows, client=client)
    assert found == lav.solve("x^3 + a*x + b", parameters=["a", "b"], values=rows)
    assert np.array_equal(found.real_counts == 3, 4 * rows[:, 0] ** 3 + 27 * rows[:, 1] ** 2 < 0)


def test_paths(workers, tmp_path):
    (tmp_path / "system.txt").write_text("\n".join(SYSTEM))
    found = lav.solve(tmp_path / "system.txt", client=workers, seed=7)
    assert found == lav.solve(SYSTEM, seed=7)
    assert found.points.shape == (64, 3)


def test_slices(workers):
    arguments = {"system": "x^2 + y^2 + z^2 - 1", "slices": 3001, "seed": 7}
    found, alone = lav.volume(**arguments, client=workers), lav.volume(**arguments)
    assert (found.volume, found.standard_error) == (alone.volume, alone.standard_error)
    assert abs(found.volume - 4 * np.pi) < 5 * found.standard_error


def test_equations(workers):
    random = np.random.default_rng(3)
    t = random.uniform(-1, 1, 20_000)
    cubic = np.column_stack([t, t**2, t**3]) + random.normal(scale=1e-4, size=(len(t), 3))
    blocks = da.from_array(cubic, chunks=((3000, 0, 1, 2999, *[2000] * 7), (2, 1)))
    found = lav.equations(blocks, max_degree=2, client=workers)
    alone = lav.equations(cubic, max_degree=2)
    assert found.noise == pytest.approx(alone.noise, rel=1e-6)
    assert found.system == alone.system
    assert [p.degree for p in found.system] == [2, 2, 2]
    for ours, theirs in zip(found.numerical, alone.numerical, strict=True):
        assert ours.terms() == pytest.approx(theirs.terms(), abs=1e-9)


def test_a_dask_array_needs_no_client(circle):
    assert lav.equations(da.from_array(circle, chunks=50)).system == lav.equations(circle).system


def test_errors_come_back_from_the_workers(client, circle):
    with pytest.raises(lav.InputError, match="unbounded"):
        lav.volume("x*y - 1", slices=100, client=client)
    with pytest.raises(lav.StoppedError):
        lav.volume("x^2 + y^2 - 1", slices=10**11, client=client, time_limit=0.5)
    with pytest.raises(lav.InputError, match="in memory"):
        lav.equations(da.from_array(circle), exact=True, client=client)
    circle[51, 0] = np.nan
    with pytest.raises(lav.InputError, match="block 1 of the points: row 2, column 1"):
        lav.equations(da.from_array(circle, chunks=50), client=client)
