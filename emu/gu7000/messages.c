/* Commands in words: for listings, for the mistakes that the parser finds, and as a reference. */
#include "emu/gu7000/commands.h"
#include "util/minmax.h"

static void add_value(struct strbuf *out, const struct parameter *parameter, int value)
{
    char digits[24] = "";
    if (parameter->is_code || value < 0)
        vfd_strbuf_add(out, parameter->is_code ? "%02Xh" : "%d", value);
    else
        vfd_strbuf_add_text(out, digits_before(digits + sizeof digits - 1, (uint64_t)value));
}

static void add_aside(struct strbuf *out, const char *text)
{
    vfd_strbuf_add_text(out, " (");
    vfd_strbuf_add_text(out, text);
    vfd_strbuf_add_text(out, ")");
}

static void add_time_unit(struct strbuf *out, const struct gu7000_times *times, size_t offset)
{
    vfd_time unit;
    memcpy(&unit, (const char *)times + offset, sizeof unit);
    if (unit < 100 * VFD_MS)
        vfd_strbuf_add(out, " (x %g ms)", (double)unit / VFD_MS);
    else
        vfd_strbuf_add(out, " (x %g s)", (double)unit / VFD_SECOND);
}

void vfd_gu7000_describe_parameters(const struct gu7000 *self, struct strbuf *detail)
{
    const struct parser *parser = &self->parser;
    for (int i = 0; i < parser->parameter; i++) {
        const struct parameter *parameter = &parser->command->parameters[i];
        vfd_strbuf_add_item(detail, 0, parameter->name);
        vfd_strbuf_add_text(detail, " ");
        add_value(detail, parameter, parser->values[i]);
        if (parameter->words && !(parser->bad >> i & 1))
            add_aside(detail, parameter->words[parser->values[i]]);
        else if (parameter->unit)
            add_aside(detail, parameter->unit);
        else if (parameter->time_unit)
            add_time_unit(detail, times_of(self), parameter->time_unit);
    }
}

static struct strbuf code_in_hex(const struct parser *parser)
{
    return vfd_strbuf_hex(parser->code, (size_t)parser->code_length);
}

/* All that a message about the current command can depend on. */
static uint64_t facts_of(const struct gu7000 *self)
{
    const struct parser *parser = &self->parser;
    const struct window *window = scope_of(self).window;
    uint64_t facts = 0;
    for (int i = 0; i < parser->code_length; i++)
        facts = with_fact(facts, parser->code[i]);
    if (!parser->command)
        return facts;
    for (int i = 0; i < parser->parameter; i++)
        facts = with_fact(facts, parser->values[i]);
    return with_fact(with_fact(with_fact(facts, self->settings.selected), window->width),
                     window->rows);
}

/* Reports a mistake in the current command, and calls `word` only if its message is needed. */
static void report(struct gu7000 *self, const char *code,
                   void (*word)(struct strbuf *message, const struct gu7000 *self), bool drops_data)
{
    struct diag_request request = COMMAND_ERROR(self, code, .key = code, .facts = facts_of(self));
    if (drops_data)
        vfd_gu7000_end_watch(self);
    if (!vfd_diag_report_unworded(&self->base, &request)) {
        struct strbuf message = {0};
        word(&message, self);
        vfd_diag_report(&self->base, request, "%s", message.text);
    }
    if (drops_data)
        vfd_gu7000_watch_dropped_data(self);
}

/* Finds the listed model with this index. Returns false if it has another firmware. */
static bool find_listed(size_t index, struct model *model)
{
    return vfd_model_find(vfd_model_name(index), model) && model->firmware == &vfd_gu7000_firmware;
}

