/* Finds an image whose data is not as long as its header says, and makes it the cause of the
 * mistakes that follow.
 *
 * The host's own commands are the evidence. If one is among the data, the data was short or was
 * interrupted. If stray bytes come between the data's end and the next one, it was long. A picture
 * may hold any bytes, so a short command counts only if stray bytes bear it out. */
#include "emu/gu7000/commands.h"

enum { CURSOR_SIZE = 6 }; /* of 1F 24, the only long command with a short code */

static bool is_initialise(const struct found_command *found)
{
    return found->command->execute == vfd_gu7000_initialise;
}

static bool has_long_code(const struct command_spec *command)
{
    return strlen(command->code) == MAX_CODE;
}

/* ---- The conclusion ---- */

static struct strbuf describe_image(const struct image_watch *watch)
{
    struct strbuf text = {0};
    vfd_strbuf_add(&text, "the %dx%d image takes %d byte%s", watch->width, watch->height,
                   (int)(watch->end - watch->data), plural(watch->end - watch->data));
    return text;
}

static int rows_of(const struct image_watch *watch)
{
    return (watch->height + 7) / 8;
}

/* Whether the suspect stands where the data of a host that rounds the height down would end. */
static bool follows_whole_rows(const struct image_watch *watch)
{
    return watch->height > 8 &&
           watch->suspect.offset == watch->data + (uint64_t)(watch->width * (watch->height / 8));
}

static bool overhangs(const struct image_watch *watch)
{
    return watch->suspect.offset + (uint64_t)watch->suspect.size > watch->end;
}

static bool is_short(const struct image_watch *watch)
{
    const struct found_command *suspect = &watch->suspect;
    if (!suspect->command)
        return false;
    if (watch->is_certain || (suspect->size >= CURSOR_SIZE && (watch->only_text || watch->strays)))
        return true;
    bool is_distinct = suspect->size >= CURSOR_SIZE || is_initialise(suspect);
    return overhangs(watch) ? is_distinct || watch->strays
                            : is_distinct && follows_whole_rows(watch);
}

/* Whether the excess holds 00 or FF, as a picture does and text does not. */
static bool has_blanks(const struct image_watch *watch, uint64_t excess)
{
    return watch->first_blank && watch->first_blank < watch->end + excess;
}

/* A command in mid-image pushes as many bytes of data out at the end. */
static bool is_interrupted(const struct image_watch *watch, uint64_t excess)
{
    uint64_t size = (uint64_t)watch->suspect.size;
    if (!watch->suspect.command || overhangs(watch) || excess < size)
        return false;
    return watch->strays ? watch->last_stray < watch->end + size
                         : excess == size && (has_blanks(watch, excess) || watch->is_certain);
}

/* The width that the excess would fill if its high byte were not 0; or 0. */
static int full_width(const struct gu7000 *self, uint64_t excess)
{
    enum { SHORT_COMMANDS = 32 }; /* bytes of them, or of text, that may follow the data */
    const struct image_watch *watch = &self->image_watch;
    uint64_t step = 256 * (uint64_t)rows_of(watch),
             width = (uint64_t)watch->width + excess / step * 256;
    bool fits = watch->strays ? excess % step < SHORT_COMMANDS
                              : has_blanks(watch, excess) && excess % step == 0;
    return fits && watch->width < 256 && excess >= step && width <= (uint64_t)self->columns
               ? (int)width
               : 0;
}

static void hint_short(struct gu7000 *self)
{
    static const char key[] = "image-short";
    const struct image_watch *watch = &self->image_watch;
    uint64_t missing = watch->end - watch->suspect.offset;
    struct strbuf cause = {0};
    if (follows_whole_rows(watch))
        vfd_strbuf_add(&cause, "%d dots high takes %d bytes a column, not %d", watch->height,
                       rows_of(watch), rows_of(watch) - 1);
    else
        vfd_strbuf_add(&cause, "the data is %d byte%s short%s", (int)missing, plural(missing),
                       overhangs(watch) ? ""
                                        : ", or the command was sent in the middle of the image");
    vfd_diag_hint(&self->base, key, watch->start, key,
                  "%s, but \"%s\" seems to begin after %d of them, and is taken for data: %s",
                  describe_image(watch).text, watch->suspect.command->name,
                  (int)(watch->suspect.offset - watch->data), cause.text);
}

