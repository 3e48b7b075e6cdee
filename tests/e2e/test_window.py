"""The real window, under Xvfb: press its keys, and read what it shows."""
import os
import shutil
import signal
import struct
import subprocess
import time
from pathlib import Path

import pytest

from conftest import expect_no_crash

TOOLS = ["Xvfb", "xdotool", "xwd", "xclip"]
pytestmark = pytest.mark.skipif(not all(map(shutil.which, TOOLS)), reason=f"needs {TOOLS}")

# In the flat style at scale 5, the NAGP1250AB's dots are 5 by 7 pixels apart, in a margin of 5.
# The strip under them is 42 high.
FLAT = ("--style", "flat", "--scale", 5)
FLAT_SIZE = (140 * 5 + 10, 32 * 7 + 10 + 42)


def until(condition):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline, "the window never showed it"
        time.sleep(0.03)
    return result


@pytest.fixture(scope="module")
def display():
    command = "Xvfb -displayfd 1 -screen 0 1600x1200x24 -nolisten tcp -noreset".split()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        yield ":" + server.stdout.readline().decode().strip()
        server.terminate()


class Window:
    def __init__(self, vfdemu, process):
        self.vfdemu, self.process = vfdemu, process
        self.id = until(self.find)
        self.xdotool("windowfocus", "--sync", self.id)

    def find(self):
        if self.process.poll() is not None:
            error = self.process.stderr.read().decode()
            if "without SDL" in error:
                pytest.skip("built without SDL")
            pytest.fail(error)
        return self.xdotool("search", "--onlyvisible", "--name", " - vfdemu$")

    def xdotool(self, *args):
        done = subprocess.run(["xdotool", *map(str, args)], capture_output=True, timeout=60)
        return done.stdout.decode().strip()

    def press(self, *keys):
        self.xdotool("key", *keys)

    def point(self, x, y, *then):
        self.xdotool("mousemove", "--window", self.id, x, y, *then)

    def title(self):
        return self.xdotool("getwindowname", self.id)

    def pixels(self):
        """Rows of # and . for the pixels whose green is bright."""
        dump = subprocess.run(["xwd", "-silent", "-id", self.id], capture_output=True).stdout
        if not dump:  # it was caught in a resize
            return self.pixels()
        header = struct.unpack(">20I", dump[:80])
        width, height, stride = header[4], header[5], header[12]
        green = dump[-height * stride + 1::4].translate(b"." * 100 + b"#" * 156).decode()
        return [green[y * stride // 4:][:width] for y in range(height)]

    def size(self):
        pixels = self.pixels()
        return len(pixels[0]), len(pixels)

    def sleeps_for_a_second(self):
        def wake_ups():
            return [line for line in open(f"/proc/{self.process.pid}/status") if "ctxt" in line]

        before = wake_ups()
        time.sleep(1)
        return wake_ups() == before

    def await_glass(self, text):
        """The top 24 rows, since the timeline may lie over the last ones."""
        dots = self.vfdemu.show("dots", text)[:24]
        until(lambda: [row[7::5][:140] for row in self.pixels()[8::7][:24]] == dots)

    def await_words(self, words, shown=True):
        """Looks for words in the 7x15 face, 9 pixels apart as in a small window."""
        font = self.vfdemu("font", "-m", "gu128x32f-7806a", "7x15").stdout
        glyphs = [font.split(f"ENCODING {ord(letter)}\n")[1].split("BITMAP")[1].split()[:15]
                  for letter in words]
        wanted = ["..".join(f"{int(glyph[y], 16) >> 1:07b}" for glyph in glyphs)
                  .replace("0", ".").replace("1", "#") for y in range(15)]
        assert "#" in "".join(wanted)
        until(lambda: contains(self.pixels(), wanted) == shown)


def contains(pixels, wanted):
    for y in range(len(pixels) - len(wanted)):
        x = pixels[y + 8].find(wanted[8])
        while x >= 0:
            if all(pixels[y + i].startswith(row, x) for i, row in enumerate(wanted)):
                return True
            x = pixels[y + 8].find(wanted[8], x + 1)
    return False


@pytest.fixture
def window(vfdemu, display, monkeypatch):
    monkeypatch.setenv("DISPLAY", display)
    # Xlib and SDL keep some memory until exit, from libraries that are unloaded by then.
    monkeypatch.setenv("ASAN_OPTIONS", "detect_leaks=0")
    processes = []

    def open_window(*args, trace=None, piped=None, program=()):
        if trace:
            Path("trace.vfd").write_text(trace)
        command = [vfdemu.path, *map(str, args), "--view", "window"] + ["trace.vfd"] * bool(trace)
        command += ["--", *program] * bool(program)
        processes.append(subprocess.Popen(command, stdin=piped, stderr=subprocess.PIPE))
        return Window(vfdemu, processes[-1])

    yield open_window
    for process in processes:
        process.terminate()
        stderr = process.communicate(timeout=60)[1].decode()
        expect_no_crash(process.returncode, stderr)


def send(data):
    until(Path("port").exists)
    port = os.open("port", os.O_WRONLY | os.O_NOCTTY)
    os.write(port, data)
    os.close(port)


def test_it_shows_what_the_port_is_sent_and_r_resets(window):
    live = window("run", "--port", "port", *FLAT)
    send(b"Hello")
    live.await_glass(b"Hello")
    assert live.size() == FLAT_SIZE
    live.press("r")
    live.await_glass(b" ")
    live.press("q")
    assert live.process.wait(60) == 0
    assert not os.path.lexists("port")


def test_mistakes_are_counted_under_the_glass_and_their_list_scrolls(window):
    live = window("run", "--port", "port", "--quiet", *FLAT)
    live.await_words("no mistakes")
    send(b"".join(b"\x1fX" + bytes([level]) + b"\r" for level in range(9, 89)))
    live.await_words("80 mistakes  byte 316")
    live.point(300, FLAT_SIZE[1] - 20, "click", 1)
    live.await_words("level is 9,")
    live.await_words("and 16 more", shown=False)
    live.press(*["Next"] * 20)
    live.await_words("and 16 more")
    live.xdotool("click", "--repeat", 60, "--delay", 1, 4)  # the wheel
    live.await_words("level is 9,")
    live.press("Escape")
    until(lambda: live.size() == FLAT_SIZE)


def test_a_suggestion_is_shown_under_the_glass(window, vfdemu):
    Path("hello.vfd").write_text('"Hello there"')
    vfdemu("convert", "--baud", 9600, "-o", "slow.vcd", "hello.vfd")
    replay = window("replay", "--baud", 38400, "slow.vcd", *FLAT)
    replay.await_words("--baud 9600")


def test_the_inspectors_commands_scroll(window):
    replay = window("replay", "--inspect", *FLAT, trace='"first"' + " 0D" * 40 + ' "last"')
    replay.await_words('"last"')
    replay.await_words('"first"', shown=False)
    replay.press(*["Prior"] * 6)
    replay.await_words('"first"')


def test_a_pause_freezes_a_ports_view_and_steps_through_what_arrives(window):
    live = window("run", "--port", "port", "--control", "ctl", *FLAT)
    send(b"AB")
    live.await_glass(b"AB")
    live.press("space")
    until(lambda: "(paused)" in live.title())
    send(b"CD")
    live.vfdemu("ctl", "--control", "ctl", "wait-text", "ABCD")
    for key, text in [("Left", b"A"), ("Right", b"AB"), ("Right", b"ABC"), ("Home", b" ")]:
        live.press(key)
        live.await_glass(text)
    live.press("space")
    live.await_glass(b"ABCD")
    until(lambda: "(paused)" not in live.title())


def test_hold_keeps_the_window_and_r_starts_the_program_again(window):
    Path("host.sh").write_text('printf x >> runs; cat runs > "$VFDEMU_PORT"\n'
                               '[ "$(cat runs)" = xx ] && exec sleep 600; exit 3')
    live = window("run", "--hold", *FLAT, program=["sh", "host.sh"])
    live.await_words("exit status 3")
    for text in b"xx", b"xxx":
        live.press("r")
        live.await_glass(text)
    live.await_words("exit status 3")
    live.press("q")
    assert live.process.wait(60) == 3


def test_watch_shows_an_error_under_the_last_good_picture(window):
    replay = window("replay", "--watch", *FLAT, trace='"One" 1F 58 09')
    replay.await_words("1 mistake")
    Path("trace.vfd").write_text('"Two"\n1B 4G')
    replay.await_words("error  trace.vfd:2")
    replay.await_glass(b"One")
    Path("trace.vfd").write_text('"Two"')
    replay.await_glass(b"Two")
    replay.await_words("no mistakes")
    until(replay.sleeps_for_a_second)


def test_a_piped_replay_draws_and_steps_before_the_pipe_ends(window):
    reading, writing = os.pipe()
    os.write(writing, b"0C 41\n")
    replay = window("replay", "-", "-o", "last.txt", *FLAT, piped=reading)
    replay.await_glass(b"A")
    os.write(writing, b"42\n")
    replay.await_glass(b"AB")
    replay.press("Left")
    replay.await_glass(b"A")
    replay.press("q")
    assert replay.process.wait(60) == 0
    assert Path("last.txt").read_text().split() == replay.vfdemu.show("dots", b"AB")
    os.close(reading)
    os.close(writing)


def test_an_idle_window_is_never_woken(window):
    live = window("run", "--port", "port", "--inspect", *FLAT)
    send(b"Hello")
    live.await_words('"Hello"')
    until(live.sleeps_for_a_second)
    live.press("space")
    until(lambda: "(paused)" in live.title())
    until(live.sleeps_for_a_second)
    assert live.process.poll() is None


def test_dots_stay_even_after_a_resize(window):
    replay = window("replay", *FLAT, trace="1F 28 61 40 03")  # all dots on
    replay.xdotool("windowmove", replay.id, 0, 0)
    replay.xdotool("windowsize", replay.id, 1499, 611)  # room for a pitch of 10, with dots of 8
    until(lambda: any("########.." * 140 in row for row in replay.pixels()))


def test_a_screenshot_never_overwrites(window, vfdemu):
    Path("vfdemu-001.png").write_text("precious")
    replay = window("replay", *FLAT, trace='"Hello"')
    replay.await_glass(b"Hello")
    replay.press("s")
    replay.await_words("saved vfdemu-002.png")
    assert Path("vfdemu-001.png").read_text() == "precious"
    vfdemu("check", "--expect", "vfdemu-002.png", "trace.vfd")


def test_c_copies_the_text(window):
    replay = window("replay", *FLAT, trace='"Hello" 0D 0A "there"')
    replay.await_glass(b"Hello\r\nthere")
    replay.press("c")
    paste = "xclip -o -selection clipboard".split()
    until(lambda: subprocess.run(paste, capture_output=True).stdout.startswith(b"Hello\nthere"))


def test_the_keys_are_listed_on_request(window):
    replay = window("replay", *FLAT, trace='"Hello"')
    replay.press("question")
    replay.await_words("next diagnostic")
    replay.press("Escape")
    replay.await_words("next diagnostic", shown=False)


def test_the_inspector_shows_commands_mistakes_and_the_dot_under_the_mouse(window):
    replay = window("replay", *FLAT, trace='"Hello" 1F 58 09')
    replay.await_glass(b"Hello")
    replay.press("i")
    replay.await_words('"Hello"')
    replay.await_words("bad-parameter")
    replay.await_words("received" + "8".rjust(14))
    left = (replay.size()[0] - FLAT_SIZE[0]) // 2  # the window has grown wider than the tube
    replay.point(left + 5 + 100 * 5 + 2, 5 + 9 * 7 + 3)
    replay.await_words("x 100  y 9  row 1")
    replay.press("i")
    until(lambda: replay.size() == FLAT_SIZE)


def test_the_inspector_shows_the_memories_of_the_7806(window):
    replay = window("replay", "-m", "gu128x32f-7806a", "--inspect", "--scale", 5, trace='"Hello"')
    replay.await_words("48 65 6C 6C 6F")
    replay.await_words("CG RAM")


def test_the_playback_keys(window):
    replay = window("replay", *FLAT, trace='"A" +1h "B" +1h "C" 1F 58 09 +1h "D"')
    replay.await_glass(b"A")
    replay.press("space")
    until(lambda: "(paused)" in replay.title())
    for key, text in [("Right", b"AB"), ("d", b"ABC"), ("End", b"ABCD"), ("Left", b"ABC")]:
        replay.press(key)
        replay.await_glass(text)
    replay.press("Home", *["plus"] * 16)
    replay.await_words("x65536")
    replay.press("space")
    replay.await_glass(b"ABCD")
    until(lambda: "(end)" in replay.title())


def test_dragging_the_timeline_seeks(window):
    replay = window("replay", *FLAT, trace='"A" +1h "B" +1h "C" +1h "D"')
    replay.await_glass(b"A")
    replay.press("space")
    replay.await_words("3:00:00")
    bar = FLAT_SIZE[1] - 42 - 8
    replay.point(280, bar, "mousedown", 1)
    replay.await_glass(b"AB")
    replay.point(700, bar - 50)
    replay.await_glass(b"ABCD")
    replay.point(40, bar, "mouseup", 1)
    replay.await_glass(b"A")


def test_a_signal_closes_a_replay_and_the_outputs_are_of_the_whole_trace(window, vfdemu):
    replay = window("replay", "-o", "end.txt", *FLAT, trace='"A" +1h "B"')
    replay.await_glass(b"A")
    replay.process.send_signal(signal.SIGINT)
    assert replay.process.wait(60) == 0
    assert Path("end.txt").read_text().splitlines() == vfdemu.show("dots", b"AB")


@pytest.fixture
def window_manager(window):
    if not shutil.which("openbox"):
        pytest.skip("needs openbox")
    with subprocess.Popen(["openbox", "--startup", "touch managed"], stderr=subprocess.DEVNULL,
                          env={**os.environ, "HOME": os.getcwd()}) as manager:
        until(Path("managed").exists)
        yield
        manager.terminate()


def test_full_screen_and_back(window, window_manager):
    replay = window("replay", *FLAT, trace='"Hello"')
    replay.await_glass(b"Hello")
    replay.press("f")
    until(lambda: replay.size() == (1600, 1200))
    replay.press("Escape")
    until(lambda: replay.size() == FLAT_SIZE)


def test_a_button_is_pressed_by_its_key_and_by_the_mouse(window, monkeypatch, tmp_path):
    if not shutil.which("c++"):
        pytest.skip("needs a C++ compiler")
    monkeypatch.setenv("XDG_CACHE_HOME", os.environ.get("XDG_CACHE_HOME", str(tmp_path)))
    Path("S.ino").write_text("""void setup() { Serial.begin(38400); pinMode(2, INPUT_PULLUP); }
        void loop() { Serial.printf("\\v%d %-4d", digitalRead(2), analogRead(A0)); delay(20); }""")
    live = window("sketch", "--style=flat", "--scale=5", "--button=2", "--button=A0=99", "S.ino")
    live.await_words("A0=99")
    live.xdotool("keydown", "2")
    live.await_glass(b"1 99")
    live.point(FLAT_SIZE[0] // 2 - 50, FLAT_SIZE[1] - 20, "keyup", "2", "mousedown", 1)
    live.await_glass(b"0 1023")
    live.xdotool("mouseup", 1)
    live.await_glass(b"1 1023")
