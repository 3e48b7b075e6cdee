#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "app/demo/demo.h"
#include "util/minmax.h"

/* ---- The commands that the tour uses. Positions are in columns and 8-dot rows. ---- */

enum { ACTION_TICK_MS = 14, FULL_BRIGHTNESS = 8 };
enum gu7000_width { WIDTH_6, WIDTH_7, WIDTH_PROPORTIONAL };
enum gu7000_mode { MODE_OVERWRITE = 1, MODE_SCROLL_UP, MODE_SCROLL_LEFT };
enum { ESC = 0x1B, US = 0x1F };

static void send_16_bits(struct script *script, int first, int second)
{
    SCRIPT_SEND(script, (uint8_t)first, (uint8_t)(first >> 8), (uint8_t)second,
                (uint8_t)(second >> 8));
}

static void send_initialise(struct script *script)
{
    SCRIPT_SEND(script, ESC, '@');
}

static void send_cursor(struct script *script, int x, int row)
{
    SCRIPT_SEND(script, US, '$');
    send_16_bits(script, x, row);
}

static void send_font(struct script *script, enum gu7000_width width, int times_x, int times_y)
{
    SCRIPT_SEND(script, US, '(', 'g', 0x03, (uint8_t)width);
    SCRIPT_SEND(script, US, '(', 'g', 0x40, (uint8_t)times_x, (uint8_t)times_y);
}

static void send_code_page(struct script *script, uint8_t page)
{
    SCRIPT_SEND(script, ESC, 't', page);
}

static void send_mode(struct script *script, enum gu7000_mode mode)
{
    SCRIPT_SEND(script, US, (uint8_t)mode);
}

static void send_brightness(struct script *script, int level)
{
    SCRIPT_SEND(script, US, 'X', (uint8_t)level);
}

static void send_define_window(struct script *script, int number, int x, int row, int width,
                               int rows)
{
    SCRIPT_SEND(script, US, '(', 'w', 0x02, (uint8_t)number, 1);
    send_16_bits(script, x, row);
    send_16_bits(script, width, rows);
}

static void send_select_window(struct script *script, int number)
{
    SCRIPT_SEND(script, US, '(', 'w', 0x01, (uint8_t)number);
}

static void send_all_screen_mode(struct script *script)
{
    SCRIPT_SEND(script, US, '(', 'w', 0x10, 1);
}

/* Some of a picture's columns, where the picture's corner is at (x, 0). */
static void send_image(struct script *script, const struct frame *picture, int x, int left,
                       int count)
{
    send_cursor(script, x + left, 0);
    SCRIPT_SEND(script, US, '(', 'f', 0x11);
    send_16_bits(script, count, picture->height / 8);
    SCRIPT_SEND(script, 1);
    script_columns(script, picture, left, count);
}

/* This and the next pause until the action is over. */
static void send_scroll(struct script *script, int columns_a_step, int steps)
{
    SCRIPT_SEND(script, US, '(', 'a', 0x10);
    send_16_bits(script, columns_a_step * script->info->height / 8, steps);
    SCRIPT_SEND(script, 1);
    script_pause(script, steps * ACTION_TICK_MS);
}

static void send_flash(struct script *script, int times)
{
    enum { REVERSED = 2, TICKS = 16 };
    SCRIPT_SEND(script, US, '(', 'a', 0x11, REVERSED, TICKS, TICKS, (uint8_t)times);
    script_pause(script, times * 2 * TICKS * ACTION_TICK_MS);
}

/* ---- What the scenes share ---- */

enum { CELL = 6, SMALLEST_WIDTH = 112, SMALLEST_HEIGHT = 16 };

struct tour_context {
    struct script *script;
    int width, height, rows;
    int scale; /* 2 where the glass has room for everything twice as large */
};

static void fade_out(const struct tour_context *tour)
{
    for (int level = FULL_BRIGHTNESS - 1; level > 0; level--) {
        send_brightness(tour->script, level);
        script_end_frame(tour->script, 30);
    }
    send_initialise(tour->script);
}

/* ---- The logo, with a line under it or, on two rows, beside it ---- */

static bool wipe_in_logo(const struct tour_context *tour, int left)
{
    enum { FRAMES = 20 };
    int rows = tour->rows > 2 ? tour->rows - tour->scale : tour->rows;
    struct frame *picture = frame_new(tour->width, rows * 8);
    if (!picture)
        return false;
    art_logo(picture, left, (picture->height - LOGO_HEIGHT * tour->scale) / 2, tour->scale);
    if (2 * left + LOGO_WIDTH * tour->scale >= tour->width - 1)
        art_starry_margins(picture, left);
    for (int frame = 0; frame < FRAMES; frame++) {
        int from = tour->width * frame / FRAMES, to = tour->width * (frame + 1) / FRAMES;
        send_image(tour->script, picture, 0, from, to - from);
        script_end_frame(tour->script, 20);
    }
    free(picture);
    return true;
}

