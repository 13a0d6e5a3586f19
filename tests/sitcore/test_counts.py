"""A programme's own tables: visits, releases and a year of catches."""

import json
from dataclasses import replace

import numpy as np
import pytest

import sitcore
from sitcore import InputError
from sitcore.cli import main
from sitcore.formats import count_sheets, sharing
from sitcore.formats.exports import plan_file
from sitcore.formats.tables import table_file
from sitcore.importing.catches.months import read_months
from sitcore.importing.catches.patches import Answers
from sitcore.importing.catches.records import dated_role
from sitcore.importing.catches.releases import read_releases
from sitcore.importing.catches.visits import read_visits
from sitcore.importing.request import Account, Options, Question, Source
from sitcore.scenario.records import FieldRecords, Visits
from sitcore.text import speaking
from sitcore.tracking.merging import Added, lone_dates, merged_releases, merged_visits
from tests.networks import ROOT, scenario, trial

YEAR = ROOT / "tests" / "reference" / "year"
IDS = ("Mill", "Forêt", "=1+1")
FARMS = scenario(IDS, programme={"every": 7, "multiple": 2, "start": "2030-03-06"})
HEAD = "date,patch,trap,days,females\n"
CLEAN = f"""{HEAD}2030-03-13,Mill,A,7,12
2030-03-13,control,B,7,30
2030-03-20,Mill,A,7,0
2030-03-20,control,B,7,25
"""


def source(text):
    return Source("t.csv", text if isinstance(text, bytes) else text.encode())


def visits(text, stored=None, places=None, count=None, **options):
    answers = Answers(places or {}, count)
    return read_visits(source(text), IDS, Options(**options), Account(), answers, stored)


def releases(text):
    return read_releases(source(text), IDS, Options(), Account(), Answers())


def rows(found, kind="females"):
    columns = found.to_json()
    return sorted(
        zip(*(columns[key] for key in ("date", "patch", "trap", "days", kind)), strict=True)
    )


def asked(text, **given):
    with pytest.raises(Question) as raised:
        visits(text, **given)
    return raised.value


@pytest.mark.parametrize(
    "text",
    [
        "Relevés 2030\n\nDate de relevé;Parcelle;N° piège;Jours;Nb de femelles\n"
        "13/03/2030;MILL;A;7;12\n"
        ";;;;\n13/03/2030;Témoin;B;7;30\n20/03/2030;mill;a;7;0\n20/03/2030;Témoin;B;7;25\n".encode(
            "cp1252"
        ),
        "Fecha\tSitio\tTrampa\tHembras\n13 marzo 2030\tMill\tA\t12\n13 marzo 2030\tTestigo\tB\t30\n"
        "20 marzo 2030\t\tA\t0\n20 marzo 2030\t\tB\t25\n".encode("utf-16"),
        "Site,Trap,2030-03-13,2030-03-20\nMill,A,12,0\nUntreated,B,30,25\n",
        "When,Motu,Trap,Ind\n2030-03-13,Mill,A,12\n2030-03-13,control,B,30\n"
        "2030-03-20,Mill,A,0\n2030-03-20,control,B,25\n",
        "Site,Trap,2030-03-13,,2030-03-20,\n,,Males,Females,Males,Females\n"
        "Mill,A,1,12,1,0\ncontrol,B,1,30,1,25\n",
        CLEAN + "2030-03-20,Mill,A,7,0\n2030-03-27,Mill,A,7,\n",
    ],
)
def test_an_untidy_table_gives_what_the_clean_one_does(text):
    assert rows(visits(text, count="females")) == rows(visits(CLEAN))


@pytest.mark.parametrize(
    ("row", "told"),
    [
        ("2030-03-20,Mill,A,7,5,6", 'row 3, column "hatched": more eggs hatched than were laid'),
        ("2030-03-20,Mill,A,7,-5,", 'row 3, column "eggs": Eggs must be at least 0'),
        ("2030-03-20,Mill,A,7,2.5,", 'row 3, column "eggs": Eggs must be a whole number'),
        ("2030-03-20,Mill,A,0,2,", 'row 3, column "days": Days out must be above 0'),
        ("2030-03-20,Mil,A,7,2,", 'row 3, column "patch": "Mil" is not a patch'),
        ("2030-03-20,,Z,7,2,", 'row 3, column "patch": the patch is missing'),
        (",Mill,A,7,2,", 'row 3, column "date": the date is missing'),
        ("0230-03-20,Mill,A,7,2,", 'row 3, column "date": the year 230'),
        ("2030-03-13,Mill,A,7,8,", "row 3: trap .* is also in row 2"),
    ],
)
def test_a_bad_row_is_named_with_its_cause(row, told):
    with pytest.raises(InputError, match=told):
        visits(f"date,patch,trap,days,eggs,hatched\n2030-03-13,Mill,A,7,9,0\n{row}\n")


