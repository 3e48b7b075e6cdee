"""However a run ends, its outputs are written and nothing is left behind."""
import os
import select
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from conftest import expect_no_crash
from live_module import TIMEOUT, eventually, running


def read_id(name):
    return int(eventually(lambda: Path(name).exists() and Path(name).read_text()))


def is_alive(process_id):
    return Path(f"/proc/{process_id}").exists()


@pytest.mark.parametrize("script", [
    "sleep 300 & echo $! > id; wait",
    "(sleep 300 & echo $! > id); sleep 300",
    "(setsid sh -c 'echo $$ > id; exec sleep 300' &); sleep 300",
    "sh -c 'echo $$ > id; kill -STOP $$'; :",
    "sh -c 'trap \"\" TERM; echo $$ > id; exec sleep 300'; :",
], ids=["waited for", "orphan", "daemon", "suspended", "deaf"])
@pytest.mark.linux_only
def test_a_stopped_run_ends_every_descendant(vfdemu, script):
    with running(vfdemu, "--", "sh", "-c", script):
        descendant = read_id("id")
    assert not is_alive(descendant)


@pytest.mark.linux_only
def test_a_stopped_run_ends_what_an_ended_program_left_running(vfdemu):
    vfdemu("run", "--view", "none", "--", "sh", "-c",
           "sleep 300 & echo $! > id; kill $PPID")
    assert not is_alive(read_id("id"))


def test_a_process_that_is_not_the_programs_is_spared(vfdemu):
    script = 'sleep 300 & echo $! > id; exec "$0" run --view none --at 100ms -- sleep 300'
    subprocess.run(["sh", "-c", script, vfdemu.path], check=True, timeout=TIMEOUT)
    state = Path(f"/proc/{read_id('id')}/stat").read_text().split()[2]
    os.kill(read_id("id"), signal.SIGKILL)
    assert state != "Z"


def test_a_program_reads_the_terminal_and_gets_ctrl_c(vfdemu):
    script = """trap 'printf " bye" > $VFDEMU_PORT; exit 7' INT
                read -r line; printf "$line" > $VFDEMU_PORT; echo ready
                while :; do sleep 0.1; done"""
    keyboard, terminal = os.openpty()
    with subprocess.Popen(["setsid", "--ctty", vfdemu.path, "run", "--view", "none", "--record",
                           "end.vfd", "--", "sh", "-c", script],
                          stdin=terminal, stdout=terminal) as process:
        os.write(keyboard, b"typed\n")
        seen = b""
        while b"ready" not in seen:
            assert select.select([keyboard], [], [], TIMEOUT)[0]
            seen += os.read(keyboard, 100)
        os.write(keyboard, b"\x03")
        assert process.wait(TIMEOUT) == 7
    os.close(keyboard), os.close(terminal)
    assert vfdemu.show("text", "end.vfd")[0] == "typed bye"


@pytest.mark.parametrize("script, status", [("exit 3", 3), ("kill $PPID; exec sleep 300", 143)])
def test_signals_that_were_left_blocked_still_arrive(vfdemu, script, status):
    vfdemu("run", "--view", "none", "--", "sh", "-c", script, status=status,
           preexec_fn=lambda: signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals()))


def test_under_nohup_the_program_ignores_a_hang_up_too(vfdemu):
    vfdemu("run", "--view", "none", "--", "sh", "-c", "kill -HUP $PPID $$; exit 3", status=3,
           preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))


@pytest.mark.parametrize("name", ["SIGQUIT", "SIGUSR1", "SIGALRM"])
def test_other_signals_write_the_outputs_and_clean_up(vfdemu, name):
    with running(vfdemu, "-o", "end.txt") as live:
        live.port.write_bytes(b"H")
        live.process.send_signal(getattr(signal, name))
        assert live.process.wait(TIMEOUT) == 0
    assert sorted(os.listdir()) == ["end.txt", "vfd.log"]
    assert "#" in Path("end.txt").read_text()


@pytest.mark.skipif(not shutil.which("Xvfb"), reason="needs Xvfb")
@pytest.mark.parametrize("traffic", ["sleep 300", "while :; do date +%N; sleep 0.01; done"])
@pytest.mark.linux_only
def test_losing_the_display_is_like_closing_the_window(vfdemu, monkeypatch, traffic):
    monkeypatch.setenv("ASAN_OPTIONS", "detect_leaks=0")  # libdbus leaks in any SDL program
    with subprocess.Popen("Xvfb -displayfd 1 -nolisten tcp -noreset".split(),
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            monkeypatch.setenv("DISPLAY", ":" + server.stdout.readline().decode().strip())
            process = subprocess.Popen(
                [vfdemu.path, "run", "--view", "window", "--port", "vfd", "-o", "end.txt", "--",
                 "sh", "-c", f"exec > vfd; printf Hello; echo $$ > id; {traffic}"],
                stderr=subprocess.PIPE, text=True)
            eventually(lambda: Path("id").exists() or process.poll() is not None)
        finally:
            server.terminate()
    said = process.communicate(timeout=TIMEOUT)[1]
    expect_no_crash(process.returncode, said)
    if "without SDL" in said:
        assert os.listdir() == []
        return
    assert process.returncode == 0 and "the display has gone away" in said
    assert sorted(os.listdir()) == ["end.txt", "id"] and not is_alive(read_id("id"))
