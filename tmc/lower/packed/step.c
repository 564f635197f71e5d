/* The transition table as code. The state is where the Engine is in the deck. For a state of two
 * symbols whose second transition writes 1 and moves right:
 *
 *   state 1:
 *       view
 *       if-equal STEPS K1000 to step limit in state 1      if there is a limit
 *       switch SYMBOL to transition 1, transition 2
 *   transition 2:
 *       + STEPS! E -> STEPS
 *       move SYMBOL!
 *       * LEFT! K2 -> LEFT                                 push what is written
 *       + LEFT! E -> LEFT
 *       / RIGHT! K2 -> RIGHT remainder SYMBOL              pop the next cell
 *       if-zero RIGHT to cross right in state 2
 *       jump to state 2
 */
#include "tmc/lower/packed/context.h"

/* After a pop: goes to the crossing if the stack turned out to be empty. */
static void emit_crossing_test(struct context *context, const struct transition *transition,
                               size_t tape, enum side toward)
{
    struct program *program = context->program;
    const struct operand stack = keep(context->tapes[tape].stacks[toward]);
    if (context->frame.machine->tape_count == 1) {
        /* The step is over, so all that enter the same state this way can share a crossing. */
        emit_if_zero(program, stack, packed_arrival_label(context, transition->to, toward));
        return;
    }
    const size_t number = context->detours.count + 1;
    const label_t start = program_label(program, "crossing", number);
    const label_t resume = program_label(program, "after crossing", number);
    VECTOR_PUSH(context->detours, (struct detour){start, resume, tape, toward});
    emit_if_zero(program, stack, start);
    emit_label(program, resume);
}

/* Pushes the symbol that is written, and leaves SYMBOL empty. */
static void emit_push(const struct context *context, const struct packed_tape *tape, enum side side,
                      uint16_t write)
{
    struct program *program = context->program;
    const column_t stack = tape->stacks[side];
    if (write != ANY)
        emit_clear(program, tape->symbol);
    emit_update_by(program, stack, DO_MULTIPLY, context->radix);
    if (write == ANY)
        emit_increase(program, stack, take(tape->symbol));
    else
        emit_increase(program, stack, program_constant(program, write));
}

static void emit_write_and_move(struct context *context, const struct transition *transition,
                                size_t index)
{
    const struct packed_tape *tape = &context->tapes[index];
    const uint16_t write = transition->write[index];
    if (transition->move[index] == MOVE_STAY) {
        if (write != ANY)
            emit_replace_by(context->program, tape->symbol, write);
        return;
    }
    const enum side toward = transition->move[index] < 0 ? LEFT_SIDE : RIGHT_SIDE;
    emit_push(context, tape, other_side(toward), write);
    packed_emit_pop(context, tape, toward);
    emit_crossing_test(context, transition, index, toward);
}

static void emit_transition(struct context *context, size_t index)
{
    struct program *program = context->program;
    const struct machine *machine = context->frame.machine;
    const struct transition *transition = &machine->transitions.items[index];
    if (context->transitions[index] == UNMADE)
        return; /* earlier transitions match all that it does */
    emit_label(program, context->transitions[index]);
    emit_increase(program, context->frame.steps, keep(program->E));
    for (size_t t = 0; t < machine->tape_count; t++)
        emit_write_and_move(context, transition, t);
    emit_jump(program, context->rows[transition->to]);
}

/* Where an entry of the match leads. */
static label_t entry_label(struct context *context, size_t state, struct match_entry entry)
{
    if (entry.kind == MATCH_NONE) {
        const struct state *stuck = &context->frame.machine->states.items[state];
        return packed_ending_label(context, state, state_unmatched(stuck, context->unmatched));
    }
    if (entry.kind == MATCH_TRANSITION)
        return packed_label(context, &context->transitions[entry.index], "transition",
                            entry.index + 1);
    context->rows_end = MAX(context->rows_end, (size_t)entry.index + 1);
    return packed_label(context, &context->rows[entry.index], "look-up", entry.index + 1);
}

/* A row of the match is a SWITCH on its tape's SYMBOL. */
static void emit_row(struct context *context, size_t state, size_t row)
{
    const struct match *match = context->frame.match;
    const struct packed_tape *tape = &context->tapes[match->tapes.items[row]];
    label_t cases[MOST_SYMBOLS];
    for (size_t i = 0; i < match->symbols; i++)
        cases[i] = entry_label(context, state, match_row(match, row)[i]);
    emit_switch(context->program, tape->symbol, cases, match->symbols);
}

static void emit_look_up(struct context *context, size_t state)
{
    /* A state's further rows are adjacent, and each leads only to earlier ones. */
    const size_t first_row = context->rows_end;
    emit_row(context, state, state);
    for (size_t row = context->rows_end; row-- > first_row;) {
        if (context->rows[row] == UNMADE)
            continue;
        emit_label(context->program, context->rows[row]);
        emit_row(context, state, row);
    }
}

static void emit_state(struct context *context, size_t index)
{
    const struct machine *machine = context->frame.machine;
    const struct state *state = &machine->states.items[index];
    struct program *program = context->program;
    emit_label(program, context->rows[index]);
    emit_text(program, DO_REMARK, state->name);
    /* No column holds the state during the run, so the view's tag tells it. */
    emit_to(program, DO_VIEW, (uint32_t)index + 1);
    if (machine->tape_count > 1)
        emit_if_zero(program, keep(context->on_tape),
                     packed_ending_label(context, index, OUTCOME_OFF_TAPE));
    if (state->ending != OUTCOME_RUNNING) {
        emit_jump(program, packed_ending_label(context, index, state->ending));
        return;
    }
    if (machine->max_steps.is_given)
        frame_test_limit(&context->frame, packed_ending_label(context, index, OUTCOME_STEP_LIMIT));
    emit_look_up(context, index);
    /* The last comes first: a ladder ends with a jump to its last case, which can then go. */
    for (size_t i = state->transition_count; i-- > 0;)
        emit_transition(context, state->first_transition + i);
}

void packed_emit_steps(struct context *context)
{
    const struct machine *machine = context->frame.machine;
    for (size_t i = 0; i < machine->states.count; i++)
        context->rows[i] = program_label(context->program, "state", i + 1);
    emit_jump(context->program, context->rows[machine->start]);
    for (size_t i = 0; i < machine->states.count; i++)
        emit_state(context, i);
}
