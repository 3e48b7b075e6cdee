#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/bdf.h"
#include "platform/file.h"
#include "tests/support/suite.h"

#define START "STARTFONT 2.1\n"
#define HEADER START "FONTBOUNDINGBOX 5 7 0 0\n"
#define CHAR "STARTCHAR A\nENCODING 65\n"
#define END "ENDCHAR\nENDFONT\n"

/* Two dots in the second row, and one below the right one. */
#define CELL "BITMAP\n00\n60\n20\n00\n00\n00\n00\n"
#define CROPPED "BBX 2 2 1 4\nBITMAP\nC0\n40\n"

static struct error error;

static bool read_text(const char *text, size_t length, struct bdf_glyphs *list)
{
    return bdf_read(text, length, "f.bdf", list, &error);
}

static const char *const spellings[] = {
    HEADER CHAR "BBX 5 7 0 0\n" CELL END,
    HEADER CHAR CROPPED END,
    HEADER CHAR CROPPED "ENDCHAR\nENDFONT",
    HEADER CHAR "BBX 2 2 1 4\nBITMAP\nc0000000\n7f\n" END,
    HEADER "STARTCHAR .notdef\nENCODING -1 7\nBBX 8 1 0 9\nBITMAP\nFF\nENDCHAR\n" CHAR CROPPED END,
    START "FONTBOUNDINGBOX 5 7 0 -1\n" CHAR "BBX 5 7 0 -1\n" CELL END,
    START "FONTBOUNDINGBOX 6 8 0 -1\n" CHAR CROPPED END,
    START "FONTBOUNDINGBOX 2 2 1 4\nAVERAGE_WIDTH 60\nFONT_ASCENT 7\n" CHAR CROPPED END,
    HEADER "AVERAGE_WIDTH 70\nFONT_ASCENT 7\nFONT_DESCENT 1\n" CHAR CROPPED END,
    HEADER "CHARSET_REGISTRY \"FontSpecific\"\n" CHAR CROPPED END,
    "\xEF\xBB\xBF"
    "COMMENT ENDFONT\r\nSTARTFONT 2.2\r\n\r\n  FONTBOUNDINGBOX\t5  7 0 0 \r\nSTARTCHAR A\r\n"
    "BBX 2 2 1 4\r\nENCODING 65\r\nBITMAP \r\nC0\r\n40\r\nENDCHAR\r\n\r\nENDFONT\r\n",
};

START_TEST(every_spelling_gives_the_same_glyph)
{
    struct bdf_glyphs list = {0};
    ck_assert_msg(read_text(spellings[_i], strlen(spellings[_i]), &list), "%s", error.message);
    vfd_glyph expected = {'A', 5, 7, {0, 0x4000, 0x6000}};
    ck_assert_uint_eq(list.count, 1);
    ck_assert_mem_eq(list.glyphs, &expected, sizeof expected);
    free(list.glyphs);
}

#define WIDE_GLYPH(box) "STARTCHAR snowman\nENCODING 9731\nBBX " box "\nBITMAP\nFE00\nENDCHAR\n"

static const char *const enlarged[] = {
    START "FONTBOUNDINGBOX 12 7 0 0\n" WIDE_GLYPH("12 1 0 0"),
    START "FONTBOUNDINGBOX 6 8 0 0\n" WIDE_GLYPH("6 1 0 7"),
    START "FONTBOUNDINGBOX 7 7 0 0\nAVERAGE_WIDTH 60\nFONT_ASCENT 7\n" WIDE_GLYPH("7 1 0 0"),
};

START_TEST(a_glyph_that_the_module_lacks_does_not_set_the_size)
{
    char text[512];
    snprintf(text, sizeof text, "%s" CHAR "BBX 5 7 0 0\n" CELL END, enlarged[_i]);
    struct bdf_glyphs list = {.built_in = &(vfd_glyph){'A', 5, 7, {0}}, .built_in_count = 1};
    ck_assert_msg(read_text(text, strlen(text), &list), "%s", error.message);
    vfd_glyph expected = {'A', 5, 7, {0, 0x4000, 0x6000}};
    ck_assert_mem_eq(&list.glyphs[list.count - 1], &expected, sizeof expected);
    free(list.glyphs);
}

static const char *const without_charset[] = {
    HEADER "STARTCHAR odieresis\nENCODING 246\n" CROPPED END,
    HEADER "STARTCHAR odieresis\nENCODING 148\n" CROPPED END,
    HEADER "STARTCHAR a\nENCODING 246\n" CROPPED
           "ENDCHAR\nSTARTCHAR b\nENCODING 8364\n" CROPPED END,
};

START_TEST(names_and_wide_codes_stand_in_for_a_charset)
{
    struct bdf_glyphs list = {0};
    const char *text = without_charset[_i];
    ck_assert_msg(read_text(text, strlen(text), &list), "%s", error.message);
    ck_assert_uint_eq(list.glyphs[0].character, 0xF6);
    free(list.glyphs);
}

