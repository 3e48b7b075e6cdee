/* Files that are plainly not what a host sent. Played as bytes, they would get a false verdict. */
#ifndef FORMATS_TRACE_REFUSAL_H
#define FORMATS_TRACE_REFUSAL_H

#include "formats/trace/tokenizer.h"

/* Each gives what the file is and the cure, as "a picture; ...", or else NULL. */

/* By the file's first bytes, as they are and as text, or by the extension where its format has no
 * mark. */
const char *refusal_of_file(const char *path, struct span head, const char *text);

/* For text in no known format. */
const char *refusal_of_text(const char *path, const char *text);

/* For text that the reader of source code, or of hex, would take, and make the wrong bytes of. */
const char *refusal_of_source(const char *text);
const char *refusal_of_numbers(const char *text);

/* For text that was taken for the notation, in a file that is not named so. */
const char *refusal_of_strings(const char *text);

#endif
