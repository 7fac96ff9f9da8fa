"""The public surface: exports, API rules, and the declarations that other languages repeat.

Usage: surface.py SHARED-LIBRARY STATIC-LIBRARY
"""

import re
import subprocess
import sys
import unittest

from headers import CODE, CONSTANTS, FUNCTIONS, HEADERS, ROOT, STRUCTS, TEXT

SHARED, STATIC = sys.argv[1:3]
SCALARS = {"int32_t": ("Int32", "i32"), "netrel_status": ("Int32", "i32"),
           "uint64_t": ("UInt64", "u64"), "double": ("Float64", "f64")}


def symbols(*options):
    listing = subprocess.run(["nm", "--defined-only", *options], capture_output=True, text=True, check=True)
    return {name.split("@")[0] for name in re.findall(r"^\w+ [BCDRT] (\S+)", listing.stdout, re.MULTILINE)}


def julia_type(c_type):
    words = [word for word in c_type.split() if word != "const"]
    if words == ["char", "*"]:
        return "Cstring"
    if words[0].endswith("_fn"):
        return "Ptr{Cvoid}"
    name = SCALARS[words[0]][0] if words[0] in SCALARS else words[0] if words[0] in STRUCTS else "Cvoid"
    return "Ptr{" * (len(words) - 1) + name + "}" * (len(words) - 1)


def rust_type(c_type):
    words = [word for word in c_type.split() if word != "const"]
    names = {"char": "c_char", "void": "c_void", "netrel_allocator": "c_void"}
    name = SCALARS[words[0]][1] if words[0] in SCALARS else names.get(words[0], words[0])
    return ("*const " if c_type.startswith("const") else "*mut ") * (len(words) - 1) + name


def split(text):
    return [part.strip() for part in text.split(",") if part.strip()]


class Surface(unittest.TestCase):
    def test_the_version_script_equals_the_headers(self):
        listed = re.findall(r"^\s+(netrel_\S+);", (ROOT / "lib/netrel.map").read_text(), re.MULTILINE)
        self.assertEqual(sorted(listed), sorted(FUNCTIONS))

    def test_the_library_exports_just_the_headers(self):
        self.assertEqual(symbols("--dynamic", SHARED), set(FUNCTIONS))

    def test_internal_symbols_are_prefixed(self):
        strays = {name for name in symbols(STATIC) - set(FUNCTIONS) if not re.match(r"nr_|__|\.", name)}
        self.assertEqual(strays, set())

    def test_the_umbrella_includes_every_header(self):
        included = re.findall(r"#include <netrel/(.*)>", (ROOT / "include/netrel/netrel.h").read_text())
        self.assertEqual(sorted(included + ["netrel.h"]), [path.name for path in HEADERS])

    def test_every_function_says_since_when(self):
        self.assertEqual(len(re.findall(r"@since \d+\.\d+\s*\*/\s*NETREL_API", TEXT)), len(FUNCTIONS))

    def test_fallible_calls_take_the_context_first(self):
        for name, (result, parameters) in FUNCTIONS.items():
            if result == "netrel_status" and name != "netrel_context_new":
                self.assertEqual(parameters[0], "netrel_context *", name)

    def test_types_have_fixed_widths_and_structs_a_size(self):
        self.assertEqual(re.findall(r"\b(?:int|long|short|unsigned|size_t|bool|float|union)\b|\.\.\.", CODE), [])
        for name, fields in STRUCTS.items():
            self.assertEqual(fields[0], ("size", "uint64_t"), name)

    def test_every_call_that_takes_a_struct_is_tried_with_other_sizes(self):
        source = (ROOT / "tests/api/sizes.c").read_text()
        for name, (_, parameters) in FUNCTIONS.items():
            if STRUCTS.keys() & " ".join(parameters).split():
                self.assertTrue(f"{name}(" in source, f"tests/api/sizes.c does not call {name}")

    def test_enumerators_carry_numbers(self):
        for body in re.findall(r"enum \w* ?\{([^}]*)\}", CODE):
            for enumerator in split(body):
                self.assertRegex(enumerator, r"^NETREL_\w+ =\s+-?\d+$")

    def test_enumerators_keep_their_numbers(self):
        """They cross the ABI as plain integers, so abidiff does not see them."""
        pinned = [line.split() for line in (ROOT / "tests/api/enumerators.txt").read_text().splitlines()]
        self.assertEqual({name: int(value) for name, value in pinned}, CONSTANTS)

    def test_julia_matches_the_headers(self):
        source = (ROOT / "examples/julia/bridge.jl").read_text()
        calls = re.findall(r"ccall\(\(:(\w+), libnetrel\), (\w+),\s*\(([^)]*)\)", source)
        self.assertEqual(len(calls), source.count("ccall("))
        for name, result, parameters in calls:
            self.assertEqual([result, *split(parameters.replace("Ref{", "Ptr{"))],
                             [julia_type(part) for part in [FUNCTIONS[name][0], *FUNCTIONS[name][1]]], name)
        self.assertEqual(re.findall(r"^    (\w+)::(\w+) = ", source, re.MULTILINE),
                         [(field, julia_type(kind)) for field, kind in STRUCTS["netrel_estimate"]])
        for name, value in re.findall(r"const (NETREL_\w+) = Int32\((\d+)\)", source):
            self.assertEqual(int(value), CONSTANTS[name], name)

    def test_rust_matches_the_headers(self):
        source = (ROOT / "examples/rust/src/sys.rs").read_text()
        calls = re.findall(r"pub fn (\w+)\(([^)]*)\)(?:\s*-> ([^;]+))?;", source)
        self.assertEqual(len(calls), source.count("pub fn"))
        for name, parameters, result in calls:
            self.assertEqual([result or "c_void", *(part.split(": ")[1] for part in split(parameters))],
                             [rust_type(part) for part in [FUNCTIONS[name][0], *FUNCTIONS[name][1]]], name)
        for name, body in re.findall(r"pub struct (\w+) \{([^}]*)\}", source):
            self.assertEqual(re.findall(r"pub (\w+): (\w+)", body),
                             [(field, rust_type(kind)) for field, kind in STRUCTS[name]])
        for name, value in re.findall(r"const (NETREL_\w+): i32 = (\d+)", source):
            self.assertEqual(int(value), CONSTANTS[name], name)


unittest.main(argv=sys.argv[:1])
