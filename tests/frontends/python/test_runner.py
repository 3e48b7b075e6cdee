"""python3 -m vfdemu: how a script starts, keeps time and ends."""
import contextlib
import json
import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

from vfdemu import Module

UART = "import machine, time; uart = machine.UART(0, 38400)\n"
EXAMPLE = Path(__file__).parents[3] / "examples/micropython/main.py"


@pytest.mark.parametrize("pins", [["--pin", "SBUSY=4", "--pin", "RESET_N=5"], []])
def test_the_example_counts_the_seconds(run, pins):
    done = run(EXAMPLE.read_text(), *pins, "--at", "61.5s")
    assert done.stdout.split() == ["Running", "for", "00:01:01"]
    assert "\nmain.py on nagp1250ab: no mistakes\n" in done.stderr


def test_a_script_has_its_arguments_its_folder_and_lib(run, tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/driver.py").write_text(
        UART + "def show(text: Unknown) -> None: uart.write(text)")
    run("import sys, driver; driver.show(' '.join([__name__, *sys.argv[1:]]))",
        arguments=["--at", "x"], shows="__main__ --at x")


@pytest.mark.parametrize("loop", [
    "while True: time.sleep(1)",
    "while True: time.ticks_ms()",
    "while True: pass",
    "while True:\n    pass",
    "import signal; signal.pause()",
    "while True:\n    try: time.sleep(1)\n    except Exception: pass",
    "while True:\n    try: time.sleep(1)\n    except: pass",
    "try: time.sleep(99)\nfinally: uart.write('late')",
    "import asyncio; asyncio.run(asyncio.sleep(99))",
])
def test_at_stops_any_script(run, loop):
    run(f"{UART}uart.write('Hi')\n{loop}", "--at", "10s", shows="Hi")


def test_a_stopped_script_keeps_what_it_wrote_to_files(run, tmp_path):
    run(UART + "uart.write('A'); log = open('log', 'w'); log.write('kept')\n"
        "try: time.sleep(9)\nfinally: log.write(' too')", "--at", "1s")
    assert (tmp_path / "log").read_text() == "kept too"


def test_every_clock_is_emulated(run):
    run("""
        import serial, time
        clocks = time.time, time.monotonic, time.perf_counter
        before = [clock() for clock in clocks]
        time.sleep(3600)
        serial.Serial("COM3", 38400).write(
            b" ".join(b"%d" % round(clock() - then) for clock, then in zip(clocks, before)))
        """, shows="3600 3600 3600")


def test_threads_sleep_side_by_side(run):
    run(UART + """import threading
def say(text, delay): time.sleep(delay); uart.write(f"{text}{time.ticks_ms() // 1000}")
for words in ("c", 300), ("a", 100), ("b", 200): threading.Thread(target=say, args=words).start()
""", shows="a100b200c300")


def test_a_model_file_can_add_the_link_that_a_script_uses(run, tmp_path):
    (tmp_path / "mine.json").write_text('{"base": "gu140x32f-7003", "has_i2c": true}')
    run("import machine; machine.I2C(0, freq=100_000).writeto(0x50, b'Hi')",
        "-m", "mine.json", shows="Hi")


def test_timers_outlive_the_script(run):
    run(UART + "machine.Timer(period=1000, callback=lambda timer: uart.write('x'))",
        "--at", "3.5s", shows="xxx")


def test_a_timer_waits_for_the_end_of_a_transfer(run):
    run("""
        import machine
        spi = machine.SPI(0, 10_000, polarity=1, phase=1)
        machine.Timer(mode=0, period=2, callback=lambda timer: spi.write(flip(b"!")))
        spi.write(flip(b"Whole"))
        """, "--at", "1s", shows="Whole!")


def test_an_exception_shows_its_own_traceback_and_the_glass(run):
    done = run(UART + "uart.write('So far')\nuart.sendbreak()", status=1, shows="So far")
    assert 'File "main.py", line 4' in done.stderr and done.stderr.count("File ") == 1
    assert "no stand-in for machine.UART.sendbreak" in done.stderr


