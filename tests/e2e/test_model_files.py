"""`vfdemu models`, --model FILE.json, `vfdemu font` and --font."""
import json
import re
from pathlib import Path

import pytest


def model_file(content):
    path = Path("mine.json")
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    return path


def test_the_list_gives_each_models_size_and_links(vfdemu):
    rows = {line.split()[0]: line.split() for line in vfdemu("models").stdout.splitlines()
            if line}
    assert rows["nagp1250ab"][1:3] == ["Futaba", "140x32"]
    assert rows["gu256x64d-7000bx"][1:3] == ["Noritake", "256x64"]
    assert rows["gu140x32f-7000"][5:] == ["async", "parallel"]
    assert rows["gu140x32f-7003"][5:] == ["async", "sync"]
    assert rows["gu140x32f-7003b"][5:] == ["async", "sync", "spi", "i2c"]


def all_models(vfdemu):
    models = json.loads(vfdemu("models", "--json").stdout)
    assert len(models) >= 13
    return models


def test_an_unknown_model_gets_the_nearest_one(vfdemu):
    message = vfdemu("models", "GP1209A04", status=2).stderr
    assert "the nearest is gp1209a04a" in message and "model file" in message


def test_every_models_file_describes_it(vfdemu):
    for model in all_models(vfdemu):
        path = model_file(model)
        assert model["format"] == 1
        assert json.loads(vfdemu("models", path, "--json").stdout) == model
        assert (vfdemu.show("state", b"Hello", "-m", path) ==
                vfdemu.show("state", b"Hello", "-m", model["name"]))


def test_each_key_is_explained(vfdemu):
    keys = set(json.loads(vfdemu("models", "GP1209A04A", "--json").stdout))
    explained = re.findall(r"^(\w+) +\S+ +\S", vfdemu("models", "gp1209a04a").stdout, re.M)
    assert set(explained) == keys - {"format", "name", "base"}


def test_overrides_take_effect(vfdemu):
    path = model_file({"base": "nagp1250aa1", "width": 70, "height": 16, "comment": "a half"})
    assert [len(row) for row in vfdemu.show("dots", b"", "-m", path)] == [70] * 16
    state = vfdemu.show("state", b"0123456789ab", "-m", path)
    assert (state["model"], state["cursor"]) == ("mine", {"x": 14, "y": 1})


def test_a_model_can_come_through_a_pipe(vfdemu):
    done = vfdemu("models", "/dev/stdin", stdin=b'{"base": "gp1209a04a", "width": 96}')
    assert done.stdout.startswith("custom: Futaba, 96x16 dots")


def test_a_byte_order_mark_and_crlf_change_nothing(vfdemu):
    path = model_file('\ufeff{\r\n"base": "gp1209a04a",\r\n"name": "Café till"\r\n}\r\n'.encode())
    assert vfdemu.show("state", b"", "-m", path)["model"] == "Café till"


@pytest.mark.parametrize("changes, reason", [
    ({"widht": 100}, 'unknown key "widht"; did you mean "width"?'),
    ({"\x1b[2Jzzzzzzzz": 1}, 'unknown key "\\x1B[2Jzzzzzzzz"; `vfdemu models nagp1250ab`'),
    ({"width": 0}, '"width" must be a whole number from'),
    ({"width": 1e30}, '"width" must be a whole number from'),
    ({"width": 100.5}, '"width" must be a whole number from'),
    ({"width": "100"}, '"width" must be a whole number from'),
    ({"width": 300, "memory_width": 200}, "memory_width"),
    ({"height": 20}, "height"),
    ({"base": "gu128x32f-7806a", "width": 100}, '"width" does not apply to gu128x32f-7806a'),
    ({"format": 2}, '"format" must be the number 1'),
    ({"name": "two\nlines"}, '"name" must be a string of 1 to 47'),
    ({"base": "other.json"}, '"base": '),
    ({"base": 7}, '"base" must be a string'),
])
def test_a_bad_key_or_value_is_refused_by_name(vfdemu, changes, reason):
    message = vfdemu("models", model_file({"base": "nagp1250ab", **changes}), status=2).stderr
    assert message.startswith("vfdemu: mine.json: ") and reason in message


