/* What the stages of aec share: a script's names, numbers and errors. */
#include "emit/aec/script.h"

void script_free(struct script *script)
{
    free(script->lines.items);
    free(script->statements.items);
    free(script->terms.items);
    free(script->names.items);
    free(script->values.items);
    free(script->labels.items);
    map_free(&script->names.numbers);
    map_free(&script->labels.numbers);
    arena_free(&script->arena);
}

/* A word that is too long for a name is cut just past that, and so matches none. */
struct key {
    char letters[MOST_NAME_LETTERS + 1];
    size_t length;
};

static struct key key_of(const char *word, size_t length)
{
    struct key key = {.length = MIN(length, sizeof key.letters)};
    for (size_t i = 0; i < key.length; i++)
        key.letters[i] = text_upper(word[i]);
    return key;
}

struct name *names_find(const struct names *names, const char *word, size_t length)
{
    const struct key key = key_of(word, length);
    const uint32_t number = map_find(&names->numbers, key.letters, key.length);
    return number == MAP_ABSENT ? NULL : &names->items[number];
}

uint32_t names_enter(struct names *names, const char *word, size_t length, struct arena *arena)
{
    const struct key key = key_of(word, length);
    const uint32_t number =
        map_add(&names->numbers, key.letters, key.length, (uint32_t)names->count);
    if (number == names->count)
        VECTOR_PUSH(*names, (struct name){.text = arena_text(arena, word, length)});
    return number;
}

bool script_fail(const struct script *script, struct spot spot, const char *format, ...)
{
    SCOPED(buffer) message = {0};
    BUFFER_FORMAT_ARGUMENTS(&message, format);
    return FAIL(script->error, script->file, spot.line, "column %u: %s", spot.column,
                buffer_text(&message));
}

const char *term_result_name(enum term_kind kind)
{
    if (kind == TERM_ADD)
        return "sum";
    return kind == TERM_SUBTRACT ? "difference" : "product";
}
