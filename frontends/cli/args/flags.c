#include <stdio.h>
#include <string.h>

#include "frontends/cli/args/syntax.h"
#include "frontends/cli/options.h"
#include "render/style.h"
#include "util/minmax.h"

enum {
    RUN = 1 << COMMAND_RUN,
    REPLAY = 1 << COMMAND_REPLAY,
    DECODE = 1 << COMMAND_DECODE,
    CHECK = 1 << COMMAND_CHECK,
    CONVERT = 1 << COMMAND_CONVERT,
    CTL = 1 << COMMAND_CTL,
    DEMO = 1 << COMMAND_DEMO,
    MODELS = 1 << COMMAND_MODELS,
    FONT = 1 << COMMAND_FONT,

    LIVE = RUN | DEMO,
    SHOWING = LIVE | REPLAY,
    TRACING = REPLAY | DECODE | CHECK | CONVERT,
    EMULATING = LIVE | TRACING,
    ALL = (1 << COMMAND_COUNT) - 1
};

static const char module[] = "The module", trace[] = "The trace", live[] = "A live module",
                  results[] = "Results", view[] = "The view", general[] = "General";

#define FIELD(name) offsetof(struct options, name)
#define WORDS(...) .words = ((const char *const[]){__VA_ARGS__, NULL})

