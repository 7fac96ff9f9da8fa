#!/usr/bin/env python3
"""Checks the layers of lib.

A folder includes only those before it, and an analysis reaches no engine except through a
capability that lib/evaluate declares.
"""

import re
import sys
from pathlib import Path

LIB = Path(__file__).resolve().parents[1] / "lib"
BASE = "core stats graph generate io/text io/builder io/table io/geojson io/formats io results".split()
ENGINES = "cuts montecarlo turnip order frontier enumerate bdd".split()
ANALYSES = "reliability service spectrum multistate lifetime design".split()
LAYERS = [*BASE, *ENGINES, "evaluate", *ANALYSES]
CAPABILITIES = {"evaluate/diagram_capability.h"}


def layer_of(path: str) -> str:
    layers = [layer for layer in LAYERS if path.startswith(layer + "/")]
    if not layers:
        sys.exit(f"lib/{path}: its folder is not among the layers of .ci/layers.py")
    return max(layers, key=len)


def includes_of(path: str) -> "list[str]":
    return re.findall(r'^#include "(.+)"', (LIB / path).read_text("utf-8"), re.MULTILINE)


def reaches_engine(header: str) -> bool:
    if header in CAPABILITIES:
        return False
    if layer_of(header) == "evaluate":
        return any(map(reaches_engine, includes_of(header)))
    return layer_of(header) in ENGINES


def faults_of(path: str) -> "list[str]":
    faults = []
    for header in includes_of(path):
        if LAYERS.index(layer_of(header)) > LAYERS.index(layer_of(path)):
            faults.append(f"lib/{path}: {header} lies in a later layer")
        elif layer_of(path) in ANALYSES and reaches_engine(header):
            faults.append(f"lib/{path}: {header} leads to an engine; go through evaluate")
    return faults


if __name__ == "__main__":
    sources = sorted(path.relative_to(LIB).as_posix() for path in LIB.rglob("*.[ch]"))
    sys.exit("\n".join(fault for path in sources for fault in faults_of(path)) or 0)
