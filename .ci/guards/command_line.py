"""The commands and flags in the help of `lav`, and the JSON keys of the runs in `runs.txt`."""

import json
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent


def promises(binary: Path) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(HERE.parent.parent / "datasets", Path(folder, "datasets"))

        def lav(*args: str) -> str:
            options: dict[str, Any] = {"cwd": folder, "text": True, "stdout": subprocess.PIPE}
            return str(subprocess.run([binary, *args], check=True, **options).stdout)

        listed = lav("--help").split("Commands:\n")[1].split("\n\n")[0]
        for command in set(re.findall(r"(?m)^  (\S+)", listed)) - {"help"}:
            yield from (f"lav {command} {flag}" for flag in flags(lav(command, "--help")))
        for run in (HERE / "runs.txt").read_text(encoding="utf-8").splitlines():
            answer = json.loads(lav(*run.split(), "--json", "--quiet"))
            yield from (f"lav {run}: {key}" for key in keys(answer, ""))


def flags(help: str) -> Iterator[str]:
    """Each flag, whether it takes a value, and the values that it lists."""
    for entry in re.split(r"(?m)^(?= {2}-\w, --| {6}--| {2}-\w\b)", help)[1:]:
        head = entry.strip().split("\n")[0].split("  ")[0]
        names = re.findall(r"(?<![\w<])--?[\w-]+", head)
        yield from (name + (" VALUE" if "<" in head else "") for name in names)
        values = re.findall(r"(?m)^ +- ([\w-]+)", entry)
        for listed in re.findall(r"\[possible\s+values:([^\]]*)\]", entry):
            values += re.findall(r"[\w-]+", listed)
        yield from (f"{names[-1]} {value}" for value in values)


def keys(value: Any, path: str) -> Iterator[str]:
    """The path of each key, and the JSON type of its value unless that is null."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key}"
            yield from keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        # Whether there is something to remark on is no promise.
        if not path.endswith((".notes", ".warnings", ".evidence", ".caveats")):
            for inner in value:
                yield from keys(inner, f"{path}[]")
    elif value is not None:
        yield f"{path} is {'number' if type(value) in (int, float) else type(value).__name__}"
