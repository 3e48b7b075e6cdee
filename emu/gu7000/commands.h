/* The command set as a table. The parser, the listings and the diagnostics all read it. */
#ifndef EMU_GU7000_COMMANDS_H
#define EMU_GU7000_COMMANDS_H

#include "emu/gu7000/internal.h"

/* The values from min to max, and from also_min to also_max if that is not 0. */
struct range {
    int min, max;
    int also_min, also_max;
};

/* What a parameter's range may depend on. */
struct scope {
    const struct model *model;
    const struct window *window;
    bool base_window;
    const int *values; /* of the earlier parameters */
};

/* The ranges that depend on the model, the window or an earlier parameter. */
/* clang-format off */
enum range_rule {
    FIXED_RANGE, ANY_COLUMN, ANY_ROW, ANY_DOT_ROW, ANY_WIDTH, ANY_ROWS, ANY_HEIGHT, ANY_BYTE, DOT_X,
    DOT_TEXT_X, DOT_Y, CURSOR_X, CURSOR_Y, WINDOW_WIDTH, WINDOW_ROWS, SET_TO_DEFINE, SET_TO_DELETE,
    SET_TO_USE, LAST_CODE, BLINK_TIME, MAGNIFICATION_X, MAGNIFICATION_Y, BRIGHTNESS
};
/* clang-format on */

enum if_bad {
    END_THERE,      /* the bytes that follow are no longer the command's */
    IGNORE_COMMAND, /* once all of it has been read */
    IGNORE_VALUE
};

struct parameter {
    const char *name;
    int size; /* in bytes, the low one first */
    enum range_rule range;
    struct range fixed;
    enum if_bad if_bad;
    bool zero_ends;       /* a zero ends the command early */
    bool in_rows;         /* it counts rows of 8 dots, which users mistake for dots */
    bool is_code;         /* it is shown in hex */
    bool varies_by_model; /* a message names the models that accept the value */
    int example;          /* for the reference, which takes the nearest value in range */
    const char *unit;
    size_t time_unit;         /* if the unit is a time: its offset in struct gu7000_times */
    const char *const *words; /* for the values from 0 */
};

enum feature {
    EVERY_MODEL,
    NEEDS_CURSOR,
    NEEDS_SHORTCUTS,
    NEEDS_DOT_UNIT,
    NEEDS_LARGE_FONTS,
    NEEDS_BACKLIGHT
};

struct command_spec {
    const char *code; /* no code has a zero byte */
    const char *name;
    command_handler *execute;
    const struct parameter *parameters; /* ends with one that has no name */
    enum feature feature;
    void (*payload)(struct gu7000 *self, uint8_t byte); /* execute() sets its length */
};

extern const char *const vfd_gu7000_national_set_names[], *const vfd_gu7000_logic_names[];
extern const char *const vfd_gu7000_saver_names[], *const vfd_gu7000_blink_names[];

/* The first command whose code begins with these bytes, among those that the model has. With a
 * NULL model, among all that are emulated. */
const struct command_spec *vfd_gu7000_find_command(const struct model *model, const uint8_t *bytes,
                                                   int count);

/* The same, among `command` and those that follow it in the table. */
const struct command_spec *vfd_gu7000_find_command_from(const struct command_spec *command,
                                                        const struct model *model,
                                                        const uint8_t *bytes, int count);

/* The model's commands, from 0; NULL past the last. */
const struct command_spec *vfd_gu7000_command_at(const struct model *model, size_t index);

struct range vfd_gu7000_range_of(const struct parameter *parameter, const struct scope *scope);

/* Whether a value is in the range that holds now. */
bool vfd_gu7000_accepts(const struct gu7000 *self, const struct parameter *parameter, int value);

static inline bool has_parameter(const struct command_spec *command, int index)
{
    return command->parameters && command->parameters[index].name;
}

static inline bool is_in_range(int value, struct range range)
{
    return (value >= range.min && value <= range.max) ||
           (range.also_max && value >= range.also_min && value <= range.also_max);
}

static inline struct scope scope_of(const struct gu7000 *self)
{
    return (struct scope){model_of(&self->base), &self->settings.windows[self->settings.selected],
                          self->settings.selected == 0, self->parser.values};
}

#endif
