"""What the public headers declare."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
HEADERS = sorted((ROOT / "include" / "netrel").glob("*.h"))
TEXT = "\n".join(path.read_text("utf-8") for path in HEADERS)
CODE = re.sub(r"/\*.*?\*/|^#.*?$", "", TEXT, flags=re.DOTALL | re.MULTILINE)


def type_of(declaration):
    """The type in 'const double *p', as 'const double *'."""
    return " ".join(re.sub(r"\w+$", "", declaration.strip()).replace("*", " * ").split())


# name: (result type, parameter types)
FUNCTIONS = {
    re.search(r"\w+$", head)[0]: (
        type_of(head),
        [type_of(part) for part in parameters.split(",") if part != "void"],
    )
    for head, parameters in re.findall(r"NETREL_API\s+([^(]+)\(([^)]*)\);", CODE)
}

# name: [(field, type)]
STRUCTS = {
    name: [(re.search(r"\w+$", field.strip())[0], type_of(field)) for field in body.split(";")[:-1]]
    for name, body in re.findall(r"typedef struct (\w+) \{([^}]*)\}", CODE)
    if "(" not in body
}

CONSTANTS = {name: int(value) for name, value in re.findall(r"(NETREL_\w+) =\s+(-?\d+)", CODE)}
