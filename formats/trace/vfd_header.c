/* The header lines of the .vfd notation. */
#include <string.h>

#include "formats/trace/literals.h"
#include "formats/trace/vfd_reader.h"

const char *const link_words[] = {"", "async", "sync", "parallel", NULL};
const char *const level_words[] = {"", "cmos", "rs232", NULL};
const char *const bus_words[] = {"", "m68", "i80", NULL};
const char *const flow_words[] = {"wait", "none", NULL};

enum setting { MODEL, LINK, BAUD, LEVEL, BUS, FLOW, COLD, SELF_TEST, SETTING_COUNT };

static const struct {
    const char *name;
    const char *takes;
    const char *const *words;
} settings[SETTING_COUNT] = {
    [MODEL] = {"model", "a model's name, or the path of a .json model", NULL},
    [LINK] = {"link", "async, sync or parallel", link_words},
    [BAUD] = {"baud", "a number, such as 38400", NULL},
    [LEVEL] = {"level", "cmos or rs232", level_words},
    [BUS] = {"bus", "m68 or i80", bus_words},
    [FLOW] = {"flow", "wait or none", flow_words},
    [COLD] = {"cold", "no value", NULL},
    [SELF_TEST] = {"self-test", "no value", NULL},
};

static enum setting scan_setting(const char **at)
{
    enum setting setting = MODEL;
    while (setting < SETTING_COUNT && !scan_keyword(at, settings[setting].name))
        setting++;
    return setting;
}

bool is_setting(const char *at)
{
    return scan_setting(&at) != SETTING_COUNT;
}

static bool scan_choice(const char **at, const char *const *words, uint64_t *choice)
{
    for (*choice = 0; words[*choice]; ++*choice)
        if (*words[*choice] && scan_keyword(at, words[*choice]))
            return true;
    return false;
}

static bool scan_model(const char **at, char model[TRACE_MODEL_SIZE])
{
    const char *p = *at;
    bool quoted = scan_char(&p, '"');
    size_t length = 0;
    for (; !strchr(quoted ? "\"\n" : " \t#\n", *p) && length < TRACE_MODEL_SIZE - 1; length++) {
        uint8_t byte;
        if (!quoted || !scan_escape(&p, &byte))
            byte = (uint8_t)*p++;
        model[length] = (char)byte;
    }
    model[length] = '\0';
    *at = p;
    return *model && (!quoted || scan_char(at, '"'));
}

static bool scan_value(const char **at, enum setting setting, struct trace_header *header)
{
    uint64_t value = 0;
    if (settings[setting].words && !scan_choice(at, settings[setting].words, &value))
        return false;
    switch (setting) {
    case MODEL:
        return scan_model(at, header->model);
    case BAUD:
        if (!scan_number(at, 10, &value) || value == 0 || value > UINT32_MAX)
            return false;
        header->baud = (uint32_t)value;
        break;
    case LINK:
        header->link = (vfd_link)value;
        break;
    case LEVEL:
        header->level = (vfd_level)value;
        break;
    case BUS:
        header->bus = (vfd_bus)value;
        break;
    case FLOW:
        header->flow = (vfd_flow)value;
        break;
    case COLD:
        header->cold = true;
        break;
    default:
        header->self_test = true;
    }
    return true;
}

bool read_setting(struct reader *reader)
{
    const char *at = input_text(reader->input);
    enum setting setting = scan_setting(&at);
    scan_blanks(&at);
    const char *value = at;
    bool valid = scan_value(&at, setting, &reader->header);
    scan_blanks(&at);
    if (!valid || !(at_line_end(at) || *at == '#'))
        return reader_fail(reader, value, "'%s' takes %s, on a line of its own",
                           settings[setting].name, settings[setting].takes);
    input_skip_line(reader->input);
    return true;
}
