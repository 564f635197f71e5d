/* JFLAP files: building blocks, special reads, warnings and refusals. */
#include "tests/suites/suites.h"

#include "tmc/write/write.h"

#define JFLAP(body)                                                                          \
    "<structure><type>turing</type>\n<state id='0'><initial/></state><state id='1'/>\n" body \
    "</structure>"
#define ON(read, rest) \
    "<transition><from>0</from><to>1</to><read>" read "</read>" rest "</transition>\n"

static const struct {
    const char *file, *input, *run;
} runs[] = {
    {"tests/data/jflap/blocks.jff", "a?a", "accept end 6 b?b [_]"},
    {"tests/data/jflap/blocks.jff", "a ~", "accept end 6 b ~ [_]"},
    {"tests/data/jflap/blocks.jff", "", "accept end 3  [_]"},
    {"tests/data/jflap/two-tapes.jff", "aba", "accept q1 4 aba[□] ![!]"},
};

static const struct remark *find_remark(const struct reading *reading, const char *text)
{
    for (size_t i = 0; i < reading->remarks.count; i++)
        if (strstr(reading->remarks.items[i].message, text))
            return &reading->remarks.items[i];
    return NULL;
}

START_TEST(runs_and_survives_writing)
{
    struct reading reading = {.overrides = {.inputs = {{runs[_i].input}, 1}}};
    struct machine *machine = machine_load(source_path(runs[_i].file), &reading);
    struct buffer written = {0};
    ck_assert_msg(machine, "%s", reading.error.message);
    ck_assert_str_eq(describe_run(machine), runs[_i].run);
    ck_assert_ptr_nonnull(find_remark(&reading, "first match"));
    machine_write_xml(machine, &written);
    for (size_t inputs = 0; inputs < 2; inputs++) {
        reading.overrides.inputs.count = inputs;
        struct machine *again = must_parse(buffer_text(&written), reading.overrides);
        ck_assert_str_eq(describe_run(again), runs[_i].run);
        machine_free(again);
    }
    machine_free(machine);
    buffer_free(&written);
    reading_free(&reading);
}
END_TEST

START_TEST(a_negation_does_not_overlap_its_symbol)
{
    struct reading reading = {0};
    struct machine *machine =
        machine_parse(JFLAP(ON("a", "") ON("!a,b", "<write>x</write>")), "test", 1, &reading);
    ck_assert_ptr_null(find_remark(&reading, "overlaps"));
    ck_assert_str_eq(describe_run(machine), "stuck q1 1 x[□]");
    machine_free(machine);
    reading_free(&reading);
}
END_TEST

START_TEST(remarks_keep_their_order_and_lines)
{
    struct reading reading = {0};
    struct machine *machine =
        machine_parse(JFLAP(ON("a", "<write/><move>R</move>")
                                ON("~", "<write/><move>R</move>") "<state id='2'><final/></state>"),
                      "test", 1, &reading);
    ck_assert_uint_eq(reading.remarks.count, 2);
    const struct remark *remarks = reading.remarks.items;
    ck_assert_int_eq(remarks[0].kind, REMARK_WARNING);
    ck_assert_uint_eq(remarks[0].line, 4);
    ASSERT_HAS(remarks[0].message, "overlaps the one on line 3");
    ck_assert_int_eq(remarks[1].kind, REMARK_NOTE);
    ck_assert_uint_eq(remarks[1].line, 0);
    ASSERT_HAS(remarks[1].message, "sized by a reference run");
    machine_free(machine);
    reading_free(&reading);
}
END_TEST

START_TEST(two_spellings_of_one_read_are_a_choice)
{
    struct machine *machine =
        must_parse(JFLAP(ON("!", "") ON("!□", "<move>L</move>")), NO_OVERRIDES);
    ck_assert(machine->nondeterministic);
    machine_free(machine);
}
END_TEST

