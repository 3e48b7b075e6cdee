#include "render/ocr/context.h"

#include <stdlib.h>

enum { CURSOR_SIZE = 8 };

static uint8_t memory_under(const struct frame *memory, int view_x, int x, int y)
{
    return memory->dots[y * memory->width + (view_x + x) % memory->width];
}

/* The cursor is never in memory, so it shows as a small patch where the glass differs. A glass
 * that is all dark is blinking or off instead. */
static bool differs_by_cursor(const struct frame *glass, const struct frame *memory, int view_x)
{
    int left = glass->width;
    int top = glass->height;
    int right = 0;
    bool lit = false;
    for (int y = 0; y < glass->height; y++)
        for (int x = 0; x < glass->width; x++) {
            uint8_t dot = glass->dots[y * glass->width + x];
            lit |= dot;
            if (dot == memory_under(memory, view_x, x, y))
                continue;
            left = x < left ? x : left;
            top = y < top ? y : top;
            right = x > right ? x : right;
            if (right - left >= CURSOR_SIZE || y - top >= CURSOR_SIZE)
                return false;
        }
    return lit;
}

static bool remove_cursor(struct frame *glass, const vfd *module)
{
    struct frame *memory = frame_of_memory(module);
    if (!memory)
        return false;
    int view_x = vfd_get_status(module).view_x;
    if (differs_by_cursor(glass, memory, view_x))
        for (int y = 0; y < glass->height; y++)
            for (int x = 0; x < glass->width; x++)
                glass->dots[y * glass->width + x] = memory_under(memory, view_x, x, y);
    free(memory);
    return true;
}

bool page_open(struct page *page, const vfd *module)
{
    *page = (struct page){.info = vfd_get_info(module), .frame = frame_of_glass(module)};
    vfd_get_typesetting(module, &page->typesetting);
    return page->frame && remove_cursor(page->frame, module) && shapes_load(&page->shapes, module);
}

void page_close(struct page *page)
{
    free(page->frame);
    free(page->shapes.items);
    free(page->matches);
}
