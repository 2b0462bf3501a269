"""The cells of a statement as numbers, by the same rules as any other table's."""

import functools
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from redink.errors import RedinkError
from redink.landing import numbers
from redink.landing.statements.tables import Reading

_SUFFIXES = {"K": 1e3, "M": 1e6, "B": 1e9, "T": 1e12, "bn": 1e9}
_SUFFIXED = re.compile(r"(.*\d) ?([KMBT]|bn)(\)?)")
_NUMBER = re.compile(
    r"[-+(\u2212\u2013\s]*(?:[A-Z]{0,3}[$€£¥₹₩]|[A-Z]{3} )?[-(\u2212\s]*[.,]?\d[\d.,'\u2019\s]*(?:[eE][-+]?\d+)?"
    r"(?:[KMBT%$€£¥]|bn|[A-Z]{3})?[-)%\s]*"
)
# As programs write numbers. Three digits after the point could be thousands.
_PLAIN = re.compile(r"-?\d+\.(\d\d?|\d{4,})", re.A)
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_ENOUGH_GROUPED = 6
# What sites show in place of a figure that they charge for, or do not have.
_WITHHELD = {"upgrade", "locked", "premium", "nil", "n.s.", "n.d.", "n.m.", "---"}


@dataclass(frozen=True)
class Cell:
    value: Any
    row: int
    column: str


def as_text(cell: Any) -> str:
    if isinstance(cell, float):
        return "" if cell != cell else repr(cell).removesuffix(".0")
    return "" if cell is None else str(cell).strip().lstrip("\ufeff")


@functools.lru_cache(maxsize=10_000)
def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text)) and not re.fullmatch(r"\d\d?\.\d\d?\.\d{4}|\d{4}\.\d\d\.\d\d", text)


def is_missing(text: str) -> bool:
    bare = text.lower().strip("$€£ ")
    return bare in numbers.MISSING_MARKS or bare in _WITHHELD


def has_suffix(text: str) -> bool:
    """As in `394.33B`."""
    return bool(_SUFFIXED.fullmatch(text)) and is_number(text)


def rough_size(text: str) -> float:
    """Enough to tell a large line from a small one."""
    if not is_number(text) or "%" in text:
        return 0
    if re.fullmatch(r"-?\d+(\.(\d\d?|\d{4,}))?([eE][-+]?\d+)?", text):
        return abs(float(text))
    suffix = _SUFFIXED.fullmatch(text)
    digits = re.sub(r"\D", "", re.sub(r"[.,]\d\d?(?!\d).*", "", text)) or "0"
    return float(digits) * (_SUFFIXES[suffix[2]] if suffix else 1)


@dataclass(frozen=True)
class Decimal:
    mark: str
    # Taken from the look of the figures, and not from a setting or a figure that allows only one reading.
    is_inferred: bool = False

    def report(self, reading: Reading, texts: list[str]) -> None:
        if self.is_inferred and (found := next(filter(None, map(_GROUPED.search, texts)), None)):
            detail = f"{found[0]} was read as over a thousand, going by the rest. If not, set `decimal` in dataset.yml."
            reading.note("info", "thousands_separator", detail)


