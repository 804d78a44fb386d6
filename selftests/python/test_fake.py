# SPDX-License-Identifier: GPL-2.0
"""Fake, and the values that it shares with Display. No driver is needed."""

import errno
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from pathlib import Path

import pytest
from leddisplay import Display, Fake


@pytest.fixture
def yard():
    with Fake("ldn-m1 1 digits=6") as display:
        yield display


def refusal(call, *arguments, **values):
    with pytest.raises(OSError) as caught:
        call(*arguments, **values)
    return caught.value.errno, caught.value.strerror


def children():
    return [p for f in Path("/proc/self/task").glob("*/children") for p in f.read_text().split()]


def test_it_has_the_methods_of_a_display(yard):
    assert isinstance(yard, Display)
    assert {name for name in dir(yard) if name[0] != "_"} == {"close", "get", "set", "wait"}


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ("12.50", "12.50"),
        (-1250, "-1250"),
        (Decimal("12.50"), "12.50"),
        (Decimal("1.2E+3"), "1200"),
        (Decimal("1E-4"), "0.0001"),
    ],
)
def test_a_value_keeps_its_digits(yard, value, text):
    yard.set(text=value)
    assert yard.get("text") == text


def test_truth_is_one_and_zero(yard):
    yard.set(blink=True, alarm=False)
    assert (yard.get("blink"), yard.get("alarm")) == ("1", "0")


@pytest.mark.parametrize("value", [12.5, None, b"1", [1]])
def test_other_types_change_nothing(yard, value):
    with pytest.raises(TypeError, match="text takes"):
        yard.set(blink=True, text=value)
    assert yard.get("blink") == "0"


@pytest.mark.parametrize(
    ("value", "number"),
    [
        pytest.param("1234567", errno.ERANGE, id="seven digits"),
        pytest.param("1\x002", errno.EINVAL, id="NUL"),
        pytest.param("1\udc80", errno.EILSEQ, id="surrogate"),
        pytest.param("\N{SNOWMAN}", errno.EILSEQ, id="snowman"),
        pytest.param("1" * 2_000_000, errno.ERANGE, id="long text"),
        pytest.param(10**5000, errno.ERANGE, id="long int"),
        pytest.param(Decimal("1E+999999999"), errno.ERANGE, id="huge exponent"),
        pytest.param(Decimal("NaN"), errno.EINVAL, id="NaN"),
    ],
)
def test_a_bad_value_changes_nothing(yard, value, number):
    yard.set(text=7)
    assert refusal(yard.set, blink=True, text=value)[0] == number
    assert (yard.get("text"), yard.get("blink")) == ("7", "0")


def test_a_refusal_depends_on_what_came_before():
    with Fake("ldn-modbus 1 value-type=str5 digits=6") as yard:
        yard.set(text="123456")
        assert refusal(yard.set, status="minus")[0] == errno.ERANGE
        yard.set(text="12345")
        yard.set(status="minus")
        assert refusal(yard.set, text="123456")[0] == errno.ERANGE


def test_names(yard):
    yard.set({"Expire-MS": 5000})
    yard.set()
    assert yard.get("EXPIRE-ms") == "5000"
    assert refusal(yard.get, "colour") == (errno.ENOENT, "there is no property 'colour'")
    assert yard.get("last_error") == ""
    assert refusal(yard.set, {"x" * 2_000_000: 1})[0] == errno.ENOENT
    assert refusal(yard.set, {f"x{i}": "1" * 4000 for i in range(1000)})[0] == errno.EINVAL
    assert refusal(yard.set, model="x")[0] == errno.EACCES


def test_a_bad_line_is_refused():
    assert refusal(Fake, "ldn-m1 1") == (errno.EINVAL, "ldn-m1 needs the option digits")
    assert refusal(Fake, "--help")[0] == errno.EINVAL


def test_the_width_of_a_sign():
    with Fake("bidisp3 1") as narrow, Fake("bidisp3 1", width=128) as wide:
        assert (narrow.get("width"), wide.get("width")) == ("64", "128")
    with pytest.raises(RuntimeError, match="--width"):
        Fake("bidisp3 1", width=100)


def test_the_locale_does_not_matter(monkeypatch):
    monkeypatch.setenv("LC_ALL", "C")
    with Fake("guidance-sign 1 label=北门") as sign:
        sign.set(text="停车")
        assert (sign.get("label"), sign.get("text")) == ("北门", "停车")


def test_each_thread_gets_its_own_answer(yard):
    def reason(digits):
        return refusal(yard.set, text="1" * digits)[1]

    with ThreadPoolExecutor(8) as pool:
        reasons = list(pool.map(reason, range(7, 30)))
    assert reasons == [f"text needs {n} digits, the display has 6" for n in range(7, 30)]


def test_no_process_is_left():
    closed, dropped = Fake("dm36b06 1"), Fake("dm36b06 1")
    assert len(children()) == 2
    closed.close()
    closed.close()
    del dropped
    assert children() == []
    for call in closed.wait, lambda: closed.get("text"), lambda: closed.set(text=1):
        with pytest.raises(ValueError, match="closed"):
            call()


def test_a_missing_tool_is_no_refusal(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(RuntimeError, match="cannot run leddisplayctl"):
        Fake("dm36b06 1")


def test_it_needs_no_library():
    script = "import leddisplay; leddisplay.Fake('dm36b06 1'); print(*open('/proc/self/maps'))"
    maps = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert "libc" in maps and "libleddisplay" not in maps


def test_a_bool_is_no_text(yard):
    with pytest.raises(TypeError):
        yard.set(text=False)
    assert yard.get("has_text") == "0"


def test_it_takes_the_keywords_of_a_display():
    with Fake("ldn-m1 1 digits=6", wait=False) as quick:
        quick.set(text=5)
        quick.wait()
        assert quick.get("text") == "5"


def test_a_forked_child_leaves_it_alone():
    script = """if True:
        import leddisplay, os
        yard = leddisplay.Fake("ldn-m1 1 digits=6")
        if os.fork():
            os.wait()
            yard.set(text=7)
            print(yard.get("text"))
    """
    assert subprocess.check_output([sys.executable, "-c", script], text=True, timeout=120) == "7\n"
