"""All the papers whose values are rerun."""

import importlib
import pkgutil

from tubecalc.methods.registry import BUILT_IN
from tubecalc.validation import examples
from tubecalc.validation.model import Paper


def papers() -> list[Paper]:
    """In the order of their methods."""
    modules = pkgutil.iter_modules(examples.__path__, f"{examples.__name__}.")
    found: list[Paper] = [importlib.import_module(module.name).PAPER for module in modules]
    return sorted(found, key=lambda paper: list(BUILT_IN).index(paper.examples[0].method))
