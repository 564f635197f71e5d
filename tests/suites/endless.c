/* Runs on growing tapes, against the same runs on tapes that are long enough from the start. */
#include "tmc/machine/reference.h"

#include "tests/suites/suites.h"
#include "tmc/machine/result.h"
#include "tmc/read/read.h"

static const char *const machines[] = {
    "1RB1LB_1LA0LC_1RZ1LD_1RD0RA",
    "1RB2LB1RZ_2LA2RB1LB",
    "<turing-machine><alphabet blank='0'><symbol name='0'/><symbol name='1'/></alphabet>"
    "<states start='A'><state name='A'/></states><tape>111</tape><tape/><transitions>"
    "<transition from='A' read='1 0' write='0 1' move='R L' to='A'/></transitions>"
    "</turing-machine>",
};

static struct machine *parse_endless(const char *text)
{
    struct reading reading = {.keep_endless = true};
    struct machine *machine = machine_parse(text, "test", 1, &reading);
    reading_free(&reading);
    ck_assert_msg(machine, "%s", reading.error.message);
    ck_assert(machine_is_endless(machine));
    return machine;
}

START_TEST(every_pause_is_a_moment_of_the_plain_run)
{
    struct machine *machine = parse_endless(machines[_i]);
    for (uint64_t slice = 1; slice < 5; slice++) {
        struct endless_run run = endless_run_new(machine, MOST_CELLS);
        for (uint64_t steps = slice; run.now.outcome == OUTCOME_RUNNING; steps += slice) {
            endless_advance(&run, slice);
            struct configuration plain = reference_run(&run.placed, steps);
            struct buffer difference = {0};
            struct result *result = result_of(&run.placed, &run.now, 0, false);
            ck_assert_msg(
                result_agrees(&run.placed, result, &plain, result->tapes[0].first, &difference),
                "%s", buffer_text(&difference));
            result_free(result);
            buffer_free(&difference);
            configuration_free(&plain);
        }
        ck_assert_int_ne(run.now.outcome, OUTCOME_OFF_TAPE);
        endless_run_free(&run);
    }
    machine_free(machine);
}
END_TEST

START_TEST(cells_count_from_the_start_up_to_the_limit)
{
    struct machine *machine = parse_endless("1LA1LA");
    struct endless_run run = endless_run_new(machine, 10);
    endless_advance(&run, 9);
    ck_assert_int_eq(run.now.outcome, OUTCOME_RUNNING);
    ck_assert_int_eq(endless_head_place(&run), -9);
    ck_assert(!run.out_of_cells);
    endless_advance(&run, NO_STEP_LIMIT);
    ck_assert(run.out_of_cells);
    ck_assert_uint_eq(run.now.steps, 10);
    ck_assert_int_eq(endless_head_place(&run), -10);
    endless_run_free(&run);
    machine_free(machine);
}
END_TEST

void endless_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, every_pause_is_a_moment_of_the_plain_run, machines);
    tcase_add_test(tests, cells_count_from_the_start_up_to_the_limit);
}
