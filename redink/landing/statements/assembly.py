"""Makes the raw tables of statements out of every file's tables."""

import gc
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from redink.landing.layouts.own import ITEMS
from redink.landing.records import Part
from redink.landing.settings import Settings
from redink.landing.sql import read_parquet
from redink.landing.statements import findings
from redink.landing.statements.accounts import Accounts
from redink.landing.statements.figures import Batch, Origin
from redink.landing.statements.firms import name_firms
from redink.landing.statements.joining import TRAILING, Calendar, Statement, join
from redink.landing.statements.quarters import into_quarters
from redink.landing.statements.tables import Notes, Table, saving, write_saved

ROWS_AT_ONCE = 1_000_000
_TYPES = {
    "varchar": pa.string(),
    "date": pa.date32(),
    "double": pa.float64(),
    "boolean": pa.bool_(),
    "integer": pa.int32(),
}
_PERIOD_TYPES = {12: "annual", TRAILING: "trailing"}
_STATEMENTS = {
    "firm_id": "varchar",
    "period_end": "date",
    "period_type": "varchar",
    "period_months": "integer",
    "is_fiscal_year_end": "boolean",
    "filing_date": "date",
    **dict.fromkeys([*ITEMS, "exposure", "loss_given_default"], "double"),
    **dict.fromkeys(["currency", "name", "ticker", "portfolio", "sic_code", "source_file"], "varchar"),
    "is_unit_stated": "boolean",
    **{f"{item}_{place}": "integer" for item in ITEMS for place in ("origin", "row")},
}
_ORIGINS = {"origin": "integer", **dict.fromkeys(["source_file", "sheet", "label", "derivation"], "varchar")}


def lines_sql(files: dict[str, str]) -> str:
    """One row for each figure. Stored so, a large panel would take many times the room."""

    def each(pattern: str) -> str:
        return f"unnest([{', '.join(pattern.format(item) for item in ITEMS)}])"

    return f"""select firm_id, period_end, period_type, filing_date, item, value, source_file, sheet,
            cast(nullif(source_row, 0) as bigint) as source_row, label, derivation
        from (
            select firm_id, period_end, period_type, filing_date, {each("'{}'")} as item, {each("{}")} as value,
                {each("{}_origin")} as origin, {each("{}_row")} as source_row
            from {read_parquet([files["statements"]])}
        )
        inner join {read_parquet([files["origins"]])} using (origin)
        where value is not null"""


def assemble(parts: list[Part], settings: Settings, root: str, out: Path) -> Part:
    """Write the statements and their figures' origins into `out`, and add what was found to the parts.

    The part returned holds those files, and counts the firm-years. Its `problem` says why there are none.
    """
    tables = [Table.load(path) for part in parts for path in part.files.values()]
    notes = Notes({part.source_file: part for part in parts})
    review = findings.Review(notes, settings)
    origins: list[Origin] = []
    name_firms(tables, settings.firm, root, notes)
    files = {name: f"{name}.parquet" for name in ("statements", "origins")}
    nothing = _table(_STATEMENTS, dict.fromkeys(_STATEMENTS, ()))
    with _collector_paused(), saving(nothing.schema, out / files["statements"]) as save:
        calendar = Calendar(tables, settings, notes)
        for rows in _by_whole_firms(tables):
            pieces = [
                _piece(Batch(statements, {p: tables[p] for p in positions}, settings, notes), review, origins)
                for positions, statements in _batches(join(tables, rows, calendar, notes)).items()
            ]
            save(pa.concat_tables([nothing, *pieces]))
            pieces.clear()
    review.describe(tables)
    described = {
        "origin": range(len(origins)),
        "source_file": [origin.table.heading.source_file for origin in origins],
        "sheet": [origin.table.heading.sheet for origin in origins],
        "label": [origin.line and origin.line.label for origin in origins],
        "derivation": [origin.derivation for origin in origins],
    }
    write_saved(_table(_ORIGINS, described), out / files["origins"])
    return Part("", n_rows=review.n_firm_years, files=files, problem=review.problem(tables))


def _by_whole_firms(tables: list[Table]) -> Iterator[list[Sequence[int]]]:
    """Each table's rows for some of the firms at a time, since joining them takes kilobytes a row."""
    n_parts = -(-sum(len(table.values) for table in tables) // ROWS_AT_ONCE)
    if n_parts <= 1:
        yield [range(len(table.values)) for table in tables]
        return
    firms = dict.fromkeys(firm for table in tables for firm in table.periods["firm_id"])
    part_of = {firm: place * n_parts // len(firms) for place, firm in enumerate(firms)}
    parts = [np.array([part_of[firm] for firm in table.periods["firm_id"]]) for table in tables]
    for part in range(n_parts):
        yield [np.flatnonzero(own == part).tolist() for own in parts]


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Python would search a large panel's statements for cycles again and again, and they have none."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _batches(statements: list[Statement]) -> dict[frozenset[int], list[Statement]]:
    """The statements, by the tables that their firm has."""
    tables: dict[str, set[int]] = defaultdict(set)
    for statement in statements:
        tables[statement.firm_id].update(statement.rows)
    keys = {firm: frozenset(positions) for firm, positions in tables.items()}
    batches = defaultdict(list)
    for statement in statements:
        batches[keys[statement.firm_id]].append(statement)
    return batches


def _table(types: dict[str, str], columns: dict[str, Any]) -> pa.Table:
    return pa.table({name: _array(columns[name], _TYPES[kind]) for name, kind in types.items()})


def _array(values: Any, kind: pa.DataType) -> pa.Array:
    if isinstance(values, np.ndarray) and values.dtype == float:
        return pa.array(values, kind, mask=np.isnan(values))
    return pa.array(values, kind)


def _piece(batch: Batch, review: findings.Review, origins: list[Origin]) -> pa.Table:
    """A batch's rows. Their figures' origins are added to the list."""
    statements, items, places = into_quarters(
        batch.statements,
        Accounts(batch).items(),
        batch.notes,
        any(table.has_guessed_lengths for table in batch.by_position.values()),
    )
    is_kept = review.check(batch, statements, items)
    columns: dict[str, Any] = {}
    for item, figure in items.items():
        columns |= {
            item: figure.values,
            f"{item}_origin": figure.codes + len(origins),
            f"{item}_row": figure.rows,
        }
        origins += figure.origins
    for name in ("currency", "name", "ticker", "portfolio", "sic_code"):
        columns[name] = batch.attribute(name)[places]
    if currency := batch.settings.currency:
        columns["currency"] = [own or currency for own in columns["currency"]]
    # A statement is of the file that gave its assets, or else of the first that has a row for it.
    files = np.array([table.heading.source_file for table, _ in batch.tables], dtype=object)
    files = files[np.array([rows[places] >= 0 for _, rows in batch.tables]).argmax(axis=0)]
    assets = items["total_assets"]
    for code, origin in enumerate(assets.origins):
        files[assets.is_given & (assets.codes == code)] = origin.table.heading.source_file
    columns |= {
        "firm_id": [one.firm_id for one in statements],
        "period_end": [one.end for one in statements],
        "period_type": [_PERIOD_TYPES.get(one.months, "quarter") for one in statements],
        "period_months": [one.months for one in statements],
        "is_fiscal_year_end": [one.is_year_end for one in statements],
        "filing_date": [one.filing_date for one in statements],
        "is_unit_stated": batch.is_unit_stated[places],
        "source_file": files,
    }
    table = _table(_STATEMENTS, columns)
    return table if is_kept.all() else table.filter(is_kept)
