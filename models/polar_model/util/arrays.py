"""The types of the arrays that the models pass around."""

import numpy as np
from numpy.typing import NDArray

Bits = NDArray[np.uint8]  # One bit an element.
Indices = NDArray[np.int64]
Reals = NDArray[np.float64]
