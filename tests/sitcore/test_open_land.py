"""The land around parcels, catches without a factor, the area of cells, and wider buffers."""

import numpy as np
import pytest

import sitcore
from sitcore.model import Model
from sitcore.model.cells import Land, lay_out
from sitcore.plans.target.widening import rings_to_reach, widened
from tests.networks import scenario
from tests.suppression import case, changed

PARCELS = [
    {"id": "A", "x": 0, "y": 0, "area": 0.8},
    {"id": "B", "x": 260, "y": 0, "area": 7},
    {"id": "C", "x": -90, "y": 170, "area": 2.5, "death_rate": 0.03},
]
BASE = {"defaults": {"death_rate": 0.07}}


@pytest.mark.parametrize("flight", [15, 200, 900])
def test_the_exchange_with_the_surroundings_against_simulated_flights(flight):
    rng, count = np.random.default_rng(flight), 200_000
    model = Model.of(scenario(PARCELS, flight_distance=flight, surroundings=0.3))
    centres = np.array([p["x"] + 1j * p["y"] for p in PARCELS])
    radii = np.sqrt([1e4 * p["area"] / np.pi for p in PARCELS])
    for i in range(len(PARCELS)):
        angles = np.exp(2j * np.pi * rng.random((2, count)))
        starts = centres[i] + radii[i] * np.sqrt(rng.random(count)) * angles[0]
        ends = starts + rng.gamma(2, flight / 2, count) * angles[1]
        lost = (np.abs(ends[:, None] - centres) > radii).all(axis=1).mean()
        assert model.outside_rate[i] / model.death_rate[i] == pytest.approx(lost, abs=0.005)
    assert model.outside_level.tolist() == [0.3] * 3


def test_islands_barren_land_and_full_land():
    islands = scenario(PARCELS, flight_distance=200)
    barren, full = (changed(islands, surroundings=level) for level in (0, 0.2))
    assert not Model.of(islands).outside_rate.any()
    rates = Model.of(full).outside_rate.tolist()
    by_hand = {
        name: {"outside_rate": rate, "outside_level": 0}
        for name, rate in zip("ABC", rates, strict=True)
    }
    cost = sitcore.solve(barren).exact_cost
    assert cost == pytest.approx(sitcore.solve(changed(islands, patches=by_hand)).exact_cost)
    assert cost > 1.1 * sitcore.solve(islands).exact_cost
    assert {obstacle.cause for obstacle in sitcore.solve(full).obstacles} == {"outside"}


def test_a_patchs_own_exchange_comes_before_the_surroundings():
    found = scenario(PARCELS, flight_distance=200, surroundings=0.2)
    own = Model.of(changed(found, patches={"A": {"outside_rate": 0}, "B": {"outside_level": 1}}))
    assert own.outside_rate.tolist() == [0, *Model.of(found).outside_rate[1:]]
    assert own.outside_level.tolist() == [0.2, 1, 0.2]


def test_catches_share_out_a_density():
    patches = [
        {"id": "A", "area": 1, "trap_catch": 2},
        {"id": "B", "area": 3, "trap_catch": 6},
        {"id": "Factor", "area": 2, "trap_catch": 5, "catch_factor": 10},
        {"id": "No trap", "area": 5},
    ]
    wild = Model.of(scenario(patches, defaults={"density": 1000})).carrying_capacity
    # A and B have 4,000 on their four hectares, and B three times as many on each.
    assert wild == pytest.approx([400, 3600, 100, 5000])
    with pytest.raises(sitcore.InputError, match=r'"A".*catch_factor'):
        scenario(patches)


@pytest.mark.parametrize("size", [100, 250])
@pytest.mark.parametrize(
    "land",
    [Land.square(30), Land.within([(0, 0), (1000, 0), (300, 600)], False)],
    ids=["square", "triangle"],
)
def test_thirty_hectares_are_planned_as_thirty(land, size):
    cells = lay_out(land, size, 200, 60, BASE, 2000)
    model = Model.of(cells)
    assert model.area[model.protected].sum() == pytest.approx(30, rel=0.01)
    assert model.area == pytest.approx(cells.cell_size**2 / 1e4)
    assert cells.cell_size == pytest.approx(size, rel=0.15)
    assert not model.outside_rate[model.protected].any()


def in_reading_order(found):
    """What sets the answer, whatever the cells' names and order."""
    model, places = Model.of(found), np.array([[*p.position().values()] for p in found.patches])
    order = np.lexsort(np.round(places - places.min(axis=0), 5).T)
    flow = model.flow.toarray()[np.ix_(order, order)]
    return np.vstack([flow, model.outside_rate[order], model.protected[order]])


@pytest.mark.parametrize("rings", [1, 2])
def test_widening_gives_the_cells_of_a_wider_buffer(rings):
    land = Land.within([(0, 0), (300, 0), (300, 200), (0, 200)], False)
    narrow, wide = (lay_out(land, 100, width, 60, BASE, 2000) for width in (200, 200 + 100 * rings))
    expected = in_reading_order(wide)
    assert in_reading_order(widened(narrow, rings)) == pytest.approx(expected)
    # The same town, with its links and outside rates written out.
    assert in_reading_order(widened(case("town"), rings)) == pytest.approx(expected, rel=2e-3)


def test_there_is_no_widening_of_parcels_past_a_coast_or_past_the_limit():
    cells = lay_out(Land.square(1), 100, 0, 60, BASE, 2000)
    assert len(widened(cells, 1).patches) == 9
    assert widened(cells, 1, most=8) is None
    assert widened(changed(cells, {"outside_level": 0}), 1) is None
    assert widened(scenario(PARCELS, flight_distance=200), 1) is None


def test_the_rings_that_are_offered_bring_the_target_within_reach():
    base = BASE | {"target": {"suppress": 0.99, "by": 365}}
    cell = lay_out(Land.square(1), 100, 0, 100, base, 2000)
    plan = sitcore.solve(cell)
    assert (plan.status, rings_to_reach(cell, plan)) == ("infeasible", 2)
    assert sitcore.solve(widened(cell, 1)).status == "infeasible"
    wider = widened(cell, 2)
    plan = sitcore.solve(wider)
    assert (plan.status, list(plan.reached)) == ("optimal", ["1"])
    assert rings_to_reach(wider, plan) is None
