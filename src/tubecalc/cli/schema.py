"""tubecalc schema"""

import json

import click


@click.command("schema")
@click.argument("what", type=click.Choice(["case", "record"]))
def command(what: str) -> None:
    """Print the JSON Schema of a case file or of a record."""
    from tubecalc.case.schema import schema as of_case
    from tubecalc.record.storage import schema as of_record

    click.echo(json.dumps(of_case() if what == "case" else of_record(), indent=1))
