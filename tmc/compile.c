/* The stages of the compiler, in order. */
#include "tmc/compile.h"

#include "emit/notes.h"
#include "lib/file.h"
#include "lib/limits.h"
#include "tmc/fit.h"
#include "tmc/lower/rle/rle.h"
#include "tmc/write/write.h"

/* With the notes, it tells enough to read a deck's print-out by hand, with no other file. */
static void write_prose(const struct machine *machine, const struct construction *construction,
                        struct layout layout, struct buffer *prose)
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
    construction_lowering(construction, machine)->describe_tape(layout, prose);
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

void compile_write_notes(const struct machine *machine, struct layout layout, struct buffer *notes)
{
    notes_write_version(notes, NOTES_FORMAT);
    NOTES_WRITE(notes, NOTE_WIDTH, "%zu", layout.width);
    if (layout.runs)
        NOTES_WRITE(notes, NOTE_RUNS, "%zu", layout.runs);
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
    write_prose(machine, construction, build->layout, &prose);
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
    if (!construction_lowering(construction, machine))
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

/* Fails only at a stated limit: on the kind of machine, a column's cells, the table, the store or
 * the deck. tmdiff skips what is refused here, so any other check belongs in compile_attempt. */
static bool run_stages(const struct machine *machine, const struct construction *construction,
                       struct buffer *out, struct error *error)
{
    SCOPED(match) match = {0};
    return check_kind(machine, construction, error) &&
           fit_check_width(machine, construction, error) && match_build(&match, machine, error) &&
           write_output(&match, construction, out, error);
}

enum compilation compile_attempt(const struct machine *machine,
                                 const struct construction *construction, struct buffer *out,
                                 struct error *error)
{
    if (!construction_validate(construction, error))
        return COMPILATION_FAILED;
    if (!run_stages(machine, construction, out, error))
        return COMPILATION_PAST_LIMIT;
    return COMPILATION_DONE;
}

bool compile(const struct machine *machine, const struct construction *construction,
             struct buffer *out, struct error *error)
{
    return compile_attempt(machine, construction, out, error) == COMPILATION_DONE;
}
