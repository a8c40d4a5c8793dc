import functools

import pytest

from tests.signing import office
from tubecalc.archive import adding
from tubecalc.signing.verify import verify

TRUST = office.trusting()


@functools.cache
def verified(data):
    return verify(data, TRUST)


@pytest.fixture
def root(tmp_path):
    return tmp_path / "outer" / "archive"


@pytest.fixture
def add(tmp_path, root, monkeypatch):
    """Add a signed report. Each is verified once for all the tests."""
    monkeypatch.setattr(adding, "verify", lambda data, _: verified(data))

    def run(data):
        return adding.add(office.written(tmp_path / f"{hash(data)}.pdf", data), root, TRUST)

    run.prepare = verified
    return run
