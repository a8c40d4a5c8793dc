"""The usual slips in TOML, each reported with its line mended. Reading goes on past them, to find the rest."""

import re
import tomllib
from collections.abc import Callable, Iterator
from typing import Any

from tubecalc.case.positions import TOKEN, tokens
from tubecalc.errors import Problem, Refusal, shortened

MAX_SLIPS = 30
_MAX_LINE = 2000
_MAX_REREAD = 3_000_000
"""Characters that are read again in trying mends."""

_ASSIGNMENT = re.compile(r"""(\s*[^\s=#\[{][^=#]*=\s*)(.*?)(\s+#[^"']*)?""")
_FILE_NAME = re.compile(r'"[^"\n]*\.(?:png|jpe?g|svg|csv|tsv|txt|xlsx|toml|pdf|json)"', re.IGNORECASE)
_LIST_HEADER = re.compile(r"\[(analysis|load_case|reference|assumption|revision|figure|analysis\.(?:steps|checks))\]")


def parsed(text: str, problems: list[Problem]) -> tuple[str, dict[str, Any]]:
    """The text with its slips mended, and its content. Each slip is added to `problems`, or all are refused."""
    slips: list[Problem] = []
    lines = _without_false_escapes(text, slips).split("\n")
    budget = _MAX_REREAD
    while isinstance(outcome := _attempt(lines), Problem):
        number, line = outcome.line, lines[outcome.line - 1]
        for advice, mended in _mends(lines, outcome) if len(line) <= _MAX_LINE and len(slips) < MAX_SLIPS else ():
            budget -= len(text)
            lines[number - 1] = mended
            after = _attempt(lines if budget > 0 else [mended])
            if not isinstance(after, Problem) or after.line > number or (_is_repeat(after) and not _is_repeat(outcome)):
                slips.append(Problem(advice, line=number))
                break
        else:
            raise Refusal(*slips, Problem(_unmended(line, outcome), line=number))
        if budget <= 0:
            raise Refusal(*slips)
    problems += slips
    return "\n".join(lines), outcome


def _attempt(lines: list[str]) -> dict[str, Any] | Problem:
    text = "\n".join(lines) + "\n"
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).rpartition(" (at ")
        if line := re.match(r"line (\d+)", place):
            return Problem(cause, line=min(int(line[1]), len(lines)))
        return Problem(cause, line=max((line for token, line in tokens(text) if token != "\n"), default=1))
    except ValueError as error:
        raise Refusal("this holds too long a number.") from error


def _is_repeat(error: Problem) -> bool:
    return error.message.startswith(("Cannot overwrite", "Cannot declare"))


def _unmended(line: str, error: Problem) -> str:
    shown = shortened(line.strip())
    if _is_repeat(error) and line.lstrip().startswith("["):
        if shown.startswith("[["):
            return f"{shown} follows a table or key of that name. Write every one as {shown}."
        owner = re.match(r"\[(analysis|load_case)\.", shown)
        return f"{shown} is given twice. Join the two{f', or put [[{owner[1]}]] between them' if owner else ''}."
    if error.message.startswith("Unclosed array"):
        return f"a list above lacks a comma or its closing ], at: {shown}"
    if error.message.startswith("Invalid initial character") and line.rstrip().endswith(("{", ",")):
        return f"what is between {{ and }} must be on one line: {shown}"
    return f"this is not TOML ({shortened(error.message)}): {shown}"


def _advice(cause: str, mended: str) -> str:
    return f"{cause} Write: {shortened(mended.strip(), 200)}"


def _without_false_escapes(text: str, slips: list[Problem]) -> str:
    r"""TOML takes "figures\new.png" and "\beta" without complaint, and reads a line end and a backspace."""
    lines = text.split("\n")
    for token, number in tokens(text) if "\\" in text else ():
        if token[0] != '"' or "\\" not in token:
            continue
        is_file = _FILE_NAME.fullmatch(token)
        for place, part in enumerate(token.split("\n"), number):
            if is_file and "\\" in re.sub(r"\\(\\|u[0-9A-Fa-f]{4})", "", part):
                cause, mended = "a backslash in quotes starts an escape.", re.sub(r"\\+", "/", part)
            elif re.search(r"\\([bf]|r[a-z])", part.replace("\\\\", "")):
                cause, mended = "a backslash in quotes must be doubled.", _doubled(part)
            else:
                continue
            lines[place - 1] = lines[place - 1].replace(part, mended)
            slips.append(Problem(_advice(cause, lines[place - 1]), line=place))
            if len(slips) >= MAX_SLIPS:
                raise Refusal(*slips)
    return "\n".join(lines)


