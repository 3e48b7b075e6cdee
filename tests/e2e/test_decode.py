import json
import random
import select
import subprocess
from pathlib import Path

import pytest

MODELS = ["nagp1250ab", "nagp1250aa1", "gp1209a04a", "gu256x64d-7000bx", "gu128x32f-7806a"]


def decode(vfdemu, text, *options):
    return vfdemu("decode", "--format", "vfd", *options, "-", stdin=text.encode()).stdout


def entries(vfdemu, text, *options):
    return [json.loads(line) for line in decode(vfdemu, text, "--json", *options).splitlines()]


def test_a_command_a_line_with_text_as_strings_and_data_folded(vfdemu):
    listing = decode(vfdemu, '1B 40 48 69 22 1F 28 66 11 14 00 01 00 01' + " FF" * 20 + " 0C")
    lines = [line.split("#")[0].strip() for line in listing.splitlines()]
    assert lines == ["model nagp1250ab", "link async", "baud 38400", "1B 40", r'"Hi\""',
                     "1F 28 66 11 14 00 01 00 01", "FF " * 15 + "FF", "FF FF FF FF", "0C"]


def test_json_gives_offsets_times_and_parameters(vfdemu):
    text, cursor = entries(vfdemu, '"ab" @1s 1F 24 7B 00 02 00')
    assert (text["offset"], text["time_us"], text["bytes"]) == (0, 0, "61 62")
    assert (cursor["offset"], cursor["time_us"], cursor["bytes"]) == (2, 1e6, "1F 24 7B 00 02 00")
    assert "cursor" in cursor["name"].lower() and "123" in cursor["detail"]


def test_each_diagnostic_is_on_its_own_command(vfdemu):
    listed = entries(vfdemu, '0C 1F 58 09 1F 58 09 1F 58 01 1F 24 00')
    assert [[d["code"] for d in entry["diagnostics"]] for entry in listed] == [
        [], ["bad-parameter"], ["bad-parameter"], [], ["unfinished-command"]]


def test_lost_bytes_are_listed_where_they_were_sent(vfdemu):
    listed = entries(vfdemu, '1F 28 61 01 01 "abc" +1s "d"', "-m", "nagp1250aa1", "--flow", "none")
    assert [(entry["bytes"], entry["name"]) for entry in listed[1:]] == [
        ("61", "text"), ("62 63", "lost"), ("64", "text")]
    assert [d["code"] for d in listed[2]["diagnostics"]] == ["overrun"]


def test_pauses_and_resets_are_kept_but_waiting_for_busy_is_no_pause(vfdemu):
    listing = decode(vfdemu, 'model nagp1250aa1\n0C "a" @1s !reset "b"')
    assert [line.split("#")[0].strip() for line in listing.splitlines()[3:]] == [
        "0C", '"a"', "@1s !reset", '"b"']


@pytest.mark.parametrize("flow", ["wait", "none"])
@pytest.mark.parametrize("model", MODELS)
def test_any_listing_replays_to_the_same_bytes(vfdemu, model, flow):
    rng = random.Random(model + flow)
    pieces = [b"\x1f(", b"\x1f(f\x11\x09\0\x02\0\x01", b"\x1b", b"\x0f", b"\0", b'"#\\', b"\x1f$",
              b"\x1f(a\x01\x01"]
    data = b"".join(rng.choice(pieces) + rng.randbytes(rng.randrange(9))
                    for _ in range(2000))
    Path("in.bin").write_bytes(data)
    listing = vfdemu("decode", "-m", model, "--flow", flow, "in.bin").stdout
    assert listing.replace("\n", "").isprintable()
    vfdemu("convert", "-", "-o", "out.bin", stdin=listing.encode())
    assert Path("out.bin").read_bytes() == data


def test_a_bus_listing_keeps_rs_and_reads(vfdemu):
    text = 'model gu128x32f-7806a\nlink parallel\n!cmd 01 !data 41 !data 42 !data 0F !cmd 80 !read'
    assert " ".join(entry["bytes"] for entry in entries(vfdemu, text)) == \
        "!cmd 01 41 42 !data 0F !cmd 80 !read"


def test_a_closed_pipe_ends_an_endless_listing(vfdemu):
    done = subprocess.run(["bash", "-c", '"$0" decode /dev/zero | head -1; echo ${PIPESTATUS[0]}',
                           vfdemu.path], capture_output=True, text=True, timeout=120)
    assert done.stdout.splitlines() == ["model nagp1250ab", "2"]
    assert "standard output" in done.stderr


