"""A waveform, a conversion or a recording has the mistakes of its original, and no others."""
import random
from pathlib import Path

import pytest

LCD = "gu128x32f-7806a"
SEEDS = 4
SETUPS = [(model, link) for model, links in {
    "nagp1250ab": "async sync parallel", "nagp1250aa1": "async sync parallel",
    "nagp1250ba": "sync parallel", "gp1209a04a": "sync", "gu256x64d-7000bx": "async parallel",
    "gu140x32f-7003b": "spi i2c", LCD: "async sync parallel"}.items() for link in links.split()]


def mistakes(vfdemu, path, *options):
    state = vfdemu.show("state", path, *options)
    return sorted((each["code"], each["offset"]) for each in state["diagnostics"])


def random_trace(rng, model, link):
    """Text and commands, both good and bad, with pauses that leave the module in any state."""
    if model != LCD:
        items = ["0C", "0A", "1B 40", "07", "1F 58 00", "1F 24 05 00 01 00", "1F 28 67 40 02 02"]
    elif link == "parallel":
        items = ["!cmd 01", "!cmd C0", "!cmd F9", "!read", "!status",
                 "!cmd 28 +50us", "!cmd 38 +50us"]
    else:
        items = ["0F 01", "0F C0", "0F F9", "0F FE", "0F FF"]
    steps = [lambda: rng.choice(items), lambda: '"%s"' % ("text" * rng.randint(1, 4)),
             lambda: f"+{rng.randrange(1, 400_000)}ns", lambda: f"+{rng.randrange(9)}ms",
             lambda: (rng.choice(["!reset", "!power-cycle"]) + " +101ms") * (rng.random() < 0.2)]
    return '"ok" +1ms ' + " ".join(rng.choice(steps)() for _ in range(rng.randint(5, 40))) + "\n"


@pytest.mark.parametrize("flow", ["wait", "none"])
@pytest.mark.parametrize("model, link", SETUPS)
def test_a_waveform_and_its_conversion_keep_the_mistakes(vfdemu, model, link, flow):
    options = ("-m", model, "--link", link, "--flow", flow)
    for seed in range(SEEDS):
        text = random_trace(random.Random(f"{model} {link} {seed}"), model, link)
        Path("t.vfd").write_text(text)
        vfdemu("convert", *options, "t.vfd", "-o", "t.vcd")
        vfdemu("convert", *options, "t.vcd", "-o", "copy.vfd")
        wanted = mistakes(vfdemu, "t.vfd", *options)
        assert mistakes(vfdemu, "t.vcd", *options) == wanted, text
        assert mistakes(vfdemu, "copy.vfd") == wanted, text


def write_vcd(path, steps):
    """Each step is some levels by name, and the nanoseconds for which they are held."""
    names = sorted({name for levels, _ in steps for name in levels})
    lines = ["$timescale 1ns $end", *(f"$var wire 1 {name} {name} $end" for name in names),
             "$enddefinitions $end"]
    now = 0
    for levels, hold in steps:
        lines += [f"#{round(now)}", *(f"{level}{name}" for name, level in levels.items())]
        now += hold
    Path(path).write_text("\n".join([*lines, f"#{round(now)}\n"]))


def uart(data, baud, stop=1):
    frames = [[0, *(byte >> bit & 1 for bit in range(8)), stop] + [1] * (1 - stop) for byte in data]
    return [({"SIN": 1}, 1e6)] + [({"SIN": bit}, 1e9 / baud) for frame in frames for bit in frame]


def strobes(*writes):
    """On an LCD's 8-bit bus: RS, and a byte."""
    steps = [({"RS": 0, "E": 0, **{f"D{bit}": 0 for bit in range(8)}}, 1e6)]
    for rs, byte in writes:
        steps += [({"RS": rs, **{f"D{bit}": byte >> bit & 1 for bit in range(8)}}, 500),
                  ({"E": 1}, 500), ({"E": 0}, 41_000)]
    return steps


def test_a_conversion_keeps_a_framing_error(vfdemu):
    write_vcd("t.vcd", uart(b"Hello", 38400, stop=0))
    vfdemu("convert", "t.vcd", "-o", "copy.vfd")
    vfdemu("convert", "copy.vfd", "-o", "again.vfd")
    report = vfdemu("check", "--flow", "none", "again.vfd", status=1).stdout
    assert "framing-error: no stop bit" in report and "can do without" not in report


def test_a_uart_that_is_a_little_fast_is_not_delayed(vfdemu):
    write_vcd("t.vcd", uart(b"steady " * 30, 38400 * 1.02))
    vfdemu("convert", "t.vcd", "-o", "copy.vfd")
    report = vfdemu("check", "--flow", "none", "copy.vfd").stdout
    assert "slower" not in report and "can do without" in report


def test_a_fast_host_with_floating_pins_stays_clean_in_every_copy(vfdemu):
    write_vcd("t.vcd", strobes((0, 0xF0), (0, 0x38), (0, 0x06), *((1, byte) for byte in b"Ready")))
    vfdemu("convert", "-m", LCD, "--flow", "none", "t.vcd", "-o", "copy.vfd")
    vfdemu("convert", "copy.vfd", "-o", "again.vcd")
    for path in ("t.vcd", "copy.vfd", "again.vcd"):
        assert "slower" not in vfdemu("check", "-m", LCD, "--flow", "none", path).stdout
        assert vfdemu.show("text", path, "-m", LCD)[0].strip() == "Ready"


def test_a_conversion_keeps_a_wiring_fault(vfdemu):
    def reverse(byte):
        return int(f"{byte:08b}"[::-1], 2)

    writes = [(0, 0x38), (0, 0x0C), (0, 0x06), *((1, byte) for byte in b"Platform 4 to York")]
    write_vcd("t.vcd", [(levels, 20 * hold) for levels, hold in
                        strobes(*((rs, reverse(byte)) for rs, byte in writes))])
    vfdemu("convert", "-m", LCD, "t.vcd", "-o", "copy.vfd")
    assert "wrong-settings" in vfdemu("check", "copy.vfd", status=1).stdout


def test_a_waveforms_rxd_reaches_the_port(vfdemu):
    frame = [({"RXD": levels["SIN"]}, hold) for levels, hold in uart(b"K", 9600)]
    read = [({"RS": 1, "RW": 1}, 500), ({"E": 1}, 500), ({"E": 0}, 50_000)]
    write_vcd("t.vcd", [({"RXD": 1, "RW": 0}, 0), *strobes((0, 0x38), (0, 0xF4), (1, 0x41)), *frame,
                        *strobes((0, 0xF7)), *read])
    assert vfdemu.show("state", "t.vcd", "-m", LCD)["replies"] == [ord("K")]


@pytest.mark.parametrize("text", ['!mistake', '!hint "no code"', '!hint "A: x"', '!hint ": x"'])
def test_a_copied_diagnostic_needs_its_code(vfdemu, text):
    Path("t.vfd").write_text(f'"a" {text}\n')
    assert "takes a code and a message" in vfdemu("check", "t.vfd", status=2).stderr
