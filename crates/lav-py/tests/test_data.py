"""What goes in and what comes out."""

import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy

import lav


def test_every_kind_of_table_gives_one_result(circle, tmp_path):
    np.savetxt(tmp_path / "-circle.csv", circle, delimiter=",")
    expected = lav.equations(circle)
    for table in (
        circle.tolist(),
        list(circle),
        np.asfortranarray(circle),
        circle.astype(object),
        pd.DataFrame(circle),
        {"x1": circle[:, 0], "x2": circle[:, 1]},
        tmp_path / "-circle.csv",
        str(tmp_path / "-circle.csv"),
    ):
        assert lav.equations(table) == expected
    assert lav.equations(circle.T, transpose=True) == expected
    chosen = lav.equations(np.hstack([circle**2, circle]), columns=[2, 3])
    assert chosen.generators == expected.generators
    assert [column["role"] for column in chosen.columns] == 2 * ["measurement"] + 2 * ["ignored"]


def test_a_data_frame_names_the_variables_and_its_labels_are_skipped(circle):
    frame = pd.DataFrame(circle, columns=["lambda", "mass (kg)"])
    assert lav.equations(frame).variables == ["lambda", "mass_kg"]
    with pytest.warns(lav.LavWarning, match="labels") as caught:
        found = lav.equations(frame.assign(site='a, "b"'))
    assert caught[0].filename == __file__
    assert found.to_sympy()[0].free_symbols == set(sympy.symbols("lambda mass_kg"))


def test_missing_values_are_errors_or_dropped(circle):
    masked = np.ma.array(circle)
    masked[2, 1] = np.ma.masked
    frame = pd.DataFrame(masked, columns=["x", "y"])
    for table in masked, masked.tolist(), frame, frame.astype("Float64"):
        with pytest.raises(ValueError, match=r"row 3.*missing.*drop_missing="):
            lav.dim(table)
        with pytest.warns(lav.LavWarning, match="dropped 1 point"):
            assert lav.dim(table, drop_missing=True).points == 199


def test_fractions_and_large_integers_stay_exact():
    big = 10**30 + 1
    found = lav.equations([[Fraction(t, 7), big * t + 1] for t in range(9)], exact=True)
    terms = found.system[0].terms()
    assert terms[1, 0] / terms[0, 0] == 7 * big


def test_polynomials_keep_every_digit_through_sympy():
    x, y, e = symbols = sympy.symbols("x y e")
    polynomial = lav.Polynomial("-1.5e-7*x^2*y + 2/3*e - y^10 + 4", 10, ("x", "y", "e"))
    assert polynomial.to_sympy() == -1.5e-7 * x**2 * y + 2 * e / 3 - y**10 + 4
    assert sympy.Poly(sympy.sympify(polynomial), *symbols).total_degree() == 10
    assert "10000000000000049" in str(lav.export([x - 1.0000000000000049], "julia"))
    for system in [sympy.Eq(x, 1), y - 2], sympy.Matrix([x - 1, y - 2]):
        assert lav.solve(system).real_points == pytest.approx(np.array([[1, 2]]))
    assert lav.solve([sympy.Poly(x - 1, y, x), sympy.Poly(y - 2, y, x)]).variables == ["y", "x"]


def test_results_pickle_and_display(circle):
    for result in lav.equations(circle), lav.barcode(circle), lav.sample("trott", 9):
        copy = pickle.loads(pickle.dumps(result))
        assert (copy, repr(copy), type(copy)) == (result, repr(result), type(result))
        assert "data:image/svg+xml" in copy._repr_html_()
    assert lav.barcode(circle, figure=False).svg is None
    assert "<b>" not in lav.Result({}, "<b>", None)._repr_html_()
    with pytest.raises(AttributeError, match="it has .*betti"):
        _ = lav.barcode(circle).bettis


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: lav.learn([]), lav.InputError, "empty"),
        (lambda: lav.learn(np.zeros((0, 3))), lav.InputError, "no points"),
        (lambda: lav.dim([[1, 2], [3]]), lav.InputError, "row 2"),
        (lambda: lav.dim(np.ones((5, 2))), lav.InputError, "equal"),
        (lambda: lav.dim(np.ones((5, 2), complex)), lav.InputError, "complex"),
        (lambda: lav.dim("absent.csv"), lav.InputError, "absent.csv: there is no such file"),
        (lambda: lav.dim(np.eye(3), tiks=3), TypeError, "tiks"),
        (lambda: lav.dim(np.eye(3), seed=-1), lav.InputError, "seed"),
        (lambda: lav.solve("x^2 +"), lav.InputError, "line 1"),
        (
            lambda: lav.solve(["x^9 - y - 1", "y^9 - x"], max_paths=5),
            lav.TooLargeError,
            "max_paths=",
        ),
    ],
)
def test_errors_are_exceptions(call, kind, words):
    with pytest.raises(kind, match=words) as caught:
        call()
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
