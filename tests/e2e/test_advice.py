"""Draws a host at random, breaks one thing, and requires the cure."""
import json
import random
import re

import pytest
from waveform import DATA, MS, US, Host

FULL, LCD = "gu140x32f-7003b", "gu128x32f-7806a"
WORDS = "Volume track door open alarm ready 21.5 12:34 rain Menu speed Battery north".split()
KINDS = ["async", "sync", "spi", "i2c", "bus", "lcd4", "lcd8"]
SEEDS = range(4)


def i2c(data, address):
    host = Host(SDA=1, SCL=1)
    for byte in data:
        host.set(SDA=0).wait(5 * US)
        for bit in f"{address << 1:08b}0{byte:08b}00":
            host.set(SCL=0).wait(2 * US).set(SDA=int(bit)).wait(3 * US).set(SCL=1).wait(5 * US)
        host.set(SDA=1).wait(5 * MS)
    return host


def lcd(data, width, function_set=None):
    host = Host(RS=0, E=0, **dict.fromkeys(DATA, 0)).wait(50 * MS)
    host.enable(0, b"\x30\x30\x30" + b"\x20" * (width == 4), gap=5 * MS)
    start = bytes([function_set or (0x28 if width == 4 else 0x38), 0x0C, 0x01, 0x06])
    host.enable(0, start, width == 4, gap=5 * MS).enable(1, data, width == 4)
    return without(host, "RW", *DATA[:8 - width])


def without(host, *pins):
    host.changes = [change for change in host.changes if change[1] not in pins]
    return host


def renamed(host, names):
    host.changes = [(time, names.get(pin, pin), level) for time, pin, level in host.changes]
    return host


def draw(kind, data, baud=38400, inverted=False, address=0x50):
    """The model, and a correct host for it."""
    if kind.startswith("lcd"):
        return LCD, lcd(data.removeprefix(b"\x1b@"), int(kind[-1]))
    if kind == "async":
        return "nagp1250ab", Host(SIN=1 ^ inverted).uart(data, baud, inverted, gap=MS)
    if kind == "bus":
        return "nagp1250ab", Host(WR_N=1, **dict.fromkeys(DATA, 0)).write(data)
    if kind == "i2c":
        return FULL, i2c(data, address)
    return FULL, Host(SIN=1, SCK=1).sync(data, msb_first=kind == "spi", gap=5 * MS)


def words(r):
    return " ".join(r.sample(WORDS, 2))


def check(vfdemu, path, *options, status):
    return json.loads(vfdemu("check", "--json", *options, path, status=status).stdout)


def codes(state):
    return [mistake["code"] for mistake in state["diagnostics"]]


