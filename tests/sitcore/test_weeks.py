"""Tables of counts that number their weeks."""

import datetime

import pytest

from sitcore.errors import InputError
from sitcore.importing.catches.patches import Answers
from sitcore.importing.catches.releases import read_releases
from sitcore.importing.catches.visits import read_visits
from sitcore.importing.request import Account, Options
from tests.sitcore.test_counts import IDS, asked, rows, source, visits

START = datetime.date(2030, 3, 6)


def dated(text, **given):
    return [
        (date, count)
        for date, *_, count in rows(visits(text, start=START, count="females", **given))
    ]


@pytest.mark.parametrize(
    "text",
    [
        "patch,trap,Females week 1,Females week 2\nMill,A,12,0\n",
        "Parcelle;Piège;Femelles S1;Femelles S2\nMill;A;12;0\n",
        "Parcelle;Piège;Semaine n° 1 (femelles);Semaine n° 2 (femelles)\nMill;A;12;0\n",
        "sitio,trampa,hembras semana-01,hembras semana-02\nMill,A,12,0\n",
        "Trap counts\n\nPatch,Trap,Week no.,Females\nMill,A,1,12\nMill,A,2.0,0\n",
        ",,Week 1,,Week 2,\npatch,trap,Females,Males,Females,Males\nMill,A,12,3,0,4\n",
        ",,,Week\npatch,Trap,Note,1,2,Total\nMill,A,,12,0,12\n",
        "patch,trap,date,females\nMill,A,W1,12\nMill,A,W2,0\n",
    ],
)
def test_a_programmes_weeks_end_six_days_after_their_release(text):
    assert dated(text, weeks="programme") == [("2030-03-12", 12), ("2030-03-19", 0)]
    # ISO week 1 of 2030 runs from 31 December to 6 January.
    assert dated(text, weeks="2030") == [("2030-01-06", 12), ("2030-01-13", 0)]


def test_it_asks_whose_weeks_they_are_and_shows_each_answers_date():
    text = "patch,trap,week,females\nMill,A,12,3\nMill,A,13,0\n"
    question = asked(text, start=START)
    assert (question.option, list(question.choices)) == (
        "weeks",
        ["programme", "2029", "2030", "2031"],
    )
    assert "22 May 2030" in question.choices["programme"]
    assert "18 March 2030" in question.choices["2030"]
    assert "give it a start date" in asked(text, weeks="programme").message
    assert asked(text, start=START, weeks="0").option == "weeks"


def test_weeks_before_the_first_release_are_the_baseline():
    text = "patch,trap,females S-1,females S0,females S+1\nMill,A,9,8,0\n"
    assert list(asked(text, start=START).choices) == ["programme"]
    assert dated(text, weeks="programme") == [
        ("2030-02-26", 9),
        ("2030-03-05", 8),
        ("2030-03-12", 0),
    ]
    text = "patch,trap,Week -1,Week 1\nMill,A,8,0\n"
    assert dated(text, weeks="programme") == [("2030-03-05", 8), ("2030-03-12", 0)]


def test_columns_of_counts_without_a_week_are_not_dropped_in_silence():
    text, account = "patch,Baseline 1,Area m2,Week 1,Week 2,Total\nMill,9,50,8,0,17\n", Account()
    read_visits(source(text), IDS, Options(weeks="2030"), account, Answers(count="females"))
    assert 'no day, date or week is found in "Baseline 1", so' in account.warnings[0]


@pytest.mark.parametrize(
    ("text", "weeks"),
    [
        ("patch,trap,week,females\nMill,A,52,1\nMill,A,1,2\n", "2030"),
        ("patch,trap,week,females\nMill,A,1,2\nMill,A,52,1\n", "2031"),
        ("patch,trap,year,week,females\nMill,A,2030,52,1\nMill,A,2031,1,2\n", "2030"),
        ("patch,trap,females 2030-W52,females 2031-W01\nMill,A,1,2\n", None),
    ],
)
def test_calendar_weeks_run_over_new_year(text, weeks):
    assert dated(text, weeks=weeks) == [("2030-12-29", 1), ("2031-01-05", 2)]


def test_dates_go_before_weeks_and_other_figures_are_no_weeks():
    assert dated("patch,trap,week,seen,females\nMill,A,9,2030-04-01,3\n") == [("2030-04-01", 3)]
    assert asked("patch,trap,visits per week,females\nMill,A,2,3\n").option == "columns"
    with pytest.raises(InputError, match=r'row 3, column "week": "late" is not the number'):
        visits("patch,trap,week,females\nMill,A,1,3\nMill,A,late,3\n")


def test_one_week_alone_and_weeks_with_their_dates():
    assert dated("patch,trap,Females week 2\nMill,A,3\n", weeks="programme") == [("2030-03-19", 3)]
    text = "patch,trap,Week 1 (2030-03-14),Week 2 (2030-03-21)\nMill,A,12,0\n"
    assert dated(text) == [("2030-03-14", 12), ("2030-03-21", 0)]


def test_a_weeks_release_is_on_its_first_day():
    options = Options(weeks="programme", start=START)
    made = read_releases(source("week,males\n1,500\n3,700\n"), IDS, options, Account(), Answers())
    assert made.date.astype(str).tolist() == ["2030-03-06", "2030-03-20"]
