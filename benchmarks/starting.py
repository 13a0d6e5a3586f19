"""How soon the command answers `--version` and `--help`. The baseline is release 2."""

import subprocess
import sys

import sitcore
from tests.networks import ROOT

from .measure import report, timed, versus
from .releases import RELEASE_2, checked_out


def printed(flag, folder):
    return subprocess.check_output([sys.executable, "-m", "sitcore", flag], cwd=folder, text=True)


def main():
    with checked_out(RELEASE_2) as before:
        for flag, words in (("--version", sitcore.__version__), ("--help", "track")):
            ours, text = timed(lambda flag=flag: printed(flag, ROOT), 5)
            baseline, _ = timed(lambda flag=flag: printed(flag, before), 5)
            figures = versus(ours, baseline)
            report(f"sitcore {flag}", figures, "0.3 s", ours <= 0.3, "it is ours", words in text)
