#include "frontends/cli/progress.h"

#include <stdio.h>
#include <unistd.h>

#include "platform/clock.h"

static const vfd_time first_delay = 500 * VFD_MS, interval = 200 * VFD_MS;

struct progress progress_begin(void)
{
    return (struct progress){.wanted = isatty(STDERR_FILENO), .due = clock_now() + first_delay};
}

/* The cursor goes back to the start of the line, so that any message simply covers this. */
void progress_update(struct progress *progress, uint64_t position, uint64_t total)
{
    if (!progress->wanted || progress->position == position)
        return;
    progress->position = position;
    if (clock_now() < progress->due)
        return;
    progress->due = clock_now() + interval;

    double read = (double)progress->position / 1e6, size = (double)total / 1e6;
    progress->width = read <= size
                          ? fprintf(stderr, "read %.0f%% of %.0f MB\r", 100 * read / size, size)
                          : fprintf(stderr, "read %.0f MB\r", read);
}

void progress_end(struct progress *progress)
{
    if (progress->width > 0)
        fprintf(stderr, "%*s\r", progress->width, "");
    *progress = (struct progress){0};
}
