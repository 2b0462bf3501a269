"""Reads a table with a column for each item. DuckDB does the reading, so that a large file is quick."""

import re
from dataclasses import replace
from pathlib import Path
from unicodedata import is_normalized

import numpy as np
import pyarrow as pa

from redink.errors import RedinkError
from redink.landing.convert import Conversion
from redink.landing.endings import check_ending
from redink.landing.layouts.description import Column, Kind, Layout
from redink.landing.layouts.own import ITEMS
from redink.landing.parquet import parquet_schema
from redink.landing.recognise import HEAD_ROWS, Match
from redink.landing.sql import read_parquet
from redink.landing.statements import amounts
from redink.landing.statements.amounts import Cell, as_text, is_missing, is_number
from redink.landing.statements.attributes import Attribute
from redink.landing.statements.drafts import finish, give_meanings, start_heading
from redink.landing.statements.header import Header, is_header
from redink.landing.statements.labels import EXACT, FIRM, Vocabulary, squash
from redink.landing.statements.periods import read_period
from redink.landing.statements.tables import Line, Reading, Table, as_list, read_saved
from redink.landing.tidy import cell_text

# Each row's number in the file, the texts of the columns that describe it, and its figures.
_Columns = tuple[np.ndarray, dict[int, list[str]], np.ndarray]
_AMOUNT = re.compile(r"[-(]?\d[\d.,]*\)?|")


def is_plain(header: Header, vocabulary: Vocabulary) -> bool:
    """A column for each item, and nothing in the head that only a reading cell by cell could follow."""
    if header.listed or header.names_periods:
        return False
    has_suffixes = any(
        amounts.has_suffix(text) for position in header.figures for text in header.column(position)
    )
    return not has_suffixes and not any(
        row != header.cells and is_header(vocabulary, row) for row in header.sample
    )


def read_plain(reading: Reading, header: Header, target: Path) -> Table | None:
    heading = start_heading(reading, header.titles, [], is_plain=True)
    lines = {position: Line(label) for position, (label, _) in header.figures.items()}
    give_meanings(reading, heading, list(lines.values()))
    lines = _worth_reading(reading, header, lines)
    if not lines:
        return None
    described = {position for position, _ in header.attributes}
    sizes = {
        p: max(map(amounts.rough_size, header.column(p)[:20]), default=0) for p in range(len(header.cells))
    }
    largest = max(sizes[position] for position in lines) or 1
    heading.unused = {
        cell: sizes[p] / largest
        for p, cell in enumerate(header.cells)
        if cell and p not in {*lines, *described}
    }
    if not any(meaning.item in FIRM for _, meaning in header.attributes):
        _check_is_one_firm(reading, header, heading.unused)
    columns = reading, header, sorted(lines), sorted(described)
    rows, texts, values = _take_cells(*columns) or _convert(*columns, target)
    attributes = [
        Attribute(header.cells[p], meaning.item, meaning.priority, texts[p])
        for p, meaning in header.attributes
    ]
    places = np.broadcast_to(rows[:, None], values.shape)
    return finish(
        reading, heading, list(lines.values()), attributes, values, places, rows.tolist(), header.titles
    )


def _check_is_one_firm(reading: Reading, header: Header, unused: dict[str, float]) -> None:
    """A table with no column of firms that we know may have one that we do not."""
    of_periods = sorted({p for p, meaning in header.attributes if meaning.item.startswith("period")})
    periods = [
        tuple(row[p] for p in of_periods) for row in header.sample if len(row) > of_periods[-1] and any(row)
    ]
    has_repeats = len(set(periods)) < len(periods)
    for position, label in enumerate(header.cells):
        column = [text for text in header.column(position) if not is_missing(text)]
        if (
            label not in unused
            or _is_ignored(reading, label)
            or len(set(column)) < 2
            or (any(map(is_number, column)) and position > 1)
        ):
            continue
        remedy = f'If {label!r} tells the firms apart, add `columns: {{"{label}": firm_id}}` to dataset.yml.'
        if has_repeats:
            raise RedinkError(
                f"{reading.sheet.label} lacks the required column `firm_id`, and repeats periods. {remedy}"
            )
        if position < 2 and not any(is_number(text) or read_period(text).precision for text in column):
            raise RedinkError(
                f"{reading.sheet.label} lacks the required column `firm_id`. {remedy} If all its rows are one "
                "firm's, write `ignore` there in place of `firm_id`."
            )


def _is_ignored(reading: Reading, label: str) -> bool:
    renames = reading.settings.columns.get("", {}) | reading.settings.columns.get(
        reading.named or "fundamentals", {}
    )
    return any(squash(theirs) == squash(label) and ours == "ignore" for theirs, ours in renames.items())


