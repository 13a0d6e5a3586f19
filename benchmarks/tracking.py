"""The indicators and the forecast. The baseline is a plain `odeint` run for each of 640 worlds."""

import datetime

import numpy as np

import sitcore
from sitcore.tracking.indicators import Indicators
from tests.networks import every_third_forbidden
from tests.simulated import FIRST, simulated, with_rows
from tests.staged import staged
from tests.suppression import changed
from tests.year import Dated

from .measure import alone, public_landscape, report, timed

WORLDS = 640


def tracked(data):
    return sitcore.track(sitcore.Scenario.from_json(data))


def indicators(truth):
    copies = 200_000 // len(truth.rows)
    rows = [row | {"trap": f"{row['trap']}.{n}"} for n in range(copies) for row in truth.rows]
    visits = sitcore.Scenario.from_json(with_rows(truth.data, rows)).records.catches
    ours, seen = timed(lambda: Indicators(visits, FIRST).seen(), 3)
    last = [r for r in rows if r["date"] >= str(seen.during[0]) and r["patch"] != "control"]
    plain = sum(r["sterile_males"] for r in last) / sum(r["wild_males"] for r in last)
    agrees = np.isclose(seen.sterile_per_wild.value, plain)
    report(
        f"Indicators of {len(rows):,} visits",
        f"{ours:.3g} s",
        "0.5 s",
        ours <= 0.5,
        "equals a plain sum",
        agrees,
    )


def forecast(name, data, target):
    ours, megabytes, found = alone(tracked, data)
    scenario = sitcore.Scenario.from_json(data)
    plain, schedule = Dated(scenario), sitcore.programme(scenario).schedule
    baseline = WORLDS * timed(lambda: plain.under(schedule, 210))[0]
    figures = (
        f"{ours:.3g} s, {megabytes:.0f} MB, baseline {baseline:.3g} s, {baseline / ours:,.0f}×"
    )
    met = ours <= target and megabytes < 1024
    report(name, figures, f"{target} s, 1 GB", met, "it gives a forecast", bool(found.removed))


def on_the_islands(islands):
    """Catches from a plain run of the scenario itself, in twelve patches and a control."""
    found = staged(every_third_forbidden(islands))
    rates = {patch.id: 20_000 for patch in found.patches if not patch.forbidden}
    target, settings = (
        {"suppress": 0.8, "by": 203, "until": 210},
        {"start": str(FIRST), "own_rates": rates},
    )
    found = changed(found, target=target, programme=settings)
    states, rng = (
        Dated(found).under(sitcore.programme(found).schedule, 112),
        np.random.default_rng(0),
    )
    rows = []
    for week in range(-7, 17):
        there = states[7 * week - 6 : 7 * week + 1].mean(axis=0) if week > 0 else states[0]
        for trap in range(24):
            patch = 20 * (trap % 12)
            counts = rng.poisson(0.004 * (there if trap < 12 else states[0])[[1, 4, 3], patch])
            rows.append(
                {"date": str(FIRST + datetime.timedelta(7 * week)), "days": 7, "trap": str(trap)}
                | {"patch": found.ids[patch] if trap < 12 else "control"}
                | dict(
                    zip(("wild_males", "sterile_males", "females"), counts.tolist(), strict=True)
                )
            )
    return with_rows(found.to_json(), rows)


def main():
    indicators(truth := simulated(0, seasonal=False))
    forecast("Forecast for the town", with_rows(truth.data, truth.rows), 5)
    summer = simulated(1, seasonal=True)
    forecast("The same, with a season", with_rows(summer.data, summer.rows), 5)
    if islands := public_landscape("STP_LatLonN.csv", "STP_MigrationN.csv"):
        forecast("Forecast for 265 real sites", on_the_islands(islands), 120)
