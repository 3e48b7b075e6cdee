"""Captures made by the real tools give back the bytes that went in."""
import os
import random
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

# Every value, text that looks like hex, rows that get squeezed, and an odd length.
PAYLOAD = b"\x1b@" + bytes(range(256)) + b"12 ab |x| >y<" + b"\x55" * 90 + bytes(70) + b"end \n0"
PAYLOADS = [PAYLOAD, b"\x1b@A", b"\x1b@" + random.Random(1).randbytes(35000) + b"  "]


def tool(command, stdin=b""):
    name = shlex.split(command)[0]
    if not shutil.which(name):
        pytest.skip(f"{name} is not installed")
    return subprocess.run(command, shell=True, input=stdin, capture_output=True, check=True,
                          timeout=60)


def bytes_of(vfdemu, capture, *options):
    Path("capture.log").write_bytes(capture)
    vfdemu("convert", "capture.log", "-o", "out.bin", *options)
    return Path("out.bin").read_bytes()


def refusal(vfdemu, capture):
    Path("capture.log").write_bytes(capture)
    message = vfdemu("convert", "capture.log", "-o", "refused.bin", status=2).stderr
    assert not Path("refused.bin").exists()
    return message


@pytest.mark.parametrize("command", [
    "xxd", "xxd -p", "xxd -p -c0", "xxd -i", "xxd -i -n frame", "xxd -u -g1", "xxd -a -c8",
    "xxd -g0", "xxd -g4 -c256", "xxd -e", "xxd -b", "xxd -d", "xxd -o 4096",
    "hexdump", "hexdump -C", "hexdump -v", "hexdump -x", "hexdump -b", "hexdump -c", "hexdump -d",
    "hexdump -o", "hexdump -ve '1/1 \"%02x \"'",
    "od", "od -b", "od -c", "od -x", "od -tx1", "od -tx4", "od -tx1c", "od -Ax -tx1z",
    "od -Ax -tx2z", "od -Ad -tu1", "od -Ad -tx1 -w32", "od -An -v -tx1", "od -An -v -tx1z",
    "od -d", "od -s", "od -i", "od -td1", "od -tu4", "od -An -v -b", "od -An -v -c",
])
def test_dumps(vfdemu, command):
    for payload in PAYLOADS:
        assert bytes_of(vfdemu, tool(command, payload).stdout) == payload


def test_od_without_offsets_has_lost_its_repeats(vfdemu):
    assert "od -v" in refusal(vfdemu, tool("od -An -tx1", PAYLOAD).stdout)


@pytest.mark.parametrize("show", [
    repr, list, tuple, bytearray, bytes.hex, lambda b: b.hex(":"), lambda b: [hex(n) for n in b],
    lambda b: [bytes([n]) for n in b], lambda b: f"bytes.fromhex('{b.hex()}')",
])
def test_what_python_prints(vfdemu, show):
    for payload in PAYLOADS:
        assert bytes_of(vfdemu, str(show(payload)).encode()) == payload


@pytest.mark.parametrize("flags", ["-x", "-x -v", "-d -d -x", "-x -b 100000"])
def test_socat(vfdemu, flags):
    for payload in PAYLOADS:
        assert bytes_of(vfdemu, tool(f"socat {flags} - PIPE", payload[:30000]).stderr) \
            == payload[:30000]


def test_socat_without_hex_has_lost_bytes(vfdemu):
    assert "socat -x" in refusal(vfdemu, tool("socat -v - PIPE", PAYLOAD).stderr)


@pytest.fixture
def port():
    master, slave = os.openpty()
    yield os.ttyname(slave)
    os.close(master)
    os.close(slave)


def strace(flags, script):
    if subprocess.run("strace true", shell=True, capture_output=True).returncode:
        pytest.skip("strace is missing, or may not trace here")
    Path("payload").write_bytes(PAYLOAD)
    tool(f"strace -o strace.log {flags} sh -c {shlex.quote(script)}")
    return Path("strace.log").read_bytes()


@pytest.mark.parametrize("flags", ["", "-tt -xx", "-ttt -x -T", "-r -y", "-t -yy -i -xx"])
def test_strace(vfdemu, port, flags):
    script = f"echo a; printf 1 > {port}; echo b > log; dd if=payload of={port} bs=99; echo c"
    assert bytes_of(vfdemu, strace(f"-f -s 999 {flags}", script)) == b"1" + PAYLOAD


