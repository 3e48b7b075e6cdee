"""The preloaded shim, as unmodified programs meet it."""
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from live_module import TIMEOUT, codes, host, pyserial, running, wait

SHIM = "platform/libvfdemu-shim.so"
ONE_BYTE_BUFFER = ("-m", "nagp1250aa1")


def test_cts_and_dsr_show_that_the_module_is_ready(vfdemu):
    host(vfdemu, pyserial(f"""
assert port.cts and port.dsr
port.write({wait(255)})
assert not port.cts
port.flush()
time.sleep(0.05)
assert not port.cts and not port.dsr
port.rts = False
until(lambda: port.cts and port.dsr)
"""), *ONE_BYTE_BUFFER, "--reset-on", "rts")


@pytest.mark.parametrize("check, loses", [("until(lambda: port.cts)", False), ("pass", True)])
def test_a_driver_that_polls_cts_loses_nothing(vfdemu, check, loses):
    state = host(vfdemu, pyserial(f"""
for byte in b'\\x1b@' + b'text\\x0c' * 60:
    {check}
    port.write(bytes([byte]))
"""), *ONE_BYTE_BUFFER, "--flow", "none", "--baud", 38400)
    assert state["bytes"]["received"] == 302
    assert (state["bytes"]["lost"] > 0) == loses


def test_tcdrain_waits_for_the_wire(vfdemu):
    host(vfdemu, pyserial("""
start = time.monotonic()
port.write(bytes(192))
port.flush()
assert time.monotonic() - start > 0.195 and port.out_waiting == 0
""", baud=9600), "--baud", 9600)


def test_out_waiting_counts_the_bytes_that_busy_holds_back(vfdemu):
    host(vfdemu, pyserial(f"""
port.write({wait(255)} + bytes(100))
until(lambda: port.out_waiting <= 100)
time.sleep(0.05)
assert port.out_waiting == 100
"""), *ONE_BYTE_BUFFER)


def test_a_program_can_sleep_until_cts_changes(vfdemu):
    host(vfdemu, pyserial(f"""
port.write({wait(2)})
port.cts or fcntl.ioctl(port, termios.TIOCMIWAIT, termios.TIOCM_CTS)
assert port.cts
"""), *ONE_BYTE_BUFFER)


@pytest.mark.parametrize("wired, pulsed, shown", [("rts", "rts", "after"), ("dtr", "dtr", "after"),
                                                  ("dtr", "rts", "beforeafter")])
def test_a_pulse_resets_in_order_with_the_bytes(vfdemu, wired, pulsed, shown):
    lines = host(vfdemu, pyserial(f"""
port.write(bytes(500) + b'before')
port.{pulsed} = False
port.{pulsed} = True
port.write(b'after')
"""), "--reset-on", wired, what="text")
    assert lines[0] == shown


def test_opening_the_port_raises_the_lines_and_resets_nothing(vfdemu):
    lines = host(vfdemu, pyserial("""
port.rts = False
port.write(b'kept')
port.close()
again = os.open(port.port, os.O_RDWR | os.O_NOCTTY)
lines = array.array('i', [0])
fcntl.ioctl(again, termios.TIOCMGET, lines)
assert lines[0] & termios.TIOCM_RTS
"""), "--reset-on", "rts", what="text")
    assert lines[0] == "kept"


def test_other_descriptors_are_left_alone(vfdemu):
    host(vfdemu, pyserial("""
before = os.listdir('/proc/self/fd')
assert port.cts and os.listdir('/proc/self/fd') == before
for other in *os.openpty(), *os.pipe(), os.open('/dev/null', os.O_RDWR):
    try:
        fcntl.ioctl(other, termios.TIOCMGET, bytes(4))
    except OSError as error:
        assert error.errno == 25
    else:
        raise AssertionError(other)
reader, writer = os.pipe()
os.write(writer, b'abc')
assert fcntl.ioctl(reader, termios.FIONREAD, bytes(4)) == array.array('i', [3]).tobytes()
"""))


def test_a_users_own_preload_is_kept(vfdemu):
    environment = {**os.environ, "LD_PRELOAD": "libm.so.6",
                   "ASAN_OPTIONS": "verify_asan_link_order=0"}
    done = vfdemu("run", "--view", "none", "--", "printenv", "LD_PRELOAD", env=environment)
    assert re.fullmatch(r"libm\.so\.6:.*libvfdemu-shim\.so\n", done.stdout)


def test_it_is_found_in_a_moved_folder_whose_name_has_a_space(vfdemu):
    (Path("a b") / SHIM).parent.mkdir(parents=True)
    shutil.copy(Path(vfdemu.path).parent / SHIM, Path("a b") / SHIM)
    vfdemu.path = shutil.copy(vfdemu.path, "a b")
    host(vfdemu, pyserial("assert port.cts"))


def test_a_program_started_by_hand_can_drive_two_modules(vfdemu):
    with running(vfdemu, *ONE_BYTE_BUFFER, name="a") as live, running(vfdemu, name="b"):
        shim = re.search(r"LD_PRELOAD='?([^'\n]+)", live.log.read_text())[1]
        Path("shim.so").symlink_to(shim)
        subprocess.run(pyserial(f"""
port.write({wait(255)})
assert not port.cts and serial.Serial('b', 38400).cts
""", url="'a'"), env={**os.environ, "LD_PRELOAD": "./shim.so"}, check=True, timeout=TIMEOUT)


@pytest.mark.skipif(not shutil.which("picocom"), reason="needs picocom")
def test_picocom_does_not_cut_short_what_another_client_sent(vfdemu):
    state = host(vfdemu, """head -c 9000 /dev/zero > "$VFDEMU_PORT"
                            picocom -q -b 115200 --initstring Hello --exit "$VFDEMU_PORT" """,
                 "--baud", 115200)
    assert (state["bytes"]["received"], state["cursor"]["x"], codes(state)) == (9005, 35, [])


@pytest.mark.parametrize("setting, baud, named", [
    ("parity = 'E'", 38400, "a bit of parity"),
    ("bytesize = 7", 38400, "7 data bits"),
    ("parity = 'E'", 31250, "a bit of parity"),  # pyserial reads the settings back to set this rate
])
def test_framing_that_a_pseudo_terminal_forgets_is_reported(vfdemu, setting, baud, named):
    state = host(vfdemu, pyserial(f"port.{setting}; port.write(b'A')", baud=baud))
    assert codes(state) == ["baud-mismatch"] and named in state["diagnostics"][0]["message"]


def test_parity_that_is_taken_back_before_a_byte_is_no_mistake(vfdemu):
    assert codes(host(vfdemu, pyserial("""
port.parity = 'O'
assert termios.tcgetattr(port.fd)[2] & termios.PARENB
port.parity = 'N'
port.write(b'A')
"""))) == []


@pytest.mark.parametrize("call", ["port.send_break()", "port.break_condition = True",
                                  "fcntl.ioctl(port.fd, termios.TCSBRK, 0)"])
def test_a_break_is_reported(vfdemu, call):
    [mistake] = host(vfdemu, pyserial("port.write(b'AB'); " + call))["diagnostics"]
    assert (mistake["code"], mistake["offset"]) == ("framing-error", 2)
