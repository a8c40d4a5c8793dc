"""Signed, traceable calculations of thermal stress in heat-exchanger tubes."""

from typing import TYPE_CHECKING, Any

from tubecalc.errors import Refusal

if TYPE_CHECKING:
    from tubecalc.api import Record, calculate, run

__all__ = ["Record", "Refusal", "calculate", "run"]


def __getattr__(name: str) -> Any:
    # Late, so that `tubecalc --help` imports no numerical library.
    if name in __all__:
        from tubecalc import api

        return getattr(api, name)
    raise AttributeError(f"module 'tubecalc' has no attribute {name!r}")
