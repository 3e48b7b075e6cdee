"""Pictures as traces, arrays for firmware, and golden pictures."""
import random
import runpy
import shutil
import struct
import subprocess
import zlib
from pathlib import Path

import pytest

AB, GP, LCD = "nagp1250ab", "gp1209a04a", "gu128x32f-7806a"
GREY, RGB, PALETTE, GREY_ALPHA, RGBA = 0, 2, 3, 4, 6


def png(rows, width, kind=GREY, depth=8, interlaced=False, height=None, **chunks):
    header = struct.pack(">2I5B", width, height or len(rows), depth, kind, 0, 0, interlaced)
    data = zlib.compress(b"".join(b"\0" + bytes(row) for row in rows))
    parts = {"IHDR": header, **chunks, "IDAT": data, "IEND": b""}
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(body)) + name.encode() + body
        + struct.pack(">I", zlib.crc32(name.encode() + body)) for name, body in parts.items())


def png_of(dots):
    return png([[255 * (dot == "#") for dot in row] for row in dots], len(dots[0]))


def save(name, contents):
    Path(name).write_bytes(contents if isinstance(contents, bytes) else
                           "".join(f"{row}\n" for row in contents).encode())
    return name


def noise(width, height):
    chooser = random.Random(width)
    return ["".join(chooser.choices(".#", k=width)) for _ in range(height)]


def lit(rows, left=0, top=0):
    return {(left + x, top + y) for y, row in enumerate(rows) for x, dot in enumerate(row)
            if dot == "#"}


def drawn(vfdemu, picture, *options):
    done = vfdemu("replay", "--print", "dots", *options, picture)
    assert done.stderr == ""
    return lit(done.stdout.split())


# ---- A picture is a trace ----

@pytest.mark.parametrize("model, link", [
    (AB, "async"), (AB, "parallel"), (GP, "sync"), ("gu256x64d-7000bx", "async"),
    ("gu140x32f-7003b", "i2c"), ("gu140x16g-7003b", "spi"), (LCD, "async"), (LCD, "sync"),
    (LCD, "parallel")])
def test_a_picture_is_drawn_at_its_place_with_no_mistake(vfdemu, model, link):
    dots, options = noise(83, 11), ("-m", model, "--link", link, "--place", "19,3")
    save("icon.png", png_of(dots))
    assert drawn(vfdemu, "icon.png", *options) == lit(dots, 19, 3)
    assert "no mistakes\n" in vfdemu("check", *options, "icon.png").stdout


# Each is a bright pixel, a dark one and a bright one, over the opposite.
ENCODINGS = {
    "dots": b"#.#\r\n.#.\r\n...\r\n",
    "plain pbm": b"P1\n# logo\n3 2\n101\n010\n",
    "pbm": b"P4 3 2\n\xa0\x40",
    "plain pgm": b"P2\n3 2\n15\n15 7 8\n0 9 1\n",
    "deep pgm": b"P5\n3 2\n1000\n" + struct.pack(">6H", 1000, 255, 600, 0, 512, 490),
    "ppm": b"P6\n3 2\n255\n" + bytes.fromhex("00ff00 0000ff ffff00 ff0000 00ffff 000000"),
    "pam": b"P7\nWIDTH 3\nHEIGHT 2\nDEPTH 2\nMAXVAL 255\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\n"
           + bytes.fromhex("ffff ff00 c0ff 00ff ffc0 ff40"),
    "1-bit png": png([[0xA0], [0x40]], 3, depth=1),
    "16-bit png": png([b"\xff\xff\x70\xff\x90\0", b"\0\0\xa0\0\0\xff"], 3, depth=16),
    "png with a palette": png([[0, 1, 0], [2, 0, 1]], 3, PALETTE,
                              PLTE=b"\xff" * 6 + b"\0\0\xff", tRNS=b"\xff\0"),
    "png with alpha": png([b"\xff\xff\xff\0\xc0\xff", b"\0\xff\xff\xc0\xff\x60"], 3, GREY_ALPHA),
    "interlaced png": png([[255], [255], [0], [0, 255, 0]], 3, interlaced=True, height=2),
}


@pytest.mark.parametrize("contents", ENCODINGS.values(), ids=ENCODINGS)
def test_every_kind_of_picture_is_known_by_its_contents(vfdemu, contents):
    assert drawn(vfdemu, save("picture", contents)) == lit(["#.#", ".#."])
    assert lit(vfdemu("replay", "--print", "dots", "-", stdin=contents).stdout.split())


@pytest.mark.parametrize("name", ["own.png", "own.pbm", "own.txt"])
def test_our_own_pictures_give_back_their_dots(vfdemu, name):
    vfdemu("replay", "--filter", "blue", "-o", name, save("in.png", png_of(noise(140, 32))))
    assert drawn(vfdemu, name) == lit(noise(140, 32))
    assert name == "own.pbm" or drawn(vfdemu, name, "--fit") == lit(noise(140, 32))


def test_a_logo_in_a_dark_colour_needs_no_option(vfdemu):
    save("logo.png", png([bytes.fromhex("a00000ff a0000040 a00000c0 00000000")], 4, RGBA))
    assert drawn(vfdemu, "logo.png") == {(0, 0), (2, 0)}


