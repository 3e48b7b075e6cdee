/* The state of the ESC/US firmware. Sections are the NAGP1250AB datasheet's unless named. */
#ifndef EMU_GU7000_INTERNAL_H
#define EMU_GU7000_INTERNAL_H

#include <string.h>

#include "emu/firmware.h"
#include "emu/hints/hints.h"

enum { WINDOW_COUNT = 5, USER_SET_SIZE = 16, ALL_USER_SETS = 0xE0 };
enum { MAX_CODE = 4, MAX_PARAMETERS = 10, MAX_CELL = 7 };
enum { FIRST_TEXT = 0x20 }; /* the bytes below it begin commands */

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
    bool has_text, has_image; /* since it was last cleared; for a hint */
};

/* A character with its spacing, unmagnified. */
struct cell {
    uint8_t columns[MAX_CELL];
    uint8_t width;
};

/* A cell, magnified. */
struct scaled_glyph {
    int width, rows;
    uint8_t columns[MAX_MAGNIFICATION][MAX_CELL * MAX_MAGNIFICATION];
};

/* A glyph is kept with all that it was made from, so it never has to be invalidated. */
struct cached_glyph {
    struct cell cell;
    int across; /* the other magnification is the glyph's rows */
    struct scaled_glyph glyph;
};

struct user_glyph {
    uint8_t code; /* 0 in a free slot */
    struct cell dots;
};

struct font {
    int national_set, code_page; /* indices into the font tables */
    int width_mode;
    int user_set;
    struct user_glyph user_glyphs[MAX_USER_SETS][USER_SET_SIZE];
    struct cell cells[2][256]; /* a cache, by [lowered one dot][code] */
};

/* The state of ESC & while its data arrives. */
struct download {
    int set, code, column;
    bool overflowed;
    struct cell dots;
};

/* An image while its data arrives. Here y and height are in dots. */
struct image {
    int x, y, height, rows;
    int taken, row; /* the next byte goes on this row of column x */
};

struct dot_text {
    int x, y;
    bool reverse;
};

/* MD3 text, entering one column at a time. */
struct md3_scroll {
    bool draws;
    struct scaled_glyph glyph;
};

/* The scroll action changes the state at once. glass.c subtracts the shifts not yet due. */
struct scroll {
    vfd_time start, period;
    int bytes, repeats;
};

struct blink {
    enum blink_pattern pattern;
    vfd_time start, normal_time, period, until;
};

/* Text or a clear that is off the glass, unless a later scroll brings it into view. */
struct offscreen_text {
    const char *what; /* NULL if there is none */
    uint64_t offset;
    int column, view;
    int window;
    bool all_screen;
};

/* A shortcut for speed: the part of the cursor's row in which a character need only be copied to
 * memory. It is on the glass, short of the window's edge, and neither magnified nor blended. */
struct plain_row {
    bool known; /* false after a command, a reset or a new row */
    bool lowered;
    int origin; /* the index in memory of the window's column 0 */
    int end;    /* the cursor must stay below this */
};

struct command_spec;

/* A command of the host's, which the parser may have taken for something else. */
struct found_command {
    const struct command_spec *command; /* NULL if there is none */
    uint64_t offset;
    int size;
};

/* An image's data and what follows it, up to the next bytes that are surely a command. */
struct image_watch {
    bool open;
    uint64_t skip_until;       /* before this offset, only ESC and US need a look */
    uint64_t start, data, end; /* the offsets of the command, its data, and the byte after that */
    int width, height;         /* 0 if a mistake has ended the command before its data */
    diag_id cause;
    uint8_t recent[8];
    int recent_count;

    struct found_command suspect; /* among the data */
    bool is_certain;              /* no picture would hold it by chance */
    bool only_text;               /* the data since then could be text and commands */

    bool is_past_end;
    uint64_t first_blank; /* the first 00 or FF after the data; 0 if there is none */
    int strays;           /* bytes after the data that begin no command */
    uint64_t last_stray;
};

/* The text since the last command: the offset and the cursor at which it began. */
struct text_run {
    uint64_t offset;
    int x, y;
};

/* A hint that depends on what the host sends next. */
struct doubt {
    enum { NO_DOUBT, CURSOR_IN_CHARACTER, SAVER_UNSEEN } kind;
    uint64_t offset;
    vfd_time lasted; /* the saver */
};

