# SPDX-License-Identifier: LGPL-2.1-or-later
"""Industrial LED displays on RS485, through the leddisplay driver.

    with leddisplay.Display("yard") as yard:
        yard.set(text="12.5", status="kg stable")

A refusal is an OSError with the driver's errno, and its sentence in strerror.
Fake stands in for a Display in tests.
"""

from __future__ import annotations

import contextlib
import ctypes
import errno
import functools
import json
import os
import subprocess
import threading
import weakref
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import IO, Any, TypeVar, cast

__all__ = ["Display", "Fake", "Value"]

Value = str | int | Decimal
_T = TypeVar("_T")
_D = TypeVar("_D", bound="Display")

_TEXT_SIZE = 4096
_MAX_VALUES = 32
_OPEN_NO_WAIT = 0x2


def _encode(what: str, text: str) -> bytes:
    if "\0" in text:
        raise OSError(errno.EINVAL, f"{what} has a NUL")
    try:
        return text.encode()
    except UnicodeEncodeError:
        raise OSError(errno.EILSEQ, f"{what} has a lone surrogate") from None


def _spell(name: str, value: Value) -> bytes:
    text: bytes | None
    if isinstance(value, str):
        text = _encode(name, value)
    elif isinstance(value, bool) and name.lower().split("/")[-1] in ("text", "message", "tare"):
        # "is_valid and weight" would light a 0.
        raise TypeError(f"{name} takes no bool")
    elif isinstance(value, int | Decimal):
        number = Decimal(value)
        if not number.is_finite():
            raise OSError(errno.EINVAL, f"{name} is {number}, which is not a number")
        # A huge exponent is not written out only to be refused.
        text = f"{number:f}".encode() if abs(number.adjusted()) < _TEXT_SIZE else None
    else:
        # A float has lost its digits: 12.50 is 12.5, and 0.1 + 0.2 is not 0.3.
        hint = '; give its digits, as with f"{x:.2f}"' if isinstance(value, float) else ""
        raise TypeError(f"{name} takes a str, an int or a Decimal, not {value!r}{hint}")

    if text is None or len(text) >= _TEXT_SIZE:
        raise OSError(errno.ERANGE, f"{name} is longer than {_TEXT_SIZE - 1} bytes")
    return text


class _Setting(ctypes.Structure):
    _fields_ = (("name", ctypes.c_char_p), ("value", ctypes.c_char_p))


