"""Release 1 as a baseline, taken from this clone's history and run in a process of its own."""

import io
import json
import subprocess
import sys
import tarfile
import tempfile

from tests.networks import ROOT

COMMIT = "da00477"
_SOLVE = """
import json, time, sitcore
found, start = sitcore.load("given.json"), time.perf_counter()
print(json.dumps([sitcore.solve(found).exact_cost, time.perf_counter() - start]))
"""


def cost_and_seconds(found):
    """For a scenario that uses nothing past format version 1."""
    archive = subprocess.check_output(["git", "archive", COMMIT, "sitcore"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder, filter="data")
        with open(f"{folder}/given.json", "w") as file:
            json.dump(found.to_json() | {"version": 1}, file)
        return json.loads(subprocess.check_output([sys.executable, "-c", _SOLVE], cwd=folder))