struct parser {
    uint64_t start, offset; /* of the command, and of the byte being executed */
    int code_length;
    uint8_t code[MAX_CODE];
    const struct command_spec *candidate; /* the first that begins with the code so far */
    const struct command_spec *command;   /* once its code is whole */
    int parameter, parameter_bytes;
    int values[MAX_PARAMETERS];
    unsigned bad; /* a bit for each parameter */
    int payload_left;
    bool reported_unfinished;
};

struct gu7000 {
    struct firmware_base base;
    struct parser parser;
    const struct command_spec *first_commands[FIRST_TEXT]; /* that begin with each byte */
    const struct command_spec *first_anywhere[FIRST_TEXT]; /* the same, on any model */
    struct utf8_run utf8;
    struct offscreen_text offscreen;
    struct image_watch image_watch;
    struct text_run text_run;
    struct doubt doubt;
    vfd_time duration;     /* of the byte being executed */
    vfd_time halted_until; /* by an action or MD3, whose unit every datasheet gives */
    struct plain_row plain_row;
    struct cached_glyph scaled_glyphs[96]; /* enough for each ASCII code to have its own */

    /* What ESC @ returns to its default. */
    struct gu7000_settings {
        struct window windows[WINDOW_COUNT];
        int selected;
        bool all_screen;
        int magnify_x, magnify_y;
        bool reverse;
        enum logic logic;
        int md3_speed;
        int brightness;
        uint8_t backlight[3]; /* red, green and blue */
        bool power;
        int view; /* the byte of the ring that is at the glass's corner */
        struct scroll scroll;
        struct blink blink;
        enum saver saver;
        vfd_time saver_start;
        struct md3_scroll md3;
        struct image image;
        struct dot_text dot_text;
        struct download download;
        struct font font;
    } settings;

    int columns, rows;
    uint8_t memory[]; /* row after row, bit 7 the top dot; a scratch copy follows it */
};

/* Executes a command. `values` are its parameters, in the order of its row in commands.c. */
typedef void command_handler(struct gu7000 *self, const int *values);

static inline const struct gu7000_dialect *dialect_of(const struct gu7000 *self)
{
    return &model_of(&self->base)->dialect;
}

static inline const struct gu7000_times *times_of(const struct gu7000 *self)
{
    return &model_of(&self->base)->times;
}

static inline int glass_width(const struct gu7000 *self)
{
    return model_of(&self->base)->tube.width;
}

static inline struct window *current_window(struct gu7000 *self)
{
    return &self->settings.windows[self->settings.selected];
}

/* Interpolates between the two times of §6.10. The longer is for all 1120 bytes of memory. */
static inline vfd_time time_for(struct time_range range, int bytes)
{
    enum { WHOLE_MEMORY = 1120 };
    if (!bytes)
        return range.least;
    vfd_time share = (vfd_time)min(bytes, WHOLE_MEMORY);
    return (range.least * (WHOLE_MEMORY - share) + range.most * share) / WHOLE_MEMORY;
}

/* ---- parser.c ---- */

vfd_time vfd_gu7000_execute(struct firmware_base *base, const struct host_input *input);

static inline bool parser_is_idle(const struct parser *parser)
{
    return parser->code_length == 0;
}

static inline void parser_end_command(struct parser *parser)
{
    parser->code_length = 0;
    parser->command = NULL;
}

/* ---- messages.c ---- */

void vfd_gu7000_describe_parameters(const struct gu7000 *self, struct strbuf *detail);
bool vfd_gu7000_get_command(const struct firmware_base *base, size_t index, vfd_command *out);

/* The code so far begins none of this model's commands. */
void vfd_gu7000_report_unknown(struct gu7000 *self);

/* Call when no more parameters will be read, and before the command takes effect. */
void vfd_gu7000_report_bad_parameter(struct gu7000 *self);

void vfd_gu7000_report_unfinished(struct gu7000 *self);
command_handler vfd_gu7000_report_not_emulated;

/* ---- font.c ---- */

enum { WIDTH_MODE_SPACE_LEFT = 1, WIDTH_MODE_PROPORTIONAL = 2 };

SELDOM void vfd_gu7000_make_cell(struct gu7000 *self, uint8_t code, bool lowered);

