/* Proves a drift cell by cell, since its length need not be a whole number of blocks.
 *
 * Let the head be in some state, with only blanks under it and ahead. Suppose that some steps later
 * it is so again, in the same state and further on; and that the cells behind it, as far back as it
 * went in those steps, are what they were before. The next steps then meet just what those did, and
 * so on for ever (Lin and Rado, 1965). The trial's tape only suggests which cells to try.
 */
#include "tmc/lower/rle/trial.h"

#include <math.h>

enum { REACH = 4096 }; /* cells, behind the head and ahead of it */

/* The head starts on cell REACH, and ahead is upward, whichever side it faces. */
struct drift_proof {
    uint8_t before[REACH], now[2 * REACH];
    size_t known;           /* the lowest cell that was copied from the tape */
    size_t lowest, highest; /* of those that the head has been on */
    uint64_t work;
};

static enum side side_behind(const struct trial_tape *tape)
{
    return other_side(context_side(tape->context));
}

/* Returns false if the block is short, or there is no room for it. */
static bool copy_block(struct drift_proof *proof, const struct blocks *blocks, uint64_t block)
{
    uint8_t cells[WIDEST_BLOCK];
    const size_t count = block_cells(blocks, block, WIDEST_BLOCK, cells);
    if (count < blocks->width || proof->known <= count)
        return false;
    for (size_t i = 0; i < count; i++)
        proof->before[--proof->known] = cells[i];
    return true;
}

static void copy_tape(struct drift_proof *proof, const struct trial *trial)
{
    const struct blocks *blocks = &trial->table.blocks;
    const struct trial_tape *tape = &trial->tape;
    bool goes_on = copy_block(proof, blocks, context_parts(blocks, tape->context).behind);
    for (size_t depth = 0; goes_on && depth < DEEPEST_DRIFT; depth++) {
        const struct trial_run *run = trial_run_at(tape, side_behind(tape), depth);
        for (int64_t i = 0; goes_on && i < run->count; i++)
            goes_on = copy_block(proof, blocks, run->block);
    }
    memcpy(proof->now, proof->before, sizeof proof->before);
}

static bool has_recurred(struct drift_proof *proof, size_t head)
{
    for (size_t cell = head; cell <= proof->highest; cell++, proof->work++)
        if (proof->now[cell] != BLANK_SYMBOL)
            return false;
    for (size_t back = 1; back <= REACH - proof->lowest; back++, proof->work++)
        if (proof->now[head - back] != proof->before[REACH - back])
            return false;
    return true;
}

/* Lists the runs that hold the `cells` behind the head, past the block in the context. */
static void list_runs(struct drift *drift, const struct trial *trial, size_t cells)
{
    const size_t width = trial->table.blocks.width;
    int64_t blocks = (int64_t)((cells + width - 1) / width) - 1;
    for (drift->depth = 0; blocks > 0; drift->depth++) {
        const struct trial_run *run =
            trial_run_at(&trial->tape, side_behind(&trial->tape), drift->depth);
        drift->blocks[drift->depth] = run->block;
        drift->counts[drift->depth] = (uint16_t)MIN(run->count, blocks);
        blocks -= drift->counts[drift->depth];
    }
}

/* Sets the drift only if it is proved. */
static void prove(struct drift *drift, const struct trial *trial, uint64_t most_work)
{
    const struct block_context first = context_parts(&trial->table.blocks, trial->tape.context);
    const int forward = first.side == RIGHT_SIDE ? MOVE_RIGHT : MOVE_LEFT;
    struct drift_proof proof = {.known = REACH, .lowest = REACH, .highest = REACH};
    copy_tape(&proof, trial);
    uint32_t state = first.state;
    size_t head = REACH;
    for (uint64_t steps = 1; proof.work++ < most_work; steps++) {
        const struct transition *transition =
            match_step(trial->table.match, &state, &proof.now[head]);
        if (!transition)
            return;
        head += (size_t)(transition->move[0] * forward);
        if (head < proof.known || head == sizeof proof.now)
            return;
        proof.lowest = MIN(proof.lowest, head);
        proof.highest = MAX(proof.highest, head);
        if (state == first.state && head > REACH && has_recurred(&proof, head)) {
            *drift = (struct drift){trial->tape.context, .steps = steps, .cells = head - REACH};
            list_runs(drift, trial, REACH - proof.lowest);
            return;
        }
    }
}

void drift_seek(struct trial *trial)
{
    enum { MOST_WORK = 500000 };
    const uint64_t work = trial_work(trial);
    if (trial->drift.steps || work < 3 * trial->drift_sought_at)
        return;
    trial->drift_sought_at = work;
    while (trial->state == TRIAL_GOING && trial_work(trial) < work + work / 4) {
        if (trial_run_at(&trial->tape, context_side(trial->tape.context), 0)->endless) {
            prove(&trial->drift, trial, MIN(2 * work, MOST_WORK));
            return;
        }
        trial_advance(trial, trial_work(trial) + 1, INFINITY);
    }
}
