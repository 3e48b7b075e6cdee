"""Hostile and huge input ends with a result or a message, in bounded memory."""
import os
import pty
import random
import resource
import subprocess
from pathlib import Path

import pytest

LONGEST_SCROLL = b"\x1f(a\x10\x01\x00\xff\xff\xff"
VCD = "$timescale 1us $end $var wire 1 a SIN $end $enddefinitions $end\n#0 1a\n#100 0a\n"


@pytest.fixture
def capped(vfdemu):
    """Runs a command on a file, within 512 MB unless a sanitizer needs the address space."""
    sanitized = b"__asan_init" in Path(vfdemu.path).read_bytes()

    def cap():
        if not sanitized:
            resource.setrlimit(resource.RLIMIT_AS, (512 << 20, 512 << 20))

    def run(command, name, data, *options, status=0):
        Path(name).write_bytes(data)
        return vfdemu(command, name, *options, status=status, preexec_fn=cap)
    return run


@pytest.mark.parametrize("model", ["nagp1250ab", "gu256x64d-7000bx", "gu128x32f-7806a"])
def test_noise(capped, model):
    noise = random.Random(model).randbytes(5_000_000)
    assert "5000000 bytes" in capped("check", "noise", noise, "-m", model, status=1).stdout


def test_millions_of_mistakes_give_a_short_report(capped):
    mistakes = b"".join(b"\x1fX%cseparate" % level for level in range(9, 29)) * 100_000
    done = capped("check", "t.bin", mistakes, status=1)
    assert "2000000 mistakes" in done.stdout and len(done.stdout) < 50_000


def test_the_longest_scrolls_overflow_time(capped):
    assert "9000 bytes" in capped("check", "t.bin", LONGEST_SCROLL * 1000).stdout
    message = capped("check", "t.bin", LONGEST_SCROLL * 100_000, status=2).stderr
    assert "t.bin" in message and "250 years" in message


def test_a_flood_behind_a_long_scroll_is_listed_whole(capped):
    data = LONGEST_SCROLL + b"A" * 200_000
    listing = capped("decode", "t.bin", data, "--flow", "none").stdout
    capped("convert", "t.vfd", listing.encode(), "-o", "out.bin")
    assert Path("out.bin").read_bytes() == data


@pytest.mark.parametrize("name, start, piece, end, count", [
    ("t.txt", b"", b"1b", b"", 15_000_000), ("t.vfd", b'"', b"A", b'"', 30_000_000),
    ("t.vfd", b"#", b"x", b"\n41", 1), ("t.py", b"b'", b"\\x00", b"'", 7_500_000),
    ("t.txt", b"1B", b" ", b"40", 2)])
def test_a_30_mb_line_is_read(capped, name, start, piece, end, count):
    capped("convert", name, start + piece * (30_000_000 // len(piece)) + end, "-o", "out.bin")
    assert Path("out.bin").stat().st_size == count


@pytest.mark.parametrize("start, place, reason", [
    (b"Time [s],Value\n", "2:1", "limit"), (b"00000000: 4142  AB\n", "1:1", "offset")])
def test_a_30_mb_row_is_refused(capped, start, place, reason):
    message = capped("check", "t.txt", start + b"1" * 30_000_000, status=2).stderr
    assert f"t.txt:{place}: " in message and reason in message


@pytest.mark.parametrize("text", [VCD[:30], VCD + "#50 1a\n"])
def test_a_vcd_that_is_cut_short_or_runs_backwards(capped, text):
    assert "t.vcd:" in capped("check", "t.vcd", text.encode(), status=2).stderr


def test_a_full_disk_leaves_the_old_file(vfdemu):
    Path("out.vfd").write_text("old")
    done = vfdemu("convert", "/dev/zero", "-o", "out.vfd", status=2,
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9999, 9999)))
    assert "out.vfd" in done.stderr and Path("out.vfd").read_text() == "old"


def test_long_work_shows_progress_on_a_terminal(vfdemu):
    master, slave = pty.openpty()
    with subprocess.Popen([vfdemu.path, "check", "/dev/zero"], stderr=slave) as process:
        os.close(slave)
        shown = os.read(master, 100)
        process.kill()
    os.close(master)
    assert shown.startswith(b"read ")
