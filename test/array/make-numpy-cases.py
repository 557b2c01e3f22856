"""Writes numpy-cases.json: the kind of value that NumPy gives for each mix of special values."""

import itertools
import json
import pathlib

import numpy as np

VALUES = [0.0, -0.0, 1.0, -3.0, np.inf, -np.inf, np.nan]
FUNCTIONS = {
    "add": (np.add, ["rr", "rc", "cr", "cc"]),
    "subtract": (np.subtract, ["rr", "rc", "cr", "cc"]),
    "multiply": (np.multiply, ["rr", "cc"]),
    "divide": (np.divide, ["rr", "rc", "cc"]),
    "real": (np.real, ["r", "c"]),
    "imag": (np.imag, ["r", "c"]),
    "conjugate": (np.conjugate, ["r", "c"]),
    "magnitude": (np.abs, ["r", "c"]),
    "phase": (np.angle, ["r", "c"]),
}


def letter(x):
    """N, or Z, F and I for zero, finite and infinite, in lower case if negative."""
    if np.isnan(x):
        return "N"
    kind = "Z" if x == 0 else "I" if np.isinf(x) else "F"
    return kind.lower() if np.signbit(x) else kind


def letters(function, kinds):
    widths = [1 + (kind == "c") for kind in kinds]
    table = np.array(list(itertools.product(VALUES, repeat=sum(widths))))
    parts = np.split(table, np.cumsum(widths)[:-1], axis=1)
    operands = [p.copy().view(complex if p.shape[1] == 2 else float) for p in parts]
    with np.errstate(all="ignore"):
        result = np.ascontiguousarray(function(*operands))
    return "".join(map(letter, result.view(float).ravel()))


cases = {
    f"{name} {kinds}": letters(function, kinds)
    for name, (function, overloads) in FUNCTIONS.items()
    for kinds in overloads
}
path = pathlib.Path(__file__).with_name("numpy-cases.json")
path.write_text(json.dumps(cases, indent=2) + "\n")
