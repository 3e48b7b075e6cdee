/* The demo's tours: one for each command set, cut to fit the module's glass. */
#ifndef APP_DEMO_TOUR_H
#define APP_DEMO_TOUR_H

#include "app/demo/script.h"

/* Each returns false if memory has run out. */
bool tour_gu7000(struct script *script);
bool tour_gu7806(struct script *script);

#endif
