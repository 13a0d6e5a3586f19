"""Any input gives a scenario or a clear error."""

import base64
import io
import re
import warnings
import zipfile
import zlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sitcore
from sitcore.estimates.study import FIGURES as STUDY
from sitcore.estimates.whole import estimates
from sitcore.formats import files, sharing
from sitcore.importing.catches.recaptures import read_catches
from sitcore.importing.landscape import describe, read_landscape
from sitcore.importing.outlines import read_outline
from sitcore.importing.request import CHOICES, Account, Options, Source
from sitcore.importing.tables.kinds import LINK_KEYS, PATCH_KEYS
from sitcore.importing.tables.sources import likely_role
from tests.fuzzing import altered, clear_or
from tests.networks import ROOT, scenario
from tests.sample_files import FORMS, INPUTS, layer, recaptures, zipped

STORED = (ROOT / "tests" / "stored" / "scenario-1.json").read_text("utf-8")
LAYER = layer(
    ("Polygon", [[[0, 0], [1, 0], [1, 1]]], {"id": "A"}),
    ("Point", [1, 2], {"id": "B"}),
    crs={"properties": {"name": "3857"}},
)

FIGURES = [
    "",
    "",
    "0",
    "0",
    "1",
    "1",
    "0.5",
    "0,5",
    "1,234",
    "1.234",
    "-3",
    "1e999",
    "1/0",
    "5%",
    "145.7",
]
WORDS = ["A", "B", "NA", '"', "²", "٣", "Total", "V1", *PATCH_KEYS[:8], *LINK_KEYS]
cells = st.sampled_from(FIGURES + WORDS) | st.text(max_size=4)
options = st.builds(
    Options, **{key: st.sampled_from([None, None, *choices]) for key, choices in CHOICES.items()}
)


@st.composite
def damaged(draw, samples):
    content = draw(st.sampled_from(samples))
    content = content.encode() if isinstance(content, str) else content
    at = draw(st.integers(0, len(content)))
    return content[:at] + draw(st.binary(max_size=3)) + content[at + draw(st.integers(0, 5)) :]


@st.composite
def tables(draw):
    width = draw(st.integers(1, 4))
    rows = draw(st.lists(st.lists(cells, min_size=max(width - 1, 1), max_size=width), max_size=5))
    return "\n".join(map(draw(st.sampled_from(",;\t")).join, rows)).encode()


def survives_saving(found):
    assert files.loads(files.dumps(found).encode(), "again").to_json() == found.to_json()


@given(altered(STORED) | damaged([STORED]) | st.binary(max_size=30))
def test_scenario_reader(content):
    with clear_or(sitcore.InputError):
        survives_saving(files.loads(content, "fuzz.json"))


@given(
    st.dictionaries(
        st.sampled_from(["patches", "links", "matrix"]),
        tables() | damaged(list(FORMS.values())) | altered(LAYER) | st.just(b"id\nA\nB"),
        min_size=1,
        max_size=2,
    ),
    options,
)
def test_landscape_reader(contents, answers):
    sources, account = (
        {role: Source(role, content) for role, content in contents.items()},
        Account(),
    )
    assert {likely_role(source) for source in sources.values()} <= {"patches", "links", "matrix"}
    with clear_or(sitcore.InputError):
        found = read_landscape(sources, answers, account)
        assert describe(found, account)
        survives_saving(found)


