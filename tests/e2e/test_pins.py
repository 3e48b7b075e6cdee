"""The links at pin level, against the datasheets' figures."""
import re

import pytest

from waveform import DATA, MS, US, Host, edges, level_at

AB, AA1, GP, GU256, LCD = ("nagp1250ab", "nagp1250aa1", "gp1209a04a", "gu256x64d-7000bx",
                           "gu128x32f-7806a")
WAIT_A_SECOND = b"\x1f(a\x01\x02"


def bus(**levels):
    return Host(WR_N=1, RD_N=1, **dict.fromkeys(DATA, 0), **levels)


def m68(**levels):
    return Host(E=0, RS=0, RW=0, **dict.fromkeys(DATA, 0), **levels)


class Run:
    def __init__(self, vfdemu, host, model, *options):
        self.arguments = (host.save(), "-m", model, *options)
        self.vfdemu = vfdemu
        self.state = vfdemu.show("state", *self.arguments, "-o", "out.vcd")
        self.codes = {found["code"] for found in self.state["diagnostics"]}
        self.messages = " ".join(found["message"] for found in self.state["diagnostics"])
        self.hints = " ".join(found["message"] for found in self.state["hints"])
        self.wires = edges("out.vcd")

    def text(self):
        return "\n".join(self.vfdemu.show("text", *self.arguments)).rstrip()

    def bytes(self):
        self.vfdemu("convert", *self.arguments, "-o", "out.bin")
        with open("out.bin", "rb") as file:
            return file.read()

    def shows(self, text):
        return (self.text(), self.codes) == (text, set())


@pytest.fixture
def run(vfdemu):
    return lambda *arguments: Run(vfdemu, *arguments)


# ---- Async ----

@pytest.mark.parametrize("baud", [9600, 19200, 38400, 115200])
@pytest.mark.parametrize("error", [0.97, 1.03])
def test_async_takes_a_rate_that_is_a_little_off(run, baud, error):
    assert run(Host(SIN=1).uart(b"Hello", baud * error), AB, "--baud", baud).shows("Hello")


@pytest.mark.parametrize("model, options", [(AB, ["--level", "rs232"]), (GU256, [])])
def test_rs232_inverts_sin_and_sbusy(run, model, options):
    done = run(Host(SIN=0).uart(b"Hello", inverted=True), model, *options)
    assert done.shows("Hello")
    assert [level for _, level in done.wires["SBUSY"][:3]] == [1, 0, 1]


def test_half_the_rate_doubles_each_bit(run):
    # At 19200, FEh is low for two bits: the module's start bit and three zeros.
    assert run(Host(SIN=1).uart(b"\xfe", 19200), AB).bytes() == b"\xf8"


def test_a_wrong_rate_gives_framing_errors_and_names_the_right_one(run):
    done = run(Host(SIN=1).uart(b"\x1b@Hello, world. " * 4, 9600), AB)
    assert "framing-error" in done.codes
    assert "9600" in done.hints


def test_a_wrong_polarity_gives_garbage_and_names_the_cure(run):
    done = run(Host(SIN=0).uart(b"\x1b@Hello, world. " * 4, inverted=True, gap=MS), AB)
    assert "Hello" not in done.text()
    assert "framing-error" in done.codes
    assert re.search("invert|rs232", done.hints)


def test_a_glitch_shorter_than_half_a_bit_is_no_start_bit(run):
    assert run(Host(SIN=1).pulse("SIN", 0, 5 * US).wait(MS).uart(b"A"), AB).bytes() == b"A"


def test_a_capture_may_end_at_its_last_edge(run):
    host = Host(SIN=1).pulse("SIN", 0, 26 * US)
    assert run(host, AB).bytes() == b"\xff"


# ---- Sync ----

@pytest.mark.parametrize("model", [AB, AA1, GP])
@pytest.mark.parametrize("idle", [0, 1])
def test_sync_is_lsb_first_with_either_idle_level(run, model, idle):
    assert run(Host(SIN=0, SCK=idle).sync(b"Hello", idle=idle), model).shows("Hello")


def test_sync_sent_msb_first_gets_a_hint(run):
    done = run(Host(SIN=0, SCK=1).sync(b"\x1b@Hello", msb_first=True, gap=3 * MS), AB)
    assert done.bytes() == bytes.fromhex("D8 02 12 A6 36 36 F6")
    assert re.search("MSB|bit", done.hints)


def test_the_7806_is_msb_first_and_listens_only_while_selected(run):
    host = Host(SIN=0, SCK=1, SS_N=1).sync(b"no", msb_first=True)
    host.set(SS_N=0).wait(US).sync(b"yes", msb_first=True)
    assert run(host, LCD).shows("yes")


def test_ss_puts_the_7806_back_in_step(run):
    host = Host(SIN=0, SCK=1, SS_N=0).pulse("SCK", 0, US).wait(US).pulse("SS_N", 1, US).wait(US)
    assert run(host.sync(b"ok", msb_first=True), LCD).text() == "ok"