def _worth_reading(reading: Reading, header: Header, lines: dict[int, Line]) -> dict[int, Line]:
    """A column of words stops the reading only if it is the best that its item has."""
    kept: dict[int, Line] = {}
    for position, line in sorted(lines.items(), key=lambda pair: pair[1].priority):
        cells = [text for text in header.column(position) if not is_missing(text) and text != line.label]
        rivals = {p: other for p, other in kept.items() if other.item == line.item}
        for p, other in rivals.items():
            is_twin = (
                squash(other.label) == squash(line.label) and min(rivals, key=lambda p: kept[p].priority) == p
            )
            if is_twin and (not cells or header.column(p) != header.column(position)):
                raise RedinkError(
                    f"{reading.sheet.label}, row {header.line}: both {other.label!r} (column {p + 1}) and "
                    f"{line.label!r} (column {position + 1}) would be `{line.item}`. Remove or rename one of them."
                )
        is_needed = not rivals and (
            line.priority <= EXACT or (line.item in ITEMS and any(map(is_number, cells)))
        )
        is_rate = line.item != "loss_given_default" and bool(cells) and all("%" in text for text in cells)
        if line.item and not is_rate and (is_needed or all(map(is_number, cells))):
            kept[position] = line
    return dict(sorted(kept.items()))


def _take_cells(
    reading: Reading, header: Header, figures: list[int], described: list[int]
) -> _Columns | None:
    """A few tidy rows, which are at hand already. DuckDB would take far longer to plan their reading than to read them."""
    sheet = reading.sheet
    body = [(line, row) for line, row in reading.head if line > header.line and any(map(as_text, row))]
    is_whole = len(reading.head) < HEAD_ROWS and all(len(row) == len(header.cells) for _, row in body)
    if sheet.parquet or not body or not is_whole or "gvkey" in map(str.lower, header.cells):
        return None
    if sheet.text and (sheet.text.encoding != "utf-8-sig" or len(list(sheet.text.rows(0))) != body[-1][0]):
        return None
    texts = {p: [cell_text(row[p], False) or "" for _, row in body] for p in described}
    cells = [Cell(row[p], line, header.cells[p]) for line, row in body for p in figures]
    context = [as_text(cell.value) for cell in cells]
    is_tidy = all(
        text.isprintable() and is_normalized("NFC", text) and text != "#N/A"
        for column in texts.values()
        for text in column
    )
    if (
        not is_tidy
        or not all(map(_AMOUNT.fullmatch, context))
        or not all(any(row[p] != "" for p in figures) for _, row in body)
    ):
        return None
    try:
        values = amounts.parse(reading, cells, context)
    except RedinkError:
        return None
    if np.isinf(values).any():
        return None
    if sheet.text and len(header.cells) - 1 in (*figures, *described):
        reading.notes += check_ending(sheet.text, sheet.label, min(described))
    return np.array([line for line, _ in body]), texts, values.reshape(len(body), -1)


def _convert(
    reading: Reading, header: Header, figures: list[int], described: list[int], target: Path
) -> _Columns:
    sheet = reading.sheet
    kinds = dict.fromkeys(described, Kind.TEXT) | dict.fromkeys(figures, Kind.NUMBER)
    if sheet.parquet:
        types = parquet_schema(sheet.parquet, sheet.label).types
        kinds |= {p: Kind.DATE for p in described if pa.types.is_timestamp(types[p])}
    positions = {f"c{position}": position for position in kinds}
    firms = sorted((one.priority, p) for p, one in header.attributes if one.item in FIRM)
    if firms:
        positions["firm_id"] = firms[0][1]  # a last cell is checked against those of the same firm
    # Every row lands. Which of them lack their firm or period is seen later, once those are chosen.
    columns = {name: Column(kinds[position]) for name, position in positions.items()} | {
        "any": Column(Kind.TEXT)
    }
    layout = Layout(
        "statements",
        "statements",
        "fundamentals",
        columns,
        (*columns,),
        ("any",),
        is_bulky=True,
        numbers_rows=True,
    )
    match = Match(layout, header.cells, header.line, "", header.sample, positions, {"any": "row"})
    others = [p for p in range(len(header.cells)) if p not in described]
    amounts.refuse_points_among_hundreds(reading, [text for p in figures for text in header.column(p)])
    decimal = amounts.likely_decimal(reading, [text for p in others for text in header.column(p)])
    settings = replace(reading.settings, decimal=decimal.mark if decimal else None)
    part = Conversion(reading.connection, sheet, match, settings, target).run()
    reading.notes += part.notes
    if decimal and sheet.text:
        decimal.report(reading, [text for p in figures for text in header.column(p)])
    if part.in_place:
        select = ", ".join(f'{sql} as "{name}"' for name, sql in part.in_place.items())
        landed = reading.connection.sql(
            f"select {select} from {read_parquet(part.files.values())}"
        ).to_arrow_table()
    else:
        landed = read_saved(target)
        target.unlink()
    landed = landed.sort_by("source_row") if (np.diff(landed["source_row"]) < 0).any() else landed
    texts = {p: [text or "" for text in as_list(landed[f"c{p}"].cast(pa.string()))] for p in described}
    values = np.array([landed[f"c{position}"].to_numpy() for position in figures]).T
    return _row_numbers(reading, header, landed), texts, values


def _row_numbers(reading: Reading, header: Header, landed: pa.Table) -> np.ndarray:
    """DuckDB's quick reader counts rows, and they are the lines unless one is empty or a cell spans two."""
    text, rows = reading.sheet.text, np.asarray(landed["source_row"].to_numpy(), dtype=np.int64)
    if text and len(rows) and rows[-1] == header.line + len(rows) != text.count_lines():
        lines = [line for line, row in text.rows(header.line) if row]
        return np.array(lines) if len(lines) == len(rows) else rows
    return rows
