"""Tables of recaptures as teams lay them out: the right estimate, or a question."""

import json
from itertools import pairwise

import numpy as np
import pytest

from sitcore import InputError
from sitcore.cli import main
from sitcore.estimates.whole import estimates
from sitcore.importing.catches.recaptures import read_catches
from sitcore.importing.request import Account, Options, Question, Source
from tests.sample_files import INPUTS, workbook

FILES = INPUTS / "misread"
CLEAN = [5.04, 52.6, 274]
MARKED = [(181, 73, 18), (148, 59, 15), (122, 49, 12)]


def table(headings, *visits):
    """The clean study, with other columns for when each of its three visits was."""
    rows = [
        f"{trap},{distance},{when},{marked},4"
        for when, counts in zip(visits, MARKED, strict=True)
        for trap, distance, marked in zip("ABC", (20, 60, 100), counts, strict=True)
    ]
    return "\n".join([f"trap,distance,{headings},marked,wild", *rows])


def study(content, account=None, **options):
    source = Source("a", content.encode() if isinstance(content, str) else content)
    catches = read_catches(source, None, Options(**options), account or Account())
    found = estimates(catches, {"released": 20_000, "ring_width": 40})
    return [float(f"{one.value:.3g}") for one in found.estimates]


def asked(content, **options):
    with pytest.raises(Question) as question:
        study(content, **options)
    return question.value.option


@pytest.mark.parametrize(
    ("name", "answer", "right"),
    [
        ("day-of-month.csv", [], CLEAN),
        ("zeros-omitted.csv", ["--gaps", "zeros"], [1.21, 41.4]),
        ("zeros-omitted.csv", ["--gaps", "unchecked"], [1.3, 43.6]),
        ("long-first-interval.csv", [], [5.01, 52.6]),
        ("trap-name-case.csv", [], [2.08]),
        ("release-date-column.csv", [], [5.04, 52.6, 184]),
        ("two-releases.csv", ["--release", "1"], CLEAN),
        ("two-releases.csv", ["--release", "2"], CLEAN),
        ("j-plus-one.csv", [], CLEAN),
    ],
)
def test_in_a_terminal(capsys, name, answer, right):
    command = ["estimate", str(FILES / name), "--released", "20000", "--ring-width", "40", "--json"]
    if answer:
        assert main(command) == 2
        assert f"Give {answer[0]} " in capsys.readouterr().err
    assert main(command + answer) == 0
    found = json.loads(capsys.readouterr().out)["estimates"]
    assert [float(f"{one['value']:.3g}") for one in found][: len(right)] == right


@pytest.mark.parametrize(
    "given",
    [
        ("Année,Mois,Jour", "24,février,28", "24,février,29", "24,mars,1"),
        ("Día,Mes,Año", "30,4,2030", "1,5,2030", "2,5,2030"),
        ("date,day", "2030-03-12,12", "2030-03-13,13", "2030-03-14,14"),
        ("date,day", "2030-03-12,Tue", "2030-03-13,Wed", "2030-03-14,Thu"),
        ("day", "D1", "Day 2", "3 days"),
        ("date", "12/03/2030", "13/03/2030", "14/03/2030"),
        ("date", "3/12/30 8:15 AM", "3/13/30 8:20 AM", "3/14/30 9:00 AM"),
        ("Date (jj/mm/aaaa)", "01/03/2030", "02/03/2030", "03/03/2030"),
        ("date", "20300301", "20300302", "20300303"),
        ("date", "lundi 1 avril 2030", "mardi 2 avril 2030", "mercredi 3 avril 2030"),
        ("date", "30-03-29", "30-03-30", "30-03-31"),
        ("date du lâcher,date", "13/03/2030,14/03/2030", ",15/03/2030", ",16/03/2030"),
        ("set,checked", *(f"2030-03-0{day},2030-03-0{day + 1}" for day in (1, 2, 3))),
        ("released,day", "50000,T+1", "50000,T+2", "50000,T+3"),
        ("release,day", "first,1", "First,2", "first,3"),
    ],
)
def test_other_ways_to_say_the_day(given):
    assert study(table(*given)) == CLEAN


