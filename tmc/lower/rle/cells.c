/* A move worked out cell by cell, with the transition table as code.
 *
 * The two blocks become the stacks LEFT and RIGHT, and the cell under the head SYMBOL. When the
 * head leaves them, the deck remembers the move. This is the only place where a run ends, so every
 * outcome has the very step and tape that a plain interpreter would give it.
 */
#include "tmc/lower/rle/emitter.h"

/* Steps in a move before the first look for a loop. */
enum { FIRST_ALARM = 32 };

/* The machine's whole position within a move. */
enum { SNAPSHOT_COLUMNS = 4 };

struct stepping {
    const struct emitter *emitter;
    struct program *program;
    column_t began;                  /* STEPS at the start of the move */
    column_t alarm;                  /* STEPS at which to take the next snapshot */
    column_t seen[SNAPSHOT_COLUMNS]; /* the snapshot */
    column_t seen_at;                /* STEPS when it was taken */
    label_t step, stay, remember;
    label_t go[SIDES], next_cell[SIDES];
    label_t endings[OUTCOME_COUNT];
};

/*   work out the move:
 *       / CONTEXT! K2 -> WORK
 *       / WORK! K5 -> LEFT remainder STATE
 *       move RBLOCK -> RIGHT
 *       ...                              take that block off its run
 *       jump to the next cell right
 */
static void emit_opening(const struct stepping *stepping, enum side side)
{
    const struct emitter *emitter = stepping->emitter;
    struct program *program = stepping->program;
    emit_label(program, emitter->sides[side].work_out);
    emit_divide(program, emitter->work, NO_COLUMN, take(emitter->context),
                program_constant(program, SIDES));
    emit_divide(program, emitter->sides[other_side(side)].cells, emitter->frame.state,
                take(emitter->work), program_constant(program, emitter->blocks->states));
    emit_increase(program, emitter->frame.state, keep(program->E));
    emit_move(program, emitter->sides[side].cells, keep(emitter->sides[side].block));
    rle_emit_take(emitter, side, keep(program->E));
    emit_move(program, stepping->began, keep(emitter->frame.steps));
    emit_arithmetic(program, DO_ADD, stepping->alarm, keep(stepping->began),
                    program_constant(program, FIRST_ALARM));
    emit_jump(program, stepping->next_cell[side]);
}

/*   go right:
 *       * LEFT! K2 -> LEFT
 *       + LEFT! SYMBOL! -> LEFT
 *   the next cell right:
 *       if-equal RIGHT E to the edge
 *       / RIGHT! K2 -> RIGHT remainder SYMBOL
 *       jump to the next step
 *   the edge:
 *       if-equal RBLOCK E to off the tape
 *       / LEFT! K8 -> OUT remainder CONTEXT
 *       ...                              the rest of the context
 */
static void emit_going(const struct stepping *stepping, enum side side)
{
    const struct emitter *emitter = stepping->emitter;
    struct program *program = stepping->program;
    const column_t ahead = emitter->sides[side].cells;
    const column_t behind = emitter->sides[other_side(side)].cells;
    const struct operand radix = program_constant(program, emitter->blocks->radix);
    const struct operand blank = program_constant(program, emitter->blocks->blank);
    const label_t edge = program_numbered_label(program, "the edge");
    emit_label(program, stepping->go[side]);
    emit_increase(program, emitter->frame.steps, keep(program->E));
    emit_update(program, behind, DO_MULTIPLY, radix);
    emit_increase(program, behind, take(emitter->symbol));
    emit_label(program, stepping->next_cell[side]);
    emit_if_is(program, ahead, WALL, edge);
    emit_divide(program, ahead, emitter->symbol, take(ahead), radix);
    emit_jump(program, stepping->step);

    emit_label(program, edge);
    emit_if_is(program, emitter->sides[side].block, WALL, stepping->endings[OUTCOME_OFF_TAPE]);
    emit_clear(program, ahead);
    emit_divide(program, emitter->out, emitter->context, take(behind), blank);
    emit_increase(program, emitter->context, blank); /* the leading 1 */
    emit_update_by(program, emitter->context, DO_MULTIPLY, emitter->blocks->states);
    emit_increase(program, emitter->context, take(emitter->frame.state));
    emit_update(program, emitter->context, DO_SUBTRACT, keep(program->E));
    emit_update_by(program, emitter->context, DO_MULTIPLY, SIDES);
    emit_increase(program, emitter->context, program_constant(program, side));
    emit_to(program, DO_CALL, stepping->remember);
    emit_jump(program, emitter->sides[side].leave);
}

