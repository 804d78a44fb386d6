# SPDX-License-Identifier: GPL-2.0
"""The guest that the suite network has booted, whose console is descriptors 3 and 4."""

import os
import socket
import subprocess
import time
from pathlib import Path

import pytest

PATIENCE_S = 40


class Site:
    def __init__(self):
        self.console = os.fdopen(os.dup(4))
        self.http = f"127.0.0.1:{os.environ['HTTP_PORT']}"
        self.modbus_port = int(os.environ["MODBUS_PORT"])
        self.run("set_stage")
        self.token = self.run("cat /etc/leddisplay/gateway/token")

    def run(self, line):
        os.write(3, f"{line}\n".encode())
        said = []
        while not (reply := self.console.readline()).startswith("@@done "):
            assert reply, "the guest has died"
            said.append(reply.strip())
        assert reply.split()[1] == "0", said
        return "\n".join(said).strip()

    def lit(self, address=1):
        return self.run(f"lit {address}")

    def example(self, name):
        """A block of the manual, for our ports."""
        text = (Path(os.environ["EXAMPLES"]) / name).read_text()
        for printed, ours in [
            ("signs:8080", self.http),
            ("127.0.0.1:8080", self.http),
            (" signs", f" -o 10 -p {self.modbus_port} 127.0.0.1"),
        ]:
            text = text.replace(printed, ours)
        return text

    @staticmethod
    def until(condition):
        end = time.monotonic() + PATIENCE_S
        while not (result := condition()):
            assert time.monotonic() < end, "it has not come about"
            time.sleep(0.05)
        return result


@pytest.fixture(scope="session")
def site():
    # The machine's proxy is not the way to its own loopback.
    os.environ["no_proxy"] = os.environ["NO_PROXY"] = "127.0.0.1,localhost"
    return Site()


@pytest.fixture
def port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@pytest.fixture
def start():
    """Starts a program, which ends with the test."""
    started = []

    def start_program(*command, **options):
        started.append(subprocess.Popen(command, stdin=subprocess.DEVNULL, **options))
        return started[-1]

    yield start_program
    for program in started:
        program.terminate()
        program.wait()
