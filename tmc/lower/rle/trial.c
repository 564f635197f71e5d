/* Makes the trial's moves, and watches for loops that a rule could stand for. */
#include "tmc/lower/rle/trial.h"

#include <math.h>

enum {
    MOST_PROVED = 120,
    /* A loop is worth a rule if it is about to make this many turns and moves. */
    LEAST_TURNS = 3,
    LEAST_MOVES = 12,
    /* Proofs may make this many moves, and one for every few of the trial's. */
    FREE_PROOF_MOVES = 8000,
    MOVES_A_PROOF_MOVE = 8,
    /* What things cost a deck, in moves. */
    TRY_COST = 3,
    USE_COST = 10,
    NEW_MOVE_COST = 20,
    STEPS_A_MOVE = 2, /* taken cell by cell */
};

/* The scale of the steps rises by this much at a time. */
enum { SCALE_BITS = 400 };

static uint64_t mix(uint64_t hash, uint64_t number)
{
    hash = (hash + number) * 0x9e3779b97f4a7c15U;
    return hash ^ hash >> 32;
}

/* ---- Counts ---- */

static void free_high(struct trial_run *run)
{
    if (!run->high)
        return;
    mpz_clear(run->high);
    free(run->high);
    run->high = NULL;
}

static mpz_ptr high_of(struct trial_run *run)
{
    if (!run->high) {
        run->high = memory_new(1, sizeof *run->high);
        mpz_init(run->high);
    }
    return run->high;
}

/* Call after any change but that of a move, to divide the count afresh between its two parts. */
static void settle(struct trial_run *run)
{
    if (run->endless) {
        run->count = LARGE_COUNT;
        free_high(run);
    } else if (run->high || run->count >= 2 * LARGE_COUNT) {
        mpz_ptr high = high_of(run);
        mpz_add(high, high, WORD_NUMBER(run->count - LARGE_COUNT));
        run->count = LARGE_COUNT;
        if (mpz_sgn(high) <= 0) {
            run->count += number_as_word(high);
            free_high(run);
        }
    }
}

/* Roughly `word` + `high`, divided by 2 to the power `*exponent`. `high` may be NULL. */
static double estimate(int64_t word, mpz_srcptr high, long *exponent)
{
    *exponent = 0;
    if (!high)
        return (double)word;
    if (mpz_sizeinbase(high, 2) < 128)
        return (double)word + mpz_get_d(high);
    return mpz_get_d_2exp(exponent, high);
}

/* Adds `steps` times 2 to the power `exponent`. */
static inline void add_steps(struct trial *trial, double steps, long exponent)
{
    while (exponent - trial->scale > SCALE_BITS) {
        trial->steps = ldexp(trial->steps, -SCALE_BITS);
        trial->scale += SCALE_BITS;
    }
    if (exponent == trial->scale)
        trial->steps += steps;
    else if (exponent > trial->scale - SCALE_BITS) /* any less would be lost in rounding */
        trial->steps += ldexp(steps, (int)(exponent - trial->scale));
}

double trial_log_steps(const struct trial *trial)
{
    return MAX(log(trial->steps) + (double)trial->scale * M_LN2, 0);
}

/* The machine will only repeat itself, and so needs no more room than it has had. */
static void go_on_for_ever(struct trial *trial)
{
    trial->state = TRIAL_ENDED;
    trial->steps = INFINITY;
}

/* ---- The tape ---- */

/* Adds `count` + `high` blocks, and takes over `high`. Returns the run that they are in. */
static inline struct trial_run *push(struct trial *trial, enum side side, uint64_t block,
                                     int64_t count, mpz_ptr high)
{
    struct trial_tape *tape = &trial->tape;
    uint64_t shape = 0;
    if (tape->sides[side].count) {
        struct trial_run *nearest = trial_run_at(tape, side, 0);
        if (nearest->block == block) {
            nearest->count += count;
            if (high) {
                mpz_add(high_of(nearest), high_of(nearest), high);
                free_high(&(struct trial_run){.high = high});
            }
            if (nearest->count >= 2 * LARGE_COUNT)
                settle(nearest);
            return nearest;
        }
        shape = nearest->shape;
    }
    VECTOR_PUSH(tape->sides[side],
                (struct trial_run){count, high, .block = block, .shape = mix(shape, block)});
    return trial_run_at(tape, side, 0);
}

