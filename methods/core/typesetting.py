"""How operators are printed: as one line of plain text, with no more brackets than it needs."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from methods.core.numbers import superscript


class Token(NamedTuple):
    """A piece of a line, with the node that it shows if it is a number."""

    text: str
    node: int | None = None


# How tightly a phrase binds.
LOOSE, SUM, PRODUCT, POWER, ATOM = range(5)


class Phrase(NamedTuple):
    """`literal` is the value of a number that is written in the formula itself."""

    tokens: tuple[Token, ...]
    rank: int
    literal: float | None = None

    def bound(self, rank: int) -> "Phrase":
        """In brackets, unless it binds at least so tightly."""
        return self if self.rank >= rank else phrase(ATOM, "(", self, ")")


# Takes the operands, and whether they are in symbols.
Form = Callable[[Sequence[Phrase], bool], Phrase]


def phrase(rank: int, *pieces: str | Phrase) -> Phrase:
    tokens: list[Token] = []
    for piece in pieces:
        tokens += [Token(piece)] if isinstance(piece, str) else piece.tokens
    return Phrase(tuple(tokens), rank)


def number(text: str, node: int | None = None, literal: float | None = None) -> Phrase:
    if text.startswith("−"):
        text, rank = f"({text})", ATOM
    else:
        rank = PRODUCT if "·" in text else POWER if "⁻" in text else ATOM
    return Phrase((Token(text, node),), rank, literal)


def _joined(separator: str, parts: Iterable[Phrase]) -> list[str | Phrase]:
    return [piece for part in parts for piece in (separator, part)][1:]


def _distinct(parts: Iterable[Phrase]) -> list[Phrase]:
    """The items of a list share one symbol, which is printed once."""
    return list({part.tokens: part for part in parts}.values())


def infix(sign: str, rank: int, *, ordered: bool = False) -> Form:
    """The right operand of an `ordered` sign is bracketed at the sign's own rank too: a − (b − c)."""
    token, right = Token(f" {sign} "), rank + ordered
    return lambda parts, _: Phrase((*parts[0].bound(rank).tokens, token, *parts[1].bound(right).tokens), rank)


def call(name: str) -> Form:
    return lambda parts, symbolic: phrase(
        ATOM, f"{name}(", *_joined("; ", _distinct(parts) if symbolic else parts), ")"
    )


def negation(parts: Sequence[Phrase], _: bool) -> Phrase:
    return phrase(LOOSE, "−", parts[0].bound(PRODUCT))


def summation(parts: Sequence[Phrase], symbolic: bool) -> Phrase:
    parts = _distinct(parts) if symbolic else parts
    if len(parts) != 1:
        return phrase(SUM, *_joined(" + ", (part.bound(SUM) for part in parts)))
    [only] = parts
    if symbolic:
        return phrase(POWER, "Σ ", only.bound(POWER))
    return Phrase(only.tokens, SUM if only.rank == PRODUCT else only.rank)


def power(parts: Sequence[Phrase], _: bool) -> Phrase:
    """x², x^1,2, x^(7/3) and x^b."""
    base, exponent = parts[0].bound(ATOM), parts[1]
    if exponent.literal is not None:
        ratio = Fraction(exponent.literal).limit_denominator(12)
        if ratio.denominator == 1 and ratio == exponent.literal:
            return phrase(POWER, base, superscript(ratio.numerator))
        if float(ratio) == exponent.literal and 1000 % ratio.denominator:
            return phrase(POWER, base, f"^({ratio})".replace("-", "−"))
    return phrase(POWER, base, "^", exponent.bound(ATOM))


def radical(parts: Sequence[Phrase], _: bool) -> Phrase:
    """Always with brackets: plain text has no bar to show where a root ends."""
    degree = int(parts[1].literal or 2)
    return phrase(POWER, "" if degree == 2 else superscript(degree), "√(", parts[0], ")")


def through_points(parts: Sequence[Phrase], _: bool) -> Phrase:
    pairs = zip(parts[1::2], parts[2::2], strict=True)
    points = _distinct(phrase(ATOM, "(", x, "; ", y, ")") for x, y in pairs)
    return phrase(LOOSE, "интерполяция по ", parts[0].bound(POWER), " между точками ", *_joined(", ", points))
