/* Decodes what a deck printed, and compares it with a run of the reference interpreter. */
#include "engine/verify/verify.h"

#include "tmc/machine/search.h"
#include "tmc/watch.h"

enum {
    /* How far the reference goes into a run that is too long to check, to see that it is so. */
    GLANCE_STEPS = 100000,
    OUT_OF_REACH = 2 * MOST_CHECKED_CELLS, /* stands for any greater distance */
    MOST_FORESEEN = 1000000,               /* cells */
    /* A loop is followed for as many turns as take LOOP_STEPS, but within these bounds. */
    FEWEST_TURNS = 3,
    MOST_TURNS = 100,
    LOOP_STEPS = 100000,
    NEAR_STEPS = 5000, /* that take no time to speak of */
};

/* One check. */
struct checker {
    const struct result *result;
    struct check_limits limits;
    struct buffer *reason;
    struct endless_run run; /* of the reference */
    mpz_t start;            /* the number of the cell on which its first head started */
    unsigned turns;         /* of the result's loop, confirmed so far */
};

/* Gives the reason for what the check has come to, and returns that. */
__attribute__((format(printf, 3, 4))) static enum check
conclude(const struct checker *checker, enum check check, const char *format, ...)
{
    BUFFER_FORMAT_ARGUMENTS(checker->reason, format);
    return check;
}

static enum check too_many_steps(const struct checker *checker)
{
    return conclude(
        checker, CHECK_NONE,
        "the run is longer than the %s that the reference may take; --check-steps sets that limit",
        QUANTITY(checker->limits.steps, "step"));
}

static enum check too_many_cells(const struct checker *checker)
{
    return conclude(checker, CHECK_NONE, "the reference's tape would pass its limit of %s",
                    QUANTITY(MOST_CHECKED_CELLS, "cell"));
}

static enum check still_running(const struct checker *checker)
{
    const uint64_t steps = number_magnitude(checker->result->steps);
    const char *more = ", and the cards cannot have taken more";
    if (checker->run.now.steps >= steps)
        more = "";
    else if (checker->limits.cards_read == UNCOUNTED_CARDS)
        more = "; to look further, say with --max-cards how many cards were read";
    return conclude(checker, CHECK_DISAGREE,
                    "the deck reports %s, but the reference is still running after %s%s",
                    QUANTITY(steps, "step"), GROUPED(checker->run.now.steps), more);
}

/* Once the reference has gone as far as it should. */
static enum check compare(const struct checker *checker)
{
    const struct endless_run *run = &checker->run;
    if (run->now.outcome == OUTCOME_RUNNING && !checker->result->as_runs)
        return still_running(checker);
    SCOPED_INTEGER(first);
    mpz_sub_ui(first, checker->start, tape_head(&run->placed.tapes[0]));
    const bool same =
        result_agrees(&run->placed, checker->result, &run->now, first, checker->reason);
    return same ? CHECK_AGREE : CHECK_DISAGREE;
}

/* A damaged deck may claim any number of steps, and the reference must still come to an end. */
static uint64_t steps_in_cards(const struct checker *checker)
{
    if (checker->result->as_runs) /* a rule takes any number in a few cards */
        return MOST_STEPS;
    return (uint64_t)MIN(checker->limits.cards_read * MOST_STEPS_A_CARD, MOST_STEPS);
}

/* The deck's steps are those of one branch, so they do not bound a search. Its cards do, since it
 * must have tried every branch that the reference has to. */
static enum check check_search(struct checker *checker)
{
    if (checker->result->outcome == OUTCOME_OUT_OF_STORE)
        return conclude(checker, CHECK_NONE,
                        "the deck's search ran out of room, so there is no answer to check; "
                        "try tmc --max-steps, or tmc --run");
    const uint64_t work = steps_in_cards(checker);
    endless_advance(&checker->run, MIN(work, checker->limits.steps));
    const enum outcome outcome = checker->run.now.outcome;
    if (outcome == OUTCOME_OUT_OF_STORE)
        return conclude(checker, CHECK_NONE,
                        "the reference search needs more than its limit of %d MiB",
                        MOST_SEARCH_MIB);
    if (outcome == OUTCOME_RUNNING && checker->limits.steps < work)
        return too_many_steps(checker);
    return compare(checker);
}

