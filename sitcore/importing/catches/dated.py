"""The kinds of table that a programme keeps, and the reading of their dates and counts."""

import re
from itertools import product

import numpy as np

from ...formats.tables import WRITTEN
from ...numerics.arrays import Floats, Mask
from ...scenario.parameter import BadValue, Parameter
from ...scenario.records import COUNTS, MOST_COUNT, Dates
from ...text import msg
from ..columns.dates import read_dates
from ..grid import Row, sample
from ..tables.headings import words
from ..tables.kinds import RECAPTURES, Kind
from ..tables.records import Records
from ..values.dates import is_date
from ..values.numbers import is_number
from ..values.text import is_blank

# A count whose heading does not say what was counted.
UNSAID = "count"
LABELS = {
    "date": msg("Date"),
    "patch": msg("Patch"),
    "trap": msg("Trap"),
    "days": msg("Days out"),
    **COUNTS,
    UNSAID: msg("Catch"),
    "start_date": msg("Date on which the trap was set"),
    WRITTEN: msg("Place, as first written"),
    "month": msg("Month"),
    "year": msg("Year"),
    "traps": msg("Number of traps"),
}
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
    "localidad"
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
    "trap_nights interval jours nb_jours nb_de_jours nombre_de_jours jours_de_pose duree "
    "jours_d_exposition jours_de_piegeage exposition dias dias_de_exposicion dias_expuesta "
    "dias_de_trampeo exposicion duracion",
    "wild_males": _counts(f"{_paired(_WILD, _MALES)} {_WILD}"),
    "sterile_males": _counts(f"{_paired(_STERILE, _MALES)} {_STERILE}"),
    "males": _counts(f"{_MALES} {_paired('unmarked non_marques sin_marcar', _MALES)}"),
    "females": _counts(f"{_FEMALES} {_paired(_WILD, _FEMALES)}"),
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
_MEASURES = {key: Parameter(key, LABELS[key], high=MOST_COUNT) for key in (*COUNTS, UNSAID)}
_MEASURES["days"] = Parameter("days", LABELS["days"], low=0.01, high=366)
_KEYS = ("date", "patch", "trap", "days", *COUNTS, UNSAID)

_MANY = "traps ovitraps pieges pondoirs trampas ovitrampas"
_TRAPS = f"{_counts(_MANY)} {_paired('checked set active releves poses revisadas activas', _MANY)}"

VISITS = Kind("catches", (*_KEYS, "start_date", WRITTEN), _OF_VISITS, _MEASURES)
MONTHLY = Kind(
    "catches",
    (*_KEYS, "month", "year", "traps"),
    _OF_VISITS | {"month": "months mois mes meses", "year": "annee ano anio", "traps": _TRAPS},
    _MEASURES | {"traps": Parameter("traps", LABELS["traps"], high=MOST_COUNT)},
)
RELEASES = Kind(
    "releases",
    ("date", "patch", "males"),
    _OF_RELEASES,
    {"males": Parameter("males", RELEASED, high=MOST_COUNT)},
)

# The starts of words in the headings of figures that are kept beside catches, and are none.
_NO_CATCH = re.compile(
    r"temp|t(min|max|mean|moy)|rain|precip|plu[iv]|lluvia|rh|hr$|hum|wind|vent|viento|ndvi|lat$|"
    r"latit|lon$|lng|longit|alt|elev|[xyz]$|utm|week|semaine|semana|day$|jour$|dia$|year|annee|"
    r"ano$|id$|code|row|rep$|replic|area|surf|superf|dist"
)
_SHARES = {"%", "percent", "pct", "taux", "tasa", "rate"}
_FIRST_YEAR, _LAST_YEAR = 1900, 2999


def keep_true_counts(records: Records) -> None:
    """Brackets can turn a count into something else: "Hatched (%)", "Females (sterile)"."""
    for key, column in list(records.columns.items()):
        said = set(words(records.heading(column)))
        other = _SHARES | (set() if key == "sterile_males" else set(_STERILE.split()))
        if key in COUNTS and column not in records.settled and said & other:
            del records.columns[key]
            records.settled.add(column)
            doubt = msg(
                "{column} does not seem to be a plain count of {name}, so it is left out.",
                column=records.label(column),
                name=LABELS[key],
            )
            records.warn(doubt)


def possible_counts(records: Records) -> list[int]:
    """The open columns of figures that are not weather, positions or dates. Whole ones go first."""
    found = {}
    for column in records.open_columns():
        cells = sample(records.filled(column))
        other = any(map(_NO_CATCH.match, words(records.name(column))))
        if not other and 2 * sum(map(is_number, cells)) > len(cells):
            found[column] = not any(re.search(r"[.,]0*[1-9]|^-", str(cell)) for cell in cells)
    return [column for column in found if found[column]] or list(found)


def take_the_count(records: Records, key: str) -> None:
    """For a table in which no heading names a count."""
    found = possible_counts(records)
    if len(found) != 1:
        doubt = msg("no column is taken as {names}. Which is it?", names=label(records, key))
        example = f"{found[0] + 1 if found else 2}={key}"
        raise records.question(doubt, "columns", example=example)
    records.columns[key] = found[0]
    about = {"column": records.label(found[0]), "name": label(records, key)}
    records.note(msg("{column} is taken as: {name}.", **about))


def label(records: Records, key: str) -> str:
    return records.kind.measures[key].label if key in records.kind.measures else LABELS[key]


def take_the_date(records: Records) -> None:
    """Under any heading, one column of dates is the date."""
    if "date" in records.columns:
        return
    free = records.open_columns()
    dated = [c for c in free if (own := sample(records.filled(c))) and all(map(is_date, own))]
    if len(dated) == 1:
        records.columns["date"] = dated[0]
    else:
        doubt = msg(
            "no column is taken as the date. Which is it? If each week has a column, head it with "
            "its date, such as 2030-03-01."
        )
        raise records.question(doubt, "columns", example="1=date")


def dates(records: Records, needed: Mask) -> dict[str, Dates]:
    """Under "date" and "start_date", with NaT for none. The rows that are `needed` have a date."""
    found = {}
    for key, own in read_dates(records, "date", "start_date").items():
        index = {day: number for number, day in enumerate(dict.fromkeys(own))}
        for day in (day for day in index if day and not _FIRST_YEAR <= day.year <= _LAST_YEAR):
            cause = msg("the year {year} cannot be right.", year=str(day.year))
            raise records.fault(records.rows[own.index(day)], key, cause)
        found[key] = np.array(list(index), "M8[D]")[[index[day] for day in own]]
    refuse(records, needed & np.isnat(found["date"]), "date", msg("the date is missing."))
    return found


def figures(records: Records, key: str, *, whole: bool = False) -> Floats:
    """Each row's checked number, or NaN."""
    if (column := records.columns.get(key)) is None:
        return np.full(len(records.rows), np.nan)
    measure = records.kind.measures[key]

    def read(row: Row) -> float:
        if is_blank(row[column]):
            return np.nan
        try:
            value = measure.check(records.numbers.read(row, column, measure.label, "count"))
        except BadValue as error:
            raise records.fault(row, key, error.message) from None
        if whole and value % 1:
            about = {"name": measure.label, "value": row[column]}
            raise records.fault(
                row, key, msg("{name} must be a whole number, not {value}.", **about)
            )
        return value

    return np.array(records.by_row([column], read), float)


def refuse(records: Records, bad: Mask, key: str, cause: str) -> None:
    if bad.any():
        raise records.fault(records.rows[int(bad.argmax())], key, cause)