/* The look-up that missed has left KEY, and a free SLOT. */
static void emit_remembering(const struct stepping *stepping)
{
    const struct emitter *emitter = stepping->emitter;
    struct program *program = stepping->program;
    emit_label(program, stepping->remember);
    emit_text(program, DO_REMARK, "STORE the move's key, result and steps");
    emit_move(program, program->M, take(emitter->key));
    frame_store(&emitter->frame, emitter->slot, emitter->keys);
    emit_arithmetic(program, DO_MULTIPLY, program->M, keep(emitter->context),
                    program_constant(program, emitter->blocks->bound));
    emit_increase(program, program->M, keep(emitter->out));
    frame_store(&emitter->frame, emitter->slot, emitter->results);
    emit_arithmetic(program, DO_SUBTRACT, program->M, keep(emitter->frame.steps),
                    take(stepping->began));
    frame_store(&emitter->frame, emitter->slot, emitter->steps);
    emit_increase(program, emitter->known, keep(program->E));
    emit_move(program, emitter->turns, keep(program->E));
    emit_clear(program, emitter->slot);
    emit_clear(program, stepping->alarm);
    emit_clear(program, stepping->seen[0]); /* no stack is zero, so this forgets the snapshot */
    emit_plain(program, DO_RETURN);
}

/* Brent's method: a machine that comes back to its last snapshot will go round for ever, so the
 * deck takes as many rounds as the bound allows. Each snapshot waits twice as long as the last. */
static void emit_loop_check(const struct stepping *stepping)
{
    const struct emitter *emitter = stepping->emitter;
    struct program *program = stepping->program;
    const column_t steps = emitter->frame.steps;
    const column_t now[SNAPSHOT_COLUMNS] = {emitter->sides[LEFT_SIDE].cells,
                                            emitter->sides[RIGHT_SIDE].cells, emitter->frame.state,
                                            emitter->symbol};
    const label_t snapshot = program_numbered_label(program, "take a snapshot");
    const label_t checked = program_numbered_label(program, "no loop");
    emit_if_equal(program, keep(steps), keep(stepping->alarm), snapshot);
    for (size_t i = 0; i < SNAPSHOT_COLUMNS; i++)
        emit_unless_equal(program, keep(now[i]), keep(stepping->seen[i]), checked);
    emit_text(program, DO_REMARK, "the machine goes round in a loop");
    emit_arithmetic(program, DO_SUBTRACT, emitter->first, keep(steps), keep(stepping->seen_at));
    if (emitter->plan->finds_loops)
        rle_emit_found(emitter, (size_t[SIDES]){0}, program_numbered_label(program, "go round"));
    emit_move(program, emitter->turns, keep(emitter->bound));
    emit_to(program, DO_CALL, emitter->take_turns);
    emit_clear(program, emitter->turns);
    emit_replace(program, stepping->seen_at, keep(steps));
    emit_jump(program, checked);

    emit_label(program, snapshot);
    for (size_t i = 0; i < SNAPSHOT_COLUMNS; i++)
        emit_replace(program, stepping->seen[i], keep(now[i]));
    emit_replace(program, stepping->seen_at, keep(steps));
    emit_increase(program, stepping->alarm, keep(steps));
    emit_update(program, stepping->alarm, DO_SUBTRACT, keep(stepping->began));
    emit_label(program, checked);
}

/*   transition 3:
 *       move SYMBOL!
 *       move E -> SYMBOL
 *       move STATE!
 *       move K2 -> STATE
 *       jump to go right
 */
static void emit_transition(const struct stepping *stepping, const struct transition *transition)
{
    const struct emitter *emitter = stepping->emitter;
    struct program *program = stepping->program;
    if (transition->write[0] != ANY && transition->write[0] != transition->read[0]) {
        emit_clear(program, emitter->symbol);
        emit_set(program, emitter->symbol, transition->write[0]);
    }
    if (transition->to != transition->from) {
        emit_clear(program, emitter->frame.state);
        emit_set(program, emitter->frame.state, transition->to + 1);
    }
    emit_set(program, emitter->frame.outcome,
             emitter->frame.machine->states.items[transition->to].ending);
    if (transition->move[0] == MOVE_STAY)
        emit_jump(program, stepping->stay);
    else
        emit_jump(program, stepping->go[transition->move[0] == MOVE_LEFT ? LEFT_SIDE : RIGHT_SIDE]);
}

