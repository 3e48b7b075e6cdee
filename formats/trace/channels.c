/* Chooses among a capture's channels: see struct channels. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "formats/trace/reader.h"

/* The last words of a name will do: "ttyUSB0" for "/dev/ttyUSB0", "tx" for "UART TX". */
static bool is_called(const char *name, const char *wanted)
{
    size_t length = strlen(name), wanted_length = strlen(wanted);
    if (wanted_length > length)
        return false;
    const char *tail = name + length - wanted_length;
    return strcasecmp(tail, wanted) == 0 && (tail == name || at_word_end(tail - 1));
}

/* When the list is full, a candidate replaces its last name. */
static void remember(struct channels *channels, const char *name, bool candidate)
{
    for (size_t i = 0; i < channels->count; i++)
        if (strcasecmp(channels->names[i].text, name) == 0)
            return;
    if (channels->count < MAX_CHANNELS)
        channels->count++;
    else if (!candidate)
        return;
    snprintf(channels->names[channels->count - 1].text, sizeof channels->chosen.text, "%s", name);
}

void channels_offer(struct reader *reader, const char *name)
{
    remember(&reader->channels, name, false);
}

bool channels_accept(struct reader *reader, const char *name, bool likely)
{
    struct channels *channels = &reader->channels;
    if (channels->found &&
        strncasecmp(name, channels->chosen.text, sizeof channels->chosen - 1) == 0)
        return !channels->ambiguous;

    const char *wanted = reader->options.channel;
    bool candidate = wanted ? is_called(name, wanted) : likely;
    remember(channels, name, candidate);
    if (!candidate)
        return false;
    channels->ambiguous = channels->found;
    if (!channels->found)
        snprintf(channels->chosen.text, sizeof channels->chosen.text, "%s", name);
    channels->found = true;
    return !channels->ambiguous;
}

static const char *describe_failure(const struct reader *reader)
{
    if (reader->options.channel)
        return reader->channels.found ? "--channel fits more than one channel"
                                      : "there is no such channel";
    return reader->channels.found ? "more than one channel could lead to the module"
                                  : "no channel clearly leads to the module";
}

bool channels_finish(struct reader *reader)
{
    const struct channels *channels = &reader->channels;
    if (channels->count == 0 && reader->options.channel)
        reader_note(reader, "--channel is not used, as this capture names no channels");
    if (channels->count == 0 || (channels->found && !channels->ambiguous))
        return true;

    char *message = reader->error->message;
    error_set(reader->error, "%s: %s; choose one of these:", reader->name,
              describe_failure(reader));
    for (size_t i = 0; i < channels->count; i++) {
        size_t used = strlen(message);
        snprintf(message + used, sizeof reader->error->message - used, "\n  --channel '%s'",
                 channels->names[i].text);
    }
    return false;
}