# ---- Parallel ----

@pytest.mark.parametrize("model", [AB, AA1, GU256])
def test_the_bus_latches_as_wr_rises(run, model):
    assert run(bus().write(b"Hello", low=3 * US, setup=US), model).shows("Hello")


@pytest.mark.parametrize("model", [AA1, GU256])
def test_d7_shows_pbusy_while_rd_is_low(run, model):
    host = bus().write(WAIT_A_SECOND).data(0)
    host.at(500 * MS).pulse("RD_N", 0, US).data(0x80).at(1500 * MS).pulse("RD_N", 0, US).wait(US)
    d7 = run(host, model).wires["D7"]
    assert [level_at(d7, time) for time in (500 * MS - 1, 500 * MS + 500)] == [0, 1]
    assert [level_at(d7, time) for time in (1500 * MS - 1, 1500 * MS + 500)] == [1, 0]


def test_the_nagp1250ab_takes_serial_and_parallel_at_once(run):
    host = bus(SIN=1).uart(b"one ").wait(MS).write(b"two ").uart(b"three")
    assert run(host, AB).shows("one two three")


def test_the_7806_on_the_m68_bus(run):
    host = m68().enable(1, b"top").enable(0, b"\xc0").enable(1, b"bottom")
    assert run(host, LCD).shows("top\nbottom")


def test_the_7806_on_four_bits(run):
    host = m68().enable(0, b"\x30\x30\x30\x20").enable(0, b"\x28\xc2", nibbles=True)
    assert run(host.enable(1, b"four", nibbles=True), LCD).shows("\n  four")


def test_the_7806_on_the_i80_bus(run):
    assert run(bus(RS=0).write(b"\x81").set(RS=1).write(b"i80"), LCD).shows(" i80")


