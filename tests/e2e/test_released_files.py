"""What users stored with a release still opens whole. tests/released has the files."""
import json
import re
from pathlib import Path

import pytest

from conftest import ROOT

FIRST = ROOT / "tests/released/4f0ff3d"
SECOND = ROOT / "tests/released/cac1338"

PANEL = "gu140x16g-7003b"
LIFT = b"Lift\r\n\x1f(g\x40\x02\x017\x1fX\x09\x1f(f\x11\x02\x00\x01\x00\x01\xf0\x0f"
OVEN = b"Oven\r\n\x1fX\x09\x1f(d\x30\x3c\x00\x04\x00\x00\x02ok"
BUS = b"Bus\x0f\xc0ok"


def image(x, row, columns):
    return bytes([0x1F, 0x24, x, 0, row, 0, *b"\x1f(f\x11", len(columns), 0, 1, 0, 1, *columns])


# An arrow, and a dot in the first and the last corner of a GP1209A04A.
ARROW = image(3, 1, b"\x18\x18\x99\x5a\x3c\x18") + image(0, 0, b"\x80")
LAST_CORNER = image(111, 1, b"\x01")


def text(vfdemu, trace, *options):
    return [line.rstrip() for line in vfdemu.show("text", trace, *options) if line.strip()]


def as_bytes(vfdemu, trace):
    vfdemu("convert", trace, "-o", "out.bin")
    return Path("out.bin").read_bytes()


def header(vfdemu, trace):
    vfdemu("convert", trace, "-o", "out.vfd")
    return set(Path("out.vfd").read_text().splitlines())


def test_a_recording_keeps_its_model_bytes_and_times(vfdemu):
    recording = FIRST / "recording.vfd"
    assert as_bytes(vfdemu, recording) == b'Tea\r\n\x1fX\x02at "4"'
    assert text(vfdemu, recording) == ["Tea", 'at "4"']
    assert text(vfdemu, recording, "--at", "500ms") == ["Tea"]
    state = vfdemu.show("state", recording)
    assert (state["model"], state["brightness"], state["diagnostics"]) == ("gp1209a04a", 25, [])
    # The last ten bytes start at 502.3 ms, and take 10.4 ms at 9600 baud.
    assert vfdemu.show("state", recording, "--at", "508ms")["bytes"]["received"] == 3 + 5


@pytest.mark.parametrize("link", ["spi", "i2c"])
def test_a_recording_keeps_its_link(vfdemu, link):
    recording = SECOND / f"{link}-recording.vfd"
    assert as_bytes(vfdemu, recording) == b"Oven\r\n\x1fX\x02180"
    assert text(vfdemu, recording) == ["Oven", "180"]
    assert text(vfdemu, recording, "--at", "500ms") == ["Oven"]
    state = vfdemu.show("state", recording)
    assert (state["model"], state["brightness"], state["diagnostics"]) == (PANEL, 25, [])
    assert header(vfdemu, recording) >= {"spi": {"link spi", "flow none"},
                                         "i2c": {"link i2c", "address 71"}}[link]


def test_a_listing_keeps_its_link_and_its_dot_unit_command(vfdemu):
    listing = SECOND / "listing.vfd"
    assert as_bytes(vfdemu, listing) == OVEN
    assert header(vfdemu, listing) >= {f"model {PANEL}", "link spi"}
    assert [each["offset"] for each in vfdemu.show("state", listing)["diagnostics"]] == [6]


def test_a_listing_is_still_a_trace(vfdemu):
    listing = FIRST / "listing.vfd"
    assert as_bytes(vfdemu, listing) == LIFT
    assert vfdemu.show("state", listing, "--at", "24ms")["bytes"]["received"] == 16
    assert "bad-parameter" in vfdemu("check", listing, status=1).stdout


@pytest.mark.parametrize("release, link, width, figures", [
    (FIRST, "async", 70, {"name": "lift-panel", "buffer_size": 24}),
    (SECOND, "i2c", 84, {"name": "oven-panel", "min_scl_low_ns": 2000})])
