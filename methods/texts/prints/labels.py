"""Finds the declared labels among tokens.

A label is text as a book prints it. `|` parts its spellings, `[…]` may be left out, and `*` ends a stem.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from methods.texts.prints.tokens import DITTO, Token, fold, split

Role = Literal["group", "row", "over", "column", "subcolumn", "subsubcolumn", "filler"]
Mark = tuple[Role, str]
COLUMN_ROLES: tuple[Role, ...] = ("column", "subcolumn", "subsubcolumn")

_ABOVE_WORDS = [fold(word) for word in ("свыше", "св", "от", "более", "выше")]
_ABOVE = f"(?:{'|'.join(_ABOVE_WORDS)}|{DITTO})"
_UNIT = "(?:[а-я]{1,3} )?"
_INCLUSIVE = f"(?:(?:включ[а-я]*|{DITTO}) )?"
# Read whole, so that «свыше 1 до 2» is never taken for «до 2».
_ANY_RANGE = re.compile(f"(?<= )(?:{'|'.join(_ABOVE_WORDS)}|ниже) <[^>]+> {_UNIT}до <[^>]+> ")


@dataclass(slots=True)
class Item:
    """A label with its `marks`, a word that is in no label, a printed cell of one or two values, or a blank."""

    kind: Literal["label", "word", "value", "blank"]
    tokens: list[Token]
    marks: frozenset[Mark] = frozenset()

    @property
    def line(self) -> int:
        return self.tokens[0].line

    @property
    def cell(self) -> int | None:
        return self.tokens[0].cell

    @property
    def is_integer(self) -> bool:
        return len(self.tokens) == 1 and self.tokens[0].shown.lstrip("-").isdigit()

    def named(self, *roles: Role) -> frozenset[str]:
        return frozenset(label for role, label in self.marks if role in roles)

    def touches(self, following: "Item") -> bool:
        """Whether the two stand in one cell, or in one line that has no cells."""
        return (self.tokens[-1].line, self.tokens[-1].cell) == (following.line, following.cell)


def shown(label: str) -> str:
    return re.sub(r"[\[\]*]", "", label.split("|")[0])


def literal(text: str) -> str:
    """A user's title as a label."""
    return re.sub(r"[\[\]*|]", " ", text)


def find_labels(tokens: Sequence[Token], marks: Iterable[Mark], filler: tuple[str, ...]) -> list[Item]:
    """From the left, the longest label wins. Labels that fit the same tokens share an item."""
    text, starts, ends = _joined(tokens)
    found: dict[int, dict[int, set[Mark]]] = {}
    for match in _ANY_RANGE.finditer(text):
        found.setdefault(starts[match.start()], {}).setdefault(ends[match.end()], set())
    for mark in marks:
        for pattern in _patterns(mark[1], () if mark[0] == "filler" else filler):
            for match in pattern.finditer(text):
                if not match[1]:
                    continue
                start, end = starts[match.start()], ends[match.end(1)]
                # A row's label may go on in the cell below. Under a heading stands another one.
                if (
                    mark[0] in ("group", "row")
                    or tokens[start].cell is None
                    or tokens[start].line == tokens[end - 1].line
                ):
                    found.setdefault(start, {}).setdefault(end, set()).add(mark)
    items, at = [], 0
    while at < len(tokens):
        end = max(found.get(at, [at + 1]))
        own = [token for token in tokens[at:end] if token.kind != "blank"] or [tokens[at]]
        item = Item("label", own, frozenset(found.get(at, {}).get(end, ())))
        if not item.marks or (len(own) == 1 and own[0].kind == "number" and not item.is_integer):
            item = unlabelled(own)
        items.append(item)
        at = end
    return items


def unlabelled(tokens: list[Token]) -> Item:
    kind = tokens[0].kind
    return Item("word" if kind == "word" else "blank" if kind == "blank" else "value", tokens)


def _joined(tokens: Sequence[Token]) -> tuple[str, dict[int, int], dict[int, int]]:
    """Each token with a space after it, and a bar where no label may cross; the tokens by offset."""
    parts, starts, ends = [" "], {}, {}
    size, last = 1, None
    for at, token in enumerate(tokens):
        if token.kind == "blank":
            continue
        if token.cell != last:
            parts.append("| ")
            size += 2
        parts.append(token.text + " ")
        starts[size], last = at, token.cell
        size += len(token.text) + 1
        ends[size] = at + 1
    return "".join(parts), starts, ends


@lru_cache(maxsize=4096)
def _patterns(label: str, filler: tuple[str, ...]) -> list[re.Pattern[str]]:
    optional = {fold(word) for word in filler if word.isalpha()}
    return [re.compile(f"(?<= )(?=({_spelling(one, optional)})(?<= ))") for one in label.split("|")]


def _spelling(text: str, optional: set[str]) -> str:
    if len(text) == 1 and text.isalpha():
        return f"{fold(text)} "
    pattern = ""
    for part in re.findall(r"\[[^\]]*\]|[^\[*]+\*?", text):
        words = _words(list(split(part.strip("[]*"))), optional, stem=part.rstrip("]").endswith("*"))
        pattern += f"(?:{words})?" if part.startswith("[") else words
    return pattern


def _words(tokens: list[Token], optional: set[str], stem: bool) -> str:
    pattern = ""
    while tokens:
        token = tokens.pop(0)
        if token.text in _ABOVE_WORDS and tokens and tokens[0].kind == "number":
            pattern += f"(?:{_ABOVE} )" + "?" * _is_range(tokens[1:])
        elif token.kind == "number" and _is_range(tokens):
            lower, upper = re.escape(token.text), re.escape(tokens[1].text)
            pattern += f"(?:от )?{lower} {_UNIT}(?:до|-|{DITTO}) {upper} {_INCLUSIVE}"
            del tokens[:2]
        elif token.kind == "number":
            pattern += f"(?:- )?{re.escape(token.text)} " if pattern else f"{re.escape(token.text)} "
        else:
            # A long word may be broken anywhere, and any two words run together.
            letters = [re.escape(letter) for letter in token.text.lower()]
            word = (" ?" if len(letters) > 4 else "").join(letters)
            word = f"(?i:{word})" + ("[а-я]* " if stem and not tokens else " ?")
            pattern += f"(?:{word})?" if token.text in optional else word
    return pattern


def _is_range(rest: list[Token]) -> bool:
    return len(rest) > 1 and rest[0].text in ("до", "-") and rest[1].kind == "number"
