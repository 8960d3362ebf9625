"""Each function against mathematics, and all of them against the command line."""

import html
import inspect
import json
import math
import re
import subprocess
import sys

import numpy as np
import pytest
import sympy

import lav

CIRCLE = "x^2 + y^2 - 4"


def program(*args):
    command = [sys.executable, "-m", "lav", *map(str, args)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def commands():
    listing = program("--help").split("Commands:")[1].split("\n\n")[0]
    return sorted(set(re.findall(r"^  (\S+)", listing, re.M)) - {"help", "completions"})


@pytest.mark.parametrize("command", commands())
def test_every_command_is_a_function_with_every_flag(command):
    function = getattr(lav, command.replace("-", "_"))
    parameters = inspect.signature(function).parameters
    options = lav.PointOptions if "Point" in parameters["options"].annotation else lav.Options
    keywords = {
        name.rstrip("_").replace("_", "-") for name in [*parameters, *options.__annotations__]
    }
    flags = set(re.findall(r"^ {2,6}(?:-\w, )?--([a-z-]+)", program(command, "--help"), re.M))
    flags -= {"help", "json", "quiet", "no-header", "batch", "tally"}
    if inspect.signature(function).return_annotation == "Points":
        flags.remove("output")
    assert flags - keywords == set()
    assert keywords - flags <= {
        "points",
        "system",
        "name",
        "client",
        "options",
        "figure",
        "progress",
    }
    assert function.__doc__


def test_a_function_gives_what_the_program_prints(circle, tmp_path):
    np.save(tmp_path / "circle.npy", circle)
    printed = json.loads(program("dim", tmp_path / "circle.npy", "--json", "--seed", 5))
    assert lav.dim(circle, seed=5, threads=1).data == printed


def test_learn(tmp_path):
    found = lav.learn(lav.sample("trott", 500), report=tmp_path / "report.html")
    assert (found.dimension.value, found.degree.value, found.homology.value) == (1, 4, [4, 4])
    assert [p.degree for p in found.equations.value] == [4]
    assert lav.hilbert(found).degree == 4
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<svg" in page
    assert html.unescape(found._repr_html_().split('srcdoc="')[1].split('"')[0]) == page


def test_learn_names_a_shape(circle):
    found = lav.learn(circle)
    assert found.shape["kind"] == "circle"
    assert found.shape["radii"][0]["value"] == pytest.approx(2)
    assert found._repr_html_().startswith("<pre>")


def test_dim(circle):
    found = lav.dim(circle, methods=["mle", "corrsum"], ticks=5)
    assert found.dimension == 1
    assert found.diagrams["mle"].shape == found.epsilon.shape == (5,)


def test_equations(circle):
    x, y = sympy.symbols("x1 x2")
    for found in lav.equations(circle), lav.equations(circle, degree=2, method="svd", tol="gap"):
        (polynomial,) = (sympy.Poly(p, x, y).monic() for p in found.to_sympy())
        difference = polynomial - sympy.Poly((x - 1) ** 2 + y**2 - 4)
        assert max(map(abs, difference.coeffs())) < 1e-10


def test_a_grading_is_a_matrix():
    u, v = np.random.default_rng(0).normal(size=(2, 30))
    points = np.column_stack([u, v, 2 * u, 2 * v])
    found = lav.equations(points, multidegree=[1, 1], grading=[[1, 1, 0, 0], [0, 0, 1, 1]])
    assert len(found.system) == 1


def test_barcode_has_the_shape_of_persim():
    import persim

    square = [[0, 0], [1, 0], [1, 1], [0, 1]]
    components, loops = lav.barcode(square, unscaled=True).diagrams
    assert sorted(components[:, 1]) == [1, 1, 1, math.inf]
    assert persim.bottleneck(loops, np.array([[1, math.sqrt(2)]])) < 1e-6
    assert lav.barcode(square, max_dim=2).diagrams[2].shape == (0, 2)


def test_barcode_of_distances(circle):
    from scipy.sparse import coo_array
    from scipy.spatial.distance import pdist, squareform

    expected, condensed = lav.barcode(circle[:40], unscaled=True).diagrams[1], pdist(circle[:40])
    for found in (
        lav.barcode(condensed, format="upper-distance"),
        lav.barcode(squareform(condensed), format="distance"),
        lav.barcode(coo_array(squareform(condensed))),
    ):
        assert found.diagrams[1] == pytest.approx(expected, rel=1e-6)


def test_solve():
    found = lav.solve(["x^2 + y^2 - 4", "(x - 1)*(x - 3)"], certify=True)
    assert found.points.shape == (4, 2)
    assert sorted(found.real_points[:, 1]) == pytest.approx([-math.sqrt(3), math.sqrt(3)])
    assert all(solution["certified"] for solution in found.solutions)
    assert lav.solve(["x*y - 1", "x"]).real_points.shape == (0, 2)


def test_decompose_hilbert_export_catalog():
    components = lav.decompose(f"({CIRCLE})*(x - y)").components
    assert sorted((c["dimension"], c["degree"]) for c in components) == [(1, 1), (1, 2)]
    assert lav.hilbert(["x*z - y^2"], projective=True).hilbert_function[:3] == [1, 3, 5]
    assert "ring" in str(lav.export(CIRCLE, "singular"))
    assert "trott" in [variety["name"] for variety in lav.catalog().varieties]


def test_real_geometry():
    length = lav.volume(CIRCLE, slices=2000)
    assert abs(length.volume - 4 * math.pi) < 5 * length.standard_error < 2
    assert lav.reach(CIRCLE).reach == pytest.approx(2)
    points = lav.sample(CIRCLE, 20)
    assert np.hypot(*np.asarray(points).T) == pytest.approx(np.full(20, 2))
    assert lav.reach(CIRCLE, points).reach == pytest.approx(2)
    assert lav.project(CIRCLE, [[0, 2.1]]).points == pytest.approx(np.array([[0, 2]]))
    assert lav.nearest(CIRCLE, point=[-3, 4]).nearest[0]["distance"] == pytest.approx(3)
    assert set(np.hypot(*lav.offset(CIRCLE, 0.5, 20).points.T).round(6)) == {1.5, 2.5}
    assert abs(lav.evolute(CIRCLE, 20).points).max() < 1e-6
    sizes = [lav.sample_size(dim=1, reach=2, volume=v).points for v in (12, 120)]
    assert sizes[1] > 10 * sizes[0]
