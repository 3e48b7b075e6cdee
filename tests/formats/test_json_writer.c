/* Released programs wrote their JSON with cJSON, so that is what the writer is held to. */
#include <stdlib.h>

#include "formats/json_parser.h"
#include "formats/json_writer.h"
#include "tests/support/suite.h"

static void assert_same(struct json *json, cJSON *tree)
{
    char *expected = json->indented ? cJSON_Print(tree) : cJSON_PrintUnformatted(tree);
    char *written = writer_take(json->out, NULL);
    writer_printf(json->out, "%s%s", expected, json->indented ? "\n" : "");
    ck_assert_str_eq(written, json->out->bytes);
    free(json->out->bytes);
    free(written);
    cJSON_free(expected);
    cJSON_Delete(tree);
}

START_TEST(every_byte_is_quoted_as_cjson_does)
{
    char text[256] = "";
    for (int i = 0; i < 255; i++)
        text[i] = (char)(i + 1);
    struct json json = {.out = &(struct writer){0}};
    json_string(&json, NULL, text);
    assert_same(&json, cJSON_CreateString(text));
}

START_TEST(times_of_any_size_have_the_digits_that_cjson_gives)
{
    uint64_t random = 1;
    for (int i = 0; i < 2000; i++) {
        random = random * 6364136223846793005u + 1442695040888963407u;
        double time = (double)(random >> i % 64) / 1000;
        struct json json = {.out = &(struct writer){0}};
        json_number(&json, NULL, time);
        assert_same(&json, cJSON_CreateNumber(time));
    }
}

START_TEST(nested_and_empty_values_are_laid_out_as_cjson_does)
{
    struct json json = {.out = &(struct writer){0}, .indented = _i};
    json_open(&json, NULL, '{');
    json_open(&json, "a", '[');
    json_open(&json, NULL, '{');
    json_close(&json, '}');
    json_open(&json, NULL, '{');
    json_bytes(&json, "b", (const uint8_t[]){0, 255}, 2);
    json_bytes(&json, "c", NULL, 0);
    json_close(&json, '}');
    json_close(&json, ']');
    json_string(&json, "d", NULL);
    json_bool(&json, "e", false);
    json_close(&json, '}');
    assert_same(&json, cJSON_Parse("{\"a\":[{},{\"b\":[0,255],\"c\":[]}],\"d\":null,\"e\":false}"));
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_byte_is_quoted_as_cjson_does);
    tcase_add_test(tests, times_of_any_size_have_the_digits_that_cjson_gives);
    tcase_add_loop_test(tests, nested_and_empty_values_are_laid_out_as_cjson_does, 0, 2);
}
