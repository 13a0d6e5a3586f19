"""Hectares, flight distances, chosen sites, and patches that are left out."""

import numpy as np
import pytest

import sitcore
from sitcore.importing.landscape import read_landscape
from sitcore.importing.request import Account, Options, Question, Source
from sitcore.importing.starting import as_new_scenario
from sitcore.model import Model
from sitcore.model.cautions import cautions, on_example_population, unsure_population
from sitcore.model.flight import landing_chances
from sitcore.plans.sites.answers import savings
from sitcore.programmes import summary
from tests import oracles
from tests.effort import with_seeds
from tests.networks import irregular, paper, scenario
from tests.sample_files import orchards, read


def changed(found, **keys):
    return sitcore.Scenario.from_json(found.to_json() | keys)


def chances(distance, hectares, flight):
    apart = np.array([[0, distance], [distance, 0.0]])
    return landing_chances(apart, 1e4 * np.array(hectares), flight)


def test_each_way_to_give_the_population():
    patches = [
        {"id": "A", "area": 0.5},
        {"id": "B", "area": 8, "trap_catch": 3},
        {"id": "C", "area": 8, "carrying_capacity": 70},
    ]
    found = scenario(patches, defaults={"density": 900, "catch_factor": 50})
    same = scenario(
        [{"id": n, "carrying_capacity": k} for n, k in zip("ABC", (450, 1200, 70), strict=True)]
    )
    plan = sitcore.solve(found)
    assert plan.exact_releases == pytest.approx(sitcore.solve(same).exact_releases)
    assert plan.per_hectare_week["A"] == 14 * plan.releases["A"]
    assert plan.mean_per_hectare_week == pytest.approx(7 * plan.daily_total / 16.5)


@pytest.mark.parametrize(
    ("distance", "hectares", "chance"),
    [(200, (1, 1), 0.02236), (300, (0.5, 8), 0.0780), (600, (4, 4), 0.00204)],
)
def test_reference_chances_of_landing(distance, hectares, chance):
    assert chances(distance, hectares, 200)[0, 1] == pytest.approx(chance, rel=1e-3)


@pytest.mark.parametrize(
    ("distance", "hectares", "flight"),
    [
        (0, (1, 3), 100),
        (60, (2, 2), 40),
        (1150, (100, 100), 50),
        (900, (0.2, 0.4), 1500),
        (700, (0.1, 0.2), 400),
    ],
)
def test_chances_against_a_million_simulated_flights(distance, hectares, flight):
    rng, count = np.random.default_rng(1), 1_000_000
    a, b = np.sqrt(1e4 * np.array(hectares) / np.pi)

    def in_disc(radius):
        return radius * np.sqrt(rng.random(count)) * np.exp(2j * np.pi * rng.random(count))

    if distance > 5 * (a + b):
        # Too few would land, so the density of landings is averaged over both discs.
        gap = np.abs(distance + in_disc(b) - in_disc(a)) * 2 / flight
        hits = np.exp(-gap) * b**2 * 2 / flight**2
    else:
        flights = rng.gamma(2, flight / 2, count) * np.exp(2j * np.pi * rng.random(count))
        hits = np.abs(in_disc(a) + flights - distance) < b
    found = chances(distance, hectares, flight)
    assert found[0, 1] == pytest.approx(hits.mean(), rel=0.004, abs=4 * hits.std() / count**0.5)
    assert found[0, 1] * hectares[0] == pytest.approx(found[1, 0] * hectares[1])


def test_a_flight_distance_makes_the_links_that_none_replaces():
    patches = [
        {"id": "A", "x": 0, "y": 0, "area": 0.5, "death_rate": 0.1},
        {"id": "B", "x": 300, "y": 0, "area": 8},
    ]
    model = Model.of(scenario(patches, flight_distance=200, sterile_mobility=0.5))
    expected = np.array([[0, 0.0780 / 16 / 80.75], [0.00780, 0]])
    assert model.flow.toarray() == pytest.approx(expected, rel=1e-3)
    assert model.sterile_flow.toarray() == pytest.approx(expected / 2, rel=1e-3)
    listed = Model.of(scenario(patches, [("A", "B", 0.3)], flight_distance=200))
    assert listed.flow.toarray() == pytest.approx(np.array([expected[0], [0.3, 0]]), rel=1e-3)


