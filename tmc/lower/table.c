/* The paper's construction (§7). Memory holds the tapes, a cell to a column, and then the table.
 *
 * Addresses count from one, since a rung subtracts before it tests; so do HEAD and STATE. A table
 * entry is zero where no transition matches. Otherwise division takes it apart into fields, from
 * the least significant:
 *
 *   one tape        write, move, ending, next state
 *   several tapes   t, next row                      to look at tape t; or
 *                   tapes, (write + 1, move) for each tape, ending, next state
 *
 * A move is 0, 1 or 2 for left, stay or right. The ending is the outcome if the next state halts.
 * With several tapes, a write of zero keeps the cell.
 */
#include "tmc/lower/lower.h"

enum { MOVES = 3, ENDINGS = OUTCOME_REJECT + 1 };

struct lowering {
    struct frame frame;
    struct program *program;
    size_t symbols, tapes;
    size_t
        offsets[MOST_TAPES + 1]; /* the address before each tape's first cell, then the table's */
    column_t heads[MOST_TAPES], entry, move;
    label_t unmatched;
};

static size_t all_cells(const struct machine *machine)
{
    size_t cells = 0;
    for (size_t t = 0; t < machine->tape_count; t++)
        cells += machine->tapes[t].length;
    return cells;
}

size_t lower_table_memory(const struct machine *machine, const struct match *match)
{
    return all_cells(machine) + match->entries.count;
}

static void add_field(mpz_t entry, size_t radix, size_t field)
{
    mpz_mul_ui(entry, entry, radix);
    mpz_add_ui(entry, entry, field);
}

static void encode_rule(const struct lowering *lowering, const struct rule *rule, size_t symbol,
                        mpz_t entry)
{
    mpz_set_ui(entry, rule->to + 1);
    add_field(entry, ENDINGS, lowering->frame.machine->states.items[rule->to].ending);
    for (size_t t = lowering->tapes; t-- > 0;) {
        const bool keeps = rule->write[t] == ANY;
        add_field(entry, MOVES, (size_t)rule->move[t] + 1);
        if (lowering->tapes == 1)
            add_field(entry, lowering->symbols, keeps ? symbol : rule->write[t]);
        else
            add_field(entry, lowering->symbols + 1, keeps ? 0 : rule->write[t] + 1U);
    }
    if (lowering->tapes > 1)
        add_field(entry, lowering->tapes + 1, lowering->tapes);
}

static void preset_table(const struct lowering *lowering)
{
    const struct match *match = lowering->frame.match;
    mpz_t entry;
    mpz_init(entry);
    for (size_t i = 0; i < match->entries.count; i++) {
        const struct match_entry found = match->entries.items[i];
        if (found.kind == MATCH_NONE)
            continue;
        if (found.kind == MATCH_RULE) {
            encode_rule(lowering, &lowering->frame.machine->rules.items[found.index],
                        i % lowering->symbols, entry);
        } else {
            mpz_set_ui(entry, found.index + 1);
            add_field(entry, lowering->tapes + 1, match->tapes.items[found.index]);
        }
        program_preset_wide(lowering->program,
                            (column_t)(lowering->offsets[lowering->tapes] + 1 + i), entry);
    }
    mpz_clear(entry);
}

static void preset_machine(struct lowering *lowering)
{
    const struct frame *frame = &lowering->frame;
    const struct machine *machine = frame->machine;
    program_preset(frame->program, frame->state, machine->start + 1);
    program_preset(frame->program, frame->outcome, machine->states.items[machine->start].ending);
    for (size_t t = 0; t < lowering->tapes; t++) {
        const struct tape *tape = &machine->tapes[t];
        lowering->offsets[t + 1] = lowering->offsets[t] + tape->length;
        lowering->heads[t] = frame_tape_column(frame, "HEAD", t);
        program_preset(frame->program, lowering->heads[t], tape->head + 1);
        for (size_t i = 0; i < tape->input.count; i++)
            program_preset(frame->program, (column_t)(lowering->offsets[t] + tape->origin + i + 1),
                           tape->input.items[i]);
    }
    preset_table(lowering);
}

