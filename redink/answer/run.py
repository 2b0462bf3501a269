"""Lands what a request names, and builds marts from it in memory."""

import difflib
import os
import re
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import duckdb

from redink.answer import coverage, headroom, reading, subject, what_if
from redink.answer.layout import Block
from redink.answer.request import Request
from redink.engine.project import Project
from redink.engine.runner import Engine
from redink.errors import RedinkError
from redink.landing.addresses import Address
from redink.landing.folder import Landing, land_paths
from redink.landing.progress import Report
from redink.landing.sql import one_row
from redink.report.formats import sentence

_MOST_FAULTS = 10
_MOST_HEADERS = 12


@dataclass
class Run:
    """`notes` is what fetching has to tell the user."""

    request: Request
    landing: Landing
    engine: Engine
    notes: list[str]
    subject_id: str = ""

    @property
    def marts(self) -> tuple[str, ...]:
        return reading.MARTS + (() if self.request.what_if is None else what_if.MARTS)

    def build(self, marts: Iterable[str], on_built: Callable[[int, int], None] | None = None) -> None:
        try:
            self.engine.build(marts, on_built)
        except duckdb.Error as error:
            # A model refuses the data by calling error('redink: ...').
            if refused := re.search("redink: (.*)", str(error)):
                raise self._refusal(sentence(refused[1])) from None
            raise RedinkError(self._explain(error)) from error

    def blocks(self, most: int | None, rest: str) -> list[Block]:
        """The answer in words. Needs `self.marts`."""
        connection = self.engine.connection
        changed = [] if self.request.what_if is None else what_if.what_if_blocks(connection, most)
        return [
            *reading.ranking_blocks(connection, most, rest),
            *changed,
            *reading.caution_blocks(connection, most, [*self.notes, *self._unread_columns()]),
        ]

    def _unread_columns(self) -> Iterator[str]:
        """Files that leave out the same columns share a line. A statement has many lines that no model needs."""
        files = defaultdict(list)
        for part in self.landing.parts:
            if part.unused_headers and part.layout != "ignored":
                files[tuple(part.unused_headers)].append(part.source_file)
        for headers, (first, *others) in list(files.items())[:_MOST_FAULTS]:
            named = ", ".join(headers[:_MOST_HEADERS])
            more = f" and {len(headers) - _MOST_HEADERS:,} more, which `redink check` lists" * (
                len(headers) > _MOST_HEADERS
            )
            yield f"Not read in {first}{f' and {len(others):,} more like it' * bool(others)}: {named}{more}."

    def find_firm(self, typed: str) -> str:
        self.build(subject.MARTS)
        return subject.find_firm(self.engine.connection, typed)

    def require_statements(self) -> None:
        """An empty answer is never given in silence. Needs dim_dataset and fct_watchlist."""
        connection = self.engine.connection
        if one_row(
            connection,
            "select n_firm_years + (select count(*) from marts.fct_watchlist) from marts.dim_dataset",
        )[0]:
            return
        day = self.request.variables.get("as_of_date")
        raise self._refusal(
            f"No usable statement was public by {day}." if day else "No statement could be used."
        )

    def _refusal(self, cause: str) -> RedinkError:
        """The inputs' issues say why. The same fault may stop some of their models, so each is tried alone."""
        project, issues = self.engine.project, list[tuple[str, str]]()
        for model in map(project.node, project.node("int_input_issues").parents):
            with suppress(duckdb.Error):
                self.engine.build(model.parents)
                issues += self.engine.connection.execute(
                    "select coalesce(severity, 'warning') as level, "
                    f"concat_ws(': ', coalesce(firm_id, source_file), detail) from (\n{project.full_sql(model)}\n) "
                    f"where level != 'info' order by all limit {_MOST_FAULTS}"
                ).fetchall()
        return RedinkError("\n  ".join([cause, *(text for _, text in sorted(issues)[:_MOST_FAULTS])]))

    def _explain(self, error: duckdb.Error) -> str:
        where = " ".join(getattr(error, "__notes__", ["While scoring"]))
        if isinstance(error, duckdb.OutOfMemoryException):
            remedy = "Set REDINK_MEMORY_LIMIT to more, such as 8GB."
        elif self.request.seeds or self.request.variables.keys() - {"as_of_date", *coverage.NO_FITS}:
            remedy = "Check the vars and the seed rows that you gave."
        else:
            remedy = "`redink check` shows how the files were read."
        return f"{where}: {str(error).splitlines()[0]}\n{remedy}"


