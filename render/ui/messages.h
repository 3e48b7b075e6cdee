/* What a view says of a run: its failure, its suggestion, its mistakes and its hints, in words. */
#ifndef RENDER_UI_MESSAGES_H
#define RENDER_UI_MESSAGES_H

#include "render/ui/text_grid.h"
#include "render/ui/view_model.h"

/* The text may have several lines, and control characters. */
struct message {
    enum ui_colour colour;
    char text[sizeof(struct error)];
};

/* All of them, from 0. Returns false past the last. */
bool messages_get(const struct view_model *model, size_t index, struct message *message);

/* What is always in sight. Any text but the count's may be empty. Two can be given to memcmp(). */
struct summary {
    struct message count;  /* as "2 mistakes, 1 hint" */
    struct message latest; /* the failure, or else the latest mistake, or else the latest hint */
    struct message suggestion;
    char note[VIEW_MODEL_TEXT_SIZE]; /* the run's state, or a key that is worth knowing */
};

void messages_summarise(const struct view_model *model, struct summary *summary);

#endif
