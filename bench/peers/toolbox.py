"""SciPy's and librosa's signal functions, for suites/toolbox.js."""

import librosa
import scipy.fft as sf
import scipy.signal as ss
from samples import operands, sample
from serve import serve

MEL = {"sr": 16000, "n_fft": 400, "hop_length": 160, "n_mels": 80}
CALLS = {
    "hfft2": sf.hfft2,
    "ihfft2": sf.ihfft2,
    "fht": lambda x: sf.fht(x, 1e-4, 0.5),
    "periodogram": lambda x: ss.periodogram(x)[1],
    "welch, median": lambda x: ss.welch(x, average="median")[1],
    "csd": lambda x, y: ss.csd(x, y)[1],
    "coherence": lambda x, y: ss.coherence(x, y)[1],
    "hilbert": ss.hilbert,
    "czt": ss.czt,
    "zoomFft": lambda x: ss.zoom_fft(x, [0.1, 0.2], 1000),
    "resampleFourier": lambda x: ss.resample(x, len(x) // 4 * 3),
    "resamplePoly 3/2": lambda x: ss.resample_poly(x, 3, 2),
    "resamplePoly 1/3": lambda x: ss.resample_poly(x, 1, 3),
    "firwin": lambda x: ss.firwin(len(x) + 1, 0.3),
    "findPeaks": lambda x: ss.find_peaks(x)[0],
    "findPeaks, distance": lambda x: x[ss.find_peaks(x, distance=20)[0][:101]],
    "findPeaks, width": lambda x: ss.find_peaks(x, width=2)[1]["widths"],
    "melSpectrogram": lambda x: librosa.feature.melspectrogram(y=x, **MEL).T,
    "mfcc": lambda x: librosa.feature.mfcc(y=x, **MEL).T,
    "powerToDb": librosa.power_to_db,
    "amplitudeToDb": librosa.amplitude_to_db,
}


def call(name, inputs):
    run, args = CALLS[name], operands(inputs)
    return lambda: run(*args), sample(run(*args))


serve(call=call)