def test_inverting_leaves_transparency_dark(vfdemu):
    save("logo.png", png([bytes.fromhex("000000ff 00000000 ffffffff")], 3, RGBA))
    assert drawn(vfdemu, "logo.png", "--invert") == {(0, 0)}


def test_greys_are_cut_at_the_threshold_or_dithered(vfdemu):
    save("grey.png", png([[64] * 100] * 32, 100))
    assert "no dot is lit" in vfdemu("check", "grey.png").stderr
    assert len(drawn(vfdemu, "grey.png", "--threshold", "24")) == 3200
    assert len(drawn(vfdemu, "grey.png", "--dither")) == pytest.approx(800, abs=40)


@pytest.mark.parametrize("model, options, box", [
    ("gu256x64d-7000bx", ["--fit"], (0, 0, 63, 63)),
    ("gu140x32f-7003", ["--fit", "--place", "centre"], (48, 0, 91, 31)),  # 32 x .68 / .50 mm
    ("gu140x16g-7003", ["--fit", "--place", "111,0"], (111, 0, 133, 15)),  # 16 x .725 / .50 mm
    ("gu140x32f-7003", ["--size", "19x30"], (0, 0, 18, 13))])
def test_a_fitted_square_is_square_in_millimetres(vfdemu, model, options, box):
    xs, ys = zip(*drawn(vfdemu, save("big.png", png_of(["#" * 301] * 301)), "-m", model, *options))
    assert (min(xs), min(ys), max(xs), max(ys)) == box


@pytest.mark.parametrize("model, code, text, left, top", [
    (AB, "80", b"\x80", 1, 0), ("nagp1250aa1", "41h", b"A", 0, 0),
    (LCD, "7", b"\x07\x0f\x0c", 1, 4)])
def test_a_user_character_is_defined_and_not_drawn(vfdemu, model, code, text, left, top):
    glyph = ["#...#", ".####", "..#..", "#....", "#.#.#", ".#.#.", "##...", "...##"]
    vfdemu("convert", "-m", model, "--character", code, save("glyph.txt", glyph), "-o", "glyph.bin")
    assert not lit(vfdemu.show("memory", "glyph.bin", "-m", model))
    save("used.bin", Path("glyph.bin").read_bytes() + text)
    assert drawn(vfdemu, "used.bin", "-m", model) == lit(glyph, left, top)


@pytest.mark.parametrize("contents, options, message", [
    (png_of(noise(141, 8)), [], "141x8, and the glass has room for 140x32 dots; --fit"),
    (png_of(noise(9, 9)), ["--place", "0,24"], "room for 140x8 dots from that place"),
    (png_of(noise(9, 9)), ["--place", "140,0"], "has only 140x32"),
    (png_of(noise(9, 9)), ["--place", "-1,0"], "give X,Y"),
    (png_of(noise(9, 9)), ["--size", "0x5"], "give WIDTHxHEIGHT"),
    (png_of(noise(9, 9)), ["--character", "80"], "a user character has room for 7x8"),
    (png_of(noise(5, 7)), ["--character", "1F"], "from 20 to FF"),
    (png_of(noise(50, 9))[:-30], [], "cut short"),
    (png([[0]], 60000, height=60000), [], "scale it down"),
    (b"P5 3 2 255\nabcd", [], "row 2 of 2"),
    (b"#.#\n#.\n###\n", [], "picture:2: this row has 2 dots")], ids=range(11))
def test_what_cannot_be_drawn_is_refused_with_the_cure(vfdemu, contents, options, message):
    done = vfdemu("convert", *options, save("picture", contents), "-o", "out.h", status=2)
    assert message in done.stderr and not Path("out.h").exists()


def test_text_that_begins_like_a_pbm_is_text(vfdemu):
    assert vfdemu.show("text", save("score.bin", b"P1 10 20 P2 5 7"))[0] == "P1 10 20 P2 5 7"


def test_a_picture_may_take_more_than_a_block_of_bytes(vfdemu):
    save("wall.json", b'{"base": "nagp1250ab", "width": 4096, "memory_width": 4096, "height": 160}')
    vfdemu("convert", "-m", "wall.json", save("wall.txt", noise(4096, 160)), "-o", "wall.h")
    vfdemu("check", "-m", "wall.json", "--expect", "wall.txt", "wall.h")


def test_options_for_a_picture_are_not_ignored_in_silence(vfdemu):
    assert "no picture" in vfdemu("check", "--invert", save("hi.bin", b"Hi")).stderr


# ---- Arrays ----

AWKWARD = [b"*/ /* \\", b"??/", b'""" \'\'\' #if 0', b"coding: rot13", b'write(3, "a", 1) = 1',
           b"$timescale 1ns $end", b"TX: 1B 40 41 42", b"x[] = {1, 2};", b"#include <Arduino.h>",
           b"void setup() { void loop() {", b"import serial", b"<html><svg >", b"b'\\x00' + y"]
