"""Families of systems, against the discriminant of a cubic."""

import numpy as np
import pandas as pd
import pytest
import sympy

import lav

ROWS = np.array([[a, b] for a in range(-4, 3) for b in range(-3, 4)], dtype=float)


def test_real_counts_follow_the_discriminant():
    x, a, b = sympy.symbols("x a b")
    table = pd.DataFrame({"b": ROWS[:, 1], "a": ROWS[:, 0]})
    found = lav.solve([x**3 + a * x + b], parameters=[a, b], values=table)
    assert isinstance(found, lav.Instances) and found.complete and found.generic["count"] == 3
    assert np.array_equal(found.values, ROWS)
    discriminant = -4 * ROWS[:, 0] ** 3 - 27 * ROWS[:, 1] ** 2
    assert np.array_equal(found.real_counts == 3, discriminant > 0)
    assert np.array_equal(found.counts < 3, discriminant == 0)
    roots = np.sort(np.roots([1, 0, *ROWS[0]]))
    assert found.instance(0).real_points[:, 0] == pytest.approx(roots)


def test_one_parameter_and_groups():
    assert list(lav.solve("x^2 - a", parameters=["a"], values=[-1, 0, 1]).real_counts) == [0, 1, 2]
    found = lav.solve(
        ["x*y - 1", "x*y + x + y - 4"], start="multihomogeneous", groups=[["x"], ["y"]]
    )
    assert found.paths["total"] == len(found.real_points) == 2
