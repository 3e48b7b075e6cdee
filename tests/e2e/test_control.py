"""The control socket, and vfdemu ctl."""
import json
import os
import select
import socket
from pathlib import Path

import pytest

from live_module import host, running, wait


@pytest.fixture
def live(vfdemu):
    with running(vfdemu, "-o", "end.txt") as module:
        yield module


@pytest.fixture
def ctl(vfdemu, live):
    control = live.control.absolute()
    return lambda *words, **how: vfdemu("ctl", "--control", control, *words, **how)


def test_the_socket_is_for_its_owner_alone(live):
    assert live.control.stat().st_mode & 0o777 == 0o600


def test_the_questions_answer_as_print_does(vfdemu, live, ctl):
    live.port.write_bytes(b"Hello\r\nworld")
    ctl("wait-idle")
    for verb in "dots", "memory", "text":
        assert ctl(verb).stdout.splitlines() == vfdemu.show(verb, b"Hello\r\nworld")
    assert json.loads(ctl("state").stdout)["cursor"] == {"x": 35, "y": 1}


def test_a_screenshot_is_saved_in_the_clients_folder(vfdemu, live, ctl):
    live.port.write_bytes(b"Hello")
    ctl("wait-text", "Hello")
    os.mkdir("elsewhere")
    ctl("screenshot", "now.png", cwd="elsewhere")
    vfdemu("check", "--format", "raw", "--expect", "elsewhere/now.png", "-", stdin=b"Hello")
    assert ".png" in ctl("screenshot", "now.jpg", status=2).stderr
    assert "absent/now.png" in ctl("screenshot", "absent/now.png", status=2).stderr


def test_wait_text_waits_while_others_are_answered(live):
    with live.connect() as waiter:
        waiter.sendall(b'{"verb": "wait-text", "text": "late", "timeout": "1h"}\n')
        assert live.ask("text").strip() == ""
        live.await_idle()
        assert not select.select([waiter], [], [], 0)[0]
        live.port.write_bytes(b"late")
        assert json.loads(waiter.makefile().readline()) == {"ok": True}


def test_a_wait_that_times_out_exits_1_and_shows_the_glass(live, ctl):
    live.port.write_bytes(b"other" + wait(255))
    live.shows("other")
    assert "other" in ctl("wait-text", "never", "--timeout", "50ms", status=1).stderr
    ctl("wait-idle", "--timeout", "50ms", status=1)


def test_reset_ends_a_long_action_and_drops_what_was_queued(live, ctl):
    live.port.write_bytes(b"old" + wait(255) + b"x" * 1000)
    ctl("reset")
    assert ctl("text").stdout.strip() == ""
    live.port.write_bytes(b"new")
    ctl("wait-idle")
    assert ctl("text").stdout.strip() == "new"


def test_quit_returns_once_the_outputs_are_written(live, ctl):
    ctl("quit")
    assert Path("end.txt").exists() and not live.port.is_symlink() and not live.control.exists()
    assert live.process.wait() == 0


def test_the_program_itself_may_quit(vfdemu):
    host(vfdemu, f'cd /; "{vfdemu.path}" ctl quit; exec sleep 1000', "--control", "c")


@pytest.mark.parametrize("words, expected", [
    (["frob"], "wait-text"), (["wait-text"], "argument"),
    (["dots", "more"], "argument"),
    (["dots", "--timeout", "1s"], "--timeout"),
    (["dots"], "vfdemu run --control absent")])
def test_bad_usage_exits_2(vfdemu, words, expected):
    assert expected in vfdemu("ctl", "--control", "absent", *words, status=2).stderr


def test_each_bad_line_gets_one_error_and_the_next_is_answered(live):
    lines = [b"", b"dots", b"[]", b"{}", b'{"verb": 1}', b'{"verb": "\xff\\u001b"}', b"[" * 10000,
             b'{"verb": "text"} {}', b'{"verb": "wait-text"}', b'{"verb": "text", "txet": ""}',
             b'{"verb": "wait-idle", "timeout": 5}', b'{"verb": "wait-idle", "timeout": "soon"}',
             b"x" * 1_000_000]
    with live.connect() as client:
        client.sendall(b"\n".join(lines) + b'\n{"verb": "text"}')
        client.shutdown(socket.SHUT_WR)
        *errors, last = map(json.loads, client.makefile(encoding="utf-8"))
    assert [error["error"] for error in errors] == ["bad-request"] * len(lines)
    assert last["ok"]


def test_clients_that_never_read_or_that_leave_harm_nothing(live):
    with live.connect() as non_reader:
        non_reader.sendall(b'{"verb": "memory"}\n' * 2000)
        for _ in range(200):
            with live.connect() as short_lived:
                short_lived.sendall(b'{"verb": "wait-text", "text": "never", "timeout": "1h"}\n')
        live.await_idle()
        assert live.ask("state")["format"] == 1
