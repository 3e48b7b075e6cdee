"""--device, with a pseudo-terminal for the adapter: the test is the board at its other end."""
import contextlib
import fcntl
import os
import select
import shutil
import subprocess
import termios
from pathlib import Path

import pytest

from live_module import TIMEOUT, codes, eventually, running, wait


@contextlib.contextmanager
def plugged_in():
    """Makes ./adapter. Gives the board's end and the adapter's."""
    board, adapter = os.openpty()
    os.symlink(os.ttyname(adapter), "adapter")
    try:
        yield board, adapter
    finally:
        os.unlink("adapter")
        os.close(board), os.close(adapter)


def test_the_port_is_raw_at_the_modules_rate_and_every_byte_crosses(vfdemu):
    image = b"\x1f(f\x11\x40\x00\x04\x00\x01" + bytes(range(256))
    with plugged_in() as (board, adapter):
        with running(vfdemu, "--device", "adapter", "--baud", 19200) as live:
            assert termios.tcgetattr(adapter)[4:6] == [termios.B19200] * 2
            os.write(board, image)
            eventually(lambda: live.ask("state")["bytes"]["received"] == len(image))
            live.ask("wait-idle")
            assert live.ask("dots").splitlines() == vfdemu.show("dots", image)
            assert not select.select([board], [], [], 0)[0], "it echoed"


def test_replies_go_back_to_the_board(vfdemu):
    with plugged_in() as (board, _):
        with running(vfdemu, "-m", "gu128x32f-7806a", "--device", "adapter"):
            os.write(board, b"Q\x0f\x80\x0f\xfe")
            assert select.select([board], [], [], TIMEOUT)[0] and os.read(board, 9) == b"Q"


@pytest.mark.skipif(not shutil.which("strace"), reason="needs strace")
def test_rts_drops_while_the_module_is_busy(vfdemu):
    def changes():
        lines = Path("calls").read_text().splitlines() if Path("calls").exists() else []
        return ["up" if "TIOCMBIS" in line else "down" for line in lines if "TIOCM_RTS" in line]

    with plugged_in() as (board, _), subprocess.Popen(
            ["strace", "-o", "calls", "-e", "trace=ioctl", vfdemu.path, "run", "--view", "none",
             "-m", "nagp1250aa1", "--device", "adapter", "--control", "ctl"],
            env={**os.environ, "ASAN_OPTIONS": "detect_leaks=0"}):
        try:
            eventually(lambda: changes()[-1:] == ["up"])
            os.write(board, wait(255) + bytes(1000))
            eventually(lambda: changes()[-1] == "down")
            vfdemu("ctl", "--control", "ctl", "reset")
            eventually(lambda: changes()[-1] == "up")
        finally:
            vfdemu("ctl", "--control", "ctl", "quit")


@pytest.mark.parametrize("byte, cause", [(b"\x00", "probably lower"), (b"x", "with parity")])
def test_framing_errors_are_reported_once_with_the_likely_cause(vfdemu, byte, cause):
    """A pseudo-terminal makes no errors, so the test writes the kernel's marks itself."""
    with plugged_in() as (board, adapter), running(vfdemu, "--device", "adapter") as live:
        settings = termios.tcgetattr(adapter)
        assert settings[0] == termios.PARMRK | termios.INPCK
        termios.tcsetattr(adapter, termios.TCSANOW, [0, *settings[1:]])
        os.write(board, b"A" + (b"\xff\x00" + byte + b"B") * 3)
        live.shows("ABBB")
        [mistake] = live.ask("state")["diagnostics"]
    assert (mistake["code"], mistake["offset"]) == ("framing-error", 1)
    assert cause in mistake["message"] and mistake["message"].endswith("with --baud")


def test_it_survives_being_unplugged(vfdemu):
    with contextlib.ExitStack() as cable:
        board, _ = cable.enter_context(plugged_in())
        with running(vfdemu, "--device", "adapter") as live:
            os.write(board, b"0")
            for turn in 1, 2:
                live.shows("012"[:turn])
                cable.close()
                eventually(lambda: live.log.read_text().count("was unplugged") == turn)
                board, _ = cable.enter_context(plugged_in())
                eventually(lambda: live.log.read_text().count("is back") == turn)
                os.write(board, b"%d" % turn)
            live.shows("012")
            assert codes(live.ask("state")) == []
            live.await_idle()


def refusal(vfdemu, path):
    return vfdemu("run", "--view", "none", "--device", path, "--", "true", status=2).stderr


def test_what_is_not_a_port_is_refused(vfdemu):
    Path("file").write_text("kept")
    assert "plug the adapter in" in refusal(vfdemu, "missing")
    assert "not a serial port" in refusal(vfdemu, "file")
    assert "not a serial port" in refusal(vfdemu, ".")
    assert (os.listdir(), Path("file").read_text()) == (["file"], "kept")


@pytest.mark.parametrize("claim", [lambda port: fcntl.flock(port, fcntl.LOCK_EX),
                                   lambda port: fcntl.ioctl(port, termios.TIOCEXCL)])
@pytest.mark.linux_only
def test_a_port_in_use_is_left_as_it_is(vfdemu, claim):
    with plugged_in() as (_, adapter):
        before = termios.tcgetattr(adapter)
        claim(adapter)
        assert "in use; close the program" in refusal(vfdemu, "adapter")
        assert termios.tcgetattr(adapter) == before


def test_a_forbidden_port_names_the_group(vfdemu):
    as_a_user = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    with plugged_in() as (_, adapter):
        os.fchmod(adapter, 0)
        done = subprocess.run([*as_a_user, vfdemu.path, "run", "--device", "adapter", "--", "true"],
                              capture_output=True, text=True, timeout=TIMEOUT)
    assert done.returncode == 2 and "usermod -aG dialout" in done.stderr
