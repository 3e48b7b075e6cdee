/* The state of the ESC/US firmware. Sections are the NAGP1250AB datasheet's unless named. */
#ifndef EMU_GU7000_GU7000_H
#define EMU_GU7000_GU7000_H

#include "emu/board/board.h"
#include "emu/hint/utf8.h"

enum { WINDOW_COUNT = 5, USER_SET_SIZE = 16, ALL_USER_SETS = 0xE0 };
enum { MAX_CODE = 4, MAX_PARAMETERS = 10, MAX_CELL = 7 };

enum mode { MD1_OVERWRITE, MD2_VERTICAL, MD3_HORIZONTAL };
enum logic { LOGIC_NORMAL, LOGIC_OR, LOGIC_AND, LOGIC_XOR };
enum blink_pattern { BLINK_NORMAL, BLINK_BLANK, BLINK_REVERSE };
enum saver { SAVER_NONE, SAVER_ALL_OFF = 2, SAVER_ALL_ON, SAVER_ALTERNATE, SAVER_SELF_TEST };

/* Across in columns, down in rows of 8 dots. The cursor counts from the window's corner. */
struct window {
    bool defined;
    int left, top, width, rows;
    int x, y;
    enum mode mode;
    bool cursor_shown;
};

/* A character with its spacing, unmagnified. */
struct cell {
    uint8_t columns[MAX_CELL];
    uint8_t width;
};

/* A cell, magnified. */
struct stamp {
    int width, rows;
    uint8_t columns[MAX_MAGNIFICATION][MAX_CELL * MAX_MAGNIFICATION];
};

struct user_glyph {
    uint8_t code; /* 0 in a free place */
    struct cell dots;
};

struct font {
    int national_set, code_page; /* places in the font tables */
    int width_mode;
    int user_set;
    struct user_glyph user_glyphs[MAX_USER_SETS][USER_SET_SIZE];
    struct cell cells[2][256]; /* made when first needed: as usual, and one dot lower */
};

/* ESC & as it takes its data. */
struct download {
    int set, code, column;
    bool overflowed;
    struct cell dots;
};

/* An image as it takes its data. Here y and height are in dots. */
struct image {
    int x, y, height, rows;
    int taken;
    int rounded_down; /* the length, had the host left out a last, partial row; else 0 */
    uint8_t previous;
};

struct dot_text {
    int x, y;
    bool reverse;
};

/* MD3 text, entering one column at a time. */
struct slide {
    int steps_left;
    bool draws;
    struct stamp stamp;
};

/* The scroll action takes its whole effect at once; the glass is shown lagging behind it. */
struct scroll {
    vfd_time start, period;
    int bytes, repeats;
};

struct blink {
    enum blink_pattern pattern;
    vfd_time start, normal_time, period, until;
};

/* Text or a clear that nobody can see, unless a scroll is yet to come. */
struct unseen {
    const char *what; /* NULL if there is none */
    uint64_t offset;
    int column, view;
    int window;
    bool all_screen;
};

struct command;

struct parser {
    uint64_t start, offset; /* of the command, and of the byte being executed */
    int code_length;
    uint8_t code[MAX_CODE];
    const struct command *command; /* once its code is whole */
    int parameter, parameter_bytes;
    int values[MAX_PARAMETERS];
    unsigned bad; /* a bit for each parameter */
    int payload_left;
    bool reported_unfinished;
};

struct gu7000 {
    struct board board;
    struct parser parser;
    struct utf8_watch utf8;
    struct unseen unseen;
    vfd_time duration; /* of the byte being executed */

    /* What ESC @ returns to its default. */
    struct settings {
        struct window windows[WINDOW_COUNT];
        int selected;
        bool all_screen;
        int magnify_x, magnify_y;
        bool reverse;
        enum logic logic;
        int slide_speed;
        int brightness;
        bool power;
        int view; /* the byte of the ring that is at the glass's corner */
        struct scroll scroll;
        struct blink blink;
        enum saver saver;
        vfd_time saver_start;
        struct slide slide;
        struct image image;
        struct dot_text dot_text;
        struct download download;
        struct font font;
    } set;

    int columns, rows;
    uint8_t memory[]; /* row after row, bit 7 the top dot; then as much again as a scratch copy */
};

static inline const struct gu7000_dialect *dialect_of(const struct gu7000 *self)
{
    return &board_model(&self->board)->dialect;
}

static inline const struct gu7000_times *times_of(const struct gu7000 *self)
{
    return &board_model(&self->board)->times;
}

static inline int glass_width(const struct gu7000 *self)
{
    return board_model(&self->board)->tube.width;
}

static inline struct window *current_window(struct gu7000 *self)
{
    return &self->set.windows[self->set.selected];
}

/* §6.10 gives the two ends of each range; the longer is for all 1120 bytes of its memory. */
static inline vfd_time time_for(struct time_range range, int bytes)
{
    enum { WHOLE_MEMORY = 1120 };
    vfd_time share = (vfd_time)min(bytes, WHOLE_MEMORY);
    return (range.least * (WHOLE_MEMORY - share) + range.most * share) / WHOLE_MEMORY;
}

/* A mistake in the command under way. */
static inline void complain(struct gu7000 *self, const char *code, const char *message)
{
    board_mistake(&self->board, code, self->parser.start, self->parser.offset, message);
}

#endif