static const struct {
    const char *text, *message;
} faults[] = {
    {"P1 5 7\n", "f.bdf:1: expected STARTFONT"},
    {START "FONTBOUNDINGBOX 8 13 0 -2\n" CHAR, "f.bdf:2: the font is 8x13"},
    {START CHAR, "f.bdf:2: the font has no FONTBOUNDINGBOX"},
    {START "FONTBOUNDINGBOX 5 7\n", "f.bdf:2: FONTBOUNDINGBOX lacks"},
    {HEADER "ENDFONT\n", "f.bdf:3: the font has no glyph"},
    {HEADER "STARTCHAR A\nENCODING 0x41\n", "f.bdf:4: ENCODING lacks"},
    {HEADER "STARTCHAR A\nENCODING 99999999999999999999\n", "f.bdf:4: ENCODING has a number"},
    {HEADER "STARTCHAR A\n" CROPPED END, "f.bdf:5: the glyph needs ENCODING"},
    {HEADER CHAR CELL END, "f.bdf:5: the glyph needs BBX"},
    {HEADER CHAR END, "f.bdf:5: the glyph has no BITMAP"},
    {HEADER CHAR "BBX -1 1 0 0\n", "f.bdf:5: BBX has a negative"},
    {HEADER CHAR "BBX 5 1 0 0\nBITMAP\nZZ\n", "f.bdf:7: expected row 1 of the 1"},
    {HEADER CHAR "BBX 5 2 0 0\nBITMAP\nF8\n" END, "f.bdf:8: expected row 2 of the 2"},
    {HEADER CHAR "BBX 5 1 0 0\nBITMAP\nF8\nF8\n" END, "f.bdf:8: expected ENDCHAR"},
    {HEADER CHAR "BBX 6 1 0 0\nBITMAP\n04\n" END, "f.bdf:7: this row has a dot outside the 5x7"},
    {HEADER CHAR "BBX 1 1 0 -1\nBITMAP\n80\n" END, "f.bdf:7: this row has a dot outside the 5x7"},
    {HEADER CHAR CROPPED "ENDCHAR\n", "f.bdf:10: the file ends before ENDFONT"},
    {HEADER CHAR "BBX 0 0 0 0\nBITMAP\n" CHAR CROPPED END, "f.bdf:7: expected ENDCHAR"},
    {HEADER "CHARSET_REGISTRY \"ISO8859\"\nCHARSET_ENCODING \"5\"\nSTARTCHAR A\nENCODING 176\n",
     "f.bdf:6: code 176 is not Unicode"},
};

START_TEST(a_fault_is_named_with_its_line)
{
    struct bdf_glyphs list = {0};
    ck_assert(!read_text(faults[_i].text, strlen(faults[_i].text), &list));
    ck_assert_msg(strstr(error.message, faults[_i].message), "%s", error.message);
    free(list.glyphs);
}

START_TEST(binary_files_and_endless_lines_are_refused)
{
    static char bytes[100000];
    memset(bytes, _i ? 'x' : 0, sizeof bytes);
    struct bdf_glyphs list = {0};
    ck_assert(!read_text(bytes, sizeof bytes, &list));
    const char *reason = _i ? "f.bdf:1: the line is longer than the limit of 16384 bytes"
                            : "f.bdf:1: this is not text";
    ck_assert_ptr_nonnull(strstr(error.message, reason));
}

static void export_and_read(const vfd *module, int width, int height, struct bdf_glyphs *list)
{
    size_t length;
    struct writer *out = &(struct writer){0};
    ck_assert(bdf_write(out, module, width, height, &error));
    char *text = writer_take(out, &length);
    ck_assert_msg(read_text(text, length, list), "%s", error.message);
    free(text);
}

START_TEST(exported_fonts_read_back_whole)
{
    static vfd_glyph glyphs[4096];
    vfd *module = vfd_create(&(vfd_config){.model = _i ? "gu128x32f-7806ac" : NULL}, NULL);
    size_t count = vfd_get_glyphs(module, glyphs, COUNT(glyphs));
    size_t listed = count;
    count = 1; /* leave out the second glyphs that a few characters have */
    for (size_t i = 1; i < listed; i++)
        if (glyphs[i].character != glyphs[i - 1].character)
            glyphs[count++] = glyphs[i];
    struct bdf_glyphs list = {0};
    while (list.count < count)
        export_and_read(module, glyphs[list.count].width, glyphs[list.count].height, &list);
    ck_assert_uint_gt(count, 256);
    ck_assert_uint_eq(list.count, count);
    ck_assert_mem_eq(list.glyphs, glyphs, count * sizeof *glyphs);
    free(list.glyphs);
    vfd_destroy(module);
}

START_TEST(exporting_a_missing_size_names_the_others)
{
    vfd *module = vfd_create(&(vfd_config){.model = "gu128x32f-7806a"}, NULL);
    ck_assert(!bdf_write(file_stdout(), module, 8, 8, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "no 8x8 font"));
    ck_assert_ptr_nonnull(strstr(error.message, ": 5x5 5x7 7x7 7x15 10x14"));
    vfd_destroy(module);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_glyph_that_the_module_lacks_does_not_set_the_size, 0,
                        COUNT(enlarged));
    tcase_add_loop_test(tests, names_and_wide_codes_stand_in_for_a_charset, 0,
                        COUNT(without_charset));
    tcase_add_loop_test(tests, every_spelling_gives_the_same_glyph, 0, COUNT(spellings));
    tcase_add_loop_test(tests, a_fault_is_named_with_its_line, 0, COUNT(faults));
    tcase_add_loop_test(tests, binary_files_and_endless_lines_are_refused, 0, 2);
    tcase_add_loop_test(tests, exported_fonts_read_back_whole, 0, 2);
    tcase_add_test(tests, exporting_a_missing_size_names_the_others);
}
