"""Build the warehouse from an input folder, with no checkout.

It ends with the five riskiest firms and what needs a look. dbt's log is shown if the build fails.
"""

import argparse
import re
import subprocess
import sys

from redink.arguments import add_build_arguments, dbt_run
from redink.dbt_runner import DbtRun
from redink.locations import work_dir
from redink.progress import Progress

_STEP = re.compile(r"\b(\d+) of (\d+) (START|OK|PASS|SKIP|NO-OP)\b(?! hook)")
_LANDING = re.compile(r"\d\d:\d\d:\d\d +(Reading .*)")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_build_arguments(parser)
    parser.add_argument(
        "--selector",
        metavar="NAME",
        help="build only a part: watchlist, papers, or one paper such as shumway",
    )
    parser.add_argument("--rebuild", action="store_true", help="make every table again, whatever has changed")
    parser.add_argument("--verbose", action="store_true", help="show dbt's log")


def run(arguments: argparse.Namespace) -> int:
    from redink.answer.build_summary import build_summary
    from redink.history.warehouse import open_warehouse, sole_use_of

    dbt = dbt_run(arguments)
    command = ["build", *(["--selector", arguments.selector] if arguments.selector else [])]
    command += ["--full-refresh"] if arguments.rebuild else []
    with sole_use_of(dbt.warehouse):
        if arguments.verbose:
            return dbt.run(command).returncode
        code, log = _build_quietly(dbt, command)
        if code:
            print("".join(log), end="")
            whole = work_dir(dbt.warehouse) / "logs" / "dbt.log"
            print(f"redink: The build failed. dbt's whole log is {whole}", file=sys.stderr)
            return code
        if arguments.selector in (None, "watchlist"):
            with open_warehouse(dbt.warehouse, read_only=True) as connection:
                print(build_summary(connection, dbt.warehouse))
        if arguments.selector:
            print(
                f"Built only the marts of `{arguments.selector}` in {dbt.warehouse}. "
                "`redink report` and `redink publish` need a whole build."
            )
    return 0


def _build_quietly(dbt: DbtRun, command: list[str]) -> tuple[int, list[str]]:
    """dbt's exit code, and its log without the steps that went well or never ran."""
    log = []
    options = {
        "stdout": subprocess.PIPE,
        "stderr": subprocess.STDOUT,
        "encoding": "utf-8",
        "errors": "replace",
    }
    with (
        Progress("Building", delay_seconds=0) as progress,
        dbt.start([*command, "--no-use-colors"], **options) as process,
    ):
        for line in process.stdout or ():
            if step := _STEP.search(line):
                progress.advance(int(step[1]), int(step[2]))
            elif (reading := _LANDING.search(line)) and sys.stderr.isatty():
                progress.say(reading[1])
            else:
                log.append(line)
    return process.returncode, log
