/* Our own XML format, and the reference interpreter's meaning for it. */
#include "tests/suites/suites.h"

#include "tmc/write/write.h"

/* One section to a line: the alphabet is on line 2, the states on 3, tapes on 4, transitions on 5.
 */
#define MACHINE(alphabet, states, tapes, transitions)                                  \
    "<turing-machine>\n" alphabet "\n" states "\n" tapes "\n<transitions>" transitions \
    "</transitions></turing-machine>"
#define BITS "<alphabet blank='0' any='*'><symbol name='1'/><symbol name='0'/></alphabet>"
#define STATES(ending) \
    "<states start='A'><state name='A'/><state name='Z' halt='" ending "'/></states>"
#define TAPE "<tape length='3' head='0'>11</tape>"
#define TRANSITION(read, write, move, to) \
    "<transition from='A' read='" read "' write='" write "' move='" move "' to='" to "'/>"
#define SIMPLE(transitions) MACHINE(BITS, STATES("yes"), TAPE, transitions)

static const struct {
    const char *text;
    uint64_t max_steps;
    const char *run;
} runs[] = {
    {SIMPLE(TRANSITION("1", "0", "R", "A") TRANSITION("0", "1", "S", "Z")), NOT_GIVEN,
     "halt Z 3 [1]"},
    {SIMPLE(TRANSITION("1", "0", "R", "A")), NOT_GIVEN, "stuck A 2 [0]"},
    {MACHINE(BITS, STATES("accept"), TAPE, TRANSITION("1", "0", "R", "A")), NOT_GIVEN,
     "reject A 2 [0]"},
    {MACHINE(BITS, STATES(" Accept "), TAPE, TRANSITION("1", "*", " n ", "Z")), NOT_GIVEN,
     "accept Z 1 [1]1"},
    {MACHINE(BITS, STATES("reject"), TAPE, TRANSITION("*", "0", "RIGHT", "Z")), NOT_GIVEN,
     "reject Z 1 [1]"},
    /* The rank of the outcomes: off-tape, then halting, then the limit, then no match. */
    {SIMPLE(TRANSITION("1", "0", "left", "Z")), 1, "off-tape Z 1 []01"},
    {SIMPLE(TRANSITION("*", "1", "R", "A")), 3, "off-tape A 3 111[]"},
    {SIMPLE(TRANSITION("1", "0", "R", "Z")), 1, "halt Z 1 [1]"},
    {SIMPLE(""), 0, "step-limit A 0 [1]1"},
    {MACHINE("<alphabet blank=' 0 ' any=' * '><symbol name='0'/><symbol name='1'/></alphabet>",
             STATES("yes"), TAPE, TRANSITION("*", "0", "R", " Z ")),
     NOT_GIVEN, "halt Z 1 [1]"},
    /* The first match in the file wins, even if it is the wildcard. */
    {SIMPLE(TRANSITION("*", "0", "S", "Z") TRANSITION("1", "1", "R", "Z")), NOT_GIVEN,
     "halt Z 1 [0]1"},
    {MACHINE(BITS, STATES("yes"), "<tape length=' 9 ' origin='1'> 1 0\n1 </tape>", ""), NOT_GIVEN,
     "stuck A 0 101[0]"},
    {MACHINE(
         "<alphabet blank='no ne'><symbol name='no ne'/><symbol name='yés'/></alphabet>",
         STATES("yes"), "<tape length='4' head='0'>yés yés</tape>",
         "<transition from='A' read='yés' move='R' to='A'/>" TRANSITION("no ne", "yés", "L", "Z")),
     NOT_GIVEN, "halt Z 3 yés [yés] yés"},
    {MACHINE(BITS, STATES("yes"), TAPE "<tape length='5'/>",
             TRANSITION("1 *", "* 1", "R L", "A") TRANSITION(" *  0 ", "1 *", "S S", "Z")),
     NOT_GIVEN, "halt Z 3 11[1] [0]11"},
    {"\n\n<?xml version='1.0' encoding='UTF-16'?><!DOCTYPE m><m:turing-machine xmlns:m='urn:m' "
     "xmlns='urn:n' xsi:schemaLocation='a b'>" BITS STATES(
         "yes") "<tape length='2' "
                "head='0'><![CDATA[1]]>&#49;</tape><transitions/></m:turing-machine>",
     NOT_GIVEN, "stuck A 0 [1]1"},
};

