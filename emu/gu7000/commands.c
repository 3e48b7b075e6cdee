#include "emu/gu7000/commands.h"

/* ---- The ranges that depend on the model, the window or an earlier parameter ---- */

static struct range span(int min, int max)
{
    return (struct range){.min = min, .max = max};
}

static int columns(const struct scope *scope)
{
    return scope->model->tube.memory_width;
}

static int rows(const struct scope *scope)
{
    return scope->model->tube.height / 8;
}

static struct range any_column(const struct scope *scope)
{
    return span(0, columns(scope) - 1);
}

static struct range any_row(const struct scope *scope)
{
    return span(0, rows(scope) - 1);
}

static struct range any_dot_row(const struct scope *scope)
{
    return span(0, rows(scope) * 8 - 1);
}

static struct range any_width(const struct scope *scope)
{
    return span(1, columns(scope));
}

static struct range any_rows(const struct scope *scope)
{
    return span(1, rows(scope));
}

static struct range any_height(const struct scope *scope)
{
    return span(1, rows(scope) * 8);
}

static struct range any_byte(const struct scope *scope)
{
    return span(0, columns(scope) * rows(scope) - 1);
}

static struct range dot_x(const struct scope *scope)
{
    return span(0, scope->window->width - 1);
}

static struct range dot_text_x(const struct scope *scope)
{
    return (struct range){0, scope->window->width - 1, CONTINUE_TEXT, CONTINUE_TEXT};
}

static struct range dot_y(const struct scope *scope)
{
    return span(0, scope->window->rows * 8 - 1);
}

static struct range cursor_x(const struct scope *scope)
{
    return scope->base_window ? any_column(scope) : dot_x(scope);
}

static struct range cursor_y(const struct scope *scope)
{
    return span(0, scope->window->rows - 1);
}

static struct range window_width(const struct scope *scope)
{
    return span(1, columns(scope) - scope->values[2]);
}

static struct range window_rows(const struct scope *scope)
{
    return span(1, rows(scope) - scope->values[3]);
}

static struct range set_to_define(const struct scope *scope)
{
    return span(1, scope->model->dialect.user_sets);
}

static struct range set_to_delete(const struct scope *scope)
{
    return span(scope->model->dialect.user_sets == 1, scope->model->dialect.user_sets);
}

static struct range set_to_use(const struct scope *scope)
{
    int sets = scope->model->dialect.user_sets, all = sets > 1 ? ALL_USER_SETS : 0;
    return (struct range){0, sets, all, all};
}

static struct range last_code(const struct scope *scope)
{
    return span(scope->values[1], 0xFF);
}

static struct range blink_time(const struct scope *scope)
{
    return span(scope->values[0] != BLINK_NORMAL || !scope->model->dialect.blink_takes_zero, 255);
}

static struct range magnification_x(const struct scope *scope)
{
    return span(1, scope->model->dialect.max_magnification_x);
}

static struct range magnification_y(const struct scope *scope)
{
    return span(1, scope->model->dialect.max_magnification_y);
}

static struct range brightness(const struct scope *scope)
{
    return span(1, scope->model->dialect.brightness_levels);
}

/* ---- The commands: NAGP1250AB §6.10, and GU256X64D §7.1.30 for US ( d ---- */

/* clang-format off */

const char *const vfd_gu7000_national_set_names[] = {
    "America", "France", "Germany", "England", "Denmark 1", "Sweden", "Italy", "Spain 1", "Japan",
    "Norway", "Denmark 2", "Spain 2", "Latin America", "Korea"};
const char *const vfd_gu7000_logic_names[] = {"normal", "or", "and", "xor"};
const char *const vfd_gu7000_blink_names[] = {"normal", "blank", "reverse"};
const char *const vfd_gu7000_saver_names[] = {"power off", "power on", "all dots off", "all dots on",
                                   "alternate", "self-test"};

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
#define READ_WHOLE .if_bad = IGNORE_COMMAND
#define TICKS .unit = "x 14 ms"

