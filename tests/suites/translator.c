/* The translator against the stepper. Each test also shows that the translator really took part. */
#include "tests/suites/suites.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "emit/passes/passes.h"
#include "engine/translate/code.h"
#include "tests/support/compare.h"
#include "tests/support/ladder_decks.h"
#include "tests/support/random_decks.h"

enum { DECKS = 1200, LADDER_DECKS = 4000 };

static void (*const makers[])(struct random *, struct buffer *) = {random_rojas, random_fourmilab};

static uint64_t deck_count(uint64_t usual)
{
    const char *more = getenv("RANDOM_DECKS");
    return more ? strtoull(more, NULL, 10) : usual;
}

START_TEST(random_decks_run_alike)
{
    const uint64_t decks = deck_count(DECKS);
    struct translator_statistics sum = {0};
    count_t cards = 0;
    size_t faults = 0;
    for (uint64_t seed = 0; seed < decks; seed++) {
        struct random random = {seed * COUNT_OF(makers) + (uint64_t)_i};
        struct buffer text = {0};
        makers[_i](&random, &text);
        struct deck *deck = must_read(buffer_text(&text));
        const struct engine_options options = {.strict = seed % 5 == 0,
                                               .eager = seed % 2,
                                               .threaded = seed % 4 == 1,
                                               .cache_bytes = seed % 7 ? 0 : 12000};
        const struct engines_compared found =
            compare_engines(deck, options, 1 + random_below(&random, 4000),
                            seed % 3 ? 0 : 1 + (unsigned)(seed / 3 % 3));
        if (found.difference)
            ck_abort_msg("seed %d differs in %s:\n%.3000s", (int)seed, found.difference,
                         text.bytes);
        sum.cards += found.statistics.cards;
        sum.flushes += found.statistics.flushes;
        cards += found.cards_read;
        faults += found.state == ENGINE_FAULT;
        deck_free(deck);
        buffer_free(&text);
    }
    ck_assert_uint_gt((uint64_t)sum.cards, (uint64_t)cards / 4);
    ck_assert_uint_gt(sum.flushes, 100);
    ck_assert_uint_gt(faults, 20);
}
END_TEST

/* The fuzzer's target for the two engines, with seeded choices. */
START_TEST(ladder_decks_run_alike)
{
    const uint64_t decks = deck_count(sample(LADDER_DECKS));
    struct translator_statistics sum = {0};
    count_t cards = 0;
    for (uint64_t seed = 0; seed < decks; seed++) {
        struct random random = {seed};
        struct buffer text = {0};
        uint8_t choices[1024];
        for (size_t i = 0; i < sizeof choices; i++)
            choices[i] = (uint8_t)random_next(&random);
        const struct engines_compared found = ladder_deck_compare(choices, sizeof choices, &text);
        if (found.difference)
            ck_abort_msg("seed %d differs in %s:\n%.3000s", (int)seed, found.difference,
                         text.bytes);
        sum.cards += found.statistics.cards;
        sum.ladders += found.statistics.ladders;
        sum.native_bytes += found.statistics.native_bytes;
        sum.accesses += found.statistics.accesses;
        cards += found.cards_read;
        buffer_free(&text);
    }
    ck_assert_uint_gt((uint64_t)sum.cards, (uint64_t)cards / 4);
    ck_assert_uint_gt(sum.ladders, decks);
    ck_assert_uint_gt(sum.accesses, decks / 10);
#ifdef HAS_NATIVE_CODE
    ck_assert_uint_gt(sum.native_bytes, 100 * decks);
#endif
}
END_TEST

/* Each rung subtracts a column and empties it, so only the first subtracts anything. The column is
 * filled again before the block ends. */
