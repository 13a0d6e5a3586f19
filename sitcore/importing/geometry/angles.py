"""Latitudes and longitudes as people write them."""

import re
from typing import NamedTuple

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
# Degrees and minutes run together, as a receiver sends them.
_NMEA = re.compile(r"^(\d{2,3})(\d\d\.\d+)(?=[ ,]?[NSEW]$),?")
_WORDS = re.compile(r"\b(?:NOR(?:TH|D|TE)|S(?:OUTH|UD|UR)|E(?:AST|STE?)|WEST|O(?:UEST|ESTE))\b")
_LONGEST = 60


class Angle(NamedTuple):
    degrees: float
    # "lat" or "lon", where a compass letter shows it.
    axis: str | None


def angle(text: str) -> Angle | None:
    """From 21°15'54"S, S21 15.9, -21:15:54, 21.265 S and their like."""
    if len(text) > _LONGEST:
        return None
    text = " ".join(text.translate(_MARKS).replace("''", '"').split())
    text = _IN_LETTERS.sub(lambda m: f"{m[1]}°{m[2]}'{m[3] or ''}", text).upper()
    text = _NMEA.sub(r"\1°\2'", text)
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
