/* -O3's proved rules and plans, apart from the trial that chose them. */
#include "tests/suites/suites.h"

#include "engine/tmdiff/comparison.h"
#include "engine/tmdiff/source.h"
#include "lib/limits.h"
#include "lib/random.h"
#include "tmc/lower/rle/rle.h"
#include "tmc/machine/reference.h"

#define CHAMPION_3X3 "1RB2LA1LC_0LA2RB1LB_1RZ1RA1RC"
#define CHAMPION_5X2 "1RB1LC_1RC1RB_1RD0LE_1LA1LD_1RZ0LA"

enum { SEED = 13, STEPS = 20000, OTHER_CELLS = 7, MOST_EXCESS = 5, SAMPLES = 12 };

static struct machine *parse_endless(const char *text, const char *input, uint64_t max_steps)
{
    struct reading reading = {.keep_endless = true};
    reading.overrides.inputs = (struct texts){.items = {input}, .count = 1};
    reading.overrides.max_steps = number_of(max_steps);
    struct machine *machine = machine_parse(text, "test", 1, &reading);
    ck_assert_msg(machine, "%s", reading.error.message);
    reading_free(&reading);
    return machine;
}

static struct rle_plan plan_in(const struct machine *machine, struct allowance allowance,
                               size_t width)
{
    SCOPED(match) match = {0};
    struct error error;
    ck_assert(match_build(&match, machine, &error));
    return rle_plan(&match, allowance, width);
}

static struct rle_plan plan_for(const struct machine *machine, size_t width)
{
    return plan_in(machine, (struct allowance){BABBAGE_COLUMNS, .chosen = false}, width);
}

/* A tape on which a rule should hold. */
struct sample {
    const struct rule *rule;
    const struct blocks *blocks;
    int64_t counts[SIDES][DEEPEST_RULE];
    uint8_t others[SIDES][OTHER_CELLS]; /* beyond the runs, unless they reach a wall */
};

/* Returns whether there is more tape beyond the block. */
static bool add_block(const struct blocks *blocks, uint64_t block, struct buffer *cells)
{
    uint8_t digits[WIDEST_BLOCK];
    buffer_bytes(cells, (const char *)digits, block_cells(blocks, block, WIDEST_BLOCK, digits));
    return block != WALL;
}

/* From the head outward, after so many turns. */
static struct buffer side_cells(const struct sample *sample, enum side side, int64_t turns)
{
    const struct rule *rule = sample->rule;
    const struct block_context context = context_parts(sample->blocks, rule->context);
    struct buffer cells = {0};
    bool open = side == context.side || add_block(sample->blocks, context.behind, &cells);
    for (size_t depth = 0; depth < rule->depths[side]; depth++) {
        const struct rule_run *run = &rule->runs[side][depth];
        for (int64_t i = sample->counts[side][depth] + turns * run->change; i > 0; i--)
            open = add_block(sample->blocks, run->block, &cells);
    }
    if (open)
        buffer_bytes(&cells, (const char *)sample->others[side], OTHER_CELLS);
    return cells;
}

static struct tape lay_out(const struct sample *sample, int64_t turns)
{
    struct buffer left = side_cells(sample, LEFT_SIDE, turns);
    struct buffer right = side_cells(sample, RIGHT_SIDE, turns);
    struct tape tape = {.length = number_of(left.length + right.length),
                        .head = number_of(left.length),
                        .origin = number_of(0)};
    if (context_side(sample->rule->context) == LEFT_SIDE)
        tape.head.word--;
    tape.input.count = tape_length(&tape);
    tape.input.items = memory_new(tape_length(&tape), 1);
    for (size_t i = 0; i < left.length; i++)
        tape.input.items[left.length - 1 - i] = (uint8_t)left.bytes[i];
    memcpy(tape.input.items + left.length, buffer_text(&right), right.length);
    buffer_free(&left);
    buffer_free(&right);
    return tape;
}

