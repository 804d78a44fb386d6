# SPDX-License-Identifier: GPL-2.0
"""Displays of the real driver, each on a pty with the simulator. They need root and the module."""

import subprocess
import time

import pytest


def until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


class Bench:
    def __init__(self, folder):
        self.port = folder / "port"
        self.simulator = self.attacher = None

    def plug(self, line, simulated=None):
        """The line must have label=bench."""
        command = ["leddisplay-sim", "--plain", "--pty", self.port, simulated or line]
        self.simulator = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        until(self.port.exists)

        # An emulated machine is slow to answer.
        config = self.port.with_name("bench.conf")
        config.write_text(
            f"port = {self.port}\nbaud = 57600\nformat = 8N1\n"
            f"response-timeout-ms = 5000\ndisplay = {line}\n"
        )
        self.attacher = subprocess.Popen(["leddisplayctl", "attach", "--config", config])
        find = ["leddisplayctl", "get", "bench", "label"]
        until(lambda: subprocess.run(find, capture_output=True).returncode == 0)

    def unplug(self):
        for process in self.attacher, self.simulator:
            if process:
                process.terminate()
                process.wait()
        self.simulator = self.attacher = None


@pytest.fixture
def bench(tmp_path):
    bench = Bench(tmp_path)
    yield bench
    bench.unplug()
