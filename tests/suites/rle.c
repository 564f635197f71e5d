/* Tapes of runs against plain cells, and an -O3 deck's views against the reference. */
#include "tests/suites/suites.h"

#include "engine/verify/verify.h"
#include "lib/random.h"

enum { MARGIN = 20, MOST_ADDED = 12, WIDEST = 6, MOST_COPIES = 9 };

enum { CELLS = 2 * MARGIN + MOST_ADDED * WIDEST * MOST_COPIES };

/* The tape starts on cell 0, which is cells[MARGIN]. */
static struct rle_tape random_tape(struct random *random, uint8_t cells[])
{
    struct word_view view;
    struct rle_tape tape = rle_tape_new(word_as_number(0, &view));
    uint8_t *next = cells + MARGIN;
    for (size_t added = random_below(random, MOST_ADDED); added > 0; added--) {
        uint8_t block[WIDEST];
        const size_t width = 1 + random_below(random, WIDEST);
        const uint32_t copies = random_below(random, MOST_COPIES);
        for (size_t i = 0; i < width; i++)
            block[i] = random_chance(random, 40);
        rle_add(&tape, block, width, word_as_number(copies, &view));
        for (size_t i = 0; i < copies; i++, next += width)
            memcpy(next, block, width);
    }
    return tape;
}

START_TEST(runs_spell_what_was_added)
{
    struct random random = {(uint64_t)_i};
    for (int round = 0; round < 1000; round++) {
        uint8_t cells[CELLS] = {0};
        uint8_t read[CELLS];
        struct word_view view;
        struct rle_tape tape = random_tape(&random, cells);
        struct rle_tape written = rle_written(&tape);
        rle_read(&written, word_as_number(-MARGIN, &view), CELLS, read);
        ck_assert_mem_eq(read, cells, CELLS);
        if (written.runs.count) {
            ck_assert(cells[MARGIN + number_as_word(written.first)]);
            ck_assert(cells[MARGIN + number_as_word(written.end) - 1]);
        }
        const uint32_t first = random_below(&random, CELLS / 2);
        const uint32_t count = random_below(&random, CELLS / 2);
        rle_read(&written, word_as_number((int64_t)first - MARGIN, &view), count, read);
        ck_assert_mem_eq(read, cells + first, count);
        rle_tape_free(&written);
        rle_tape_free(&tape);
    }
}
END_TEST

START_TEST(a_pattern_takes_in_its_neighbours)
{
    struct word_view view;
    struct rle_tape tape = rle_tape_new(word_as_number(0, &view));
    rle_add_once(&tape, (const uint8_t[]){2, 1, 0}, 3);
    rle_add(&tape, (const uint8_t[]){1, 0, 1, 0}, 4, word_as_number(100, &view));
    rle_add_once(&tape, (const uint8_t[]){1, 0}, 2);
    rle_add(&tape, (const uint8_t[]){1, 0, 1, 0, 1, 0}, 6, word_as_number(10, &view));
    ck_assert_uint_eq(tape.runs.count, 2);
    ck_assert_uint_eq(tape.runs.items[0].width, 1);
    ck_assert_uint_eq(tape.runs.items[1].width, 2);
    ck_assert_uint_eq(number_magnitude(tape.runs.items[1].count), 1 + 200 + 1 + 30);
    rle_tape_free(&tape);
}
END_TEST

START_TEST(every_view_is_a_real_moment)
{
    enum { STEPS = 20000 };
    struct overrides overrides = {0};
    overrides.max_steps = number_of(STEPS);
    struct machine *machine = must_parse("1RB1LC_1RC1RB_1RD0LE_1LA1LD_1RZ0LA", overrides);
    const struct construction construction = {
        .level = RUNS_LEVEL, .target = &rojas_target, .cells_per_column = (size_t)_i};
    struct buffer text = {0};
    struct error error = {.line = 0};
    ck_assert(compile(machine, &construction, &text, &error));
    struct deck *deck = must_read(buffer_text(&text));
    struct notes notes = {0};
    ck_assert(notes_read(&notes, deck, &error));
    struct engine *engine = engine_new(deck, &(struct engine_options){.watched = notes.views});
    size_t views = 0;
    for (engine->watch = 1; engine_run(engine, NO_CARD_LIMIT) == PAUSE_WATCH; engine->watch = 1) {
        SCOPED(verdict) verdict = {.result = inspect_result(&notes, engine)};
        struct result *now = verdict.result;
        ck_assert_ptr_nonnull(now);
        if (mpz_cmp_ui(now->steps, STEPS) == 0)
            now->outcome = OUTCOME_STEP_LIMIT;
        verdict_check(&verdict, machine, NO_CHECK_LIMITS);
        ck_assert_msg(verdict.check == CHECK_AGREE, "%s", verdict.reason.bytes);
        views++;
    }
    ck_assert_uint_gt(views, 100);
    engine_free(engine);
    notes_free(&notes);
    deck_free(deck);
    buffer_free(&text);
    machine_free(machine);
}
END_TEST

void rle_tests(TCase *tests)
{
    tcase_add_loop_test(tests, runs_spell_what_was_added, 0, 2);
    tcase_add_test(tests, a_pattern_takes_in_its_neighbours);
    tcase_add_loop_test(tests, every_view_is_a_real_moment, 1, 5);
}
