"""Every task, given what no page would send."""

import base64
import datetime
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from components import page
from components.figures.year import starts_figure
from components.panels import duration
from components.tasks import task as tasks
from sitcore.examples import example
from sitcore.formats import sharing
from sitcore.model.cells import Land, lay_out
from sitcore.programmes import planner
from sitcore.programmes.results import Start, Starts
from tests.effort import some_slow
from tests.fuzzing import altered
from tests.networks import paper, scenario

SCENARIO = paper("chain3", release="1 2", allee=50).to_json() | {
    "programme": {
        "every": 30,
        "multiple": 5,
        "start": "2030-01-01",
        "price_per_million": 1,
        "cost_per_visit": 1,
    }
}
SEASONAL = scenario(["1"]).to_json() | {
    "season": [1] * 6 + [0] * 6,
    "target": {"suppress": 0.3, "by": 120, "until": 150},
    "programme": SCENARIO["programme"],
}
CELLS = lay_out(Land.square(1), 100, 100, 50, {}, 100).to_json()
SWEEP = {"multiples": [2], "allee": 50, "points": 2, "bound": True, "keep_traps": False}
TABLE = {"name": "a.csv", "content": base64.b64encode(b"id,pop\nA,3").decode(), "role": "patches"}
CATCHES = b"trap,distance,day,pink,wild\nA,9,1,40,3\nA,9,2,9,4\nB,40,1,8,2\nC,90,1,1,5"
_VILLAGES = example("tracked").to_json()
TRACKED = {"records": _VILLAGES.pop("records"), "scenario": _VILLAGES}
_NONE_SEEN = (
    "during",
    "before",
    "counted",
    "catch",
    "sterile_per_wild",
    "induced_sterility",
    "suppression",
)
VERDICT = {
    "on": "2030-02-01",
    "seen": dict.fromkeys(_NONE_SEEN) | {"notes": {}},
    "verdict": "does_not_fit",
}
VISITS = b"date,site,catch\n2030-03-08,1,4\n2030-03-08,Far,9\n"
MONTHS = b"month,catch\nMarch,4\nJune,9\nOctober,5\n"
RECORDS = {"catches": {"date": ["2030-03-01"], "patch": ["1"], "days": [7], "females": [3]}}
REQUESTS = {
    "plan": {},
    "savings": {},
    "share": {},
    "programme": {},
    "doubts": {},
    "widen-buffer": {"scenario": CELLS, "rings": 1},
    "trade-off": {},
    "outlook": {},
    "seen": TRACKED,
    "track": TRACKED,
    "replan": TRACKED
    | {"track": {"on": "2030-03-18", "during_from": "2030-03-01", "during_to": "2030-03-20"}},
    "progress-report": {"solved": {"tracking": json.dumps(VERDICT)}},
    "site-bills": {},
    "duration": {"duration": SWEEP},
    "smallest-batch": {},
    "handout": {},
    "sites": {"sites": {"sites": 1, "time_limit": 5, "trap_rest": True}},
    "site-savings": {"sites": {"sites": 1, "time_limit": 5}},
    "compare": {"pins": [{"name": "A", "scenario": SCENARIO}], "compare": {"same_rates": True}},
    "export": {"what": "durations", "as": "xlsx", "duration": SWEEP},
    "report": {"duration": SWEEP},
    "open": {"name": "a.json", "content": base64.b64encode(json.dumps(SCENARIO).encode()).decode()},
    "other-life-cycle": {},
    "factory": {},
    "starts": {"scenario": SEASONAL},
    "continuous": {
        "corners": [{"x": 0, "y": 0}, {"x": 300, "y": 0}, {"x": 0, "y": 200}],
        "sizes": {"cell_size": 100, "buffer": 100, "flight_distance": 50},
        "base": {"defaults": {"density": 900}, "programme": {"every": 7}},
    },
    "estimate": {
        "file": {
            "name": "a.csv",
            "content": base64.b64encode(CATCHES).decode(),
            "columns": {"4": "marked"},
        },
        "figures": {"released": 900, "natural_hatch": 0.9, "observed_hatch": 0.5, "eggs": 90},
        "answers": {"decimal": "point"},
    },
    "counts": {
        "table": "catches",
        "file": {"name": "a.csv", "content": base64.b64encode(VISITS).decode()},
        "places": {"Far": "control"},
        "answers": {"count": "females"},
        "records": RECORDS,
    },
    "blank-counts": {"table": "catches", "as": "csv", "records": RECORDS},
    "stored-counts": {"table": "catches", "as": "csv", "records": RECORDS},
    "season-fit": {"file": {"name": "a.csv", "content": base64.b64encode(MONTHS).decode()}},
    "restore": {"record": {"version": 1, "work": {"scenario": SCENARIO}}},
    "open-link": {"fragment": sharing.pack(paper("chain3"))},
    "import": {
        "files": [TABLE | {"columns": {"2": "allee"}}],
        "options": {"decimal": "point", "kernel": {}},
    },
}
OF_A_GOAL = (
    *("plan", "savings", "programme", "trade-off", "site-bills", "smallest-batch"),
    *("sites", "site-savings", "export", "report", "other-life-cycle", "factory", "doubts"),
)
LONG = ("report", "track", "replan", "starts")


