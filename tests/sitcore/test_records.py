"""Stored counts that cannot be right."""

import pytest

from sitcore import InputError
from tests.villages import row, tracked, village, week


def test_a_count_with_a_wrong_year_is_named():
    with pytest.raises(InputError, match=f"dated .* {week(1800).year}, over 20 years after"):
        tracked(village(), [row(n, "1", "T", 1, 1, 1, 1, 1) for n in (1, 1800)])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"hatched": 500}, "Row 2 of catches: hatched cannot be 500"),
        ({"females": -1}, "Row 2 of catches: females cannot be -1"),
        ({"date": "2029-13-01"}, "Row 2 of catches: date cannot be"),
        ({"days": 0}, "Row 2 of catches: days cannot be 0"),
        ({"patch": "elsewhere"}, "name elsewhere, which the scenario lacks"),
    ],
)
def test_bad_records_name_their_row_and_cause(change, words):
    rows = [row(1, "1", "a", 1, 1, 1, 9, 3), row(2, "1", "a", 1, 1, 1, 9, 3) | change]
    with pytest.raises(InputError, match=words):
        tracked(village(), rows)
