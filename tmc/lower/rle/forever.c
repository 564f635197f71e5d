/* The cards that find that a machine never halts.
 *
 * They say so only where the tape that the deck holds is at the start of a turn which is proved to
 * lead to the start of another, whatever the number of turns before. There are four such cases:
 *
 *   a loop    Within a move, the state, the head and the cells are as they were before (cells.c).
 *   a move    It ends in the context that it began in, and the run ahead is the endless blanks
 *             (moves.c). So the next move is the same one.
 *   a rule    Its conditions hold, and the only counts that it lowers are of the endless blanks
 *             (apply.c). Every condition is a least count, or an exact one that the rule does not
 *             change. So each holds after a turn too, as no turn uses up the endless blanks.
 *   a drift   The cells behind the head are those of the drift, and the endless blanks are ahead
 *             (apply.c). drift.c says why that recurs.
 *
 * A turn has no ending in it, since moves, rules and drifts are not proved through one. No count is
 * ever taken to be endless for being large: Antihydra's rules shrink runs of any size, and nobody
 * knows whether it halts. A run is the endless blanks only if it is blank, its side of the tape has
 * no end, and all that the deck holds beyond it is blank too.
 */
#include "tmc/lower/rle/emitter.h"

/* The deck holds an endless side as a wall, perhaps a short block, and then a run of blanks. The
 * head may have written on the short block, in the last few steps before a limit.
 *
 *       + RTOP K4 -> C                   the run's address
 *       if-equal C K... to outermost
 *       ...                              jump to `otherwise`
 *   outermost:
 *       ...                              the same, unless the short block is blank
 */
void rle_emit_unless_outermost(const struct emitter *emitter, enum side side, size_t depth,
                               label_t otherwise)
{
    struct program *program = emitter->program;
    const size_t odd_cells = emitter->sides[side].odd_cells;
    const size_t room = emitter->plan->room;
    const struct operand address =
        program_constant(program, rle_address(room, side, odd_cells ? 2 : 1));
    if (depth == 0) {
        emit_unless_equal(program, keep(emitter->sides[side].top), address, otherwise);
    } else {
        const label_t outermost = program_numbered_label(program, "outermost");
        rle_emit_address(emitter, side, depth, RLE_BLOCK);
        emit_if_equal(program, keep(program->C), address, outermost);
        emit_clear(program, program->C);
        emit_jump(program, otherwise);
        emit_label(program, outermost);
        emit_clear(program, program->C);
    }
    if (odd_cells) {
        const uint64_t blank = blocks_new(emitter->frame.machine, odd_cells).blank;
        const column_t short_block = (column_t)rle_address(room, side, 1) + RLE_BLOCK;
        emit_unless_equal(program, keep(short_block), program_constant(program, blank), otherwise);
    }
}

void rle_emit_found(const struct emitter *emitter, const size_t gains[SIDES], label_t next)
{
    struct program *program = emitter->program;
    const label_t first_time = program_numbered_label(program, "for ever");
    emit_if_zero(program, keep(emitter->found), first_time);
    emit_jump(program, next);
    emit_label(program, first_time);
    for (enum side side = LEFT_SIDE; side < SIDES; side++)
        if (gains[side])
            emit_replace_by(program, emitter->gains[side], gains[side]);
    emit_to(program, DO_CALL, emitter->never_halts);
    emit_label(program, next);
}

/* With no step limit there is no more to learn, so the bound is lowered to where the run now is. */
void rle_emit_forever(const struct emitter *emitter)
{
    struct program *program = emitter->program;
    emit_text(program, DO_ROUTINE, "counting turns");
    emit_label(program, emitter->never_halts);
    emit_replace(program, emitter->found, keep(emitter->frame.steps));
    emit_increase(program, emitter->found, keep(program->E));
    emit_replace(program, emitter->period, keep(emitter->first));
    emit_replace(program, emitter->slowing, keep(emitter->growth));
    if (!emitter->frame.machine->max_steps.is_given)
        emit_replace(program, emitter->bound, keep(emitter->found));
    emit_plain(program, DO_RETURN);
}
