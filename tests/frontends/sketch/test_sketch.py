"""`vfdemu sketch`: sketches built for this computer, and what they leave on the glass."""
import os
import re
import shutil
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
VFDEMU = Path(os.environ.get("BUILD", "build")).resolve() / "vfdemu"
FULL = ["-m", "gu140x32f-7003b"]  # it has every serial link
LCD = ["-m", "gu128x32f-7806a"]  # it replies
HELLO = 'Serial1.begin(38400); Serial1.print("Hello");'


@pytest.fixture(autouse=True)
def surroundings(tmp_path, tmp_path_factory, monkeypatch):
    cache = os.environ.get("XDG_CACHE_HOME", tmp_path_factory.getbasetemp() / "cache")
    monkeypatch.setenv("XDG_CACHE_HOME", str(cache))
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    for name in "CXX", "CXXFLAGS", "ARDUINO_DIRECTORIES_USER":
        monkeypatch.delenv(name, raising=False)
    monkeypatch.chdir(tmp_path)


def save(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


def sketch(setup, loop="", top=""):
    save({"S/S.ino": f"{top}\nvoid setup() {{ {setup} }}\nvoid loop() {{ {loop} }}\n"})
    return "S"


def run(*arguments, status=0, stdin="", at="1s"):
    done = subprocess.run([VFDEMU, "sketch", "--at", at, "--print", "text", *map(str, arguments)],
                          capture_output=True, encoding="utf-8", input=stdin, timeout=300)
    assert done.returncode == status, done.stderr
    return done


def glass(*arguments, **how):
    return run(*arguments, **how).stdout.strip()


def log(setup, *options, top="", **how):
    """What a sketch prints with printf() or `out`, while its display is on Serial1."""
    top = f"struct : Print {{ size_t write(uint8_t c) {{ return putchar(c), 1; }} }} out;\n{top}"
    said = run("-q", *options, sketch(HELLO + setup, top=top), **how).stderr
    return said.split()


# ---- Building ----

def test_functions_may_be_used_before_they_are_defined():
    save({"S/S.ino": r'''
void (*const table[])() = {first, second};
int early() { return 1; }
struct Panel { void show(int) {} int twice() { return doubled(2); } };
struct Point { int x; };
const char *text = "void fake() { ";
const char *raw = R"x(int other() { )" )x";
class Base { int a, b; public: Base(); };
Base::Base() : a{1}, b{2} {}
namespace inner { int value() { return doubled(3); } }
void setup() {
  Serial1.begin(38400);
  for (auto each : table) each();
  show(Point{7}); show(largest(2, 3)); pad(); pad('+'); Serial1.print(Panel().twice());
  Serial1.print(inner::value()); variant(); tab();
}
void loop() {}
static void first() { Serial1.print('a'); }
void
second(void)
{ Serial1.print('b'); }
void show(const Point &p) { Serial1.print(p.x); }
void show(int n) { Serial1.print(n); }
template <class T, class U = int> T largest(T a, U b) { return a > b ? a : b; }
void pad(char c = '-', bool unused = max(1, 2)) { Serial1.print(c); }
__attribute__((noinline)) int IRAM_ATTR doubled(int n) { return 2 * n; }
#if 0
void variant(Missing m) {
#else
void variant() {
#endif
  Serial1.print('v');
}''', "S/A tab.ino": "\ufeffvoid tab() { Serial1.print(early()); }"})
    assert glass("S") == "ab73-+46v1"


def test_c_files_and_src_are_compiled_and_other_folders_are_not():
    save({"S/part.c": '#include <Arduino.h>\nint from_c(void) { delay(1); return max(B101, 2); }',
          "S/src/deep/more.cpp": "int from_src() { return N; }", "S/extras/bad.cpp": "nonsense"})
    sketch("Serial1.begin(38400); Serial1.print(from_c() * from_src());",
           top='extern "C" int from_c(); int from_src();')
    assert glass("--define", "N=3", "S/S.ino") == "15"


def test_a_file_among_other_sketches_is_built_alone():
    save({name: f"void setup() {{ Serial1.begin(38400); Serial1.print({value}); }} void loop() {{}}"
          for name, value in [("one.ino", 1), ("two.ino", 2)]})
    assert glass("two.ino") == "2"


def library(path, name, value):
    save({f"{path}/{name}.h": f"int {name.lower()}();",
          f"{path}/{name}.cpp": f"#include <{name}.h>\n{value}"})


def test_libraries_bring_in_others_and_unused_ones_are_left_alone():
    book = "home/Arduino/libraries"
    library("mine/Top/src", "Top", "#include <Low.h>\nint top() { return low() + 1; }")
    library(f"{book}/Low", "Low", "int part(); int low() { return part(); }")
    save({f"{book}/Low/utility/part.cpp": "int part() { return 41; }",
          f"{book}/Bundle/Low.h": "#error the library that is called Low comes first",
          f"{book}/Bundle/stdio.h": "#error the C library comes first"})
    library(f"{book}/Unused", "Unused", "nonsense")
    sketch("Serial1.begin(38400); Serial1.print(top());", top="#include <Top.h>")
    save({"mine/Other/Top.h": "#error the library that is called Top comes first"})
    assert glass("--library", "mine", "S") == "42"
    shutil.move("S", "home/Arduino/S")
    assert glass("--library", "mine/Top", "home/Arduino/S") == "42"


def test_an_example_finds_its_own_library():
    library("Lib", "Lib", "int lib() { return 5; }")
    shutil.move(sketch("Serial1.begin(38400); Serial1.print(lib());", top="#include <Lib.h>"),
                "Lib/examples/S")
    assert glass("Lib/examples/S") == "5"


def test_a_platformio_project():
    library("P/lib/Own/src", "Own", "int own() { return FROM_INI; }")
    library("P/.pio/libdeps/second/Fetched", "Fetched", "int fetched() { return 2; }")
    save({"P/platformio.ini": """[platformio]
default_envs = second
[common]
flags = -D FROM_INI=1 ; a comment
[env:first]
platform = atmelavr
[env]
platform = espressif32@6.0
[env:second]
build_flags =
    ${common.flags} -mlongcalls
    -DNAME=\\"pio\\" '-DSPACED="a b"'
""", "P/include/config.h": "#ifdef ESP32\n#define PORT Serial2\n#endif", "P/src/main.cpp": """
#include <Arduino.h>
#include <Fetched.h>
#include <Own.h>
#include "config.h"
void setup() { PORT.begin(38400); PORT.printf("%s %s %d%d", NAME, SPACED, own(), fetched()); }
void loop() {}"""})
    assert glass("P") == glass("P/src/main.cpp") == "pio a b 12"


def test_only_what_has_changed_is_compiled_again(monkeypatch):
    save({"cxx": '#!/bin/sh\necho "$@" >>calls\nexec c++ "$@"', "S/text.h": '#define TEXT "one"',
          "S/other.cpp": "int other;"})
    Path("cxx").chmod(0o755)
    monkeypatch.setenv("PATH", f"{Path.cwd()}:{os.environ['PATH']}")
    monkeypatch.setenv("CXX", "cxx")
    sketch("Serial1.begin(38400); Serial1.print(TEXT);", top='#include "text.h"')

    def compiled(text):
        Path("calls").write_text("")
        assert glass("S") == text
        return len(re.findall(" -c ", Path("calls").read_text()))
    assert compiled("one") >= 2
    assert compiled("one") == 0
    stamp = os.stat("S/text.h")
    save({"S/text.h": '#define TEXT "two"'})
    os.utime("S/text.h", ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    assert compiled("two") == 1


@pytest.mark.parametrize("files, said", [
    ({"S/S.ino": "void setup() { later(); }\nvoid loop() {}\n\nvoid later(int a = 1,\nint b = 2) "
                 "{\n  nonsense();\n}"}, r"S/S\.ino:6:.*nonsense"),
    ({"S/S.ino": "void setup() {}\nvoid loop() {}", "S/T.ino": "\nint x = ;"}, r"S/T\.ino:2:"),
    ({"S/S.ino": "#include <RTClib.h>"}, r"(?s)S\.ino:1:.*no library has RTClib\.h.*--library"),
    ({"S/S.ino": "void gone();\nvoid setup() { gone(); }\nvoid loop() {}"}, r"S\.ino:2:.*gone"),
    ({"S/S.ino": "void setup() { ((( }"}, r"S\.ino:1:"),
    ({"S/S.ino": "void setup() {}"}, r"no loop\(\)"),
    ({"S/S.ino": "void setup() { vTaskDelay(1);\ntypo(); }"}, r"cannot build: S\.ino:2:.*typo"),
    ({"S/S.ino": "ISR(TIMER1_OVF_vect) {}"}, r"use `vfdemu avr`"),
    ({"S/notes.txt": ""}, r"S has no \.ino"),
])
def test_errors_name_the_place_and_the_cure(files, said):
    save(files)
    errors = run("S", status=2).stderr
    assert re.search(said, errors)
    assert "tabs.cpp" not in errors, errors


def test_bad_options_are_explained(monkeypatch):
    sketch(HELLO)
    assert "esp32, esp8266" in run("--board", "pico", "S", status=2).stderr
    assert "--library nowhere" in run("--library", "nowhere", "S", status=2).stderr
    assert "would be replaced" in run("--record", "S/S.ino", "S", status=2).stderr
    monkeypatch.setenv("CXX", "no-such-compiler")
    assert "install a C++ compiler" in run("S", status=2).stderr


def test_a_board_is_chosen_if_the_sketch_needs_one():
    done = run(sketch("vTaskDelay(1);" + HELLO))
    assert done.stdout.strip() == "Hello" and "--board esp32" in done.stderr


@pytest.mark.parametrize("board, macro, body", [
    ("esp32", "ESP32", "portMUX_TYPE m = portMUX_INITIALIZER_UNLOCKED; portENTER_CRITICAL(&m);"
                       "portEXIT_CRITICAL(&m); Serial1.begin(38400, SERIAL_8N1, 4, GPIO_NUM_5);"),
    ("esp8266", "ESP8266", "SoftwareSerial Serial1(D2, D1); Serial1.begin(38400, SWSERIAL_8N1);"),
    ("rp2040", "ARDUINO_ARCH_RP2040", "Serial.begin(9600); Serial.print(1); Serial1.setTX(5);"
                                      "Serial1.begin(38400);"),
    ("stm32", "ARDUINO_ARCH_STM32", "HardwareSerial Serial1(PA4, PA5); Serial1.begin(38400);"),
    ("uno", "__AVR__", "SoftwareSerial Serial1(4, 5); Serial1.begin(38400);"),
])
def test_each_board_has_its_macros_and_extras(board, macro, body):
    pin = {"esp8266": "D1", "stm32": "PA5"}.get(board, 5)
    sketch(body + 'Serial1.print("Hi");',
           top=f"#include <SoftwareSerial.h>\n#ifndef {macro}\n#error\n#endif")
    assert glass("--board", board, "--pin", f"SIN={pin}", "S") == "Hi"


def test_a_library_that_can_do_without_an_avrs_registers_does():
    sketch(HELLO.replace("Serial1", "Serial") + "\n#ifdef __AVR__\nTWBR = 1;\n#endif\n")
    assert glass("--board", "uno", "S") == "Hello"


def test_the_core_has_no_warnings_with_clang(monkeypatch):
    if not shutil.which("clang++"):
        monkeypatch.setenv("CXX", "c++ -Wall -Wextra")
    else:
        monkeypatch.setenv("CXX", "clang++ -Wall -Wextra -Werror")
    assert glass(sketch("shout();", top=f"int shout() {{ {HELLO} }}")) == "Hello"


def test_the_examples():
    examples = ROOT / "examples/sketch"
    assert glass("--board", "esp32", examples / "Clock", at="3725.5s") == "01:02:05"
    assert glass("--board", "stm32", "-m", "nagp1250aa1", "--pin", "SBUSY=PB0",
                 examples / "stm32-hal", at="2.5s") == "Up for 2 s"


# ---- The API. The expected values are those of Arduino's reference. ----

def test_print():
    assert log('''out.println(78, BIN); out.println(78, HEX); out.println(-2L, HEX);
        out.println(-5);
        out.println(1.23456, 0); out.println(1.23456); out.println(2.5, 0); out.println(-0.125, 2);
        out.println((byte)65); out.println('A'); out.println(F("flash")); out.println(1e10);
        out.println(true); out.printf("%03d", 7);''') == [
        "1001110", "4E", "FFFFFFFE", "-5", "1", "1.23", "3", "-0.13", "65", "A", "flash", "ovf",
        "1", "007"]


def test_string():
    assert log('''String s = "  Hello, World "; s.trim(); s.replace("World", "VFD"); s.remove(5, 2);
        out.println(s); out.println(s.indexOf('l')); out.println(s.lastIndexOf("l"));
        out.println(s.substring(5)); out.println("n=" + String(255, HEX) + ':' + 1.5 + 2 + F("!"));
        s += s; s.toUpperCase(); out.println(s); s = 42; s += 'x'; out.println(s.toInt() + 1);
        out.println(s == "42x" && "42y" != s && s.endsWith("x") && !s.startsWith("42xx"));
        char b[3]; s.toCharArray(b, 3); out.println(b); s[0] = '9'; out.println(1 + s);
        out.println(String(3.14159, 3)); out.println(s.length() ? s : "none");''') == [
        "HelloVFD", "2", "3", "VFD", "n=ff:1.502!", "HELLOVFDHELLOVFD", "43", "1", "42", "192x",
        "3.142", "92x"]


def test_avr_habits():
    top = '''#include <vector>
#include <avr/pgmspace.h>
#include <util/atomic.h>
#include <EEPROM.h>
using namespace std;
const char one[] PROGMEM = "one";
const char *const table[] PROGMEM = {one};
const int numbers[] PROGMEM = {-3};
unsigned long time; int index, y1, read, write;'''
    assert log('''char b[16]; strcpy_P(b, (char *)pgm_read_word(&table[0])); out.println(b);
        out.println((int)pgm_read_word(numbers)); out.println(min((byte)3, 4UL) + max(1, 2));
        out.println(vector<int>{B0101}[0]); out.println(dtostrf(2.5, 4, 1, b));
        out.println(itoa(-12, b, 10)); out.println(map(5, 0, 10, 0, 100)); out.println(word(1, 2));
        ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { out.println(SREG); } out.println(SREG);
        out.println(abs(5UL)); out.println(abs(-1.5)); out.println(random(100));
        out.println(EEPROM.read(3)); float f; EEPROM.put(4, 1.5f); out.println(EEPROM.get(4, f));
        delay(500);''', top=top) == [
        "one", "-3", "5", "5", "2.5", "-12", "50", "258", "0", "128", "5", "1.50", "7", "255",
        "1.50"]


def test_the_monitor_is_standard_input_and_error():
    sketch(HELLO + '''Serial.begin(9600); Serial.find("n="); long n = Serial.parseInt();
        Serial.println(n + Serial.parseFloat()); Serial1.print(Serial.readStringUntil('.'));''')
    done = run("S", stdin="1 n=-12, 0.5 you. Not this")
    assert done.stdout.strip() == "Hello you" and "-11.50" in done.stderr


def test_a_uart_has_a_buffer_and_then_blocks():
    """A byte takes 260 us, and 64 wait behind the one that is being sent."""
    times = log('''Serial1.flush(); long t = micros();
        for (int i = 0; i < 165; i++) { if (i == 60) out.println(micros() - t); Serial1.write(12); }
        out.println(micros() - t); Serial1.flush(); out.println(micros() - t);''')
    assert list(map(int, times)) == pytest.approx([60, 100 * 260.4, 165 * 260.4], abs=20)


def test_port_registers_make_a_software_uart():
    top = '''volatile uint8_t *port = portOutputRegister(digitalPinToPort(3));
void level(bool high) { if (high) *port |= _BV(PD3); else *port &= ~8; _delay_loop_2(31); }'''
    sketch('''PORTD |= 8; DDRD |= 8; delay(1);
        for (char c : String("Port")) {
          while (PINB & 1) {}
          level(0); for (int i = 0; i < 8; i++) level(c >> i & 1); level(1); }''', top=top)
    assert glass("--baud", "115200", "--pin", "SIN=3", "--pin", "SBUSY=8", "S") == "Port"


def test_an_interrupt_ends_a_loop_that_makes_no_call():
    sketch('''attachInterrupt(digitalPinToInterrupt(2), [] { edges++; }, FALLING);
        Serial1.begin(38400); Serial1.print("\\x1B@"); while (!edges) {} Serial1.print("Woken");''',
           top="volatile int edges;")
    assert glass("--pin", "SBUSY=2", "S") == "Woken"


def test_inputs_reach_reads_and_interrupts_at_their_times():
    said = log("""pinMode(A1, INPUT_PULLUP); attachInterrupt(A1, [] { at = micros(); }, FALLING);
        while (!at) {}
        out.println(at); out.println(analogRead(0)); out.println(pulseIn(4, HIGH));""",
               *(f"--input={each}" for each in ["A1=0@30ms", "14=700", "4=1@40ms", "4=0@41ms"]),
               top="volatile long at;")
    assert list(map(int, said)) == pytest.approx([30000, 700, 1000], abs=10)


def test_wire_tells_who_answers():
    sketch('''Wire.begin(); Wire.beginTransmission(0x3C); int absent = Wire.endTransmission();
        Wire.beginTransmission(0x50); Wire.print(absent); int present = Wire.endTransmission();
        Wire.beginTransmission(0x50); Wire.print(present); Wire.endTransmission();''',
           top="#include <Wire.h>")
    assert glass(*FULL, "S") == "20"


def test_a_parallel_bus_is_written_and_read():
    top = '''void put(int rs, int value) {
  digitalWrite(10, rs); digitalWrite(12, HIGH);
  for (int i = 0; i < 8; i++) { pinMode(2 + i, OUTPUT); digitalWrite(2 + i, value >> i & 1); }
  digitalWrite(12, LOW); delay(3);
}'''
    sketch('''for (int pin : {10, 11, 12}) pinMode(pin, OUTPUT);
        for (int c : {0x38, 0x0C, 0x85}) put(0, c);
        for (int i = 0; i < 8; i++) pinMode(2 + i, INPUT);
        digitalWrite(11, HIGH); digitalWrite(12, HIGH); int address = 0;
        for (int i = 0; i < 8; i++) address |= digitalRead(2 + i) << i;
        digitalWrite(12, LOW); digitalWrite(11, LOW); put(1, '0' + address);''',
           top="#include <initializer_list>\n" + top)
    wires = ["RS=10", "RW=11", "E=12", *(f"D{i}={i + 2}" for i in range(8))]
    pins = [f"--pin={wire}" for wire in wires]
    assert glass(*LCD, *pins, "S") == "5"


@pytest.mark.parametrize("first, pins", [(4, "12, 11, 6, 7, 8, 9"),
                                         (0, "12, 13, 11, 2, 3, 4, 5, 6, 7, 8, 9")])
def test_liquid_crystal_needs_no_library(first, pins):
    sketch('lcd.begin(16, 2); lcd.print("Top"); lcd.setCursor(2, 1); lcd.print(42);',
           top=f"#include <LiquidCrystal.h>\nLiquidCrystal lcd({pins});")
    wires = ["RS=12", "E=11", *(f"D{i}={i + 2}" for i in range(first, 8))]
    assert glass(*LCD, *(f"--pin={wire}" for wire in wires), "S").split() == ["Top", "42"]


def test_tasks_take_turns():
    top = '''QueueHandle_t queue = xQueueCreate(2, 1);
void count(void *) { for (char c = '1'; c < '6'; c++) { xQueueSend(queue, &c, portMAX_DELAY); }
                     vTaskDelete(NULL); }
void tick(void *text) { vTaskDelay(pdMS_TO_TICKS(250)); Serial1.print((char *)text);
                        for (;;) yield(); }'''
    sketch('''Serial1.begin(38400); xTaskCreate(count, "a", 1, NULL, 1, NULL);
        xTaskCreatePinnedToCore(tick, "b", 1, (void *)"T", 1, NULL, 0);''',
           "char c; if (xQueueReceive(queue, &c, 10)) Serial1.print(c); delay(100);", top)
    assert glass("--board", "esp32", "S") == "123T45"


def test_a_network_clock_runs_offline():
    top = "#include <WiFi.h>\n#include <HTTPClient.h>"
    said = log('''tm t; out.println(getLocalTime(&t)); WiFi.begin("a", "b");
        while (WiFi.status() != WL_CONNECTED) delay(500);
        HTTPClient http; http.begin("http://example.com"); out.println(http.GET());
        configTime(19800, 0, "ntp"); out.println(time(nullptr)); timeval v{1767357296, 0};
        settimeofday(&v, nullptr); delay(60000); getLocalTime(&t);
        printf("%d:%d", t.tm_hour, t.tm_min);''', "--board", "esp32",
               top=top + "\n#include <sys/time.h>", at="61s")
    assert said[:2] == ["0", "-1"] and int(said[2]) == pytest.approx(time.time(), abs=300)
    assert said[3] == "18:5"  # 12:34:56 UTC, a minute later, in India


# ---- Time ----

def test_polling_sees_every_millisecond():
    sketch("Serial1.begin(38400);", '''digitalWrite(13, digitalRead(2)); Serial1.available();
        if (millis() != last) { last = millis(); seen++;
                                if (last == 60000) Serial1.print(seen); }''',
           "unsigned long last, seen;")
    assert glass("S", at="61s") == "60000"


SYNC = ["-m", "nagp1250aa1", "--pin", "SIN=7", "--pin", "SCK=6", "--board", "esp32"]


def test_a_limit_that_only_our_call_times_break_is_a_hint():
    sketch('''digitalWrite(6, HIGH); pinMode(6, OUTPUT); pinMode(7, OUTPUT); delay(1);
        for (int i = 0; i < 8; i++) {
          digitalWrite(6, LOW); digitalWrite(7, 'A' >> i & 1); digitalWrite(6, HIGH); }''')
    done = run(*SYNC, "S")
    assert done.stdout.strip() == "A" and "tight-timing" in done.stderr


def test_a_limit_that_the_sketch_itself_breaks_is_a_mistake():
    sketch('''SPI.begin(6, -1, 7); SPI.beginTransaction(SPISettings(20000000, LSBFIRST, SPI_MODE3));
        delay(1); SPI.transfer('A');''', top="#include <SPI.h>")
    assert "timing-violation" in run(*SYNC, "S", status=1).stderr


# ---- Endings ----

@pytest.mark.parametrize("ending, status, said", [
    ("*(volatile int *)8 = 1;", 2, r"crashed at 0\.000s in \S+S\.ino:3: a bad pointer"),
    ("deeper(0);", 2, r"crashed .*S\.ino:1: .*recursion"),
    ("throw 1;", 2, r"crashed .*S\.ino:3: abort"),
    ("delay(50); for (;;);", 2, r"endless loop at 0\.050s in \S+S\.ino:3"),
    ("exit(3);", 2, r"exited .* with status 3"),
    ("exit(0);", 0, r"exited .* with status 0"),
    ("memset(sketch_eeprom() - 131500, 0xEE, 131500); abort();", 2, r"the sketch"),
])
def test_an_ending_gives_the_glass_and_the_place(ending, status, said):
    sketch(f"{HELLO} {'delay(200);' * ('memset' in ending)}\n{ending}",
           top="int deeper(int n) { return deeper(n + 1) + 1; }")
    done = run("S", status=status)
    assert done.stdout.strip() == "Hello"
    assert re.search(said, done.stderr), done.stderr


def test_a_sanitizer_names_the_line(monkeypatch):
    monkeypatch.setenv("CXXFLAGS", "-fsanitize=address")
    done = run(sketch(f'{HELLO} char text[4];\nsprintf(text, "%d", 12345);'), status=2)
    assert done.stdout.strip() == "Hello"
    assert re.search(r"(?s)stack-buffer-overflow.*S\.ino:3", done.stderr)


def test_a_restart_has_fresh_globals_and_a_saved_edit_is_built():
    sketch("""Serial1.begin(38400); Serial1.print(++starts);
        Serial1.print(EEPROM[0] += 2); Serial1.print(MARK);""",
           top='#include <EEPROM.h>\n#include "mark.h"\nint starts;')
    save({"S/mark.h": "#define MARK 'a'"})
    live = subprocess.Popen([VFDEMU, "sketch", "--view", "none", "--watch", "--control", "c", "S"],
                            stdin=subprocess.DEVNULL)

    def ctl(*words):
        timeout = ["--timeout", "200s"] * (words[0] == "wait-text")
        subprocess.run([VFDEMU, "ctl", "--control", "c", *timeout, *words], check=True)
    try:
        while live.poll() is None and not Path("c").exists():
            time.sleep(0.05)
        ctl("wait-text", "11a")
        ctl("restart")
        ctl("wait-text", "13a")
        save({"S/mark.h": "#define MARK 'b'"})
        ctl("wait-text", "15b")
    finally:
        live.kill()
        live.wait()


def test_a_debugger_is_given_the_program():
    save({"debugger": '#!/bin/sh\necho "debugging with $1"\nexec "$2"'})
    done = run("--debugger", "sh debugger -x", sketch(HELLO))
    assert done.stdout.strip() == "Hello" and "debugging with -x" in done.stderr


def test_inputs_reach_reads_and_interrupts_by_any_of_a_pins_names():
    source = sketch("""Serial1.begin(38400); pinMode(4, INPUT_PULLUP);
        attachInterrupt(4, [] { Serial1.printf("@%lu ", millis()); }, FALLING);
        Serial1.printf("%d %d ", analogRead(36), digitalRead(A0));
        analogReadResolution(9); Serial1.printf("%d ", analogRead(A0)); analogRead(A3);""")
    done = run("--board", "esp32", "--input", "A0=3000", "--input", "4=0@503ms", source)
    assert done.stdout.strip() == "3000 1 511 @503" and done.stderr.count("--input A3=511") == 1