START_TEST(runs_and_survives_writing)
{
    struct overrides overrides = {0};
    struct buffer written = {0};
    overrides.max_steps = number_of(runs[_i].max_steps);
    struct machine *machine = must_parse(runs[_i].text, overrides);
    ck_assert_str_eq(describe_run(machine), runs[_i].run);
    machine_write_xml(machine, &written);
    struct machine *again = must_parse(buffer_text(&written), overrides);
    ck_assert_str_eq(describe_run(again), runs[_i].run);
    machine_free(machine);
    machine_free(again);
    buffer_free(&written);
}
END_TEST

static const struct {
    const char *text;
    size_t line;
    const char *message;
} refusals[] = {
    {"", 1, "empty"},
    {"hello", 1, "not a machine"},
    {"# a deck\ndeck rojas 1", 1, "aerun"},
    {"N1 5\n+", 1, "aerun"},
    {"<machine/>", 1, "unknown root"},
    {"<turing-machine>\n<alphabet>\n</turing-machine>", 3, "not well-formed"},
    {"<turing-machine>\n<states>", 2, "ends inside the <states>"},
    {"<turing-machine>\n<states>\n", 2, "ends inside the <states> of line 2"},
    {"<?xml version='1.0'\n?><turing-machine>\n<states/>\n\n \n", 3, "<turing-machine> of line 2"},
    {"<turing-machine>\n<states\n", 2, "ends inside the tag that starts here; close it with >"},
    {"<turing-machine>\n<states start='A>\n", 2, "close it with a quote and >"},
    {"<turing-machine>\n<!-- a\n</turing-machine> --", 2, "ends inside the comment"},
    {"<turing-machine>\n<![CDATA[ ]]\n</turing-machine>", 2, "ends inside the CDATA section"},
    {"<?xml version='1.0'>\n<turing-machine/>", 1, "close it with ?>"},
    {"<turing-machine><!-- a\n-- b --></turing-machine>", 2, "a comment cannot hold --"},
    {"<turing-machine name='<!--'/>", 1, "< as &lt;"},
    {"<!DOCTYPE m SYSTEM '<?'>\n<turing-machine/>", 2, "no <alphabet>"},
    {"<!DOCTYPE m [\n<!ATTLIST m a (x|x) 'x'>]><turing-machine/>", 2, "attributes are not read"},
    {"<!DOCTYPE m [\n<!ENTITY e SYSTEM 'absent.txt'>]><turing-machine>&e;</turing-machine>", 2,
     "entities are not read"},
    {"<turing-machine/>", 1, "no <alphabet>"},
    {SIMPLE("<transtion/>"), 5, "did you mean \"transition\""},
    {SIMPLE("<transition form='A'/>"), 5, "did you mean \"from\""},
    {SIMPLE("<transition from='A' read='0' to='A'/>"), 5, "needs the attribute move"},
    {SIMPLE("<transition\nfrom='Q' read='0'\nmove='R' to='A'/>"), 5, "\"Q\" is not declared"},
    {" About it\nN1 5", 1, "aerun"},
    {"<turing-machine name='a & b'/>", 1, "write & as &amp;"},
    {"<turing-machine name=“a”/>", 1, "straight quotes"},
    {SIMPLE(TRANSITION("", "0", "R", "A")), 5, "the blank is \"0\""},
    {"<!-- c -->\ntext <turing-machine/>", 2, "a tag should start here"},
    {SIMPLE("oops"), 5, "stray text"},
    {SIMPLE(TRANSITION("2", "0", "R", "A")), 5, "symbol \"2\" is not declared"},
    {SIMPLE(TRANSITION("0", "0", "R", "z")), 5,
     "state \"z\" is not declared (did you mean \"Z\"?)"},
    {SIMPLE(TRANSITION("0", "0", "up", "A")), 5, "use L, R or S"},
    {SIMPLE(TRANSITION("0", "0", "R", "A") "\n" TRANSITION("0", "1", "R", "A")), 6,
     "clashes with the transition on line 5"},
    {MACHINE(BITS, STATES("maybe"), TAPE, ""), 3, "use yes, accept or reject"},
    {MACHINE(BITS, "<states start='A'><state name='A'/><state name='A'/></states>", TAPE, ""), 3,
     "declared twice"},
    {MACHINE("<alphabet blank='b'><symbol name='1'/></alphabet>", STATES("yes"), TAPE, ""), 2,
     "blank \"b\" is not declared"},
    {MACHINE("<alphabet blank='1' any='1'><symbol name='1'/></alphabet>", STATES("yes"), TAPE, ""),
     2, "both a symbol and the wildcard"},
    {MACHINE(BITS BITS, STATES("yes"), TAPE, ""), 2, "a second <alphabet>"},
    {MACHINE(BITS, STATES("yes"), "<tape length='0'/>", ""), 4, "whole number from 1"},
    {MACHINE(BITS, STATES("yes"), "<tape length='10000001'/>", ""), 4, "limit of 10000000"},
    {MACHINE(BITS, STATES("yes"), "<tape length='3' head='3'/>", ""), 4,
     "the head is off the tape: it is at cell 3"},
    {MACHINE(BITS, STATES("yes"), "<tape length='3'>111</tape>", ""), 4, "runs off the tape"},
    {MACHINE(BITS, STATES("yes"), "<tape length='9'>1\n2</tape>", ""), 5,
     "\"2\", which is not in the alphabet"},
    {MACHINE(BITS, STATES("yes"), TAPE TAPE, TRANSITION("0", "0 0", "R R", "A")), 5,
     "1 item for 2 tapes"},
    {MACHINE(BITS, STATES("yes"), TAPE TAPE TAPE TAPE TAPE TAPE TAPE TAPE TAPE, ""), 4,
     "limit of 8 tapes"},
};

