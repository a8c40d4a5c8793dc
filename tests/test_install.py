"""A new user's path, from a wheel and from a git URL, outside the checkout.

Each is installed alone into a folder, and takes its dependencies from the environment that runs the tests.
"""

import importlib.metadata
import os
import re
import shutil
import subprocess
import sys
import tomllib

import pytest

from tests.support import ROOT, needs

PIP = [sys.executable, "-m", "pip", "--quiet"]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def call(*command, **options):
    done = subprocess.run(
        list(map(str, command)), capture_output=True, stdin=subprocess.DEVNULL, check=False, **options
    )
    assert done.returncode == 0, (command, done.stdout.decode()[-1000:], done.stderr.decode()[-2000:])
    return done.stdout.decode()


def from_wheel(folder):
    call(*PIP, "wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", folder, ROOT)
    return next(folder.glob("*.whl"))


def from_git(folder):
    for name in ("src", "templates", "cases"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    call("git", "init", cwd=folder)
    call("git", "add", ".", cwd=folder)
    call(
        "git", "-c", "user.name=Example", "-c", "user.email=example@example.invalid", "commit", "-m", "All", cwd=folder
    )
    return f"git+{folder.as_uri()}"


@needs("git")
@pytest.mark.parametrize("source", [from_wheel, from_git])
def test_from_new_to_archive(source, tmp_path):
    site, desk = tmp_path / "site", tmp_path / "My calculations"
    desk.mkdir()
    call(*PIP, "install", "--no-deps", "--no-build-isolation", "--target", site, source(tmp_path / "source"))
    environment = os.environ | {"PYTHONPATH": str(site), "TUBECALC_PASSPHRASE": "an example passphrase"}

    def tubecalc(*arguments):
        return call(site / "bin" / "tubecalc", *arguments, cwd=desk, env=environment)

    where = "import tubecalc.files as files; print(files.shipped('templates'))"
    assert call(sys.executable, "-c", where, cwd=desk, env=environment).startswith(str(site))
    (desk / "case.toml").write_text(tubecalc("new", "ubend-expansion"), encoding="utf-8")
    tubecalc("run", "case.toml")
    (report,) = (desk / "output").glob("*.pdf")
    for role in ("preparer", "checker", "approver"):
        tubecalc("keygen", "--name", f"Example {role.title()}", "-o", f"keys/{role}.p12")
        tubecalc("sign", report, "--role", role, "--key", f"keys/{role}.p12", "--accept-open-items")
    tubecalc("verify", report, "--trust", "keys")
    tubecalc("archive", "add", report, "--to", "store", "--trust", "keys")
    tubecalc("archive", "verify", "store")
    assert report.stem.partition("-rev")[0] in tubecalc("archive", "list", "store")
    tubecalc("validate", "-o", "accepted")
    assert sorted(path.suffix for path in (desk / "accepted").iterdir()) == [".json", ".pdf"]


def test_every_dependency_is_used_and_has_a_lower_bound():
    code = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "src").rglob("*.py"))
    owners = importlib.metadata.packages_distributions()
    imported = {*re.findall(r"(?m)^\s*(?:from|import) (\w+)", code), "ziamath"}  # That one is for its font.
    used = {owner.lower().replace("_", "-") for module in imported for owner in owners.get(module, ())}
    declared = {re.match(r"[\w-]+", each)[0]: each for each in PROJECT["dependencies"]}
    assert set(declared) == used - {"tubecalc"}
    assert all(re.search("[>=]=", each) for each in declared.values())
