/* Chooses the constructions for one machine, compares a deck of each, and counts what happened. */
#include "engine/tmdiff/campaign.h"

#include "engine/run.h"
#include "engine/verify/verify.h"
#include "tmc/machine/blocks.h"

/* At -O3 a deck may go much further than the reference can follow, or never stop. So the deck of a
 * long machine is first run with no check, to learn how much of it can be checked. */

enum { MOST_UNCHECKED_CARDS = 1000000000 };

static bool ends_within(struct endless_run *run, uint64_t steps)
{
    if (run->now.outcome == OUTCOME_RUNNING && steps > run->work)
        endless_advance(run, steps - run->work);
    return run->now.outcome != OUTCOME_RUNNING && !run->out_of_cells;
}

static void explain_cut(const struct result *result, struct buffer *note)
{
    if (!result)
        buffer_format(note, "the deck has no result after %s",
                      QUANTITY(MOST_UNCHECKED_CARDS, "card"));
    else if (result->never_halts)
        buffer_add(note, "the deck finds that the machine never halts");
    else
        buffer_format(note, "the deck gives %s after %s steps, which the reference cannot confirm",
                      outcome_name(result->outcome), GROUPED_INTEGER(result->steps));
    buffer_format(note, "; only the first %s are compared", QUANTITY(PARTIAL_STEPS, "step"));
}

/* Makes sure that the machine stops within the reference's reach. True if that took a step limit
 * which cuts its run short; `note` then says what the deck gives without one. */
static bool long_run_cut(struct machine *machine, const struct construction *construction,
                         struct buffer *note)
{
    SCOPED(endless_run) run = endless_run_new(machine, MOST_CELLS);
    if (ends_within(&run, tapes_sizing_steps(machine)))
        return false;
    SCOPED_POINTER(result) result = run_unchecked(machine, construction, MOST_UNCHECKED_CARDS);
    const bool in_reach = result && mpz_cmp_ui(result->steps, USUAL_CHECK_STEPS) <= 0;
    if ((in_reach && ends_within(&run, number_magnitude(result->steps))) ||
        machine_step_limit(machine) <= PARTIAL_STEPS)
        return false;
    explain_cut(result, note);
    machine->max_steps = number_of(PARTIAL_STEPS);
    return true;
}

/* A branch-free deck reads all its cards several times a step, so it is rationed. */
enum {
    BRANCH_FREE_WORK = 600, /* steps times columns */
    BRANCH_FREE_TURNS = 4,  /* it takes only one of this many of its turns */
    MOST_BRANCH_FREE_COLUMNS = 300,
    BRANCH_FREE_DEPTH = 2, /* steps of a search, each of which it takes many times */
};

/* What one deck may take in marking, so that no machine holds up the others: some seconds, and some
 * hundreds of megabytes. Work is counted and not timed, so a busy computer gives the same marks.
 * The Engine skips through ladders, so cards measure it only in a branch-free deck, whose slices
 * are long. */
enum {
    MARKING_SLICES = 3000,
    MARKING_SEARCH_SLICES = 150, /* fewer, since a search computes with long numbers */
    MARKING_BRANCH_FREE_CARDS = 1000000000,
    MARKING_COLUMNS = 500000,
};

/* In a census of a class: the cards after which a machine is left undecided, and the steps for
 * which the reference follows one that has not halted. */
enum { CENSUS_CARDS = 30000000, CENSUS_CHECK_STEPS = 1000000 };

/* Whether a head ever leaves the packed column that it starts in. */
static bool crosses_column(const struct machine *machine, size_t width)
{
    SCOPED(endless_run) run = endless_run_new(machine, MOST_CELLS);
    while (run.now.outcome == OUTCOME_RUNNING) {
        endless_advance(&run, 1);
        for (size_t t = 0; t < machine->tape_count; t++) {
            const int64_t head = run.now.tapes[t].head;
            if (head < 0 || (size_t)head / width != tape_head(&machine->tapes[t]) / width)
                return true;
        }
    }
    return false;
}

