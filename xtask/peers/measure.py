"""Running a peer and reporting it as `cargo xtask bench` expects."""

import json
import resource
import subprocess
import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def measure(work: Callable[[], T], describe: Callable[[T], object]) -> None:
    """Time a call of a library, and print that time with its answer."""
    start = time.perf_counter()
    result = work()
    seconds = time.perf_counter() - start
    print(json.dumps({"computing_seconds": seconds, "answer": describe(result)}))


def run(command: list[str], stdin: str = "") -> tuple[str, tuple[float, float]]:
    """What a program prints, with its seconds and its peak memory in megabytes."""
    start = time.perf_counter()
    done = subprocess.run(command, input=stdin, capture_output=True, text=True, check=True)
    seconds = time.perf_counter() - start
    return done.stdout, (seconds, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
