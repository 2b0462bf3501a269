"""How numbers are shown. The page's scripts get them as text from here, so a figure reads alike everywhere."""

import math
from collections.abc import Callable
from typing import Any
from urllib.parse import quote

MISSING = "\N{EN DASH}"
# Each grade's fill and text. Blue to red, which all common kinds of colour blindness tell apart.
GRADE_COLOURS = {
    1: ("#2166ac", "#ffffff"),
    2: ("#6aacd0", "#1d2733"),
    3: ("#a7d0e4", "#1d2733"),
    4: ("#d5e6f0", "#1d2733"),
    5: ("#f3e9cf", "#1d2733"),
    6: ("#fbcfae", "#1d2733"),
    7: ("#f09c73", "#1d2733"),
    8: ("#c4432f", "#ffffff"),
    9: ("#7f0f22", "#ffffff"),
}


def _present(value: float | None) -> bool:
    return value is not None and math.isfinite(value)


def _shown(write: Callable[..., str]) -> Callable[..., str]:
    def show(value: float | None, *options: Any) -> str:
        return write(value, *options) if _present(value) else MISSING

    return show


@_shown
def number(value: float, decimals: int = 2) -> str:
    return f"{value:z,.{decimals}f}"


@_shown
def count(value: float) -> str:
    return f"{value:,.0f}"


@_shown
def percent(value: float, decimals: int = 1) -> str:
    return f"{100 * value:z,.{decimals}f}%"


@_shown
def probability(value: float) -> str:
    """Rounding never makes a forecast look impossible or certain."""
    if value < 0.00001:
        return "<0.001%"
    if value >= 0.9995:
        return ">99.9%"
    return percent(value, 1 if value >= 0.1 else 2 if value >= 0.001 else 3)


@_shown
def rate(value: float) -> str:
    """An observed share, which unlike a forecast can be exactly 0 or 1."""
    return percent(value, 0) if value in (0, 1) else probability(value)


@_shown
def points(value: float) -> str:
    """A change of probability in percentage points."""
    text = f"{100 * value:+.{1 if abs(value) >= 0.1 else 2}f}"
    return "0.00" if float(text) == 0 else text


def times(log_change: float) -> str:
    return f"\N{MULTIPLICATION SIGN}{math.exp(log_change):.{2 if log_change < 2.3 else 0}f}"


@_shown
def p_value(value: float) -> str:
    return "<0.001" if value < 0.001 else f"{value:.3f}"


@_shown
def money(value: float) -> str:
    for size, unit in ((1e12, "tn"), (1e9, "bn"), (1e6, "m"), (1e3, "k")):
        if abs(value) >= size:
            return f"{value / size:,.1f}{unit}"
    return f"{value:z.0f}"


@_shown
def figure(value: float) -> str:
    """A statistic of any size, with at least two significant digits."""
    size = abs(value)
    if size >= 1e9 or 0 < size < 0.00001:
        return f"{value:.1e}"
    if 0 < size < 0.01:
        return number(value, 1 - math.floor(math.log10(size)))
    return number(value, 1 if size >= 1000 else 2 if size >= 100 else 3)


def rounded(value: float | None) -> float | None:
    """A number for a chart, without the digits that only take room."""
    return float(f"{value:.4g}") if _present(value) else None


def address(firm_id: str) -> str:
    """A firm's id in the link to its page."""
    return quote(firm_id, safe="")


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def counted(n: int, one: str, many: str | None = None) -> str:
    return f"{n:,} {one if n == 1 else many or one + 's'}"
