#include <stdio.h>
#include <string.h>

#include "app/export.h"
#include "frontends/common/args/args.h"
#include "util/minmax.h"

/* Sets of commands. */
#define ON(name) (1 << COMMAND_##name)
enum {
    LIVE = ON(RUN) | ON(DEMO),
    HOSTING = ON(SKETCH) | ON(AVR) | ON(PYTHON),
    SHOWING = LIVE | HOSTING | ON(REPLAY),
    TRACING = ON(REPLAY) | ON(DECODE) | ON(CHECK) | ON(CONVERT),
    EMULATING = LIVE | HOSTING | TRACING,
    ALL = ((1 << COMMAND_COUNT) - 1) | ON(PYTHON)
};

static const char module[] = "The module", trace[] = "The trace", live[] = "A live module",
                  chip[] = "The chip", results[] = "Results", view[] = "The view",
                  picture[] = "A picture as the trace", inputs[] = "The host's inputs",
                  general[] = "General";

#define OWN(...) .own = {.kind = __VA_ARGS__}
#define FIELD(name) .field = offsetof(struct options, name)
#define WORDS(...) .words = ((const char *const[]){__VA_ARGS__, NULL})

/* clang-format off */
const struct args_flag args_flags[] = {
    {module, "model", "MODEL", EMULATING | ON(FONT),
     .help = "a built-in model (nagp1250ab by default), or the path of a .json model file",
     .letter = 'm'},
    {module, "link", NULL, EMULATING, .help = "the link that the jumpers select"},
    {module, "baud", "N", EMULATING,
     .help = "the async link's rate; the factory setting by default"},
    {module, "level", NULL, EMULATING, .help = "the async line's polarity"},
    {module, "bus", NULL, EMULATING, .help = "the kind of a 7806's parallel bus"},
    {module, "address", "HEX", EMULATING, .help = "the I2C address: 50 (the default), 51, 70 or 71"},
    {module, "flow", NULL, EMULATING,
     .help = "whether the host waits while BUSY (the default for a trace or a port), or sends "
             "regardless and loses what the module would lose; a sketch or a firmware does as "
             "its own code says"},
    {module, "cold", NULL, EMULATING, .help = "begin at power-on, still busy"},
    {module, "self-test", NULL, EMULATING, .help = "fit the self-test jumper"},
    {module, "font", "FILE", EMULATING | ON(FONT),
     .help = "a BDF font whose glyphs replace the built-in ones; may repeat"},
    {module, "setup", "TRACE", ON(RUN) | HOSTING | TRACING,
     .help = "play this first and at once: for a capture begun after the host initialised the "
             "module, or to go on where a recording ended"},

    {trace, "format", "NAME", TRACING,
     .help = "the trace's format, where detection should not decide"},
    {trace, "channel", "NAME", TRACING,
     .help = "which port or channel, of a capture that has several"},
    {trace, "sample-rate", "HZ", TRACING,
     .help = "for a capture that counts samples, as in 24000000 or 24M"},
    {trace, "pin", "PIN=SIGNAL", TRACING | HOSTING,
     .help = "wire a pin to a waveform's signal, or to a pin of the host; may repeat"},
    {trace, "at", "TIME", SHOWING | ON(DECODE) | ON(CHECK),
     .help = "stop at this emulated time, as in 1.5s, 20ms or 300us"},

    {picture, "place", "X,Y", TRACING, .help = "its top left dot, or centre; 0,0 by default"},
    {picture, "fit", NULL, TRACING, .help = "scale it to the glass, keeping its shape"},
    {picture, "size", "WxH", TRACING, .help = "scale it to within this many dots, keeping its shape"},
    {picture, "invert", NULL, TRACING, .help = "light its dark parts; transparency stays dark"},
    {picture, "threshold", "PERCENT", TRACING,
     .help = "light what is brighter than this; by default, its middle shade"},
    {picture, "dither", NULL, TRACING, .help = "show its greys as more or fewer dots"},
    {picture, "character", "HEX", TRACING,
     .help = "define it as the user character with this code, and draw nothing"},

    {live, "port", "PATH", LIVE, .help = "make PATH a link to the pseudo-terminal",
     OWN(SETTING_TEXT, FIELD(port))},
    {live, "as", "PATH", ON(RUN), .help = "give the port to a PROGRAM that opens PATH, such as /dev/serial0",
     OWN(SETTING_TEXT, FIELD(as))},
    {live, "device", "PATH", ON(RUN), .help = "take bytes from a real serial port, such as /dev/ttyUSB0",
     OWN(SETTING_TEXT, FIELD(device))},
    {live, "listen", "[HOST:]PORT", LIVE,
     .help = "take raw bytes over TCP; HOST is loopback by default, and port 0 is any free one",
     OWN(SETTING_TEXT, FIELD(listen))},
    {live, "rfc2217", "[HOST:]PORT", LIVE, .help = "be a telnet serial port, with BUSY as CTS",
     OWN(SETTING_TEXT, FIELD(rfc2217))},
    {live, "reset-on", NULL, LIVE | ON(PYTHON), .help = "wire this modem line to /RESET",
     OWN(SETTING_ENUM, FIELD(reset_on), WORDS("rts", "dtr"), .least = RESET_ON_RTS)},
    {live, "record", "FILE", LIVE | HOSTING, .help = "write a timed .vfd trace as the bytes arrive",
     OWN(SETTING_TEXT, FIELD(record))},
    {live, "control", "PATH", LIVE | HOSTING | ON(CTL), .help = "the control socket, for vfdemu ctl",
     OWN(SETTING_TEXT, FIELD(control))},
    {live, "timeout", "TIME", ON(CTL),
     .help = "how long wait-text or wait-idle may wait; 10s by default",
     OWN(SETTING_TIME, FIELD(timeout))},

    {chip, "board", "NAME", ON(SKETCH) | ON(AVR),
     .help = "for sketch: esp32, esp8266, rp2040, stm32 or uno. For avr: uno, nano, mega, leonardo, "
             "or a chip such as atmega168; by default the one that an ELF file names, else uno",
     OWN(SETTING_TEXT, FIELD(board))},
    {chip, "library", "PATH", ON(SKETCH),
     .help = "an Arduino library's directory, or a directory of libraries; may repeat",
     OWN(SETTING_LIST, FIELD(libraries))},
    {chip, "define", "NAME[=VALUE]", ON(SKETCH), .help = "define a macro; may repeat",
     OWN(SETTING_LIST, FIELD(defines))},
    {chip, "debugger", "COMMAND", ON(SKETCH), .help = "start the sketch in this, such as gdb or valgrind",
     OWN(SETTING_TEXT, FIELD(debugger))},
    {chip, "frequency", "HZ", ON(AVR), .help = "the chip's clock; 16000000 by default",
     OWN(SETTING_NUMBER, FIELD(frequency), .least = 1000, .most = 100000000)},
    {chip, "measure", NULL, ON(AVR), .help = "only print the module's share of the run time, as JSON",
     OWN(SETTING_SWITCH, FIELD(measure))},

    {inputs, "input", "PIN=VALUE[@TIME]", HOSTING,
     .help = "drive a pin from that time on: 0, 1, or what analogRead is to give; may repeat"},
    {inputs, "button", "PIN[=VALUE]", HOSTING,
     .help = "a button that holds the pin against its resting level, or at VALUE; keys 1 to 9 "
             "press them, in order"},
    {inputs, "rtc", "DATE", HOSTING,
     .help = "a DS1307 or DS3231 clock at 68h, set to \"2026-01-02 12:34:56\" or to now"},

    {results, "print", NULL, SHOWING | ON(CHECK),
     .help = "at the end, print the lit dots, display memory, the characters on the glass, or "
             "the state as JSON; may repeat",
     OWN(SETTING_LIST, FIELD(prints), WORDS(EXPORT_NAMES))},
    {results, "output", "FILE", SHOWING | ON(CHECK) | ON(CONVERT) | ON(FONT),
     .help = "write a file, by its extension: .png, .gif, .pbm, .txt (dots), .json (state) or "
             ".vcd; for convert, .bin, .vfd, .vcd, .h or .py; for font, .bdf; may repeat",
     .letter = 'o', OWN(SETTING_LIST, FIELD(outputs))},
    {results, "gif-limit", "TIME", SHOWING | ON(CHECK),
     .help = "cut an animation at this length; 60s by default",
     OWN(SETTING_TIME, FIELD(gif_limit), .least = 10 * VFD_MS)},
    {results, "expect", "FILE", SHOWING | ON(DECODE) | ON(CHECK),
     .help = "the .txt, .pbm or .png that the glass must equal at the end; ? in a .txt is any dot",
     OWN(SETTING_TEXT, FIELD(expect))},
    {results, "json", NULL, ON(DECODE) | ON(CHECK) | ON(MODELS), .help = "print JSON",
     OWN(SETTING_SWITCH, FIELD(json))},
    {results, "quiet", NULL, SHOWING | ON(CONVERT), .help = "keep diagnostics off standard error",
     .letter = 'q', OWN(SETTING_SWITCH, FIELD(quiet))},

    {view, "view", NULL, SHOWING,
     .help = "where to show the glass; by default nowhere with --print or -o, else in a window, "
             "or on the terminal where there is no display",
     OWN(SETTING_ENUM, FIELD(view), WORDS("window", "terminal", "none"), .least = VIEW_WINDOW)},
    {view, "style", NULL, SHOWING | ON(CHECK),
     .help = "a glowing tube (the default), or plain dots"},
    {view, "filter", NULL, SHOWING | ON(CHECK), .help = "the colour filter in front of the glass"},
    {view, "scale", "N", SHOWING | ON(CHECK), .help = "pixels from one column of dots to the next"},
    {view, "inspect", NULL, SHOWING, .help = "open the window with its inspector showing",
     OWN(SETTING_SWITCH, FIELD(inspect))},
    {view, "watch", NULL, HOSTING | ON(REPLAY),
     .help = "start again whenever a file that the run was made from changes",
     OWN(SETTING_SWITCH, FIELD(watch))},
    {view, "hold", NULL, ON(RUN), .help = "keep the view open when PROGRAM ends",
     OWN(SETTING_SWITCH, FIELD(hold))},
    {view, "speed", "FACTOR", SHOWING, .help = "play faster or slower, as in 4 or 0.25"},
    {view, "loop", NULL, ON(REPLAY), .help = "play again from the start, for ever"},

    {general, "help", NULL, ALL, .help = "print help",
     .letter = 'h', OWN(SETTING_SWITCH, FIELD(help))},
    {general, "version", NULL, ALL, .help = "print the version",
     OWN(SETTING_SWITCH, FIELD(version))},
};
/* clang-format on */

