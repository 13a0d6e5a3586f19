"""The kinds of table that a programme keeps, and what all tables of dated counts share."""

import re
from dataclasses import replace
from itertools import combinations, product

import numpy as np

from ...declarations.parameter import Parameter
from ...declarations.units import NUMBER
from ...formats.tables import WRITTEN
from ...numerics.arrays import Mask
from ...scenario.records import COUNTS, MOST_COUNT, Dates
from ...text import msg, plural
from ..columns.dates import join_date_columns, read_dates
from ..grid import mostly
from ..request import Account, Options, Source
from ..tables.headings import key_of, words
from ..tables.kinds import RECAPTURES, Kind
from ..tables.layout import drop_footer
from ..tables.records import Records
from ..tables.reshaping import with_a_row_a_count
from ..tables.sources import Opened
from ..tables.table import Column
from ..values.dates import is_date
from ..values.numbers import is_number
from .weeks import date_the_weeks

# A count whose heading does not say what was counted.
UNSAID = "count"
RELEASED = msg("Males released")


def _paired(ones: str, others: str) -> str:
    return " ".join(f"{a}_{b} {b}_{a}" for a, b in product(ones.split(), others.split()))


def _counts(names: str) -> str:
    """As they are, and as in "nb de femelles" or "females caught"."""
    how_many = "n nb no num number_of no_of nb_de nb_d nombre_de nombre_d numero_de no_de count"
    return f"{names} {_paired(f'{how_many} total caught captures capturados capturadas', names)}"


_MALES = "males male machos macho"
_FEMALES = "females female femelles femelle hembras hembra"
_EGGS = "eggs egg oeufs ufs huevos"
_WILD = "wild sauvages sauvage silvestres silvestre salvajes fertile fertiles"
_STERILE = "sterile steriles esteriles esteril marked marques marcados"
_HATCHED = "hatched eclos eclosionados"
_PLACES = (
    "site place location locality orchard village farm plot field parcel block cell island islet "
    "parcelle verger lieu localite ilot parcela huerto huerta finca predio sitio lote lugar "
    "localidad cellule maille celda cuadricula"
)
_NAMING = "id name code no number nom numero nombre codigo nom_du nom_de_la nombre_de_la nombre_del"
_WHERE = {"patch": f"{_PLACES} {_paired(f'patch {_PLACES}', _NAMING)}"}
_OF_VISITS = _WHERE | {
    "date": f"{RECAPTURES.names['date']} visit_date date_of_visit date_de_visite fecha_de_visita "
    "week_ending",
    "start_date": RECAPTURES.names["start_date"],
    "trap": "piege trampa station estacion ovitrap ovitrampa pondoir "
    + _paired("trap piege trampa ovitrap", f"{_NAMING} n n_de no_de"),
    "days": "days_out trap_days days_exposed exposure exposure_days days_in_field duration nights "
    "trap_nights nights_set nights_out days_set nuits nb_de_nuits noches "
    "interval jours nb_jours nb_de_jours nombre_de_jours jours_de_pose duree "
    "jours_d_exposition jours_de_piegeage exposition dias dias_de_exposicion dias_expuesta "
    "dias_de_trampeo exposicion duracion",
    "wild_males": _counts(f"{_paired(_WILD, f'{_MALES} m')} {_WILD}"),
    "sterile_males": _counts(f"{_paired(_STERILE, f'{_MALES} m')} {_STERILE}"),
    "males": _counts(f"{_MALES} {_paired('unmarked non_marques sin_marcar', _MALES)}"),
    "females": _counts(f"{_FEMALES} {_paired(_WILD, f'{_FEMALES} f h')}"),
    "eggs": _counts(f"{_EGGS} {_paired('laid pondus puestos', _EGGS)}"),
    "hatched": _counts(f"{_HATCHED} {_paired(_HATCHED, _EGGS)} eclosions"),
    UNSAID: "counts effectif conteo cantidad abundance "
    + _counts("catch catches captures capture capturas captura ind individuals individus")
    + " "
    + _counts("adults adultes adultos flies mouches moscas mosquitoes moustiques mosquitos"),
}
_OF_RELEASES = _WHERE | {
    "date": f"fecha {RECAPTURES.names['release_date'].replace(' released ', ' ')}",
    "males": _counts(f"{_MALES} released laches liberados {_paired(_STERILE, _MALES)} ")
    + f" {_paired('released laches relaches liberados soltados', f'{_MALES} sterile_males')}"
    + " number_released quantity quantite effectif cantidad count",
}
_MANY = "traps ovitraps pieges pondoirs trampas ovitrampas"
_TRAPS = f"{_counts(_MANY)} {_paired('checked set active releves poses revisadas activas', _MANY)}"

_OF_MONTHS = {"month": "months mois mes meses", "year": "annee ano anio", "traps": _TRAPS}


def _count(key: str, label: str) -> Parameter:
    return Parameter(key, label, unit=NUMBER, high=MOST_COUNT)


_COUNTS = (UNSAID, *COUNTS)
_KEYS = ("date", "patch", "trap", "days", *COUNTS, UNSAID)
_MEASURES = {key: _count(key, label) for key, label in {UNSAID: msg("Catch"), **COUNTS}.items()}
_MEASURES["days"] = replace(_count("days", msg("Days out")), low=0.01, high=366)
VISITS = Kind("catches", (*_KEYS, "start_date", WRITTEN), _OF_VISITS, _MEASURES, _COUNTS)
MONTHLY = replace(
    VISITS,
    keys=(*_KEYS, *_OF_MONTHS),
    names=_OF_VISITS | _OF_MONTHS,
    measures=_MEASURES | {"traps": _count("traps", msg("Number of traps"))},
)
_MALES_RELEASED = {"males": _count("males", RELEASED)}
RELEASES = Kind("releases", ("date", "patch", "males"), _OF_RELEASES, _MALES_RELEASED, ("males",))

