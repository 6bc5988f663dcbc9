"""How the kernels are compiled, and the types of their arrays."""

from __future__ import annotations

import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numpy.typing import NDArray

from reallot.solver.kernel_cache import KernelCache

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.uint32]  # unsigned, which spares each look-up Numba's test for a negative index
Record = NDArray[Any]  # one element of a structured type: scalars that a kernel can change

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they can do without reference counts, which would cost more than a small knapsack.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_THIS_FILE = Path(__file__)


def kernel(function: Function) -> Function:
    """Compile a function that only other kernels call. It is cached as a part of them."""
    return cast(Function, njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inline(function: Function) -> Function:
    """As `kernel`, for a function so small that passing its arrays would cost more than running it."""
    return cast(Function, njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


def macro(function: Function) -> Function:
    """For a few lines that are used with several integer types: pasted into each caller, and never compiled alone."""
    return cast(Function, njit(inline="always", **_OPTIONS)(function))


def summing(function: Function) -> Function:
    """As `kernel`, with leave to add floats in any order, which lets the loop vectorise."""
    return cast(Function, njit(no_cpython_wrapper=True, fastmath={"reassoc", "nsz"}, **_OPTIONS)(function))


def entry(function: Function) -> Function:
    """Compile a function that Python calls.

    Numba's cache misses an edit to a callee in another file, so the cached name holds a digest of the function's whole
    package: `lagrange`, say. A kernel must therefore call no kernel of another package.
    """
    source = Path(function.__code__.co_filename)
    package = next((folder for folder in source.parents if folder.parent == _THIS_FILE.parent), source.parent)
    function.__qualname__ += f"_{_digest(package):08x}"
    compiled = njit(**_OPTIONS)(function)
    compiled._cache = KernelCache(function)  # in place of cache=True
    return cast(Function, compiled)


@cache
def _digest(package: Path) -> int:
    return zlib.crc32(b"".join(path.read_bytes() for path in [_THIS_FILE, *sorted(package.rglob("*.py"))]))