def _mends(lines: list[str], error: Problem) -> Iterator[tuple[str, str]]:
    """Things to try, each with what to tell the user. Every mend builds on those before it."""
    line = lines[error.line - 1]
    assignment = _ASSIGNMENT.fullmatch(line)
    key = shortened(line.partition("=")[0].strip())
    if _is_repeat(error):
        if header := _LIST_HEADER.fullmatch(line.strip()):
            raise Refusal(Problem(f"{header[0]} is given twice. Write each as [{header[0]}]", line=error.line))
        if assignment:
            same = (i for i in range(error.line - 1, 0, -1) if lines[i - 1].partition("=")[0].strip() == key)
            earlier = next((f", here and on line {i}" for i in same), "")
            yield f"{key} is given twice{earlier}. Keep one, and remove: {shortened(line.strip())}", ""
        return
    if assignment and (not assignment[2] or assignment[2].startswith("#")):
        yield f"{key} has no value. Give one, or remove the line.", ""
        return
    causes = []
    for cause, mend in _MENDS:
        if (mended := mend(line)) != line:
            line = mended
            causes.append(cause)
            yield _advice("; ".join(causes) + ".", line), line


def _doubled(line: str) -> str:
    return re.sub(r'\\\\|\\"|\\', lambda found: found[0] if len(found[0]) > 1 else "\\\\", line)


def _straight(line: str) -> str:
    return re.sub("[‘’](?![a-z]\\b)|(?<![A-Za-z])[‘’]", "'", re.sub("[“”„«»″]", '"', line))


def _inches(line: str) -> str:
    line = re.sub(r'(?<=[\d¼-¾⅛-⅞]) ?""(?=\s*(?:[,\]}#]|$))', ' in"', line)
    return re.sub(r'(=\s*)([\d./ -]*\d)"\s*$', r'\1"\2 in"', line)


def _key(line: str) -> str:
    found = re.fullmatch(r"(\s*)([^\W\d][\w -]*)[=:]=?\s*(.*)", line)
    if not found or (re.fullmatch(r"[A-Za-z0-9_-]+\s*", found[2]) and re.match("=(?!=)", line[found.end(2) :])):
        return line
    key = "_".join(found[2].split())
    return f"{found[1]}{key} = {found[3]}" if key.isascii() else f'{found[1]}"{key}" = {found[3]}'


def _truth(line: str) -> str:
    pattern = r"(?i)(=\s*)(?:(true|yes)|false|no)(?=\s*(?:[,}#]|$))"
    return re.sub(pattern, lambda found: found[1] + ("true" if found[2] else "false"), line)


def _is_value(text: str) -> bool:
    return not isinstance(_attempt([f"x = {text}"]), Problem)


def _as_value(text: str) -> str:
    if _is_value(text):
        return text
    if split := re.fullmatch(r'"([^"]*\d)"\s*([^"]+)', text):
        return f'"{split[1]} {split[2]}"'
    inner = text.removeprefix(text[0]).removesuffix(text[0]) if text[0] in "\"'" else text
    return f"'{inner}'" if '"' in inner and "'" not in inner else '"' + re.sub(r'(?<!\\)"', r'\\"', inner) + '"'


def _quoted(line: str) -> str:
    assignment = _ASSIGNMENT.fullmatch(line.rstrip())
    if assignment and assignment[2] and not assignment[2].startswith(("[", "{", '"""', "'''")):
        return assignment[1] + _as_value(assignment[2]) + (assignment[3] or "")
    if not assignment and line.lstrip().startswith("["):
        return line
    # In a list or an inline table: each run of bare words that is not a key.
    mended, done, start, end = "", 0, -1, 0
    for token in TOKEN.finditer(line + "\n"):
        if token[0][0] not in "[]{}=,#\n":
            start, end = token.start() if start < 0 else start, min(token.end(), len(line))
            continue
        if start >= 0 and token[0] != "=" and (assignment or token[0] != "\n" or line[start].isdigit()):
            mended, done = mended + line[done:start] + _as_value(line[start:end]), end
        start = -1
    return mended + line[done:]


_MENDS: tuple[tuple[str, Callable[[str], str]], ...] = (
    ("a comment starts with #", lambda line: re.sub(r"^(\s*)(//|;)", r"\1#", line)),
    ("quotes must be straight", _straight),
    ("an inch mark ends the quotes", _inches),
    ("a backslash in quotes must be doubled", _doubled),
    ("a key is one word before =, and in quotes unless it is of Latin letters", _key),
    ("a yes or no is true or false, in small letters", _truth),
    ("text and quantities go in one pair of quotes", _quoted),
    ("a list ends with ]", lambda line: f"{line.rstrip()}]" if line.count("[") > line.count("]") else line),
)
