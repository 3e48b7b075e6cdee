#include "formats/trace/sr_archive.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

static const uint64_t max_size = (uint64_t)SR_MAX_GIB << 30;
static const char SAMPLES[] = "logic-1"; /* one member, or chunks from logic-1-1 on */

enum { MAX_PLANES = 64, PLANE_PIECE = 1024 };

struct member {
    zip_file_t *file;
    uint64_t left; /* by the directory */
};

/* Chunk 0 is the metadata. Any other is one member; or from DSView a plane for each channel, the
 * member L-channel/block, and then the planes' bytes are taken in turns. */
struct sr_archive {
    const char *name;
    struct storage *storage;
    uint64_t size, position;
    zip_error_t source_error;

    zip_t *zip;
    bool by_dsview;
    unsigned channels[MAX_PLANES];
    size_t planes, open;
    struct member members[MAX_PLANES];
    uint64_t chunk, chunks;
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

static void close_members(struct sr_archive *archive)
{
    while (archive->open)
        zip_fclose(archive->members[--archive->open].file);
}

void sr_archive_close(struct sr_archive *archive)
{
    if (!archive)
        return;
    close_members(archive);
    if (archive->zip)
        zip_discard(archive->zip);
    archive->storage->close(archive->storage);
    free(archive);
}

static bool fail_too_big(const struct sr_archive *archive, struct error *error)
{
    return error_set(error,
                     "%s: this session unpacks to more than the limit of %d GiB; save a "
                     "part of it, or export it as a VCD",
                     archive->name, SR_MAX_GIB);
}

static bool fail_damaged(const struct sr_archive *archive, const char *why, struct error *error)
{
    return error_set(error, "%s: this session is damaged or cut short (%s); save it again",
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
    const char *prefix = archive->by_dsview ? "L-" : SAMPLES;
    uint64_t packed = 0, unpacked = 0;
    zip_stat_t member;
    for (zip_uint64_t i = 0; zip_stat_index(archive->zip, i, 0, &member) == 0; i++) {
        if (strncmp(member.name, prefix, strlen(prefix)) != 0)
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
    if (archive->planes)
        archive->chunks = (archive->chunks + archive->planes - 1) / archive->planes;
    return true;
}

static bool has_member(const struct sr_archive *archive, const char *name)
{
    return zip_name_locate(archive->zip, name, 0) >= 0;
}

static void find_planes(struct sr_archive *archive)
{
    archive->by_dsview = has_member(archive, "header") && !has_member(archive, "metadata");
    for (unsigned channel = 0; archive->by_dsview && channel < MAX_PLANES; channel++) {
        char name[16];
        snprintf(name, sizeof name, "L-%u/0", channel);
        if (has_member(archive, name))
            archive->channels[archive->planes++] = channel;
    }
}

static bool open_zip(struct sr_archive *archive, struct error *error)
{
    zip_error_t why;
    zip_error_init(&why);
    zip_source_t *source = zip_source_function_create(serve, archive, &why);
    if (source && (archive->zip = zip_open_from_source(source, ZIP_RDONLY, &why))) {
        find_planes(archive);
        return check_directory(archive, error);
    }
    zip_source_free(source);
    fail_damaged(archive, zip_error_strerror(&why), error);
    zip_error_fini(&why);
    return false;
}

static bool open_next_member(struct sr_archive *archive, struct error *error)
{
    char name[48], why[96];
    if (!archive->chunk)
        snprintf(name, sizeof name, "%s", archive->by_dsview ? "header" : "metadata");
    else if (archive->by_dsview)
        snprintf(name, sizeof name, "L-%u/%" PRIu64, archive->channels[archive->open],
                 archive->chunk - 1);
    else if (archive->chunks == 1 && has_member(archive, SAMPLES))
        snprintf(name, sizeof name, "%s", SAMPLES);
    else
        snprintf(name, sizeof name, "%s-%" PRIu64, SAMPLES, archive->chunk);

    zip_stat_t entry;
    snprintf(why, sizeof why, "it has no stored or deflated member %s", name);
    if (zip_stat(archive->zip, name, 0, &entry) != 0 ||
        (entry.comp_method != ZIP_CM_STORE && entry.comp_method != ZIP_CM_DEFLATE))
        return fail_damaged(archive, why, error);
    zip_file_t *file = zip_fopen_index(archive->zip, entry.index, 0);
    if (!file)
        return fail_damaged(archive, zip_strerror(archive->zip), error);
    archive->members[archive->open++] = (struct member){file, entry.size};
    return true;
}

static bool read_member(struct sr_archive *archive, struct member *member, void *bytes,
                        size_t *count, struct error *error)
{
    zip_int64_t got = zip_fread(member->file, bytes, *count);
    if (got < 0)
        return fail_damaged(archive, zip_file_strerror(member->file), error);
    if ((uint64_t)got > member->left)
        return fail_damaged(archive, "a member unpacks past the limit of its stated size", error);
    if (!archive->chunk && memchr(bytes, 0, (size_t)got))
        return fail_damaged(archive, "its metadata is not text within the limit of 1 MiB", error);
    member->left -= (uint64_t)got;
    *count = (size_t)got;
    return true;
}

static bool read_chunk(struct sr_archive *archive, uint8_t *bytes, size_t *count,
                       struct error *error)
{
    size_t planes = archive->chunk && archive->planes ? archive->planes : 1;
    while (archive->open < planes)
        if (!open_next_member(archive, error))
            return false;
    if (planes == 1)
        return read_member(archive, archive->members, bytes, count, error);
    for (size_t plane = 0; plane < planes; plane++) {
        uint8_t piece[PLANE_PIECE];
        size_t got = sizeof piece;
        if (!read_member(archive, &archive->members[plane], piece, &got, error))
            return false;
        if (plane && got * planes != *count)
            return fail_damaged(archive, "its channels differ in length", error);
        *count = got * planes;
        for (size_t i = 0; i < got; i++)
            bytes[i * planes + plane] = piece[i];
    }
    return true;
}

bool sr_archive_read(struct sr_archive *archive, void *bytes, size_t *count, struct error *error)
{
    _Static_assert(MAX_PLANES * PLANE_PIECE <= SR_BLOCK, "a piece of each plane must fit");
    if (!archive->zip && !open_zip(archive, error))
        return false;
    for (*count = 0; !*count && archive->chunk <= archive->chunks;) {
        *count = SR_BLOCK;
        if (!read_chunk(archive, bytes, count, error))
            return false;
        if (*count)
            return true;
        close_members(archive);
        if (archive->chunk++ == 0) /* a zero ends the metadata */
            *count = 1 + (size_t)(archive->by_dsview
                                      ? snprintf(bytes, SR_BLOCK, "\nunitsize=%zu", archive->planes)
                                      : snprintf(bytes, SR_BLOCK, "\n"));
    }
    return true;
}
