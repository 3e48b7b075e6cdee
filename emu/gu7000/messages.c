/* The command under way, in words: for listings, and for the mistakes that the parser finds. */
#include "emu/gu7000/commands.h"

static void say_value(struct phrase *phrase, const struct parameter *parameter, int value)
{
    say(phrase, parameter->is_code ? "%02Xh" : "%d", value);
}

void explain_parameters(const struct gu7000 *self, struct phrase *detail)
{
    const struct parser *parser = &self->parser;
    for (int i = 0; i < parser->parameter; i++) {
        const struct parameter *parameter = &parser->command->parameters[i];
        say_item(detail, 0, parameter->name);
        say(detail, " ");
        say_value(detail, parameter, parser->values[i]);
        if (parameter->words && !(parser->bad >> i & 1))
            say(detail, " (%s)", parameter->words[parser->values[i]]);
        else if (parameter->unit)
            say(detail, " (%s)", parameter->unit);
    }
}

static void say_owners(struct phrase *message, const struct parser *parser)
{
    enum { MOST_NAMED = 3 };
    size_t start = message->length;
    int count = 0;
    for (const struct model *model = models; model < models + model_count; model++)
        if (model->command_set == GU7000 &&
            find_command(model, parser->code, parser->code_length) && ++count <= MOST_NAMED)
            say_item(message, start, model->name);
    if (count > MOST_NAMED)
        say(message, " and %d more", count - MOST_NAMED);
}

static void report_unsupported(struct gu7000 *self, const struct command *command)
{
    const struct parser *parser = &self->parser;
    struct phrase message = {0};
    say_bytes(&message, parser->code, (size_t)parser->code_length);
    say(&message, " (%s) is unknown to %s",
        command->feature == NEEDS_DOT_UNIT ? "the dot-unit group" : command->name,
        board_setup(&self->board)->info.name);
    if (command->parameters)
        say(&message, ", which reads the rest of it as text and commands");
    if (command->feature == NEEDS_SHORTCUTS)
        say(&message, "; use 1F 28 77 01 n");
    if (command->feature == NEEDS_DOT_UNIT)
        say(&message, "; use 1F 24 with text or a 1F 28 66 11 image");
    say(&message, "; it is a command of ");
    say_owners(&message, parser);
    complain(self, "unsupported-command", message.text);
}

void report_unknown(struct gu7000 *self)
{
    const struct parser *parser = &self->parser;
    const struct command *elsewhere = find_command(NULL, parser->code, parser->code_length);
    if (elsewhere) {
        report_unsupported(self, elsewhere);
        return;
    }
    struct phrase message = {0};
    say_bytes(&message, parser->code, (size_t)parser->code_length);
    say(&message, " is no command, and is dropped; ");
    if (parser->code_length == 1)
        say(&message, "if it is a parameter or image data, the command before it is shorter than "
                      "the host thinks");
    else if (parser->code[0] == 0x1B && parser->code[1] == '[')
        say(&message, "it begins an ANSI terminal code, which the module does not know");
    else
        say(&message, "any parameters are read as text and commands, so check the code against "
                      "this model's datasheet");
    complain(self, "unknown-command", message.text);
}

static void say_span(struct phrase *message, const struct parameter *parameter, int min, int max)
{
    say_value(message, parameter, min);
    if (max > min) {
        say(message, max == min + 1 ? " or " : " to ");
        say_value(message, parameter, max);
    }
}

static void say_range(struct phrase *message, const struct parameter *parameter, struct range range)
{
    say_span(message, parameter, range.min, range.max);
    if (range.also_max) {
        say(message, ", or ");
        say_span(message, parameter, range.also_min, range.also_max);
    }
}

static void say_outcome(struct phrase *message, const struct parser *parser, int index)
{
    enum if_bad if_bad = parser->command->parameters[index].if_bad;
    if (if_bad == IGNORE_VALUE)
        say(message, ", so it is ignored");
    else if (if_bad == END_THERE &&
             (has_parameter(parser->command, index + 1) || parser->command->take))
        say(message, ", so the command ends here, and the rest is read as text and commands");
    else
        say(message, ", so the command is ignored");
}

