#include "render/frame_diff.h"

#include "util/minmax.h"

enum { MARGIN_X = 8, MARGIN_Y = 2 };

static int dot(const struct frame *frame, int x, int y)
{
    return frame->dots[y * frame->width + x];
}

struct difference difference_between(const struct frame *glass, const struct frame *expected)
{
    struct difference difference = {
        .glass = glass,
        .expected = expected,
        .same_size = glass->width == expected->width && glass->height == expected->height,
        .left = glass->width,
        .top = glass->height,
    };
    for (int y = 0; difference.same_size && y < glass->height; y++) {
        for (int x = 0; x < glass->width; x++) {
            if (dot(glass, x, y) == dot(expected, x, y))
                continue;
            difference.count++;
            difference.left = smaller(difference.left, x);
            difference.right = larger(difference.right, x);
            difference.top = smaller(difference.top, y);
            difference.bottom = y;
        }
    }
    return difference;
}

bool difference_is_none(const struct difference *difference)
{
    return difference->same_size && difference->count == 0;
}

static void draw(const struct difference *difference, FILE *out)
{
    const struct frame *glass = difference->glass;
    int left = larger(difference->left - MARGIN_X, 0);
    int right = smaller(difference->right + MARGIN_X, glass->width - 1);
    int bottom = smaller(difference->bottom + MARGIN_Y, glass->height - 1);
    fprintf(out, "  y x=%d\n", left);
    for (int y = larger(difference->top - MARGIN_Y, 0); y <= bottom; y++) {
        fprintf(out, "%3d ", y);
        for (int x = left; x <= right; x++)
            fputc(".+-#"[dot(glass, x, y) + 2 * dot(difference->expected, x, y)], out);
        fputc('\n', out);
    }
}

void difference_print(const struct difference *difference, const char *name, FILE *out)
{
    const struct frame *glass = difference->glass, *expected = difference->expected;
    if (!difference->same_size) {
        fprintf(out,
                "%s: the picture has %dx%d dots and the glass has %dx%d; is -m the model that "
                "it was made with?\n",
                name, expected->width, expected->height, glass->width, glass->height);
    } else if (difference->count) {
        fprintf(out, "%s: %d %s, within x %d..%d, y %d..%d (+ should be dark, - should be lit)\n",
                name, difference->count, difference->count == 1 ? "dot differs" : "dots differ",
                difference->left, difference->right, difference->top, difference->bottom);
        draw(difference, out);
    } else {
        fprintf(out, "%s: the glass matches\n", name);
    }
}