/* For a result of too many steps. A wrong count must not excuse a short run from its check. */
static enum check check_start(struct checker *checker)
{
    struct endless_run *run = &checker->run;
    endless_advance(run, MIN(checker->limits.steps, GLANCE_STEPS));
    if (run->now.outcome == OUTCOME_RUNNING || run->out_of_cells)
        return too_many_steps(checker);
    return conclude(checker, CHECK_DISAGREE,
                    "the deck reports %s steps, but the reference stops after %s",
                    GROUPED_INTEGER(checker->result->steps), GROUPED(run->now.steps));
}

static enum check check_whole(struct checker *checker)
{
    struct endless_run *run = &checker->run;
    const uint64_t steps = MIN(number_magnitude(checker->result->steps), steps_in_cards(checker));
    watch_reference(run, steps);
    if (run->out_of_cells)
        return too_many_cells(checker);
    if (run->now.outcome == OUTCOME_RUNNING && run->work < steps)
        return conclude(checker, CHECK_NONE, "interrupted when the reference had taken %s",
                        QUANTITY(run->work, "step"));
    /* A deck that runs out of store stops just as it would at a step limit: before it looks for a
     * transition. */
    if (checker->result->outcome == OUTCOME_OUT_OF_STORE && run->work == steps &&
        configuration_ending(&run->placed, &run->now) == OUTCOME_RUNNING)
        run->now.outcome = OUTCOME_OUT_OF_STORE;
    return compare(checker);
}

/* Takes the reference on to a step, if the limits allow. False if it has not come so far. */
static bool run_to(struct checker *checker, mpz_srcptr step)
{
    if (number_magnitude(step) > checker->limits.steps)
        return false;
    const uint64_t steps = number_magnitude(step) - checker->run.work;
    if (steps <= NEAR_STEPS)
        endless_advance(&checker->run, steps);
    else
        watch_reference(&checker->run, number_magnitude(step));
    return checker->run.now.outcome == OUTCOME_RUNNING &&
           number_magnitude(step) == checker->run.work;
}

/* From the loop's start. False at the first turn that does not end as it should. */
static bool follow_turns(struct checker *checker)
{
    const struct loop *loop = &checker->result->loop;
    const struct endless_run *run = &checker->run;
    const uint64_t first_step = run->work;
    const uint32_t state = run->now.state;
    const int64_t head = endless_head_place(run);
    int64_t shift = cells_between(loop->gains[LEFT_SIDE], loop->gains[RIGHT_SIDE], OUT_OF_REACH);
    SCOPED_INTEGER(end);
    mpz_set(end, loop->from);
    while (checker->turns < FEWEST_TURNS ||
           (checker->turns < MOST_TURNS && run->work - first_step < LOOP_STEPS)) {
        mpz_add(end, end, loop->period);
        mpz_addmul_ui(end, loop->slowing, checker->turns);
        if (!run_to(checker, end))
            break;
        /* A loop that slows does not say how far it moves the head, so its first turn must. */
        if (checker->turns == 0 && mpz_sgn(loop->slowing) > 0)
            shift = endless_head_place(run) - head;
        if (run->now.state != state ||
            endless_head_place(run) != head + shift * (checker->turns + 1))
            return false;
        checker->turns++;
    }
    return true;
}

/* No run can show that a loop lasts for ever, but one may show that it does not. */
static enum check check_loop(struct checker *checker)
{
    const struct endless_run *run = &checker->run;
    const bool regular = !run_to(checker, checker->result->loop.from) || follow_turns(checker);
    if (regular && (run->now.outcome == OUTCOME_RUNNING || run->out_of_cells))
        return CHECK_AGREE;
    return conclude(checker, CHECK_DISAGREE,
                    "the deck says that the machine never halts, but the reference %s after %s",
                    regular ? "stops" : "has left its loop", QUANTITY(run->work, "step"));
}

/* At -O3 the reference starts on few more cells than hold the head and the input, and its tape
 * grows as far as the machine's own does. So the cost follows the steps, however large the cells'
 * numbers are. `near` is a copy of the machine. False if even those cells are too many. */
