/* A configuration's values by key, so that users can read and override them. */
#include <string.h>

#include "emu/link/link.h"

enum kind {
    PROPERTY, /* of the model, so it is listed, and model files hold it */
    SETTING,  /* of one module: it can be overridden, but is not listed */
    FACT      /* follows from the rest, and can only be read */
};
enum storage { AS_INT, AS_BOOL, AS_TIME };

struct property {
    const char *key;
    const struct firmware_ops *firmware; /* the one that has it; NULL for all */
    enum kind kind;
    enum storage storage;
    size_t offset;
    int64_t min, max;
    const char *meaning;
};

#define FOR_ALL NULL
#define FOR_GU7000 (&vfd_gu7000_firmware)
#define FOR_GU7806 (&vfd_gu7806_firmware)
#define LONGEST ((int64_t)(60 * VFD_SECOND))
#define AT(field) offsetof(struct config, field)
#define NUMBER(field, min, max) PROPERTY, AS_INT, AT(model.field), min, max
#define FLAG(field) PROPERTY, AS_BOOL, AT(model.field), 0, 1
#define DELAY(field) PROPERTY, AS_TIME, AT(model.field), 0, LONGEST
#define TIME(field) PROPERTY, AS_TIME, AT(model.field), 2, LONGEST

static const struct property table[] = {
    {"width", FOR_GU7000, NUMBER(tube.width, 8, MAX_COLUMNS), "dots across the glass"},
    {"height", FOR_GU7000, NUMBER(tube.height, 8, MAX_ROWS * 8), "dots down; a multiple of 8"},
    {"memory_width", FOR_GU7000, NUMBER(tube.memory_width, 8, MAX_COLUMNS), "columns of memory"},
    {"dot_width_um", FOR_ALL, NUMBER(tube.dot_width_um, 50, 10000), "a dot's width"},
    {"dot_height_um", FOR_ALL, NUMBER(tube.dot_height_um, 50, 10000), "a dot's height"},
    {"pitch_x_um", FOR_ALL, NUMBER(tube.pitch_x_um, 50, 10000), "from one column to the next"},
    {"pitch_y_um", FOR_ALL, NUMBER(tube.pitch_y_um, 50, 10000), "from one dot row to the next"},

    {"has_async_cmos", FOR_ALL, FLAG(links.cmos), "has the async link at CMOS level"},
    {"has_async_rs232", FOR_ALL, FLAG(links.rs232), "has the async link at RS-232 level"},
    {"has_sync", FOR_ALL, FLAG(links.sync), "has the sync link"},
    {"has_parallel", FOR_ALL, FLAG(links.parallel), "has the parallel link"},
    {"has_spi", FOR_GU7000, FLAG(links.spi), "has the SPI link"},
    {"has_i2c", FOR_GU7000, FLAG(links.i2c), "has the I2C link"},
    {"has_self_test", FOR_ALL, FLAG(has_self_test), "has the self-test jumper"},

    {"buffer_size", FOR_ALL, NUMBER(handshake.buffer_size, 0, 65535), "bytes that can wait"},
    {"busy_margin", FOR_ALL, NUMBER(handshake.busy_margin, 0, 65535),
     "busy while this many places are free, or fewer; if 0, while any byte is not yet done"},
    {"ack_width_ns", FOR_ALL, DELAY(handshake.ack_width), "the pulse on BUSY for each byte"},
    {"sbusy_delay_ns", FOR_ALL, DELAY(handshake.sbusy_delay), "from a byte to SBUSY"},
    {"pbusy_delay_ns", FOR_ALL, DELAY(handshake.pbusy_delay), "from a byte to PBUSY"},
    {"read_access_ns", FOR_ALL, DELAY(handshake.read_access), "from a read's start to its data"},
    {"read_hold_ns", FOR_ALL, DELAY(handshake.read_hold), "from a read's end to a free bus"},
    {"reset_ns", FOR_ALL, DELAY(handshake.reset_time), "busy after /RESET"},
    {"power_on_ns", FOR_ALL, DELAY(handshake.power_on_time), "busy after power-on"},
    {"dark_ns", FOR_ALL, DELAY(handshake.dark_time), "the tube has no power, after either"},

    {"min_sck_cycle_ns", FOR_ALL, DELAY(limits.sck_cycle), "from one rise of SCK to the next"},
    {"min_sck_level_ns", FOR_ALL, DELAY(limits.sck_level), "SCK high, and SCK low"},
    {"min_sin_setup_ns", FOR_ALL, DELAY(limits.sin_setup), "SIN steady before SCK rises"},
    {"min_sin_hold_ns", FOR_ALL, DELAY(limits.sin_hold), "SIN steady after SCK rises"},
    {"min_ss_setup_ns", FOR_GU7000, DELAY(limits.ss_setup), "SPI: /CS low before the first clock"},
    {"min_ss_hold_ns", FOR_GU7000, DELAY(limits.ss_hold), "SPI: /CS low after SCK's last rise"},
    {"min_scl_cycle_ns", FOR_GU7000, DELAY(limits.scl_cycle),
     "I2C: from one rise of SCL to the next"},
    {"min_scl_low_ns", FOR_GU7000, DELAY(limits.scl_low), "I2C: SCL low"},
    {"min_scl_high_ns", FOR_GU7000, DELAY(limits.scl_high), "I2C: SCL high"},
    {"min_start_stop_ns", FOR_GU7000, DELAY(limits.start_stop),
     "I2C: SCL high around a start, and before a stop"},
    {"min_sda_setup_ns", FOR_GU7000, DELAY(limits.sda_setup), "I2C: SDA steady before SCL rises"},
    {"min_sda_hold_ns", FOR_GU7000, DELAY(limits.sda_hold), "I2C: SDA steady after SCL falls"},
    {"min_bus_free_ns", FOR_GU7000, DELAY(limits.bus_free), "I2C: from a stop to the next start"},
    {"min_strobe_cycle_ns", FOR_ALL, DELAY(limits.strobe_cycle), "from one strobe to the next"},
    {"min_write_pulse_ns", FOR_ALL, DELAY(limits.wr_low), "a write strobe"},
    {"min_write_gap_ns", FOR_ALL, DELAY(limits.wr_high), "between write strobes"},
    {"min_data_setup_ns", FOR_ALL, DELAY(limits.data_setup), "data steady before it is latched"},
    {"min_data_hold_ns", FOR_ALL, DELAY(limits.data_hold), "data steady after it is latched"},
    {"min_read_pulse_ns", FOR_ALL, DELAY(limits.rd_low), "a read strobe"},
    {"min_pbusy_wait_ns", FOR_ALL, DELAY(limits.pbusy_wait), "from PBUSY's fall to a write"},
    {"min_byte_period_ns", FOR_ALL, DELAY(limits.byte_period), "from one byte to the next; a hint"},
    {"min_reset_pulse_ns", FOR_ALL, TIME(limits.reset_low), "/RESET low"},

    {"max_magnification_x", FOR_GU7000, NUMBER(dialect.max_magnification_x, 1, MAX_MAGNIFICATION),
     "the widest characters"},
    {"max_magnification_y", FOR_GU7000, NUMBER(dialect.max_magnification_y, 1, MAX_MAGNIFICATION),
     "the tallest characters"},
    {"brightness_levels", FOR_GU7000, NUMBER(dialect.brightness_levels, 8, 16), "steps of 12.5 %"},
    {"user_sets", FOR_GU7000, NUMBER(dialect.user_sets, 1, MAX_USER_SETS),
     "sets of 16 user characters; with more than one, ESC % E0h and ESC ? 00h exist"},
    {"user_5x8", FOR_GU7000, FLAG(dialect.user_5x8), "a 5-column user character keeps row 8"},
    {"has_cursor", FOR_GU7000, FLAG(dialect.has_cursor), "has US C"},
    {"has_window_shortcuts", FOR_GU7000, FLAG(dialect.has_window_shortcuts), "has 10h to 14h"},
    {"has_dot_unit", FOR_GU7000, FLAG(dialect.has_dot_unit), "has the US ( d group"},
    {"has_large_fonts", FOR_GU7000, FLAG(dialect.has_large_fonts),
     "has 8x16 and 16x16 fonts and flash memory, whose commands are reported as not emulated"},
    {"has_backlight", FOR_GU7000, FLAG(dialect.has_backlight), "has a backlight, and US L 10h"},
    {"dot_unit_spans_memory", FOR_GU7000, FLAG(dialect.dot_unit_spans_memory),
     "a dot-unit position is bounded by the size of memory, not of the window"},
    {"wrap_draws_space", FOR_GU7000, FLAG(dialect.wrap_draws_space),
     "a character that needs a new line first draws a space at the cursor"},
    {"cursor_per_window", FOR_GU7000, FLAG(dialect.cursor_per_window),
     "US C acts on the current window alone"},
    {"wraps_at_once", FOR_GU7000, FLAG(dialect.wraps_at_once),
     "a row that is exactly full wraps at once, not at the next character"},
    {"line_feed_goes_home", FOR_GU7000, FLAG(dialect.line_feed_goes_home),
     "in MD1, a line feed on the last row also returns to the left end"},
    {"tab_stops_at_gap", FOR_GU7000, FLAG(dialect.tab_stops_at_gap),
     "in MD3, a tab without room ends at the start of the gap, not at the right end"},
    {"scroll_moves_memory", FOR_GU7000, FLAG(dialect.scroll_moves_memory),
     "the scroll action moves the memory, not the view"},
    {"cuts_wide_glyph", FOR_GU7000, FLAG(dialect.cuts_wide_glyph),
     "in width mode 3, a 7x8 character is cut to 6 columns"},
    {"lowers_second_row", FOR_GU7000, FLAG(dialect.lowers_second_row),
     "5x7 glyphs sit one dot lower on memory row 1"},
    {"slide_skips_unit", FOR_GU7000, FLAG(dialect.md3_skips_unit),
     "MD3 speed n takes n - 1 units a column (half of one at 1), not n"},
    {"saver_shows_all_on", FOR_GU7000, FLAG(dialect.saver_shows_all_on),
     "saver 4 alternates reverse with all dots on, not with the normal picture"},
    {"blink_takes_zero", FOR_GU7000, FLAG(dialect.blink_takes_zero),
     "blink pattern 0 accepts times of zero"},
    {"md2_spoils_images", FOR_GU7000, FLAG(dialect.md2_spoils_images),
     "MD2 may spoil an image in a window that also holds text; a hint"},

    {"quick_ns", FOR_GU7000, TIME(times.quick), "any byte that has no time of its own"},
    {"image_byte_ns", FOR_GU7000, TIME(times.image_byte), "a byte of image data"},
    {"character_ns", FOR_GU7000, TIME(times.character.least), "a plain character"},
    {"character_max_ns", FOR_GU7000, TIME(times.character.most), "one that moves 1120 bytes"},
    {"tab_ns", FOR_GU7000, TIME(times.tab.least), "a plain tab"},
    {"tab_max_ns", FOR_GU7000, TIME(times.tab.most), "one that moves 1120 bytes"},
    {"line_feed_ns", FOR_GU7000, TIME(times.line_feed.least), "a plain line feed"},
    {"line_feed_max_ns", FOR_GU7000, TIME(times.line_feed.most), "one that moves 1120 bytes"},
    {"clear_user_ns", FOR_GU7000, TIME(times.clear_user.least), "clearing the least user window"},
    {"clear_user_max_ns", FOR_GU7000, TIME(times.clear_user.most), "clearing one of 1120 bytes"},
    {"clear_base_ns", FOR_GU7000, TIME(times.clear_base), "clearing an area of window 0"},
    {"clear_all_ns", FOR_GU7000, TIME(times.clear_all), "clearing in all-screen mode"},
    {"define_glyphs_ns", FOR_GU7000, TIME(times.define_glyphs), "the last code of ESC &"},
    {"delete_glyph_ns", FOR_GU7000, TIME(times.delete_glyph), "deleting a user character"},
    {"delete_all_glyphs_ns", FOR_GU7000, TIME(times.delete_all_glyphs), "deleting them all"},
    {"initialise_ns", FOR_GU7000, TIME(times.initialise), "ESC @"},
    {"initialise_unpowered_ns", FOR_GU7000, TIME(times.initialise_unpowered),
     "ESC @ with the power off"},
    {"action_unit_ns", FOR_GU7000, TIME(times.action_unit), "the unit of scroll, blink and MD3"},
    {"wait_unit_ns", FOR_GU7000, TIME(times.wait_unit), "the unit of the wait command"},
    {"saver_phase_ns", FOR_GU7000, TIME(times.saver_phase), "each phase of saver 4"},

    {"cyrillic", FOR_GU7806, FLAG(cyrillic), "the second character set is Cyrillic"},
    {"pull_downs", FOR_GU7806, FLAG(pull_downs), "J1 pulls RS, E and R/W down, instead of up"},
    {"instruction_ns", FOR_GU7806, TIME(lcd_times.instruction), "any byte with no time of its own"},
    {"graphic_data_ns", FOR_GU7806, TIME(lcd_times.graphic_data), "data in graphic mode"},
    {"clear_ns", FOR_GU7806, TIME(lcd_times.clear), "display clear"},
    {"home_ns", FOR_GU7806, TIME(lcd_times.home), "cursor home"},
    {"display_control_ns", FOR_GU7806, TIME(lcd_times.display_control), "display control"},
    {"shift_ns", FOR_GU7806, TIME(lcd_times.shift), "a display shift, or its share of a write"},
    {"area_ns", FOR_GU7806, TIME(lcd_times.area), "the last byte of an area operation"},
    {"cursor_ns", FOR_GU7806, DELAY(lcd_times.cursor), "added while the cursor is on"},

    /* vfdemu.h documents these. */
    {"sample_period_ns", FOR_ALL, SETTING, AS_TIME, AT(sample_period), 0, LONGEST, NULL},
    {"i2c_address", FOR_ALL, SETTING, AS_INT, AT(i2c_address), 0, 0x7F, NULL},
    {"byte_time_ns", FOR_ALL, FACT, AS_TIME, AT(byte_time), 0, 0, NULL},
};

