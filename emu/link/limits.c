#include "emu/link/limits.h"

/* A fault in a host's timing shows only with some bit patterns, so its run may have gaps. */
enum { RUN_GAP = 64 };

void report_limit(vfd *module, const struct limit *limit)
{
    struct phrase message = {0};
    say(&message, "%s was ", limit->what);
    say_time(&message, module->board->now - limit->since);
    say(&message, ", but must be at least ");
    say_time(&message, limit->least);
    say(&message, "; add a delay there");
    board_report(module->board,
                 (struct fault){"timing-violation", VFD_MISTAKE, limit->offset, .length = RUN_GAP,
                                .key = limit->what},
                 message.text);
}
