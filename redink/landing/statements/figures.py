"""The candidates for each item, in whole units, for statements that draw on the same tables."""

import functools
from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from redink.landing.settings import Settings
from redink.landing.statements.joining import Statement
from redink.landing.statements.tables import Line, Notes, Table

_COUNTS = ("shares_outstanding", "average_shares")
_NOT_MONEY = (*_COUNTS, "earnings_per_share", "units_per_dollar", "loss_given_default")
_UNIT_NAMES = {1e3: "thousands", 1e5: "lakhs", 1e6: "millions", 1e7: "crores", 1e9: "billions"}
_UNIT_NAMES |= {1e4: "ten thousands", 1e8: "hundred millions"}
# Assets for each share, in any currency. A share count that gives less is in a smaller unit.
_LEAST_ASSETS_PER_SHARE = 0.2


@dataclass(frozen=True, eq=False)
class Origin:
    table: Table
    line: Line
    is_reversed: bool = False


@dataclass(frozen=True, eq=False)
class Figure:
    """An item's value in each statement, NaN where it has none, with its origin and its row in the sheet."""

    values: np.ndarray
    # Positions in `origins`.
    codes: np.ndarray
    rows: np.ndarray
    origins: tuple[Origin, ...]

    @functools.cached_property
    def is_given(self) -> np.ndarray:
        return ~np.isnan(self.values)

    @functools.cached_property
    def is_empty(self) -> bool:
        return not np.count_nonzero(self.is_given)

    @property
    def origin(self) -> Origin:
        """That of its first value."""
        return self.origins[int(self.codes[self.is_given.argmax()])]

    @functools.cached_property
    def line(self) -> Line:
        """An empty one, if it has no value."""
        return Line("") if self.is_empty else self.origin.line

    def used_origins(self) -> list[Origin]:
        return [self.origins[code] for code in np.flatnonzero(np.bincount(self.codes[self.is_given]))]

    def otherwise(self, other: "Figure") -> "Figure":
        if self.is_empty or other.is_empty:
            return other if self.is_empty else self
        return Figure(
            np.where(self.is_given, self.values, other.values),
            np.where(self.is_given, self.codes, other.codes + len(self.origins)),
            np.where(self.is_given, self.rows, other.rows),
            self.origins + other.origins,
        )

    def where(self, condition: np.ndarray) -> "Figure":
        if self.is_empty:
            return self
        return Figure(np.where(condition, self.values, np.nan), self.codes, self.rows, self.origins)


def nothing(n_statements: int) -> Figure:
    zeros = np.zeros(n_statements, np.int32)
    return Figure(np.full(n_statements, np.nan), zeros, zeros, ())


