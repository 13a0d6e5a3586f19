import json
import math
import re
import signal
import subprocess
import sys

import pytest

import sitcore
from sitcore.cli import main
from tests.networks import ROOT, paper, scenario, unequal_grid


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    """Runs a command on a scenario. Gives the exit code, the output and standard error."""
    monkeypatch.chdir(tmp_path)

    def strict(constant):
        raise AssertionError(f"{constant} is not JSON")

    def command(found, name, *flags):
        sitcore.save(found, "given.json")
        try:
            code = main([name, "given.json", *flags])
        except SystemExit as stop:
            code = stop.code
        out, err = capsys.readouterr()
        return code, json.loads(out, parse_constant=strict) if "--json" in flags else out, err

    return command


def test_solve(run):
    code, plan, _ = run(paper("triangle", release="2"), "solve", "--json")
    assert (code, plan["status"], plan["blocking"]) == (0, "optimal", [])
    assert (plan["releases"], plan["cost"]) == ({"1": 0, "2": 1468, "3": 0}, 1468)
    assert (plan["lower_bound"], plan["exact_cost"]) == pytest.approx((1467.04, 1467.04), abs=0.005)
    assert plan["growth_bound"] < -1e-5
    assert (
        "Release 1,468 sterile insects a day, in 1 patch"
        in run(paper("triangle", release="2"), "solve")[1]
    )


def test_solve_for_sites(run):
    found = paper("hub7", forbidden="4 5 6")
    _, plan, _ = run(found, "solve", "--sites", "1", "--trap-rest", "--savings", "--json")
    assert (plan["sites"], plan["ties"], plan["proven"]) == (["2"], [["2"], ["3"]], True)
    assert plan["savings"][0]["patch"] == "4"
    text = run(found, "solve", "--sites", "1", "--trap-rest", "--savings")[1]
    assert "traps added after    9,704.96" in text


@pytest.mark.parametrize(
    "command", [["solve"], ["solve", "--sites", "1"], ["duration"], ["programme"]]
)
def test_out_of_reach_exits_3_with_the_answer(run, command):
    found = scenario(["A", {"id": "Hill", "forbidden": True}])
    code, answer, _ = run(found, *command, "--json")
    assert (code, answer["status"], answer["blocking"]) == (3, "infeasible", ["Hill"])
    assert "No sterile insect can reach Hill" in run(found, *command)[1]


def test_duration(run):
    found = paper("triangle", release="2")
    code, table, _ = run(found, "duration", "--allee", "0,10", "--multiples", "2", "--json")
    never, row = table["rows"]
    assert (code, table["base"]["2"], never["days"], bool(never["reason"])) == (0, 1468, None, True)
    assert (row["days"], row["days_bound"]) == pytest.approx((637.64, 726.31), abs=0.1)
    assert "637.6" in run(found, "duration", "--allee", "10")[1]


def test_releases_name_patches_with_commas_and_equals_signs(run):
    found = scenario(["a,b", "=1+1", "c"])
    table = run(found, "duration", "--releases", "a,b=400,=1+1=500, c=600", "--json")[1]
    assert table["base"] == {"a,b": 400, "=1+1": 500, "c": 600}


