/* The built-in models: a row for each that has a datasheet of its own, and Noritake's GU-7000
 * family made from a glass and the ending of the part number. docs/models.md gives the sources. */
#include <stdio.h>
#include <string.h>

#include "emu/model.h"
#include "util/minmax.h"

/* clang-format off */

/* NAGP1250AB §6.10. No other datasheet of this command set gives times, so all borrow these. */
#define GU7000_TIMES(image_byte_us) {                                                              \
    .quick = 25 * VFD_US,                       .image_byte = (image_byte_us) * VFD_US,            \
    .character = {170 * VFD_US, 6200 * VFD_US}, .tab = {25 * VFD_US, 6200 * VFD_US},               \
    .line_feed = {25 * VFD_US, 5900 * VFD_US},  .clear_user = {96 * VFD_US, 4400 * VFD_US},        \
    .clear_base = 2600 * VFD_US,                .clear_all = 1750 * VFD_US,                        \
    .define_glyphs = 135 * VFD_US,                                                                 \
    .delete_glyph = 128 * VFD_US,               .delete_all_glyphs = 356 * VFD_US,                 \
    .initialise = 2110 * VFD_US,                .initialise_unpowered = 256 * VFD_MS,              \
    .action_unit = 14 * VFD_MS, .wait_unit = 500 * VFD_MS, .saver_phase = 2 * VFD_SECOND}

/* What every GU-7000 module but the NAGP1250AB has in common. */
#define CLASSIC_DIALECT                                                                            \
    .max_magnification_x = 4, .max_magnification_y = 2, .user_sets = 1,                            \
    .md3_skips_unit = true, .blink_takes_zero = true
#define CLASSIC_HANDSHAKE(buffer, access, hold) {                                                  \
    .buffer_size = (buffer), .sbusy_delay = 20 * VFD_US, .pbusy_delay = 100,                       \
    .read_access = (access), .read_hold = (hold),                                                  \
    .reset_time = 100 * VFD_MS, .power_on_time = 100 * VFD_MS}
#define CLASSIC_LIMITS {                                                                           \
    .sck_cycle = 500, .sck_level = 200, .sin_setup = 200, .sin_hold = 200,                         \
    .wr_low = 100, .data_setup = 50, .data_hold = 10, .rd_low = 100, .pbusy_wait = 1500,           \
    .reset_low = VFD_MS, .ss_setup = 175, .ss_hold = 175,                                          \
    .scl_low = 1300, .scl_high = 600, .start_stop = 600, .sda_setup = 100, .sda_hold = 10,         \
    .bus_free = 20 * VFD_US, .scl_cycle = 2500}

#define TIMES_BORROWED .times = "the NAGP1250AB"
#define START_BORROWED .start_up = "the NAGP1250AA1"
#define IMAGE_TIME_SEEN .image_time = "a GU140X32F-7703A, as its owner measured it"
#define LIMITS_BORROWED .limits = "other GU-7000 modules"

#define NAGP1250AB_BUFFER                                                                          \
    .buffer_size = 255, .busy_margin = 16, .ack_width = 4 * VFD_US,                                \
    .sbusy_delay = 10 * VFD_US, .pbusy_delay = 15, .read_access = 5, .read_hold = 5
#define NAGP1250AB_LIMITS                                                                          \
    .sck_cycle = 408, .sck_level = 163, .sin_setup = 50, .sin_hold = 50,                           \
    .wr_low = 5, .wr_high = 5, .data_setup = 3, .data_hold = 2
#define NAGP1250AA1_COMMANDS                                                                       \
    .maker = "Futaba", .firmware = &vfd_gu7000_firmware, .has_interface_options = true,            \
    .tube = {140, 32, 256, 400, 570, 500, 670}, .links = EVERY_LINK,                               \
    .dialect = {CLASSIC_DIALECT, .brightness_levels = 8, .has_cursor = true,                       \
                .has_window_shortcuts = true, .line_feed_goes_home = true, .cuts_wide_glyph = true}

#define NORITAKE_GU7000(buffer, ...)                                                               \
    .maker = "Noritake", .firmware = &vfd_gu7000_firmware, .has_self_test = true,                  \
    .handshake = CLASSIC_HANDSHAKE(buffer, 80, 30), .limits = CLASSIC_LIMITS,                      \
    .times = GU7000_TIMES(25),                                                                     \
    .dialect = {CLASSIC_DIALECT, .has_cursor = true, .has_window_shortcuts = true, __VA_ARGS__}

