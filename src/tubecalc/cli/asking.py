"""Asking the user, when there is one. A passphrase is never an argument: other users could read it."""

import os
import sys

import click

from tubecalc.errors import Refusal

PASSPHRASE = "TUBECALC_PASSPHRASE"


def has_terminal() -> bool:
    return sys.stdin is not None and not sys.stdin.closed and sys.stdin.isatty()


def passphrase(prompt: str, *, twice: bool = False) -> str:
    if PASSPHRASE in os.environ:
        return os.environ[PASSPHRASE]
    if not has_terminal():
        raise Refusal(f"There is no terminal at which to ask for the passphrase. Set {PASSPHRASE}.")
    return str(click.prompt(prompt, "", hide_input=True, confirmation_prompt=twice, show_default=False, err=True))
