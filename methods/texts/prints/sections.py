"""Cuts a document where its tables begin, and tells which declared tables a heading fits."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import groupby

from methods.texts.prints.layouts import Print, Shape
from methods.texts.prints.tokens import is_row, squeeze
from methods.texts.text import Line

_SECTION_LETTERS = 200_000  # after a caption; the longest table takes 10,000
_LEAD_LETTERS = 900  # a title with its header is shorter

_NUMBER = r"\s*(?:№|N)?\s*((?:[А-ЯA-Z]\.? ?)?\d+(?:\.\d+)*|[А-ЯA-Z]\b)"
_CAPTION = re.compile(rf"\W*(?:Т ?а ?б ?л ?и ?ц ?а|ТАБЛИЦА|Табл\.|Приложение|ПРИЛОЖЕНИЕ){_NUMBER}")
_CONTINUED = re.compile(rf"(?i:\W*(?:продолжение|окончание)(?: (?:табл|прил)[а-я]*\.?)?)(?:{_NUMBER})?\W*$")
_CITED = re.compile(rf"(?i:табл|приложен)[а-яА-Я]*\.?{_NUMBER}")
_RULE = re.compile(r"[\s|¦+=_:\u2500-\u257f-]+")
_FIGURES = re.compile(r"(?<![\w.,])\d+([.,]\d+)?[\s|│%]*$|\d[ |]+\d")
_DRAWN = re.compile("[|¦│┃║]")


@dataclass
class Section:
    lines: list[Line] = field(default_factory=list)
    number: str = ""  # of its caption
    intro: str = ""  # the sentence before the caption, if it introduces this table
    has_figures: bool = False
    size: int = 0

    @property
    def title(self) -> str:
        """The words after the caption, as far as they look like one sentence."""
        lines = self.lines[:6]
        if self.number:
            rest = _CAPTION.sub("", lines[0].text, count=1)
            lines = [replace(lines[0], text=rest, cells=()), *lines[1:]][not squeeze(rest) :]
        return _sentence([line for line in lines if not re.fullmatch(r"\(\w+\)", line.text.strip())])

    @property
    def heading(self) -> str:
        caption = _CAPTION.match(self.lines[0].text)
        title = self.title.strip(" .–—-*")
        return ". ".join(
            filter(None, (caption and caption[0], title if title.count(" ") > 1 else self.intro))
        )

    def lead(self, lines: int = 200) -> str:
        return squeeze(" ".join(line.text[:_LEAD_LETTERS] for line in self.lines[:lines]))[:_LEAD_LETTERS]


def find_sections(lines: Sequence[Line], shapes: Sequence[Shape]) -> Iterator[Section]:
    lines = _unwrapped(_without_margins(lines))
    section, seen = Section(), set[str]()
    for at, line in enumerate(lines):
        continued = _CONTINUED.match(line.text)
        if continued and (not section.number or squeeze(continued[1] or "") in ("", section.number)):
            continue
        caption = continued or _CAPTION.match(line.text)
        # A line that the section already has is its header or its title again.
        may_start = (section.has_figures or not section.number) and line.text not in seen
        if caption or (may_start and _starts_title(lines[at : at + 5], shapes)):
            if section.has_figures:
                yield section
            section = Section(number=squeeze(caption[1]) if caption else "")
            section.intro = _intro(lines[max(at - 4, 0) : at], section.number) if caption else ""
            seen.clear()
        elif not section.has_figures:
            section.has_figures = bool(
                _FIGURES.search(line.text[-_LEAD_LETTERS:]) or re.match(r"\d+ ", line.text)
            )
        if section.number:
            seen.add(line.text)
        section.size += len(line.text)
        if section.size < _SECTION_LETTERS or not section.lines:
            section.lines.append(line if section.size < _SECTION_LETTERS else Line("…", line.number))
    if section.has_figures:
        yield section


def candidates(section: Section, shapes: Sequence[Shape]) -> list[Shape]:
    """A title that names one of our tables rules out those that only the header below it would fit."""
    title, lead = squeeze(section.title), section.lead()
    named = [shape for shape in shapes if fits(shape.declared, title)]
    if named and not any(fits(s.declared, squeeze(_with_subtitle(section))) for s in named):
        named = []
    if named:
        return named
    is_titled = len(re.findall(r"[^\W\d]{3,}", section.title)) > 3
    return [
        shape
        for shape in shapes
        if _share(shape.declared, squeeze(section.intro) + lead) == 1
        and (not is_titled or _share(shape.declared, squeeze(section.intro) + title) >= 0.5)
    ]


def _with_subtitle(section: Section) -> str:
    return " ".join([section.title, *(line.text for line in section.lines[:4] if not line.cells[1:])])


def fits(declared: Print, squeezed: str) -> bool:
    return all(has_stems(words, squeezed) for words in declared.heading) and not any(
        has_stems(words, squeezed) for words in declared.without
    )


def _share(declared: Print, squeezed: str) -> float:
    return sum(has_stems(words, squeezed) for words in declared.heading) / len(declared.heading)


def has_stems(words: str, squeezed: str) -> bool:
    return _stems(words).search(squeezed) is not None


@cache
def _stems(words: str) -> re.Pattern[str]:
    """A space stands for a word's ending."""
    return re.compile("|".join(".{0,4}".join(map(squeeze, one.split())) for one in words.split("|")))


