/* Reads the byte stream, a byte at a time, against the command table. */
#include "emu/gu7000/commands.h"

/* Reports the bad parameters, and returns whether the command takes effect all the same. */
SELDOM static bool survives_bad_parameters(struct gu7000 *self)
{
    const struct parser *parser = &self->parser;
    vfd_gu7000_report_bad_parameter(self);
    for (int i = 0; parser->bad >> i; i++)
        if (parser->bad >> i & 1 && parser->command->parameters[i].if_bad != IGNORE_VALUE)
            return false;
    return true;
}

/* Adds a byte to the code, and returns the first command that begins with the code so far. */
static const struct command_spec *extend_code(struct gu7000 *self, uint8_t byte)
{
    struct parser *parser = &self->parser;
    int at = parser->code_length++;
    parser->code[at] = byte;
    if (at == 0)
        return self->first_commands[byte];
    if ((uint8_t)parser->candidate->code[at] == byte)
        return parser->candidate;
    return vfd_gu7000_find_command_from(parser->candidate, model_of(&self->base), parser->code,
                                        parser->code_length);
}

/* This and the next two return whether the command has ended. */
static bool parse_code(struct gu7000 *self, uint8_t byte)
{
    struct parser *parser = &self->parser;
    const struct command_spec *command = parser->candidate = extend_code(self, byte);
    self->base.activity = "a command's code";
    if (!command) {
        vfd_gu7000_report_unknown(self);
        return true;
    }
    if (command->code[parser->code_length])
        return false;

    if (self->doubt.kind)
        vfd_gu7000_settle_doubt(self, command);
    parser->command = command;
    self->base.activity = command->name;
    parser->parameter = parser->parameter_bytes = 0;
    parser->bad = 0;
    if (!command->parameters)
        command->execute(self, parser->values);
    return !command->parameters;
}

/* A value is checked when its high byte arrives. */
static bool parse_parameter(struct gu7000 *self, uint8_t byte)
{
    struct parser *parser = &self->parser;
    const struct parameter *parameter = &parser->command->parameters[parser->parameter];
    int *value = &parser->values[parser->parameter];
    *value = parser->parameter_bytes ? *value | byte << 8 * parser->parameter_bytes : byte;
    if (++parser->parameter_bytes < parameter->size)
        return false;

    bool bad = !vfd_gu7000_accepts(self, parameter, *value);
    if (bad)
        parser->bad |= 1U << parser->parameter;
    parser->parameter++;
    parser->parameter_bytes = 0;
    bool cut_short = bad ? parameter->if_bad == END_THERE : parameter->zero_ends && !*value;
    if (!cut_short && parameter[1].name)
        return false;
    if (!parser->bad || survives_bad_parameters(self))
        parser->command->execute(self, parser->values);
    return !parser->payload_left;
}

static bool parse_payload(struct gu7000 *self, uint8_t byte)
{
    self->parser.payload_left--;
    self->parser.command->payload(self, byte);
    return !self->parser.payload_left;
}

NOT_INLINED static void notify_step(struct gu7000 *self, const struct host_input *input,
                                    bool payload, bool last)
{
    const struct parser *parser = &self->parser;
    struct strbuf detail;
    detail.length = 0;
    if (parser->command && !payload && (last || parser->payload_left))
        vfd_gu7000_describe_parameters(self, &detail);
    vfd_notify_step(&self->base, *input,
                    (vfd_step){.command_offset = parser->start,
                               .role = payload ? VFD_ROLE_PAYLOAD : VFD_ROLE_COMMAND,
                               .last = last,
                               .name = parser->command ? parser->command->name : NULL,
                               .detail = detail.length ? detail.text : NULL});
}

static void parse_command(struct gu7000 *self, const struct host_input *input)
{
    struct parser *parser = &self->parser;
    bool payload = parser->payload_left;
    bool last = payload           ? parse_payload(self, input->value)
                : parser->command ? parse_parameter(self, input->value)
                                  : parse_code(self, input->value);
    parser->reported_unfinished = false;
    if (self->base.env->has_step_listener)
        notify_step(self, input, payload, last);
    if (last) {
        parser_end_command(parser);
        self->text_run =
            (struct text_run){input->offset + 1, current_window(self)->x, current_window(self)->y};
        self->plain_row.known = false;
    }
}

NOT_INLINED static void notify_single(struct gu7000 *self, const struct host_input *input)
{
    vfd_role role = input->value ? VFD_ROLE_TEXT : VFD_ROLE_PADDING;
    vfd_notify_step(&self->base, *input, single_step(*input, role, self->base.activity));
}

static void parse_single(struct gu7000 *self, const struct host_input *input)
{
    self->base.activity = input->value ? "text" : "padding";
    if (self->doubt.kind)
        vfd_gu7000_settle_doubt(self, NULL);
    if (input->value)
        write_character(self, input->value);
    if (self->base.env->has_step_listener)
        notify_single(self, input);
}

static void watch_for_utf8(struct gu7000 *self, const struct host_input *input)
{
    uint32_t shown = input->value >= 0x80 ? vfd_gu7000_character(self, input->value) : 0;
    if (shown)
        vfd_hint_utf8_add(&self->utf8, *input, shown);
    else
        utf8_run_end(&self->utf8, &self->base, input->value);
}

vfd_time vfd_gu7000_execute(struct firmware_base *base, const struct host_input *input)
{
    struct gu7000 *self = (struct gu7000 *)base;
    struct parser *parser = &self->parser;
    self->duration = times_of(self)->quick;
    parser->offset = input->offset;
    if (self->settings.saver)
        vfd_gu7000_end_saver(self);
    watch_byte(self, input->value);
    bool is_first = parser_is_idle(parser);
    if (is_first) {
        parser->start = input->offset;
        watch_for_utf8(self, input);
    }
    if (is_first && (input->value >= FIRST_TEXT || !input->value))
        parse_single(self, input);
    else
        parse_command(self, input);
    return self->duration;
}
