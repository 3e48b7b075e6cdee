#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "app/demo/art.h"
#include "app/demo/gu7000_encode.h"
#include "app/demo/tour.h"
#include "util/minmax.h"

enum { CELL = 6, SMALLEST_WIDTH = 112, SMALLEST_HEIGHT = 16 };

struct stage {
    struct script *script;
    int width, height, rows;
    int scale; /* 2 where the glass has room for everything twice as large */
};

static void fade_out(const struct stage *stage)
{
    for (int level = FULL_BRIGHTNESS - 1; level > 0; level--) {
        gu7000_brightness(stage->script, level);
        script_end_frame(stage->script, 30);
    }
    gu7000_initialise(stage->script);
}

/* ---- The logo, with a line under it or, on two rows, beside it ---- */

static bool wipe_in_logo(const struct stage *stage, int left)
{
    enum { FRAMES = 20 };
    int rows = stage->rows > 2 ? stage->rows - stage->scale : stage->rows;
    struct frame *picture = frame_new(stage->width, rows * 8);
    if (!picture)
        return false;
    art_logo(picture, left, (picture->height - LOGO_HEIGHT * stage->scale) / 2, stage->scale);
    if (2 * left + LOGO_WIDTH * stage->scale >= stage->width - 1)
        art_starry_margins(picture, left);
    for (int frame = 0; frame < FRAMES; frame++) {
        int from = stage->width * frame / FRAMES, to = stage->width * (frame + 1) / FRAMES;
        gu7000_image(stage->script, picture, 0, from, to - from);
        script_end_frame(stage->script, 20);
    }
    free(picture);
    return true;
}

static bool show_logo_over(const struct stage *stage, const char *caption)
{
    int length = (int)strlen(caption);
    if (!wipe_in_logo(stage, (stage->width - LOGO_WIDTH * stage->scale) / 2))
        return false;
    if (stage->rows > 2 && length * CELL < stage->width) {
        gu7000_font(stage->script, WIDTH_6, 1, 1);
        gu7000_move(stage->script, (stage->width - length * CELL + 1) / 2,
                    stage->rows - stage->scale);
        script_type(stage->script, caption);
    }
    return true;
}

static bool show_title(const struct stage *stage)
{
    char name[VFD_NAME_SIZE] = "";
    for (size_t i = 0; stage->script->info->base[i] && i < sizeof name - 1; i++)
        name[i] = (char)toupper((unsigned char)stage->script->info->base[i]);
    bool shown = show_logo_over(stage, name);
    script_pause(stage->script, 900);
    return shown;
}

static bool show_invitation(const struct stage *stage)
{
    if (stage->rows > 2)
        return show_logo_over(stage, "Your turn: send bytes");
    int left = (stage->width - SMALLEST_WIDTH) / 2 + 1;
    bool shown = wipe_in_logo(stage, left);
    gu7000_font(stage->script, WIDTH_6, 1, 1);
    for (int row = 0; row < 2; row++) {
        gu7000_move(stage->script, left + LOGO_WIDTH + 6, row);
        script_type(stage->script, row ? "turn" : "Your");
    }
    return shown;
}

/* ---- Hidden memory and the scroll action ---- */

static bool show_skyline(const struct stage *stage)
{
    int hidden = stage->script->info->memory_width - stage->width;
    int columns = hidden < 2 * stage->width ? hidden : 2 * stage->width;
    int step = columns > 240 ? 2 : 1;
    if (columns < stage->width / 2)
        return true;
    struct frame *picture = frame_new(columns, stage->height);
    if (!picture)
        return false;
    art_skyline(picture);
    gu7000_use_all_memory(stage->script);
    gu7000_image(stage->script, picture, stage->width, 0, columns);
    gu7000_scroll(stage->script, step, columns / step);
    script_pause(stage->script, 900);
    free(picture);
    return true;
}

/* ---- Code pages and vertical scrolling ---- */

static bool show_greetings(const struct stage *stage)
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
    struct script *script = stage->script;
    int cell = CELL * stage->scale;
    gu7000_mode(script, MODE_SCROLL_UP);
    gu7000_font(script, WIDTH_6, stage->scale, stage->scale);
    for (size_t i = 0; i < COUNT(GREETINGS); i++) {
        gu7000_code_page(script, GREETINGS[i].page);
        SCRIPT_SEND(script, '\n');
        gu7000_move(script, (stage->width - cell * (int)strlen(GREETINGS[i].text)) / 2,
                    stage->rows - stage->scale);
        script_print(script, "%s", GREETINGS[i].text);
        script_end_frame(script, 420);
    }
    script_pause(script, 500);
    return true;
}

/* ---- Windows, user characters and horizontal scrolling ---- */

enum { TICKER_WINDOW = 1, BARS_WINDOW };
enum { BAR_WIDTH = 7, SEGMENTS_A_ROW = 4, FIRST_BAR_CODE = 0xA0, MAX_BARS = 64 };

/* A character for each choice of four segments, which is all the sixteen that a module holds. */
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

