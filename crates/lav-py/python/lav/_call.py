"""From keyword arguments to a command line, and from its output to a result."""

from __future__ import annotations

import json
import numbers
import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypedDict, TypeVar

import numpy as np

from . import _inputs, _native, _tables
from .errors import InputError, LavWarning, in_python_terms
from .results import Result

R = TypeVar("R", bound=Result)

_NOT_FLAGS = ("points", "system", "client", "options")


class Options(TypedDict, total=False):
    """The keyword arguments of every function."""

    seed: int
    """The seed of all random choices; 0 by default."""
    threads: int | None
    """Threads to use; all cores by default. The result does not depend on it."""
    time_limit: float | None
    """Seconds after which to stop and give what is finished."""
    plot: _inputs.Path | None
    """An `.svg` or `.png` file to draw the result in."""
    figure: bool
    """Whether the result carries its picture, for Jupyter; true by default."""
    progress: Callable[[str, int, int], object] | None
    """Called now and then with the stage, and its units of work done and in all (0 if unknown)."""


class PointOptions(Options, total=False):
    """The keyword arguments of every function that reads points."""

    transpose: bool
    """Read points as columns."""
    columns: Sequence[str | int] | None
    """The coordinates to take, by name or by position from 0."""
    drop_missing: bool
    """Leave out points with a missing value."""
    strict: bool
    """Make a missing value an error."""
    dataset: str | Sequence[str] | None
    """The sheet, array or data set of a file; several arrays are put side by side."""
    point_axis: Literal["first", "last"] | None
    """The axis that counts the points in a stack of matrices; judged by the shape by default."""
    align: bool
    """Remove rigid motion from points that are lists of positions in space."""
    header: bool | None
    """Whether the first row of a file names the columns; found out by default."""


@dataclass(frozen=True)
class Call:
    """A command with its arguments and data: all that another machine needs to run it."""

    command: str
    flags: tuple[str, ...] = ()
    operands: tuple[str, ...] = ()
    inputs: Mapping[str, bytes] = field(default_factory=dict)

    @classmethod
    def of(cls, command: str, arguments: Mapping[str, Any]) -> Call:
        """The command with a flag for each of a function's own keyword arguments."""
        flags = {name: value for name, value in arguments.items() if name not in _NOT_FLAGS}
        call = cls(command)
        if (ellipsoids := flags.pop("ellipsoids", None)) is not None:
            call = call.with_file("ellipsoids", _inputs.system(ellipsoids), flag=True)
        return call.with_flags(**flags)

    def with_flags(self, **values: object) -> Call:
        """Adds `--name=value` for each argument that is not `None` or `False`."""
        flags = [_flag(name, value) for name, value in values.items()]
        return replace(self, flags=self.flags + tuple(filter(None, flags)))

    def with_file(self, name: str, file: str | bytes, *, flag: bool = False) -> Call:
        """Adds the name of a file, or contents that messages will call `<name>`."""
        path = f"<{name}>" if isinstance(file, bytes) else file
        call = (
            replace(self, inputs={**self.inputs, path: file}) if isinstance(file, bytes) else self
        )
        if flag:
            return call.with_flags(**{name: path})
        return replace(call, operands=(*call.operands, path))

    def with_options(self, options: Mapping[str, Any], known: type = Options) -> Call:
        """Adds those of the common keyword arguments that are flags."""
        for name in options.keys() - known.__annotations__.keys():
            raise TypeError(f"{self.command}() got an unexpected keyword argument {name!r}")
        values = {k: v for k, v in options.items() if k not in ("figure", "progress")}
        if values.get("columns") is not None:
            values["columns"] = _column_list(values["columns"])
        return self.with_flags(**values, no_header=values.get("header") is False)

    def run(
        self,
        figure: bool = False,
        progress: Callable[[str, int, int], object] | None = None,
        blocks: tuple[str, list[str], Callable[[bytes], bytes]] | None = None,
    ) -> tuple[dict[str, Any], str, str | None]:
        args = [self.command, *self.flags, "--", *self.operands]
        data, text, svg = _native.run(args, dict(self.inputs), figure, progress, blocks)
        return json.loads(data), text, svg

    def result(
        self,
        kind: type[R],
        options: Options,
        blocks: tuple[str, list[str], Callable[[bytes], bytes]] | None = None,
    ) -> R:
        """Runs the command for the user's code, which is two frames up."""
        data, text, svg = self.run(options.get("figure", True), options.get("progress"), blocks)
        for warning in data["warnings"]:
            warnings.warn(in_python_terms(warning), LavWarning, stacklevel=3)
        return kind(data, in_python_terms(text) if kind._is_prose else text, svg)


def on_points(command: str, arguments: Mapping[str, Any]) -> Call:
    """The call for a function's `locals()`, among which are `points` and `options`."""
    call = Call.of(command, arguments).with_file("points", _inputs.points(arguments["points"]))
    return call.with_options(arguments["options"], PointOptions)


def on_system(command: str, arguments: Mapping[str, Any], known: type = Options) -> Call:
    """The call for a function's `locals()`, among which are `system` and `options`."""
    call = Call.of(command, arguments).with_file("system", _inputs.system(arguments["system"]))
    return call.with_options(arguments["options"], known)


def _flag(name: str, value: object) -> str | None:
    flag = "--" + name.rstrip("_").replace("_", "-")
    if value is None or isinstance(value, bool | np.bool_):
        return flag if value else None
    return f"{flag}={_spelt(value)}"


def _spelt(value: object) -> str:
    """A list has commas between its items, and a list of lists semicolons."""
    if isinstance(value, os.PathLike):
        return str(os.fspath(value))
    if isinstance(value, complex):
        return f"{value.real}{value.imag:+}i"
    if isinstance(value, Mapping):
        return ",".join(f"{name}={item}" for name, item in value.items())
    if not _tables.is_list(value):
        return str(value)
    items = list(value)
    return (";" if any(map(_tables.is_list, items)) else ",").join(map(_spelt, items))


def _column_list(columns: Iterable[Any]) -> list[str]:
    """Positions from 0 as the command line's numbers from 1."""
    items = [columns] if isinstance(columns, str) else list(columns)
    if any(isinstance(item, numbers.Integral) and int(item) < 0 for item in items):
        raise InputError("columns are counted from 0; there are no negative positions")
    return [str(item + 1) if isinstance(item, numbers.Integral) else str(item) for item in items]
