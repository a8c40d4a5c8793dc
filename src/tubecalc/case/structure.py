"""TOML content to typed tables. Unlike a plain conversion, it finds every fault and offers the nearest right key."""

import datetime
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from msgspec import inspect

from tubecalc.case.document import Document, Path, folded
from tubecalc.case.faults import MISSING, keep, refusal_of
from tubecalc.errors import Problem, nearest, shortened

MAX_KEYS = 500

Table = TypeVar("Table")

_type_info: Callable[[Any], inspect.Type] = cache(inspect.type_info)


def structured(kind: type[Table], raw: object, document: Document, path: Path, problems: list[Problem]) -> Table | None:
    """`raw` as a table of that kind; None where that cannot be done. Every fault is added to `problems`."""
    result: Table | None = _Converter(document, problems).convert(_type_info(kind), raw, path)
    return result


class _Converter:
    def __init__(self, document: Document, problems: list[Problem]) -> None:
        self.document = document
        self.problems = problems

    def fault(self, path: Path, message: str) -> None:
        keep(self.problems, self.document.problem(path, message))

    def convert(self, kind: inspect.Type, raw: Any, path: Path) -> Any:
        name = next((part for part in reversed(path) if isinstance(part, str)), "the file")
        match kind:
            case inspect.AnyType():
                return raw
            case inspect.UnionType(types=types):
                return self.convert(next(each for each in types if not isinstance(each, inspect.NoneType)), raw, path)
            case inspect.StructType() if isinstance(raw, dict):
                return self.table(kind, raw, path, name)
            case inspect.DictType() if isinstance(raw, dict) and len(raw) > MAX_KEYS:
                self.fault(path, f"{name} has more than the limit of {MAX_KEYS} keys.")
                raise refusal_of(self.problems)
            case inspect.DictType() if isinstance(raw, dict):
                converted = {key: self.convert(kind.value_type, value, (*path, key)) for key, value in raw.items()}
                return {key: value for key, value in converted.items() if value is not None}
            case inspect.VarTupleType():
                places = [((*path, i), item) for i, item in enumerate(raw)] if isinstance(raw, list) else [(path, raw)]
                items = [self.convert(kind.item_type, item, place) for place, item in places]
                return None if any(item is None for item in items) else tuple(items)
            case inspect.BoolType() if isinstance(raw, bool):
                return raw
            case inspect.StrType() if isinstance(raw, str | datetime.date) or type(raw) is int:
                return str(raw)
            case inspect.IntType() if type(raw) is int:
                return raw
            case inspect.LiteralType(values=values) if isinstance(raw, str):
                if match := [value for value in values if folded(str(value)) == folded(raw)]:
                    return match[0]
        self.fault(path, f"{name} = {shortened(_shown(raw), 60)} must be {_wanted(kind)}.")
        return None

    def table(self, kind: inspect.StructType, raw: dict[str, Any], path: Path, name: str) -> Any:
        fields = {field.encode_name: field for field in kind.fields}
        values: dict[str, Any] = {}
        given = {folded(key) for key in raw}
        for key, value in raw.items():
            field = fields.get(folded(key))
            if field and field.name in values:
                self.fault((*path, key), f"{key} is given twice, with different capitals. Remove one.")
            elif field:
                values[field.name] = self.convert(field.type, value, (*path, key))
            else:
                offer = nearest(key, fields)
                meant = fields.get(offer.removeprefix("Did you mean ").removesuffix("?"))
                if not meant and "inputs" in fields and path:
                    offer = f"If it is an input, put [{name}.inputs] above it. If not, u{offer[1:]}"
                self.fault((*path, key), f"{name} has no key {shortened(key)}. {offer}")
                if meant and meant.encode_name not in given:
                    # Read on as if it were spelt right, so that its absence raises nothing more.
                    values[meant.name] = self.convert(meant.type, value, (*path, key))
        complete = True
        for key, field in fields.items():
            if field.required and field.name not in values:
                brackets = f"[[{key}]]" if isinstance(field.type, inspect.VarTupleType) else f"[{key}]"
                self.fault(path, f"{name} needs {key}." if path else f"the file has no {brackets} table.")
            if field.required and values.get(field.name) is None:
                complete &= isinstance(field.type, inspect.StrType)
                values[field.name] = MISSING
        return kind.cls(**{key: value for key, value in values.items() if value is not None}) if complete else None


def _shown(raw: object) -> str:
    return f'"{raw}"' if isinstance(raw, str) else str(raw).lower() if isinstance(raw, bool) else str(raw)


def _wanted(kind: inspect.Type) -> str:
    if isinstance(kind, inspect.LiteralType):
        return " or ".join(f'"{value}"' for value in kind.values)
    wanted = {inspect.BoolType: "true or false", inspect.StrType: "text, in quotes", inspect.IntType: "a whole number"}
    return wanted.get(type(kind), "a table")
