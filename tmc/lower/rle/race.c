/* The right width can be millions of times as fast as its neighbour, since a pattern makes runs
 * only if its period divides the width. But a pattern may set in late, so no width is ever dropped.
 * In each round the most promising trial, the leader, adds a third to its work. The second goes on
 * until it has done half as much, the third a third, and so on. After the early rounds only the
 * leader goes on, unless it finds no pattern or falls behind. */
#include "tmc/lower/rle/trial.h"

#include <math.h>

enum {
    /* The work of a leader. */
    FIRST_WORK = 4000,
    LAST_WORK = 8000000,  /* a tenth of a second, or so */
    MOST_WORK = 16000000, /* of all trials together */
    WORK_A_DIGIT = 2000,  /* more than both, for each digit of the steps past Babbage's 50 */
    HASTE = 30,           /* by which those two are divided, in a hurry */
    LEAST_WORK = 300,     /* that a trial gets, however far down it stands */
    /* The others share in this much, and in more for each run that the furthest tape has gained. */
    SHARED_WORK = 100000,
    SHARED_WORK_A_RUN = 20,
    WIDER_WORK_A_RUN = 4, /* for each wider trial, once one has finished */
    /* Wide blocks can buy any speed with a large enough table. So a trial waits while it knows more
     * moves than this, and one more for each of those runs. */
    MOST_KNOWN = 600,
    LOOK_AHEAD = 100,    /* trials are judged at this many times the steps of the furthest */
    FURTHEST_LOOK = 600, /* as a logarithm; costs further off would pass the range of a double */
    TRIAL_SPEED = 3,     /* over that of a deck */
    CHEAP_DECK = 40000,  /* a cost that is lost in the time that any deck takes to load */
};

/* A trial displaces the leader only if it promises to cost less by this factor. */
#define CLEARLY_LESS 0.75

/* How far a trial has come. Neither count is zero. */
struct milestone {
    double log_steps, moves_known, runs;
};

struct entrant {
    struct trial *trial; /* NULL until its first round */
    size_t width;
    struct milestone earlier, later; /* at least twice as many steps apart */
    double cost;                     /* expected, in moves */
};

struct race {
    const struct match *match;
    struct finish_line line;
    uint64_t shared;                       /* the work that those behind the leader share in */
    size_t runs_gained;                    /* by the furthest trial, at the last ranking */
    struct entrant entrants[WIDEST_BLOCK]; /* the most promising first */
    size_t count;
    struct trial *finisher; /* the cheapest that has finished, if any has */
};

static bool has_finished(const struct race *race, const struct trial *trial)
{
    return trial->state == TRIAL_ENDED || trial_log_steps(trial) >= race->line.log_steps;
}

static bool is_in_race(const struct race *race, const struct trial *trial)
{
    return trial->state == TRIAL_GOING && trial->table.count <= MOST_KNOWN + race->runs_gained;
}

static struct milestone milestone_of(const struct trial *trial)
{
    return (struct milestone){trial_log_steps(trial), (double)MAX(trial->table.count, 1),
                              (double)trial->deepest};
}

/* What the deck's memory would cost aerun. Its hash table is kept about two thirds full. */
static double cost_of_memory(struct milestone milestone)
{
    return COLUMN_COST *
           (1.5 * MOVE_COLUMNS * milestone.moves_known + RLE_COLUMNS * milestone.runs);
}

static double cost_so_far(const struct trial *trial)
{
    return (double)trial_work(trial) + cost_of_memory(milestone_of(trial));
}

/* What a quantity will be multiplied by when the steps are, if it goes on growing as the same power
 * of them; but no faster than they do. The last two are logarithms. */
static double further_growth(double growth, double growth_of_steps, double further_steps)
{
    const double power = log(growth) / MAX(growth_of_steps, log(1.1));
    return exp(further_steps * MIN(power, 1));
}

/* The cost of going on to so many steps, with moves at the same rate as so far. */
static double expected_cost(const struct entrant *entrant, double log_steps)
{
    const struct trial *trial = entrant->trial;
    const struct milestone earlier = entrant->earlier;
    struct milestone now = milestone_of(trial);
    const double further = MIN(MAX(log_steps - now.log_steps, 0), FURTHEST_LOOK);
    const double lately = now.log_steps - earlier.log_steps;
    now.moves_known *= further_growth(now.moves_known / earlier.moves_known, lately, further);
    now.runs *= further_growth(now.runs / earlier.runs, lately, further);
    return (double)trial_work(trial) + (double)trial->moves * expm1(further) + cost_of_memory(now);
}

