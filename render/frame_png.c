#include "render/frame_png.h"

#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "render/phosphor.h"

enum { DEFAULT_WIDTH = 1200, MAX_SIDE = 1 << 18, MAX_ALLOCATION = 4 << 20 };

/* The chunk's numbers, in order. X and Y are the middle of the first dot. A dot is lit if red,
 * green and blue there add up to more than the threshold. */
enum { COLUMNS, ROWS, X, Y, PITCH_X, PITCH_Y, THRESHOLD, GRID_SIZE };

/* libpng leaves by longjmp(), so everything that must be freed afterwards is kept here. */
struct png_call {
    const char *name;
    struct error *error;
    png_structp png;
    png_infop header;

    /* Writing. */
    const struct phosphor_picture *picture;
    struct frame_grid grid_text;

    /* Reading. */
    const uint8_t *next;
    size_t left;
    long grid[GRID_SIZE];
    uint8_t *line;
    struct frame *frame;
    struct picture *plain;
};

static void on_error(png_structp png, png_const_charp message)
{
    const struct png_call *call = png_get_error_ptr(png);
    error_set(call->error, "%s: %s", call->name, message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static bool run_guarded(struct png_call *call, void (*work)(struct png_call *))
{
    call->header = png_create_info_struct(call->png);
    if (!call->header)
        return error_set(call->error, "%s: out of memory", call->name);
    if (setjmp(png_jmpbuf(call->png)))
        return false;
    work(call);
    return true;
}

/* ---- Writing ---- */

static png_color colour_of(uint32_t rgb)
{
    return (png_color){(png_byte)(rgb >> 16), (png_byte)(rgb >> 8), (png_byte)rgb};
}

static void write_bytes(png_structp png, png_bytep bytes, size_t count)
{
    writer_put(png_get_io_ptr(png), bytes, count);
}

static void write_picture(struct png_call *call)
{
    const struct phosphor_picture *picture = call->picture;
    const struct tube_layout *layout = &picture->layout;

    png_color palette[SHADE_COUNT];
    for (int shade = 0; shade < SHADE_COUNT; shade++)
        palette[shade] = colour_of(picture->palette[shade]);
    png_text text = {.compression = PNG_TEXT_COMPRESSION_NONE,
                     .key = (char *)FRAME_GRID_KEY,
                     .text = call->grid_text.text};

    png_set_IHDR(call->png, call->header, (png_uint_32)layout->width, (png_uint_32)layout->height,
                 8, PNG_COLOR_TYPE_PALETTE, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    png_set_PLTE(call->png, call->header, palette, SHADE_COUNT);
    png_set_text(call->png, call->header, &text, 1);
    png_write_info(call->png, call->header);
    for (int y = 0; y < layout->height; y++)
        png_write_row(call->png, picture->shades + y * layout->width);
    png_write_end(call->png, NULL);
}

bool frame_png_write(const struct frame *frame, const vfd_info *info, const struct style *style,
                     struct writer *stream, struct error *error)
{
    struct phosphor *phosphor = phosphor_new(info, style, DEFAULT_WIDTH, error);
    if (!phosphor)
        return false;
    struct png_call call = {.name = "cannot make the PNG", .error = error};
    call.picture = phosphor_paint(phosphor, frame);
    call.grid_text = frame_grid_of(frame, call.picture);
    call.png = png_create_write_struct(PNG_LIBPNG_VER_STRING, &call, on_error, on_warning);
    png_set_write_fn(call.png, stream, write_bytes, NULL);
    bool written = run_guarded(&call, write_picture);
    png_destroy_write_struct(&call.png, &call.header);
    phosphor_free(phosphor);
    return written;
}

/* ---- Reading ---- */

/* A damaged chunk can claim to be gigabytes long, and libpng would clear that much for it. */
static png_voidp allocate(png_structp png, png_alloc_size_t size)
{
    (void)png;
    return size > MAX_ALLOCATION ? NULL : malloc(size);
}

static void read_bytes(png_structp png, png_bytep bytes, size_t count)
{
    struct png_call *call = png_get_io_ptr(png);
    if (count > call->left)
        png_error(png, "the PNG is cut short");
    memcpy(bytes, call->next, count);
    call->next += count;
    call->left -= count;
}

static bool read_grid(struct png_call *call)
{
    png_textp texts = NULL;
    const char *text = "";
    for (int i = png_get_text(call->png, call->header, &texts, NULL) - 1; i >= 0; i--)
        if (strcmp(texts[i].key, FRAME_GRID_KEY) == 0)
            text = texts[i].text;

    long *grid = call->grid;
    for (int i = 0; i < GRID_SIZE; i++) {
        char *end = NULL;
        grid[i] = strtol(text, &end, 10);
        if (end == text || grid[i] < 0 || grid[i] > MAX_SIDE)
            return false;
        text = end;
    }
    return grid[PITCH_X] && grid[PITCH_Y];
}

/* Whether the grid is centred in the picture, to within one pitch, as in all that we write. */
static bool grid_fits(int64_t first, int64_t pitch, int64_t count, int64_t side)
{
    int64_t last = first + pitch * (count - 1);
    return last < side && llabs(side - 1 - last - first) <= pitch;
}

static void read_info(struct png_call *call)
{
    png_set_read_fn(call->png, call, read_bytes);
    png_set_user_limits(call->png, MAX_SIDE, MAX_SIDE);
    png_read_info(call->png, call->header);
}

/* Reads the file once just for the grid, since an optimiser may move text chunks after the
 * pixels. */
static void find_grid(struct png_call *call)
{
    read_info(call);
    if (read_grid(call))
        return;
    png_start_read_image(call->png);
    png_read_end(call->png, call->header);
    if (!read_grid(call))
        png_error(call->png, "vfdemu did not write this PNG, or its text chunks were stripped; "
                             "write it again with -o");
}

static void read_header(struct png_call *call)
{
    const long *grid = call->grid;
    read_info(call);
    if (!grid_fits(grid[X], grid[PITCH_X], grid[COLUMNS],
                   png_get_image_width(call->png, call->header)) ||
        !grid_fits(grid[Y], grid[PITCH_Y], grid[ROWS],
                   png_get_image_height(call->png, call->header)) ||
        png_get_interlace_type(call->png, call->header) != PNG_INTERLACE_NONE)
        png_error(call->png, "the PNG has been resized, cropped or interlaced since vfdemu wrote "
                             "it; write it again with -o");
    png_set_expand(call->png);
    png_set_strip_16(call->png);
    png_set_strip_alpha(call->png);
    png_set_gray_to_rgb(call->png);
    png_read_update_info(call->png, call->header);
}

static void read_picture(struct png_call *call)
{
    const long *grid = call->grid;
    read_header(call);
    call->line = png_malloc(call->png, png_get_rowbytes(call->png, call->header));
    call->frame = frame_for_file(grid[COLUMNS], grid[ROWS], call->name, call->error);

    for (long row = 0, y = 0; call->frame && row < grid[ROWS]; row++) {
        for (; y <= grid[Y] + row * grid[PITCH_Y]; y++)
            png_read_row(call->png, call->line, NULL);
        for (long column = 0; column < grid[COLUMNS]; column++) {
            const uint8_t *rgb = call->line + 3 * (grid[X] + column * grid[PITCH_X]);
            call->frame->dots[row * grid[COLUMNS] + column] =
                rgb[0] + rgb[1] + rgb[2] > grid[THRESHOLD];
        }
    }
}

static void read_plain(struct png_call *call)
{
    read_info(call);
    struct picture *picture = call->plain =
        picture_new((long)png_get_image_width(call->png, call->header),
                    (long)png_get_image_height(call->png, call->header), call->name, call->error);
    png_set_expand(call->png);
    png_set_strip_16(call->png);
    png_set_gray_to_rgb(call->png);
    png_set_add_alpha(call->png, UINT8_MAX, PNG_FILLER_AFTER);
    int passes = png_set_interlace_handling(call->png);
    png_read_update_info(call->png, call->header);
    for (int pass = 0; picture && pass < passes; pass++)
        for (int y = 0; y < picture->height; y++)
            png_read_row(call->png, (png_bytep)&picture->pixels[y * picture->width], NULL);
}

bool frame_png_detect(const uint8_t *bytes, size_t size)
{
    return size && bytes[0] == 0x89;
}

static bool run_pass(struct png_call *call, const uint8_t *bytes, size_t size,
                     void (*work)(struct png_call *))
{
    call->next = bytes;
    call->left = size;
    call->png = png_create_read_struct_2(PNG_LIBPNG_VER_STRING, call, on_error, on_warning, NULL,
                                         allocate, NULL);
    bool done = run_guarded(call, work);
    png_free(call->png, call->line);
    png_destroy_read_struct(&call->png, &call->header, NULL);
    return done;
}

struct frame *frame_png_parse(const uint8_t *bytes, size_t size, const char *name,
                              struct error *error)
{
    struct png_call call = {.name = name, .error = error};
    if (run_pass(&call, bytes, size, find_grid) && run_pass(&call, bytes, size, read_picture))
        return call.frame;
    free(call.frame);
    return NULL;
}

struct picture *picture_png_parse(const uint8_t *bytes, size_t size, const char *name,
                                  struct error *error)
{
    struct frame *frame = frame_png_parse(bytes, size, name, &(struct error){""});
    if (frame) {
        struct picture *dots = picture_of_frame(frame, name, error);
        free(frame);
        return dots;
    }
    struct png_call call = {.name = name, .error = error};
    if (run_pass(&call, bytes, size, read_plain))
        return call.plain;
    free(call.plain);
    return NULL;
}
