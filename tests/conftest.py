import gc
import os

import pytest
from hypothesis import HealthCheck, settings

from tests.browser.user import chromium

# The same cases at every run. SIT_FUZZ_EXAMPLES=5000 makes a long run on new ones.
_examples = os.environ.get("SIT_FUZZ_EXAMPLES")
settings.register_profile(
    "sit",
    max_examples=int(_examples or 40),
    derandomize=not _examples,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("sit")


def pytest_collection_finish():
    """What is imported by now lives to the end, so no collection of garbage need look at it."""
    gc.freeze()


@pytest.fixture(scope="session")
def browser():
    with chromium() as found:
        yield found


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """With SIT_NO_SKIPS set, a missing tool fails its test. Only the public data may be absent."""
    report = yield
    if (
        report.skipped
        and os.environ.get("SIT_NO_SKIPS")
        and not any(name in str(report.longrepr) for name in ("SIT_LANDSCAPES", "SIT_TRIALS"))
    ):
        report.outcome, report.longrepr = "failed", f"Skipped under SIT_NO_SKIPS: {report.longrepr}"
    return report
