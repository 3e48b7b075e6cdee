/* The log of strace: what was written to the port. A write may take only some of its bytes, or
 * none, so they are kept until its result is known, which may be on a later line. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "formats/trace/literals.h"
#include "formats/trace/reader.h"
#include "formats/trace/readers/strace_calls.h"
#include "util/minmax.h"

enum { MAX_WRITE_MIB = 4, MAX_WRITE = MAX_WRITE_MIB << 20 };

enum phase { BETWEEN_LINES, IN_ARGUMENTS, IN_STRING, EMITTING };

struct strace {
    struct strace_files files;
    struct timestamps timestamps;
    int64_t elapsed; /* the sum of relative stamps */
    bool noted_guess;

    enum phase phase;
    bool unfinished, truncated, line_is_done;
    uint64_t pid;
    struct writer data; /* of the write, in memory */
    size_t written, emitted;
};

static bool is_write(const struct strace_line *line)
{
    static const char *const writes[] = {"write", "writev", "pwrite64", "send", "sendto", NULL};
    return span_is_among(line->call, writes) && digit_value(*line->rest) < 10;
}

static bool is_system_call(const char *at)
{
    struct strace_line line = strace_line_at(at);
    if (is_write(&line))
        return line_end(at)[-1] != ';';
    return (span_is(line.call, "execve") || span_has(line.call, "open")) &&
           strace_find_result(line.rest, &(int64_t){0});
}

static void begin_emitting(struct strace *strace, size_t count, bool line_is_done)
{
    strace->phase = EMITTING;
    strace->unfinished = false;
    strace->line_is_done = line_is_done;
    strace->written = count;
    strace->emitted = 0;
}

static void emit_some(struct reader *reader)
{
    struct strace *strace = reader->state;
    size_t left = strace->written - strace->emitted;
    size_t count = left < READER_MAX_BYTES ? left : READER_MAX_BYTES;
    for (size_t i = 0; i < count; i++)
        reader_emit_byte(reader, (uint8_t)strace->data.bytes[strace->emitted++]);
    if (count < left)
        return;
    strace->phase = BETWEEN_LINES;
    if (strace->line_is_done)
        input_skip_line(reader->input);
}

static bool end_write(struct reader *reader, int64_t result, const char *at)
{
    struct strace *strace = reader->state;
    if (result > MAX_WRITE)
        return reader_fail(reader, at, "this write is past the limit of %d MiB", MAX_WRITE_MIB);
    if (result > (int64_t)strace->data.size)
        return reader_fail(reader, at,
                           "strace shows only %zu of the %" PRId64 " bytes written; "
                           "run it again with -s 9999, or more",
                           strace->data.size, result);
    begin_emitting(strace, result < 0 ? 0 : (size_t)result, true);
    return true;
}

static bool read_string(struct reader *reader, const char *at)
{
    struct strace *strace = reader->state;
    struct string_piece piece;
    if (!literal_read_string(reader, at, '"', &piece))
        return false;
    size_t room = strace->truncated ? 0 : MAX_WRITE - strace->data.size;
    writer_put(&strace->data, piece.bytes, piece.count < room ? piece.count : room);
    if (piece.closed) {
        strace->truncated |= strncmp(reader->input->text, "...", 3) == 0;
        strace->phase = IN_ARGUMENTS;
    }
    return !strace->data.failed || error_set(reader->error, "out of memory");
}

static bool read_arguments(struct reader *reader, const char *at)
{
    struct strace *strace = reader->state;
    int64_t result;
    at = input_move_to(reader->input, at + strcspn(at, "\")\n"));
    if (!input_is_ready(reader->input))
        return true;
    if (strace_scan_result(&(const char *){at}, &result))
        return end_write(reader, result, at);
    if (*at == '"')
        strace->phase = IN_STRING;
    if (*at == '\n')
        strace->phase = BETWEEN_LINES;
    input_move_to(reader->input, at + is_among(*at, "\")\n"));
    return true;
}

static bool writes_to_port(struct reader *reader, const struct strace_line *line)
{
    struct strace *strace = reader->state;
    if (!is_write(line))
        return false;
    struct traced_file file = strace_file_of(&strace->files, line);
    if (!channels_accept(reader, file.name.text, file.is_port))
        return false;
    if (file.is_guess && !strace->noted_guess && !reader->options.channel)
        reader_note(reader, "the log shows no port being opened, so %s is taken for it",
                    file.name.text);
    strace->noted_guess |= file.is_guess;
    return true;
}

static void begin_write(struct reader *reader, const struct strace_line *line)
{
    struct strace *strace = reader->state;
    if (line->stamp)
        timestamps_wall_clock(reader, &strace->timestamps,
                              line->stamp == STAMP_CLOCK ? line->time : strace->elapsed);
    strace->phase = IN_ARGUMENTS;
    strace->unfinished = true;
    strace->truncated = false;
    strace->pid = line->pid;
    strace->data.size = 0;
    input_move_to(reader->input, line->rest);
}

static bool read_line(struct reader *reader, const char *at)
{
    struct strace *strace = reader->state;
    struct strace_line line = strace_line_at(at);
    bool is_new_write = writes_to_port(reader, &line);
    if (is_new_write && strace->unfinished && !strace->truncated) {
        begin_emitting(strace, strace->data.size, false); /* another thread's, which goes first */
        return true;
    }
    if (is_new_write && strace->unfinished)
        return reader_fail(
            reader, line.rest,
            "the write before this one is cut short; run strace again with -s 9999, or more");
    if (line.stamp == STAMP_RELATIVE && strace->elapsed < INT64_MAX - line.time)
        strace->elapsed += line.time;
    if (is_new_write) {
        begin_write(reader, &line);
        return true;
    }

    int64_t result;
    bool same_process = line.pid == strace->pid || !line.pid || !strace->pid;
    if (strace->unfinished && line.resumed && same_process &&
        strace_find_result(line.rest, &result))
        return end_write(reader, result, line.rest);
    strace_files_follow(&strace->files, &line);
    input_skip_line(reader->input);
    return true;
}

static bool read_some(struct reader *reader, const char *at)
{
    const struct strace *strace = reader->state;
    switch (strace->phase) {
    case IN_ARGUMENTS:
        return read_arguments(reader, at);
    case IN_STRING:
        return read_string(reader, at);
    case EMITTING:
        emit_some(reader);
        return true;
    default:
        return read_line(reader, at);
    }
}

static bool finish(struct reader *reader)
{
    const struct strace *strace = reader->state;
    if (strace->unfinished)
        reader_note(reader, "the log ends inside a write, which is left out");
    return reader->channels.count ||
           error_set(reader->error,
                     "%s: the log has no writes; run strace with -f -s 9999 -e "
                     "trace=%%desc",
                     reader->name);
}

static void release(struct reader *reader)
{
    const struct strace *strace = reader->state;
    free(strace->data.bytes);
}

const struct trace_format trace_format_strace = {
    .name = "strace",
    .state_size = sizeof(struct strace),
    .recognise_line = is_system_call,
    .read = read_some,
    .finish = finish,
    .release = release,
};