/* A switch on the symbol, and the transitions that it leads to. */
static void emit_state(const struct stepping *stepping, uint32_t number, enum outcome unmatched)
{
    const struct emitter *emitter = stepping->emitter;
    const struct machine *machine = emitter->frame.machine;
    const struct state *state = &machine->states.items[number];
    const struct match_entry *row = match_row(emitter->frame.match, number);
    const label_t first_label = (label_t)stepping->program->labels.count;
    for (uint32_t i = 0; i < state->transition_count; i++)
        program_label(stepping->program, "transition", state->first_transition + i + 1);
    label_t cases[MOST_SYMBOLS];
    for (size_t symbol = 0; symbol < machine->symbols.count; symbol++) {
        cases[symbol] = stepping->endings[state_unmatched(state, unmatched)];
        if (row[symbol].kind == MATCH_TRANSITION)
            cases[symbol] = first_label + row[symbol].index - state->first_transition;
    }
    emit_switch(stepping->program, emitter->symbol, cases, machine->symbols.count);
    for (uint32_t i = 0; i < state->transition_count; i++) {
        emit_label(emitter->program, first_label + i);
        emit_transition(stepping, &machine->transitions.items[state->first_transition + i]);
    }
}

static void emit_table(const struct stepping *stepping)
{
    const struct emitter *emitter = stepping->emitter;
    const struct machine *machine = emitter->frame.machine;
    const enum outcome unmatched = machine_unmatched(machine);
    /* STATE counts from one, and a halting state never comes this far. */
    SCOPED_MEMORY label_t *cases = memory_new(machine->states.count + 1, sizeof *cases);
    for (uint32_t i = 0; i < machine->states.count; i++)
        cases[i + 1] = program_label(stepping->program, "state", i + 1);
    cases[0] = cases[1];
    emit_switch(stepping->program, emitter->frame.state, cases, machine->states.count + 1);
    for (uint32_t i = 0; i < machine->states.count; i++) {
        emit_label(emitter->program, cases[i + 1]);
        if (machine->states.items[i].ending)
            emit_jump(emitter->program, emitter->frame.finish);
        else
            emit_state(stepping, i, unmatched);
    }
}

/* The order of the tests says which ending wins when several hold. */
static void emit_step(const struct stepping *stepping)
{
    const struct emitter *emitter = stepping->emitter;
    struct program *program = stepping->program;
    const label_t running = program_numbered_label(program, "running");
    const label_t at_bound = program_numbered_label(program, "at the bound");
    emit_label(program, stepping->stay);
    emit_increase(program, emitter->frame.steps, keep(program->E));
    emit_label(program, stepping->step);
    emit_to(program, DO_VIEW, 0);
    emit_if_zero(program, keep(emitter->frame.outcome), running);
    emit_jump(program, emitter->frame.finish);
    emit_label(program, running);
    emit_loop_check(stepping);
    emit_arithmetic(program, DO_ADD, emitter->later, keep(emitter->frame.steps), keep(program->E));
    emit_if_equal(program, keep(emitter->later), keep(emitter->bound), at_bound);
    emit_clear(program, emitter->later);
    emit_table(stepping);

    emit_label(program, at_bound);
    emit_move(program, emitter->frame.outcome, keep(emitter->at_bound));
    emit_jump(program, emitter->frame.finish);
}

void rle_emit_cells(const struct emitter *emitter)
{
    static const enum outcome endings[] = {OUTCOME_ACCEPT, OUTCOME_REJECT, OUTCOME_STUCK,
                                           OUTCOME_OFF_TAPE};
    struct program *program = emitter->program;
    struct stepping stepping = {
        .emitter = emitter,
        .program = program,
        .step = program_label(program, "the next step", 0),
        .stay = program_label(program, "stay", 0),
        .remember = program_label(program, "remember the move", 0),
    };
    stepping.began = program_column(program, "BEGAN", 0);
    stepping.alarm = program_column(program, "ALARM", 0);
    stepping.seen_at = program_column(program, "SEENAT", 0);
    for (size_t i = 0; i < SNAPSHOT_COLUMNS; i++)
        stepping.seen[i] = program_column(program, "SEEN", i + 1);
    stepping.go[LEFT_SIDE] = program_label(program, "go left", 0);
    stepping.go[RIGHT_SIDE] = program_label(program, "go right", 0);
    stepping.next_cell[LEFT_SIDE] = program_label(program, "the next cell left", 0);
    stepping.next_cell[RIGHT_SIDE] = program_label(program, "the next cell right", 0);
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        stepping.endings[endings[i]] = program_label(program, outcome_name(endings[i]), 0);

    emit_text(program, DO_ROUTINE, "cell by cell");
    for (enum side side = LEFT_SIDE; side < SIDES; side++) {
        emit_opening(&stepping, side);
        emit_going(&stepping, side);
    }
    emit_remembering(&stepping);
    emit_step(&stepping);
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        emit_label(program, stepping.endings[endings[i]]);
        emit_replace_by(program, emitter->frame.outcome, endings[i]);
        emit_jump(program, emitter->frame.finish);
    }
}
