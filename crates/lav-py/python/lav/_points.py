"""The commands that start from points."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

from . import _cluster, _inputs
from ._call import Call, Options, PointOptions, on_points
from ._inputs import Path, PointsLike, SystemLike
from .errors import InputError
from .results import (
    Barcode,
    Dimension,
    Equations,
    Learned,
    Result,
)

if TYPE_CHECKING:
    from typing_extensions import Unpack

_RESHAPING = ("align", "columns", "dataset", "drop_missing", "header", "point_axis", "transpose")


def learn(
    points: PointsLike,
    *,
    projective: bool = False,
    max_degree: int | None = None,
    noise: float | None = None,
    robust: bool = False,
    errors: str | Mapping[str, float | str] | None = None,
    by: str | None = None,
    report: Path | None = None,
    labels: Path | None = None,
    **options: Unpack[PointOptions],
) -> Learned:
    """Find the dimension, equations, degree, components and homology of a sampled variety.

    Args:
        points: One point in each row of an array, a data frame or a file.
        projective: Read the rows as homogeneous coordinates.
        max_degree: Search for equations up to this degree; by default as far as the sample allows.
        noise: The standard deviation of the error in a coordinate; estimated by default.
        robust: Set outliers aside.
        errors: The standard deviations of the cells: for each column a number, a percentage such
            as "2%", or the name of the column that holds them; or all in one, as "1%,x=0.05".
        by: A column of classes. The result's `classes` then holds the answer for each.
        report: An HTML file to write the report to. Jupyter then shows it as the result.
        labels: A CSV file to write each row's component to.
        options: See `PointOptions`. The time limit is 60 seconds by default.
    """
    found = on_points("learn", locals()).result(Learned, options)
    if report is None or not os.path.isfile(report):
        return found
    with open(report, encoding="utf-8") as page:
        return found._with_report(page.read())


def dim(
    points: PointsLike,
    *,
    projective: bool = False,
    methods: Sequence[str] | None = None,
    ticks: int | None = None,
    exact: bool = False,
    per_point: bool = False,
    output: Path | None = None,
    **options: Unpack[PointOptions],
) -> Dimension:
    """Estimate the dimension, and compute the dimension diagrams.

    Args:
        points: One point in each row of an array, a data frame or a file.
        projective: Read the rows as homogeneous coordinates.
        methods: The diagrams to compute, of corrsum, boxcounting, phcurve, npca, mle and anova;
            all by default. The vote does not depend on them.
        ticks: The number of values of ε in (0, 1].
        exact: Use every pair and every angle in the diagrams, at cubic cost.
        per_point: Also give the dimension at each point, as the attribute `per_point`.
        output: A CSV file to write the dimension at each point to.
        options: See `PointOptions`.
    """
    return on_points("dim", locals()).result(Dimension, options)


def equations(
    points: PointsLike,
    *,
    projective: bool = False,
    max_degree: int | None = None,
    noise: float | None = None,
    robust: bool = False,
    errors: str | Mapping[str, float | str] | None = None,
    by: str | None = None,
    exact: bool = False,
    ideal_of_points: bool = False,
    toric: bool = False,
    reciprocal: bool = False,
    degree: int | None = None,
    homogeneous: bool = False,
    monomials: str | Sequence[str] | None = None,
    multidegree: Sequence[int] | None = None,
    grading: Sequence[Sequence[int]] | None = None,
    method: Literal["svd", "qr", "rref"] | None = None,
    tol: float | Literal["gap"] | None = None,
    export: str | None = None,
    output: Path | None = None,
    client: Any = None,
    **options: Unpack[PointOptions],
) -> Equations:
    """Find the polynomials that vanish on the points, degree by degree.

    Args:
        points: One point in each row of an array, a data frame or a file. A Dask array or data
            frame is read block by block and never gathered; it allows `projective`, `max_degree`
            and `noise`.
        projective: Read the rows as homogeneous coordinates.
        max_degree: Search up to this degree; by default while points, accuracy and time last.
        noise: The standard deviation of the error in a coordinate; estimated by default.
        robust: Set outliers aside, and list their rows.
        errors: The standard deviations of the cells: for each column a number, a percentage such
            as "2%", or the name of the column that holds them; or all in one, as "1%,x=0.05".
        by: A column of classes. The result's `classes` then holds the answer for each.
        exact: Compute over ℚ. Integers and `Fraction`s are taken as they are.
        ideal_of_points: Give the reduced Gröbner basis of the finite set of points itself.
        toric: Find binomials, from linear equations among the logarithms.
        reciprocal: Find linear equations among the reciprocals.
        degree: Give the whole kernel of the Vandermonde matrix of this degree, as the paper does.
        homogeneous: With `degree`, use only the monomials of exactly that degree.
        monomials: Give the kernel for these monomials.
        multidegree: Give the kernel for the monomials of this degree in `grading`.
        grading: The variables' weights, one row for each degree.
        method: How to compute such a kernel.
        tol: Its tolerance, or "gap" for the widest gap in the singular values.
        export: Also write the polynomials in another program's language; see `export`.
        output: A file to write the polynomials to.
        client: The `distributed.Client` that computes Dask points; by default Dask's scheduler.
        options: See `PointOptions`.
    """
    if client is None and not _cluster.is_dask(points):
        return on_points("equations", locals()).result(Equations, options)
    if any(options.get(name) for name in _RESHAPING):
        raise InputError("select, transpose, align or clean Dask points with Dask itself")
    call = Call.of("equations", locals()).with_file("points", b"")
    call = call.with_options(options, PointOptions)
    return call.result(
        Equations, options, ("<points>", *_cluster.blocks(points, client, projective))
    )


def barcode(
    points: PointsLike,
    *,
    format: Literal["point-cloud", "distance", "lower-distance", "upper-distance", "sparse"]
    | None = None,
    projective: bool = False,
    max_dim: int | None = None,
    threshold: float | None = None,
    modulus: int | None = None,
    landmarks: int | None = None,
    auto: bool = False,
    all_points: bool = False,
    unscaled: bool = False,
    cycles: int | None = None,
    noise: float | None = None,
    memory: int | None = None,
    strategy: Literal["automatic", "dense", "sparse", "collapse"] | None = None,
    witness: int | None = None,
    ellipsoids: SystemLike | None = None,
    local_pca: bool = False,
    lambda_: float | None = None,
    tangent_dim: int | None = None,
    **options: Unpack[PointOptions],
) -> Barcode:
    """Compute the Vietoris–Rips barcode, and read Betti numbers from it.

    Args:
        points: Points in rows, or distances as `format` says. A SciPy sparse matrix is taken as
            edges, and the vector from `pdist` is "upper-distance".
        format: What the input holds. In distances, `inf` means no edge.
        projective: Read the rows as homogeneous coordinates.
        max_dim: The last dimension of homology; 1 by default.
        threshold: Leave out longer edges.
        modulus: Take coefficients modulo this prime; 2 by default.
        landmarks: Use this many points, spread evenly.
        auto: Choose landmarks and a threshold that show the Betti numbers.
        all_points: Use all points, however long it takes.
        unscaled: Do not divide distances between points by the diameter. Pass this to compare
            with ripser.py.
        cycles: List the points around this many of the longest holes of each dimension.
        noise: The standard deviation of the noise, which then casts no doubt on the Betti numbers.
        memory: Refuse to use more than this many MiB.
        strategy: The algorithm; the barcode does not depend on it.
        witness: Build the lazy witness complex on the landmarks, with this ν.
        ellipsoids: Use ellipsoids along the tangent spaces of these equations.
        local_pca: Use ellipsoids along tangent spaces estimated from neighbours.
        lambda_: The squared ratio of an ellipsoid's normal axes to its tangent ones.
        tangent_dim: The dimension of the tangent spaces; estimated by default.
        options: See `PointOptions`.
    """
    if hasattr(points, "tocoo"):
        points, format = _inputs.edges(points), "sparse"
    return on_points("barcode", locals()).result(Barcode, options)


def sample_size(
    *, dim: int, reach: float, volume: float, delta: float | None = None, **options: Unpack[Options]
) -> Result:
    """Bound the number of points that reveal the homology of a compact manifold.

    Args:
        dim: Its dimension.
        reach: Its reach, as from `reach`.
        volume: Its volume, as from `volume`.
        delta: The probability of failure to allow; 0.1 by default.
        options: See `Options`.
    """
    return Call.of("sample-size", locals()).with_options(options).result(Result, options)
