"""The simavr board: firmware at one end of the wires, and the glass at the other."""
import json
import os
import subprocess
from pathlib import Path

import pytest

BUILD = Path(os.environ.get("BUILD", "build"))
EXAMPLE = BUILD / "examples" / "simavr"
CAREFUL = ["--baud", "115200", EXAMPLE / "careful.elf"]
CARELESS = ["--baud", "115200", EXAMPLE / "careless.elf"]
USART, SPI, LCD = (BUILD / "tests" / "examples" / f"{name}.elf" for name in ("usart", "spi", "lcd"))
SPI_WIRES = ["--link", "sync", "--pin", "SBUSY=PD2", "--at", "50ms"]
LEAKS = {"LSAN_OPTIONS": f"suppressions={Path(__file__).parents[1] / 'support/simavr.supp'}"}


def board(*arguments, status=0):
    done = subprocess.run([EXAMPLE / "board", *arguments], capture_output=True, encoding="utf-8",
                          stdin=subprocess.DEVNULL, env={**os.environ, **LEAKS}, timeout=300)
    assert done.returncode == status, done.stderr
    return done


def lines(*arguments):
    return board("--print", "text", *arguments).stdout.splitlines()


def state(*arguments, status=0):
    return json.loads(board("--print", "state", *arguments, status=status).stdout)


def test_with_the_sbusy_check_the_picture_is_right():
    rows = board("--print", "dots", *CAREFUL).stdout.split()
    triangle = ["".join("#" if x & y == x else "." for x in range(32)) for y in range(32)]
    assert [row[:32] for row in rows] == triangle

    primes = [n for n in range(2, 1300) if all(n % divisor for divisor in range(2, n))]
    expected = ["ATmega328P"] + [f"p({n}) = {primes[n - 1]}" for n in (198, 199, 200)]
    assert [line[-len(text):] for line, text in zip(lines(*CAREFUL), expected)] == expected


def test_with_the_sbusy_check_the_buffer_fills_and_nothing_is_lost():
    found = state(*CAREFUL)
    assert found["bytes"]["peak_buffered"] >= 255 - 16
    assert (found["bytes"]["lost"], found["diagnostics"]) == (0, [])


def test_without_the_sbusy_check_the_overrun_is_reported():
    found = state(*CARELESS, status=1)
    assert found["bytes"]["lost"] > 0
    assert {diagnostic["code"] for diagnostic in found["diagnostics"]} == {"overrun"}
    assert "overrun" in board("--view", "none", *CARELESS, status=1).stderr


def test_the_usart_reaches_the_pin():
    assert lines(USART)[0] == "Hello, USART"


@pytest.mark.parametrize("mistake", [["--baud", "115200"], ["--frequency", "8000000"]])
def test_the_usart_keeps_its_own_rate(mistake):
    codes = {diagnostic["code"] for diagnostic in state(*mistake, USART, status=1)["diagnostics"]}
    assert "framing-error" in codes


def test_the_usart_is_not_received_when_sin_is_elsewhere():
    found = state("--pin", "SIN=PC5", USART, status=1)
    assert [diagnostic["code"] for diagnostic in found["diagnostics"]] == ["no-input"]


def test_the_spi_reaches_the_pins_and_sbusy_overrides_a_pull_up():
    assert lines("-m", "nagp1250aa1", *SPI_WIRES, SPI)[0] == "Hello, SPI"


def test_the_data_lines_answer_reads():
    assert lines("-m", "gu128x32f-7806a", "--link", "parallel", LCD) == ["Hello, bus", "bus"]


def test_firmware_that_never_stops_is_cut_off():
    assert state(*SPI_WIRES, SPI)["time_us"] == 50000


def test_a_pipe_gets_the_last_picture(monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    assert len(board(USART).stdout.splitlines()) >= 8


def test_measure_gives_its_figures():
    figures = json.loads(board("--measure", "--at", "60ms", *CAREFUL).stdout)
    assert figures["edges"] > 100
    assert set(figures) == {"edges", "run_seconds", "module_seconds", "module_percent"}


@pytest.mark.parametrize("arguments, advice", [
    ([], "needs firmware"),
    (["missing.elf"], "cannot read the firmware missing.elf"),
    ([__file__], "is not AVR firmware"),
    ([EXAMPLE / "board"], "is not AVR firmware"),
    (["--pin", "SIN=PA1", USART], "no such pin"),
    (["--frequency", "fast", USART], "from 1000"),
])
def test_bad_usage_is_explained(arguments, advice):
    assert advice in board(*arguments, status=2).stderr


def test_a_file_that_is_cut_short_is_refused(tmp_path):
    (tmp_path / "half.elf").write_bytes(USART.read_bytes()[:200])
    assert "holds no program" in board(tmp_path / "half.elf", status=2).stderr