#define NORITAKE_7806                                                                              \
    .maker = "Noritake", .firmware = &vfd_gu7806_firmware, .has_self_test = true,                  \
    .tube = {128, 32, 128, 500, 500, 650, 650},                                                    \
    .links = {.cmos = true, .sync = true, .parallel = true},                                       \
    .handshake = {.buffer_size = 1, .reset_time = 3 * VFD_MS, .power_on_time = 8 * VFD_MS},        \
    .limits = {.sck_level = 125, .sin_setup = 65, .wr_low = 230, .rd_low = 230,                    \
               .strobe_cycle = 500, .reset_low = 100},                                             \
    .borrowed = {.handshake = "", .limits = "the HD44780 and Noritake's K610 series"},             \
    .lcd_times = {.instruction = 40 * VFD_US, .graphic_data = 250 * VFD_US,                        \
                  .clear = 150 * VFD_US, .home = 500 * VFD_US, .display_control = 50 * VFD_US,     \
                  .shift = 150 * VFD_US, .area = 500 * VFD_US, .cursor = 20 * VFD_US}

#define EVERY_LINK     {.cmos = true, .rs232 = true, .sync = true, .parallel = true}
#define RS232_PARALLEL {.rs232 = true, .parallel = true}
#define CMOS_SERIAL    {.cmos = true, .sync = true}

#define DOTS_112X16G   330, 575, 470, 725
#define DOTS_140X32F   350, 530, 500, 680
#define DOTS_256X64D   300, 300, 450, 450

static const struct model models[] = {
    {
        .name = "nagp1250ab", .alias = "nagp1250bb", .maker = "Futaba",
        .firmware = &vfd_gu7000_firmware, .has_interface_options = true, .has_self_test = true,
        .tube = {140, 32, 280, 400, 570, 500, 670},
        .links = EVERY_LINK,
        .handshake = {NAGP1250AB_BUFFER, .reset_time = 50 * VFD_MS, .power_on_time = 50 * VFD_MS,
                      .dark_time = 25 * VFD_MS},
        .limits = {NAGP1250AB_LIMITS, .reset_low = 2500, .byte_period = 50 * VFD_US},
        .times = GU7000_TIMES(25),
        .dialect = {.max_magnification_x = 4, .max_magnification_y = 4, .brightness_levels = 8,
                    .user_sets = 14, .user_5x8 = true, .has_cursor = true,
                    .has_window_shortcuts = true, .wraps_at_once = true,
                    .scroll_moves_memory = true, .saver_shows_all_on = true},
    },
    {
        .name = "nagp1250aa1", .alias = "nagp1250aa", NAGP1250AA1_COMMANDS,
        .handshake = CLASSIC_HANDSHAKE(1, 50, 10), .limits = CLASSIC_LIMITS,
        .times = GU7000_TIMES(151), .borrowed = {TIMES_BORROWED, IMAGE_TIME_SEEN},
    },
    {
        /* We have no datasheet. Its owner has seen the AA1's commands, and a buffer. */
        .name = "nagp1250ba", .alias = "nagp1250ba5", NAGP1250AA1_COMMANDS,
        .handshake = {NAGP1250AB_BUFFER, .reset_time = 100 * VFD_MS, .power_on_time = 100 * VFD_MS},
        .limits = {NAGP1250AB_LIMITS, .reset_low = VFD_MS},
        .times = GU7000_TIMES(25),
        .borrowed = {TIMES_BORROWED, START_BORROWED, .memory = "the NAGP1250AA1",
                     .handshake = "the NAGP1250AB", .limits = "the NAGP1250AB"},
    },
    {
        .name = "gp1209a04a", .maker = "Futaba", .firmware = &vfd_gu7000_firmware,
        .tube = {112, 16, 512, DOTS_112X16G},
        .links = CMOS_SERIAL, .handshake = CLASSIC_HANDSHAKE(1, 80, 30), .limits = CLASSIC_LIMITS,
        .times = GU7000_TIMES(151),
        .borrowed = {TIMES_BORROWED, IMAGE_TIME_SEEN, START_BORROWED, LIMITS_BORROWED},
        .dialect = {CLASSIC_DIALECT, .brightness_levels = 8, .line_feed_goes_home = true,
                    .cuts_wide_glyph = true, .lowers_second_row = true, .md2_spoils_images = true},
    },
    {
        .name = "gu256x64d-7000bx", .tube = {256, 64, 512, DOTS_256X64D}, .links = RS232_PARALLEL,
        .borrowed = {TIMES_BORROWED, START_BORROWED, LIMITS_BORROWED},
        NORITAKE_GU7000(252, .brightness_levels = 16, .has_dot_unit = true,
                        .cursor_per_window = true, .tab_stops_at_gap = true),
    },
    {.name = "gu128x32f-7806a", NORITAKE_7806},
    {.name = "gu128x32f-7806ac", NORITAKE_7806, .cyrillic = true},
};

