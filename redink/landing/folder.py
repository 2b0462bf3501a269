"""Lands a whole input folder, reading only the files that are new or changed."""

import functools
import os
import time
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import duckdb

from redink.errors import RedinkError
from redink.landing import cache
from redink.landing.addresses import Address, path_or_address
from redink.landing.containers import is_system_file
from redink.landing.databases import Export, is_database, open_database
from redink.landing.files import land_file
from redink.landing.guesses import settle_guesses
from redink.landing.listing import File, list_files, own_labels, settings_files
from redink.landing.progress import Report, ticking
from redink.landing.recognise import named_layout
from redink.landing.records import WAY_OUT, Part, ignored
from redink.landing.saving import SETTINGS_TABLE, Saved
from redink.landing.settings import FILE_NAMES, Settings, read_settings
from redink.landing.sql import as_unicode, printable, reader_connection
from redink.landing.statements import labels
from redink.landing.statements.assembly import assemble
from redink.sec import landing as sec

_MOST_ERRORS = 10
_SAVED = "tables"
_STATEMENT_TABLES = ("fundamentals", "quarterly_fundamentals")


@dataclass
class Landing:
    # The first folder or database that was given.
    folder: Path | Address
    settings: Settings
    parts: list[Part]
    # The cache's folder, the entries in use, and the files that had to be read.
    store: Path
    entries: list[str]
    files_read: list[str]
    # The folders that were given, or that hold a file that was.
    folders: list[Path]
    # The Parquet files of the user's own statements, once joined, and of their figures' origins.
    statements: dict[str, str] = field(default_factory=dict)
    # The files that hold the tables of a database, or those given in memory.
    saved: list[str] = field(default_factory=list)
    # The files that may hold a variable of the user's, by label: the path, whether to open it whatever its
    # suffix, and its entry in the cache.
    tables: dict[str, tuple[Path, bool, str]] = field(default_factory=dict)

    @property
    def sizes(self) -> tuple[int, int]:
        """The rows of prices, which a build reduces at once, and all other rows."""
        n_prices = sum(part.n_rows or 0 for part in self.parts if part.input_table == "prices")
        return n_prices, sum(part.n_rows or 0 for part in self.parts) - n_prices

    def prune(self) -> None:
        joined = [Path(path).parent.name for path in self.statements.values()]
        cache.prune(self.store, [*self.entries, *joined, *[_SAVED] * bool(self.saved)])
        for file in (self.store / _SAVED).glob("*"):
            if file.name not in self.saved:
                file.unlink()


def land_folder(folder: str | Path | Address, work: Path, report: Report = lambda line: None) -> Landing:
    """Bring the cache under `work` up to date with a folder or a database. Raises with up to ten faults."""
    source = path_or_address(folder)
    if isinstance(source, Path):
        source = source.resolve()
        if not source.is_dir() and not is_database(source):
            raise RedinkError(
                f"The input folder {source} {'is a file' if source.exists() else 'does not exist'}. "
                "Give the folder that holds your files, or a database (REDINK_DATA, or --data)."
            )
    return land_paths([source], work, report)


def land_paths(
    sources: Sequence[Path | Address],
    work: Path,
    report: Report = lambda line: None,
    overrides: Mapping[str, Any] | None = None,
    tables: Mapping[str, Any] | None = None,
    is_for_review: bool = False,
) -> Landing:
    """Land files, folders, databases and `tables` as one data set.

    Each of `tables` is a DuckDB relation, an Arrow table or a DataFrame, and is read as a file of its name would be.
    `overrides` are settings of dataset.yml, and win over it. The dataset.yml that counts is one that is named, else
    that of a folder, else the one beside a file. For a review, faults become warnings.
    """
    landing, files = _gather(sources, work, overrides, tables, is_for_review)
    errors = _land_files(landing, files, report)
    errors += settle_guesses(landing.parts) if not errors else []
    if is_for_review:
        landing.parts += [ignored(landing.folder.name, error) for error in errors]
        with suppress(RedinkError):
            _assemble(landing)
        return landing
    if errors:
        raise RedinkError("\n".join([*errors, WAY_OUT]))
    statements = _assemble(landing)
    vendors = [part for part in landing.parts if not part.shape and part.input_table in _STATEMENT_TABLES]
    if not statements.n_rows and not any(part.n_rows for part in vendors):
        raise RedinkError(_why_no_firm_year([*sources, *(tables or ())], landing, statements.problem))
    return landing


