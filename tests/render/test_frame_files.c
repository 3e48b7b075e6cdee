#include <stdlib.h>
#include <sys/resource.h>

#include "render/frame_png.h"
#include "tests/render/tubes.h"
#include "tests/support/suite.h"

static struct error error;

struct bytes {
    const char *data;
    size_t size;
};

/* clang-format off */
#define BYTES(literal) {literal, sizeof(literal) - 1}
/* clang-format on */

static struct frame *read_bytes(struct bytes bytes)
{
    const uint8_t *data = (const uint8_t *)bytes.data;
    bool is_png = frame_png_detect(data, bytes.size);
    return (is_png ? frame_png_parse : frame_parse)(data, bytes.size, "picture", &error);
}

/* Each is "#.#" over ".##". */
static const struct bytes encodings[] = {
    BYTES("#.#\n.##\n"),
    BYTES("P4\n3 2\n\xA0\x60"),
    BYTES("#.#\n.##"),
    BYTES("\xEF\xBB\xBF#.#  \r\n.##\r\n\r\n"),
    BYTES("\xFF\xFE#\0.\0#\0\r\0\n\0.\0#\0#\0\r\0\n\0"),
    BYTES("P4 # from an editor\n3\t2\n\xBF\x7F"),
    BYTES("P1\n# plain\n3 2\n1 0 1\n011"),
};

START_TEST(text_and_pbm_are_read_as_people_save_them)
{
    struct frame *frame = read_bytes(encodings[_i]);
    ck_assert_msg(frame, "%s", error.message);
    ck_assert(frame->width == 3 && frame->height == 2);
    ck_assert_mem_eq(frame->dots, "\1\0\1\0\1\1", 6);
    free(frame);
}

START_TEST(text_and_pbm_are_written_exactly)
{
    struct frame *frame = read_bytes(encodings[2]);
    struct writer *stream = &(struct writer){0};
    (_i ? frame_write_pbm : frame_write_dots)(frame, stream);
    ck_assert_str_eq(stream->bytes, encodings[_i].data);
    free(stream->bytes);
    free(frame);
}

static const struct {
    struct bytes bytes;
    const char *message;
} faults[] = {
    {BYTES(""), "no dots"},
    {BYTES("#.#\n.x#\n"), "picture:2:2:"},
    {BYTES("#.#\n.#\n"), "picture:2: this row has 2 dots"},
    {BYTES("P6\n3 2\n255\n"), "P1 or P4"},
    {BYTES("P4\n3 2\n\xA0"), "row 2"},
    {BYTES("P1\n3 2\n101 021"), "row 2"},
    {BYTES("P4\n0 2\n"), "from 1 to 4096"},
    {BYTES("P4\n99999999999999999999999 2\n"), "from 1 to 4096"},
    {BYTES("\x89PNG\r\n\x1A\n"), "cut short"},
};

START_TEST(a_bad_file_is_refused_with_its_reason)
{
    ck_assert_ptr_null(read_bytes(faults[_i].bytes));
    ck_assert_msg(strstr(error.message, faults[_i].message), "%s", error.message);
}

static char *png_of(const struct frame *frame, const vfd_info *tube, struct style style,
                    size_t *size)
{
    struct writer *stream = &(struct writer){0};
    ck_assert(frame_png_write(frame, tube, &style, stream, &error));
    return writer_take(stream, size);
}

START_TEST(a_png_keeps_its_dots_in_any_style)
{
    static const uint32_t densities[] = {0, 3, 50, 97, 100};
    uint64_t seed = (uint64_t)_i;
    for (int round = 0; round < 40; round++) {
        const vfd_info *tube = &tubes[random_below(&seed, TUBE_COUNT)];
        struct style style = {(enum style_kind)random_below(&seed, 2), _i, 1 + round % 8};
        struct frame *frame = random_frame(tube, densities[round % 5], &seed);
        frame->brightness = 12.5 * (1 + random_below(&seed, 16));

        size_t size = 0;
        char *png = png_of(frame, tube, style, &size);
        struct frame *read = read_bytes((struct bytes){png, size});
        ck_assert_msg(read, "%s", error.message);
        read->brightness = frame->brightness;
        ck_assert_msg(frame_equal(read, frame), "round %d", round);
        free(read);
        free(png);
        free(frame);
    }
}

/* Changes one byte, counted from the text chunk's type, which its length precedes. */
static void assert_refused_with_byte(int offset, char value)
{
    uint64_t seed = 1;
    size_t size = 0;
    struct frame *frame = random_frame(&tubes[0], 50, &seed);
    char *png = png_of(frame, &tubes[0], (struct style){.scale = 2}, &size);
    char *chunk = memmem(png, size, "tEXt", 4);
    ck_assert_ptr_nonnull(chunk);
    chunk[offset] = value;
    ck_assert_ptr_null(read_bytes((struct bytes){png, size}));
    free(png);
    free(frame);
}

START_TEST(a_png_that_is_not_ours_is_refused)
{
    assert_refused_with_byte(1, 'e'); /* now some private chunk, to be passed over */
    ck_assert_ptr_nonnull(strstr(error.message, "did not write this PNG"));
}

START_TEST(a_huge_chunk_length_is_not_allocated)
{
    struct rusage usage;
    assert_refused_with_byte(-4, 0x40);
    getrusage(RUSAGE_SELF, &usage);
    ck_assert_int_lt(usage.ru_maxrss, 512 * 1024);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, text_and_pbm_are_read_as_people_save_them, 0, COUNT(encodings));
    tcase_add_loop_test(tests, text_and_pbm_are_written_exactly, 0, 2);
    tcase_add_loop_test(tests, a_bad_file_is_refused_with_its_reason, 0, COUNT(faults));
    tcase_add_loop_test(tests, a_png_keeps_its_dots_in_any_style, 0, 6);
    tcase_add_test(tests, a_huge_chunk_length_is_not_allocated);
    tcase_add_test(tests, a_png_that_is_not_ours_is_refused);
}
