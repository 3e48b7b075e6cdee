/* The usual extras of the ESP8266's core. */
#ifndef VFDEMU_ESP8266_H
#define VFDEMU_ESP8266_H

#include "esp.h"

/* Given to pinMode(), these free a pin from its peripheral. */
#define FUNCTION_0 INPUT
#define FUNCTION_3 INPUT

#endif
