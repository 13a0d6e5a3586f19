"""Reads the tasks' answers, for the tests and benchmarks that ask without a page."""

import json
from typing import Any


def daily_total(result: dict[str, Any]) -> int:
    """From the result of the `plan` task."""
    return int(json.loads(result["solved"]["plan"])["daily_total"])
