"""vfdemu run: the pseudo-terminal, its link, the program, the clock and the recording."""
import fcntl
import json
import os
import select
import signal
import struct
import sys
import termios
import time
from pathlib import Path

import pytest

from live_module import TIMEOUT, codes, eventually, host, running, wait

SEND = 'cat bytes > "$VFDEMU_PORT"'
TIOCGEXCL = 0x80045440


def open_port(live):
    """Without O_NOCTTY the port may become our controlling terminal, and hang us up as it ends."""
    return open(os.open(live.port, os.O_RDWR | os.O_NOCTTY), "r+b", buffering=0)


def test_every_byte_value_crosses_unchanged(vfdemu):
    Path("bytes").write_bytes(b"\x1f(f\x11\x80\x00\x02\x00\x01" + bytes(range(256)))
    dots = host(vfdemu, SEND, what="dots")
    columns = ["".join(row[x] for row in dots[:16]) for x in range(128)]
    bits = "".join(columns).replace("#", "1").replace(".", "0")
    assert int(bits, 2).to_bytes(256, "big") == bytes(range(256))


def test_it_names_the_port_and_a_line_to_try(vfdemu):
    with running(vfdemu) as live:
        assert os.readlink(live.port) in live.log.read_text()
        assert "printf 'Hello' > vfd\n" in live.log.read_text()


def test_clients_come_and_go_and_modules_run_side_by_side(vfdemu):
    with running(vfdemu, name="a") as first, running(vfdemu, name="b") as second:
        for live, word in (first, b"one"), (second, b"two"), (first, b"three"):
            live.port.write_bytes(word)
        first.shows("onethree")
        second.shows("two")


@pytest.mark.linux_only
def test_a_claim_of_exclusive_use_ends_with_its_client(vfdemu):
    with running(vfdemu) as live:
        port = os.open(live.port, os.O_RDWR | os.O_NOCTTY)
        fcntl.ioctl(port, termios.TIOCEXCL)
        os.close(port)
        live.ask("text")
        port = os.open(live.port, os.O_RDWR | os.O_NOCTTY)
        assert fcntl.ioctl(port, TIOCGEXCL, b"\1\1\1\1") == struct.pack("i", 0)
        os.close(port)


def test_a_host_that_waits_loses_nothing_in_a_flood(vfdemu):
    Path("bytes").write_bytes(wait(1) + bytes(40000))
    state = host(vfdemu, SEND, "--link", "parallel")
    assert (state["bytes"]["received"], state["bytes"]["lost"]) == (40005, 0)


def test_a_host_that_does_not_wait_overruns_the_buffer(vfdemu):
    Path("bytes").write_bytes(wait(100) + bytes(300))
    state = host(vfdemu, SEND, "--flow", "none")
    assert (state["bytes"]["lost"], codes(state)) == (300 - 255, ["overrun"])


def test_a_writer_is_held_back_and_the_emulator_sleeps(vfdemu):
    with running(vfdemu) as live:
        port = os.open(live.port, os.O_WRONLY | os.O_NOCTTY | os.O_NONBLOCK)
        written = os.write(port, wait(255))
        while select.select([], [port], [], 0.3)[1]:
            try:
                written += os.write(port, bytes(1000))
            except BlockingIOError:
                pass
            assert written < 200_000
        live.await_idle()
        os.close(port)


@pytest.mark.parametrize("backlog", [0, 1000])
@pytest.mark.linux_only
def test_a_new_client_gets_none_of_the_last_ones_replies(vfdemu, backlog):
    with running(vfdemu, "-m", "gu128x32f-7806a") as live:
        with open_port(live) as first:
            first.write(b"\x0f\x80" * backlog + b"XY\x0f\x80\x0f\xfe")
            live.ask("text" if backlog else "wait-idle")
        live.ask("text")
        with open_port(live) as second:
            second.write(b"\x0f\x81\x0f\xfe")
            assert second.read(1) == b"Y"


@pytest.mark.linux_only
def test_nor_does_one_that_opens_the_port_the_moment_that_the_last_has_closed_it(vfdemu):
    host(vfdemu, [sys.executable, "-c", """
import os
def port(): return open(os.environ['VFDEMU_PORT'], 'r+b', buffering=0)
for _ in range(20):
    with port() as first:
        first.write(b'\\x0f\\x80XY\\x0f\\x80\\x0f\\xfe')
    with port() as second:
        second.write(b'\\x0f\\x81\\x0f\\xfe')
        assert second.read(1) == b'Y'
"""], "-m", "gu128x32f-7806a")