static inline const struct cell *font_cell(struct gu7000 *self, uint8_t code, bool lowered)
{
    const struct cell *cell = &self->settings.font.cells[lowered][code];
    if (!cell->width)
        vfd_gu7000_make_cell(self, code, lowered);
    return cell;
}

/* The width of a tab or a backspace, unmagnified (§6.10.1). */
static inline int font_nominal_width(const struct gu7000 *self)
{
    return 6 + (self->settings.font.width_mode & WIDTH_MODE_SPACE_LEFT);
}

/* What the code stands for in Unicode; 0 if the user has drawn it. */
uint32_t vfd_gu7000_character(const struct gu7000 *self, uint8_t code);

void vfd_gu7000_get_code_tables(const struct firmware_base *base, struct code_tables *tables);

command_handler vfd_gu7000_select_national_set, vfd_gu7000_select_code_page,
    vfd_gu7000_select_width_mode, vfd_gu7000_select_user_set, vfd_gu7000_delete_user_glyph,
    vfd_gu7000_begin_download;
void vfd_gu7000_download_byte(struct gu7000 *self, uint8_t byte);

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

static inline uint8_t *window_row(struct gu7000 *self, const struct window *window, int y)
{
    return self->memory + ((window->top + y) * self->columns + window->left);
}

void vfd_gu7000_memory_blend(struct gu7000 *self, int x, int y, const uint8_t *columns, int count,
                             uint8_t mask);

static inline bool blends(const struct gu7000 *self)
{
    return self->settings.reverse || self->settings.logic != LOGIC_NORMAL;
}

/* Applies reverse, then the write logic. Most strips need neither, and are whole bytes that fit. */
static inline void memory_paint(struct gu7000 *self, const struct window *window,
                                struct strip strip)
{
    bool fits =
        strip.x >= 0 && strip.x + strip.count <= window->width && strip.y < window->rows * 8;
    if (fits && strip.mask == 0xFF && strip.y % 8 == 0 && !blends(self))
        copy_bytes(window_row(self, window, strip.y / 8) + strip.x, strip.columns, strip.count);
    else
        vfd_gu7000_memory_blend(self, strip.x, strip.y, strip.columns, strip.count, strip.mask);
}

/* Each returns how many bytes it has touched. */
int vfd_gu7000_memory_move_up(struct gu7000 *self, int rows);
int vfd_gu7000_memory_move_left(struct gu7000 *self, int y, int rows, int columns);

/* Makes a copy of all memory, which lasts until the next. */
const uint8_t *vfd_gu7000_memory_copy(struct gu7000 *self);

/* Memory is also one ring of bytes, column after column (§6.10.23). This reads the start of a row
 * as it is seen from the ring's byte `origin`. */
void vfd_gu7000_ring_read(const struct gu7000 *self, const uint8_t *memory, int origin, int row,
                          uint8_t *to, int count);

/* Moves all of memory, so that the byte `origin` comes first. */
void vfd_gu7000_ring_rotate(struct gu7000 *self, int origin);

/* ---- text.c ---- */

void vfd_gu7000_find_plain_row(struct gu7000 *self);
void vfd_gu7000_write_any_character(struct gu7000 *self, uint8_t code);

/* Most characters have a cell in the cache already, and fall in the plain part of their row. */
static inline void write_character(struct gu7000 *self, uint8_t code)
{
    const struct plain_row *row = &self->plain_row;
    if (!row->known)
        vfd_gu7000_find_plain_row(self);
    struct window *window = current_window(self);
    const struct cell *cell = &self->settings.font.cells[row->lowered][code];
    int x = window->x;
    window->has_text = true;
    if (!cell->width || x + cell->width >= row->end) {
        vfd_gu7000_write_any_character(self, code);
        return;
    }
    window->x += cell->width;
    self->duration = times_of(self)->character.least;
    copy_bytes(self->memory + row->origin + x, cell->columns, cell->width);
}

/* Scrolls MD3 text by one column, and returns the time taken. */
vfd_time vfd_gu7000_md3_step(struct firmware_base *base);

command_handler vfd_gu7000_backspace, vfd_gu7000_tab, vfd_gu7000_line_feed,
    vfd_gu7000_carriage_return;

/* ---- images.c ---- */

enum { CONTINUE_TEXT = 0xFFFF };

command_handler vfd_gu7000_begin_image, vfd_gu7000_begin_dot_image, vfd_gu7000_copy_dots,
    vfd_gu7000_begin_dot_text;
