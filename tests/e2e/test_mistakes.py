"""Each mistake that hosts really make gets a message with the cure. Correct streams get none."""
import json
import random
import re
import struct
from pathlib import Path

import pytest

ROWS = {"nagp1250ab": 4, "nagp1250aa1": 4, "gp1209a04a": 2, "gu256x64d-7000bx": 8}
WIDTHS = {"nagp1250ab": 140, "nagp1250aa1": 140, "gp1209a04a": 112, "gu256x64d-7000bx": 256}
any_model = pytest.mark.parametrize("model", ROWS)


def cursor(x, y):
    return b"\x1f$" + struct.pack("<2H", x, y)


def image(width, rows):
    return b"\x1f(f\x11" + struct.pack("<2HB", width, rows, 1)


def scroll(count):
    return b"\x1f(a\x10" + struct.pack("<2HB", 1, count, 0)


def messages(vfdemu, model, data, *options):
    """What `check` says: the first message of each code, and nothing for a correct stream."""
    state = vfdemu.show("state", data, "-m", model, *options)
    Path("t.bin").write_bytes(data)
    out = vfdemu("check", "-m", model, *options, "t.bin", status=int(bool(state["diagnostics"])))
    found = dict(reversed(re.findall(r"^t\.bin:\d+: (?:hint: )?([\w-]+): (.*)", out.stdout, re.M)))
    codes = {each["code"] for each in state["diagnostics"] + state["hints"]}
    assert set(found) <= codes if "from that;" in out.stdout else set(found) == codes
    return found


@any_model
@pytest.mark.parametrize("command", [
    lambda dots: cursor(0, dots), lambda dots: image(1, dots),
    lambda dots: b"\x1f(w\x02\x01\x01" + struct.pack("<4H", 0, dots, 8, 1)])
def test_rows_given_in_dots(vfdemu, model, command):
    dots = 8 if ROWS[model] < 8 else 24
    message = messages(vfdemu, model, command(dots))["bad-parameter"]
    assert "not dots" in message and f"send {dots // 8}" in message


@any_model
@pytest.mark.parametrize("x, y, text", [(5, 1, b"Temp"), (0, 0, b"12:30"), (70, 1, b"ok")])
def test_8_bit_coordinates(vfdemu, model, x, y, text):
    message = messages(vfdemu, model, b"\x1f$" + bytes([x, y]) + text)["bad-parameter"]
    assert f"send {x:02X} 00 {y:02X} 00" in message and text[:2].hex(" ").upper() in message


@pytest.mark.parametrize("model", ["gp1209a04a", "nagp1250aa1", "gu256x64d-7000bx"])
@pytest.mark.parametrize("drawn", [b"\x0bA", b"\x0cA", cursor(9, 1) + b"A"])
def test_a_scroll_has_moved_the_view(vfdemu, model, drawn):
    message = messages(vfdemu, model, scroll(100 * ROWS[model]) + drawn)["off-glass"]
    assert "scroll" in message and "1B 40" in message


@any_model
def test_a_clear_hits_the_hidden_area(vfdemu, model):
    message = messages(vfdemu, model, b"A" + cursor(WIDTHS[model], 0) + b"\x0c")["off-glass"]
    assert "hidden area" in message and "1F 24 00 00 00 00" in message


@pytest.mark.parametrize("model", ["nagp1250aa1", "gp1209a04a"])
@pytest.mark.parametrize("command, name", [(b"\x1b@", "initialise"), (b"\x0c", "clear"),
                                           (b"\x1f(a\x01\x01", "wait")])
def test_sent_while_busy(vfdemu, model, command, name):
    message = messages(vfdemu, model, command + b"Hello", "--flow", "none")["overrun"]
    assert name in message and "BUSY" in message
    assert messages(vfdemu, model, command + b"Hello") == {}


@any_model
@pytest.mark.parametrize("meant", [b"\x1b@Hello", b"Temperature: 21 C",
                                   b"\x0c" + cursor(7, 1) + b"Volume 11"])
def test_most_significant_bit_first(vfdemu, model, meant):
    sent = bytes(int(f"{byte:08b}"[::-1], 2) for byte in meant)
    message = messages(vfdemu, model, sent)["bit-reversed"]
    assert "LSB first" in message and meant[:4].hex(" ").upper() in message


@any_model
@pytest.mark.parametrize("character, codec, table", [
    ("°", "cp437", None), ("ä", "cp437", None), ("€", "cp1252", "1B 74 10"),
    ("Ж", "cp866", "1B 74 11")])
