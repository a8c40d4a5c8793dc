"""tubecalc methods"""

import textwrap

import click

from tubecalc.cli.terminal import complain, say, table


@click.command("methods")
@click.argument("method", required=False)
def command(method: str | None) -> None:
    """List the methods, or one method's inputs and limits."""
    from tubecalc.case.starter import starter
    from tubecalc.methods.describe import describe
    from tubecalc.methods.registry import CUSTOM, MATERIAL, find_method, loadable_methods

    own = {CUSTOM: "Your own inputs, steps and checks", MATERIAL: "Properties at a temperature, from your own tables"}
    if method is None:
        methods, refusals = loadable_methods()
        table(("Method", "Gives"), [*((each.name, each.title) for each in methods), *own.items()])
        for refusal in refusals:
            complain(str(refusal))
        return
    if (name := method.casefold()) in own:
        say(f"{name}: {own[name]}. For example:\n\n{starter(name)}")
        return
    found = find_method(method)
    say(f"{found.name} (version {found.version}): {found.title}\n")
    for text in (found.summary, *(source.reference for source in found.sources)):
        say(textwrap.fill(text.replace("`", ""), 100) + "\n")
    rows = [describe(found, declared) for declared in found.inputs]
    table(
        ("Input", "Is", "Kind", "Default", "Range"), [(r.key, r.description, r.kind, r.default, r.range) for r in rows]
    )
    for heading, texts in (("Rules", [rule.text for rule in found.rules]), ("Limits", found.limits)):
        if texts:
            say(f"\n{heading}")
        for text in texts:
            say(textwrap.fill(text.replace("`", ""), 100, initial_indent="- ", subsequent_indent="  "))
