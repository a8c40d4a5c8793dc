"""Cold command to finished report, beside the peers: `python -m tests.benchmarks.report`."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks import steps
from tests.support import ROOT

REPEATS = 5
RUN = ["-m", "tubecalc", "run"]
EXAMPLE = str(ROOT / "cases" / "ubend-expansion.toml")

WORK = {
    "tubecalc, 150 steps to PDF/A": [*RUN, "150.toml"],
    "efficalc, 150 steps to HTML": ["sheet.py"],
    "handcalcs and nbconvert, 150 steps to HTML": ["-m", "nbconvert", "--execute", "--to", "html", "150.ipynb"],
    "tubecalc, 1,500 steps to PDF/A": [*RUN, "1500.toml"],
    "tubecalc, Singh's example to PDF/A": [*RUN, EXAMPLE],
    "tubecalc, Singh's example to JSON": [*RUN, EXAMPLE, "--json"],
    "tubecalc --help": ["-m", "tubecalc", "--help"],
}


def timed(arguments, folder):
    """Seconds on the clock, and the peak of memory in MB."""
    # Every program has its bytecode, as it does once it is installed.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    start = time.perf_counter()
    silent = subprocess.DEVNULL
    process = subprocess.Popen([sys.executable, *arguments], cwd=folder, env=environment, stdout=silent, stderr=silent)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{' '.join(arguments)} failed. The peers come with: pip install -e '.[benchmark]'")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def main():
    with tempfile.TemporaryDirectory() as folder:
        texts = {f"{count}.toml": steps.tubecalc_case(count) for count in (150, 1500)}
        texts |= {"sheet.py": steps.efficalc_script(150), "150.ipynb": steps.handcalcs_notebook(150)}
        for name, text in texts.items():
            Path(folder, name).write_text(text, encoding="utf-8")
        # In turn, so that a busy moment falls on all alike. The first round only warms the disk cache.
        rounds = [[timed(arguments, folder) for arguments in WORK.values()] for _ in range(REPEATS + 1)][1:]
    for name, runs in zip(WORK, zip(*rounds, strict=True), strict=True):
        seconds, memory = zip(*runs, strict=True)
        spread = f"{min(seconds):.2f} to {max(seconds):.2f}"
        print(f"{name:45} {statistics.median(seconds):6.2f} s ({spread}) {max(memory):5.0f} MB")


if __name__ == "__main__":
    main()
