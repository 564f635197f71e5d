/* Programs that have nothing to do with Turing machines, through every pass and target. */
#include "tests/suites/suites.h"

#include "emit/notes.h"
#include "emit/passes/passes.h"

/* Ends the program by printing one column, writes its deck, and frees it. */
static void finish(struct program *program, column_t printed, struct buffer *deck,
                   struct deck_plan plan, enum ladder_style style, bool branch_free)
{
    emit_to(program, DO_LABEL, program_label(program, "the end", 0));
    emit_print(program, printed);
    emit_plain(program, DO_HALT);
    const struct pass_options options = {
        .ladders = style, .branch_free = branch_free, .most_columns = SIZE_MAX};
    ck_assert(passes_run(program, &options));
    plan.prose = "";
    plan.notes = "";
    ck_assert(target_write_deck(program, &plan, deck));
    program_free(program);
}

/* Doubles each cell in place, by a subroutine, and then reads the cells as digits in base 100. */
static struct program *doubler(uint32_t cells, column_t *sum)
{
    struct program *program = program_new(cells, cells);
    const label_t twice = program_label(program, "twice", 0);
    const label_t start = program_label(program, "start", 0);
    const column_t address = program_column(program, "ADDRESS", 0);
    *sum = program_column(program, "SUM", 0);
    emit_to(program, DO_JUMP, start);
    emit_to(program, DO_LABEL, twice);
    emit_move(program, program->C, keep(address));
    emit_plain(program, DO_LOAD);
    emit_arithmetic(program, DO_MULTIPLY, program->M, take(program->M),
                    program_constant(program, 2));
    emit_move(program, program->C, take(address));
    emit_plain(program, DO_STORE);
    emit_plain(program, DO_RETURN);
    emit_to(program, DO_LABEL, start);
    for (uint32_t cell = 1; cell <= cells; cell++) {
        program_preset(program, cell, cell + 10);
        emit_set(program, address, cell);
        emit_to(program, DO_CALL, twice);
        emit_arithmetic(program, DO_MULTIPLY, *sum, take(*sum), program_constant(program, 100));
        emit_increase(program, *sum, keep(cell));
    }
    return program;
}

static const struct deck_plan plans[] = {
    {.target = &fourmilab_target},
    {.target = &rojas_target},
    {.target = &rojas_target, .ring = true},
};
static const enum ladder_style styles[] = {LADDER_LOGARITHMIC, LADDER_LINEAR};

enum { MOST_DOUBLED = 6 };

static void assert_doubles(uint32_t cells, struct deck_plan plan, enum ladder_style style,
                           bool branch_free)
{
    struct buffer deck = {0};
    char expected[32];
    column_t sum = 0;
    struct program *program = doubler(cells, &sum);
    finish(program, sum, &deck, plan, style, branch_free);
    snprintf(expected, sizeof expected, "%.*s|", (int)(2 * cells), "222426283032");
    assert_prints(buffer_text(&deck), (struct engine_options){.strict = true}, expected, NULL);
    buffer_free(&deck);
}

START_TEST(ladders_reach_every_address)
{
    for (size_t plan = 0; plan < COUNT_OF(plans); plan++) {
        for (size_t style = 0; style < COUNT_OF(styles); style++) {
            assert_doubles((uint32_t)_i, plans[plan], styles[style], false);
            assert_doubles((uint32_t)_i, plans[plan], styles[style], true);
        }
    }
}
END_TEST

START_TEST(notes_are_written_as_the_header_says)
{
    struct program *program = program_new(4, 4);
    struct buffer notes = {0};
    static const column_t printed[] = {4, 1, 2, 3};
    for (size_t i = 0; i < COUNT_OF(printed); i++)
        emit_print(program, printed[i]);
    emit_plain(program, DO_HALT);
    program->active = program->C;
    notes_write_version(&notes, NOTES_FORMAT);
    NOTES_WRITE(&notes, NOTE_MAX_STEPS, "%d", 9);
    notes_mark_lines(&notes, note_keyword(NOTE_MACHINE), "one\n two");
    notes_write_printout(&notes, program);
    NOTES_WRITE(&notes, NOTE_ROUTINE, "%u %s", 0, "step logic");
    NOTES_WRITE(&notes, NOTE_VIEW, "%u %u", 12, 3);
    notes_write_columns(&notes, program);
    ck_assert_str_eq(buffer_text(&notes),
                     "tmc 1\nmax-steps 9\nmachine one\nmachine  two\nprints 4 1-3\nactive 5\n"
                     "routine 0 step logic\nview 12 3\n"
                     "column 0 Z\ncolumn 5 C\ncolumn 6 M\ncolumn 7 E\n");
    buffer_free(&notes);
    program_free(program);
}
END_TEST

START_TEST(rungs_read_like_the_paper)
{
    struct buffer deck = {0};
    column_t sum = 0;
    struct program *program = doubler(2, &sum);
    finish(program, sum, &deck, (struct deck_plan){.target = &rojas_target}, LADDER_LINEAR, false);
    ASSERT_HAS(buffer_text(&deck), "# ==== LOAD ladder ====\n# LOAD:\n"
                                   "-     (C,0) (E,T1) (0,C) (T1,E)\nTST   (C,T1) (T1,C)\n+4    "
                                   "(+7,0)  # to load address 1\n");
    ASSERT_HAS(deck.bytes, "# load address 2:\n+     (V2,T1) (Z,0) (0,M) (T1,V2)\nTST   (Z,0)\n");
    ASSERT_HAS(deck.bytes, "-     (J,0) (E,T1) (0,J) (T1,E)\nTST   (J,T1) (T1,J)\n");
    buffer_free(&deck);
}
END_TEST

START_TEST(large_values_are_built_from_small_constants)
{
    /* Around the powers of 32, which is the base that emit_set builds in. */
    static const uint32_t values[] = {0, 1, 32, 33, 1024, 1057, 100000};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        struct program *program = program_new(1, 1);
        struct buffer deck = {0};
        char expected[16];
        emit_set(program, program->M, values[i]);
        finish(program, program->M, &deck, (struct deck_plan){.target = &rojas_target},
               LADDER_LINEAR, false);
        snprintf(expected, sizeof expected, "%u|", values[i]);
        assert_prints(buffer_text(&deck), (struct engine_options){.strict = true}, expected, NULL);
        buffer_free(&deck);
    }
}
END_TEST

START_TEST(listing_and_tidying)
{
    struct program *program = program_new(1, 1);
    const label_t next = program_label(program, "next", 2);
    struct buffer listing = {0};
    emit_text(program, DO_REMARK, "two\nlines é");
    emit_divide(program, 1, program->M, take(1), program_constant(program, 3));
    emit_if_zero(program, take(program->M), next);
    emit_to(program, DO_JUMP, next);
    emit_to(program, DO_LABEL, next);
    pass_tidy(program);
    program_list(program, &listing);
    ck_assert_str_eq(buffer_text(&listing),
                     "memory V1 to V1\nE = 1\nK3 = 3\n    # two?lines ?\n    / V1! K3 -> V1 "
                     "remainder M\n    move M!\nnext 2:\n    halt\n");
    buffer_free(&listing);
    program_free(program);
}
END_TEST

void emit_tests(TCase *tests)
{
    tcase_add_loop_test(tests, ladders_reach_every_address, 1, MOST_DOUBLED + 1);
    tcase_add_test(tests, notes_are_written_as_the_header_says);
    tcase_add_test(tests, rungs_read_like_the_paper);
    tcase_add_test(tests, large_values_are_built_from_small_constants);
    tcase_add_test(tests, listing_and_tidying);
}
