#include "app/picture_trace.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/trace/event.h"
#include "render/frame_file.h"
#include "render/rect.h"
#include "util/minmax.h"
#include "util/suggest.h"

struct picture *picture_parse_any(const uint8_t *bytes, size_t size, const char *name,
                                  const struct environment *environment, struct error *error)
{
    if (!size || bytes[0] != 0x89)
        return picture_parse(bytes, size, name, error);
    if (environment->parse_png)
        return environment->parse_png(bytes, size, name, error);
    error_set(error, "%s: a PNG cannot be read here; save it as a PBM, PGM or PAM", name);
    return NULL;
}

/* ---- Each command set's commands. A frame's top left dot goes to (x, y). ---- */

#define PUT(out, ...) put_bytes(out, (const int[]){__VA_ARGS__}, COUNT(((int[]){__VA_ARGS__})))

static void put_bytes(struct writer *out, const int *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        writer_putc(out, bytes[i] & 0xFF);
}

static int dot_at(const struct frame *frame, int x, int y)
{
    return x >= 0 && x < frame->width && y >= 0 && y < frame->height &&
           frame->dots[y * frame->width + x];
}

/* The 8 dots from (x, top) down, with the top one in bit 7. */
static int column_byte(const struct frame *frame, int x, int top)
{
    int byte = 0;
    for (int y = top; y < top + 8; y++)
        byte = byte << 1 | dot_at(frame, x, y);
    return byte;
}

/* An image is whole rows of 8 dots, so it is padded above and below. */
static void draw_gu7000(const struct frame *frame, int x, int y, struct writer *out)
{
    int rows = (y % 8 + frame->height + 7) / 8;
    PUT(out, 0x1F, '$', x, x >> 8, y / 8, 0);
    PUT(out, 0x1F, '(', 'f', 0x11, frame->width, frame->width >> 8, rows, 0, 1);
    for (int column = 0; column < frame->width; column++)
        for (int row = 0; row < rows; row++)
            PUT(out, column_byte(frame, column, 8 * row - y % 8));
}

static void draw_gu7806(const struct frame *frame, int x, int y, struct writer *out)
{
    PUT(out, COMMAND_PREFIX, 0xF1, x, y, x + frame->width - 1, y + frame->height - 1, 'V');
    for (int top = 0; top < frame->height; top += 8)
        for (int column = 0; column < frame->width; column++)
            PUT(out, column_byte(frame, column, top));
}

/* On most models, only a character of 7 columns keeps its eighth row. */
static void define_gu7000(const struct frame *frame, int x, int y, int code, const vfd *module,
                          struct writer *out)
{
    int64_t keeps_row_8 = 0;
    vfd_get_value(module, "user_5x8", &keeps_row_8);
    int width = x + frame->width <= 5 && (y + frame->height <= 7 || keeps_row_8) ? 5 : 7;
    PUT(out, 0x1B, '&', 1, code, code, width);
    for (int column = 0; column < width; column++)
        PUT(out, column_byte(frame, column - x, -y));
    PUT(out, 0x1B, '%', 1);
}

/* A row's top three bits are not shown, so one of them keeps a row from being the command prefix.
 * The last command sends later text to the glass again, and not to the character. */
static void define_gu7806(const struct frame *frame, int x, int y, int code, const vfd *module,
                          struct writer *out)
{
    (void)module;
    PUT(out, COMMAND_PREFIX, 0x40 + 8 * code);
    for (int row = 0; row < 8; row++) {
        int byte = 0;
        for (int column = 0; column < 5; column++)
            byte = byte << 1 | dot_at(frame, column - x, row - y);
        PUT(out, byte == COMMAND_PREFIX ? byte | 0x20 : byte);
    }
    PUT(out, COMMAND_PREFIX, 0x80);
}

static const struct command_set {
    const char *name;
    void (*draw)(const struct frame *frame, int x, int y, struct writer *out);
    void (*define)(const struct frame *frame, int x, int y, int code, const vfd *module,
                   struct writer *out);
    int character_width, character_height;
    long first_code, last_code;
} command_sets[] = {
    {"gu7000", draw_gu7000, define_gu7000, 7, 8, 0x20, 0xFF},
    {"gu7806", draw_gu7806, define_gu7806, 5, 8, 0x00, 0x07},
};

static const struct command_set *command_set_of(const vfd *module)
{
    const struct command_set *set = command_sets;
    while (set + 1 < command_sets + COUNT(command_sets) &&
           strcmp(set->name, vfd_get_info(module)->command_set) != 0)
        set++;
    return set;
}

/* ---- Where the picture goes ---- */

