"""Constants of measure, and the array types."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating]
BoolArray = NDArray[np.bool_]
IntArray = NDArray[np.integer]

GRAVITY_MS2 = 9.81
METRES_PER_NM = 1852.0
MS_PER_KNOT = METRES_PER_NM / 3600.0
KMH_PER_KNOT = METRES_PER_NM / 1000.0
DAYS_PER_YEAR = 365.25
