"""The units of parameters. Logic goes by these objects, and never by their labels."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from ..text import msg


@dataclass(frozen=True, eq=False)
class Unit:
    """`large` values run into thousands, so that 6,500 is not 6.5.

    `spellings` are what a column's header may have in brackets, in lower case and without spaces
    or stops, each with the factor that it puts on the column's values.
    """

    label: str
    large: bool = False
    spellings: Mapping[str, float] = field(default_factory=dict)
    # A form shows 0.95 as 95%.
    percent: bool = False


def _same(words: str, factor: float = 1) -> dict[str, float]:
    return dict.fromkeys(words.split(), factor)


_FOOT = 0.3048
_ACRE = 0.40468564224


NONE = Unit("")
MONEY = Unit("", large=True)
NUMBER = Unit("", True, _same("n count number males"))
PER_DAY = Unit(
    msg("per day"),
    spellings=_same("perday 1day day d day1 d1 1d daily parjour jour pordia dia")
    | _same("% %perday %day %aday %parjour %pordia percent pct", 0.01)
    | _same("perweek 1week week weekly parsemaine porsemana", 1 / 7)
    | _same("%perweek %week %parsemaine %porsemana", 0.01 / 7)
    | _same("perhour 1h", 24),
)
PER_INSECT = Unit(msg("per insect"), spellings=_same("perinsect"))
PER_INSECT_AND_DAY = Unit(msg("per insect per day"), spellings=_same("perinsectperday"))
INSECTS = Unit(msg("insects"), True, _same("insects"))
INSECTS_A_DAY = Unit(
    msg("insects a day"),
    True,
    _same("insectsaday perday parjour pordia") | _same("perweek parsemaine porsemana", 1 / 7),
)
A_WEEK = Unit(msg("a week"), True)
DAYS = Unit(
    msg("days"),
    True,
    _same("days day d jours j dias")
    | _same("weeks wk semaines semanas", 7)
    | _same("hours h heures horas", 1 / 24),
)
HECTARES = Unit(
    msg("hectares"),
    spellings=_same("ha has hectare hectares hectareas")
    | _same("m2 sqm squaremetres squaremeters metrescarres metroscuadrados", 1e-4)
    | _same("ares", 0.01)
    | _same("km2 sqkm squarekm squarekilometres squarekilometers", 100)
    | _same("mi2 sqmi sqmile sqmiles miles2 squaremiles", (5280 * _FOOT) ** 2 / 1e4)
    | _same("yd2 sqyd squareyards", (3 * _FOOT) ** 2 / 1e4)
    | _same("ft2 sqft squarefeet", _FOOT**2 / 1e4)
    | _same("ac acre acres", _ACRE),
)
A_HECTARE = Unit(
    "",
    True,
    _same("ha 1ha perha perhectare malesha malesperha malesahectare parha porha machosha")
    | _same("acre peracre malesacre malesperacre", 1 / _ACRE)
    | _same("km2 perkm2 maleskm2 malesperkm2", 0.01)
    | _same("m2 perm2 malesm2 malesperm2", 1e4),
)
A_TRAP_AND_DAY = Unit(msg("males a trap and day"), spellings=_same("ftd mtd malesatrapandday"))
SHARE = Unit("", spellings=_same("% percent pct", 0.01), percent=True)
SECONDS = Unit("s")
METRES = Unit(
    "m",
    True,
    _same("m metre metres meter meters metros me mn")
    | _same("km kilometres kilometers kilometros", 1000)
    | _same("cm", 0.01)
    | _same("ft feet foot pieds pies", _FOOT)
    | _same("usft ftus usfeet ussurveyfeet ussurveyfoot", 1200 / 3937)
    | _same("yd yards", 3 * _FOOT)
    | _same("mi mile miles millas", 5280 * _FOOT),
)
DEGREES = Unit(
    "°",
    spellings=_same("deg degrees dd decimaldegrees degres grados")
    | _same("rad radians", math.degrees(1)),
)
