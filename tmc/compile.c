/* The stages of the compiler, in order. */
#include "tmc/compile.h"

#include "emit/notes.h"
#include "tmc/fit.h"
#include "tmc/lower/rle/rle.h"
#include "tmc/write/write.h"

static void describe_runs(struct printout_layout layout, struct buffer *prose)
{
    buffer_format(
        prose,
        "RULES, how often it used one; CONTEXT, which is 0; and SYMBOL, the cell under the head.\n"
        "For the left side and then the right it prints the cells next to the head, the nearest "
        "run's\nblock and count, and the address after the runs beyond. Last come addresses 1 to "
        "%zu, a block\nand a count to a run: the left side's from the start, and the right side's "
        "from the end.\nA block is a 1 and then a digit a cell, %zu or fewer, with the cell "
        "nearest the head last.\nSymbols count from 0. Outcome 7 is out-of-store.\n",
        layout.room * RLE_COLUMNS, layout.width);
    if (layout.finds_loops)
        buffer_add(prose, "Five more numbers are 0 unless the cards find a loop that never ends: "
                          "one more than the step\n"
                          "at which a turn starts, the steps of that turn, how many more each next "
                          "one takes, and the blank\n"
                          "cells that each uses up on the left and on the right.\n");
}

/* Ends the sentence "for each tape, it prints". */
static void describe_tape(struct printout_layout layout, struct buffer *prose)
{
    if (layout.room)
        describe_runs(layout, prose);
    else if (layout.width == UNPACKED)
        buffer_add(prose, "the head's cell plus one, and every cell. Symbols count from 0.\n");
    else
        buffer_format(
            prose,
            "COLUMN, LEFT, SYMBOL, RIGHT and the tape's columns, of %zu cells each. A "
            "column is a 1 and then\na digit a cell, with the cell nearest the head last. "
            "Symbols count from 0.\n",
            layout.width);
}

/* With the notes, it tells enough to read a deck's print-out by hand, with no other file. */
static void write_prose(const struct machine *machine, const struct construction *construction,
                        const struct build *build, struct buffer *prose)
{
    buffer_add(prose, "A Turing machine on the Analytical Engine, after Raul Rojas. Made by: tmc ");
    construction_spell(construction, prose);
    if (machine->digits != MOST_DIGITS)
        buffer_format(prose, " --digits %u", machine->digits);
    buffer_add(
        prose,
        "\n\nThe deck prints its outcome (1 halt, 2 accept, 3 reject, 4 stuck, 5 off-tape, 6 "
        "step-limit),\n"
        "its state (from 1, in the order below) and its steps. Then, for each tape, it prints\n");
    describe_tape(build->layout, prose);
    if (machine->nondeterministic)
        buffer_format(
            prose,
            "The machine is nondeterministic: the deck searches its branches, and prints one.\n"
            "It has room for a branch of %zu choices and %zu changes to undo; if that is too "
            "little,\nthe outcome is 7, out-of-store, and the answer is unknown.\n",
            build->room.choices, build->room.logged);
    buffer_add(prose, "The lines marked with a colon are for aerun's check and views. No card "
                      "depends on them.\n\n");
}

/* Whether a state has too few transitions to be sure of one for whatever it reads. */
static bool may_lack_transition(const struct machine *machine)
{
    const bool is_plain = machine->tape_count == 1 && !machine->nondeterministic;
    for (size_t i = 0; i < machine->states.count; i++) {
        const struct state *state = &machine->states.items[i];
        if (!state->ending && (!is_plain || state->transition_count < machine->symbols.count))
            return true;
    }
    return false;
}

/* So that aerun can point into the author's file, where a transition is missing. */
static void write_places(const struct machine *machine, struct buffer *notes)
{
    if (!machine->states.items[machine->start].line || !may_lack_transition(machine))
        return;
    if (machine->source) {
        buffer_format(notes, "%s ", note_keyword(NOTE_MACHINE_FILE));
        for (const char *at = path_name(machine->source); *at; at++) {
            const unsigned char byte = (unsigned char)*at;
            buffer_format(notes, byte > ' ' && byte <= '~' && byte != '%' ? "%c" : "%%%02X", byte);
        }
        buffer_char(notes, '\n');
    }
    buffer_add(notes, note_keyword(NOTE_STATE_LINES));
    for (size_t i = 0; i < machine->states.count; i++)
        buffer_format(notes, " %u", machine->states.items[i].line);
    buffer_char(notes, '\n');
}

