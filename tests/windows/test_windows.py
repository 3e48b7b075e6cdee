"""vfdemu.exe under Wine, beside the Linux build. scripts/test-windows prepares both."""
import contextlib
import json
import os
import re
import socket
import subprocess
import sys
import tty
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests/e2e"))
from test_window import FLAT, Window, until  # noqa: E402

EXE, LINUX = ROOT / "build-windows/vfdemu.exe", ROOT / "build/vfdemu"
EVERY_BYTE = b"\x1f(f\x11\x40\x00\x04\x00\x01" + bytes(range(256))  # an image, with 0Ah and 1Ah


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def call(*args, program=("wine", EXE), stdin=b"", status=0):
    done = subprocess.run([*program, *map(str, args)], input=stdin, capture_output=True,
                          timeout=60)
    assert status is None or done.returncode == status, done.stderr
    return done


def on_linux(*args, **how):
    return call(*args, program=[LINUX], **how)


def ctl(*args):
    return call("ctl", "--control", "steer", *args).stdout.decode()


@contextlib.contextmanager
def running(*args, view="none"):
    with subprocess.Popen(["wine", EXE, *map(str, args), "--view", view, "--control", "steer"],
                          stdin=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        try:
            ctl("wait-idle")
            yield process
            if process.poll() is None:
                ctl("quit")
            assert process.wait(60) == 0
        finally:
            process.kill()


@pytest.mark.parametrize("args", [
    ["models"], ["models", "gu128x32f-7806a", "--json"], ["font"], ["--help"],
    ["decode", "-"], ["check", "--json", "-"], ["replay", "--view", "terminal", "-"],
    ["replay", "--print", "memory", "--print", "state", "-"],
])
def test_the_standard_streams_have_the_same_bytes(args):
    windows, linux = (run(*args, stdin=EVERY_BYTE, status=None) for run in (call, on_linux))
    assert linux.stdout
    assert (windows.stdout, windows.stderr, windows.returncode) == \
        (linux.stdout, linux.stderr, linux.returncode)


@pytest.mark.parametrize("command, ending", [
    ("replay", "png"), ("replay", "gif"), ("replay", "vcd"), ("convert", "vfd"), ("convert", "bin"),
    ("demo", "png")])
def test_files_have_the_same_bytes(command, ending):
    trace = [] if command == "demo" else ["-"]
    call(command, *trace, "-o", f"windows.{ending}", stdin=EVERY_BYTE)
    on_linux(command, *trace, "-o", f"linux.{ending}", stdin=EVERY_BYTE)
    assert Path(f"windows.{ending}").read_bytes() == Path(f"linux.{ending}").read_bytes()


def test_a_path_may_have_any_letters_and_backslashes():
    Path("Журнал 表示").mkdir()
    Path("Журнал 表示/minä.json").write_text('{"base": "gp1209a04a"}')
    Path("Журнал 表示/é.vfd").write_text('model minä.json\n"Hi"')
    call("replay", "Журнал 表示\\é.vfd", "-o", "Журнал 表示\\ß.json")
    assert json.loads(Path("Журнал 表示/ß.json").read_text())["bytes"]["received"] == 2
    assert "нет.bin".encode() in call("check", "нет.bin", status=2).stderr


def test_a_file_is_replaced_whole_or_not_at_all():
    Path("out.txt").write_text("kept")
    call("replay", "--format", "vfd", "-", "-o", "out.txt", stdin=b'"A" nonsense', status=2)
    assert Path("out.txt").read_text() == "kept" and os.listdir() == ["out.txt"]
    call("replay", "-", "-o", "out.txt", stdin=b"\x0cA")
    assert Path("out.txt").read_text().startswith(".") and os.listdir() == ["out.txt"]


@pytest.mark.parametrize("args", [
    ["avr", "a.hex"], ["sketch", "a.ino"], ["run", "--as", "COM1", "--", "cmd"]])
def test_what_is_missing_says_so_in_one_sentence(args):
    assert re.fullmatch(r"vfdemu: [^\n]*(Linux|this system)[^\n]*\n",
                        call(*args, status=2).stderr.decode())


def test_a_program_writes_to_the_pipe_twice_and_its_status_is_passed_on():
    Path("host.bat").write_text("@echo One> %VFDEMU_PORT%\n@echo Two> %VFDEMU_PORT%\n@exit 7\n")
    Path("run.vfd").write_text("an older and much longer recording " * 100)
    done = call("run", "--print", "text", "--record", "run.vfd", "--", "cmd", "/c", "host.bat",
                status=7)
    assert done.stdout.split() == [b"One", b"Two"]
    assert on_linux("replay", "--print", "text", "run.vfd").stdout == done.stdout


def test_a_program_that_never_ends_is_stopped():
    Path("host.bat").write_text("@echo off\r\necho Hi> %VFDEMU_PORT%\r\n:again\r\ngoto again\r\n")
    done = call("run", "--at", "5s", "--print", "text", "--", "cmd", "/c", "host.bat")
    assert done.stdout.split() == [b"Hi"]


def test_a_pipes_name_is_not_shared_and_no_file_is_touched():
    Path("steer").write_text("kept")
    with running("run", "--port", "vfd"):
        assert b"in use" in call("run", "--view", "none", "--port", "vfd", status=2).stderr
    assert Path("steer").read_text() == "kept"


def tcp_address(process, scheme):
    line = until(lambda: re.search(scheme + rb"://(.*):(\d+)", process.stderr.readline()))
    return line[1].decode(), int(line[2])


def test_tcp_clients_come_one_after_another():
    with running("run", "--listen", "0") as process:
        address = tcp_address(process, b"socket")
        for word in b"One", b"Two":
            with socket.create_connection(address) as client:
                client.sendall(word)
        ctl("wait-text", "OneTwo")


def test_rfc2217_has_the_rate_and_cts():
    serial = pytest.importorskip("serial")
    with running("run", "--rfc2217", "0") as process:
        with serial.serial_for_url("rfc2217://%s:%d" % tcp_address(process, b"rfc2217"),
                                   38400) as port:
            assert port.cts
            port.write(b"Hi")
            ctl("wait-text", "Hi")


def test_a_com_port_carries_every_byte():
    board, adapter = os.openpty()
    tty.setraw(adapter)
    link = Path(os.environ["WINEPREFIX"], "dosdevices", "com33")
    call("reg", "add", r"HKLM\Software\Wine\Ports", "/f", "/v", "COM33", "/d", os.ttyname(adapter),
         program=["wine"])
    subprocess.run("wineserver -k; wineserver -w; wineserver -p; wineboot", shell=True, check=True,
                   stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)  # to read that
    assert link.resolve() == Path(os.ttyname(adapter))
    with running("run", "--device", "COM33"):
        os.write(board, EVERY_BYTE)
        expected = on_linux("replay", "--print", "dots", "-", stdin=EVERY_BYTE).stdout.decode()
        until(lambda: ctl("dots") == expected)
    assert b"no such port" in call("run", "--device", "COM77", status=2).stderr


def test_a_recording_can_be_read_but_not_replaced():
    with running("run", "--record", "run.vfd"):
        assert b"is recording" in call("run", "--record", "run.vfd", "--at", "1ms", status=2).stderr
        call("replay", "--print", "text", "run.vfd")


def test_a_watched_trace_is_played_again():
    os.mkdir("sub")
    Path("sub/a.vfd").write_text('"A"')
    with subprocess.Popen(["wine", EXE, "replay", "--watch", "--print", "text", "sub\\a.vfd"],
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout.readline() == b"A\n"
            Path("new").write_text('"B"')
            os.replace("new", "sub/a.vfd")
            assert b"B\n" in process.stdout
        finally:
            process.kill()


def test_the_window_shows_the_glass_and_takes_keys():
    with running("run", "--listen", "0", *FLAT, view="window") as process:
        window = Window(None, process)
        with socket.create_connection(tcp_address(process, b"socket")) as client:
            client.sendall(b"\xdb")  # a full block, in the first cell
        until(lambda: "#" in "".join(row[:45] for row in window.pixels()[:60]))
        assert "#" not in "".join(row[45:] for row in window.pixels()[:200])
        window.press("q")
        process.wait(60)


@pytest.mark.parametrize("dropped, title", [([], "nagp1250ab"), (["hi.bin"], "hi.bin")])
def test_from_the_desktop_it_plays_the_demo_or_the_dropped_file(dropped, title):
    """`start` gives it a console of its own, as Explorer does."""
    Path("hi.bin").write_bytes(b"\x0cHi")
    command = ["wine", "start", "/wait", "/unix", EXE, *map(os.path.abspath, dropped)]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as process:
        try:
            window = Window(None, process)
            assert window.title().startswith(title)
            window.press("q")
            assert process.wait(60) == 0
        finally:
            process.kill()
