"""The Python end of bench/samples.js."""

import numpy as np


def values(shape, dtype, seed):
    """The same as the suite's."""
    if not shape:
        return 0.75
    parts = 2 if dtype.startswith("complex") else 1
    i = np.arange(np.prod(shape) * parts, dtype=np.uint32)
    square = (i + 1) * ((i + 77 * seed + 12345) * 0x9E3779B1)
    reals = (((square ^ (square >> 15)) * 0x85EBCA6B).view(np.int32) + 0.5) / 2**31
    return (reals.view(complex) if parts == 2 else reals).astype(dtype).reshape(shape)


def operands(inputs):
    return [values(**layout, seed=seed) for seed, layout in enumerate(inputs)]


def sample(result):
    """Some of its reals, for the suite to compare with its own."""
    flat = np.ascontiguousarray(result).reshape(-1)
    flat = flat.view(flat.real.dtype)
    return flat[:: flat.size // 101 + 1].tolist()