/* Draws counts up to `most_excess` above the least, and returns the steps that the rule claims. */
static int64_t draw_sample(struct sample *sample, uint32_t most_excess, uint32_t symbols,
                           struct random *random)
{
    int64_t steps = sample->rule->steps;
    int64_t growth = 0;
    for (enum side side = LEFT_SIDE; side < SIDES; side++) {
        for (size_t depth = 0; depth < sample->rule->depths[side]; depth++) {
            const struct rule_run *run = &sample->rule->runs[side][depth];
            const int64_t excess = run->fixed ? 0 : random_below(random, most_excess + 1);
            sample->counts[side][depth] = run->least + excess;
            steps += excess * run->steps;
            growth += run->change * run->steps;
        }
        for (size_t i = 0; i < OTHER_CELLS; i++)
            sample->others[side][i] = (uint8_t)random_below(random, symbols);
    }
    ck_assert_int_eq(sample->rule->growth, growth);
    return steps;
}

static void assert_rule_holds(const struct machine *machine, struct sample sample,
                              uint32_t most_excess, struct random *random)
{
    struct machine placed = *machine;
    placed.max_steps = number_of(
        (uint64_t)draw_sample(&sample, most_excess, (uint32_t)machine->symbols.count, random));
    placed.start = context_parts(sample.blocks, sample.rule->context).state;
    placed.tapes[0] = lay_out(&sample, 0);
    const struct tape wanted = lay_out(&sample, 1);

    struct configuration result = reference_run(&placed, NO_STEP_LIMIT);
    ck_assert_int_eq(result.outcome, OUTCOME_STEP_LIMIT);
    ck_assert_uint_eq(result.state, placed.start);
    ck_assert_int_eq(result.tapes[0].head, tape_head(&wanted));
    ck_assert_uint_eq(tape_length(&placed.tapes[0]), tape_length(&wanted));
    ck_assert_mem_eq(result.tapes[0].cells, wanted.input.items, tape_length(&wanted));
    configuration_free(&result);
    free(placed.tapes[0].input.items);
    free(wanted.input.items);
}

/* Returns how many there are. */
static size_t assert_rules_hold(const struct machine *machine, size_t width)
{
    struct random random = {SEED};
    const struct rle_plan plan = plan_for(machine, width);
    for (size_t i = 0; i < plan.rules.count; i++) {
        const struct sample sample = {.rule = &plan.rules.items[i], .blocks = &plan.blocks};
        for (uint32_t n = 0; n < SAMPLES; n++)
            assert_rule_holds(machine, sample, MIN(n, (uint32_t)MOST_EXCESS), &random);
    }
    free(plan.rules.items);
    return plan.rules.count;
}

static const char *const champions[] = {CHAMPION_3X3, CHAMPION_5X2, "1RB2LA1RA1RA_1LB1LA3RB1RZ",
                                        "1RB0RC_0LA0RD_1RD1RZ_1LE0LD_1RF1LB_1RA1RE"};

START_TEST(rules_of_champions_hold)
{
    struct machine *machine = parse_endless(champions[_i], "", NO_STEP_LIMIT);
    ck_assert_uint_gt(assert_rules_hold(machine, 0), 0);
    machine_free(machine);
}
END_TEST

START_TEST(rules_of_random_machines_hold)
{
    size_t rules = 0;
    for (uint64_t number = 0; number < 300; number++) {
        struct machine *machine = long_machine(SEED, number, STEPS);
        rules += assert_rules_hold(machine, 1 + number % 4);
        machine_free(machine);
    }
    ck_assert_uint_gt(rules, 100);
}
END_TEST

/* Makes the deck of a plan, runs it strictly, and compares it with the reference interpreter. */
static struct comparison assert_plan_agrees(const struct machine *machine,
                                            const struct rle_plan *plan,
                                            const struct target *target)
{
    struct match match = {0};
    struct error error;
    ck_assert(match_build(&match, machine, &error));
    struct program *program = rle_lower(&match, plan);
    ck_assert(passes_run(program, &(struct pass_options){.ladders = LADDER_LOGARITHMIC,
                                                         .most_columns = target->most_columns}));
    struct buffer notes = {0};
    struct buffer text = {0};
    compile_write_notes(machine,
                        (struct printout_layout){plan->blocks.width, plan->room, plan->finds_loops},
                        &notes);
    const struct deck_plan deck = {.target = target, .prose = "", .notes = buffer_text(&notes)};
    ck_assert(target_write_deck(program, &deck, &text));
    const struct comparison comparison = compare_deck(&(struct harness){0}, machine, &text);
    ck_assert_msg(comparison.status == COMPARISON_AGREES, "%s", comparison.reason.message);
    buffer_free(&text);
    buffer_free(&notes);
    program_free(program);
    match_free(&match);
    return comparison;
}

