"""Files that are no capture are refused, and no input is overwritten or misread."""
import gzip
import io
import struct
import subprocess
import tarfile
import time
import zipfile
from pathlib import Path

import pytest


def zipped(member):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr(member, "{}")
    return out.getvalue()


def tarred():
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w") as archive:
        archive.addfile(tarfile.TarInfo("capture.txt"))
    return out.getvalue()


@pytest.mark.parametrize("data, says", [
    (gzip.compress(b"1B 40"), "zcat"),
    (tarred(), "archive"),
    (zipped("notes.txt"), "archive"),
    (zipped("meta.json"), "export"),
    (struct.pack("<IHH4I", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 220), "packet capture"),
    (struct.pack("<2s6I", b"BM", 70, 0, 54, 40, 2, 2), "picture"),
    (b"%PDF-1.7\n", "document"),
    (b"\x7fELF\x01\x01\x01" + bytes(45), "vfdemu avr"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_container_is_refused_whatever_its_name(vfdemu, data, says):
    Path("capture.bin").write_bytes(data)
    assert says in vfdemu("check", "capture.bin", status=2).stderr
    vfdemu("convert", "--format", "raw", "capture.bin", "-o", "out.bin")
    assert Path("out.bin").read_bytes() == data


@pytest.mark.parametrize("data", [
    b"BMW 320d\x1f\x24\0\0\1\0in bay 4, ready", b"MZ 250 for sale", b"PK Motors", b"GIF89a is old",
    b"Hello, world\nGoodbye, world\nYes, sir\n", b"Tea\t4.50\nBun\t2.00\nPie\t3.10\n",
    b"import duty\n", b"Lunch 12:30\nTalk 14:00\n", b"Room 101", b"Total (incl. tax)",
])
def test_words_and_display_bytes_are_sent_as_they_are(vfdemu, data):
    vfdemu("convert", "-", "-o", "out.bin", stdin=data)
    assert Path("out.bin").read_bytes() == data


def test_a_title_before_a_pause_does_not_turn_hex_into_text(vfdemu):
    with subprocess.Popen([vfdemu.path, "check", "-"], stdin=subprocess.PIPE, bufsize=0,
                          stderr=subprocess.PIPE) as child:
        child.stdin.write(b"Listening on the port\n")
        assert b"raw bytes" in child.stderr.readline()
        time.sleep(0.05)
        _, errors = child.communicate(b"1B 40 48 69\n")
    assert child.returncode == 2 and b"--format hex" in errors


def test_a_model_that_a_header_names_is_found_beside_it_and_kept(vfdemu):
    Path("rig/models").mkdir(parents=True)
    for name in "models/till", "till.json":
        Path("rig", name).write_text('{"base": "gp1209a04a"}')
        Path("rig/t.vfd").write_text(f'model "{name}"\n"Hi"\n')
        vfdemu("convert", "rig/t.vfd", "-o", "copy.vfd")
        assert vfdemu.show("dots", "copy.vfd") == vfdemu.show("dots", b"Hi", "-m", "gp1209a04a")
    assert "input too" in vfdemu("replay", "rig/t.vfd", "-o", "rig/till.json", status=2).stderr
    assert Path("rig/till.json").read_text() == '{"base": "gp1209a04a"}'


def test_a_setup_trace_is_kept(vfdemu):
    Path("setup.txt").write_text("1B 40\n")
    done = vfdemu("replay", "--setup", "setup.txt", "-", "-o", "setup.txt", stdin=b"Hi", status=2)
    assert "input too" in done.stderr and Path("setup.txt").read_text() == "1B 40\n"


def test_a_golden_picture_may_have_its_text_after_its_pixels(vfdemu):
    vfdemu("replay", "-", "-o", "golden.png", stdin=b"Hi")
    png = Path("golden.png").read_bytes()
    start = png.index(b"tEXt") - 4
    end = start + 12 + int.from_bytes(png[start:start + 4], "big")
    Path("moved.png").write_bytes(png[:start] + png[end:-12] + png[start:end] + png[-12:])
    vfdemu("check", "--expect", "moved.png", "-", stdin=b"Hi")
    vfdemu("check", "--expect", "moved.png", "-", stdin=b"Ho", status=1)


def font(header, name, code, box="5 7 0 0", row="F8"):
    Path("f.bdf").write_text(
        f"STARTFONT 2.1\n{header}\nFONTBOUNDINGBOX 5 7 0 0\nSTARTCHAR {name}\nENCODING {code}\n"
        f"BBX {box}\nBITMAP\n" + f"{row}\n" * 7 + "ENDCHAR\nENDFONT\n")
    return "--font", "f.bdf"


@pytest.mark.parametrize("glyph, says", [
    (("SIZE 7 72 72 4", "A", 65), "greymap"),
    (("BITS_PER_PIXEL 2", "A", 65), "greymap"),
    (("FONT -a-b-Medium-R-Normal--7-70-72-72-C-60-ISO8859-5", "zhe", 214), "not Unicode"),
    (("FONT mine", "char214", 214), "not stated"),
    (("FONT mine", "A", 65, "6 7 0 0", "FC"), "outside"),
])
def test_a_font_that_would_be_misread_is_refused(vfdemu, glyph, says):
    assert says in vfdemu("check", *font(*glyph), "-", stdin=b"A", status=2).stderr


def test_a_glyph_s_name_stands_in_for_a_charset(vfdemu):
    dots = vfdemu.show("dots", b"\x94", *font('CHARSET_REGISTRY "IBM"', "uni00F6", 148))
    assert "".join(dots).count("#") == 35


def test_a_glyph_that_the_module_lacks_need_not_fit(vfdemu):
    wide = font("FONT mine", "snowman", 0x2603, "8 7 0 0", "FF")
    assert vfdemu.show("dots", b"A", *wide) == vfdemu.show("dots", b"A")


@pytest.mark.parametrize("words", ["12:30 Lunch", "08:15 Leeds", "1,50 EUR", "Bus 42", "Level 3",
                                   "Cold start", "Tea   2  4.50\r\nBun   1  2.00",
                                   " ".join(f"Row{n}" for n in range(20))])
def test_words_that_begin_like_a_format_are_sent_as_they_are(vfdemu, words):
    Path("words.txt").write_bytes(words.encode())
    vfdemu("convert", "words.txt", "-o", "sent.bin")
    assert Path("sent.bin").read_bytes() == words.encode()


@pytest.mark.parametrize("name, content, cure", [
    ("send.sh", b"echo Hello > /dev/ttyS0\n", "vfdemu run"), ("a.py", b"print(1)\n", "-m vfdemu"),
    ("samples", b"RIFF\x24\0\0\0WAVEfmt ", "export"), ("logo.tga", b"\0\0\2", "picture")])
def test_a_file_s_name_or_mark_shows_that_it_is_no_capture(vfdemu, name, content, cure):
    Path(name).write_bytes(content)
    assert cure in vfdemu("check", name, status=2).stderr


@pytest.mark.parametrize("step", [1, 416])
def test_whole_numbers_under_a_bare_time_count_samples(vfdemu, step):
    levels = [level for level in [1, 1, 0, 1, 0, 0, 0, 0, 0, 1, 0, 1, 1] for _ in range(10)]
    rows = [f"{step * (i + 1)},{level}\n" for i, level in enumerate(levels)]
    Path("levels.csv").write_text("Time,TX\n" + "".join(rows), encoding="utf-8")
    assert "--sample-rate" in vfdemu("check", "levels.csv", status=2).stderr
    assert vfdemu.show("text", "levels.csv", "--sample-rate", 384000)[0] == "A"
