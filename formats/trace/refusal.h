/* Files that are plainly not what a host sent. Played as bytes, they would get a false verdict. */
#ifndef FORMATS_TRACE_REFUSAL_H
#define FORMATS_TRACE_REFUSAL_H

#include "formats/trace/tokenizer.h"

/* Each gives what the file is and the cure, as "a picture; ...", or else NULL. */
const char *refusal_of_bytes(struct span head);

/* Most extensions count only for a file that no format has claimed. */
const char *refusal_of_name(const char *path, bool is_claimed);

#endif
