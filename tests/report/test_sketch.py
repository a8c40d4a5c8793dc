"""No two labels of a sketch touch, in either system of units."""

import re
from itertools import combinations

import pytest

from tests.support import ROOT
from tubecalc.api import rerun
from tubecalc.record.figures import Sketch
from tubecalc.record.index import Index
from tubecalc.report.maths.boxes import Box
from tubecalc.report.sketch import sketch_box

SKETCHED = ("axial-gradient", "double-tubesheet", "fin-*", "tapered-wall", "tube-*", "ubend-*")
GAP = 8.0
"""In points: two labels nearer than this along a line read as one."""


@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize(
    "case",
    [path for each in SKETCHED for path in sorted(ROOT.glob(f"cases/{each}.toml"))],
    ids=lambda path: path.stem,
)
def test_labels_stand_clear_of_each_other(case, units):
    text = re.sub('(?m)^units = ".."', f'units = "{units}"', case.read_text(encoding="utf-8"))
    (analysis,) = rerun(case.name, {case.name: text.encode()}).record.analyses
    (sketch,) = (entry for entry in analysis.entries if isinstance(entry, Sketch))
    drawn = [part for part in sketch_box(sketch, Index(analysis)).parts if isinstance(part[2], Box)]
    touching = [
        (first, second)
        for (first, (x1, y1, one)), (second, (x2, y2, other)) in combinations(zip(sketch.labels, drawn, strict=True), 2)
        if abs(y1 - y2) < GAP and x1 < x2 + other.width + GAP and x2 < x1 + one.width + GAP
    ]
    assert touching == []