static void add_models_with_command(struct strbuf *message, const struct parser *parser)
{
    enum { MOST_NAMED = 3 };
    size_t start = message->length;
    int count = 0;
    struct model model;
    for (size_t i = 0; vfd_model_name(i); i++)
        if (find_listed(i, &model) &&
            vfd_gu7000_find_command(&model, parser->code, parser->code_length) &&
            ++count <= MOST_NAMED)
            vfd_strbuf_add_item(message, start, model.name);
    if (count > MOST_NAMED)
        vfd_strbuf_add(message, " and %d more", count - MOST_NAMED);
}

static void word_unsupported(struct strbuf *message, const struct gu7000 *self)
{
    const struct parser *parser = &self->parser;
    const struct command_spec *command =
        vfd_gu7000_find_command(NULL, parser->code, parser->code_length);
    vfd_strbuf_add(message, "%s (%s) is unknown to %s", code_in_hex(parser).text,
                   command->feature == NEEDS_DOT_UNIT ? "the dot-unit group" : command->name,
                   config_of(&self->base)->info.name);
    if (command->parameters)
        vfd_strbuf_add(message, ", which reads the rest of it as text and commands");
    if (command->feature == NEEDS_SHORTCUTS)
        vfd_strbuf_add(message, "; use 1F 28 77 01 n");
    if (command->feature == NEEDS_DOT_UNIT)
        vfd_strbuf_add(message, "; use 1F 24 with text or a 1F 28 66 11 image");
    vfd_strbuf_add(message, "; it is a command of ");
    if (command->feature == NEEDS_BACKLIGHT)
        vfd_strbuf_add(message, "the modules that end in -704x, such as gu140x16g-7040a");
    else
        add_models_with_command(message, parser);
}

void vfd_gu7000_report_not_emulated(struct gu7000 *self, const int *values)
{
    (void)values;
    const struct command_spec *command = self->parser.command;
    report_command_error(
        self, "unsupported-command",
        "%s (%s) is a command of %s, but vfdemu does not emulate its large fonts "
        "and flash memory, so the glass here may differ from the module's%s",
        code_in_hex(&self->parser).text, command->name, config_of(&self->base)->info.name,
        command->parameters ? "" : "; the rest of it is read as text and commands");
}

static void word_unknown(struct strbuf *message, const struct gu7000 *self)
{
    const struct parser *parser = &self->parser;
    vfd_strbuf_add(message, "%s is no command, and is dropped; ", code_in_hex(parser).text);
    if (parser->code_length == 1)
        vfd_strbuf_add(message, "if it is a parameter or image data, the command before it is "
                                "shorter than the host thinks");
    else if (parser->code[0] == 0x1B && parser->code[1] == '[')
        vfd_strbuf_add(message, "it begins an ANSI terminal code, which the module does not know");
    else
        vfd_strbuf_add(message, "any parameters are read as text and commands, so check the code "
                                "against this model's datasheet");
}

void vfd_gu7000_report_unknown(struct gu7000 *self)
{
    const struct parser *parser = &self->parser;
    const struct command_spec *elsewhere = self->first_anywhere[parser->code[0]];
    if (elsewhere)
        elsewhere =
            vfd_gu7000_find_command_from(elsewhere, NULL, parser->code, parser->code_length);
    if (elsewhere)
        report(self, "unsupported-command", word_unsupported, elsewhere->feature == NEEDS_DOT_UNIT);
    else
        report(self, "unknown-command", word_unknown, false);
}

static void add_span(struct strbuf *message, const struct parameter *parameter, int min, int max)
{
    add_value(message, parameter, min);
    if (max > min) {
        vfd_strbuf_add(message, max == min + 1 ? " or " : " to ");
        add_value(message, parameter, max);
    }
}

static void add_outcome(struct strbuf *message, const struct parser *parser, int index)
{
    enum if_bad if_bad = parser->command->parameters[index].if_bad;
    if (if_bad == IGNORE_VALUE)
        vfd_strbuf_add(message, ", so it is ignored");
    else if (if_bad == END_THERE &&
             (has_parameter(parser->command, index + 1) || parser->command->payload))
        vfd_strbuf_add(message,
                       ", so the command ends here, and the rest is read as text and commands");
    else
        vfd_strbuf_add(message, ", so the command is ignored");
}

