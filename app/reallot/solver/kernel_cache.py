"""Numba's disk cache, made safe to lose: what cannot be read is compiled afresh, and the log says so.

Numba trusts its files, and LLVM aborts the process on damaged object code. No handler can catch that, so each file
ends with a checksum, which is checked first. Numba has no public hook for this; the tests hold the private ones.
"""

from __future__ import annotations

import hashlib
import io
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from numba.core import caching, config

log = logging.getLogger(__name__)

_CHECKSUM_BYTES = hashlib.sha256().digest_size
_DAMAGED = "The solver's cache is damaged or cannot be read, so its kernels are compiled afresh."
_READ_ONLY = (
    "The solver's cache cannot be written, so its kernels are compiled afresh at every start. "
    "Set NUMBA_CACHE_DIR to a writable folder with free space."
)


@cache
def _warn_once(message: str) -> None:
    log.warning(message)


def _is_intact(path: str) -> bool:
    try:
        data = Path(path).read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return False
    except OSError:
        data = b""
    intact = hashlib.sha256(data[:-_CHECKSUM_BYTES]).digest() == data[-_CHECKSUM_BYTES:]
    if not intact:
        _warn_once(_DAMAGED)
    return intact


class _CheckedFiles(caching.IndexDataCacheFile):  # type: ignore[misc]
    """A damaged file counts as missing, and the next save replaces it. Unpickling ignores the checksum at the end."""

    def _load_index(self) -> Any:
        return super()._load_index() if _is_intact(self._index_path) else {}

    def _load_data(self, name: str) -> Any:
        return super()._load_data(name) if _is_intact(self._data_path(name)) else None

    @contextmanager
    def _open_for_write(self, path: str) -> Iterator[io.BytesIO]:
        yield (content := io.BytesIO())
        with super()._open_for_write(path) as file:
            file.write(content.getvalue() + hashlib.sha256(content.getvalue()).digest())


class _ReadOnlyLocator:
    """The last resort, where no folder is writable. The usual one may still hold the kernels, as in an image."""

    @staticmethod
    def from_function(function: Callable[..., Any], source: str) -> Any:
        locator = caching.UserProvidedCacheLocator if config.CACHE_DIR else caching.InTreeCacheLocator
        return locator(function, source)


class _Locations(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (*caching.CompileResultCacheImpl._locator_classes, _ReadOnlyLocator)


class KernelCache(caching.FunctionCache):  # type: ignore[misc]
    _impl_class = _Locations

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    def load_overload(self, signature: Any, context: Any) -> Any:
        compiled = super().load_overload(signature, context)
        if compiled is None:
            with _tolerating_read_only():  # to say so before the long wait
                self._impl.locator.ensure_cache_path()
        return compiled

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with _tolerating_read_only():
            super().save_overload(signature, compiled)


@contextmanager
def _tolerating_read_only() -> Iterator[None]:
    try:
        yield
    except OSError:
        _warn_once(_READ_ONLY)
