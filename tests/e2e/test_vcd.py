"""VCD files in and out, with sigrok as the independent witness."""
import shutil
import subprocess
from pathlib import Path

import pytest

from waveform import DATA, MS, Host, edges

LCD = "gu128x32f-7806a"
EVERY_BYTE = b"\x1f(f\x11\x80\x00\x02\x00\x01" + bytes(range(256))
LCD_TEXT = b"\x0f\x01Hello\x0f\xc0\xb1\xff"
SPI = "spi:clk=SCK:mosi=SIN:cpol=1:cpha=1:bitorder="

PORT = ["PORT" + line for line in ("SCK", "RXD", "MOSI", "MISO", "TXD", "MB", "HB")]
needs_sigrok = pytest.mark.skipif(not shutil.which("sigrok-cli"), reason="needs sigrok-cli")


def sigrok(*arguments):
    return subprocess.run(["sigrok-cli", "-I", "vcd:downsample=250", "-i", "out.vcd", *arguments],
                          capture_output=True, check=True, timeout=120).stdout


def write_vcd(vfdemu, data, *options):
    Path("in.bin").write_bytes(data)
    vfdemu("replay", "in.bin", "-o", "out.vcd", *options)
    return edges("out.vcd")


@needs_sigrok
@pytest.mark.parametrize("data, options, decoder, output", [
    (EVERY_BYTE, [], "uart:rx=SIN:baudrate=38400", "uart=rx"),
    (EVERY_BYTE, ["--baud", 115200, "-m", "gu256x64d-7000bx"],
     "uart:rx=SIN:baudrate=115200:invert_rx=yes", "uart=rx"),
    (EVERY_BYTE, ["--link", "sync"], SPI + "lsb-first", "spi=mosi"),
    (LCD_TEXT, ["--link", "sync", "-m", LCD], SPI + "msb-first", "spi=mosi"),
], ids=["async", "rs232", "sync", "7806 sync"])
def test_sigrok_decodes_our_file_back_to_the_bytes(vfdemu, data, options, decoder, output):
    write_vcd(vfdemu, data, *options)
    assert sigrok("-P", decoder, "-B", output) == data


@needs_sigrok
def test_sigrok_finds_each_bit_of_the_bus_at_the_rise_of_wr(vfdemu):
    data = EVERY_BYTE[:9] + b"\x01\x02\x04\x08\x10\x20\x40\x80\xff\x55\xaa\x00\x0f\xf0\x3c"
    write_vcd(vfdemu, data, "--link", "parallel")
    for bit, pin in enumerate(DATA):
        lane = sigrok("-P", f"spi:clk=WR_N:mosi={pin}:cpol=1:cpha=1", "-B", "spi=mosi")
        assert "".join(f"{byte:08b}" for byte in lane) == "".join(str(b >> bit & 1) for b in data)


@needs_sigrok
def test_we_read_what_sigrok_writes(vfdemu):
    write_vcd(vfdemu, b"via sigrok")
    Path("theirs.vcd").write_bytes(sigrok("-O", "vcd"))
    assert vfdemu.show("text", "theirs.vcd")[0] == "via sigrok"


@pytest.mark.parametrize("options, signals", [
    ([], {"SIN", "RESET_N", "SBUSY"}),
    (["--link", "sync"], {"SIN", "SCK", "RESET_N", "SBUSY"}),
    (["--link", "parallel"], {*DATA, "WR_N", "RD_N", "RESET_N", "PBUSY"}),
    (["--link", "parallel", "-m", LCD], {*DATA, "RS", "RW", "E", "RESET_N", "PBUSY", *PORT}),
])
def test_a_file_has_its_links_wires_and_opens_idle(vfdemu, options, signals):
    wires = write_vcd(vfdemu, b"A", *options)
    assert set(wires) == signals
    assert all(changes[0][0] == 0 for changes in wires.values())
    assert min(changes[1][0] for changes in wires.values() if changes[1:]) >= 100_000


@needs_sigrok
def test_what_the_port_sends_is_drawn(vfdemu):
    write_vcd(vfdemu, b"\x0f\xf4\x41\x0f\xf8\x02ok", "--link", "parallel", "-m", LCD)
    assert sigrok("-P", "uart:rx=PORTTXD:baudrate=9600", "-B", "uart=rx") == b"ok"


@needs_sigrok
@pytest.mark.parametrize("link, decoder, output", [
    ("async", "uart:rx=SOUT:baudrate=9600", "uart=rx"),
    ("sync", "spi:clk=SCK:miso=SOUT:cpol=1:cpha=1", "spi=miso")])
def test_a_reply_is_drawn_whole(vfdemu, link, decoder, output):
    write_vcd(vfdemu, b"Q\x0f\x80\x0f\xfe" + b" " * (link == "sync"), "--link", link, "-m", LCD)
    assert sigrok("-P", decoder, "-B", output)[-1:] == b"Q"


def test_sbusy_is_drawn_for_as_long_as_a_wait_lasts(vfdemu):
    sbusy = write_vcd(vfdemu, b"\x1f(a\x01\x02", "-m", "nagp1250aa1")["SBUSY"]
    (rise, high), (fall, _) = sbusy[-2:]
    assert high and 999 * MS < fall - rise < 1001 * MS


def test_at_cuts_the_waveform(vfdemu):
    sin = write_vcd(vfdemu, b"U" * 100, "--at", "1ms")["SIN"]
    assert len(sin) == 1 + 39  # an edge every 26.04 us from time 0


