"""--print, -o, diagnostics on standard error, and what happens when writing fails."""
import json
import os
import resource
import subprocess
from pathlib import Path

import pytest

ONE_DOT = bytes.fromhex("1F 28 66 11 01 00 01 00 01 80")  # an image: the top left dot
BAD_WINDOW = bytes.fromhex("1F 28 77 01 09")  # there are windows 0 to 4
UNKNOWN = bytes.fromhex("1B 01")


def replay(vfdemu, *args, trace=ONE_DOT, **options):
    return vfdemu("replay", "--format", "raw", *args, "-", stdin=trace, **options)


def test_the_state_has_the_promised_keys(vfdemu):
    state = vfdemu.show("state", b"Hello")
    promised = {"format": 1, "model": "nagp1250ab", "busy": False, "power": True,
                "brightness": 100, "window": 0, "mode": "md1", "cursor": {"x": 35, "y": 0},
                "diagnostics": [], "hints": []}
    assert {key: state[key] for key in promised} == promised
    assert (state["bytes"]["received"], state["bytes"]["lost"]) == (5, 0)
    assert state["time_us"] == pytest.approx(5 * 10 / 38400 * 1e6, rel=0.5)


def test_the_7806_has_keys_of_its_own(vfdemu):
    state = vfdemu.show("state", b"Hi", "-m", "gu128x32f-7806a")
    assert (state["address"], state["replies"]) == (2, [])
    assert "lines" in state and "mode" not in state


@pytest.mark.parametrize("model", ["nagp1250ab", "gu128x32f-7806a"])
def test_no_key_of_the_state_comes_twice(vfdemu, model):
    text = replay(vfdemu, "-m", model, "--print", "state").stdout
    keys = [key for key, _ in json.loads(text, object_pairs_hook=list)]
    assert len(keys) == len(set(keys))


def test_prints_come_in_the_order_asked(vfdemu):
    lines = replay(vfdemu, "--print", "memory", "--print", "dots").stdout.splitlines()
    assert [len(line) for line in lines] == [280] * 32 + [140] * 32
    assert lines[32] == "#" + "." * 139


def test_the_ending_chooses_the_format(vfdemu):
    starts = {"a.txt": b"#...", "a.json": b"{", "a.pbm": b"P", "a.PNG": b"\x89PNG",
              "a.gif": b"GIF89a", "a.vcd": b"$"}
    done = replay(vfdemu, *(f"-o{name}" for name in starts))
    assert (done.stdout, done.stderr) == ("", "")
    assert {path.name: path.read_bytes()[:len(starts[path.name])]
            for path in Path().iterdir()} == starts


def test_an_endless_animation_is_cut_and_leaves_the_state_alone(vfdemu):
    blink = b"A" + bytes.fromhex("1F 28 61 11 01 0A 0A 00")
    done = replay(vfdemu, "-o", "a.gif", "--gif-limit", "2s", "--print", "state", trace=blink)
    assert "a.gif was cut at 2s" in done.stderr
    assert json.loads(done.stdout) == vfdemu.show("state", blink)


def test_a_mistake_is_printed_and_kept(vfdemu):
    done = replay(vfdemu, "--print", "state", trace=b"ab" + BAD_WINDOW)
    [mistake] = json.loads(done.stdout)["diagnostics"]
    assert (mistake["code"], mistake["offset"], mistake["count"]) == ("bad-parameter", 2, 1)
    assert done.stderr.startswith("vfdemu: byte 2 at ")
    assert done.stderr.endswith(f": bad-parameter: {mistake['message']}\n")
    assert replay(vfdemu, "--quiet", "--print", "dots", trace=BAD_WINDOW).stderr == ""


def test_a_hint_is_marked_as_one(vfdemu):
    done = replay(vfdemu, "--print", "state", trace="21°C".encode())
    state = json.loads(done.stdout)
    assert state["diagnostics"] == []
    assert f": hint: {state['hints'][0]['code']}: " in done.stderr


def test_a_flood_of_mistakes_is_bounded(vfdemu):
    done = replay(vfdemu, "--print", "state", trace=(BAD_WINDOW + b"a" + UNKNOWN + b"a") * 500)
    state = json.loads(done.stdout)
    assert len(state["diagnostics"]) + state["diagnostics_omitted"] == 1000
    assert 50 < len(done.stderr.splitlines()) < 80
    assert "more not shown" in done.stderr


@pytest.mark.parametrize("path, reason", [
    ("a.jpg", "end the name in .png"),
    ("missing/a.png", "cannot write missing/a.png: No such file or directory"),
    ("full.png", "cannot write full.png: No space left on device"),
    ("full.gif", "cannot write full.gif: No space left on device"),
    ("full.vcd", "cannot write full.vcd: No space left on device"),
])
def test_one_bad_output_leaves_the_others_unchanged(vfdemu, path, reason):
    if path.startswith("full"):
        os.symlink("/dev/full", path)
    Path("old.txt").write_text("precious")
    before = set(os.listdir())
    assert reason in replay(vfdemu, "-o", "old.txt", "-o", "new.txt", "-o", path, status=2).stderr
    assert Path("old.txt").read_text() == "precious"
    assert set(os.listdir()) == before


def test_a_file_survives_running_out_of_room(vfdemu):
    Path("old.txt").write_text("precious")
    done = replay(vfdemu, "-o", "old.txt", status=2,
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
    assert "cannot write old.txt: File too large" in done.stderr
    assert Path("old.txt").read_text() == "precious"


def test_messages_for_a_closed_standard_error_stay_out_of_files(vfdemu):
    replay(vfdemu, "-o", "a.txt", trace=BAD_WINDOW, preexec_fn=lambda: os.close(2))
    assert set(Path("a.txt").read_text()) == {".", "\n"}


@pytest.mark.parametrize("args", [["models"], ["replay", "--print", "memory", "a.bin"]])
def test_a_closed_pipe_is_reported(vfdemu, args):
    Path("a.bin").write_bytes(ONE_DOT)
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([vfdemu.path, *args], stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert done.stderr == "vfdemu: cannot write standard output: Broken pipe\n"
    assert done.returncode == 2


@pytest.mark.parametrize("args", [
    ["replay", "input.txt", "-o", "./input.txt"],
    ["replay", "input.txt", "-o", "link.json"],
    ["replay", os.devnull, "-m", "link.json", "-o", "link.json"],
    ["check", os.devnull, "--expect", "input.txt", "-o", "input.txt"],
    ["run", "--font", "input.txt", "--record", "input.txt", "--", "true"],
])
def test_an_input_is_never_the_output(vfdemu, args):
    Path("input.txt").write_text("1B 40")
    os.symlink("input.txt", "link.json")
    assert "is an input too" in vfdemu(*args, status=2).stderr
    assert Path("input.txt").read_text() == "1B 40"
