"""The public items of the crates, read from rustdoc's JSON.

A type is written by its own name alone, so that it may move while its public paths stay. A struct
or an enum that is not `#[non_exhaustive]` promises its whole list of fields or variants.
"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Node = dict[str, Any]

# Automatic traits that no program can name, or on which none can reasonably rely.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "UnsafeUnpin", "TrivialClone"}


def promises(folder: Path) -> Iterator[str]:
    for file in sorted(folder.glob("lav_*.json")):
        crate = json.loads(file.read_text(encoding="utf-8"))
        yield from Crate(crate["index"]).item(crate["index"][str(crate["root"])], file.stem)


def written(node: Any) -> str:
    """A type, a bound or a list of them, without the numbers that rustdoc gives to items."""
    if isinstance(node, list):
        return ", ".join(filter(None, map(written, node)))
    if not isinstance(node, dict):
        return "" if node in (None, False, "none") else str(node)
    if "path" in node:
        arguments = written(node.get("args"))
        return str(node["path"]).split("::")[-1] + (f"<{arguments}>" if arguments else "")
    if "is_mutable" in node:
        return ("&mut " if node["is_mutable"] else "&") + written(node["type"])
    if len(node) == 1:
        ((kind, inner),) = node.items()
        if kind in ("slice", "array", "tuple", "impl_trait", "dyn_trait"):
            return f"{kind}({written(inner)})"
    return written([value for key, value in node.items() if key != "id"])


def is_open(item: Node) -> bool:
    return "non_exhaustive" in str(item["attrs"])


class Crate:
    def __init__(self, index: dict[str, Node]) -> None:
        self.index = index

    def all(self, ids: list[int | None]) -> list[Node]:
        return [self.index[str(id)] for id in ids if str(id) in self.index]

    def item(self, item: Node, path: str) -> Iterator[str]:
        ((kind, inner),) = item["inner"].items()
        yield path
        if kind in ("module", "trait"):
            for child in self.all(inner["items"]):
                yield from self.child(child, path)
        if kind == "trait":
            functions = [f for f in self.all(inner["items"]) if "function" in f["inner"]]
            required = [f["name"] for f in functions if not f["inner"]["function"]["has_body"]]
            yield f"{path} requires {written(inner['bounds'])}; {', '.join(sorted(required))}"
        elif kind == "function":
            inputs = written([type for _, type in inner["sig"]["inputs"]])
            generics = [p for p in inner["generics"]["params"] if "lifetime" not in p["kind"]]
            bounds = written([generics, inner["generics"]["where_predicates"]])
            yield f"{path}<{bounds}>({inputs}) -> {written(inner['sig']['output'])}"
        elif kind == "struct_field":
            yield f"{path}: {written(inner)}"
        elif kind in ("constant", "static", "type_alias", "assoc_const", "assoc_type"):
            yield f"{path}: {written(inner['type'])}"
        elif kind in ("struct", "enum", "variant"):
            yield from self.members(item, inner, path)
            yield from self.implementations(inner.get("impls", []), path)

    def child(self, child: Node, path: str) -> Iterator[str]:
        use = child["inner"].get("use")
        if use is None:
            yield from self.item(child, f"{path}::{child['name']}")
            return
        name = path if use["is_glob"] else f"{path}::{use['name']}"
        yield name
        for target in self.all([use["id"]]):
            yield from self.item(target, name)

    def members(self, item: Node, inner: Node, path: str) -> Iterator[str]:
        shape = inner.get("kind", inner)
        if isinstance(shape, str):
            shape = {}
        shape = shape.get("plain") or shape.get("struct") or shape
        ids = shape.get("fields") or shape.get("variants") or shape.get("tuple") or []
        members = self.all(ids)
        for member in members:
            yield from self.item(member, f"{path}::{member['name']}")
        has_private = shape.get("has_stripped_fields") or len(members) < len(ids)
        if not (is_open(item) or has_private):
            yield f"{path} is exactly {{{', '.join(sorted(m['name'] for m in members))}}}"

    def implementations(self, ids: list[int | None], path: str) -> Iterator[str]:
        for block in (item["inner"]["impl"] for item in self.all(ids)):
            if block["trait"] is None:
                for method in self.all(block["items"]):
                    yield from self.item(method, f"{path}::{method['name']}")
            elif not (block["blanket_impl"] or block["is_negative"]):
                if (trait := written(block["trait"])) not in UNSTABLE_TRAITS:
                    yield f"{path}: {written(block['for'])} is {trait}"
