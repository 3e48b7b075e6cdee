/* A lit dot is a few layers of light, each a rectangle blurred by a Gaussian. Both of those are
 * separable, so a layer is spread sideways once for each row of dots, and a line of pixels is then
 * a weighted sum of a few such rows. No blur ever runs over the picture itself. */
#include "render/phosphor.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "util/minmax.h"

enum { ANODE, HALO, BLOOM, SCATTER, LAYER_COUNT };
enum { MIN_SCALE = 2, MAX_SCALE = 12 }; /* for a style that gives none */

enum {
    MAX_PIXELS = 64 << 20,
    DIMMEST_LIGHT = 13, /* what a lit dot adds at least, in shades */
    FRACTION_BITS = 7,  /* of a shade, while light is summed */
};

#define GLOW_KNEE 0.17 /* as a fraction of a lit dot's shade */

struct layer_spec {
    double blur; /* the Gaussian's sigma, in columns */
    double gain;
};

static const struct look {
    struct layer_spec layers[LAYER_COUNT];
    int unlit_shade; /* roughly, of a dot */
    int glow_shade;  /* below this, the dark glass has shades of its own */
} looks[] = {
    /* The halo joins neighbouring dots into strokes, the bloom outlines those, and the scatter is
     * the light that the unlit phosphor catches. */
    [STYLE_TUBE] = {{[ANODE] = {0.1, 0.44},
                     [HALO] = {0.36, 0.45},
                     [BLOOM] = {1.2, 1.15},
                     [SCATTER] = {6, 1.25}},
                    SHADE_PHOSPHOR,
                    SHADE_GLOW},
    [STYLE_FLAT] = {{[ANODE] = {0, 1}}, 21, 0},
};

/* How one dot's light falls along an axis, in 65536ths, from `first` pixels into its cell. */
struct profile {
    int first, length;
    uint16_t *weights;
    double peak;
};

struct layer {
    struct profile x, y;
    double gain;
    uint16_t *rows; /* for each row of dots, its light across the glass */
};

struct phosphor {
    struct phosphor_picture picture;
    struct style style;
    uint32_t backlight; /* that the palette has */
    uint8_t *unlit;
    struct layer layers[LAYER_COUNT];
    bool *row_is_lit;
    uint16_t *line, *bloom;
};

/* ---- Painting ---- */

static void add_light(uint16_t *restrict sum, const uint16_t *restrict light, int count)
{
    for (int i = 0; i < count; i++)
        sum[i] += light[i];
}

static void add_weighted(uint16_t *restrict sum, const uint16_t *restrict light, uint16_t weight,
                         int count)
{
    for (int i = 0; i < count; i++)
        sum[i] += (uint16_t)((uint32_t)light[i] * weight >> 16);
}

/* Compresses the glow above a knee, as the eye does. Otherwise a glow strong enough to show
 * round thin text would hide the gaps in a field of lit dots. */
static void soften(uint16_t *glow, int knee, int count)
{
    for (int i = 0; i < count; i++)
        glow[i] = (uint16_t)min(glow[i], knee + glow[i] / 16);
}

static void add_to_unlit(uint8_t *restrict shades, const uint8_t *restrict unlit,
                         const uint16_t *restrict light, int16_t glow, int count)
{
    for (int i = 0; i < count; i++) {
        int16_t shade = (int16_t)(unlit[i] + (light[i] >> FRACTION_BITS));
        if (shade < glow && unlit[i] < SHADE_WIRE)
            shade >>= 1;
        shades[i] = (uint8_t)(shade < SHADE_BRIGHTEST ? shade : SHADE_BRIGHTEST);
    }
}

static void spread_row(const struct tube_layout *layout, struct layer *layer, const uint8_t *dots,
                       int row)
{
    int width = layout->glass.width;
    uint16_t *light = layer->rows + row * width;
    memset(light, 0, (size_t)width * sizeof *light);
    for (int column = 0; column < layout->x.count; column++) {
        if (!dots[column])
            continue;
        int start = layout->x.start - layout->glass.x + column * layout->x.pitch + layer->x.first;
        int from = max(start, 0);
        int to = min(start + layer->x.length, width);
        add_light(light + from, layer->x.weights + (from - start), to - from);
    }
}

static void spread_rows(struct phosphor *phosphor, const struct frame *frame)
{
    for (int row = 0; row < frame->height; row++) {
        const uint8_t *dots = frame->dots + row * frame->width;
        phosphor->row_is_lit[row] = memchr(dots, 1, (size_t)frame->width) != NULL;
        for (int i = 0; i < LAYER_COUNT && phosphor->row_is_lit[row]; i++)
            if (phosphor->layers[i].gain > 0)
                spread_row(&phosphor->picture.layout, &phosphor->layers[i], dots, row);
    }
}

