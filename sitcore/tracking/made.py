"""The releases really made, followed by those that are still planned."""

import datetime
from itertools import islice

import numpy as np

from ..errors import InputError
from ..model import Model
from ..outlook.runs import Releases
from ..programmes.results import Programme
from ..scenario.records import FieldRecords, Made
from ..text import msg, the_patches

_MOST_TO_CONFIRM = 200


def really_made(
    planned: Releases, made: Made | None, model: Model, first: datetime.date
) -> Releases:
    """Up to its last date, the table replaces the programme: a release that it lacks was missed."""
    if not made:
        return planned
    days, index = (
        (made.date - np.datetime64(first)).astype(float),
        {n: i for i, n in enumerate(model.ids)},
    )
    if days.min() < 0:
        raise InputError(
            msg(
                "A release was made on {date}, before the programme's first, on {first}. Set its "
                "start date to the first real release.",
                date=made.date.min().item(),
                first=first,
            )
        )
    if unknown := sorted(set(made.patch.tolist()) - {"", *index}):
        raise InputError(
            msg(
                "The releases made name {names}, which the scenario lacks.",
                names=the_patches(unknown),
            )
        )
    dates, row = np.unique(days, return_inverse=True)
    batches, unsplit = np.zeros((len(dates), model.size)), made.patch == ""
    patches = [index[name] for name in made.patch[~unsplit].tolist()]
    np.add.at(batches, (row[~unsplit], np.array(patches, int)), made.males[~unsplit])
    if unsplit.any():
        batches += np.bincount(row[unsplit], made.males[unsplit], len(dates))[:, None] * _split(
            planned, dates
        )
    later = planned.days > dates[-1]
    return Releases.of(
        np.append(dates, planned.days[later]), np.vstack([batches, planned.by_day[later]])
    )


def _split(planned: Releases, days: np.ndarray) -> np.ndarray:
    """On each day, that of the last planned release up to it that has any males."""
    sent = planned.by_day.sum(axis=1) > 0
    if not sent.any():
        raise InputError(
            msg("The programme has no releases to split by. Give each release's patch.")
        )
    batches = planned.by_day[sent][(planned.days[sent].searchsorted(days, "right") - 1).clip(0)]
    return np.asarray(batches / batches.sum(axis=1, keepdims=True))


def to_confirm(
    programme: Programme, records: FieldRecords, today: datetime.date
) -> list[tuple[datetime.date | None, int | None]]:
    """The planned releases since the last on record, up to today or to a later catch.

    If none is due, it is the next one. Each is a date and its males.
    """
    last = records.releases.date.max().item() if records.releases else datetime.date.min
    until = max(today, records.catches.date.max().item()) if records.catches else today
    planned = (
        (date, sum(batch.values()))
        for day, batch in programme.releases()
        if (date := programme.date_of(day)) and date > last
    )
    later = list(islice(planned, _MOST_TO_CONFIRM))
    due = [one for one in later if one[0] <= until]
    return [*(due or later[:1])] or [(None if records.releases else programme.start_date, None)]
