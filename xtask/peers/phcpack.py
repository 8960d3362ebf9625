"""Time PHCpack's blackbox solver on two threads: phcpack.py PHC SYSTEM."""

import json
import re
import sys
import tempfile
from pathlib import Path

from measure import run

COORDINATE = re.compile(r"^ x(\d+) :\s+(\S+)\s+(\S+)", re.MULTILINE)


def solutions(text: str) -> list[list[list[float]]]:
    """The points that `phc -b` appends to its input, with coordinates by variable number."""
    blocks = text.split("the solution for t :")[1:]
    numbered = (
        sorted((int(i), float(x), float(y)) for i, x, y in COORDINATE.findall(block))
        for block in blocks
    )
    return [[[x, y] for _, x, y in point] for point in numbered]


def main() -> None:
    program, system = sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "system")
        copy.write_text(Path(system).read_text())
        command = [program, "-b", "-t2", "-0", str(copy), str(Path(folder, "report"))]
        _, process = run(command)
        answer = solutions(copy.read_text())
    note = f"{len(answer)} solutions"
    print(json.dumps({"process": process, "answer": answer, "note": note}))


if __name__ == "__main__":
    main()
