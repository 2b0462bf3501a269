"""The dbt stage of a refresh, with dbt's long output cut to what a scheduler's mail should hold."""

import json
import re
import subprocess
import textwrap
from pathlib import Path
from typing import Any

from redink.dbt_runner import DbtRun
from redink.errors import RedinkError
from redink.history.last_build import last_build, note_fingerprint
from redink.history.warehouse import LOCKED, BusyError, open_warehouse
from redink.locations import work_dir
from redink.refresh.fingerprint import build_fingerprint

_MOST_FAILURES = 5


def build(dbt: DbtRun, always: bool, verbose: bool) -> tuple[str | None, list[str]]:
    """Bring the marts up to date, or raise with what failed. Returns the build's id, and lines for the user."""
    # Taken first, so that a file that changes during the build counts as changed next time.
    fingerprint = build_fingerprint(dbt)
    with open_warehouse(dbt.warehouse, read_only=True) as connection:
        last = last_build(connection)
    if not always and (last.status, last.fingerprint) == ("complete", fingerprint):
        return last.invocation_id, ["No input, code or var has changed, so the last build stands."]

    invocation_id, lines = _run_dbt(dbt, always, verbose)
    with open_warehouse(dbt.warehouse) as connection:
        if last_build(connection).invocation_id == invocation_id:
            note_fingerprint(connection, fingerprint)
    return invocation_id, lines


def _run_dbt(dbt: DbtRun, is_from_scratch: bool, verbose: bool) -> tuple[str | None, list[str]]:
    results_file = dbt.target_dir / "run_results.json"
    results_file.unlink(missing_ok=True)
    done = dbt.run(
        ["build", "--no-use-colors", *["--full-refresh"] * is_from_scratch],
        stdout=None if verbose else subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    output, (invocation_id, results) = done.stdout or "", _read_results(results_file)
    if done.returncode or not invocation_id:
        if locked := re.search(f"The warehouse .* {LOCKED}.*", output):
            raise BusyError(locked[0])
        failures = [_describe(result) for result in results if result["status"] in ("error", "fail")]
        failures = failures[:_MOST_FAILURES] or _last_words(output, done.returncode)
        log = f"dbt's log is {work_dir(dbt.warehouse) / 'logs' / 'dbt.log'}."
        raise RedinkError("\n".join(["Nothing was recorded or published.", *failures, log]))
    n_tests = sum(result["status"] == "pass" for result in results)
    return invocation_id, [*re.findall(r"Landed .* new or changed\.", output), f"{n_tests} tests passed."]


def _read_results(file: Path) -> tuple[str | None, list[dict[str, Any]]]:
    try:
        document = json.loads(file.read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return None, []
    return document["metadata"]["invocation_id"], document["results"]


def _last_words(output: str, code: int) -> list[str]:
    """Why dbt stopped with no results, as it does at a bad input file."""
    if error := re.search(
        r"Encountered an error:\n(?:\w+ Error in operation [^\n]*\n)?(.*)", output, re.DOTALL
    ):
        lines = textwrap.dedent(error[1]).partition("Traceback (most recent call last)")[0]
        return lines.strip().splitlines()
    return [f"dbt ended with code {code}.", *output.strip().splitlines()[-1:]]


def _describe(result: dict[str, Any]) -> str:
    kind, _, name = result["unique_id"].split(".")[:3]
    message = (result["message"] or "").strip()
    return f"The {kind.replace('_', ' ')} {name} failed: {message[:600]}"
