"""That a package's time and memory are linear in its size: `python -m tests.benchmarks.package`.

Each size is built by the command, to PDF and JSON, in a process of its own. The time is the processor's.
"""

import functools
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.support import ROOT

SERIES = (((5, 50), (10, 50), (20, 50)), ((5, 5), (5, 50), (5, 200)))
"""Analyses and load cases. Cost is linear if, along a series, each added run of an analysis costs the same."""

HEAD = """[calculation]
number = "BENCH"
title = "Benchmark"
material_files = ["example-304.toml"]
load_case_file = "loads.csv"
[inputs]
material = "example-304"
tube_od = "19.05 mm"
wall_thickness = "14 BWG"
leg_length = "3 m"
overhang = "250 mm"
baffle_spacing = "350 mm"
"""
GROUP = """
[[analysis]]
name = "metal_NTH"
method = "material"
inputs = { temperature = { shared = "leg_1_temperature" } }
[[analysis]]
name = "wall_NTH"
method = "tube-wall"
inputs = { joint_efficiency = 1, allowable_stress = { from = "metal_NTH.allowable_stress" } }
[[analysis]]
name = "tube_NTH"
method = "tube-stress"
[analysis.inputs]
wall_temperature_difference = "10 K"
elastic_modulus = { from = "metal_NTH.elastic_modulus" }
thermal_expansion = { from = "metal_NTH.thermal_expansion" }
[[analysis]]
name = "bend_NTH"
method = "ubend-expansion"
[analysis.inputs]
bend_radius = "5NTH mm"
elastic_modulus = { from = "metal_NTH.elastic_modulus" }
thermal_expansion = { from = "metal_NTH.thermal_expansion" }
[[analysis]]
name = "joint_NTH"
method = "custom"
inputs = { P = { from = "bend_NTH.max_axial_force" }, L_e = "40 mm", tau_a = "6 MPa" }
steps = [{ formula = "tau = abs(P) / (pi * tube_od * L_e)" }]
checks = [{ formula = "tau <= tau_a" }]
"""


def write(folder, analyses, load_cases):
    (folder / "case.toml").write_text(HEAD + "".join(GROUP.replace("NTH", str(n)) for n in range(analyses // 5)))
    rows = [f"case {n},{50 + n % 37},{200 + n % 41},{190 + n % 7}\n" for n in range(load_cases)]
    header = "load case,internal_pressure [bar],leg_1_temperature [degC],leg_2_temperature [degC]\n"
    (folder / "loads.csv").write_text(header + "".join(rows))
    shutil.copy(ROOT / "cases" / "materials" / "example-304.toml", folder)


@functools.cache
def measured(analyses, load_cases):
    """Processor seconds, the peak of memory in MB, and the record's MB."""
    with tempfile.TemporaryDirectory() as name:
        write(Path(name), analyses, load_cases)
        command = [sys.executable, "-m", "tubecalc", "run", "case.toml"]
        process = subprocess.Popen(command, cwd=name, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit("The case did not pass.")
        size = Path(name, "output", "BENCH-revA.json").stat().st_size
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, size / 1e6


def main():
    print("Analyses  Load cases  Seconds  Peak MB  Record MB  For each added run: ms    MB")
    for series in SERIES:
        before = None
        for analyses, load_cases in series:
            seconds, memory, size = measured(analyses, load_cases)
            runs, each = analyses * load_cases, ""
            if before:
                added = runs - before[0]
                each = f"{1000 * (seconds - before[1]) / added:24.0f}{(memory - before[2]) / added:6.2f}"
            print(f"{analyses:8}{load_cases:12}{seconds:9.1f}{memory:9.0f}{size:11.1f}{each}", flush=True)
            before = (runs, seconds, memory)


if __name__ == "__main__":
    main()
