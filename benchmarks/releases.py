"""Earlier releases as baselines, taken from this clone's history and run in their own processes."""

import contextlib
import io
import json
import subprocess
import sys
import tarfile
import tempfile

from tests.networks import ROOT

RELEASE_1, RELEASE_2 = ("da00477", 1), ("b899958", 2)
_TIMED = """
import json, time, sitcore
found, start = sitcore.load("given.json"), time.perf_counter()
print(json.dumps([{}, time.perf_counter() - start]))
"""


@contextlib.contextmanager
def checked_out(release):
    """A folder with that release's library, compiled as an install would be."""
    archive = subprocess.check_output(["git", "archive", release[0], "sitcore"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder, filter="data")
        subprocess.check_call([sys.executable, "-m", "compileall", "-q", folder])
        yield folder


def answer_and_seconds(release, found, expression):
    """The value of an expression in `found`, which must use nothing past that release's format."""
    with checked_out(release) as folder:
        with open(f"{folder}/given.json", "w") as file:
            json.dump(found.to_json() | {"version": release[1]}, file)
        script = _TIMED.format(expression)
        return json.loads(subprocess.check_output([sys.executable, "-c", script], cwd=folder))
