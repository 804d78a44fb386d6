# SPDX-License-Identifier: GPL-2.0
"""Display, on the real driver."""

import errno
import os
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest
from leddisplay import Display
from test_fake import refusal


@pytest.fixture
def yard(bench):
    bench.plug("ldn-m1 1 digits=6 refresh-ms=0 label=bench")
    with Display("bench") as display:
        yield display


@contextmanager
def frozen(bench, on_alarm):
    """The simulator answers nothing. The alarm comes while a change waits for it."""
    before = signal.signal(signal.SIGALRM, lambda *_: on_alarm())
    bench.simulator.send_signal(signal.SIGSTOP)
    signal.alarm(1)
    try:
        yield
    finally:
        signal.alarm(0)
        signal.signal(signal.SIGALRM, before)
        bench.simulator.send_signal(signal.SIGCONT)


def test_names_and_closing(yard):
    (folder,) = Path("/sys/class/leddisplay").iterdir()
    before = os.listdir("/proc/self/fd")
    for name in int(folder.name), folder, f"/dev/leddisplay{folder.name}":
        with Display(name) as same:
            assert same.get("label") == "bench"
            # Its traceback must not keep the device open.
            with pytest.raises(OSError) as kept:
                same.set(text="1234567")
    assert kept.value.errno == errno.ERANGE
    assert os.listdir("/proc/self/fd") == before
    with pytest.raises(ValueError, match="closed"):
        same.get("text")
    assert refusal(Display, "gate") == (errno.ENODEV, "there is no display 'gate'")


def test_each_thread_gets_its_own_reason(yard):
    with ThreadPoolExecutor(8) as pool:
        reasons = list(pool.map(lambda n: refusal(yard.set, text="1" * n)[1], range(7, 30)))
    assert reasons == [f"text needs {n} digits, the display has 6" for n in range(7, 30)]


def test_a_call_goes_on_after_a_signal(bench, yard):
    with frozen(bench, lambda: bench.simulator.send_signal(signal.SIGCONT)):
        yard.set(text=1)
    assert yard.get("statistics/replies") != "0"


def test_a_handler_can_end_a_call(bench, yard):
    with frozen(bench, lambda: 1 / 0), pytest.raises(ZeroDivisionError):
        yard.set(text=1)
    assert yard.get("text") == "1"


def test_without_waiting(bench, yard):
    with Display("bench", wait=False) as quick:
        with frozen(bench, lambda: None):
            quick.set(text=1)
            assert refusal(quick.set, text="1234567")[0] == errno.ERANGE
            assert quick.get("statistics/replies") == "0"
        quick.wait()
        assert quick.get("statistics/replies") != "0"


def test_waiting_tells_of_a_refusal(bench):
    bench.plug("ldn-m1 1 digits=6 label=bench", simulated="ldn-m1 1 digits=2")
    with Display("bench", wait=False) as quick:
        quick.set(text=1)
        assert refusal(quick.wait)[0] == errno.EREMOTEIO


def test_unplugging(bench, yard):
    bench.unplug()
    assert refusal(yard.set, text=1) == (errno.ENODEV, "the device is gone")
    assert refusal(yard.get, "text")[0] == errno.ENODEV