def test_utf8(vfdemu, model, character, codec, table):
    message = messages(vfdemu, model, f"21{character}C".encode())["utf-8"]
    assert f"send {character.encode(codec).hex().upper()}" in message and codec[2:] in message
    assert table is None or table in message


@any_model
@pytest.mark.parametrize("data, maker", [(b"\xfeG\x01\x02cpu", "Matrix Orbital"),
                                         (b"\xfeXcpu", "Matrix Orbital"),
                                         (b"\xfe\x01cpu", "HD44780"), (b"\x1b[2Jcpu", "ANSI")])
def test_another_protocol(vfdemu, model, data, maker):
    assert maker in messages(vfdemu, model, data)["foreign-protocol"]


@pytest.mark.parametrize("model", ["nagp1250ab", "nagp1250aa1", "gp1209a04a"])
@pytest.mark.parametrize("code", [0x20, 0x21, 0x30])
def test_a_command_of_another_model(vfdemu, model, code):
    message = messages(vfdemu, model, b"\x1f(d" + bytes([code]))["unsupported-command"]
    assert "gu256x64d-7000bx" in message


@pytest.mark.parametrize("width, height", [(8, 12), (3, 9), (5, 20)])
def test_a_height_between_whole_bytes(vfdemu, width, height):
    data = b"\x1f(d!" + struct.pack("<4HB", 0, 0, width, height, 1)
    data += b"\xaa" * (height // 8 * width)
    message = messages(vfdemu, "gu256x64d-7000bx", data)["unfinished-command"]
    assert f"{width} bytes are missing" in message
    assert f"{height // 8 + 1} bytes a column" in message
    followed = data + cursor(0, 0) + b"The next thing"
    assert "bytes a column" in messages(vfdemu, "gu256x64d-7000bx", followed)["image-short"]


@pytest.mark.parametrize("model", ["nagp1250aa1", "gp1209a04a", "gu256x64d-7000bx"])
@pytest.mark.parametrize("y", [3, 4])
def test_a_value_of_another_model(vfdemu, model, y):
    data = b"\x1f(g@\x04" + bytes([y])
    assert "nagp1250ab" in messages(vfdemu, model, data)["bad-parameter"]
    assert messages(vfdemu, "nagp1250ab", data) == {}


@any_model
@pytest.mark.parametrize("data", [
    bytes(300), b"\x1b@Hello, world\r\n", b"21\xf8C", b"\xfe 1 \xfe 2",
    b"\x1bt\x11" + "Привет, мир! Температура".encode("cp866"),
    b"\x1bt\x01" + "ｺﾝﾆﾁﾊ ﾃｽﾄﾁｭｳ ﾃﾞｽ".encode("cp932"),
    b"\x1bt\x10" + "Größe à 5 €".encode("cp1252"),
    "┌────┐│ ok │└────┘░▒▓".encode("cp437"),
    image(9, 1) + b"\xd8\x02\x12\xa6\x36\xc2\xb0\xfeG",
    b"\x1f\x03" + b"A line that scrolls on and on, well past the right edge of the glass",
], ids=lambda data: data[:6].hex())
def test_correct_streams_get_no_diagnostic(vfdemu, model, data):
    assert messages(vfdemu, model, data) == {}


@pytest.mark.parametrize("model", ["gp1209a04a", "gu256x64d-7000bx", "nagp1250ab"])
def test_drawing_out_of_sight_and_scrolling_it_in_is_no_mistake(vfdemu, model):
    data = cursor(WIDTHS[model], 0) + b"\x0cNext page" + scroll(WIDTHS[model] * ROWS[model])
    assert messages(vfdemu, model, data) == {}


@any_model
def test_random_correct_streams_get_no_diagnostic(vfdemu, model):
    rng = random.Random(model)

    def picture():
        width, rows = rng.randint(1, 40), rng.randint(1, ROWS[model])
        return cursor(rng.randrange(60), 0) + image(width, rows) + rng.randbytes(width * rows)

    steps = [picture, lambda: b"\x1b@", lambda: b"\x0c", lambda: b"\r\n",
             lambda: cursor(rng.randrange(WIDTHS[model]), rng.randrange(ROWS[model])),
             lambda: bytes(rng.randrange(32, 127) for _ in range(rng.randrange(30))),
             lambda: b"\x1fX" + bytes([rng.randint(1, 8)])]
    for _ in range(10):
        data = b"".join(rng.choice(steps)() for _ in range(rng.randrange(1, 60)))
        result = json.loads(vfdemu("check", "--json", "--format=raw", "-m", model, "-",
                                   stdin=data).stdout)
        assert result["hints"] == [], data.hex()