static bool show_logo_over(const struct tour_context *tour, const char *caption)
{
    int length = (int)strlen(caption);
    if (!wipe_in_logo(tour, (tour->width - LOGO_WIDTH * tour->scale) / 2))
        return false;
    if (tour->rows > 2 && length * CELL < tour->width) {
        send_font(tour->script, WIDTH_6, 1, 1);
        send_cursor(tour->script, (tour->width - length * CELL + 1) / 2, tour->rows - tour->scale);
        script_type(tour->script, caption);
    }
    return true;
}

static bool show_title(const struct tour_context *tour)
{
    char name[VFD_NAME_SIZE] = "";
    for (size_t i = 0; tour->script->info->base[i] && i < sizeof name - 1; i++)
        name[i] = (char)toupper((unsigned char)tour->script->info->base[i]);
    bool shown = show_logo_over(tour, name);
    script_pause(tour->script, 900);
    return shown;
}

static bool show_invitation(const struct tour_context *tour)
{
    if (tour->rows > 2)
        return show_logo_over(tour, "Your turn: send bytes");
    int left = (tour->width - SMALLEST_WIDTH) / 2 + 1;
    bool shown = wipe_in_logo(tour, left);
    send_font(tour->script, WIDTH_6, 1, 1);
    for (int row = 0; row < 2; row++) {
        send_cursor(tour->script, left + LOGO_WIDTH + 6, row);
        script_type(tour->script, row ? "turn" : "Your");
    }
    return shown;
}

/* ---- Hidden memory and the scroll action ---- */

static bool show_skyline(const struct tour_context *tour)
{
    int hidden = tour->script->info->memory_width - tour->width;
    int columns = hidden < 2 * tour->width ? hidden : 2 * tour->width;
    int step = columns > 240 ? 2 : 1;
    if (columns < tour->width / 2)
        return true;
    struct frame *picture = frame_new(columns, tour->height);
    if (!picture)
        return false;
    art_skyline(picture);
    send_all_screen_mode(tour->script);
    send_image(tour->script, picture, tour->width, 0, columns);
    send_scroll(tour->script, step, columns / step);
    script_pause(tour->script, 900);
    free(picture);
    return true;
}

/* ---- Code pages and vertical scrolling ---- */

static bool show_greetings(const struct tour_context *tour)
{
    static const struct {
        uint8_t page;
        const char *text;
    } GREETINGS[] = {
        {0x00, "Hello, world!"},
        {0x10, "\241Hola, se\361or!"},
        {0x11, "\217\340\250\242\245\342, \254\250\340!"},
        {0x02, "Sch\224ne Gr\201\341e!"},
        {0x01, "\272\335\306\301\312 \276\266\262"},
        {0x12, "Dzie\344 dobry!"},
        {0x05, "Hei p\206 deg!"},
    };
    struct script *script = tour->script;
    int cell = CELL * tour->scale;
    send_mode(script, MODE_SCROLL_UP);
    send_font(script, WIDTH_6, tour->scale, tour->scale);
    for (size_t i = 0; i < COUNT(GREETINGS); i++) {
        send_code_page(script, GREETINGS[i].page);
        SCRIPT_SEND(script, '\n');
        send_cursor(script, (tour->width - cell * (int)strlen(GREETINGS[i].text)) / 2,
                    tour->rows - tour->scale);
        script_print(script, "%s", GREETINGS[i].text);
        script_end_frame(script, 420);
    }
    script_pause(script, 500);
    return true;
}

/* ---- Windows, user characters and horizontal scrolling ---- */

enum { TICKER_WINDOW = 1, BARS_WINDOW };
enum { BAR_WIDTH = 7, SEGMENTS_A_ROW = 4, FIRST_BAR_CODE = 0xA0, MAX_BARS = 64 };

/* One character for each combination of four segments. Sixteen is all that a module holds. */
static void define_bar_characters(struct script *script)
{
    SCRIPT_SEND(script, 0x1B, '&', 1, FIRST_BAR_CODE, FIRST_BAR_CODE + 15);
    for (unsigned lit = 0; lit < 16; lit++) {
        uint8_t dots = (uint8_t)((lit & 1) | (lit & 2) << 1 | (lit & 4) << 2 | (lit & 8) << 3);
        SCRIPT_SEND(script, BAR_WIDTH, 0, dots, dots, dots, dots, dots, 0);
    }
    SCRIPT_SEND(script, 0x1B, '%', 1);
}

struct analyser {
    int bars, rows;
    double peaks[MAX_BARS]; /* in segments; each sinks slowly to its bar */
};

