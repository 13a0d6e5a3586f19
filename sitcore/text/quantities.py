"""Amounts with their nouns, for use inside sentences and tables."""

import datetime
import math
from typing import Literal

from .catalogue import language
from .message import Message, figure, joined, msg, named, plural


def days(value: float | None) -> str:
    """'638 days', '2.5 days', or 'never'."""
    if value is None:
        return msg("never")
    if 0 < value < 10 and value % 1:
        return plural("{count:.1f} day", "{count:.1f} days", value)
    return plural("{count:,} day", "{count:,} days", round(value))


def every(interval: float) -> str:
    """'every day', 'every 3.5 days'."""
    return msg("every day") if interval == 1 else msg("every {days:g} days", days=interval)


def rounded(count: float) -> str:
    """'7,635', '1.04 million'. Other languages get every digit, as zeros would pass for exact."""
    if count >= 0.9995e15:
        return figure(count, ".3g")
    for unit, name in ((1e12, "trillion"), (1e9, "billion"), (1e6, "million")):
        if count >= 0.9995 * unit:
            return named(f"{count / unit:.3g} {name}", count)
    return figure(count)


def about(count: float, digits: int = 2) -> str:
    """As `rounded`, with no more digits than an estimate deserves: '510,000'."""
    return rounded(float(f"{count:.{digits}g}"))


def money(amount: float, currency: str | None, cents: bool = False) -> str:
    """'12,480 EUR', '3.75 $'."""
    digits = figure(amount, ",.2f" if cents or 0 < amount < 100 else ",.0f")
    return joined([digits, currency or ""], "\N{NO-BREAK SPACE}")


def patches(count: int) -> str:
    return plural("{count:,} patch", "{count:,} patches", count)


def sites(count: int) -> str:
    return plural("{count:,} site", "{count:,} sites", count)


def percent(share: float) -> str:
    """'95%', '99.9%'."""
    return msg("{value:.6g}%", value=100 * share)


def date(day: datetime.date) -> str:
    return Message(("{day}",), {"day": day})


def month(day: datetime.date) -> str:
    """'Apr 2030', in the present reader's language."""
    from babel.dates import format_date

    return str(format_date(day, "MMM y", language()))


def month_name(number: int, width: Literal["wide", "abbreviated"] = "wide") -> str:
    """'April' for 4, in the present reader's language."""
    from babel.dates import get_month_names

    return str(get_month_names(width, "stand-alone", language())[number])


def ratio(value: float) -> str:
    """'1.4', '145'."""
    return figure(value, ",.0f" if value >= 9.95 else ".2g")


def tenths_below(factor: float) -> float:
    """A safety factor is rounded down, so that it claims no room that is not there."""
    return math.floor(10 * factor + 0.01) / 10


def share(removed: float) -> str:
    """A share removed, never rounded up: '59.6%', '99.97%'."""
    digits = min(max(1, -math.floor(math.log10(max(100 * (1 - removed), 1e-9)) + 1e-9)), 4)
    value = math.floor(max(min(removed, 0.999999), 0) * 10 ** (2 + digits) + 1e-6) / 10**digits
    return msg("{value:g}%", value=value)