def test_what_could_mean_two_things_is_asked():
    assert asked(f"{HEAD}01/03/2030,Mill,A,7,1\n08/03/2030,Mill,A,7,0\n").option == "dates"
    assert asked(CLEAN.replace("females", "count")).option == "count"
    assert asked("date,trap,males\n2030-03-13,A,1\n2030-03-13,B,0\n").names == ["A", "B"]
    sexes = "date,patch,sex,count\n2030-03-13,Mill,F,1\n2030-03-13,Mill,M,0\n"
    assert asked(sexes, count="females").option == "columns"


def test_a_share_or_a_sterile_count_is_not_taken_for_a_plain_one():
    text = "date,patch,eggs,Hatched (%),Females (sterile)\n2030-03-13,Mill,200,85,3\n"
    assert list(visits(text).counts) == ["eggs"]


def test_a_missing_visit_is_a_zero_only_on_the_users_word():
    sparse = CLEAN.replace("2030-03-20,Mill,A,7,0\n", "")
    assert asked(sparse).option == "gaps"
    assert rows(visits(sparse, gaps="zeros")) == rows(visits(CLEAN))
    assert len(visits(sparse, gaps="unchecked")) == 3
    assert len(visits(CLEAN.replace("7,0", "7,NA"), gaps="zeros")) == 3
    two_teams = HEAD + "".join(
        f"2030-03-{d},Mill,{t},7,1\n" for d, t in zip((11, 15, 18, 22), "ABAB", strict=True)
    )
    assert len(visits(two_teams)) == 4


def test_days_come_from_the_visit_before_and_a_gap_is_not_a_long_catch():
    dates = ("03-01", "03-08", "03-15", "03-23", "06-01")
    text = "date,patch,females\n" + "".join(f"2030-{date},Mill,0\n" for date in dates)
    assert visits(text).days.tolist() == [7, 7, 7, 8, 7]
    assert visits(text, period="since-last").days.tolist() == [7, 7, 7, 8, 70]
    nightly = visits(text, period="one-day")
    assert visits("date,patch,females\n2030-06-08,Mill,0\n", nightly).days.tolist() == [1]
    assert visits("set date,date,patch,eggs\n2030-03-01,2030-03-04,Mill,0\n").days.tolist() == [3]


def test_next_weeks_file_needs_no_answer_twice():
    text = "date,site,trap,n ind\n2030-03-{0},Mill,1,0\n2030-03-{0},Far,1,4\n2030-03-{0},Off,1,6\n"
    stored = visits(text.format(13), None, {"Far": "control", "Off": "control"}, "females")
    merged, added = merged_visits(stored, visits(text.format(20), stored))
    assert (added, merged.patch.tolist()) == (Added(3, 0, 0), ["Mill", "control", "control"] * 2)
    assert list(visits("Trap,Eggs 2030-03-27\nA,0\n", visits(CLEAN)).counts) == ["eggs"]
    by_trap = visits("Trap,2030-03-27\na,0\nB,3\n", visits(CLEAN))
    assert rows(by_trap) == [
        ("2030-03-27", "Mill", "A", 7, 0),
        ("2030-03-27", "control", "B", 7, 3),
    ]


def test_merging_doubles_no_row_and_a_correction_replaces_its_count():
    stored = visits(CLEAN)
    again = CLEAN.replace("7,25", "7,26") + "2030-03-20,Forêt,A,7,2\n"
    merged, added = merged_visits(stored, visits(again, stored))
    assert (rows(merged), added) == (rows(visits(again)), Added(1, 1, 3))
    merged, _ = merged_visits(merged, visits("date,trap,eggs\n2030-03-13,B,0\n", merged))
    assert [merged.count(kind)[1] for kind in ("females", "eggs")] == [30, 0]


