"""For the tests of `vfdemu run`: a module in the background, and hosts that it starts."""
import contextlib
import json
import re
import socket
import subprocess
import sys
import time
from pathlib import Path

from conftest import expect_no_crash

TIMEOUT = 60


def wait(half_seconds):
    """The GU-7000 command that keeps the module busy."""
    return b"\x1f(a\x01" + bytes([half_seconds])


def eventually(condition):
    deadline = time.monotonic() + TIMEOUT
    while not (result := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.01)
    return result


def host(vfdemu, script, *options, what="state", **how):
    """Runs a shell script, or a list of words, as PROGRAM. Gives the state or the printed lines."""
    program = ["sh", "-ec", script] if isinstance(script, str) else script
    done = vfdemu("run", "--print", what, *options, "--", *program, **how)
    return json.loads(done.stdout) if what == "state" else done.stdout.splitlines()


def pyserial(body, url="os.environ['VFDEMU_PORT']", baud=38400):
    """A PROGRAM that runs `body` with the port open as `port`."""
    return [sys.executable, "-c", f"""
import array, fcntl, os, serial, termios, time
def until(condition):
    deadline = time.monotonic() + {TIMEOUT}
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.0002)
port = serial.serial_for_url({url}, {baud}, timeout={TIMEOUT})
{body}
"""]


def codes(state):
    return [diagnostic["code"] for diagnostic in state["diagnostics"]]


class Live:
    """A running module, whose port and control socket are NAME and NAME.ctl."""

    def __init__(self, process, name):
        self.process, self.port, self.control = process, Path(name), Path(name + ".ctl")
        self.log = Path(name + ".log")

    def connect(self):
        connection = socket.socket(socket.AF_UNIX)
        connection.settimeout(TIMEOUT)
        eventually(lambda: connection.connect_ex(str(self.control)) == 0)
        return connection

    def ask(self, verb, **arguments):
        with self.connect() as connection:
            connection.sendall(json.dumps({"verb": verb, **arguments}).encode() + b"\n")
            reply = json.loads(connection.makefile().readline())
        assert reply["ok"], reply
        return reply.get(verb)

    def shows(self, text):
        self.ask("wait-text", text=text, timeout=f"{TIMEOUT}s")

    def open_tcp(self, scheme="socket"):
        port = re.search(scheme + r"://127\.0\.0\.1:(\d+)", self.log.read_text())[1]
        return socket.create_connection(("127.0.0.1", int(port)), TIMEOUT)

    def proc_status(self, name):
        """A number from /proc/PID/status."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.search(rf"^{name}:\s*(\d+)", status, re.M)[1])

    def await_idle(self):
        def activity():
            ticks = Path(f"/proc/{self.process.pid}/stat").read_text().split()[13:15]
            return ticks, self.proc_status("voluntary_ctxt_switches")

        def is_idle():
            before = activity()
            time.sleep(0.3)
            return activity() == before

        eventually(is_idle)
        assert self.process.poll() is None, self.log.read_text()


@contextlib.contextmanager
def running(vfdemu, *options, name="vfd"):
    with open(name + ".log", "w") as log:
        process = subprocess.Popen(
            [vfdemu.path, "run", "--view", "none", "--port", name, "--control", name + ".ctl",
             *map(str, options)], stdin=subprocess.DEVNULL, stderr=log)
    try:
        live = Live(process, name)
        live.ask("text")
        yield live
        if process.poll() is None:
            live.ask("quit")
            assert process.wait(TIMEOUT) == 0, live.log.read_text()
        expect_no_crash(process.returncode, live.log.read_text())
    finally:
        process.kill()
        process.wait()