/* clang-format off */
const struct flag syntax_flags[] = {
    {module, "model", "MODEL", EMULATING | FONT, FLAG_TEXT, FIELD(model),
     "a built-in model (nagp1250ab by default), or the path of a .json model file", .letter = 'm'},
    {module, "link", NULL, EMULATING, FLAG_ENUM, FIELD(link),
     "the link that the jumpers select", WORDS("async", "sync", "parallel"),
     .least = VFD_LINK_ASYNC},
    {module, "baud", "N", EMULATING, FLAG_NUMBER, FIELD(baud),
     "the async link's rate; the factory setting by default", .least = 1, .most = 100000000},
    {module, "level", NULL, EMULATING, FLAG_ENUM, FIELD(level),
     "the async line's polarity", WORDS("cmos", "rs232"), .least = VFD_LEVEL_CMOS},
    {module, "bus", NULL, EMULATING, FLAG_ENUM, FIELD(bus),
     "the kind of a 7806's parallel bus", WORDS("m68", "i80"), .least = VFD_BUS_M68},
    {module, "flow", NULL, EMULATING, FLAG_ENUM, FIELD(flow),
     "whether the host waits while BUSY (the default), or sends regardless and loses what the "
     "module would lose", WORDS("wait", "none"), .least = VFD_FLOW_WAIT},
    {module, "cold", NULL, EMULATING, FLAG_SWITCH, FIELD(cold),
     .help = "begin at power-on, still busy"},
    {module, "self-test", NULL, EMULATING, FLAG_SWITCH, FIELD(self_test),
     .help = "fit the self-test jumper"},
    {module, "font", "FILE", EMULATING | FONT, FLAG_LIST, FIELD(fonts),
     .help = "a BDF font whose glyphs replace the built-in ones; may repeat"},

    {trace, "format", "NAME", TRACING, FLAG_TEXT, FIELD(format),
     .help = "the trace's format, where detection should not decide"},
    {trace, "channel", "NAME", TRACING, FLAG_TEXT, FIELD(channel),
     .help = "which port or channel, of a capture that has several"},
    {trace, "sample-rate", "HZ", TRACING, FLAG_NUMBER, FIELD(sample_rate),
     "for a capture that counts samples, as in 24000000 or 24M", .least = 1, .most = UINT32_MAX},
    {trace, "pin", "PIN=SIGNAL", TRACING, FLAG_LIST, FIELD(pins),
     .help = "which VCD signal drives a pin; may repeat"},
    {trace, "at", "TIME", SHOWING | DECODE | CHECK, FLAG_TIME, FIELD(at),
     .help = "stop at this emulated time, as in 1.5s, 20ms or 300us"},

    {live, "port", "PATH", LIVE, FLAG_TEXT, FIELD(port),
     .help = "make PATH a link to the pseudo-terminal"},
    {live, "listen", "[HOST:]PORT", LIVE, FLAG_TEXT, FIELD(listen),
     .help = "take raw bytes over TCP; HOST is loopback by default, and port 0 is any free one"},
    {live, "rfc2217", "[HOST:]PORT", LIVE, FLAG_TEXT, FIELD(rfc2217),
     .help = "be a telnet serial port, with BUSY as CTS"},
    {live, "reset-on", NULL, LIVE, FLAG_ENUM, FIELD(reset_on),
     "wire this modem line to /RESET", WORDS("rts", "dtr"), .least = RESET_ON_RTS},
    {live, "record", "FILE", LIVE, FLAG_TEXT, FIELD(record),
     .help = "write a timed .vfd trace as the bytes arrive"},
    {live, "control", "PATH", LIVE | CTL, FLAG_TEXT, FIELD(control),
     .help = "the control socket, for vfdemu ctl"},
    {live, "timeout", "TIME", CTL, FLAG_TIME, FIELD(timeout),
     .help = "how long wait-text or wait-idle may wait; 10s by default"},

    {results, "print", NULL, SHOWING | CHECK, FLAG_LIST, FIELD(prints),
     "at the end, print the lit dots, display memory, the characters on the glass, or the state "
     "as JSON; may repeat", WORDS("dots", "memory", "text", "state")},
    {results, "output", "FILE", SHOWING | CHECK | CONVERT | FONT, FLAG_LIST, FIELD(outputs),
     "write a file, by its ending: .png, .gif, .pbm, .txt (dots), .json (state) or .vcd; for "
     "convert, .bin, .vfd or .vcd; for font, .bdf; may repeat", .letter = 'o'},
    {results, "gif-limit", "TIME", SHOWING | CHECK, FLAG_TIME, FIELD(gif_limit),
     "cut an animation at this length; 60s by default", .least = 10 * VFD_MS},
    {results, "expect", "FILE", CHECK, FLAG_TEXT, FIELD(expect),
     .help = "the .txt, .pbm or .png that the glass must equal"},
    {results, "json", NULL, DECODE | CHECK | MODELS, FLAG_SWITCH, FIELD(json),
     .help = "print JSON"},
    {results, "quiet", NULL, SHOWING | CONVERT, FLAG_SWITCH, FIELD(quiet),
     "keep diagnostics off standard error", .letter = 'q'},

    {view, "view", NULL, SHOWING, FLAG_ENUM, FIELD(view),
     "where to show the glass; by default nowhere with --print or -o, else in a window, or on the "
     "terminal where there is no display", WORDS("window", "terminal", "none"),
     .least = VIEW_WINDOW},
    {view, "style", NULL, SHOWING | CHECK, FLAG_TEXT, FIELD(style),
     "a glowing tube (the default), or plain dots", WORDS(STYLE_KIND_NAMES)},
    {view, "filter", NULL, SHOWING | CHECK, FLAG_TEXT, FIELD(filter),
     "the colour filter in front of the glass", WORDS(STYLE_FILTER_NAMES)},
    {view, "scale", "N", SHOWING | CHECK, FLAG_NUMBER, FIELD(scale),
     "pixels from one column of dots to the next", .least = 1, .most = STYLE_MAX_SCALE},
    {view, "inspect", NULL, SHOWING, FLAG_SWITCH, FIELD(inspect),
     .help = "open the window with its inspector showing"},
    {view, "speed", "FACTOR", REPLAY, FLAG_FACTOR, FIELD(speed),
     "play faster or slower, as in 4 or 0.25", .most = 1000000},
    {view, "loop", NULL, REPLAY, FLAG_SWITCH, FIELD(loop),
     .help = "play again from the start, for ever"},

    {general, "help", NULL, ALL, FLAG_SWITCH, FIELD(help), "print help", .letter = 'h'},
    {general, "version", NULL, ALL, FLAG_SWITCH, FIELD(version), .help = "print the version"},
};
/* clang-format on */

const size_t syntax_flag_count = COUNT(syntax_flags);
_Static_assert(COUNT(syntax_flags) < FLAG_LIMIT, "raise FLAG_LIMIT");

bool flag_applies(const struct flag *flag, const struct command *command)
{
    return flag->commands >> (command - syntax_commands) & 1;
}

static void append(struct flag_label *label, const char *joint, const char *word)
{
    size_t used = strlen(label->text);
    snprintf(label->text + used, sizeof label->text - used, "%s%s", joint, word);
}

struct flag_label flag_label(const struct flag *flag)
{
    struct flag_label label = {""};
    if (flag->letter)
        snprintf(label.text, sizeof label.text, "-%c, ", flag->letter);
    append(&label, "--", flag->name);
    if (flag->value)
        append(&label, " ", flag->value);
    for (size_t i = 0; flag->words && flag->words[i]; i++)
        append(&label, i ? "|" : " ", flag->words[i]);
    return label;
}
