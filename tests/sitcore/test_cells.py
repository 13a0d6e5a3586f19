"""One continuous area, cut into cells."""

import json
import re

import numpy as np
import pytest

import sitcore
from sitcore import InputError
from sitcore.cli import main
from sitcore.model import Model
from sitcore.model.cells import Land, lay_out
from sitcore.programmes.ranges import varied
from tests.networks import ROOT
from tests.suppression import changed

RECTANGLE = [(0, 0), (300, 0), (300, 200), (0, 200)]
BASE = {"defaults": {"death_rate": 0.07}}


@pytest.mark.parametrize("origin", [None, (55.4, -21.1), (179.999, 60)])
def test_a_rectangle_and_its_buffer_make_the_reference_town(origin):
    corners = np.array(RECTANGLE, float)
    if origin:
        corners = origin + corners / 111_195 / [np.cos(np.radians(origin[1])), 1]
        corners[:, 0] = (corners[:, 0] + 180) % 360 - 180
    cells = Model.of(lay_out(Land.within(corners, bool(origin)), 100, 200, 60, BASE, 2000))
    town = Model.of(sitcore.load(ROOT / "tests" / "reference" / "field" / "town.json"))
    assert cells.protected.tolist() == town.protected.tolist()
    assert cells.area.tolist() == [1] * 42
    assert cells.outside_rate == pytest.approx(town.outside_rate, rel=2e-3)
    assert cells.flow.toarray() == pytest.approx(town.flow.toarray(), rel=2e-3)


def test_links_and_the_outside_follow_the_insect():
    cells = lay_out(Land.square(4), 100, 0, 60, BASE, 2000)
    model, further = Model.of(cells), Model.of(changed(cells, flight_distance=120))
    assert further.outflow == pytest.approx(4 * model.outflow)
    shorter_lived = Model.of(changed(cells, {"death_rate": 0.14}))
    assert varied(model, "death_rate", 2).outside_rate == pytest.approx(shorter_lived.outside_rate)
    with pytest.raises(InputError, match="flight_distance is missing, and cell_size needs it"):
        changed(cells, flight_distance=None)


def test_an_outline_smaller_than_a_cell_or_crossing_itself():
    assert len(lay_out(Land.square(0.01), 100, 0, 60, {}, 2000).patches) == 1
    bow = Land.within([(0, 0), (400, 400), (400, 0), (0, 400)], False)
    assert bow.hectares == pytest.approx(8)
    with pytest.raises(InputError, match="encloses no land"):
        Land.within([(0, 0), (1, 1), (2, 2)], False)


@pytest.mark.parametrize(
    "land", [Land.square(400), Land.within([(0, 0), (9e4, 9e4), (9e4, 9e4 + 30)], False)]
)
def test_too_many_cells_names_a_size_that_fits(land):
    with pytest.raises(InputError, match="limit of 300 patches") as error:
        lay_out(land, 1, 100, 60, {}, 300)
    size = float(re.search(r"Cells of ([\d,]+) m fit", str(error.value))[1].replace(",", ""))
    assert 200 < len(lay_out(land, size, 100, 60, {}, 300).patches) <= 300


def test_the_command_takes_a_polygon_and_an_insect(tmp_path, capsys):
    ring = [[55.4 + x / 103_740, -21.1 + y / 111_195] for x, y in [*RECTANGLE, (0, 0)]]
    feature = {"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [ring]}}
    (tmp_path / "park.geojson").write_text(json.dumps(feature))
    like = str(ROOT / "sitcore" / "examples" / "neighbourhood.json")
    out = tmp_path / "cells.json"
    assert main(["area", str(tmp_path / "park.geojson"), "--like", like, "-o", str(out)]) == 0
    assert "6 protected cells cover 6 ha. The buffer has 36 cells" in capsys.readouterr().err
    cells = sitcore.load(out)
    assert (cells.model, cells.flight_distance, cells.target.by) == ("stages", 52, 210)
    assert main(["area", "--hectares", "4"]) == 2
