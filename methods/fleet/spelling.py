"""Names and words as people type them: any case, either alphabet, look-alike letters."""

import re
import unicodedata

_CYRILLIC, _LATIN = "авекмнорстух", "abekmhopctyx"
_TO_LATIN = str.maketrans(_CYRILLIC, _LATIN)
_TO_CYRILLIC = str.maketrans(_LATIN, _CYRILLIC)
_SOUNDS = "a b v g d e zh z i y k l m n o p r s t u f h ts ch sh sch - y - e yu ya"
_TRANSLITERATION = {ord("а") + index: sound.strip("-") for index, sound in enumerate(_SOUNDS.split())}
_SAME_SOUNDS = (("ph", "f"), ("x", "ks"), ("dzh|j", "g"), ("c(?=[eiyh])|ts|z", "s"), ("c|q", "k"), ("w", "v"))
# «KAMA3», «3ИЛ»: a digit 3 at the edge of a word stands for «З».
_THREE_AS_LETTER = re.compile(r"(?<=[a-zа-я]{2})3(?!\w)|(?<!\w)3(?=[a-zа-я]{2})")


def _lower(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().replace("ё", "е").replace("š", "s")


def plain(text: str) -> str:
    """Lower case, with Latin look-alikes inside Russian words made Russian."""
    return re.sub(
        "[a-zа-я]+",
        lambda word: word[0] if word[0].isascii() else word[0].translate(_TO_CYRILLIC),
        _lower(text),
    )


def name_parts(name: str) -> list[str]:
    """The words and numbers of a model's name, the same for all spellings that look the same."""
    return re.findall("[0-9]+|[a-zа-я]+", _THREE_AS_LETTER.sub("з", _lower(name)).translate(_TO_LATIN))


def name_key(parts: list[str]) -> str:
    """Spaces and dashes do not count, except between numbers: МТЗ-82.1 is not МТЗ-821."""
    return re.sub(r"(?<![0-9]) | (?![0-9])", "", " ".join(parts))


def in_latin(name: str) -> str:
    return _lower(name).translate(_TRANSLITERATION)


def sound_key(word: str) -> str:
    """A word's consonants, the same for «Transit» and «Транзит»; with its vowels, if they are few."""
    latin = in_latin(word)
    for letters, sound in _SAME_SOUNDS:
        latin = re.sub(letters, sound, latin)
    consonants = re.sub(r"(.)\1+", r"\1", re.sub("[^bdfgklmnprstv]", "", latin))
    return consonants if len(consonants) > 2 else latin
