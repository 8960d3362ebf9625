"""The commands that start from equations and study their real points."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from . import _cluster, _inputs
from ._call import Call, Options, PointOptions, on_system
from ._inputs import Path, PointsLike, SystemLike
from .results import (
    Homology,
    Points,
    Reach,
    Result,
    Volume,
)

if TYPE_CHECKING:
    from typing_extensions import Unpack


def volume(
    system: SystemLike,
    *,
    slices: int | None = None,
    accuracy: float | None = None,
    client: Any = None,
    projective: bool = False,
    dim: int | None = None,
    radius: float | None = None,
    centre: Sequence[float] | None = None,
    **options: Unpack[Options],
) -> Volume:
    """Estimate the length, area or volume of the real points of a system.

    Args:
        system: Polynomials, a result with equations, a file, or a name from `catalog`.
        slices: Use exactly this many random slices.
        accuracy: Otherwise stop once the standard error is this share of the volume.
        client: A `distributed.Client` whose workers count the `slices`, to the same result.
        projective, dim, radius, centre: Which real points are meant; see `sample`.
        options: See `Options`.
    """
    call = Call.of("volume", locals() | {"slices": None}).with_file(
        "system", _inputs.system(system)
    )
    if client is None:
        call = call.with_flags(slices=slices)
    else:
        call = _cluster.with_counted_slices(call, slices, client, options)
    return call.with_options(options).result(Volume, options)


def homology(
    system: SystemLike,
    *,
    projective: bool = False,
    dim: int | None = None,
    radius: float | None = None,
    centre: Sequence[float] | None = None,
    max_paths: int | None = None,
    **options: Unpack[Options],
) -> Homology:
    """Compute the Betti numbers mod 2 of the real points, with a status and its evidence.

    Args:
        system: Polynomials, a result with equations, a file, or a name from `catalog`.
        projective, dim, radius, centre: Which real points are meant; see `sample`. Without a
            radius, an unbounded variety is taken whole.
        max_paths: Do without critical points if those of one height take more paths; 10,000.
        options: See `Options`.
    """
    return on_system("homology", locals()).result(Homology, options)


def reach(
    system: SystemLike,
    points: PointsLike | None = None,
    *,
    search: int | None = None,
    projective: bool = False,
    dim: int | None = None,
    radius: float | None = None,
    centre: Sequence[float] | None = None,
    **options: Unpack[PointOptions],
) -> Reach:
    """Compute the reach of the real points, from their bottlenecks and their curvature.

    Args:
        system: Polynomials, a result with equations, a file, or a name from `catalog`.
        points: Give instead the paper's empirical reach of these points.
        search: Search this many points of the variety; the time grows with the square.
        projective, dim, radius, centre: Which real points are meant; see `sample`.
        options: See `PointOptions`.
    """
    call = on_system("reach", locals(), PointOptions)
    if points is not None:
        call = call.with_file("points", _inputs.points(points), flag=True)
    return call.result(Reach, options)


def sample(
    system: SystemLike,
    count: int | None = None,
    *,
    noise: float | None = None,
    uniform: bool = False,
    projective: bool = False,
    dim: int | None = None,
    radius: float | None = None,
    centre: Sequence[float] | None = None,
    **options: Unpack[Options],
) -> Points:
    """Draw points from a named variety, or uniformly from the real points of a system.

    Args:
        system: A name from `catalog`, polynomials, a result with equations, or a file.
        count: The number of points; 1,000 by default.
        noise: Add Gaussian noise of this standard deviation to each coordinate.
        uniform: Sample a named variety from its equations, uniformly by volume.
        projective: Read the polynomials as homogeneous, with the Fubini–Study metric.
        dim: Take the components of this dimension; needed if redundant equations are rounded.
        radius: Take only the part within this distance of `centre`; needed if it is unbounded.
        centre: The origin by default.
        options: See `Options`.
    """
    return on_system("sample", locals()).result(Points, options)


def project(
    system: SystemLike,
    points: PointsLike,
    *,
    projective: bool = False,
    dim: int | None = None,
    **options: Unpack[PointOptions],
) -> Points:
    """Move noisy points onto a variety, each along its normal; `distances` says how far.

    Args:
        system: Polynomials, a result with equations, a file, or a name from `catalog`.
        points: One point in each row of an array, a data frame or a file.
        projective, dim: Which real points are meant; see `sample`.
        options: See `PointOptions`.
    """
    call = on_system("project", locals(), PointOptions)
    return call.with_file("points", _inputs.points(points)).result(Points, options)


def nearest(
    system: SystemLike,
    points: PointsLike | None = None,
    *,
    point: Sequence[float] | None = None,
    projective: bool = False,
    dim: int | None = None,
    output: Path | None = None,
    **options: Unpack[PointOptions],
) -> Result:
    """Find the Euclidean distance degree, and the globally nearest real point to each given one.

    Args:
        system: Polynomials, a result with equations, a file, or a name from `catalog`.
        points: One point in each row of an array, a data frame or a file.
        point: One point, instead.
        projective, dim: Which real points are meant; see `sample`.
        output: A CSV file to write the nearest points to.
        options: See `PointOptions`.
    """
    call = on_system("nearest", locals(), PointOptions)
    if points is not None:
        call = call.with_file("points", _inputs.points(points))
    return call.result(Result, options)


def offset(
    system: SystemLike,
    distance: float,
    count: int | None = None,
    *,
    dim: int | None = None,
    radius: float | None = None,
    centre: Sequence[float] | None = None,
    **options: Unpack[Options],
) -> Points:
    """Draw `count` points at `distance` from a variety along its normals.

    The other arguments are those of `sample`.
    """
    return on_system("offset", locals()).result(Points, options)


def evolute(
    system: SystemLike,
    count: int | None = None,
    *,
    dim: int | None = None,
    radius: float | None = None,
    centre: Sequence[float] | None = None,
    **options: Unpack[Options],
) -> Points:
    """Draw `count` centres of curvature of a variety.

    The other arguments are those of `sample`.
    """
    return on_system("evolute", locals()).result(Points, options)
