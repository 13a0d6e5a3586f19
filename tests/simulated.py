"""Made-up programmes in the town, with their true outcome and their catches.

This shares no code with the forecast. Its truths are drawn from the spreads that the forecast
assumes, and it adds what the forecast lacks: weather, uneven patches and uneven traps.
"""

import datetime
import json
from types import SimpleNamespace

import numpy as np

from tests.networks import ROOT

FIRST, DAYS, STEPS_A_DAY = datetime.date(2029, 4, 1), 210, 8
TRAPS, BASELINE_WEEKS = 12, 8
SPREADS = np.array([0.7, 0.9, 0.7, 0.5, 0.7])


def planned(seasonal):
    """The scenario's JSON: thirty weeks of the same batch in every cell."""
    data = json.loads((ROOT / "tests" / "reference" / "year" / "town-own.json").read_text())
    rates = dict.fromkeys(data["programme"]["own_rates"], 600 if seasonal else 900)
    data["programme"] = {"every": 7, "start": str(FIRST), "end": "2029-10-28", "own_rates": rates}
    data["target"] = {"suppress": 0.8, "by": 135 if seasonal else 203, "until": DAYS}
    return data if seasonal else {key: value for key, value in data.items() if key != "season"}


def _weather(rng, days, spread, memory):
    kept, found = np.exp(-1 / memory), [rng.normal(0, spread)]
    for shock in rng.normal(0, spread * np.sqrt(1 - kept**2), days):
        found.append(kept * found[-1] + shock)
    return np.exp(found)


def _room(season, days):
    if not season:
        return np.ones(len(days))
    middles = [
        ((datetime.date(year, month, 15) - FIRST).days, value)
        for year in range(2026, 2031)
        for month, value in enumerate(season, 1)
        if value
    ]
    awake = [bool(season[(FIRST + datetime.timedelta(int(day))).month - 1]) for day in days]
    return np.interp(days, *np.array(middles).T) * awake


def _populations(data, rng):
    """By day, kind (E, M, F, W, S), patch, and treated or not. Also whether each day is awake."""
    density, fertility, mating, lifespan, movement = np.exp(rng.normal(0, SPREADS))
    v, ids = SimpleNamespace(**data["defaults"]), [patch["id"] for patch in data["patches"]]
    moves = np.zeros((len(ids), len(ids)))
    for link in data["links"]:
        a, b = ids.index(link["from"]), ids.index(link["to"])
        moves[b, a] = link["rate"]
        moves[a, b] += link["rate"] * link.get("two_way", False)
    edge = movement * np.array([[patch.get("outside_rate", 0)] for patch in data["patches"]])
    moves = movement * (moves - np.diag(moves.sum(axis=0))) - np.diag(edge[:, 0])
    nu, r = 1 / v.development_time, v.female_share
    daughters = r * nu / (v.female_death_rate * (nu + v.immature_death_rate))
    offspring = 1 + fertility * (v.eggs_per_day * daughters - 1)
    males = v.carrying_capacity * density * np.exp(rng.normal(-0.045, 0.3, (len(ids), 1)))
    young = v.death_rate * males / ((1 - r) * nu)
    females, room = r * nu * young / v.female_death_rate, young / (1 - 1 / offspring)
    days = np.arange(-450, DAYS + 1)
    rooms = _room(data.get("season"), days) * _weather(rng, len(days) - 1, 0.2, 20)
    batch = 7 * np.array([[data["programme"]["own_rates"][name], 0] for name in ids])
    state = np.array([young, males, females, females, 0 * males]).repeat(2, axis=2)
    step, found = 1 / STEPS_A_DAY, []
    for day, c in zip(days, rooms, strict=True):
        found.append(state.copy())
        if 0 <= day < DAYS and day % 7 == 0 and c:
            state[4] += batch
        for _ in range(STEPS_A_DAY):
            e, m, f, w, s = state
            flown = moves @ state[1:]
            s = s + step * (flown[3] - v.sterile_death_rate / lifespan * s)
            if c:
                laid = offspring / daughters * f * (e < c * room)
                fertile = m / (m + data["competitiveness"] * mating * s)
                m = m + step * ((1 - r) * nu * e - v.death_rate * m + flown[0] + edge * c * males)
                born, dying = r * nu * e, v.female_death_rate
                f = f + step * (born * fertile - dying * f + flown[1] + edge * c * females)
                w = w + step * (born - dying * w + flown[2] + edge * c * females)
                e = (e + step * laid) / (
                    1 + step * (nu + v.immature_death_rate + laid / (c * room))
                )
            state = np.array([e, m, f, w, s])
    return dict(zip(days.tolist(), found, strict=True)), dict(
        zip(days.tolist(), rooms > 0, strict=True)
    )


def simulated(seed, seasonal, weeks=16):
    """`rows` are the visits. `removed` is on the window's worst day, and `met` in every patch."""
    rng, data = np.random.default_rng(seed), planned(seasonal)
    states, awake = _populations(data, rng)
    core = [i for i, patch in enumerate(data["patches"]) if patch.get("protected", True)]
    window = np.array([states[day][3][core] for day in range(data["target"]["by"], DAYS + 1)])
    totals = window.sum(axis=1)
    luck, weather = (
        np.exp(rng.normal(0, 0.5, 2 * TRAPS)),
        _weather(rng, BASELINE_WEEKS + weeks, 0.5, 3),
    )
    hatch, rows = rng.uniform(0.75, 0.92), []

    def count(mean):
        return int(rng.poisson(rng.gamma(2, mean / 2)))

    for week in range(1 - BASELINE_WEEKS, weeks + 1):
        days = range(7 * week - 6, 7 * week + 1)
        there = np.mean([states[day] * awake[day - 1] for day in days], axis=0)
        for trap in range(2 * TRAPS if there.any() else 0):
            patch, control = core[trap % len(core)], trap >= TRAPS
            _, m, f, w, s = there[:, patch, int(control)]
            rate = 0.01 * luck[trap] * weather[week + BASELINE_WEEKS]
            eggs, shared = count(8 * rate * w), rng.gamma(2, 0.5)
            share = rng.beta(20 * hatch * f / w + 1e-3, 20 * (1 - hatch * f / w))
            rows.append(
                {
                    "date": str(FIRST + datetime.timedelta(7 * week)),
                    "patch": "control" if control else data["patches"][patch]["id"],
                    "trap": f"T{trap + 1}",
                    "days": 7,
                    "wild_males": count(rate * shared * m),
                    "sterile_males": count(rate * shared * s),
                    "females": count(rate * shared * w),
                    "eggs": eggs,
                    "hatched": int(rng.binomial(eggs, share)),
                }
            )
    return SimpleNamespace(
        data=data,
        rows=rows,
        removed=1 - (totals[:, 0] / totals[:, 1]).max(),
        met=bool((window[:, :, 0] / window[:, :, 1]).max() <= 1 - data["target"]["suppress"]),
    )


def with_rows(data, rows):
    """The scenario's JSON with these visits as its catches."""
    return data | {"records": {"catches": {key: [row[key] for row in rows] for key in rows[0]}}}
