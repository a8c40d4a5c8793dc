"""What must hold of our parsers for any bytes: a sound result or a `Refusal`, and nothing else."""

import functools
import json
import math
from contextlib import suppress

from tests.case.support import HEAD, worked
from tubecalc import Refusal
from tubecalc.formula.functions import FUNCTIONS
from tubecalc.formula.parse import parse
from tubecalc.formula.tree import source
from tubecalc.methods.custom import Step, read_script
from tubecalc.record import standing
from tubecalc.record.package import Package
from tubecalc.record.storage import from_json
from tubecalc.report.content import content_of
from tubecalc.report.pictures import checked
from tubecalc.report.prose import markdown
from tubecalc.review.replay import replay
from tubecalc.units import kinds
from tubecalc.units.formats import quantity_text
from tubecalc.units.typed import Conventions, read_quantity
from tubecalc.units.unit import unit

KINDS = [None, *(each for each in vars(kinds).values() if isinstance(each, kinds.Kind))]

OWN = """[[analysis]]
method = "custom"
[analysis.inputs]
a = 2
L = "3 in"
p = "-4 MPa"
T = "20 degC"
U = "300 degF"
q = "30 deg"
v = ["1 mm", "2 mm", "4 mm"]
[[analysis.steps]]
lines = '''
%s
'''
"""
CASE = """load_case_file = "loads"
material_files = ["steel"]
purpose = "A *b*"
[[reference]]
key = "R"
text = "t"
[inputs]
d = { value = "0.75 in", source = "R" }
[[load_case]]
name = "own"
inputs = { temperature = "50 degC", "c.p" = "1 bar" }
[[analysis]]
name = "m"
method = "material"
inputs = { material = "s" }
[[analysis]]
name = "c"
method = "custom"
steps = [{ formula = "F = p * d**2", unit = "kN" }, { lines = "if F > 0: k = v / E\\nelse: k = v * 0" }]
checks = [{ formula = "p <= E" }]
[analysis.inputs]
E = { from = "m.E_t" }
v = [{ from = "m.E_t", load_case = "all" }, "1 psi"]
"""
FILES = {
    "case.toml": HEAD + CASE,
    "loads": "Title\nload case;temperature [°C];p [bar];source\nhot;90,5;2;R\n",
    "steel": '[materials.s.E_t]\nsource = "x"\ntemperatures = ["0 degC", "99 degC"]\nvalues = ["2 GPa", "1 GPa"]\n',
}
SVG = """<svg xmlns="http://www.w3.org/2000/svg"><style>.a{fill:url(#p)}</style><pattern id="p"><path d="M0 0"/></pattern>
<g id="g" class="a"><text>a</text></g><use href="#g"/></svg>"""
FORMS = [
    *("a", "L", "p", "T", "U", "q", "v", "0", "1", "2", "0.5", "pi", "1e-200", "1e200") * 3,
    *("(%s + %s)", "(%s - %s)", "(%s * %s)", "(%s / %s)", "(%s)**%s", "(-%s)", "[%s, %s]", "max(%s, %s)") * 2,
    "where(%s < %s, %s, %s)",
    *(f"{name}({', '.join(['%s'] * each.least)})" for name, each in FUNCTIONS.items() if name != "where"),
]
ODD_VALUES = [
    "",
    "x",
    "a/b",
    "dimensionless",
    "degC",
    "a +",
    "[a]",
    "a < a",
    0,
    -1,
    99,
    1e308,
    0.5,
    [],
    [1.0],
    {},
    None,
]


def quantities(data):
    """The first byte chooses the kind, and the second the decimal mark."""
    head, text = data[:2].ljust(2, b"\0"), data[2:].decode(errors="ignore")
    with suppress(Refusal):
        reading = read_quantity(text, KINDS[head[0] % len(KINDS)], Conventions("SI", (None, ".", ",")[head[1] % 3]))
        assert math.isfinite(reading.si)
        for system in ("US", "SI"):
            assert quantity_text(reading.si, reading.kind.unit(system))
        assert unit(reading.unit.text).dimension == reading.kind.dimension


