"""The releases really made: a row for each, or a column for each date."""

import re
from collections.abc import Sequence

import numpy as np

from ...scenario.records import MOST_COUNT, Made
from ...text import msg, plural
from ...tracking.merging import merged_releases
from ..request import Account, Options, Source
from ..values.text import folded
from . import dated
from .patches import LEFT_OUT, Answers, names_in, patches_of, take_the_patch

# As in "Males (thousands)".
_SCALES = {
    1e6: re.compile(r"million|millon|\(m\)|1[ ,.]?000[ ,.]?000|10\^?6"),
    1e3: re.compile(r"thousand|millier|\bmil(es)?\b|\(k\)|000|10\^?3"),
}


def read_releases(
    source: Source, ids: Sequence[str], options: Options, account: Account, answers: Answers
) -> Made:
    """Rows of one date and patch are added up. Raises InputError, or a Question."""
    records = dated.dated_records(source, dated.RELEASES, options, account)
    with records.settling():
        dated.take_the_date(records)
        take_the_patch(records, [*ids, *answers.places])
        if "males" not in records.columns:
            dated.take_the_count(records, "males")
    heading = folded(records.columns["males"].heading)
    scale = next((factor for factor, sign in _SCALES.items() if sign.search(heading)), 1)
    records.note_factor(records.columns["males"], scale)
    males = scale * records.figures("males", whole=scale == 1)
    records.refuse(males > MOST_COUNT, "males", msg("so many males cannot be right."))
    given, places = ~np.isnan(males), names_in(records, "patch")
    date = dated.dates(records, given)[0]
    patch = patches_of(records, "patch", places, given, ids, answers, {})
    unsplit = np.array(places, object) == ""
    if not (wanted := given & (unsplit | (patch != LEFT_OUT))).any():
        raise records.error(msg("no row has a number of males."))
    if count := int((~given & ~np.isnat(date)).sum()):
        said = plural(
            "{count:,} row has no number of males, and is taken as no release.",
            "{count:,} rows have no number of males, and are taken as no release.",
            count,
        )
        records.warn(said)
    cause = msg("the patch is missing, though other rows of this date have theirs.")
    records.refuse(wanted & unsplit & np.isin(date, date[wanted & ~unsplit]), "patch", cause)
    if (wanted & unsplit).any() and len(ids) > 1:
        tell = records.note if unsplit[wanted].all() else records.warn
        tell(msg("a release with no patch is split as the programme's are."))
    made = merged_releases(None, Made(date, patch, males).where(wanted))[0]
    if len(made) < wanted.sum():
        records.warn(msg("some rows have the same date and patch, and are added up."))
    return made