def test_programme(run, tmp_path):
    found = paper("triangle", allee=10)
    code, plan, _ = run(found, "programme", "--every", "7", "--json")
    assert (code, plan["batch"]["1"], plan["batch_cost"]) == (0, 2541, 7623)
    assert plan["total_released"] == 7623 * -(-plan["days"] // 7)
    flags = "--every 7 --multiple 2 --deadline 700 --price-per-million 1 --cost-per-visit 1"
    flags += " --sensitivity"
    text = run(
        found,
        "programme",
        *flags.split(),
        "--site-bills",
        "--calendar",
        "c.csv",
        "--start",
        "2030-01-07",
    )[1]
    for phrase in (
        "15,246 sterile males every 7 days",
        "within 700 days",
        "cautious plan",
        "cheapest",
    ):
        assert phrase in text
    assert '"2030-01-14","1",5082' in (tmp_path / "c.csv").read_text("utf-8-sig")
    code, short, _ = run(found, "programme", "--every", "7", "--capacity", "7000", "--json")
    assert (code, short["shortfall"]) == (3, 623)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("solve --sites 0", "Release sites must be above 0"),
        ("solve --sites two", "--sites"),
        ("solve --trap-rest", "needs a number of sites"),
        ("solve --sites 1 --time-limit nan", "Time limit must be a finite number"),
        ("solve --export plan.doc", "end the name with"),
        ("duration --allee 1,x", '"x" is not a number'),
        ("duration --releases 2", "write ID=RATE"),
        ("programme --every 0", "every must be above 0"),
        ("programme --calendar c.csv", "give --start"),
        ("import --links absent.csv", "absent.csv: cannot be read"),
    ],
)
def test_bad_input_exits_2_with_one_message(run, command, message):
    code, out, err = run(paper("triangle"), *command.split())
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_a_name_cannot_steer_the_terminal(run):
    assert "\x1b" not in run(scenario(["\x1b[2JA"]), "solve")[1]


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_a_search_shows_progress_and_ctrl_c_gives_its_best_so_far(tmp_path):
    sitcore.save(unequal_grid(8, 10), tmp_path / "large.json")
    command = [
        sys.executable,
        "-m",
        "sitcore",
        "solve",
        tmp_path / "large.json",
        "--sites",
        "8",
        "--json",
    ]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        assert "of the sets settled" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        plan = json.loads(process.communicate(timeout=60)[0])
    assert (process.returncode, plan["proven"], len(plan["sites"])) == (0, False, 8)


def test_a_confidence_gives_the_programme_its_one_end(run, tmp_path):
    found = paper("triangle", area=2)
    flags = ["--multiple", "2", "--start", "2030-01-07", "--calendar", "c.csv"]
    _, old, _ = run(found, "programme", *flags, "--json")
    assert (old["goal"], old["release_count"]) == ("below_one", -(-old["days_below_one"] // 7))
    assert "the calendar end there" in run(found, "programme", *flags)[1]

    flags += ["--confidence", "0.95", "--course", "t.xlsx", "--export", "p.geojson"]
    _, new, _ = run(found, "programme", *flags, "--json")
    assert (new["goal"], new["release_count"]) == ("confident", -(-old["days_confident"] // 7))
    assert (new["days_below_one"], new["per_hectare_week"]["1"]) == (
        old["days_below_one"],
        new["batch"]["1"] / 2,
    )
    assert (
        len((tmp_path / "c.csv").read_text("utf-8-sig").splitlines())
        == 1 + 3 * new["release_count"]
    )
    layer = json.loads((tmp_path / "p.geojson").read_text("utf-8"))
    assert layer["features"][0]["properties"]["males_per_release"] == new["batch"]["1"]
    assert run(found, "solve", "--json")[1]["mean_per_hectare_week"] == 359 * 7 / 2
    row = run(found, "duration", "--confidence", str(math.exp(-1)), "--json")[1]["rows"][0]
    assert row["days_confident"] == pytest.approx(row["days_below_one"], abs=1e-6)


@pytest.mark.parametrize("flag", ["--version", "--help"])
def test_the_version_and_the_help_load_no_solver(flag):
    command = [sys.executable, "-X", "importtime", "-m", "sitcore", flag]
    done = subprocess.run(command, capture_output=True, text=True, check=True, cwd=ROOT)
    assert "sitcore" in done.stdout or sitcore.__version__ in done.stdout
    assert "sitcore.cli.parser" in done.stderr
    assert not re.search("numpy|scipy|pydantic|babel", done.stderr)


def test_every_public_name_is_there():
    assert set(sitcore.__all__) <= set(dir(sitcore))
    assert all(getattr(sitcore, name) for name in sitcore.__all__)
    assert not hasattr(sitcore, "Planner")
