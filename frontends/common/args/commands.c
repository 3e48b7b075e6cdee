#include <ctype.h>
#include <string.h>

#include "app/live/control_commands.h"
#include "frontends/common/args/args.h"
#include "util/writer.h"

#define VERBS "@VERBS@"

const char args_introduction[] =
    "vfdemu emulates graphic vacuum fluorescent display modules by Futaba and Noritake. It shows "
    "what the glass would show, and says why when that is not what the host meant.";

const char args_exit_status[] =
    "The exit code is 0 for success, 1 when check, sketch, avr, --expect or a ctl expectation "
    "fails, "
    "and 2 for bad "
    "usage or a file that cannot be read or written. With a PROGRAM, run passes on its status.";

static const char *const font_sizes[] = {"5x5", "5x7", "7x7", "7x15", "10x14", NULL};

/* clang-format off */
const struct args_command args_commands[COMMAND_PYTHON + 1] = {
    [COMMAND_RUN] = {
        "run", "[options] [-- PROGRAM ARG...]", "a live module behind a pseudo-terminal",
        "Runs a module in real time, behind a pseudo-terminal that host software opens as its "
        "serial port. PROGRAM is started with the port's path in VFDEMU_PORT; once it has exited "
        "and its bytes are executed, the results are written and its exit code is passed on. "
        "Without a program, the module runs until a signal comes or its window is closed.",
        OPERANDS_PROGRAM, NULL,
        {{"Show a display that listens at /tmp/vfd", "vfdemu run --port /tmp/vfd"},
         {"Run a driver, and print what it left on the glass",
          "vfdemu run -m gp1209a04a --print text -- python3 clock.py"},
         {"Take bytes from a simulator, and keep a recording",
          "vfdemu run --listen 7000 --record session.vfd"}}},
    [COMMAND_SKETCH] = {
        "sketch", "[options] SKETCH", "run an Arduino sketch from its source",
        "Compiles a sketch with this computer's C++ compiler, and runs it in emulated time with the "
        "module on its pins. SKETCH is a .ino file, its directory, or a PlatformIO project. CXX "
        "names the compiler, and CXXFLAGS adds flags. The serial monitor is standard error and "
        "standard input. With no view and no --control it runs at full speed, for 10s or until "
        "--at. It fails if there is a mistake.",
        OPERANDS_SKETCH, NULL,
        {{"Watch an Arduino sketch", "vfdemu sketch Clock"},
         {"See what one for an ESP32 shows in an hour",
          "vfdemu sketch --board esp32 --at 1h --print text Clock"},
         {"Step through one", "vfdemu sketch --debugger gdb Clock"}}},
    [COMMAND_AVR] = {
        "avr", "[options] FIRMWARE", "run compiled AVR firmware, cycle by cycle",
        "Runs a .hex or .elf file in simavr, with the module on the chip's pins. Those that "
        "--pin leaves open are found by trial. Another serial port is standard error and standard "
        "input. With no view and no --control it runs at full speed, for 10s or until --at. It "
        "fails if there is a mistake.",
        OPERANDS_FIRMWARE, NULL,
        {{"Watch a compiled sketch", "vfdemu avr sketch.ino.hex"},
         {"One that has SoftwareSerial on pin 3, and reads BUSY on pin 4",
          "vfdemu avr --pin SIN=3 --pin SBUSY=4 sketch.ino.hex"},
         {"Test a Mega's first two seconds",
          "vfdemu avr --board mega --at 2s --print text sketch.ino.hex"}}},
    [COMMAND_REPLAY] = {
        "replay", "[options] TRACE", "play a capture",
        "Plays a trace into a module. TRACE is a path, or - for standard input: raw bytes, the "
        ".vfd notation, hex, a dump, a logic analyser's export, a serial log, a VCD waveform, "
        "or a picture to draw.",
        OPERANDS_TRACE, NULL,
        {{"Save a picture of what a capture draws", "vfdemu replay capture.bin -o screen.png"},
         {"Look at one moment", "vfdemu replay --at 1.5s --print dots capture.bin"},
         {"Watch it slowly, beside the module's memory",
          "vfdemu replay --inspect --speed 0.1 capture.bin"}}},
    [COMMAND_DECODE] = {
        "decode", "[options] TRACE", "list its commands",
        "Lists a trace, one command a line: its bytes, offset, time, meaning and any diagnostic. "
        "The listing is itself a .vfd trace.",
        OPERANDS_TRACE, NULL,
        {{"Learn what some bytes mean", "echo '1F 24 0A 00 02 00' | vfdemu decode -"},
         {"List a capture for a script to read", "vfdemu decode --json capture.bin"}}},
    [COMMAND_CHECK] = {
        "check", "[options] TRACE", "list the host's mistakes; compare the result",
        "Lists the host's mistakes in the form that editors understand, then sums up the trace. "
        "It fails if there is a mistake, or if the glass is not as expected. Hints never fail it.",
        OPERANDS_TRACE, NULL,
        {{"Find out whether the BUSY wire can be left out",
          "vfdemu check --flow none --baud 9600 capture.bin"},
         {"Compare the glass with a picture", "vfdemu check --expect screen.png capture.bin"}}},
    [COMMAND_CONVERT] = {
        "convert", "[options] TRACE -o FILE", "write it as .bin, .vfd, .vcd, .h or .py",
        "Writes a trace as raw bytes (.bin), in the trace notation (.vfd), as a waveform (.vcd), "
        "or as an array for C (.h) or Python (.py).",
        OPERANDS_TRACE, NULL,
        {{"Make a capture editable", "vfdemu convert capture.bin -o capture.vfd"},
         {"Put a logo into firmware", "vfdemu convert --fit logo.png -o logo.h"}}},
    [COMMAND_CTL] = {
        "ctl", "--control PATH VERB ...", "query or control a live module",
        "Talks to a module that was started with --control. The verbs are " VERBS ". A PROGRAM "
        "that was started by such a module needs no --control.",
        OPERANDS_VERB, NULL,
        {{"Wait until a live display says Ready",
          "vfdemu ctl --control /tmp/vfd.ctl wait-text Ready --timeout 5s"},
         {"Take its picture", "vfdemu ctl --control /tmp/vfd.ctl screenshot now.png"}}},
    [COMMAND_DEMO] = {
        "demo", "[options]", "a built-in tour, then as run",
        "Plays a tour of what the module can do, then stays as a live module. With neither a "
        "display nor a terminal, it plays the tour at once, prints a screen and saves a picture.",
        OPERANDS_NONE, NULL,
        {{"See what a module can do", "vfdemu demo"},
         {"Tour another, behind an amber filter",
          "vfdemu demo -m gu128x32f-7806a --filter amber"}}},
    [COMMAND_MODELS] = {
        "models", "[MODEL] [--json]", "list the models, or describe one",
        "Lists the built-in models, or one model's figures and behaviour switches. With --json it "
        "prints a model file, which can be edited and given to --model.",
        OPERANDS_MODEL, NULL,
        {{"List the models", "vfdemu models"},
         {"Start a model file", "vfdemu models gp1209a04a --json > mine.json"}}},
    [COMMAND_FONT] = {
        "font", "[options] [SIZE]", "export a built-in font as BDF",
        "Writes a built-in font in the Bitmap Distribution Format, to be edited and given to "
        "--font. SIZE is 5x7 by default; the 7806 models also have 5x5, 7x7, 7x15 and 10x14.",
        OPERANDS_WORD, font_sizes,
        {{"Export the glyphs, to correct them", "vfdemu font -o mine.bdf"},
         {"Export a large font", "vfdemu font -m gu128x32f-7806a 10x14 -o large.bdf"}}},
    [COMMAND_PYTHON] = {
        "python3 -m vfdemu", "[options] SCRIPT [ARG...]", "run a Python driver",
        "Runs a MicroPython, CircuitPython or Raspberry Pi script against the module's pins, in "
        "emulated time. The pins that --pin leaves open are found by trial, and --flow is none by "
        "default. It fails if there is a mistake, or if the script does.",
        OPERANDS_SCRIPT, NULL,
        {{"Watch a script", "python3 -m vfdemu main.py"},
         {"Wire two of its pins", "python3 -m vfdemu --pin SBUSY=35 --pin RESET_N=39 main.py"},
         {"See what a clock shows in an hour", "python3 -m vfdemu --at 1h --print text clock.py"}}},
};
/* clang-format on */

/* As "dots, screenshot FILE and quit". */
static void write_verbs(struct writer *out)
{
    for (size_t i = 0; control_verb_at(i); i++) {
        const struct control_verb *verb = control_verb_at(i);
        const char *separator = control_verb_at(i + 1) ? ", " : " and ";
        writer_printf(out, "%s%s%s", i ? separator : "", verb->name, verb->argument ? " " : "");
        for (const char *letter = verb->argument; letter && *letter; letter++)
            writer_putc(out, toupper((unsigned char)*letter));
    }
}

char *args_describe(const struct args_command *command)
{
    struct writer *out = &(struct writer){0};
    const char *text = command->description, *marker = strstr(text, VERBS);
    if (marker) {
        writer_put(out, text, (size_t)(marker - text));
        write_verbs(out);
        text = marker + strlen(VERBS);
    }
    writer_puts(out, text);
    return writer_take(out, NULL);
}
