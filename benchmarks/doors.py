"""Times each command, the Python function and the dbt package, on a small book of borrowers and on a large one.

With --against, another release does the same work by turns, so that both meet the same load.

Run: python -m benchmarks.doors [--against PYTHON] [--borrowers 10000] [--runs 5] [PART ...]
"""

import argparse
import contextlib
import json
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from benchmarks import books
from benchmarks.measure import Measured, measure, program

Command = Sequence[str | Path]
N_FEW, N_FILES = 5, 1000
BARE_IMPORT = "import duckdb, pandas, scipy.special"
FROM_PYTHON = "import sys, pandas, redink; redink.score(pandas.read_csv(sys.argv[1])).watchlist"
DBT = "from dbt.cli.main import cli; cli()"
WATCHLIST = ("--select=+tag:redink_watchlist", "--warn-error-options={error: [NoNodesForSelectionCriteria]}")
UNDER_4_GB = ("sh", "-c", 'ulimit -v 4194304 && exec "$@"', "sh")


@dataclass(frozen=True)
class Release:
    """`folder` is for what it writes."""

    python: str
    folder: Path

    def redink(self, *arguments: str | Path) -> Command:
        return [self.python, "-m", "redink", *arguments]

    def project(self) -> Path:
        where = "from redink.locations import project_dir; print(project_dir())"
        return Path(measure([self.python, "-c", where]).output.strip())

    def dbt_build(self, project: Path, *options: str) -> Command:
        paths = {"project-dir": project, "profiles-dir": project} | dict.fromkeys(
            ["target-path", "log-path"], tempfile.mkdtemp(dir=self.folder)
        )
        return [
            self.python,
            "-c",
            DBT,
            "build",
            *(f"--{name}={path}" for name, path in paths.items()),
            *options,
        ]

    def host(self, statements: Path) -> Path:
        """A dbt project that has redink as a package."""
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        output = {"type": "duckdb", "path": str(folder / "corp.duckdb"), "threads": 2}
        settings = {"name": "corp", "profile": "corp", "flags": {"send_anonymous_usage_stats": False}}
        for name, text in {
            "dbt_project.yml": json.dumps(settings | {"vars": {"redink_statements": "{{ ref('mine') }}"}}),
            "profiles.yml": json.dumps({"corp": {"target": "prod", "outputs": {"prod": output}}}),
            "models/mine.sql": f"from read_csv('{statements}')",
        }.items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_text(text)
        (folder / "dbt_packages").mkdir()
        (folder / "dbt_packages" / "redink").symlink_to(self.project())
        return folder


# A row's name, how to do it, and whether it is quick enough to repeat.
Work = tuple[str, Callable[[Release], Command], bool]


def answers(rows: pd.DataFrame, folder: Path) -> Iterator[Work]:
    book, n_firms = books.as_one_file(rows, folder), rows.firm_id.nunique()
    size, is_quick = f"{n_firms:,} borrowers", n_firms == N_FEW
    yield f"score, {size}", lambda one: one.redink("score", book), is_quick
    yield f"explain, {size}", lambda one: one.redink("explain", rows.firm_id[0], book), is_quick
    yield f"check, {size}", lambda one: one.redink("check", book), is_quick
    yield (
        f"redink.score, {size}",
        lambda one: [one.python, "-c", FROM_PYTHON, book / "fundamentals.csv"],
        is_quick,
    )
    if not is_quick:
        yield f"score under a 4 GB cap, {size}", lambda one: [*UNDER_4_GB, *one.redink("score", book)], False


def files(rows: pd.DataFrame, folder: Path) -> Iterator[Work]:
    for shape, book in {
        "one file": books.as_one_file(rows, folder),
        "a table each": books.as_a_file_each(rows, folder.with_name("tables"), as_statements=False),
        "a statement each": books.as_a_file_each(rows, folder.with_name("statements"), as_statements=True),
    }.items():

        def score(one: Release, book: Path = book) -> Command:
            return one.redink("score", book)

        yield f"score, {rows.firm_id.nunique():,} borrowers in {shape}", score, False


