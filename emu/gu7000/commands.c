#include "emu/gu7000/commands.h"

static struct range span(int min, int max)
{
    return (struct range){.min = min, .max = max};
}

static struct range span_or(int min, int max, int also)
{
    return (struct range){min, max, also, also};
}

static int columns(const struct scope *scope)
{
    return scope->model->tube.memory_width;
}

static int rows(const struct scope *scope)
{
    return scope->model->tube.height / 8;
}

static int cursor_columns(const struct scope *scope)
{
    return scope->base_window ? columns(scope) : scope->window->width;
}

static int dots_across(const struct scope *scope)
{
    return scope->model->dialect.dot_unit_spans_memory ? columns(scope) : scope->window->width;
}

static int dots_down(const struct scope *scope)
{
    return 8 * (scope->model->dialect.dot_unit_spans_memory ? rows(scope) : scope->window->rows);
}

static int all_sets(const struct gu7000_dialect *dialect)
{
    return dialect->user_sets > 1 ? ALL_USER_SETS : 0;
}

struct range vfd_gu7000_range_of(const struct parameter *parameter, const struct scope *scope)
{
    const struct gu7000_dialect *dialect = &scope->model->dialect;
    /* clang-format off */
    switch (parameter->range) {
    case ANY_COLUMN:      return span(0, columns(scope) - 1);
    case ANY_ROW:         return span(0, rows(scope) - 1);
    case ANY_DOT_ROW:     return span(0, rows(scope) * 8 - 1);
    case ANY_WIDTH:       return span(1, columns(scope));
    case ANY_ROWS:        return span(1, rows(scope));
    case ANY_HEIGHT:      return span(1, rows(scope) * 8);
    case ANY_BYTE:        return span(0, columns(scope) * rows(scope) - 1);
    case DOT_X:           return span(0, dots_across(scope) - 1);
    case DOT_TEXT_X:      return span_or(0, dots_across(scope) - 1, CONTINUE_TEXT);
    case DOT_Y:           return span(0, dots_down(scope) - 1);
    case CURSOR_X:        return span(0, cursor_columns(scope) - 1);
    case CURSOR_Y:        return span(0, scope->window->rows - 1);
    case WINDOW_WIDTH:    return span(1, columns(scope) - scope->values[2]);
    case WINDOW_ROWS:     return span(1, rows(scope) - scope->values[3]);
    case SET_TO_DEFINE:   return span(1, dialect->user_sets);
    case SET_TO_DELETE:   return span(dialect->user_sets == 1, dialect->user_sets);
    case SET_TO_USE:      return span_or(0, dialect->user_sets, all_sets(dialect));
    case LAST_CODE:       return span(scope->values[1], 0xFF);
    case BLINK_TIME:      return span(scope->values[0] || !dialect->blink_takes_zero, 255);
    case MAGNIFICATION_X: return span(1, dialect->max_magnification_x);
    case MAGNIFICATION_Y: return span(1, dialect->max_magnification_y);
    case BRIGHTNESS:      return span(1, dialect->brightness_levels);
    default:              return parameter->fixed;
    }
    /* clang-format on */
}

FLATTEN bool vfd_gu7000_accepts(const struct gu7000 *self, const struct parameter *parameter,
                                int value)
{
    struct scope scope = scope_of(self);
    return is_in_range(value, vfd_gu7000_range_of(parameter, &scope));
}

/* ---- The commands: NAGP1250AB §6.10, and GU256X64D §7.1.30 for US ( d ---- */

/* clang-format off */

const char *const vfd_gu7000_national_set_names[] = {
    "America", "France", "Germany", "England", "Denmark 1", "Sweden", "Italy", "Spain 1", "Japan",
    "Norway", "Denmark 2", "Spain 2", "Latin America", "Korea"};
const char *const vfd_gu7000_logic_names[] = {"normal", "or", "and", "xor"};
const char *const vfd_gu7000_blink_names[] = {"normal", "blank", "reverse"};
const char *const vfd_gu7000_saver_names[] = {
    "power off", "power on", "all dots off", "all dots on", "alternate", "self-test"};

