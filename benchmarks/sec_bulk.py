"""Times a whole build of the SEC's bulk files, and the reading of them alone, and measures their memory.

The files are REPLICATED: the companies of a small real companyfacts.zip and submissions.zip, repeated under new
CIKs and names. There are no prices.

    python -m benchmarks.sec_bulk [FOLDER] [--companies 10000]
"""

import argparse
import os
import re
import sys
import tempfile
import zipfile
from pathlib import Path

from benchmarks.build import REDINK, profile
from benchmarks.measure import measure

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


def main() -> None:
    real = os.environ.get("REDINK_REFERENCE_DATA")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "source", type=Path, nargs="?", default=real and Path(real, "edgar"), help="has both zips"
    )
    parser.add_argument("--companies", type=int, default=10_000)
    arguments = parser.parse_args()
    if not arguments.source:
        print("Skipped: give a folder with a small companyfacts.zip and submissions.zip to replicate.")
        return

    with zipfile.ZipFile(arguments.source / "companyfacts.zip") as facts:
        known = [name.removesuffix(".json") for name in facts.namelist()]
    originals = [known[number % len(known)] for number in range(arguments.companies)]
    with tempfile.TemporaryDirectory(prefix="redink-bench-") as scratch:
        data, warehouse = Path(scratch) / "data", Path(scratch) / "sec.duckdb"
        data.mkdir()
        for name in ("companyfacts.zip", "submissions.zip"):
            n_bytes = replicate(arguments.source / name, data / name, originals)
            print(f"{name}: {n_bytes / 1e9:.1f} GB of JSON, from {len(known)} real companies", flush=True)
        read = measure([sys.executable, "-c", LAND, data, warehouse])
        print(f"reading {arguments.companies:,} replicated companies: {read}", flush=True)
        built = measure([*REDINK, "build", "--data", data, "--warehouse", warehouse])
        print(f"every model and test: {built}; {read.seconds + built.seconds:.0f} s in all")
        print(f"  warehouse {warehouse.stat().st_size / 1e9:.1f} GB; {profile(warehouse)}")
        print(" ", built.output.splitlines()[0])


if __name__ == "__main__":
    main()
