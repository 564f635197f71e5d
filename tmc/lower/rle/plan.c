/* From a trial's records to the rules and the sizes of a deck. */

#include <math.h>

#include "tmc/lower/rle/rle.h"

enum {
    /* Columns that the passes, a target, and the constants for the sizes may add to a program. */
    LATER_REGISTERS = 48,
    /* Runs, beyond the input's. Only a run that is sure to end is worth a deck of 200 MB. */
    MOST_GAIN_IF_UNLIMITED = 60000,
    MOST_GAIN_IF_LIMITED = 250000,
    MOST_SLOTS = 30000,
    SIZES_TRIED = 24,
    PROBES_A_MOVE = 4, /* in the time that it takes */
};

static int by_gain(const void *first, const void *second)
{
    const struct rule *a = first;
    const struct rule *b = second;
    if (a->gain != b->gain)
        return a->gain > b->gain ? -1 : 1;
    return a->next - b->next;
}

/* Among rules with one key, the more useful come first. */
static int by_key(const void *first, const void *second)
{
    const struct rule *a = first;
    const struct rule *b = second;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return by_gain(a, b);
}

/* Replaces the plan's rules with the trial's `most` most useful. */
static void choose_rules(struct rle_plan *plan, const struct trial *trial, size_t most)
{
    plan->rules.count = 0;
    for (size_t i = 0; i < trial->rules.count; i++) {
        struct rule rule = trial->rules.items[i];
        rule.next = (uint16_t)i; /* to break ties, as qsort may not */
        if (rule.gain > 0)
            VECTOR_PUSH(plan->rules, rule);
    }
    if (!plan->rules.count)
        return;
    qsort(plan->rules.items, plan->rules.count, sizeof *plan->rules.items, by_gain);
    plan->rules.count = MIN(plan->rules.count, most);
    qsort(plan->rules.items, plan->rules.count, sizeof *plan->rules.items, by_key);
}

/* What a table of this size would cost in columns and in collisions, if the trial's moves went into
 * it as the deck will put them. */
static double table_cost(const struct move_table *table, size_t slots)
{
    SCOPED_MEMORY bool *taken = memory_new(slots, sizeof *taken);
    double probes = 0;
    for (size_t i = 0; i < table->capacity; i++) {
        const struct move *move = &table->slots[i];
        if (!move->uses)
            continue;
        size_t slot = move->key % slots;
        for (; taken[slot]; slot = (slot + 1) % slots)
            probes += (double)move->uses;
        taken[slot] = true;
    }
    return probes / PROBES_A_MOVE + (double)(slots * MOVE_COLUMNS * COLUMN_COST);
}

/* Keys are far from random, so some sizes suit them much better than others. */
static size_t best_slots(const struct move_table *table, size_t least, size_t most)
{
    if (least >= most) {
        /* A key's context is multiplied by a power of two, so an odd size spreads best. */
        const bool is_even = most % 2 == 0;
        return is_even && most > LEAST_SLOTS ? most - 1 : most;
    }
    const size_t stride = 2 * (least / SIZES_TRIED + 1);
    size_t best = least;
    double best_cost = table_cost(table, least);
    for (size_t i = 1, slots = least + stride; i < SIZES_TRIED && slots <= most; i++) {
        const double cost = table_cost(table, slots);
        if (cost < best_cost) {
            best = slots;
            best_cost = cost;
        }
        slots += stride;
    }
    return best;
}

/* What a plan is made from. */
struct planner {
    const struct match *match;
    struct allowance allowance;
    struct finish_line line;
    struct trial *trial;
};

/* A little past a number of steps, since the trial's are not exact. */
static double log_just_past(mpz_srcptr steps)
{
    if (mpz_sizeinbase(steps, 2) < 64)
        return log(mpz_get_d(steps) * (1 + 1e-6) + 1);
    long exponent = 0;
    const double fraction = mpz_get_d_2exp(&exponent, steps);
    return log(fraction * (1 + 1e-6)) + (double)exponent * M_LN2;
}

/* In a store of a chosen size, the width is that of a run with no step limit. */
static struct trial *best_trial(const struct planner *planner, size_t width)
{
    if (planner->allowance.chosen && !width) {
        struct finish_line no_limit = planner->line;
        no_limit.log_steps = most_count_digits(planner->match->machine) * M_LN10 + 1e-6;
        no_limit.most_gain = MOST_GAIN_IF_UNLIMITED;
        struct trial *trial = race_widths(planner->match, 0, no_limit);
        if (trial_log_steps(trial) <= planner->line.log_steps ||
            planner->line.log_steps >= no_limit.log_steps - M_LN2)
            return trial;
        /* It has gone too far to say what the deck will need. */
        width = trial->table.blocks.width;
        trial_free(trial);
    }
    struct finish_line line = planner->line;
    if (planner->allowance.chosen) /* there is no use in following more runs than it can hold */
        line.most_gain = MIN(line.most_gain, planner->allowance.columns);
    return race_widths(planner->match, width, line);
}

static void make_trial(struct planner *planner, size_t width)
{
    const struct machine *machine = planner->match->machine;
    SCOPED(extent) extent = extent_new(machine);
    planner->line.log_steps = log_just_past(extent.most_steps);
    const bool is_limited = extent.at_most_steps == OUTCOME_STEP_LIMIT;
    planner->line.most_gain = is_limited ? MOST_GAIN_IF_LIMITED : MOST_GAIN_IF_UNLIMITED;
    planner->line.is_hurried = planner->allowance.hurried;
    planner->line.is_at_drift = !is_limited;
    planner->trial = best_trial(planner, width);
}

