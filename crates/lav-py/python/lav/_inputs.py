"""Python objects as the bytes of files, which the one reader of `lav` then judges."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from typing import IO, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _tables
from .polynomial import system_text
from .results import Equations, Learned, Points

Path: TypeAlias = str | os.PathLike[str]

PointsLike: TypeAlias = ArrayLike | Path | Points | Mapping[str, ArrayLike] | IO[Any]
"""An array or nested lists with a point in each row, a data frame, an Arrow table, named columns,
or a file, by name or open."""

SystemLike: TypeAlias = Path | Iterable[object] | Equations | Learned
"""Polynomials as strings or SymPy expressions, a result that has equations, or a file."""

_OPERATOR = re.compile(r"[\n^*+=]| - ")


def points(value: Any) -> str | bytes:
    """The name of a file, or its contents."""
    if isinstance(value, str | os.PathLike):
        return os.fspath(value)
    if hasattr(value, "read"):
        value = value.read()
        return value.encode() if isinstance(value, str) else bytes(value)
    if isinstance(value, Points):
        value = dict(zip(value.variables, value.points.T, strict=True))
    elif is_dask(value):
        value = value.compute()
    return _tables.to_bytes(value)


def is_dask(value: object) -> bool:
    return hasattr(value, "to_delayed")


def system(value: Any) -> str | bytes:
    """The name of a file or of a variety in the catalogue, or the contents of a file."""
    if isinstance(value, str) and _OPERATOR.search(value) and not os.path.isfile(value):
        return value.encode()
    if isinstance(value, str | os.PathLike):
        return os.fspath(value)
    if isinstance(value, Equations | Learned):
        value = value.system
    return system_text(
        value if isinstance(value, Iterable) or hasattr(value, "shape") else [value]
    ).encode()


def edges(sparse: Any) -> NDArray[np.float64]:
    """A SciPy sparse matrix as edges. Loops at the first and last point keep all points in."""
    matrix, last = sparse.tocoo(), max(sparse.shape) - 1
    rows = np.column_stack([matrix.row, matrix.col, matrix.data])
    return np.vstack([rows, [[0, 0, 0], [last, last, 0]]]).astype(float)
