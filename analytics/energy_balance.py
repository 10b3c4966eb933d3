"""A simulated millennium: a zero-dimensional energy-balance model, cooled by known eruptions.

The model is C dT/dt = F − θT (Pretis, Schneider, Smerdon and Hendry 2016, eq. 30). Its dates
are known, so it shows what a search for eruptions finds and what it misses.
"""

import math
from collections.abc import Mapping

import numpy as np

from analytics.arrays import Floats
from analytics.periods import Period
from analytics.series import Series

FIRST_YEAR = 850
LAST_YEAR = 2005

# Stratospheric sulphate in Tg of the eruptions above 20 Tg: Table 5 of Pretis et al., from Gao,
# Robock and Ammann (2008).
# fmt: off
GLOBAL_SULPHATE = {
    854: 21.387, 870: 22.276, 901: 21.283, 939: 33.128, 1001: 21.011, 1167: 52.114, 1176: 45.761,
    1227: 67.522, 1258: 257.91, 1275: 63.723, 1284: 54.698, 1341: 31.136, 1452: 137.5,
    1459: 21.925, 1584: 24.228, 1600: 56.591, 1641: 51.594, 1693: 27.098, 1719: 31.483,
    1783: 92.964, 1809: 53.74, 1815: 109.72, 1835: 40.16, 1883: 21.864, 1963: 20.87, 1991: 30.094,
}
NORTHERN_SULPHATE = {
    939: 31.83, 1167: 29.535, 1176: 45.761, 1227: 58.644, 1258: 145.8, 1284: 23.053, 1452: 44.6,
    1459: 21.925, 1584: 24.228, 1600: 46.077, 1641: 33.805, 1719: 31.483, 1783: 92.964,
    1809: 27.558, 1815: 58.694, 1835: 26.356,
}
# fmt: on

# In years: the calibration of the paper's volcanic function (a).
RESPONSE_TIME = 1.0
AEROSOL_LIFETIME = 0.5

# Pinatubo's 30 Tg cool by half a degree. Larger loads form larger drops, which reflect less.
PINATUBO_SULPHATE = 30.0
PINATUBO_COOLING = 0.5
LOADING_EXPONENT = 2 / 3


def volcanic_response(sulphate: Mapping[int, float] = GLOBAL_SULPHATE) -> Floats:
    """The noise-free temperature in °C. Each eruption's cooling starts, and peaks, in its year."""
    years = LAST_YEAR - FIRST_YEAR + 1
    elapsed = np.arange(1, years + 1)
    shape = np.exp(-elapsed / RESPONSE_TIME) - np.exp(-elapsed / AEROSOL_LIFETIME)  # eq. 31
    peaks = np.zeros(years)
    for year, load in sulphate.items():
        if FIRST_YEAR <= year <= LAST_YEAR:
            strength = (load / PINATUBO_SULPHATE) ** LOADING_EXPONENT
            peaks[year - FIRST_YEAR] = -PINATUBO_COOLING * strength
    return np.convolve(peaks, shape / shape[0])[:years]


def simulated_millennium(
    seed: int | np.random.Generator = 0,
    noise: float = 0.12,
    sulphate: Mapping[int, float] = GLOBAL_SULPHATE,
) -> Series:
    """Annual temperatures from 850 to 2005, with noise of standard deviation `noise` °C.

    The noise is the model's response to white weather: an AR(1) with coefficient exp(−1).
    """
    forced = volcanic_response(sulphate)
    persistence = math.exp(-1 / RESPONSE_TIME)
    weather = noise * np.random.default_rng(seed).standard_normal(len(forced))
    for t in range(1, len(weather)):
        weather[t] = persistence * weather[t - 1] + math.sqrt(1 - persistence**2) * weather[t]
    return Series(
        forced + weather,
        Period.of(FIRST_YEAR),
        name="Simulated millennium",
        units="°C",
        source="Simulated with Trendbreak's energy-balance model",
        notes=("The millennium is simulated: it is no record of the real climate.",),
    )