static const struct gu7000_command commands[] = {
    {"\x0A", "line feed",       .execute = vfd_gu7000_line_feed},
    {"\x0D", "carriage return", .execute = vfd_gu7000_carriage_return},
    {"\x08", "backspace",       .execute = vfd_gu7000_backspace},
    {"\x09", "tab",             .execute = vfd_gu7000_tab},
    {"\x0B", "home",            .execute = vfd_gu7000_home},
    {"\x0C", "clear",           .execute = vfd_gu7000_clear},
    {"\x1F$", "set cursor", vfd_gu7000_set_cursor,
     TAKES(WORD("x", .range = cursor_x, READ_WHOLE),
           WORD("y", .range = cursor_y, ROWS, READ_WHOLE))},
    {"\x1F(f\x11", "image", vfd_gu7000_begin_image, .payload_byte = vfd_gu7000_image_byte,
     TAKES(WORD("width", .range = any_width), WORD("height", .range = any_rows, ROWS),
           BYTE("format", FROM(1, 1)))},

    {"\x10", "select window 0", vfd_gu7000_select_window_by_code, .feature = NEEDS_SHORTCUTS},
    {"\x11", "select window 1", vfd_gu7000_select_window_by_code, .feature = NEEDS_SHORTCUTS},
    {"\x12", "select window 2", vfd_gu7000_select_window_by_code, .feature = NEEDS_SHORTCUTS},
    {"\x13", "select window 3", vfd_gu7000_select_window_by_code, .feature = NEEDS_SHORTCUTS},
    {"\x14", "select window 4", vfd_gu7000_select_window_by_code, .feature = NEEDS_SHORTCUTS},

    {"\x1B@", "initialise", .execute = vfd_gu7000_initialise},
    {"\x1B%", "select user characters", vfd_gu7000_select_user_set,
     TAKES(BYTE("set", .range = set_to_use, .varies_by_model = true))},
    {"\x1B&", "define user characters", vfd_gu7000_begin_download, .payload_byte = vfd_gu7000_download_byte,
     TAKES(BYTE("set", .range = set_to_define, .varies_by_model = true),
           BYTE("first", FROM(0x20, 0xFF), .is_code = true),
           BYTE("last", .range = last_code, .is_code = true))},
    {"\x1B?", "delete user character", vfd_gu7000_delete_user_glyph,
     TAKES(BYTE("set", .range = set_to_delete, .zero_ends = true, .varies_by_model = true),
           BYTE("code", FROM(0x20, 0xFF), .is_code = true))},
    {"\x1BR", "international set", vfd_gu7000_select_national_set,
     TAKES(BYTE("set", ONE_OF(vfd_gu7000_national_set_names)))},
    {"\x1Bt", "code page", vfd_gu7000_select_code_page,
     TAKES(BYTE("page", .fixed = {0, 5, 16, 19}, .words = code_pages))},

    {"\x1F\x01", "overwrite mode (MD1)",         .execute = vfd_gu7000_select_mode},
    {"\x1F\x02", "vertical scroll mode (MD2)",   .execute = vfd_gu7000_select_mode},
    {"\x1F\x03", "horizontal scroll mode (MD3)", .execute = vfd_gu7000_select_mode},
    {"\037C", "show cursor", vfd_gu7000_show_cursor, .feature = NEEDS_CURSOR,
     TAKES(BYTE("cursor", ONE_OF(off_on)))},
    {"\x1FX", "brightness", vfd_gu7000_select_brightness,
     TAKES(BYTE("level", .range = brightness, .unit = "x 12.5 %", .varies_by_model = true))},
    {"\x1Fr", "reverse", vfd_gu7000_select_reverse, TAKES(BYTE("reverse", ONE_OF(off_on)))},
    {"\x1Fs", "horizontal scroll speed", vfd_gu7000_select_md3_speed, TAKES(BYTE("speed", FROM(0, 31)))},
    {"\x1Fw", "write logic", vfd_gu7000_select_logic, TAKES(BYTE("logic", ONE_OF(vfd_gu7000_logic_names)))},

    {"\x1F(a\x01", "wait", vfd_gu7000_start_wait, TAKES(BYTE("time", FROM(0, 255), .unit = "x 0.5 s"))},
    {"\x1F(a\x10", "scroll action", vfd_gu7000_start_scroll,
     TAKES(WORD("bytes", .range = any_byte), WORD("repeats", FROM(1, 0xFFFF)),
           BYTE("speed", FROM(0, 255), TICKS))},
    {"\x1F(a\x11", "blink", vfd_gu7000_start_blink,
     TAKES(BYTE("pattern", ONE_OF(vfd_gu7000_blink_names)),
           BYTE("normal", .range = blink_time, TICKS, .varies_by_model = true),
           BYTE("blinked", .range = blink_time, TICKS, .varies_by_model = true),
           BYTE("repeats", FROM(0, 255)))},
    {"\x1F(a@", "screen saver", vfd_gu7000_start_saver,
     TAKES(BYTE("mode", FROM(0, SAVER_ALTERNATE), .words = vfd_gu7000_saver_names))},

    {"\x1F(g\x03", "character width", vfd_gu7000_select_width_mode, TAKES(BYTE("mode", ONE_OF(width_modes)))},
    {"\x1F(g@", "magnification", vfd_gu7000_magnify,
     TAKES(BYTE("x", .range = magnification_x, .if_bad = IGNORE_VALUE, .varies_by_model = true),
           BYTE("y", .range = magnification_y, .if_bad = IGNORE_VALUE, .varies_by_model = true))},

    {"\x1F(w\x01", "select window", vfd_gu7000_select_window, TAKES(BYTE("window", FROM(0, 4)))},
    {"\x1F(w\x02", "define window", vfd_gu7000_define_window,
     TAKES(BYTE("window", FROM(1, 4)), BYTE("action", ONE_OF(delete_define), .zero_ends = true),
           WORD("x", .range = any_column, READ_WHOLE),
           WORD("y", .range = any_row, ROWS, READ_WHOLE),
           WORD("width", .range = window_width, READ_WHOLE),
           WORD("height", .range = window_rows, ROWS, READ_WHOLE))},
    {"\x1F(w\x10", "screen mode", vfd_gu7000_select_screen_mode, TAKES(BYTE("mode", ONE_OF(screen_modes)))},

    {"\x1F(d\x20", "dot-unit copy", vfd_gu7000_copy_dots, .feature = NEEDS_DOT_UNIT,
     TAKES(WORD("x", .range = dot_x), WORD("y", .range = dot_y), BYTE("memory", FROM(2, 2)),
           {.name = "address", .size = 3, FROM(0, 0)}, WORD("stored-height", FROM(0, 0)),
           WORD("from-x", .range = any_column), WORD("from-y", .range = any_dot_row),
           WORD("width", .range = any_width), WORD("height", .range = any_height),
           BYTE("format", FROM(1, 1)))},
    {"\x1F(d\x21", "dot-unit image", vfd_gu7000_begin_dot_image, .feature = NEEDS_DOT_UNIT, .payload_byte = vfd_gu7000_image_byte,
     TAKES(WORD("x", .range = dot_x), WORD("y", .range = dot_y),
           WORD("width", .range = any_width), WORD("height", .range = any_height),
           BYTE("format", FROM(1, 1)))},
    {"\x1F(d\x30", "dot-unit text", vfd_gu7000_begin_dot_text, .feature = NEEDS_DOT_UNIT, .payload_byte = vfd_gu7000_dot_text_byte,
     TAKES(WORD("x", .range = dot_text_x), WORD("y", .range = dot_y), BYTE("format", FROM(0, 0)),
           BYTE("length", FROM(0, 255)))},
};

/* clang-format on */

static bool model_has(const struct model *model, enum feature feature)
{
    const struct gu7000_dialect *dialect = &model->dialect;
    return feature == EVERY_MODEL || (feature == NEEDS_CURSOR && dialect->has_cursor) ||
           (feature == NEEDS_SHORTCUTS && dialect->has_window_shortcuts) ||
           (feature == NEEDS_DOT_UNIT && dialect->has_dot_unit);
}

const struct gu7000_command *vfd_gu7000_find_command(const struct model *model,
                                                     const uint8_t *bytes, int count)
{
    for (const struct gu7000_command *command = commands; command < commands + COUNT(commands);
         command++) {
        int same = 0;
        while (same < count && bytes[same] && bytes[same] == (uint8_t)command->code[same])
            same++;
        if (same == count && (!model || model_has(model, command->feature)))
            return command;
    }
    return NULL;
}

int vfd_gu7000_parameter_bytes(const struct gu7000_command *command)
{
    int count = 0;
    for (int i = 0; has_parameter(command, i); i++)
        count += command->parameters[i].size;
    return count;
}
