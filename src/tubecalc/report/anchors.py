"""The ids within a report, so that links can cross analyses. No user's text goes into one."""

from tubecalc.record.entries import Link
from tubecalc.record.index import Index
from tubecalc.record.record import Record


class Anchors:
    def __init__(self, record: Record) -> None:
        self.indexes = {analysis.name: Index(analysis) for analysis in record.analyses}
        self._numbers = {name: number for number, name in enumerate(self.indexes, 1)}
        self._references = {each.key: f"reference-{number}" for number, each in enumerate(record.references, 1)}

    def of_analysis(self, name: str) -> str:
        return f"a{self._numbers[name]}"

    def of_load_cases(self, name: str) -> str:
        return f"{self.of_analysis(name)}-load-cases"

    def of_entry(self, index: Index, position: int) -> str:
        return f"{self.of_analysis(index.analysis.name)}-e{position}"

    def of_quantity(self, index: Index, id: str) -> str:
        """Empty for one that is recorded and not printed."""
        return self.of_entry(index, index.positions[id]) if index.is_printed(index.entry(id)) else ""

    def of_link(self, link: Link) -> str:
        index = self.indexes[link.analysis]
        if link.load_case != index.analysis.load_case:
            return self.of_load_cases(link.analysis)
        return self.of_quantity(index, index.analysis.result_ids[link.result][0]) or self.of_analysis(link.analysis)

    def of_check(self, name: str, load_case: str, key: str) -> str:
        index = self.indexes[name]
        if load_case != index.analysis.load_case:
            return self.of_load_cases(name)
        check = next(each for each in index.analysis.checks if each.key == key)
        return self.of_entry(index, index.analysis.entries.index(check))

    def of_reference(self, key: str) -> str:
        return self._references.get(key, "")
