#include "tests/suites/suites.h"

#include "lib/text.h"
#include "tmc/machine/reference.h"
#include "tmc/write/write.h"

bool has_part(const char *text, const char *part)
{
    const size_t length = strlen(part);
    if (!length)
        return !*text;
    for (const char *at = text; (at = strstr(at, part)); at++) {
        const bool cuts_start = at > text && text_is_digit(at[-1]) && text_is_digit(at[0]);
        const bool cuts_end = text_is_digit(at[length - 1]) && text_is_digit(at[length]);
        if (!cuts_start && !cuts_end)
            return true;
    }
    return false;
}

uint64_t sample(uint64_t count)
{
    const char *thorough = getenv("THOROUGH");
    return thorough && *thorough ? count : count / 5;
}

const char *source_path(const char *path)
{
    static char whole[4096];
    const char *top = getenv("srcdir");
    snprintf(whole, sizeof whole, "%s/%s", top ? top : ".", path);
    return whole;
}

struct machine *must_parse(const char *text, struct overrides overrides)
{
    struct reading reading = {.overrides = overrides};
    struct machine *machine = machine_parse(text, "test", 1, &reading);
    reading_free(&reading);
    ck_assert_msg(machine, "line %zu: %s", reading.error.line, reading.error.message);
    return machine;
}

struct deck *must_read(const char *text)
{
    struct error error = {.line = 0};
    struct deck *deck = deck_parse(text, "test", &(struct deck_options){0}, &error);
    ck_assert_msg(deck, "line %zu: %s", error.line, error.message);
    return deck;
}

struct configuration reference_run(const struct machine *machine, uint64_t most_steps)
{
    SCOPED(endless_run) run = endless_run_new(machine, MOST_CELLS);
    endless_advance(&run, most_steps);
    /* Placed tapes have not moved in their memory, which now becomes the caller's. */
    for (size_t t = 0; t < machine->tape_count; t++)
        run.tapes[t].memory = NULL;
    return run.now;
}

void configuration_free(struct configuration *now)
{
    for (size_t t = 0; t < MOST_TAPES; t++)
        free(now->tapes[t].cells);
}

const char *describe_run(const struct machine *machine)
{
    static struct buffer text;
    struct configuration result = reference_run(machine, NO_STEP_LIMIT);
    struct result *shown = result_of(machine, &result, 0, false);
    text.length = 0;
    buffer_format(&text, "%s %s ", outcome_name(result.outcome),
                  machine->states.items[result.state].label);
    buffer_number(&text, result.steps);
    for (size_t t = 0; t < machine->tape_count; t++) {
        buffer_char(&text, ' ');
        tape_show(machine, shown, t, TAPE_WHOLE, &text);
    }
    result_free(shown);
    configuration_free(&result);
    return buffer_text(&text);
}

void assert_refused(const char *text, size_t line, const char *message)
{
    struct reading reading = {0};
    ck_assert_msg(!machine_parse(text, "test", 1, &reading), "not refused: %s", message);
    ASSERT_HAS(reading.error.message, message);
    ck_assert_uint_eq(reading.error.line, line);
    reading_free(&reading);
}

void assert_deck_refused(const char *text, size_t line, const char *message)
{
    struct error error = {.line = 0};
    ck_assert_msg(!deck_parse(text, "test", &(struct deck_options){0}, &error), "not refused: %s",
                  message);
    ASSERT_HAS(error.message, message);
    ck_assert_uint_eq(error.line, line);
}

void assert_prints(const char *text, struct engine_options options, const char *printed,
                   const char *fault)
{
    struct deck *deck = must_read(text);
    for (int way = 0; way < 3; way++) {
        options.eager = way == 1;
        options.card_by_card = way == 2;
        struct engine *engine = engine_new(deck, &options);
        ck_assert_int_eq(engine_run(engine, 100000), PAUSE_END);
        if (engine->state == ENGINE_FAULT)
            buffer_format(&engine->printed, "!%zu", engine->fault.line);
        for (char *at = buffer_text(&engine->printed); (at = strchr(at, '\n'));)
            *at = '|';
        ck_assert_str_eq(engine->printed.bytes, printed);
        ASSERT_HAS(engine->fault.message, fault ? fault : "");
        engine_free(engine);
    }
    deck_free(deck);
}

static Suite *suite_of(const char *name, void (*add_tests)(TCase *))
{
    Suite *suite = suite_create(name);
    TCase *tests = tcase_create(name);
    tcase_set_timeout(tests, 300); /* only to end a hang */
    add_tests(tests);
    suite_add_tcase(suite, tests);
    return suite;
}

int main(void)
{
    setenv("EMIT_VERIFY", "1", 0); /* also for a suite that is run by hand */
    SRunner *runner = srunner_create(NULL);
#define AS_SUITE(name) srunner_add_suite(runner, suite_of(#name, name##_tests));
    SUITES(AS_SUITE)
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    const int ran = srunner_ntests_run(runner);
    srunner_free(runner);
    if (!ran)
        fputs("no test was run; see CK_RUN_SUITE and CK_RUN_CASE\n", stderr);
    return failed || !ran;
}