/* The narrower first among equals, so that the order is the same everywhere. */
static int by_cost(const void *first, const void *second)
{
    const struct entrant *a = first;
    const struct entrant *b = second;
    if (a->cost != b->cost)
        return a->cost < b->cost ? -1 : 1;
    return (int)a->width - (int)b->width;
}

static struct trial *furthest(const struct race *race)
{
    struct trial *best = race->entrants[0].trial;
    for (size_t i = 1; i < race->count; i++)
        if (trial_log_steps(race->entrants[i].trial) > trial_log_steps(best))
            best = race->entrants[i].trial;
    return best;
}

static void rank(struct race *race)
{
    const struct trial *ahead = furthest(race);
    const double log_steps = log(LOOK_AHEAD) + trial_log_steps(ahead);
    race->runs_gained = ahead->deepest - ahead->first_runs;
    for (size_t i = 0; i < race->count; i++) {
        struct entrant *entrant = &race->entrants[i];
        const bool is_going = is_in_race(race, entrant->trial);
        entrant->cost = is_going ? expected_cost(entrant, log_steps) : INFINITY;
    }
    race->entrants[0].cost *= CLEARLY_LESS;
    qsort(race->entrants, race->count, sizeof *race->entrants, by_cost);
}

static void enter(const struct race *race, struct entrant *entrant)
{
    if (entrant->trial)
        return;
    entrant->trial = trial_new(race->match, entrant->width, race->line.most_gain);
    entrant->earlier = entrant->later = milestone_of(entrant->trial);
}

static void advance(const struct race *race, struct entrant *entrant, uint64_t work)
{
    trial_advance(entrant->trial, MAX(work, LEAST_WORK), race->line.log_steps);
    if (trial_log_steps(entrant->trial) >= M_LN2 + entrant->later.log_steps) {
        entrant->earlier = entrant->later;
        entrant->later = milestone_of(entrant->trial);
    }
}

static uint64_t a_third_more(const struct trial *trial)
{
    return trial_work(trial) * 4 / 3;
}

static void seek_drift(const struct race *race, struct trial *trial)
{
    drift_seek(trial);
    if (trial->drift.steps && race->line.is_at_drift)
        trial->state = TRIAL_ENDED;
}

/* Most drifts are short and start at once. The sooner one is proved, the smaller its deck. */
static void seek_early_drift(const struct race *race, struct trial *trial)
{
    for (uint64_t work = FIRST_WORK / 64; work < FIRST_WORK; work *= 4) {
        trial_advance(trial, work, race->line.log_steps);
        if (has_finished(race, trial))
            return;
        seek_drift(race, trial);
    }
}

/* Stops at the first trial to finish. Returns the work that all have done so far. */
static uint64_t run_round(struct race *race, uint64_t work)
{
    const uint64_t most_shared = SHARED_WORK + SHARED_WORK_A_RUN * race->runs_gained;
    race->shared = MAX(race->shared, MIN(work, most_shared));
    uint64_t done = 0;
    for (size_t i = 0; i < race->count && !race->finisher; i++) {
        struct entrant *entrant = &race->entrants[i];
        enter(race, entrant);
        if (is_in_race(race, entrant->trial))
            advance(race, entrant, i == 0 ? work : race->shared / (i + 1));
        if (i == 0 && !has_finished(race, entrant->trial))
            seek_drift(race, entrant->trial);
        if (has_finished(race, entrant->trial))
            race->finisher = entrant->trial;
        done += trial_work(entrant->trial);
    }
    return done;
}

/* The first to finish need not make the cheapest deck. Another goes on while it promises to save
 * more than its own trial will cost. */