@pytest.mark.parametrize("settings, trace", [
    ("model gp1209a04a\nbaud 9600", '"gone" !reset 1F 28 67 40 02 02 "Big"'),
    ("model nagp1250ab-0\nbaud 115200", '"RS-232"'),
    ("model nagp1250aa1\nlink parallel", '1B 40 "bus" +1s 0D 0A "later"'),
    (f"model {LCD}\nlink parallel\nbus i80", '!cmd 28 "four" !cmd 80 !read !cmd 38 "8"'),
])
def test_our_file_replays_with_no_options(vfdemu, settings, trace):
    Path("in.vfd").write_text(f"{settings}\n{trace}\n")
    vfdemu("convert", "in.vfd", "-o", "out.vcd")
    assert vfdemu.show("memory", "out.vcd") == vfdemu.show("memory", "in.vfd")
    assert vfdemu.show("state", "out.vcd")["diagnostics"] == []


@pytest.mark.parametrize("link", ["async", "sync", "parallel"])
def test_our_file_loses_the_same_bytes(vfdemu, link):
    data, options = b"\x1f(a\x01\x01" + b"0123456789" * 40, ["--link", link, "--flow", "none"]
    write_vcd(vfdemu, data, *options)
    counts = vfdemu.show("state", "out.vcd", *options)["bytes"]
    assert (counts["received"], counts["lost"]) == (405, 400 - 255)


def test_pin_changes_are_written_as_they_came(vfdemu):
    host = Host(SIN=0, SCK=0).sync(b"odd", low=777, high=1234, idle=0)
    vfdemu("replay", host.save(), "-o", "out.vcd")
    rises = [time for time, pin, level in host.changes if (pin, level) == ("SCK", 1)]
    assert [time for time, level in edges("out.vcd")["SCK"] if level] == rises


def test_a_vcd_is_read_from_a_pipe(vfdemu):
    text = Host(SIN=1).uart(b"piped").save().read_bytes()
    assert vfdemu("replay", "--print", "text", "-", stdin=text).stdout.startswith("piped\n")


def test_pin_chooses_among_signals_that_a_message_lists(vfdemu):
    path = Host(SIN=1, other=0).save()
    path.write_text(path.read_text().replace("SIN", "probe"))
    message = vfdemu("replay", "--print", "text", path, status=2).stderr
    assert "--pin SIN=" in message and "probe, other" in message
    path = Host(SIN=1, other=0).uart(b"chosen").save()
    path.write_text(path.read_text().replace("SIN", "probe"))
    assert vfdemu.show("text", path, "--pin", "SIN=probe")[0] == "chosen"


def test_link_overrides_what_the_signals_suggest(vfdemu):
    path = Host(SIN=1, SCK=1).uart(b"async").save()
    assert vfdemu.show("text", path, "--link", "async")[0] == "async"
    message = vfdemu("replay", "--print", "text", "--link", "parallel", path, status=2).stderr
    assert "WR_N" in message and "SIN, SCK" in message


def test_a_file_that_is_cut_short_plays_up_to_the_cut(vfdemu):
    path = Host(SIN=1).uart(b"kept").wait(MS).save()
    path.write_text(path.read_text() + "#22")
    done = vfdemu("replay", "--print", "text", path)
    assert done.stdout.startswith("kept\n") and "cut short" in done.stderr


def test_a_file_that_runs_backwards_leaves_no_output(vfdemu):
    path = Host(SIN=1).uart(b"A").save()
    lines = len(path.read_text().splitlines())
    path.write_text(path.read_text() + "#22\n")
    message = vfdemu("replay", path, "-o", "out.png", status=2).stderr
    assert f"in.vcd:{lines + 1}:1" in message and "backwards" in message
    assert not Path("out.png").exists()


@pytest.mark.parametrize("link, decoder, row", [
    ("spi", "spi:clk=SCK:mosi=SIN:cs=SS_N:cpol=1:cpha=1", "spi=mosi-data"),
    ("i2c", "i2c:scl=SCL:sda=SDA", "i2c=address-write:data-write:nack:stop"),
])
def test_sigrok_decodes_the_spi_and_i2c_that_we_write(vfdemu, link, decoder, row):
    Path("in.bin").write_bytes(b"\x1b@Hi\xff\x00")
    vfdemu("convert", "-m", "GU140X16G-7003B", "--link", link, "--address", "71", "in.bin",
           "-o", "out.vcd", "-o", "out.vfd")
    lines = subprocess.check_output(["sigrok-cli", "-I", "vcd:downsample=100", "-i", "out.vcd",
                                     "-P", decoder, "-A", row], text=True).splitlines()
    data = ["1B", "40", "48", "69", "FF", "00"]
    assert [line.split()[-1] for line in lines] == (data if link == "spi"
                                                    else ["Write", "71", *data, "Stop"])
    for trace in "out.vcd", "out.vfd":
        assert vfdemu("check", "--print", "text", trace).stdout.startswith("Hi\n")


def test_an_i2c_capture_waits_for_a_stretched_clock(vfdemu):
    """The waveform is drawn for a module with a larger buffer, which never has to stretch."""
    Path("big.json").write_text('{"base": "gu140x32f-7003b", "buffer_size": 999}')
    Path("in.bin").write_bytes(b"\x1f(a\x01\x01" + b"\r" * 100 + b"Hi")
    vfdemu("convert", "-m", "big.json", "--link", "i2c", "--flow", "none", "in.bin", "-o", "w.vcd")
    assert vfdemu("check", "--flow", "none", "--print", "text", "w.vcd").stdout.startswith("Hi\n")
