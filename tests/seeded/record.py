#!/usr/bin/env python3
"""Writes the JSON of every run in runs.txt, one file a run.

Usage: record.py NETREL FOLDER [RELEASE]

Record with two builds and compare the folders with `diff -r`, to show that a change which should
alter no result alters none. With a release, such as 1.0.0, the runs that came after it are left out.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent


def version(text):
    return [int(part) for part in text.split(".")]


def runs(release):
    for line in (HERE / "runs.txt").read_text().splitlines():
        since = re.fullmatch(r"# Since ([\d.]+)", line)
        if since and release and version(since[1]) > version(release):
            return
        if line and not line.startswith("#"):
            yield line


def record(command, folder, release=None):
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as work:
        shutil.copytree(HERE.parents[1] / "examples" / "networks", Path(work, "networks"))
        shutil.copy(HERE / "one-way.csv", work)
        subprocess.run([command, "generate", "cubic", "200", "-o", "wide.txt"], cwd=work, check=True)
        for line in runs(release):
            run = subprocess.run([command, *line.split(), "--json"], cwd=work, capture_output=True)
            if run.returncode != 0:
                sys.exit(f"netrel {line}: {run.stderr.decode()}")
            (folder / (re.sub(r"[^\w.,]+", "-", line) + ".json")).write_bytes(run.stdout)


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    record(Path(sys.argv[1]).resolve(), Path(sys.argv[2]), *sys.argv[3:])
