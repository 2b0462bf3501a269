"""Runs the benchmarks of docs/performance.md, one after another: python -m benchmarks [NAME ...]"""

import argparse
import subprocess
import sys

BENCHMARKS = {
    "solver": ["solver"],
    "peers": ["peers"],
    "daily_assets": ["daily_assets"],
    "logits": ["logits"],
    "csv": ["load_csv"],
    "doors": ["doors"],
    "documents": ["documents"],
    "spark": ["spark_cluster"],
    "sec": ["sec_bulk"],
    "build": ["build", "--selectors", "watchlist", "shumway"],
    "large": ["build", "--scale", "10", "--no-refresh"],
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(BENCHMARKS)}; default: all")
    names = parser.parse_args().names or list(BENCHMARKS)
    if unknown := set(names) - set(BENCHMARKS):
        parser.error(f"no benchmark is named {', '.join(sorted(unknown))}")
    for name in names:
        module, *options = BENCHMARKS[name]
        print(f"\n== {name}", flush=True)
        subprocess.run([sys.executable, "-m", f"benchmarks.{module}", *options], check=True)


if __name__ == "__main__":
    main()