static void advise_models(struct strbuf *message, const struct parameter *parameter, int value,
                          struct scope scope)
{
    struct strbuf accepting = {0};
    struct model model;
    scope.model = &model;
    for (size_t i = 0; vfd_model_name(i); i++)
        if (find_listed(i, &model) && is_in_range(value, vfd_gu7000_range_of(parameter, &scope)))
            vfd_strbuf_add_item(&accepting, 0, model.name);
    if (accepting.length)
        vfd_strbuf_add(message, "; %d is valid only on %s", value, accepting.text);
}

/* Whether a byte is more likely the start of the host's next string than a parameter. */
static bool begins_string(int byte)
{
    return is_printable((uint8_t)byte) || begins_long_command((uint8_t)byte) || byte == '\f';
}

/* A command that is sent as a C string stops before its first 00. The bad value then has the next
 * string's first byte in place of that, and no 00 comes before it. */
static bool advise_c_string(struct strbuf *message, const struct parser *parser, int index,
                            struct range range)
{
    const struct parameter *parameters = parser->command->parameters;
    int value = parser->values[index], size = parameters[index].size;
    for (int i = 0; i < index; i++)
        if (!parser->values[i] || parameters[i].size > 1)
            return false;
    bool lacks_high_byte =
        size == 2 && value & 0xFF && begins_string(value >> 8) && is_in_range(value & 0xFF, range);
    if (!lacks_high_byte && !(begins_string(value & 0xFF) && is_in_range(0, range) &&
                              (size == 1 || begins_string(value >> 8))))
        return false;
    vfd_strbuf_add(
        message,
        "; perhaps the command was cut short at a 00, which ends a string in C, and "
        "%02X is the first byte after it: send it with write() and a length, not print()",
        lacks_high_byte ? value >> 8 : value & 0xFF);
    return true;
}

/* A host that sends one byte for each coordinate puts y in x's high byte, and text in y. */
static bool advise_word_size(struct strbuf *message, const struct parser *parser, int index,
                             const struct scope *scope)
{
    const struct parameter *parameters = parser->command->parameters;
    int first = index;
    while (first > 0 && parameters[first - 1].size == 2)
        first--;
    int value = parser->values[index], pair = parser->values[first];
    if (parameters[index].size != 2 || value <= 0xFF || parameters[first + 1].size != 2)
        return false;

    uint8_t swapped[] = {(uint8_t)(value >> 8), (uint8_t)value};
    vfd_strbuf_add(message, "; each value takes two bytes, the low one first");
    if (index != first + 1 && !swapped[1] &&
        is_in_range(swapped[0], vfd_gu7000_range_of(&parameters[index], scope)))
        vfd_strbuf_add(message, ", so %d is %02X 00", swapped[0], swapped[0]);
    else if (parser->parameter > first + 1)
        vfd_strbuf_add(message,
                       ": if %02X %02X were meant as 8-bit %s and %s, send %02X 00 %02X 00, or "
                       "else the next bytes, %02X %02X, are eaten",
                       pair & 0xFF, pair >> 8, parameters[first].name, parameters[first + 1].name,
                       pair & 0xFF, pair >> 8, parser->values[first + 1] & 0xFF,
                       parser->values[first + 1] >> 8);
    return true;
}

/* A small value is more likely a row that the glass lacks than a count of dots. */
static void advise_rows(struct strbuf *message, const struct gu7000 *self, int value,
                        struct range range)
{
    bool is_height = range.min > 0;
    int rows = is_height ? (value + 7) / 8 : value / 8;
    if (value < (is_height ? 5 : 8) || (is_height && value <= self->rows)) {
        vfd_strbuf_add(message, "; the glass has %d row%s of 8 dots%s", self->rows,
                       plural((uint64_t)self->rows), is_height ? "" : ", counted from 0");
        return;
    }
    vfd_strbuf_add(message, "; it counts rows of 8 dots, not dots");
    if (is_in_range(rows, range))
        vfd_strbuf_add(message, ", so for %d dots send %d", value, rows);
}

