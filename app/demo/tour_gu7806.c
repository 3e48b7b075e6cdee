#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "app/demo/demo.h"
#include "util/minmax.h"

enum { WIDTH = 128, HEIGHT = 32 };

enum instruction {
    CLEAR = 0x01,
    DISPLAY_ON = 0x0C,
    CURSOR_ON = 0x0D,
    SHIFT_LEFT = 0x18,
    FUNCTION_SET = 0x30,
    CG_ADDRESS = 0x40,
    LINE_1 = 0x80,
    LINE_2 = 0xC0,
    LINE_3 = 0x94,
    LINE_4 = 0xD4,
    GRAPHIC_CURSOR = 0xF0,
    AREA = 0xF1,
    FONT = 0xF2
};

static void send_instruction(struct script *script, int instruction)
{
    SCRIPT_SEND(script, 0x0F, (uint8_t)instruction);
}

/* Each letter selects a font, spacing or lines (6.2.4). */
static void select_font(struct script *script, const char *letters)
{
    for (; *letters; letters++) {
        send_instruction(script, FONT);
        SCRIPT_SEND(script, (uint8_t)*letters);
    }
}

/* Text ends just above the row y. */
static void move(struct script *script, int x, int y)
{
    send_instruction(script, GRAPHIC_CURSOR);
    SCRIPT_SEND(script, (uint8_t)x, (uint8_t)y);
}

static void area(struct script *script, char operation, int left, int top, int right, int bottom)
{
    send_instruction(script, AREA);
    SCRIPT_SEND(script, (uint8_t)left, (uint8_t)top, (uint8_t)right, (uint8_t)bottom,
                (uint8_t)operation);
}

static void set_dimming(struct script *script, uint8_t quarters)
{
    send_instruction(script, FUNCTION_SET);
    SCRIPT_SEND(script, quarters);
}

static void fade_out(struct script *script)
{
    for (uint8_t quarters = 1; quarters <= 3; quarters++) {
        set_dimming(script, quarters);
        script_end_frame(script, 70);
    }
    send_instruction(script, CLEAR);
    set_dimming(script, 0);
}

/* The link is slow enough that the picture appears as a wipe. */
static bool show_logo_over(struct script *script, const char *caption)
{
    enum { LEFT = (WIDTH - LOGO_WIDTH) / 2, ROWS = 24 };
    struct frame *picture = frame_new(WIDTH, ROWS);
    if (!picture)
        return false;
    art_logo(picture, LEFT, (ROWS - LOGO_HEIGHT) / 2, 1);
    art_starry_margins(picture, LEFT);
    area(script, 'v', 0, 0, WIDTH - 1, ROWS - 1);
    script_columns(script, picture, 0, WIDTH);
    free(picture);
    select_font(script, "BM1");
    move(script, (WIDTH - 6 * (int)strlen(caption) + 1) / 2, HEIGHT - 1);
    script_type(script, caption);
    return true;
}

/* ---- LCD mode ---- */

/* A user character moves along a line of dots, and erases them. */
static void show_two_lines(struct script *script)
{
    enum { OPEN, SHUT };
    send_instruction(script, CG_ADDRESS);
    SCRIPT_SEND(script, 0x0E, 0x1B, 0x1E, 0x1C, 0x1E, 0x1F, 0x0E, 0x00);
    SCRIPT_SEND(script, 0x0E, 0x1B, 0x1F, 0x1F, 0x1F, 0x1F, 0x0E, 0x00);
    send_instruction(script, LINE_1);
    send_instruction(script, CURSOR_ON);
    script_type(script, "A 16x2 LCD, too!");
    send_instruction(script, DISPLAY_ON);
    send_instruction(script, LINE_2);
    for (int cell = 0; cell < 16; cell++)
        SCRIPT_SEND(script, 0xA5);
    for (int step = 0; step < 2 * 16; step++) {
        send_instruction(script, LINE_2 + (step < 2 ? 0 : step / 2 - 1));
        if (step >= 2)
            SCRIPT_SEND(script, ' ');
        SCRIPT_SEND(script, step % 2 ? SHUT : OPEN);
        script_end_frame(script, 60);
    }
    for (int cell = 0; cell < 16; cell++) {
        send_instruction(script, SHIFT_LEFT);
        script_end_frame(script, 35);
    }
    send_instruction(script, CLEAR);
}