def _sentence(lines: Sequence[Line]) -> str:
    taken: list[str] = []
    for line in lines:
        start = line.text.lstrip("(*# ")[:2]
        if not line.spans and (sum(map(bool, line.own_cells)) > 1 or line.text.startswith("|")):
            break
        if taken and not (start[:1].islower() or start.isupper() or taken[-1].endswith(",")):
            break
        taken.append(line.text.strip(" |")[:_LEAD_LETTERS])
    return " ".join(taken)


def _starts_title(lines: Sequence[Line], shapes: Sequence[Shape]) -> bool:
    if not re.match(r"[\W\d]*[А-ЯA-Z]\S* \S+ \S", lines[0].text) or re.search(r"\d,\d+$", lines[0].text):
        return False
    sentence = _sentence(lines)
    if re.search(r"(?i)\bпо табл", sentence):  # a note that sends the reader to another table
        return False
    squeezed = squeeze(sentence)
    return any(fits(shape.declared, squeezed) for shape in shapes)


def _intro(before: Sequence[Line], number: str) -> str:
    prose = list(before)
    while any(is_row(line) and sum(map(bool, line.cells)) > 1 for line in prose):
        prose.pop(0)
    sentence = re.split(r"(?<=[.!?])\s+(?=[А-Я])", " ".join(line.text[-_LEAD_LETTERS:] for line in prose))[-1]
    cited = {squeeze(found) for found in _CITED.findall(sentence)}
    if cited:
        return sentence if cited == {number} else ""
    return sentence if re.search(r"[^\W\d]:?$", sentence) and not re.search(r"\d,\d", sentence) else ""


def _without_margins(lines: Sequence[Line]) -> list[Line]:
    """Without a PDF's page numbers and running heads."""
    if not lines or lines[0].page is None:
        return list(lines)
    pages = [list(own) for _, own in groupby(lines, lambda line: line.page)]
    edges = [line for page in pages for line in {*page[:2], *page[-2:]}]
    heads = Counter(line.text for line in edges if len(line.text.split()) > 1)
    offsets: Counter[int | None] = Counter(
        offset for line in edges if (offset := _page_offset(line)) is not None
    )
    dropped = {
        id(line)
        for line in edges
        if heads[line.text] > max(3, 0.8 * len(pages)) or offsets[_page_offset(line)] > max(1, len(pages) / 2)
    }
    return [line for line in lines if id(line) not in dropped]


def _page_offset(line: Line) -> int | None:
    number = re.fullmatch(r"[-– ]*(\d{1,4})[-– ]*", line.text)
    return int(number[1]) - (line.page or 0) if number else None


def _unwrapped(lines: Sequence[Line]) -> list[Line]:
    """Without drawn rules, and with the second line of a drawn cell joined to its first."""
    joined: list[Line] = []
    ruled = True
    for line in lines:
        if _RULE.fullmatch(line.text) and re.search(r"-{4}|[=_]{3}|[\u2500\u2501\u2550]", line.text):
            ruled = True
            continue
        if not ruled and _continues(joined[-1], line):
            cells = tuple(f"{a} {b}".strip() for a, b in zip(joined[-1].cells, line.cells, strict=True))
            line = replace(joined.pop(), text="│".join(("", *cells, "")), cells=cells)
        joined.append(line)
        ruled = False
    return joined


def _continues(above: Line, line: Line) -> bool:
    if line.table is not None or not _DRAWN.match(line.text) or not 2 < len(line.cells) == len(above.cells):
        return False
    filled = [at for at, cell in enumerate(line.cells) if cell]
    return (
        bool(filled)
        and 2 * len(filled) < sum(map(bool, above.cells))
        and all(above.cells[at] and not line.cells[at][0].isupper() and at < 2 for at in filled)
    )