def test_a_model_file_keeps_every_figure(vfdemu, release, link, width, figures):
    model = release / "model.json"
    stored = json.loads(model.read_text())
    read = json.loads(vfdemu("models", model, "--json").stdout)
    assert {key: read[key] for key in stored} == stored
    assert stored.items() >= figures.items()
    dots = vfdemu.show("dots", b"A", "-m", model, "--link", link)
    assert [len(row) for row in dots] == [width] * 16


def glyphs(path):
    return dict(re.findall(r"ENCODING (\d+)\n.*?BITMAP\n(.*?)ENDCHAR", path.read_text(), re.S))


def test_a_font_export_keeps_every_glyph(vfdemu):
    """It was exported with a staircase in place of the A."""
    font = FIRST / "font.bdf"
    assert [row[1:6] for row in vfdemu.show("dots", b"A", "--font", font)[:7]] == [
        "#....", "##...", "###..", "####.", "#####", ".....", "#.#.#"]
    vfdemu("font", "--font", font, "-o", "again.bdf")
    assert len(glyphs(font)) == 572
    lacking = glyphs(font).items() - glyphs(Path("again.bdf")).items()
    assert [chr(int(code)) for code, _ in lacking] == ["☒"]  # no table of any module has it


@pytest.mark.parametrize("waveform, model, lines", [
    (FIRST / "async.vcd", "nagp1250ab", ["Wave"]),
    (FIRST / "bus.vcd", "gu128x32f-7806a", ["Bus", "ok"]),
    (SECOND / "spi.vcd", PANEL, ["Hi"]),
    (SECOND / "i2c.vcd", PANEL, ["Hi"])])  # at the address 70h
def test_a_waveform_keeps_its_model_link_and_bytes(vfdemu, waveform, model, lines):
    assert text(vfdemu, waveform) == lines
    state = vfdemu.show("state", waveform)
    assert (state["model"], state["diagnostics"]) == (model, [])


def expect_superset(new, old, key="state"):
    """Keys may be added. Times and wording may be corrected, so only their types must stay."""
    if isinstance(old, dict):
        for each in old:
            expect_superset(new[each], old[each], each)
    elif isinstance(old, list):
        assert len(new) == len(old), key
        for pair in zip(new, old):
            expect_superset(*pair, key)
    elif key.endswith("_us"):
        assert type(new) in (int, float), key
    elif key == "message":
        assert isinstance(new, str) and new
    else:
        assert (type(new), new) == (type(old), old), key


@pytest.mark.parametrize("state, trace, options", [
    (FIRST / "state.json", LIFT, []), (FIRST / "state-7806.json", BUS, []),
    (SECOND / "state.json", OVEN, ["--link", "i2c"])])
def test_a_state_keeps_its_keys_and_their_meanings(vfdemu, state, trace, options):
    stored = json.loads(state.read_text())
    expect_superset(vfdemu.show("state", trace, "-m", stored["model"], *options), stored)


@pytest.mark.parametrize("picture", [
    FIRST / "arrow.txt", FIRST / "arrow.pbm", FIRST / "arrow-tube.png", FIRST / "arrow-flat.png",
    FIRST / "arrow-tube-amber-3.png", FIRST / "arrow-flat-blue-2.png",
    SECOND / "arrow-tube-3.png", SECOND / "arrow-flat-red-2.png"], ids=lambda path: path.name)
def test_a_golden_picture_matches_its_dots_and_no_others(vfdemu, picture):
    check = ("check", "-m", "gp1209a04a", "--expect", picture, "--format", "raw", "-")
    vfdemu(*check, stdin=ARROW + LAST_CORNER)
    vfdemu(*check, stdin=ARROW, status=1)
    vfdemu(*check, stdin=ARROW + LAST_CORNER + image(2, 1, b"\x10"), status=1)
