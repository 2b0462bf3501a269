"""The time and peak memory of a command."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

REDINK = (sys.executable, "-m", "redink")
# A wheel comes compiled. Without this a checkout might be compiled again in each run.
KEEP_BYTECODE = {"PYTHONDONTWRITEBYTECODE": ""}


@dataclass(frozen=True)
class Measured:
    seconds: float
    cpu_seconds: float
    peak_gb: float
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s ({self.cpu_seconds:.0f} s of CPU), peak {self.peak_gb:.2f} GB"


def program(name: str) -> str:
    """An argument that names the Python of another release's environment. Its link is not followed."""
    if not (found := shutil.which(name)):
        raise argparse.ArgumentTypeError(f"{name} is no program")
    return str(Path(found).absolute())


def gigabytes(max_rss: int) -> float:
    return max_rss / 1e9 * (1 if sys.platform == "darwin" else 1024)


def measure(command: Sequence[str | Path], **environment: str) -> Measured:
    """The peak is that of the command's largest process. A command that fails ends the benchmark."""
    started = time.perf_counter()
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen(command, env=os.environ | KEEP_BYTECODE | environment, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        output.seek(0)
        text = output.read()
    if status:
        sys.exit(text[-3000:])
    return Measured(seconds, usage.ru_utime + usage.ru_stime, gigabytes(usage.ru_maxrss), text)
