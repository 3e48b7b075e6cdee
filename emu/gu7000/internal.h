/* The state of the ESC/US firmware. Sections are the NAGP1250AB datasheet's unless named. */
#ifndef EMU_GU7000_INTERNAL_H
#define EMU_GU7000_INTERNAL_H

#include <string.h>

#include "emu/firmware.h"
#include "emu/hints/hints.h"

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

/* ---- parser.c ---- */

void parser_take(struct gu7000 *self, struct input input);

static inline bool parser_is_idle(const struct parser *parser)
{
    return parser->code_length == 0;
}

static inline void parser_end_command(struct parser *parser)
{
    parser->code_length = 0;
    parser->command = NULL;
}

/* Ends a run of bytes that might be UTF-8, at the byte that follows it. */
void parser_end_word(struct gu7000 *self, uint8_t next);

/* ---- messages.c ---- */

void explain_parameters(const struct gu7000 *self, struct phrase *detail);

/* The code so far begins none of this model's commands. */
void report_unknown(struct gu7000 *self);

/* Call when no more parameters will be read, and before the command takes effect. */
void report_bad_parameter(struct gu7000 *self);

void report_unfinished(struct gu7000 *self);

/* ---- font.c ---- */

enum { WIDTH_SPACE_LEFT = 1, WIDTH_PROPORTIONAL = 2 };

void font_make_cell(struct gu7000 *self, uint8_t code, bool lowered);

static inline const struct cell *font_cell(struct gu7000 *self, uint8_t code, bool lowered)
{
    const struct cell *cell = &self->set.font.cells[lowered][code];
    if (!cell->width)
        font_make_cell(self, code, lowered);
    return cell;
}

/* The width of a tab or a backspace, unmagnified (§6.10.1). */
static inline int font_nominal_width(const struct gu7000 *self)
{
    return 6 + (self->set.font.width_mode & WIDTH_SPACE_LEFT);
}

/* What the code stands for in Unicode; 0 if the user has drawn it. */
uint32_t font_character(const struct gu7000 *self, uint8_t code);

void font_get_tables(const struct gu7000 *self, struct code_tables *tables);

/* Commands. */
void select_national_set(struct gu7000 *self, const int *values);
void select_code_page(struct gu7000 *self, const int *values);
void select_width_mode(struct gu7000 *self, const int *values);
void select_user_set(struct gu7000 *self, const int *values);
void delete_user_glyph(struct gu7000 *self, const int *values);
void begin_download(struct gu7000 *self, const int *values);
void take_download(struct gu7000 *self, uint8_t byte);

/* ---- memory.c ---- */

/* Columns of up to 8 dots, side by side. x and y are in dots from the window's corner. */
struct strip {
    int x, y;
    const uint8_t *columns;
    int count;
    uint8_t mask; /* the dots of each column that take part */
};

/* The mask for the top `height` dots; all 8 if there are more. */
static inline uint8_t top_dots(int height)
{
    return (uint8_t)(0xFF00 >> min(height, 8));
}

static inline int memory_size(const struct gu7000 *self)
{
    return self->columns * self->rows;
}

static inline uint8_t *window_row(struct gu7000 *self, int y)
{
    const struct window *window = current_window(self);
    return self->memory + (window->top + y) * self->columns + window->left;
}

void memory_blend(struct gu7000 *self, struct strip strip);

/* Applies reverse, then the write logic. Most strips need neither, and are whole bytes that fit. */
static inline void memory_paint(struct gu7000 *self, struct strip strip)
{
    const struct window *window = current_window(self);
    bool fits =
        strip.x >= 0 && strip.x + strip.count <= window->width && strip.y < window->rows * 8;
    if (fits && strip.mask == 0xFF && strip.y % 8 == 0 && !self->set.reverse &&
        self->set.logic == LOGIC_NORMAL)
        memcpy(window_row(self, strip.y / 8) + strip.x, strip.columns, (size_t)strip.count);
    else
        memory_blend(self, strip);
}

/* Each returns how many bytes it has touched. */
int memory_clear(struct gu7000 *self);
int memory_move_up(struct gu7000 *self, int rows);
int memory_move_left(struct gu7000 *self, int y, int rows, int columns);

