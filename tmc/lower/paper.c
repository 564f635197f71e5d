/* The paper's construction. Rojas ends (§7) by saying that the Engine can simulate a Turing
 * machine, with its tape, its state and its table in the store. This file writes that program.
 *
 * A card can name only a fixed column, but a step must reach two that vary: the cell under the
 * head, and the table's entry for the state and that cell's symbol. The paper's answer (§5) is to
 * put an address in column C and call a subroutine. Here that is one instruction, `load` or
 * `store`, which moves a value between that address and column M, the paper's V101.
 * emit/passes/ladder.c then builds the subroutines, and the return through J.
 *
 * Read paper_lower first, then the loop in emit_steps, and then the step in emit_one_tape. The
 * comments show each function's instructions as `tmc --dump lowered` lists them. There K2 is a
 * column that holds 2, Z and E hold zero and one as in the paper, and `!` marks a column that is
 * left empty by being read.
 *
 * The addresses hold the tapes, a cell to a column, and then the table. They count from one,
 * since a rung subtracts before it tests; so do HEAD and STATE. A table entry is zero where no
 * transition matches. Otherwise division takes it apart into fields, from the least significant:
 *
 *   one tape        write, move, ending, next state
 *   several tapes   t, next row                      to look at tape t; or
 *                   tapes, (write + 1, move) for each tape, ending, next state
 *
 * A move is 0, 1 or 2 for left, stay or right. The ending is the outcome if the next state halts.
 * With several tapes, a write of zero keeps the cell.
 */
#include "tmc/lower/frame.h"

/* The radixes of two fields. The outcomes that a state can have come first in their enum. */
enum { MOVES = 3, ENDINGS = OUTCOME_REJECT + 1 };

struct context {
    struct frame frame;
    struct program *program; /* the frame's */
    size_t symbols, tapes;   /* how many of each */
    struct cells cells;
    column_t entry; /* the fields that are still to be used */
    column_t move;
    label_t unmatched; /* where an entry of zero leads */
};

size_t paper_memory(const struct match *match)
{
    return cells_count(match->machine) + match->entries.count;
}

/* These are at the foot of the file, and can be left for a second reading. */
static void preset_table(const struct context *context);
static void emit_several_tapes(const struct context *context);
static void emit_unmatched(const struct context *context);

/* The paper's "LOAD M(C), M(101)" (§5), with the head's cell for C.
 *
 *     + HEAD Z -> C          or plus the tape's offset
 *     load
 */
static void emit_load_cell(const struct context *context, size_t tape)
{
    emit_text(context->program, DO_REMARK, "LOAD the cell under the head into M");
    frame_load(&context->frame, context->cells.heads[tape], context->cells.offsets[tape]);
}

/* C = row * symbols + symbol, with the row counted from one; emit_load_entry adds the rest. */
static void emit_entry_offset(const struct context *context, struct operand row,
                              struct operand symbol)
{
    struct program *program = context->program;
    emit_text(program, DO_REMARK, "LOAD the table's entry into M");
    emit_arithmetic(program, DO_MULTIPLY, program->C, row,
                    program_constant(program, context->symbols));
    emit_increase(program, program->C, symbol);
}

/*     + C! K... -> C
 *     load
 *     if-zero M to no transition
 */
static void emit_load_entry(const struct context *context)
{
    struct program *program = context->program;
    /* Rows count from one, so C is a row too far. Constants are never negative. */
    const size_t table = context->cells.offsets[context->tapes] + 1;
    if (table >= context->symbols)
        emit_update_by(program, program->C, DO_ADD, table - context->symbols);
    else
        emit_update_by(program, program->C, DO_SUBTRACT, context->symbols - table);
    emit_plain(program, DO_LOAD);
    emit_if_zero(program, keep(program->M), context->unmatched);
}

/* Splits the next field off `from`, and leaves the others in ENTRY. */
static void emit_field(const struct context *context, column_t from, size_t radix, column_t field)
{
    emit_divide(context->program, context->entry, field, take(from),
                program_constant(context->program, radix));
}

static void emit_store_cell(const struct context *context, size_t tape)
{
    emit_text(context->program, DO_REMARK, "STORE the new symbol");
    frame_store(&context->frame, context->cells.heads[tape], context->cells.offsets[tape]);
}

/*     / ENTRY! K3 -> ENTRY remainder MOVE
 *     + HEAD! MOVE! -> HEAD
 *     - HEAD! E -> HEAD
 */