def test_a_reader_keeps_its_replies_while_writers_come_and_go(vfdemu):
    with running(vfdemu, "-m", "gu128x32f-7806a") as live:
        live.process.send_signal(signal.SIGSTOP)  # so that it sees the two opens together
        with open_port(live) as reader:
            live.port.write_bytes(b"Q\x0f\x80\x0f\xfe")
            live.process.send_signal(signal.SIGCONT)
            live.ask("wait-idle")
            os.set_blocking(reader.fileno(), False)
            assert eventually(lambda: reader.read(1)) == b"Q"


def test_the_7806_answers_through_the_port(vfdemu):
    with running(vfdemu, "-m", "gu128x32f-7806a") as live:
        port = os.open(live.port, os.O_RDWR | os.O_NOCTTY)
        os.write(port, b"Q\x0f\x80\x0f\xfe")
        assert select.select([port], [], [], TIMEOUT)[0]
        assert os.read(port, 9) == b"Q"
        os.close(port)


@pytest.mark.linux_only  # only the shim catches a setting that is put back at once
@pytest.mark.parametrize("setting, code, cure", [("9600", "baud-mismatch", "38400"),
                                                 ("opost onlcr", "newline-translation", "-opost")])
def test_wrong_settings_are_reported_once_with_the_cure(vfdemu, setting, code, cure):
    state = host(vfdemu, f"""exec > "$VFDEMU_PORT"; printf ab; stty {setting} <&1
                             echo c; echo d; stty 38400 -opost <&1""")
    assert [(d["code"], d["offset"]) for d in state["diagnostics"]] == [(code, 2)]
    assert cure in state["diagnostics"][0]["message"]


def test_the_port_starts_raw_at_the_modules_rate(vfdemu):
    state = host(vfdemu, 'stty -a -F "$VFDEMU_PORT" > settings; echo hi > "$VFDEMU_PORT"',
                 "--baud", 19200)
    assert {"19200", "-opost", "-echo", "-icanon"} <= set(Path("settings").read_text().split())
    assert codes(state) == []


@pytest.mark.parametrize("script, status", [("exit 7", 7), ("kill -TERM $$", 128 + 15)])
def test_the_programs_status_is_passed_on_after_the_outputs(vfdemu, script, status):
    assert host(vfdemu, 'printf ok > "$VFDEMU_PORT"; ' + script, what="text",
                status=status)[0] == "ok"


def test_a_program_that_is_missing_clobbers_nothing(vfdemu):
    for name in "old.vfd", "old.txt":
        Path(name).write_text("precious")
    done = vfdemu("run", "--port", "vfd", "--record", "old.vfd", "-o", "old.txt", "--", "./absent",
                  status=2)
    assert "./absent" in done.stderr
    assert {path.name: path.read_text() for path in Path().iterdir()} == {
        "old.vfd": "precious", "old.txt": "precious"}


def test_the_program_inherits_no_descriptor(vfdemu):
    done = vfdemu("run", "--view", "none", "--control", "c", "--listen", 0, "--record", "r.vfd",
                  "-o", "o.png", "--", "ls", "/proc/self/fd")
    assert done.stdout.split() == ["0", "1", "2", "3"]  # the last is the listing's own


def test_what_a_program_leaves_is_played_at_once_with_no_view(vfdemu):
    Path("bytes").write_bytes(wait(255) * 10 + b"\x1f$")
    state = host(vfdemu, SEND)
    assert state["time_us"] > 1275e6
    assert codes(state) == ["unfinished-command"]


@pytest.mark.parametrize("program", [[], ["--", "true"], ["--", "sleep", "1000"]])
def test_at_stops_at_that_time(vfdemu, program):
    done = vfdemu("run", "--print", "state", "--at", "150ms", *program)
    assert json.loads(done.stdout)["time_us"] == 150000


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_writes_the_outputs_and_removes_its_paths(vfdemu, number):
    with running(vfdemu, "-o", "end.json") as live:
        live.port.write_bytes(b"last words")
        live.process.send_signal(number)
        assert live.process.wait(TIMEOUT) == 0
    assert json.loads(Path("end.json").read_text())["cursor"]["x"] == 70
    assert sorted(os.listdir()) == ["end.json", "vfd.log"]


def test_a_signal_is_passed_to_the_program_which_may_still_write(vfdemu):
    script = """trap 'printf bye > vfd; exit 5' TERM; printf hi > vfd
                while :; do sleep 0.05; done"""
    with running(vfdemu, "-o", "end.json", "--", "sh", "-c", script) as live:
        live.shows("hi")
        live.process.terminate()
        assert live.process.wait(TIMEOUT) == 5
    assert json.loads(Path("end.json").read_text())["bytes"]["received"] == 5


