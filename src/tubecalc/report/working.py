"""An entry's statements set as lines of boxes."""

from dataclasses import dataclass

import numpy as np

from tubecalc.formula.parse import parse
from tubecalc.formula.tree import Symbol
from tubecalc.record.entries import Solution
from tubecalc.record.index import Index
from tubecalc.report.maths import boxes, lines
from tubecalc.report.maths.boxes import Box, word
from tubecalc.report.maths.expression import Piece, Setter, joined, quantity, sign, symbol
from tubecalc.report.maths.lines import ROOM, SIZE, WIDTH, Line
from tubecalc.report.statements import Chain, Formula, Listed, Part, Relation, Statement, Statements, Worked
from tubecalc.report.substitution import Numbers, Shown, shown
from tubecalc.units.kinds import System


def _pieces(part: Part) -> list[Piece]:
    pieces: list[Piece] = []
    for item in part:
        match item:
            case Formula(tree, uses):
                pieces += Setter(SIZE, ROOM, uses, {}).pieces(tree)
            case Numbers(tree, values):
                pieces += Setter(SIZE, ROOM, {}, values).pieces(tree)
            case Shown():
                pieces.append(Piece(quantity(item, SIZE)))
            case Listed(rows):
                cells = [Piece(quantity(each, SIZE) if each else word("…", SIZE), 4) for each in rows]
                listed = [piece for cell in cells for piece in (Piece(word(", ", SIZE)), cell)][1:]
                pieces += [Piece(word("[", SIZE)), *listed, Piece(word("]", SIZE))]
            case str():
                pieces.append(Piece(word(f"   {item}", SIZE * 0.9, role="remark"), 0))
    return pieces


@dataclass(frozen=True)
class Working:
    index: Index
    system: System

    def of(self, entry: Worked) -> Box:
        return lines.block([line for each in Statements(self.index, self.system).of(entry) for line in self._set(each)])

    def _set(self, statement: Statement) -> list[Line]:
        match statement:
            case Chain(str() as name, parts):
                return lines.chain([Piece(symbol(name, SIZE))], [_pieces(part) for part in parts])
            case Chain(list() as lead, parts):
                return lines.chain(_pieces(lead), [_pieces(part) for part in parts], flush=True)
            case Relation(formula, numbers):
                first, second = _pieces(formula), _pieces(numbers)
                together = [*first, Piece(word(" :     ", SIZE, role="colon")), *second]
                if second and joined(together).width <= WIDTH - lines.EQUALS_AT:
                    return lines.statement(together)
                return [line for pieces in (first, second) if pieces for line in lines.statement(pieces)]
        assert isinstance(statement, Solution)
        return self._matrices(statement)

    def _matrices(self, solution: Solution) -> list[Line]:
        """In symbols, and then in numbers if those fit the page. Each row is also substituted back as a step."""
        values = self.index.values(solution.uses)
        uses = solution.uses | {each.symbol: each.id for each in solution.unknowns}

        def in_symbols(cell: str, size: float) -> Box:
            return joined(Setter(size, ROOM, uses, {}).pieces(parse(cell)))

        def in_numbers(cell: str, size: float) -> Box:
            tree = parse(cell)
            if isinstance(tree, Symbol) and not np.ndim(values[cell]):
                return quantity(shown(self.index.quantities[uses[cell]]), size)
            return in_symbols(cell, size)

        found: list[Line] = []
        for cell_box in (in_symbols, in_numbers):
            for size in (SIZE, SIZE * 0.85, SIZE * 0.7):
                parts = [boxes.matrix([[cell_box(cell, size) for cell in row] for row in solution.matrix], size)]
                if solution.loads:
                    parts += [
                        boxes.matrix([[symbol(each.symbol, size)] for each in solution.unknowns], size),
                        sign("=", size, 0.3),
                        boxes.matrix([[cell_box(cell, size)] for cell in solution.loads], size),
                    ]
                line = boxes.row(parts, "matrices")
                if line.width <= WIDTH - lines.EQUALS_AT / 2:
                    break
            if line.width <= WIDTH - lines.EQUALS_AT / 2 or not found:
                found.append((lines.EQUALS_AT / 2, line))
            if not any(isinstance(parse(cell), Symbol) for row in solution.matrix for cell in row):
                break
        return found
