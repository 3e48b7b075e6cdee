"""`vfdemu avr`: sketches built against the Arduino core, and what they leave on the glass."""
import json
import os
import random
import re
import shutil
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
VFDEMU = Path(os.environ.get("BUILD", "build")).resolve() / "vfdemu"
SUPPRESSIONS = ROOT / "tests/support/simavr.supp"
LEAKS = {"LSAN_OPTIONS": f"suppressions={SUPPRESSIONS}:print_suppressions=0"}
FULL = ["-m", "gu140x32f-7003b"]  # it has every serial link
LCD = ["-m", "gu128x32f-7806a"]  # it replies


@pytest.fixture(scope="session")
def sketch(tmp_path_factory):
    """Builds a sketch from the bodies of setup() and loop(), and gives its .hex file."""
    folder = tmp_path_factory.mktemp("sketches")

    def build(setup, loop="", top="", board="uno"):
        source = folder / f"{len(list(folder.glob('*.ino')))}.ino"
        source.write_text(f"{top}\nvoid setup() {{ {setup} }}\nvoid loop() {{ {loop} }}\n")
        subprocess.run([ROOT / "scripts/build-sketch", board, source, folder], check=True)
        return source.with_suffix(".ino.hex")
    return build


@pytest.fixture(scope="session")
def hello(sketch):
    return sketch('pinMode(8, OUTPUT); Serial.begin(38400); Serial.print("Hello");')


def plain_c(folder, chip, body, top=""):
    source = f"#include <avr/io.h>\n{top}\nint main(void) {{ {body} for (;;); }}"
    subprocess.run(["avr-gcc", "-Os", f"-mmcu={chip}", "-xc", "-", "-o", folder / "a.elf"],
                   input=source, text=True, check=True)
    return folder / "a.elf"


def call(*arguments, status=0, stdin=subprocess.DEVNULL, program=VFDEMU):
    done = subprocess.run([program, *map(str, arguments)], capture_output=True, encoding="utf-8",
                          stdin=stdin, env={**os.environ, **LEAKS}, timeout=300)
    assert not re.search(r"ERROR: \w+Sanitizer|runtime error", done.stderr), done.stderr
    assert done.returncode in (status if isinstance(status, tuple) else [status]), done.stderr
    return done


def avr(*arguments, **how):
    return call("avr", "--at", "300ms", "--print", "text", *arguments, **how)


def glass(*arguments, **how):
    return avr(*arguments, **how).stdout.strip()


def state(*arguments, **how):
    return json.loads(call("avr", "--print", "state", *arguments, **how).stdout)


def codes(found, kind="diagnostics"):
    return {diagnostic["code"] for diagnostic in found[kind]}


def advice(*args):
    state = json.loads(call("avr", "--at", "300ms", "--print", "state", *args, status=1).stdout)
    return state["suggestion"]["options"]


def test_a_sketch_needs_no_options_and_pin_8_is_not_reset(hello):
    assert glass(hello) == glass(hello.with_suffix(".elf")) == "Hello"
    assert "/RESET was low" in avr("--pin", "RESET_N=8", hello, status=1).stderr


def test_with_nobody_watching_it_stops_after_ten_seconds(sketch):
    asleep = sketch('Serial.begin(38400); Serial.print("Z"); Serial.flush(); sleep_enable();',
                    "sleep_cpu();", "#include <avr/sleep.h>")
    assert state(asleep)["time_us"] == 10_000_000
    assert state("--at", "1234ms", asleep)["time_us"] == 1_234_000


@pytest.mark.parametrize("begin, cure", [("9600", "9600"), ("38400, SERIAL_8E1", "parity")])
def test_serial_keeps_its_own_rate_and_framing(sketch, begin, cure):
    firmware = sketch(f'Serial.begin({begin}); Serial.print("The quick brown fox");')
    found = state("--at", "100ms", firmware, status=1)
    assert "framing-error" in codes(found)
    assert any(cure in hint["message"] for hint in found["hints"])