void compile_write_notes(const struct machine *machine, struct printout_layout layout,
                         struct buffer *notes)
{
    notes_write_version(notes, NOTES_FORMAT);
    NOTES_WRITE(notes, NOTE_WIDTH, "%zu", layout.width);
    if (layout.room)
        NOTES_WRITE(notes, NOTE_RUNS, "%zu", layout.room);
    if (layout.finds_loops)
        notes_write_flag(notes, NOTE_FINDS_LOOPS);
    SCOPED(arena) arena = {0};
    if (machine->max_steps.is_given)
        notes_mark_lines(notes, note_keyword(NOTE_MAX_STEPS),
                         number_spell(machine->max_steps, &arena));
    if (machine->lengths == LENGTHS_DEFAULT)
        notes_write_flag(notes, NOTE_DEFAULT_TAPE);
    SCOPED(buffer) xml = {0};
    machine_write_xml(machine, &xml);
    notes_mark_lines(notes, note_keyword(NOTE_MACHINE), buffer_text(&xml));
    write_places(machine, notes);
}

static bool write_deck(const struct machine *machine, const struct construction *construction,
                       const struct build *build, struct buffer *out, struct error *error)
{
    SCOPED(buffer) prose = {0};
    SCOPED(buffer) notes = {0};
    write_prose(machine, construction, build, &prose);
    compile_write_notes(machine, build->layout, &notes);
    const struct deck_plan plan = {.target = construction->target,
                                   .ring = construction->backward_only,
                                   .prose = buffer_text(&prose),
                                   .notes = buffer_text(&notes)};
    if (target_write_deck(build->program, &plan, out))
        return true;
    advise_on_length(machine, construction, error);
    return false;
}

static bool check_kind(const struct machine *machine, const struct construction *construction,
                       struct error *error)
{
    if (machine->nondeterministic && construction_packs(construction))
        return FAIL(
            error, machine->file, 0,
            "the machine is nondeterministic, and -O%u cannot search its branches; use -O0 or -O1",
            construction->level);
    if (construction_keeps_runs(construction) && machine->tape_count > 1)
        return FAIL(error, machine->file, 0,
                    "the machine has %zu tapes, and -O%d keeps only one as runs; use -O%d",
                    machine->tape_count, RUNS_LEVEL, PACKED_LEVEL);
    if (machine->digits != MOST_DIGITS && !construction_keeps_runs(construction))
        return FAIL(error, NULL, 0, "--digits needs -O%d", RUNS_LEVEL);
    return target_check_digits(construction->target, machine->digits, error);
}

/* Lowers the machine and runs the passes, in a layout that the store can hold. */
static bool write_output(const struct match *match, const struct construction *construction,
                         struct buffer *out, struct error *error)
{
    if (construction->output == OUTPUT_RULES) {
        rle_list_rules(match, construction_allowance(construction), construction->cells_per_column,
                       out);
        return true;
    }
    const struct build build = fit_machine(match, construction);
    SCOPED_POINTER(program) program = build.program;
    if (!program) {
        advise_on_columns(match, construction, &build, error);
        return false;
    }
    if (construction->output == OUTPUT_DECK)
        return write_deck(match->machine, construction, &build, out, error);
    program_list(program, out);
    return true;
}

/* After construction_validate, it fails only at a stated limit: on the kind of machine, a column's
 * cells, the table, the store or the deck. tmdiff skips what is so refused, and so any other check
 * belongs in that function. */
bool compile(const struct machine *machine, const struct construction *construction,
             struct buffer *out, struct error *error)
{
    if (!construction_validate(construction, error) || !check_kind(machine, construction, error) ||
        !fit_check_width(machine, construction, error))
        return false;
    SCOPED(match) match = {0};
    return match_build(&match, machine, error) && write_output(&match, construction, out, error);
}