def state_of(database: Path | Address, work: Path) -> object:
    """Changes when the rows that would be landed from a database do. It fetches them to find out."""
    landing, files = _gather([database], work)
    return landing.folder, landing.settings, files


def _gather(
    sources: Sequence[Path | Address],
    work: Path,
    overrides: Mapping[str, Any] | None = None,
    tables: Mapping[str, Any] | None = None,
    is_for_review: bool = False,
) -> tuple[Landing, list[File]]:
    """The settings, and the files to land. Tables are saved as files first."""
    sources = list(dict.fromkeys(map(_absolute, sources)))
    paths = [source for source in sources if isinstance(source, Path)]
    if absent := [path for path in paths if not path.exists()]:
        raise RedinkError(f"{absent[0]} does not exist. Check its spelling.")
    folders = [path if path.is_dir() else path.parent for path in paths]
    work = work.resolve()
    saved = Saved(work / "landed" / _SAVED)
    try:
        saved.folder.parent.mkdir(parents=True, exist_ok=True)
        with ExitStack() as stack:
            databases = {
                one: stack.enter_context(open_database(one, work)) for one in sources if is_database(one)
            }
            stored = {
                key: value for found in databases.values() for key, value in saved.settings(found).items()
            }
            given = {key: value for key, value in (overrides or {}).items() if value is not None}
            files = list_files([path for path in paths if path not in databases], work)
            beside = [path.parent / labels.FILE_NAME for path in paths if path.is_file()]
            known = [*files, *(File(path, path.name) for path in beside if path.is_file())]
            settings = replace(
                read_settings(settings_files(paths), stored | given),
                labels=own_labels(list({one.path: one for one in known}.values())),
                is_for_review=is_for_review,
            )
            first = sources[0] if sources and sources[0] in databases else next(iter(folders), Path("tables"))
            landing = Landing(first, settings, [], work / "landed", [], [], folders)
            for source, found in databases.items():
                files += _export(source.name, found, saved, landing)
        for name, rows in (tables or {}).items():
            path = saved.table(name, rows)
            files.append(File(path, printable(name) + path.suffix, is_named=True))
        landing.saved = [file.path.name for file in files if file.path.parent == saved.folder]
    except OSError as error:
        raise RedinkError(f"Cannot use {error.filename}: {error.strerror}. Check its permissions.") from None
    return landing, files


def _absolute(source: Path | Address) -> Path | Address:
    return source if isinstance(source, Address) else Path(os.path.abspath(Path(source).expanduser()))


def _export(database: str, tables: Mapping[str, Export], saved: Saved, landing: Landing) -> list[File]:
    """A database's tables as files. Those that are of no use are added to the landing's parts."""
    files: dict[Path, File] = {}
    for name, export in sorted(tables.items(), key=lambda pair: not named_layout(pair[0].split("/"))):
        label = printable(f"{database}/{name}")
        if name.rpartition("/")[2] == SETTINGS_TABLE:
            continue
        if landing.settings.ignores(name) or landing.settings.ignores(label):
            landing.parts.append(ignored(label, "it is listed under `ignore`.", "info"))
        elif isinstance(found := saved.export(label, export, landing.settings), Part):
            landing.parts.append(found)
        elif found in files:
            landing.parts.append(ignored(label, f"it has the very rows of {files[found].label}.", "info"))
        else:
            files[found] = File(found, label, is_table=True)
    return list(files.values())


def _why_no_firm_year(paths: list[object], landing: Landing, problem: str | None) -> str:
    given = ", ".join(map(str, paths))
    if problem:
        unread = [
            part for part in landing.parts if part.layout == "ignored" and part.notes[0].severity != "info"
        ]
        seen = "".join(f"\n{part.source_file}: {_taken_for(part)}" for part in unread[:10])
        return f"{given} gives no firm-year.\n{problem}{seen}\n{WAY_OUT}"
    seen = "".join(f"\n  {part.source_file}: {_taken_for(part)}" for part in landing.parts[:20])
    return (
        f"{given} has no financial statements. Add a balance sheet and an income statement, or fundamentals.csv "
        "with the columns firm_id, fiscal_year_end, total_assets and total_liabilities (`redink template` writes "
        f"a workbook to fill in), a Compustat export or the SEC's companyfacts.{seen}\n{WAY_OUT}"
    )


