/* F1h: the area operations and the images (§6.2.2, §6.2.3). */
#include "emu/gu7806/internal.h"

static const struct operation {
    const char *name;
    uint8_t letter;
    uint8_t keep, flip; /* each dot is masked, then flipped */
    bool outline;
    bool image, vertical_bytes, steps_down;
} operations[] = {
    {"invert", 'I', .keep = 1, .flip = 1},
    {"fill", 'F', .flip = 1},
    {"clear", 'C', .flip = 0},
    {"set outline", 'O', .flip = 1, .outline = true},
    {"clear outline", 'o', .outline = true},
    {"image, horizontal bytes, rightwards", 'H', .image = true},
    {"image, vertical bytes, rightwards", 'V', .image = true, .vertical_bytes = true},
    {"image, horizontal bytes, downwards", 'h', .image = true, .steps_down = true},
    {"image, vertical bytes, downwards", 'v', .image = true, .vertical_bytes = true,
     .steps_down = true},
};

static const struct operation *find_operation(uint8_t letter)
{
    for (size_t i = 0; i < COUNT(operations); i++)
        if (operations[i].letter == letter)
            return &operations[i];
    return NULL;
}

const char *vfd_gu7806_operation_name(uint8_t letter)
{
    return find_operation(letter) ? find_operation(letter)->name : NULL;
}

/* Returns false if nothing of the area is left. */
static bool clip_to_glass(struct gu7806 *self, struct area *area)
{
    struct area asked = *area;
    area->right = min(area->right, GLASS_WIDTH - 1);
    area->bottom = min(area->bottom, GLASS_HEIGHT - 1);
    bool empty = area->left > area->right || area->top > area->bottom;
    if (!empty && area->right == asked.right && area->bottom == asked.bottom)
        return true;

    const char *fault =
        asked.left > asked.right || asked.top > asked.bottom
            ? "is empty; give the top left corner, then the bottom right one, not a size"
            : "goes off the glass, and is cut to it; x must be 0 to 127 and y 0 to 31, and both "
              "corners are part of the area";
    report_command_error(self, "bad-parameter", "set area: (%d, %d) to (%d, %d) %s", asked.left,
                         asked.top, asked.right, asked.bottom, fault);
    return !empty;
}

static void apply(struct gu7806 *self, const struct operation *operation, struct area area)
{
    for (int y = area.top; y <= area.bottom; y++) {
        bool inside = operation->outline && y != area.top && y != area.bottom;
        int stride = inside ? max(area.right - area.left, 1) : 1;
        for (int x = area.left; x <= area.right; x += stride)
            self->dots[y][x] = (self->dots[y][x] & operation->keep) ^ operation->flip;
    }
    self->duration = lcd_times(self)->area;
}

static void begin_image(struct gu7806 *self, const struct operation *operation, struct area area)
{
    int width = area.right - area.left + 1, height = area.bottom - area.top + 1;
    struct bitmap *bitmap = &self->graphics.bitmap;
    *bitmap = (struct bitmap){area, operation->vertical_bytes, operation->steps_down,
                              .across = operation->vertical_bytes ? width : (width + 7) / 8,
                              .down = operation->vertical_bytes ? (height + 7) / 8 : height};
    self->parser.payload_left = bitmap->across * bitmap->down;
}

void vfd_gu7806_set_area(struct gu7806 *self)
{
    const uint8_t *operands = self->parser.operands;
    struct area area = {operands[0], operands[1], operands[2], operands[3]};
    const struct operation *operation = find_operation(operands[4]);
    self->graphics.on = true;
    if (!operation) {
        report_command_error(self, "bad-parameter",
                             "set area: the operation is %02Xh, but must be one of the letters "
                             "I F C O o H V h v, so the command is ignored",
                             operands[4]);
    } else if (clip_to_glass(self, &area)) {
        (operation->image ? begin_image : apply)(self, operation, area);
    }
}

void vfd_gu7806_image_byte(struct gu7806 *self, uint8_t byte)
{
    struct bitmap *bitmap = &self->graphics.bitmap;
    int index = bitmap->taken++;
    int across = bitmap->steps_down ? index / bitmap->down : index % bitmap->across;
    int down = bitmap->steps_down ? index % bitmap->down : index / bitmap->across;
    for (int bit = 0; bit < 8; bit++) {
        int x = bitmap->area.left + (bitmap->vertical_bytes ? across : across * 8 + bit);
        int y = bitmap->area.top + (bitmap->vertical_bytes ? down * 8 + bit : down);
        if (x <= bitmap->area.right && y <= bitmap->area.bottom)
            self->dots[y][x] = byte >> (7 - bit) & 1;
    }
    self->duration = lcd_times(self)->graphic_data;
}