static const char *const off_on[] = {"off", "on"};
static const char *const delete_define[] = {"delete", "define"};
static const char *const screen_modes[] = {"display screen", "all screen"};
static const char *const width_modes[] = {
    "fixed, 6 dots", "fixed, 7 dots", "proportional, 1 dot apart", "proportional, 2 dots apart"};
static const char *const code_pages[] = {
    "PC437", "Katakana", "PC850", "PC860", "PC863", "PC865",
    [16] = "WPC1252", "PC866", "PC852", "PC858"};

#define TAKES(...) .parameters = (const struct parameter[]){__VA_ARGS__, {0}}
#define BYTE(name_, ...) {.name = (name_), .size = 1, __VA_ARGS__}
#define WORD(name_, ...) {.name = (name_), .size = 2, __VA_ARGS__}
#define FROM(min_, max_) .fixed = {.min = (min_), .max = (max_)}
#define ONE_OF(list) FROM(0, COUNT(list) - 1), .words = (list)
#define ROWS .in_rows = true, .unit = "x 8 dots"
#define LEVEL FROM(0, 255), .is_code = true
#define EG(value) .example = (value)
#define READ_WHOLE .if_bad = IGNORE_COMMAND
#define TIMES(unit) .time_unit = offsetof(struct gu7000_times, unit)
#define TICKS TIMES(action_unit)
#define NOT_EMULATED vfd_gu7000_report_not_emulated, .feature = NEEDS_LARGE_FONTS