@pytest.mark.parametrize("line, name", [("from machine import I2S", "machine.I2S"),
                                        ("import bluetooth", "bluetooth")])
def test_a_missing_import_is_named(run, line, name):
    assert f"no stand-in for {name}" in run(line, status=1).stderr


def test_the_exit_status(run):
    run(UART + "uart.write('A'); raise SystemExit(7)", status=7, shows="A")
    assert "no-input" in run("pass", status=1).stderr
    assert "did you mean --link" in run("", "--lnk", "sync", status=2).stderr
    assert "is an input too" in run("", "--record", "main.py", status=2).stderr
    assert "--reset-on" in run("", "--help").stdout


def test_an_interrupt_still_gives_the_results(tmp_path):
    (script := tmp_path / "main.py").write_text(
        UART + "uart.write('Hi'); print(flush=True); input()")
    with subprocess.Popen([sys.executable, "-m", "vfdemu", "--print", "text", script], text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        child.stdout.readline()
        child.send_signal(signal.SIGINT)
        assert (child.stdout.read().strip(), child.wait(60)) == ("Hi", 0)


@contextlib.contextmanager
def controlled(tmp_path, source, *options, status=0):
    """Gives a function that sends a request to the script's control socket."""
    (tmp_path / "main.py").write_text(source)
    with subprocess.Popen([sys.executable, "-m", "vfdemu", "--view", "none", "--control", "ctl",
                           *options, "main.py"], cwd=tmp_path, stdin=subprocess.PIPE) as child, \
            socket.socket(socket.AF_UNIX) as client:
        while client.connect_ex(str(tmp_path / "ctl")) and child.poll() is None:
            time.sleep(0.02)
        replies = client.makefile()

        def ask(verb, **keys):
            client.sendall(json.dumps({"verb": verb, **keys}).encode() + b"\n")
            reply = json.loads(replies.readline())
            assert reply["ok"], reply
            return reply.get(verb)

        try:
            ask.child = child
            yield ask
            if child.poll() is None:
                ask("quit")
            assert child.wait(60) == status
        finally:
            child.kill()


@pytest.mark.parametrize("rest", [
    "",
    "input()",
    "while True: pass",
    "while True:\n    try: time.sleep(1)\n    except: pass",
    "import _thread\ndef idle():\n    time.sleep(2); uart.write(f'stale{driver.runs}')\n"
    "if driver.runs == 1: _thread.start_new_thread(idle, ())\ntime.sleep(99)",
])
def test_a_script_starts_again_with_fresh_modules(tmp_path, rest):
    (tmp_path / "driver.py").write_text(
        "with open('runs', 'a+') as file: runs = file.write('x') and file.tell()")
    with controlled(tmp_path, f"{UART}import driver; uart.write(f'run {{driver.runs}}')\n{rest}") \
            as ask:
        ask("wait-text", text="run 1")
        ask("restart")
        ask("wait-text", text="run 2")
        time.sleep(2.5 * ("stale" in rest))
        assert ask("text").strip() == "run 2"


def await_error(capfd, text):
    deadline, printed = time.monotonic() + 60, ""
    while text not in (printed := printed + capfd.readouterr().err):
        assert time.monotonic() < deadline, printed
        time.sleep(0.02)


@pytest.mark.parametrize("rest, options", [
    ("", []), ("while True: time.sleep(1)", []), ("while True: pass", []), ("input()", []),
    ("while True: time.sleep(1)", ["--at", "1s"]), ("import os; os.chdir('/')", []),
])
def test_watch_reads_the_script_and_its_modules_again(tmp_path, rest, options):
    (tmp_path / "far").mkdir()
    (module := tmp_path / "far/words.py").write_text("word = b'One\\x1fX\\x09'")
    source = f"{UART}import sys; sys.path.append('far'); import words\nuart.write(words.word)\n"
    with controlled(tmp_path, source + rest, "--watch", *options) as ask:
        ask("wait-text", text="One")
        module.write_text("word = 'Two'")
        ask("wait-text", text="Two")
        (tmp_path / "main.py").write_text(f"{source}uart.write('Three')\n{rest}")
        ask("wait-text", text="TwoThree")
        assert ask("text").strip() == "TwoThree" and not ask("state")["diagnostics"]


@pytest.mark.parametrize("name, broken, complaint", [
    ("main.py", "def (", "SyntaxError"), ("main.py", "nonsense", "NameError"),
    ("words.py", "word = (", "SyntaxError"), ("mine.json", "{", "mine.json"),
])
def test_watch_keeps_the_last_good_picture(tmp_path, capfd, name, broken, complaint):
    (tmp_path / "words.py").write_text("word = 'Good'")
    (tmp_path / "mine.json").write_text('{"base": "nagp1250ab"}')
    source = f"{UART}import words; uart.write(words.word)"
    with controlled(tmp_path, source, "--watch", "-m", "mine.json") as ask:
        ask("wait-text", text="Good")
        sound = (tmp_path / name).read_text()
        (tmp_path / name).write_text(broken)
        await_error(capfd, complaint)
        ask("wait-text", text="Good")
        (tmp_path / name).write_text(sound)
        (tmp_path / "words.py").write_text("word = 'Mended'")
        ask("wait-text", text="Mended")


def test_watch_writes_the_results_of_each_run_and_then_sleeps(tmp_path, capfd):
    with controlled(tmp_path, UART + "uart.write('A')", "--watch", "--record", "run.vfd") as ask:
        await_error(capfd, "no mistakes")
        (tmp_path / "main.py").write_text(UART + "uart.write('B')")
        await_error(capfd, "no mistakes")
        assert "41" not in (recording := (tmp_path / "run.vfd").read_text().split())
        assert "42" in recording or '"B"' in recording

        def wake_ups():
            time.sleep(0.5)
            return [line for status in Path(f"/proc/{ask.child.pid}/task").glob("*/status")
                    for line in status.read_text().splitlines() if "ctxt" in line]

        assert any(wake_ups() == wake_ups() for _ in range(20))
        ask.child.send_signal(signal.SIGINT)
        ask.child.wait(60)


def test_a_module_of_the_script_is_not_recorded_over(tmp_path, run):
    (tmp_path / "driver.py").write_text("precious = 1")
    assert "is an input too" in run("import driver", "--record", "driver.py", status=2).stderr
    assert (tmp_path / "driver.py").read_text() == "precious = 1"


def test_a_missing_scripts_name_cannot_control_the_terminal():
    done = subprocess.run([sys.executable, "-m", "vfdemu", "\033[2J.py"], capture_output=True)
    assert done.returncode == 2 and b"cannot read \\x1B[2J.py" in done.stderr


def test_an_endless_script_with_no_view_gets_a_note(tmp_path):
    (tmp_path / "main.py").write_text(UART + "uart.write('A')\nwhile True: time.sleep(1)")
    with subprocess.Popen([sys.executable, "-m", "vfdemu", "--print", "text", "main.py"], text=True,
                          cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as script:
        note = script.stderr.readline() + script.stderr.readline()  # one names the pins
        script.terminate()
        assert script.stdout.read().strip() == "A" and "--at 10s" in note


def test_a_paused_script_stands_still(tmp_path):
    with controlled(tmp_path, UART + "while True: uart.write('\\vA'); time.sleep_ms(5)") as ask:
        ask("wait-text", text="A")
        ask("pause")
        time.sleep(0.2)
        before = ask("state")
        time.sleep(0.2)
        assert ask("state") == before
        ask("resume")
        time.sleep(0.2)
        assert ask("state") != before


def test_a_view_shows_the_glass_in_real_time(tmp_path):
    (script := tmp_path / "main.py").write_text(
        UART + "uart.write(b'\\xdb' * 4); time.sleep(1.5); uart.write(b'\\x0c')")
    ours, theirs = os.openpty()
    began, shown = time.monotonic(), b""
    with subprocess.Popen([sys.executable, "-m", "vfdemu", "--view", "terminal", script],
                          stdin=subprocess.DEVNULL, stdout=theirs,
                          env={**os.environ, "TERM": "xterm"}) as child:
        os.close(theirs)
        with contextlib.suppress(OSError):  # the end of a terminal's output
            while block := os.read(ours, 65536):
                shown += block
    os.close(ours)
    assert child.returncode == 0 and time.monotonic() - began > 1.5
    assert "⣿".encode() in shown  # 80 columns take braille; the last picture is blank


def test_results_and_recordings(run, tmp_path):
    run("""
        import machine
        machine.SPI(0, 50_000, polarity=1, phase=1).write(flip(b"Kept"))
        """, "--record", "run.vfd", "-o", "run.png", "-o", "run.gif", shows="Kept")
    replayed = Module.from_capture(tmp_path / "run.vfd")
    assert (replayed.text, replayed.difference(tmp_path / "run.png")) == ("Kept", "")
    assert (tmp_path / "run.gif").read_bytes().startswith(b"GIF89a")


def test_micropython_has_its_own_words(run):
    run("""
        import gc, sys, ustruct, utime, machine
        SIZE = const(2)

        @micropython.viper
        def bump(buffer, count: int):
            bytes_: ptr8 = ptr8(buffer)
            for i in range(count):
                bytes_[i] += 257

        text = bytearray(ustruct.pack("<H", 0x4241))
        bump(text, SIZE)
        assert gc.mem_free() > 0 and len(utime.localtime()) == 8
        assert utime.ticks_diff(utime.ticks_add(0, -5), 0) == -5
        machine.UART(0, 38400).write(text + sys.implementation.name.encode())
        """, shows="BCmicropython")


HEEDS_BUSY = """
    from machine import Pin, SPI
    import time
    busy, spi = Pin(35, Pin.IN, %s), SPI(0, 1_000_000, polarity=1, phase=1)
    for byte in flip(b"Hello"):
        while busy():
            pass
        spi.write(bytes([byte]))
        time.sleep_us(5)
    """


def test_a_busy_pin_that_is_polled_is_wired(run):
    assert "--pin SBUSY=35" in run(HEEDS_BUSY % "None", "-m", "gp1209a04a", shows="Hello").stderr


def test_a_busy_pin_that_is_pulled_up_is_named(run):
    source, options = HEEDS_BUSY % "Pin.PULL_UP", ("-m", "gp1209a04a", "--at", "10s")
    assert run(source, *options, status=1).stderr.count("perhaps --pin BUSY=35") == 1
    assert not run(source, *options, "-q", status=1).stderr
    assert "vfdemu:" not in run(source, *options, "--pin", "BUSY=35", shows="Hello").stderr


def test_an_endless_wait_for_an_unwired_pin_is_reported_while_it_lasts(run):
    done = run(UART + "uart.write('A'); busy = machine.Pin(4, 0, machine.Pin.PULL_UP)\n"
               "while busy(): pass", "--at", "10s", shows="A")
    assert "perhaps --pin BUSY=4" in done.stderr


def test_reading_an_output_back_is_no_sign_of_busy(run):
    done = run(UART + "led = machine.Pin(25, machine.Pin.OUT); led(not led())", status=1)
    assert "--pin BUSY" not in done.stderr


@pytest.mark.parametrize("start", ["asyncio.run(asyncio.wait_for_ms(asyncio.sleep(8), 9000))",
                                   "asyncio.get_event_loop().run_forever()"])
def test_micropython_makes_tasks_before_its_loop_runs(run, start):
    run(UART + f"""import uasyncio as asyncio
async def tick():
    while True: uart.write("x"); await asyncio.sleep_ms(1000)
asyncio.create_task(tick())
{start}
""", "--at", "2.5s", shows="xxx")