static void hint_interrupted(struct gu7000 *self)
{
    static const char key[] = "image-interrupted";
    const struct image_watch *watch = &self->image_watch;
    vfd_diag_hint(&self->base, key, watch->start, key,
                  "\"%s\" seems to be sent inside the image, at byte %llu, so it is drawn as data, "
                  "and the last %d bytes of the data are read as text and commands; let the image "
                  "end before another task or an interrupt writes",
                  watch->suspect.command->name, (unsigned long long)watch->suspect.offset,
                  watch->suspect.size);
}

static void hint_long(struct gu7000 *self, uint64_t excess)
{
    static const char key[] = "image-long";
    const struct image_watch *watch = &self->image_watch;
    int width = full_width(self, excess);
    struct strbuf cause = {0};
    if (width)
        vfd_strbuf_add(&cause, "the width has lost its high byte: %d is %02X %02X", width,
                       width & 0xFF, width >> 8);
    else
        vfd_strbuf_add(&cause, "perhaps its width or height is less than the data's");
    vfd_diag_hint(&self->base, key, watch->start, key,
                  "%s, but %llu more follow, and are read as text and commands; %s",
                  describe_image(watch).text, (unsigned long long)excess, cause.text);
}

/* Returns whether it has given a hint. */
static bool hint_at_length(struct gu7000 *self, uint64_t excess)
{
    enum { MANY_STRAYS = 3 };
    const struct image_watch *watch = &self->image_watch;
    if (is_interrupted(watch, excess))
        hint_interrupted(self);
    else if (is_short(watch) && !full_width(self, excess))
        hint_short(self);
    else if (full_width(self, excess) || watch->strays >= MANY_STRAYS)
        hint_long(self, excess);
    else
        return false;
    return true;
}

/* The host's stream is in step again from `offset`, or has stopped there. */
static void conclude(struct gu7000 *self, uint64_t offset)
{
    struct image_watch *watch = &self->image_watch;
    watch->open = false;
    if (!watch->cause && watch->width &&
        hint_at_length(self, offset - time_min(offset, watch->end)))
        watch->cause = self->base.latest_diagnostic;
    if (offset > watch->end)
        vfd_diag_blame(&self->base, watch->cause);
}

/* Lost bytes make the data short, and are a mistake of their own. */
static bool has_lost_bytes(const struct gu7000 *self, uint64_t offset)
{
    const struct image_watch *watch = &self->image_watch;
    return watch->width && offset - watch->data != (uint64_t)self->settings.image.taken;
}

void vfd_gu7000_end_watch(struct gu7000 *self)
{
    struct image_watch *watch = &self->image_watch;
    uint64_t next = self->parser.offset + 1;
    if (watch->open && (watch->is_past_end || !has_lost_bytes(self, next)))
        conclude(self, next);
    watch->open = false;
}

/* ---- Looking for the host's commands ---- */

static void on_command_in_data(struct image_watch *watch, struct found_command found)
{
    bool continues = watch->suspect.size >= CURSOR_SIZE && watch->only_text;
    if (watch->is_certain || (found.size == 2 && !is_initialise(&found)))
        return;
    if (!continues)
        watch->suspect = found;
    watch->is_certain = has_long_code(found.command) || (continues && found.size >= CURSOR_SIZE);
    watch->only_text = true;
}

static void on_command(struct gu7000 *self, struct found_command found)
{
    struct image_watch *watch = &self->image_watch;
    if (found.offset < watch->end)
        on_command_in_data(watch, found);
    else if (has_long_code(found.command) || found.size >= CURSOR_SIZE || is_initialise(&found))
        conclude(self, found.offset);
}

