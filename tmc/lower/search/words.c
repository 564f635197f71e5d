/* The search's arrays and records. Its columns are live across many jumps, so each statement
 * empties its destination, and nothing has to know whether it was empty. */
#include "tmc/lower/search/context.h"

enum { WORD_BITS = 160 }; /* leaves room in 50 digits for the sum of two words */

/*     + INDEX K... -> C
 *     load
 *     move TO!
 *     move M! -> TO
 */
void search_load(const struct context *context, column_t to, size_t array, column_t index)
{
    frame_load(&context->frame, index, array);
    emit_replace(context->program, to, take(context->program->M));
}

void search_store(const struct context *context, size_t array, column_t index, struct operand value)
{
    emit_move(context->program, context->program->M, value);
    frame_store(&context->frame, index, array);
}

void search_split(const struct context *context, column_t to, uint64_t radix)
{
    emit_clear(context->program, to);
    emit_divide(context->program, context->entry, to, take(context->entry),
                program_constant(context->program, radix));
}

static size_t bits_of(struct field field)
{
    size_t bits = 0;
    for (uint64_t most = field.radix - 1; most > 0; most /= 2)
        bits++;
    return bits;
}

size_t record_word_end(const struct record *record, size_t first)
{
    size_t end = first;
    for (size_t bits = 0; end < record->count; end++) {
        bits += bits_of(record->items[end]);
        if (bits > WORD_BITS)
            break;
    }
    return end;
}

size_t record_words(const struct record *record)
{
    size_t words = 0;
    for (size_t first = 0; first < record->count; first = record_word_end(record, first))
        words++;
    return words;
}

/* Horner's rule:
 *
 *     move STEPS -> TO
 *     * TO! K... -> TO         and so for each later field
 *     + TO! STATE -> TO
 */
void record_pack(const struct context *context, const struct record *record, size_t first,
                 column_t to)
{
    const size_t end = record_word_end(record, first);
    emit_replace(context->program, to, keep(record->items[first].column));
    for (size_t i = first + 1; i < end; i++) {
        emit_update_by(context->program, to, DO_MULTIPLY, record->items[i].radix);
        emit_increase(context->program, to, keep(record->items[i].column));
    }
}

void record_unpack(const struct context *context, const struct record *record, size_t first)
{
    for (size_t i = record_word_end(record, first) - 1; i > first; i--)
        search_split(context, record->items[i].column, record->items[i].radix);
    emit_replace(context->program, record->items[first].column, take(context->entry));
}