static void note_depth(struct trial *trial, size_t rise)
{
    const size_t depth =
        trial->tape.sides[LEFT_SIDE].count + trial->tape.sides[RIGHT_SIDE].count + rise;
    if (depth <= trial->deepest)
        return;
    trial->deepest = depth;
    if (trial->moves <= EARLY_MOVES)
        trial->early_deepest = depth;
    if (depth > trial->first_runs + trial->most_gain)
        trial->state = TRIAL_TOO_DEEP;
}

/* On a side with no end, the first long run from the wall is the blanks. */
static void push_side(struct trial *trial, const struct start *start, enum side side, bool endless)
{
    for (size_t i = 0; i < start->sides[side].count; i++) {
        const struct first_run *first = &start->sides[side].items[i];
        struct trial_run run = {.block = first->block};
        mpz_set(high_of(&run), first->count);
        settle(&run);
        if (endless && run.high) {
            run.endless = true;
            endless = false;
            settle(&run);
        }
        push(trial, side, run.block, run.count, run.high)->endless = run.endless;
    }
}

struct trial *trial_new(const struct match *match, size_t width, size_t most_gain)
{
    const struct machine *machine = match->machine;
    struct trial *trial = memory_new(1, sizeof *trial);
    trial->table = (struct move_table){match, .blocks = blocks_new(machine, width)};
    trial->most_gain = most_gain;
    mpz_inits(trial->turns, trial->other_turns, NULL);
    struct machine unlimited = *machine;
    unlimited.max_steps = NO_NUMBER;
    unlimited.digits = MOST_DIGITS; /* endless blanks are never counted, so these are enough */
    SCOPED(start) start = start_new(&unlimited, &trial->table.blocks);
    trial->tape.context = start.context;
    push_side(trial, &start, LEFT_SIDE, side_is_endless(machine, LEFT_SIDE));
    push_side(trial, &start, RIGHT_SIDE, side_is_endless(machine, RIGHT_SIDE));
    trial->first_runs = trial->early_deepest = trial->deepest = start_runs(&start);
    return trial;
}

void trial_free(struct trial *trial)
{
    if (!trial)
        return;
    free(trial->table.slots);
    for (enum side side = LEFT_SIDE; side < SIDES; side++) {
        for (size_t i = 0; i < trial->tape.sides[side].count; i++)
            free_high(&trial->tape.sides[side].items[i]);
        free(trial->tape.sides[side].items);
    }
    mpz_clears(trial->turns, trial->other_turns, NULL);
    free(trial->rules.items);
    free(trial);
}

uint64_t trial_work(const struct trial *trial)
{
    return trial->moves + trial->tries * TRY_COST + trial->table.steps / STEPS_A_MOVE +
           trial->table.count * NEW_MOVE_COST;
}

/* ---- Rules ---- */

/* Fewer turns than this are counted in a word, and change a count by less than a large one. */
#define MANY_TURNS (LARGE_COUNT >> 18)

/* Sets trial->turns, for a rule that applies. False if nothing limits them. */
static bool count_many_turns(struct trial *trial, const struct rule *rule)
{
    bool limited = false;
    for (enum side side = LEFT_SIDE; side < SIDES; side++) {
        for (size_t depth = 0; depth < rule->depths[side]; depth++) {
            const struct rule_run *wanted = &rule->runs[side][depth];
            const struct trial_run *run = trial_run_at(&trial->tape, side, depth);
            if (wanted->change >= 0 || run->endless)
                continue;
            mpz_ptr turns = trial->other_turns;
            mpz_set_ui(turns, 0);
            mpz_add(turns, run->high ? run->high : turns,
                    WORD_NUMBER(run->count - wanted->least - wanted->change));
            if (wanted->change < -1)
                mpz_tdiv_q(turns, turns, WORD_NUMBER(-wanted->change));
            if (!limited || mpz_cmp(turns, trial->turns) < 0)
                mpz_swap(turns, trial->turns);
            limited = true;
        }
    }
    return limited;
}

