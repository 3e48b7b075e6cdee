/* An oscilloscope's columns of voltages, made into levels.
 *
 * A line may idle for most of a capture, so its two levels are known only at the end. The rows are
 * therefore stored, then measured, and only then played. */
#ifndef FORMATS_TRACE_READERS_VOLTAGES_H
#define FORMATS_TRACE_READERS_VOLTAGES_H

#include "formats/trace/levels.h"
#include "formats/trace/readers/level_table.h"

struct voltages;

struct voltages *voltages_new(struct reader *reader, const struct table_head *head);
void voltages_free(struct voltages *voltages);

bool voltages_store(struct reader *reader, struct voltages *voltages, vfd_time time,
                    const struct table_row *row);

/* After the last row: adds the columns that are logic lines to the reader's signals. */
bool voltages_add_channels(struct reader *reader, struct voltages *voltages);

/* Plays some rows, and sets the reader's `has_more` unless they were the last. */
bool voltages_play(struct reader *reader, struct voltages *voltages);

/* Digilent's WaveForms writes all its digital lines as one number. */
static inline bool voltages_is_word(const struct table_head *head,
                                    const struct table_column *column)
{
    return head->sample_rate && !column->fractions && span_is(column->title.name, "Data");
}

#endif
