"""The releases really made: a row for each, or a column for each date."""

import re
from collections.abc import Sequence

import numpy as np

from ...scenario.records import MOST_COUNT, Made
from ...text import msg, plural
from ...tracking.merging import merged_releases
from ..request import Account, Options, Source
from ..tables.records import Records
from ..values.text import folded
from . import dated
from .patches import LEFT_OUT, Answers, names_in, patches_of, take_the_patch
from .wide import dated_records

_SCALES = {
    1e6: re.compile(r"million|millon|\(m\)|1[ ,.]?000[ ,.]?000|10\^?6"),
    1e3: re.compile(r"thousand|millier|\bmil(es)?\b|\(k\)|000|10\^?3"),
}


def read_releases(
    source: Source, ids: Sequence[str], options: Options, account: Account, answers: Answers
) -> Made:
    """Rows of one date and patch are added up. Raises InputError, or a Question."""
    records = dated_records(source, dated.RELEASES, ("males",), options, account)
    with records.settling():
        dated.take_the_date(records)
        take_the_patch(records, [*ids, *answers.places])
        if "males" not in records.columns:
            dated.take_the_count(records, "males")
    scale = _scale(records)
    males = scale * dated.figures(records, "males", whole=scale == 1)
    dated.refuse(records, males > MOST_COUNT, "males", msg("so many males cannot be right."))
    given, places = ~np.isnan(males), names_in(records, "patch")
    date = dated.dates(records, given)["date"]
    patch = patches_of(records, "patch", places, given, ids, answers, {})
    unsplit = np.array(places, object) == ""
    if not (wanted := given & (unsplit | (patch != LEFT_OUT))).any():
        raise records.fault(None, None, msg("no row has a number of males."))
    if count := int((~given & ~np.isnat(date)).sum()):
        said = plural(
            "{count:,} row has no number of males, and is taken as no release.",
            "{count:,} rows have no number of males, and are taken as no release.",
            count,
        )
        records.warn(said)
    cause = msg("the patch is missing, though other rows of this date have theirs.")
    dated.refuse(records, wanted & unsplit & np.isin(date, date[wanted & ~unsplit]), "patch", cause)
    if (wanted & unsplit).any() and len(ids) > 1:
        tell = records.note if unsplit[wanted].all() else records.warn
        tell(msg("a release with no patch is split as the programme's are."))
    made = merged_releases(None, Made(date, patch, males).where(wanted))[0]
    if len(made) < wanted.sum():
        records.warn(msg("some rows have the same date and patch, and are added up."))
    return made


def _scale(records: Records) -> float:
    """1000 for "Males (thousands)"."""
    column = records.columns["males"]
    heading = folded(records.heading(column))
    scale = next((factor for factor, sign in _SCALES.items() if sign.search(heading)), 1)
    if scale != 1:
        said = msg(
            "{column} is converted from its own unit: each figure times {factor:.6g}.",
            column=records.label(column),
            factor=scale,
        )
        records.note(said)
    return scale
