"""Time msolve on two threads: msolve.py MSOLVE SYSTEM.

Its answer is the number of real solutions, which it isolates, or null if there are infinitely many.
"""

import json
import sys
import tempfile
from pathlib import Path

from measure import run


def real_count(output: str) -> int | None:
    """The output is `[0, [1, [box, …]]]:` for a finite set, and else starts `[1,`."""
    if not output.startswith("[0"):
        return None
    depth, boxes = 0, 0
    for character in output:
        depth += (character == "[") - (character == "]")
        boxes += character == "[" and depth == 4
    return boxes


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "output")
        command = [sys.argv[1], "-t", "2", "-f", sys.argv[2], "-o", str(output)]
        _, process = run(command)
        answer = real_count(output.read_text())
    note = "says only that there are curves" if answer is None else f"{answer} real solutions"
    print(json.dumps({"process": process, "answer": answer, "note": note}))


if __name__ == "__main__":
    main()
