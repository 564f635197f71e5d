/* What happens when a head leaves its column. One subroutine for each tape and side changes the
 * column. It is called from an arrival, if the machine has one tape, or else from a detour. */
#include "tmc/lower/packed/context.h"

/* A tape with fewer columns has none for the head to cross from end to end. */
enum { LEAST_COLUMNS_TO_SWEEP = 3 };

/*   next column right on tape 1:
 *       + COLUMN Z -> C                  or plus the tape's offset
 *       move LEFT! -> M                  the whole column is behind the head
 *       move SYMBOL!                     the last pop gave only the stack's leading 1
 *       store
 *       + COLUMN! E -> COLUMN
 *       + COLUMN Z -> C
 *       load
 *       move E -> LEFT                   an empty stack
 *       move M! -> RIGHT
 *       return
 */
static void emit_next_column(const struct context *context, const struct packed_tape *tape,
                             enum side toward)
{
    static const enum instruction_kind advance[SIDES] = {
        [LEFT_SIDE] = DO_SUBTRACT,
        [RIGHT_SIDE] = DO_ADD,
    };
    struct program *program = context->program;
    const column_t behind = tape->stacks[other_side(toward)];
    if (tape->cross[toward] == UNMADE)
        return;
    emit_label(program, tape->cross[toward]);
    frame_address(&context->frame, tape->column, tape->offset);
    emit_move(program, program->M, take(behind));
    emit_clear(program, tape->symbol);
    emit_plain(program, DO_STORE);
    emit_update(program, tape->column, advance[toward], keep(program->E));
    frame_load(&context->frame, tape->column, tape->offset);
    emit_move(program, behind, keep(program->E));
    emit_move(program, tape->stacks[toward], take(program->M));
    emit_plain(program, DO_RETURN);
}

/* Calls that subroutine, and goes to `off_tape` if the new column is a guard. */
static void emit_call_next_column(struct context *context, size_t index, enum side toward,
                                  label_t off_tape)
{
    static const char *const names[SIDES] = {
        [LEFT_SIDE] = "next column left on tape",
        [RIGHT_SIDE] = "next column right on tape",
    };
    struct packed_tape *tape = &context->tapes[index];
    const label_t routine = packed_label(context, &tape->cross[toward], names[toward], index + 1);
    emit_to(context->program, DO_CALL, routine);
    emit_if_zero(context->program, keep(tape->stacks[toward]), off_tape);
}

/* ---- Sweeps ----
 *
 * A sweep takes the head over a whole column of cells at once.
 *
 * Machines that run long mostly sweep back and forth over repeating patterns. For each way of
 * entering a column, the table alone says what becomes of a column filled with a short pattern.
 * The machine's input plays no part.
 */

enum {
    MOST_PATTERNS = 16, /* of one period, unless that is one cell */
    LONGEST_PERIOD = 4,
    MOST_FOR_AN_ENTRY = 6,  /* each costs ten cards whenever the head enters that way */
    MOST_STEPS_A_CELL = 16, /* a head that takes more may never leave */
    MOST_WORK = 2000000,    /* steps tried in all, to keep compiling quick */
};

/* Each takes up to three columns, for its constants. */
enum { MOST_SWEEPS = 32 };

/* Entering in `state` and heading for side `toward`, the head leaves by that side in `next`. */
struct sweep {
    uint32_t state, next, steps;
    enum side toward;
    /* The cells, in the order in which the head meets them. */
    uint8_t before[WIDEST_COLUMN], after[WIDEST_COLUMN];
};

struct sweeps {
    struct sweep items[MOST_SWEEPS];
    size_t count;
    const struct match *match;
    size_t width;
    size_t work; /* spent in finding them, against MOST_WORK */
};

/* Runs the machine over `before`, fills in the rest of the sweep, and says whether the head came
 * out at the far end. */
static bool crosses(struct sweeps *sweeps, struct sweep *sweep)
{
    const int64_t width = (int64_t)sweeps->width;
    const int64_t most_steps = MOST_STEPS_A_CELL * width;
    const int64_t forward = sweep->toward == RIGHT_SIDE ? MOVE_RIGHT : MOVE_LEFT;
    int64_t at = 0; /* counted from the end at which the head enters */
    memcpy(sweep->after, sweep->before, sweeps->width);
    sweep->next = sweep->state;
    for (sweep->steps = 0; at >= 0 && at < width && sweep->steps < most_steps; sweep->steps++) {
        const struct transition *transition =
            match_step(sweeps->match, &sweep->next, &sweep->after[at]);
        if (!transition)
            break;
        at += transition->move[0] * forward;
    }
    sweeps->work += sweeps->width + sweep->steps;
    return at == width;
}

