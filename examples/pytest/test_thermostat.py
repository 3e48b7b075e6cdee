"""Tests thermostat.py against the emulator, which starts pytest:

    vfdemu run --view none --flow none --control /tmp/vfd.ctl -- pytest

With --flow none a byte that ignores BUSY is lost, as it would be on the module.
"""
import json
import os
import subprocess
from pathlib import Path

import pytest

from thermostat import Panel


def ctl(*words):
    command = [os.environ.get("VFDEMU", "vfdemu"), "ctl", *words]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


@pytest.fixture
def panel():
    """A panel on a module fresh from reset. The test fails if the driver makes any mistake."""
    ctl("reset")
    earlier = json.loads(ctl("state"))["diagnostics"]
    panel = Panel(os.environ["VFDEMU_PORT"])
    yield panel
    panel.close()
    ctl("wait-idle")
    assert json.loads(ctl("state"))["diagnostics"] == earlier


def test_a_new_reading_replaces_the_old_one(panel):
    panel.show(21.5)
    ctl("wait-text", "Room  21.5 C")
    panel.show(9)
    ctl("wait-text", "Room   9.0 C")


def test_the_gauge_is_half_full_in_the_middle_of_its_range(panel):
    panel.draw_gauge(3, 0.5)
    ctl("wait-idle")
    assert ctl("dots") == Path(__file__).with_name("half_gauge.txt").read_text()
