"""plyfile's and pyarrow's side of the benchmark of files.

files.py FILE COUNT    writes that many points of a sphere
files.py FILE          times reading them into an array of doubles with a point in each row
"""

import sys
from pathlib import Path

import numpy as np
import plyfile
import pyarrow as pa
import pyarrow.parquet as pq
from measure import measure
from numpy.typing import NDArray

AXES = ["x", "y", "z"]


def write(path: Path, count: int) -> None:
    points = np.random.default_rng(1).normal(size=(3, count))
    points /= np.linalg.norm(points, axis=0)
    if path.suffix == ".parquet":
        pq.write_table(pa.table(list(points), names=AXES), path, compression=path.stem)
        return
    if path.stem == "single":
        vertices = np.rec.fromarrays(points, dtype=[(axis, "f4") for axis in AXES])
    else:
        layout = [(name, "f8") for name in [*AXES, "nx", "ny", "nz"]]
        vertices = np.rec.fromarrays([*points, *points], dtype=layout)
    plyfile.PlyData([plyfile.PlyElement.describe(vertices, "vertex")]).write(str(path))


def read(path: Path) -> NDArray[np.float64]:
    is_parquet = path.suffix == ".parquet"
    table = pq.read_table(path) if is_parquet else plyfile.PlyData.read(str(path))["vertex"]
    return np.stack([np.asarray(table[axis]) for axis in AXES], axis=1, dtype=np.float64)


if __name__ == "__main__":
    file = Path(sys.argv[1])
    if len(sys.argv) > 2:
        measure(lambda: write(file, int(sys.argv[2])), str)
    else:
        measure(lambda: read(file), lambda points: [len(points), int((points > 0).sum())])