static void seek_cheaper(struct race *race, struct entrant *entrant)
{
    const double cost = cost_so_far(race->finisher);
    const double log_steps = MIN(trial_log_steps(race->finisher), race->line.log_steps);
    const double worthwhile = cost - (double)trial_work(race->finisher) / TRIAL_SPEED;
    if (cost < CHEAP_DECK || (race->finisher->drift.steps && race->line.is_at_drift))
        return;
    enter(race, entrant);
    const struct trial *trial = entrant->trial;
    /* Where there is no pattern, wider blocks make fewer runs. But that shows only once their table
     * has stopped growing. */
    if (entrant->width > race->finisher->table.blocks.width) {
        const size_t gained = race->finisher->deepest - race->finisher->first_runs;
        while (trial->state == TRIAL_GOING && !has_finished(race, trial) &&
               trial_work(trial) < gained * WIDER_WORK_A_RUN)
            advance(race, entrant, a_third_more(trial));
    }
    while (trial->state == TRIAL_GOING && !has_finished(race, trial) &&
           expected_cost(entrant, log_steps) < worthwhile)
        advance(race, entrant, a_third_more(trial));
    if (has_finished(race, trial) && cost_so_far(trial) < cost)
        race->finisher = entrant->trial;
}

/* A machine may need a rule only in its very last loop, so a trial that keeps gaining digits is let
 * go on to the end, however tall the columns are. */
static uint64_t earned_work(const struct trial *trial)
{
    const double digits = trial_log_steps(trial) / M_LN10;
    return (uint64_t)MAX(digits - MOST_DIGITS, 0) * WORK_A_DIGIT;
}

static bool has_seen_drift(const struct race *race)
{
    for (size_t i = 0; i < race->count; i++)
        if (race->entrants[i].trial && race->entrants[i].trial->drift.steps)
            return true;
    return false;
}

static struct trial *cheapest_finisher(struct race *race)
{
    for (size_t i = 0; i < race->count; i++)
        seek_cheaper(race, &race->entrants[i]);
    return race->finisher;
}

static struct trial *run_race(struct race *race)
{
    const uint64_t haste = race->line.is_hurried ? HASTE : 1;
    const uint64_t last_work = LAST_WORK / haste;
    enter(race, &race->entrants[0]);
    seek_early_drift(race, race->entrants[0].trial);
    for (uint64_t work = FIRST_WORK;;) {
        const uint64_t done = run_round(race, work);
        if (race->finisher)
            return cheapest_finisher(race);
        rank(race);
        const struct trial *leader = race->entrants[0].trial;
        work = MAX(a_third_more(leader), FIRST_WORK);
        const uint64_t earned = earned_work(leader);
        if (work > last_work + earned || done > MOST_WORK / haste + earned ||
            !is_in_race(race, leader))
            break;
    }
    /* A smaller goal may have been reached by any trial, so the winner must go as far. */
    trial_advance(race->entrants[0].trial, last_work, trial_log_steps(furthest(race)));
    struct trial *winner = furthest(race);
    trial_advance(winner, last_work, race->line.log_steps);
    if (!has_finished(race, winner))
        return winner;
    race->finisher = winner;
    return cheapest_finisher(race);
}

/* A drift is proved for one width, and only by a leader. If the machine seems to have one that the
 * winner has missed, its width is tried again from the start. */
static void recover_drift(const struct race *race, struct trial *winner)
{
    const bool is_likely = winner->state == TRIAL_TOO_DEEP || has_seen_drift(race);
    if (!is_likely || winner->drift.steps)
        return;
    struct trial *again = trial_new(race->match, winner->table.blocks.width, race->line.most_gain);
    while (again->state == TRIAL_GOING && !again->drift.steps &&
           trial_work(again) < trial_work(winner)) {
        trial_advance(again, MAX(a_third_more(again), FIRST_WORK), INFINITY);
        drift_seek(again);
    }
    winner->drift = again->drift;
    trial_free(again);
}

struct trial *race_widths(const struct match *match, size_t width, struct finish_line line)
{
    struct race race = {match, line, .count = width ? 1 : blocks_widest(match->machine)};
    for (size_t i = 0; i < race.count; i++)
        race.entrants[i].width = width ? width : i + 1;
    struct trial *winner = run_race(&race);
    recover_drift(&race, winner);
    for (size_t i = 0; i < race.count; i++)
        if (race.entrants[i].trial != winner)
            trial_free(race.entrants[i].trial);
    return winner;
}
