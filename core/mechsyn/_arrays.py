"""Array types, and plane geometry in complex numbers."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Complexes = NDArray[np.complexfloating[Any, Any]]
Bools = NDArray[np.bool_]
Ints = NDArray[np.integer[Any]]

_Array = TypeVar("_Array", bound=NDArray[Any])


def frozen(array: _Array) -> _Array:
    """The same array, made read-only."""
    array.setflags(write=False)
    return array


def to_complex(points: ArrayLike) -> Complexes:
    """Points of shape (..., 2) as complex numbers of shape (...), sharing memory if they can."""
    return np.ascontiguousarray(points, dtype=float).view(complex)[..., 0]


def to_points(numbers: ArrayLike) -> Floats:
    """Complex numbers of shape (...) as points of shape (..., 2), sharing memory if they can."""
    return np.asarray(numbers, dtype=complex)[..., np.newaxis].view(float)


def dot(a: Any, b: Any) -> Floats:
    """The dot product of plane vectors given as complex numbers."""
    return a.real * b.real + a.imag * b.imag


def cross(a: Any, b: Any) -> Floats:
    """The cross product of plane vectors: positive where `b` is counter-clockwise of `a`."""
    return a.real * b.imag - a.imag * b.real


def wrap(angles: Any) -> Floats:
    """Angles brought into (-pi, pi]."""
    return np.pi - (np.pi - angles) % (2 * np.pi)


# For strided input to a power or a function such as exp, and for a product of very short complex
# arrays, numpy 1.24 picks one of two routines by where the arrays lie in memory. They differ in the
# last bit, which a search amplifies. The functions below avoid both, so that a seed repeats.


def product(a: Any, b: Any) -> Complexes:
    """The complex product of an array `a` and `b`."""
    return a * b if a.size > 2 else a * b.real + a * (1j * b.imag)


def columns(array: NDArray[Any]) -> NDArray[Any]:
    """The array with its last axis first, to be unpacked."""
    return np.moveaxis(array, -1, 0).copy()


def exponential(values: Any) -> Floats:
    """`numpy.exp` of real numbers."""
    return np.exp(np.array(values))


def direction(numbers: Any) -> Floats:
    """`numpy.angle`."""
    return np.arctan2(np.array(numbers.imag), np.array(numbers.real))