def test_serial_sends_back_to_back_and_flush_waits(sketch):
    """100 frames of 10 bits, at the 38462 baud that a 16 MHz chip makes of 38400."""
    firmware = sketch("Serial.begin(38400); for (int i = 0; i < 100; i++) Serial.write('\\r');"
                      "Serial.flush(); Serial.print(micros() / 1000);")
    assert glass(firmware) == "26"


ASK = ('PORT.begin(9600); PORT.print("abc\\x0f\\xff");'
       "while (!PORT.available()); PORT.print(PORT.read());")
SOFT = "#include <SoftwareSerial.h>\nSoftwareSerial soft(2, 3%s);"


def test_replies_come_back_to_serial(sketch):
    assert glass(*LCD, sketch(ASK.replace("PORT", "Serial"))) == "abc3"


def test_replies_come_back_to_software_serial(sketch):
    firmware = sketch(ASK.replace("PORT", "soft"), top=SOFT % "")
    assert glass(*LCD, "--pin", "SIN=3", "--pin", "SOUT=D2", firmware) == "abc3"


def test_garbage_ends_with_options_that_work(sketch):
    firmware = sketch('soft.begin(19200); delay(5); soft.print("Inverted");', top=SOFT % ", true")
    options = advice(firmware)
    assert options == ["--baud", "19200", "--level", "rs232"]
    assert glass(*options, firmware) == "Inverted"


def test_a_line_that_the_module_is_not_on_is_pointed_out(sketch):
    firmware = sketch('Serial.begin(38400); Serial.print("debug"); Serial.flush();'
                      'soft.begin(38400); soft.print("Meant");', top=SOFT % "")
    done = avr(firmware)
    assert done.stdout.strip() == "debug"
    assert "as much sense: --link async --pin SIN=3" in done.stderr
    done = avr("--pin", "SIN=3", firmware)
    assert done.stdout.strip() == "Meant" and re.match("debug\n.*: no mistakes\n", done.stderr)


def test_a_sketch_that_does_nothing_fails(sketch):
    assert "sent nothing" in avr(sketch(""), status=1).stderr


def spi_sketch(sketch, settings, text="Hello"):
    return sketch(f'SPI.begin(); SPI.beginTransaction(SPISettings({settings}));'
                  "digitalWrite(10, LOW);"
                  f'for (const char *c = "{text}"; *c; c++) {{ SPI.transfer(*c); delay(1); }}'
                  "digitalWrite(10, HIGH); SPI.transfer('!');", top="#include <SPI.h>")


def test_spi_chooses_the_link_and_may_be_selected(sketch):
    firmware = spi_sketch(sketch, "1000000, MSBFIRST, SPI_MODE0")
    assert glass(*FULL, firmware) == "Hello!"
    assert glass(*FULL, "--pin", "SS_N=10", firmware) == "Hello"
    assert advice(*FULL, "--link", "async", firmware)[:2] == ["--link", "spi"]


def test_spi_keeps_its_own_order_rate_and_mode(sketch):
    assert glass(spi_sketch(sketch, "1000000, LSBFIRST, SPI_MODE3")) == "Hello!"
    mirrored = spi_sketch(sketch, "1000000, MSBFIRST, SPI_MODE3", "\\x12\\x96")
    assert glass(mirrored, status=(0, 1)).startswith("Hi")
    too_fast = spi_sketch(sketch, "8000000, LSBFIRST, SPI_MODE3")
    assert "timing-violation" in avr(too_fast, status=1).stderr
    wrong_edge = spi_sketch(sketch, "1000000, LSBFIRST, SPI_MODE2")
    assert "spi-mode" in avr(wrong_edge, status=(0, 1)).stderr


