/* The Check suites, one for each module, and what they share. */
#ifndef TESTS_SUITES_SUITES_H
#define TESTS_SUITES_SUITES_H

#include <check.h>

#include "engine/run.h"
#include "tests/support/compare.h"
#include "tmc/compile.h"
#include "tmc/machine/reference.h"
#include "tmc/read/read.h"

#define NO_OVERRIDES ((struct overrides){0})

/* clang-format off */
#define SUITES(X) \
    X(lib) X(emit) X(verify) X(aec) X(xml) X(standard) X(endless) \
    X(jflap) X(compile) X(rules) X(rojas) X(fourmilab) X(translator) X(arithmetic) \
    X(tmdiff) X(findings) X(rle) X(tables)
/* clang-format on */

#define AS_PROTOTYPE(name) void name##_tests(TCase *tests);
SUITES(AS_PROTOTYPE)

#define ADD_TABLE_TEST(tests, test, table) tcase_add_loop_test(tests, test, 0, (int)COUNT_OF(table))
#define ASSERT_HAS(text, part) \
    ck_assert_msg(has_part(text, part), "\"%s\" is not in \"%.900s\"", part, text)

/* Whether `part` is in `text`, and not by cutting a number short: "to 50" is not in "to 500".
 * An empty part asks for an empty text. */
bool has_part(const char *text, const char *part);
/* How many cases to take from a long series: all `count` if THOROUGH is set, as it is in CI, and
 * otherwise a fifth. */
uint64_t sample(uint64_t count);
/* A path under the top of the source tree. It lasts until the next call. */
const char *source_path(const char *path);
/* Each of these fails the test on an error. */
struct machine *must_parse(const char *text, struct overrides overrides);
struct deck *must_read(const char *text);
/* Runs a machine whose tapes are placed until it stops, or to `most_steps`, which leaves the
 * outcome OUTCOME_RUNNING. The steps of all branches of a search count together. */
struct configuration reference_run(const struct machine *machine, uint64_t most_steps);
void configuration_free(struct configuration *now);
/* "halt Z 6 11[1]1": the outcome, state, steps and tapes. It lasts until the next call. */
const char *describe_run(const struct machine *machine);
/* Fails the test unless the machine is refused at this line, with this in the message. */
void assert_refused(const char *text, size_t line, const char *message);
/* The same for a deck. */
void assert_deck_refused(const char *text, size_t line, const char *message);
/* Runs the deck by the stepper, and by the translator both lazy and eager. `printed` has "|" for
 * line ends, then "!line" after a fault. */
void assert_prints(const char *text, struct engine_options options, const char *printed,
                   const char *fault);

#endif
