/* Proving a rule, finding how many turns of it a tape allows, and spelling it for people.
 *
 * A proof makes moves on the runs near the head, with their counts as unknowns. Moves only carry
 * counts about, add them and change them by one, so a count is always a constant plus some of the
 * unknowns, and each unknown is in just one. The only question that a move asks of a count is
 * whether it is 1. The trial's value answers it, and the answer becomes a condition of the rule: a
 * least value if it is no, and a fixed one if it is yes.
 */
#include "tmc/lower/rle/trial.h"

enum { UNKNOWNS = SIDES * DEEPEST_RULE, MOST_HEIGHT = 4 * DEEPEST_RULE };

typedef uint32_t unknowns_t; /* a set, with a bit for each */

struct symbolic_run {
    uint64_t block;
    unknowns_t unknowns;
    int64_t constant;
    int64_t value; /* on the trial's tape */
};

struct symbolic_side {
    struct symbolic_run runs[MOST_HEIGHT];
    size_t height, first_height;
    size_t lowest; /* of the runs that a move has looked at */
};

struct proof {
    const struct trial_tape *tape;
    uint64_t context;
    struct symbolic_side sides[SIDES];
    int64_t values[UNKNOWNS];
    int64_t least[UNKNOWNS];
    unknowns_t fixed;
    int64_t steps, steps_for[UNKNOWNS]; /* a constant, and a multiple of each unknown */
    size_t moves, rise;
};

static size_t unknown_at(enum side side, size_t depth)
{
    return (size_t)side * DEEPEST_RULE + depth;
}

static unknowns_t only(size_t unknown)
{
    return (unknowns_t)1 << unknown;
}

/* Takes the lowest unknown out of a set that is not empty. */
static size_t take_lowest(unknowns_t *set)
{
    const size_t unknown = (size_t)__builtin_ctz(*set);
    *set &= ~only(unknown);
    return unknown;
}

static void begin(struct proof *proof, const struct trial_tape *tape)
{
    *proof = (struct proof){.tape = tape, .context = tape->context};
    for (enum side side = LEFT_SIDE; side < SIDES; side++) {
        struct symbolic_side *stack = &proof->sides[side];
        const size_t height = MIN(tape->sides[side].count, DEEPEST_RULE);
        stack->height = stack->first_height = stack->lowest = height;
        for (size_t depth = 0; depth < height; depth++) {
            const struct trial_run *run = trial_run_at(tape, side, depth);
            const size_t unknown = unknown_at(side, depth);
            stack->runs[height - 1 - depth] =
                (struct symbolic_run){run->block, only(unknown), 0, run->count};
            proof->values[unknown] = run->count;
            proof->least[unknown] = 1;
        }
    }
}

/* The nearest run on a side, or NULL if the turn has gone too deep. */
static struct symbolic_run *look(struct proof *proof, enum side side)
{
    struct symbolic_side *stack = &proof->sides[side];
    if (!stack->height)
        return NULL;
    stack->lowest = MIN(stack->lowest, stack->height - 1);
    return &stack->runs[stack->height - 1];
}

/* Raises least values until the count is sure to be 2 or more, as it is on the trial's tape. */
static void require_several(struct proof *proof, const struct symbolic_run *run)
{
    int64_t lacking = 2 - run->constant;
    for (unknowns_t set = run->unknowns; set;)
        lacking -= proof->least[take_lowest(&set)];
    for (unknowns_t set = run->unknowns; set && lacking > 0;) {
        const size_t i = take_lowest(&set);
        const int64_t raise = MIN(lacking, proof->values[i] - proof->least[i]);
        proof->least[i] += raise;
        lacking -= raise;
    }
}

/* Takes from the nearest run what the move crosses: all of it, or one block. */
static struct symbolic_run take_crossed(struct proof *proof, enum side side, bool whole_run)
{
    struct symbolic_run *run = look(proof, side);
    if (whole_run) {
        proof->sides[side].height--;
        return *run;
    }
    if (run->value == 1) {
        proof->fixed |= run->unknowns;
        proof->sides[side].height--;
    } else {
        require_several(proof, run);
        run->constant--;
        run->value--;
    }
    return (struct symbolic_run){.constant = 1, .value = 1};
}

static bool put(struct proof *proof, enum side side, struct symbolic_run run)
{
    struct symbolic_side *stack = &proof->sides[side];
    struct symbolic_run *nearest = look(proof, side);
    if (!nearest || stack->height == MOST_HEIGHT)
        return false;
    if (nearest->block != run.block) {
        stack->runs[stack->height++] = run;
        return true;
    }
    nearest->unknowns |= run.unknowns;
    nearest->constant += run.constant;
    nearest->value += run.value;
    return true;
}

