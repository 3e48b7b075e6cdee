/* The rates that a host's UART is likely to be set to, from the slowest up. */
#ifndef UTIL_BAUD_RATES_H
#define UTIL_BAUD_RATES_H

#include <stdbool.h>
#include <stdint.h>

static const struct baud_rate {
    uint32_t baud;
    bool is_common; /* enough so to be suggested on the evidence of a single pulse */
} BAUD_RATES[] = {
    {300, false},    {1200, true},    {2400, true},     {4800, true},    {9600, true},
    {14400, false},  {19200, true},   {28800, false},   {38400, true},   {57600, true},
    {76800, false},  {115200, true},  {230400, false},  {250000, false}, {460800, false},
    {500000, false}, {921600, false}, {1000000, false},
};

#endif
