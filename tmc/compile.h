/* The compiler: from a machine to a deck. */
#ifndef TMC_COMPILE_H
#define TMC_COMPILE_H

#include "emit/passes/passes.h"
#include "tmc/lower/lower.h"

enum {
    LEVELS = 4,
    PACKED_LEVEL = 2, /* the first that packs cells, and so the one to suggest for a long tape */
    RUNS_LEVEL = 3,   /* and the one for a long run */
};

enum output {
    OUTPUT_DECK,
    OUTPUT_LOWERED, /* a listing of the program before the passes */
    OUTPUT_FINAL,   /* and after them */
    OUTPUT_RULES,   /* the rules that -O3 has proved */
};

/* All the choices that say which deck to make of a machine. */
struct construction {
    const struct target *target;
    uint64_t most_columns;   /* 0 for as many as the target has */
    size_t cells_per_column; /* for a level that packs; 0 to choose */
    unsigned level;          /* below LEVELS */
    enum output output;
    bool backward_only, branch_free;
    bool hurried; /* for compiling very many machines: -O3 then makes only a short trial */
};

/* Whether its level can compile a machine of this kind. */
bool construction_takes(const struct construction *construction, const struct machine *machine);
/* Whether its level puts many cells in a column. */
bool construction_packs(const struct construction *construction);
/* Whether it keeps the tape as runs. */
bool construction_keeps_runs(const struct construction *construction);
/* The most columns that both the target and the user allow. */
size_t construction_column_limit(const struct construction *construction);
struct allowance construction_allowance(const struct construction *construction);

/* The one place where options are checked against each other. */
bool construction_validate(const struct construction *construction, struct error *error);
/* The options of tmc that ask for this construction. */
void construction_spell(const struct construction *construction, struct buffer *out);

/* Appends the output. The same machine and construction always give the same text. With a valid
 * construction, it fails only if the machine passes a limit in docs/limits.md. */
bool compile(const struct machine *machine, const struct construction *construction,
             struct buffer *out, struct error *error);

/* Appends the notes at the top of a deck, which are for aerun, without comment marks. */
void compile_write_notes(const struct machine *machine, struct printout_layout layout,
                         struct buffer *notes);

#endif
