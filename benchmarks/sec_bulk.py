"""Times the reading of the SEC's bulk files, a whole build of them, and a refresh with one new filing.

The files are REPLICATED: the companies of a small real companyfacts.zip and submissions.zip, repeated under new
CIKs and names. There are no prices.

    python -m benchmarks.sec_bulk [FOLDER] [--companies 10000] [--against PYTHON]
"""

import argparse
import contextlib
import json
import os
import re
import sys
import tempfile
import zipfile
from datetime import date, timedelta
from pathlib import Path

from benchmarks.build import profile
from benchmarks.measure import measure, program

LAND = (
    "import sys; from pathlib import Path; from redink.landing.folder import land_folder; "
    "from redink.locations import work_dir; land_folder(Path(sys.argv[1]), work_dir(Path(sys.argv[2])))"
)


def replicate(source: Path, target: Path, originals: list[str]) -> int:
    """Each of `originals`, such as CIK0000320193, takes the next CIK. Returns the bytes of JSON written."""
    with (
        zipfile.ZipFile(source) as small,
        zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as large,
    ):
        members = {name: small.read(name) for name in small.namelist()}
        for number, original in enumerate(originals, 1):
            for name in (name for name in members if name.startswith(original)):
                content = re.sub(rb'"cik":\s*"?\d+"?', b'"cik":%d' % number, members[name], count=1)
                content = re.sub(rb'"(entityName|name)":\s*"', rb"\g<0>REPLICA OF ", content, count=1)
                large.writestr(name.replace(original, f"CIK{number:010d}"), content)
        return sum(member.file_size for member in large.infolist())


def download_again(data: Path) -> Path:
    """Adds the first company's own file, in which its last filing is repeated as a later one."""
    with zipfile.ZipFile(data / "companyfacts.zip") as bulk:
        name = bulk.namelist()[0]
        document = json.loads(bulk.read(name))
    concepts = [concept for taxonomy in document["facts"].values() for concept in taxonomy.values()]
    lists = [facts for concept in concepts for facts in concept["units"].values()]
    filed, accession = max((fact["filed"], fact["accn"]) for facts in lists for fact in facts)
    later = {"accn": "0000000001-99-000001", "filed": str(date.fromisoformat(filed) + timedelta(1))}
    for facts in lists:
        facts += [fact | later for fact in facts if fact["accn"] == accession]
    (data / name).write_text(json.dumps(document))
    return data / name


def time_release(python: str, data: Path, warehouse: Path) -> None:
    read = measure([python, "-c", LAND, data, warehouse])
    print(f"{python}\nreading: {read}", flush=True)
    options: list[str | Path] = ["--data", data, "--warehouse", warehouse]
    built = measure([python, "-m", "redink", "build", *options])
    print(f"every model and test: {built}\n  {built.output.splitlines()[0]}")
    print(f"  warehouse {warehouse.stat().st_size / 1e9:.1f} GB; {profile(warehouse)}", flush=True)
    news = download_again(data)
    refreshed = measure([python, "-m", "redink", "refresh", *options])
    print(f"a refresh with one new filing: {refreshed}\n  {profile(warehouse)}", flush=True)
    news.unlink()


def main() -> None:
    real = os.environ.get("REDINK_REFERENCE_DATA")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "source", type=Path, nargs="?", default=real and Path(real, "edgar"), help="has both zips"
    )
    parser.add_argument("--companies", type=int, default=10_000)
    parser.add_argument("--against", metavar="PYTHON", type=program, help="that of another release")
    arguments = parser.parse_args()
    if not arguments.source:
        print("Skipped: give a folder with a small companyfacts.zip and submissions.zip to replicate.")
        return

    with zipfile.ZipFile(arguments.source / "companyfacts.zip") as facts:
        known = [name.removesuffix(".json") for name in facts.namelist()]
    originals = [known[number % len(known)] for number in range(arguments.companies)]
    with tempfile.TemporaryDirectory(prefix="redink-bench-") as scratch:
        data = Path(scratch) / "data"
        data.mkdir()
        for name in ("companyfacts.zip", "submissions.zip"):
            n_bytes = replicate(arguments.source / name, data / name, originals)
            print(f"{name}: {n_bytes / 1e9:.1f} GB of JSON, from {len(known)} real companies", flush=True)
        for python in filter(None, [sys.executable, arguments.against]):
            with tempfile.TemporaryDirectory(dir=scratch) as own, contextlib.chdir(own):
                time_release(python, data, Path(own) / "sec.duckdb")


if __name__ == "__main__":
    main()
