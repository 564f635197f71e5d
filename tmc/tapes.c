#include "tmc/tapes.h"

#include "lib/text.h"
#include "tmc/reference.h"

/* Only a label that differs from its name counts, so that white space is otherwise skipped. */
static uint32_t find_label(const struct machine *machine, const char *text, size_t length)
{
    for (uint32_t i = 0; i < machine->symbols.count; i++) {
        const struct symbol *symbol = &machine->symbols.items[i];
        if (symbol->label != symbol->name && strncmp(symbol->label, text, length) == 0 &&
            !symbol->label[length])
            return i;
    }
    return NAMES_ABSENT;
}

bool tape_set_input(struct machine *machine, size_t index, const char *text, size_t line,
                    struct error *error)
{
    struct tape *tape = &machine->tapes[index];
    const bool letters = machine_has_letters(machine);
    tape->input.count = 0;
    while (*text) {
        const char *start = text;
        const bool space = text_is_space(*text);
        if (letters || space)
            text_next(&text);
        else
            text += text_word_length(text);
        const size_t length = (size_t)(text - start);
        uint32_t symbol =
            line || (space && !letters) ? NAMES_ABSENT : find_label(machine, start, length);
        if (space && symbol == NAMES_ABSENT) {
            line += line && *start == '\n';
            continue;
        }
        if (symbol == NAMES_ABSENT)
            symbol = names_find(&machine->symbol_names, start, length);
        if (symbol == NAMES_ABSENT)
            return FAIL(
                error, machine->file, line,
                "%s has \"%.*s\", which is not in the alphabet; declare it or take it out%s",
                line ? "the input" : "--input",
                (int)(length < MOST_NAME_BYTES ? length : MOST_NAME_BYTES), start,
                letters ? "" : ", and put spaces between symbols");
        if (tape->input.count == MOST_CELLS)
            return FAIL(error, machine->file, line,
                        "the input is longer than the limit of %d cells", MOST_CELLS);
        VECTOR_PUSH(tape->input, (uint8_t)symbol);
    }
    return true;
}

uint8_t *tape_cells(const struct tape *tape)
{
    uint8_t *cells = memory_new(tape->length, 1);
    if (tape->input.count)
        memcpy(cells + tape->origin, tape->input.items, tape->input.count);
    return cells;
}

/* Runs the machine on roomy tapes to see how far its heads go. Nothing else of that run is kept. */
static bool measure(struct machine *machine, struct reach reaches[])
{
    /* The interpreter for several tapes is about ten times slower. */
    const uint64_t most = machine->tape_count == 1 ? SIZING_STEPS : SIZING_STEPS / 10;
    const uint32_t room =
        machine->max_steps < SIZING_REACH ? (uint32_t)machine->max_steps + 1 : SIZING_REACH;
    struct machine roomy = *machine;
    for (size_t i = 0; i < machine->tape_count; i++) {
        roomy.tapes[i].length = 2 * room + (uint32_t)roomy.tapes[i].input.count;
        roomy.tapes[i].head = roomy.tapes[i].origin = room;
    }
    const enum outcome outcome = reference_reach(&roomy, most, reaches);
    return outcome != OUTCOME_RUNNING && outcome != OUTCOME_OFF_TAPE;
}

static void size_tapes(struct machine *machine, struct buffer *note)
{
    struct reach reaches[MOST_TAPES];
    const bool stopped = measure(machine, reaches);
    if (note)
        buffer_add(note, stopped ? "sized by a reference run:"
                                 : "the machine did not stop within the bounds of the sizing run, "
                                   "so the default is used:");
    for (size_t i = 0; i < machine->tape_count; i++) {
        struct tape *tape = &machine->tapes[i];
        const uint32_t typed = (uint32_t)tape->input.count;
        const struct reach reach =
            stopped ? reaches[i] : (struct reach){DEFAULT_CELLS / 2, DEFAULT_CELLS / 2 - 1 + typed};
        if (tape->head == UNPLACED)
            tape->head = reach.left;
        tape->length = tape->head + (reach.right < typed ? typed : reach.right + 1);
        if (note)
            buffer_format(note, "%s tape length %u, head %u", i ? ";" : "", tape->length,
                          tape->head);
    }
    if (note)
        buffer_add(note, " (--tape-length and --head choose others)");
}

static bool check_tape(const struct machine *machine, const struct tape *tape, struct error *error)
{
    if (tape->length > MOST_CELLS)
        return FAIL(error, machine->file, tape->line,
                    "the tape would be longer than the limit of %d cells", MOST_CELLS);
    if (tape->head >= tape->length)
        return FAIL(error, machine->file, tape->line,
                    "the head, at cell %u, is off the tape, whose cells are 0 to %u; move the head "
                    "or lengthen the tape",
                    tape->head, tape->length - 1);
    if (tape->origin >= tape->length || tape->input.count > tape->length - tape->origin)
        return FAIL(error, machine->file, tape->line,
                    "the input, %zu symbols from cell %u, runs off the tape of %u cells; start it "
                    "further left or lengthen the tape",
                    tape->input.count, tape->origin, tape->length);
    return true;
}

bool tapes_place(struct machine *machine, struct buffer *note, struct error *error)
{
    if (machine->tapes[0].length == UNPLACED)
        size_tapes(machine, note);
    for (size_t i = 0; i < machine->tape_count; i++) {
        struct tape *tape = &machine->tapes[i];
        if (tape->head == UNPLACED)
            tape->head = tape->length / 2;
        if (tape->origin == UNPLACED)
            tape->origin = tape->head;
        if (!check_tape(machine, tape, error))
            return false;
    }
    return true;
}