static void emit_move_head(const struct context *context, size_t tape)
{
    struct program *program = context->program;
    emit_text(program, DO_REMARK, "move the head");
    emit_field(context, context->entry, MOVES, context->move);
    emit_increase(program, context->cells.heads[tape], take(context->move));
    emit_update(program, context->cells.heads[tape], DO_SUBTRACT, keep(program->E));
}

/* A step with one tape and two symbols:
 *
 *     ...                                LOAD the cell
 *     * STATE K2 -> C
 *     + C! M! -> C
 *     ...                                LOAD the entry
 *     / M! K2 -> ENTRY remainder M
 *     ...                                STORE the cell, and move the head
 */
static void emit_one_tape(const struct context *context)
{
    struct program *program = context->program;
    emit_load_cell(context, 0);
    emit_entry_offset(context, keep(context->frame.state), take(program->M));
    emit_load_entry(context);
    emit_field(context, program->M, context->symbols, program->M);
    emit_store_cell(context, 0);
    emit_move_head(context, 0);
}

static void emit_ending(const struct frame *frame, label_t label, enum outcome outcome)
{
    emit_label(frame->program, label);
    emit_replace_by(frame->program, frame->outcome, outcome);
    emit_jump(frame->program, frame->finish);
}

/* The main loop. The order of its tests says which ending wins when several hold.
 *
 *   the next step:
 *       view
 *       if-zero HEAD to off the tape
 *       if-equal HEAD K... to off the tape
 *       if-zero OUTCOME to running
 *       jump to the print-out
 *   running:
 *       if-equal STEPS K1000 to at the step limit        if there is a limit
 *       ...                                              read, write and move
 *       + STEPS! E -> STEPS
 *       move STATE!
 *       / ENTRY! K4 -> STATE remainder OUTCOME
 *       jump to the next step
 */
static void emit_steps(struct context *context)
{
    const struct frame *frame = &context->frame;
    struct program *program = context->program;
    const label_t step = program_label(program, "the next step", 0);
    const label_t running = program_label(program, "running", 0);
    const label_t off_tape = program_label(program, "off the tape", 0);
    const label_t at_limit = program_label(program, "at the step limit", 0);
    context->unmatched = program_label(program, "no transition", 0);

    emit_label(program, step);
    emit_to(program, DO_VIEW, 0); /* no tag: STATE has the state */
    cells_test_heads(frame, &context->cells, off_tape);
    emit_if_zero(program, keep(frame->outcome), running);
    emit_jump(program, frame->finish);
    emit_label(program, running);
    frame_test_limit(frame, at_limit);
    if (context->tapes == 1)
        emit_one_tape(context);
    else
        emit_several_tapes(context);
    emit_text(program, DO_REMARK, "count the step, and enter the next state");
    emit_increase(program, frame->steps, keep(program->E));
    emit_clear(program, frame->state);
    emit_divide(program, frame->state, frame->outcome, take(context->entry),
                program_constant(program, ENDINGS));
    emit_jump(program, step);

    if (frame->machine->max_steps.is_given)
        emit_ending(frame, at_limit, OUTCOME_STEP_LIMIT);
    emit_unmatched(context);
    emit_ending(frame, off_tape, OUTCOME_OFF_TAPE);
}

struct program *paper_lower(const struct match *match)
{
    const struct machine *machine = match->machine;
    /* The table is never written, so the STORE ladder stops at the last cell. */
    const size_t writable = cells_count(machine);
    struct context context = {
        .frame = frame_new(match, paper_memory(match), writable),
        .symbols = machine->symbols.count,
        .tapes = machine->tape_count,
    };
    context.program = context.frame.program;
    context.entry = program_column(context.program, "ENTRY", 0);
    context.move = program_column(context.program, "MOVE", 0);
    context.cells = cells_preset(&context.frame);
    preset_table(&context);
    emit_steps(&context);
    cells_print(&context.frame, &context.cells);
    return context.program;
}

/* Packing each transition into one number, for the table. */

static void add_write_field(const struct context *context, uint16_t write, size_t symbol,
                            mpz_t entry)
{
    if (context->tapes == 1) {
        /* The entry is for one symbol, so keeping the cell is writing that symbol. */
        if (write != ANY)
            symbol = write;
        append_digit(entry, context->symbols, symbol);
    } else {
        append_symbol(entry, context->symbols, write);
    }
}

/* `symbol` is the one whose entry this is. */
static void encode_transition(const struct context *context, const struct transition *transition,
                              size_t symbol, mpz_t entry)
{
    mpz_set_ui(entry, transition->to + 1);
    append_digit(entry, ENDINGS, context->frame.machine->states.items[transition->to].ending);
    for (size_t t = context->tapes; t-- > 0;) {
        const int move = transition->move[t] + 1;
        append_digit(entry, MOVES, (size_t)move);
        add_write_field(context, transition->write[t], symbol, entry);
    }
    if (context->tapes > 1)
        append_digit(entry, context->tapes + 1, context->tapes);
}