STREAMS = {"text": b"\x0c".join(AWKWARD), **{f"text {i}": text for i, text in enumerate(AWKWARD)},
           "noise": random.Random(1).randbytes(3000), "unfinished": b"\x1f(f\x11\xff\0\4\0\1ab"}


@pytest.mark.parametrize("name, model", [*((name, AB) for name in STREAMS), ("noise", LCD)])
def test_an_array_has_the_bytes_and_reads_back(vfdemu, name, model):
    save("in.bin", STREAMS[name])
    vfdemu("convert", "-m", model, "--format", "raw", "in.bin", "-o", "a.h", "-o", "a.py")
    assert runpy.run_path("a.py")["a_bytes"] == STREAMS[name]
    for array in "a.h", "a.py":
        assert vfdemu("convert", "-q", "-m", model, array, "-o", "back.bin").stderr == ""
        assert Path("back.bin").read_bytes() == STREAMS[name]


@pytest.mark.parametrize("compiler, language, standard", [
    ("cc", "c", "c89"), ("c++", "c++", "c++11"), ("clang", "c", "c11"), ("clang", "c++", "c++17")])
def test_a_header_compiles_without_a_warning_even_if_unused(vfdemu, compiler, language, standard):
    if not shutil.which(compiler):
        pytest.skip(f"needs {compiler}")
    names = ["int.h", "2 ö-b.h"]
    for name in names:
        vfdemu("convert", save("in.bin", STREAMS["text"] + STREAMS["noise"]), "-o", name)
    subprocess.run([compiler, "-x", language, f"-std={standard}", "-Wall", "-Wextra", "-pedantic",
                    "-Werror", "-c", *names], check=True)


def test_each_command_has_a_line_and_a_comment(vfdemu):
    vfdemu("convert", save("in.vfd", b'1B 40 1F 58 04 "Hi"'), "-o", "screen.h")
    lines = [" ".join(line.split()) for line in Path("screen.h").read_text().splitlines()]
    start = lines.index("static const unsigned char screen_bytes[] = {")
    assert lines[start + 1] == "0x1B, 0x40, /* initialise */"
    assert lines[start + 2].startswith("0x1F, 0x58, 0x04, /* brightness")
    assert lines[start + 3:start + 5] == ['0x48, 0x69, /* "Hi" */', "};"]


@pytest.mark.parametrize("trace, message", [(b"model nagp1250ab\n", "no bytes"),
                                            (b'"a" !reset "b"\n', "cannot express a reset")])
def test_what_an_array_cannot_hold_is_refused(vfdemu, trace, message):
    assert message in vfdemu("convert", save("in.vfd", trace), "-o", "a.py", status=2).stderr


# ---- Golden pictures ----

def masked(vfdemu, text):
    return [row[:21] + "?" * 119 for row in vfdemu.show("dots", text)]


@pytest.mark.parametrize("command", ["check", "replay", "decode", "run"])
def test_every_command_takes_a_golden_picture_with_a_mask(vfdemu, command):
    save("golden.txt", masked(vfdemu, b"At 12:00"))
    for text, status, verdict in ("At 17:45", 0, "the glass matches"), ("To 12:00", 1, "differ"):
        host = (["--view", "none", "--", "sh", "-c", f"printf '{text}' > $VFDEMU_PORT"]
                if command == "run" else ["--view", "none"] * (command == "replay")
                + [save("in.bin", text.encode())])
        done = vfdemu(command, "--expect", "golden.txt", *host, status=status)
        assert verdict in done.stdout + done.stderr


def test_the_demo_takes_one_too(vfdemu):
    vfdemu("demo", "-o", "last.txt")
    vfdemu("demo", "--expect", "last.txt")
    vfdemu("demo", "--expect", save("blank.txt", ["." * 140] * 32), status=1)


def test_a_program_is_not_started_for_a_missing_picture_and_keeps_its_own_status(vfdemu):
    vfdemu("run", "--view", "none", "--expect", "golden.txt", "--", "touch", "ran", status=2)
    assert not Path("ran").exists()
    save("golden.txt", ["#" * 140] * 32)
    vfdemu("run", "--view", "none", "--expect", "golden.txt", "--", "sh", "-c", "exit 7", status=7)


def test_a_plain_png_needs_a_pixel_for_each_dot(vfdemu):
    save("hi.png", png_of(vfdemu.show("dots", b"Hi")))
    vfdemu("check", "--expect", "hi.png", save("hi.bin", b"Hi"))
    vfdemu("check", "--expect", "hi.png", save("ho.bin", b"Ho"), status=1)
    assert "each of the 112x16" in vfdemu("check", "-m", GP, "--expect", "hi.png", "hi.bin",
                                          status=2).stderr


def test_writing_a_golden_picture_again_keeps_its_mask(vfdemu):
    save("golden.txt", masked(vfdemu, b"At 12:00"))
    vfdemu("replay", "-o", "golden.txt", save("in.bin", b"To 17:45"))
    assert Path("golden.txt").read_text().split() == masked(vfdemu, b"To")
    vfdemu("replay", "-m", GP, "-o", "golden.txt", "in.bin")
    assert "?" not in Path("golden.txt").read_text()
