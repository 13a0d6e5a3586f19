"""The recipes of docs/developing.md work as they are written."""

import json
import subprocess
import sys

from tests.copies import copy_of_the_product
from tests.test_docs import blocks

IMPORT = "from sitcore.text import plural"
TRIAL = """
import json
from components.page import create_app
from sitcore import Scenario
from sitcore.importing.landscape import read_landscape
from sitcore.importing.request import Account, Options, Source
from sitcore.model import Model

table = Source("sites.csv", b"id,Shade cover\\nA,0.25\\nB,\\n")
found = read_landscape({"patches": table}, Options(), Account())
client = create_app().server.test_client()
call = {
    "output": "patch-count-answer.data",
    "outputs": {"id": "patch-count-answer", "property": "data"},
    "inputs": [{"id": "patch-count-ask", "property": "data", "value": {}}],
    "state": [{"id": "scenario", "property": "data", "value": found.to_json()}],
    "changedPropIds": ["patch-count-ask.data"],
}
print(json.dumps({
    "array": Model.of(Scenario.from_json(found.to_json())).shade.tolist(),
    "layout": client.get("/_dash-layout").text,
    "answer": client.post("/_dash-update-component", json=call).text,
}))
"""


def test_a_parameter_and_a_result_each_take_one_declaration(tmp_path):
    parameter, result = blocks("developing.md", "python")
    copy_of_the_product(tmp_path)
    declared, panel = (
        tmp_path / "sitcore/scenario/parameters.py",
        tmp_path / "components/panels/plan.py",
    )
    opening = "_SHARED = (\n"
    declared.write_text(declared.read_text("utf-8").replace(opening, opening + parameter), "utf-8")
    panel.write_text(f"{panel.read_text('utf-8')}\n{IMPORT}\n{result}", "utf-8")

    run = subprocess.run(
        [sys.executable, "-c", TRIAL], cwd=tmp_path, capture_output=True, check=True
    )
    seen = json.loads(run.stdout)
    assert seen["array"] == [0.25, 0.5]
    assert "scenario.defaults.shade" in seen["layout"]
    assert "patches.shade" in seen["layout"]
    assert "There are 2 patches." in seen["answer"]