def test_the_tornado_lets_such_links_follow_the_lifespan():
    found = read(orchards(), flight_distance=200, density=800)
    swings = sitcore.programme(found, analyses=["sensitivity"]).sensitivity.swings
    edited = changed(found, defaults=found.to_json()["defaults"] | {"death_rate": 0.8 / 80.75})
    bar = next(swing for swing in swings if swing.key == "death_rate")
    assert bar.at_low == pytest.approx(sitcore.solve(edited).exact_cost, rel=1e-6)


@pytest.mark.parametrize(
    ("heading", "no", "yes"),
    [("¿Acepta liberaciones?", "No", "Sí"), ("consent", "0", "1"), ("Refuse", "oui", "non")],
)
def test_an_answer_in_the_owners_own_words_is_asked_about(heading, no, yes):
    table = f"name,{heading}\nA,{yes}\nB,{no}\nC,no quiere\nD,{yes}\n"
    with pytest.raises(Question, match=r'row 4.*neither yes nor no: "no quiere"'):
        read(table)
    for answer, refusing in (("forbid", "BC"), ("allow", "B")):
        found = read(table, unclear=answer)
        assert "".join(patch.id for patch in found.patches if patch.forbidden) == refusing
    mixed = read(f"{table}E,con gusto\n", unclear="forbid", agreeing=("con gusto",))
    assert [patch.id for patch in mixed.patches if patch.forbidden] == ["B", "C"]


def test_catches_under_their_spanish_unit_with_a_gap():
    account = Account()
    found = read("huerta,ha,Capturas (MTD)\nA,1,0.5\nB,2,s/d\n", account=account, density=500)
    assert [patch.trap_catch for patch in found.patches] == [0.5, None]
    assert any('is empty for "B"' in note for note in account.notes)
    assert not account.warnings


def test_a_spreadsheet_of_hectares_and_consent():
    account = Account()
    found = read(
        "Plot;Surface (m²);Accord du propriétaire\nA;8000;oui\nB;70000;non\nC;25000;\n",
        account=account,
    )
    assert [(p.area, bool(p.forbidden)) for p in found.patches] == [
        (0.8, False),
        (7, True),
        (2.5, True),
    ]
    assert any("no answer for C" in note for note in account.warnings)
    fresh = as_new_scenario(found, account)
    assert (fresh.programme.multiple, unsure_population(fresh)) == (2, (["A", "B", "C"], []))
    wild = Model.of(fresh).carrying_capacity
    assert wild / wild[0] == pytest.approx([1, 7 / 0.8, 2.5 / 0.8])


def test_columns_with_another_meaning_are_still_left_out():
    text = "id,area,density,consent,protected\nA,North,400,by letter,no\nB,South,250,by phone,no\n"
    assert read(text).to_json()["patches"] == [{"id": "A"}, {"id": "B"}]


@pytest.mark.parametrize(
    ("patch", "more", "query"),
    [
        ({"area": 0.5, "density": 18}, {}, "as few as 9 males"),
        ({"area": 25_000, "density": 100}, {}, "25,000 is taken as hectares"),
        ({"area": 0.01, "carrying_capacity": 5000}, {}, "500,000 males a hectare"),
        ({"area": 3}, {}, "Large and small patches hold the same"),
        ({"area": 1}, {"flight_distance": 0.2}, "0.2 is taken as metres"),
        ({"area": 1, "x": 499}, {"flight_distance": 200}, "on top of each other"),
        ({"sterile_death_rate": 43}, {}, "Check the lifespans"),
    ],
)
def test_an_implausible_value_is_queried(patch, more, query):
    found = scenario(
        [{"id": "A", "x": 0, "y": 0} | patch, {"id": "B", "x": 500, "y": 0, "area": 1}], **more
    )
    assert [query in text for text in cautions(found, Model.of(found))] == [True]


def test_plausible_values_are_not():
    found = read(orchards(), flight_distance=200, density=800)
    assert cautions(found, Model.of(found)) == on_example_population(found) == []


