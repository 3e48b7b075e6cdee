/* Hex, source code and dumps. The dumps that tools really make are tried end to end. */
#include "tests/trace/reading.h"

static const struct reading readings[] = {
    {"1B 40\n\n0c", .events = "1B 40 0C"},
    {"1b40 0c", .events = "1B 40 0C"},
    {"0x1B,0x40, 0X0c,", .events = "1B 40 0C"},
    {"1Bh 40H 0FFh", .events = "1B 40 FF"},
    {"1B 40 C A 0", .events = "1B 40 0C 0A 00"},
    {"\\x1b\\x40 $0C", .events = "1B 40 0C"},
    {"1B-40:0C;0A\t0D", .events = "1B 40 0C 0A 0D"},
    {"[1b, 40] <0C><0A>", .events = "1B 40 0C 0A"},
    {"<Buffer 1b 40>", .events = "1B 40"},
    {"1B 40 // 41\n# 42\n/* 43\n44 */ 0C", .events = "1B 40 0C"},
    {" 1b 40 41  >.@A<\n", .events = "1B 40 41"},
    {"TX: 1B 40\nRX: 06\nTX: 0C\n", .events = "1B 40 0C"},
    {"09:00:01.000 -> 1B 40\n09:00:01.250 -> 0C\n", .events = "@0s 1B 40 @0.25s 0C"},
    {"Bench log 2\n1B 40 0C 0A\n", .events = "1B 40 0C 0A", .says = "line 1 is taken for a title"},
    {"27 64 12", .events = "27 64 12", .says = "read as hex"},
    {"cafe", .events = "CA FE", .says = "read as hex"},
    {"27 64", .events = "27 64", .options.format = "hex"},
    {"1B 40\n1F 5G 04\n", .says = "t:2:4: '5G' is not hex"},
    {"1G 40\n0C 0A 0D\n", .says = "t:1:1"},
    {"1B 400 0C", .says = "t:1:4: '400' has an odd number"},
    {"0x1B, 0x40, 10", .says = "may be decimal"},
    {" 1b 40\n*\n 0c\n", .says = "od -v"},
    {"1B 40 /* 0C", .says = "not closed"},
    {"1B", .says = "--format takes", .options.format = "morse"},

    {"const uint8_t a[9] PROGMEM =\n{0x1B, 64, 014, 0b1, B11, 'x', '\\'', (byte)-1, 7u};",
     .events = "1B 40 0C 01 03 78 27 FF 07"},
    {"#include <a.h>\nint n = 5; /* {1} */\nchar g[2][2] = {{1, 2}, // }\n{3, 4},};\n",
     .events = "01 02 03 04"},
    {"{27, 64}", .events = "1B 40"},
    {"void f() {\n  uint8_t a[] = {1, 2};\n  send(a, 2);\n}\n", .events = "01 02"},
    {"char a[] = \"\\x1b@\"\n  \"A\\0\";", .events = "1B 40 41 00"},
    {"b'\\x1b@\\x0a1\\'\"'\nb\"\\n\"\n", .events = "1B 40 0A 31 27 22 0A"},
    {"data = bytearray(b'\\x1b')  # b'no'\ndata += b'@'\n", .events = "1B 40"},
    {"port.write(bytes([27, 0x40,  # start\n 12]))", .events = "1B 40 0C"},
    {"[27, 64]", .events = "1B 40"},
    {"char a[] = {1};\nchar b[] = {2};", .says = "--channel 'a'\n  --channel 'b'"},
    {"char a[] = {ESC};\nchar b[] = {2};", .events = "02", .options.channel = "b"},
    {"char a[] = {1,\n ESC};", .says = "t:2:2: an array may hold"},
    {"char a[] = {1 | 2};", .says = "t:1:15"},
    {"char a[] = {256};", .says = "does not fit"},
    {"char a[] = {1,\n#if X\n2\n#endif\n};", .says = "preprocessor"},
    {"char a[] = {1, 2", .says = "cut short"},
    {"char a[] = \"\\x1bA\";", .says = "takes all the hex digits"},
    {"b'\\xff' * 40", .says = "worked out"},
    {"b'\\x1b", .says = "no closing quote"},

    {"$ xxd a\n00000000: 3132 2061 62  12 ab\n", .events = "31 32 20 61 62"},
    {"A capture\n000000 41 42\n000002\n", .events = "41 42"},
    {"00000000: 4142  XY\n", .events = "41 42"},
    {"0000   41 42 43 44 45 46 47 48  49 4a   ABCDEFGHIJ\n",
     .events = "41 42 43 44 45 46 47 48 49 4A"},
    {"00000100: 4142  AB\n00000000: 43  C\n", .events = "41 42 43"},
    {"0000000 4241 0043\n0000003\n", .events = "41 42 43"},
    {"000000 01 02\n*\n000006 03\n000007\n", .events = "01 02 01 02 01 02 03"},
    {"0000000 01 02 03 04\n*\n0000010\n", .events = "01 02 03 04 01 02 03 04",
     .says = "taken as octal"},
    {"00000000: 4142  AB\n00000004: 43  C\n", .says = "t:2:1: this offset does not follow"},
    {"00000000  41 4G 43  |A.C|\n", .says = "t:1:14", .options.format = "dump"},
    {"00000000  41 42  |AB|\n00000002  43 4G 43  |C.C|\n", .says = "t:2:14"},
    {"000000 01 02\n*\n", .says = "with -v"},
    {"000000 01 02\n*\nffffffff00\n", .says = "limit of 64 MiB"},
};

START_TEST(reads)
{
    expect_reading(&readings[_i]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, reads, 0, COUNT(readings));
}
