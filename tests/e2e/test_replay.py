"""The notation's header, and convert."""
from pathlib import Path

import pytest

BUS = "model gu128x32f-7806a\nlink parallel\n"


def trace(text, name="t.vfd"):
    Path(name).write_text(text)
    return name


def test_the_header_sets_the_module_and_the_command_line_wins(vfdemu):
    path = trace("model gp1209a04a\nbaud 9600\n" + "00 " * 960)
    state = vfdemu.show("state", path)
    assert state["model"] == "gp1209a04a" and 1e6 <= state["time_us"] < 1.1e6
    state = vfdemu.show("state", path, "-m", "nagp1250ab", "--baud", 19200)
    assert state["model"] == "nagp1250ab" and 5e5 <= state["time_us"] < 5.5e5


def test_flow_and_cold_in_the_header(vfdemu):
    path = trace('model nagp1250aa1\nflow none\ncold\n"Hello"')
    assert vfdemu.show("state", path)["bytes"]["lost"] > 0
    assert vfdemu.show("state", path, "--flow", "wait")["bytes"]["lost"] == 0


def test_a_link_that_the_model_lacks_is_reported_with_the_traces_name(vfdemu):
    message = vfdemu("decode", trace("model gp1209a04a\nlink parallel\n"), status=2).stderr
    assert "t.vfd" in message and "--link" in message


def test_a_model_file_is_found_beside_the_trace(vfdemu):
    Path("sub").mkdir()
    Path("sub/m.json").write_text(vfdemu("models", "gp1209a04a", "--json").stdout)
    assert len(vfdemu.show("dots", trace('model m.json\n"A"', "sub/t.vfd"))) == 16


def test_at_stops_early_or_runs_on(vfdemu):
    path = trace('"A" @1s "B"')
    for at, x in (("500ms", 7), ("3s", 14)):
        assert vfdemu.show("state", path, "--at", at)["cursor"]["x"] == x
    assert vfdemu.show("state", path, "--at", "3s")["time_us"] == 3e6


def test_a_vfd_keeps_the_times_that_waiting_for_busy_would_hide(vfdemu):
    path = trace("Time [s],Value\n0.1,0x0C\n0.10027,0x41\n0.10054,0x42\n0.10081,0x43\n", "t.csv")
    vfdemu("convert", "-m", "nagp1250aa1", path, "-o", "out.vfd")
    copy = vfdemu.show("state", "out.vfd", "--flow", "none")
    assert copy["bytes"]["lost"] == 2
    assert copy == vfdemu.show("state", path, "--flow", "none", "-m", "nagp1250aa1")


@pytest.mark.parametrize("header", ["", "link sync\n", "link parallel\n", BUS])
def test_through_a_waveform_and_back(vfdemu, header):
    path = trace(header + '!reset +200ms "Hi" 0F 01 "there" +5ms 00')
    vfdemu("convert", path, "-o", "a.vcd", "-o", "a.bin")
    vfdemu("convert", "a.vcd", "-o", "b.vfd", "-o", "b.bin")
    assert Path("a.bin").read_bytes() == Path("b.bin").read_bytes() == b"Hi\x0f\x01there\0"
    assert vfdemu.show("dots", "b.vfd") == vfdemu.show("dots", path)
    assert "timing-violation" not in vfdemu("replay", "--view", "none", "b.vfd").stderr


def test_writes_with_rs_become_the_serial_framing(vfdemu):
    vfdemu("convert", trace(BUS + "!cmd 01 !data 41 !cmd F0 !data 0F !data 07"), "-o", "out.bin")
    assert Path("out.bin").read_bytes().hex(" ") == "0f 01 41 0f f0 0f 07"


@pytest.mark.parametrize("text", ['"A" !reset "B"', '"A" !reset-hold', "!cmd 01", BUS + "!read",
                                  BUS + "!data 0F", BUS + "!cmd F0 !cmd 01"])
def test_what_raw_bytes_cannot_express_is_refused(vfdemu, text):
    assert ".vfd instead" in vfdemu("convert", trace(text), "-o", "out.bin", status=2).stderr
    assert not Path("out.bin").exists()


@pytest.mark.parametrize("outputs", [[], ["-o", "a.png"], ["-o", "a.bin", "-o", "b.bin"]])
def test_convert_names_what_it_writes(vfdemu, outputs):
    assert "convert" in vfdemu("convert", trace("41"), *outputs, status=2).stderr
    assert [path.name for path in Path().iterdir()] == ["t.vfd"]