static void preset_table(const struct context *context)
{
    const struct match *match = context->frame.match;
    SCOPED_INTEGER(entry);
    for (size_t i = 0; i < match->entries.count; i++) {
        const struct match_entry found = match->entries.items[i];
        if (found.kind == MATCH_NONE)
            continue;
        if (found.kind == MATCH_TRANSITION) {
            encode_transition(context, &context->frame.machine->transitions.items[found.index],
                              i % context->symbols, entry);
        } else {
            mpz_set_ui(entry, found.index + 1);
            append_digit(entry, context->tapes + 1, match->tapes.items[found.index]);
        }
        program_preset_wide(context->program,
                            (column_t)(context->cells.offsets[context->tapes] + 1 + i), entry);
    }
}

/* Beyond the paper: several tapes, and what it means if no transition matches. */

/* Follows the table from row to row, and falls through with a transition's fields in ENTRY.
 *
 *       move STATE -> ENTRY              the first row
 *   look at tape 1:                      and so for each tape
 *       * ENTRY! K2 -> C
 *       + C! SYMBOL1 -> C
 *       jump to the look-up
 *   the look-up:
 *       move TAPE!
 *       ...                              LOAD the entry
 *       / M! K3 -> ENTRY remainder TAPE
 *       switch TAPE to look at tape 1, look at tape 2, the transition
 */
static void emit_look_up(const struct context *context, const column_t symbols[])
{
    struct program *program = context->program;
    const column_t tape = program_column(program, "TAPE", 0);
    const label_t load = program_label(program, "the look-up", 0);
    label_t cases[MOST_TAPES + 1];
    emit_move(program, context->entry, keep(context->frame.state));
    for (size_t t = 0; t < context->tapes; t++) {
        cases[t] = program_label(program, "look at tape", t + 1);
        emit_label(program, cases[t]);
        emit_entry_offset(context, take(context->entry), keep(symbols[t]));
        emit_jump(program, load);
    }
    cases[context->tapes] = program_label(program, "the transition", 0);
    emit_label(program, load);
    emit_clear(program, tape);
    emit_load_entry(context);
    emit_field(context, program->M, context->tapes + 1, tape);
    emit_switch(program, tape, cases, context->tapes + 1);
    emit_label(program, cases[context->tapes]);
    emit_clear(program, tape);
}

/* The look-up may see a tape twice, so every cell is loaded first, into SYMBOL1, SYMBOL2, ... */
static void emit_several_tapes(const struct context *context)
{
    struct program *program = context->program;
    column_t symbols[MOST_TAPES] = {0};
    for (size_t t = 0; t < context->tapes; t++) {
        symbols[t] = frame_tape_column(&context->frame, "SYMBOL", t);
        emit_load_cell(context, t);
        emit_move(program, symbols[t], take(program->M));
    }
    emit_look_up(context, symbols);
    for (size_t t = 0; t < context->tapes; t++) {
        const label_t written = program_label(program, "move head", t + 1);
        emit_field(context, context->entry, context->symbols + 1, program->M);
        emit_clear(program, symbols[t]);
        emit_if_zero(program, keep(program->M), written);
        emit_update(program, program->M, DO_SUBTRACT, keep(program->E));
        emit_store_cell(context, t);
        emit_label(program, written);
        emit_move_head(context, t);
    }
}

/* A run comes here once, so a test for each stopping state costs less than a field in the table.
 *
 *   no transition:
 *       if-equal STATE K3 to in a stopping state         and so for each
 *       ...                                              reject, or stuck
 *   in a stopping state:
 *       ...                                              accept
 */
static void emit_unmatched(const struct context *context)
{
    const struct frame *frame = &context->frame;
    const struct machine *machine = frame->machine;
    struct program *program = context->program;
    size_t first = 0;
    while (first < machine->states.count && !machine->states.items[first].accepts_if_stuck)
        first++;
    if (first == machine->states.count) {
        emit_ending(frame, context->unmatched, machine_unmatched(machine));
        return;
    }
    const label_t stopping = program_label(program, "in a stopping state", 0);
    emit_label(program, context->unmatched);
    for (size_t i = first; i < machine->states.count; i++)
        if (machine->states.items[i].accepts_if_stuck)
            emit_if_is(program, frame->state, i + 1, stopping);
    emit_ending(frame, program_label(program, "in another state", 0), OUTCOME_REJECT);
    emit_ending(frame, stopping, OUTCOME_ACCEPT);
}