/* Lowers the step limit to what a branch-free deck can afford. False if it can afford none. */
static bool ration_steps(struct machine *machine, uint64_t steps)
{
    /* Roughly: a column for each entry of the table and each cell. */
    size_t columns = machine->states.count * machine->symbols.count * machine->tape_count;
    for (size_t t = 0; t < machine->tape_count; t++)
        columns += tape_length(&machine->tapes[t]);
    if (columns > MOST_BRANCH_FREE_COLUMNS)
        return false;
    const uint64_t affordable = 1 + BRANCH_FREE_WORK / (1 + columns * machine->tape_count);
    if (machine->nondeterministic)
        machine->max_steps = number_of(MIN(machine_step_limit(machine), BRANCH_FREE_DEPTH));
    else if (steps > affordable)
        machine->max_steps = number_of(affordable);
    return true;
}

static size_t width_for(const struct work *work, const struct machine *machine)
{
    if (work->construction.level == RUNS_LEVEL)
        return MIN(work->task.cells_per_column, blocks_widest(machine));
    return work->task.cells_per_column;
}

static void count_comparison(struct work *work)
{
    const struct comparison *comparison = &work->latest;
    if (comparison->status == COMPARISON_SKIPPED) {
        work->figures.skipped++;
        return;
    }
    work->figures.decks++;
    if (work->construction.level == RUNS_LEVEL) {
        work->figures.o3_decks++;
        work->figures.used_rules += comparison->used_rules;
        work->figures.out_of_store +=
            comparison->outcome == OUTCOME_OUT_OF_STORE && !comparison->never_halts;
    } else if (work->width == 0) {
        work->width = comparison->width;
    }
}

static void promote_stand_in(struct work *work)
{
    machine_free(work->machine);
    work->machine = work->stand_in;
    work->stand_in = NULL;
}

struct harness work_harness(const struct campaign *campaign, struct work *work)
{
    struct harness harness = campaign->harness;
    if (campaign->source.census) {
        work->construction.hurried = true;
        harness.most_cards = CENSUS_CARDS;
        harness.check_steps = CENSUS_CHECK_STEPS;
    }
    if (!campaign->marking)
        return harness;
    harness.most_slices = work->machine->nondeterministic ? MARKING_SEARCH_SLICES : MARKING_SLICES;
    if (work->construction.branch_free)
        harness.most_cards = MARKING_BRANCH_FREE_CARDS;
    /* -O3 would take a limit for an offer, and its decks are small. */
    if (work->construction.level != RUNS_LEVEL)
        work->construction.most_columns = MARKING_COLUMNS;
    if (work->first.outcome == OUTCOME_RUNNING)
        harness.output = &work->output;
    return harness;
}

/* Does nothing once a deck has disagreed. */
static void try_construction(const struct campaign *campaign, struct work *work, size_t index)
{
    if (work->figures.disagreements > 0)
        return;
    struct construction *construction = &work->construction;
    *construction = campaign->constructions[index];
    struct machine *machine = work->machine;
    if (construction->level == RUNS_LEVEL && work->stand_in)
        machine = work->stand_in;
    const struct number max_steps = machine->max_steps;
    /* A level that cannot take the machine is worth a mention only if no other was asked for. */
    if (!construction_takes(construction, machine) && work->figures.decks > 0)
        return;
    if (construction_packs(construction) && !construction->cells_per_column)
        construction->cells_per_column = width_for(work, machine);
    if (construction->branch_free && campaign->may_shorten &&
        !ration_steps(machine, work->first.steps)) {
        work->figures.skipped++;
        return;
    }

    const struct harness harness = work_harness(campaign, work);
    work->latest = compare_machine(&harness, machine, construction);
    count_comparison(work);
    if (work->latest.status == COMPARISON_DISAGREES || work->latest.status == COMPARISON_NOT_RUN) {
        work->figures.disagreements++;
        if (machine == work->stand_in)
            promote_stand_in(work);
        return;
    }
    const bool is_first = machine == work->machine && work->first.outcome == OUTCOME_RUNNING;
    if (work->latest.status == COMPARISON_AGREES && is_first)
        work->first = work->latest;
    machine->max_steps = max_steps;
}

/* From the highest level down, since that has the smallest and fastest decks. If one is given up, a
 * lower level would be slower still. */
static void try_one_deck(const struct campaign *campaign, struct work *work)
{
    for (size_t i = campaign->always; i > 0; i--) {
        work->figures.skipped = 0; /* it counts only if no level takes the machine */
        try_construction(campaign, work, i - 1);
        if (work->latest.status != COMPARISON_SKIPPED)
            return;
    }
}

