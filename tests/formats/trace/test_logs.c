/* The logs of socat, strace, jpnevulator and pyserial. */
#include "tests/formats/trace/reading.h"

#define OPEN "openat(AT_FDCWD, \"/dev/ttyACM0\", O_RDWR) = 3\n"

static const struct reading readings[] = {
    {"> 2030/01/01 10:00:00.000500000  length=2 from=0 to=1\n 1b 40\n"
     "< 2030/01/01 10:00:00.000600000  length=1 from=0 to=0\n 06\n"
     "2030/01/01 10:00:01 socat[7] N a message\n"
     "> 2030/01/01 10:00:01.000250000  length=1 from=2 to=2\n 0c\n",
     .events = "@0s 1B 40 @0.75s 0C"},
    {"> 2030/01/01 10:00:00.000500000  length=1 from=0 to=0\n 01\n"
     "> 2030/01/01 10:00:00.250500000  length=1 from=1 to=1\n 02\n",
     .events = "@0s 01 @0.25s 02"},
    {"> 2030/01/01 10:00:00.500000  length=3 from=0 to=2\n 61 62    ab\n 0a    .\n--\n",
     .events = "@0s 61 62 0A"},
    {"< 2030/01/01 10:00:00.5  length=1 from=0 to=0\n 01\n", .says = "--channel '<'"},
    {"< 2030/01/01 10:00:00.5  length=2 from=0 to=1\n 01 02\n> 2030/01/01 10:00:00.5  length=1 "
     "from=0 to=0\n 06\n",
     .events = "@0s 06", .says = "--channel '<'"},
    {"> 2030/01/01 10:00:00.5  length=2 from=0 to=1\n.@", .says = "socat -x"},
    {"> 2030/01/01 10:00:00.5  length=2 from=0 to=1\n 1b\n", .says = "1 more bytes"},

    {"> 2030/01/01 10:00:00.5  length=1 from=0 to=0\n 1b\n", .events = "@0s 1B",
     .options.format = "hex"},

    {OPEN "write(1, \"no\", 2) = 2\nwrite(3, \"\\33@\\0001) = 1\", 9) = 9\n",
     .events = "1B 40 00 31 29 20 3D 20 31"},
    {OPEN "write(3, \"abc\"..., 90) = 2\nwrite(3, \"c\", 1) = -1 EAGAIN (Try again)\nwrite(3, "
          "\"c\", 1) = 1\n",
     .events = "61 62 63"},
    {OPEN "writev(3, [{iov_base=\"a\", iov_len=1}, {iov_base=\"b\", iov_len=1}], 2) = 2\n",
     .events = "61 62"},
    {OPEN "close(3) = 0\nopen(\"log\", O_WRONLY) = 3\nwrite(3, \"no\", 2) = 2\n",
     .says = "--channel 'log'"},
    {OPEN "dup2(3, 1) = 1\nwrite(1, \"a\", 1) = 1\ndup2(9, 1) = 1\nwrite(1, \"no\", 2) = 2\n",
     .events = "61"},
    {"open(\"vfd\", O_RDWR) = 4\nioctl(4, TCSETS, {...}) = 0\nwrite(4, \"a\", 1) = 1\n",
     .events = "61"},
    {"7 open(\"/dev/ttyS0\", O_RDWR <unfinished ...>\n8 close(3) = 0\n7 <... open resumed>) = 3\n"
     "9 write(3, \"ab\", 2 <unfinished ...>\n7 <... read resumed>\"xy\", 2) = 2\n9 <... write "
     "resumed>) = 1\n",
     .events = "61"},
    {"[pid 7] 23:59:59.500000 write(5</dev/ttyS1>, \"a\", 1) = 1 <0.1>\n"
     "00:00:00.250000 write(1</dev/pts/2>, \"no\", 2) = 2\n00:00:00.250000 write(5</dev/ttyS1<char "
     "4:65>>, \"b\", 1) = 1\n",
     .events = "@0s 61 @0.75s 62"},
    {"  0.000000 write(3, \"a\", 1) = 1\n  0.500000 getpid() = 1\n  0.250000 write(3, \"b\", 1) = "
     "1\n",
     .events = "@0s 61 @0.75s 62", .says = "fd 3 is taken"},
    {"write(3, \"a\", 1) = 1\nwrite(4, \"b\", 1) = 1\n",
     .says = "--channel 'fd 3'\n  --channel 'fd 4'"},
    {"write(3, \"a\", 1) = 1\nwrite(1, \"b\", 1) = 1\n", .events = "62", .options.channel = "1"},
    {OPEN "write(3, \"abc\"..., 40) = 40\n",
     .says = "t:2:22: strace shows only 3 of the 40 bytes written; run it again with -s"},
    {OPEN "write(3, \"a\", 1) = 1\nwrite(3, \"b\", 1", .events = "61",
     .says = "ends inside a write"},
    {OPEN, .says = "no writes"},

    {"2030-01-01 10:00:00.5:\n1B 40\n2030-01-01 10:00:01.0:\n0C\n", .events = "@0s 1B 40 @0.5s 0C"},
    {"2030-01-01 10:00:00.5:\n1B 40\n2030-01-01 10:00:01.0:\n00001100\n",
     .events = "@0s 1B 40 @0.5s 0C"},
    {"00000000\t41 42 43   \tABC\n", .events = "41 42 43"},
    {"2030-01-01 10:00:00.5: /dev/ttyS0\n01\n2030-01-01 10:00:01.0: /dev/ttyS1\n02\n",
     .says = "--channel '/dev/ttyS1'"},
    {"/dev/ttyS0\n01\n/dev/ttyS1\n02\n", .events = "02", .options.channel = "ttyS1"},
    {"2030-01-01 10:00:00.5:\n1B 4G\n", .says = "t:2:4"},

    {"000000.000 Q-RX reset_input_buffer\n000000.100 TX   0000  61 62      ab\nhello\n"
     "000000.200 RX   <empty>\n000000.200 RX   0000  06      .\n\033[31m000000.300 TX   0000  0C   "
     " .\n",
     .events = "@0.1s 61 62 @0.3s 0C", .says = "skipped 1 line"},
    {"000000.100 TX   0000  61   a\n000000.100 TX   0020  62   b\n", .says = "t:2:17: this offset"},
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