static bool applies_to(const struct property *p, const struct config *config)
{
    return !p->firmware || p->firmware == config->model.firmware;
}

static const struct property *find(const struct config *config, const char *key)
{
    for (const struct property *p = table; p < table + COUNT(table); p++)
        if (applies_to(p, config) && strcmp(p->key, key) == 0)
            return p;
    return NULL;
}

static int64_t load(const struct config *config, const struct property *p)
{
    const void *field = (const char *)config + p->offset;
    if (p->storage == AS_TIME)
        return (int64_t)(*(const vfd_time *)field);
    return p->storage == AS_INT ? *(const int *)field : *(const bool *)field;
}

static void store(struct config *config, const struct property *p, int64_t value)
{
    void *field = (char *)config + p->offset;
    if (p->storage == AS_TIME)
        *(vfd_time *)field = (vfd_time)value;
    else if (p->storage == AS_INT)
        *(int *)field = (int)value;
    else
        *(bool *)field = value;
}

static bool is_within(const struct property *p, size_t first, size_t end)
{
    return p->offset >= first && p->offset < end;
}

static bool is_pin_limit(const struct property *p)
{
    return is_within(p, AT(model.limits), AT(model.limits.reset_low));
}

/* The note in `borrowed` that covers a property, or NULL. */
static const char *note_on(const struct borrowed *borrowed, const struct property *p, int64_t value)
{
    if (p->offset == AT(model.tube.memory_width))
        return borrowed->memory;
    if (is_within(p, AT(model.tube.dot_width_um), AT(model.links)))
        return borrowed->dots;
    if (borrowed->handshake && is_within(p, AT(model.handshake), AT(model.handshake.reset_time)))
        return borrowed->handshake;
    if (is_within(p, AT(model.handshake.reset_time), AT(model.limits)))
        return value ? borrowed->start_up : NULL;
    if (is_pin_limit(p) || is_within(p, AT(model.handshake.sbusy_delay), AT(model.limits)))
        return value ? borrowed->limits : NULL;
    if (borrowed->image_time && p->offset == AT(model.times.image_byte))
        return borrowed->image_time;
    return is_within(p, AT(model.times), AT(model.times.action_unit)) ? borrowed->times : NULL;
}

