/* The part of a deck that every card language shares. */
#include "engine/core/deck.h"

void deck_free(struct deck *deck)
{
    if (!deck)
        return;
    deck->dialect->free(deck);
    free(deck->notes.items);
    free(deck->includes.items);
    free((void *)deck->names);
    arena_free(&deck->arena);
    free(deck);
}

void deck_note(struct deck *deck, const char *text, size_t length, size_t line)
{
    static const char mark[] = ": ";
    const size_t mark_length = strlen(mark);
    if (length <= mark_length || memcmp(text, mark, mark_length) != 0)
        return;
    const char *note = arena_text(&deck->arena, text + mark_length, length - mark_length);
    VECTOR_PUSH(deck->notes, (struct note){note, line});
}

bool deck_spell_name(const struct deck *deck, slot_t column, struct buffer *out)
{
    const char *own = deck->names && column < deck->columns ? deck->names[column] : NULL;
    if (deck->namer.spell && deck->namer.spell(deck->namer.context, column, own, out))
        return true;
    if (own)
        buffer_add(out, own);
    return own != NULL;
}

void deck_spell_column(const struct deck *deck, slot_t column, struct buffer *out)
{
    if (!deck_spell_name(deck, column, out))
        buffer_format(out, "V%u", column);
}
