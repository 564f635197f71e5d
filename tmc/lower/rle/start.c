/* Cuts each side of the tape into blocks, counted from the head. Only those that hold some of the
 * input are looked at, since the blanks around it may be very many. */
#include "tmc/lower/rle/trial.h"

struct cutter {
    const struct tape *tape;
    const struct blocks *blocks;
    struct start *start;
    enum side side;
    mpz_t uncut; /* how many cells are left, next to the head */
    mpz_t work;
};

static void push(const struct cutter *cutter, uint64_t block, mpz_srcptr count)
{
    const size_t depth = cutter->start->sides[cutter->side].count;
    struct first_run *runs = cutter->start->sides[cutter->side].items;
    if (depth > 0 && runs[depth - 1].block == block) {
        mpz_add(runs[depth - 1].count, runs[depth - 1].count, count);
        return;
    }
    struct first_run run = {.block = block};
    mpz_init_set(run.count, count);
    VECTOR_PUSH(cutter->start->sides[cutter->side], run);
}

/* The place in the input, which may be outside it, of the cell just beyond those still uncut. */
static void find_place(struct cutter *cutter)
{
    mpz_sub(cutter->work, cutter->start->extent.head, cutter->start->extent.origin);
    if (cutter->side == RIGHT_SIDE) {
        mpz_add(cutter->work, cutter->work, cutter->uncut);
    } else {
        mpz_sub(cutter->work, cutter->work, cutter->uncut);
        mpz_sub_ui(cutter->work, cutter->work, 1);
    }
}

/* Cuts off the furthest `count` cells as one block. */
static void cut_block(struct cutter *cutter, size_t count)
{
    uint8_t cells[WIDEST_BLOCK] = {BLANK_SYMBOL};
    mpz_sub_ui(cutter->uncut, cutter->uncut, count);
    find_place(cutter);
    if (mpz_cmpabs_ui(cutter->work, 2UL * MOST_CELLS) < 0) {
        const int64_t outward = cutter->side == RIGHT_SIDE ? 1 : -1;
        for (size_t i = 0; i < count; i++) {
            const int64_t place = number_as_word(cutter->work) + (int64_t)i * outward;
            if (place >= 0 && (size_t)place < cutter->tape->input.count)
                cells[i] = cutter->tape->input.items[place];
        }
    }
    push(cutter, block_of(cutter->blocks, cells, count), WORD_NUMBER(1));
}

/* Cuts off at once all the whole blocks that come before the input, or before the head. */
static void cut_blanks(struct cutter *cutter)
{
    const long length = (long)cutter->tape->input.count;
    mpz_ptr blanks = cutter->work;
    find_place(cutter);
    /* Going inward is going down the input on the right, and up it on the left. */
    if (cutter->side == LEFT_SIDE) {
        mpz_neg(blanks, blanks);
        mpz_sub_ui(blanks, blanks, 1);
    } else {
        mpz_sub_ui(blanks, blanks, (unsigned long)length);
    }
    const bool input_is_passed = mpz_cmp_si(blanks, -length) <= 0;
    if (input_is_passed || mpz_cmp(blanks, cutter->uncut) > 0)
        mpz_set(blanks, cutter->uncut);
    mpz_tdiv_q_ui(blanks, blanks, cutter->blocks->width);
    if (mpz_sgn(blanks) <= 0)
        return;
    push(cutter, cutter->blocks->blank, blanks);
    mpz_submul_ui(cutter->uncut, blanks, cutter->blocks->width);
}

static void cut_side(struct cutter *cutter)
{
    mpz_set(cutter->uncut, cutter->start->extent.cells[cutter->side]);
    /* Two, so that one is still there to be seen when the other has been taken. */
    push(cutter, WALL, WORD_NUMBER(2));
    const size_t odd_cells = mpz_fdiv_ui(cutter->uncut, cutter->blocks->width);
    if (odd_cells)
        cut_block(cutter, odd_cells);
    for (cut_blanks(cutter); mpz_sgn(cutter->uncut) > 0; cut_blanks(cutter))
        cut_block(cutter, cutter->blocks->width);
}

/* The nearest block on the left goes into the context. */
static uint64_t take_behind(struct start *start)
{
    struct first_run *top = &start->sides[LEFT_SIDE].items[start->sides[LEFT_SIDE].count - 1];
    mpz_sub_ui(top->count, top->count, 1);
    if (mpz_sgn(top->count) == 0) {
        mpz_clear(top->count);
        start->sides[LEFT_SIDE].count--;
    }
    return top->block;
}

struct start start_new(const struct machine *machine, const struct blocks *blocks)
{
    struct start start = {.extent = extent_new(machine)};
    struct cutter cutter = {.tape = &machine->tapes[0], .blocks = blocks, .start = &start};
    mpz_inits(cutter.uncut, cutter.work, NULL);
    for (cutter.side = LEFT_SIDE; cutter.side < SIDES; cutter.side++)
        cut_side(&cutter);
    mpz_clears(cutter.uncut, cutter.work, NULL);
    const struct block_context context = {take_behind(&start), machine->start, RIGHT_SIDE};
    start.context = context_number(blocks, context);
    return start;
}

void start_free(struct start *start)
{
    extent_free(&start->extent);
    for (enum side side = LEFT_SIDE; side < SIDES; side++) {
        for (size_t i = 0; i < start->sides[side].count; i++)
            mpz_clear(start->sides[side].items[i].count);
        free(start->sides[side].items);
    }
}