def formulas(data):
    """A tree's text parses to that tree; and what is worked also replays and typesets.

    After a zero byte, the bytes choose the parts of a formula that is sure to parse.
    """
    text = f"x = {_formula(iter(data[1:60]))}" if data.startswith(b"\0") else data.decode(errors="ignore")
    with suppress(Refusal):
        tree = parse(text.rpartition("x =")[2])
        assert parse(source(tree)) == tree
    with suppress(Refusal):
        script = read_script([Step(lines=text)], [])
        if not script.problems and set(script.free_symbols) <= set("aLpTUqv"):
            _work({"case.toml": HEAD + OWN % text})


def _formula(choices):
    form = FORMS[next(choices, 0) % len(FORMS)]
    return form % tuple(_formula(choices) for _ in range(form.count("%s")))


def case(data):
    """The first byte chooses the file that the rest replaces: the case, its sheet, its materials, a picture or prose."""
    name = [*FILES, "picture", "prose"][data[0] % 5 if data else 0]
    if name == "picture":
        with suppress(Refusal):
            assert checked(name, data[1:])
    elif name == "prose":
        html = markdown(data[1:].decode(errors="ignore"))
        assert not any(tag in html for tag in ("<a", "<img", "<script"))
    else:
        _work(FILES | {name: data[1:]})


def _work(files):
    refusal = None
    try:
        made = worked("", files)
    except Refusal as error:
        refusal = error
    if refusal:
        assert refusal.problems
        assert all(each.message for each in refusal.problems)
        return
    assert from_json(made.to_json()) == made
    assert not replay(made).faults
    with suppress(Refusal):
        content_of(Package(made))


@functools.cache
def sound_record():
    return worked("", FILES).to_json()


def record(data):
    """Text that starts with { is a record. Other bytes, four at a time, each change one value of a sound record."""
    if not data.startswith(b"{"):
        content = json.loads(sound_record())
        for start in range(0, min(len(data) - 3, 16), 4):
            _change(content, *data[start : start + 4])
        data = json.dumps(content).encode()
    with suppress(Refusal):
        read = from_json(data, check_digest=False)
        assert from_json(read.to_json(), check_digest=False) == read
        standing.margins(read)
        if not replay(read).faults:  # No command makes pages of any other record.
            content_of(Package(read))


def _change(content, high, low, how, what):
    places, waiting = [], [content]
    while waiting:
        holder = waiting.pop()
        for key in holder if isinstance(holder, dict) else range(len(holder)):
            places.append((holder, key))
            waiting += [holder[key]] if isinstance(holder[key], dict | list) else []
    number = 256 * high + low
    holder, key = places[number % len(places)]
    if how % 3 == 0:
        del holder[key]
    else:
        near, its_key = places[(number + what - 128) % len(places)]
        holder[key] = json.loads(json.dumps(ODD_VALUES[what % len(ODD_VALUES)] if how % 3 == 1 else near[its_key]))


_QUANTITIES = (
    '0.75 in|1 1/4"|8 ft 4 in|16 BWG|2,250 psig|1 bar(a)|6.5×10⁻⁶ /°F|20 Btu/(hr·ft²·°F)|3 N/mm^(3/2)|-40 degC|5 %'
)
_FORMULAS = (
    "x = pi * (L**2 - L * at(v, 2)) / sqrt(a)|x = (T + U) / 2|x = where(v > L, v, -v) * sin(q)|x = max(abs(p), 0) ** -0.5"
    "|if a > 1 and T < U: x = absolute(T)\nelse: x = U - T  # b|x = cumsum(linspace(0, L, 3)) + part([v, L], 2, 4)"
    "|x = locate(v, L) + atan2(L, sum(v)) + mod(a, 3) + floor(log(a))"
)
SEEDS = {
    quantities: [b"\0\0" + each.encode() for each in _QUANTITIES.split("|")],
    formulas: [each.encode() for each in _FORMULAS.split("|")]
    + [bytes([0, i, 43, 1, 6, 9]) for i in range(42, len(FORMS))],
    case: [
        bytes([i]) + each.encode() for i, each in enumerate([*FILES.values(), SVG, "# a\n- *b* `c` [d](e)\n\na|b\n-|-"])
    ],
    record: [b"", b"\0\1\1\1", b'{"format_version": 1}'],
}