static void emit_load_cell(const struct lowering *lowering, size_t tape)
{
    emit_text(lowering->program, DO_REMARK, "LOAD the cell under the head into M");
    frame_address(&lowering->frame, lowering->heads[tape], lowering->offsets[tape]);
    emit_plain(lowering->program, DO_LOAD);
}

/* C = row * symbols + symbol, with the row counted from one; emit_load_entry adds the rest. */
static void emit_entry_offset(const struct lowering *lowering, struct operand row,
                              struct operand symbol)
{
    struct program *program = lowering->program;
    emit_text(program, DO_REMARK, "LOAD the table's entry into M");
    emit_arithmetic(program, DO_MULTIPLY, program->C, row,
                    program_constant(program, lowering->symbols));
    emit_increase(program, program->C, symbol);
}

static void emit_load_entry(const struct lowering *lowering)
{
    struct program *program = lowering->program;
    const int64_t base =
        (int64_t)(lowering->offsets[lowering->tapes] + 1) - (int64_t)lowering->symbols;
    emit_arithmetic(program, base < 0 ? DO_SUBTRACT : DO_ADD, program->C, take(program->C),
                    program_constant(program, (uint64_t)llabs(base)));
    emit_plain(program, DO_LOAD);
    emit_if_zero(program, keep(program->M), lowering->unmatched);
}

static void emit_field(const struct lowering *lowering, column_t from, size_t radix, column_t field)
{
    emit_divide(lowering->program, lowering->entry, field, take(from),
                program_constant(lowering->program, radix));
}

static void emit_store_cell(const struct lowering *lowering, size_t tape)
{
    emit_text(lowering->program, DO_REMARK, "STORE the new symbol");
    frame_address(&lowering->frame, lowering->heads[tape], lowering->offsets[tape]);
    emit_plain(lowering->program, DO_STORE);
}

static void emit_move_head(const struct lowering *lowering, size_t tape)
{
    struct program *program = lowering->program;
    emit_text(program, DO_REMARK, "move the head");
    emit_field(lowering, lowering->entry, MOVES, lowering->move);
    emit_increase(program, lowering->heads[tape], take(lowering->move));
    emit_arithmetic(program, DO_SUBTRACT, lowering->heads[tape], take(lowering->heads[tape]),
                    keep(program->E));
}

static void emit_one_tape(const struct lowering *lowering)
{
    struct program *program = lowering->program;
    emit_load_cell(lowering, 0);
    emit_entry_offset(lowering, keep(lowering->frame.state), take(program->M));
    emit_load_entry(lowering);
    emit_field(lowering, program->M, lowering->symbols, program->M);
    emit_store_cell(lowering, 0);
    emit_move_head(lowering, 0);
}

/* Follows the table from row to row, and falls through with a transition's fields in ENTRY. */
static void emit_search(const struct lowering *lowering, const column_t symbols[])
{
    struct program *program = lowering->program;
    const column_t tape = program_column(program, "TAPE", 0);
    const label_t load = program_label(program, "the look-up", 0);
    label_t cases[MOST_TAPES + 1];
    emit_move(program, lowering->entry, keep(lowering->frame.state));
    for (size_t t = 0; t < lowering->tapes; t++) {
        cases[t] = program_label(program, "look at tape", t + 1);
        emit_to(program, DO_LABEL, cases[t]);
        emit_entry_offset(lowering, take(lowering->entry), keep(symbols[t]));
        emit_to(program, DO_JUMP, load);
    }
    cases[lowering->tapes] = program_label(program, "the transition", 0);
    emit_to(program, DO_LABEL, load);
    emit_clear(program, tape);
    emit_load_entry(lowering);
    emit_field(lowering, program->M, lowering->tapes + 1, tape);
    emit_switch(program, tape, cases, lowering->tapes + 1);
    emit_to(program, DO_LABEL, cases[lowering->tapes]);
    emit_clear(program, tape);
}