def test_dates_that_make_sense_both_ways_are_asked_about():
    content = table("date", "01/03/2030", "01/04/2030", "01/05/2030")
    assert asked(content) == "dates"
    assert study(content, dates="month-first") == CLEAN
    assert study(content, dates="day-first", period="one-day")[0] == pytest.approx(153, rel=0.02)


@pytest.mark.parametrize("days", [["J+1", "J+2", "J+3"], ["2030-03-01", "2 Mar 2030", "2030/3/3"]])
def test_a_column_a_visit(days):
    rows = zip("ABC", (20, 60, 100), *MARKED, strict=True)
    assert study(workbook(a=[["Trap", "Distance", *days], *rows])) == CLEAN[:2]


def test_a_catch_of_several_days_is_the_sum_of_its_days():
    """Males live 4 days, among 5,000 wild ones a hectare. Each trap samples 1,000 m² a day."""
    edges, days = np.array([0, 40, 80, 120]), [0, 3, 4, 8, 9]
    density = 20_000 * np.array([0.5, 0.4, 0.1]) / (np.pi * np.diff(edges**2))
    rows = [
        (trap, distance, start, end, end - start, round(marked), 500 * (end - start))
        for trap, distance, males in zip("ABC", (20, 60, 100), density, strict=True)
        for start, end in pairwise(days)
        for marked in [1e3 * males * np.exp(-np.arange(start + 1, end + 1) / 4).sum()]
    ]

    def written(start, out):
        header = ["trap", "distance", start, "day", out, "marked", "wild"]
        return workbook(a=[header, *rows])

    right = pytest.approx([4, 44, 5000], rel=0.005)
    assert study(written("start day", "b")) == right
    assert study(written("a", "days exposed")) == right
    assert asked(written("a", "b")) == "period"
    assert study(written("a", "b"), period="since-last") == right


def test_a_table_that_records_its_zeros_has_none_left_out():
    content, account = table("day", 1, 2, 3).replace(",12,4", ",0,0"), Account()
    content = content.replace("B,60,2,59,4\n", "")
    assert study(content, account) == study(content, gaps="unchecked")
    assert 'trap "B" on day 2. The trap is taken as not checked' in account.warnings[0]


def test_two_spellings_in_two_places_are_two_traps():
    assert study(table("day", 1, 2, 3).replace("B,", "a,")) == CLEAN


def test_releases_are_told_apart_by_their_dates():
    first = table("release date,day", *(f"2030-03-01,{day}" for day in (1, 2, 3)))
    content = first + first[first.index("\n") :].replace("03-01", "04-01").replace(",4\n", ",9\n")
    assert asked(content) == "release"
    assert study(content, release="2030-03-01") == CLEAN


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (("month,day", "3,12", "3,13", "3,14"), "there is no year"),
        (("date", "2030-03-01", "2030-02-30", "2030-03-03"), 'row 5, .*not "2030-02-30"'),
        (("date", "13/03/2030", "03/14/2030", "15/03/2030"), "and others the month"),
        (
            ("release date,date", *(f"2030-03-02,2030-03-0{day}" for day in (1, 2, 3))),
            "row 2, .*before the release",
        ),
    ],
)
def test_a_bad_date_names_its_cause(given, words):
    with pytest.raises(InputError, match=words):
        study(table(*given))


def test_unused_columns_are_listed(tmp_path, capsys):
    (path := tmp_path / "a.csv").write_text(table("day,weather", "1,dry", "2,wet", "3,dry"))
    assert main(["estimate", str(path)]) == 0
    assert 'Not used from the catches: "weather".' in capsys.readouterr().err


def test_dates_in_a_row_above_the_counts():
    rows = [
        f"{trap},{distance},{first},4,{second},4,{third},4"
        for trap, distance, first, second, third in zip("ABC", (20, 60, 100), *MARKED, strict=True)
    ]
    header = [",,2030-03-12,,2030-03-13,,2030-03-14,", "trap,distance" + ",marked,wild" * 3]
    assert study("\n".join([*header, *rows])) == CLEAN


def test_a_mistyped_year_names_its_row():
    with pytest.raises(InputError, match=r"row 5, .*the year 1030 cannot be right"):
        study(table("date", "2030-03-12", "1030-03-13", "2030-03-14"))