START_TEST(a_rung_may_empty_its_own_step)
{
    assert_prints(
        "deck rojas 1\nname C V1 name T V2 name X V3 name I V4 name A V5 name E V6 name K V7\n"
        "number (5,T) (40,I) (1,E) (-5,K)\ncards\n"
        "+ (I,X) (V0,0) (0,C) (X,I) TST (V0,0) 0 (0,0)\n"
        "- (C,0) (T,0) (0,C) TST (C,X) (X,C) +6 (+12,0)\n"
        "- (C,0) (T,0) (0,C) TST (C,X) (X,C) +3 (+6,0)\n"
        "- (C,0) (T,0) (0,C) TST (C,X) (X,C) 0 (0,0)\n"
        "- (T,0) (K,X) (0,T) (X,K) + (A,0) (C,0) (0,A)\n"
        "- (I,0) (E,X) (0,I) (X,E) TST (I,X) (X,I) +2 (+2,0)\n"
        "TST (V0,0) -19 (-40,0) PRINT (A,0) HALT\n",
        (struct engine_options){0}, "620|", NULL);
    /* The sum of I - 5 for I from 40 down to 0. */
    assert_prints("N2 5\nN4 40\nN6 1\n+\nL4\nL0\nS1\nCF+0\n"
                  "-\nL1\nZ2\nS1\nCF?10\n-\nL1\nZ2\nS1\nCF?5\n-\nL1\nZ2\nS1\nCF?0\n"
                  "N2 5\n+\nL5\nL1\nS5\n-\nL4\nL6\nS4\nCF?1\nCB+31\n+\nL5\nL0\nP\n",
                  (struct engine_options){0}, "615|", NULL);
}
END_TEST

/* The constant is 2 all through the ladder, and 1 again before the block ends. */
START_TEST(a_constant_may_change_for_a_while)
{
    struct deck *deck =
        must_read("N1 1\nN2 1\nN5 20\nN1 2\nN0 "
                  "4\nCF+0\n-\nL0\nL1\nS0\nCF?10\n-\nL0\nL1\nS0\nCF?5\n-\nL0\nL1\nS0\nCF?0\n"
                  "N1 1\n-\nL5\nL2\nS5\nCF?1\nCB+25\n+\nL0\nL4\nP\nH");
    const struct engines_compared found =
        compare_engines(deck, (struct engine_options){0}, 10000, 0);
    ck_assert_pstr_eq(found.difference, NULL);
    ck_assert_int_eq(found.state, ENGINE_STOPPED);
    ck_assert_uint_gt(found.statistics.ladders, 0);
    deck_free(deck);
}
END_TEST

START_TEST(short_ladders_get_no_long_tables)
{
    struct buffer text = {0};
    buffer_add(&text, "N1 1\nN2 90000\n");
    for (int i = 0; i < 40; i++)
        buffer_add(&text, "+\nL2\nL0\nS3\nCF+0\n-\nL3\nL1\nS3\nCF?0\n-\nL3\nL1\nS3\nCF?0\n");
    buffer_add(&text, "+\nL2\nL1\nS2\nCB+605\n");
    for (int i = 0; i < 100000; i++)
        buffer_char(&text, '\n');
    struct deck *deck = must_read(buffer_text(&text));
    const struct engines_compared found =
        compare_engines(deck, (struct engine_options){0}, 100000, 0);
    ck_assert_pstr_eq(found.difference, NULL);
    ck_assert_uint_ge(found.statistics.ladders, 40);
    ck_assert_uint_lt(found.statistics.most_bytes, 8 << 20);
    deck_free(deck);
    buffer_free(&text);
}
END_TEST

static struct deck *compiled(const char *text, uint64_t tape_length,
                             struct construction construction)
{
    struct overrides overrides = {0};
    struct buffer out = {0};
    struct error error;
    overrides.tape_length = number_of(tape_length);
    struct machine *machine = must_parse(text, overrides);
    ck_assert(compile(machine, &construction, &out, &error));
    struct deck *deck = must_read(buffer_text(&out));
    machine_free(machine);
    buffer_free(&out);
    return deck;
}

START_TEST(a_card_limit_may_fall_anywhere_in_a_ladder)
{
    const struct construction construction = {
        .level = (unsigned)_i % LEVELS,
        .target = _i / LEVELS ? &fourmilab_target : &rojas_target,
        .cells_per_column = _i % LEVELS == PACKED_LEVEL ? 2 : 0};
    struct deck *deck = compiled("1RB2LA1RA1RA_1LB1LA3RB1RZ", 60, construction);
    for (uint64_t limit = 30000; limit < 30000 + sample(900); limit += 7) {
        const struct engines_compared found =
            compare_engines(deck, (struct engine_options){.strict = limit % 2}, limit,
                            limit % 5 ? 0 : 1 + (unsigned)(limit % 3));
        ck_assert_pstr_eq(found.difference, NULL);
        ck_assert(found.statistics.ladders || limit % 5 == 0);
    }
    deck_free(deck);
}
END_TEST

