"""The Jinja2 templates: ours, behind any of the office's own."""

from pathlib import Path
from typing import Any

import jinja2
from jinja2.sandbox import SandboxedEnvironment

from tubecalc.errors import Refusal
from tubecalc.files import shipped
from tubecalc.record import standing
from tubecalc.record.matter import ROLES
from tubecalc.report.names import with_symbols
from tubecalc.report.prose import markdown
from tubecalc.report.studies import breakable, study_sections
from tubecalc.report.tables import folded, unbroken
from tubecalc.units.formats import margin_text, utilisation_text


def render(name: str, overrides: Path | None, **values: Any) -> str:
    """An override can extend the template that it replaces, as `tubecalc/NAME`."""
    ours = jinja2.FileSystemLoader(shipped("templates"))
    loaders = [
        *([jinja2.FileSystemLoader(overrides)] if overrides else []),
        ours,
        jinja2.PrefixLoader({"tubecalc": ours}),
    ]
    environment = SandboxedEnvironment(
        loader=jinja2.ChoiceLoader(loaders),
        autoescape=jinja2.select_autoescape(("html",)),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "symbols": with_symbols,
        "merged": standing.merged,
        "markdown": markdown,
        "breakable": breakable,
        "folded": folded,
        "unbroken": unbroken,
        "margin": margin_text,
        "utilisation": utilisation_text,
    }
    environment.globals |= {"standing": standing, "roles": ROLES, "study_sections": study_sections}
    try:
        return environment.get_template(name).render(values)
    except (jinja2.TemplateError, UnicodeError, TypeError) as error:
        if overrides is None:
            raise
        place = f"{error.filename}, line {error.lineno}" if isinstance(error, jinja2.TemplateSyntaxError) else overrides
        raise Refusal(f"{place}: the template cannot be used: {error}.") from error
