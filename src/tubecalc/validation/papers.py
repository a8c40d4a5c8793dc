"""All the papers whose values are rerun."""

import importlib
import pkgutil

from tubecalc.validation import examples
from tubecalc.validation.model import Paper


def papers() -> list[Paper]:
    modules = pkgutil.iter_modules(examples.__path__, f"{examples.__name__}.")
    return [importlib.import_module(module.name).PAPER for module in modules]