def test_replies_come_back_to_spi(sketch):
    firmware = sketch("SPI.begin(); SPI.beginTransaction(SPISettings(500000, MSBFIRST, SPI_MODE3));"
                      "put('a'); put('b'); put(0x0F); put(0xFF); put('0' + put('c'));",
                      top="#include <SPI.h>\nint put(int c) { delay(2); return SPI.transfer(c); }")
    assert glass(*LCD, firmware) == "abc2"


WIRE = """#include <Wire.h>
int put(int address, String text) {
  delay(1); Wire.beginTransmission(address); Wire.print(text); return Wire.endTransmission();
}"""


def test_wire_gets_acknowledges_and_reads(sketch):
    """endTransmission() gives 2 for an address that nobody has. The module reads as FFh."""
    firmware = sketch('Wire.begin(); Wire.setClock(400000); int absent = put(0x3C, "X");'
                      'int present = put(0x50, "I2C "); delay(1); Wire.requestFrom(0x50, 2);'
                      'put(0x50, String(absent) + present + " " + Wire.read());', top=WIRE)
    assert glass(*FULL, firmware) == "I2C 20 255"
    assert "perhaps --address 50" in avr(*FULL, "--address", "71", firmware, status=1).stderr


def test_wire_waits_while_the_clock_is_stretched(sketch):
    """The module waits for half a second, during which far more comes than its buffer holds."""
    firmware = sketch('Wire.begin(); put(0x50, "\\x1f(a\\x01\\x01");'
                      'for (int i = 0; i < 40; i++) put(0x50, "\\r\\r\\r\\r\\r");'
                      "put(0x50, String(millis() / 250));", top=WIRE)
    assert glass(*FULL, "--at", "800ms", firmware) == "2"


def test_pins_can_be_moved_by_hand_and_busy_read(sketch):
    firmware = sketch("pinMode(6, OUTPUT); pinMode(7, OUTPUT); pinMode(A0, INPUT_PULLUP); delay(1);"
                      'for (const char *c = "\\fBy hand"; *c; c++) { while (digitalRead(A0));'
                      "shiftOut(7, 6, LSBFIRST, *c); delayMicroseconds(30); }")
    wires = ["-m", "nagp1250aa1", "--pin", "SIN=7", "--pin", "SCK=PD6"]
    assert glass(*wires, "--pin", "SBUSY=A0", firmware) == "By hand"
    assert "waits for BUSY" in avr(*wires, firmware, status=1).stderr


def pins(**wires):
    return [f"--pin={pin}={wire}" for pin, wire in wires.items()]


FOUR_BITS = """void nibble(int v) {
  for (int i = 0; i < 4; i++) digitalWrite(5 - i, v >> i & 1);
  digitalWrite(11, HIGH); delayMicroseconds(1); digitalWrite(11, LOW); delayMicroseconds(100);
}
void put(int v, int rs) { digitalWrite(12, rs); nibble(v >> 4); nibble(v); }"""


def test_a_four_bit_lcd_driver_is_found_and_replays(sketch, tmp_path):
    firmware = sketch('Serial.begin(9600); Serial.print("debug"); DDRD = 0x3C; DDRB = 0x18;'
                      "for (int i = 0; i < 4; i++) { delay(5); nibble(i < 3 ? 3 : 2); }"
                      "put(0x28, 0); put(0x0C, 0); put(0x01, 0); delay(2); put(0x06, 0);"
                      'for (const char *c = "hello, world"; *c; c++) put(*c, 1);', top=FOUR_BITS)
    found = avr(*LCD, firmware)
    assert found.stdout.strip() == "hello, world" and "debug" in found.stderr
    assert glass(*LCD, *pins(RS=12, E=11, D="5..2"), firmware) == "hello, world"
    wires, recording = pins(RS=12, E=11, D4=5, D5=4, D6=3, D7=2), tmp_path / "run.vfd"
    assert glass(*LCD, *wires, "--record", recording, firmware) == "hello, world"
    assert call("replay", "--print", "text", recording).stdout.strip() == "hello, world"


