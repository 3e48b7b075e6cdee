/* Random text in random styles reads back. tests/e2e/test_text.py has the particular cases. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "render/ocr/ocr.h"
#include "tests/support/suite.h"
#include "util/utf8.h"

enum { ROUNDS = 100, LINE_SIZE = 256, NO_BREAK_SPACE = 0xA0 };

static const char *const gu7000_models[] = {"nagp1250ab", "nagp1250aa1", "gp1209a04a",
                                            "gu256x64d-7000bx"};

#define SEND(module, ...)                                                                          \
    send_bytes(module, (const int[]){__VA_ARGS__}, sizeof((int[]){__VA_ARGS__}) / sizeof(int))

static void send_bytes(vfd *module, const int *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        vfd_act(module, VFD_BYTE, (uint8_t)bytes[i], VFD_FLOW_WAIT, VFD_NEVER);
    vfd_finish(module, VFD_NEVER);
}

static int pick(uint64_t *seed, int low, int high)
{
    return low + (int)random_below(seed, (uint32_t)(high - low + 1));
}

/* Sends words of the codes from `low` to `high`, and adds them to the line. They start and end
 * with a digit: punctuation alone can be the same dots as other text. */
static void send_words(vfd *module, uint64_t *seed, int length, int low, int high, char *line)
{
    vfd_typesetting typesetting;
    vfd_get_typesetting(module, &typesetting);
    line += strlen(line);
    for (int i = 0; i < length; i++) {
        int code = pick(seed, 0, 5) ? pick(seed, low, high) : ' ';
        if (i == 0 || i == length - 1)
            code = pick(seed, '2', '4');
        SEND(module, code);
        uint32_t character = typesetting.characters[code];
        line += utf8_encode(character == NO_BREAK_SPACE ? ' ' : character, line);
    }
    *line = '\0';
}

static size_t count_characters(const char *text)
{
    size_t count = 0;
    for (; *text; text++)
        count += !strchr(" \n", *text) && (*text & 0xC0) != 0x80;
    return count;
}

/* The glass has each of these lines, and nothing else. */
static void assert_reads(const vfd *module, char lines[][LINE_SIZE], int count, int round)
{
    char *text = ocr_read_glass(module);
    size_t characters = 0;
    for (int i = 0; i < count; i++) {
        ck_assert_msg(strstr(text, lines[i]) || ocr_glass_contains(module, lines[i]),
                      "round %d: [%s] is not in\n%s", round, lines[i], text);
        characters += count_characters(lines[i]);
    }
    ck_assert_msg(count_characters(text) == characters, "round %d: too much in\n%s", round, text);
    free(text);
}

/* A module in a random width mode. A gap can be one blank in one mode and two in another, so it
 * is only text in the selected mode that must always read back exactly. */
static vfd *create_gu7000(const char *model, uint64_t *seed)
{
    vfd *module = vfd_create(&(vfd_config){.model = model}, NULL);
    SEND(module, 0x1F, '(', 'g', 0x03, pick(seed, 0, 3));
    return module;
}

struct style {
    int x, y;
};

static struct style send_style(vfd *module, uint64_t *seed, int max_x, int max_y)
{
    struct style style = {pick(seed, 1, max_x), pick(seed, 1, max_y)};
    SEND(module, 0x1F, '(', 'g', 0x40, style.x, style.y);
    SEND(module, 0x1F, 'r', pick(seed, 0, 1));
    return style;
}

START_TEST(a_glass_of_rows_in_different_styles_reads_back)
{
    uint64_t seed = (uint64_t)_i;
    for (int round = 0; round < ROUNDS; round++) {
        vfd *module = create_gu7000(gu7000_models[_i], &seed);
        const vfd_info *info = vfd_get_info(module);
        char lines[8][LINE_SIZE] = {0};
        for (int row = 0, rows = info->height / 8; row < rows;) {
            int max_y = rows - row < info->max_magnification_y ? 1 : info->max_magnification_y;
            struct style style = send_style(module, &seed, info->max_magnification_x, max_y);
            int x = pick(&seed, 0, 20);
            SEND(module, 0x1F, '$', x, 0, row, 0);
            send_words(module, &seed, (info->width - x - 1) / (7 * style.x), '!', '~', lines[row]);
            row += style.y;
        }
        assert_reads(module, lines, 8, round);
        vfd_destroy(module);
    }
}

START_TEST(styles_mix_on_a_row)
{
    uint64_t seed = 1;
    for (int round = 0; round < ROUNDS; round++) {
        vfd *module = create_gu7000("gu256x64d-7000bx", &seed);
        char line[LINE_SIZE] = "";
        for (int part = 0; part < 3; part++) {
            send_style(module, &seed, 3, 2);
            send_words(module, &seed, 4, '!', '~', line);
        }
        assert_reads(module, &line, 1, round);
        vfd_destroy(module);
    }
}

START_TEST(a_lone_ascii_character_reads_back)
{
    uint64_t seed = (uint64_t)_i;
    for (int round = 0; round < ROUNDS; round++) {
        vfd *module = create_gu7000("nagp1250ab", &seed);
        char line[LINE_SIZE] = {(char)('!' + round % 94)};
        /* A tall apostrophe is a tall comma of the row above. */
        struct style style = send_style(module, &seed, 4, strchr("',", *line) ? 1 : 4);
        SEND(module, 0x1F, '$', pick(&seed, 0, 100), 0, pick(&seed, 0, 4 - style.y), 0, *line);
        assert_reads(module, &line, 1, round);
        vfd_destroy(module);
    }
}