static void try_constructions(const struct campaign *campaign, struct work *work)
{
    /* A machine that the user named by itself is worth every construction. */
    const bool own_file = work->task.file && !work->task.line;
    const size_t always = own_file ? campaign->construction_count : campaign->always;
    for (size_t i = 0; i < always; i++)
        try_construction(campaign, work, i);

    /* The other constructions take turns, one to a machine. */
    const size_t others = campaign->construction_count - always;
    if (others == 0)
        return;
    const size_t turn = always + work->task.number % others;
    const uint64_t round = work->task.number / others;
    if (!campaign->constructions[turn].branch_free || round % BRANCH_FREE_TURNS == 0)
        try_construction(campaign, work, turn);
}

/* A random machine that -O3 cannot take gets a long one in its place. If -O3 is the only level, the
 * stand-in is the machine. */
static void choose_stand_in(const struct campaign *campaign, struct work *work)
{
    enum { DEFAULT_LONG_STEPS = 20000 };
    const struct source *source = &campaign->source;
    size_t at_runs = 0;
    for (size_t i = 0; i < campaign->construction_count; i++)
        at_runs += campaign->constructions[i].level == RUNS_LEVEL;
    if (at_runs == 0 || campaign->marking || source->count == 0 ||
        machine_suits_runs(work->machine))
        return;
    work->stand_in = long_machine(source->seed, work->task.number,
                                  given_or(source->max_steps, DEFAULT_LONG_STEPS));
    if (at_runs == campaign->construction_count)
        promote_stand_in(work);
}

static void count_machine(struct work *work, enum outcome outcome, uint64_t steps)
{
    struct figures *figures = &work->figures;
    figures->machines++;
    figures->several_tapes += work->machine->tape_count > 1;
    figures->nondeterministic += work->machine->nondeterministic;
    if (work->width > 0 && !machine_is_endless(work->machine))
        figures->crossings += crosses_column(work->machine, work->width);
    if (outcome == OUTCOME_RUNNING)
        return;
    figures->outcomes[outcome]++;
    /* A band for each number of digits. The last takes all longer runs. */
    size_t band = 0;
    for (; steps >= 10 && band < STEP_BANDS - 1; steps /= 10)
        band++;
    figures->step_bands[band]++;
}

static void count_in_census(struct work *work, uint64_t class_limit)
{
    const struct comparison *first = &work->first;
    enum fate fate = FATE_UNDECIDED;
    if (first->never_halts)
        fate = FATE_NEVER_HALTS;
    else if (ended_by_itself(first->outcome))
        fate = FATE_HALTS;
    work->figures.fates[fate]++;
    work->figures.partly_checked += first->unchecked && fate != FATE_UNDECIDED;
    /* A disagreement is shrunk, and only a machine that stops can be. */
    if (fate != FATE_HALTS)
        work->machine->max_steps = number_of(CENSUS_CHECK_STEPS);
    /* The spread is that of a campaign with the class's step limit, as the JSON says. */
    if (fate == FATE_HALTS && first->steps <= class_limit)
        count_machine(work, first->outcome, first->steps);
    else
        count_machine(work, OUTCOME_STEP_LIMIT, class_limit);
}

void work_count_one_deck(struct work *work)
{
    count_comparison(work);
    work->figures.partly_checked += work->latest.unchecked;
    if (work->latest.status == COMPARISON_AGREES)
        work->first = work->latest;
    else
        work->figures.disagreements++;
    count_machine(work, work->first.outcome, work->first.steps);
}

void work_run(const struct campaign *campaign, struct work *work)
{
    const struct source *source = &campaign->source;
    choose_stand_in(campaign, work);
    if (source->for_runs && !source->census && machine_suits_runs(work->machine) &&
        long_run_cut(work->machine, &campaign->constructions[0], &work->note))
        work->figures.partly_checked++;
    if (campaign->one_deck)
        try_one_deck(campaign, work);
    else
        try_constructions(campaign, work);
    machine_free(work->stand_in);
    if (source->census)
        count_in_census(work, source->enumeration.steps);
    else
        count_machine(work, work->first.outcome, work->first.steps);
}
