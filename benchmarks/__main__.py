"""Benchmarks of accuracy and speed. Compare times within one run, on an otherwise idle machine."""

import argparse
import importlib
import os
import platform

os.environ["RAYLEIGH_HELPERS_PROGRESS"] = "0"
PARTS = (
    "one_call",
    "families",
    "peers",
    "audit",
    "schemes",
    "aggregates",
    "estimates",
    "release",
    "accuracy",
    "finite_size",
    "substrate",
    "conjecture",
    "building",
    "crystals",
    "spectrum",
    "several",
    "fitting",
    "scaling",
    "shapes",
    "explorers",
    "reading",
    "tables",
)

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--adda", help="the path of an ADDA binary to compare with")
    parser.add_argument("--mnpbem", help="the folder of PyMNPBEM, to compare with")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"unknown parts: {', '.join(unknown)}")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    for part in options.parts or PARTS:
        module = importlib.import_module(f"benchmarks.{part}")
        print(f"## {module.__doc__}\n", flush=True)
        module.run(options)
