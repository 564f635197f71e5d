/* --up-to and --alphabet: every short word, shortest first. */
#include "engine/tmdiff/marking.h"

struct alphabet {
    const char *symbols[MOST_SYMBOLS];
    size_t count;
    const char *gap; /* between the symbols of a word */
};

static bool read_alphabet(const char *text, struct alphabet *alphabet, struct arena *arena,
                          struct error *error)
{
    char *at = arena_string(arena, text);
    lookalike_replace(at);
    const char *rest = text_skip_space(at);
    const char *after_first = rest + text_word_length(rest);
    const bool parted = after_first[strspn(after_first, " \t\v\f")] != '\0';
    for (; *rest; rest = text_skip_space(rest)) {
        const size_t length = parted ? text_word_length(rest) : text_character_length(rest);
        const char *symbol = arena_text(arena, rest, length);
        for (size_t i = 0; i < alphabet->count; i++)
            if (strcmp(symbol, alphabet->symbols[i]) == 0)
                return FAIL(error, NULL, 0,
                            "--alphabet has \"%.80s\" twice; give each symbol once, as in "
                            "--alphabet abc",
                            symbol);
        if (alphabet->count == MOST_SYMBOLS)
            return FAIL(error, NULL, 0, "--alphabet has more than the limit of %d symbols",
                        MOST_SYMBOLS);
        if (!text_is_one_character(symbol))
            alphabet->gap = " ";
        alphabet->symbols[alphabet->count++] = symbol;
        rest += length;
    }
    if (alphabet->count == 0)
        return FAIL(error, NULL, 0, "--alphabet has no symbols; give them as in --alphabet abc");
    return true;
}

/* Each word is an earlier one with a symbol after it, so the list itself serves as the queue. */
bool word_list_spell(struct word_list *list, const char *symbols, uint64_t longest,
                     struct error *error)
{
    struct alphabet alphabet = {.gap = ""};
    if (!read_alphabet(symbols, &alphabet, &list->arena, error))
        return false;
    const size_t first = list->words.count;
    size_t next = first;
    size_t bytes = 0;
    SCOPED(buffer) text = {0};
    VECTOR_PUSH(list->words, (struct word){.text = ""});
    for (uint64_t length = 1; length <= longest; length++)
        for (const size_t end = list->words.count; next < end; next++)
            for (size_t i = 0; i < alphabet.count; i++) {
                text.length = 0;
                buffer_format(&text, "%s%s%s", list->words.items[next].text,
                              length > 1 ? alphabet.gap : "", alphabet.symbols[i]);
                bytes += text.length;
                if (list->words.count - first == MOST_SPELT_WORDS || bytes > MOST_LIST_BYTES)
                    return FAIL(error, NULL, 0,
                                "that is more than the limit of %d words, or %d MiB of them; with "
                                "this alphabet, --up-to is at most %" PRIu64,
                                MOST_SPELT_WORDS, MOST_LIST_BYTES >> 20, length - 1);
                const char *word = arena_string(&list->arena, buffer_text(&text));
                VECTOR_PUSH(list->words, (struct word){.text = word});
            }
    return true;
}