static bool parse_pair(const char *text, const char *separators, int *first, int *second)
{
    enum { MOST = 9999 };
    char *end;
    long a = strtol(text, &end, 10);
    if (!isdigit((unsigned char)*text) || !is_among(*end, separators) ||
        !isdigit((unsigned char)end[1]))
        return false;
    long b = strtol(end + 1, &end, 10);
    *first = (int)(a < MOST ? a : MOST);
    *second = (int)(b < MOST ? b : MOST);
    return !*end;
}

static bool is_centred(const char *place)
{
    return place && suggest_find((const char *const[]){"centre", "center", NULL}, place) >= 0;
}

/* The largest size within the area that has the picture's shape, on dots that are not square. */
static void fit(const struct picture *picture, const vfd_info *info, struct rect *area)
{
    double pixel_shape = picture->is_dot_shaped ? 1 : (double)info->pitch_y_um / info->pitch_x_um;
    double aspect = pixel_shape * picture->width / picture->height;
    double height = fmin(area->height, area->width / aspect);
    area->width = max((int)lround(height * aspect), 1);
    area->height = max((int)lround(height), 1);
}

/* `room` is the glass or a user character, which `what` names. */
static bool lay_out(const struct picture *picture, const struct picture_job *job, struct rect room,
                    const char *what, struct rect *area, struct error *error)
{
    const struct picture_settings *settings = job->settings;
    const char *place = settings->place, *size = settings->size;
    *area = (struct rect){0, 0, picture->width, picture->height};
    if (place && !is_centred(place) && !parse_pair(place, ",", &area->x, &area->y))
        return error_set(error, "--place %.200s: give X,Y in dots, as in 20,8, or centre", place);
    if (area->x >= room.width || area->y >= room.height)
        return error_set(error, "--place %.200s: %s has only %dx%d dots", place, what, room.width,
                         room.height);
    int width = room.width - area->x, height = room.height - area->y;
    if (size &&
        !(parse_pair(size, "xX", &area->width, &area->height) && area->width && area->height))
        return error_set(error, "--size %.200s: give WIDTHxHEIGHT in dots, as in 40x16", size);
    bool is_large = area->width > width || area->height > height;
    if (size || settings->fit || (settings->fit_if_large && is_large)) {
        area->width = size ? min(area->width, width) : width;
        area->height = size ? min(area->height, height) : height;
        fit(picture, vfd_get_info(job->module), area);
    }
    if (area->width > width || area->height > height)
        return error_set(error,
                         "%s: the picture is %dx%d, and %s has room for %dx%d dots%s; --fit scales "
                         "it, and keeps its shape",
                         job->name, area->width, area->height, what, width, height,
                         area->x || area->y ? " from that place" : "");
    if (is_centred(place)) {
        area->x = (room.width - area->width) / 2;
        area->y = (room.height - area->height) / 2;
    }
    return true;
}

/* ---- The whole ---- */

static bool parse_code(const char *text, const struct command_set *set, int *code,
                       struct error *error)
{
    char *end;
    long number = strtol(text, &end, 16);
    end += end > text && is_among(*end, "hH");
    *code = (int)number;
    return (!*end && number >= set->first_code && number <= set->last_code) ||
           error_set(error,
                     "--character %.200s: this model takes a code in hex, from %02lX to %02lX",
                     text, set->first_code, set->last_code);
}

static void note(struct writer *notes, const char *name, const char *text)
{
    if (writer_begin_note(notes, name))
        writer_printf(notes, "%s\n", text);
}

void picture_note_unused(const struct picture_settings *settings, const char *name,
                         struct writer *notes)
{
    const struct picture_tone *tone = &settings->tone;
    if (settings->place || settings->size || settings->character || settings->fit || tone->invert ||
        tone->dither || tone->threshold)
        note(notes, name, "this is no picture, so the options for one do nothing");
}

bool picture_write_commands(const struct picture *picture, const struct picture_job *job,
                            struct writer *out, struct error *error)
{
    const struct command_set *set = command_set_of(job->module);
    const vfd_info *info = vfd_get_info(job->module);
    const char *character = job->settings->character;
    struct rect area, glass = {0, 0, info->width, info->height};
    struct rect cell = {0, 0, set->character_width, set->character_height};
    int code = 0;
    bool is_placed = character ? parse_code(character, set, &code, error) &&
                                     lay_out(picture, job, cell, "a user character", &area, error)
                               : lay_out(picture, job, glass, "the glass", &area, error);
    if (!is_placed)
        return false;
    struct frame *frame = picture_to_frame(picture, area.width, area.height, &job->settings->tone);
    if (!frame)
        return error_set(error, "out of memory");
    if (!memchr(frame->dots, 1, (size_t)area.width * (size_t)area.height))
        note(job->notes, job->name, "no dot is lit; see --invert, --threshold and --dither");
    if (character)
        set->define(frame, area.x, area.y, code, job->module, out);
    else
        set->draw(frame, area.x, area.y, out);
    free(frame);
    return !out->failed || error_set(error, "out of memory");
}
