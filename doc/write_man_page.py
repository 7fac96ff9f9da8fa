#!/usr/bin/env python3
"""Prints the man page from the command's own help, so that the two cannot differ.

Usage: write_man_page.py NETREL > doc/netrel.1
"""

import re
import subprocess
import sys
from collections import Counter

HEAD = r""".TH NETREL 1 2026-12-20 "{version}"
.SH NAME
netrel \- who loses service when a network fails, and what to reinforce
.SH SYNOPSIS
.B netrel
.I COMMAND FILE
.RI [ options ]
.SH DESCRIPTION
.B netrel
computes the reliability of a network whose links and nodes fail, alone or together:
exactly where it can, and otherwise with a standard error and a 95% interval.
.I FILE
is a network, recognised by its content; \- reads standard input.
Lists take commas, and a backslash keeps a comma within a name.
.PP
Warnings, and progress on a terminal, go to standard error.
Ctrl\-C prints the estimate so far; a second ends the program at once."""

TAIL = r""".SH EXIT STATUS
0 when done, 1 for bad input or a limit, 2 for bad usage."""

SHARED_BY = 4  # an option of this many commands is described once


def output_of(*words: str) -> str:
    return subprocess.run([sys.argv[1], *words], capture_output=True, text=True, check=True).stdout


def help_of(*words: str) -> str:
    return output_of(*words, "--help")


def escaped(text: str) -> str:
    return "\\&" + text.replace("\\", "\\e").replace("-", "\\-")


def options_in(text: str) -> "list[tuple[str, str]]":
    return re.findall(r"^  ((?:-o, )?--\S+(?: \S+)?)  +(.*)$", text, re.MULTILINE)


def print_options(options: "list[tuple[str, str]]") -> None:
    for usage, meaning in options:
        print(f".TP\n.B {escaped(usage)}\n{escaped(meaning)}")


def print_shared(helps: "list[str]", shared: "list[tuple[str, str]]") -> None:
    heading_of: "dict[tuple[str, str], str]" = {}
    for text in sorted(helps, key=len, reverse=True):  # the fullest help sets the order
        for heading, body in re.findall(r"^(\S.*):\n((?:  .*\n)+)", text, re.MULTILINE):
            for option in options_in(body):
                if option in shared:
                    heading_of.setdefault(option, heading)
    for heading in dict.fromkeys(heading_of.values()):
        print(f".SS {escaped(heading)}")
        print_options([option for option in heading_of if heading_of[option] == heading])


def print_command(name: str, text: str, shared: "list[tuple[str, str]]") -> None:
    usage, summary = text.split("\n\n")[:2]
    print(f".SS {name}\n.B {escaped(usage[len('Usage: '):])}\n.PP\n{escaped(summary)}.")
    print_options([option for option in options_in(text) if option not in shared])
    print(f".PP\nExample:\n.br\n{escaped(text.split('Example:')[1].strip())}")


def main() -> None:
    helps = {name: help_of(name) for name in re.findall(r"^  (\w+)  ", help_of(), re.MULTILINE)}
    uses = Counter(option for text in helps.values() for option in options_in(text))
    shared = [option for option, count in uses.items() if count >= SHARED_BY]
    print(HEAD.format(version=output_of("--version").strip()))
    print(".SH COMMON OPTIONS\nEach command's\n.B \\-\\-help\nlists those that it takes.")
    print_shared(list(helps.values()), shared)
    print(".SH COMMANDS")
    for name, text in helps.items():
        print_command(name, text, shared)
    print(TAIL)


if __name__ == "__main__":
    main()
