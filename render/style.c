#include "render/style.h"

#include <math.h>

#include "util/suggest.h"

enum { SHADE_GLASS = 20, SHADE_GLOW = 76 };

static const char *const style_names[] = {STYLE_KIND_NAMES, NULL};
static const char *const filter_names[] = {STYLE_FILTER_NAMES, NULL};

/* Through each filter: an unlit anode, the glow, a dot at 100 %, and one at 200 %, which washes
 * out as it does in a photograph. */
static const uint32_t filter_colours[][4] = {
    {0x0F191B, 0x047068, 0x62F5D6, 0xE4FFFA}, {0x0D190F, 0x0A7028, 0x62F578, 0xE0FFDC},
    {0x0D1420, 0x0A48A0, 0x58C0FF, 0xDCF4FF}, {0x1B150C, 0x7C4404, 0xFFBE3C, 0xFFF6CC},
    {0x1D0F0F, 0x8C1812, 0xFF6450, 0xFFD8C4}, {0x151719, 0x505E66, 0xD4E4EA, 0xFFFFFF},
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

/* Shades are gamma-encoded, as the screen's values are, so luminance follows the percentage. */
double style_shade(double brightness)
{
    return fmin(SHADE_FULL * pow(fmax(brightness, 1) / 100, 1 / 2.2), SHADE_BRIGHTEST);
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
    static const int stops[] = {SHADE_GLASS, SHADE_GLOW, SHADE_FULL, SHADE_BRIGHTEST};
    const uint32_t *colours = filter_colours[style->filter];
    if (shade >= SHADE_BEZEL)
        return mix(0, 0x4C5056, shade - SHADE_BEZEL, SHADE_COUNT - 1 - SHADE_BEZEL);
    if (shade <= stops[0])
        return mix(0, colours[0], shade, stops[0]);

    int i = 0;
    while (shade > stops[i + 1])
        i++;
    return mix(colours[i], colours[i + 1], shade - stops[i], stops[i + 1] - stops[i]);
}