@pytest.mark.parametrize("content, reason", [
    (b"", "mine.json:1:1: "),
    (b'{\n"base": "nagp1250ab"\n"width": 9\n}', "mine.json:3:1: "),
    (b'{"base": "nagp1250ab"} {}', "mine.json:1:24: "),
    (b"[" * 5000, "not JSON"),
    (b"[]", "one JSON object"),
    (b"{}", '"base" is missing'),
    (b'{"base": "nagp1250ab", "width": 70, "width": 80}', '"width" is given twice'),
    ("{}".encode("utf-16"), "save it as UTF-8"),
    (b" " * (1 << 20) + b"{}", "over the limit of 1 MiB"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_broken_file_is_refused(vfdemu, content, reason):
    assert reason in vfdemu("models", model_file(content), status=2).stderr


def test_a_missing_file_is_named(vfdemu):
    assert "the model file no.json: No such" in vfdemu("models", "no.json", status=2).stderr
    assert "the font no.bdf: No such" in vfdemu("font", "--font", "no.bdf", status=2).stderr


def test_an_exported_font_can_be_edited_and_loaded(vfdemu):
    vfdemu("font", "-o", "mine.bdf")
    font = Path("mine.bdf").read_text()
    assert font == vfdemu("font", "5x7").stdout
    block = re.sub(r"(ENCODING 65\n.*?BITMAP\n).*?ENDCHAR", r"\1" + "F8\n" * 7 + "ENDCHAR", font,
                   count=1, flags=re.S)
    Path("mine.bdf").write_text(block)
    assert "".join(vfdemu.show("dots", b"A", "--font", "mine.bdf")).count("#") == 35
    assert vfdemu.show("dots", b"B", "--font", "mine.bdf") == vfdemu.show("dots", b"B")


def test_a_font_of_a_size_that_the_model_lacks_is_refused(vfdemu):
    vfdemu("font", "-m", "gu128x32f-7806a", "7x7", "-o", "wide.bdf")
    vfdemu("font", "-m", "gu128x32f-7806a", "--font", "wide.bdf")
    message = vfdemu("font", "--font", "wide.bdf", status=2).stderr
    assert "wide.bdf: this font is 7x7, and nagp1250ab has none" in message


@pytest.mark.parametrize("args, reason", [
    (["big", "-o", "a.bdf"], "such as 5x7"),
    (["10x14", "-o", "a.bdf"], "5x7"),
    (["-o", "a.png"], "end the name in .bdf"),
])
def test_a_font_that_cannot_be_exported_leaves_no_file(vfdemu, args, reason):
    assert reason in vfdemu("font", *args, status=2).stderr
    assert list(Path().iterdir()) == []


def test_a_listing_gives_a_model_files_own_units(vfdemu):
    Path("m.json").write_text(
        '{"base": "gu140x16g-7003", "wait_unit_ns": 250000000, "action_unit_ns": 10000000}')
    Path("t.vfd").write_text("1F 28 61 01 02 1F 28 61 11 01 01 01 01")
    listing = vfdemu("decode", "-m", "m.json", "t.vfd").stdout
    assert "time 2 (x 0.25 s)" in listing and "normal 1 (x 10 ms)" in listing


def test_a_model_says_which_figures_are_assumed(vfdemu):
    def assumed(model):
        lines = vfdemu("models", model).stdout.splitlines()
        return {line.split()[0] for line in lines if "[assumed" in line}

    assert {"memory_width", "pitch_x_um", "character_ns"} <= assumed("GU144X16D-7053B")
    assert not {"memory_width", "pitch_x_um", "min_sck_cycle_ns"} & assumed("gu140x32f-7703a")
    assert "min_sck_cycle_ns" in assumed("gp1209a04a")
    assert not assumed("nagp1250ab")
    assert {"reset_ns", "power_on_ns"} <= assumed("gp1209a04a") - assumed("nagp1250aa1")
    assert {"buffer_size", "sbusy_delay_ns"} <= assumed("gu128x32f-7806a")
    assert not {"reset_ns", "power_on_ns", "clear_ns"} & assumed("gu128x32f-7806a")
    Path("mine.json").write_text('{"base": "gp1209a04a", "character_ns": 99000}')
    assert assumed("gp1209a04a") - assumed("mine.json") == {"character_ns"}
