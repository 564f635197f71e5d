/* The main loop: a move at a time, looked up in a hash table that the deck fills for itself.
 *
 * The table has a key, a result and the steps for each move that the deck has worked out. A key is
 * the context and the block ahead; a result is the next context and the block put out. A look-up
 * starts at the key modulo the number of slots, and goes on to the first that is free. There is a
 * copy of the loop for each way that the head may face.
 */
#include "tmc/lower/rle/emitter.h"

/* A count with this many digits to spare can be multiplied by the steps of any move. */
enum { MOVE_STEP_DIGITS = 31 };

struct probing {
    label_t probe, found, missing;
};

/*   facing right:
 *       view
 *       * CONTEXT K16 -> KEY
 *       + KEY! RBLOCK -> KEY
 *       / KEY K31 remainder SLOT
 *   probe:
 *       ...                              LOAD the slot's key
 *       if-equal M KEY to found
 *       if-zero M! to missing
 *       ...                              SLOT = (SLOT + 1) mod 31
 *       jump to probe
 */
static void emit_look_up(const struct emitter *emitter, enum side side, struct probing probing)
{
    struct program *program = emitter->program;
    const struct side_names *names = &emitter->sides[side];
    const struct operand slots = program_constant(program, emitter->plan->slots);
    emit_label(program, names->face);
    emit_to(program, DO_VIEW, 0);
    emit_arithmetic(program, DO_MULTIPLY, emitter->key, keep(emitter->context),
                    program_constant(program, emitter->blocks->bound));
    emit_increase(program, emitter->key, keep(names->block));
    emit_label(program, names->look_up);
    emit_text(program, DO_REMARK, "look the move up");
    emit_divide(program, NO_COLUMN, emitter->slot, keep(emitter->key), slots);
    emit_label(program, probing.probe);
    frame_load(&emitter->frame, emitter->slot, emitter->keys);
    emit_if_equal(program, keep(program->M), keep(emitter->key), probing.found);
    emit_if_zero(program, take(program->M), probing.missing);
    emit_increase(program, emitter->slot, keep(program->E));
    emit_divide(program, NO_COLUMN, emitter->slot, take(emitter->slot), slots);
    emit_jump(program, probing.probe);
}

/* For a move that crosses a whole run, which it does for ever if that is the endless blanks. */
static void emit_travel_test(const struct emitter *emitter, enum side side)
{
    struct program *program = emitter->program;
    if (!emitter->plan->finds_loops || !side_is_endless(emitter->frame.machine, side))
        return;
    const label_t tested = program_numbered_label(program, "cross the run");
    size_t gains[SIDES] = {0};
    gains[side] = emitter->blocks->width;
    rle_emit_unless_outermost(emitter, side, 0, tested);
    emit_unless_equal(program, keep(emitter->sides[side].block),
                      program_constant(program, emitter->blocks->blank), tested);
    rle_emit_found(emitter, gains, tested);
}

/* Leaves in TURNS how many blocks the move crosses, and counts their steps. A move that ends in the
 * context that it began in does the same to every block of the run. Where the bound on the steps
 * falls inside a move, it is made cell by cell after all.
 *
 *       if-equal NEXT CONTEXT to a whole run
 *       move E -> TURNS
 *   count the steps:
 *       * TURNS FIRST -> LATER
 *       + LATER! STEPS -> LATER
 *       if-less LATER BOUND to within the bound
 *   carefully:
 *       call take turns
 */