@pytest.mark.parametrize(
    ("place", "counts", "kept", "added"),
    [
        ("Far", "0 0 3", [0, 0, 3], Added(0, 0, 3)),
        ("Far", "3 0 0 0", [0, 0, 0, 3], Added(1, 0, 3)),
        ("Far", "0 4 0", [0, 0, 4], Added(0, 1, 2)),
        ("Far", "0 9", [0, 0, 3, 9], Added(1, 0, 1, 1)),
        ("Off", "0 0 3", [0, 0, 0, 0, 3, 3], Added(3, 0, 0)),
    ],
)
def test_rows_without_a_trap_are_different_traps(place, counts, kept, added):
    def day(name, figures):
        lines = "".join(f"2030-03-13,{name},{n}\n" for n in figures.split())
        return visits(f"date,site,females\n{lines}", places={name: "control"})

    merged, found = merged_visits(day("Far", "0 0 3"), day(place, counts))
    assert (sorted(merged.count("females")), found) == (kept, added)


def test_releases_are_read_and_merged():
    stored = releases("Date de lâcher;Mâles lâchés (milliers)\n13/03/2030;42,5\n20/03/2030;40\n")
    assert stored.to_json()["males"] == [42_500, 40_000]
    new = releases("Site,2030-03-20,2030-03-27\nMill,100,300\nforêt,200,\n")
    merged, added = merged_releases(stored, new)
    assert (merged.males.tolist(), added) == ([42_500, 100, 200, 300], Added(1, 2, 0))
    assert merged_releases(merged, new) == (merged, Added(0, 0, 3))
    with pytest.raises(Question, match="row 2"):
        releases("date,patch,males\n2030-03-13,control,5\n")


@pytest.mark.parametrize(("kind", "language"), [("csv", "en"), ("csv", "fr"), ("xlsx", "en")])
def test_the_blank_sheet_and_the_stored_tables_read_back(kind, language):
    blank = count_sheets.blank_visits(FARMS, None)
    filled = replace(blank, rows=[[*row[:4], n, 0, None, 9, 8] for n, row in enumerate(blank.rows)])
    with speaking(language):
        stored = visits(table_file(kind, filled))
        assert stored.patch.tolist() == [*IDS, *["control"] * 4]
        more = "date,site,days,females\n2030-03-20,Far,3.5,2\n2030-03-20,Far,3.5,2\n"
        new = visits(more, stored, {"Far": "control"}, gaps="unchecked")
        stored, _ = merged_visits(stored, new)
        assert visits(table_file(kind, count_sheets.visits_table(stored))) == stored
        made = releases("date,patch,males\n2030-03-06,,1234\n2030-03-13,=1+1,6500\n")
        assert releases(table_file(kind, count_sheets.releases_table(made))) == made
    following = count_sheets.blank_visits(FARMS, stored).rows
    assert [row[:3] for row in following[-2:]] == [["2030-03-27", "Far", ""]] * 2


def test_stored_counts_say_what_was_counted_only_for_their_own_traps():
    stored, text = visits(CLEAN), "date,patch,trap,days,count\n2030-03-27,Mill,{},7,0\n"
    assert list(visits(text.format("a"), stored).counts) == ["females"]
    assert asked(text.format("Ovitrap 1"), stored=stored).option == "count"


@pytest.mark.parametrize("mark", ["s/d", "HS", "n.d.", "NR"])
def test_a_teams_own_mark_for_no_count_is_no_zero(mark):
    found = visits(CLEAN.replace(",25", f",{mark}"), gaps="zeros")
    assert rows(found) == rows(visits(CLEAN))[:3]


def test_a_control_trap_needs_no_patch():
    text = "date,zone,maille,trap,females\n2030-03-13,Traité,Mill,A,0\n2030-03-13,Témoin,,B,30\n"
    assert visits(text).patch.tolist() == ["Mill", "control"]


def test_a_patch_in_full_width_letters_is_that_patch():
    assert visits(CLEAN.replace("Mill", "\uff2d\uff49ll")).to_json() == visits(CLEAN).to_json()


def test_links_and_exported_plans_leave_the_records_out():
    kept = FARMS.model_copy(update={"records": FieldRecords(visits(CLEAN))})
    assert sharing.unpack(sharing.pack(kept)).to_json() == FARMS.to_json()
    placed = sitcore.Scenario.from_json(
        kept.to_json() | {"patches": [{"id": "Mill", "x": 0, "y": 0}]}
    )
    assert b"2030-03-13" not in plan_file(placed, sitcore.solve(placed), "geojson", None)


