#include <stdlib.h>
#include <string.h>

#include "tests/support/suite.h"
#include "util/writer.h"

START_TEST(memory_keeps_every_byte_and_taking_empties_it)
{
    struct writer writer = {0};
    writer_put(&writer, "a\0b", 3);
    writer_putc(&writer, 0xFF);
    writer_puts(&writer, "c");
    writer_printf(&writer, "%02d", 7);
    size_t size;
    char *bytes = writer_take(&writer, &size);
    ck_assert_uint_eq(size, 7);
    ck_assert_mem_eq(bytes, "a\0b\377c07", 8);
    free(bytes);

    bytes = writer_take(&writer, NULL);
    ck_assert_str_eq(bytes, "");
    free(bytes);
}

START_TEST(formats_text_of_any_length)
{
    for (int length = 1; length < 600; length++) {
        struct writer writer = {0};
        writer_printf(&writer, "%*s", length, "x");
        char *text = writer_take(&writer, NULL);
        ck_assert_uint_eq(strspn(text, " "), (size_t)length - 1);
        ck_assert_str_eq(text + length - 1, "x");
        free(text);
    }
}

static bool accept_single_bytes(void *context, const void *bytes, size_t count)
{
    if (count == 1)
        *(char *)context = *(const char *)bytes;
    return count == 1;
}

START_TEST(a_failed_write_is_remembered)
{
    char last = 0;
    struct writer writer = {.write = accept_single_bytes, .context = &last};
    writer_putc(&writer, 'a');
    ck_assert(last == 'a' && !writer.failed);
    writer_puts(&writer, "bc");
    writer_putc(&writer, 'd');
    ck_assert(writer.failed);
}

START_TEST(incomplete_text_is_never_returned)
{
    struct writer writer = {0};
    writer_puts(&writer, "start");
    writer_put(&writer, "", SIZE_MAX);
    ck_assert_ptr_null(writer_take(&writer, NULL));
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, memory_keeps_every_byte_and_taking_empties_it);
    tcase_add_test(tests, formats_text_of_any_length);
    tcase_add_test(tests, a_failed_write_is_remembered);
    tcase_add_test(tests, incomplete_text_is_never_returned);
}