/* Whether it is new, and its entry has room for it. A pattern comes again at twice its period. */
static bool is_wanted(const struct sweeps *sweeps, const struct sweep *sweep)
{
    size_t same_entry = 0;
    for (size_t i = 0; i < sweeps->count; i++) {
        const struct sweep *other = &sweeps->items[i];
        if (other->state != sweep->state || other->toward != sweep->toward)
            continue;
        if (memcmp(other->before, sweep->before, sweeps->width) == 0)
            return false;
        same_entry++;
    }
    return same_entry < MOST_FOR_AN_ENTRY;
}

/* The digits of `pattern`, in the base of the alphabet, are the `period` cells that repeat. */
static void try_pattern(struct sweeps *sweeps, size_t entry, size_t period, size_t pattern)
{
    const size_t symbols = sweeps->match->symbols;
    struct sweep *sweep = &sweeps->items[sweeps->count];
    sweep->state = (uint32_t)(entry / SIDES);
    sweep->toward = (enum side)(entry % SIDES);
    for (size_t i = 0; i < period; i++) {
        sweep->before[i] = (uint8_t)(pattern % symbols);
        pattern /= symbols;
    }
    for (size_t i = period; i < sweeps->width; i++)
        sweep->before[i] = sweep->before[i - period];
    if (crosses(sweeps, sweep) && is_wanted(sweeps, sweep))
        sweeps->count++;
}

static void try_period(struct sweeps *sweeps, const label_t arrivals[], size_t period,
                       size_t patterns)
{
    for (size_t entry = 0; entry < sweeps->match->machine->states.count * SIDES; entry++) {
        if (arrivals[entry] == UNMADE)
            continue;
        for (size_t pattern = 0; pattern < patterns; pattern++) {
            if (sweeps->count == MOST_SWEEPS || sweeps->work >= MOST_WORK)
                return;
            try_pattern(sweeps, entry, period, pattern);
        }
    }
}

/* For a machine with one tape. The context's `arrivals` say which entries can happen. */
static void find_sweeps(struct sweeps *sweeps, const label_t arrivals[])
{
    /* Shortest first, so that the limits fall on the longer patterns. */
    size_t patterns = sweeps->match->symbols;
    for (size_t period = 1; period <= LONGEST_PERIOD; period++) {
        try_period(sweeps, arrivals, period, patterns);
        patterns *= sweeps->match->symbols;
        if (patterns > MOST_PATTERNS)
            break;
    }
}

/* ---- Arrivals and detours ---- */

/* A sweep lists its cells as the head meets them, whichever way it goes. So they stack as if it
 * went right: before the sweep they lie on its right, and afterwards on its left. */
static struct operand stack_before(const struct context *context, const struct sweep *sweep)
{
    return packed_stack_constant(context, sweep->before, RIGHT_SIDE);
}

static struct operand stack_after(const struct context *context, const struct sweep *sweep)
{
    return packed_stack_constant(context, sweep->after, LEFT_SIDE);
}

/* Takes the sweep's steps at once, unless the step limit falls among them.
 *
 *       + STEPS! K61 -> STEPS
 *       move LEFT!
 *       move RIGHT!
 *       move K... -> LEFT                the column as the sweep leaves it
 *       jump to cross right in state 3
 */
static void emit_sweep(const struct context *context, const struct sweep *sweep, label_t otherwise)
{
    struct program *program = context->program;
    const struct frame *frame = &context->frame;
    const struct packed_tape *tape = &context->tapes[0];
    const struct operand steps = program_constant(program, sweep->steps);
    if (frame->machine->max_steps.is_given) {
        /* (limit - STEPS) / steps is zero just when too few steps remain. */
        emit_arithmetic(program, DO_SUBTRACT, program->M,
                        program_constant(program, machine_step_limit(frame->machine)),
                        keep(frame->steps));
        emit_divide(program, program->M, NO_COLUMN, take(program->M), steps);
        emit_if_zero(program, take(program->M), otherwise);
    }
    emit_increase(program, frame->steps, steps);
    emit_clear(program, tape->stacks[LEFT_SIDE]);
    emit_clear(program, tape->stacks[RIGHT_SIDE]);
    emit_move(program, tape->stacks[other_side(sweep->toward)], stack_after(context, sweep));
    emit_jump(program, packed_arrival_label(context, sweep->next, sweep->toward));
}