START_TEST(refuses)
{
    assert_refused(refusals[_i].text, refusals[_i].line, refusals[_i].message);
}
END_TEST

START_TEST(a_file_cut_anywhere_is_said_to_end_early)
{
    char text[] = MACHINE(BITS "<!-- - -->", STATES("yes") "<?note ?>",
                          "<tape length='3'><![CDATA[1]]></tape>", TRANSITION("1", "0", "R", "Z"));
    for (size_t length = strlen(text) - 1; length >= strlen("<t"); length--) {
        struct reading reading = {0};
        text[length] = '\0';
        ck_assert(!machine_parse(text, "test", 1, &reading));
        ASSERT_HAS(reading.error.message, "the file ends inside the ");
        reading_free(&reading);
    }
}
END_TEST

/* Past the 10,000,000 bytes at which libxml2 stops unless it is told otherwise. */
enum { LONG = 12000000 };

static char *with_long_run(struct buffer *text, const char *before, const char *after)
{
    buffer_add(text, before);
    memset(buffer_room(text, LONG), 'x', LONG);
    text->length += LONG;
    buffer_add(text, after);
    return buffer_text(text);
}

static const struct {
    const char *before, *after;
    size_t name, description; /* their lengths */
} long_parts[] = {
    {"<turing-machine><!--", "-->", 0, 0},
    {"<!--", "--><turing-machine>", 0, 0},
    {"<turing-machine><?note ", "?>", 0, 0},
    {"<turing-machine><description><![CDATA[", "]]></description>", 0, LONG},
    {"<turing-machine><description>", "</description>", 0, LONG},
    {"<turing-machine name='", "'>", LONG, 0},
    {"<turing-machine name='&amp;", "'>", LONG + 1, 0},
};

START_TEST(long_parts_are_read_whole)
{
    struct buffer text = {0};
    with_long_run(&text, long_parts[_i].before, long_parts[_i].after);
    buffer_add(&text, BITS STATES("yes") TAPE "<transitions/></turing-machine>");
    struct machine *machine = must_parse(buffer_text(&text), NO_OVERRIDES);
    ck_assert_uint_eq(strlen(machine->name), long_parts[_i].name);
    ck_assert_uint_eq(strlen(machine->description), long_parts[_i].description);
    machine_free(machine);
    buffer_free(&text);
}
END_TEST

