"""One conversion serves arrays, frames, Arrow tables and the blocks of Dask."""

import io

import dask.array as da
import dask.dataframe as dd
import h5py
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import sympy

import lav


def on_the_circle(table, **options):
    """The points as they were read: those of the circle do not move."""
    return lav.project("(x - 1)^2 + y^2 - 4", table, **options).points


def test_tables_of_every_kind_are_read_alike(circle):
    frame = pd.DataFrame(circle, columns=["x", "y"])
    shuffled = frame.set_axis(np.random.default_rng(0).permutation(len(frame)))
    for table in (
        pa.Table.from_pandas(shuffled),
        pa.RecordBatch.from_pandas(frame),
        pa.table({"p": circle.tolist()}),
        frame.to_records(index=False),
        frame.to_dict("records"),
        frame.astype(str),
        frame.map(lambda x: str(x).replace(".", ",")),
        frame.convert_dtypes(dtype_backend="pyarrow"),
        frame.set_axis(['it\'s "x"', "θ\\\n"], axis=1),
        frame.set_axis(["x", "x"], axis=1),
        io.StringIO(frame.to_csv(index=False)),
        dd.from_pandas(frame, npartitions=3),
    ):
        assert on_the_circle(table) == pytest.approx(circle, abs=1e-12)


def test_text_and_dates_are_skipped_and_durations_are_seconds(circle):
    frame = pd.DataFrame({"x": pd.to_timedelta(circle[:, 0], unit="s"), "y": circle[:, 1]})
    frame["site"] = pd.Categorical(["Total", None] * (len(frame) // 2))
    frame["day"] = pd.date_range("2024-05-03", periods=len(frame))
    frame["zoned"] = frame["day"].dt.tz_localize("UTC")
    for table in frame, pa.Table.from_pandas(frame):
        with pytest.warns(lav.LavWarning) as caught:
            assert on_the_circle(table) == pytest.approx(circle, abs=1e-8)
        told = " ".join(str(warning.message) for warning in caught)
        assert all(word in told for word in ("seconds", "`site`", "`day`", "`zoned`"))


def test_gaps_and_text_reach_the_search_for_laws(circle):
    frame = pd.DataFrame(circle, columns=["x", "y"]).assign(site=["a", "b"] * (len(circle) // 2))
    frame.loc[3, "x"] = np.nan
    for table in frame, pa.Table.from_pandas(frame):
        with pytest.warns(lav.LavWarning):
            found = lav.equations(table)
        assert found.to_sympy() == [sympy.sympify("x**2 + y**2 - 2*x - 3")]
        with pytest.raises(lav.InputError, match="row 4, column 1"):
            lav.equations(table, strict=True)


def test_dask_blocks_are_judged_as_arrays_are(circle):
    with pytest.raises(lav.InputError, match="complex"):
        lav.equations(da.from_array(circle + 1j, chunks=50))
    with pytest.raises(lav.InputError, match="complex"):
        lav.dim(np.ma.masked_greater(circle + 1j, 0.9))
    masked = np.ma.array(circle)
    masked[51, 1] = np.ma.masked
    with pytest.raises(lav.InputError, match="block 1 of the points: row 2, column 2.*missing"):
        lav.equations(da.from_array(masked, chunks=50))
    with pytest.raises(lav.InputError, match="row 52, column 2.*missing"):
        lav.dim(da.from_array(masked, chunks=50))
    with pytest.raises(lav.InputError, match="with Dask itself"):
        lav.equations(da.from_array(circle, chunks=50), align=True)
    frame = pd.DataFrame({"site": "north", "x": circle[:, 0], "y": circle[:, 1]})
    with pytest.warns(lav.LavWarning, match="`site`"):
        found = lav.equations(dd.from_pandas(frame, npartitions=3))
    assert found.to_sympy() == [sympy.sympify("x**2 + y**2 - 2*x - 3")]


def test_the_options_of_files(circle, tmp_path):
    with h5py.File(tmp_path / "two.h5", "w") as store:
        store["a"], store["b"], store["x"], store["y"] = 2 * circle, circle, *circle.T
    for dataset in "b", ["x", "y"]:
        assert on_the_circle(tmp_path / "two.h5", dataset=dataset) == pytest.approx(circle)
    with pytest.raises(lav.InputError, match="dataset=.*`a`"):
        lav.dim(tmp_path / "two.h5")


def test_irrational_constants_are_rounded_with_a_warning():
    x, y = sympy.symbols("x y")
    with pytest.warns(lav.LavWarning, match=r"rounded.*(sqrt\(2\)|pi)"):
        found = lav.solve([x - sympy.sqrt(2), sympy.pi * y - sympy.cos(1) * sympy.E])
    assert found.real_points == pytest.approx(np.array([[2**0.5, np.cos(1) * np.e / np.pi]]))


def test_what_is_no_table():
    with pytest.raises(lav.InputError, match="not a table"):
        lav.dim(object())
    with pytest.raises(lav.InputError, match="`x` has 2, `y` has 1"):
        lav.dim({"x": [1, 2], "y": [3]})
