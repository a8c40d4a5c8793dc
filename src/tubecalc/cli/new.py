"""tubecalc new"""

import click


@click.command("new")
@click.argument("method")
def command(method: str) -> None:
    """Print a commented case for METHOD, which runs and passes as it stands."""
    from tubecalc.case.starter import starter

    click.echo(starter(method), nl=False)
