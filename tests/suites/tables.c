/* Tables of machines and their known results. Each row takes the path that tmc and aerun --strict
 * would give it: from a file to the text of a deck, and from that to a print-out and its check.
 *
 * The tables in ../shared are other people's, and not ours to distribute, so they may be absent. */
#include "tests/suites/suites.h"

#include <unistd.h>

#include "engine/verify/verify.h"
#include "lib/file.h"
#include "lib/limits.h"
#include "lib/text.h"

enum { FIELDS = 5, MOST_TABLE_BYTES = 1 << 20, PATH_BYTES = 200 };

/* A line of a table, parted at its tabs. A field that it lacks is NULL. */
struct row {
    const char *table; /* its path */
    size_t number;     /* from 1, not counting comments and the header */
    const char *fields[FIELDS];
};

#define ASSERT_FOR(row, condition, what) \
    ck_assert_msg(condition, "%s, row %zu: %s", (row)->table, (row)->number, what)

static struct machine *load(const struct row *row, const char *argument, struct reading reading)
{
    struct machine *machine = machine_load(argument, &reading);
    reading_free(&reading);
    ASSERT_FOR(row, machine, reading.error.message);
    return machine;
}

/* The first field names a file beside the table. `input` is NULL for the file's own. */
static struct machine *load_file(const struct row *row, const char *input)
{
    char path[PATH_BYTES];
    const int folder_length = (int)(path_name(row->table) - row->table);
    snprintf(path, sizeof path, "%.*s%s", folder_length, row->table, row->fields[0]);
    const struct texts inputs = {.items = {input}, .count = input ? 1 : 0};
    return load(row, source_path(path), (struct reading){.overrides.inputs = inputs});
}

/* What the machine's deck prints. The reference must agree, unless the run is too long for it. */
static struct result *run_deck(const struct row *row, const struct machine *machine,
                               struct construction construction)
{
    SCOPED(buffer) text = {0};
    struct error error = {.line = 0};
    ASSERT_FOR(row, compile(machine, &construction, &text, &error), error.message);
    struct deck *deck = must_read(buffer_text(&text));
    struct notes notes = {0};
    ASSERT_FOR(row, notes_read(&notes, deck, &error), error.message);
    struct engine *engine = engine_new(deck, &(struct engine_options){.strict = true});
    engine_run(engine, NO_CARD_LIMIT);
    ASSERT_FOR(row, engine->state == ENGINE_STOPPED, engine->fault.message);

    const struct check_limits *limits = construction.level == RUNS_LEVEL ? NULL : &NO_CHECK_LIMITS;
    struct verdict verdict = verdict_reach(&notes, buffer_text(&engine->printed), limits);
    ASSERT_FOR(row, verdict.result && (!limits || verdict_confirms_whole_run(&verdict)),
               buffer_text(&verdict.reason));
    buffer_free(&verdict.reason);
    engine_free(engine);
    notes_free(&notes);
    deck_free(deck);
    return verdict.result;
}

/* The levels and the card languages take turns. */
static struct construction in_turn(const struct row *row)
{
    return (struct construction){.level = (unsigned)(row->number % 3),
                                 .target =
                                     row->number % 6 == 5 ? &fourmilab_target : &rojas_target};
}

static void assert_field(const struct row *row, size_t field, const char *found)
{
    ck_assert_msg(row->fields[field] && strcmp(found, row->fields[field]) == 0,
                  "%s, row %zu: field %zu is not %.900s", row->table, row->number, field + 1,
                  found);
}

static void assert_number(const struct row *row, size_t field, mpz_srcptr found)
{
    SCOPED(buffer) digits = {0};
    buffer_integer(&digits, found);
    assert_field(row, field, buffer_text(&digits));
}

/* A blank is _, outer blanks are left off, and | parts the tapes. */
static void assert_tapes(const struct row *row, size_t field, const struct machine *machine,
                         const struct result *result)
{
    SCOPED(buffer) text = {0};
    for (size_t t = 0; t < machine->tape_count; t++) {
        const struct rle_tape *tape = &result->tapes[t].written;
        const size_t count = (size_t)cells_between(tape->first, tape->end, MOST_CELLS);
        SCOPED_MEMORY uint8_t *cells = memory_new(count, 1);
        rle_read(tape, tape->first, count, cells);
        if (t > 0)
            buffer_char(&text, '|');
        for (size_t i = 0; i < count; i++)
            buffer_add(&text,
                       cells[i] == BLANK_SYMBOL ? "_" : machine->symbols.items[cells[i]].label);
    }
    assert_field(row, field, buffer_text(&text));
}

/* file, input, verdict, steps, tapes */
static void try_jflap(const struct row *row)
{
    SCOPED_POINTER(machine) machine = load_file(row, row->fields[1]);
    SCOPED_POINTER(result) result = run_deck(row, machine, in_turn(row));
    /* JFLAP has one word for both. */
    const enum outcome outcome =
        result->outcome == OUTCOME_STUCK ? OUTCOME_REJECT : result->outcome;
    assert_field(row, 2, outcome_name(outcome));
    assert_number(row, 3, result->steps);
    assert_tapes(row, 4, machine, result);
}

