"""Each correlation in NumPy, as a careful user would write it.

Constants are folded, shared parts are computed once, roots and products replace powers where they
can, and an implicit law takes only as many Newton steps as rounding needs.
"""

from collections.abc import Callable

import numpy as np
from numpy import exp, log, log10, sqrt

Array = np.ndarray
Expression = Callable[[Array, Array], Array]
_LN_10 = np.log(10)


def _lambert_w(x: Array) -> Array:
    log_x = log(x)
    log_log = log(log_x)
    w = log_x - log_log + log_log / log_x
    for _ in range(2):
        w *= (1 + log_x - log(w)) / (1 + w)
    return w


def _smooth(constant: float, slope: float = 2) -> Expression:
    return lambda re, r: (_LN_10 / slope) ** 2 / _lambert_w(re * (_LN_10 / (slope * constant))) ** 2


def _to_the_8(x: Array) -> Array:
    return ((x**2) ** 2) ** 2


def _chis(re: Array, r: Array) -> Array:
    log_x = log(re * (_LN_10 / (4 * 10**0.1)))
    h = exp(-1.124491989777808 / (0.4225028202459761 + log_x))
    return (_LN_10 / 2) ** 2 / (log_x - log(log_x - h * log(log_x))) ** 2


def _aga(re: Array, r: Array) -> Array:
    smooth = _lambert_w(re * (_LN_10 / (4 * 10**0.15))) * (0.96 / _LN_10)
    partial = smooth + 0.96 * (0.15 - np.log10(1.4125))
    return 0.25 / np.minimum(log10(3.7 / r), partial) ** 2


def _altshul(re: Array, r: Array) -> Array:
    return 0.11 * sqrt(sqrt(68 / re + r))


def _tsal(re: Array, r: Array) -> Array:
    a = _altshul(re, r)
    return np.where(a >= 0.018, a, 0.0028 + 0.85 * a)


def _wood(re: Array, r: Array) -> Array:
    log_r = log(r)
    viscous = exp(0.44 * log_r - 1.62 * exp(0.134 * log_r) * log(re))
    return 0.094 * exp(0.225 * log_r) + 0.53 * r + 88 * viscous


def _chen(re: Array, r: Array) -> Array:
    inner = r**1.1098 * (1 / 2.8257) + (7.149 / re) ** 0.8981
    return 0.25 / log10(r * (1 / 3.7065) - 5.0452 / re * log10(inner)) ** 2


def _nested(start: float, count: int) -> Expression:
    def expression(re: Array, r: Array) -> Array:
        a, b = r * (1 / 3.7), 5.02 / re
        x = log10(a + b * (start / 5.02))
        for _ in range(count):
            x = log10(a - b * x)
        return 0.25 / x**2

    return expression


def _barr(re: Array, r: Array) -> Array:
    damped = re * (1 + re**0.52 * r**0.7 * (1 / 29))
    return 0.25 / log10(r * (1 / 3.7) + 4.518 * log10(re * (1 / 7)) / damped) ** 2


def _serghides(short: bool) -> Expression:
    def expression(re: Array, r: Array) -> Array:
        rough, viscous = r * (1 / 3.7), 5.02 / re
        a = log10(rough + viscous * (12 / 5.02))
        b = log10(rough - viscous * a)
        x, y, z = (-4.781 / 2, a, b) if short else (a, b, log10(rough - viscous * b))
        step = y - x
        return 0.25 / (x - step**2 / (z - y - step)) ** 2

    return expression


def _romeo(re: Array, r: Array) -> Array:
    inverse = 1 / re
    inner = (r * (1 / 7.7918)) ** 0.9924 + (5.3326 / (208.815 + re)) ** 0.9345
    middle = r * (1 / 3.827) - 4.567 * inverse * log10(inner)
    return 0.25 / log10(r * (1 / 3.7065) - 5.0272 * inverse * log10(middle)) ** 2


def _sonnad_goudar(re: Array, r: Array) -> Array:
    log_x = log(0.4587 * re)
    s = 0.124 * re * r + log_x
    return 0.8686**-2 / (log_x - s / (s + 1) * log(s)) ** 2


def _rao_kumar(re: Array, r: Array) -> Array:
    beta = 1 - 0.55 * exp(-0.33 * log(re * (1 / 6.5)) ** 2)
    return 0.25 / log10(r * (0.888 / re + 0.27) * beta) ** 2


def _buzzelli(re: Array, r: Array) -> Array:
    a = (0.774 * log(re) - 1.41) / (1 + 1.32 * sqrt(r))
    b = re * r * (1 / 3.7) + 2.51 * a
    return 1 / (a - (a + 2 * log10(b / re)) * b / (b + 2.18)) ** 2