# The starts of words in the headings of figures that are kept beside catches, and are none.
_NO_CATCH = re.compile(
    r"temp|t(min|max|mean|moy)|rain|precip|plu[iv]|lluvia|rh|hr$|hum|wind|vent|viento|ndvi|lat$|"
    r"latit|lon$|lng|longit|alt|elev|[xyz]$|utm|week|semaine|semana|day$|jour$|dia$|year|annee|"
    r"ano$|id$|code|row|rep$|replic|area|surf|superf|dist"
)
_NOT_WHOLE = re.compile(r"[.,]0*[1-9]|^-")
_SHARES = {"%", "percent", "pct", "taux", "tasa", "rate"}
# Words that make a heading something other than all of one catch.
_CHANGING = _SHARES | set(
    f"{_WILD} {_STERILE} {_MALES} {_FEMALES} {_HATCHED} ratio per par por mean average moyenne "
    "media promedio index cumulative cumul acumulado released laches liberados dead morts mortes "
    "muertos muertas gravid gravides gravidas fed gorgees other others autres otros otras non not "
    "no sin unhatched f h".split()
)


def dated_records(source: Source, kind: Kind, options: Options, account: Account) -> Records:
    """A row for each place and time, with any date under "date"."""
    file = Opened(source, options, account)
    records = file.records(kind, with_a_row_a_count(file.grid(kind), kind, account))
    with records.settling():
        drop_footer(records)
        if not records.has("month"):
            join_date_columns(records)
    return records


def keep_true_counts(records: Records) -> None:
    """Brackets can turn a count into something else: "Hatched (%)", "Females (sterile)"."""
    for key, column in list(records.columns.items()):
        other = _SHARES | (set() if key == "sterile_males" else set(_STERILE.split()))
        if key in COUNTS and not column.settled and other & set(words(column.heading)):
            records.columns.pop(key).settled = True
            doubt = msg(
                "{column} does not seem to be a plain count of {name}, so it is left out.",
                column=column.label,
                name=COUNTS[key],
            )
            records.warn(doubt)


def take_qualified_counts(records: Records) -> None:
    """Such as "Albo females", where no other column could be that count."""
    found: dict[str | None, list[Column]] = {}
    for column in (c for c in records.free if mostly(is_number, c.sample())):
        own = column.words
        parts = sorted(combinations(range(len(own) + 1), 2), key=lambda part: part[0] - part[1])
        for start, end in parts:
            if (key := key_of(" ".join(own[start:end]), records.kind)) in COUNTS:
                if _CHANGING.isdisjoint(own[:start] + own[end:]) and "/" not in column.name:
                    found.setdefault(key, []).append(column)
                break
    for key, (column, *others) in found.items():
        if key and not others and records.columns.setdefault(key, column) is column:
            records.warn(
                msg("{column} is taken as: {name}.", column=column.label, name=COUNTS[key])
            )


def like_counts(records: Records, *, whole: bool = True) -> list[Column]:
    """The unused columns of figures that are not weather, positions or dates."""
    free = (column for column in records.free if not any(map(_NO_CATCH.match, column.words)))
    found = (column for column in free if mostly(is_number, column.sample()))
    return [c for c in found if not (whole and any(_NOT_WHOLE.search(str(v)) for v in c.sample()))]


def take_the_count(records: Records, key: str) -> None:
    """Where no heading names one."""
    found = like_counts(records) or like_counts(records, whole=False)
    name = records.kind.label(key)
    if len(found) != 1:
        doubt = msg("no column is taken as {names}. Which is it?", names=name)
        example = f"{found[0].index + 1 if found else 2}={key}"
        raise records.question("columns", doubt, example=example)
    records.columns[key] = found[0]
    records.note(msg("{column} is taken as: {name}.", column=found[0].label, name=name))


def take_the_date(records: Records) -> None:
    """Under any heading, one column of dates is the date. Numbered weeks may stand in for it."""
    records.take_only("date", lambda c: (own := c.sample()) and all(map(is_date, own)))
    date_the_weeks(records)
    if not records.has("date"):
        doubt = msg("no column is taken as the date or the week. Which is it?")
        raise records.question("columns", doubt, example="1=date")


def dates(records: Records, needed: Mask) -> tuple[Dates, Dates]:
    """Each row's own, and that on which its trap was set. The `needed` rows have the first."""
    date, start = read_dates(records, "date", "start_date")
    records.refuse(needed & np.isnat(date), "date", msg("the date is missing."))
    return date, start


def gaps_are_zeros(records: Records, count: int, example: str, has_zeros: bool) -> bool:
    """Whether `count` visits without a catch found an empty trap, or were never made.

    `has_zeros`: the table records some empty trap, so its keepers would have recorded these.
    """
    said = plural(
        "{count:,} visit has no count: {example}.",
        "{count:,} visits have no count, such as {example}.",
        count,
        example=example,
    )
    if not (answer := records.options.gaps) and not has_zeros:
        doubt = msg("Was the trap empty, or was it not checked?")
        raise records.question("gaps", said, doubt)
    if answer == "zeros":
        records.note(said, msg("The trap is taken as empty."))
    else:
        (records.note if answer else records.warn)(said, msg("The trap is taken as not checked."))
    return answer == "zeros"