const size_t args_flag_count = COUNT(args_flags);
_Static_assert(COUNT(args_flags) < FLAG_LIMIT, "raise FLAG_LIMIT");

struct setting args_flag_setting(const struct args_flag *flag)
{
    const struct setting *shared = setting_named(flag->name);
    struct setting setting = shared ? *shared : flag->own;
    setting.name = flag->name;
    return setting;
}

bool args_flag_store(const struct args_flag *flag, const char *text, struct options *options,
                     struct error *error)
{
    struct setting setting = args_flag_setting(flag);
    return setting_named(flag->name) ? settings_set(&options->settings, flag->name, text, error)
                                     : setting_store(&setting, text, options, error);
}

bool args_flag_applies(const struct args_flag *flag, const struct args_command *command)
{
    return flag->commands >> (command - args_commands) & 1;
}

static void append(struct args_flag_label *label, const char *separator, const char *word)
{
    size_t used = strlen(label->text);
    snprintf(label->text + used, sizeof label->text - used, "%s%s", separator, word);
}

struct args_flag_label args_flag_label(const struct args_flag *flag)
{
    struct args_flag_label label = {""};
    if (flag->letter)
        snprintf(label.text, sizeof label.text, "-%c, ", flag->letter);
    append(&label, "--", flag->name);
    if (flag->value)
        append(&label, " ", flag->value);
    struct setting setting = args_flag_setting(flag);
    struct setting_words words = setting_words(&setting);
    for (size_t i = 0; words.items[i]; i++)
        append(&label, i ? "|" : " ", words.items[i]);
    return label;
}