static const struct command_spec commands[] = {
    {"\x0A", "line feed",       .execute = vfd_gu7000_line_feed},
    {"\x0D", "carriage return", .execute = vfd_gu7000_carriage_return},
    {"\x08", "backspace",       .execute = vfd_gu7000_backspace},
    {"\x09", "tab",             .execute = vfd_gu7000_tab},
    {"\x0B", "home",            .execute = vfd_gu7000_home},
    {"\x0C", "clear",           .execute = vfd_gu7000_clear},
    {"\x1F$", "set cursor", vfd_gu7000_set_cursor,
     TAKES(WORD("x", .range = CURSOR_X, EG(35), READ_WHOLE),
           WORD("y", .range = CURSOR_Y, EG(1), ROWS, READ_WHOLE))},
    {"\x1F(f\x11", "image", vfd_gu7000_begin_image, .payload = vfd_gu7000_image_byte,
     TAKES(WORD("width", .range = ANY_WIDTH, EG(5)), WORD("height", .range = ANY_ROWS, ROWS),
           BYTE("format", FROM(1, 1)))},

    {"\x10", "select window 0", vfd_gu7000_select_window_by_code, .feature = NEEDS_SHORTCUTS},
    {"\x11", "select window 1", vfd_gu7000_select_window_by_code, .feature = NEEDS_SHORTCUTS},
    {"\x12", "select window 2", vfd_gu7000_select_window_by_code, .feature = NEEDS_SHORTCUTS},
    {"\x13", "select window 3", vfd_gu7000_select_window_by_code, .feature = NEEDS_SHORTCUTS},
    {"\x14", "select window 4", vfd_gu7000_select_window_by_code, .feature = NEEDS_SHORTCUTS},

    {"\x1B@", "initialise", .execute = vfd_gu7000_initialise},
    {"\x1B%", "select user characters", vfd_gu7000_select_user_set,
     TAKES(BYTE("set", .range = SET_TO_USE, EG(1), .varies_by_model = true))},
    {"\x1B&", "define user characters", vfd_gu7000_begin_download,
     .payload = vfd_gu7000_download_byte,
     TAKES(BYTE("set", .range = SET_TO_DEFINE, .varies_by_model = true),
           BYTE("first", FROM(0x20, 0xFF), EG('A'), .is_code = true),
           BYTE("last", .range = LAST_CODE, .is_code = true))},
    {"\x1B?", "delete user character", vfd_gu7000_delete_user_glyph,
     TAKES(BYTE("set", .range = SET_TO_DELETE, EG(1), .zero_ends = true, .varies_by_model = true),
           BYTE("code", FROM(0x20, 0xFF), EG('A'), .is_code = true))},
    {"\x1BR", "international set", vfd_gu7000_select_national_set,
     TAKES(BYTE("set", ONE_OF(vfd_gu7000_national_set_names), EG(2)))},
    {"\x1Bt", "code page", vfd_gu7000_select_code_page,
     TAKES(BYTE("page", .fixed = {0, 5, 16, 19}, EG(1), .words = code_pages))},

    {"\x1F\x01", "overwrite mode (MD1)",         .execute = vfd_gu7000_select_mode},
    {"\x1F\x02", "vertical scroll mode (MD2)",   .execute = vfd_gu7000_select_mode},
    {"\x1F\x03", "horizontal scroll mode (MD3)", .execute = vfd_gu7000_select_mode},
    {"\037C", "show cursor", vfd_gu7000_show_cursor, .feature = NEEDS_CURSOR,
     TAKES(BYTE("cursor", ONE_OF(off_on), EG(1)))},
    {"\x1FX", "brightness", vfd_gu7000_select_brightness,
     TAKES(BYTE("level", .range = BRIGHTNESS, EG(3), .unit = "x 12.5 %", .varies_by_model = true))},
    {"\x1FL\x10", "backlight", vfd_gu7000_select_backlight, .feature = NEEDS_BACKLIGHT,
     TAKES(BYTE("blue", LEVEL, EG(0xF0)), BYTE("green", LEVEL), BYTE("red", LEVEL))},
    {"\x1Fr", "reverse", vfd_gu7000_select_reverse, TAKES(BYTE("reverse", ONE_OF(off_on), EG(1)))},
    {"\x1Fs", "horizontal scroll speed", vfd_gu7000_select_md3_speed,
     TAKES(BYTE("speed", FROM(0, 31), EG(2)))},
    {"\x1Fw", "write logic", vfd_gu7000_select_logic,
     TAKES(BYTE("logic", ONE_OF(vfd_gu7000_logic_names), EG(3)))},

    {"\x1F(a\x01", "wait", vfd_gu7000_start_wait,
     TAKES(BYTE("time", FROM(0, 255), EG(2), TIMES(wait_unit)))},
    {"\x1F(a\x10", "scroll action", vfd_gu7000_start_scroll,
     TAKES(WORD("bytes", .range = ANY_BYTE, EG(4)), WORD("repeats", FROM(1, 0xFFFF), EG(35)),
           BYTE("speed", FROM(0, 255), EG(1), TICKS))},
    {"\x1F(a\x11", "blink", vfd_gu7000_start_blink,
     TAKES(BYTE("pattern", ONE_OF(vfd_gu7000_blink_names), EG(2)),
           BYTE("normal", .range = BLINK_TIME, EG(20), TICKS, .varies_by_model = true),
           BYTE("blinked", .range = BLINK_TIME, EG(20), TICKS, .varies_by_model = true),
           BYTE("repeats", FROM(0, 255), EG(3)))},
    {"\x1F(a@", "screen saver", vfd_gu7000_start_saver,
     TAKES(BYTE("mode", FROM(0, SAVER_ALTERNATE), EG(3), .words = vfd_gu7000_saver_names))},

    {"\x1F(g\x03", "character width", vfd_gu7000_select_width_mode,
     TAKES(BYTE("mode", ONE_OF(width_modes), EG(2)))},
    {"\x1F(g@", "magnification", vfd_gu7000_magnify,
     TAKES(BYTE("x", .range = MAGNIFICATION_X, EG(2), .if_bad = IGNORE_VALUE,
                .varies_by_model = true),
           BYTE("y", .range = MAGNIFICATION_Y, EG(2), .if_bad = IGNORE_VALUE,
                .varies_by_model = true))},

    {"\x1F(w\x01", "select window", vfd_gu7000_select_window,
     TAKES(BYTE("window", FROM(0, 4), EG(1)))},
    {"\x1F(w\x02", "define window", vfd_gu7000_define_window,
     TAKES(BYTE("window", FROM(1, 4)),
           BYTE("action", ONE_OF(delete_define), EG(1), .zero_ends = true),
           WORD("x", .range = ANY_COLUMN, READ_WHOLE, EG(56)),
           WORD("y", .range = ANY_ROW, ROWS, READ_WHOLE),
           WORD("width", .range = WINDOW_WIDTH, EG(70), READ_WHOLE),
           WORD("height", .range = WINDOW_ROWS, EG(2), ROWS, READ_WHOLE))},
    {"\x1F(w\x10", "screen mode", vfd_gu7000_select_screen_mode,
     TAKES(BYTE("mode", ONE_OF(screen_modes), EG(1)))},

    {"\x1F(d\x20", "dot-unit copy", vfd_gu7000_copy_dots, .feature = NEEDS_DOT_UNIT,
     TAKES(WORD("x", .range = DOT_X, EG(60)), WORD("y", .range = DOT_Y), BYTE("memory", FROM(2, 2)),
           {.name = "address", .size = 3, FROM(0, 0)}, WORD("stored-height", FROM(0, 0)),
           WORD("from-x", .range = ANY_COLUMN), WORD("from-y", .range = ANY_DOT_ROW),
           WORD("width", .range = ANY_WIDTH, EG(5)), WORD("height", .range = ANY_HEIGHT, EG(8)),
           BYTE("format", FROM(1, 1)))},
    {"\x1F(d\x21", "dot-unit image", vfd_gu7000_begin_dot_image, .feature = NEEDS_DOT_UNIT,
     .payload = vfd_gu7000_image_byte,
     TAKES(WORD("x", .range = DOT_X, EG(60)), WORD("y", .range = DOT_Y),
           WORD("width", .range = ANY_WIDTH, EG(5)), WORD("height", .range = ANY_HEIGHT, EG(8)),
           BYTE("format", FROM(1, 1)))},
    {"\x1F(d\x30", "dot-unit text", vfd_gu7000_begin_dot_text, .feature = NEEDS_DOT_UNIT,
     .payload = vfd_gu7000_dot_text_byte,
     TAKES(WORD("x", .range = DOT_TEXT_X), WORD("y", .range = DOT_Y), BYTE("format", FROM(0, 0)),
           BYTE("length", FROM(0, 255), EG(5)))},

    {"\x1F(g\x01", "font size",           NOT_EMULATED, TAKES(BYTE("size", FROM(0, 255)))},
    {"\x1F(g\x02", "two-byte characters", NOT_EMULATED, TAKES(BYTE("mode", FROM(0, 255)))},
    {"\x1F(g\x0F", "two-byte font",       NOT_EMULATED, TAKES(BYTE("font", FROM(0, 255)))},
    {"\x1F(f\x10", "stored image",        NOT_EMULATED},
    {"\x1C|M",     "flash rewrite mode",  NOT_EMULATED},
};