/* file, input (- for the file's own), state, steps, tapes */
static void try_simulator(const struct row *row)
{
    const char *input = strcmp(row->fields[1], "-") == 0 ? NULL : row->fields[1];
    SCOPED_POINTER(machine) machine = load_file(row, input);
    SCOPED_POINTER(result) result = run_deck(row, machine, in_turn(row));
    assert_field(row, 2, machine->states.items[result->state].label);
    assert_number(row, 3, result->steps);
    assert_tapes(row, 4, machine, result);
}

/* The first field is standard text, and the machine halts. */
static struct result *run_to_halt(const struct row *row, struct construction construction,
                                  uint64_t digits)
{
    const bool keeps_runs = construction.level == RUNS_LEVEL;
    const struct reading reading = {
        .overrides.digits = digits, .keep_endless = keeps_runs, .takes_vast = keeps_runs};
    SCOPED_POINTER(machine) machine = load(row, row->fields[0], reading);
    construction.target = &rojas_target;
    struct result *result = run_deck(row, machine, construction);
    ASSERT_FOR(row, result->outcome == OUTCOME_HALT, outcome_name(result->outcome));
    ASSERT_FOR(row, !digits || strcmp(machine->states.items[result->state].label, "Z") == 0,
               "it halts in another state");
    return result;
}

/* machine, steps, cells that are not blank */
static void assert_counts(const struct row *row, struct construction construction)
{
    SCOPED_POINTER(result) result = run_to_halt(row, construction, 0);
    SCOPED_INTEGER(nonblank);
    rle_count_nonblank(&result->tapes[0].written, nonblank);
    assert_number(row, 1, result->steps);
    assert_number(row, 2, nonblank);
}

/* beavers.test shows that each deck agrees with the reference; some show that both are right. */
static void try_beaver(const struct row *row)
{
    if (row->number % 20 == 0)
        assert_counts(row, (struct construction){.level = PACKED_LEVEL});
}

static void try_long_run(const struct row *row)
{
    assert_counts(row, (struct construction){.level = RUNS_LEVEL, .most_columns = BABBAGE_COLUMNS});
}

/* machine, digits in the count of steps, its first twenty, its last twenty */
static void try_taller_run(const struct row *row)
{
    enum { END_DIGITS = 20 };
    const size_t digits = strtoul(row->fields[1], NULL, 10);
    SCOPED_POINTER(result)
    result = run_to_halt(row, (struct construction){.level = RUNS_LEVEL}, digits + 1);
    SCOPED(buffer) steps = {0};
    buffer_integer(&steps, result->steps);
    ASSERT_FOR(row, steps.length == digits, buffer_text(&steps));
    assert_field(row, 3, buffer_text(&steps) + digits - END_DIGITS);
    steps.length = END_DIGITS;
    assert_field(row, 2, buffer_text(&steps));
}

#define SHARED "../shared/"

static const struct {
    const char *path;
    void (*try_row)(const struct row *);
    size_t least_rows; /* A loop over an empty table would check nothing. */
} tables[] = {
    {"tests/data/jflap/cases.tsv", try_jflap, 56},
    {"tests/data/simulators/yaml/cases.tsv", try_simulator, 10},
    {"tests/data/simulators/morphett/cases.tsv", try_simulator, 10},
    {"tests/data/simulators/ugarte/cases.tsv", try_simulator, 5},
    {SHARED "jflap/cases.tsv", try_jflap, 200},
    {SHARED "jflap/cases-first-match.tsv", try_jflap, 9},
    {SHARED "simulators/yaml/cases.tsv", try_simulator, 91},
    {SHARED "simulators/morphett/cases.tsv", try_simulator, 71},
    {SHARED "simulators/ugarte/cases.tsv", try_simulator, 83},
    {SHARED "beavers.tsv", try_beaver, 3700},
    {SHARED "long-runs.tsv", try_long_run, 1},
    {SHARED "taller-runs.tsv", try_taller_run, 1},
};

/* If so it says why, as `skip` does in tests/commands/lib.sh. */
static bool is_skipped(const char *path)
{
    if (strncmp(path, SHARED, strlen(SHARED)) != 0 || access(source_path(path), F_OK) == 0)
        return false;
    const char *notes = getenv("SKIP_NOTES");
    dprintf(notes ? (int)strtol(notes, NULL, 10) : STDERR_FILENO, "skipped: %s is absent\n", path);
    return true;
}

START_TEST(decks_give_the_known_results)
{
    struct row row = {.table = tables[_i].path};
    if (is_skipped(row.table))
        return;
    SCOPED(buffer) text = {0};
    struct error error = {.line = 0};
    ASSERT_FOR(&row, file_read(source_path(row.table), MOST_TABLE_BYTES, &text, &error),
               error.message);
    char *rest = buffer_text(&text);
    while (*rest == '#')
        text_line(&rest);
    text_line(&rest); /* the header */
    for (char *line; (line = text_line(&rest));) {
        row.number++;
        for (size_t i = 0; i < FIELDS; i++)
            row.fields[i] = strsep(&line, "\t");
        tables[_i].try_row(&row);
    }
    ck_assert_uint_ge(row.number, tables[_i].least_rows);
}
END_TEST

void tables_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, decks_give_the_known_results, tables);
}
