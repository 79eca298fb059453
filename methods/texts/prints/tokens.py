"""Lines as words and numbers, spelled one way whatever the copy did to them."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from methods.texts.text import Line

DITTO = '"'
_LOOK_ALIKES = str.maketrans("aceopxykmthbьё", "асеорхукмтнвве")
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—―−⁻", "-"))
_POWER = re.compile(r"(?<=\d) ?[·∙⋅•*×xх] ?10 ?\^?\{? ?[-⁻−–] ?([\d⁰¹²³⁴⁵⁶⁷⁸⁹]{1,2})(?![.,]?\d)")
_DROPPED = re.compile(r"(?<!м)[⁰¹²³⁴⁵⁶⁷⁸⁹]+\)?|(?<=\b[А-Я])\d\)|[°º˚] ?[CС]\b|№|℃")  # footnotes, degrees
_TOKEN = re.compile(
    r"(?P<number>(?:(?<![\w)*-])-)?\d+(?:[.,]\d+)*(?:[eEЕ][-+]\d\d?(?!\d))?)"
    r"|(?P<word>[^\W\d_]+(?:-[а-я]+)*)"
    r"|(?P<link>(?<=\d)-(?= ?\d))"
    r"|(?P<dash>(?<![\w)-])-{1,3}(?![\w-]))"
    r'|(?P<ditto>(?<!\S)-?[«»"“”„]-?(?!\S))'
)

Kind = Literal["word", "number", "dash", "link", "blank"]


@dataclass(slots=True)
class Token:
    kind: Kind
    text: str  # folded
    shown: str
    line: int
    cell: int | None = None  # its column, if the line is a row of cells
    value: float | None = None
    glue: str = ""  # "/" or "(" before it
    unsure: bool = False  # a number that touches a letter or follows a sign such as "<"


def fold(word: str) -> str:
    """Only a lone capital keeps its case: «Т» is a period, and «т» a unit."""
    folded = word.lower().translate(_LOOK_ALIKES)
    return folded.upper() if len(word) == 1 and word.isupper() else folded


def squeeze(text: str) -> str:
    """Letters and digits alone, so that no break or hyphen hides a word of a heading."""
    return re.sub(r"[\W_]+", "", text.lower().translate(_LOOK_ALIKES))


def is_row(line: Line) -> bool:
    """Whether its cells are a table's columns. A PDF's are only gaps, and some copies give each cell a line."""
    if line.spans or not line.cells:
        return False
    return (
        line.table is not None
        or sum(map(bool, line.cells)) > 1
        or (len(line.cells) > 2 and not line.cells[1])
    )


def tokenize(lines: Sequence[Line]) -> list[Token]:
    tokens: list[Token] = []
    ending = ""
    for at, line in enumerate(lines):
        start = len(tokens)
        if is_row(line):
            for column, cell in enumerate(line.own_cells):
                tokens += list(split(cell, at, column)) or [Token("blank", "", "", at, column)]
        else:
            tokens += split(line.text, at)
            if 0 < start < len(tokens):
                _join_lines(tokens, start, ending)
            filled = max((index for index, cell in enumerate(line.cells) if cell), default=0)
            tokens += [Token("blank", "", "", at) for _ in line.cells[filled + 1 :]]
        ending = line.text[-2:]
    return tokens


def _join_lines(tokens: list[Token], start: int, ending: str) -> None:
    last, first = tokens[start - 1], tokens[start]
    if ending.endswith("/"):
        first.glue = "/"
    elif re.fullmatch(r"[^\W\d]-", ending) and last.kind == first.kind == "word" and first.shown.islower():
        last.text = (last.text + tokens.pop(start).text).lower()


def split(text: str, line: int = 0, cell: int | None = None) -> Iterator[Token]:
    text = _DROPPED.sub(" ", _POWER.sub(lambda power: "e-" + unicodedata.normalize("NFKC", power[1]), text))
    text = unicodedata.normalize("NFKC", text.translate(_DASHES))
    text = re.sub(r"(?<![^\W\d_])([CСNS])0(?![.,]\d)", r"\1O", text)
    text = re.sub(r"(?<=[а-я])- (?=[а-я]{2})", "-", text)
    end = 0
    for found in _TOKEN.finditer(text):
        before, shown, end = text[end : found.start()], found[0], found.end()
        glue = "/" if "/" in before else "(" if "(" in before else ""
        if found.lastgroup == "number" and len(re.findall("[.,]", shown)) < 2 and len(shown) < 25:
            number = Decimal(shown.replace(",", ".").replace("Е", "e"))
            unsure = bool(
                re.search(r"[<>≤≥~≈±]|(^|\s)[.,]$", before) or re.match(r"[.,]?[^\W\d]", text[end:])
            )
            yield Token("number", f"<{number.normalize():f}>", shown, line, cell, float(number), glue, unsure)
        elif found.lastgroup in ("dash", "link"):
            yield Token("dash" if found.lastgroup == "dash" else "link", "-", "—", line, cell, glue=glue)
        else:
            word = DITTO if found.lastgroup == "ditto" else fold(shown.replace("-", ""))
            yield Token("word", word, shown, line, cell)