void vfd_gu7000_image_byte(struct gu7000 *self, uint8_t byte);
void vfd_gu7000_dot_text_byte(struct gu7000 *self, uint8_t byte);

/* ---- windows.c ---- */

/* Makes window 0 the area that holds this memory column, and puts its cursor there. */
void vfd_gu7000_place_base_window(struct gu7000 *self, int column);

command_handler vfd_gu7000_set_cursor, vfd_gu7000_home, vfd_gu7000_clear, vfd_gu7000_select_mode,
    vfd_gu7000_show_cursor, vfd_gu7000_select_window, vfd_gu7000_select_window_by_code,
    vfd_gu7000_define_window, vfd_gu7000_select_screen_mode;

/* ---- settings.c ---- */

enum { FULL_BRIGHTNESS_LEVEL = 8 };

void vfd_gu7000_restore_defaults(struct gu7000 *self);

command_handler vfd_gu7000_initialise, vfd_gu7000_magnify, vfd_gu7000_select_reverse,
    vfd_gu7000_select_logic, vfd_gu7000_select_md3_speed, vfd_gu7000_select_brightness,
    vfd_gu7000_select_backlight, vfd_gu7000_start_wait, vfd_gu7000_start_scroll,
    vfd_gu7000_start_blink, vfd_gu7000_start_saver;

/* ---- glass.c ---- */

/* The index in the ring of the top left byte: of memory as commands see it, and of the glass. */
int vfd_gu7000_memory_origin(const struct gu7000 *self);
int vfd_gu7000_glass_origin(const struct gu7000 *self);

void vfd_gu7000_read_glass(const struct firmware_base *base, uint8_t *dots);
void vfd_gu7000_read_memory(const struct firmware_base *base, uint8_t *dots);
vfd_time vfd_gu7000_next_change(const struct firmware_base *base);

/* ---- image_hint.c ---- */

/* Call as an image's data is about to come; or after reporting a mistake that leaves a command's
 * data to be read as text and commands. */
void vfd_gu7000_watch_image(struct gu7000 *self, int width, int height);
void vfd_gu7000_watch_dropped_data(struct gu7000 *self);

/* Gives any hint now, from the bytes so far. */
void vfd_gu7000_end_watch(struct gu7000 *self);

void vfd_gu7000_watch_byte(struct gu7000 *self, uint8_t byte);

static inline bool begins_long_command(uint8_t byte)
{
    return byte == 0x1B || byte == 0x1F;
}

/* Call before each byte is parsed. */
static inline void watch_byte(struct gu7000 *self, uint8_t byte)
{
    const struct image_watch *watch = &self->image_watch;
    if (watch->open && (self->parser.offset >= watch->skip_until || begins_long_command(byte)))
        vfd_gu7000_watch_byte(self, byte);
}

/* ---- intent_hints.c ---- */

/* Either may leave a doubt. Call them before the cursor moves, and as a byte ends a saver. */
void vfd_gu7000_note_cursor_move(struct gu7000 *self, int column, int row);
SELDOM void vfd_gu7000_end_saver(struct gu7000 *self);

/* Call if there is one, once the next command is known; or with NULL, before text or padding. */
SELDOM void vfd_gu7000_settle_doubt(struct gu7000 *self, const struct command_spec *command);

SELDOM void vfd_gu7000_hint_too_wide(struct gu7000 *self, int width);
void vfd_gu7000_hint_if_image_scrolls(struct gu7000 *self);

/* ---- offscreen_hint.c ---- */

static inline int view_column(const struct gu7000 *self)
{
    return self->settings.view ? self->settings.view / self->rows : 0;
}

/* How far a memory column is from the glass's left edge, going right round the ring. */
static inline int distance_from_view(const struct gu7000 *self, int column)
{
    int ahead = column - view_column(self);
    return ahead < 0 ? ahead + self->columns : ahead;
}

/* `what` was drawn on these columns of the current window. */
void vfd_gu7000_offscreen_note(struct gu7000 *self, const char *what, int x, int width);

/* Call after a scroll, which may have brought the text into view. */
static inline void offscreen_forget(struct gu7000 *self)
{
    self->offscreen.what = NULL;
}

void vfd_gu7000_offscreen_hint(struct gu7000 *self);

#endif