static void draw_bars(const struct stage *stage, struct analyser *analyser, double seconds)
{
    struct script *script = stage->script;
    uint64_t segments[MAX_BARS] = {0}; /* from the bottom */
    for (int bar = 0; bar < analyser->bars; bar++) {
        double loudness = art_loudness((double)bar / analyser->bars, seconds);
        double level = loudness * (analyser->rows * SEGMENTS_A_ROW - 1);
        analyser->peaks[bar] = fmax(level, analyser->peaks[bar] - 0.06 * analyser->rows);
        segments[bar] = ((UINT64_C(2) << (int)level) - 1) | UINT64_C(1)
                                                                << (int)analyser->peaks[bar];
    }
    gu7000_select_window(script, BARS_WINDOW);
    gu7000_font(script, WIDTH_7, stage->scale, 1);
    gu7000_move(script, 0, 0);
    for (int row = analyser->rows - 1; row >= 0; row--) {
        for (int bar = 0; bar < analyser->bars; bar++)
            SCRIPT_SEND(script, FIRST_BAR_CODE | (segments[bar] >> row * SEGMENTS_A_ROW & 15));
    }
}

static void open_ticker(const struct stage *stage)
{
    enum { KATAKANA = 0x01, PLAY_SYMBOL = 0xE8 };
    struct script *script = stage->script;
    int left = 10 * stage->scale;
    gu7000_font(script, WIDTH_7, stage->scale, stage->scale);
    gu7000_code_page(script, KATAKANA);
    SCRIPT_SEND(script, PLAY_SYMBOL);
    gu7000_define_window(script, TICKER_WINDOW, left, 0, stage->width - left, stage->scale);
    gu7000_select_window(script, TICKER_WINDOW);
    gu7000_mode(script, MODE_SCROLL_LEFT);
}

static void feed_ticker(const struct stage *stage, char character)
{
    gu7000_select_window(stage->script, TICKER_WINDOW);
    gu7000_font(stage->script, WIDTH_PROPORTIONAL, stage->scale, stage->scale);
    script_print(stage->script, "%c", character);
}

/* Two rows have no room for the title. */
static bool show_player(const struct stage *stage)
{
    static const char TITLE[] = "Track 7: Blue-Green Glow (live)";
    enum { BEAT_MS = 120 };
    bool titled = stage->rows > 2;
    int pitch = BAR_WIDTH * stage->scale, frames = stage->scale > 1 ? 2 : 3;
    struct analyser analyser = {.bars = (int)fmin(stage->width / (double)pitch, MAX_BARS),
                                .rows = (int)fmin(stage->rows - titled * stage->scale, 8)};
    int width = analyser.bars * pitch;

    if (titled)
        open_ticker(stage);
    define_bar_characters(stage->script);
    gu7000_define_window(stage->script, BARS_WINDOW, (stage->width - width) / 2,
                         stage->rows - analyser.rows, width, analyser.rows);
    for (int frame = 0; frame < frames * ((int)sizeof TITLE + 3); frame++) {
        if (titled && frame % frames == 0 && frame / frames < (int)strlen(TITLE))
            feed_ticker(stage, TITLE[frame / frames]);
        draw_bars(stage, &analyser, frame * BEAT_MS / (1000.0 * frames));
        script_end_frame(stage->script, BEAT_MS / frames);
    }
    return true;
}

/* ---- Magnification, images and blinking ---- */

static void print_label(const struct stage *stage, const char *text)
{
    if (stage->rows < 4)
        return;
    gu7000_font(stage->script, WIDTH_6, stage->scale, stage->scale);
    gu7000_move(stage->script, 0, stage->scale - 1);
    script_print(stage->script, "%s", text);
}

static bool show_kiln(const struct stage *stage)
{
    enum { FRAMES = 40, PEAK_DEGREES = 960 };
    struct script *script = stage->script;
    int times_x = stage->scale + 1, left = 5 * CELL * times_x + 4 * stage->scale;
    struct frame *chart = frame_new(stage->width - left, stage->height);
    if (!chart)
        return false;
    art_chart(chart);
    print_label(stage, "Firing");
    gu7000_font(script, WIDTH_6, times_x, 2);
    for (int frame = 0; frame < FRAMES; frame++) {
        int from = chart->width * frame / FRAMES, to = chart->width * (frame + 1) / FRAMES;
        gu7000_image(script, chart, left, from, to - from);
        gu7000_move(script, 0, stage->rows - 1 - stage->scale);
        script_print(script, "%3.0f\370C",
                     21 + (PEAK_DEGREES - 21) * art_heat((frame + 1.0) / FRAMES));
        script_end_frame(script, 55);
    }
    print_label(stage, "Done! ");
    gu7000_flash(script, 2);
    script_pause(script, 400);
    free(chart);
    return true;
}

bool tour_gu7000(struct script *script)
{
    const vfd_info *info = script->info;
    struct stage stage = {script, info->width, info->height, info->height / 8, 1};
    if (info->width >= 2 * SMALLEST_WIDTH && info->height >= 64)
        stage.scale = 2;
    gu7000_initialise(script);
    if (info->width < SMALLEST_WIDTH || info->height < SMALLEST_HEIGHT) {
        script_type(script, "vfdemu");
        return true;
    }

    static bool (*const SCENES[])(const struct stage *) = {show_skyline, show_player,
                                                           show_greetings, show_kiln};
    bool shown = show_title(&stage);
    for (size_t i = 0; shown && i < COUNT(SCENES); i++) {
        shown = SCENES[i](&stage);
        fade_out(&stage);
    }
    return shown && show_invitation(&stage);
}
