/* A program's size is known only once it is built, so layouts are tried in turn, fastest first. */
#include "tmc/fit.h"

#include "tmc/lower/rle/rle.h"

enum {
    WORD_BITS = 62,          /* what aerun computes without GMP */
    WORTH_COUNTING = 250000, /* columns past the limit, for a refusal that gives the exact need */
    MOST_BRANCH_FREE_MEMORY = 100000,
};

/* The most cells whose stack stays within base^exponent / margin. */
static size_t cells_within(const struct machine *machine, unsigned long base,
                           unsigned long exponent, unsigned long margin)
{
    const size_t radix = printout_radix(machine);
    SCOPED_INTEGER(room);
    mpz_ui_pow_ui(room, base, exponent);
    /* With its leading 1, a stack is under 2 * radix^cells. */
    mpz_tdiv_q_ui(room, room, 2 * margin);
    size_t cells = 0;
    while (mpz_cmp_ui(room, radix) >= 0) {
        mpz_tdiv_q_ui(room, room, radix);
        cells++;
    }
    return cells;
}

static size_t cells_in_bits(const struct machine *machine, unsigned bits)
{
    return cells_within(machine, 2, bits, 1);
}

static size_t widest_column(const struct machine *machine, const struct construction *construction)
{
    if (construction_keeps_runs(construction))
        return blocks_widest(machine);
    /* Branch-free code divides by what it tests, and it tests stacks. */
    if (construction->branch_free && construction->target->divisor_bits)
        return cells_in_bits(machine, construction->target->divisor_bits);
    return cells_within(machine, 10, MOST_DIGITS, 2);
}

static size_t preferred_width(const struct machine *machine,
                              const struct construction *construction)
{
    if (construction->cells_per_column)
        return construction->cells_per_column;
    if (construction->branch_free)
        return cells_in_bits(machine, PORTABLE_DIVISOR_BITS);
    return cells_in_bits(machine, WORD_BITS);
}

bool fit_check_width(const struct machine *machine, const struct construction *construction,
                     struct error *error)
{
    if (!construction->cells_per_column)
        return true;
    const size_t widest = widest_column(machine, construction);
    if (construction->cells_per_column > widest)
        return FAIL(error, machine->file, 0,
                    "a column holds at most %zu cells of this alphabet in this construction; lower "
                    "--cells-per-column",
                    widest);
    return true;
}

/* A program that is far too large is refused without the time and memory to build it. */
static bool is_worth_building(const struct construction *construction, size_t memory)
{
    if (memory > MOST_COLUMNS)
        return false;
    if (construction->branch_free)
        return memory <= MOST_BRANCH_FREE_MEMORY;
    return memory <= construction_column_limit(construction) + WORTH_COUNTING;
}

/* Puts a lowered program through the passes, and counts its columns. Frees one that does not fit,
 * since it is unfinished. */
static struct build finish_build(struct program *program, const struct construction *construction)
{
    const enum ladder_style ladders = construction->level == 0 ? LADDER_LINEAR : LADDER_LOGARITHMIC;
    const struct pass_options options = {ladders, construction->branch_free,
                                         construction_column_limit(construction),
                                         construction->target};
    struct build build = {.exact = true};
    if (construction->output != OUTPUT_LOWERED)
        build.exact = passes_run(program, &options);
    build.columns = program_columns(program) + construction->target->scratch_columns;
    if (build.exact && build.columns <= options.most_columns)
        build.program = program;
    else
        program_free(program);
    return build;
}

/* -O0 and -O1 differ only in their ladders, which the passes build. */
static struct build build_paper(const struct match *match, const struct construction *construction)
{
    const size_t memory = paper_memory(match);
    if (!is_worth_building(construction, memory))
        return (struct build){.columns = memory};
    return finish_build(paper_lower(match), construction);
}

static struct build build_packed(const struct match *match, const struct construction *construction,
                                 size_t width)
{
    struct build build = {.columns = packed_memory(match->machine, width)};
    if (!is_worth_building(construction, build.columns))
        return build;
    /* Branch-free code would pay for every sweep on every turn of its loop. */
    if (!construction->branch_free)
        build = finish_build(packed_lower(match, width, true), construction);
    /* Sweeps cost columns for their constants, so they are the first thing to give up. */
    if (!build.program)
        build = finish_build(packed_lower(match, width, false), construction);
    build.layout.width = width;
    return build;
}

static struct build build_search(const struct match *match, const struct construction *construction)
{
    struct room room = room_choose(match->machine);
    /* Branch-free code squares what it compares, and the words in a slot are too long for that. */
    if (construction->branch_free)
        room.slots = 0;
    for (;;) {
        struct build build = {.columns = search_memory(match->machine, room)};
        if (is_worth_building(construction, build.columns))
            build = finish_build(search_lower(match, room), construction);
        build.room = room;
        if (build.program || !room_shrink(&room))
            return build;
    }
}

/* Frees the plan's rules. */
static struct build build_plan(const struct match *match, const struct construction *construction,
                               struct rle_plan plan)
{
    struct build build = finish_build(rle_lower(match, &plan), construction);
    build.layout = (struct printout_layout){plan.blocks.width, plan.room, plan.finds_loops};
    free(plan.rules.items);
    return build;
}

/* The plan is made to fit the store. One too small for that may still hold a bare deck, perhaps
 * only at a width in which the input makes fewer runs. */
static struct build build_planned(const struct match *match,
                                  const struct construction *construction)
{
    enum { MOST_SAVED = 32 }; /* columns, apart from the runs, that a bare deck can do without */
    const size_t given = construction->cells_per_column;
    const struct build build = build_plan(
        match, construction, rle_plan(match, construction_allowance(construction), given));
    const size_t registers = build.columns - build.layout.room * RLE_COLUMNS;
    if (build.program || registers > construction_column_limit(construction) + MOST_SAVED)
        return build;
    const size_t widest = blocks_widest(match->machine);
    for (size_t i = 0; i < (given ? 1 : widest); i++) {
        const size_t width = (build.layout.width - 1 + i) % widest + 1;
        const struct build bare =
            build_plan(match, construction, rle_least_plan(match->machine, width));
        if (bare.program)
            return bare;
    }
    return build;
}

struct build fit_machine(const struct match *match, const struct construction *construction)
{
    const struct machine *machine = match->machine;
    if (machine->nondeterministic)
        return build_search(match, construction);
    if (construction_keeps_runs(construction))
        return build_planned(match, construction);
    if (!construction_packs(construction))
        return build_paper(match, construction);

    const size_t width = preferred_width(machine, construction);
    const struct build build = build_packed(match, construction, width);
    if (build.program || construction->cells_per_column)
        return build;
    /* Wider columns are fewer, but slower to compute with. */
    const size_t widest = widest_column(machine, construction);
    return widest == width ? build : build_packed(match, construction, widest);
}
