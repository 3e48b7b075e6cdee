"""The terminal view, in tmux, which says what a terminal would make of our output."""
import os
import re
import shlex
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

BRAILLE_BITS = [(1, 8), (2, 16), (4, 32), (64, 128)]


def dots_of(screen):
    """The dots inside the last border on a screen of half blocks or Braille."""
    inside = re.findall(r"╭─+╮\n((?:│.*│\n)+)╰─+╯", screen)
    lines = [line[1:-1] for line in inside[-1].splitlines()] if inside else []
    if lines and len(lines[0]) == 140:
        return ["".join(".#"[cell in half] for cell in line)
                for line in lines for half in ("▀█", "▄█")]
    return ["".join(".#"[bool(max(ord(cell) - 0x2800, 0) & bit)] for cell in line for bit in bits)
            for line in lines for bits in BRAILLE_BITS]


class Terminal:
    def __init__(self, vfdemu):
        self.vfdemu = vfdemu
        self.tmux("new-session", "-d", "-x", 150, "-y", 40, "PS1='ready> ' sh")
        self.until(lambda: "ready>" in self.screen())
        self.as_found = self.state()

    def tmux(self, *args):
        command = ["tmux", "-u", "-f", "/dev/null", "-S", "tmux.socket", *map(str, args)]
        return subprocess.run(command, capture_output=True, check=True).stdout.decode()

    def screen(self, *options):
        return self.tmux("capture-pane", "-p", *options)

    def state(self):
        tty, *modes = self.tmux("display", "-p", "#{pane_tty} #{cursor_flag} #{alternate_on} "
                                "#{scroll_region_upper} #{scroll_region_lower}").split()
        return modes, subprocess.check_output(["stty", "-F", tty, "-g"])

    def until(self, condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline, self.screen()
            time.sleep(0.03)

    def start(self, arguments, environment=""):
        Path("start").write_text(f"echo $$ > pid; {environment} "
                                 f"exec {shlex.quote(self.vfdemu.path)} {arguments}")
        self.tmux("send-keys", "sh start", "Enter")

    def await_glass(self, text):
        dots = self.vfdemu.show("dots", text)
        self.until(lambda: dots_of(self.screen()) == dots)

    def await_prompt(self):
        self.until(lambda: self.screen().rstrip().endswith("ready>"))

    def send(self, data):
        self.until(Path("port").exists)
        port = os.open("port", os.O_WRONLY | os.O_NOCTTY)
        os.write(port, data)
        os.close(port)


@pytest.fixture
def terminal(vfdemu, monkeypatch):
    if not shutil.which("tmux"):
        pytest.skip("needs tmux")
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    opened = Terminal(vfdemu)
    yield opened
    opened.tmux("kill-server")


def test_it_fits_the_width_and_follows_a_resize(terminal):
    terminal.start("run --port port")
    terminal.send(b"Hello")
    terminal.await_glass(b"Hello")
    assert "█" in terminal.screen()
    terminal.tmux("resize-window", "-x", 80, "-y", 24)
    terminal.until(lambda: "█" not in terminal.screen())
    terminal.await_glass(b"Hello")
    terminal.tmux("resize-window", "-x", 40, "-y", 24)
    terminal.until(lambda: "merged" in terminal.screen())


def test_diagnostics_scroll_above_the_picture(terminal):
    terminal.start("run --port port")
    terminal.send(b"Hello")
    terminal.await_glass(b"Hello")
    terminal.send(b"".join(b"\x1fX" + bytes([level]) + b"\r" for level in range(9, 29)))
    terminal.until(lambda: "byte 81" in terminal.screen())
    terminal.await_glass(b"Hello")


@pytest.mark.parametrize("environment, coloured", [("", True), ("NO_COLOR=1", False)])
def test_no_color_is_honoured(terminal, environment, coloured):
    terminal.start("run", environment)
    terminal.await_glass(b" ")
    assert ("\033[" in terminal.screen("-e")) == coloured


@pytest.mark.parametrize("ending", ["q", "C-c", signal.SIGTERM, signal.SIGUSR1])
def test_it_leaves_the_terminal_as_it_found_it(terminal, ending):
    terminal.start("run")
    terminal.await_glass(b" ")
    assert terminal.state() != terminal.as_found
    if isinstance(ending, str):
        terminal.tmux("send-keys", ending)
    else:
        os.kill(int(Path("pid").read_text()), ending)
    terminal.await_prompt()
    assert terminal.state() == terminal.as_found


def test_it_restores_the_terminal_when_stopped_and_redraws_when_continued(terminal):
    terminal.start("run")
    terminal.await_glass(b" ")
    terminal.tmux("send-keys", "C-z")
    terminal.await_prompt()
    assert terminal.state() == terminal.as_found
    terminal.tmux("send-keys", "fg", "Enter")
    terminal.await_glass(b" ")


def test_a_replay_ends_by_itself_and_leaves_its_last_picture(terminal):
    Path("trace.vfd").write_text('"A" +1h "B"')
    terminal.start("replay --speed 36000 - < trace.vfd")
    terminal.await_glass(b"AB")
    terminal.await_prompt()
    assert terminal.state() == terminal.as_found


def test_a_piped_replay_draws_what_has_come_and_ends_with_the_pipe(terminal):
    os.mkfifo("pipe")
    terminal.start("replay --view terminal -o last.txt - < pipe")
    with open("pipe", "wb", buffering=0) as pipe:
        pipe.write(b"0C 41\n")
        terminal.await_glass(b"A")
        pipe.write(b"42\n")
        terminal.await_glass(b"AB")
    terminal.await_prompt()
    assert Path("last.txt").read_text().split() == terminal.vfdemu.show("dots", b"AB")


def test_a_replay_of_an_endless_pipe_can_be_left(terminal):
    os.mkfifo("pipe")
    with subprocess.Popen("exec yes '0B 41 +1s' > pipe", shell=True):
        terminal.start("replay --format vfd - < pipe")
        terminal.await_glass(b"A")
        terminal.tmux("send-keys", "q")
        terminal.await_prompt()
    assert terminal.state() == terminal.as_found


def test_a_replay_takes_the_playback_keys(terminal):
    Path("trace.vfd").write_text('"A" +1h "B" +1h "C"')
    terminal.start("replay trace.vfd")
    terminal.await_glass(b"A")
    for key, text in [("Right", b"AB"), ("End", b"ABC"), ("Left", b"AB")]:
        terminal.tmux("send-keys", key)
        terminal.await_glass(text)


def test_a_live_run_has_the_count_the_pause_and_the_restart(terminal):
    terminal.start("run --quiet --port port")
    terminal.send(b"AB\x1fX\x09C")
    terminal.until(lambda: re.search(r"^1 mistake .* byte 2 .*bad-param", terminal.screen(), re.M))
    terminal.tmux("send-keys", "m", "Space")
    terminal.until(lambda: "vfdemu: byte 2" in terminal.screen() and "paused" in terminal.screen())
    for key, text in [("Left", b"AB"), ("Left", b"AB"), ("Left", b"A"), ("r", b" ")]:
        terminal.tmux("send-keys", key)
        terminal.await_glass(text)
    terminal.until(lambda: "paused" not in terminal.screen())


def test_a_pipe_gets_the_last_picture_at_once_and_plain(vfdemu):
    Path("trace.vfd").write_text('"A" +1h "B"')
    printed = vfdemu("replay", "trace.vfd").stdout
    assert dots_of(printed) == vfdemu.show("dots", b"AB")
    assert "\033" not in printed


def test_a_missing_display_falls_back_to_the_terminal(vfdemu, monkeypatch):
    monkeypatch.setenv("ASAN_OPTIONS", "detect_leaks=0")  # SDL's, from a failed start
    monkeypatch.setenv("DISPLAY", "gone")
    assert dots_of(vfdemu("replay", "-", stdin=b"\x0cHi").stdout) == vfdemu.show("dots", b"\x0cHi")
    assert "--view terminal" in vfdemu("run", "--view", "window", status=2).stderr


def test_the_keys_are_listed_on_request(terminal):
    terminal.start("run")
    terminal.await_glass(b" ")
    terminal.tmux("send-keys", "?")
    terminal.until(lambda: re.search(r"\br +start again", terminal.screen()))
    assert "twice as fast" not in terminal.screen()
