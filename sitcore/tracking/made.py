"""The releases really made, followed by those that are still planned."""

import datetime

import numpy as np

from ..errors import InputError
from ..model import Model
from ..outlook.runs import Releases
from ..scenario.records import Made
from ..text import msg, the_patches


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
