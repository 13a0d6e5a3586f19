"""Latitudes and longitudes as people write them."""

import re
from typing import NamedTuple

from ..grid import Cell

# O is west, as in French, Spanish and Portuguese.
_AXES = {"N": "lat", "S": "lat", "E": "lon", "W": "lon", "O": "lon"}
_MARKS = str.maketrans(
    dict.fromkeys("º˚*", "°")
    | dict.fromkeys("′’‘´`", "'")
    | dict.fromkeys("″”“", '"')
    | dict.fromkeys("−–", "-")
)
_PART = r"(\d{1,3}(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([NSEWO])? ?([-+])? ?{_PART}"
    rf"(?:(?: ?[°:] ?| ){_PART}(?:(?: ?[':] ?| ){_PART} ?\"?| ?')?| ?°)?"
    r" ?([NSEWO])?",
    re.ASCII,
)
_IN_LETTERS = re.compile(r"(\d) ?d(?:eg)? ?([\d.,]+) ?[m'](?: ?([\d.,]+) ?[s\"])?")
# Degrees, minutes and perhaps seconds in one number, by the name of the form.
_PACKED = {
    "DD.MMSS": re.compile(r"0*(\d{1,3})\.(\d\d)(\d\d)(\d*)"),
    "DDMMSS": re.compile(r"0*(\d{1,3})(\d\d)(\d\d)\.(\d*)"),
    "DDMM.MMM": re.compile(r"0*(\d{1,3})(\d\d)()\.(\d*)"),
}
_FIGURE = re.compile(r"(?<![\d.,])\d{1,7}(?:[.,]\d+)?(?![\d.])")
# As a receiver sends them.
_NMEA = re.compile(r"\d{4,5}\.\d+[ ,]?[NSEW]")
_WORDS = re.compile(r"\b(?:NOR(?:TH|D|TE)|S(?:OUTH|UD|UR)|E(?:AST|STE?)|WEST|O(?:UEST|ESTE))\b")
_LONGEST = 60


class Angle(NamedTuple):
    degrees: float
    # "lat" or "lon", where a compass letter shows it.
    axis: str | None


def packing_named(heading: str) -> str:
    """The packed form that a heading names, if any."""
    named = re.search(r"DD\.?MMSS|DDMM\.M", re.sub(r"[^A-Z.]", "", heading.upper()))
    return named[0].replace("MM.M", "MM.MMM") if named else ""


def _unpacked(text: str, packing: str) -> str:
    if len(figures := _FIGURE.findall(text)) != 1:
        return text
    digits = f"{float(figures[0].replace(',', '.')):016.8f}"
    if not (found := _PACKED[packing].fullmatch(digits)):
        return ""
    parts = ":".join(filter(None, found.groups()[:3]))
    return text.replace(figures[0], f"{parts}.{found[4]}").replace(",", " ")


def angle(text: str, packing: str = "") -> Angle | None:
    """From 21°15'54"S, S21 15.9, -21:15:54, 21.265 S and their like, or from a packed form."""
    if len(text) > _LONGEST:
        return None
    text = " ".join(text.translate(_MARKS).replace("''", '"').split())
    text = _IN_LETTERS.sub(lambda m: f"{m[1]}°{m[2]}'{m[3] or ''}", text).upper()
    if packing or _NMEA.fullmatch(text):
        text = _unpacked(text, packing or "DDMM.MMM")
    if not (found := _ANGLE.fullmatch(_WORDS.sub(lambda word: word[0][0], text))):
        return None
    before, sign, *parts, after = found.groups()
    values = [float(part.replace(",", ".")) for part in parts if part]
    letter = before or after
    if (
        (before and after)
        or (sign == "-" and letter in ("N", "E"))
        or any(value % 1 for value in values[:-1])
        # Rounded seconds can reach 60.
        or any(value >= limit for value, limit in zip(values[1:], (60, 60.001), strict=False))
    ):
        return None
    size = sum(value / 60**place for place, value in enumerate(values))
    negative = sign == "-" or letter in ("S", "W", "O")
    return Angle(-size if negative else size, _AXES.get(letter))


def is_angle(cell: Cell) -> bool:
    """Whether it is written in a way that only degrees are."""
    return isinstance(cell, str) and bool(re.search("[°º˚'′]", cell) and angle(cell))
