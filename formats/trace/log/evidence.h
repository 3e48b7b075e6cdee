/* The one rule for a text that no format has claimed. It is meant for the glass, unless a program
 * plainly wrote it: it has a machine's time stamps, is a table or JSON, or is full of bytes. Played
 * as letters, those would get a false verdict. */
#ifndef FORMATS_TRACE_LOG_EVIDENCE_H
#define FORMATS_TRACE_LOG_EVIDENCE_H

#include <stdbool.h>

bool log_is_evident(const char *text);

#endif
