"""Writes seeded random points in every format, with the library that users write it with.

Usage: libraries.py FOLDER SEED. Each line printed is a file, the `--dataset` to ask for, the
width, a tolerance, and the coordinates that must be read, separated by tabs.
"""

import decimal
import gzip
import json
import sys
from pathlib import Path
from typing import Any

import ase
import ase.io
import h5py
import hdf5storage
import numpy as np
import pandas as pd
import plyfile
import pyarrow as pa
import pyarrow.parquet as pq
import pypcd4
import scipy.io
import scipy.sparse
import trimesh
import xlwt
from numpy.typing import NDArray

FOLDER = Path(sys.argv[1])
RANDOM = np.random.default_rng(int(sys.argv[2]))
COUNT = int(RANDOM.integers(12, 40))
POINTS = RANDOM.normal(size=(COUNT, 3)) * 10.0 ** RANDOM.integers(-1, 3)
SINGLE = POINTS.astype("f4")
STACK = RANDOM.normal(size=(COUNT, 2, 3))
TABLE = pd.DataFrame(POINTS, columns=["x", "y", "z"])
LABELLED = TABLE.assign(site=RANDOM.choice(["north", "south"], COUNT))


def file(name: str, points: NDArray[Any] = POINTS, dataset: str = "", within: float = 0) -> str:
    """Announces what a file will hold, and gives its path."""
    rows = np.asarray(points, dtype=float).reshape(len(points), -1)
    numbers = " ".join(map(repr, rows.ravel().tolist()))
    print(name, dataset, rows.shape[1], within, numbers, sep="\t")
    return str(FOLDER / name)


def write_scans() -> None:
    layout = [("red", "u1"), ("x", "f8"), ("y", "f8"), ("z", "f8"), ("nx", "f4")]
    vertices = np.array([(7, *point, 0.5) for point in POINTS], dtype=layout)
    faces = np.array([([0, 1, 2],)], dtype=[("vertex_indices", "i4", (3,))])
    parts = [plyfile.PlyElement.describe(*pair) for pair in [(faces, "face"), (vertices, "vertex")]]
    plyfile.PlyData(parts, text=True).write(file("text.ply"))
    plyfile.PlyData(parts, byte_order=">").write(file("big.ply"))
    plyfile.PlyData(parts[::-1], byte_order="<").write(file("little.ply"))
    mesh = trimesh.Trimesh(POINTS, [[i, i + 1, i + 2] for i in range(COUNT - 2)], process=False)
    mesh.export(file("mesh.ply", SINGLE))
    mesh.export(file("mesh.stl", SINGLE))
    mesh.export(file("text.stl"), file_type="stl_ascii")
    mesh.export(file("mesh.obj", within=1e-8), include_normals=True)
    mesh.export(file("mesh.off", within=1e-8))
    scan = np.tile(SINGLE, (3, 1))
    cloud = pypcd4.PointCloud.from_xyzi_points(np.column_stack([scan, np.ones(len(scan), "f4")]))
    cloud.save(file("text.pcd", scan, within=1e-4), pypcd4.Encoding.ASCII)
    cloud.save(file("binary.pcd", scan), pypcd4.Encoding.BINARY)
    cloud.save(file("packed.pcd", scan), pypcd4.Encoding.BINARY_COMPRESSED)


def write_molecules() -> None:
    frames = [ase.Atoms("CO", positions, momenta=positions[::-1]) for positions in STACK]
    ase.io.write(file("plain.xyz", STACK, within=1e-8), frames, format="xyz")
    ase.io.write(file("extended.xyz", STACK, within=1e-8), frames, format="extxyz")
    ase.io.write(file("frames.pdb", STACK, within=5.1e-4), frames)
    ase.io.write(file("one.pdb", STACK[0], within=5.1e-4), frames[0])


def write_hdf5() -> None:
    for version in "earliest", "v114":
        with h5py.File(file(f"{version}.h5"), "w", libver=(version, "v114")) as store:
            store.create_dataset("run/points", data=POINTS, compression="gzip", shuffle=True)
            store["title"], store["times"] = "a run", np.arange(COUNT)
    with h5py.File(file("many.h5", SINGLE, "big"), "w", userblock_size=512) as store:
        store["big"], store["group/stack"] = POINTS.astype(">f4"), STACK
        store["records"] = TABLE.to_records(index=False)
        store.create_dataset("lzf", data=POINTS, compression="lzf", chunks=(5, 2), fletcher32=True)
        store["packed"] = (POINTS * 8).astype("i4")
        store["packed"].attrs.update(scale_factor=[0.125], add_offset=2.0)
        store["x"], store["y"], store["z"] = POINTS.T
    file("many.h5", STACK, "stack")
    file("many.h5", np.trunc(POINTS * 8) / 8 + 2, "packed")
    for dataset in "records", "lzf", "x,y,z":
        file("many.h5", dataset=dataset)


