/* The built-in models. docs/models.md says where each figure comes from. */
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
#define CLASSIC_RESET .reset_time = 100 * VFD_MS, .power_on_time = 100 * VFD_MS

#define NORITAKE_GU7000(buffer, ...)                                                               \
    .maker = "Noritake", .firmware = &vfd_gu7000_firmware,                                         \
    .handshake = {.buffer_size = (buffer), CLASSIC_RESET},                                         \
    .limits = {.reset_low = VFD_MS},                                                               \
    .times = GU7000_TIMES(25),                                                                     \
    .dialect = {CLASSIC_DIALECT, .has_cursor = true, .cursor_per_window = true,                    \
                .has_window_shortcuts = true, .tab_stops_at_gap = true, __VA_ARGS__}

#define NORITAKE_7806                                                                              \
    .maker = "Noritake", .firmware = &vfd_gu7806_firmware, .has_self_test = true,                  \
    .tube = {128, 32, 128, 500, 500, 650, 650},                                                    \
    .links = {.cmos = true, .sync = true, .parallel = true},                                       \
    .handshake = {.buffer_size = 1, .reset_time = 3 * VFD_MS, .power_on_time = 8 * VFD_MS},        \
    .limits = {.reset_low = 100},                                                                  \
    .lcd_times = {.instruction = 40 * VFD_US, .graphic_data = 250 * VFD_US,                        \
                  .clear = 150 * VFD_US, .home = 500 * VFD_US, .display_control = 50 * VFD_US,     \
                  .shift = 150 * VFD_US, .area = 500 * VFD_US, .cursor = 20 * VFD_US}

#define EVERY_LINK     {.cmos = true, .rs232 = true, .sync = true, .parallel = true}
#define RS232_PARALLEL {.rs232 = true, .parallel = true}
#define CMOS_SERIAL    {.cmos = true, .sync = true}

#define TUBE_140X32F   {140, 32, 256, 350, 530, 500, 680}
#define TUBE_112X16    {112, 16, 512, 330, 575, 470, 725}

const struct model vfd_models[] = {
    {
        .name = "nagp1250ab", .alias = "nagp1250bb", .maker = "Futaba",
        .firmware = &vfd_gu7000_firmware, .has_interface_options = true, .has_self_test = true,
        .tube = {140, 32, 280, 400, 570, 500, 670},
        .links = EVERY_LINK,
        .handshake = {.buffer_size = 255, .busy_margin = 16, .ack_width = 4 * VFD_US,
                      .sbusy_delay = 10 * VFD_US, .pbusy_delay = 15,
                      .read_access = 5, .read_hold = 5,
                      .reset_time = 50 * VFD_MS, .power_on_time = 50 * VFD_MS},
        .limits = {.sck_cycle = 408, .sck_level = 163, .sin_setup = 50, .sin_hold = 50,
                   .wr_low = 5, .wr_high = 5, .data_setup = 3, .data_hold = 2, .reset_low = 2500},
        .times = GU7000_TIMES(25),
        .dialect = {.max_magnification_x = 4, .max_magnification_y = 4, .brightness_levels = 8,
                    .user_sets = 14, .user_5x8 = true, .has_cursor = true,
                    .has_window_shortcuts = true, .wraps_at_once = true,
                    .scroll_moves_memory = true, .saver_shows_all_on = true},
    },
    {
        .name = "nagp1250aa1", .maker = "Futaba", .firmware = &vfd_gu7000_firmware,
        .has_interface_options = true,
        .tube = {140, 32, 256, 400, 570, 500, 670},
        .links = EVERY_LINK,
        .handshake = {.buffer_size = 1, .sbusy_delay = 20 * VFD_US, .pbusy_delay = 100,
                      .read_access = 50, .read_hold = 10, CLASSIC_RESET},
        .limits = {.sck_cycle = 500, .sck_level = 200, .sin_setup = 200, .sin_hold = 200,
                   .wr_low = 100, .data_setup = 50, .data_hold = 10, .rd_low = 100,
                   .pbusy_wait = 1500, .reset_low = VFD_MS},
        .times = GU7000_TIMES(151),
        .dialect = {CLASSIC_DIALECT, .brightness_levels = 8, .has_cursor = true,
                    .has_window_shortcuts = true, .line_feed_goes_home = true,
                    .cuts_wide_glyph = true},
    },
    {
        .name = "gp1209a04a", .maker = "Futaba", .firmware = &vfd_gu7000_firmware,
        .tube = TUBE_112X16,
        .links = CMOS_SERIAL,
        .handshake = {.buffer_size = 1, CLASSIC_RESET},
        .limits = {.reset_low = VFD_MS},
        .times = GU7000_TIMES(151),
        .dialect = {CLASSIC_DIALECT, .brightness_levels = 8, .line_feed_goes_home = true,
                    .cuts_wide_glyph = true, .lowers_second_row = true},
    },
    {.name = "gu256x64d-7000bx", .tube = {256, 64, 512, 300, 300, 450, 450},
     .links = RS232_PARALLEL, NORITAKE_GU7000(252, .brightness_levels = 16, .has_dot_unit = true)},

    {.name = "gu128x32f-7806a", NORITAKE_7806},
    {.name = "gu128x32f-7806ac", NORITAKE_7806, .cyrillic = true},

    {.name = "gu140x32f-7000", .tube = TUBE_140X32F,
     .links = RS232_PARALLEL, NORITAKE_GU7000(12, .brightness_levels = 8)},
    {.name = "gu140x32f-7003", .tube = TUBE_140X32F,
     .links = CMOS_SERIAL, NORITAKE_GU7000(12, .brightness_levels = 8)},
    {.name = "gu140x32f-7000b", .tube = TUBE_140X32F,
     .links = RS232_PARALLEL, NORITAKE_GU7000(60, .brightness_levels = 8, .has_dot_unit = true)},
    {.name = "gu140x32f-7003b", .tube = TUBE_140X32F,
     .links = CMOS_SERIAL, NORITAKE_GU7000(60, .brightness_levels = 8, .has_dot_unit = true)},
    {.name = "gu140x16j-7003", .tube = {140, 16, 512, 585, 1025, 735, 1185},
     .links = CMOS_SERIAL, NORITAKE_GU7000(12, .brightness_levels = 8, .lowers_second_row = true)},
    {.name = "gu280x16g-7000", .tube = {280, 16, 512, 340, 500, 490, 700},
     .links = RS232_PARALLEL,
     NORITAKE_GU7000(12, .brightness_levels = 8, .lowers_second_row = true)},
    {.name = "gu112x16g-7003", .tube = TUBE_112X16,
     .links = CMOS_SERIAL, NORITAKE_GU7000(12, .brightness_levels = 8, .lowers_second_row = true)},
};

/* clang-format on */

const size_t vfd_model_count = COUNT(vfd_models);
