"""Writes reference-cases.json: what SciPy, librosa and transformers give for each call below.

A case holds omnifft's arguments, and the shape and some of the values of each result.
"""

import json
import pathlib
from dataclasses import dataclass

import librosa
import numpy as np
import scipy.fft
import scipy.signal as ss
from transformers import WhisperFeatureExtractor

KEPT = 24


@dataclass
class Noise:
    """As in reference.test.mjs. With `levels` it takes only so many values, and has plateaus."""

    shape: tuple
    seed: int = 1
    complex: bool = False
    levels: int = 0
    tone: float = 0

    def values(self):
        i = np.arange(np.prod(self.shape) * (1 + self.complex))
        x = ((i % 65521) ** 2 * (7919 + 104 * self.seed) + i) % 65521 / 32768 - 1
        if self.levels:
            x = np.floor(x * self.levels)
        if self.tone:
            x = 0.9 * np.sin(self.tone * i) + x / 1e5
        return (x.view(complex) if self.complex else x).reshape(self.shape)


X, Y = Noise((301,)), Noise((280,), 2)
Z, ROWS = Noise((96,), 3, True), Noise((64, 3), 4)
SOUND = Noise((6000,), 5)
RENAMED = {
    "sampleRate": "fs",
    "frameLength": "nperseg",
    "fftLength": "nfft",
    "returnOnesided": "return_onesided",
    "passZero": "pass_zero",
    "relHeight": "rel_height",
}
cases = []


