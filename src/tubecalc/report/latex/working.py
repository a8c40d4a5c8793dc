"""An entry's statements set as LaTeX."""

from collections.abc import Sequence

from tubecalc.formula.parse import parse
from tubecalc.formula.tree import Symbol
from tubecalc.record.entries import Solution
from tubecalc.report.latex import rows
from tubecalc.report.latex.formulas import symbol_leaf, typeset, value_leaf
from tubecalc.report.latex.spelling import in_maths
from tubecalc.report.latex.tokens import COMMA, FENCES, Leaf, Token, latex_of
from tubecalc.report.statements import Chain, Formula, Listed, Part, Relation, Statement
from tubecalc.report.substitution import Numbers, Shown


def _tokens(part: Part) -> list[Token]:
    tokens: list[Token] = []
    for item in part:
        match item:
            case Formula(tree):
                tokens += typeset(tree)
            case Numbers(tree, values):
                tokens += typeset(tree, values)
            case Shown():
                tokens.append(value_leaf(item))
            case Listed(listed):
                cells = [token for each in listed for token in (COMMA, value_leaf(each) if each else r"\ldots")]
                tokens += [FENCES["list"][0], *cells[1:], FENCES["list"][1]]
            case str():
                tokens.append(Leaf(Symbol(""), r"\quad" + in_maths(item), 1 + 0.47 * len(item)))
    return tokens


def in_latex(statement: Statement) -> str:
    match statement:
        case Chain(lead, parts):
            return rows.chain([symbol_leaf(lead)] if isinstance(lead, str) else _tokens(lead), *map(_tokens, parts))
        case Relation(formula, numbers) if numbers:
            return rows.statement([*_tokens(formula), r"\colon"], _tokens(numbers))
        case Relation(formula):
            return rows.statement(*(_tokens([item]) for item in formula))
        case Solution(matrix=matrix, unknowns=unknowns, loads=loads):
            right = f" {_matrix([[each.symbol] for each in unknowns])} = {_matrix([[each] for each in loads])}"
            return _matrix(matrix) + (right if loads else "")


def _matrix(cells: Sequence[Sequence[str]]) -> str:
    lines = (" & ".join(latex_of(typeset(parse(cell))) for cell in line) for line in cells)
    return r"\begin{bmatrix} " + r" \\ ".join(lines) + r" \end{bmatrix}"