START_TEST(a_long_xml_name_is_refused_by_its_limit)
{
    struct buffer text = {0};
    assert_refused(with_long_run(&text, "<turing-machine>\n<", "/></turing-machine>"), 2,
                   "a name of more than the limit of 10000000 bytes");
    buffer_free(&text);
}
END_TEST

START_TEST(symbols_are_counted_before_the_blank_is_sought)
{
    struct buffer text = {0};
    buffer_add(&text, "<turing-machine><alphabet blank='absent'>");
    for (int i = 0; i <= MOST_SYMBOLS; i++)
        buffer_format(&text, "<symbol name='%d'/>\n", i);
    buffer_add(&text, "</alphabet>" STATES("yes") TAPE "<transitions/></turing-machine>");
    assert_refused(buffer_text(&text), MOST_SYMBOLS + 1, "limit of 256 symbols");
    buffer_free(&text);
}
END_TEST

START_TEST(overrides_replace_every_tape)
{
    const struct overrides overrides = {.inputs = {{"1", "101"}, 2}, .tape_length = number_of(20)};
    struct machine *machine =
        must_parse(MACHINE(BITS, STATES("yes"), TAPE "<tape length='5'/>", ""), overrides);
    ck_assert_str_eq(describe_run(machine), "stuck A 0 [1] [1]01");
    ck_assert_uint_eq(tape_head(&machine->tapes[0]), 0);
    ck_assert_uint_eq(tape_head(&machine->tapes[1]), 10);
    machine_free(machine);
}
END_TEST

START_TEST(input_that_xml_cannot_carry_is_refused)
{
    struct reading reading = {.overrides = {.inputs = {{"_"}, 1}}};
    ck_assert(!machine_parse(MACHINE("<alphabet blank=' '><symbol name=' ' label='_'/></alphabet>",
                                     STATES("yes"), "<tape length='3'/>", ""),
                             "test", 1, &reading));
    ASSERT_HAS(reading.error.message, "white space in its name");
    reading_free(&reading);
}
END_TEST

/* A machine, and its warning if it has one. */
static const char *const dead[][2] = {
    {SIMPLE(TRANSITION("1", "0", "R", "A") TRANSITION("*", "0", "R", "Z")), NULL},
    {SIMPLE(TRANSITION("*", "0", "R", "Z") TRANSITION("1", "0", "R", "A")),
     "this transition is never taken, since the wildcard on line 5 matches first; move that one "
     "down"},
    {SIMPLE("<transition from='Z' read='0' move='R' to='A'/>"),
     "this transition is never taken, since \"Z\" is a halting state"},
};

START_TEST(dead_transitions_get_a_warning)
{
    struct reading reading = {0};
    struct machine *machine = machine_parse(dead[_i][0], "test", 1, &reading);
    ck_assert_ptr_nonnull(machine);
    const char *warning = dead[_i][1];
    ck_assert_uint_eq(reading.remarks.count, warning ? 1 : 0);
    if (warning)
        ck_assert_str_eq(reading.remarks.items[0].message, warning);
    reading_free(&reading);
    machine_free(machine);
}
END_TEST

void xml_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, dead_transitions_get_a_warning, dead);
    tcase_add_test(tests, input_that_xml_cannot_carry_is_refused);
    ADD_TABLE_TEST(tests, runs_and_survives_writing, runs);
    ADD_TABLE_TEST(tests, refuses, refusals);
    tcase_add_test(tests, a_file_cut_anywhere_is_said_to_end_early);
    ADD_TABLE_TEST(tests, long_parts_are_read_whole, long_parts);
    tcase_add_test(tests, a_long_xml_name_is_refused_by_its_limit);
    tcase_add_test(tests, symbols_are_counted_before_the_blank_is_sought);
    tcase_add_test(tests, overrides_replace_every_tape);
}
