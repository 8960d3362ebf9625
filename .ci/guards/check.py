"""Fail if anything that a release offered is lost.

    python .ci/guards/check.py rust DOC_FOLDER | cli BINARY | python  [--record]

Each interface is listed, one promise to a line, and must contain every line under `released/`.
`--record` adds today's lines to those, which is done when a release is made.
"""

import argparse
import sys
from pathlib import Path

import command_line
import python_names
import rust_items


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("interface", choices=["rust", "cli", "python"])
    parser.add_argument("place", type=Path, nargs="?", default=Path())
    parser.add_argument("--record", action="store_true")
    args = parser.parse_args()
    if args.interface == "rust":
        today = set(rust_items.promises(args.place))
    elif args.interface == "cli":
        today = set(command_line.promises(args.place.resolve()))
    else:
        today = set(python_names.promises())

    record = Path(__file__).parent / "released" / f"{args.interface}.txt"
    released = set(record.read_text(encoding="utf-8").splitlines())
    lost = sorted(released - today)
    for line in lost:
        print(f"lost: {line}", file=sys.stderr)
    print(f"{args.interface}: {len(released) - len(lost)} of {len(released)} promises are kept")
    if args.record and not lost:
        record.write_text("".join(f"{line}\n" for line in sorted(today)), encoding="utf-8")
        return 0
    return 1 if lost or not released else 0


if __name__ == "__main__":
    sys.exit(main())
