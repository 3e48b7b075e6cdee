"""Runs the built program: the one that VFDEMU names, or build/vfdemu."""
import json
import os
import re
import signal
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def pytest_configure(config):
    config.addinivalue_line("markers", "linux_only: needs platform/linux")


def expect_no_crash(status, stderr):
    """A sanitizer exits with 1, as a failed check does, so the status alone would not show it."""
    assert status not in (-signal.SIGSEGV, -signal.SIGABRT, -signal.SIGBUS, -signal.SIGFPE), stderr
    assert not re.search(r"ERROR: \w+Sanitizer|runtime error", stderr), stderr


class Program:
    def __init__(self):
        self.path = str(Path(os.environ.get("VFDEMU", ROOT / "build" / "vfdemu")).resolve())

    def __call__(self, *args, stdin=b"", status=0, **options):
        """Runs it to its end and checks its exit status. Gives stdout and stderr as text."""
        done = subprocess.run([self.path, *map(str, args)], input=stdin, capture_output=True,
                              timeout=120, **options)
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        expect_no_crash(done.returncode, done.stderr)
        assert done.returncode == status, done.stderr
        return done

    def show(self, what, trace, *options):
        """`replay --print what` of a path or of raw bytes: lines, or the state as a dict."""
        if isinstance(trace, bytes):
            done = self("replay", "--print", what, "--format", "raw", *options, "-", stdin=trace)
        else:
            done = self("replay", "--print", what, *options, trace)
        return json.loads(done.stdout) if what == "state" else done.stdout.splitlines()


@pytest.fixture
def vfdemu(tmp_path, monkeypatch):
    """The program, in an empty folder and with no display."""
    program = Program()
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    return program
