"""exp(i angle) for many angles, several times faster than numpy's sine and cosine.

An angle splits into a whole number of small sectors, which a table turns, and a remainder so
small that two terms of each series give its sine and cosine to rounding.
"""

import numpy as np

from .._arrays import Complexes, Floats

_SECTORS = 1 << 14
_SECTOR = 2 * np.pi / _SECTORS
_TURNS = np.exp(1j * _SECTOR * np.arange(_SECTORS))


def phasor(angles: Floats) -> Complexes:
    """Unit complex numbers at `angles`, shape (n,), as exact as the angles themselves."""
    if len(angles) < 512:
        return np.exp(1j * angles)
    rest = angles * (1 / _SECTOR)
    whole = np.rint(rest)
    rest -= whole
    square = rest * rest
    result = np.empty(len(angles), complex)
    result.real = 1 - square * (_SECTOR**2 / 2)
    result.imag = rest * (_SECTOR - square * (_SECTOR**3 / 6))
    result *= _TURNS.take(whole.astype(np.int64) & (_SECTORS - 1))
    return result
