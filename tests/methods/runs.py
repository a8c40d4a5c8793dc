"""The two ways of working a method. An input that is None is left out."""

from tubecalc.methods.reading import Given, read_inputs
from tubecalc.methods.registry import find_method
from tubecalc.methods.running import work
from tubecalc.record.index import Index
from tubecalc.record.sheet import Sheet
from tubecalc.units.typed import Conventions


def bare(name, inputs):
    """The results in SI base units, as a study gets them."""
    method, sheet = find_method(name), Sheet()
    givens = {key: Given(typed) for key, typed in inputs.items() if typed is not None}
    work(method, read_inputs(method, givens, Conventions("US")), sheet, "US")
    return {key: values[0] for key, values in sheet.results.items()}


def reported(record):
    """The same, from a record."""
    index = Index(record.analysis())
    return {key: index.quantities[ids[0]].si for key, ids in index.analysis.result_ids.items()}