static void emit_crossing(const struct emitter *emitter, enum side side)
{
    struct program *program = emitter->program;
    const struct side_names *names = &emitter->sides[side];
    const label_t whole_run = program_numbered_label(program, "a whole run");
    const label_t count = program_numbered_label(program, "count the steps");
    const label_t careful = program_numbered_label(program, "carefully");
    const label_t none = program_numbered_label(program, "not even one");
    const label_t within = program_numbered_label(program, "within the bound");
    const label_t counted = program_numbered_label(program, "counted");
    emit_if_equal(program, keep(emitter->next), keep(emitter->context), whole_run);
    emit_move(program, emitter->turns, keep(program->E));
    emit_jump(program, count);
    emit_label(program, whole_run);
    emit_travel_test(emitter, side);
    emit_move(program, emitter->turns, keep(names->count));
    emit_if_less(program, keep(emitter->turns), rle_short_of_bound(emitter, MOVE_STEP_DIGITS),
                 count);
    emit_jump(program, careful);

    emit_label(program, count);
    emit_arithmetic(program, DO_MULTIPLY, emitter->later, keep(emitter->first),
                    keep(emitter->turns));
    emit_increase(program, emitter->later, keep(emitter->frame.steps));
    emit_if_less(program, keep(emitter->later), keep(emitter->bound), within);
    emit_clear(program, emitter->later);
    emit_label(program, careful);
    emit_to(program, DO_CALL, emitter->take_turns);
    emit_if_zero(program, keep(emitter->turns), none);
    emit_jump(program, counted);
    emit_label(program, none);
    emit_clear(program, emitter->next);
    emit_clear(program, emitter->out);
    emit_jump(program, names->work_out);

    emit_label(program, within);
    emit_replace(program, emitter->frame.steps, take(emitter->later));
    emit_clear(program, emitter->first);
    emit_label(program, counted);
}

static void emit_found(const struct emitter *emitter, enum side side)
{
    struct program *program = emitter->program;
    emit_clear(program, program->M);
    emit_clear(program, emitter->key);
    emit_text(program, DO_REMARK,
              "LOAD the next context and the block put out, and then the steps");
    frame_load(&emitter->frame, emitter->slot, emitter->results);
    emit_divide(program, emitter->next, emitter->out, take(program->M),
                program_constant(program, emitter->blocks->bound));
    frame_load(&emitter->frame, emitter->slot, emitter->steps);
    emit_move(program, emitter->first, take(program->M));
    emit_clear(program, emitter->slot);
    emit_crossing(emitter, side);

    emit_text(program, DO_REMARK, "make the move");
    emit_replace(program, emitter->context, take(emitter->next));
    rle_emit_take(emitter, side, keep(emitter->turns));
    emit_divide(program, NO_COLUMN, emitter->work, keep(emitter->context),
                program_constant(program, SIDES));
    emit_if_zero(program, take(emitter->work), emitter->sides[LEFT_SIDE].leave);
    emit_jump(program, emitter->sides[RIGHT_SIDE].leave);
}

/* A move that starts a rule is never found under its own key, and so costs the others nothing.
 * When the table is full, the deck forgets every move and starts again. */
static void emit_missing(const struct emitter *emitter, enum side side)
{
    struct program *program = emitter->program;
    const label_t forget = program_numbered_label(program, "forget a move");
    const label_t forgotten = program_numbered_label(program, "all forgotten");
    /* A slot always stays free, so that a look-up ends. */
    const size_t most_known = emitter->plan->slots - 1 - emitter->plan->slots / 8;
    rle_emit_rules(emitter, side);
    emit_if_less(program, keep(emitter->known), program_constant(program, most_known),
                 emitter->sides[side].work_out);
    emit_replace_by(program, emitter->known, emitter->plan->slots);
    emit_label(program, forget);
    emit_update(program, emitter->known, DO_SUBTRACT, keep(program->E));
    frame_store(&emitter->frame, emitter->known, emitter->keys);
    emit_if_zero(program, keep(emitter->known), forgotten);
    emit_jump(program, forget);
    emit_label(program, forgotten);
    emit_clear(program, emitter->slot);
    emit_jump(program, emitter->sides[side].look_up);
}

void rle_emit_moves(const struct emitter *emitter, enum side side)
{
    struct program *program = emitter->program;
    const struct side_names *names = &emitter->sides[side];
    const struct probing probing = {program_numbered_label(program, "probe"),
                                    program_numbered_label(program, "found"),
                                    program_numbered_label(program, "missing")};
    emit_text(program, DO_ROUTINE, "moves");
    emit_look_up(emitter, side, probing);
    emit_label(program, probing.found);
    emit_found(emitter, side);
    emit_label(program, names->leave);
    rle_emit_put(emitter, other_side(side), names->face);
    emit_label(program, probing.missing);
    emit_missing(emitter, side);
}