START_TEST(refuses)
{
    assert_refused(JFLAP(ON("a,b}w", "")), 3, "variable");
    assert_refused(JFLAP(ON("ab", "")), 3, "more than one character");
    assert_refused(JFLAP(ON("a", "<move>U</move>")), 3, "use L, R or S");
    assert_refused(JFLAP(ON("a", "<move tape='2'>L</move>")), 3, "no tape");
    assert_refused(JFLAP("<transition><from>0</from><to>9</to></transition>"), 3,
                   "no state has the id 9");
    assert_refused(JFLAP("<state id='1'/>"), 3, "two states have the id 1");
    assert_refused(JFLAP("<tapes>9</tapes>"), 3, "limit of 8");
    assert_refused(JFLAP("<block id='2'><tag>m</tag></block><m><state id='0'/></m>"), 3,
                   "no initial state");
    assert_refused(JFLAP("<block id='2'><tag>m</tag></block><m><block "
                         "id='0'><tag>m</tag><initial/></block></m>"),
                   3, "contain itself");
    assert_refused("<structure>\n<type>pda</type></structure>", 2,
                   "another kind of automaton, \"pda\"");
    assert_refused("<structure type='turing'/>", 1, "JFLAP 8");
}
END_TEST

START_TEST(doubling_blocks_hit_the_limit)
{
    struct buffer text = {0};
    buffer_add(&text,
               "<structure><type>turing</type><block id='0'><tag>m0</tag><initial/></block>");
    for (int i = 0; i < 30; i++)
        buffer_format(&text,
                      "<m%d><block id='0'><tag>m%d</tag><initial/></block><block "
                      "id='1'><tag>m%d</tag></block></m%d>",
                      i, i + 1, i + 1, i);
    buffer_add(&text, "</structure>");
    assert_refused(buffer_text(&text), 1, "limit of 100000 states");
    buffer_free(&text);
}
END_TEST

/* The names q#N take the very numbers that the states called q would get. */
START_TEST(no_number_is_tried_twice_for_a_name)
{
    enum { MANY = 30000 };
    struct buffer text = {0};
    buffer_add(&text, "<structure><type>turing</type><state id='-1' name='r'><initial/></state>");
    for (int i = 0; i < MANY; i++)
        buffer_format(&text, "<state id='%d' name='q#%d'/>", i, MANY + 2 + i);
    for (int i = 0; i < MANY; i++)
        buffer_format(&text, "<state id='%d' name='q'/>", MANY + i);
    buffer_add(&text, "<state id='-2' name='r'/></structure>");
    struct overrides overrides = {0};
    overrides.tape_length = number_of(1);
    struct machine *machine = must_parse(buffer_text(&text), overrides);
    ck_assert_uint_eq(machine->states.count, 2 * MANY + 2);
    const struct state *last = &machine->states.items[machine->states.count - 1];
    ck_assert_str_eq(last[-1].name, "q#90000");
    ck_assert_str_eq(last[-1].label, "q");
    /* A search that started afresh for each state would have found r#60001. */
    ck_assert_str_eq(last->name, "r#90001");
    machine_free(machine);
    buffer_free(&text);
}
END_TEST

START_TEST(a_long_name_is_cut_between_characters)
{
    SCOPED(buffer) text = {0};
    buffer_format(&text, JFLAP("<state id='2' name='%0191déé'/>"), 0);
    struct machine *machine = must_parse(buffer_text(&text), NO_OVERRIDES);
    ck_assert_uint_eq(strlen(machine->states.items[2].name), 191);
    machine_free(machine);
}
END_TEST

void jflap_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, runs_and_survives_writing, runs);
    tcase_add_test(tests, a_negation_does_not_overlap_its_symbol);
    tcase_add_test(tests, two_spellings_of_one_read_are_a_choice);
    tcase_add_test(tests, remarks_keep_their_order_and_lines);
    tcase_add_test(tests, refuses);
    tcase_add_test(tests, a_long_name_is_cut_between_characters);
    tcase_add_test(tests, no_number_is_tried_twice_for_a_name);
    tcase_add_test(tests, doubling_blocks_hit_the_limit);
}