@pytest.mark.parametrize("option", ["--port", "--control"])
def test_nothing_of_the_users_is_replaced(vfdemu, option):
    Path("file").write_text("precious")
    Path("link").symlink_to("file")
    Path("folder").mkdir()
    for name in "file", "link", "folder":
        assert name in vfdemu("run", option, name, "--", "true", status=2).stderr
    assert Path("link").read_text() == "precious" and Path("folder").is_dir()


@pytest.mark.parametrize("option, path", [("--port", "vfd"), ("--control", "vfd.ctl")])
def test_a_running_modules_paths_are_not_taken(vfdemu, option, path):
    with running(vfdemu) as live:
        vfdemu("run", option, path, "--", "true", status=2)
        live.port.write_bytes(b"mine")
        live.shows("mine")


def test_a_file_that_took_the_links_place_is_not_removed(vfdemu):
    with running(vfdemu) as live:
        live.port.unlink()
        live.port.write_text("precious")
    assert live.port.read_text() == "precious"


def test_the_clock_keeps_step_and_catches_up_after_a_stop(vfdemu):
    def bracket():
        return time.monotonic(), live.ask("state")["time_us"] / 1e6, time.monotonic()

    with running(vfdemu) as live:
        first = bracket()
        live.process.send_signal(signal.SIGSTOP)
        time.sleep(0.3)
        live.process.send_signal(signal.SIGCONT)
        last = bracket()
    assert last[0] - first[2] - 0.01 <= last[1] - first[1] <= last[2] - first[0] + 0.01


def test_it_sleeps_once_its_clients_have_left(vfdemu):
    with running(vfdemu, "--listen", 0, "--rfc2217", 0, "--record", "r.vfd") as live:
        live.port.write_bytes(b"hello")
        live.open_tcp().close()
        live.open_tcp("rfc2217").close()
        live.shows("hello")
        live.await_idle()


@pytest.mark.parametrize("options", [("-m", "nagp1250aa1", "--flow", "none", "--cold"),
                                     ("-m", "gp1209a04a", "--link", "sync"),
                                     ("-m", "gu128x32f-7806a", "--link", "parallel"),
                                     ("--baud", 115200, "--flow", "none")])
def test_a_recording_replays_to_the_same_state(vfdemu, options):
    Path("bytes").write_bytes(b"\x1b@" + b"Line\x0f\x01\x0c\x0c\x0c" * 50)
    state = host(vfdemu, f'{SEND}; sleep 0.2; "{vfdemu.path}" ctl reset; {SEND}; sleep 0.1; {SEND}',
                 "--record", "r.vfd", "--control", "c", "-o", "end.txt", *options)
    assert "!reset" in Path("r.vfd").read_text()
    unsent = {"waited_us": None}  # bytes that the reset dropped had waited too
    assert vfdemu.show("state", "r.vfd") | unsent == state | unsent
    assert vfdemu.show("dots", "r.vfd") == Path("end.txt").read_text().splitlines()


def test_a_recording_shows_what_a_host_that_did_not_wait_would_lose(vfdemu):
    Path("bytes").write_bytes(b"\x1b@Hello")
    assert host(vfdemu, SEND, "-m", "nagp1250aa1", "--record", "r.vfd")["bytes"]["lost"] == 0
    assert vfdemu.show("state", "r.vfd", "--flow", "none")["bytes"]["lost"] == 4


def test_after_kill_9_the_recording_replays_and_the_paths_can_be_used_again(vfdemu):
    with running(vfdemu, "--record", "r.vfd") as live:
        live.port.write_bytes(b"kept")
        live.shows("kept")
        live.process.kill()
        live.process.wait()
    with open("r.vfd", "a") as recording:
        recording.write("@99s 41 4")
    assert vfdemu.show("text", "r.vfd")[0] == "kept"
    assert live.port.is_symlink() and live.control.is_socket()
    with running(vfdemu) as live:
        live.port.write_bytes(b"again")
        live.shows("again")


def test_a_full_disk_ends_the_run_with_a_message(vfdemu):
    done = vfdemu("run", "--view", "none", "--record", "/dev/full", status=2)
    assert "/dev/full" in done.stderr


def test_a_mistake_is_printed_as_it_happens(vfdemu):
    with running(vfdemu) as live:
        live.port.write_bytes(b"\x1f$\x00\x00\x08\x00")
        assert eventually(lambda: "bad-parameter" in live.log.read_text())