enum match { NO_MATCH, PART_MATCH, MATCH };

/* Whether the bytes are a command: a long code, or a short one and valid parameters. */
static enum match match(const struct gu7000 *self, const uint8_t *bytes, int count,
                        struct found_command *found)
{
    const struct command_spec *command = vfd_gu7000_find_command(
        model_of(&self->base), bytes, count > 1 && bytes[1] != '(' ? 2 : count);
    if (!command || strlen(command->code) == 3) /* the backlight's, which takes any values */
        return NO_MATCH;
    int values[MAX_PARAMETERS] = {0}, size = (int)strlen(command->code);
    struct scope scope = scope_of(self);
    scope.values = values;
    for (int i = 0; has_parameter(command, i); size += command->parameters[i++].size) {
        const struct parameter *parameter = &command->parameters[i];
        if (size + parameter->size > count)
            continue;
        values[i] = bytes[size] | (parameter->size == 2 ? bytes[size + 1] << 8 : 0);
        if (!is_in_range(values[i], vfd_gu7000_range_of(parameter, &scope)))
            return NO_MATCH;
    }
    *found = (struct found_command){command, self->parser.offset + 1 - (uint64_t)count, size};
    return count == (has_long_code(command) ? MAX_CODE : size) ? MATCH : PART_MATCH;
}

/* `recent` holds the last bytes, for as long as they could be the start of a command. */
static void scan(struct gu7000 *self, uint8_t byte)
{
    struct image_watch *watch = &self->image_watch;
    watch->recent[watch->recent_count++] = byte;
    while (watch->recent_count) {
        struct found_command found;
        enum match result = begins_long_command(*watch->recent)
                                ? match(self, watch->recent, watch->recent_count, &found)
                                : NO_MATCH;
        if (result == PART_MATCH)
            return;
        if (result == MATCH) {
            watch->recent_count = 0;
            on_command(self, found);
            return;
        }
        watch->only_text &= watch->is_past_end || is_printable(*watch->recent);
        memmove(watch->recent, watch->recent + 1, (size_t)--watch->recent_count);
    }
}

static void note_excess(struct gu7000 *self, uint8_t byte)
{
    struct image_watch *watch = &self->image_watch;
    uint64_t offset = self->parser.offset;
    if (!watch->is_past_end) {
        watch->is_past_end = true;
        watch->open = !has_lost_bytes(self, offset) && !self->parser.payload_left;
        vfd_diag_begin_consequences(&self->base);
    }
    if (!watch->first_blank && (byte == 0x00 || byte == 0xFF))
        watch->first_blank = offset;
    if (parser_is_idle(&self->parser) && byte && byte < FIRST_TEXT && !self->first_commands[byte]) {
        watch->strays++;
        watch->last_stray = offset;
    }
}

void vfd_gu7000_watch_byte(struct gu7000 *self, uint8_t byte)
{
    struct image_watch *watch = &self->image_watch;
    uint64_t offset = self->parser.offset;
    if (offset >= watch->end)
        note_excess(self, byte);
    if (watch->open)
        scan(self, byte);
    if (watch->open && !watch->strays && offset > watch->end + (uint64_t)memory_size(self))
        conclude(self, offset);
    watch->skip_until = watch->recent_count || watch->only_text ? 0 : watch->end;
}

void vfd_gu7000_watch_image(struct gu7000 *self, int width, int height)
{
    const struct parser *parser = &self->parser;
    self->image_watch =
        (struct image_watch){.open = true,
                             .start = parser->start,
                             .data = parser->offset + 1,
                             .end = parser->offset + 1 + (uint64_t)parser->payload_left,
                             .width = width,
                             .height = height};
}

void vfd_gu7000_watch_dropped_data(struct gu7000 *self)
{
    self->image_watch = (struct image_watch){
        .open = true, .end = self->parser.offset + 1, .cause = self->base.latest_diagnostic};
}
