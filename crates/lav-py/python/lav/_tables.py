"""Arrays, data frames and Arrow tables as the bytes of an `.npy` file.

This is the one conversion, for data in memory and for each block of a Dask table. It decides
nothing: gaps, text, dates and complex numbers all reach the reader, which judges them as it judges
a file.
"""

from __future__ import annotations

import datetime
import io
import re
import zlib
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias, TypeGuard

import numpy as np
from numpy.typing import NDArray

from .errors import InputError

Column: TypeAlias = tuple[str, NDArray[Any]]

_LONGEST_LABEL = 100
"""Every cell of a column takes the room of its longest, so longer prose is cut."""

_DIGITS = re.compile(r"[-+./\deE]+")


def to_bytes(table: Any) -> bytes:
    """The contents of a file that holds the same table."""
    columns = _named_columns(table)
    if columns is not None:
        return _records(columns)
    if isinstance(table, list | tuple):
        return _nested(table)
    array = _unmasked(table.toarray() if hasattr(table, "tocoo") else np.asanyarray(table))
    if array.dtype.kind not in "OU":
        return npy(array)
    if array.ndim == 0:
        raise InputError(f"a {type(table).__name__} is not a table of points")
    if array.ndim == 2 and array.size and not is_list(array.flat[0]):
        return _records([("", column) for column in array.T])
    return _nested(array.tolist())


def is_list(item: object) -> TypeGuard[Iterable[Any]]:
    return isinstance(item, Iterable) and not isinstance(item, str | bytes)


def npy(array: NDArray[Any]) -> bytes:
    buffer = io.BytesIO()
    # Only this version takes any names.
    np.lib.format.write_array(buffer, array, version=(3, 0), allow_pickle=False)
    return buffer.getvalue()


def _named_columns(table: Any) -> list[Column] | None:
    """The columns of anything that has them; `None` for a bare array."""
    if isinstance(table, Mapping):
        return [(str(name), np.asanyarray(column)) for name, column in table.items()]
    if hasattr(table, "column_names") and hasattr(table, "schema"):
        index = (table.schema.pandas_metadata or {}).get("index_columns", [])
        pairs = zip(table.column_names, table.columns, strict=True)
        return [(name, _from_arrow(column)) for name, column in pairs if name not in index]
    if hasattr(table, "columns") and hasattr(table, "iloc"):
        # In pandas a name may stand for several columns.
        columns = [(str(name), np.asarray(column)) for name, column in table.items()]
        is_bare = all(n == str(i) and c.dtype.kind in "iuf" for i, (n, c) in enumerate(columns))
        return None if is_bare else columns
    if hasattr(table, "columns"):
        return [(str(name), np.asarray(table[name])) for name in table.columns]
    if names := getattr(getattr(table, "dtype", None), "names", None):
        return [(name, np.asanyarray(table[name])) for name in names]
    if isinstance(table, list | tuple) and table and all(isinstance(r, Mapping) for r in table):
        keys = dict.fromkeys(key for record in table for key in record)
        return [(str(key), _objects([record.get(key) for record in table])) for key in keys]
    return None


def _from_arrow(column: Any) -> NDArray[Any]:
    if hasattr(column.type, "index_type"):
        column = column.cast(column.type.value_type)
    return np.asarray(column.to_numpy(zero_copy_only=False))


def _objects(items: list[Any]) -> NDArray[np.object_]:
    return np.fromiter(items, dtype=object, count=len(items))


def _unmasked(array: NDArray[Any]) -> NDArray[Any]:
    """The array with a gap of its own type wherever it is masked."""
    data, mask = np.ma.getdata(array), np.ma.getmask(array)
    if not np.any(mask):
        return np.asarray(data)
    if data.dtype.kind in "mM":
        return np.where(mask, np.array("NaT", dtype=data.dtype), data)
    if data.dtype.kind in "fc":
        return np.where(mask, data.dtype.type(np.nan), data)
    return np.where(mask, np.array(None), data.astype(object))


def _records(columns: list[Column]) -> bytes:
    fields: dict[str, NDArray[Any]] = {}
    for name, column in (field for pair in columns for field in _fields(*pair)):
        # The names of fields must be distinct and not empty. The reader trims the blanks.
        while not name or name in fields:
            name += " "
        fields[name] = column
    lengths = {len(column) for column in fields.values()}
    if len(lengths) != 1:
        sizes = ", ".join(f"`{name.strip()}` has {len(c)}" for name, c in fields.items())
        raise InputError(
            f"the columns differ in length: {sizes}" if fields else "the table is empty"
        )
    records = np.empty(lengths.pop(), dtype=[(name, c.dtype) for name, c in fields.items()])
    for name, column in fields.items():
        records[name] = column
    return npy(records)


def _fields(name: str, column: NDArray[Any]) -> Iterator[Column]:
    """A column as numbers, times or text. One of vectors gives a field for each place."""
    column = _unmasked(column)
    if column.ndim == 0:
        raise InputError(f"column `{name}` is a single value, not a list of them")
    if column.dtype.kind == "O" and column.ndim == 1 and len(column):
        if all(isinstance(cell, list | tuple | np.ndarray) for cell in column):
            column = np.array(list(column)) if len(set(map(len, column))) == 1 else column
        elif any(isinstance(cell, datetime.timedelta) for cell in column):
            column = np.array([None if _is_gap(cell) else cell for cell in column], dtype="m8[us]")
    if column.ndim > 1:
        for k, part in enumerate(column.reshape(len(column), -1).T, start=1):
            yield from _fields(f"{name}_{k}", part)
    elif column.dtype.kind in "iufcmMS":
        yield name, column
    else:
        yield name, np.array([_cell(cell) for cell in column.tolist()], dtype="S")


def _is_gap(cell: object) -> bool:
    return cell is None or cell is np.ma.masked or str(cell) in ("nan", "NaT", "<NA>")


def _cell(cell: object) -> bytes:
    """Text, in which fractions and integers of any size stay exact."""
    text = "" if _is_gap(cell) else str(cell)
    if len(text) > _LONGEST_LABEL and not _DIGITS.fullmatch(text):
        text = f"{text[:_LONGEST_LABEL]}… {zlib.crc32(text.encode(errors='replace')):x}"
    return text.encode(errors="replace")


def _nested(rows: Iterable[Any]) -> bytes:
    """Nested lists as text, so that the reader can name a row of the wrong length."""

    def text(item: Any) -> str:
        return "[" + ",".join(map(text, item)) + "]" if is_list(item) else str(item)

    return ("[" + ",\n".join(text(row if is_list(row) else [row]) for row in rows) + "]").encode()