static bool make_move(struct proof *proof, struct move_table *table)
{
    const enum side side = context_side(proof->context);
    const struct symbolic_run *ahead = look(proof, side);
    if (!ahead)
        return false;
    const struct move *move = move_find(table, proof->context, ahead->block);
    if (!move->context)
        return false;
    struct symbolic_run crossed = take_crossed(proof, side, move->context == proof->context);
    proof->steps += move->steps * crossed.constant;
    for (unknowns_t set = crossed.unknowns; set;)
        proof->steps_for[take_lowest(&set)] += move->steps;
    proof->context = move->context;
    proof->moves++;
    crossed.block = move->out;
    return put(proof, other_side(context_side(move->context)), crossed);
}

/* How many runs of a side the turn has looked at so far. */
static size_t depth_seen(const struct proof *proof, enum side side)
{
    return proof->sides[side].first_height - proof->sides[side].lowest;
}

static const struct symbolic_run *now_at(const struct proof *proof, enum side side, size_t depth)
{
    return &proof->sides[side].runs[proof->sides[side].height - 1 - depth];
}

static bool has_come_round(const struct proof *proof)
{
    if (proof->context != proof->tape->context)
        return false;
    for (enum side side = LEFT_SIDE; side < SIDES; side++) {
        if (proof->sides[side].height != proof->sides[side].first_height)
            return false;
        for (size_t depth = 0; depth < depth_seen(proof, side); depth++)
            if (now_at(proof, side, depth)->block != trial_run_at(proof->tape, side, depth)->block)
                return false;
    }
    return true;
}

/* A turn can be repeated only if each unknown is back in its own run, and alone there. Any other
 * must be fixed, and that may be enough to leave the rest alone. */
static unknowns_t unknowns_to_fix(const struct proof *proof)
{
    unknowns_t fixed = proof->fixed;
    for (enum side side = LEFT_SIDE; side < SIDES; side++)
        for (size_t depth = 0; depth < depth_seen(proof, side); depth++)
            if (!(now_at(proof, side, depth)->unknowns & only(unknown_at(side, depth))))
                fixed |= only(unknown_at(side, depth));
    return fixed;
}

static bool conclude_run(const struct proof *proof, enum side side, size_t depth, unknowns_t fixed,
                         struct rule *rule)
{
    const size_t unknown = unknown_at(side, depth);
    const struct symbolic_run *now = now_at(proof, side, depth);
    const int64_t before = proof->values[unknown];
    struct rule_run *run = &rule->runs[side][depth];
    *run = (struct rule_run){.block = now->block, .fixed = fixed & only(unknown)};
    if (run->fixed) {
        /* A count that the turn could not have used up would be a fact about this tape alone. */
        if (now->value != before || before > (int64_t)proof->moves)
            return false;
        run->least = before;
    } else {
        run->least = proof->least[unknown];
        run->change = now->value - before;
        run->steps = proof->steps_for[unknown];
    }
    rule->steps += proof->steps_for[unknown] * run->least;
    rule->growth += run->steps * run->change;
    return true;
}

static bool conclude(const struct proof *proof, struct rule *rule)
{
    enum { MOST_RULE_STEPS = 1000000 }; /* 10^RULE_STEP_DIGITS */
    const unknowns_t fixed = unknowns_to_fix(proof);
    int64_t steps_for_all = 0;
    *rule = (struct rule){.context = proof->context,
                          .steps = proof->steps,
                          .moves = proof->moves,
                          .rise = proof->rise};
    for (enum side side = LEFT_SIDE; side < SIDES; side++) {
        rule->depths[side] = depth_seen(proof, side);
        for (size_t depth = 0; depth < rule->depths[side]; depth++) {
            if (!conclude_run(proof, side, depth, fixed, rule))
                return false;
            steps_for_all += rule->runs[side][depth].steps;
        }
    }
    return steps_for_all <= MOST_RULE_STEPS;
}

bool rule_prove(struct rule *rule, struct move_table *table, const struct trial_tape *tape,
                size_t most_moves, uint64_t *work)
{
    struct proof proof;
    begin(&proof, tape);
    const size_t first_height = proof.sides[LEFT_SIDE].height + proof.sides[RIGHT_SIDE].height;
    while (proof.moves < most_moves && make_move(&proof, table)) {
        const size_t height = proof.sides[LEFT_SIDE].height + proof.sides[RIGHT_SIDE].height;
        if (height > first_height + proof.rise)
            proof.rise = height - first_height;
        ++*work;
        if (has_come_round(&proof) && conclude(&proof, rule)) {
            const struct rule_run *ahead = rule->runs[context_side(rule->context)];
            rule->key = block_key(&table->blocks, rule->context, ahead->block);
            return true;
        }
    }
    return false;
}

int64_t rule_turns(const struct rule *rule, const struct trial_tape *tape, int64_t most)
{
    int64_t turns = most;
    for (enum side side = LEFT_SIDE; side < SIDES; side++) {
        if (rule->depths[side] > tape->sides[side].count)
            return 0;
        for (size_t depth = 0; depth < rule->depths[side]; depth++) {
            const struct rule_run *wanted = &rule->runs[side][depth];
            const struct trial_run *run = trial_run_at(tape, side, depth);
            if (run->block != wanted->block || run->count < wanted->least)
                return 0;
            const int64_t excess = run->count - wanted->least;
            if (wanted->fixed && excess)
                return 0;
            if (wanted->change < 0)
                turns = MIN(turns, excess / -wanted->change + 1);
        }
    }
    return turns;
}