static void change_run(struct trial_run *run, int64_t change, int64_t turns, mpz_srcptr many)
{
    if (!change || run->endless)
        return;
    if (!many)
        run->count += turns * change;
    else
        mpz_addmul(high_of(run), many, WORD_NUMBER(change));
    settle(run);
}

/* `turns` is as rule_turns gives it. */
static void use_rule(struct trial *trial, struct rule *rule, int64_t turns)
{
    rule->gain += (double)turns * (double)rule->moves - USE_COST;
    trial->moves += USE_COST;
    trial->rule_used_at = trial->moves;
    trial->time += (uint64_t)MIN(turns, LONGEST_TURN) * rule->moves;
    note_depth(trial, rule->rise);
    mpz_srcptr many = turns == MANY_TURNS ? trial->turns : NULL;
    if (many && !count_many_turns(trial, rule)) {
        go_on_for_ever(trial);
        return;
    }

    long exponent = 0;
    const double times = estimate(many ? 0 : turns, many, &exponent);
    add_steps(trial, times * ((double)rule->steps - (double)rule->growth / 2), exponent);
    for (enum side side = LEFT_SIDE; side < SIDES; side++) {
        for (size_t depth = 0; depth < rule->depths[side]; depth++) {
            const struct rule_run *changed = &rule->runs[side][depth];
            struct trial_run *run = trial_run_at(&trial->tape, side, depth);
            if (changed->steps && run->endless) {
                go_on_for_ever(trial); /* the turn would cross them all */
            } else if (changed->steps) {
                long more = 0;
                const double excess = estimate(run->count - changed->least, run->high, &more);
                add_steps(trial, times * excess * (double)changed->steps, exponent + more);
            }
            change_run(run, changed->change, turns, many);
        }
    }
    if (rule->growth)
        add_steps(trial, times * times * (double)rule->growth / 2, 2 * exponent);
}

static bool try_rules(struct trial *trial, uint16_t first)
{
    for (uint16_t number = first; number;) {
        struct rule *rule = &trial->rules.items[number - 1];
        const int64_t turns = rule_turns(rule, &trial->tape, MANY_TURNS);
        trial->tries++;
        rule->gain -= TRY_COST;
        if (turns) {
            use_rule(trial, rule, turns);
            return true;
        }
        number = rule->next;
    }
    return false;
}

/* If the move is being made on the same blocks as last time, and after as long as once before,
 * returns the most moves that a turn might take. Otherwise 0. */
static size_t spot_loop(struct trial *trial, const struct move *move)
{
    const uint64_t hash = mix(trial_run_at(&trial->tape, LEFT_SIDE, 0)->shape,
                              3 * trial_run_at(&trial->tape, RIGHT_SIDE, 0)->shape + move->key);
    struct sighting *last = &trial->sightings[hash % SIGHTINGS];
    const uint64_t gap = trial->time - last->time;
    if (hash != last->hash || gap > LONGEST_TURN) {
        *last = (struct sighting){.hash = hash, .time = trial->time};
        return 0;
    }
    const struct sighting earlier = *last;
    *last = (struct sighting){hash, trial->time, {(uint16_t)gap, earlier.gaps[0]}};
    if (gap != earlier.gaps[0] && gap != earlier.gaps[1])
        return 0;
    return (size_t)MIN(2 * (gap + earlier.gaps[0]), LONGEST_TURN);
}

/* Watching for loops takes a third of a trial's time. So one that has long gone without any rule
 * watches only in one spell of four, each long enough for four of the longest turns. */