/*   cross right in state 2:
 *       call to next column right on tape 1
 *       if-zero RIGHT to off the tape in state 2
 *       if-equal RIGHT K... to sweep 1             for each sweep that starts this way
 *   cell by cell in state 2:
 *       / RIGHT! K2 -> RIGHT remainder SYMBOL
 *       jump to state 2
 */
static void emit_arrival(struct context *context, const struct sweeps *sweeps, size_t state,
                         enum side toward)
{
    struct program *program = context->program;
    const struct packed_tape *tape = &context->tapes[0];
    const label_t by_cells = program_label(program, "cell by cell in state", state + 1);
    label_t labels[MOST_SWEEPS] = {UNMADE};
    emit_label(program, packed_arrival_label(context, state, toward));
    emit_call_next_column(context, 0, toward,
                          packed_ending_label(context, state, OUTCOME_OFF_TAPE));
    for (size_t i = 0; i < sweeps->count; i++) {
        const struct sweep *sweep = &sweeps->items[i];
        if (sweep->state != state || sweep->toward != toward)
            continue;
        labels[i] = program_label(program, "sweep", i + 1);
        emit_if_equal(program, keep(tape->stacks[toward]), stack_before(context, sweep), labels[i]);
    }
    emit_label(program, by_cells);
    packed_emit_pop(context, tape, toward);
    emit_jump(program, context->rows[state]);
    for (size_t i = 0; i < sweeps->count; i++) {
        if (labels[i] == UNMADE)
            continue;
        emit_label(program, labels[i]);
        emit_sweep(context, &sweeps->items[i], by_cells);
    }
}

static void emit_arrivals(struct context *context, bool with_sweeps)
{
    struct sweeps sweeps = {.match = context->frame.match, .width = context->width};
    if (with_sweeps && context->tapes[0].columns >= LEAST_COLUMNS_TO_SWEEP)
        find_sweeps(&sweeps, context->arrivals);
    /* A sweep ends with some transition's move, so it leads to no arrival that is not here. */
    for (size_t i = 0; i < context->frame.machine->states.count * SIDES; i++)
        if (context->arrivals[i] != UNMADE)
            emit_arrival(context, &sweeps, i / SIDES, (enum side)(i % SIDES));
}

/* The other tapes must finish the step even if this head leaves, so that is only recorded.
 *
 *   crossing 5:
 *       call to next column right on tape 2
 *       if-zero RIGHT2 to off tape 2
 *       / RIGHT2! K2 -> RIGHT2 remainder SYMBOL2
 *       jump to after crossing 5
 *   off tape 2:
 *       move ONTAPE!
 *       jump to after crossing 5
 */
static void emit_detour(struct context *context, struct detour detour)
{
    struct program *program = context->program;
    const label_t off_tape = program_label(program, "off tape", detour.tape + 1);
    emit_label(program, detour.start);
    emit_call_next_column(context, detour.tape, detour.toward, off_tape);
    packed_emit_pop(context, &context->tapes[detour.tape], detour.toward);
    emit_jump(program, detour.resume);
    emit_label(program, off_tape);
    emit_clear(program, context->on_tape);
    emit_jump(program, detour.resume);
}

void packed_emit_crossings(struct context *context, bool with_sweeps)
{
    const size_t tapes = context->frame.machine->tape_count;
    emit_text(context->program, DO_ROUTINE, "column crossing");
    if (tapes == 1)
        emit_arrivals(context, with_sweeps);
    for (size_t i = 0; i < context->detours.count; i++)
        emit_detour(context, context->detours.items[i]);
    for (size_t t = 0; t < tapes; t++) {
        emit_next_column(context, &context->tapes[t], LEFT_SIDE);
        emit_next_column(context, &context->tapes[t], RIGHT_SIDE);
    }
}
