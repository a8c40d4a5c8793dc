"""A case's faults, gathered so that the user gets them all at once, each once, in the order of the file."""

from dataclasses import replace

from tubecalc.errors import Problem, Refusal

MAX_PROBLEMS = 100

MISSING = "\ue000"
"""Stands in for required text that was left out, so that reading can go on. No message about it is shown."""


def keep(problems: list[Problem], *new: Problem) -> None:
    """Add to the list; past `MAX_PROBLEMS`, stop looking."""
    for problem in new:
        if problem.message and problem not in problems and not (problems and MISSING in str(problem)):
            problems.append(problem)
        if len(problems) >= MAX_PROBLEMS:
            raise Refusal(*refusal_of(problems).problems, "There may be more. Mend these, and run it again.")


def refusal_of(problems: list[Problem], first_file: str = "") -> Refusal:
    """A fault in a shared input is the same in every analysis that takes it, and is given once."""
    distinct: dict[Problem, Problem] = {}
    for problem in problems:
        bare = replace(problem, analysis="", key="")
        distinct[bare] = bare if distinct.get(bare, problem).analysis != problem.analysis else problem
    return Refusal(*sorted(distinct.values(), key=lambda each: (each.file != first_file, each.file, each.line)))