static void emit_several_tapes(const struct lowering *lowering)
{
    struct program *program = lowering->program;
    column_t symbols[MOST_TAPES] = {0};
    for (size_t t = 0; t < lowering->tapes; t++) {
        symbols[t] = frame_tape_column(&lowering->frame, "SYMBOL", t);
        emit_load_cell(lowering, t);
        emit_move(program, symbols[t], take(program->M));
    }
    emit_search(lowering, symbols);
    for (size_t t = 0; t < lowering->tapes; t++) {
        const label_t written = program_label(program, "move head", t + 1);
        emit_field(lowering, lowering->entry, lowering->symbols + 1, program->M);
        emit_clear(program, symbols[t]);
        emit_if_zero(program, keep(program->M), written);
        emit_arithmetic(program, DO_SUBTRACT, program->M, take(program->M), keep(program->E));
        emit_store_cell(lowering, t);
        emit_to(program, DO_LABEL, written);
        emit_move_head(lowering, t);
    }
}

static void emit_ending(const struct frame *frame, label_t label, enum outcome outcome)
{
    emit_to(frame->program, DO_LABEL, label);
    emit_clear(frame->program, frame->outcome);
    emit_set(frame->program, frame->outcome, outcome);
    emit_to(frame->program, DO_JUMP, frame->finish);
}

static void emit_steps(struct lowering *lowering)
{
    const struct frame *frame = &lowering->frame;
    struct program *program = lowering->program;
    const label_t step = program_label(program, "the next step", 0);
    const label_t running = program_label(program, "running", 0);
    const label_t off_tape = program_label(program, "off the tape", 0);
    const label_t at_limit = program_label(program, "at the step limit", 0);
    lowering->unmatched = program_label(program, "no transition", 0);

    emit_to(program, DO_LABEL, step);
    emit_to(program, DO_VIEW, 0);
    for (size_t t = 0; t < lowering->tapes; t++) {
        emit_if_zero(program, keep(lowering->heads[t]), off_tape);
        emit_if_equal(program, keep(lowering->heads[t]),
                      program_constant(program, frame->machine->tapes[t].length + 1), off_tape);
    }
    emit_if_zero(program, keep(frame->outcome), running);
    emit_to(program, DO_JUMP, frame->finish);
    emit_to(program, DO_LABEL, running);
    frame_test_limit(frame, at_limit);
    if (lowering->tapes == 1)
        emit_one_tape(lowering);
    else
        emit_several_tapes(lowering);
    emit_text(program, DO_REMARK, "count the step, and enter the next state");
    emit_increase(program, frame->steps, keep(program->E));
    emit_clear(program, frame->state);
    emit_divide(program, frame->state, frame->outcome, take(lowering->entry),
                program_constant(program, ENDINGS));
    emit_to(program, DO_JUMP, step);

    if (frame->machine->max_steps != NO_STEP_LIMIT)
        emit_ending(frame, at_limit, OUTCOME_STEP_LIMIT);
    emit_ending(frame, lowering->unmatched, machine_unmatched(frame->machine));
    emit_ending(frame, off_tape, OUTCOME_OFF_TAPE);
}

struct program *lower_table(const struct machine *machine, const struct match *match)
{
    struct lowering lowering = {
        .frame = frame_new(machine, match, lower_table_memory(machine, match), all_cells(machine)),
        .symbols = machine->symbols.count,
        .tapes = machine->tape_count};
    struct program *program = lowering.program = lowering.frame.program;
    lowering.entry = program_column(program, "ENTRY", 0);
    lowering.move = program_column(program, "MOVE", 0);
    preset_machine(&lowering);
    emit_steps(&lowering);
    frame_start_printing(&lowering.frame);
    for (size_t t = 0; t < lowering.tapes; t++) {
        emit_print(program, lowering.heads[t]);
        for (size_t cell = lowering.offsets[t]; cell < lowering.offsets[t + 1]; cell++)
            emit_print(program, (column_t)cell + 1);
    }
    emit_plain(program, DO_HALT);
    return program;
}
