"""Tests thermostat.py against the emulator. With the vfdemu package installed, run `pytest`.

The `vfd` fixture fails a test if the driver makes any mistake, such as ignoring BUSY.
"""
import os
import subprocess
import sys
from pathlib import Path

import pytest
import vfdemu

from thermostat import Panel


@pytest.fixture
def panel(vfd):
    with vfdemu.stand_ins(vfd):
        yield Panel("/dev/ttyUSB0")


def test_a_new_reading_replaces_the_old_one(panel, vfd):
    panel.show(21.5)
    assert "Room  21.5 C" in vfd.text
    panel.show(9)
    assert "Room   9.0 C" in vfd.text


def test_the_gauge_is_half_full_in_the_middle_of_its_range(panel, vfd):
    panel.draw_gauge(3, 0.5)
    vfd.assert_matches("half_gauge.txt")


def test_it_works_through_a_real_port():
    """The program gives the real pyserial a pseudo-terminal, in real time."""
    driver = "import os, thermostat; thermostat.Panel(os.environ['VFDEMU_PORT']).show(21.5)"
    done = subprocess.run(
        [os.environ.get("VFDEMU", "vfdemu"), "run", "--flow", "none", "--print", "text",
         "--", sys.executable, "-c", driver],
        cwd=Path(__file__).parent, capture_output=True, text=True, check=True)
    assert "Room  21.5 C" in done.stdout
    assert "overrun" not in done.stderr
