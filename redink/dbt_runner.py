"""Runs the dbt project from anywhere, writing only beside the warehouse."""

import ctypes
import gc
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from redink.engine.seeds import add_rows
from redink.errors import RedinkError
from redink.locations import project_dir, work_dir

PROJECT_PARTS = (
    "dbt_project.yml",
    "profiles.yml",
    "selectors.yml",
    "macros",
    "models",
    "python_models",
    "seeds",
    "tests/data",
    "tests/generic",
)
_PR_SET_PDEATHSIG = 1


@dataclass(frozen=True)
class DbtRun:
    """`data` is the input folder (None: the simulated economy), and `seeds` a folder of rows to add."""

    warehouse: Path
    data: Path | None = None
    variables: str | None = None
    seeds: Path | None = None
    project: Path = field(default_factory=project_dir)

    @property
    def target_dir(self) -> Path:
        return work_dir(self.warehouse) / "target"

    def run(self, command: Sequence[str], **options: Any) -> subprocess.CompletedProcess[Any]:
        """Run a dbt command such as `["build"]`. `options` go to `subprocess.run`."""
        return subprocess.run(**self._process(command), check=False, **options)

    def start(self, command: Sequence[str], **options: Any) -> subprocess.Popen[Any]:
        return subprocess.Popen(**self._process(command), **options)

    def _process(self, command: Sequence[str]) -> dict[str, Any]:
        work = work_dir(self.warehouse)
        try:
            work.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise RedinkError(f"Cannot write beside {self.warehouse}: {error.strerror}.") from None
        project = _with_seed_rows(self.project, self.seeds, work / "project") if self.seeds else self.project

        arguments = [
            sys.executable,
            "-c",
            f"from {__name__} import dbt_main; dbt_main({os.getpid()})",
            *command,
        ]
        arguments += ["--project-dir", str(project), "--profiles-dir", str(project)]
        arguments += ["--target-path", str(self.target_dir), "--log-path", str(work / "logs")]
        if self.variables:
            arguments += ["--vars", self.variables]

        environment = {name: value for name, value in os.environ.items() if name != "REDINK_DATA"}
        environment["REDINK_WAREHOUSE"] = str(self.warehouse)
        environment["PYTHONUTF8"] = "1"
        if self.data:
            environment["REDINK_DATA"] = str(self.data.resolve())
        return {"args": arguments, "cwd": work, "env": environment}


def collect_garbage_seldom() -> None:
    """dbt makes thousands of objects for each node, and Python would search its whole manifest for cycles."""
    gc.set_threshold(200_000, 5, 5)


def dbt_main(parent_id: int) -> None:
    """dbt's own command line. A dbt that outlived a killed parent would keep the warehouse locked."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != parent_id:
            sys.exit(1)
    collect_garbage_seldom()
    from dbt.cli.main import cli

    cli(prog_name="dbt")


def _with_seed_rows(project: Path, additions: Path, copy: Path) -> Path:
    """A copy of the project in which each CSV of `additions` is appended to the seed of its name."""
    shutil.rmtree(copy, ignore_errors=True)
    for part in PROJECT_PARTS:
        source = project / part
        for file in source.rglob("*.*") if source.is_dir() else [source]:
            # Not copytree, which would carry over the modes of a read-only install.
            target = copy / file.relative_to(project)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, target)

    seeds = {seed.stem: seed for seed in (copy / "seeds").rglob("*.csv")}
    for name, extended in add_rows(additions, seeds, copy / "extended").items():
        extended.replace(seeds[name])
    return copy