CLOCKED = """void put(const char *c) {
  for (; *c; c++) {
    while (digitalRead(4));
    for (int i = 0; i < 8; i++) {
      digitalWrite(5, LOW); digitalWrite(3, *c >> i & 1); digitalWrite(5, HIGH);
    }
    delayMicroseconds(20);
  }
}"""


def test_a_clocked_driver_is_pointed_out_and_resets_the_module(sketch):
    firmware = sketch('Serial.begin(38400); Serial.print("debug"); PORTD = 0x60; DDRD = 0x68;'
                      'delay(5); put("old"); digitalWrite(6, LOW); delay(2); digitalWrite(6, HIGH);'
                      'delay(1); put("new");', top=CLOCKED)
    assert "as much sense: --link sync --pin SIN=3 --pin SCK=5" in avr(firmware).stderr
    assert glass(*pins(SCK=5, SIN=3), firmware) == "oldnew"
    assert glass(*pins(SCK=5, SIN=3, SBUSY=4, RESET_N=6), firmware) == "new"
    assert glass(*FULL, "--link", "sync", *pins(SCK=5, SIN=3), firmware) == "oldnew"


def test_a_parallel_driver_reads_busy_on_d7(sketch):
    """Unless the sketch waits, the clears overrun the buffer."""
    firmware = sketch("DDRB = PORTB = 3; for (int i = 0; i < 300; i++) put(0x0C); put('P');",
                      top="void put(char c) { DDRD = PORTD = 0; bool busy;"
                      "do { digitalWrite(9, LOW); busy = digitalRead(7); digitalWrite(9, HIGH); }"
                      "while (busy); DDRD = 0xFF; PORTD = c;"
                      "digitalWrite(8, LOW); digitalWrite(8, HIGH); delayMicroseconds(20); }")
    bus = ["-m", "gu140x32f-7000b", "--at", "1s", *pins(WR_N=8, **{f"D{i}": i for i in range(8)})]
    assert glass(*bus, *pins(RD_N=9), firmware) == "P"
    assert "overrun" in avr(*bus, firmware, status=1).stderr


def test_a_setup_comes_before_the_sketch(hello, tmp_path):
    (tmp_path / "setup.bin").write_bytes(b"Set: ")
    assert glass("--setup", tmp_path / "setup.bin", hello) == "Set: Hello"


@pytest.mark.parametrize("board, port, pin", [("mega", "Serial3", 14), ("leonardo", "Serial1", 1)])
def test_the_serial_monitor_is_standard_error_and_input(sketch, tmp_path, board, port, pin):
    firmware = sketch(f'Serial.begin(115200); while (!Serial); {port}.begin(38400);'
                      'Serial.println("Type\\x1b!");',
                      f"if (Serial.available()) {port}.write(toupper(Serial.read()));", board=board)
    (tmp_path / "typed").write_text("typed")
    with open(tmp_path / "typed") as typed:
        done = avr("--board", board, "--pin", f"SIN={pin}", firmware, stdin=typed)
    assert (done.stdout.strip(), done.stderr.splitlines()[0]) == ("TYPED", "Type\\x1B!")

    assert f"give --board {board}" in avr(firmware, status=2).stderr
    elf = firmware.with_suffix(".elf")
    assert f"give --board {board}" in avr("--board", "uno", elf, status=2).stderr


@pytest.mark.parametrize("chip", ["atmega8", "attiny2313"])
def test_other_chips_have_port_pins(tmp_path, chip):
    firmware = plain_c(tmp_path, chip, "UBRRL = 12; UCSRB = 1 << TXEN; UDR = 'O'; UDR = 'K';")
    assert avr("--frequency", "8M", "--pin", "SIN=PD1", firmware).stdout.split() == ["OK"]
    assert "such as PB3" in avr("--pin", "SIN=1", firmware, status=2).stderr