def _clamond(re: Array, r: Array) -> Array:
    x = re * (_LN_10 / 5.02)
    offset, log_x = r * x * (1 / 3.7), log(x)
    root = log_x - 0.2
    for _ in range(2):
        w = offset + root
        above = 1 + w
        e = (log(w) + root - log_x) / above
        root -= e * w * (above + 0.5 * e) / (above + e * (1 + e * (1 / 3)))
    return (_LN_10 / 2) ** 2 / root**2


def _papaevangelou(re: Array, r: Array) -> Array:
    numerator = 0.2479 - 0.0000947 * ((7 - log10(re)) ** 2) ** 2
    return numerator / log10(r * (1 / 3.615) + 7.366 * re**-0.9142) ** 2


def _brkic_beta(re: Array) -> Array:
    x = 1.1 * re
    return log(re / (1.816 * log(x / log(1 + x))))


def _fang(re: Array, r: Array) -> Array:
    log_re = log(re)
    viscous = 56.291 * exp(-1.0712 * log_re) - 60.525 * exp(-1.1105 * log_re)
    return 1.613 / log(0.234 * r**1.1007 + viscous) ** 2


def _offor_alabi(re: Array, r: Array) -> Array:
    inner = (r * (1 / 3.93)) ** 1.092 + 7.627 / (re + 395.9)
    return 0.25 / log10(r * (1 / 3.71) - 1.975 / re * log(inner)) ** 2


def _vatankhah(re: Array, r: Array) -> Array:
    log_x = log(0.3984 * re)
    s = 0.12363 * re * r + log_x
    return 0.8686**-2 / (log_x - (s - 0.645) / (s + 0.39) * log(0.8686 * s)) ** 2


def _brkic_praks(re: Array, r: Array) -> Array:
    b = log(re) - 0.7794
    total = re * r * (1 / 8.0878) + b
    c, inverse = log(total), 1 / total
    return 0.8686**-2 / (b - c + inverse * (1.0119 * c + inverse * (c - 2.3849))) ** 2


def _cheng(re: Array, r: Array) -> Array:
    x, log_re = re * (1 / 2720), log(re)
    alpha, beta = 1 / (1 + x * _to_the_8(x)), 1 / (1 + (re * r * (1 / 160)) ** 2)
    smooth, rough = log((log_re - np.log(6.8)) * (1.8 / _LN_10)), log(2 * log10(3.7 / r))
    turbulent = 2 * (rough + beta * (smooth - rough))
    return exp(alpha * (turbulent - log_re + np.log(64)) - turbulent)


def _churchill(re: Array, r: Array) -> Array:
    x = 8 / re
    total = _to_the_8((2.457 * log((x * (7 / 8)) ** 0.9 + 0.27 * r)) ** 2)
    total += _to_the_8((x * (37530 / 8)) ** 2)
    return 8 * (((x * x * x) ** 2) ** 2 + 1 / (total * sqrt(total))) ** (1 / 12)


def _swamee(re: Array, r: Array) -> Array:
    x = 2500 / re
    bracket = log(r * (1 / 3.7) + 5.74 * re**-0.9) - (x * x * x) ** 2
    return sqrt(sqrt(sqrt(_to_the_8(x * (64 / 2500)) + 9.5 / _to_the_8(bracket**2))))


def _konakov(re: Array, r: Array) -> Array:
    return 1 / (1.8 * log10(re) - 2 * np.log10(5.62)) ** 2


def _guzman_rojo(re: Array, r: Array) -> Array:
    x, f, turbulent = re**0.9 * r, np.empty_like(re), re >= 4000
    laminar, smooth, mixed = re <= 2000, turbulent & (x <= 31), turbulent & (x > 31) & (x < 448)
    rest = ~(laminar | smooth | mixed)
    zones = ((laminar, _swamee), (smooth, _konakov), (mixed, _offor_alabi), (rest, _vatankhah))
    for zone, law in zones:
        places = np.flatnonzero(zone)
        f[places] = law(re[places], r[places])
    return f


