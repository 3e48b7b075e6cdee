"""What `check` concludes: no-input, the cause of many mistakes, the BUSY wire, and --setup."""
from pathlib import Path

import pytest

from live_module import host as run_host
from waveform import MS, US, Host

LCD = ["-m", "gu128x32f-7806a"]


def trace(text, name="t.vfd"):
    Path(name).write_text(text + "\n")
    return name


def check(vfdemu, path, *options, status=0):
    return vfdemu("check", path, *options, status=status).stdout


def call(address):
    host = Host(SDA=1, SCL=1).set(SDA=0).wait(5 * US)
    for bit in [*(address >> n & 1 for n in range(6, -1, -1)), 0, 1, 0]:
        host.set(SCL=0).wait(2 * US).set(SDA=bit).wait(3 * US).set(SCL=1).wait(5 * US)
    return host.set(SDA=1).wait(MS)


@pytest.mark.parametrize("make, options, says", [
    (lambda: trace("# nothing"), [], "holds no bytes"),
    (lambda: trace('@1s "A"'), ["--at", "1ms"], "--at stopped"),
    (lambda: Host(SIN=1).save(), [], "none of its lines moved"),
    (lambda: Host(SIN=1, SCK=1).pulse("SIN", 0, US).wait(MS).save(), [],
     "SIN moved, but SCK did not"),
    (lambda: Host(SIN=1, SCK=1, SS_N=1).sync(b"A").save(), LCD, "SS_N stayed high"),
    (lambda: call(0x27).save(), ["-m", "gu140x32f-7003b"],
     "called I²C address 27h, but the module is at 50h"),
    (lambda: trace(""), ["--setup", "s.vfd"], "holds no bytes"),
])
def test_no_input_fails_and_says_what_was_seen(vfdemu, make, options, says):
    trace('"A"', "s.vfd")
    first, *rest = check(vfdemu, make(), "--flow", "none", *options, status=1).splitlines()
    assert "no-input" in first and says in first
    assert "without the wire" not in "".join(rest)


def test_the_cause_of_many_mistakes_comes_first(vfdemu):
    path = Host(SIN=1).uart(b"\x1b@Opening hours: 9 to 5\r\n" * 3, baud=9600).wait(MS).save()
    report = check(vfdemu, path, status=1)
    assert "wrong-baud" in report.splitlines()[0] and "framing-error" in report
    assert "start with wrong-baud" in report


@pytest.mark.parametrize("make, options, says", [
    (lambda: Host(SIN=1, SCK=1).sync(b"AB", gap=0).wait(MS).save(), [], "faster than the data"),
    (lambda: trace('"A" @1s "B"'), ["--at", "5ms"], "not played to its end"),
    (lambda: Host(SIN=1, SBUSY=0).uart(b"AB").wait(MS).save(), [], "may have waited"),
    (lambda: trace('@1ms "A" @1.1ms "B"'), [], "delayed by up to 160."),
])
def test_no_lost_byte_does_not_always_mean_that_busy_can_go(vfdemu, make, options, says):
    report = check(vfdemu, make(), "--flow", "none", *options)
    assert says in report and "can do without" not in report


def test_a_pace_that_is_assumed_is_said(vfdemu):
    report = check(vfdemu, trace('link sync\n"A"'), "--flow", "none")
    assert "can do without the wire at 50us a byte, which is assumed" in report


def test_a_wait_that_shifts_a_captures_times_is_said(vfdemu):
    path = Host(SIN=1).uart(b"\x1b@Hello").wait(MS).save()
    assert "--flow none keeps them" in check(vfdemu, path, "-m", "gp1209a04a")
    assert "--flow none" not in check(vfdemu, trace('1B 40 "Hello"'), "-m", "gp1209a04a")


def test_a_setup_serves_a_capture_that_begins_late(vfdemu):
    host = Host(RS=0, RW=0, E=0).enable(1, b"Rye", nibbles=True)
    host.changes = [change for change in host.changes if change[1] not in ("D0", "D1", "D2", "D3")]
    setup = trace("link parallel\n!cmd 28 @60s", "s.vfd")
    assert vfdemu.show("text", host.save(), *LCD, "--setup", setup)[0] == "Rye"
    assert "no mistakes" in check(vfdemu, "in.vcd", *LCD, "--setup", setup)


def test_a_setup_may_name_the_model_and_at_counts_from_its_end(vfdemu):
    options = ["--setup", trace('model gp1209a04a\n"A" @9s', "s.vfd"), "--at", "1s"]
    path = Path(trace('"B" @2s "C"'))
    assert vfdemu.show("text", path, *options)[0] == "AB"
    assert "on gp1209a04a" in check(vfdemu, path, *options)


def test_a_live_module_goes_on_from_a_setup_without_waiting_for_it(vfdemu):
    setup = trace('"A" @3600s', "s.vfd")
    lines = run_host(vfdemu, 'printf B > "$VFDEMU_PORT"', "--setup", setup, what="text")
    assert lines[0] == "AB"


def test_each_fault_names_its_own_file(vfdemu):
    report = check(vfdemu, trace('"A"\n1F 58 00'), "--setup", trace("1F 58 09", "s.vfd"), status=1)
    assert report.startswith("s.vfd: bad-parameter") and "\nt.vfd:2: bad-parameter" in report
    assert "s.vfd:1:" in vfdemu("check", "t.vfd", "--setup", trace("4G", "s.vfd"), status=2).stderr
    assert "an input too" in vfdemu("convert", "t.vfd", "--setup", "s.vfd", "-o", "s.vfd",
                                    status=2).stderr