def test_the_watchdog_restarts_the_sketch(sketch):
    firmware = sketch('Serial.begin(38400); Serial.print("x"); wdt_enable(WDTO_15MS);',
                      top="#include <avr/wdt.h>")
    assert glass("--at", "40ms", firmware) == "xxx"


def test_at_gives_pending_hints_and_blames_no_unfinished_command(sketch):
    firmware = sketch('Serial.begin(38400); Serial.print("caf\\xc3\\xa9\\x1f$");')
    found = state("--at", "3ms", firmware)
    assert (codes(found), codes(found, "hints")) == (set(), {"utf-8"})


def test_a_recording_loses_what_the_sketch_lost(sketch, tmp_path):
    firmware = sketch('Serial.begin(38400); Serial.print("\\x1f(a\\x01\\x01");'
                      "for (int i = 0; i < 400; i++) Serial.write('A');")
    found = state("--at", "1s", "--record", tmp_path / "run.vfd", firmware, status=1)
    again = json.loads(call("replay", "--print", "state", tmp_path / "run.vfd").stdout)
    assert found["bytes"]["lost"] == again["bytes"]["lost"] > 0


@pytest.mark.parametrize("begin, send", [
    ("Serial.begin(38400);", "Serial.write(c);"),
    ("SPI.begin(); SPI.beginTransaction(SPISettings(200000, LSBFIRST, SPI_MODE3));",
     "SPI.transfer(c); delayMicroseconds(80);"),
])
def test_the_control_socket_restarts_it_in_mid_byte_with_no_mistake(sketch, tmp_path, begin, send):
    """A restart clears the glass, and only setup() writes on it."""
    firmware = sketch(f'{begin} for (char c : "Hello") if (c) put(c);', "put(13);",
                      f"#include <SPI.h>\nvoid put(char c) {{ {send} }}")
    control = tmp_path / "control"
    ctl = "ctl", "--control", control
    with subprocess.Popen([VFDEMU, "avr", "--view", "none", "--control", control, firmware],
                          stdin=subprocess.DEVNULL, env={**os.environ, **LEAKS}) as process:
        try:
            while not control.exists() and process.poll() is None:
                time.sleep(0.01)
            for _ in range(5):
                call(*ctl, "wait-text", "Hello", "--timeout", "30s")
                call(*ctl, "restart")
            call(*ctl, "wait-text", "Hello", "--timeout", "60s")
            call(*ctl, "quit")
            assert process.wait(60) == 0
        finally:
            process.kill()


def test_watch_runs_new_firmware_afresh_and_outlives_a_broken_file(sketch, hello, tmp_path):
    firmware, control, log = tmp_path / "a.hex", tmp_path / "control", tmp_path / "log"
    shutil.copy(sketch('Serial.begin(38400); Serial.print("\\x1FX\\x09Wrong");'), firmware)
    ctl = "ctl", "--control", control
    with subprocess.Popen([VFDEMU, "avr", "--watch", "--view", "none", "--control", control,
                           firmware], stdin=subprocess.DEVNULL, stderr=log.open("w"),
                          env={**os.environ, **LEAKS}) as process:
        try:
            call(*ctl, "wait-text", "Wrong", "--timeout", "60s")
            firmware.write_text(":00\n")
            while "a.hex:1" not in log.read_text() and process.poll() is None:
                time.sleep(0.01)
            assert call(*ctl, "text").stdout.strip() == "Wrong"
            shutil.copy(hello, firmware)
            call(*ctl, "wait-text", "Hello", "--timeout", "60s")
            call(*ctl, "quit")
            assert process.wait(60) == 0, log.read_text()
        finally:
            process.kill()


@pytest.mark.parametrize("body, cause", [
    ("*(volatile char *)0xF000 = 1;", "wrote outside the RAM"),
    ("((void (*)(void))0x3000)();", "ran off the end of the flash"),
    ('asm(".word 0x0001");', "invalid instruction"),
])
def test_a_crash_is_explained(tmp_path, body, cause):
    assert cause in avr(plain_c(tmp_path, "atmega328p", body), status=2).stderr