static bool is_watching(const struct trial *trial)
{
    enum { SPELL = 1 << 14, SPELLS = 4, PATIENCE = 8 * SPELL };
    return trial->moves - trial->rule_used_at < PATIENCE || trial->moves / SPELL % SPELLS == 0;
}

static bool may_prove(const struct trial *trial, const struct move *move)
{
    /* Exponential back-off, in which a failure counts for a third of a doubling. */
    const uint64_t wait = (uint64_t)1 << MIN(move->failures / 3, 20);
    return trial->rules.count < MOST_PROVED && move->uses % wait == 0 &&
           trial->proof_moves < FREE_PROOF_MOVES + trial->moves / MOVES_A_PROOF_MOVE;
}

static struct move *next_move(struct trial *trial)
{
    const uint64_t context = trial->tape.context;
    return move_find(&trial->table, context,
                     trial_run_at(&trial->tape, context_side(context), 0)->block);
}

/* Adds a rule that starts from the tape as it is, if one can be proved that is worth having. */
static bool seek_rule(struct trial *trial, size_t most_moves)
{
    struct rule rule;
    int64_t turns = 0;
    if (rule_prove(&rule, &trial->table, &trial->tape, most_moves, &trial->proof_moves))
        turns = rule_turns(&rule, &trial->tape, LONGEST_TURN);
    struct move *move = next_move(trial);
    if (turns < LEAST_TURNS || turns * (int64_t)rule.moves < LEAST_MOVES) {
        move->failures++;
        return false;
    }
    rule.next = move->first_rule;
    VECTOR_PUSH(trial->rules, rule);
    move->first_rule = (uint16_t)trial->rules.count;
    return true;
}

/* ---- Moves ---- */

static void make_move(struct trial *trial, const struct move *move)
{
    struct trial_tape *tape = &trial->tape;
    const enum side side = context_side(tape->context);
    struct trial_run *ahead = trial_run_at(tape, side, 0);
    /* A move that ends in the context that it began in will do the same to the whole run. */
    int64_t crossed = 1;
    mpz_ptr high = NULL;
    if (move->context != tape->context) {
        add_steps(trial, move->steps, 0);
    } else if (ahead->endless) {
        go_on_for_ever(trial);
        return;
    } else {
        crossed = ahead->count;
        high = ahead->high;
        long exponent = 0;
        const double blocks = estimate(crossed, high, &exponent);
        add_steps(trial, blocks * move->steps, exponent);
    }
    ahead->count -= crossed;
    if (!ahead->count)
        tape->sides[side].count--;
    tape->context = move->context;
    push(trial, other_side(context_side(move->context)), move->out, crossed, high);
    trial->moves++;
    trial->time++;
    note_depth(trial, 0);
}

void trial_advance(struct trial *trial, uint64_t work, double log_steps)
{
    long scale = -1;
    double steps = 0; /* the goal, at that scale */
    while (trial->state == TRIAL_GOING && trial_work(trial) < work) {
        if (scale != trial->scale) {
            scale = trial->scale;
            steps = exp(log_steps - (double)scale * M_LN2);
        }
        if (trial->steps >= steps)
            return;
        struct move *move = next_move(trial);
        move->uses++;
        if (!move->context) {
            const bool lingers = move->steps == move_most_steps(&trial->table.blocks);
            trial->state = lingers ? TRIAL_STALLED : TRIAL_ENDED;
            add_steps(trial, move->steps, 0);
            return;
        }
        if (move->first_rule && try_rules(trial, move->first_rule))
            continue;
        const size_t most_moves = is_watching(trial) ? spot_loop(trial, move) : 0;
        if (most_moves && may_prove(trial, move)) {
            if (seek_rule(trial, most_moves))
                continue;            /* and use it, before the next move proves it again */
            move = next_move(trial); /* the proof may have moved the table */
        }
        make_move(trial, move);
    }
}
