"""Whole jobs and elementwise functions in SciPy, NumPy and librosa, for suites/jobs.js."""

import librosa
import numpy as np
import scipy
import scipy.fft as sf
from samples import operands, sample
from serve import serve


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