/* Speed by count and not by clock: a step, with three climbs of any height, is one block. */
START_TEST(a_step_becomes_one_block)
{
    const struct construction construction = {.level = (unsigned)_i % 2,
                                              .target = _i / 2 ? &fourmilab_target : &rojas_target};
    struct deck *deck = compiled("0RB0RB_0LA0LA", 900, construction);
    struct engine *engine = engine_new(deck, &(struct engine_options){0});
    engine_run(engine, 3000000);
    const count_t before = engine->cards.read;
    size_t blocks = 0;
    for (int i = 0; i < 100; i++)
        blocks += translator_run(engine->translator, NO_CARD_LIMIT, 100);
    ck_assert_uint_gt(blocks, 5000);
    ck_assert_uint_ge(translator_statistics(engine->translator).accesses, 3);
    ck_assert_uint_gt((uint64_t)(engine->cards.read - before) / blocks,
                      construction.level ? 200 : 9000);
    engine_free(engine);
    deck_free(deck);
}
END_TEST

/* Each round leaves I / 50 in M, so at last a translated case must fault. */
START_TEST(a_case_is_strict_too)
{
    struct deck *deck = must_read(
        "deck rojas 1\nname C V1 name J V2 name M V3 name E V4 name T V5 name U V6 name I V7\n"
        "number (1,E) (50,V8) (7,V9)\ncards\n"
        "+ (I,0) (E,T) (0,I) (T,E) (M,0)\n"
        "/ (I,T) (V8,U) (0,M) (T,I) (U,V8)\n"
        "+ (E,T) (V0,0) (0,J) (T,E)\n"
        "+ (I,T) (V0,0) (0,U) (T,I)\n"
        "/ (I,T) (U,0) (0,C) (T,I) # one, but not a constant\n"
        "TST (V0,0) 0 (0,0)\n"
        "- (C,0) (E,T) (0,C) (T,E) TST (C,T) (T,C) +3 (+7,0)\n"
        "- (C,0) (E,T) (0,C) (T,E) TST (C,T) (T,C) 0 (0,0)\n"
        "+ (V9,T) (V0,0) (0,M) (T,V9) TST (V0,0) 0 (0,0)\n"
        "- (J,0) (E,T) (0,J) (T,E) TST (J,T) (T,J) -19 (-51,0)\n"
        "- (J,0) (E,T) (0,J) (T,E) TST (J,T) (T,J) -22 (-58,0)\n");
    const struct engines_compared found =
        compare_engines(deck, (struct engine_options){.strict = true}, 100000, 0);
    ck_assert_pstr_eq(found.difference, NULL);
    ck_assert_int_eq(found.state, ENGINE_FAULT);
    ck_assert_uint_gt(found.statistics.ladders, 0);
    deck_free(deck);
}
END_TEST

enum mishap { M_NOT_EMPTY, DIVISOR_IS_ZERO, ADDRESS_IS_TOO_HIGH, MISHAPS };

/* A loop that LOADs and STOREs three cells in turn, until on its fiftieth round the mishap comes.
 */
static struct deck *unlucky_loop(enum mishap mishap)
{
    struct program *program = program_new(3, 3);
    const column_t round = program_column(program, "ROUND", 0);
    const column_t late = program_column(program, "LATE", 0);
    const column_t address = program_column(program, "ADDRESS", 0);
    const label_t loop = program_label(program, "loop", 0);
    for (column_t cell = 1; cell <= 3; cell++)
        program_preset(program, cell, mishap == DIVISOR_IS_ZERO ? 17 : 99);
    emit_to(program, DO_LABEL, loop);
    emit_divide(program, NO_COLUMN, address, keep(round), program_constant(program, 3));
    emit_increase(program, address, keep(program->E));
    if (mishap == ADDRESS_IS_TOO_HIGH)
        emit_increase(program, address, take(late));
    emit_move(program, program->C, keep(address));
    emit_plain(program, DO_LOAD);
    emit_arithmetic(program, DO_SUBTRACT, program->M, take(program->M), keep(program->E));
    emit_divide(program, NO_COLUMN, NO_COLUMN, keep(round), keep(program->M));
    emit_move(program, program->C, take(address));
    emit_plain(program, DO_STORE);
    emit_increase(program, round, keep(program->E));
    emit_clear(program, late);
    emit_divide(program, mishap == M_NOT_EMPTY ? program->M : late, NO_COLUMN, keep(round),
                program_constant(program, 50));
    emit_to(program, DO_JUMP, loop);
    /* Not by passes_run, whose verifier would find the mishap. */
    pass_ladders(program, LADDER_LINEAR, SIZE_MAX);
    pass_tidy(program);
    struct buffer text = {0};
    ck_assert(target_write_deck(program, &(struct deck_plan){&rojas_target, false, "", ""}, &text));
    struct deck *deck = must_read(buffer_text(&text));
    program_free(program);
    buffer_free(&text);
    return deck;
}