/* ---- The GU-7000 family (application note APF200, §1.2, §2.1 and §4.3) ---- */

static const struct model family = {
    .borrowed = {TIMES_BORROWED, START_BORROWED},
    NORITAKE_GU7000(12, .brightness_levels = 8, .line_feed_goes_home = true,
                    .wrap_draws_space = true, .dot_unit_spans_memory = true),
};

static const struct glass {
    const char *name;
    struct tube tube;
    const char *memory_from, *dots_from; /* as in struct borrowed */
} glasses[] = {
    {"gu112x16g", {112, 16, 512, DOTS_112X16G},         NULL,           NULL},
    {"gu140x16g", {140, 16, 512, 350, 575, 500, 725},   NULL,           NULL},
    {"gu140x16j", {140, 16, 512, 585, 1025, 735, 1185}, NULL,           NULL},
    {"gu144x16d", {144, 16, 512, DOTS_256X64D},         "the GU140X16G", "the GU256X64D"},
    {"gu280x16g", {280, 16, 512, 340, 500, 490, 700},   "the GU140X16G", NULL},
    {"gu128x32d", {128, 32, 256, DOTS_256X64D},         "the GU140X32F", "the GU256X64D"},
    {"gu140x32f", {140, 32, 256, DOTS_140X32F},         NULL,           NULL},
    {"gu160x32d", {160, 32, 256, DOTS_256X64D},         "the GU140X32F", "the GU256X64D"},
    {"gu128x64d", {128, 64, 512, DOTS_256X64D},         "the GU256X64D", "the GU256X64D"},
    {"gu128x64f", {128, 64, 512, DOTS_140X32F},         "the GU256X64D", "the GU140X32F"},
    {"gu256x64c", {256, 64, 512, DOTS_256X64D},         "the GU256X64D", "the GU256X64D"},
    {"gu256x64d", {256, 64, 512, DOTS_256X64D},         NULL,           NULL},
};

/* By the last digit of a part number, or a NAGP1250's interface option (NAGP1250AB §1.1). */
static const struct links interfaces[] = {
    [0] = RS232_PARALLEL, [2] = {.cmos = true, .sync = true, .parallel = true}, [3] = CMOS_SERIAL};

/* clang-format on */

/* The members of the family that vfd_model_name() lists. */
static const char *const listed_parts[] = {"gu140x32f-7000",  "gu140x32f-7003", "gu140x32f-7000b",
                                           "gu140x32f-7003b", "gu140x16j-7003", "gu280x16g-7000",
                                           "gu112x16g-7003"};

const char *vfd_model_name(size_t index)
{
    if (index < COUNT(models))
        return models[index].name;
    index -= COUNT(models);
    return index < COUNT(listed_parts) ? listed_parts[index] : NULL;
}

const char *vfd_glass_name(size_t index)
{
    return index < COUNT(glasses) ? glasses[index].name : NULL;
}

/* What follows the prefix; NULL if the text begins otherwise. */
static const char *after(const char *text, const char *prefix)
{
    size_t length = strlen(prefix);
    return strlen(text) >= length && memcmp(text, prefix, length) == 0 ? text + length : NULL;
}

/* `option` is what follows the row's name or its alias, or NULL. */
static bool match_row(const struct model *row, const char *option, struct model *model)
{
    bool has_option = option && row->has_interface_options && option[0] == '-' &&
                      is_among(option[1], "023") && !option[2];
    if (!option || (*option && !has_option))
        return false;
    *model = *row;
    if (has_option) {
        model->links = interfaces[option[1] - '0'];
        memcpy(model->option, option, sizeof model->option);
    }
    return true;
}

