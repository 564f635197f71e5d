/* The verifier finds each kind of breach, and the widened passes keep to what they promise. */
#include "tests/suites/suites.h"

#include "emit/passes/passes.h"
#include "emit/program.h"

/* Ends the program and frees it. An empty `breach` is none. */
static void assert_breach(struct program *program, const char *breach)
{
    size_t place = 0;
    emit_plain(program, DO_HALT);
    const char *found = verify_program(program, VERIFY_FLOW, &place);
    ASSERT_HAS(found ? found : "", breach);
    program_free(program);
}

START_TEST(breaches_of_form_are_found)
{
    struct program *program = program_new(1, 1);
    emit(program, (struct instruction){DO_ADD, keep(1), keep(1), program->M, NO_COLUMN, 0});
    assert_breach(program, "both operands");

    program = program_new(1, 1);
    emit_to(program, DO_JUMP, program_label(program, "nowhere", 0));
    assert_breach(program, "not defined");

    program = program_new(1, 1);
    const label_t twice = program_label(program, "twice", 0);
    emit_to(program, DO_LABEL, twice);
    emit_to(program, DO_LABEL, twice);
    assert_breach(program, "defined twice");

    program = program_new(1, 1);
    program_column(program, "m", 0);
    assert_breach(program, "one name");

    program = program_new(1, 1);
    emit_print(program, 1);
    emit_plain(program, DO_LOAD);
    assert_breach(program, "straight run");
}
END_TEST

/* The column is full only on the second turn, unless the jump back shows it to be zero. */
START_TEST(a_loop_carries_a_full_column_back)
{
    struct program *program = program_new(100, 0);
    const label_t again = program_label(program, "again", 0);
    emit_to(program, DO_LABEL, again);
    emit_move(program, 70, keep(1));
    emit_if_zero(program, keep(_i ? 70 : 1), again);
    assert_breach(program, _i ? "" : "may be full");
}
END_TEST

/* V1 is full at the second call only, and the routine fills V2 or leaves it. */
START_TEST(a_routine_is_summed_up_for_each_caller)
{
    struct program *program = program_new(2, 0);
    const label_t routine = program_label(program, "routine", 0);
    emit_to(program, DO_CALL, routine);
    emit_move(program, 1, keep(program->E));
    emit_to(program, DO_CALL, routine);
    emit_move(program, 2, keep(program->E));
    emit_plain(program, DO_HALT);
    emit_to(program, DO_LABEL, routine);
    if (_i)
        emit_increase(program, 2, keep(program->E));
    emit_plain(program, DO_RETURN);
    assert_breach(program, _i ? "may be full" : "");
}
END_TEST

/* Counts while the count is less than three. */
START_TEST(if_less_has_a_branch_free_form)
{
    const struct target *target = _i ? &fourmilab_target : &rojas_target;
    struct program *program = program_new(1, 0);
    const label_t again = program_label(program, "again", 0);
    program->prints_anywhere = true;
    emit_to(program, DO_LABEL, again);
    emit_increase(program, 1, keep(program->E));
    emit_print(program, 1);
    emit_if_less(program, keep(1), program_constant(program, 3), again);
    emit_plain(program, DO_HALT);
    struct buffer deck = {0};
    ck_assert(passes_run(
        program,
        &(struct pass_options){.branch_free = true, .most_columns = SIZE_MAX, .target = target}));
    ck_assert(target_write_deck(program, &(struct deck_plan){target, false, "", ""}, &deck));
    assert_prints(buffer_text(&deck), (struct engine_options){.strict = true}, "1|2|3|", NULL);
    buffer_free(&deck);
    program_free(program);
}
END_TEST

void verify_tests(TCase *tests)
{
    tcase_add_test(tests, breaches_of_form_are_found);
    tcase_add_loop_test(tests, a_loop_carries_a_full_column_back, 0, 2);
    tcase_add_loop_test(tests, a_routine_is_summed_up_for_each_caller, 0, 2);
    tcase_add_loop_test(tests, if_less_has_a_branch_free_form, 0, 2);
}