# ---- Where simavr's core differs from the datasheet ----

SAY = """#define F_CPU 16000000
#include <avr/interrupt.h>
#include <avr/power.h>
#include <avr/sleep.h>
#include <util/delay.h>
static void say(char c) { UBRR0 = (26 >> CLKPR) - 1; UCSR0B = 1 << TXEN0; UDR0 = c; _delay_ms(1); }
EMPTY_INTERRUPT(TIMER0_OVF_vect) EMPTY_INTERRUPT(TIMER2_OVF_vect) EMPTY_INTERRUPT(WDT_vect)
"""


def said(folder, body, *options):
    return glass(*options, plain_c(folder, "atmega328p", body, SAY))


@pytest.mark.parametrize("write, port", [("PINB |= 1 << 5;", 0x21), ("PINB &= ~(1 << 5);", 0x01),
                                         ("PINB = 0x21;", 0x20), ("PINB |= 0x60;", 0x60)])
def test_sbi_toggles_one_pin(tmp_path, write, port):
    assert said(tmp_path, f"PORTB = 1; DDRB = 0xFF; {write} say('0' + (PORTB == {port}));") == "1"


def test_sbi_clears_one_flag(tmp_path):
    body = "OCR0A = 9; TCCR0B = 1; _delay_us(50); TCCR0B = 0; TIFR0 |= 1; say('0' + (TIFR0 & 3));"
    assert said(tmp_path, body) == "2"


@pytest.mark.parametrize("write, text", [
    ("clock_prescale_set(clock_div_2);", "a"), ("CLKPR = 1;", "ab"),
    ("CLKPR = 0x80; _delay_us(1); CLKPR = 1;", "ab"),
    ("clock_prescale_set(clock_div_256); clock_prescale_set(clock_div_1);", "ab")])
def test_the_prescaler_slows_the_core_and_the_usart(tmp_path, write, text):
    assert said(tmp_path, f"{write} say('a'); _delay_ms(200); say('b');") == text


TIMER0 = "TCCR0B = 3; TIMSK0 = 1;"
CRYSTAL = "ASSR = 1 << AS2; TCCR2B = 1; TIMSK2 = 1;"
WATCHDOG = "WDTCSR = 1 << WDCE | 1 << WDE; WDTCSR = 1 << WDIE;"


@pytest.mark.parametrize("source, mode, text", [
    (TIMER0, "IDLE", "abc"), (TIMER0, "PWR_DOWN", "a"), (TIMER0, "PWR_SAVE", "a"),
    (TIMER0 + WATCHDOG, "PWR_DOWN", "abc"), (CRYSTAL, "PWR_SAVE", "abc"),
    (CRYSTAL, "PWR_DOWN", "a")])
def test_a_sleep_ends_only_by_a_source_that_still_runs(tmp_path, source, mode, text):
    body = (f"say('a'); {source} sei(); set_sleep_mode(SLEEP_MODE_{mode}); sleep_mode(); say('b');"
            "WDTCSR = 0; set_sleep_mode(SLEEP_MODE_IDLE); sleep_mode(); say('c');")
    assert said(tmp_path, body) == text


def test_sleep_does_nothing_unless_it_is_enabled(tmp_path):
    assert said(tmp_path, "sei(); sleep_cpu(); say('a');") == "a"


@pytest.mark.parametrize("before, after, text", [(0x2C, 0x2C, "A"), (0, 0x2C, "A"), (0, 0, ""),
                                                 (0x2C, 0x0C, "")])
def test_the_spi_drives_only_outputs(tmp_path, before, after, text):
    firmware = plain_c(tmp_path, "atmega328p",
                       f"DDRB = {before}; SPCR = 0x7D; DDRB = {after}; SPDR = 'A';")
    assert glass(firmware, status=0 if text else 1) == text