def test_every_solver_honours_the_chosen_sites_and_the_others_are_no_refusals():
    found, same = (
        changed(paper("hub7", forbidden="4"), release_sites=["1", "4", "7"]),
        paper("hub7", release="1 7"),
    )
    assert sitcore.solve(found).releases == sitcore.solve(same).releases
    assert sitcore.solve(found, sites=1).sites == sitcore.solve(same, sites=1).sites
    assert sitcore.programme(found).batch == sitcore.programme(same).batch
    assert sitcore.durations(found).base == sitcore.solve(same).releases
    assert [saving.patch for saving in savings(Model.of(found), None, False, 60)] == ["4"]
    trapping = sitcore.solve(found, sites=2, trap_rest=True)
    assert (trapping.sites, trapping.trapped) == (["1", "7"], ["2", "3", "5", "6"])
    assert trapping.exact_cost == pytest.approx(
        sitcore.solve(paper("hub7", release="1 7", trapped="2 3 5 6")).exact_cost
    )
    assert sitcore.programme(found, only=["2"]).batch["2"] > 0
    assert (
        "from the chosen sites"
        in sitcore.solve(changed(found, release_sites=[])).obstacles[0].message
    )


def test_the_rest_is_offered_only_where_it_is_not_fed():
    def plan(*links):
        return sitcore.solve(scenario(["A", "B", {"id": "Hill", "forbidden": True}], links))

    assert plan(("Hill", "B", 0.1)).rest.without == ["B", "Hill"]
    assert plan(("Hill", "B", 0.1)).rest.releases == {"A": 359, "B": 0, "Hill": 0}
    assert plan(("Hill", "B", 0.1), ("B", "A", 0.1)).rest is None


@with_seeds(25, 60)
def test_a_plan_for_the_rest_clears_it_in_the_whole_model(seeds):
    checked = 0
    for seed in seeds:
        found = irregular(seed)
        if not (rest := sitcore.solve(found).rest) or not rest.daily_total:
            continue
        data, checked = found.to_json(), checked + 1
        for patch in data["patches"]:
            patch["protected"] = patch["id"] not in rest.without
        adopted, m = sitcore.Scenario.from_json(data), oracles.arrays(found)
        assert sitcore.solve(adopted).releases == rest.releases
        kept = np.isin(m.ids, rest.without, invert=True)
        sterile = np.linalg.solve(-m.Js, oracles.vector(m, rest.releases))
        assert (
            np.linalg.eigvals(oracles.growth_matrix(m, sterile)[np.ix_(kept, kept)]).real.max()
            <= -m.alpha
        )
        row = sitcore.durations(adopted, multiples=[2]).rows[0]
        wild = oracles.treated_path(m, 2 * oracles.vector(m, rest.releases), row.days_confident + 1)
        assert wild(row.days_confident)[kept].sum() == pytest.approx(-np.log(0.95), rel=0.01)
    assert checked >= len(seeds) // 15


def test_a_patch_that_is_not_protected_must_be_cleared_if_it_feeds_one_that_is():
    def total(*links):
        return sitcore.solve(scenario(["A", {"id": "B", "protected": False}], links)).daily_total

    assert total() == 359
    assert (
        total(("B", "A", 0.001)) == sitcore.solve(scenario("AB", [("B", "A", 0.001)])).daily_total
    )


def test_a_gps_column_and_a_consent_under_any_name():
    def read(consent):
        text = f'Name,GPS,{consent}\nA,"11.18, -4.3",yes\nB,"11.181, -4.302",no'
        account = Account()
        return read_landscape(
            {"patches": Source("a.csv", text.encode())}, Options(), account
        ), account

    patch = read("Owner consents?")[0].patches[1]
    assert (patch.lat, patch.lon, patch.forbidden) == (11.181, -4.302, True)
    assert "holds yes and no, but is not used" in " ".join(read("Signed")[1].notes)


def test_a_programme_says_what_it_leaves_out_and_what_a_limit_on_sites_costs():
    data = paper("chain3").to_json()
    data["patches"].append({"id": "Far", "x": 9e4, "y": 0, "forbidden": True, "protected": False})
    found = sitcore.Scenario.from_json(data)
    plan = sitcore.programme(found, sites=1, multiple=9, confidence=0.95)
    assert summary.ending(plan).endswith("It does not clear Far.")
    assert f"raises the need by {1468 / 1077 - 1:.1%}" in plan.notes[0]
    assert "Far" not in sitcore.programme(found, capacity=3000).settles_at