static void advise(struct strbuf *message, const struct gu7000 *self, int index)
{
    const struct parameter *parameter = &self->parser.command->parameters[index];
    struct scope scope = scope_of(self);
    struct range range = vfd_gu7000_range_of(parameter, &scope);
    int value = self->parser.values[index];
    if (parameter->varies_by_model)
        advise_models(message, parameter, value, scope);
    if (parameter->size == 1 && value >= '0' && value <= '9' && is_in_range(value - '0', range)) {
        vfd_strbuf_add(message, "; send the byte %02X, not the digit \"%c\"", value - '0', value);
        return;
    }
    if (parameter->range == ANY_WIDTH && !value && is_in_range(256, range))
        vfd_strbuf_add(message, "; if it is 256, it has lost its high byte: send 00 01");
    struct scope in_base = {scope.model, &self->settings.windows[0], true, scope.values};
    if (is_in_range(value, vfd_gu7000_range_of(parameter, &in_base)))
        vfd_strbuf_add(message,
                       "; window %d is still selected, so for the whole glass first select "
                       "window 0 with 1F 28 77 01 00",
                       self->settings.selected);
    else if (!advise_c_string(message, &self->parser, index, range) &&
             !advise_word_size(message, &self->parser, index, &scope) && parameter->in_rows)
        advise_rows(message, self, value, range);
}

static void word_bad_parameter(struct strbuf *message, const struct gu7000 *self)
{
    const struct parser *parser = &self->parser;
    int index = 0;
    while (!(parser->bad >> index & 1))
        index++;
    const struct parameter *parameter = &parser->command->parameters[index];
    struct scope scope = scope_of(self);
    struct range range = vfd_gu7000_range_of(parameter, &scope);

    vfd_strbuf_add(message, "%s: %s is ", parser->command->name, parameter->name);
    add_value(message, parameter, parser->values[index]);
    vfd_strbuf_add(message, ", but must be ");
    add_span(message, parameter, range.min, range.max);
    if (range.also_max) {
        vfd_strbuf_add(message, ", or ");
        add_span(message, parameter, range.also_min, range.also_max);
    }
    struct scope in_base = {scope.model, &self->settings.windows[0], true, scope.values};
    if (vfd_gu7000_range_of(parameter, &in_base).max != range.max)
        vfd_strbuf_add(message, " in window %d, counted from its corner", self->settings.selected);
    add_outcome(message, parser, index);
    advise(message, self, index);
}

void vfd_gu7000_report_bad_parameter(struct gu7000 *self)
{
    report(self, "bad-parameter", word_bad_parameter, self->parser.command->payload);
}

/* Counts the missing bytes, up to the first parameter that could end the command early. */
static int parameters_missing(const struct parser *parser, bool *exact)
{
    int missing = -parser->parameter_bytes;
    for (int i = parser->parameter; has_parameter(parser->command, i); i++) {
        missing += parser->command->parameters[i].size;
        if (parser->command->parameters[i].zero_ends) {
            *exact = false;
            break;
        }
    }
    return missing;
}

static void add_missing(struct strbuf *message, const struct gu7000 *self)
{
    const struct parser *parser = &self->parser;
    const struct command_spec *command = parser->command;
    bool exact =
        !command->payload || (parser->payload_left && command->payload != vfd_gu7000_download_byte);
    int missing = parser->payload_left ? parser->payload_left : parameters_missing(parser, &exact);
    vfd_strbuf_add(message, "\"%s\": %s%d byte%s missing", command->name, exact ? "" : "at least ",
                   missing, missing == 1 ? " is" : "s are");

    const struct image *image = &self->settings.image;
    if (parser->payload_left && command->payload == vfd_gu7000_image_byte)
        vfd_strbuf_add(message, "; %d dots high takes %d byte%s a column, so %d columns take %d",
                       image->height, image->rows, plural((uint64_t)image->rows),
                       (image->taken + missing) / image->rows, image->taken + missing);
}

