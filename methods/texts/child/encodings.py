"""Text in the encodings that Russian documents come in."""

import codecs
import re

from .lines import RefusalError

_SAMPLE = 100_000
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = ("cp1251", "koi8-r", "cp866", "mac-cyrillic")


def decode(content: bytes) -> str:
    """By the bytes alone: a saved page often declares the encoding that it had on its server."""
    text = content.decode(_encoding(content), "replace")
    sample = text[:_SAMPLE].rstrip("\x00\x1a")
    if len(re.findall("[\x00-\x08\x0e-\x1a\ufffd]", sample)) > 1 + len(sample) // 100:
        raise RefusalError("unknown")
    return text


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    sample = content[:_SAMPLE]
    # In UTF-16 every other byte of Latin or Russian text is 0 or 4, and of drawn boxes 0x25.
    for high, encoding in ((sample[1::2], "utf-16-le"), (sample[::2], "utf-16-be")):
        if 0 in high and high.count(0) + high.count(4) + high.count(0x25) > 0.8 * len(high):
            return encoding
    first = re.search(rb"[\x80-\xff]", content)
    sample = content[first.start() if first else 0 :][:_SAMPLE]
    as_utf8 = sample.decode("utf-8", "replace")
    if 5 * as_utf8.count("\ufffd") <= sum(not letter.isascii() for letter in as_utf8):
        return "utf-8"
    return max(_CODE_PAGES, key=lambda page: _likeness(sample.decode(page, "replace")))


def _likeness(text: str) -> int:
    """Russian words have their commonest letters in lower case, and a capital only at the start."""
    return len(re.findall("[оеаинтсрвл]", text)) + len(re.findall(r"\b[А-Я][а-я]{2}", text))