EXPRESSIONS: dict[str, Expression] = {
    "blasius_1913": lambda re, r: 0.3164 / sqrt(sqrt(re)),
    "mcadams_1954": lambda re, r: 0.184 * re**-0.2,
    "bhatti_shah_1987_1": lambda re, r: 0.1464 * re**-0.1818,
    "bhatti_shah_1987_2": lambda re, r: 0.00512 + 0.4572 * re**-0.311,
    "drew_1932": lambda re, r: 0.0056 + 0.5 * re**-0.32,
    "nikuradse_smooth": lambda re, r: 0.0032 + 0.2212 * re**-0.237,
    "filonenko_1954": lambda re, r: 4 / 1.58**2 / (log(re) - 3.28 / 1.58) ** 2,
    "colebrook_1939_explicit": lambda re, r: 4 / 1.5635**2 / log(re * (1 / 7)) ** 2,
    "techo_1965": lambda re, r: 4 / 1.7372**2 / log(re / (1.964 * log(re) - 3.8215)) ** 2,
    "konakov": _konakov,
    "colebrook_smooth": _smooth(2.51),
    "prandtl_smooth": _smooth(10**0.4),
    "goudar_sonnad_2003": _smooth(2 * 10**0.1),
    "mckeon_2005": _smooth(10 ** (0.537 / 1.93), 1.93),
    "chis_lambertw": _chis,
    "aga_fully_turbulent": lambda re, r: 0.25 / log10(r * (1 / 3.7)) ** 2,
    "nikuradse_rough": lambda re, r: 0.25 / log10(r * (1 / 3.71)) ** 2,
    "nikuradse_1933": lambda re, r: 0.25 / (log10(r) + (np.log10(2) - 0.87)) ** 2,
    "shifrinson": lambda re, r: 0.11 * sqrt(sqrt(r)),
    "hofer_1973": lambda re, r: (
        0.25 / log10(4.518 / re * log10(re * (1 / 7)) + r * (1 / 3.71)) ** 2
    ),
    "aga": _aga,
    "mueller": lambda re, r: 0.35556 * re ** (-6 / 23),
    "igt": lambda re, r: 0.1875 * re**-0.2,
    "pmt_1025": lambda re, r: 0.067 * 2**0.2 * (79 / re + r) ** 0.2,
    "panhandle_a": lambda re, r: 4 / 6.872**2 * re**-0.1461,
    "panhandle_b": lambda re, r: 4 / 16.49**2 * re**-0.03922,
    "moody": lambda re, r: 0.0055 + 0.0055 * np.cbrt(2e4) * np.cbrt(r + 50 / re),
    "altshul_1952": _altshul,
    "tsal_1989": _tsal,
    "wood_1966": _wood,
    "churchill_1973": lambda re, r: 0.25 / log10(r * (1 / 3.7) + 7**0.9 * re**-0.9) ** 2,
    "eck_1973": lambda re, r: 0.25 / log10(r * (1 / 3.715) + 15 / re) ** 2,
    "jain_1976": lambda re, r: 0.25 / (log10(r + 29.843**0.9 * re**-0.9) - 0.57) ** 2,
    "swamee_jain_1976": lambda re, r: 0.25 / log10(r * (1 / 3.7) + 5.74 * re**-0.9) ** 2,
    "chen_1979": _chen,
    "round_1980": lambda re, r: 1.8**-2 / log10(0.135 * r + 6.5 / re) ** 2,
    "shacham_1980": _nested(14.5, 1),
    "barr_1981": _barr,
    "zigrang_sylvester_1": _nested(13, 1),
    "zigrang_sylvester_2": _nested(13, 2),
    "haaland": lambda re, r: 1.8**-2 / log10((r * (1 / 3.7)) ** 1.11 + 6.9 / re) ** 2,
    "serghides_1": _serghides(short=False),
    "serghides_2": _serghides(short=True),
    "manadilli_1997": lambda re, r: (
        0.25 / log10(r * (1 / 3.7) + (95 * re**0.017 - 96.82) / re) ** 2
    ),
    "romeo_2002": _romeo,
    "sonnad_goudar_2006": _sonnad_goudar,
    "rao_kumar_2007": _rao_kumar,
    "buzzelli_2008": _buzzelli,
    "avci_karagoz_2009": lambda re, r: 6.4 * (-log(1 / re + r * (0.01 + 0.1 * sqrt(r)))) ** -2.4,
    "clamond": _clamond,
    "papaevangelo_2010": _papaevangelou,
    "brkic_2011_1": lambda re, r: (
        0.25 / log10(exp(-0.4343 * _LN_10 * _brkic_beta(re)) + r * (1 / 3.71)) ** 2
    ),
    "brkic_2011_2": lambda re, r: 0.25 / log10(2.18 * _brkic_beta(re) / re + r * (1 / 3.71)) ** 2,
    "fang_2011": _fang,
    "offor_alabi_2016": _offor_alabi,
    "vatankhah_2018": _vatankhah,
    "brkic_praks_2019": _brkic_praks,
    "laminar": lambda re, r: 64 / re,
    "laminar_plus_rough": lambda re, r: 64 / re + 0.25 / log10(r * (1 / 3.71)) ** 2,
    "cheng_2008": _cheng,
    "churchill_1977": _churchill,
    "swamee_1993": _swamee,
    "guzman_rojo": _guzman_rojo,
}
