"""A user's tests, written against this release's Python package and run with today's."""
import json
import subprocess
import sys
import time
from pathlib import Path

import pytest
import vfdemu

HERE = Path(__file__).parent
PANEL = "gu140x16g-7003b"
ARROW = (b"\x1f$\x03\0\x01\0\x1f(f\x11\x06\0\x01\0\x01\x18\x18\x99\x5a\x3c\x18"
         b"\x1f$\0\0\0\0\x1f(f\x11\x01\0\x01\0\x01\x80"
         b"\x1f$\x6f\0\x01\0\x1f(f\x11\x01\0\x01\0\x01\x01")


def test_a_module_is_written_to_and_read():
    module = vfdemu.Module("gp1209a04a", baud=9600)
    module.write(b"Hi\x1fX\x09")
    assert (module.text, module.width, module.height) == ("Hi", 112, 16)
    assert [len(row) for row in module.dots.split()] == [112] * 16
    assert module.memory.count("#") == module.dots.count("#") > 0
    assert module.state["bytes"]["received"] == 5 and module.hints == []
    [mistake] = module.mistakes
    assert isinstance(mistake, vfdemu.Diagnostic) and "brightness" in mistake.message
    assert (mistake.code, mistake.offset, mistake.count) == ("bad-parameter", 2, 1)
    assert 0.005 < mistake.time <= module.now  # five bytes at 9600 baud take 5.2 ms

    before = module.now
    module.advance("20ms")
    module.advance(0.5)
    assert module.now == pytest.approx(before + 0.52)
    module.reset()
    module.play(b"6F 6B 1F", format="hex")
    module.finish()
    assert (module.text, module.mistakes[-1].code) == ("ok", "unfinished-command")
    assert isinstance(vfdemu.__version__, str)


def test_pins_and_replies():
    module = vfdemu.Module(link="parallel")
    for levels in ({"D": 0x41}, {"WR_N": 0}, {"WR_N": 1}):
        module.set_pins(**levels)
        module.advance("1ms")
    assert (module.text, module.pin("PBUSY")) == ("A", 0)

    lcd = vfdemu.Module("gu128x32f-7806a", link="async")
    lcd.write(b"Q\x0f\x80\x0f\xfe")
    assert (lcd.read(), lcd.read()) == (b"Q", b"")


def test_captures_and_pictures(tmp_path):
    module = vfdemu.Module.from_capture(HERE / "spi-recording.vfd")
    assert module.text == "Oven\n180"
    module.save(tmp_path / "oven.png", filter="amber")
    assert not module.difference(tmp_path / "oven.png")
    module.write(b"!")
    assert "differ" in module.difference(tmp_path / "oven.png")
    with pytest.raises(ValueError):
        vfdemu.Module("no-such-model")
    with pytest.raises(OSError):
        module.play(tmp_path / "missing.vfd")


@pytest.mark.vfd("gp1209a04a", link="sync")
def test_the_fixture(vfd):
    vfd.allow("bad-parameter")
    vfd.write(ARROW + b"\x1fX\x09")
    vfd.assert_matches("arrow-tube-3.png")
    vfd.write(b"\x0c")
    with pytest.raises((AssertionError, pytest.fail.Exception)):
        vfd.assert_matches("arrow-tube-3.png")


@pytest.mark.vfd(PANEL, link="spi")
def test_micropython(vfd):
    with vfdemu.stand_ins(vfd, pins={"SS_N": 5, "SBUSY": 4}, dialect="micropython"):
        from machine import SPI, Pin
        select, busy, spi = Pin(5, Pin.OUT, value=1), Pin(4, Pin.IN), SPI(0, 100000)
        select(0)
        spi.write(sys.implementation.name.encode())
        select(1)
        time.sleep_ms(60_000)
        assert (vfd.text, busy.value()) == ("micropython", 0) and vfd.now > 60


@pytest.mark.vfd(PANEL, link="i2c")
def test_circuitpython_and_smbus(vfd):
    with vfdemu.stand_ins(vfd):
        import board
        import busio
        from adafruit_bus_device.i2c_device import I2CDevice
        with I2CDevice(busio.I2C(board.SCL, board.SDA), 0x50) as device:
            device.write(b"Pie")
    with vfdemu.stand_ins(vfd):
        import smbus2
        smbus2.SMBus(1).write_i2c_block_data(0x50, ord(" "), list(b"tin"))
    assert vfd.text == "Pie tin"


def test_pyserial_with_a_reset_line(vfd):
    with vfdemu.stand_ins(vfd, reset_on="rts"):
        import serial
        port = serial.Serial("/dev/ttyUSB0", 38400)
        for text in (b"old", b"new"):
            port.rts = True
            time.sleep(0.01)
            port.rts = False
            time.sleep(0.2)
            port.write(text)
            port.flush()
        assert vfd.text == "new"


def test_a_script_chooses_the_link_by_using_it(tmp_path):
    script = tmp_path / "main.py"
    script.write_text("import time, machine\n"
                      "while True:\n"
                      "    machine.I2C(0).writeto(0x50, b'.')\n"
                      "    time.sleep(1)\n")
    state = json.loads(subprocess.check_output(
        [sys.executable, "-m", "vfdemu", "-m", PANEL, "--at", "2.5s", "--print", "state", script],
        stdin=subprocess.DEVNULL, timeout=120))
    assert (state["bytes"]["received"], state["diagnostics"]) == (3, [])
