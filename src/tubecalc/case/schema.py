"""The JSON Schema of a case file, with which an editor completes keys and marks misspelt ones."""

from typing import Any

import msgspec

from tubecalc.case.model import CaseFile, InputTable
from tubecalc.methods.declare import YES_OR_NO, Declared, Method, Option
from tubecalc.methods.describe import describe
from tubecalc.methods.registry import CUSTOM, MATERIAL, find_method, method_names

_TABLE = {"$ref": "#/$defs/InputTable"}


def _input(method: Method, declared: Declared) -> dict[str, Any]:
    row = describe(method, declared)
    forms: list[dict[str, Any]] = [{"type": ["string", "number", "array"]}]
    if isinstance(declared, Option) and declared.choices:
        forms = [{"type": "boolean"} if declared.choices == YES_OR_NO else {"enum": list(declared.choices)}]
        forms += [{"type": "integer"}] if any(choice.isdigit() for choice in declared.choices) else []
    return {"description": f"{row.description}: {row.kind}; {row.default}.", "anyOf": [*forms, _TABLE]}


def schema() -> dict[str, Any]:
    (root, _), definitions = msgspec.json.schema_components([CaseFile, InputTable], ref_template="#/$defs/{name}")
    for definition in definitions.values():
        definition["additionalProperties"] = False
    analysis = definitions["AnalysisTable"]
    analysis["properties"]["method"] = {"enum": [*method_names(), CUSTOM, MATERIAL]}
    analysis["allOf"] = [
        {
            "if": {"properties": {"method": {"const": method.name}}},
            "then": {
                "properties": {
                    "inputs": {
                        "properties": {declared.key: _input(method, declared) for declared in method.inputs},
                        "additionalProperties": False,
                    }
                }
            },
        }
        for method in map(find_method, method_names())
    ]
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **root, "$defs": definitions}
