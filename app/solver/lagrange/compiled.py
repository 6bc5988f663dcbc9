"""How the kernels are compiled. A kernel calls only kernels of its own file, since the cache watches no other."""

from __future__ import annotations

from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

P = ParamSpec("P")
R = TypeVar("R")


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Called from Python. It allocates nothing, so it counts no references, which would cost more than the work."""
    return cast(Callable[P, R], njit(cache=True, nogil=True, error_model="numpy", _nrt=False)(function))


def step(function: Callable[P, R]) -> Callable[P, R]:
    """Part of a kernel, compiled into it."""
    options = {"error_model": "numpy", "_nrt": False, "forceinline": True, "no_cpython_wrapper": True}
    return cast(Callable[P, R], njit(**options)(function))