def _members(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


FIELD_FILES = {
    path.name: path.read_bytes()
    for path in sorted(INPUTS.rglob("*.*"))
    if path.suffix not in (".sh", ".prj", ".shx")
}
# What a reader's own code is likely to trip on, beside any bytes.
PIECES = [b"-", b"0", b'"', b",", b" ", b"\n", b"nan", b"1e999", b"9" * 30, b"\xff" * 4, b"\0" * 4]


@st.composite
def mangled(draw, names):
    """A file with a few pieces replaced: in an archive, within one of its members."""

    def mangle(content):
        chance = draw(st.randoms(use_true_random=True))
        # A binary format is ruined by any shift, and text by most changes to its markup.
        binary = b"\0" in content
        for _ in range(chance.randint(1, 4)):
            piece = chance.choice([*PIECES, chance.randbytes(1), b""])
            values = [] if binary else list(re.finditer(rb"[-\d.]+|(?<=>)[^<]+", content))
            start = chance.randrange(len(content) + 1)
            end = start + len(piece)
            if values and chance.random() < 0.8:
                start, end = chance.choice(values).span()
            content = content[:start] + piece + content[end:]
        return content

    content = FIELD_FILES[draw(st.sampled_from(names))]
    if not content.startswith(b"PK"):
        return mangle(content)
    members = _members(content)
    name = draw(st.sampled_from([name for name, part in members.items() if len(part) > 100]))
    return zipped(members | {name: mangle(members[name])})


@pytest.mark.parametrize(
    "suffixes", ["kml kmz", "gpx", "shp dbf zip", "gpkg", "ods", "xls xlsx", "geojson", "csv tsv"]
)
@given(data=st.data())
def test_field_file_readers(suffixes, data):
    names = [name for name in FIELD_FILES if name.rpartition(".")[2] in suffixes.split()]
    sheet = data.draw(st.sampled_from(["orchards", "centres"])) if suffixes == "gpkg" else None
    source, account = Source("fuzz", data.draw(mangled(names)), sheet), Account()
    answers = data.draw(st.just(Options(repeats="visits", trap_rows="skip")) | options)
    with clear_or(sitcore.InputError), warnings.catch_warnings(action="error"):
        found = read_landscape({"patches": source}, answers, account)
        assert describe(found, account)
        survives_saving(found)
    with clear_or(sitcore.InputError):
        assert read_outline(source)[0].is_valid


POSITION_PIECES = [
    *"-.,;°'\" ()[]NSEW",
    "21",
    "55.3",
    "40K ",
    "330000 ",
    "POINT",
    "POLYGON",
    "0 0,1 0,1 1",
]


@given(
    st.sampled_from(["id\tgps", "id\tlat\tlon", "id\tx\ty\tutm", "id\tlat\tmin\tlat_dir\tlon (W)"]),
    st.lists(
        st.lists(st.sampled_from(POSITION_PIECES), max_size=7).map("".join), min_size=8, max_size=8
    ),
    options,
)
def test_position_readers(header, texts, answers):
    width = header.count("\t")
    rows = ["\t".join([name, *own[:width]]) for name, own in (("A", texts), ("B", texts[4:]))]
    source = Source("fuzz", "\n".join([header, *rows]).encode())
    with clear_or(sitcore.InputError):
        survives_saving(read_landscape({"patches": source}, answers, Account()))


@given(
    st.text(max_size=20).map("s1.".__add__)
    | altered(STORED).map(
        lambda text: "s1." + base64.urlsafe_b64encode(zlib.compress(text)).decode()
    )
    | damaged([sharing.pack(scenario(["A"]))]).map(lambda content: content.decode("latin-1"))
)
def test_link_reader(fragment):
    with clear_or(sitcore.InputError):
        survives_saving(sharing.unpack(fragment))


STUDIES = sorted((INPUTS / "misread").glob("*release*.csv"))
STUDIES.append(INPUTS / "misread" / "long-first-interval.csv")
COUNTS = st.sampled_from(["0", "0", "1", "7", "40", "900000", ""])
DAYS_AND_METRES = st.sampled_from(["0", "0.5", "1", "2", "3", "30", "999"])


@given(
    st.lists(st.tuples(DAYS_AND_METRES, DAYS_AND_METRES, COUNTS, COUNTS), max_size=9).map(
        lambda rows: "\n".join(["distance,day,marked,wild", *map(",".join, rows)]).encode()
    )
    | tables()
    | damaged([recaptures(0)[:400], *(path.read_bytes() for path in STUDIES)]),
    st.fixed_dictionaries(
        {"released": st.just(10**7)},
        optional={
            key: st.sampled_from([p.low, p.high, 0.5]) for key, p in STUDY.items() if not p.whole
        },
    ),
)
@settings(max_examples=5 * settings().max_examples)
def test_catches_and_their_estimates(content, figures):
    with clear_or(sitcore.InputError), warnings.catch_warnings(action="error"):
        catches = read_catches(Source("fuzz.csv", content), None, Options(), Account())
        for one in estimates(catches, figures).estimates:
            assert 0 < one.value < np.inf
            assert one.low is None or 0 <= one.low <= one.value <= one.high < np.inf