def case(name, reference, /, *args, **options):
    def plain(value):
        if isinstance(value, Noise):
            return value.values()
        return (
            complex(**dict(zip(["real", "imag"], value.values())))
            if isinstance(value, dict)
            else value
        )

    def summary(result):
        result = np.ascontiguousarray(result, np.result_type(result, float))
        flat = result.view(float).ravel()
        values = flat[:: flat.size // KEPT | 1]
        return [result.shape, [float(f"{value:.13g}") for value in values]]

    result = reference(*map(plain, args), **{k: plain(v) for k, v in options.items()})
    fields = result if isinstance(result, dict) else {"": result}
    cases.append([name, args, options, {k: summary(v) for k, v in fields.items()}])


def scipy_form(function, *fields, **defaults):
    def call(*args, hop=None, **options):
        options = {RENAMED.get(k, k): v for k, v in {**defaults, **options}.items()}
        if hop:
            options["noverlap"] = options["nperseg"] - hop
        if isinstance(options.get("window"), list) and isinstance(
            options["window"][0], str
        ):
            options["window"] = tuple(options["window"])
        result = function(*args, **options)
        return dict(zip(fields, result)) if fields else result

    return call


def transforms():
    for name, x in [
        ("hfft2", Noise((3, 4), 1, True)),
        ("hfftn", Noise((2, 3, 1), 1, True)),
        ("ihfft2", ROWS),
        ("ihfftn", ROWS),
    ]:
        case(name, getattr(scipy.fft, name), x)
        case(name, getattr(scipy.fft, name), x, s=[5, 4], axes=[1, 0], norm="ortho")
    case("irfftn", scipy.fft.irfftn, [[3], [1]])
    case("dctn", scipy.fft.dctn, Noise((2,) * 8, 1, True))
    for name in ["dct", "idct", "dst", "idstn"]:
        for kind in [1, 2, 3]:
            for norm, flag in [("ortho", False), ("forward", True)]:
                case(
                    name,
                    getattr(scipy.fft, name),
                    Noise((9,)),
                    type=kind,
                    norm=norm,
                    orthogonalize=flag,
                )
    for name in ["fht", "ifht"]:
        for x, mu, options in [
            (Y, 0.5, {}),
            (X, -2.3, {"offset": 0.2, "bias": 0.1}),
            (Noise((2, 16)), -1, {}),
            (Noise((16,)), -2, {"bias": 1}),
            (Noise((15,)), 0, {"bias": 1}),
            (Noise((15,)), 0, {"bias": -1}),
        ]:
            case(name, getattr(scipy.fft, name), x, 0.05, mu, **options)
    case("fhtoffset", scipy.fft.fhtoffset, 0.1, 2, initial=0.3, bias=-0.5)


def windows():
    def window(name, n, symmetric):
        return ss.get_window(
            tuple(name) if isinstance(name, list) else name, n, not symmetric
        )

    plain = "barthann bartlett bohman cosine lanczos nuttall parzen triang tukey taylor exponential rect hamm_symmetric"
    others = [
        ["chebwin", 70],
        ["gaussian", 2],
        ["general gaussian", 1.5, 3],
        ["general_hamming", 0.7],
        ["general_cosine", [0.5, 0.3, 0.2]],
        ["taylor", 6, 50, False],
        ["tukey", 2],
        ["poisson", None, 3],
    ]
    for name in plain.split() + others:
        for n, symmetric in [(8, True), (7, True), (7, False)]:
            case("getWindow", window, name, n, symmetric=symmetric)
    case("getWindow", window, ["kbd", 4], 10, symmetric=True)
    case("getWindow", window, ["exponential", 1, 3], 10, symmetric=False)


def spectra():
    rate, power = {"sampleRate": 8}, ("frequencies", "power")
    for x, options in [
        (X, {}),
        (Z, {"frameLength": 16, "average": "median"}),
        (
            X,
            {"frameLength": 31, "hop": 7, "returnOnesided": False, "detrend": "linear"},
        ),
        (
            X,
            {
                "frameLength": 32,
                "fftLength": 50,
                "average": "median",
                "scaling": "spectrum",
            },
        ),
        (ROWS, {"axis": 0, "frameLength": 16}),
    ]:
        case("welch", scipy_form(ss.welch, *power), x, **rate, **options)
        y = Noise((64, 1), 9) if x is ROWS else Y
        case("csd", scipy_form(ss.csd, *power), x, y, **rate, **options)
    for x, options in [
        (X, {}),
        (X, {"fftLength": 100}),
        (Z, {"fftLength": 128, "window": "hann"}),
        (ROWS, {"axis": 0}),
    ]:
        case("periodogram", scipy_form(ss.periodogram, *power), x, **rate, **options)
    coherence = scipy_form(ss.coherence, "frequencies", "coherence")
    case("coherence", coherence, X, Noise((301,), 2), **rate, frameLength=32)
    case(
        "coherence",
        coherence,
        Z,
        Noise((2, 96), 1, True),
        **rate,
        frameLength=15,
        hop=5,
    )


def whole_signals():
    def hilbert(x, n=None, axis=-1):
        return ss.hilbert(x, n, axis)

    for x, options in [(X, {}), (Y, {}), (Y, {"n": 99}), (ROWS, {"axis": 0, "n": 70})]:
        case("hilbert", hilbert, x, **options)
    spiral = {"w": {"re": 0.9999, "im": -0.012}, "a": {"re": 0.6, "im": 0.81}}
    for x, options in [(X, {}), (Z, {"m": 40, **spiral}), (ROWS, {"m": 90, "axis": 0})]:
        case("czt", ss.czt, x, **options)
    for x, band, options in [
        (X, [0.1, 0.4], {}),
        (Z, 3, {"m": 31, "sampleRate": 10, "endpoint": True}),
    ]:
        case("zoomFft", scipy_form(ss.zoom_fft), x, band, **options)
    for x, num in [
        (X, 100),
        (X, 450),
        (Y, 100),
        (Y, 281),
        (Y, 280),
        (Z, 40),
        (Z, 200),
        (Z, 1),
    ]:
        case("resampleFourier", ss.resample, x, num)
    case("resampleFourier", ss.resample, ROWS, 10, axis=0)
    for a, b in [(5, 8), (8, 5), (6, 6), (7, 4)]:
        for mode in ["full", "valid"]:
            case("correlationLags", ss.correlation_lags, a, b, mode=mode)


def filters():
    poly = scipy_form(ss.resample_poly, axis=-1)
    for x, up, down, options in [
        (X, 3, 2, {}),
        (X, 147, 160, {}),
        (Z, 2, 14, {"window": "hamming"}),
        (Y, 4, 4, {}),
        (ROWS, 5, 1, {"axis": 0, "cval": 2}),
        (X, 3, 2, {"window": [1, 2, 5, 3]}),
        (X, 7, 3, {"window": [1, 2, 5]}),
    ]:
        case("resamplePoly", poly, x, up, down, **options)
    padtypes = "edge reflect symmetric wrap line smooth antisymmetric antireflect mean median maximum minimum"
    for padtype in padtypes.split():
        case("resamplePoly", poly, Noise((2, 6), 7), 3, 2, padtype=padtype)
    for numtaps, cutoff, options in [
        (21, 0.3, {}),
        (20, [0.2, 0.5], {"passZero": False, "window": "blackman"}),
        (31, 1000, {"sampleRate": 8000, "passZero": "highpass", "width": 600}),
        (41, [0.1, 0.2, 0.6], {"scale": False, "window": "hann_periodic"}),
        (15, [0.2, 0.5], {"passZero": "bandstop", "width": 0.5}),
    ]:
        case("firwin", scipy_form(ss.firwin), numtaps, cutoff, **options)


def peaks():
    def find(x, **options):
        indices, properties = scipy_form(ss.find_peaks)(x, **options)
        camel = {
            k.split("_")[0] + "".join(k.title().split("_")[1:]): v
            for k, v in properties.items()
        }
        return {"indices": indices, **camel}

    for x in [SOUND, Noise((3000,), 6, levels=2)]:
        for options in [
            {},
            {"height": [0, 0.9], "threshold": [None, 1]},
            {"prominence": 1.5},
            {"width": 2, "relHeight": 1},
            {"width": [1, 3], "height": 0.2},
        ]:
            case("findPeaks", find, x, **options)
    case("findPeaks", find, X, distance=7.5, prominence=0.5)
    for x in [SOUND, Noise((900,), tone=2.09)]:
        case("findPeaks", find, x, distance=40)


def audio():
    names = {
        "sampleRate": "sr",
        "frameLength": "win_length",
        "fftLength": "n_fft",
        "hop": "hop_length",
        "mels": "n_mels",
        "minFrequency": "fmin",
        "maxFrequency": "fmax",
        "padMode": "pad_mode",
        "coefficients": "n_mfcc",
        "reference": "ref",
        "floor": "amin",
        "range": "top_db",
    }

    def form(function, turn=False, **fixed):
        def call(*x, scale=None, **options):
            options = {
                names.get(k, k): {"none": None, "max": np.max}.get(v, v)
                for k, v in options.items()
            }
            if scale:
                options["htk"] = scale == "htk"
            if not turn:
                return function(*x, **options, **fixed)
            options.setdefault("n_fft", options["win_length"])
            return function(y=x[0], **options, **fixed).swapaxes(-1, -2)

        return call

    bank = {"sampleRate": 16000, "mels": 20}
    for options in [
        {},
        {"scale": "htk", "norm": "none"},
        {"minFrequency": 300, "maxFrequency": 3400},
    ]:
        case(
            "melFilters",
            form(librosa.filters.mel, dtype=float),
            **bank,
            fftLength=63,
            **options,
        )
        mel = form(librosa.feature.melspectrogram, True, dtype=float)
        case("melSpectrogram", mel, SOUND, **bank, frameLength=400, hop=160, **options)
    case(
        "melSpectrogram",
        mel,
        Noise((2, 3000)),
        sampleRate=22050,
        frameLength=2048,
        hop=512,
    )
    case(
        "melSpectrogram",
        mel,
        SOUND,
        **bank,
        frameLength=200,
        fftLength=256,
        hop=99,
        power=1,
        padMode="reflect",
    )
    for options in [{"mels": 40}, {"mels": 26, "coefficients": 13}]:
        cepstra = form(librosa.feature.mfcc, True, dtype=float)
        case(
            "mfcc",
            cepstra,
            SOUND,
            sampleRate=16000,
            frameLength=400,
            hop=160,
            **options,
        )
    for name, function in [
        ("powerToDb", librosa.power_to_db),
        ("amplitudeToDb", librosa.amplitude_to_db),
    ]:
        for x, options in [
            (X, {}),
            (Z, {"reference": "max", "range": 6}),
            (X, {"reference": 3, "floor": 0.2, "range": None}),
        ]:
            case(name, form(function), x, **options)

    def whisper(x, mels=80):
        return WhisperFeatureExtractor(mels)(x, sampling_rate=16000).input_features[0]

    case("whisperFeatures", whisper, Noise((470000,)))
    case("whisperFeatures", whisper, Noise((500000,), tone=0.3), mels=128)


for group in [transforms, windows, spectra, whole_signals, filters, peaks, audio]:
    group()
lines = (json.dumps(c, separators=(",", ":"), default=vars) for c in cases)
path = pathlib.Path(__file__).with_name("reference-cases.json")
path.write_text("[\n" + ",\n".join(lines) + "\n]\n")