/* Adds to a line the light that nearby rows of dots cast on the pixels at y. */
static void accumulate(const struct phosphor *phosphor, const struct layer *layer, int y,
                       double shade, uint16_t *line)
{
    const struct tube_layout *layout = &phosphor->picture.layout;
    double gain = layer->gain * shade * (1 << FRACTION_BITS) / 65536;
    int depth = y - layout->y.start - layer->y.first;
    if (depth < 0 || layer->gain == 0)
        return;
    for (int row = min(depth / layout->y.pitch, layout->y.count - 1); row >= 0; row--) {
        int offset = depth - row * layout->y.pitch;
        if (offset >= layer->y.length)
            break;
        if (phosphor->row_is_lit[row])
            add_weighted(line, layer->rows + row * layout->glass.width,
                         (uint16_t)(layer->y.weights[offset] * gain), layout->glass.width);
    }
}

/* The bloom and the scatter reach furthest and so cost most, but they are smooth, so a few lines
 * share them. */
static void paint(struct phosphor *phosphor, double shade)
{
    const struct tube_layout *layout = &phosphor->picture.layout;
    const struct layer *layers = phosphor->layers;
    const struct rect *glass = &layout->glass;
    uint16_t *line = phosphor->line;
    size_t line_size = (size_t)glass->width * sizeof *line;
    int bloom_lines = 1 + layout->x.pitch / 5;

    for (int y = glass->y; y < glass->y + glass->height; y++) {
        if ((y - glass->y) % bloom_lines == 0) {
            memset(phosphor->bloom, 0, line_size);
            accumulate(phosphor, &layers[BLOOM], y + bloom_lines / 2, shade, phosphor->bloom);
            accumulate(phosphor, &layers[SCATTER], y + bloom_lines / 2, shade, phosphor->bloom);
            soften(phosphor->bloom, (int)(GLOW_KNEE * shade * (1 << FRACTION_BITS)), glass->width);
        }
        memcpy(line, phosphor->bloom, line_size);
        accumulate(phosphor, &layers[HALO], y, shade, line);
        accumulate(phosphor, &layers[ANODE], y, shade, line);
        int start = y * layout->width + glass->x;
        add_to_unlit(phosphor->picture.shades + start, phosphor->unlit + start, line,
                     (int16_t)looks[phosphor->style.kind].glow_shade, glass->width);
    }
}

/* How much of the backlight is seen in a shade. It shines through the glass between the dots, and
 * less through their anodes, where a lit dot outshines it. */
static double backlight_share(enum style_kind kind, int shade)
{
    if (shade >= SHADE_FULL)
        return 0;
    bool is_glass = kind == STYLE_TUBE && shade < SHADE_WIRE;
    return is_glass ? 0.36 : 0.3 * (SHADE_FULL - shade) / SHADE_FULL;
}

static void set_palette(struct phosphor *phosphor, uint32_t backlight)
{
    phosphor->backlight = backlight;
    for (int shade = 0; shade < SHADE_COUNT; shade++) {
        uint32_t colour = style_colour(&phosphor->style, shade);
        double share = backlight_share(phosphor->style.kind, shade);
        for (int shift = 0; shift < 24; shift += 8) {
            uint32_t room = 0xFF - (colour >> shift & 0xFF);
            colour += (uint32_t)(room * share * (backlight >> shift & 0xFF) / 0xFF) << shift;
        }
        phosphor->picture.palette[shade] = colour;
    }
}

const struct phosphor_picture *phosphor_paint(struct phosphor *phosphor, const struct frame *frame)
{
    const struct look *look = &looks[phosphor->style.kind];
    double shade = style_shade(phosphor->style.kind, frame->brightness);
    if (frame->backlight != phosphor->backlight)
        set_palette(phosphor, frame->backlight);
    spread_rows(phosphor, frame);
    paint(phosphor, fmax(shade - look->unlit_shade, DIMMEST_LIGHT));
    return &phosphor->picture;
}

const struct phosphor_picture *phosphor_picture(const struct phosphor *phosphor)
{
    return &phosphor->picture;
}

/* ---- Preparing ---- */

/* The light on a pixel whose middle is this far from that of a blurred bar. */
static double light_at(double distance, double size, double sigma)
{
    enum { SAMPLES = 16 };
    double spread = fmax(sigma, 1e-3) * M_SQRT2;
    double sum = 0;
    for (int i = 0; i < SAMPLES; i++) {
        double at = distance + (i + 0.5) / SAMPLES - 0.5;
        sum += erf((at + size / 2) / spread) - erf((at - size / 2) / spread);
    }
    return sum / (2 * SAMPLES);
}

