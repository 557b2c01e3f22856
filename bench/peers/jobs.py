"""Whole jobs and elementwise functions in SciPy, NumPy and librosa, for suites/jobs.js."""

import librosa
import numpy as np
import scipy
import scipy.fft as sf
from serve import serve


def values(shape, dtype, seed):
    """The same as the suite's."""
    if not shape:
        return 0.75
    parts = 2 if dtype.startswith("complex") else 1
    i = np.arange(np.prod(shape) * parts)
    reals = ((i * i + seed * i) % 2003 - 1001.5) / 1024
    return (reals.view(complex) if parts == 2 else reals).astype(dtype).reshape(shape)


def levels(x, frame, hop):
    return np.abs(librosa.stft(x, n_fft=frame, hop_length=hop, pad_mode="reflect"))


JOBS = {
    "spectrum": lambda x: np.abs(sf.rfft(x)),
    "filter": lambda x, h: sf.irfft(sf.rfft(x) * h),
    "image spectrum": lambda x: np.abs(sf.rfft2(x)),
    "image filter": lambda x, h: sf.irfft2(sf.rfft2(x) * h),
    "stft levels": lambda x, frame, hop: levels(x, frame, hop).T,
    "spectrogram": lambda x, frame, hop: (levels(x, frame, hop) ** 2).T,
}


def squared_magnitude(z, out):
    return np.square(np.abs(z, out=out), out=out)


def polar(magnitude, phase, out):
    np.cos(phase, out=out.real)
    np.sin(phase, out=out.imag)
    return np.multiply(out, magnitude, out=out)


FUNCTIONS = {
    "add": np.add,
    "subtract": np.subtract,
    "multiply": np.multiply,
    "divide": np.divide,
    "real": lambda z, out: np.copyto(out, z.real),
    "imag": lambda z, out: np.copyto(out, z.imag),
    "conjugate": np.conjugate,
    "magnitude": np.abs,
    "squaredMagnitude": squared_magnitude,
    "phase": lambda z, out: np.arctan2(z.imag, z.real, out=out),
    "polar": polar,
}


def operands(inputs):
    return [values(**layout, seed=seed) for seed, layout in enumerate(inputs)]


def sample(result):
    """Some of its reals, for the suite to compare with its own."""
    flat = np.ascontiguousarray(result).reshape(-1)
    flat = flat.view(flat.real.dtype)
    return flat[:: flat.size // 101 + 1].tolist()


def job(name, inputs, settings):
    run, args = JOBS[name], [*operands(inputs), *settings]
    return lambda: run(*args), sample(run(*args))


def function(name, inputs, result):
    args = operands(inputs)
    if name == "argmax":
        return args[0].argmax, [int(args[0].argmax())]
    run, out = FUNCTIONS[name], np.zeros(**result)
    run(*args, out)
    if len(args) == 1:
        return (lambda x=args[0]: run(x, out)), sample(out)
    return (lambda a=args[0], b=args[1]: run(a, b, out)), sample(out)


versions = (
    f"SciPy {scipy.__version__}, NumPy {np.__version__}, librosa {librosa.__version__}"
)
serve(job=job, function=function, versions=lambda: (None, versions))
