"""Words that make a heading another table's, though it has all of ours."""

import re

from methods.texts.prints.layouts import Shape, declared_layouts
from methods.texts.prints.sections import Section, has_stems
from methods.texts.prints.tokens import squeeze

_NEGATION = re.compile(r"(?i)\b(?:вне|не|кроме|без|исключ\w+|за пределами)\s+(?!метан)\w+")
_STEM = 4


def narrowing_words(section: Section, header: str, shape: Shape) -> str:
    """The first such words, or nothing. `header` is all that stands above the first row."""
    layout, declared = declared_layouts()[shape.table], shape.declared
    ours = " ".join([declared.title, *declared.heading, *(label for _, label in shape.marks)])
    for negation in _NEGATION.findall(header):
        if not re.search(rf"(?i)\b{' '.join(word[:_STEM] for word in negation.split())}", ours):
            return str(negation)
    for stems in layout.narrowing:
        if has_stems(stems, squeeze(header)) and not has_stems(stems, squeeze(declared.title)):
            whole = re.search(r"(?i)\w*" + r"\w*\s+".join(map(re.escape, stems.split())) + r"\w*", header)
            return whole[0] if whole else f"{stems}…"
    is_titled = any(has_stems(stems, squeeze(section.title)) for stems in declared.heading)
    if not layout.wording or not is_titled:
        return ""
    known = {squeeze(word)[:_STEM] for word in re.findall(r"\w+", f"{ours} {layout.wording}")}
    words = re.findall(rf"[а-яёА-ЯЁ]{{{_STEM},}}", re.sub(r"(?<=\w)[-\xad]\s*", "", section.title))
    return next((word for word in words if squeeze(word)[:_STEM] not in known), "")