START_TEST(an_indexed_block_stops_as_the_cards_do)
{
    const enum mishap mishap = (enum mishap)_i;
    struct deck *deck = unlucky_loop(mishap);
    const struct engine_options options = {.strict = mishap == M_NOT_EMPTY, .eager = true};
    const struct engines_compared found = compare_engines(deck, options, 1000000, 0);
    ck_assert_pstr_eq(found.difference, NULL);
    ck_assert_int_eq(found.state, mishap == ADDRESS_IS_TOO_HIGH ? ENGINE_STOPPED : ENGINE_FAULT);
    ck_assert_uint_gt((uint64_t)found.cards_read, 5000);
    ck_assert_uint_gt(found.statistics.accesses, 0);
    deck_free(deck);
}
END_TEST

START_TEST(the_cache_is_bounded)
{
    enum { BYTES = 10000 };
    struct deck *deck =
        compiled("1RA1RZ", 700, (struct construction){.level = 1, .target = &rojas_target});
    const struct engines_compared roomy =
        compare_engines(deck, (struct engine_options){.eager = true}, 3000000, 0);
    const struct engines_compared tight = compare_engines(
        deck, (struct engine_options){.eager = true, .cache_bytes = BYTES}, 3000000, 0);
    ck_assert_pstr_eq(tight.difference, NULL);
    ck_assert_int_eq(tight.state, ENGINE_STOPPED);
    ck_assert_uint_gt(roomy.statistics.most_bytes, (size_t)6 * BYTES);
    ck_assert_uint_lt(tight.statistics.most_bytes, (size_t)5 * BYTES);
    deck_free(deck);
}
END_TEST

#ifdef HAS_NATIVE_CODE
/* A limit on memory can make mprotect fail at a fresh page, when it has already changed the one
 * before. Here a file that may not be written stands in the second page, to the same effect. */
START_TEST(native_code_outlives_a_failure_to_add_more)
{
    union cell block[] = {{.entry = {.opcode = OP_ENTER}},
                          {.code = {.opcode = OP_SET, .to = 0, .word = 7}},
                          {.code = {.opcode = OP_JUMP}},
                          {.exit = {.next = NULL}}};
    struct store store = store_new(1 + CODE_SLOTS);
    struct speculation speculation = {.store = &store};
    struct native_code native = {0};
    native_compile(&native, block, &speculation);
    const void *first = block->entry.native;
    ck_assert_ptr_nonnull(first);

    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const int file = open(source_path("Makefile.am"), O_RDONLY);
    char *second_page = native.memory + page;
    ck_assert(mmap(second_page, page, PROT_READ, MAP_SHARED | MAP_FIXED, file, 0) == second_page);
    close(file);
    while (block->entry.native)
        native_compile(&native, block, &speculation);
    ck_assert_uint_le(native.used, page);

    block->entry.native = first;
    ck_assert(native_run(&native, block, store.words, &(struct run_state){0}) == &block[2]);
    ck_assert_int_eq(store.words[0], 7);
    native_free(&native);
    store_free(&store);
}
END_TEST
#endif

void translator_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, random_decks_run_alike, makers);
    tcase_add_loop_test(tests, a_card_limit_may_fall_anywhere_in_a_ladder, 0, 2 * LEVELS);
    tcase_add_loop_test(tests, a_step_becomes_one_block, 0, 4);
    tcase_add_test(tests, ladder_decks_run_alike);
    tcase_add_test(tests, a_rung_may_empty_its_own_step);
    tcase_add_test(tests, a_case_is_strict_too);
    tcase_add_loop_test(tests, an_indexed_block_stops_as_the_cards_do, 0, MISHAPS);
    tcase_add_test(tests, the_cache_is_bounded);
    tcase_add_test(tests, a_constant_may_change_for_a_while);
    tcase_add_test(tests, short_ladders_get_no_long_tables);
#ifdef HAS_NATIVE_CODE
    tcase_add_test(tests, native_code_outlives_a_failure_to_add_more);
#endif
}