static void advise_models(struct phrase *message, const struct parameter *parameter, int value,
                          struct scope scope)
{
    struct phrase takers = {0};
    for (scope.model = models; scope.model < models + model_count; scope.model++)
        if (scope.model->command_set == GU7000 && is_in_range(value, range_of(parameter, &scope)))
            say_item(&takers, 0, scope.model->name);
    if (takers.length)
        say(message, "; %d is valid only on %s", value, takers.text);
}

/* A host that sends one byte for each coordinate puts y in x's high byte, and text in y. */
static bool advise_word_size(struct phrase *message, const struct parser *parser, int index,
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
    say(message, "; each value takes two bytes, the low one first");
    if (index != first + 1 && !swapped[1] &&
        is_in_range(swapped[0], range_of(&parameters[index], scope)))
        say(message, ", so %d is %02X 00", swapped[0], swapped[0]);
    else if (parser->parameter > first + 1)
        say(message,
            ": if %02X %02X were meant as 8-bit %s and %s, send %02X 00 %02X 00, or else "
            "the next bytes, %02X %02X, are eaten",
            pair & 0xFF, pair >> 8, parameters[first].name, parameters[first + 1].name, pair & 0xFF,
            pair >> 8, parser->values[first + 1] & 0xFF, parser->values[first + 1] >> 8);
    return true;
}

static void advise(struct phrase *message, const struct gu7000 *self, int index)
{
    const struct parameter *parameter = &self->parser.command->parameters[index];
    struct scope scope = scope_of(self);
    struct range range = range_of(parameter, &scope);
    int value = self->parser.values[index];
    if (parameter->varies_by_model)
        advise_models(message, parameter, value, scope);
    if (parameter->size == 1 && value >= '0' && value <= '9' && is_in_range(value - '0', range))
        say(message, "; send the byte %02X, not the digit \"%c\"", value - '0', value);
    if (advise_word_size(message, &self->parser, index, &scope) || !parameter->in_rows)
        return;
    say(message, "; it counts rows of 8 dots, not dots");
    int rows = range.min ? (value + 7) / 8 : value / 8; /* a height, or a position */
    if (is_in_range(rows, range))
        say(message, ", so for %d dots send %d", value, rows);
}

void report_bad_parameter(struct gu7000 *self)
{
    const struct parser *parser = &self->parser;
    int index = 0;
    while (!(parser->bad >> index & 1))
        index++;
    const struct parameter *parameter = &parser->command->parameters[index];
    struct scope scope = scope_of(self);

    struct phrase message = {0};
    say(&message, "%s: %s is ", parser->command->name, parameter->name);
    say_value(&message, parameter, parser->values[index]);
    say(&message, ", but must be ");
    say_range(&message, parameter, range_of(parameter, &scope));
    struct scope in_base = {scope.model, &self->set.windows[0], true, scope.values};
    if (range_of(parameter, &in_base).max != range_of(parameter, &scope).max)
        say(&message, " in window %d, counted from its corner", self->set.selected);
    say_outcome(&message, parser, index);
    advise(&message, self, index);
    complain(self, "bad-parameter", message.text);
}

/* Up to the first parameter that could end the command, if there is one. */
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

static void say_missing(struct phrase *message, const struct gu7000 *self)
{
    const struct parser *parser = &self->parser;
    const struct command *command = parser->command;
    bool exact = !command->take || (parser->payload_left && command->take != take_download);
    int missing = parser->payload_left ? parser->payload_left : parameters_missing(parser, &exact);
    say(message, "\"%s\": %s%d byte%s missing", command->name, exact ? "" : "at least ", missing,
        missing == 1 ? " is" : "s are");

    const struct image *image = &self->set.image;
    if (parser->payload_left && command->take == take_image)
        say(message, "; %d dots high takes %d byte%s a column, so %d columns take %d",
            image->height, image->rows, plural((uint64_t)image->rows),
            (image->taken + missing) / image->rows, image->taken + missing);
}

void report_unfinished(struct gu7000 *self)
{
    const struct parser *parser = &self->parser;
    struct phrase message = {0};
    say(&message, "the input ends inside ");
    if (parser->command) {
        say_missing(&message, self);
    } else {
        say(&message, "the command that begins ");
        say_bytes(&message, parser->code, (size_t)parser->code_length);
        say(&message, ": at least 1 byte is missing");
    }
    say(&message, "; the module would take the next bytes for the rest of it");
    complain(self, "unfinished-command", message.text);
}