static bool make_profile(struct profile *profile, const struct tube_axis *axis, double sigma)
{
    double size = axis->size;
    double reach = size / 2 + 2.4 * sigma;
    profile->first = (int)floor(axis->centre - reach);
    profile->length = (int)ceil(axis->centre + reach) - profile->first;
    profile->weights = calloc((size_t)profile->length, sizeof *profile->weights);
    for (int i = 0; profile->weights && i < profile->length; i++) {
        double distance = profile->first + i + 0.5 - axis->centre;
        double light = light_at(distance, size, sigma);
        profile->weights[i] = (uint16_t)(light * UINT16_MAX);
        profile->peak = fmax(profile->peak, light);
    }
    return profile->weights != NULL;
}

static bool make_layers(struct phosphor *phosphor, const struct layer_spec *specs)
{
    const struct tube_layout *layout = &phosphor->picture.layout;
    for (int i = 0; i < LAYER_COUNT && specs[i].gain > 0; i++) {
        struct layer *layer = &phosphor->layers[i];
        /* At one pixel to a dot there are no gaps to fill, and a halo would only smear. */
        double sigma = i <= HALO && layout->x.pitch == 1 ? 0 : specs[i].blur * layout->x.pitch;
        layer->rows =
            calloc((size_t)layout->y.count * (size_t)layout->glass.width, sizeof *layer->rows);
        if (!layer->rows || !make_profile(&layer->x, &layout->x, sigma) ||
            !make_profile(&layer->y, &layout->y, sigma))
            return false;
        /* The middle of a dot is equally bright whatever the dot's size. */
        layer->gain = specs[i].gain / (i <= HALO ? layer->x.peak * layer->y.peak : 1);
    }
    return true;
}

static void paint_unlit(struct phosphor *phosphor)
{
    const struct tube_layout *layout = &phosphor->picture.layout;
    tube_paint_background(layout, phosphor->style.kind, phosphor->unlit);
    memcpy(phosphor->picture.shades, phosphor->unlit,
           (size_t)layout->width * (size_t)layout->height);
    paint(phosphor, 0);
}

static bool prepare(struct phosphor *phosphor, const struct tube_layout *layout,
                    const struct style *style)
{
    size_t size = (size_t)layout->width * (size_t)layout->height;
    phosphor->style = *style;
    phosphor->picture.layout = *layout;
    set_palette(phosphor, 0);
    phosphor->picture.shades = malloc(size);
    phosphor->unlit = malloc(size);
    phosphor->row_is_lit = calloc((size_t)layout->y.count, sizeof *phosphor->row_is_lit);
    phosphor->line = calloc((size_t)layout->glass.width, sizeof *phosphor->line);
    phosphor->bloom = calloc((size_t)layout->glass.width, sizeof *phosphor->bloom);
    if (!phosphor->picture.shades || !phosphor->bloom || !phosphor->unlit ||
        !phosphor->row_is_lit || !phosphor->line ||
        !make_layers(phosphor, looks[style->kind].layers))
        return false;
    paint_unlit(phosphor);
    return true;
}

struct phosphor *phosphor_new(const vfd_info *info, const struct style *style, int width,
                              struct error *error)
{
    int nearest = max(MIN_SCALE, min((int)lround((double)width / info->width), MAX_SCALE));
    int scale = style->scale ? style->scale : nearest;
    struct tube_layout layout = tube_layout_of(info, style->kind, scale);
    if ((int64_t)layout.width * layout.height > MAX_PIXELS) {
        error_set(error,
                  "a picture of %dx%d pixels is over the limit of %d megapixels: lower --scale",
                  layout.width, layout.height, MAX_PIXELS >> 20);
        return NULL;
    }
    struct phosphor *phosphor = calloc(1, sizeof *phosphor);
    if (phosphor && prepare(phosphor, &layout, style))
        return phosphor;
    phosphor_free(phosphor);
    error_set(error, "out of memory for a picture of %dx%d pixels", layout.width, layout.height);
    return NULL;
}

void phosphor_free(struct phosphor *phosphor)
{
    if (!phosphor)
        return;
    for (int i = 0; i < LAYER_COUNT; i++) {
        free(phosphor->layers[i].x.weights);
        free(phosphor->layers[i].y.weights);
        free(phosphor->layers[i].rows);
    }
    free(phosphor->picture.shades);
    free(phosphor->unlit);
    free(phosphor->row_is_lit);
    free(phosphor->line);
    free(phosphor->bloom);
    free(phosphor);
}
