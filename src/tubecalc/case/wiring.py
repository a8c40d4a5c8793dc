"""Where each input of an analysis comes from under one load case: itself, the shared inputs or the load case."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace

import msgspec

from tubecalc.case.document import folded, matched
from tubecalc.case.entries import ALL_LOAD_CASES, Entry, From, Shared
from tubecalc.case.faults import keep
from tubecalc.case.load import Case
from tubecalc.errors import Problem, nearest, shortened
from tubecalc.formula.parse import GREEK_LETTERS
from tubecalc.methods.custom import spelt
from tubecalc.methods.reading import MAX_LIST, UNAVAILABLE
from tubecalc.record.entries import Share


@dataclass(frozen=True)
class Socket:
    """What an analysis takes."""

    own: Mapping[str, Entry]
    """The inputs that it gives itself, by their keys as `spell` gives them."""
    keys: Collection[str]
    spell: Callable[[str], str]
    """An input's key as the method has it: in small letters, unless it is a symbol."""
    spell_result: Callable[[str], str]
    without: Collection[str] = ()


class Wiring:
    def __init__(self, case: Case, sockets: Mapping[str, Socket]) -> None:
        """Puts the keys of the case's shared inputs and load cases in the spelling of those who take them."""
        self.case, self.sockets = case, sockets
        self.taken: set[str] = set()
        self._declared = {key for each in sockets.values() if each.spell is folded for key in each.keys}
        self._symbols = {key for each in sockets.values() if each.spell is not folded for key in each.keys}
        tables = [case.shared, *case.load_cases.values(), *(each.own for each in sockets.values())]
        items = (item for table in tables for entry in table.values() for item in entry.items)
        self._asked = self._symbols | {spelt(item.key) for item in items if isinstance(item, Shared)}
        self._spellings: dict[str, str] = {}
        case.shared = self._respelt(case.shared)
        case.load_cases = {name: self._respelt(entries) for name, entries in case.load_cases.items()}

    def fault(self, entry: Entry, message: str, analysis: str = "") -> None:
        keep(self.case.problems, Problem(message, analysis=analysis, file=entry.file, line=entry.line))

    def _respelt(self, entries: Mapping[str, Entry]) -> dict[str, Entry]:
        found: dict[str, Entry] = {}
        for key, entry in entries.items():
            if found.setdefault(self._spelling(key), entry) is not entry:
                self.fault(entry, f"{shortened(key)} is given twice, in different spellings. Remove one.")
        return found

    def _spelling(self, key: str) -> str:
        if key not in self._spellings:
            owner, _, inner = key.rpartition(".")
            owner, symbol = matched(owner, self.sockets), spelt(key)
            if owner in self.sockets:
                found = f"{owner}.{self.sockets[owner].spell(inner)}"
            elif folded(key) in self._declared and symbol not in self._symbols:
                found = folded(key)
            else:
                found = symbol if _is_symbol(symbol) else matched(symbol, self._asked)
            self._spellings[key] = found
        return self._spellings[key]

    def inputs(self, name: str, load_case: str) -> dict[str, Entry]:
        """From the weakest: shared inputs, the load case's, the analysis's own, and the load case's for it by name."""
        socket, loads = self.sockets[name], self.case.load_cases.get(load_case, {})
        wired: dict[str, Entry] = {}
        for key, entry in (self.case.shared | loads).items():
            if socket.spell(key) in socket.keys and socket.spell(key) not in socket.without:
                wired[socket.spell(key)] = _as_shared(key, entry, load_case if key in loads else "")
                self.taken.add(key)
        for key, entry in socket.own.items():
            is_same = any(isinstance(item, Shared) and self._spelling(item.key) == key for item in entry.items)
            if key in wired and wired[key].origin == "load case" and not is_same:
                advice = f'Remove it here, or keep it with without = ["{key}"].'
                self.fault(entry, f"{key} is given both here and by the load cases. {advice}", name)
            wired[key] = entry
        for key, entry in loads.items():
            owner, _, inner = key.rpartition(".")
            if owner == name and inner in socket.keys:
                own = socket.own.get(inner, entry)
                wired[inner] = replace(entry, description=entry.description or own.description)
                self.taken.add(key)
        return {key: self._resolved(entry, name, load_case) for key, entry in wired.items()}

    def _resolved(self, entry: Entry, name: str, load_case: str) -> Entry:
        """With shared inputs put in, and links spelt as what they name is."""
        if any(isinstance(item, Shared) for item in entry.items):
            entry = self._with_shared(entry, name, load_case)
        if not any(isinstance(item, From) for item in entry.items):
            return entry
        items = [self._link(item) if isinstance(item, From) else item for item in entry.items]
        return replace(entry, value=items if isinstance(entry.value, list) else items[0])

    def _link(self, link: From) -> From:
        name, known = matched(link.analysis, self.case.names), self.case.load_cases
        result = self.sockets[name].spell_result(link.result) if name in self.sockets else link.result
        if isinstance(link.load_cases, tuple):
            return From(name, result, tuple(matched(each, known) for each in link.load_cases))
        is_all = folded(link.load_cases) == ALL_LOAD_CASES
        return From(name, result, ALL_LOAD_CASES if is_all else link.load_cases and matched(link.load_cases, known))

    def _with_shared(self, entry: Entry, name: str, load_case: str) -> Entry:
        parts = [self._part(item, entry, name, load_case) for item in entry.items]
        origin = "load case" if any(each.origin == "load case" for each in (entry, *parts)) else entry.origin
        if not isinstance(entry.value, list):
            return replace(parts[0], origin=origin, description=entry.description or parts[0].description)
        values: list[object] = []
        shares: tuple[Share, ...] = ()
        for part in parts:
            shares += tuple(msgspec.structs.replace(each, row=len(values) + 1) for each in part.shares)
            values += part.items if len(values) <= MAX_LIST else []
        source = "; ".join(dict.fromkeys(part.source for part in parts if part.source))
        mark = next((part.decimal_mark for part in parts if part.decimal_mark), None)
        return replace(entry, value=values, origin=origin, source=source, decimal_mark=mark, shares=shares)

    def _part(self, item: object, entry: Entry, name: str, load_case: str) -> Entry:
        if not isinstance(item, Shared):
            return replace(entry, value=item)
        key, shared, loads = self._spelling(item.key), self.case.shared, self.case.load_cases.get(load_case, {})
        self.taken.add(key)
        found = loads.get(key) or shared.get(key)
        if found and not any(isinstance(each, Shared) for each in found.items):
            return replace(_as_shared(key, found, load_case * (key in loads)), source=entry.source or found.source)
        if found:
            message = f"{key} is itself taken from a shared input. Name that one."
        elif any(key in entries for entries in self.case.load_cases.values()):
            message = f'the load case "{load_case}" gives no {key}. Give it there, or under [inputs].'
        else:
            message = f"no shared input or load case gives {shortened(key)}. {nearest(key, [*shared, *loads])}"
        self.fault(entry, message, name)
        return replace(entry, value=UNAVAILABLE)

    def refuse_unused(self) -> None:
        """A shared or load-case input that nothing takes is most likely misspelt."""
        tables = (self.case.shared, *self.case.load_cases.values())
        entries = {key: entry for table in reversed(tables) for key, entry in table.items()}
        for key in (key for key in entries if key not in self.taken):
            owners = self.sockets.items() if "." in key else ()
            wanted = {f"{name}.{each}" for name, socket in owners for each in socket.keys}
            offer = nearest(key, sorted((wanted or self._declared | self._asked) - {key}))
            self.fault(
                entries[key], f"no analysis takes {shortened(key)}. {offer if offer.endswith('?') else 'Remove it.'}"
            )


def _is_symbol(key: str) -> bool:
    """Capitals matter in `D`, `t_min` and `Delta_T`, and not in `Design Pressure`."""
    first = re.split(r"[_\s\d]", key)[0]
    return len(key) < 5 or len(first) < 2 or first in GREEK_LETTERS


def _as_shared(key: str, entry: Entry, load_case: str) -> Entry:
    if any(isinstance(item, From | Shared) for item in entry.items):
        return entry
    return replace(entry, shares=(Share(key, load_case, 1, len(entry.items)),))
