/* Unpacks a session of sigrok or DSView, a ZIP archive, into the stream that readers/sr.c reads.
 *
 * An archive's directory is at its end, so all of it is stored before any is unpacked. A build
 * without libzip has sr_archive_none.c in place of sr_archive.c. */
#ifndef FORMATS_TRACE_SR_ARCHIVE_H
#define FORMATS_TRACE_SR_ARCHIVE_H

#include "util/storage.h"

enum { SR_BLOCK = 1 << 16, SR_MAX_METADATA = 1 << 20, SR_MAX_GIB = 8 /* packed, and unpacked */ };

struct sr_archive;

/* `name` is the file's, and must outlive the archive. */
struct sr_archive *sr_archive_open(const char *name, storage_opener *open_storage,
                                   struct error *error);
void sr_archive_close(struct sr_archive *archive);

bool sr_archive_append(struct sr_archive *archive, const void *bytes, size_t count,
                       struct error *error);

/* Once all is appended: unpacks at most SR_BLOCK bytes, and sets *count, which is 0 at the end. */
bool sr_archive_read(struct sr_archive *archive, void *bytes, size_t *count, struct error *error);

#endif
