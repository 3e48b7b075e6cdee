#include "formats/trace/sr_archive.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

static const uint64_t max_size = (uint64_t)SR_MAX_GIB << 30;
static const char SAMPLES[] = "logic-1"; /* one member, or chunks from logic-1-1 on */

struct sr_archive {
    const char *name;
    struct storage *storage;
    uint64_t size, position;
    zip_error_t source_error;

    zip_t *zip;
    zip_file_t *member;
    uint64_t left;          /* of the member, by the directory */
    uint64_t chunk, chunks; /* the metadata is chunk 0 */
};

struct sr_archive *sr_archive_open(const char *name, storage_opener *open_storage,
                                   struct error *error)
{
    struct sr_archive *archive = error_if_null(calloc(1, sizeof *archive), error);
    if (archive && (archive->storage = open_storage(error))) {
        archive->name = name;
        return archive;
    }
    free(archive);
    return NULL;
}

void sr_archive_close(struct sr_archive *archive)
{
    if (!archive)
        return;
    if (archive->member)
        zip_fclose(archive->member);
    if (archive->zip)
        zip_discard(archive->zip);
    archive->storage->close(archive->storage);
    free(archive);
}

static bool fail_too_big(const struct sr_archive *archive, struct error *error)
{
    return error_set(error,
                     "%s: this sigrok session unpacks to more than the limit of %d GiB; save a "
                     "part of it, or export it as a VCD",
                     archive->name, SR_MAX_GIB);
}

static bool fail_damaged(const struct sr_archive *archive, const char *why, struct error *error)
{
    return error_set(error, "%s: this sigrok session is damaged or cut short (%s); save it again",
                     archive->name, why);
}

bool sr_archive_append(struct sr_archive *archive, const void *bytes, size_t count,
                       struct error *error)
{
    archive->size += count;
    return archive->size <= max_size
               ? archive->storage->append(archive->storage, bytes, count, error)
               : fail_too_big(archive, error);
}

/* ---- The storage as a source for libzip ---- */

static zip_int64_t read_stored(struct sr_archive *archive, void *bytes, uint64_t count)
{
    struct error ignored;
    if (count > archive->size - archive->position)
        count = archive->size - archive->position;
    if (count && !archive->storage->read(archive->storage, archive->position, bytes, (size_t)count,
                                         &ignored)) {
        zip_error_set(&archive->source_error, ZIP_ER_READ, 0);
        return -1;
    }
    archive->position += count;
    return (zip_int64_t)count;
}

static zip_int64_t serve(void *context, void *data, zip_uint64_t size, zip_source_cmd_t command)
{
    struct sr_archive *archive = context;
    zip_int64_t position;
    switch (command) {
    case ZIP_SOURCE_SUPPORTS:
        return ZIP_SOURCE_SUPPORTS_SEEKABLE;
    case ZIP_SOURCE_READ:
        return read_stored(archive, data, size);
    case ZIP_SOURCE_TELL:
        return (zip_int64_t)archive->position;
    case ZIP_SOURCE_SEEK:
        position = zip_source_seek_compute_offset(archive->position, archive->size, data, size,
                                                  &archive->source_error);
        if (position < 0)
            return -1;
        archive->position = (uint64_t)position;
        return 0;
    case ZIP_SOURCE_STAT:
        *(zip_stat_t *)data = (zip_stat_t){.valid = ZIP_STAT_SIZE, .size = archive->size};
        return sizeof(zip_stat_t);
    case ZIP_SOURCE_ERROR:
        return zip_error_to_data(&archive->source_error, data, size);
    default:
        return 0;
    }
}

/* ---- Unpacking ---- */

/* The directory gives every size, and reading holds each member to its own. So an archive that
 * would unpack without end is refused before any of it is unpacked. */
static bool check_directory(struct sr_archive *archive, struct error *error)
{
    uint64_t packed = 0, unpacked = 0;
    zip_stat_t member;
    for (zip_uint64_t i = 0; zip_stat_index(archive->zip, i, 0, &member) == 0; i++) {
        if (strncmp(member.name, SAMPLES, strlen(SAMPLES)) != 0)
            continue;
        if (member.size > max_size - unpacked)
            return fail_too_big(archive, error);
        if (member.comp_size > archive->size - packed)
            return fail_damaged(archive, "its members overlap, past the limit of its own size",
                                error);
        unpacked += member.size;
        packed += member.comp_size;
        archive->chunks++;
    }
    return true;
}

static bool open_zip(struct sr_archive *archive, struct error *error)
{
    zip_error_t why;
    zip_error_init(&why);
    zip_source_t *source = zip_source_function_create(serve, archive, &why);
    if (source && (archive->zip = zip_open_from_source(source, ZIP_RDONLY, &why)))
        return check_directory(archive, error);
    zip_source_free(source);
    fail_damaged(archive, zip_error_strerror(&why), error);
    zip_error_fini(&why);
    return false;
}

static bool open_member(struct sr_archive *archive, struct error *error)
{
    char name[48] = "metadata", why[96];
    if (archive->chunk && archive->chunks == 1 && zip_name_locate(archive->zip, SAMPLES, 0) >= 0)
        snprintf(name, sizeof name, "%s", SAMPLES);
    else if (archive->chunk)
        snprintf(name, sizeof name, "%s-%" PRIu64, SAMPLES, archive->chunk);

    zip_stat_t member;
    snprintf(why, sizeof why, "it has no stored or deflated member %s", name);
    if (zip_stat(archive->zip, name, 0, &member) != 0 ||
        (member.comp_method != ZIP_CM_STORE && member.comp_method != ZIP_CM_DEFLATE))
        return fail_damaged(archive, why, error);
    archive->left = member.size;
    return (archive->member = zip_fopen_index(archive->zip, member.index, 0)) ||
           fail_damaged(archive, zip_strerror(archive->zip), error);
}

static bool read_member(struct sr_archive *archive, void *bytes, size_t *count, struct error *error)
{
    zip_int64_t got = zip_fread(archive->member, bytes, *count);
    if (got < 0)
        return fail_damaged(archive, zip_file_strerror(archive->member), error);
    if ((uint64_t)got > archive->left)
        return fail_damaged(archive, "a member unpacks past the limit of its stated size", error);
    if (!archive->chunk && memchr(bytes, 0, (size_t)got))
        return fail_damaged(archive, "its metadata is not text within the limit of 1 MiB", error);
    archive->left -= (uint64_t)got;
    *count = (size_t)got;
    return true;
}

bool sr_archive_read(struct sr_archive *archive, void *bytes, size_t *count, struct error *error)
{
    if (!archive->zip && !open_zip(archive, error))
        return false;
    for (size_t room = *count; archive->chunk <= archive->chunks; *count = room) {
        if ((!archive->member && !open_member(archive, error)) ||
            !read_member(archive, bytes, count, error))
            return false;
        if (*count)
            return true;
        zip_fclose(archive->member);
        archive->member = NULL;
        if (archive->chunk++ == 0) { /* a zero ends the metadata */
            *(char *)bytes = '\0';
            *count = 1;
            return true;
        }
    }
    *count = 0;
    return true;
}
