#include "cli/replay/progress.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

static const double first_delay = 0.5, interval = 0.2;

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

struct progress progress_begin(void)
{
    return (struct progress){.wanted = isatty(STDERR_FILENO), .due = seconds_now() + first_delay};
}

/* The cursor goes back to the start of the line, so that any message simply covers this. */
void progress_update(struct progress *progress, const struct source *source)
{
    if (!progress->wanted || progress->position == source_position(source))
        return;
    progress->position = source_position(source);
    if (seconds_now() < progress->due)
        return;
    progress->due = seconds_now() + interval;

    double read = (double)progress->position / 1e6, size = (double)source_size(source) / 1e6;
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