/* "-7xyz", and then nothing, A, B or BX. */
static bool is_family_ending(const char *ending)
{
    if (!after(ending, "-7") || !is_among(ending[2], "0179") ||
        !is_among(ending[3], "0123456789") || !is_among(ending[4], "023"))
        return false;
    const char *letters = ending + 5;
    return !*letters || !strcmp(letters, "a") || !strcmp(letters, "b") || !strcmp(letters, "bx");
}

static bool match_part(const struct glass *glass, const char *name, struct model *model)
{
    const char *ending = after(name, glass->name);
    if (!ending || !is_family_ending(ending))
        return false;
    *model = family;
    snprintf(model->name, sizeof model->name, "%s%.7s", glass->name, ending);
    model->tube = glass->tube;
    model->borrowed.memory = glass->memory_from;
    model->borrowed.dots = glass->dots_from;
    model->links = interfaces[ending[4] - '0'];
    model->dialect.lowers_second_row = glass->tube.height == 16;
    model->dialect.has_large_fonts = is_among(ending[2], "19");
    model->dialect.has_backlight = after(ending, "-704");
    if (ending[5] == 'b') {
        model->handshake.buffer_size = 60;
        model->dialect.has_dot_unit = true;
        model->links.spi = model->links.i2c = ending[4] == '3';
    }
    return true;
}

static struct strbuf lower_case(const char *text)
{
    struct strbuf lower = {0};
    vfd_strbuf_add(&lower, "%.48s", text);
    for (char *next = lower.text; *next; next++)
        *next = (char)(*next >= 'A' && *next <= 'Z' ? *next - 'A' + 'a' : *next);
    return lower;
}

bool vfd_model_find(const char *name, struct model *model)
{
    struct strbuf lower = lower_case(name);
    for (const struct model *row = models; row < models + COUNT(models); row++)
        if (match_row(row, after(lower.text, row->name), model) ||
            (row->alias && match_row(row, after(lower.text, row->alias), model)))
            return true;
    for (size_t i = 0; i < COUNT(glasses); i++)
        if (match_part(&glasses[i], lower.text, model))
            return true;
    return false;
}

/* ---- Names that are not known ---- */

/* The Noritake series, other than ours, that a part number belongs to; or NULL. */
static const char *other_series(const char *name, const char *ending)
{
    if (after(name, "cu") && is_among(name[2], "-0123456789"))
        return "CU";
    if (!after(name, "gu") || !ending)
        return NULL;
    return ending[1] == '3'   ? "GU-3000"
           : ending[1] == '8' ? "GU-800"
           : ending[1] == 'd' ? "GU-D"
                              : NULL;
}

/* The characters that two names share at their start and at their end; or all of the first, if the
 * second holds it whole. */
static size_t likeness(const char *a, const char *b)
{
    for (const char *tail = b; *tail; tail++)
        if (after(tail, a))
            return strlen(a);
    size_t a_length = strlen(a), b_length = strlen(b), start = 0, end = 0;
    size_t shorter = a_length < b_length ? a_length : b_length;
    while (start < shorter && a[start] == b[start])
        start++;
    while (start + end < shorter && a[a_length - 1 - end] == b[b_length - 1 - end])
        end++;
    return start + end;
}

static struct strbuf nearest_name(const char *name, const char *ending)
{
    struct strbuf nearest = {0};
    for (size_t i = 0; i < COUNT(models) + COUNT(glasses); i++) {
        struct strbuf candidate = {0};
        if (i < COUNT(models))
            vfd_strbuf_add(&candidate, "%s", models[i].name);
        else
            vfd_strbuf_add(&candidate, "%s%s", glasses[i - COUNT(models)].name,
                           ending && is_family_ending(ending) ? ending : "-7000");
        if (i == 0 || likeness(name, candidate.text) > likeness(name, nearest.text))
            nearest = candidate;
    }
    return nearest;
}

void vfd_model_explain_unknown(const char *name, struct strbuf *error)
{
    struct strbuf lower = lower_case(name);
    const char *ending = strchr(lower.text, '-'), *series = other_series(lower.text, ending);
    vfd_strbuf_add(error, "unknown model \"%.48s\"; ", name);
    if (series)
        vfd_strbuf_add(
            error, "Noritake's %s series has another command set, which is not emulated; ", series);
    else
        vfd_strbuf_add(error,
                       "the nearest is %s. A model file can describe another module with the same "
                       "commands (see docs/model-files.md); ",
                       nearest_name(lower.text, ending).text);
    vfd_strbuf_add(error, "`vfdemu models` lists those that are built in");
}