def test_strace_with_short_strings_has_lost_bytes(vfdemu, port):
    assert "-s 9999" in refusal(vfdemu, strace("-f", f"dd if=payload of={port}"))


@pytest.mark.parametrize("query", ["", "&color", "&all"])
def test_pyserial_spy(vfdemu, port, query):
    pytest.importorskip("serial")
    script = (f"import serial; s = serial.serial_for_url('spy://{port}?file=spy.log{query}', "
              f"timeout=0); s.write({PAYLOAD!r}); s.read(); s.in_waiting; s.write(b'ab')")
    subprocess.run([sys.executable, "-c", script], check=True)
    assert bytes_of(vfdemu, Path("spy.log").read_bytes()) == PAYLOAD + b"ab"


def sigrok(samples, arguments):
    Path("samples").write_bytes(bytes(samples))
    return tool(f"sigrok-cli -I binary:samplerate=384000 -i samples {arguments}").stdout


def uart_samples(payload):
    bits = [1] + [bit for byte in payload for bit in [0, *(byte >> i & 1 for i in range(8)), 1]]
    return [bit for bit in bits + [1] for _ in range(10)]


@pytest.mark.parametrize("radix", ["hex", "ascii", "dec", "oct", "bin"])
@pytest.mark.parametrize("rows", ["", "-A uart=rx-data"])
def test_sigrok_uart(vfdemu, radix, rows):
    log = sigrok(uart_samples(PAYLOAD), f"-P uart:rx=0:baudrate=38400:format={radix} {rows}")
    assert bytes_of(vfdemu, log) == PAYLOAD


def test_sigrok_samples_become_times(vfdemu):
    samples = [1] * 384000 + uart_samples(b"A")
    Path("t.txt").write_bytes(
        sigrok(samples, "-P uart:rx=0:baudrate=38400 --protocol-decoder-samplenum"))
    assert 1e6 < vfdemu.show("state", "t.txt", "--sample-rate", 384000)["time_us"] < 1.001e6


@pytest.mark.parametrize("rows", ["", "-A spi=mosi-data", "-A spi=mosi-transfer"])
def test_sigrok_spi(vfdemu, rows):
    clocked = [clock | (byte >> i & 1) << 1
               for byte in PAYLOAD for i in range(8) for clock in (0, 1)]
    log = sigrok([4, 0, *clocked, 0, 4, 4], f"-P spi:clk=0:mosi=1:cs=2:bitorder=lsb-first {rows}")
    assert bytes_of(vfdemu, log) == PAYLOAD


def test_a_bin_file_is_always_raw(vfdemu):
    Path("in.BIN").write_bytes(b"\xef\xbb\xbf1B 40\r\n")
    assert vfdemu("convert", "in.BIN", "-o", "out.bin").stderr == ""
    assert Path("out.bin").read_bytes() == b"\xef\xbb\xbf1B 40\r\n"


@pytest.mark.parametrize("text", [b"Hello, world\r\n", b"A", b"Temp 21.5 C", b'He said\n"no"\n',
                                  b"[OK] Bob's {menu}", b"12.5"])
def test_text_taken_as_raw_bytes_is_said_to_be(vfdemu, text):
    assert "raw bytes" in vfdemu("convert", "-", "-o", "out.bin", stdin=text).stderr
    assert Path("out.bin").read_bytes() == text


def test_an_empty_file_is_said_to_be(vfdemu):
    assert "empty" in vfdemu("check", "-", status=1).stderr


def test_a_stray_zero_does_not_make_a_log_raw(vfdemu):
    assert bytes_of(vfdemu, b"1B 40\n" * 40 + b"\0\n") == b"\x1b@" * 40


def test_a_late_syntax_error_leaves_the_old_file(vfdemu):
    Path("t.txt").write_text("1B 40\n" * 50000 + "1F 5G\n")
    Path("out.bin").write_text("old")
    assert "t.txt:50001:4: " in vfdemu("convert", "t.txt", "-o", "out.bin", status=2).stderr
    assert Path("out.bin").read_text() == "old"


def test_an_hd44780_export_must_have_its_times_first(vfdemu):
    Path("t.csv").write_text("Value,Time [s]\n10,Write,Data,0x41\n")
    message = vfdemu("check", "-m", "gu128x32f-7806a", "t.csv", status=2).stderr
    assert "t.csv:2:4: 'Write' is not a time" in message
