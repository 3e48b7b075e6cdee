/* The exports of Saleae Logic, DSView, sigrok-cli and PulseView. */
#include "tests/formats/trace/reading.h"

#define SALEAE "Time [s],Value,Parity Error,Framing Error\n"
#define TABLE "name,type,start_time,duration,\"data\"\n"
#define BITS(d) d "1\n" d "0\n" d "0\n" d "0\n" d "0\n" d "0\n" d "1\n" d "0\n"
#define UART "uart-1: "
#define SPI "spi-1: "

static const struct reading readings[] = {
    {SALEAE "0.5,0x1B,,\n\n1e0,0x40,,\n", .events = "@0.5s 1B @1s 40"},
    {SALEAE "-0.5,0x1B,,\n0.25,0x40,,\n", .events = "@0s 1B @0.75s 40"},
    {SALEAE "1,'27',,\n2,7,,\n3,' ',,\n4,\",,\n5,COMMA,,\n6,',,\n7,\\n,,\n",
     .events = "@1s 1B @2s 37 @3s 20 @4s 22 @5s 2C @6s 27 @7s 0A"},
    {SALEAE "1,27,,\n2,7,,\n", .events = "@1s 1B @2s 07"},
    {SALEAE "1,'27' (0x1B),,\n2,COMMA (0x2C),,\n3,0b01000001,,\n",
     .events = "@1s 1B @2s 2C @3s 41"},
    {"My capture\n\nTIME [S];VALUE\n0,5;0X1B\n;\n1,25E+00;0x40\n", .events = "@0.5s 1B @1.25s 40"},
    {"\"Time [s]\"\t\"Value\"\n\"1\"\t\"\"\"\"\n", .events = "@1s 22"},
    {SALEAE "1,0x1B,,Error\n", .events = "@1s 1B", .says = "framing or parity error at line 2"},
    {SALEAE "1,0x1B,,\n1.0001,0x40,,\n", .events = "@1s 1B @1.0001s 40", .says = "--baud"},
    {SALEAE "1,0x1B,,\n2,0x140,,\n", .says = "t:3:3: '0x140' is not a byte"},
    {SALEAE "1,0x1B,,\n2,,,\n", .says = "t:3:3"},
    {SALEAE "1,0x1B,,\n2", .says = "t:3:2"},
    {SALEAE "1,a,,\n2", .says = "t:3:2"},
    {"Time [s],MOSI,MISO\n1,0x1B\n", .events = "@1s 1B"},
    {SALEAE "1,a,,\n2,,,\n", .says = "t:3:3"},
    {SALEAE "#DIV/0!,0x1B,,\n", .says = "is not a time"},
    {SALEAE "2,0x1B,,\n1,0x40,,\n", .says = "t:3:1: time runs backwards"},
    {SALEAE "soon,0x1B,,\n", .says = "t:2:1: 'soon' is not a time"},
    {TABLE "\"A\",\"data\",1,0,\"\\x1B\"\n\"A\",\"data\",2,0,\",\"\n\"A\",\"data\",3,0,\" "
           "\"\n\"A\",\"data\",4,0,\"\"\"\n\"A\",\"data\",5,0,\"\\0\"\n",
     .events = "@1s 1B @2s 2C @3s 20 @4s 22 @5s 00"},
    {TABLE
     "A,data,2030-01-01T23:59:59.5+01:00,0,0x01\nA,data,2030-01-02T00:00:00.25+01:00,0,0x02\n",
     .events = "@0s 01 @0.75s 02"},
    {TABLE "Host,data,1,0,0x01\nHost [1],data,2,0,0x02\n",
     .says = "--channel 'Host'\n  --channel 'Host [1]'"},
    {TABLE "Host,data,1,0,0x01\nHost [1],data,2,0,0x02\n", .events = "@1s 01",
     .options.channel = "host"},
    {TABLE "Host,data,1,0,0x01\n", .says = "no such channel", .options.channel = "st"},
    {"name,type,start_time,duration,miso,mosi\nSPI,enable,1,0,,\nSPI,result,2,0,0xFF,0x1B\n",
     .events = "@2s 1B"},
    {"Time [s],Packet ID,MOSI,MISO\n1,0,0x1B,0xFF\n", .events = "@1s FF",
     .options.channel = "miso"},
    {"Time [s],Packet ID,MOSI,MISO\n1,0,\",\"\n2,0,a,b\n", .events = "@1s 22 @2s 61"},
    {"Time [s], Analyzer Name, Decoded Protocol Result\n1,SPI,MOSI: 0x1B;  MISO: 0x00\n",
     .events = "@1s 1B"},
    {"Id,Time[ns],0:UART: RX/TX\n1,1000000.00,[1B]\n2,2000000.00,,\n3,3000000.00,4\n",
     .events = "@0.001s 1B @0.002s 2C @0.003s 34"},
    {"Id,Time[ns],0:UART: RX/TX\n1,0,Start bit\n2,1000000,4A\n", .events = "@0.001s 4A"},
    {"Id,Time[ns],0:UART: RX/TX\n1,0,27\n", .events = "@0s 27", .says = "could be decimal"},
    {SALEAE "s,-,-,-\n1,0x1B,,\n", .events = "@1s 1B"},
    {"Time,Value\n(ms),-\n1,0x1B\n", .events = "@0.001s 1B"},
    {"Time [s],Packet ID,Address,Data,Read/Write\n1,0,0b  101  0000,0b  0001  1011,Write\n",
     .events = "@1s 1B"},
    {SALEAE "1,0b  0001  1011,,\n", .events = "@1s 1B"},

    {UART "1B\n" UART "40\n", .events = "1B 40"},
    {UART "\"1B\"\n", .events = "1B"},
    {UART "27\n" UART "6\n" UART "200\n", .events = "1B 06 C8"},
    {UART "[1B]\n" UART "1\n" UART " \n" UART ":\n", .events = "1B 31 20 3A"},
    {UART "Start bit\n" BITS(UART) UART "1\n" UART "Stop bit\n", .events = "31"},
    {BITS(SPI) SPI "41\n" SPI "41\n", .events = "41"},
    {SPI "1B 40\n" SPI "0C\n", .events = "1B 40 0C"},
    {BITS(SPI) BITS(SPI) SPI "41\n" SPI "42\n", .says = "-A spi=mosi-data"},
    {"10-90 " UART "41\n12-92 " UART "42\n", .says = "-A uart=rx-data"},
    {SPI "00\n" SPI "1B\n" SPI "00\n" SPI "40\n", .events = "00 1B 00 40", .says = "two lines"},
    {UART "1B\n" UART "1B\n" UART "40\n" UART "40\n", .events = "1B 1B 40 40", .says = "two lines"},
    {SPI "1F\n" SPI "24\n" SPI "00\n" SPI "00\n", .events = "1F 24 00 00"},
    {UART "41\nuart-2: 42\n", .says = "--channel 'uart-2'"},
    {UART "41\n" UART "4G\n", .says = "t:2:9"},
    {UART "41\n" UART "Frame error\n", .events = "41", .says = "framing"},
    {"110-190 UART: RX data: 1B\n", .events = "1B", .says = "--sample-rate"},
    {"100-110 UART: RX: Start bit\n110-120 UART: RX bits: 1\n110-190 UART: RX: 1B\n",
     .events = "@0.1s 1B", .options.sample_rate = 1000},
    {"1-9 UART: RX: 1B\n1-9 UART: TX: 06\n", .says = "--channel 'UART RX'\n  --channel 'UART TX'"},
    {"8-9 UART: RX: 1B\n1-2 UART: TX: 06\n", .events = "@1s 06",
     .options = {.channel = "tx", .sample_rate = 1}},
    {"1-9 SPI: MISO data: FF\n1-9 SPI: MOSI data: 1B\n1-9 SPI: MOSI transfer: 1B\n",
     .events = "@1s 1B", .options.sample_rate = 1},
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