@functools.cache
def _library() -> ctypes.CDLL:
    library = ctypes.CDLL("libleddisplay.so.1", use_errno=True)
    pointer, text = ctypes.c_void_p, ctypes.c_char_p
    prototypes: dict[str, tuple[Any, ...]] = {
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


def _checked(call: Callable[[], Any]) -> int:
    """After a signal the call is made again, unless the handler raises, as os.write() is."""
    while (result := call()) is None or result == -1:
        number = ctypes.get_errno()
        if number != errno.EINTR:
            raise OSError(number, _library().leddisplay_reason().decode(errors="replace"))
    return int(result)


def _unless_closed(resource: _T | None) -> _T:
    if resource is None:
        raise ValueError("the display is closed")
    return resource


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

    def set(self, values: Mapping[str, Value] | None = None, /, **more: Value) -> None:
        """Change properties as one. Names such as "area1/text" go in the mapping."""
        change = {**(values or {}), **more}
        if change:
            self._set([(_encode("a name", name), _spell(name, change[name])) for name in change])

    def get(self, name: str) -> str:
        """A property's value, as its sysfs file reads."""
        return self._get(_encode("a name", name))

    def wait(self) -> None:
        """Return when the display has what was set with wait=False, or raise as set() would."""
        _checked(lambda: _library().leddisplay_wait(_unless_closed(self._handle)))

    def close(self) -> None:
        """What has been set stays on the display."""
        self._handle = None

    def __enter__(self: _D) -> _D:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _set(self, pairs: list[tuple[bytes, bytes]]) -> None:
        settings = (_Setting * len(pairs))(*(_Setting(*pair) for pair in pairs))
        set_many = _library().leddisplay_set_many
        _checked(lambda: set_many(_unless_closed(self._handle), settings, len(pairs)))

    def _get(self, name: bytes) -> str:
        text = _checked(lambda: _library().leddisplay_get(_unless_closed(self._handle), name))
        try:
            return ctypes.string_at(text).decode(errors="replace")
        finally:
            # The program's own, which a preloaded allocator may have replaced.
            ctypes.CDLL(None).free(ctypes.c_void_p(text))


class _Trial:
    """A running "leddisplayctl try", which answers each change with a line of JSON."""

    def __init__(self, arguments: list[bytes]) -> None:
        try:
            process = subprocess.Popen(
                [b"leddisplayctl", b"try", b"--json", b"--stdin", *arguments],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                env={**os.environ, "LC_ALL": "C.UTF-8"},
                # A Ctrl-C is for the program, which may go on to use the display.
                start_new_session=True,
            )
        except OSError as error:
            # As an OSError it would pass for a refusal.
            raise RuntimeError(f"Fake cannot run leddisplayctl: {error.strerror}") from error
        self._input = cast(IO[bytes], process.stdin)
        self._output = cast(IO[bytes], process.stdout)
        self._complaints = cast(IO[bytes], process.stderr)
        self.end = weakref.finalize(self, self._end, process, os.getpid())

    @staticmethod
    def _end(process: subprocess.Popen[bytes], owner: int) -> None:
        # A forked child has inherited it, and must leave it to its parent.
        if os.getpid() == owner:
            process.kill()
            process.communicate()

    def answer(self, change: dict[str, str] | None = None) -> dict[str, Any]:
        if change:
            with contextlib.suppress(BrokenPipeError):
                self._input.write(json.dumps(change, ensure_ascii=False).encode() + b"\n")
                self._input.flush()
        line = self._output.readline()
        if not line.endswith(b"\n"):
            complaint = self._complaints.read().decode(errors="replace").strip()
            raise RuntimeError(complaint or "leddisplayctl try has ended")
        return dict(json.loads(line.decode(errors="replace")))


def _raise_refusal(answer: Mapping[str, Any]) -> None:
    if answer.get("errno"):
        raise OSError(answer["errno"], answer["error"])


class Fake(Display):
    """A display for tests, with the driver's own rules but no driver.

    It answers every frame, and no time passes for it.
    """

    def __init__(self, line: str, *, wait: bool = True, width: int | None = None) -> None:
        """The line is as for new_display. The width is what a bidisp3 tells: 64 or 128.

        A Fake never has to wait, so wait changes nothing.
        """
        options = [] if width is None else [b"--width=%d" % width]
        trial = _Trial([*options, b"--", _spell("the line", line)])
        answer = trial.answer()
        if answer["errno"]:
            trial.end()
        _raise_refusal(answer)

        self._line = line
        # Covers the two members below.
        self._lock = threading.RLock()
        self._trial: _Trial | None = trial
        self._properties: dict[str, dict[str, Any]] = answer["properties"]

    def wait(self) -> None:
        """A Fake has each change at once."""
        with self._lock:
            _unless_closed(self._trial)

    def close(self) -> None:
        """End the process that plays the display."""
        with self._lock:
            if self._trial:
                self._trial.end()
            self._trial = None

    def _set(self, pairs: list[tuple[bytes, bytes]]) -> None:
        # What is cut here is refused anyway, and would make the line too long.
        change = {name.decode()[:256]: text.decode() for name, text in pairs[: _MAX_VALUES + 1]}
        with self._lock:
            # If this is interrupted it stays closed, rather than give the next change this answer.
            trial, self._trial = _unless_closed(self._trial), None
            answer = trial.answer(change)
            self._trial, self._properties = trial, answer["properties"]
        _raise_refusal(answer)

    def _get(self, name: bytes) -> str:
        with self._lock:
            _unless_closed(self._trial)
            found = self._properties.get(name.lower().replace(b"-", b"_").decode())
        if found is None:
            # The driver words this, on another display so that last_error stays as it is.
            with Fake(self._line) as other:
                other._set([(name, b"")])
            raise OSError(errno.ENOENT, f"there is no property {name.decode()!r}")

        _raise_refusal(found)
        value = found["value"]
        return value if isinstance(value, str) else f"{value:d}"