/* The rules are proved on a blank tape, and the deck then starts on runs of other things. */
START_TEST(a_plan_serves_other_inputs)
{
    struct machine *blank = parse_endless(champions[_i], "", NO_STEP_LIMIT);
    struct rle_plan plan = plan_for(blank, 0);
    plan.room = 150;
    struct random random = {SEED};
    size_t used_rules = 0;
    for (uint64_t n = 0; n < 20; n++) {
        struct buffer input = {0};
        for (int run = 0; run < 3; run++) {
            const uint32_t symbol = random_below(&random, (uint32_t)blank->symbols.count);
            for (uint32_t i = random_below(&random, 40); i > 0; i--)
                buffer_char(&input, (char)('0' + symbol));
        }
        struct machine *machine = parse_endless(champions[_i], buffer_text(&input), 200000 + n);
        const struct comparison comparison = assert_plan_agrees(machine, &plan, &rojas_target);
        ck_assert_int_ne(comparison.outcome, OUTCOME_OUT_OF_STORE);
        used_rules += comparison.used_rules;
        machine_free(machine);
        buffer_free(&input);
    }
    ck_assert_uint_gt(used_rules, 0);
    free(plan.rules.items);
    machine_free(blank);
}
END_TEST

/* The deck then forgets its moves again and again, and works them out anew. */
START_TEST(the_least_table_changes_no_result)
{
    struct machine *machine = parse_endless(champions[_i], "", 300000);
    struct rle_plan plan = plan_for(machine, 0);
    plan.slots = LEAST_SLOTS;
    ck_assert_uint_eq(assert_plan_agrees(machine, &plan, &rojas_target).steps, 300000);
    ck_assert_uint_eq(assert_plan_agrees(machine, &plan, &fourmilab_target).steps, 300000);
    free(plan.rules.items);
    machine_free(machine);
}
END_TEST

START_TEST(too_little_room_ends_a_run_at_a_real_moment)
{
    size_t cut_short = 0;
    for (uint64_t number = 0; number < 120; number++) {
        struct machine *machine = long_machine(SEED, number, STEPS);
        machine->tapes[0].input.count = machine->tapes[0].lead = 0;
        machine->max_steps = number_of(STEPS);
        struct rle_plan plan = plan_for(machine, 1 + number % 3);
        plan.slots = LEAST_SLOTS + 2 * (number % 4);
        plan.room_suffices = false;
        plan.room = 6 + number % 4; /* each side starts with a wall, a short block and blanks */
        const struct comparison comparison = assert_plan_agrees(machine, &plan, &rojas_target);
        cut_short += comparison.outcome == OUTCOME_OUT_OF_STORE && comparison.steps > 0;
        free(plan.rules.items);
        machine_free(machine);
    }
    ck_assert_uint_gt(cut_short, 20);
}
END_TEST

static struct rle_plan plan_within(struct machine *machine, size_t columns, uint64_t max_steps)
{
    machine->max_steps = number_of(max_steps);
    return plan_in(machine, (struct allowance){columns, .chosen = true}, 0);
}

/* Small stores, in which the rules, the table and the runs compete. */
START_TEST(more_columns_or_steps_never_end_a_run_sooner)
{
    static const struct {
        size_t columns;
        uint64_t max_steps;
    } growing[] = {
        {125, 500}, {125, STEPS}, {150, STEPS}, {151, STEPS + 1}, {200, 2 * (uint64_t)STEPS}};
    size_t cut_short = 0;
    for (uint64_t number = 0; number < 30; number++) {
        struct machine *machine = long_machine(SEED, number, STEPS);
        size_t width = 0;
        uint64_t steps = 0;
        for (size_t i = 0; i < COUNT_OF(growing); i++) {
            const struct rle_plan plan =
                plan_within(machine, growing[i].columns, growing[i].max_steps);
            const struct comparison comparison = assert_plan_agrees(machine, &plan, &rojas_target);
            ck_assert(i == 0 || plan.blocks.width == width);
            ck_assert_uint_ge(comparison.steps, steps);
            width = plan.blocks.width;
            steps = comparison.steps;
            cut_short += comparison.outcome == OUTCOME_OUT_OF_STORE;
            free(plan.rules.items);
        }
        machine_free(machine);
    }
    ck_assert_uint_gt(cut_short, 10);
}
END_TEST

