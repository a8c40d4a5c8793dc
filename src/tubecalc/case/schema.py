"""The JSON Schema of a case file, with which an editor completes keys and marks misspelt ones."""

from typing import Any

import msgspec

from tubecalc.case.model import CaseFile, InputTable
from tubecalc.methods import material
from tubecalc.methods.declare import YES_OR_NO, Declared, Method, Option
from tubecalc.methods.describe import describe
from tubecalc.methods.registry import CUSTOM, MATERIAL, loadable_methods
from tubecalc.units.typed import Conventions

_TABLE = {"$ref": "#/$defs/InputTable"}
_QUANTITY = {"type": ["string", "number"]}
_LIST = {"type": "array", "items": {"anyOf": [_QUANTITY, _TABLE]}}


def _input(method: Method, declared: Declared) -> dict[str, Any]:
    row = describe(method, declared)
    forms: list[dict[str, Any]] = [_QUANTITY, _LIST]
    if isinstance(declared, Option) and declared.choices:
        forms = [{"type": "boolean"} if declared.choices == YES_OR_NO else {"enum": list(declared.choices)}]
        forms += [{"type": "integer"}] if any(choice.isdigit() for choice in declared.choices) else []
    return {"description": f"{row.description}: {row.kind}; {row.default}.", "anyOf": [*forms, _TABLE]}


def _for_method(name: str, inputs: dict[str, Any]) -> dict[str, Any]:
    return {"if": {"properties": {"method": {"const": name}}}, "then": {"properties": {"inputs": inputs}}}


def schema() -> dict[str, Any]:
    (root, _), definitions = msgspec.json.schema_components([CaseFile, InputTable], ref_template="#/$defs/{name}")
    for definition in definitions.values():
        definition["additionalProperties"] = False
        for key in definition["properties"].keys() & {"revision", "number", "name"}:
            if definition["properties"][key].get("type") == "string":
                definition["properties"][key]["type"] = ["string", "integer"]
    methods = [*loadable_methods()[0], material.prepare([], {}, Conventions())[0]]
    inputs = {method.name: {each.key: _input(method, each) for each in method.inputs} for method in methods}
    analysis = definitions["AnalysisTable"]
    analysis["properties"]["method"] = {"enum": [*(name for name in inputs if name != MATERIAL), CUSTOM, MATERIAL]}
    analysis["allOf"] = [
        _for_method(CUSTOM, {"additionalProperties": {"anyOf": [_QUANTITY, _LIST, _TABLE]}}),
        *(_for_method(name, {"properties": keys, "additionalProperties": False}) for name, keys in inputs.items()),
    ]
    # Any key may be shared, so these are offered and not required.
    shared = {key: {"description": each["description"]} for keys in inputs.values() for key, each in keys.items()}
    for table in ("CaseFile", "LoadCaseTable"):
        definitions[table]["properties"]["inputs"] = {"$ref": "#/$defs/SharedInputs"}
    definitions["SharedInputs"] = {"type": "object", "properties": shared}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **root, "$defs": definitions}
