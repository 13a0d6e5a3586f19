"""Simulated trap counts for the orchards of docs/walkthrough.md.

They come from the planner's own equations, in a world with more wild flies than the plan assumes,
and with weather, uneven traps and chance added.
"""

import datetime

import numpy as np

from sitcore import Scenario
from sitcore.api import planner
from sitcore.scenario.presets import with_values

BASELINE, WEEKS, CONTROLS = 4, 16, 5
TRUE_DENSITY = 1_000
# Of the insects in a hectare, in a trap and week.
YIELD = 0.05


def counts(plan: Scenario) -> str:
    """A CSV table with one trap in each orchard, and some on untreated land."""
    programme = planner(plan, {}).programme
    rates = {name: count / 7 for name, count in programme.batch.items()}
    course = planner(with_values(plan, {"density": TRUE_DENSITY}), {"own_rates": rates}).course
    assert course
    assert course.untreated is not None
    assert programme.start_date
    hectares = np.array([patch["area"] for patch in plan.to_json()["patches"]])[:, None]
    untreated = course.untreated / hectares.sum()
    males_a_female = course.wild[:, 0].sum() / course.untreated[0]
    # By trap: the wild males, sterile males and females of a hectare, on each day of the course.
    control = np.array([males_a_female * untreated, 0 * untreated, untreated])
    treated = np.stack(
        [course.wild / hectares, course.sterile / hectares, course.left * untreated], axis=1
    )
    traps = [*zip(plan.ids, treated, strict=True), *[("control", control)] * CONTROLS]

    rng = np.random.default_rng(1)
    luck = np.exp(rng.normal(0, 0.3, len(traps)))
    lines = ["Date,Orchard,Trap,Days,Wild males,Sterile males,Females"]
    for week in range(1 - BASELINE, WEEKS + 1):
        date = programme.start_date + datetime.timedelta(7 * week)
        # Before the first release, all land is as the untreated land will be a year later.
        day, weather = (7 * week - 3.5) % 365, np.exp(rng.normal(0, 0.25))
        for trap, (place, insects) in enumerate(traps):
            there = [np.interp(day, course.days, one) for one in (insects if week > 0 else control)]
            caught = rng.poisson(rng.gamma(4, YIELD * luck[trap] * weather * np.array(there) / 4))
            lines.append(",".join(map(str, [date, place, f"T{trap + 1}", 7, *caught])))
    return "\n".join(lines) + "\n"