@contextmanager
def scratch_folder() -> Iterator[Path]:
    try:
        folder = tempfile.TemporaryDirectory(
            prefix="redink-", dir=os.environ.get("REDINK_TEMP_DIR") or None, ignore_cleanup_errors=True
        )
    except OSError as error:
        raise RedinkError(
            f"Cannot make a temporary folder: {error.strerror}. Set REDINK_TEMP_DIR to a folder that you may write."
        ) from None
    with folder as name:
        yield Path(name)


@contextmanager
def start(request: Request, report: Report = lambda line: None) -> Iterator[Run]:
    """A run whose sources are loaded. Nothing of it outlasts the block."""
    project = Project(request.variables)
    _check_names(project)
    asked = [] if request.what_if is None else [what_if.scenario_row(request.what_if)]
    paths, notes = _fetch(request, report)
    with scratch_folder() as work:
        landing = land_paths(paths, work, report, request.settings, request.tables)
        with Engine(project, work) as engine:
            run = Run(request, landing, engine, notes)
            if request.seeds:
                engine.add_seed_rows(request.seeds)
            engine.load(landing)
            if request.subject is not None:
                run.subject_id = run.find_firm(request.subject)
            for row in asked:
                row["firm_id"] = run.find_firm(row["firm_id"]) if "firm_id" in row else run.subject_id
            asked += headroom.scenario_rows(run.subject_id) if run.subject_id else []
            keeps_scenarios = request.with_scenarios or "scenarios" in engine.project.extended_seeds
            engine.change_seed("scenarios", lambda rows: (rows if keeps_scenarios else []) + asked)
            if request.seeds:
                _check_seed_rows(run)
            yield run


def _fetch(request: Request, report: Report) -> tuple[list[Path | Address], list[str]]:
    if not request.tickers:
        if request.price_source:
            raise RedinkError(
                f"Prices from {request.price_source} are fetched for tickers, and none was given. "
                "For your own statements, give a file of prices with them."
            )
        return list(request.paths), []
    from redink.sec.cache import fetch_cached

    cached = fetch_cached(request.tickers, request.price_source, request.user_agent, report)
    return [cached.folder, *request.paths], cached.lines


def _check_names(project: Project) -> None:
    """A misspelt var, or text for a number, would otherwise change nothing or break the SQL."""
    defaults = project.default_variables
    for name, value in project.overrides.items():
        if name not in defaults:
            close = difflib.get_close_matches(str(name), defaults, n=1)
            hint = f"Did you mean {close[0]}?" if close else "dbt_project.yml lists them."
            raise RedinkError(f"redink has no var called {name}. {hint}")
        if type(defaults[name]) in (int, float):
            try:
                float(value)
            except (TypeError, ValueError):
                raise RedinkError(f"The var {name} is {value!r}. It must be a number.") from None


def _check_seed_rows(run: Run) -> None:
    """The tests that would stop a build."""
    from redink.engine.checks import failing_tests

    engine = run.engine
    run.build(["seed_rows_are_valid", *engine.project.extended_seeds])
    rows = engine.connection.execute("from audit.seed_rows_are_valid order by all").fetchall()
    faults = [f"{seed}.csv, row {key}: {problem}" for seed, key, problem in rows]
    faults = faults or [
        f"{test} fails on {rows[0]}" for test, rows in failing_tests(engine, engine.project.extended_seeds)
    ]
    if faults:
        raise RedinkError("\n  ".join(["Seed rows to mend:", *faults[:_MOST_FAULTS]]))
