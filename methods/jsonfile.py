"""JSON as people really save it."""

import codecs
import json
import re
from typing import Any

from methods.core.findings import InputError, shorten

MAX_UPLOAD_BYTES = 50 * 2**20
# Well above what 100,000 groups need, even with every count given by month.
MAX_CONTAINERS = 1_500_000
MAX_VALUES = 8_000_000

# PostgreSQL stores no NUL, and UTF-8 has no lone surrogate.
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
_UNSTORABLE_ESCAPE = re.compile(r"\\u(0000|d[89a-f])", re.IGNORECASE)


def check_size(size: int) -> None:
    if size > MAX_UPLOAD_BYTES:
        raise InputError(f"Файл больше предела в {MAX_UPLOAD_BYTES // 2**20} МБ")


def load_json(content: bytes) -> Any:
    check_size(len(content))
    _check_density(content)
    text = _decode(content)
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats, parse_float=_number)
        return _storable(data) if _UNSTORABLE_ESCAPE.search(text) else data
    except json.JSONDecodeError as fault:
        raise InputError(
            f"Это не JSON: {_cause(fault)}, строка {fault.lineno}, позиция {fault.colno}"
        ) from None
    except RecursionError:
        raise InputError("JSON не читается: слишком глубокая вложенность") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("JSON не читается: в нём слишком длинное число") from None


def _check_density(content: bytes) -> None:
    """Parsed, 50 MB of «{},» would take a gigabyte before any other limit could be checked."""
    for what, marks, limit in (("объектов и списков", b"{[", MAX_CONTAINERS), ("значений", b",", MAX_VALUES)):
        if sum(map(content.count, marks)) > limit:
            raise InputError(f"В файле слишком много {what}: предел — {limit}")


def _number(text: str) -> float:
    """Spreadsheets and scripts write 6001 as 6001.0, and it must still pass for a whole number."""
    return int(text[:-2]) if text.endswith(".0") else float(text)


def _cause(fault: json.JSONDecodeError) -> str:
    before, after = fault.doc[: fault.pos].rstrip(), fault.doc[fault.pos :].strip()
    if not before and not after:
        return "файл пуст"
    if not after or fault.msg.startswith("Unterminated"):
        return "файл оборван"
    if "trailing comma" in fault.msg or (before.endswith(",") and after[0] in "]}"):
        return "лишняя запятая перед скобкой"
    return "ошибка в записи"


def _decode(content: bytes) -> str:
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if wide else ("utf-8-sig", "cp1251"):
        try:
            return content.decode(encoding)
        except UnicodeDecodeError as fault:
            if fault.reason == "unexpected end of data":
                raise InputError("Это не JSON: файл оборван") from None
    raise InputError("Это не JSON: файл не в кодировке UTF-8, UTF-16 или Windows-1251")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        seen: set[str] = set()
        for name, _ in pairs:
            if name in seen:
                raise InputError(f"В JSON поле {storable_text(shorten(name))} указано дважды в одном объекте")
            seen.add(name)
    return found


def storable_text(text: str) -> str:
    return _UNSTORABLE.sub(" ", text)


def _storable(value: Any) -> Any:
    if isinstance(value, str):
        return storable_text(value)
    if isinstance(value, list):
        return [_storable(item) for item in value]
    if isinstance(value, dict):
        return {storable_text(name): _storable(item) for name, item in value.items()}
    return value
