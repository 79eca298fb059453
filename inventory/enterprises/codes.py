"""Codes by which records are matched. A file may hold any text in their place, and «нет» names nobody."""

import re

from inventory.enterprises.inputs import is_inn

_ONV_CODE = re.compile(r"[0-9]{12}[ПТЛ]")


def known_inn(text: str) -> str:
    """Blank unless it is a valid one."""
    number = "".join(text.split())
    return number if number.strip("0") and is_inn(number) else ""


def known_onv_code(text: str) -> str:
    """Without its dashes, and blank unless it has the form 22-0152-000001-П."""
    code = "".join(filter(str.isalnum, text.upper())).replace("T", "Т")  # a Latin T looks the same
    return code if _ONV_CODE.fullmatch(code) and code[:-1].strip("0") else ""
