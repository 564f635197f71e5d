/* What each level chooses, and the checking and spelling of a construction's options. */
#include "tmc/compile.h"

bool construction_takes(const struct construction *construction, const struct machine *machine)
{
    if (construction_keeps_runs(construction))
        return machine_suits_runs(machine);
    return !machine->nondeterministic || !construction_packs(construction);
}

bool construction_packs(const struct construction *construction)
{
    return construction->level >= PACKED_LEVEL;
}

bool construction_keeps_runs(const struct construction *construction)
{
    return construction->level == RUNS_LEVEL;
}

size_t construction_column_limit(const struct construction *construction)
{
    return target_column_limit(construction->target, construction->most_columns);
}

struct allowance construction_allowance(const struct construction *construction)
{
    const size_t columns = construction_column_limit(construction);
    return (struct allowance){columns,
                              .chosen = construction->most_columns || columns < MOST_COLUMNS,
                              .hurried = construction->hurried};
}

bool construction_validate(const struct construction *construction, struct error *error)
{
    if (!target_check_ring(construction->target, construction->backward_only, error))
        return false;
    if (construction->branch_free && construction_keeps_runs(construction))
        return FAIL(error, NULL, 0, "-O%u has no branch-free form; drop --branch-free, or use -O%d",
                    construction->level, PACKED_LEVEL);
    if (construction->cells_per_column && !construction_packs(construction))
        return FAIL(error, NULL, 0, "--cells-per-column needs -O%d", PACKED_LEVEL);
    return true;
}

void construction_spell(const struct construction *construction, struct buffer *out)
{
    buffer_format(out, "-O%u --target %s", construction->level, construction->target->name);
    if (construction->backward_only)
        buffer_add(out, " --backward-only");
    if (construction->branch_free)
        buffer_add(out, " --branch-free");
    if (construction->cells_per_column)
        buffer_format(out, " --cells-per-column %zu", construction->cells_per_column);
}
