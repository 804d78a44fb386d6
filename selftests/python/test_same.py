# SPDX-License-Identifier: GPL-2.0
"""The same seeded changes give the same results from Fake and from the driver."""

import json
import os
import random
import subprocess
import time
from decimal import Decimal

import pytest
from leddisplay import Display, Fake

SEED = os.environ.get("LEDDISPLAY_SEED", "1")
CHANGES = 80

# With what the simulator is to play, where it has no such model. The frames that get no reply
# need only to be read.
LINES = {
    "ldn-m1 1 digits=6": None,
    "ldn-modbus 1 value-type=str5": None,
    "ldn-modbus 1 value-type=int": None,
    "ldn-ascii 1": None,
    "ldn-siwarex 1": None,
    "ldn-precia 1": None,
    "ldn-signboard 1": None,
    "ldn-service 0": None,
    "dnc-modbus 1": None,
    "dnc-ascii 1": None,
    "bidisp3 1": None,
    "guidance-sign 1": None,
    "alpha 1": None,
    "am03127 1": None,
    "onbon-bx 1 width=64 height=16": None,
    "generic-modbus 1 digits=4 number-reg=0x91 value-type=uint "
    "sign-reg=0x90/0x0100 point-reg=0x90/0x00ff": "led-485 1 digits=4",
    r"generic-ascii 1 digits=4 prefix=\x02%2a suffix=\x03": "ldn-ascii 1",
    r"generic-text 1 num-chars=16 frame=\x02%2a%t\x0d": "ldn-ascii 1",
    "led-485 1 digits=4": None,
    "led-485-ascii 1 digits=4": None,
    "dm56a04 1": None,
    "dm36b06 1": None,
    "fema-b 1 digits=6": None,
    "ranger-d 1": None,
}

TEXTS = ["", " ", "GO", "Err", "STOP here", "1,5", "-0", "+7", "1.2.3", "12:30", "a\nb", "5\r\n"]
TEXTS += ["25°C", "5 €", "Żółć", "停车", "\N{SNOWMAN}", "\ufeff1", '"\\', "<CB>", "\x01"]
TEXTS += ["8" * 200, "8" * 4095, "8" * 4096, "0-9:red", "12:00:00", "2026-01-31 08:00:00"]
MARKS = ["", "kg", "kg stable", "minus", "t net", "over", "under", "kg g", "wobbly"]
ODD_NAMES = ["colour", "", "TEXT", "Expire-MS", "area99/text", "x" * 47, "x" * 48, "é"]


def ctl(*arguments):
    return subprocess.check_output(["leddisplayctl", *arguments], text=True)


def any_number(dice):
    digits = dice.randrange(10 ** dice.randint(1, 8)) * dice.choice([1, 1, -1])
    return Decimal(digits).scaleb(-dice.choice([0, 0, 0, 1, 2, 5]))


def any_value(dice, name, about):
    # No time passes for a Fake, so no period may end during the test.
    if name.lower().endswith(("ms", "_s")):
        return dice.choice([0, about.get("max", 0), -1, "soon"])
    if name == "status":
        return dice.choice(MARKS)
    if about.get("type", "text") == "text" or dice.random() < 0.1:
        return dice.choice(TEXTS) if dice.random() < 0.4 else any_number(dice)
    if about["type"] == "enum":
        return dice.choice(about["choices"])
    if about["type"] == "bool":
        return dice.random() < 0.6
    low, high = about["min"], about["max"]
    return dice.choice([low - 1, low, high, high + 1, dice.randint(low, high), "50%"])


def any_change(dice, properties):
    writable = [name for name in properties if properties[name]["write"]]
    pools = [["text"], ["status", "message", "expired"], writable, list(properties), ODD_NAMES]
    pools = dice.choices(pools, [8, 3, 9, 1, 1], k=dice.choice([1, 1, 1, 2, 3]))
    names = [dice.choice(pool) for pool in pools]
    return {name: any_value(dice, name, properties.get(name, {})) for name in names}


def outcome(call, *arguments):
    try:
        return call(*arguments)
    except OSError as error:
        return error.errno, error.strerror


def follows_the_clock(name):
    return name.startswith("statistics/") or name in ("clock", "health")


def await_lit(real, fake):
    """A stand-in ends in a frame of its own, after the write that ends it has returned."""
    names = ["shown_color", "shown_blink"]
    for _ in range(50):
        if all(outcome(real.get, name) == outcome(fake.get, name) for name in names):
            return
        time.sleep(0.1)


def test_no_model_is_left_out():
    models = {row.split()[0] for row in ctl("models").splitlines()[1:]}
    assert models == {line.split()[0] for line in LINES}


@pytest.mark.parametrize("line", LINES)
def test_fake_and_driver_agree(bench, line):
    dice = random.Random(SEED + line)
    labelled = f"{line} refresh-ms=0 label=bench"
    bench.plug(labelled, LINES[line])
    properties = json.loads(ctl("get", "--describe", "--json", "bench"))
    results = []

    with Display("bench") as real, Fake(labelled) as fake:

        def compare(names):
            for name in names:
                if not follows_the_clock(name):
                    assert outcome(fake.get, name) == outcome(real.get, name), (name, results[-3:])

        too_many = {f"x{i}": 1 for i in range(33)}
        for change in [{"text": 1}, too_many] + [
            any_change(dice, properties) for _ in range(CHANGES)
        ]:
            results.append((change, outcome(real.set, change)))
            assert outcome(fake.set, change) == results[-1][1], results[-3:]
            compare([*list(change)[:3], "text", "status", "last_error"])
        await_lit(real, fake)
        compare(properties)

    taken = sum(result is None for _, result in results)
    assert 10 <= taken <= len(results) - 10