@pytest.mark.parametrize(
    ("text", "role"),
    [
        (CLEAN, "catches"),
        ("Trap,2030-03-13,2030-03-20\nA,1,2\n", "catches"),
        ("date,males\n2030-03-13,40000\n", "releases"),
        ("site,date,lon,lat,catch\nA,2030-03-13,55.1,-21.2,4\n", None),
        ("Trap,Week 1,Week 2\nA,1,2\n", "catches"),
        ("Semaine,Piège,Femelles\n1,A,2\n", "catches"),
        ("Trap,Week 15\nA,1\n", "catches"),
        ("site,S1,S2\nS1,0,0.1\nS2,0.2,0\n", None),
        ("site,catch,visits per week\nA,4,2\n", None),
        ("site,date,consent\nA,2030-03-13,yes\n", None),
    ],
)
def test_dated_counts_are_told_from_patches(text, role):
    assert dated_role(source(text)) == role


def test_a_long_table_is_read_and_merged_whole():
    dates = (np.datetime64("2030-01-01") + 7 * np.arange(50)).astype(str)
    text = HEAD + "".join(f"{d},Mill,T{n},7,{n % 9}\n" for d in dates for n in range(400))
    stored = Visits.from_json(visits(text).to_json())
    assert merged_visits(stored, visits(text, stored)) == (stored, Added(0, 0, 20_000))


NAMES = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"
CAUGHT = [1, 2, 3, 5, 40, 60, 30, 20, 9, 7, 4, 2]
BY_MONTH = list(zip(range(1, 13), NAMES.split(), CAUGHT, strict=True))


@pytest.mark.parametrize(
    "lines",
    [
        ["Mes,Capturas", *(f"{n},{c}" for n, _, c in BY_MONTH)],
        [f"{name},{c}" for _, name, c in BY_MONTH],
        ["Date,Flies", *(f"2030-{n:02},{c}" for n, _, c in BY_MONTH)],
        ["Month,Rain,Tmax,B. zonata", *(f"{name} 2030,7,31,{c}" for _, name, c in BY_MONTH)],
        ["Month,2029,2030", *(f"{name},{c - 1},{c + 1}" for _, name, c in BY_MONTH)],
        [f"Site,{NAMES.replace(' ', ',')}", f"A,{str(CAUGHT)[1:-1]}"],
        [str(list(range(1, 13)))[1:-1], str(CAUGHT)[1:-1]],
        [str(CAUGHT)[1:-1]],
        list(map(str, CAUGHT)),
        [
            "date,patch,days,females",
            *(f"2030-{n:02}-20,control,7,{7 * c}\n2030-{n:02}-20,Mill,7,0" for n, _, c in BY_MONTH),
        ],
    ],
)
def test_a_year_of_catches_in_any_layout(lines):
    assert read_months(source("\n".join(lines)), Options(), Account()).caught == CAUGHT


@pytest.mark.parametrize(("heading", "caught"), [("Total eggs", 5), ("Eggs per trap", 100)])
def test_monthly_totals_are_divided_by_their_traps_and_means_are_not(heading, caught):
    table = source(f"Month,Traps checked,{heading}\nMay,20,100\nJune,0,\n")
    assert read_months(table, Options(), Account()).caught[4:6] == [caught, None]


def test_two_possible_counts_of_a_season_are_asked():
    with pytest.raises(Question, match="Which is it"):
        read_months(source("month,dorsalis,zonata\nMay,4,5\nJune,6,2\n"), Options(), Account())


def run(capsys, *arguments):
    assert main([*map(str, arguments), "--json"]) == 0, capsys.readouterr().err
    return json.loads(capsys.readouterr().out)


def test_a_season_goes_into_a_scenario(tmp_path, capsys):
    (table := tmp_path / "t.csv").write_text(str(CAUGHT)[1:-1])
    sitcore.save(FARMS, before := tmp_path / "a.json")
    fit = run(capsys, "estimate", "--season", table, "--into", before, "-o", tmp_path / "b.json")
    assert list(sitcore.load(tmp_path / "b.json").season) == fit["season"]
    assert fit["peak_month"] in (5, 6)


def test_the_command_and_the_function_track_alike_and_the_counts_are_saved(tmp_path, capsys):
    sitcore.save(FARMS, before := tmp_path / "a.json")
    (table := tmp_path / "t.csv").write_text(CLEAN)
    flags = "--catches", table, "--on", "2030-03-20", "--during", "2030-03-01/2030-03-14"
    found = run(capsys, "track", before, *flags, "-o", tmp_path / "b.json")
    same = sitcore.track(FARMS, table, on="2030-03-20", during="2030-03-01/2030-03-14")
    assert found == same.to_json()
    assert found["seen"]["catch"]["value"] == pytest.approx(12 / 7)
    assert sitcore.load(tmp_path / "b.json").records.catches == visits(CLEAN)
    with pytest.raises(InputError, match="during must be two dates"):
        sitcore.track(FARMS, table, during="2030-03-01")