/* clang-format on */

static bool model_has(const struct model *model, enum feature feature)
{
    if (!model)
        return feature != NEEDS_LARGE_FONTS;
    const struct gu7000_dialect *dialect = &model->dialect;
    return feature == EVERY_MODEL || (feature == NEEDS_CURSOR && dialect->has_cursor) ||
           (feature == NEEDS_SHORTCUTS && dialect->has_window_shortcuts) ||
           (feature == NEEDS_DOT_UNIT && dialect->has_dot_unit) ||
           (feature == NEEDS_BACKLIGHT && dialect->has_backlight) ||
           (feature == NEEDS_LARGE_FONTS && dialect->has_large_fonts);
}

const struct command_spec *vfd_gu7000_find_command_from(const struct command_spec *command,
                                                        const struct model *model,
                                                        const uint8_t *bytes, int count)
{
    for (; command < commands + COUNT(commands); command++) {
        int same = 0;
        while (same < count && bytes[same] && bytes[same] == (uint8_t)command->code[same])
            same++;
        if (same == count && model_has(model, command->feature))
            return command;
    }
    return NULL;
}

const struct command_spec *vfd_gu7000_find_command(const struct model *model, const uint8_t *bytes,
                                                   int count)
{
    return vfd_gu7000_find_command_from(commands, model, bytes, count);
}

const struct command_spec *vfd_gu7000_command_at(const struct model *model, size_t index)
{
    for (size_t i = 0; i < COUNT(commands); i++)
        if (model_has(model, commands[i].feature) && index-- == 0)
            return &commands[i];
    return NULL;
}
