/* Splits a word into symbols. If every symbol's name is one character, "abba" is four symbols;
 * otherwise white space parts them, as in "one zero one". */
#include "tmc/read/reader.h"

uint32_t find_label(const struct machine *machine, const char *text, size_t length)
{
    for (uint32_t i = 0; i < machine->symbols.count; i++) {
        const struct symbol *symbol = &machine->symbols.items[i];
        if (symbol->label != symbol->name && strncmp(symbol->label, text, length) == 0 &&
            !symbol->label[length])
            return i;
    }
    return MAP_ABSENT;
}

/* A non-breaking space counts as white space, unless the alphabet has it. */
static bool starts_with_space(const struct machine *machine, const char *text, bool letters)
{
    if (text_is_space(*text))
        return true;
    const char *end = text;
    if (!lookalike_is_space(text_next(&end)))
        return false;
    const size_t length = letters ? (size_t)(end - text) : text_word_length(text);
    return map_find(&machine->symbol_names, text, length) == MAP_ABSENT;
}

bool tape_append(struct reading *reading, struct tape *tape, uint32_t symbol, size_t line)
{
    /* A deck's notes spell the input by names, and this one could not be read back. */
    const char *name = reading->machine->symbols.items[symbol].name;
    if (name[text_word_length(name)])
        return REFUSE(
            reading, line,
            "the symbol \"%s\" has white space in its name, and so cannot be input; rename it",
            name);
    if (tape->input.count == MOST_CELLS)
        return REFUSE(reading, line, "the input is longer than the limit of %d cells", MOST_CELLS);
    VECTOR_PUSH(tape->input, (uint8_t)symbol);
    return true;
}

static bool refuse_token(struct reading *reading, const char *token, size_t length, size_t line)
{
    struct error *error = &reading->error;
    error_set(error, reading->machine->file, line, "%s has \"%.*s\"",
              line == TYPED ? "--input" : "the input", text_shown(length), token);
    /* It may look just like a symbol that the alphabet has. */
    for (const char *at = token; at < token + length;) {
        const uint32_t character = text_next(&at);
        if (character > '~') {
            lookalike_describe(character, error);
            break;
        }
    }
    error_append(error, ", which is not in the alphabet; declare it or take it out");
    if (!machine_has_letters(reading->machine))
        error_append(error, ", and put spaces between symbols");
    return false;
}

/* A typed word may give a symbol by its label. */
bool tape_read_input(struct reading *reading, struct tape *tape, const char *text, size_t line)
{
    const struct machine *machine = reading->machine;
    const bool letters = machine_has_letters(machine);
    const bool typed = line == TYPED;
    tape->input.count = 0;
    tape->lead = 0; /* it belonged to the input that is replaced */
    while (*text) {
        const char *token = text;
        const bool space = starts_with_space(machine, token, letters);
        const size_t length =
            letters || space ? text_character_length(token) : text_word_length(token);
        text += length;

        /* Among letters even a space can be a label, as it is in some JFLAP machines. Any other
         * white space is skipped. */
        uint32_t symbol = MAP_ABSENT;
        if (typed && (letters || !space))
            symbol = find_label(machine, token, length);
        if (symbol == MAP_ABSENT && space) {
            if (!typed && *token == '\n')
                line++;
            continue;
        }
        if (symbol == MAP_ABSENT)
            symbol = map_find(&machine->symbol_names, token, length);
        if (symbol == MAP_ABSENT)
            return refuse_token(reading, token, length, line);
        if (!tape_append(reading, tape, symbol, line))
            return false;
    }
    return true;
}

/* ---- Typed words ----
 *
 * A stray character in a word would be a silent rejection. One that the machine names is never
 * stray. Of the others, those that cannot be seen are dropped, and the rest earn a warning. */

bool typed_means_empty(const char *word)
{
    return text_is_word(word, "ε") || text_is_word(word, "ϵ") || text_is_word(word, "λ");
}

static bool is_ascii(const char *text)
{
    for (; *text; text++)
        if (*text & 0x80)
            return false;
    return true;
}

static bool is_alphanumeric(const char *text)
{
    while (text_is_letter(*text) || text_is_digit(*text))
        text++;
    return !*text;
}

bool typed_is_plain(const struct texts *words, const char *text)
{
    for (size_t i = 0; i < words->count; i++)
        if (!is_alphanumeric(words->items[i]))
            return false;
    return words->count == 0 || is_ascii(text);
}

/* Whether the character is any symbol's name or label, or part of one. */
static bool is_named(const struct machine *own, const char *character)
{
    for (size_t i = 0; i < own->symbols.count; i++) {
        const struct symbol *symbol = &own->symbols.items[i];
        if (strstr(symbol->name, character) || strstr(symbol->label, character))
            return true;
    }
    return false;
}

const char *typed_tidy(const struct machine *own, const char *word, struct arena *arena)
{
    const bool letters = machine_has_letters(own); /* otherwise a line end parts symbols */
    SCOPED(buffer) tidy = {0};
    bool has_own = false; /* a character that the machine names, other than a space */
    while (*word) {
        const char *start = word;
        const uint32_t character = text_next(&word);
        char bytes[sizeof character + 1] = {0};
        memcpy(bytes, start, (size_t)(word - start));
        const bool named = is_named(own, bytes);
        const bool is_line_end = character == '\r' || character == '\n';
        const bool unseen = lookalike_is_invisible(character) || (is_line_end && letters);
        has_own = has_own || (named && character != ' ');
        if (!named && lookalike_is_space(character))
            buffer_char(&tidy, ' ');
        else if (named || !unseen)
            buffer_add(&tidy, bytes);
    }
    if (!has_own && typed_means_empty(buffer_text(&tidy)))
        tidy.length = 0;
    return arena_string(arena, buffer_text(&tidy));
}

/* A plain letter that the machine lacks is an everyday test of it. But among symbols of another
 * script it may be a double, as Latin "a" is of Cyrillic "а". */
static bool looks_like_slip(const struct machine *own, const char *label)
{
    if (is_named(own, label))
        return false;
    if (!is_alphanumeric(label))
        return true;
    for (size_t i = BLANK_SYMBOL + 1; i < own->symbols.count; i++)
        if (!is_ascii(own->symbols.items[i].label))
            return true;
    return false;
}

void typed_warn(const struct machine *own, struct reading *reading)
{
    const struct machine *machine = reading->machine;
    bool on_tape[MOST_SYMBOLS] = {false};
    for (size_t t = 0; t < reading->overrides.inputs.count; t++)
        for (size_t i = 0; i < machine->tapes[t].input.count; i++)
            on_tape[machine->tapes[t].input.items[i]] = true;

    for (size_t i = 0; i < machine->symbols.count; i++) {
        const char *label = machine->symbols.items[i].label;
        if (!on_tape[i] || !looks_like_slip(own, label))
            continue;
        struct error warning;
        error_set(&warning, NULL, 0, "the input has \"%s\"", label);
        lookalike_describe(text_next(&label), &warning);
        WARN(reading, 0, "%s, which no transition names; if that is a slip, retype the word",
             warning.message);
    }
}
