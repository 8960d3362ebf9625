"""The names of the Python package, their attributes, and the arguments of what can be called."""

import inspect
from collections.abc import Iterator
from importlib import import_module
from typing import Any


def promises() -> Iterator[str]:
    for name in ("lav", "lav.errors", "lav.estimators", "lav.polynomial", "lav.results"):
        module = import_module(name)
        for attribute, value in vars(module).items():
            if attribute in getattr(module, "__all__", ()) or is_ours(attribute, value):
                yield from described(f"{name}.{attribute}", value)


def is_ours(name: str, value: Any) -> bool:
    return not name.startswith("_") and str(getattr(value, "__module__", "")).startswith("lav")


def described(path: str, value: Any) -> Iterator[str]:
    yield path
    if inspect.isfunction(value) or inspect.ismethod(value):
        for place, argument in enumerate(inspect.signature(value).parameters.values()):
            is_named = argument.kind in (argument.KEYWORD_ONLY, argument.VAR_KEYWORD)
            yield f"{path}({argument.name})"
            if not is_named:
                yield f"{path}({argument.name}) is argument {place}"
            if argument.default is not argument.empty:
                yield f"{path}({argument.name}={argument.default!r})"
    elif inspect.isclass(value):
        for base in (base for base in value.__mro__ if base.__module__.startswith("lav")):
            yield f"{path} is a {base.__name__}"
            for name in {*vars(base), *inspect.get_annotations(base)}:
                if not name.startswith("_") or name in ("__init__", "__array__", "__len__"):
                    yield from described(f"{path}.{name}", getattr(value, name, None))
