"""One Rips barcode by one peer: rips.py PEER FILE FORMAT MAX_DIM THRESHOLD.

The file holds points or a lower triangle of distances. Before its own clock starts, the peer gets
the distances in single precision and in its own form: a matrix, or a list under a threshold.
"""

import importlib
import math
import sys
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from measure import measure
from numpy.typing import ArrayLike, NDArray

THREADS = 2

Diagrams = Sequence[ArrayLike]
Edges = tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.float32]]


def read(path: str, form: str, threshold: float) -> tuple[int, Edges]:
    """The number of points, and the pairs i < j within the threshold, ordered by i and then j."""
    table = np.loadtxt(path, delimiter=",")
    if form == "point-cloud":
        norms = (table**2).sum(axis=1)
        square = norms[:, None] + norms - 2 * table @ table.T
        rows, columns = np.nonzero(np.triu(square <= threshold**2, 1))
        lengths = np.sqrt(square[rows, columns])
        return len(table), (rows, columns, lengths.astype(np.float32))
    size = math.isqrt(2 * len(table)) + 1
    rows, columns = np.triu_indices(size, 1)
    return size, (rows, columns, table[columns * (columns - 1) // 2 + rows].astype(np.float32))


def prepare(peer: str, size: int, edges: Edges, max_dim: int) -> Callable[[], Diagrams]:
    """The call to time."""
    name, _, setting = peer.partition("+")
    collapse = setting == "collapse"
    rows, columns, lengths = edges
    full = 2 * len(lengths) == size * (size - 1)

    def matrix(dtype: type[np.floating]) -> NDArray[np.floating]:
        square = np.full((size, size), 2 * lengths.max(), dtype)
        square[rows, columns] = square[columns, rows] = lengths
        np.fill_diagonal(square, 0)
        return square

    if name == "redzed":
        rips = importlib.import_module("redzed_tda").rips
        threshold = math.inf if full else float(lengths.max())
        return partial(rips, matrix(np.float64), maxdim=max_dim, threshold=threshold)

    if name == "holos":
        holos = importlib.import_module("holos_tda")
        options = {"max_dim": max_dim, "threads": THREADS, "collapse_edges": collapse}
        if full:
            call = partial(holos.rips_condensed, lengths.tolist(), **options)
        else:
            triples = list(zip(rows.tolist(), columns.tolist(), lengths.tolist(), strict=True))
            call = partial(holos.rips_sparse, size, triples, **options)

        def by_dimension() -> Diagrams:
            bars = call()
            return [[bar[1:] for bar in bars if bar[0] == dim] for dim in range(max_dim + 1)]

        return by_dimension

    if full:
        data = matrix(np.float32)
    else:
        sparse = importlib.import_module("scipy.sparse")
        data = sparse.coo_matrix((lengths, (rows, columns)), shape=(size, size))
    if name == "ripser":
        run = partial(importlib.import_module("ripser").ripser, distance_matrix=True)
    else:
        run = partial(
            importlib.import_module("gph").ripser_parallel,
            metric="precomputed",
            n_threads=THREADS,
            collapse_edges=collapse,
        )
    return lambda: run(data, maxdim=max_dim)["dgms"]


def describe(diagrams: Diagrams) -> list[list[list[float | None]]]:
    """The sorted bars of each dimension, with null for a death that never comes."""
    return [
        [
            [birth, death if math.isfinite(death) else None]
            for birth, death in sorted(np.reshape(bars, (-1, 2)).tolist())
            if birth < death
        ]
        for bars in diagrams
    ]


def main(peer: str, path: str, form: str, max_dim: str, threshold: str) -> None:
    """Read the input and time the peer."""
    measure(prepare(peer, *read(path, form, float(threshold)), int(max_dim)), describe)


if __name__ == "__main__":
    main(*sys.argv[1:])