def test_the_rows_of_a_7806_user_character_share_a_line(vfdemu):
    listed = entries(vfdemu, "0F 46" + " 1F" * 11 + " 0F 80", "-m", "gu128x32f-7806a")
    assert [len(entry["bytes"].split()) for entry in listed] == [2, 2, 8, 1, 2]


def test_a_pipe_is_listed_command_by_command_as_a_file_would_be(vfdemu):
    lines = [b"1B 40\n", b"1F 58 09\n", b"48 69\n", b"1F 24 0A 00 02 00\n"]
    whole = vfdemu("decode", "--json", "-", stdin=b"".join(lines)).stdout.splitlines(keepends=True)
    assert len(whole) == len(lines)
    with subprocess.Popen([vfdemu.path, "decode", "--json", "-"], bufsize=0,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as decoder:
        for line, entry in zip(lines, whole):
            decoder.stdin.write(line)
            assert select.select([decoder.stdout], [], [], 60)[0], f"{line} was not listed"
            assert decoder.stdout.readline().decode() == entry
        assert decoder.communicate(timeout=60)[0] == b""
    assert decoder.returncode == 0


def random_session(rng, model):
    """Commands with pauses anywhere in them, and resets that are held, short or overlap bytes."""
    commands = (["0F 01", "0F C3", "0F 0E", "0F 18"] if "7806" in model else
                ["0C", "1F 24 10 00 01 00", "1F 28 67 40 02 02",
                 "1F 28 66 11 02 00 01 00 01 F0 0F"])
    words = []
    for _ in range(30):
        letters = [f"{rng.randrange(65, 91):02X}"] * 3
        words += rng.choice([rng.choice(commands).split()] * 2 + [letters])
        if rng.random() < 0.4:
            words.insert(len(words) - rng.randrange(2), f"+{rng.choice([150, 900, 12000])}us")
        if rng.random() < 0.1:
            words += ["!reset-hold", f"+{rng.choice([1, 400, 5000])}us", *rng.choice([[], ["58"]]),
                      "!reset-release", f"+{rng.choice([1, 120])}ms"]
    return " ".join(words + rng.choice([[], [], ["+2ms", "!reset-hold", "59"]]))


@pytest.mark.parametrize("flow", ["wait", "none"])
@pytest.mark.parametrize("seed", range(10))
def test_a_listing_with_pauses_and_resets_replays_to_the_same_result(vfdemu, seed, flow):
    model = MODELS[seed % len(MODELS)]
    text = f"model {model}\nflow {flow}\n{random_session(random.Random(seed), model)}\n"
    results = []
    for trace in text, decode(vfdemu, text):
        Path("t.vfd").write_text(trace, encoding="utf-8")
        mistakes = vfdemu.show("state", "t.vfd")["diagnostics"]
        results.append((vfdemu.show("dots", "t.vfd"), [(m["code"], m["offset"]) for m in mistakes]))
    assert results[0] == results[1]


def test_a_pause_inside_a_command_and_a_short_reset_are_listed(vfdemu):
    listing = decode(vfdemu, "1F 58 @2s 04 @3s !reset-hold +1us !reset-release")
    lines = [line.split("#")[0].strip() for line in listing.splitlines()]
    assert lines[3:6] == ["1F 58 @2s 04", "@3s !reset-hold", "@3.000001s !reset-release"]


def test_comments_show_the_characters_of_the_table_in_force(vfdemu):
    text = '"20\\xF8" 1B 74 01 "\\xB1" 0C "plain"'
    comments = [line.split("  ")[-1] for line in decode(vfdemu, text).splitlines()]
    assert [c for c in comments if c.startswith("text")] == ["text: 20°", "text: ｱ", "text"]
    assert [e["text"] for e in entries(vfdemu, text) if "text" in e] == ["20°", "ｱ", "plain"]


@pytest.mark.parametrize("pulse, entries", [
    ("+5ms !reset-release", [("!reset", "reset", 1000)]),
    ("+1us !reset-release", [("!reset-hold", "/RESET goes low", 1000),
                             ("!reset-release", "/RESET goes high", 1001)]),
    ("41 @6ms !reset-release", [("!reset-hold", "/RESET goes low", 1000), ("41", "lost", 1000),
                                ("!reset-release", "reset", 6000)])])
def test_json_has_one_entry_for_each_reset_on_the_pin(vfdemu, pulse, entries):
    listed = vfdemu("decode", "--json", "-", stdin=f"@1ms !reset-hold {pulse}\n".encode()).stdout
    found = [json.loads(line) for line in listed.splitlines()]
    assert [(e["bytes"], e["name"], e["time_us"]) for e in found if e["bytes"]] == entries
