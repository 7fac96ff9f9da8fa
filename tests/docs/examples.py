"""The docs against the product: their commands, C examples, links and references.

Usage: examples.py NETREL
"""

import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "doc").glob("*.md"))]
ENVIRONMENT = {**os.environ, "PATH": str(Path(sys.argv[1]).resolve().parent) + os.pathsep + os.environ["PATH"]}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def shell(line, folder=ROOT):
    return subprocess.run(line, shell=True, cwd=folder, env=ENVIRONMENT, encoding="utf-8", check=False,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout


def pattern(shown):
    """A line of three dots stands for any lines."""
    return "".join(r"(?:.*\n)*" if line.strip() == "..." else re.escape(line.rstrip()) + r" *\n"
                   for line in shown.rstrip().splitlines())


def commands(block):
    return re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE)


class Docs(unittest.TestCase):
    def test_commands_print_what_the_docs_show(self):
        for page in PAGES:
            with tempfile.TemporaryDirectory() as folder:  # for the files that a page's commands write
                for name in ("examples", "tests"):
                    os.symlink(ROOT / name, Path(folder) / name)
                for line, shown in commands("".join(blocks(page, "console"))):
                    with self.subTest(page=page.name, line=line):
                        output = shell(line, folder)
                        self.assertTrue(re.fullmatch(pattern(shown), output), "it printed:\n" + output)

    def test_the_readme_shows_the_c_example(self):
        self.assertEqual(blocks(ROOT / "README.md", "c"), [(ROOT / "examples/c/bridge.c").read_text()])

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8")):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")

    def test_the_readme_lists_every_page(self):
        for page in PAGES[1:]:
            self.assertIn(f"(doc/{page.name})", PAGES[0].read_text("utf-8"))

    def test_names_exist(self):
        headers = "".join(path.read_text("utf-8") for path in (ROOT / "include/netrel").glob("*.h"))
        known = set(re.findall(r"\w+", headers)) | {"NETREL_CORPUS", "netrel_object_verb"}
        for page in PAGES:
            named = set(re.findall(r"\b(?:netrel_[a-z]|NETREL_[A-Z])\w*[^_\W]\b", page.read_text("utf-8")))
            self.assertEqual(named - known, set(), page.name)

    def test_the_papers_table_names_real_tests(self):
        cited = re.findall(r"`(\w+/\w+)\.c`: `(\w+)`", (ROOT / "doc/papers.md").read_text("utf-8"))
        self.assertGreater(len(cited), 50)
        for file, test in cited:
            self.assertIn(f"START_TEST({test})", (ROOT / "tests" / f"{file}.c").read_text("utf-8"), file)

    def test_the_man_page_is_current(self):
        self.assertEqual((ROOT / "doc/netrel.1").read_text("utf-8"), shell("doc/write_man_page.py netrel"))


unittest.main(argv=sys.argv[:1])
