"""The signed reports that the archive's tests share."""

from tests.signing.office import case, signed
from tests.support import command


def rev_a():
    return signed()


def rev_b():
    """550 psi against 600 psi: a margin of 9.09 %."""
    return signed(case(revision="B", load="1100 lbf"))


def failed():
    return signed(case("CALC-2", title="=1+1", load="2000 lbf"))


def files_in(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def faults_in(root, *options):
    status, output, _ = command("archive", "verify", root, *options)
    faults = [line.removeprefix("FAIL ") for line in output.splitlines()[:-1]]
    assert status == bool(faults)
    return faults
