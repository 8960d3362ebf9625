"""Work on a Dask cluster. Dask does all the scheduling.

Every task is a pure function of its arguments, and nothing is scattered. So Dask can repeat
whatever a lost worker held, and the result does not depend on who computed what.
"""

from __future__ import annotations

import asyncio
import json
import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from . import _native, _tables
from ._call import Call, Options
from ._inputs import is_dask as is_dask
from .errors import InputError, LavWarning, StoppedError

_BATCHES_PER_THREAD = 8
"""Enough to even out the load and to lose little with a worker; each batch repeats the set-up."""


def with_tracked_paths(call: Call, client: Any, options: Options) -> Call:
    """The call of `solve` that finishes from paths tracked on the cluster."""
    total = call.with_options(_shared(options)).with_flags(batch="0..0").run()[0]["total"]
    parts = _run_batches(call, total, client, options, "tracking paths")
    paths = [path for part in parts for path in part["batch"]]
    return call.with_file("batches", json.dumps(paths).encode(), flag=True)


def with_counted_slices(call: Call, slices: int | None, client: Any, options: Options) -> Call:
    """The call of `volume` that finishes from slices counted on the cluster."""
    if slices is None or slices < 2:
        raise InputError("with a client, pass the number of slices, at least 2, as slices=")
    parts = _run_batches(call, slices, client, options, "slicing")
    tallies = [part["tally"] for part in parts]
    return call.with_flags(tally=[sum(column) for column in zip(*tallies, strict=True)])


def _shared(options: Options) -> Mapping[str, Any]:
    return {name: options.get(name) for name in ("seed", "time_limit")}


def _run_batches(call: Call, total: int, client: Any, options: Options, stage: str) -> list[Any]:
    from distributed import as_completed

    # A worker may not see our files, and Dask gives each task one thread.
    files = {name: Path(name).read_bytes() for name in call.operands if Path(name).is_file()}
    call = replace(call, inputs={**files, **call.inputs})
    call = call.with_options(_shared(options)).with_flags(threads=1)
    count = min(total, _BATCHES_PER_THREAD * max(1, sum(client.nthreads().values())))
    ranges = [f"{total * i // count}..{total * (i + 1) // count}" for i in range(count)]
    futures = [client.submit(_run_batch, call, batch, pure=False) for batch in ranges]
    progress = options.get("progress")
    try:
        finished = as_completed(futures, timeout=options.get("time_limit"), loop=client.loop)
        for done, future in enumerate(finished, start=1):
            if future.status == "error":
                future.result()
            if progress:
                progress(stage, done, count)
        return list(client.gather(futures))
    except asyncio.TimeoutError as error:
        raise StoppedError("the time limit was reached") from error
    finally:
        client.cancel(futures)


def _run_batch(call: Call, batch: str) -> dict[str, Any]:
    return call.with_flags(batch=batch).run()[0]


def blocks(
    points: Any, client: Any, projective: bool
) -> tuple[list[str], Callable[[bytes], bytes]]:
    """The names of a Dask table's columns, and what answers each pass over its rows."""
    import dask

    if not is_dask(points):
        raise InputError("with a client, the points must be a Dask array or data frame")
    if points.ndim != 2:
        raise InputError(f"the array has {points.ndim} axes; it needs a point in each row")
    if hasattr(points, "columns"):
        parts = points.to_delayed()
        # One block decides which columns are coordinates, so that all blocks agree.
        outlines = (dask.delayed(_outline)(part).compute(scheduler=client) for part in parts)
        names, columns, notes = next(filter(None, outlines), ([""], [], []))
        for note in notes:
            warnings.warn(note.partition("; --")[0], LavWarning, stacklevel=3)
    else:
        parts = points.rechunk({1: -1}).to_delayed().ravel()
        names, columns = [""] * points.shape[1], []

    def answer(request: bytes) -> bytes:
        # Delayed once, so that the graph holds it once.
        shared = dask.delayed(request)
        summarise = dask.delayed(_summarise)
        level = [summarise(shared, part, i, columns, projective) for i, part in enumerate(parts)]
        while len(level) > 1:
            level = [dask.delayed(_merge)(*level[i : i + 2]) for i in range(0, len(level), 2)]
        summary = level[0].compute(scheduler=client)
        if summary is None:
            raise InputError("there are no points")
        return bytes(summary)

    return names, answer


def _outline(block: Any) -> tuple[list[str], list[int], list[str]] | None:
    """The names and places of a block's coordinates, and what is left out."""
    return _native.coordinates(_tables.to_bytes(block)) if len(block) else None


def _summarise(
    request: bytes, block: Any, index: int, columns: list[int], projective: bool
) -> bytes | None:
    if len(block) == 0:
        return None
    try:
        return _native.summarise(request, _tables.to_bytes(block), columns, projective)
    except ValueError as error:
        # Advice about reading files does not apply here.
        cause = str(error).partition("; drop_missing")[0]
        raise InputError(f"block {index} of the points: {cause}") from None


def _merge(first: bytes | None, second: bytes | None = None) -> bytes | None:
    return _native.merge(first, second) if first and second else first or second