static bool saw_the_end(const struct planner *planner)
{
    return planner->trial->state == TRIAL_ENDED ||
           trial_log_steps(planner->trial) >= planner->line.log_steps;
}

/* The runs that the tape is likely to gain. The trial saw how it deepens while the moves grow about
 * eightfold, and a deck is given twice the room for that to happen twice more. But runs are not
 * expected to grow faster than the steps. */
static size_t likely_gain(const struct planner *planner)
{
    const struct trial *trial = planner->trial;
    const double deepening = (double)trial->deepest / (double)trial->early_deepest;
    const double growth =
        MIN(deepening * deepening, exp(planner->line.log_steps - trial_log_steps(trial)));
    const double gain = 2 * growth * (double)(trial->deepest - trial->first_runs);
    return (size_t)MIN(gain, (double)planner->line.most_gain);
}

/* The runs that the tape may gain in a store, of which `taken` columns are spoken for. Too few
 * slots or rules only make a deck slow, but too little room ends its run, so the room gets most. */
static size_t allowed_gain(const struct planner *planner, size_t columns, size_t taken)
{
    const size_t runs = (MAX(columns, taken) - taken) / RLE_COLUMNS;
    const size_t seen = MIN(planner->trial->deepest - planner->trial->first_runs, runs * 3 / 4);
    return saw_the_end(planner) ? seen : MAX(seen, runs * 2 / 3);
}

/* The columns that are not memory. */
static size_t count_registers(const struct planner *planner, const struct rle_plan *plan)
{
    /* Tall constants are slow to spell, and any taller columns have just as many. */
    struct machine machine = *planner->match->machine;
    if (!machine_is_vast(&machine))
        machine.digits = MIN(machine.digits, 2 * MOST_DIGITS);
    struct match match = *planner->match;
    match.machine = &machine;
    SCOPED_POINTER(program) program = rle_lower(&match, plan);
    return program_columns(program) - program->memory + LATER_REGISTERS;
}

/* Returns the runs that the tape may gain. The plan is still the least that there can be. */
static size_t choose_gain(const struct planner *planner, const struct rle_plan *plan)
{
    const struct trial *trial = planner->trial;
    const size_t seen = trial->deepest - trial->first_runs;
    if (saw_the_end(planner) && !planner->allowance.chosen)
        return seen;
    /* Whether a side ends in a short block depends on the step limit, so one is allowed for. */
    const size_t taken = count_registers(planner, plan) + (size_t)LEAST_SLOTS * MOVE_COLUMNS +
                         (trial->first_runs + SIDES + SPARE_RUNS) * RLE_COLUMNS;
    const size_t allowed = allowed_gain(planner, planner->allowance.columns, taken);
    if (planner->allowance.chosen)
        return allowed;
    const size_t likely = MAX(likely_gain(planner), allowed_gain(planner, BABBAGE_COLUMNS, taken));
    return MIN(MAX(seen, likely), allowed);
}

/* Each rule needs columns for its constants, so in a small store the less useful must go, until
 * those that stay leave the table a third of what is free. Returns the columns for the table. */
static size_t fit_rules(const struct planner *planner, size_t columns, struct rle_plan *plan)
{
    const struct trial *trial = planner->trial;
    const size_t least = count_registers(planner, plan);
    const size_t free_columns = MAX(columns, least) - least;
    plan->drift = trial->drift;
    for (size_t most = trial->rules.count;; most = plan->rules.count * 3 / 4) {
        choose_rules(plan, trial, most);
        const size_t constants =
            plan->rules.count || plan->drift.steps ? count_registers(planner, plan) - least : 0;
        if (constants <= free_columns * 2 / 3)
            return free_columns - constants;
        if (!plan->rules.count)
            plan->drift.steps = 0;
    }
}

static size_t choose_slots(const struct planner *planner, size_t columns)
{
    const struct move_table *table = &planner->trial->table;
    const size_t moves = saw_the_end(planner) ? table->count : 2 * table->count;
    const size_t most = MIN(MAX(columns / MOVE_COLUMNS, LEAST_SLOTS), MOST_SLOTS);
    return best_slots(table, (moves + moves / 4 + LEAST_SLOTS) | 1, most);
}

struct rle_plan rle_least_plan(const struct machine *machine, size_t width)
{
    struct rle_plan plan = {blocks_new(machine, width), .slots = LEAST_SLOTS};
    SCOPED(start) start = start_new(machine, &plan.blocks);
    plan.room = start_runs(&start) + SPARE_RUNS;
    return plan;
}

struct rle_plan rle_plan(const struct match *match, struct allowance allowance, size_t width)
{
    struct planner planner = {match, .allowance = allowance};
    make_trial(&planner, width);
    const struct trial *trial = planner.trial;

    /* Programs are built to count their registers, and the least memory makes that quick. */
    struct rle_plan plan = rle_least_plan(match->machine, trial->table.blocks.width);
    plan.finds_loops = side_is_endless(match->machine, RIGHT_SIDE);
    const size_t gain = choose_gain(&planner, &plan);
    const size_t room = plan.room + gain;
    plan.room_suffices = saw_the_end(&planner) && trial->first_runs + gain >= trial->deepest;
    const size_t columns = allowance.columns - MIN(room * RLE_COLUMNS, allowance.columns);
    plan.slots = choose_slots(&planner, fit_rules(&planner, columns, &plan));
    plan.room = room;
    trial_free(planner.trial);
    return plan;
}