def warehouses(rows: pd.DataFrame, folder: Path) -> Iterator[Work]:
    book, size = books.as_one_file(rows, folder), f"{rows.firm_id.nunique():,} borrowers"

    def on_warehouse(one: Release, *arguments: str | Path) -> Command:
        return one.redink(*arguments, "--warehouse", one.folder / f"{folder.name}.duckdb")

    def as_package(one: Release) -> Command:
        return one.dbt_build(one.host(book / "fundamentals.csv"), *WATCHLIST)

    yield f"build, {size}", lambda one: on_warehouse(one, "build", "--data", book), False
    books.add_a_filing(book)
    yield (
        f"refresh with one new firm, {size}",
        lambda one: on_warehouse(one, "refresh", "--data", book),
        False,
    )
    yield (
        f"report, {size}",
        lambda one: on_warehouse(one, "report", "--out", one.folder / "report.html"),
        False,
    )
    yield (
        f"publish, {size}",
        lambda one: on_warehouse(one, "publish", "--to", one.folder / folder.name),
        False,
    )
    yield f"the package's watchlist, {size}", as_package, False


def starts() -> Iterator[Work]:
    yield "the import of DuckDB, pandas and SciPy", lambda one: [one.python, "-c", BARE_IMPORT], True
    yield "score --example", lambda one: one.redink("score", "--example"), True
    yield "dbt build, on the default data", lambda one: one.dbt_build(one.project()), False


def time_once(release: Release, command: Command) -> Measured | None:
    """None if another release fails, as one does that lacks the command."""
    folder = release.folder
    try:
        return measure(command, XDG_CACHE_HOME=str(folder), REDINK_WAREHOUSE=str(folder / "default.duckdb"))
    except SystemExit:
        if release.python == sys.executable:
            raise
        return None


def row(name: str, times: Sequence[Sequence[Measured | None]]) -> str:
    """`times` has each release's runs. Ours come first."""
    cells, medians = [name], []
    for runs in times:
        if done := [run for run in runs if run]:
            medians.append(statistics.median(run.seconds for run in done))
        cells.append(f"{medians[-1]:.2f} s, {max(run.peak_gb for run in done):.1f} GB" if done else "fails")
    return "| " + " | ".join(cells + [f"{medians[0] / other:.2f}" for other in medians[1:]]) + " |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="any of starts, answers, files and warehouses; default: all")
    parser.add_argument("--against", metavar="PYTHON", type=program, help="that of another release")
    parser.add_argument("--borrowers", type=int, default=10_000)
    parser.add_argument("--runs", type=int, default=5, help="of each quick command")
    arguments = parser.parse_args()
    pythons = [sys.executable, *filter(None, [arguments.against])]

    with tempfile.TemporaryDirectory(prefix="redink-bench-") as name, contextlib.chdir(name):
        scratch = Path(name)
        releases = [Release(python, Path(tempfile.mkdtemp(dir=scratch))) for python in pythons]
        many = books.borrowers(arguments.borrowers, scratch)
        few, some = (many.head(books.N_YEARS * n_firms) for n_firms in (N_FEW, N_FILES))
        parts = {
            "starts": [starts()],
            "answers": [answers(few, scratch / "few"), answers(many, scratch / "many")],
            "files": [files(some, scratch / "some")],
            "warehouses": [warehouses(few, scratch / "small"), warehouses(many, scratch / "large")],
        }
        for release in releases:
            time_once(release, release.redink("score", "--example"))  # fills its cache of SQL
        for works in (each for part in arguments.parts or parts for each in parts[part]):
            for work, command, is_quick in works:
                turns = range(arguments.runs if is_quick else 1)
                runs = [[time_once(one, command(one)) for one in releases] for _ in turns]
                print(row(work, list(zip(*runs, strict=True))), flush=True)


if __name__ == "__main__":
    main()
