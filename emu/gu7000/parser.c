/* Reads the byte stream, a byte at a time, against the command table. */
#include "emu/gu7000/commands.h"

static void end_parameters(struct gu7000 *self)
{
    struct parser *parser = &self->parser;
    bool ignored = false;
    for (int i = 0; parser->bad >> i; i++)
        ignored |= parser->bad >> i & 1 && parser->command->parameters[i].if_bad != IGNORE_VALUE;
    if (parser->bad)
        vfd_gu7000_report_bad_parameter(self);
    if (!ignored)
        parser->command->execute(self, parser->values);
}

/* This and the next two return whether the command has ended. */
static bool parse_code(struct gu7000 *self, uint8_t byte)
{
    struct parser *parser = &self->parser;
    parser->code[parser->code_length++] = byte;
    const struct command_spec *command =
        vfd_gu7000_find_command(model_of(&self->base), parser->code, parser->code_length);
    if (!command) {
        vfd_gu7000_report_unknown(self);
        return true;
    }
    if (command->code[parser->code_length])
        return false;

    parser->command = command;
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
    *value = (parser->parameter_bytes ? *value : 0) | byte << 8 * parser->parameter_bytes;
    if (++parser->parameter_bytes < parameter->size)
        return false;

    struct scope scope = scope_of(self);
    bool bad = !is_in_range(*value, vfd_gu7000_range_of(parameter, &scope));
    parser->bad |= (unsigned)bad << parser->parameter;
    parser->parameter++;
    parser->parameter_bytes = 0;
    bool cut_short = bad ? parameter->if_bad == END_THERE : parameter->zero_ends && !*value;
    if (!cut_short && has_parameter(parser->command, parser->parameter))
        return false;
    end_parameters(self);
    return !parser->payload_left;
}

static bool parse_payload(struct gu7000 *self, uint8_t byte)
{
    self->parser.payload_left--;
    self->parser.command->payload(self, byte);
    return !self->parser.payload_left;
}

static void notify_step(struct gu7000 *self, struct host_input input, bool payload, bool last)
{
    const struct parser *parser = &self->parser;
    struct strbuf detail = {0};
    if (parser->command && !payload && (last || parser->payload_left))
        vfd_gu7000_describe_parameters(self, &detail);
    vfd_notify_step(&self->base, input,
                    (vfd_step){.command_offset = parser->start,
                               .role = payload ? VFD_ROLE_PAYLOAD : VFD_ROLE_COMMAND,
                               .last = last,
                               .name = parser->command ? parser->command->name : NULL,
                               .detail = detail.length ? detail.text : NULL});
}

static void parse_command(struct gu7000 *self, struct host_input input)
{
    struct parser *parser = &self->parser;
    bool payload = parser->payload_left;
    bool last = payload           ? parse_payload(self, input.value)
                : parser->command ? parse_parameter(self, input.value)
                                  : parse_code(self, input.value);
    parser->reported_unfinished = false;
    self->base.activity = parser->command ? parser->command->name : "a command's code";
    if (self->base.env->has_step_listener)
        notify_step(self, input, payload, last);
    if (last)
        parser_end_command(parser);
}

static void parse_single(struct gu7000 *self, struct host_input input)
{
    if (input.value)
        vfd_gu7000_text_write(self, input.value);
    self->base.activity = input.value ? "text" : "padding";
    if (self->base.env->has_step_listener)
        vfd_notify_step(&self->base, input,
                        single_step(input, input.value ? VFD_ROLE_TEXT : VFD_ROLE_PADDING,
                                    self->base.activity));
}

vfd_time vfd_gu7000_execute(struct firmware_base *base, struct host_input input)
{
    struct gu7000 *self = (struct gu7000 *)base;
    struct parser *parser = &self->parser;
    self->settings.saver = SAVER_NONE;
    self->duration = times_of(self)->quick;
    parser->offset = input.offset;
    if (!parser_is_idle(parser)) {
        parse_command(self, input);
        return self->duration;
    }

    parser->start = input.offset;
    uint32_t shown = input.value >= 0x80 ? vfd_gu7000_character(self, input.value) : 0;
    if (shown)
        vfd_hint_utf8_add(&self->utf8, input, shown);
    else
        vfd_hint_utf8_end(&self->utf8, &self->base, input.value);
    if (input.value >= 0x20 || !input.value)
        parse_single(self, input);
    else
        parse_command(self, input);
    return self->duration;
}
