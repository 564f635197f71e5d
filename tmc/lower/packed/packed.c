/* -O2: many cells to a column, and the transition table as code.
 *
 * A run of cells is a stack (stack.c). The head's column lives in three working columns: the stacks
 * LEFT and RIGHT, and SYMBOL between them. A step (step.c) pushes on one stack and pops the other.
 * A pop that leaves zero found the stack empty, so the head has crossed (cross.c): the full stack
 * behind is STOREd as it is, and the next column is LOADed as the stack ahead. A guard column of
 * zero at each end of a tape tells the head that it has left.
 *
 * This file puts the program together: steps, crossings, endings and the print-out.
 */
#include "tmc/lower/packed/context.h"

label_t packed_label(const struct context *context, label_t *label, const char *name, size_t number)
{
    if (*label == UNMADE)
        *label = program_label(context->program, name, number);
    return *label;
}

label_t packed_ending_label(const struct context *context, size_t state, enum outcome outcome)
{
    static const char *const names[OUTCOME_COUNT] = {
        [OUTCOME_HALT] = "halt in state",
        [OUTCOME_ACCEPT] = "accept in state",
        [OUTCOME_REJECT] = "reject in state",
        [OUTCOME_STUCK] = "stuck in state",
        [OUTCOME_OFF_TAPE] = "off the tape in state",
        [OUTCOME_STEP_LIMIT] = "step limit in state",
    };
    label_t *label = &context->endings[state * OUTCOME_COUNT + outcome];
    return packed_label(context, label, names[outcome], state + 1);
}

label_t packed_arrival_label(const struct context *context, size_t state, enum side toward)
{
    static const char *const names[SIDES] = {
        [LEFT_SIDE] = "cross left in state",
        [RIGHT_SIDE] = "cross right in state",
    };
    label_t *label = &context->arrivals[state * SIDES + toward];
    return packed_label(context, label, names[toward], state + 1);
}

/* STATE and OUTCOME stay empty until the run ends, at one of these:
 *
 *   halt in state 3:
 *       move K3 -> STATE
 *       move E -> OUTCOME
 *       jump to the print-out
 */
static void emit_endings(const struct context *context)
{
    const struct frame *frame = &context->frame;
    emit_text(frame->program, DO_ROUTINE, "step logic");
    for (uint32_t state = 0; state < frame->machine->states.count; state++) {
        for (uint32_t outcome = 0; outcome < OUTCOME_COUNT; outcome++) {
            const label_t label = context->endings[state * OUTCOME_COUNT + outcome];
            if (label == UNMADE)
                continue;
            emit_label(frame->program, label);
            emit_set(frame->program, frame->state, state + 1);
            emit_set(frame->program, frame->outcome, outcome);
            emit_jump(frame->program, frame->finish);
        }
    }
}

static void emit_printout(const struct context *context)
{
    struct program *program = context->program;
    frame_start_printing(&context->frame);
    for (size_t t = 0; t < context->frame.machine->tape_count; t++) {
        const struct packed_tape *tape = &context->tapes[t];
        emit_print(program, tape->column);
        emit_print(program, tape->stacks[LEFT_SIDE]);
        emit_print(program, tape->symbol);
        emit_print(program, tape->stacks[RIGHT_SIDE]);
        for (size_t i = 0; i < tape->columns; i++)
            emit_print(program, (column_t)(tape->offset + FIRST_COLUMN + i));
    }
    emit_plain(program, DO_HALT);
}

/* The table is code, and takes none. */
size_t packed_memory(const struct machine *machine, size_t width)
{
    size_t memory = 0;
    for (size_t t = 0; t < machine->tape_count; t++)
        memory += printout_columns(tape_length(&machine->tapes[t]), width) + GUARD_COLUMNS;
    return memory;
}

struct program *packed_lower(const struct match *match, size_t width, bool sweeps)
{
    const struct machine *machine = match->machine;
    const size_t memory = packed_memory(machine, width);
    SCOPED(arena) arena = {0};
    struct context context = {
        .frame = frame_new(match, memory, memory),
        .width = width,
        .radix = printout_radix(machine),
        .unmatched = machine_unmatched(machine),
        .rows_end = machine->states.count,
        .rows = ARENA_ARRAY(&arena, label_t, match->tapes.count),
        .transitions = ARENA_ARRAY(&arena, label_t, machine->transitions.count),
        .endings = ARENA_ARRAY(&arena, label_t, machine->states.count * OUTCOME_COUNT),
        .arrivals = ARENA_ARRAY(&arena, label_t, machine->states.count * SIDES),
    };
    context.program = context.frame.program;
    for (size_t t = 0; t < machine->tape_count; t++)
        packed_preset_tape(&context, t);
    if (machine->tape_count > 1) {
        context.on_tape = program_column(context.program, "ONTAPE", 0);
        program_preset(context.program, context.on_tape, 1);
    }
    /* Each part makes the labels of the next that it needs, so the order matters. */
    packed_emit_steps(&context);
    packed_emit_crossings(&context, sweeps);
    emit_endings(&context);
    emit_printout(&context);
    free(context.detours.items);
    return context.program;
}
