#!/usr/bin/env python3
"""Checks that a later build's JSON keeps what a release's JSON promised.

Usage: compare.py [--same-samples] RELEASED-FOLDER LATER-FOLDER

Every key must still be there, with its type. Exact results must agree to 1e-12, and estimates
within their standard errors. With --same-samples both builds read the same saved samples, so the
estimates must agree to 1e-12 too.
"""

import json
import math
import re
import sys
from pathlib import Path

ROUNDING = 1e-12
# Of some 2,000 pairs of normal estimates, one lies this far apart in one release out of 1,000.
STANDARD_ERRORS = 5

# How far two values must agree, from least to most.
TYPES, ESTIMATES, SAME_SAMPLES, EXACT = range(4)

MAY_CHANGE = {"criterion", "method"}  # words for people, and what `auto` picks
DIFFERENCES = {"gap", "residuals"}  # of nearly equal numbers, so their rounding is not relative
UNCERTAINTY = re.compile(r"std_error|interval|bounds")

# Other samples may choose other times or another plan. What depends on these is then not comparable.
DEPENDS_ON = {"survival": "times", "failure": "times", "pairs": "reinforce"}

# The keys that may hold an estimate's standard error, besides KEY_std_error.
ERROR_KEYS = {
    "std_error": {"reliability", "unreliability", "availability", "unavailability", "birnbaum", "joint",
                  "after", "unreliability_after"},
    "std_error_before": {"before", "unreliability_before"},
    "std_errors": {"survival", "failure", "states"},
}


def type_of(value):
    return float if type(value) is int else type(value)


def error_key(record, key):
    candidates = [f"{key}_std_error", *(name for name, keys in ERROR_KEYS.items() if key in keys)]
    return next((name for name in candidates if name in record), None)


def estimate_faults(path, old, new, old_error, new_error):
    if all(isinstance(part, list) for part in (old, new, old_error, new_error)):
        if len(old) != len(new):
            yield f"{path}: {len(old)} values became {len(new)}"
        for i, parts in enumerate(zip(old, new, old_error, new_error)):
            yield from estimate_faults(f"{path}[{i}]", *parts)
    elif all(type_of(part) is float for part in (old, new, old_error, new_error)):
        if abs(new - old) > STANDARD_ERRORS * math.hypot(old_error, new_error) + ROUNDING * abs(old):
            yield f"{path}: {old} +- {old_error} became {new} +- {new_error}"


def record_faults(path, old, new, agreement):
    if "exact" in old and agreement in (ESTIMATES, EXACT):
        agreement = EXACT if old["exact"] and new.get("exact") else ESTIMATES
    for key, value in old.items():
        if key not in new:
            if key != "against_next":  # whichever component is ranked last has none
                yield f"{path}.{key} is gone"
            continue
        free = (key in MAY_CHANGE
                or (agreement == SAME_SAMPLES and UNCERTAINTY.search(key))
                or (agreement == ESTIMATES and old.get(DEPENDS_ON.get(key)) != new.get(DEPENDS_ON.get(key))))
        yield from faults(f"{path}.{key}", value, new[key], TYPES if free else agreement)
        error = error_key(old, key)
        if agreement == ESTIMATES and error in new and not free:
            yield from estimate_faults(f"{path}.{key}", value, new[key], old[error], new[error])


def identity(item):
    return (item.get("kind"), item["name"]) if isinstance(item, dict) and "name" in item else None


def list_faults(path, old, new, agreement):
    """Components are paired by name, since noise or a last bit may swap two in a ranking."""
    if (agreement >= SAME_SAMPLES and len(old) != len(new)) or (old and not new):
        yield f"{path}: {len(old)} items became {len(new)}"
        return
    named = {identity(item): item for item in new}
    for i, item in enumerate(old):
        if identity(item) and identity(item) in named:
            yield from faults(f"{path}[{item['name']}]", item, named[identity(item)], agreement)
        else:
            paired = agreement >= SAME_SAMPLES or (i < len(new) and not identity(item))
            yield from faults(f"{path}[{i}]", item, new[min(i, len(new) - 1)], agreement if paired else TYPES)


def faults(path, old, new, agreement):
    if agreement < SAME_SAMPLES and {type_of(old), type_of(new)} == {float, type(None)}:
        return  # with other samples, a ratio may be undefined
    if type_of(old) is not type_of(new):
        yield f"{path}: {old!r} became {new!r}, of another type"
    elif isinstance(old, dict):
        yield from record_faults(path, old, new, agreement)
    elif isinstance(old, list):
        yield from list_faults(path, old, new, agreement)
    elif agreement >= SAME_SAMPLES and old != new:
        least = ROUNDING if re.findall(r"\.(\w+)", path)[-1] in DIFFERENCES else 0
        if type_of(old) is not float or not math.isclose(old, new, rel_tol=ROUNDING, abs_tol=least):
            yield f"{path}: {old!r} became {new!r}"


def main(released, later, agreement):
    files = sorted(released.glob("*.json"))
    found = [
        fault
        for file in files
        for fault in faults(f"{later.name}/{file.stem} ", json.loads(file.read_bytes()),
                            json.loads((later / file.name).read_bytes()), agreement)
    ]
    if found or not files:
        sys.exit("\n".join(found) or f"{released} holds no results")


if __name__ == "__main__":
    folders = [Path(word) for word in sys.argv[1:] if word != "--same-samples"]
    if len(folders) != 2:
        sys.exit(__doc__)
    main(*folders, SAME_SAMPLES if "--same-samples" in sys.argv else EXACT)
