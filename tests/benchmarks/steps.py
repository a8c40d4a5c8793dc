"""One long calculation, written for tubecalc and for each peer. The formulas are of the usual sizes; the work is filler."""

INPUTS = {
    "D_o": (0.75, "in"),
    "t": (0.065, "in"),
    "r": (1.25, "in"),
    "L": (100.0, "in"),
    "E": (28e6, "psi"),
    "p": (2250.0, "psi"),
    "nu": (0.3, ""),
    "epsilon": (5e-4, ""),
}

ROUND = [
    ("t_{n}", "t * (1 + {n} / 100)", "Wall thickness"),
    ("D_i{n}", "D_o - 2 * t_{n}", "Inside diameter"),
    ("C_{n}", "(D_o - t_{n}) / 2", "Mean radius"),
    ("A_{n}", "pi * (D_o**2 - D_i{n}**2) / 4", "Area of the section"),
    ("I_{n}", "pi * (D_o**4 - D_i{n}**4) / 64", "Second moment of area"),
    ("h_{n}", "t_{n} * r / C_{n}**2", "Bend characteristic"),
    ("K_{n}", "(10 + 12 * h_{n}**2) / (1 + 12 * h_{n}**2)", "Flexibility factor"),
    ("beta_{n}", "(3 * (1 - nu**2) / (C_{n}**2 * t_{n}**2))**0.25", "Decay constant"),
    ("P_{n}", "E * I_{n} * epsilon * L / (pi * K_{n} * r**3 / 2 + 4 * r**2 * L)", "Axial force"),
    ("M_{n}", "P_{n} * r * (1 - 2 / pi)", "Bending moment"),
    ("sigma_b{n}", "M_{n} * D_o / (2 * I_{n})", "Bending stress"),
    ("sigma_h{n}", "p * (D_o**2 + D_i{n}**2) / (D_o**2 - D_i{n}**2)", "Hoop stress"),
    ("sigma_a{n}", "P_{n} / A_{n} + sigma_b{n} + p * C_{n} / (2 * t_{n})", "Axial stress"),
    ("sigma_e{n}", "sqrt(sigma_a{n}**2 - sigma_a{n} * sigma_h{n} + sigma_h{n}**2)", "Equivalent stress"),
    ("u_{n}", "p * C_{n}**2 * (1 - nu / 2) / (E * t_{n})", "Radial growth"),
]


def steps(count):
    return [[part.format(n=number // len(ROUND) + 1) for part in ROUND[number % len(ROUND)]] for number in range(count)]


def tubecalc_case(count):
    lines = ['[calculation]\nnumber = "BENCH"\ntitle = "Benchmark"\nunits = "US"']
    lines.append('[[analysis]]\nname = "steps"\nmethod = "custom"\n[analysis.inputs]')
    lines += [f'{name} = "{value} {unit}"' for name, (value, unit) in INPUTS.items()]
    for name, formula, description in steps(count):
        lines.append(f'[[analysis.steps]]\nformula = "{name} = {formula}"\ndescription = "{description}"')
        lines.append('reference = "Filler"')
    return "\n".join(lines) + "\n"


def handcalcs_notebook(count):
    import nbformat

    start = [
        "import handcalcs.render, pint",
        "from math import pi",
        "from numpy import sqrt",
        "units = pint.UnitRegistry()",
    ]
    start += [f"{name} = {value}" + (f" * units('{unit}')" if unit else "") for name, (value, unit) in INPUTS.items()]
    lines = [f"{name} = {formula}  # {description}" for name, formula, description in steps(count)]
    cells = [start, *(["%%render", *lines[first : first + len(ROUND)]] for first in range(0, count, len(ROUND)))]
    return nbformat.writes(
        nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("\n".join(each)) for each in cells])
    )


def efficalc_script(count):
    lines = [
        "from efficalc import PI as pi, Calculation, Input, sqrt",
        "from efficalc.report_builder import ReportBuilder",
    ]
    lines.append("def work():")
    lines += [f"    {name} = Input({name!r}, {value}, {unit!r})" for name, (value, unit) in INPUTS.items()]
    lines += [
        f"    {name} = Calculation({name!r}, {formula}, description={description!r}, reference='Filler')"
        for name, formula, description in steps(count)
    ]
    lines.append("open('efficalc.html', 'w', encoding='utf-8').write(ReportBuilder(work).get_html_as_str())")
    return "\n".join(lines) + "\n"