void vfd_gu7000_report_unfinished(struct gu7000 *self)
{
    const struct parser *parser = &self->parser;
    struct strbuf message = {0};
    vfd_strbuf_add(&message, "the input ends inside ");
    if (parser->command) {
        add_missing(&message, self);
    } else {
        vfd_strbuf_add(&message, "the command that begins %s: at least 1 byte is missing",
                       code_in_hex(parser).text);
    }
    vfd_strbuf_add(&message, "; the module would take the next bytes for the rest of it");
    report_command_error(self, "unfinished-command", "%s", message.text);
}

/* ---- The reference ---- */

static void add_choices(struct strbuf *out, const struct parameter *parameter, struct range range)
{
    if (parameter->words) {
        size_t start = out->length;
        for (int value = range.min; value <= max(range.max, range.also_max); value++) {
            if (is_in_range(value, range))
                vfd_strbuf_add(out, "%s%d %s", out->length > start ? ", " : "", value,
                               parameter->words[value]);
        }
        return;
    }
    add_span(out, parameter, range.min, range.max);
    if (range.also_max) {
        vfd_strbuf_add(out, " or ");
        add_span(out, parameter, range.also_min, range.also_max);
    }
    if (parameter->unit)
        vfd_strbuf_add(out, " (%s)", parameter->unit);
}

static void add_to_example(vfd_command *out, const char *bytes)
{
    for (; *bytes; bytes++)
        out->example[out->example_size++] = (uint8_t)*bytes;
}

static void add_data_to_example(vfd_command *out, const struct command_spec *command)
{
    if (command->payload == vfd_gu7000_download_byte)
        add_to_example(out, "\x05\x10\x28\x44\x28\x10");
    else
        add_to_example(out, command->payload == vfd_gu7000_image_byte ? "\x38\x7C\x3E\x7C\x38"
                                                                      : "Hello");
}

/* A range that depends on earlier parameters is given at its widest, which is with their least. */
bool vfd_gu7000_get_command(const struct firmware_base *base, size_t index, vfd_command *out)
{
    const struct command_spec *command = vfd_gu7000_command_at(model_of(base), index);
    if (!command)
        return false;
    int values[COUNT(out->example)] = {0}, least[COUNT(values)] = {0};
    struct scope scope = scope_of((const struct gu7000 *)base), widest = scope;
    struct strbuf words = {0};
    scope.values = values;
    widest.values = least;
    *out = (vfd_command){.name = command->name, .code_size = strlen(command->code)};
    add_to_example(out, command->code);
    for (int i = 0; has_parameter(command, i); i++) {
        const struct parameter *parameter = &command->parameters[i];
        struct range range = vfd_gu7000_range_of(parameter, &scope);
        values[i] = min(max(parameter->example, range.min), range.max);
        range = vfd_gu7000_range_of(parameter, &widest);
        least[i] = range.min;
        for (int byte = 0; byte < parameter->size; byte++)
            out->example[out->example_size++] = (uint8_t)(values[i] >> 8 * byte);
        vfd_strbuf_add(&words, "%s%s", i ? "; " : "", parameter->name);
        vfd_strbuf_add(&words, parameter->size > 1 ? " (%d bytes): " : ": ", parameter->size);
        add_choices(&words, parameter, range);
    }
    if (command->payload) {
        bool is_glyph = command->payload == vfd_gu7000_download_byte;
        add_data_to_example(out, command);
        vfd_strbuf_add(&words, "; then %s", is_glyph ? "each one's width and columns" : "the data");
    }
    memcpy(out->parameters, words.text, sizeof out->parameters);
    return true;
}
