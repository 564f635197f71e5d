/* The two stacks of runs. The nearest run on each side has columns of its own. The rest share the
 * start of the memory, a block and a count each: the left side grows up from address 1, and the
 * right side down to meet it. */
#include "tmc/lower/rle/emitter.h"

/* The instruction that moves an address toward the head, and the one that moves it away. */
static const enum instruction_kind inward[SIDES] = {DO_ADD, DO_SUBTRACT};
static const enum instruction_kind outward[SIDES] = {DO_SUBTRACT, DO_ADD};

void rle_emit_address(const struct emitter *emitter, enum side side, size_t depth,
                      enum rle_part part)
{
    size_t distance = depth * RLE_COLUMNS + part;
    if (side == LEFT_SIDE)
        distance = depth * RLE_COLUMNS - part;
    emit_arithmetic(emitter->program, outward[side], emitter->program->C,
                    keep(emitter->sides[side].top), program_constant(emitter->program, distance));
}

/*       - RCOUNT! TURNS -> RCOUNT
 *       if-zero RCOUNT to used up
 *       jump to taken
 *   used up:
 *       + RTOP! K2 -> RTOP
 *       ...                              LOAD RBLOCK and RCOUNT
 *   taken:
 */
void rle_emit_take(const struct emitter *emitter, enum side side, struct operand count)
{
    struct program *program = emitter->program;
    const struct side_names *names = &emitter->sides[side];
    const label_t used_up = program_numbered_label(program, "used up");
    const label_t taken = program_numbered_label(program, "taken");
    emit_update(program, names->count, DO_SUBTRACT, count);
    emit_if_zero(program, keep(names->count), used_up);
    emit_jump(program, taken);

    emit_label(program, used_up);
    emit_text(program, DO_REMARK, "LOAD the next run");
    emit_update_by(program, names->top, outward[side], RLE_COLUMNS);
    frame_load(&emitter->frame, names->top, RLE_BLOCK);
    emit_replace(program, names->block, take(program->M));
    frame_load(&emitter->frame, names->top, RLE_COUNT);
    emit_move(program, names->count, take(program->M));
    emit_label(program, taken);
}

static void store_part(const struct emitter *emitter, enum side side, enum rle_part part,
                       column_t column, column_t successor)
{
    frame_address(&emitter->frame, emitter->sides[side].top, part);
    emit_move(emitter->program, emitter->program->M, take(column));
    emit_move(emitter->program, column, take(successor));
    emit_plain(emitter->program, DO_STORE);
}

/* Lowers the bound to where the run now is, so that it ends at a real moment and in the usual way.
 * If it is at its own limit already, that is what ends it. */
static void emit_full(const struct emitter *emitter, label_t next)
{
    struct program *program = emitter->program;
    const label_t at_limit = program_numbered_label(program, "at the limit too");
    emit_text(program, DO_REMARK, "there is no room for another run");
    emit_arithmetic(program, DO_ADD, emitter->later, keep(emitter->frame.steps), keep(program->E));
    emit_if_equal(program, keep(emitter->later), keep(emitter->bound), at_limit);
    emit_replace_by(program, emitter->at_bound, OUTCOME_OUT_OF_STORE);
    emit_label(program, at_limit);
    emit_replace(program, emitter->bound, take(emitter->later));
    emit_jump(program, next);
}

/*       if-equal OUT LBLOCK to the same block
 *       ...                              STORE LBLOCK and LCOUNT, and give them OUT and TURNS
 *       + LTOP! K2 -> LTOP
 *       if-equal LTOP RTOP to full
 *       jump to `next`
 *   the same block:
 *       + LCOUNT! TURNS! -> LCOUNT
 */
void rle_emit_put(const struct emitter *emitter, enum side side, label_t next)
{
    struct program *program = emitter->program;
    const struct side_names *names = &emitter->sides[side];
    const label_t same = program_numbered_label(program, "the same block");
    const label_t full = program_numbered_label(program, "full");
    emit_if_equal(program, keep(emitter->out), keep(names->block), same);
    emit_text(program, DO_REMARK, "STORE the nearest run, and start another");
    store_part(emitter, side, RLE_BLOCK, names->block, emitter->out);
    store_part(emitter, side, RLE_COUNT, names->count, emitter->turns);
    emit_update_by(program, names->top, inward[side], RLE_COLUMNS);
    emit_if_equal(program, keep(names->top), keep(emitter->sides[other_side(side)].top), full);
    emit_jump(program, next);

    emit_label(program, same);
    emit_increase(program, names->count, take(emitter->turns));
    emit_clear(program, emitter->out);
    emit_jump(program, next);

    emit_label(program, full);
    emit_full(emitter, next);
}
