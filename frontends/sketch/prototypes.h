/* Lets a sketch use its functions before it defines them, as the IDE does. */
#ifndef FRONTENDS_SKETCH_PROTOTYPES_H
#define FRONTENDS_SKETCH_PROTOTYPES_H

#include "util/writer.h"

/* Copies the preprocessor's output. A function of a .ino or .pde file that is used ahead of its
 * definition gets a prototype, just before that use; so the types that it takes need only be known
 * by then. Every line keeps its file and number. */
void prototypes_add(const char *preprocessed, struct writer *out);

#endif