struct speller {
    const struct rule *rule;
    const struct machine *machine;
    const struct blocks *blocks;
    struct buffer *out;
    /* The runs from left to right, and the letters of their unknowns; 0 for a fixed count. */
    size_t count;
    const struct rule_run *runs[SIDES * DEEPEST_RULE];
    char letters[SIDES * DEEPEST_RULE];
};

static void add_run(struct speller *speller, const struct rule_run *run, const char **letters)
{
    speller->runs[speller->count] = run;
    if (!run->fixed)
        speller->letters[speller->count] = *(*letters)++;
    speller->count++;
}

/* From left to right. Symbols of several characters are set apart by commas. */
static void spell_block(const struct speller *speller, uint64_t block, enum side side)
{
    uint8_t cells[WIDEST_BLOCK];
    const size_t count = block_cells(speller->blocks, block, WIDEST_BLOCK, cells);
    if (block == WALL)
        buffer_char(speller->out, '|');
    for (size_t i = 0; i < count; i++) {
        const uint8_t symbol = cells[side == RIGHT_SIDE ? i : count - 1 - i];
        if (i > 0 && !machine_has_letters(speller->machine))
            buffer_char(speller->out, ',');
        buffer_add(speller->out, speller->machine->symbols.items[symbol].label);
    }
}

static void spell_run(const struct speller *speller, size_t index, enum side side, bool after)
{
    const struct rule_run *run = speller->runs[index];
    buffer_char(speller->out, ' ');
    spell_block(speller, run->block, side);
    if (run->fixed && run->least > 1)
        buffer_format(speller->out, "^%" PRId64, run->least);
    else if (after && run->change)
        buffer_format(speller->out, "^(%c%+" PRId64 ")", speller->letters[index], run->change);
    else if (!run->fixed)
        buffer_format(speller->out, "^%c", speller->letters[index]);
}

static void spell_tape(const struct speller *speller, bool after)
{
    const struct block_context context = context_parts(speller->blocks, speller->rule->context);
    const char *state = speller->machine->states.items[context.state].label;
    const size_t left_runs = speller->rule->depths[LEFT_SIDE];
    for (size_t i = 0; i < left_runs; i++)
        spell_run(speller, i, LEFT_SIDE, after);
    buffer_char(speller->out, ' ');
    if (context.side == LEFT_SIDE)
        buffer_format(speller->out, "<%s ", state);
    spell_block(speller, context.behind, other_side(context.side));
    if (context.side == RIGHT_SIDE)
        buffer_format(speller->out, " %s>", state);
    for (size_t i = left_runs; i < speller->count; i++)
        spell_run(speller, i, RIGHT_SIDE, after);
}

static void spell_steps(const struct speller *speller)
{
    int64_t constant = speller->rule->steps;
    const char *plus = "";
    for (size_t i = 0; i < speller->count; i++) {
        const struct rule_run *run = speller->runs[i];
        if (!run->steps)
            continue;
        buffer_format(speller->out, "%s%" PRId64 "%c", plus, run->steps, speller->letters[i]);
        constant -= run->steps * run->least;
        plus = " + ";
    }
    if (constant < 0)
        buffer_format(speller->out, " - %" PRId64, -constant);
    else if (constant > 0)
        buffer_format(speller->out, "%s%" PRId64, plus, constant);
}

/* Every count is at least one, which goes without saying. */
static void spell_conditions(const struct speller *speller)
{
    const char *lead = ", if";
    for (size_t i = 0; i < speller->count; i++) {
        if (speller->runs[i]->fixed || speller->runs[i]->least == 1)
            continue;
        buffer_format(speller->out, "%s %c >= %" PRId64, lead, speller->letters[i],
                      speller->runs[i]->least);
        lead = " and";
    }
}

void rule_spell(const struct rule *rule, const struct machine *machine, const struct blocks *blocks,
                struct buffer *out)
{
    const char *letters = "abcdefghijklmnopqrstuvwxyzUVWXYZ";
    struct speller speller = {.rule = rule, .machine = machine, .blocks = blocks, .out = out};
    for (size_t depth = rule->depths[LEFT_SIDE]; depth-- > 0;)
        add_run(&speller, &rule->runs[LEFT_SIDE][depth], &letters);
    for (size_t depth = 0; depth < rule->depths[RIGHT_SIDE]; depth++)
        add_run(&speller, &rule->runs[RIGHT_SIDE][depth], &letters);
    spell_tape(&speller, false);
    buffer_add(out, "\nbecomes");
    spell_tape(&speller, true);
    buffer_add(out, " in ");
    spell_steps(&speller);
    buffer_add(out, " steps");
    spell_conditions(&speller);
}
