/* What the reader of decoded bytes tells the reader of levels, whose tables look alike. */
#ifndef FORMATS_TRACE_READERS_CSV_H
#define FORMATS_TRACE_READERS_CSV_H

#include "formats/trace/tokenizer.h"

bool csv_title_names_bytes(struct span title);

#endif