static void draw_bars(const struct tour_context *tour, struct analyser *analyser, double seconds)
{
    struct script *script = tour->script;
    uint64_t segments[MAX_BARS] = {0}; /* from the bottom */
    for (int bar = 0; bar < analyser->bars; bar++) {
        double loudness = art_loudness((double)bar / analyser->bars, seconds);
        double level = loudness * (analyser->rows * SEGMENTS_A_ROW - 1);
        analyser->peaks[bar] = fmax(level, analyser->peaks[bar] - 0.06 * analyser->rows);
        segments[bar] = ((UINT64_C(2) << (int)level) - 1) | UINT64_C(1)
                                                                << (int)analyser->peaks[bar];
    }
    send_select_window(script, BARS_WINDOW);
    send_font(script, WIDTH_7, tour->scale, 1);
    send_cursor(script, 0, 0);
    for (int row = analyser->rows - 1; row >= 0; row--) {
        for (int bar = 0; bar < analyser->bars; bar++)
            SCRIPT_SEND(script, FIRST_BAR_CODE | (segments[bar] >> row * SEGMENTS_A_ROW & 15));
    }
}

static void open_ticker(const struct tour_context *tour)
{
    enum { KATAKANA = 0x01, PLAY_SYMBOL = 0xE8 };
    struct script *script = tour->script;
    int left = 10 * tour->scale;
    send_font(script, WIDTH_7, tour->scale, tour->scale);
    send_code_page(script, KATAKANA);
    SCRIPT_SEND(script, PLAY_SYMBOL);
    send_define_window(script, TICKER_WINDOW, left, 0, tour->width - left, tour->scale);
    send_select_window(script, TICKER_WINDOW);
    send_mode(script, MODE_SCROLL_LEFT);
}

static void add_to_ticker(const struct tour_context *tour, char character)
{
    send_select_window(tour->script, TICKER_WINDOW);
    send_font(tour->script, WIDTH_PROPORTIONAL, tour->scale, tour->scale);
    script_print(tour->script, "%c", character);
}

/* Two rows have no room for the title. */
static bool show_player(const struct tour_context *tour)
{
    static const char TITLE[] = "Track 7: Blue-Green Glow (live)";
    enum { BEAT_MS = 120 };
    bool titled = tour->rows > 2;
    int pitch = BAR_WIDTH * tour->scale, frames = tour->scale > 1 ? 2 : 3;
    struct analyser analyser = {.bars = (int)fmin(tour->width / (double)pitch, MAX_BARS),
                                .rows = (int)fmin(tour->rows - titled * tour->scale, 8)};
    int width = analyser.bars * pitch;

    if (titled)
        open_ticker(tour);
    define_bar_characters(tour->script);
    send_define_window(tour->script, BARS_WINDOW, (tour->width - width) / 2,
                       tour->rows - analyser.rows, width, analyser.rows);
    for (int frame = 0; frame < frames * ((int)sizeof TITLE + 3); frame++) {
        if (titled && frame % frames == 0 && frame / frames < (int)strlen(TITLE))
            add_to_ticker(tour, TITLE[frame / frames]);
        draw_bars(tour, &analyser, frame * BEAT_MS / (1000.0 * frames));
        script_end_frame(tour->script, BEAT_MS / frames);
    }
    return true;
}

/* ---- Magnification, images and blinking ---- */

static void print_label(const struct tour_context *tour, const char *text)
{
    if (tour->rows < 4)
        return;
    send_font(tour->script, WIDTH_6, tour->scale, tour->scale);
    send_cursor(tour->script, 0, tour->scale - 1);
    script_print(tour->script, "%s", text);
}

static bool show_kiln(const struct tour_context *tour)
{
    enum { FRAMES = 40, PEAK_DEGREES = 960 };
    struct script *script = tour->script;
    int times_x = tour->scale + 1, left = 5 * CELL * times_x + 4 * tour->scale;
    struct frame *chart = frame_new(tour->width - left, tour->height);
    if (!chart)
        return false;
    art_chart(chart);
    print_label(tour, "Firing");
    send_font(script, WIDTH_6, times_x, 2);
    for (int frame = 0; frame < FRAMES; frame++) {
        int from = chart->width * frame / FRAMES, to = chart->width * (frame + 1) / FRAMES;
        send_image(script, chart, left, from, to - from);
        send_cursor(script, 0, tour->rows - 1 - tour->scale);
        script_print(script, "%3.0f\370C",
                     21 + (PEAK_DEGREES - 21) * art_heat((frame + 1.0) / FRAMES));
        script_end_frame(script, 55);
    }
    print_label(tour, "Done! ");
    send_flash(script, 2);
    script_pause(script, 400);
    free(chart);
    return true;
}

bool tour_gu7000(struct script *script)
{
    const vfd_info *info = script->info;
    struct tour_context tour = {script, info->width, info->height, info->height / 8, 1};
    if (info->width >= 2 * SMALLEST_WIDTH && info->height >= 64)
        tour.scale = 2;
    send_initialise(script);
    if (info->width < SMALLEST_WIDTH || info->height < SMALLEST_HEIGHT) {
        script_type(script, "vfdemu");
        return true;
    }

    static bool (*const SCENES[])(const struct tour_context *) = {show_skyline, show_player,
                                                                  show_greetings, show_kiln};
    bool shown = show_title(&tour);
    for (size_t i = 0; shown && i < COUNT(SCENES); i++) {
        shown = SCENES[i](&tour);
        fade_out(&tour);
    }
    return shown && show_invitation(&tour);
}
