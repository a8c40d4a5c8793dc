"""Thin commands over the library. Each lives in a module of its own name, and imports what is heavy when it runs."""

import gc

import click

from tubecalc.cli import (
    archive,
    diff,
    explain,
    export,
    keygen,
    methods,
    new,
    run,
    schema,
    sign,
    solve,
    streams,
    sweep,
    validate,
    verify,
)
from tubecalc.cli.terminal import FAULT, REFUSED, complain, own_fault
from tubecalc.errors import Refusal


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="tubecalc")
def tubecalc() -> None:
    """Signed, traceable calculations of thermal stress in heat-exchanger tubes.

    Exit status: 0 all is well; 1 a check or a verification failed; 2 refused, and nothing written; 3 our own fault.
    """


for module in (run, methods, new, schema, validate, sweep, solve, explain, diff, export, keygen, sign, verify, archive):
    tubecalc.add_command(module.command)


def main(arguments: list[str] | None = None) -> int:
    """The one place where an exception becomes a message and an exit status."""
    streams.prepare()
    try:
        return int(tubecalc.main(arguments, "tubecalc", standalone_mode=False) or 0)
    except Refusal as refusal:
        complain(str(refusal))
        return REFUSED
    except click.ClickException as error:
        error.show()
        return REFUSED
    except click.Abort:
        complain("Stopped.")
        return 130
    except Exception as error:
        complain(own_fault(error))
        return FAULT


def program() -> int:
    """`main`, as a process of its own. A report makes millions of objects and little garbage, so collecting is rare."""
    gc.set_threshold(2_000_000, 5, 5)
    status = main()
    gc.freeze()  # Or Python would go through them all once more as it exits.
    return status
