"""Any scenario gives a checked answer or a failure."""

import json
import os
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sitcore
from sitcore.scenario.parameters import PARAMETERS, in_scope
from tests import oracles
from tests.fuzzing import clear_or
from tests.networks import scenario
from tests.staged import staged


@st.composite
def extreme_scenarios(draw, spreads=(2, 6)):
    """Each value lies within one of these numbers of orders of magnitude of the fruit fly's."""
    size, orders = draw(st.integers(1, 5)), draw(st.sampled_from(spreads))

    def around(key, usual):
        value = usual * 10 ** draw(st.floats(-orders, orders))
        return min(max(value, PARAMETERS[key].low), PARAMETERS[key].high)

    usual = {p.key: p.default or 10 for p in in_scope("patch") if p.default is not None}
    patches = [
        {"id": str(i), "forbidden": draw(st.integers(0, 3)) == 3, "trapped": draw(st.booleans())}
        | {key: around(key, value) for key, value in usual.items() if draw(st.booleans())}
        | (
            {"max_release": int(around("max_release", 5000))}
            if draw(st.integers(0, 4)) == 4
            else {}
        )
        for i in range(size)
    ]
    links = [
        {"from": str(i), "to": str(j), "rate": around("rate", 0.02)}
        | ({"sterile_rate": around("rate", 0.02)} if draw(st.booleans()) else {})
        for i in range(size)
        for j in range(size)
        if i != j and draw(st.booleans())
    ]
    return scenario(
        patches,
        links,
        competitiveness=around("competitiveness", 0.39),
        margin=around("margin", 1e-5),
    )


def mostly_answered(share, *strategies, examples=1.0):
    """As `given`, for a check that may end in a SolverError, but must get a result this often.

    The check returns whether it had numbers to look at: a refusal is no proof of a solver.
    """

    def decorate(check):
        def test():
            outcomes = Counter()

            @settings(max_examples=int(settings().max_examples * examples))
            @given(st.tuples(*strategies))
            def each(arguments):
                outcome = "failed"
                with clear_or(sitcore.SolverError):
                    outcome = "solved" if check(*arguments) else "refused"
                outcomes[outcome] += 1

            each()
            assert outcomes["failed"] <= 0.2 * outcomes.total(), outcomes
            assert outcomes["solved"] >= share * outcomes.total(), outcomes

        return test

    return decorate


@mostly_answered(
    0.3,
    extreme_scenarios(),
    st.sampled_from([{}, {}, {"sites": 1}, {"sites": 2, "trap_rest": True}]),
)
def test_solver(found, sites):
    plan = sitcore.solve(found, **sites)
    json.dumps(plan.to_json(), allow_nan=False)
    assert (plan.status == "infeasible") == bool(plan.obstacles)
    if plan.status != "infeasible" and not sites.get("trap_rest"):
        m = oracles.arrays(found)
        noise = 1e-9 * (m.b.max() + np.abs(m.D).max())
        assert oracles.eigenvalue_bound(found, plan.releases) <= -m.alpha + noise
        assert plan.lower_bound <= plan.cost
    return plan.status == "optimal"


@mostly_answered(
    0.3, extreme_scenarios(), st.sampled_from([None, [1e-3], [10], [1e6]]), examples=0.5
)
def test_durations(found, allee):
    row = sitcore.durations(found, allee=allee, multiples=[2]).rows[0]
    assert row.reason if row.days is None else 0 <= row.days <= (row.days_bound or np.inf)
    return bool(row.days_below_one)


# Following 10,000 releases of a very slow decline takes many seconds, so only a long run does.
@mostly_answered(
    0.3,
    extreme_scenarios((2, 6) if "SIT_FUZZ_EXAMPLES" in os.environ else (1,)),
    st.sampled_from([0.01, 1, 7, 100]),
    examples=0.1,
)
def test_programme(found, every):
    plan = sitcore.programme(found, every=every, multiple=2)
    assert plan.reason if plan.status == "infeasible" else plan.growth_bound < 0
    return plan.status == "optimal"


@pytest.mark.slow
@mostly_answered(
    0.25,
    extreme_scenarios(spreads=(1, 3)),
    st.floats(0.1, 3),
    st.sampled_from([0, 1e-4, 0.02]),
    examples=0.4,
)
def test_stages(found, log_offspring, fertility):
    data = staged(scenario(["1"]), {"offspring_number": 10**log_offspring}).to_json()
    for patch in (patches := found.to_json()["patches"]):
        patch["carrying_capacity"] = 5 / patch.pop("density_death_rate", 0.001)
    more = {"model": "stages", "residual_fertility": fertility, "defaults": data["defaults"]}
    found = sitcore.Scenario.from_json(found.to_json() | more | {"patches": patches})
    plan = sitcore.solve(found)
    if plan.status == "infeasible":
        assert plan.blocking
    if plan.status != "optimal":
        return False
    row = sitcore.durations(found, releases=plan.releases, multiples=[1.5]).rows[0]
    assert row.days_confident is not None
    return True
