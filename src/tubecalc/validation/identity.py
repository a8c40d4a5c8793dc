"""What a validation was run on."""

import hashlib
import platform
from pathlib import Path


def computer() -> dict[str, str]:
    return {
        "name": platform.node(),
        "system": platform.platform(),
        "processor": platform.machine(),
        "python": f"{platform.python_implementation()} {platform.python_version()}, {platform.python_compiler()}",
    }


def program_digest() -> str:
    """SHA-256 of tubecalc's Python files, which tells two copies apart when their version does not."""
    package = Path(__file__).parents[1]
    files = {path.relative_to(package).as_posix(): path for path in package.rglob("*.py")}
    lines = (f"{hashlib.sha256(files[name].read_bytes()).hexdigest()}  {name}\n" for name in sorted(files))
    return hashlib.sha256("".join(lines).encode()).hexdigest()
