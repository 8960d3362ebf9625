"""Singular's dimension and degree of an exported ideal, modulo one 31-bit prime."""

import json
import sys
from pathlib import Path

from measure import run

QUERY = """
system("--ticks-per-sec", 1000);
int start = rtimer;
ideal G = std(I);
list answer = dim(G), mult(G);
print(string(answer[1]) + " " + string(answer[2]) + " " + string(rtimer - start));
quit;
"""


def main() -> None:
    """Run the script named on the command line and print the measurement."""
    script = Path(sys.argv[1]).read_text().replace("ring R = 0,", "ring R = 2147483647,")
    printed, process = run(["Singular", "-q"], script + QUERY)
    dimension, degree, milliseconds = map(int, printed.split())
    computing = max(milliseconds, 1) / 1000
    answer = [dimension, degree]
    print(json.dumps({"process": process, "computing_seconds": computing, "answer": answer}))


if __name__ == "__main__":
    main()