def test_the_leonardos_pin_30_is_pd5(tmp_path):
    firmware = plain_c(tmp_path, "atmega32u4", "DDRD = 1 << 5; UBRR1 = 25; UCSR1B = 8; UDR1 = 'a';")
    for pin, status in (29, 0), (30, 1):  # it holds the module in reset
        avr("--board", "leonardo", "--pin", f"RESET_N={pin}", firmware, status=status)


def test_damaged_firmware_never_crashes_the_program(hello, tmp_path):
    chance, whole = random.Random(1), hello.with_suffix(".elf").read_bytes()
    for _ in range(25):
        damaged = bytearray(whole)
        for _ in range(12):
            damaged[chance.randrange(20, 1800)] = chance.randrange(256)
        (tmp_path / "a.elf").write_bytes(damaged)
        avr("--at", "20ms", tmp_path / "a.elf", status=(0, 1, 2))


def test_bad_usage_is_explained(hello, tmp_path):
    assert "choose uno, nano" in avr("--board", "due", hello, status=2).stderr
    assert "is an input too" in avr("--record", hello, hello, status=2).stderr
    assert "Export Compiled Binary" in avr(hello.with_suffix(""), status=2).stderr
    for chip in ("atmega640", "atmega16m1"):
        assert "does not simulate" in avr(plain_c(tmp_path, chip, ""), status=2).stderr


def test_without_vfdemu_avr_it_says_what_to_install(hello, tmp_path):
    alone = shutil.copy(VFDEMU, tmp_path)
    assert "libsimavr-dev" in avr(hello, status=2, program=alone).stderr


# ---- Inputs ----

@pytest.mark.parametrize("board, pin", [("uno", "A3"), ("mega", "A12"), ("leonardo", "A8")])
def test_analog_read_gives_the_input_at_any_reference(sketch, board, pin):
    port = "Serial" if board == "uno" else "Serial1"
    show = f"{port}.print(analogRead({pin})); {port}.print(' '); delay(50);"
    firmware = sketch(f"{port}.begin(38400); {show} analogReference(3); {show} {show}", board=board)
    inputs = [f"--input={pin}={value}" for value in ["741", "1@40ms", "9999@90ms"]]
    assert glass("--board", board, *inputs, firmware) == "741 1 1023"
    assert avr("--board", board, firmware).stderr.count(f"{pin[1:]}=1023") == 1


def test_inputs_raise_external_and_pin_change_interrupts(sketch):
    firmware = sketch("""Serial.begin(38400); pinMode(2, INPUT_PULLUP); pinMode(8, INPUT_PULLUP);
        attachInterrupt(0, [] { Serial.print('f'); }, FALLING);
        attachInterrupt(1, [] { Serial.print('r'); }, RISING);
        PCMSK0 = 1; PCICR = 1;""", top="ISR(PCINT0_vect) { Serial.print(digitalRead(8)); }")
    changes = "3=0", "2=0@10ms", "2=none@20ms", "3=1@30ms", "8=0@40ms", "2=0@50ms", "8=none@60ms"
    assert glass(*(f"--input={change}" for change in changes), firmware) == "fr0f1"


def test_the_clock_shares_the_modules_bus(sketch):
    firmware = sketch("""Wire.begin(); delay(1100);
        Wire.beginTransmission(0x68); Wire.write(0); Wire.endTransmission(false);
        Wire.requestFrom(0x68, 7);
        String text;
        while (Wire.available()) text += String(Wire.read(), HEX) + ' ';
        delay(1); Wire.beginTransmission(0x50); Wire.print(text); Wire.endTransmission();
        Wire.requestFrom(0x68, 1);""", top="#include <Wire.h>")
    done = avr(*FULL, "--at", "2s", "--rtc", "2026-01-31 23:59:59", firmware)
    assert done.stdout.strip() == "0 0 0 1 1 2 26" and "68h" not in done.stderr
