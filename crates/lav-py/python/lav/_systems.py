"""The commands that start from equations and work over ℂ or ℚ."""

from __future__ import annotations

import json
import pathlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from . import _cluster, _inputs
from ._call import Call, Options, on_system
from ._inputs import Path, PointsLike, SystemLike
from .results import (
    Decomposition,
    Hilbert,
    Result,
    Script,
    Solutions,
)

if TYPE_CHECKING:
    from typing_extensions import Unpack

Start: TypeAlias = Literal["auto", "total-degree", "polyhedral", "multihomogeneous", "monodromy"]


class Instances(Result):
    """The isolated solutions of a family, for each row of values of its parameters."""

    variables: list[str]
    parameters: list[str]
    generic: dict[str, Any]
    instances: list[dict[str, Any]]
    complete: bool

    @property
    def values(self) -> NDArray[np.float64]:
        """The values of the parameters, one row for each instance."""
        return np.array([instance["values"] for instance in self.instances], dtype=float)

    @property
    def counts(self) -> NDArray[np.int64]:
        """The number of distinct isolated solutions of each instance."""
        return np.array([instance["count"] for instance in self.instances], dtype=np.int64)

    @property
    def real_counts(self) -> NDArray[np.int64]:
        """The number of real ones."""
        return np.array([instance["real_count"] for instance in self.instances], dtype=np.int64)

    def instance(self, row: int) -> Solutions:
        """The solutions for one row, counted from 0."""
        data = {"variables": self.variables, **self.instances[row]}
        return Solutions(data, f"{data['count']} isolated, {data['real_count']} real", None)


@overload
def solve(
    system: SystemLike,
    *,
    projective: bool = ...,
    certify: bool = ...,
    real: bool = ...,
    all: bool = ...,
    start: Start | None = ...,
    groups: Sequence[Sequence[object]] | None = ...,
    max_paths: int | None = ...,
    client: Any = ...,
    **options: Unpack[Options],
) -> Solutions: ...


@overload
def solve(
    system: SystemLike,
    *,
    values: PointsLike,
    parameters: Sequence[object] | None = ...,
    projective: bool = ...,
    real: bool = ...,
    all: bool = ...,
    start: Start | None = ...,
    groups: Sequence[Sequence[object]] | None = ...,
    max_paths: int | None = ...,
    client: Any = ...,
    **options: Unpack[Options],
) -> Instances: ...


def solve(
    system: SystemLike,
    *,
    projective: bool = False,
    certify: bool = False,
    real: bool = False,
    all: bool = False,
    parameters: Sequence[object] | None = None,
    values: PointsLike | None = None,
    start: Start | None = None,
    groups: Sequence[Sequence[object]] | None = None,
    max_paths: int | None = None,
    client: Any = None,
    **options: Unpack[Options],
) -> Solutions | Instances:
    """Find all isolated complex solutions of polynomial equations, or of a family of them.

    Args:
        system: Polynomials as strings or SymPy expressions, a result with equations, or a file.
        projective: Read the variables as homogeneous coordinates.
        certify: Prove by interval arithmetic that the solutions exist and are distinct.
        real: List only the real solutions.
        all: Put every solution, or every row of values, into the text, however long it gets.
        parameters: The variables that are parameters, as names or SymPy symbols.
        values: A table with a column for each parameter, by name or else in order. The system is
            solved for each row.
        start: The start system.
        groups: Groups of unknowns for the multihomogeneous start, as `[["x", "y"], ["u"]]`.
        max_paths: Refuse a system that needs more paths.
        client: A `distributed.Client` whose workers share the paths or rows, to the same result.
        options: See `Options`.
    """
    call = Call.of("solve", {**locals(), "values": None})
    call = call.with_file("system", _inputs.system(system))
    if values is None:
        if client is not None:
            call = _cluster.with_tracked_paths(call, client, options)
        return call.with_options(options).result(Solutions, options)
    table = _inputs.points(values)
    call = call.with_file("values", table, flag=True)
    if client is not None:
        # A worker may not see our files.
        files = {table: pathlib.Path(table).read_bytes()} if isinstance(table, str) else {}
        call = _with_solved_rows(replace(call, inputs={**files, **call.inputs}), client, options)
    return call.with_options(options).result(Instances, options)


def _with_solved_rows(call: Call, client: Any, options: Options) -> Call:
    """The call that reports rows solved on the cluster, from a generic member solved here."""
    shared: Mapping[str, Any] = {k: v for k, v in options.items() if k != "plot"}
    generic = call.with_options(shared).with_flags(batch="0..0").run()[0]["generic"]
    if generic is not None:
        call = call.with_file("generic", json.dumps(generic).encode(), flag=True)
    return _cluster.with_tracked_paths(call, client, options)


def decompose(
    system: SystemLike,
    *,
    projective: bool = False,
    top: bool = False,
    contains: Sequence[complex] | None = None,
    max_paths: int | None = None,
    **options: Unpack[Options],
) -> Decomposition:
    """Find the dimension and the degree of each irreducible component over ℂ.

    Args:
        system: Polynomials as strings or SymPy expressions, a result with equations, or a file.
        projective: Read the variables as homogeneous coordinates.
        top: Stop after the components of greatest dimension.
        contains: Say which components hold this point.
        max_paths: Stop with a partial answer rather than track more paths.
        options: See `Options`.
    """
    return on_system("decompose", locals()).result(Decomposition, options)


def hilbert(
    system: SystemLike,
    *,
    projective: bool = False,
    max_degree: int | None = None,
    budget: int | None = None,
    **options: Unpack[Options],
) -> Hilbert:
    """Compute the dimension, degree and Hilbert function of an ideal with rational coefficients.

    Args:
        system: Polynomials as strings or SymPy expressions, a result with equations, or a file.
        projective: Read the variables as homogeneous coordinates.
        max_degree: Tabulate the Hilbert function up to this degree.
        budget: Give up after this many billion steps, about a second each.
        options: See `Options`.
    """
    return on_system("hilbert", locals()).result(Hilbert, options)


def export(
    system: SystemLike,
    to: str,
    *,
    projective: bool = False,
    output: Path | None = None,
    **options: Unpack[Options],
) -> Script:
    """Write a system for another program.

    Args:
        system: Polynomials as strings or SymPy expressions, a result with equations, or a file.
        to: One of macaulay2, singular, bertini, phcpack, julia, sympy and latex.
        projective: Read the variables as homogeneous coordinates.
        output: A file to write the script to.
        options: See `Options`.
    """
    return on_system("export", locals()).result(Script, options)


def catalog(
    name: str | None = None,
    *,
    equations: bool = False,
    coordinates: int | None = None,
    **options: Unpack[Options],
) -> Result:
    """List the named varieties, as the attribute `varieties`, or describe one.

    Args:
        name: The variety to describe; families take any sizes, as in "rank2-4x5".
        equations: Make its equations the `text`, which other functions take as a system.
        coordinates: List every variety with this many coordinates.
        options: See `Options`.
    """
    call = Call("catalog", operands=(name,) if name else ())
    call = call.with_flags(equations=equations, coordinates=coordinates)
    return call.with_options(options).result(Result, options)