START_TEST(every_character_of_a_code_page_reads_back)
{
    static const int pages[] = {0, 1, 2, 3, 4, 5, 16, 17, 18, 19};
    uint64_t seed = 2;
    for (int code = 0x80; code <= 0xFF; code++) {
        vfd *module = create_gu7000("nagp1250ab", &seed);
        char line[LINE_SIZE] = "";
        SEND(module, 0x1B, 't', pages[_i]);
        send_style(module, &seed, 2, 2);
        send_words(module, &seed, 5, code, code, line);
        assert_reads(module, &line, 1, code);
        vfd_destroy(module);
    }
}

static const struct {
    char letter;
    int width, height;
} fonts_7806[] = {{'A', 5, 5},  {'B', 5, 7},   {'D', 7, 7},
                  {'E', 7, 15}, {'C', 10, 14}, {'F', 20, 28}};

START_TEST(graphic_text_of_the_7806_reads_back_from_anywhere)
{
    uint64_t seed = (uint64_t)_i;
    for (int round = 0; round < ROUNDS; round++) {
        const char *model = round % 2 ? "gu128x32f-7806a" : "gu128x32f-7806ac";
        vfd *module = vfd_create(&(vfd_config){.model = model}, NULL);
        int x = pick(&seed, 0, 14);
        int letter = fonts_7806[_i].letter + (pick(&seed, 0, 1) ? 'a' - 'A' : 0);
        SEND(module, 0x0F, 0xF0, x, pick(&seed, fonts_7806[_i].height, 31), 0x0F, 0xF2, letter);
        SEND(module, 0x0F, 0xF2, "MP"[pick(&seed, 0, 1)], 0x0F, 0xF2, pick(&seed, '1', '2'));
        char line[LINE_SIZE] = "";
        int length = (128 - x) / (fonts_7806[_i].width + 4);
        send_words(module, &seed, length, '!', round % 3 ? '~' : 0xFF, line);
        if (pick(&seed, 0, 1))
            SEND(module, 0x0F, 0xF1, 'I', 0, 0, 127, 31);
        assert_reads(module, &line, 1, round);
        vfd_destroy(module);
    }
}

START_TEST(noise_reads_as_almost_no_text)
{
    uint64_t seed = 3;
    size_t characters = 0;
    vfd *module = vfd_create(&(vfd_config){.model = "gu256x64d-7000bx"}, NULL);
    for (int round = 0; round < 20; round++) {
        uint8_t image[9 + 2048] = {0x1F, '(', 'f', 0x11, 0, 1, 8, 0, 1};
        for (size_t i = 9; i < sizeof image; i++)
            image[i] = (uint8_t)pick(&seed, 0, 255);
        vfd_send(module, image, sizeof image, VFD_FLOW_WAIT, VFD_NEVER);
        vfd_finish(module, VFD_NEVER);
        char *text = ocr_read_glass(module);
        characters += count_characters(text);
        free(text);
    }
    ck_assert_uint_lt(characters, 20);
    vfd_destroy(module);
}

/* Graphs, and greys of every density, with the small fonts that match the most by chance. */
START_TEST(a_picture_gives_no_letters)
{
    uint64_t seed = (uint64_t)_i;
    vfd *module = vfd_create(&(vfd_config){.model = "gu128x32f-7806a"}, NULL);
    SEND(module, 0x0F, 0xF1, 0, 0, 127, 31, 'v');
    for (int x = 0, y = 16; x < 128; x++) {
        uint32_t column = 0;
        for (int dot = 0; dot < 32 && _i % 2; dot++)
            column |= (uint32_t)(pick(&seed, 0, 99) < 3 * _i) << dot;
        y = (y + pick(&seed, 31, 33)) % 32;
        column |= UINT32_C(1) << y;
        for (int shift = 24; shift >= 0; shift -= 8)
            SEND(module, (int)(column >> shift & 0xFF));
    }
    char *text = ocr_read_glass(module);
    ck_assert_msg(strspn(text, " \n\xEF\xBF\xBD") == strlen(text), "%s", text);
    free(text);
    vfd_destroy(module);
}

START_TEST(a_search_takes_look_alikes_and_final_blanks)
{
    vfd *module = vfd_create(NULL, NULL);
    SEND(module, 0x1B, 't', 17, 0x8F, 0xE0, 0xA8, 0xA2, 0xA5, 0xE2, '\r', '\n', 'o', 'k', ':');
    ck_assert(ocr_glass_contains(module, "Привет"));
    ck_assert(ocr_glass_contains(module, "ok:  "));
    ck_assert(ocr_glass_contains(module, "ет\nok"));
    ck_assert(!ocr_glass_contains(module, "Привед"));
    ck_assert(!ocr_glass_contains(module, "ok :"));
    ck_assert(!ocr_glass_contains(module, "ет ok"));
    ck_assert(!ocr_glass_contains(module, "\xFF"));
    vfd_destroy(module);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_glass_of_rows_in_different_styles_reads_back, 0, 4);
    tcase_add_test(tests, styles_mix_on_a_row);
    tcase_add_loop_test(tests, a_lone_ascii_character_reads_back, 0, 4);
    tcase_add_loop_test(tests, every_character_of_a_code_page_reads_back, 0, 10);
    tcase_add_loop_test(tests, graphic_text_of_the_7806_reads_back_from_anywhere, 0, 6);
    tcase_add_test(tests, noise_reads_as_almost_no_text);
    tcase_add_loop_test(tests, a_picture_gives_no_letters, 0, 30);
    tcase_add_test(tests, a_search_takes_look_alikes_and_final_blanks);
}