class Batch:
    """Statements of the firms that have the same tables, in which a line therefore means the same."""

    def __init__(
        self, statements: list[Statement], tables: dict[int, Table], settings: Settings, notes: Notes
    ):
        self.statements, self.by_position, self.settings, self.notes = statements, tables, settings, notes
        # Each statement's row in each table, or -1. Of two annual reports, the one that first gave a year leads.
        self.tables = [
            (table, np.array([statement.rows.get(position, -1) for statement in statements]))
            for position, table in sorted(tables.items(), key=lambda pair: (pair[1].last_end, pair[0]))
        ]
        self.is_unit_stated = np.full(len(statements), bool(settings.amount_unit))
        self.candidates: dict[str, list[Figure]] = defaultdict(list)
        read = _without_ratios([pair for table, rows in self.tables for pair in self._read(table, rows)])
        for figure in sorted(self._in_whole_units(read), key=lambda figure: figure.line.priority):
            self.candidates[figure.line.item].append(figure)

    def attribute(self, name: str) -> np.ndarray:
        """What the first table that says so says of each statement."""
        found = np.full(len(self.statements), None)
        for table, rows in reversed(self.tables):
            if name in table.described:
                own = np.array(table.periods[name], dtype=object)[rows]
                found = np.where((rows >= 0) & own.astype(bool), own, found)
        return found

    def _read(self, table: Table, rows: np.ndarray) -> list[tuple[Figure, np.ndarray]]:
        """Each line that has a value here, as written, and the unit that is stated for it."""
        found, codes, stated = [], np.zeros(len(rows), np.int32), table.units[rows]
        has_row, places = rows >= 0, None
        for position, line in enumerate(table.lines):
            if places is None or not table.heading.is_plain:  # a plain table's lines share their rows
                places = table.rows[:, position][rows]
            values = np.where(has_row, table.values[:, position][rows], np.nan)
            figure = Figure(values, codes, places, (Origin(table, line),))
            if not figure.is_empty:
                found.append((figure, np.full(len(rows), line.unit) if line.unit else stated))
        return found

    def _in_whole_units(self, read: list[tuple[Figure, np.ndarray]]) -> list[Figure]:
        loans = {
            figure: unit
            for figure, _ in read
            if figure.line.item == "exposure"
            and (unit := self.settings.exposure_unit or figure.line.own_unit)
        }
        money = [pair for pair in read if pair[0].line.item not in _NOT_MONEY and pair[0] not in loans]
        stated = [(figure, units) for figure, units in money if np.isfinite(units[figure.is_given]).any()]
        borrowed = self._borrow_units(money, stated) if stated and not self.settings.amount_unit else {}
        for figure, units in stated:
            self._report(figure, float(np.nanmax(units)))
        scaled = [replace(figure, values=figure.values * unit) for figure, unit in loans.items()]
        for figure, units in money:
            scale = self.settings.amount_unit or np.where(np.isnan(units), borrowed.get(figure, 1), units)
            self.is_unit_stated |= figure.is_given & (np.isfinite(units) | (figure in borrowed))
            scaled.append(replace(figure, values=figure.values * scale))
        assets = next(
            (figure for figure in scaled if figure.line.item in ("total_assets", "balance_total")), None
        )
        for figure, units in read:
            if figure.line.item in _COUNTS:
                scaled.append(replace(figure, values=figure.values * self._share_unit(figure, units, assets)))
            elif figure.line.item in _NOT_MONEY:
                scaled.append(figure)
        return scaled

    def _report(self, figure: Figure, unit: float) -> None:
        setting, table = self.settings.amount_unit, figure.origin.table
        if setting and setting != unit:
            detail = f"It says {_UNIT_NAMES.get(unit, 'whole units')}, but `amount_unit` is {setting:,.10g}."
            self.notes.add(table, "warning", "unit_overridden", f"{detail} That was applied.")
        elif unit != 1:
            detail = f"Amounts are in {_UNIT_NAMES[unit]}, as the file or its vendor has it."
            self.notes.add(table, "info", "unit_applied", f"{detail} `amount_unit` would overrule that.")

    def _borrow_units(
        self, money: list[tuple[Figure, np.ndarray]], stated: list[tuple[Figure, np.ndarray]]
    ) -> dict[Figure, float]:
        """Lines that state no unit are in that of the firm's others, or whole: whichever makes them of a size."""
        size = max(_size(figure.values * units) for figure, units in stated)
        choices = {1.0, *(float(np.nanmax(units)) for _, units in stated)}
        unstated: dict[Table, list[Figure]] = defaultdict(list)
        for figure, units in money:
            if not np.isfinite(units[figure.is_given]).any():
                unstated[figure.origin.table].append(figure)
        sizes = {figure.line.item: _size(figure.values * units) for figure, units in reversed(stated)}
        others = (1, 1e3, 1e6, 1e9, *[1e5, 1e7] * ("INR" in self.attribute("currency")))
        borrowed: dict[Figure, float] = {}
        for table, figures in unstated.items():
            # An item that both give shows the unit best. A schedule's figures may be small beside the totals.
            alike = [sizes[one.line.item] / _size(one.values) for one in figures if one.line.item in sizes]
            wanted = _size(np.array(alike)) if alike else size / max(_size(one.values) for one in figures)
            unit = min(choices, key=lambda unit: abs(np.log(unit / wanted)))
            is_whole = bool(alike) or table.has_assets or "sales" in table.items
            is_of_a_size = (0.05 if is_whole else 1e-4) < unit / wanted < 30
            if not is_of_a_size and len(choices) > 1:
                unit = min(others, key=lambda unit: abs(np.log(unit / wanted)))
            borrowed |= dict.fromkeys(figures, unit)
            detail = (
                f"No unit is stated for {figures[0].line.label!r}. Going by the firm's other figures it was read in "
                f"{_UNIT_NAMES.get(unit, 'whole units')}. State the unit in the title if not."
            )
            if len(choices) > 1:
                self.notes.add(table, "info" if is_of_a_size else "warning", "unit_assumed", detail)
        return borrowed

    def _share_unit(self, shares: Figure, units: np.ndarray, assets: Figure | None) -> np.ndarray | float:
        table = shares.origin.table
        if self.settings.share_unit:
            return self.settings.share_unit
        if unit := shares.line.own_unit or table.heading.share_unit:
            return unit
        amounts = np.nan_to_num(units, nan=1)
        if self.settings.amount_unit or not assets:
            return 1
        per_share = _size(assets.values / np.where(shares.values > 0, shares.values * amounts, np.nan))
        # A title's unit usually covers the shares too. Where it does not, they are far too many.
        is_whole = per_share < _LEAST_ASSETS_PER_SHARE
        if amounts.max() > 1:
            unit_name = "whole shares" if is_whole else _UNIT_NAMES[amounts.max()]
            detail = f"{shares.line.label!r} was read in {unit_name}. Set `share_unit` in dataset.yml if not."
            self.notes.add(table, "info", "share_unit_assumed", detail)
        return 1 if is_whole else amounts


def _without_ratios(read: list[tuple[Figure, np.ndarray]]) -> list[tuple[Figure, np.ndarray]]:
    """A sheet of growth rates repeats the labels of the statements, with fractions where they have amounts."""
    sizes = {one: _size(one.values) for one, _ in read if one.line.item in ("total_assets", "sales")}
    largest: dict[str, float] = defaultdict(float)
    for figure, size in sizes.items():
        largest[figure.line.item] = max(largest[figure.line.item], size)
    of_ratios = {one.origin.table for one, size in sizes.items() if size < 1 and largest[one.line.item] > 20}
    return [pair for pair in read if pair[0].origin.table not in of_ratios or _size(pair[0].values) > 3]


def _size(values: np.ndarray) -> float:
    sizes = np.sort(np.abs(values[np.isfinite(values) & (values != 0)]))
    return float(sizes[len(sizes) // 2] + sizes[~(len(sizes) // 2)]) / 2 if len(sizes) else 1.0