static void show_four_lines(struct script *script)
{
    static const struct {
        enum instruction line;
        const char *text;
    } LINES[] = {{LINE_1, "Or four lines:"},
                 {LINE_2, "Kiln 3     812\337C"},
                 {LINE_3, "Ramp     2.5/min"},
                 {LINE_4, "\272\335\306\301\312 \276\266\262"}};
    select_font(script, "4");
    for (size_t i = 0; i < COUNT(LINES); i++) {
        send_instruction(script, (int)LINES[i].line);
        script_print(script, "%s", LINES[i].text);
        script_end_frame(script, 300);
    }
    script_pause(script, 900);
}

/* ---- Graphic mode ---- */

static void show_fonts(struct script *script)
{
    static const struct {
        const char *font;
        int x, y;
        const char *text;
    } SAMPLES[] = {{"F", 0, 29, "6"},     {"C", 25, 15, "fonts"}, {"E", 96, 16, "7x15"},
                   {"A", 26, 29, "MINI"}, {"B", 56, 29, "small"}, {"D", 96, 29, "wide"}};
    select_font(script, "P");
    for (size_t i = 0; i < COUNT(SAMPLES); i++) {
        select_font(script, SAMPLES[i].font);
        move(script, SAMPLES[i].x, SAMPLES[i].y);
        script_print(script, "%s", SAMPLES[i].text);
        script_end_frame(script, 250);
    }
    script_pause(script, 1100);
}

static void invert_button(struct script *script, int button)
{
    area(script, 'I', 43 * button + 2, 2, 43 * button + 39, 10);
}

static void show_buttons(struct script *script)
{
    static const char *const LABELS[] = {"Tape", "Disc", "Tuner"};
    select_font(script, "BM");
    for (int button = 0; button < 3; button++) {
        area(script, 'O', 43 * button, 0, 43 * button + 41, 12);
        move(script, 43 * button + 22 - 3 * (int)strlen(LABELS[button]), 10);
        script_print(script, "%s", LABELS[button]);
    }
    for (int button = 0; button < 3; button++) {
        if (button)
            invert_button(script, button - 1);
        invert_button(script, button);
        script_end_frame(script, 350);
    }
}

/* Only the change in each bar is sent, as seven bytes. */
static void show_bars(struct script *script)
{
    enum { BARS = 12, PITCH = 10, LEFT = 5, TALLEST = 17 };
    int tops[BARS] = {0};
    for (int frame = 0; frame < 36; frame++) {
        for (int bar = 0; bar < BARS; bar++) {
            int top = HEIGHT - (int)ceil(TALLEST * art_loudness((double)bar / BARS, frame * 0.08));
            int before = frame ? tops[bar] : HEIGHT, x = LEFT + bar * PITCH;
            if (top < before)
                area(script, 'F', x, top, x + PITCH - 3, before - 1);
            else if (top > before)
                area(script, 'C', x, before, x + PITCH - 3, top - 1);
            tops[bar] = top;
        }
        script_end_frame(script, 80);
    }
}

bool tour_gu7806(struct script *script)
{
    send_instruction(script, DISPLAY_ON);
    if (!show_logo_over(script, "GU128x32F-7806"))
        return false;
    script_pause(script, 1000);
    fade_out(script);
    show_two_lines(script);
    show_four_lines(script);
    fade_out(script);
    show_fonts(script);
    fade_out(script);
    show_buttons(script);
    show_bars(script);
    fade_out(script);
    return show_logo_over(script, "Your turn: send bytes");
}
