"""Writes a test that calls every public function with NULL and zero for all but the context.

Usage: write_null_calls.py OUTPUT.c
"""

import sys
from pathlib import Path

from headers import FUNCTIONS

ACCEPTS_NULL = {"netrel_context_set_progress"}


def check(name, result, arguments):
    call = f"{name}({', '.join(arguments)})"
    if result == "void":
        return f"{call};"
    if result == "netrel_status":
        return f"expect({call} == NETREL_ERROR_ARGUMENT);"
    return f"expect({call} == 0);"


lines = []
for name, (result, parameters) in FUNCTIONS.items():
    zeros = ["0"] * len(parameters)
    takes_a_handle = parameters and parameters[0].endswith("*")
    if takes_a_handle and name not in ("netrel_context_error", "netrel_criterion_levels"):
        lines.append(check(name, result, zeros))
    if result == "netrel_status" and parameters[0] == "netrel_context *" and name not in ACCEPTS_NULL:
        lines.append(check(name, result, ["ctx", *zeros[1:]]))

body = "\n    ".join(lines)
Path(sys.argv[1]).write_text(f"""#include "support.h"

START_TEST(null_arguments_give_a_status)
{{
    {body}
}}
END_TEST

TESTS(null_arguments_give_a_status)
""")
