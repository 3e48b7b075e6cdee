#include "app/demo/demo.h"

#include <math.h>

static const char *const LOGO[LOGO_HEIGHT] = {
    "...................#####........###.............................................",
    "..................######........###.............................................",
    ".................####...........###.............................................",
    ".................###............###.............................................",
    ".................###............###.............................................",
    "###.......###..########....####.###.....#####.....###.####...####....###.....###",
    "###.......###..########..##########...#########...#########.######...###.....###",
    ".###.....###.....###.....###...####...###...###...####..#####..####..###.....###",
    ".###.....###.....###....###.....###..###.....###..###....###....###..###.....###",
    "..###...###......###....###.....###..###########..###....###....###..###.....###",
    "..###...###......###....###.....###..###########..###....###....###..###.....###",
    "...###.###.......###....###.....###..###..........###....###....###..###.....###",
    "...###.###.......###....###.....###..###..........###....###....###..###.....###",
    "....#####........###.....###...####...###.........###....###....###..####...####",
    "....#####........###.....##########...#########...###....###....###...##########",
    ".....###.........###.......####.###.....#######...###....###....###....#####.###",
};

static void put(struct frame *picture, int x, int y, bool lit)
{
    if (x >= 0 && x < picture->width && y >= 0 && y < picture->height)
        picture->dots[y * picture->width + x] = lit;
}

/* A pseudo-random number below `bound`, always the same for the same a and b. */
static int hash_below(int a, int b, int bound)
{
    uint32_t mix = ((uint32_t)a * 73856093U ^ (uint32_t)b * 19349663U) * 2654435761U;
    mix = (mix ^ mix >> 15) * 2246822519U;
    return (int)((mix >> 8) % (uint32_t)bound);
}

static bool logo_dot(int x, int y)
{
    return x >= 0 && x < LOGO_WIDTH && y >= 0 && y < LOGO_HEIGHT && LOGO[y][x] == '#';
}

/* The logo at twice its size, with its diagonals smoothed: each quarter of a dot copies its two
 * neighbours where they form a slope. */
static bool doubled_logo_dot(int column, int row)
{
    int x = column / 2, y = row / 2, dx = column % 2 ? 1 : -1, dy = row % 2 ? 1 : -1;
    bool beside = logo_dot(x + dx, y);
    bool slope = beside == logo_dot(x, y + dy) && beside != logo_dot(x - dx, y) &&
                 beside != logo_dot(x, y - dy);
    return slope ? beside : logo_dot(x, y);
}

void art_logo(struct frame *picture, int left, int top, int scale)
{
    for (int y = 0; y < LOGO_HEIGHT * scale; y++) {
        for (int x = 0; x < LOGO_WIDTH * scale; x++)
            put(picture, left + x, top + y, scale == 1 ? logo_dot(x, y) : doubled_logo_dot(x, y));
    }
}

static void draw_star(struct frame *picture, int x, int y, int reach)
{
    for (int step = -reach; step <= reach; step++) {
        put(picture, x + step, y, true);
        put(picture, x, y + step, true);
    }
}

/* At most one to each square of the sky, so that they never touch. */
static void draw_stars(struct frame *picture, int right, int bottom)
{
    int square = picture->height > 32 ? 12 : 8;
    for (int x = 0; x + square <= right; x += square) {
        for (int y = 0; y + square <= bottom; y += square) {
            int kind = hash_below(x, y, 9);
            if (kind < 5)
                draw_star(picture, x + 1 + hash_below(x + 1, y, square - 2),
                          y + 1 + hash_below(x, y + 1, square - 2), kind == 0);
        }
    }
}

/* The right margin is the left one, turned half round. */
void art_starry_margins(struct frame *picture, int margin)
{
    int last = picture->width * picture->height - 1;
    draw_stars(picture, margin - 2, picture->height);
    for (int dot = 0; dot <= last; dot++) {
        if (dot % picture->width < margin)
            picture->dots[last - dot] = picture->dots[dot];
    }
}

static void draw_moon(struct frame *picture, int centre_x, int centre_y, int radius)
{
    for (int y = -radius - 2; y <= radius + 2; y++) {
        for (int x = -radius - 2; x <= radius + 2; x++)
            put(picture, centre_x + x, centre_y + y,
                hypot(x, y) < radius + 0.4 &&
                    hypot(x - 0.55 * radius, y + 0.3 * radius) > 0.85 * radius);
    }
}

/* A solid house with dark windows, or an outline with lit ones. */
static void draw_house(struct frame *picture, int left, int width, int height, bool solid)
{
    int top = picture->height - height;
    for (int y = -2; y < height; y++) {
        for (int x = -1; x <= width; x++) {
            bool inside = x >= 0 && x < width && y >= 0;
            bool wall = x == 0 || x == width - 1 || y == 0;
            bool window = !wall && x % 2 == 0 && y % 3 == 2 && hash_below(left + x, y, 4) > 0;
            put(picture, left + x, top + y, inside && (wall || window != solid));
        }
    }
    for (int y = 1; hash_below(left, height, 3) == 0 && y <= picture->height / 8; y++)
        put(picture, left + width / 2, top - y, true);
}

/* The town rises from the left, and is low again under the moon. */
void art_skyline(struct frame *picture)
{
    int sky = picture->height, radius = sky / 8 + 2, moon = picture->width - 4 * radius;
    draw_stars(picture, picture->width, sky * 2 / 3);
    for (int left = 0, width = 0; left < picture->width; left += width + 1) {
        double room = fmin(1, 0.3 + fmin(left, fabs(left + 4.0 - moon) - radius) / (1.5 * sky));
        width = 7 + 2 * hash_below(left, 0, 2 + sky / 16);
        draw_house(picture, left, width,
                   3 + (int)(room * sky * (25 + hash_below(left, 1, 50)) / 100),
                   hash_below(left, 2, 3) == 0);
    }
    draw_moon(picture, moon, radius + 1, radius);
}

void art_chart(struct frame *picture)
{
    int bottom = picture->height - 1, before = bottom;
    for (int x = 0; x < picture->width; x++) {
        int line = bottom - (int)lround(art_heat((double)x / picture->width) * (bottom - 1));
        for (int y = 0; y <= bottom; y++) {
            bool on_line =
                y >= (line < before ? line : before) && y <= (line < before ? before - 1 : line);
            bool shaded = y > line + 1 && x % 2 == 0 && (bottom - y) % 2 == 0;
            put(picture, x, y, on_line || shaded || x == 0 || y == bottom);
        }
        before = line;
    }
}

/* A made-up spectrum: beats in the low bands, off-beats in the high ones, and a peak that moves
 * between them. */
double art_loudness(double band, double seconds)
{
    double drum = exp(-5 * fmod(seconds, 0.5)) * exp(-4 * band);
    double cymbal = exp(-8 * fmod(seconds + 0.25, 0.5)) * band * band;
    double tune = exp(-pow(6 * (band - 0.5 - 0.25 * sin(3.1 * seconds)), 2));
    double flutter = sin(41 * band + 9 * seconds) * sin(23 * band - 6 * seconds);
    return fmin(1, 0.25 + 0.75 * drum + 0.55 * cymbal + 0.55 * tune + 0.16 * flutter);
}

static double ease(double progress)
{
    return (1 - cos(M_PI * fmin(1, fmax(0, progress)))) / 2;
}

/* An oven's temperature: it rises, holds, and rises again. */
double art_heat(double progress)
{
    return 0.45 * ease((progress - 0.02) / 0.35) + 0.55 * ease((progress - 0.5) / 0.4);
}