def _assemble(landing: Landing) -> Part:
    """Join the files' statements, which is also kept for as long as none of them changes."""
    places = [place for place, part in enumerate(landing.parts) if part.shape]
    parts = [landing.parts[place] for place in places]
    entry = landing.store / cache.digest(parts, landing.settings, landing.folder.name, code_version())

    def write(draft: Path) -> None:
        joined = assemble(parts, landing.settings, as_unicode(landing.folder.name), draft)
        cache.write_parts(draft, [joined, *(replace(part, files={}) for part in parts)])

    if (saved := cache.read_entry(entry)) is None:
        cache.make_whole(entry, write)
        saved = cache.read_entry(entry) or []
    for place, part in zip(places, saved[1:], strict=True):
        landing.parts[place] = part
    landing.statements = saved[0].files
    return saved[0]


@functools.cache
def code_version() -> str:
    return cache.source_digest(Path(__file__).parent, Path(sec.__file__).parent)


def _taken_for(part: Part) -> str:
    notes = " ".join(note.detail for note in part.notes)
    notes = notes.replace(f" {WAY_OUT}", "")
    return f"{part.input_table}, {part.n_rows:,} rows. {notes}" if part.input_table else notes


def _land_files(landing: Landing, files: list[File], report: Report) -> list[str]:
    version = code_version(), sec.fingerprint(), duckdb.__version__, landing.settings.reading_key()
    errors: list[str] = []
    label, number = "", 0

    def describe() -> str:
        done = connection.query_progress()
        return f"Reading {label} (file {number} of {len(files)})" + (f": {done:.0f}%" if done > 0 else "")

    with reader_connection(landing.store.parent) as connection, ticking(report, describe):
        for number, file in enumerate(files, 1):  # noqa: B007 (`describe` reads it)
            label = file.label
            try:
                if not (file.is_named or file.is_table) and (why := _reason_to_skip(label, landing.settings)):
                    landing.parts.append(ignored(label, why, "info"))
                elif not _is_settings_file(file, landing):
                    landing.parts += _land_cached(connection, file, version, landing, report)
            except RedinkError as error:
                errors.append(str(error))
            except (OSError, UnicodeError, duckdb.Error) as error:
                cause = str(error).splitlines()[0]
                errors.append(
                    f"{label} could not be landed ({cause}). Check the file, and the space on the disk."
                )
            if len(errors) == _MOST_ERRORS:
                break
    return errors


def _is_settings_file(file: File, landing: Landing) -> bool:
    name = file.path.name.lower()
    return name == labels.FILE_NAME or (
        name in FILE_NAMES and (file.is_named or file.path.parent in landing.folders)
    )


def _reason_to_skip(label: str, settings: Settings) -> str | None:
    if is_system_file(label):
        return "it is a hidden or temporary file."
    if label.endswith((".duckdb", ".duckdb.wal")):
        return "it is a database or a warehouse. A database is read only if you name it."
    return "dataset.yml lists it under `ignore`." if settings.ignores(label) else None


def _land_cached(
    connection: duckdb.DuckDBPyConnection,
    file: File,
    version: object,
    landing: Landing,
    report: Report,
) -> list[Part]:
    path, label = file.path, file.label

    def fingerprint() -> tuple[int, ...]:
        # The change time catches a correction that keeps the size and restores the modification time.
        status = path.stat()
        return status.st_size, status.st_mtime_ns, status.st_ctime_ns

    def write(draft: Path) -> None:
        parts = land_file(
            connection, path, label, landing.settings, draft, report, file.is_named or file.is_table
        )
        if fingerprint() != before:
            raise RedinkError(f"{label} changed while it was being read. Build again once it is complete.")
        for part in parts:
            part.modified_at, part.landed_at = before[1] / 1e9, time.time()
            part.is_named = file.is_named
        cache.write_parts(draft, parts)

    before = fingerprint()
    if not path.is_file():
        return [ignored(label, "it is not a regular file.")]
    entry = landing.store / cache.digest(file, before, version)
    landing.entries.append(entry.name)
    if (parts := cache.read_entry(entry)) is None:
        cache.make_whole(entry, write)
        landing.files_read.append(label)
        parts = cache.read_entry(entry)
    if any(
        part.layout not in sec.INPUT_TABLES and (part.input_table or "fundamentals").endswith("fundamentals")
        for part in parts or []
    ):
        landing.tables[label] = path, file.is_named or file.is_table, entry.name
    return parts or [ignored(label, "it holds no sheet.")]