def perform(name, request):
    return json.loads(tasks.perform(name, json.dumps(request).encode(), lambda line: None))


def test_all_tasks_are_tried():
    served = {f"{name}-answer.data" for name, task in tasks.TASKS.items() if task.at_once}
    assert (
        {"plan-answer.data", "duration-answer.data"}
        <= served
        <= set(page.create_app().callback_map)
    )
    assert set(REQUESTS) == set(tasks.TASKS)


@pytest.mark.parametrize("name", REQUESTS)
def test_a_good_request_is_answered_and_one_without_its_input_refused(name):
    assert "result" in perform(name, {"scenario": SCENARIO} | REQUESTS[name])
    for request in ([], {"scenario": {"patches": 3}, "files": 3, "figures": 3}):
        assert "failed on this" not in perform(name, request)["error"]


@pytest.mark.parametrize("suppress", [0.5, 0.99999])
@pytest.mark.parametrize("name", some_slow(["handout", "duration", "compare", *OF_A_GOAL], 3))
def test_a_target_in_reach_or_not_is_answered(name, suppress):
    aimed = SCENARIO | {"target": {"suppress": suppress, "by": 90}}
    answer = perform(name, {"scenario": aimed} | REQUESTS[name])
    if name == "handout" and suppress > 0.9:
        assert "The most that can be removed by day 90" in answer["error"]
    else:
        assert "result" in answer


@pytest.mark.parametrize(
    "name", [name for name, request in REQUESTS.items() if request and name not in LONG]
)
@settings(max_examples=settings().max_examples // 6)
@given(data=st.data())
def test_any_settings_give_an_answer_or_a_clear_refusal(name, data):
    request = json.loads(data.draw(altered(json.dumps(REQUESTS[name]))))
    assert "failed on this" not in perform(name, {"scenario": SCENARIO} | request).get("error", "")


@pytest.mark.parametrize(
    "goal", [{}, {"target": {"suppress": 0.5, "by": 90}}], ids=["none", "half"]
)
def test_no_handout_or_download_solves_again_what_the_page_has(goal, monkeypatch):
    request = {"scenario": SCENARIO | goal, "duration": SWEEP, "solved": {}}
    for name in ("plan", "programme", "outlook", "doubts", "duration"):
        request["solved"] |= perform(name, request)["result"]["solved"]
    wanted = [{"what": what} for what in ("plan", "calendar", "course", "durations")]
    afresh = [perform("export", request | one | {"solved": {}})["result"] for one in wanted]

    def solved_again(*_, **__):
        raise AssertionError

    for solver in ("cheapest_plan", "batches_for", "schedule"):
        monkeypatch.setattr(planner, solver, solved_again)
    monkeypatch.setattr(duration, "duration_table", solved_again)
    assert "Gloomy case" in perform("handout", request)["result"]["data"]["html"]
    assert [perform("export", request | one)["result"] for one in wanted] == afresh
    assert "failed on this" in perform("handout", request | {"solved": {}})["error"]


def test_no_start_that_has_passed_is_offered_for_a_programme_yet_to_begin():
    def tried(days):
        start = datetime.date.today() + datetime.timedelta(days)
        # Starts are tried from the end of the winter, which is a month or two ago.
        season = [int((start.month - month) % 12 != 2) for month in range(1, 13)]
        found = SEASONAL | {"season": season, "target": {"suppress": 0.3, "by": 60}}
        found["programme"] = {"every": 7, "start": start.isoformat()}
        traces = perform("starts", {"scenario": found})["result"]["figures"]["starts"]["data"]
        return datetime.date.fromisoformat(min(traces[0]["x"]))

    assert tried(10) == datetime.date.today()
    assert tried(-10) < datetime.date.today() - datetime.timedelta(10)


def test_no_empty_row_of_crosses_hides_the_dearest_starts():
    day = datetime.date(2030, 4, 1)
    sized, late = Start(day, 900, works=True), Start(day + datetime.timedelta(30), None)
    for options, axes in (([sized], [None]), ([sized, late], [None, "y2"])):
        traces = starts_figure(Starts(options, day, None))["data"]
        assert [trace.get("yaxis") for trace in traces] == axes


def test_a_fault_of_ours_is_shown_and_logged_without_the_users_data(monkeypatch, caplog):
    def broken(request, report):
        raise KeyError(request.text("name"))

    monkeypatch.setitem(tasks.TASKS, "plan", tasks.Task(broken, "jobs", 0))
    assert "failed on this (KeyError)" in perform("plan", {"name": "Private orchard"})["error"]
    assert "in broken" in caplog.text
    assert "Private" not in caplog.text