/* Makes a copy of all memory, which lasts until the next. */
const uint8_t *memory_copy(struct gu7000 *self);

/* Memory is also one ring of bytes, column after column (§6.10.23). This reads the start of a row
 * as it is seen from the ring's byte `origin`. */
void ring_read(const struct gu7000 *self, const uint8_t *memory, int origin, int row, uint8_t *to,
               int count);

/* Moves all of memory, so that the byte `origin` comes first. */
void ring_turn(struct gu7000 *self, int origin);

/* ---- text.c ---- */

void text_write(struct gu7000 *self, uint8_t code);

/* Takes the next step of a slide in MD3. Returns its time, or 0 if there is none. */
vfd_time text_slide(struct gu7000 *self);

/* Writes unmagnified ASCII for as long as nothing has to scroll, and returns how much. */
bool text_can_run(const struct gu7000 *self, uint8_t first);
size_t text_run(struct gu7000 *self, const uint8_t *codes, size_t count);

/* Commands. */
void backspace(struct gu7000 *self, const int *values);
void tab(struct gu7000 *self, const int *values);
void line_feed(struct gu7000 *self, const int *values);
void carriage_return(struct gu7000 *self, const int *values);

/* ---- images.c ---- */

enum { CONTINUE_TEXT = 0xFFFF };

/* Takes more of the image's data, no more than it has left. */
bool image_can_run(const struct gu7000 *self);
void image_run(struct gu7000 *self, const uint8_t *bytes, int count);

/* Commands. */
void begin_image(struct gu7000 *self, const int *values);
void begin_dot_image(struct gu7000 *self, const int *values);
void take_image(struct gu7000 *self, uint8_t byte);
void copy_dots(struct gu7000 *self, const int *values);
void begin_dot_text(struct gu7000 *self, const int *values);
void take_dot_text(struct gu7000 *self, uint8_t byte);

/* ---- windows.c ---- */

/* Makes window 0 the area that holds this memory column, and puts its cursor there. */
void place_base_window(struct gu7000 *self, int column);

/* Commands. */
void set_cursor(struct gu7000 *self, const int *values);
void home(struct gu7000 *self, const int *values);
void clear(struct gu7000 *self, const int *values);
void select_mode(struct gu7000 *self, const int *values);
void show_cursor(struct gu7000 *self, const int *values);
void select_window(struct gu7000 *self, const int *values);
void select_window_by_code(struct gu7000 *self, const int *values);
void define_window(struct gu7000 *self, const int *values);
void select_screen_mode(struct gu7000 *self, const int *values);

/* ---- actions.c ---- */

/* Commands. */
void start_wait(struct gu7000 *self, const int *values);
void start_scroll(struct gu7000 *self, const int *values);
void start_blink(struct gu7000 *self, const int *values);
void start_saver(struct gu7000 *self, const int *values);

/* ---- settings.c ---- */

enum { FULL_BRIGHTNESS = 8 };

void restore_defaults(struct gu7000 *self);

/* Commands. */
void initialise(struct gu7000 *self, const int *values);
void magnify(struct gu7000 *self, const int *values);
void select_reverse(struct gu7000 *self, const int *values);
void select_logic(struct gu7000 *self, const int *values);
void select_slide_speed(struct gu7000 *self, const int *values);
void select_brightness(struct gu7000 *self, const int *values);

/* ---- glass.c ---- */

/* The byte of the ring that is at the corner of memory as it is addressed, and of the glass. */
int memory_origin(const struct gu7000 *self);
int glass_origin(const struct gu7000 *self);

void glass_read(const struct gu7000 *self, uint8_t *dots);
void glass_read_memory(const struct gu7000 *self, uint8_t *dots);
vfd_time glass_next_change(const struct gu7000 *self);

/* ---- offscreen_hint.c ---- */

/* Whether there could be anything to note in the current window. */
bool unseen_is_possible(const struct gu7000 *self);

/* `what` was drawn on these columns of the current window. */
void unseen_note(struct gu7000 *self, const char *what, int x, int width);

/* Something has moved, and may have come into sight. */
static inline void unseen_forget(struct gu7000 *self)
{
    self->unseen.what = NULL;
}

void unseen_hint(struct gu7000 *self);

#endif