static bool start_near_head(struct checker *checker, struct machine *near)
{
    SCOPED(extent) extent = extent_new(near);
    struct tape *tape = &near->tapes[0];
    /* These cells are counted from the head's start. */
    const int64_t origin =
        tape->input.count ? cells_between(extent.head, extent.origin, OUT_OF_REACH) : 0;
    const struct cell_range input = {origin, origin + (int64_t)tape->input.count};
    const struct cell_range whole = {-nearest_within(extent.cells[LEFT_SIDE], 0, OUT_OF_REACH),
                                     nearest_within(extent.cells[RIGHT_SIDE], 0, OUT_OF_REACH)};
    /* The reference is quicker if it is given at once the cells between the head's start and its
     * end, and a blank cell more does no harm if the deck is wrong. */
    const int64_t head = cells_between(extent.head, checker->result->tapes[0].head, MOST_FORESEEN);
    const struct cell_range foreseen = {MIN(head, 0), MAX(head, 0) + 1};
    const struct cell_range cells = range_join(input, range_intersect(foreseen, whole));
    tape->length = number_of((uint64_t)(cells.end - cells.first));
    tape->head = number_of((uint64_t)-cells.first);
    tape->origin = number_of((uint64_t)(origin - cells.first));
    if (tape_length(tape) > MOST_CHECKED_CELLS)
        return false;
    checker->run = endless_run_new(near, MOST_CHECKED_CELLS);
    checker->run.tapes[0].to_gain[LEFT_SIDE] = cells.first - whole.first;
    checker->run.tapes[0].to_gain[RIGHT_SIDE] = whole.end - cells.end;
    mpz_set(checker->start, extent.head);
    return true;
}

static enum check check_moment(struct checker *checker)
{
    if (checker->run.machine->nondeterministic)
        return check_search(checker);
    if (number_magnitude(checker->result->steps) > checker->limits.steps)
        return check_start(checker);
    return check_whole(checker);
}

/* Gives `judge` a new run of the reference. `machine` is a copy, which shares the transitions and
 * the input. */
static enum check run_reference(struct checker *checker, struct machine machine,
                                enum check (*judge)(struct checker *))
{
    if (!checker->result->as_runs) {
        checker->run = endless_run_new(&machine, MOST_CELLS);
        mpz_set_ui(checker->start, tape_head(&machine.tapes[0]));
    } else if (!start_near_head(checker, &machine)) {
        return too_many_cells(checker);
    }
    const enum check check = judge(checker);
    endless_run_free(&checker->run);
    return check;
}

void verdict_check(struct verdict *verdict, const struct machine *machine,
                   struct check_limits limits)
{
    const struct result *result = verdict->result;
    if (limits.steps == NO_STEP_LIMIT)
        limits.steps = result->as_runs ? USUAL_CHECK_STEPS : MOST_STEPS;
    struct checker checker = {result, limits, .reason = &verdict->reason};
    mpz_init(checker.start);
    /* A loop goes on past any step limit, and may be in reach though the result's step is not. */
    struct machine unlimited = *machine;
    unlimited.max_steps = NO_NUMBER;
    enum check check = CHECK_AGREE;
    if (result->never_halts)
        check = run_reference(&checker, unlimited, check_loop);
    if (check == CHECK_AGREE && limits.loop_suffices && checker.turns >= FEWEST_TURNS &&
        mpz_cmp_ui(result->steps, NEAR_STEPS) > 0)
        check = CHECK_NONE;
    if (check == CHECK_AGREE)
        check = run_reference(&checker, *machine, check_moment);
    verdict->check = check;
    verdict->turns = check == CHECK_DISAGREE ? 0 : checker.turns;
    mpz_clear(checker.start);
}

struct verdict verdict_reach(const struct notes *notes, const char *printed,
                             const struct check_limits *limits)
{
    /* A print-out that cannot be decoded disagrees too. */
    struct verdict verdict = {.check = limits ? CHECK_DISAGREE : CHECK_NONE};
    verdict.result = printout_read(notes->machine, notes->layout, printed, &verdict.reason);
    if (!verdict.result)
        return verdict;
    const enum outcome outcome = verdict.result->outcome;
    verdict.cut_short =
        outcome == OUTCOME_OUT_OF_STORE || (outcome == OUTCOME_OFF_TAPE && notes->default_tape);
    if (limits)
        verdict_check(&verdict, notes->machine, *limits);
    return verdict;
}

struct verdict verdict_so_far(const struct notes *notes, const struct engine *engine)
{
    struct verdict verdict = {.check = CHECK_NONE};
    if (inspect_at_view(notes, engine))
        verdict.result = inspect_result(notes, engine);
    if (!verdict.result) {
        buffer_add(&verdict.reason, "interrupted where the store does not show the tape");
        return verdict;
    }
    verdict.result->outcome = OUTCOME_RUNNING; /* its column means nothing yet */
    buffer_add(&verdict.reason, "interrupted; this is the machine as the store had it");
    return verdict;
}

void verdict_free(struct verdict *verdict)
{
    result_free(verdict->result);
    buffer_free(&verdict->reason);
}