/* A value that the user has changed is the user's own. */
const char *vfd_get_borrowed_from(const vfd *module, const char *key)
{
    const struct config *config = &module->env.config;
    const struct property *p = find(config, key);
    struct config base = {0};
    if (!p || !vfd_model_find(config->model.name, &base.model) || load(config, p) != load(&base, p))
        return NULL;
    return note_on(&base.model.borrowed, p, load(config, p));
}

bool vfd_get_value(const vfd *module, const char *key, int64_t *value)
{
    const struct config *config = &module->env.config;
    const struct property *p = find(config, key);
    if (p)
        *value = load(config, p);
    return p;
}

size_t vfd_get_properties(const vfd *module, vfd_property *properties, size_t capacity)
{
    const struct config *config = &module->env.config;
    size_t count = 0;
    for (const struct property *p = table; p < table + COUNT(table); p++) {
        vfd_type type = p->storage == AS_BOOL ? VFD_FLAG : VFD_NUMBER;
        if (p->kind == PROPERTY && applies_to(p, config) && count++ < capacity)
            *properties++ =
                (vfd_property){p->key, p->meaning, type, load(config, p), p->min, p->max, NULL};
    }
    return count;
}

/* Includes the address of the firmware, since a snapshot points into the library's tables. */
uint64_t vfd_properties_fingerprint(const struct config *config)
{
    const vfd_info *info = &config->info;
    const uint64_t jumpers[] = {info->link, info->level, info->bus, info->baud, config->self_test};
    uint64_t hash = (uintptr_t)config->model.firmware;
    for (const char *letter = info->base; *letter; letter++)
        hash = hash * 31 + (uint8_t)*letter;
    for (size_t i = 0; i < COUNT(table) + COUNT(jumpers); i++) {
        hash = (hash ^ hash >> 29) * UINT64_C(0x100000001B3);
        hash ^=
            i < COUNT(jumpers) ? jumpers[i] : (uint64_t)load(config, &table[i - COUNT(jumpers)]);
    }
    return hash;
}

