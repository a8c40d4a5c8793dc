"""Fuzz one parser with atheris: `python -m tests.fuzz.run quantities|formulas|case|record [SECONDS]`.

It needs `pip install atheris`. Each new kind of failure is printed with its input, and the run goes on.
Keep the input in `test_findings.py`.
"""

import sys
import tempfile
import traceback
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["tubecalc"]):
    from tests.fuzz import targets


def main(name, seconds="150"):
    target, seen = getattr(targets, name), set()

    def attempt(data):
        try:
            target(data)
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            if (kind := (type(error), place.filename, place.lineno)) not in seen:
                seen.add(kind)
                print(f"FOUND {error!r:.200} at {place.filename}:{place.lineno} for {data!r}", flush=True)

    corpus = Path(tempfile.gettempdir(), "tubecalc-fuzz", name)
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(targets.SEEDS[target]):
        (corpus / f"seed-{number}").write_bytes(seed)
        target(seed)  # Libraries load before the clock starts.
    options = [
        f"-max_total_time={seconds}",
        "-timeout=30",
        "-max_len=2000",
        "-len_control=10",
        f"-artifact_prefix={corpus}-",
    ]
    atheris.Setup([sys.argv[0], str(corpus), *options], attempt)
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
