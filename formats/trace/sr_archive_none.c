/* Stands in for sr_archive.c in a build without libzip. */
#include "formats/trace/sr_archive.h"

struct sr_archive *sr_archive_open(const char *name, storage_opener *open_storage,
                                   struct error *error)
{
    (void)open_storage;
    error_set(
        error,
        "%s: this is a session of sigrok or DSView, and vfdemu was built without libzip; install "
        "libzip-dev and build it again, or export the capture as a VCD",
        name);
    return NULL;
}

void sr_archive_close(struct sr_archive *archive)
{
    (void)archive;
}

bool sr_archive_append(struct sr_archive *archive, const void *bytes, size_t count,
                       struct error *error)
{
    (void)archive, (void)bytes, (void)count, (void)error;
    return false;
}

bool sr_archive_read(struct sr_archive *archive, void *bytes, size_t *count, struct error *error)
{
    (void)archive, (void)bytes, (void)error;
    *count = 0;
    return false;
}
