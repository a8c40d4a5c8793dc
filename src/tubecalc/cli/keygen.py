"""tubecalc keygen"""

from pathlib import Path

import click

from tubecalc.cli.asking import passphrase
from tubecalc.cli.terminal import say


@click.command("keygen")
@click.option("--name", required=True, help="The signer's name, as it stands on the cover.")
@click.option(
    "-o", "--output", required=True, metavar="KEY.p12", type=click.Path(path_type=Path), help="The key file to write."
)
@click.option("--years", type=click.IntRange(1, 100), default=10, show_default=True, help="How long it is valid.")
def command(name: str, output: Path, years: int) -> None:
    """Make a signing key, and its certificate as KEY.pem.

    The passphrase is asked for, or taken from TUBECALC_PASSPHRASE.
    """
    from cryptography.hazmat.primitives.hashes import SHA256

    from tubecalc.signing.keys import certificate_path, check_new_key, make_key

    check_new_key(name, output)
    certificate = make_key(name, output, passphrase("Passphrase for the new key", twice=True), years)
    say(f"Wrote {output}: the key of {name.strip()}. Keep it to yourself.")
    say(f"Wrote {certificate_path(output)}: its certificate. Give it to those who verify.")
    say(f"Valid until {certificate.not_valid_after_utc:%Y-%m-%d}. SHA-256 {certificate.fingerprint(SHA256()).hex()}")