/* This machine drifts off, and leaves a pattern that is wider than any block. A limit that is out
 * of reach must still get the room of one that is reached. */
START_TEST(a_larger_limit_gets_no_less_room)
{
    enum { CELLS_IN_2E8_STEPS = 1339000 };
    struct machine *machine = parse_endless("1RB0RC_1LB1LD_0RA0LD_1LA1RC", "", 100000000000);
    const struct rle_plan plan =
        plan_in(machine, (struct allowance){MOST_COLUMNS, .chosen = false}, 0);
    ck_assert_uint_gt(plan.room * plan.blocks.width, CELLS_IN_2E8_STEPS);
    free(plan.rules.items);
    machine_free(machine);
}
END_TEST

/* A loop that such a deck reported would not agree with its outcome. */
START_TEST(no_loop_is_found_in_a_machine_that_stops)
{
    size_t stopped = 0;
    for (uint64_t number = 0; number < 300; number++) {
        struct machine *machine = long_machine(SEED, number, STEPS);
        if (side_is_endless(machine, RIGHT_SIDE)) {
            machine->max_steps = number_of(number % 2 ? STEPS / 10 : number);
            struct rle_plan plan = plan_for(machine, 1 + number % 5);
            stopped +=
                assert_plan_agrees(machine, &plan, &rojas_target).outcome != OUTCOME_STEP_LIMIT;
            free(plan.rules.items);
        }
        machine_free(machine);
    }
    ck_assert_uint_gt(stopped, 10);
}
END_TEST

/* Each would run for ever on a blank tape: by a move, by a rule, and by a drift. Each halts on a 2.
 */
static const struct {
    const char *text;
    size_t blanks; /* which it takes long enough to cross that it seems never to halt */
} runaways[] = {
    {"1RA1RA1RZ", 500},
    {"1LB1RA1RZ_1RA1LB1RZ", 300},
    {"1RB0RC1RZ_1LB1LD1RZ_0RA0LD1RZ_1LA1RC1RZ", 3000},
};

START_TEST(only_the_endless_blanks_make_a_loop_endless)
{
    enum { ENOUGH_STEPS = 1000000 };
    struct machine *blank = parse_endless(runaways[_i].text, "", NO_STEP_LIMIT);
    struct rle_plan plan = plan_for(blank, 0);
    ck_assert(plan.finds_loops);
    ck_assert_int_eq(plan.drift.steps > 0, _i == 2);
    plan.room = runaways[_i].blanks;
    struct buffer input = {0};
    for (size_t i = 0; i < runaways[_i].blanks; i++)
        buffer_char(&input, '0');
    buffer_char(&input, '2');
    struct machine *machine = parse_endless(runaways[_i].text, buffer_text(&input), ENOUGH_STEPS);
    ck_assert_int_eq(assert_plan_agrees(machine, &plan, &rojas_target).outcome, OUTCOME_HALT);
    buffer_free(&input);
    free(plan.rules.items);
    machine_free(machine);
    machine_free(blank);
}
END_TEST

void rules_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, rules_of_champions_hold, champions);
    tcase_add_test(tests, rules_of_random_machines_hold);
    ADD_TABLE_TEST(tests, a_plan_serves_other_inputs, champions);
    ADD_TABLE_TEST(tests, the_least_table_changes_no_result, champions);
    tcase_add_test(tests, more_columns_or_steps_never_end_a_run_sooner);
    tcase_add_test(tests, a_larger_limit_gets_no_less_room);
    tcase_add_test(tests, no_loop_is_found_in_a_machine_that_stops);
    ADD_TABLE_TEST(tests, only_the_endless_blanks_make_a_loop_endless, runaways);
    tcase_add_test(tests, too_little_room_ends_a_run_at_a_real_moment);
}
