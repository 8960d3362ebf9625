"""Writes the binary test files with the programs that users write them with.

Needs numpy, scipy, openpyxl and xlwt. Most files hold the matrix `POINTS`.
"""

import datetime
from pathlib import Path

import numpy as np
import openpyxl
import scipy.io
import scipy.sparse
import xlwt

HERE = Path(__file__).parent
POINTS = np.array([[0.5, -1.25], [3.0, 0.125], [-2.0, 4.75]])


def write_arrays() -> None:
    arrays = {
        "f8": POINTS,
        "f8_fortran": np.asfortranarray(POINTS),
        "f4_big_endian": POINTS.astype(">f4"),
        "f2": POINTS.astype("f2"),
        "long_double": POINTS.astype(np.longdouble),
        "records": np.array(
            [(7 + i, "ab", x, y) for i, (x, y) in enumerate(POINTS)],
            dtype=np.dtype([("id", "i1"), ("name", "U2"), ("x", "f4"), ("y", "f8")], align=True),
        ),
        "i8": np.array([[2**62 + 1, -3]]),
        "u1": np.array([200, 7], dtype="u1"),
        "stack_fortran": np.asfortranarray(np.arange(12, dtype="i2").reshape(2, 2, 3)),
        "complex": POINTS.astype(complex),
        "objects": POINTS.astype(object),
    }
    for name, array in arrays.items():
        np.save(HERE / f"{name}.npy", array)
    np.savez_compressed(HERE / "one.npz", points=POINTS)
    np.savez(HERE / "two.npz", a=POINTS, b=POINTS)


def write_matlab() -> None:
    scipy.io.savemat(HERE / "v6.mat", {"X": POINTS})
    others = {"n": 3, "note": "text", "labels": [1, 2, 3], "options": {"a": 1}}
    scipy.io.savemat(HERE / "v7.mat", {**others, "points": POINTS}, do_compression=True)
    scipy.io.savemat(HERE / "two.mat", {"A": POINTS, "B": POINTS.T})
    scipy.io.savemat(HERE / "complex.mat", {"Z": POINTS * 1j})
    scipy.io.savemat(HERE / "int8.mat", {"X": np.array([[-1, 2], [3, -4]], dtype="i1")})
    sparse = scipy.sparse.csc_array(POINTS)
    cell = np.array(["text", 2.0], dtype=object)
    scipy.io.savemat(HERE / "nested.mat", {"run": {"cell": cell, "S": sparse}})
    scipy.io.savemat(HERE / "sparse4.mat", {"S": sparse}, format="4")


def write_workbooks() -> None:
    book = openpyxl.Workbook()
    book.worksheets[0]["A1"] = "Read me first"
    sheet = book.create_sheet("Points")
    sheet["B2"] = "Measurements"
    rows: list[list[object]] = [["x", "y"], ["0,5", -1.25], *POINTS[1:].tolist()]
    for row, cells in enumerate(rows, start=4):
        for column, cell in enumerate(cells, start=2):
            sheet.cell(row, column, cell)
    book.save(HERE / "titled.xlsx")
    book = openpyxl.Workbook()
    rows = [[1, 2], [3, datetime.date(2024, 1, 2)], [5, 6]]
    for cells in rows:
        book.worksheets[0].append(cells)
    book.save(HERE / "date.xlsx")
    book, old = openpyxl.Workbook(), xlwt.Workbook()
    sheet = old.add_sheet("Points")
    for row in range(3):
        book.worksheets[0].append([row + 0.5, f"=A{row + 1}^2"])
        sheet.write(row, 0, row + 0.5)
        sheet.write(row, 1, xlwt.Formula(f"A{row + 1}^2"))
    book.save(HERE / "formula.xlsx")
    old.save(HERE / "formula.xls")


if __name__ == "__main__":
    write_arrays()
    write_matlab()
    write_workbooks()
