/* The logs of serial monitors, decimal lists and offsets; and text that is no capture at all. */
#include "tests/formats/trace/reading.h"

#define PORTMON(request, port, rest) "7\t9:15:00 PM\tpos.exe\t" request "\t" port "\t" rest "\n"
#define WRITE(port, data) PORTMON("IRP_MJ_WRITE", port, "SUCCESS\tLength " data)

static const struct reading readings[] = {
    {PORTMON("IRP_MJ_CREATE", "Serial1", "SUCCESS\tOptions: Open") WRITE("Serial1", "2: 0C 41 ")
         PORTMON("IRP_MJ_READ", "Serial1", "SUCCESS\tLength 1: 06"),
     .events = "@0s 0C 41"},
    {"[\\\\TILL]\n0  0.00000000  my pos.exe  IRP_MJ_WRITE  VCP0  Length 2: 0C 41 \n"
     "0  0.00003046  SUCCESS  \n1  0.00000000  my pos.exe  IOCTL_SERIAL_PURGE  VCP0  Purge: TX\n",
     .events = "@0s 0C 41", .says = "skipped 2 lines"},
    {WRITE("Serial1", "9: 0C 41"), .says = "2 of the 9 bytes"},
    {WRITE("Serial1", "3: .Hi"), .says = "show hex"},
    {WRITE("Serial1", "4: CAFE"), .says = "show hex"},
    {WRITE("Serial1", "1: 0C") WRITE("Serial2", "1: 0D"), .says = "--channel 'TX Serial2"},
    {WRITE("Serial1", "1: 0C") WRITE("Serial2", "1: 0D"), .events = "@0s 0D",
     .options.channel = "serial2"},

    {"[30/06/2031 08:00:00] - Open port COM7 (pos.exe)\n\n"
     "[30/06/2031 08:00:01] Written data (COM7)\n    41 42      AB\n    0c 31      .1\n"
     "[30/06/2031 08:00:01] Read data (COM7)\n    06         .\n"
     "[30/06/2031 08:00:03] Written data (COM7)\n    5b 31 2c   [1,\n"
     "[30/06/2031 08:00:04] - Close port COM7\n",
     .events = "@0s 41 42 0C 31 @2s 5B 31 2C"},

    {"6/30/2031 11:59:59.500 AM [TX] - 0C 41\n6/30/2031 11:59:59.600 AM [RX] - 06\n"
     "6/30/2031 12:00:00.000 PM [TX] - 42\n",
     .events = "@0s 0C 41 @0.5s 42"},
    {"30.06.2031 08:00:00.1 [TX] - 012 065 066 \n", .events = "@0s 0C 41 42", .says = "decimal"},
    {"30.06.2031 08:00:00.1 [TX] - <FF>Total<CR><LF>\n", .says = "show hex"},

    {"Docklight Log File (HEX) - Started 30.06.2031 08:00:00.0\n\n30.06.2031 08:00:00.1 [TX] - "
     "0C\n41\n"
     "Docklight Log File (HEX) - Stopped 30.06.2031 08:00:09.0\n",
     .events = "@0s 0C 41", .says = "skipped 2 lines"},
    {"30.06.2031 08:00:00.1 [TX] - 00001100 01000001\n", .events = "@0s 0C 41", .says = "binary"},
    {"30.06.2031 08:00:00.1 [COM1] - 0C\n30.06.2031 08:00:00.2 [COM2] - 06\n",
     .says = "--channel 'COM2'"},
    {"Request: 30.06.2031 08:00:00.5 (+0.0 seconds)\n 0C 41   .A\nAnswer: 30.06.2031 08:00:01.0\n "
     "06   .\n",
     .events = "@0s 0C 41"},
    {"[30/06/2031 08:00:01] Written data (COM7)\n00000000: 0c 41   .A\n[30/06/2031 08:00:01] Read "
     "data (COM7)\n00000000: 06   .\n",
     .events = "@0s 0C 41"},

    {"< 0x0c ([FF])\n> \t0x06 ([ACK])\n< 0x3e (>)\n< 0x29 ())\n", .events = "0C 3E 29",
     .says = "marked as received"},
    {"> 0x0c\n< 0x06\n", .events = "0C", .says = "replies"},

    {"12 79 107\n33\n", .events = "0C 4F 6B 21", .says = "read as decimal"},
    {"12, -8, 107\n", .events = "0C F8 6B", .says = "decimal"},
    {"12, 65\n", .events = "0C 41", .options.format = "decimal"},
    {"12, 256\n", .says = "t:1:5: this is not a byte", .options.format = "decimal"},

    {"000 0C 41 42\n  \n003 43\n004\n", .events = "0C 41 42 43",
     .says = "a number before its bytes"},
    {"0100 0C 41 42\n0103 43\n", .events = "0C 41 42 43", .says = "a number before its bytes"},
    {"00 0C 41 42 43\n04 44 45 46 47\n08 48\n", .events = "0C 41 42 43 44 45 46 47 48",
     .says = "a number before its bytes"},
    {"0 0C 41 42 43 44 45 46 47 48 49\n10 4A\n11 4B\n",
     .events = "0C 41 42 43 44 45 46 47 48 49 4A 4B", .says = "a number before its bytes"},
    {"0000 0C 41 42\n", .events = "0C 41 42", .says = "a number before its bytes"},
    {"0010 0C 41\n", .events = "00 10 0C 41", .says = "after an offset"},
    {"00 0C\n01 4A\n", .events = "00 0C 01 4A"},

    {"void setup() {\n  lcd.print(1);\n}\n", .says = "vfdemu sketch"},
    {"int pins[] = {2, 3};\nvoid loop() {\n  lcd.print(1);\n}\n", .says = "vfdemu sketch"},
    {"import board\nshow(board.TX)\n", .says = "python3 -m vfdemu"},
    {"import board\nPINS = [2, 3]\nDisplay(PINS).show()\n", .says = "python3 -m vfdemu"},
    {"for i in range(3):\n    port.write(b'\\x0c')\n", .events = "0C", .says = "a loop"},
    {"Jun 30 08:00:00 till pos: started\nJun 30 08:00:01 till pos: ready\n", .says = "a log"},
    {"I (30) pos: started\nI (45) pos: ready\n", .says = "a log"},
    {"item,price\ntea,4.50\nbun,2.00\n", .says = "a table"},
    {"index,level\n10,20\n11,21\n12,22\n", .says = "a table"},
    {"When    Port    Byte\n0.25    out     12\n0.50    out     65\n", .says = "a table"},
    {"100,1,0\n126,0,0\n152,1,0\n178,1,1\n", .says = "a table"},
    {"Time [s]\n0.000000000\n0.25\n", .says = "a table"},
    {"0.00100\n0.00125\n0.00150\n", .says = "a table"},
    {"{\"model\": \"mine\"}\n", .says = "a document"},
    {"00000000  41 4G 43  |A.C|\n", .says = "cannot be found"},
    {"#include <stdio.h>\nint main(void) {}\n", .says = "a program"},
    {":020000000C945E\n:00000001FF\n", .says = "Intel HEX"},
    {"08:00:00.1 INFO started\n08:00:00.2 INFO port is open\n", .says = "a log"},
    {"[    1.000] usb 1-1: new device\n[    1.250] usb 1-1: attached\n", .says = "a log"},

    {"30-Jun-31 08:00:00.1 [TX] - 0C\n1.7.31 08:00:00.6 [TX] - 41\n",
     .events = "@0s 0C @86400.5s 41"},
    {"2031-06-30T08:00:00Z TX 0C\n2031-06-30T08:00:01+01:00 TX 41\n", .events = "@0s 0C @1s 41"},
    {"2031-06-30 08:00:00,100 DEBUG TX: 0C 41\n", .events = "@0s 0C 41"},
    {"[2.500] TX 0C\n[2.750] RX 06\n[3.000] TX 41\n", .events = "@0s 0C @0.5s 41"},
    {"[2500] 0C 41\n[3000] 42\n", .events = "0C 41 42", .says = "a number before its bytes"},
    {"TX[3]: 0C 41\n", .says = "2 of the 3 bytes"},
    {"< 0x0c\n>       0x06\n", .events = "0C", .says = "marked as received"},
    {"10,20\n11,21\n12,22\n", .events = "0A 14 0B 15 0C 16", .options.format = "decimal"},
    {"00 0C 41\n02 42 43\n04 44\n", .events = "00 0C 41 02 42 43 04 44", .options.format = "hex"},
    {"TX: b'\\x1b@'\nRX: b'\\x06'\nTX: b'A'\n", .events = "1B 40 41", .options.format = "source"},
    {"TX: b'A'\nRX: b'\\x06'\n", .events = "06", .options = {.format = "source", .channel = "rx"}},
    {"(10, 20, 30)", .events = "0A 14 1E", .options.format = "source"},
    {"(10, 20, 30)", .events = "0A 14 1E", .says = "read as decimal"},
    {"TX: b'A'\nRX: b'\\x06'\n", .events = "41"},
    {">>> port.write(b'\\x1b@')\n2\n>>> port.write(b'A')\n", .events = "1B 40 41"},
    {"(27, 64)", .events = "1B 40", .options.format = "source"},
    {"['0x1b', '0xc']", .events = "1B 0C", .options.format = "source"},
    {"+42ms vfd: 1B 40\n+50ms vfd: 0C\n", .events = "@0s 1B 40 @0.008s 0C"},
    {"+42ms 1B 40\n+50ms 0C\n+1ms vfd 41\n", .says = "'vfd' is not a hex byte"},
    {"TX[2]: 0C 41\nTX (1): 42\n", .events = "0C 41 42"},
    {"TX[2]: 0C 41\nTX[1]: 42\nTX[1]: 43\nTX[3]: 0C 41\n", .says = "2 of the 3 bytes"},
    {"3\tpos.exe\tIRP_MJ_WRITE\tSerial1\tSUCCESS\tLength 2: 0C 41\n", .events = "0C 41"},
    {"30.06.2031 08:00:00.1 [TX] - <FF>1250\n", .says = "show hex"},
    {"\"[30/06/2031 08:00:01] Written data (COM7)\"\n\"    41 42      AB\"\n",
     .says = "cannot be found"},

    {"27, 64, 79, 75\n", .events = "1B 40 4F 4B"},
    {"31 36 5 0 1 0 79\n", .events = "1F 24 05 00 01 00 4F"},
    {"31 36 35 30\n", .events = "31 36 35 30", .says = "read as hex"},
    {"0100 | 0C 41 42\n0103 | 43\n", .events = "0C 41 42 43", .says = "a number before its bytes"},
    {"00h: 0C 41\n02h: 42\n", .events = "0C 41 42", .says = "a number before its bytes"},
    {"0120  0C 41 42  .AB\n", .events = "0C 41 42", .says = "a number before its bytes"},
    {"   Path: a.bin\n\n           00 01 02 03 04 05 06 07\n\n00000000   0C 41   .A\n",
     .events = "0C 41"},
    {"1250 0C 41\n", .events = "12 50 0C 41", .says = "after an offset"},
    {"0C 41 OO\n", .says = "not hex"},
    {"link asnyc\n0C 41\n", .says = "'link' takes"},

    {"libsigrok 0.5.2\nAcquisition with 1/1 channels at 1 MHz\nTX:ff ff 80 00\n", .says = "-O csv"},
    {"byte a[] = {0x0c};\nvoid setup() {\n  Serial.write(a, 1);\n  Serial.write(\"Ok\");\n}\n",
     .says = "vfdemu sketch"},
    {"char logo[] = {0x18, 0x7e};\nint main(void) {\n  draw(logo);\n}\n", .says = "a program"},
    {"port.send(&[0x0c, 0x41])\n", .events = "0C 41"},

    {"spi-1: 0C\nspi-1: 41\nspi-1: 0C 41\nspi-1: 41 0C\n", .events = "0C 41 41 0C"},
    {"uart-1: 0C 41\nuart-1: 42 43\n", .events = "0C 41 42 43"},
    {"i2c-1: Data write: 0C\ni2c-1: Data write: 41\n", .events = "0C 41",
     .says = "taken to be for the module"},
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