@pytest.mark.parametrize("name", ["tracked", "tracked-summer"])
def test_the_reference_catches_raise_no_question(name):
    ids, account = sitcore.load(YEAR / f"{name}.json").ids, Account()
    content = (YEAR / f"{name}-catches.csv").read_bytes()
    found = read_visits(source(content), ids, Options(), account, Answers())
    assert (len(found), account.notes) == (content.count(b"\n") - 1, [])


def test_benins_catches_peak_in_may_or_june(capsys):
    fit = run(capsys, "estimate", "--season", trial("benin-male-lures.csv"))
    assert (fit["peak_month"] in (5, 6), round(fit["caught"][5])) == (True, 6722)


def test_tetiaroas_files_are_read_as_they_are(capsys):
    tables = [f"--{name}={trial(f'tetiaroa-{name}.csv')}" for name in ("catches", "releases")]
    places = [f"--place={one}" for one in ("Honuea=ignore", "Oroatera=control", "Rimatuu=control")]
    spans = "--before=2020-07-01/2021-06-30", "--during=2023-01-01/2023-12-31"
    answers = "--count=females", "--period=one-day"
    found = run(capsys, "track", trial("tetiaroa.json"), *tables, *places, *spans, *answers)
    assert found["seen"]["suppression"]["value"] == pytest.approx(0.837, abs=5e-4)


def test_a_species_before_a_count_and_a_column_of_zones():
    text = (
        "Collected on,Trap ID,Zone,Nights set,Albo females,Albo wild males,Dead males\n"
        "2030-03-13,BG-1,Release,2,12,5,1\n2030-03-13,Oak St,control ,2,30,9,1\n"
    )
    assert asked(text).names == ["BG-1"]
    account = Account()
    found = read_visits(source(text), IDS, Options(), account, Answers({"BG-1": "Mill"}))
    assert rows(found) == [
        ("2030-03-13", "Mill", "BG-1", 2, 12),
        ("2030-03-13", "control", "Oak St", 2, 30),
    ]
    assert list(found.counts) == ["wild_males", "females"]
    assert found.counts["wild_males"].tolist() == [5, 9]
    assert any("Albo females" in warning for warning in account.warnings)
    assert list(account.unused()) == ['Not used from the catches: "Dead males".']


@pytest.mark.parametrize(
    "headings", ["Albo females,Culex females", "Females per trap,Gravid females", "% females,Rain"]
)
def test_a_heading_that_may_not_be_the_whole_catch_is_not_taken(headings):
    found = visits(f"date,patch,days,males,{headings}\n2030-03-13,Mill,7,4,12,3\n")
    assert list(found.counts) == ["males"]


def test_a_letter_for_the_sex_is_read_and_a_count_that_is_left_out_is_warned_of():
    text = "date,patch,days,Wild F,Wild M,Marked M,Marked F,Rain\n2030-03-13,Mill,7,1,2,3,4,5\n"
    found = read_visits(source(text), IDS, Options(), account := Account(), Answers())
    assert found.counts == {"females": [1], "wild_males": [2], "sterile_males": [3]}
    assert account.warnings == ['t.csv: these may be counts, but are not used: column "Marked F".']


def test_a_date_far_from_all_others_is_queried():
    def with_row(date):
        new = visits(f"{HEAD}2030-03-27,Mill,A,7,1\n{date},Mill,A,7,1\n")
        return lone_dates(merged_visits(visits(CLEAN), new)[0], new)

    assert with_row("2031-04-03") == "Check 3 April 2031: no other date is near."
    assert with_row("2030-05-01") == ""


@pytest.mark.parametrize("word", ["n/a", "Trap lost", "piège volé", "DAÑADA", "not checked"])
def test_rows_that_say_they_were_not_checked_are_counted(word):
    account, options = Account(), Options(gaps="zeros")
    text = f"{CLEAN}2030-03-27,Mill,A,7,{word}\n2030-03-27,control,B,7,20\n"
    assert len(read_visits(source(text), IDS, options, account, Answers())) == 5
    assert any("1 row has NA or the like" in note for note in account.notes)
