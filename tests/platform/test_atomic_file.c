#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "platform/atomic_file.h"
#include "platform/file.h"
#include "tests/support/suite.h"

static char dir[32];
static struct error error;

static struct atomic_file *open_with(const char *path, const char *text)
{
    struct atomic_file *file = atomic_file_open(path, &error);
    ck_assert_msg(file, "%s", error.message);
    writer_puts(atomic_file_writer(file), text);
    return file;
}

static const char *contents(const char *path)
{
    static char text[64];
    FILE *in = fopen(path, "r");
    ck_assert_ptr_nonnull(in);
    text[fread(text, 1, sizeof text - 1, in)] = '\0';
    fclose(in);
    return text;
}

static void enter_dir(void)
{
    snprintf(dir, sizeof dir, "/tmp/vfdemu-test-XXXXXX");
    ck_assert_int_eq(chdir(mkdtemp(dir)), 0);
    ck_assert(atomic_file_commit(open_with("file", "old"), &error));
}

/* Removing the directory fails if a temporary file was left in it. */
static void leave_dir(void)
{
    unlink("file");
    unlink("link");
    ck_assert_int_eq(rmdir(dir), 0);
}

START_TEST(replaces_only_on_commit)
{
    struct atomic_file *file = open_with("file", "new");
    ck_assert(atomic_file_flush(file, &error));
    ck_assert_str_eq(contents("file"), "old");
    ck_assert(atomic_file_commit(file, &error));
    ck_assert_str_eq(contents("file"), "new");
}

START_TEST(discarding_leaves_no_trace)
{
    atomic_file_discard(open_with("file", "new"));
    atomic_file_discard(open_with("other", "new"));
    ck_assert_str_eq(contents("file"), "old");
    ck_assert_int_ne(access("other", F_OK), 0);
}

START_TEST(keeps_links_and_modes)
{
    ck_assert_int_eq(symlink("file", "link"), 0);
    ck_assert_int_eq(chmod("file", 0640), 0);
    ck_assert(atomic_file_commit(open_with("link", "new"), &error));
    struct stat status;
    ck_assert_int_eq(stat("file", &status), 0);
    ck_assert_uint_eq(status.st_mode & 0777, 0640);
    ck_assert_str_eq(contents("file"), "new");
}

START_TEST(refuses_a_bad_path_at_once)
{
    ck_assert_ptr_null(atomic_file_open("missing/file", &error));
    ck_assert_str_eq(error.message, "cannot write missing/file: No such file or directory");
    ck_assert_ptr_null(atomic_file_open(".", &error));
    ck_assert_str_eq(error.message, "cannot write .: Is a directory");
    ck_assert_ptr_null(atomic_file_open("", &error));
}

START_TEST(remembers_why_an_earlier_write_failed)
{
    struct atomic_file *file = open_with("/dev/full", "new");
    fflush(atomic_file_writer(file)->context);
    ck_assert(!atomic_file_commit(file, &error));
    ck_assert_str_eq(error.message, "cannot write /dev/full: No space left on device");
}

START_TEST(a_failed_write_keeps_the_old_file)
{
    struct atomic_file *file = open_with("file", "new");
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1, usual.rlim_max});
    bool committed = atomic_file_commit(file, &error);
    setrlimit(RLIMIT_FSIZE, &usual);
    ck_assert(!committed);
    ck_assert_str_eq(contents("file"), "old");
}

START_TEST(knows_a_file_by_any_name)
{
    ck_assert_int_eq(symlink("file", "link"), 0);
    ck_assert(file_is_same("link", "./file"));
    ck_assert(!file_is_same("other", "file"));
    ck_assert(!file_is_same("/dev/null", "/dev/null"));
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, enter_dir, leave_dir);
    tcase_add_test(tests, replaces_only_on_commit);
    tcase_add_test(tests, discarding_leaves_no_trace);
    tcase_add_test(tests, keeps_links_and_modes);
    tcase_add_test(tests, refuses_a_bad_path_at_once);
    tcase_add_test(tests, remembers_why_an_earlier_write_failed);
    tcase_add_test(tests, a_failed_write_keeps_the_old_file);
    tcase_add_test(tests, knows_a_file_by_any_name);
}
