#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "platform/file.h"
#include "tests/support/suite.h"

static char dir[32];
static struct error error;

static void setup(void)
{
    snprintf(dir, sizeof dir, "/tmp/vfdemu-test-XXXXXX");
    ck_assert_int_eq(chdir(mkdtemp(dir)), 0);
    FILE *stream = fopen("file", "w");
    ck_assert_ptr_nonnull(stream);
    struct writer writer = file_writer(stream);
    writer_put(&writer, "a\0b", 3);
    fclose(stream);
}

/* Fails if a test has left any other file. */
static void teardown(void)
{
    unlink("file");
    ck_assert_int_eq(rmdir(dir), 0);
}

/* The limit is the size itself, which must be allowed. */
static void expect_contents(const char *expected, size_t expected_size)
{
    size_t size;
    char *bytes = file_read("file", "the font", expected_size, &size, &error);
    ck_assert_msg(bytes, "%s", error.message);
    ck_assert_uint_eq(size, expected_size);
    ck_assert_mem_eq(bytes, expected, size + 1);
    free(bytes);
}

START_TEST(reads_all_bytes_and_adds_a_terminator)
{
    expect_contents("a\0b", 3);
}

START_TEST(says_why_it_cannot_read)
{
    size_t size;
    ck_assert_ptr_null(file_read("none", "the font", 9, &size, &error));
    ck_assert_str_eq(error.message, "cannot read the font none: No such file or directory");
    ck_assert_ptr_null(file_read(".", "the font", 9, &size, &error));
    ck_assert_str_eq(error.message, "cannot read the font .: Is a directory");
    ck_assert_ptr_null(file_read("/dev/zero", "the font", 1 << 20, &size, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "over the limit of 1 MiB"));
}

START_TEST(a_stream_file_changes_nothing_until_it_begins)
{
    struct stream_file file;
    ck_assert(stream_file_open(&file, "new", &error));
    stream_file_close(&file);
    ck_assert_int_ne(access("new", F_OK), 0);
    ck_assert(stream_file_open(&file, "file", &error));
    stream_file_close(&file);
    expect_contents("a\0b", 3);
}

START_TEST(a_stream_file_can_be_read_after_each_flush)
{
    struct stream_file file;
    ck_assert(stream_file_open(&file, "file", &error));
    stream_file_begin(&file);
    writer_puts(&file.writer, "z");
    ck_assert(file_flush(file.stream, file.path, &error));
    expect_contents("z", 1);
    stream_file_close(&file);
}

START_TEST(an_absolute_path_works_from_another_directory)
{
    char *path = file_absolute_path("file");
    ck_assert_int_eq(chdir("/"), 0);
    int found = access(path, F_OK);
    free(path);
    ck_assert_int_eq(chdir(dir), 0);
    ck_assert_int_eq(found, 0);
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, setup, teardown);
    tcase_add_test(tests, reads_all_bytes_and_adds_a_terminator);
    tcase_add_test(tests, says_why_it_cannot_read);
    tcase_add_test(tests, a_stream_file_changes_nothing_until_it_begins);
    tcase_add_test(tests, a_stream_file_can_be_read_after_each_flush);
    tcase_add_test(tests, an_absolute_path_works_from_another_directory);
}
