"""A record as a LaTeX document, which needs only the packages that every TeX has."""

from tubecalc.record.record import Record
from tubecalc.report.latex import outline
from tubecalc.report.latex.outline import Grid, Piece, Title
from tubecalc.report.latex.spelling import in_text

_PREAMBLE = r"""\usepackage[margin=20mm]{geometry}
\usepackage{amsmath,array,graphicx,iftex,longtable}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
  % A character that pdfTeX cannot set prints as its code.
  \newcommand\spare[2]{\ifcsname u8:\detokenize{#1}\endcsname\else\DeclareUnicodeCharacter{#2}{[U+#2]}\fi}
\else
  % Other engines would leave it out in silence: they stop, so that a font which has it can be chosen.
  \newcommand\spare[2]{\tracinglostchars=3 }
\fi
\setlength\parindent{0pt}
\setlength\parskip{4pt}
\setlength\tabcolsep{3pt}
\setlength\extrarowheight{2pt}
\protected\def\_{\text{\textunderscore}\allowbreak}
\setcounter{secnumdepth}{0}
\raggedright
% A step's description, and its citation.
\newcommand\step[2]{\par\medskip#1\nobreak\hfill\penalty50\quad\mbox{}\nobreak\hfill{\footnotesize#2}\par\nopagebreak}
% One statement, made smaller if it is too wide.
\newsavebox\maths
\newcommand\statement[1]{\sbox\maths{\qquad$\displaystyle#1$}%
  \ifdim\wd\maths>\linewidth\resizebox{\linewidth}{!}{\usebox\maths}\else\usebox\maths\fi\par}
"""


def render_tex(record: Record) -> str:
    body = "\n\n".join(map(_latex, outline.of_record(record)))
    head = rf"\documentclass[{record.office.paper.lower()}paper]{{article}}"
    rare = [rf"\spare{{{letter}}}{{{ord(letter):04X}}}" for letter in sorted(set(body)) if not letter.isascii()]
    return "\n".join([head, _PREAMBLE, *rare, r"\begin{document}", "", body, "", r"\end{document}", ""])


def _latex(piece: Piece) -> str:
    if isinstance(piece, Title):
        text = in_text(piece.text)
        return (rf"{{\LARGE\bfseries {text}\par}}", rf"\section{{{text}}}", rf"\subsection{{{text}}}")[piece.level]
    if isinstance(piece, Grid):
        widths = (rf"\dimexpr{share / sum(piece.shares):.3f}\linewidth-6.5pt" for share in piece.shares)
        columns = "".join(rf">{{\raggedright\arraybackslash}}p{{{width}}}" for width in widths)
        # The {} keeps a row that starts with [ or * from being read as part of the \\ before it.
        head, *body = ("{}" + " & ".join(map(in_text, row)) + r" \\" for row in piece.rows)
        opening = rf"{{\small\begin{{longtable}}{{{columns}}}"
        return "\n".join([opening, head + r" \hline\endhead", *body, r"\end{longtable}}"])
    if not piece.maths and not piece.outcome:
        return in_text(piece.text)
    lines = [rf"\step{{{in_text(piece.text)}}}{{{in_text(piece.citation)}}}"]
    lines += [rf"\statement{{{each}}}" for each in piece.maths]
    return "\n".join([*lines, rf"\nopagebreak\qquad {in_text(piece.outcome)}"] if piece.outcome else lines)
