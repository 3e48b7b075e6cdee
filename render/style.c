#include "render/style.h"

#include <math.h>

#include "util/minmax.h"
#include "util/suggest.h"

static const char *const style_names[] = {STYLE_KIND_NAMES, NULL};
static const char *const filter_names[] = {STYLE_FILTER_NAMES, NULL};

enum { MAX_STOPS = 10, FILTER_COUNT = COUNT(filter_names) - 1 };

/* The colours of some shades, through each filter. Those between are interpolated. */
struct palette {
    int shades[MAX_STOPS];
    uint32_t colours[FILTER_COUNT][MAX_STOPS];
    uint32_t lightest_metal;
    double gamma; /* a dot's shade is its brightness to the power of 1 / gamma */
};

static const struct palette palettes[] = {
    /* As a camera sees a tube: the glow has the colour, and the dots wash out towards white. */
    [STYLE_TUBE] = {{0, 9, SHADE_WIRE - 1, SHADE_WIRE, SHADE_PHOSPHOR, SHADE_GLOW, 100, 132,
                     SHADE_FULL, SHADE_BRIGHTEST},
                    {{0, 0x151615, 0x066640, 0x5A504C, 0x353331, 0x10704A, 0x08B070, 0x48F0B0,
                      0xCEFFF0, 0xFFFFFF},
                     {0, 0x0C120C, 0x086018, 0x36463A, 0x212C22, 0x106820, 0x10AC34, 0x50F068,
                      0xCCFFCC, 0xFFFFFF},
                     {0, 0x0C1016, 0x084088, 0x36404E, 0x212832, 0x104890, 0x0C78E0, 0x50BCFF,
                      0xCCEEFF, 0xFFFFFF},
                     {0, 0x14110C, 0x6C3C00, 0x504232, 0x322A1F, 0x744408, 0xC87004, 0xFFB830,
                      0xFFEEB8, 0xFFFFFF},
                     {0, 0x150D0C, 0x78140C, 0x523634, 0x322221, 0x801C14, 0xD82C18, 0xFF6C50,
                      0xFFCCB4, 0xFFF8F0},
                     {0, 0x111213, 0x464E56, 0x484A4E, 0x2C2E30, 0x4C545C, 0x7C8892, 0xB4C2CC,
                      0xE8F0F4, 0xFFFFFF}},
                    0x968E86,
                    4.2},
    /* The screen's own gamma, so that luminance is in proportion to the brightness. */
    [STYLE_FLAT] = {{0, 20, 76, SHADE_FULL, SHADE_BRIGHTEST},
                    {{0, 0x0F191B, 0x047068, 0x62F5D6, 0xE4FFFA},
                     {0, 0x0D190F, 0x0A7028, 0x62F578, 0xE0FFDC},
                     {0, 0x0D1420, 0x0A48A0, 0x58C0FF, 0xDCF4FF},
                     {0, 0x1B150C, 0x7C4404, 0xFFBE3C, 0xFFF6CC},
                     {0, 0x1D0F0F, 0x8C1812, 0xFF6450, 0xFFD8C4},
                     {0, 0x151719, 0x505E66, 0xD4E4EA, 0xFFFFFF}},
                    0x4C5056,
                    2.2},
};

static bool choose(const char *option, const char *name, const char *const *names, int *choice,
                   struct error *error)
{
    char list[128];
    *choice = name ? suggest_find(names, name) : 0;
    return *choice >= 0 || error_set(error, "%s: there is no '%s'; choose %s", option, name,
                                     suggest_choices(names, list, sizeof list));
}

bool style_choose(const char *kind, const char *filter, int scale, struct style *style,
                  struct error *error)
{
    int style_index = 0;
    int filter_index = 0;
    if (!choose("--style", kind, style_names, &style_index, error) ||
        !choose("--filter", filter, filter_names, &filter_index, error))
        return false;
    if (scale < 0 || scale > STYLE_MAX_SCALE)
        return error_set(error, "--scale: %d is not from 1 to %d", scale, STYLE_MAX_SCALE);
    *style = (struct style){(enum style_kind)style_index, filter_index, scale};
    return true;
}

void style_next_filter(struct style *style)
{
    style->filter = filter_names[style->filter + 1] ? style->filter + 1 : 0;
}

double style_shade(enum style_kind kind, double brightness)
{
    double level = pow(fmax(brightness, 1) / 100, 1 / palettes[kind].gamma);
    return fmin(SHADE_FULL * level, SHADE_BRIGHTEST);
}

static uint32_t mix(uint32_t from, uint32_t to, int step, int steps)
{
    uint32_t colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        int sum = (int)(from >> shift & 0xFF) * (steps - step) + (int)(to >> shift & 0xFF) * step;
        colour |= (uint32_t)((sum + steps / 2) / steps) << shift;
    }
    return colour;
}

uint32_t style_colour(const struct style *style, int shade)
{
    const struct palette *palette = &palettes[style->kind];
    if (shade >= SHADE_METAL)
        return mix(0, palette->lightest_metal, shade - SHADE_METAL, SHADE_COUNT - 1 - SHADE_METAL);

    const uint32_t *colours = palette->colours[style->filter];
    const int *stops = palette->shades;
    int i = 0;
    while (shade > stops[i + 1])
        i++;
    return mix(colours[i], colours[i + 1], shade - stops[i], stops[i + 1] - stops[i]);
}
