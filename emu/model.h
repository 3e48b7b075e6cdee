/* All the differences between one module and another. No code asks for a model by its name.
 * properties.c says what each field means, and lets users override it. */
#ifndef EMU_MODEL_H
#define EMU_MODEL_H

#include "emu/strbuf.h"

enum { MAX_COLUMNS = 4096, MAX_ROWS = 32, MAX_MAGNIFICATION = 4, MAX_USER_SETS = 14 };

struct firmware_ops;
extern const struct firmware_ops vfd_gu7000_firmware, vfd_gu7806_firmware;

struct tube {
    int width, height, memory_width;
    int dot_width_um, dot_height_um, pitch_x_um, pitch_y_um;
};

struct links {
    bool cmos, rs232; /* async, at each level */
    bool sync, parallel, spi, i2c;
};

/* The shortest times that the host must allow. Zero is no limit. */
struct pin_limits {
    vfd_time sck_cycle, sck_level, sin_setup, sin_hold;
    vfd_time ss_setup, ss_hold;
    vfd_time scl_cycle, scl_low, scl_high, start_stop, sda_setup, sda_hold, bus_free;
    vfd_time wr_low, wr_high, strobe_cycle, data_setup, data_hold, rd_low, pbusy_wait;
    vfd_time byte_period;
    vfd_time reset_low;
};

struct handshake {
    int buffer_size;
    int busy_margin; /* busy with this many places free, or fewer; if 0, while there is work */
    vfd_time ack_width;
    vfd_time sbusy_delay, pbusy_delay, read_access, read_hold;
    vfd_time reset_time, power_on_time;
    vfd_time dark_time; /* at the start of either */
};

/* A time that grows with the bytes of memory touched. */
struct time_range {
    vfd_time least, most;
};

struct gu7000_times {
    vfd_time quick, image_byte;
    struct time_range character, tab, line_feed, clear_user;
    vfd_time clear_base, clear_all;
    vfd_time define_glyphs, delete_glyph, delete_all_glyphs;
    vfd_time initialise, initialise_unpowered;
    vfd_time action_unit, wait_unit, saver_phase;
};

struct gu7000_dialect {
    int max_magnification_x, max_magnification_y;
    int brightness_levels;
    int user_sets;
    bool user_5x8;
    bool has_cursor, has_window_shortcuts, has_dot_unit, has_large_fonts, has_backlight;
    bool cursor_per_window;
    bool wraps_at_once;
    bool wrap_draws_space;
    bool dot_unit_spans_memory;
    bool line_feed_goes_home;
    bool tab_stops_at_gap;
    bool scroll_moves_memory;
    bool cuts_wide_glyph;
    bool lowers_second_row;
    bool md3_skips_unit;
    bool saver_shows_all_on;
    bool blink_takes_zero;
    bool md2_spoils_images;
};

struct gu7806_times {
    vfd_time instruction, graphic_data, clear, home, display_control, shift, area, cursor;
};

/* Where figures are from, if the model's own datasheet does not give them; otherwise NULL. "" means
 * that they are our own guess. */
struct borrowed {
    const char *memory, *dots, *handshake, *start_up, *limits, *times, *image_time;
};

struct model {
    char name[24];
    char option[3]; /* the interface option that was asked for, such as "-2" */
    const char *alias, *maker;
    const struct firmware_ops *firmware;
    bool has_interface_options; /* the name may end in -0, -2 or -3 */
    bool has_self_test;
    struct tube tube;
    struct links links;
    struct handshake handshake;
    struct pin_limits limits;
    struct borrowed borrowed;

    struct gu7000_dialect dialect;
    struct gu7000_times times;

    bool cyrillic;   /* the 7806's second character set; else International */
    bool pull_downs; /* the 7806's J1, which pulls RS, E and R/W up by default (§8.1.5) */
    struct gu7806_times lcd_times;
};

/* Takes any name or part number, in either case. */
bool vfd_model_find(const char *name, struct model *model);
void vfd_model_explain_unknown(const char *name, struct strbuf *error);

#endif