def test_the_7806_answers_a_status_read_and_a_data_read(run):
    host = m68().enable(1, b"AZ").enable(0, b"\x81", gap=0).data(0)
    reads = []
    for rs in (0, 0, 1):
        reads.append(host.set(RS=rs, RW=1).wait(US).now + US // 2)
        host.pulse("E", 1, US).wait(MS)
    wires = run(host, LCD).wires
    seen = [sum(level_at(wires[pin], time) << bit for bit, pin in enumerate(DATA))
            for time in reads]
    assert (seen[0] & 0x80, seen[1], seen[2]) == (0x80, 0x01, ord("Z"))


@pytest.mark.parametrize("first", ["sync", "parallel"])
def test_the_7806s_first_byte_disables_its_other_link(run, first):
    host = m68(SIN=0, SCK=1)
    sends = {"sync": lambda: host.sync(b"sync", msb_first=True),
             "parallel": lambda: host.enable(1, b"parallel")}
    sends.pop(first)()
    sends.popitem()[1]()
    assert run(host, LCD).text() == first


# ---- BUSY and /RESET ----

def test_the_nagp1250ab_acknowledges_a_serial_byte(run):
    host = Host(SIN=0, SCK=1).sync(b"A", gap=0)
    last_edge = host.now - 2 * US
    _, (rise, high), (fall, _) = run(host.wait(MS), AB).wires["SBUSY"]
    assert high and 0 <= rise - last_edge <= 60 * US and 2500 <= fall - rise <= 10500


@pytest.mark.parametrize("model, lag, shortest, longest",
                         [(AB, 15, 2500, 60 * US), (AA1, 100, 169 * US, 171 * US)])
def test_pbusy_follows_wr(run, model, lag, shortest, longest):
    wires = run(bus().write(b"A"), model).wires
    _, (rise, _), (fall, _) = wires["PBUSY"]
    assert 0 < rise - wires["WR_N"][-1][0] <= lag and shortest <= fall - rise <= longest


@pytest.mark.parametrize("model, pulse, busy", [(AB, 2500, 50 * MS), (AA1, MS, 100 * MS),
                                                (GP, MS, 100 * MS), (LCD, 100, 3 * MS)])
def test_a_reset_clears_the_glass_and_takes_its_time(run, model, pulse, busy):
    baud = 9600 if model == LCD else 38400
    host = Host(SIN=1, RESET_N=1).uart(b"gone", baud, gap=MS).pulse("RESET_N", 0, pulse)
    released = host.now
    done = run(host.wait(200 * MS).uart(b"new", baud, gap=MS), model, "--flow", "none")
    assert done.vfdemu.show("text", *done.arguments)[0].startswith("new") and not done.codes
    sbusy = done.wires["SBUSY"]
    assert [level_at(sbusy, released + time) for time in (busy - 10 * US, busy + 10 * US)] == [1, 0]


def test_a_byte_sent_during_a_reset_is_lost_without_flow_control(run):
    host = Host(SIN=1, RESET_N=1).pulse("RESET_N", 0, MS).wait(MS).uart(b"early")
    assert "overrun" in run(host, AA1, "--flow", "none").codes


# ---- Timing limits: (model, what makes the host, the least that is allowed) ----

LIMITS = {
    "AB SCK low": (AB, lambda t: Host(SIN=0, SCK=1).sync(b"U", low=t), 163),
    "AB SCK high": (AB, lambda t: Host(SIN=0, SCK=1).sync(b"U", high=t), 163),
    "AB SCK cycle": (AB, lambda t: Host(SIN=0, SCK=1).sync(b"U", low=200, high=t - 200), 409),
    "AB SIN setup": (AB, lambda t: Host(SIN=0, SCK=1).sync(b"U", setup=t), 50),
    "AB SIN hold": (AB, lambda t: Host(SIN=0, SCK=1).sync(b"U", setup=4 * US - t), 50),
    "AB /WR low": (AB, lambda t: bus().write(b"U", low=t), 5),
    "AB data setup": (AB, lambda t: bus().write(b"U", setup=t), 3),
    "AB data hold": (AB, lambda t: bus().write(b"U", hold=t), 2),
    "AB /RESET": (AB, lambda t: Host(SIN=1, RESET_N=1).pulse("RESET_N", 0, t), 2500),
    "AA1 SCK low": (AA1, lambda t: Host(SIN=0, SCK=1).sync(b"U", low=t, setup=US), 200),
    "AA1 SCK high": (AA1, lambda t: Host(SIN=0, SCK=1).sync(b"U", high=t, setup=US), 200),
    "AA1 SCK cycle": (AA1, lambda t: Host(SIN=0, SCK=1).sync(b"U", low=250, high=t - 250), 500),
    "AA1 SIN setup": (AA1, lambda t: Host(SIN=0, SCK=1).sync(b"U", setup=t), 200),
    "AA1 SIN hold": (AA1, lambda t: Host(SIN=0, SCK=1).sync(b"U", setup=4 * US - t), 200),
    "AA1 /WR low": (AA1, lambda t: bus().write(b"U", low=t), 100),
    "AA1 data setup": (AA1, lambda t: bus().write(b"U", setup=t), 50),
    "AA1 data hold": (AA1, lambda t: bus().write(b"U", hold=t), 10),
    "AA1 /RD low": (AA1, lambda t: bus().pulse("RD_N", 0, t), 100),
    "AA1 /RESET": (AA1, lambda t: Host(SIN=1, RESET_N=1).pulse("RESET_N", 0, t), MS),
    "GP /RESET": (GP, lambda t: Host(SIN=1, RESET_N=1).pulse("RESET_N", 0, t), MS),
    "GU256 /RESET": (GU256, lambda t: Host(SIN=0, RESET_N=1).pulse("RESET_N", 0, t), MS),
    "7806 /RESET": (LCD, lambda t: Host(SIN=1, RESET_N=1).pulse("RESET_N", 0, t), 100),
}


@pytest.mark.parametrize("limit", LIMITS)
def test_a_limit_may_be_met_but_not_broken(run, limit):
    model, host, least = LIMITS[limit]
    assert run(host(least), model).codes == set()
    assert run(host(least - max(1, least // 200)), model).codes == {"timing-violation"}


def test_a_violation_gives_the_measured_and_the_required_time(run):
    assert re.search(r"\b37 ?ns.*\b100 ?ns", run(bus().write(b"U", low=37), AA1).messages)


# ---- --flow wait ----

HURRIED = {
    "async": lambda data: Host(SIN=1).uart(data),
    "sync": lambda data: Host(SIN=0, SCK=1).sync(data, gap=30 * US),
    "sync, idle low": lambda data: Host(SIN=0, SCK=0).sync(data, idle=0, gap=30 * US),
    "parallel": lambda data: bus().write(data, gap=US),
}


@pytest.mark.parametrize("link", HURRIED)
def test_flow_wait_holds_bytes_back_and_flow_none_loses_them(run, link):
    host = HURRIED[link](WAIT_A_SECOND + b"patience")
    held = run(host, AA1)
    assert held.shows("patience") and held.state["time_us"] > 1e6
    assert run(host, AA1, "--flow", "none").codes >= {"overrun"}


def test_the_rest_of_the_capture_is_held_back_too(run):
    host = Host(SIN=1).uart(WAIT_A_SECOND, gap=MS).uart(b"A").wait(500 * MS).uart(b"B")
    assert 1.5e6 < run(host, AA1).state["time_us"] < 1.51e6


def test_a_reset_is_never_held_back(run):
    host = Host(SIN=1, RESET_N=1).uart(WAIT_A_SECOND, gap=MS).pulse("RESET_N", 0, MS)
    assert run(host, AA1).state["time_us"] < 120_000


def test_a_status_read_is_never_held_back(run):
    host = bus().write(WAIT_A_SECOND).at(20 * MS).pulse("RD_N", 0, US)
    assert run(host, AA1).wires["RD_N"][1] == (20 * MS, 0)
