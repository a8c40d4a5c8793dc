"""Every published and reference value, from the same data as `tubecalc validate`."""

import pytest

from tubecalc.validation.model import compare
from tubecalc.validation.papers import papers

EXAMPLES = [pytest.param(each, id=f"{paper.name}: {each.title}") for paper in papers() for each in paper.examples]
CLAIMS = [pytest.param(each, id=f"{paper.name}: {each.text}") for paper in papers() for each in paper.claims]


@pytest.mark.parametrize("example", EXAMPLES)
def test_values_agree_within_their_tolerances(example):
    comparisons = list(compare(example))
    assert comparisons
    for each in comparisons:
        if each.standing == "not reproduced":
            assert each.value.reason
            assert each.ours != pytest.approx(each.expected, rel=0.02), f"{each.value.ours} is reproduced after all"
        else:
            assert each.agrees, f"{each.value.ours}: {each.ours} against {each.value.expected}"


@pytest.mark.parametrize("claim", CLAIMS)
def test_claims_hold(claim):
    holds, found = claim.test()
    assert holds, found
