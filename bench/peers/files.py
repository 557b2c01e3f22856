"""numpy.loadtxt, for suites/files.js."""

import numpy as np
from serve import serve


def loadtxt(file, delimiter):
    def run():
        return np.loadtxt(file, delimiter=delimiter, skiprows=1, ndmin=2)

    return run, float(np.abs(run()[:, -1]).sum())


serve(loadtxt=loadtxt, versions=lambda: (None, f"NumPy {np.__version__}"))
