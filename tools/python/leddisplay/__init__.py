# SPDX-License-Identifier: LGPL-2.1-or-later
"""Industrial LED displays on RS485, through the leddisplay driver.

    with leddisplay.Display("yard") as yard:
        yard.set(text="12.5", status="kg stable")

A refusal is an OSError with the driver's errno, and its sentence in strerror.
"""

from __future__ import annotations

import ctypes
import errno
import functools
import os
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any, TypeVar

__all__ = ["Display", "Value"]

Value = str | int | Decimal
_T = TypeVar("_T")
_D = TypeVar("_D", bound="Display")

_TEXT_SIZE = 4096
_OPEN_NO_WAIT = 0x2


def _encode(what: str, text: str) -> bytes:
    if "\0" in text:
        raise OSError(errno.EINVAL, f"{what} has a NUL")
    try:
        return text.encode()
    except UnicodeEncodeError:
        raise OSError(errno.EILSEQ, f"{what} has a lone surrogate") from None


def _spell(name: str, value: Value) -> bytes:
    if isinstance(value, str):
        return _encode(name, value)
    # A float has lost its digits: 12.50 is 12.5, and 0.1 + 0.2 is not 0.3.
    if not isinstance(value, int | Decimal):
        hint = ', such as f"{x:.2f}"' if isinstance(value, float) else ""
        raise TypeError(f"{name} takes an int, a Decimal or a str{hint}, not {value!r}")

    number = Decimal(value)
    if not number.is_finite():
        raise OSError(errno.EINVAL, f"{name} is {number}, which is not a number")
    if abs(number.adjusted()) >= _TEXT_SIZE:
        raise OSError(errno.ERANGE, f"{name} is longer than {_TEXT_SIZE - 1} bytes")
    return f"{number:f}".encode()


class _Setting(ctypes.Structure):
    _fields_ = (("name", ctypes.c_char_p), ("value", ctypes.c_char_p))


@functools.cache
def _library() -> ctypes.CDLL:
    library = ctypes.CDLL("libleddisplay.so.1", use_errno=True)
    pointer, text = ctypes.c_void_p, ctypes.c_char_p
    prototypes: dict[str, tuple[Any, ...]] = {
        "free": (None, pointer),
        "leddisplay_reason": (text,),
        "leddisplay_open": (pointer, text, ctypes.c_uint),
        "leddisplay_close": (None, pointer),
        "leddisplay_get": (pointer, pointer, text),
        "leddisplay_set_many": (ctypes.c_int, pointer, pointer, ctypes.c_size_t),
        "leddisplay_wait": (ctypes.c_int, pointer),
    }
    for name, (result, *arguments) in prototypes.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library


def _checked(call: Callable[[], _T | None]) -> _T:
    """After a signal the call is made again, unless the handler raises, as os.write() is."""
    while (result := call()) is None or result == -1:
        number = ctypes.get_errno()
        if number != errno.EINTR:
            raise OSError(number, _library().leddisplay_reason().decode(errors="replace"))
    return result


class _Handle:
    """Each call holds a reference, so a close() in another thread frees nothing in use."""

    def __init__(self, pointer: int) -> None:
        self._as_parameter_ = ctypes.c_void_p(pointer)
        self._close = _library().leddisplay_close

    def __del__(self) -> None:
        self._close(self._as_parameter_)


class Display:
    """A display, by its label, number or path. Threads may share it."""

    def __init__(self, name: str | int | os.PathLike[str], *, wait: bool = True) -> None:
        """With wait=False, set() returns once the values are checked; wait() tells the rest."""
        spelling = _encode("the name", str(name) if isinstance(name, int) else os.fspath(name))
        flags = 0 if wait else _OPEN_NO_WAIT
        pointer = _checked(lambda: _library().leddisplay_open(spelling, flags))
        self._handle: _Handle | None = _Handle(pointer)

    def _open(self) -> _Handle:
        handle = self._handle
        if handle is None:
            raise ValueError("the display is closed")
        return handle

    def set(self, values: Mapping[str, Value] | None = None, /, **more: Value) -> None:
        """Change properties as one. Names such as "area1/text" go in the mapping."""
        pairs = [
            (_encode("a name", name), _spell(name, value))
            for name, value in {**(values or {}), **more}.items()
        ]
        settings = (_Setting * len(pairs))(*pairs)
        _checked(lambda: _library().leddisplay_set_many(self._open(), settings, len(pairs)))

    def get(self, name: str) -> str:
        """A property's value, as its sysfs file reads."""
        spelling = _encode("a name", name)
        text = _checked(lambda: _library().leddisplay_get(self._open(), spelling))
        try:
            return ctypes.string_at(text).decode(errors="replace")
        finally:
            _library().free(text)

    def wait(self) -> None:
        """Return when the display has what was set with wait=False, or raise as set() would."""
        _checked(lambda: _library().leddisplay_wait(self._open()))

    def close(self) -> None:
        """What has been set stays on the display."""
        self._handle = None

    def __enter__(self: _D) -> _D:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
