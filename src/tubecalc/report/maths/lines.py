"""Statements broken into lines: at "=" first, and then before the shallowest + or −."""

from collections.abc import Sequence
from typing import TypeAlias

from tubecalc.report.maths import boxes
from tubecalc.report.maths.boxes import Box
from tubecalc.report.maths.expression import NO_BREAK, Piece, joined, sign

SIZE = 10.0
WIDTH = 480.0
"""Of the text on A4, in points. Letter is wider."""

EQUALS_AT = 56.0
_HANG = 24.0
ROOM = WIDTH - EQUALS_AT - _HANG - 40

Line: TypeAlias = tuple[float, Box]


def _width(pieces: Sequence[Piece]) -> float:
    return sum(piece.box.width for piece in pieces)


def wrapped(pieces: Sequence[Piece], indent: float, hang: float) -> list[tuple[float, list[Piece]]]:
    lines = []
    while _width(pieces) > WIDTH - indent:
        room, used = WIDTH - indent, 0.0
        breaks: list[tuple[int, int]] = []
        for position, piece in enumerate(pieces):
            if used > room and breaks:
                break
            if position > 1 and piece.cost < NO_BREAK:
                # A break that leaves the line mostly empty counts as a deeper one.
                breaks.append((piece.cost + (8 if used < 0.35 * room else 0), -position))
            used += piece.box.width
        if not breaks:
            break
        cut = -min(breaks)[1]
        lines.append((indent, list(pieces[:cut])))
        pieces, indent = pieces[cut:], hang
    return [*lines, (indent, list(pieces))]


def statement(pieces: Sequence[Piece]) -> list[Line]:
    """A condition, or anything else with no chain of equals signs."""
    return [(indent, joined(line)) for indent, line in wrapped(pieces, EQUALS_AT / 2, EQUALS_AT)]


def chain(lead: Sequence[Piece], parts: Sequence[Sequence[Piece]], *, flush: bool = False) -> list[Line]:
    """lead = part = part, with each "=" that starts a line under the first. If `flush`, it starts as a statement does."""
    indent = EQUALS_AT / 2 if flush or _width(lead) > EQUALS_AT * 1.5 else max(EQUALS_AT - _width(lead), 0.0)
    lines = wrapped(lead, indent, EQUALS_AT)
    for number, part in enumerate(parts):
        pieces = [Piece(sign("=", SIZE, 0.3)._replace(role="equals")), *part]
        indent, last = lines[-1]
        end = indent + _width(last)
        if end + _width(pieces) <= WIDTH:
            last += pieces
        elif number == 0 and end <= EQUALS_AT + 1:
            lines[-1:] = wrapped([*last, *pieces], indent, EQUALS_AT + _HANG)
        else:
            lines += wrapped(pieces, EQUALS_AT, EQUALS_AT + _HANG)
    return [(indent, joined(line)) for indent, line in lines]


def block(lines: Sequence[Line]) -> Box:
    return boxes.stack(lines, SIZE)
