"""Measure decrema beside its peers, and write the tables and plots of docs/benchmarks.md."""

import argparse
import importlib
import shutil
import sys
import tempfile
import time
import traceback
from importlib.metadata import distribution
from pathlib import Path

from benchmarks import networks, page

DOCS = Path(__file__).resolve().parents[1] / "docs"
SECTIONS = (
    "machine",
    "changes",
    "calls",
    "flips",
    "adding",
    "trials",
    "queries",
    "memory",
    "ageing",
    "peers",
    "hostile",
    "growth",
    "oracles",
    "auto",
    "dividing",
    "reading",
    "simulating",
    "reliability",
    "commands",
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; default: all")
    parser.add_argument(
        "--quick", action="store_true", help="tiny sizes, written to a temporary folder"
    )
    parser.add_argument(
        "--networks", type=Path, metavar="FOLDER", help="where the larger public networks are"
    )
    options = parser.parse_args()
    if unknown := [name for name in options.sections if name not in SECTIONS]:
        parser.error(f"no section {unknown[0]!r}; choose from {', '.join(SECTIONS)}")
    if options.networks:
        networks.look_in(options.networks)
        if len(networks.missing()) == len(networks.IN_A_FOLDER):
            files = ", ".join(file for file, _ in networks.IN_A_FOLDER.values())
            parser.error(f"{options.networks} holds none of {files}")
    try:
        from benchmarks import plots

        for package, _ in networks.IN_PACKAGES.values():
            distribution(package)
        sections = {
            name: importlib.import_module(f"benchmarks.{name}")
            for name in ("machine", *(options.sections or SECTIONS))
        }
    except ModuleNotFoundError as error:
        parser.error(f"{error.name} is not installed")

    path = DOCS / "benchmarks.md"
    if options.quick:
        path = Path(shutil.copy(path, tempfile.mkdtemp(prefix="decrema-benchmarks-")))
    elif networks.missing():
        print(f"Replaced or left out, for want of --networks: {', '.join(networks.missing())}\n")
    failed = []
    for name, section in sections.items():
        started = time.perf_counter()
        try:
            rows = section.measure(options.quick)
        except Exception:  # the other sections are still worth their minutes
            traceback.print_exc()
            failed.append(name)
            continue
        page.write_table(path, name, rows, plots.draw(name, rows, path.parent / "images"))
        seconds = time.perf_counter() - started
        print(f"{name} ({seconds:.1f} s)\n\n{page.table(rows)}\n", flush=True)
    print(f"Wrote {path}")
    if failed:
        sys.exit(f"These failed, and keep their old tables: {', '.join(failed)}")


if __name__ == "__main__":
    main()