def write_matlab() -> None:
    stack, sparse = STACK.transpose(1, 2, 0), scipy.sparse.csc_array(np.maximum(POINTS, 0))
    scipy.io.savemat(file("v4.mat", dataset="X"), {"s": "a", "X": POINTS, "S": sparse}, format="4")
    file("v4.mat", sparse.toarray(), "S")
    cell = np.empty(2, dtype=object)
    cell[:] = "text", SINGLE
    variables = {"R": stack, "N": STACK, "run": {"n": 3.0, "X": POINTS}, "C": cell, "note": "text"}
    scipy.io.savemat(file("v6.mat", sparse.toarray(), "S"), {**variables, "S": sparse})
    scipy.io.savemat(file("v7.mat", STACK, "R"), variables, do_compression=True)
    hdf5storage.savemat(file("v73.mat", STACK, "R"), variables, store_python_metadata=False)
    for name in "v6.mat", "v7.mat", "v73.mat":
        for points, dataset in (STACK, "N"), (POINTS, "run.X"), (SINGLE, "C{2}"):
            file(name, points, dataset)


def write_arrays() -> None:
    np.savez_compressed(file("many.npz", STACK, "stack"), stack=STACK, p=POINTS, names=["a"])
    np.savez(file("labelled.npz"), points=POINTS, labels=np.arange(COUNT))
    np.save(file("last.npy", STACK), STACK.transpose(1, 2, 0))
    square = RANDOM.normal(size=(7, 7)) * (RANDOM.random((7, 7)) < 0.6)
    for name, matrix in [
        ("general", POINTS),
        ("integer", (POINTS * 100).astype(int)),
        ("symmetric", square + square.T),
        ("skew", square - square.T),
    ]:
        scipy.io.mmwrite(file(f"{name}.mtx", matrix), matrix)
        scipy.io.mmwrite(file(f"sparse_{name}.mtx", matrix), scipy.sparse.coo_array(matrix))


def write_parquet() -> None:
    dated = LABELLED.assign(day=pd.date_range("2024-05-03", periods=COUNT), ok=True)
    for codec in "none", "snappy", "gzip", "zstd", "lz4":
        for version in "1.0", "2.0":
            path = file(f"{codec}{version}.parquet")
            dated.to_parquet(path, compression=codec, data_page_version=version, row_group_size=9)
    TABLE.set_axis(RANDOM.permutation(COUNT)).to_parquet(file("index.parquet"))
    TABLE.set_index(pd.Index(RANDOM.random(COUNT), name="t")).to_parquet(file("named.parquet"))
    pq.write_table(pa.table({"v": POINTS.tolist()}), file("lists.parquet"))
    pq.write_table(pa.table({"p": TABLE.to_dict("records")}), file("struct.parquet"))
    typed = {
        "half": POINTS[:, 0].astype("f2"),
        "single": SINGLE[:, 1],
        "large": np.full(COUNT, 2**32 - 5, dtype="u4"),
        "small": RANDOM.integers(-99, 99, COUNT, dtype="i1"),
        "money": np.array([decimal.Decimal(f"{x:.2f}") for x in POINTS[:, 2]]),
    }
    expected = np.column_stack([column.astype(float) for column in typed.values()])
    pq.write_table(pa.table(typed), file("types.parquet", expected), use_dictionary=False)


def write_tables() -> None:
    for orient in "records", "columns", "index", "split", "table":
        LABELLED.to_json(file(f"{orient}.json", within=1e-9), orient=orient)
    LABELLED.to_json(file("lines.jsonl.gz", within=1e-9), orient="records", lines=True)
    Path(file("nested.json")).write_text(json.dumps([{"p": p} for p in POINTS.tolist()], indent=1))
    Path(file("keyed.json")).write_text(json.dumps({"n": COUNT, "points": POINTS.tolist()}))
    Path(file("lists.json.gz")).write_bytes(
        gzip.compress(json.dumps(TABLE.to_dict("list")).encode())
    )
    LABELLED.to_excel(file("sheet.ods"), engine="odf")
    with pd.ExcelWriter(file("two.xlsx", dataset="b", within=1e-11), engine="openpyxl") as book:
        (2 * TABLE).to_excel(book, sheet_name="a")
        TABLE.to_excel(book, sheet_name="b")
    old = xlwt.Workbook()
    sheet = old.add_sheet("points")
    for row, cells in enumerate([["x", "y", "z"], *POINTS.tolist()]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    old.save(file("sheet.xls"))


if __name__ == "__main__":
    write_scans()
    write_molecules()
    write_hdf5()
    write_matlab()
    write_arrays()
    write_parquet()
    write_tables()