def likely_decimal(reading: Reading, texts: list[str]) -> Decimal | None:
    """The decimal mark, for figures such as `352,583` that leave it open, going by all of a table's cells.

    Among whole numbers of hundreds, or many of its own kind, such a figure is in thousands: decimals would be
    out of all proportion, or would also show a `0,583` or a `1352,583`.
    """
    if reading.settings.decimal:
        return Decimal(reading.settings.decimal)
    sizes = [re.sub(r"[^\d.,]", "", text) for text in texts if is_number(text)]
    marks = [found[1] for size in sizes if (found := _GROUPED.fullmatch(size))]
    if not marks:
        return None
    is_text = reading.sheet.text is not None
    certain = {found[1] for size in sizes if is_text and (found := re.fullmatch(r"\d+([.,])\d\d?", size))}
    if len(certain) == 1 and certain != set(marks):
        return Decimal(certain.pop())
    whole = sorted(int(size) for size in sizes if size.isdigit())
    if len(set(marks)) > 1 or (is_text and whole and whole[-1] >= 1000):
        return None
    is_among_hundreds = len(whole) > 1 and whole[len(whole) // 2] >= 20
    is_comma_separated = reading.sheet.text is not None and reading.sheet.text.delimiter == ","
    if marks[0] == "," and (is_among_hundreds or (is_comma_separated and len(marks) >= _ENOUGH_GROUPED)):
        return Decimal(".", is_inferred=True)
    is_continental = reading.sheet.text is not None and reading.sheet.text.delimiter == ";"
    return (
        Decimal(",", is_inferred=True) if marks[0] == "." and is_continental and is_among_hundreds else None
    )


def refuse_points_among_hundreds(reading: Reading, figures: list[str]) -> None:
    """`29.700` beside `620` may be a continental spreadsheet's thousands, even with commas between the cells."""
    if reading.settings.decimal or not reading.sheet.text or reading.sheet.text.delimiter != ",":
        return
    sizes = [text.strip("-() ") for text in figures]
    pointed = [size for size in sizes if "." in size and is_number(size)]
    largest = max((int(size) for size in sizes if size.isdecimal()), default=0)
    if len(pointed) >= _ENOUGH_GROUPED and all(map(_GROUPED.fullmatch, pointed)) and 100 <= largest < 1000:
        raise RedinkError(
            f"{reading.sheet.label}: beside {largest}, the point in {pointed[0]} could be a decimal mark or a "
            'thousands separator. Add `decimal: "."` to dataset.yml for the first, or `decimal: ","` for the second.'
        )


def parse(reading: Reading, cells: list[Cell], context: list[str]) -> np.ndarray:
    """Each cell's value: NaN if it is missing, and infinite if it cannot be read. `context` is all the table's."""
    values = np.full(len(cells), np.nan)
    written: dict[int, tuple[str, float]] = {}
    for position, cell in enumerate(cells):
        text = as_text(cell.value)
        if type(cell.value) in (float, int) or re.fullmatch(r"-?\d+", text, re.A):
            values[position] = float(cell.value)
        elif not is_missing(text):
            suffix = _SUFFIXED.fullmatch(text)
            text = suffix[1] + suffix[3] if suffix else text
            # A page's closing bracket often lies in a cell of its own.
            text += ")" * (text.count("(") > text.count(")"))
            written[position] = text, _SUFFIXES[suffix[2]] if suffix else 1
    texts = [text for text, _ in written.values()]
    if all(_PLAIN.fullmatch(text) and factor == 1 for text, factor in written.values()):
        values[list(written)] = list(map(float, texts))
        return values
    refuse_points_among_hundreds(reading, [as_text(cell.value) for cell in cells])
    reading.connection.register("amounts", pa.table({"position": list(written), "amount": texts}))
    spelling = numbers.survey_spelling(reading.connection, "amounts", ["amount"])
    likely = likely_decimal(reading, context)
    is_english = any(factor > 1 for _, factor in written.values())
    is_english |= reading.sheet.text.delimiter == "," if reading.sheet.text else reading.sheet.is_json
    try:
        decimal = numbers.choose_decimal(spelling, likely.mark if likely else None, is_english, "the file")
    except numbers.AmbiguousNumberError as error:
        raise RedinkError(
            fault(reading, cells[list(written)[texts.index(error.value)]], str(error))
        ) from None
    if likely and not (spelling.point or spelling.comma):
        likely.report(reading, texts)
    if decimal == ",":
        reading.note("info", "decimal_comma", "Numbers were read with a decimal comma.")
    query = f"select position, {numbers.number_sql('amount', decimal)} from amounts"
    for position, value in reading.connection.execute(query).fetchall():
        factor = written[position][1]
        values[position] = value if factor == 1 else np.round(value * factor)
    return values


def fault(reading: Reading, cell: Cell, problem: str) -> str:
    value = as_text(cell.value)[:80]
    return f"{reading.sheet.label}, row {cell.row}, column {cell.column!r}, value {value!r}: {problem}"