def assert_cured(vfdemu, path, text, *options):
    suggestion = check(vfdemu, path, *options, status=1)["suggestion"]
    assert suggestion["text"] == text
    assert check(vfdemu, path, *options, *suggestion["options"], status=0)["suggestion"] is None
    assert vfdemu.show("text", path, *options, *suggestion["options"])[0] == text
    return suggestion


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", KINDS)
def test_channels_with_no_names_are_found(vfdemu, kind, seed):
    r = random.Random(f"{kind} {seed}")
    model, host = draw(kind, b"\x1b@" + (text := words(r)).encode())
    blink = r.randint(3, 20) * MS
    host.changes += [(time, "LED", time // blink % 2) for time in range(0, int(host.now), blink)]
    pins = list(dict.fromkeys(pin for _, pin, _ in host.changes + [(0, "idle", 0)]))
    bus = DATA[::r.choice([1, -1])] if "D0" in pins else []
    groups = [bus, *([pin] for pin in pins if pin not in bus)]
    r.shuffle(groups)
    names = {pin: f"D{n}" for n, pin in enumerate(sum(groups, []))}
    path = renamed(host.at(0).set(idle=0).at(max(host.changes)[0] + MS), names).save()
    done = vfdemu("replay", "--print", "text", "-m", model, path)
    assert done.stdout.splitlines()[0] == text
    options = re.search("found by trial: (.*)", done.stderr)[1].split()
    copied = vfdemu("replay", "--print", "text", "-m", model, *options, path)
    assert (copied.stdout, copied.stderr) == (done.stdout, "")


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", KINDS)
def test_one_thing_is_broken_and_the_cure_is_found(vfdemu, kind, seed):
    r = random.Random(f"{kind} {seed}")
    data = b"\x1b@" + (text := words(r)).encode()
    if kind == "async":
        baud, inverted = r.choice([9600, 19200, 115200]), r.random() < 0.5
        (model, host), cause = draw(kind, data, baud, inverted), f"{baud} baud.* J1"
    elif kind == "i2c" and seed % 2:
        address = r.choice([0x51, 0x70, 0x71])
        (model, host), cause = draw(kind, data, address=address), f"calls {address:X}h"
    elif kind == "spi":
        (model, host), cause = draw(kind, data), "highest bit first"
    else:
        model, host = draw(kind, data)
        clock = {"sync": "SCK", "i2c": "SCL", "bus": "WR_N"}.get(kind, "E")
        other = r.choice(sorted({pin for _, pin, _ in host.changes} - {clock}))
        host, cause = renamed(host, {clock: other, other: clock}), f"(?=.*{clock}).*{other}.*cross"
    assert re.search(cause, assert_cured(vfdemu, host.save(), text, "-m", model)["cause"])


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", KINDS)
def test_a_correct_host_raises_no_alarm(vfdemu, kind, seed):
    r = random.Random(f"{kind} {seed}")
    data = ["Вода 21 градус".encode("cp866"), "╔══╦══╗".encode("cp437"), b"%d" % r.randrange(100),
            bytes(r.randrange(32, 256) for _ in range(16))][seed]
    model, host = draw(kind, data)
    link = ("--link", "spi") if kind == "spi" else ()
    assert check(vfdemu, host.save(), "-m", model, *link, status=0)["suggestion"] is None


@pytest.mark.parametrize("one, other", [("D0", "D2"), ("D0", "D4"), ("D1", "D2"), ("D1", "D3")])
def test_crossed_data_lines_that_leave_some_commands_whole_are_found(vfdemu, one, other):
    _, host = draw("bus", b"\x1b@\x1fX\x04Volume 12\x1f$\0\0\2\0Battery ready")
    path = renamed(host, {one: other, other: one}).save()
    assert f"{one} and {other} are crossed" in check(vfdemu, path, status=1)["suggestion"]["cause"]


def test_a_crossing_that_only_hides_a_mistake_is_not_suggested(vfdemu):
    _, host = draw("bus", b"\x0cWyjscie czujnik\x1fw\x04RPM 2777")
    assert check(vfdemu, host.save(), status=1)["suggestion"] is None


def test_garbage_with_no_other_mistake_fails_and_says_what_would_work(vfdemu):
    path = Host(SIN=1).uart(b"Hello", 115200, gap=MS).wait(MS).save()
    assert codes(check(vfdemu, path, status=1)) == ["wrong-settings"]
    assert 'With --baud 115200 there is no mistake, and the glass reads "Hello".' in vfdemu(
        "check", path, status=1).stdout


def test_a_long_capture_is_tried_to_its_end(vfdemu):
    data = b"".join(b"\x0cCount %d" % n for n in range(400))
    assert_cured(vfdemu, Host(SIN=1).uart(data, 19200).wait(MS).save(), "Count 399")


def test_a_mistake_of_the_hosts_own_is_not_blamed_on_the_wires(vfdemu):
    _, host = draw("bus", b"\x1f$\0\0\x08\0Second row")
    state = check(vfdemu, host.save(), status=1)
    assert (codes(state), state["suggestion"]) == (["bad-parameter"], None)


def test_a_command_of_another_revision_suggests_it(vfdemu, tmp_path):
    (path := tmp_path / "in.bin").write_bytes(b"\x1f(d\x30\0\0\0\0\0\2Hi")
    assert assert_cured(vfdemu, path, "Hi", "-m", "gu112x16g-7000")["options"] == [
        "--model", "gu112x16g-7000b"]


def test_two_lines_of_text_are_left_to_the_user(vfdemu):
    one, other = (renamed(Host(SIN=1).uart(text), {"SIN": name})
                  for name, text in (("a", b"Left side"), ("b", b"Right side")))
    other.changes += one.changes
    assert "a, b" in vfdemu("check", other.wait(MS).save(), status=2).stderr.replace("b, a", "a, b")


def test_a_bus_can_be_given_as_a_range_and_a_pin_as_none(vfdemu):
    _, host = draw("lcd4", b"Range")
    path = renamed(host.at(0).set(RW=1), {f"D{n}": f"CH{9 - n}" for n in range(4, 8)})
    path = path.at(200 * MS).save()
    done = vfdemu("replay", "--print", "text", "-m", LCD, "--pin", "D=5..2", "--pin", "RW=none",
                  path)
    assert (done.stdout.split(), done.stderr) == (["Range"], "")


def test_a_floating_rw_makes_every_strobe_a_read_unless_j1_is_moved(vfdemu, tmp_path):
    path = lcd(b"Tied", 4).at(0).set(RW="z").at(200 * MS).save()
    state = check(vfdemu, path, "-m", LCD, status=1)
    assert "RW was high or floating" in json.dumps(state)
    assert_cured(vfdemu, path, "Tied", "-m", LCD)
    (tmp_path / "mine.json").write_text(json.dumps({"base": LCD, "pull_downs": True}))
    assert vfdemu.show("text", path, "-m", "mine.json")[0] == "Tied"


@pytest.mark.parametrize("line", DATA[4:])
def test_a_data_line_that_never_moves_is_named(vfdemu, line):
    host = without(lcd(b"Boiler 58 C, fan on", 4), line)
    end = host.now
    state = check(vfdemu, host.at(0).set(**{line: 0}).at(end).save(), "-m", LCD, status=1)
    assert "stuck-line" in codes(state) and f"{line} never moves" in json.dumps(state)


@pytest.mark.parametrize("width, function_set", [(4, 0x38), (8, 0x28)])
def test_a_function_set_must_have_the_width_of_the_wires(vfdemu, width, function_set):
    path = lcd(b"Boiler 58 C", width, function_set).save()
    assert "bus-width" in codes(check(vfdemu, path, "-m", LCD, status=1))


@pytest.mark.parametrize("pulse_at, is_reset", [(1, True), (400, False)])
def test_only_a_pulse_before_the_first_byte_is_taken_for_reset(vfdemu, pulse_at, is_reset):
    host = Host(a=1, SIN=1).at(300 * MS).uart(b"\x1b@Kept").at(pulse_at * MS).pulse("a", 0, 2 * MS)
    done = vfdemu("replay", "--print", "text", renamed(host.at(900 * MS), {"SIN": "b"}).save())
    assert (done.stdout.split(), "RESET_N=a" in done.stderr) == (["Kept"], is_reset)


def test_a_simulations_clock_does_not_hide_the_line(vfdemu):
    host = renamed(Host(SIN=1).wait(2 * MS).uart(b"\x1b@Bench", 19200).wait(MS), {"SIN": "out_q"})
    host.changes += [(time, "clk", time // 100 % 2) for time in range(0, int(host.now), 100)]
    assert_cured(vfdemu, host.save(), "Bench")