static bool is_possible(const struct model *model, struct strbuf *error)
{
    const struct tube *tube = &model->tube;
    const struct handshake *handshake = &model->handshake;
    if (tube->height % 8)
        return vfd_strbuf_add(error, "\"height\" is %d, but must be a multiple of 8", tube->height);
    if (tube->memory_width < tube->width)
        return vfd_strbuf_add(error, "\"memory_width\" is %d, but must be at least \"width\", %d",
                              tube->memory_width, tube->width);
    if (tube->dot_width_um > tube->pitch_x_um)
        return vfd_strbuf_add(error, "\"dot_width_um\" must not be more than \"pitch_x_um\"");
    if (tube->dot_height_um > tube->pitch_y_um)
        return vfd_strbuf_add(error, "\"dot_height_um\" must not be more than \"pitch_y_um\"");
    if (handshake->busy_margin && handshake->busy_margin >= handshake->buffer_size)
        return vfd_strbuf_add(error,
                              "\"busy_margin\" is %d, but must be less than \"buffer_size\", %d; "
                              "make it 0 for a module that is busy until each byte is done",
                              handshake->busy_margin, handshake->buffer_size);
    return true;
}

bool vfd_properties_override(struct config *config, const vfd_config *request, struct strbuf *error)
{
    for (size_t i = 0; i < request->override_count; i++) {
        const vfd_override *change = &request->overrides[i];
        const struct property *p = find(config, change->key);
        if (!p || p->kind == FACT)
            return vfd_strbuf_add(error, "%s has no property \"%.60s\"", config->model.name,
                                  change->key);
        if (change->value < p->min || change->value > p->max)
            return vfd_strbuf_add(error, "\"%s\" is %lld, but must be %lld to %lld", p->key,
                                  (long long)change->value, (long long)p->min, (long long)p->max);
        if (is_pin_limit(p) && change->value && change->value != load(config, p))
            config->model.borrowed.limits = NULL; /* or messages would call it assumed */
        store(config, p, change->value);
    }
    return is_possible(&config->model, error);
}
