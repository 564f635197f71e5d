/* Each refusal states the limit, and then the smallest change that gets round it:
 *
 *   at -O0 the deck needs 200024 columns, but --columns allows 2000; -O2 would make it fit
 */
#include "tmc/fit.h"

static bool would_fit(const struct match *match, const struct construction *construction)
{
    if (!construction_takes(construction, match->machine))
        return false;
    SCOPED_POINTER(program) program = fit_machine(match, construction).program;
    return program != NULL;
}

/* Whether it is --columns that sets the limit, and not the target. */
static bool user_sets_limit(const struct construction *construction)
{
    return construction_column_limit(construction) < construction->target->most_columns;
}

/* The option that makes the tapes shorter without cutting the run short at their ends. */
static const char *shortening_option(const struct machine *machine)
{
    if (machine->lengths == LENGTHS_SIZED && machine->max_steps.is_given)
        return "--max-steps";
    return "--tape-length";
}

static void state_need(const struct machine *machine, const struct construction *construction,
                       const struct build *build, struct error *error)
{
    const char *limit_phrase = construction->target->limit_phrase;
    if (user_sets_limit(construction))
        limit_phrase = "--columns allows";
    error_set(error, machine->file, 0, "at -O%u the deck needs %s%zu columns, but %s %zu; ",
              construction->level, build->exact ? "" : "more than ", build->columns, limit_phrase,
              construction_column_limit(construction));
}

/* Appends another construction in which the same machine fits, if there is one. */
static bool suggest_construction(const struct match *match, const struct construction *construction,
                                 struct error *error)
{
    struct construction other = *construction;
    other.level = PACKED_LEVEL;
    other.cells_per_column = 0;
    const bool differs = construction->level != PACKED_LEVEL || construction->cells_per_column;
    if (differs && would_fit(match, &other)) {
        if (construction_packs(construction))
            error_append(error, "it would fit without --cells-per-column");
        else
            error_append(error, "-O%d would make it fit", PACKED_LEVEL);
        return true;
    }

    other.branch_free = false;
    if (!construction->branch_free || !would_fit(match, &other))
        return false;
    error_append(error, "-O%d without --branch-free would make it fit", PACKED_LEVEL);
    if (construction->target->division_fault)
        error_append(error, " (branch-free columns stay short, clear of %s)",
                     construction->target->division_fault);
    return true;
}

/* What is left: a larger store, or a shorter tape. */
static void suggest_sizes(const struct match *match, const struct construction *construction,
                          const struct build *build, struct error *error)
{
    const struct target *target = construction->target;
    if (build->exact && build->columns <= target->most_columns) {
        error_append(error, "--columns %zu would make it fit, or a smaller %s", build->columns,
                     shortening_option(match->machine));
        return;
    }
    error_append(error, "use a smaller %s", shortening_option(match->machine));
    if (target->larger) {
        error_append(error, ", or --target %s", target->larger->name);
        const struct construction packed = {.target = target->larger, .level = PACKED_LEVEL};
        if (build->columns > target->larger->most_columns && would_fit(match, &packed))
            error_append(error, " with -O%d", PACKED_LEVEL);
    } else if (user_sets_limit(construction)) {
        error_append(error, ", or more --columns");
    }
}

/* At -O3 the tape's length costs nothing. The columns go to the table's constants and to the runs
 * of the input. */
static void suggest_for_runs(const struct match *match, const struct construction *construction,
                             size_t needed, struct error *error)
{
    /* A larger store gets more rules, so the need in this one may not be enough. */
    struct construction other = *construction;
    other.most_columns = needed;
    const size_t most = construction->target->most_columns;
    while (construction_column_limit(&other) < most) {
        const struct build build = fit_machine(match, &other);
        if (build.program) {
            program_free(build.program);
            error_append(error, "--columns %zu would make it fit", (size_t)other.most_columns);
            return;
        }
        other.most_columns = build.columns;
    }
    error_append(error, "use fewer states or an input with fewer runs");
    if (construction->target->larger)
        error_append(error, ", or --target %s", construction->target->larger->name);
}

/* For a tape that is too long for the other levels. */
static void mention_runs(const struct match *match, const struct construction *construction,
                         struct error *error)
{
    struct construction runs = *construction;
    runs.level = RUNS_LEVEL;
    runs.cells_per_column = 0;
    if (!construction->branch_free && would_fit(match, &runs))
        error_append(error, "; or try -O%d, which keeps the tape as runs", RUNS_LEVEL);
}

void advise_on_columns(const struct match *match, const struct construction *construction,
                       const struct build *build, struct error *error)
{
    /* Only --branch-free gives up on a program that the store could hold. */
    if (build->columns <= construction_column_limit(construction)) {
        error_set(error, match->machine->file, 0,
                  "the machine is past the limit for --branch-free, which is for small machines; "
                  "shorten the tape or drop that option");
        return;
    }
    state_need(match->machine, construction, build, error);
    if (construction_keeps_runs(construction)) {
        suggest_for_runs(match, construction, build->columns, error);
    } else if (!suggest_construction(match, construction, error)) {
        suggest_sizes(match, construction, build, error);
        mention_runs(match, construction, error);
    }
}

void advise_on_length(const struct machine *machine, const struct construction *construction,
                      struct error *error)
{
    error_set(error, machine->file, 0,
              "the deck would be larger than the limit of %d bytes or %d cards; ", MOST_DECK_BYTES,
              MOST_CARDS);
    /* A packed deck grows with its transitions, which are code; the others with their tapes. */
    if (construction_packs(construction))
        error_append(error, "-O1 takes fewer cards for so many transitions");
    else if (machine->nondeterministic)
        error_append(error, "use a smaller %s", shortening_option(machine));
    else
        error_append(error, "use -O%d or a smaller %s", PACKED_LEVEL, shortening_option(machine));
}
