/* Enumerates a class in tree normal form, as Brady did for the four-state busy beaver. */
#include "engine/tmdiff/source.h"

enum { UNDEFINED = '-', MOST_CLASS_STATES = 6, MOST_CLASS_SYMBOLS = 6 };

/* As in "3x2". */
static bool parse_class(const char *name, uint64_t *states, uint64_t *symbols)
{
    if (!text_digits(&name, states) || !text_skip(&name, "x") ||
        !text_number(name, MOST_CLASS_SYMBOLS, symbols))
        return false;
    return *states >= 1 && *states <= MOST_CLASS_STATES && *symbols >= 2 &&
           *states * *symbols <= MOST_CLASS_ENTRIES;
}

bool enumeration_start(struct enumeration *enumeration, const char *name, uint64_t steps,
                       struct error *error)
{
    uint64_t states = 0;
    uint64_t symbols = 0;
    if (!parse_class(name, &states, &symbols))
        return FAIL(error, NULL, 0,
                    "--all takes states x symbols, such as 2x2, 3x2, 2x3 or 4x2, with at most %d "
                    "entries; not \"%s\"",
                    MOST_CLASS_ENTRIES, name);
    if (steps > MOST_CLASS_STEPS)
        return FAIL(error, NULL, 0, "with --all, --max-steps is at most %d", MOST_CLASS_STEPS);
    *enumeration =
        (struct enumeration){.states = (size_t)states, .symbols = (size_t)symbols, .steps = steps};
    /* The root has no entry defined. */
    struct class_node root;
    memset(&root, UNDEFINED, sizeof root);
    VECTOR_PUSH(enumeration->pending, root);
    return true;
}

/* The entry that the machine lacks and needs within the step limit; or MOST_CLASS_ENTRIES. */
static size_t first_undefined(const struct enumeration *enumeration, const struct class_node *node)
{
    SCOPED_MEMORY uint8_t *cells = memory_new(2 * (size_t)enumeration->steps + 1, 1);
    size_t head = (size_t)enumeration->steps; /* in the middle, so that it cannot reach an end */
    size_t state = 0;
    for (size_t step = 0; step < enumeration->steps; step++) {
        const size_t index = state * enumeration->symbols + cells[head];
        const char *entry = node->entries[index];
        if (entry[ENTRY_WRITE] == UNDEFINED)
            return index;
        cells[head] = (uint8_t)(entry[ENTRY_WRITE] - '0');
        head = entry[ENTRY_MOVE] == 'R' ? head + 1 : head - 1;
        state = (size_t)(entry[ENTRY_STATE] - 'A');
    }
    return MOST_CLASS_ENTRIES;
}

/* A child may bring in one new symbol and one new state, and must leave an entry to halt on. */
static void add_children(struct enumeration *enumeration, struct class_node node, size_t undefined)
{
    const size_t entries = enumeration->states * enumeration->symbols;
    size_t defined = 0;
    size_t last_symbol = 0;
    size_t last_state = 0;
    for (size_t i = 0; i < entries; i++) {
        const char *entry = node.entries[i];
        if (entry[ENTRY_WRITE] == UNDEFINED)
            continue;
        defined++;
        last_symbol = MAX(last_symbol, (size_t)(entry[ENTRY_WRITE] - '0'));
        last_state = MAX(last_state, (size_t)(entry[ENTRY_STATE] - 'A'));
    }
    if (defined + 1 == entries)
        return;

    const size_t top_symbol = MIN(last_symbol + 1, enumeration->symbols - 1);
    const size_t top_state = MIN(last_state + 1, enumeration->states - 1);
    /* A machine whose first move is to the left mirrors one whose first is to the right. */
    const char *moves = defined == 0 ? "R" : "LR";
    char *entry = node.entries[undefined];
    for (size_t symbol = 0; symbol <= top_symbol; symbol++)
        for (const char *move = moves; *move; move++)
            for (size_t state = 0; state <= top_state; state++) {
                entry[ENTRY_WRITE] = (char)('0' + symbol);
                entry[ENTRY_MOVE] = *move;
                entry[ENTRY_STATE] = (char)('A' + state);
                VECTOR_PUSH(enumeration->pending, node);
            }
}

bool enumeration_next(struct enumeration *enumeration, struct buffer *text)
{
    if (!enumeration->pending.count)
        return false;
    const struct class_node node = enumeration->pending.items[--enumeration->pending.count];
    /* Inner nodes are machines too: each halts on the entry that its children define. */
    const size_t undefined = first_undefined(enumeration, &node);
    if (undefined < MOST_CLASS_ENTRIES)
        add_children(enumeration, node, undefined);
    for (size_t i = 0; i < enumeration->states * enumeration->symbols; i++) {
        if (i > 0 && i % enumeration->symbols == 0)
            buffer_char(text, '_');
        buffer_bytes(text, node.entries[i], ENTRY_LETTERS);
    }
    return true;
}
