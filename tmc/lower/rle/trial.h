/* What the compiler works out about a run at -O3, before it writes any card: the first tape
 * (start.c), moves (move_table.c), rules (rule.c), drifts (drift.c), trials that use them
 * (trial.c), and a race between the trials of each width (race.c). */
#ifndef TMC_LOWER_RLE_TRIAL_H
#define TMC_LOWER_RLE_TRIAL_H

#include "tmc/lower/lower.h"
#include "tmc/machine/blocks.h"

/* The tape before the first step, as runs of blocks. */

struct first_run {
    uint64_t block;
    mpz_t count;
};

struct start {
    struct extent extent;
    uint64_t context;                      /* facing right, into the head's own cell */
    VECTOR(struct first_run) sides[SIDES]; /* each from its wall to the head */
};

struct start start_new(const struct machine *machine, const struct blocks *blocks);
void start_free(struct start *start);

static inline size_t start_runs(const struct start *start)
{
    return start->sides[LEFT_SIDE].count + start->sides[RIGHT_SIDE].count;
}

static inline bool side_is_endless(const struct machine *machine, enum side side)
{
    return !tape_has_end(&machine->tapes[0], side);
}

/* Moves, as the compiler works them out for its trial and its proofs.
 *
 * A move is all that the machine does on two blocks, the one behind the head and the one ahead,
 * until it leaves them. The block at the edge that it leaves by is then behind it, and the other is
 * put out on the far side. A move follows from the table alone, and so holds on any tape.
 */

struct move {
    uint64_t key;     /* the context before, and the block ahead; 0 in an empty slot */
    uint64_t context; /* after; 0 if the machine stops, loops, or stays very long on the two */
    uint32_t out, steps;
    /* The trial's own records. */
    uint64_t uses;
    uint16_t failures;   /* of proofs that started here */
    uint16_t first_rule; /* of those that start with it, from one */
};

/* Start with the first two fields, and zeros. The owner frees `slots`. */
struct move_table {
    const struct match *match;
    struct blocks blocks;
    struct move *slots;
    size_t count, capacity;
    uint64_t steps; /* taken cell by cell, to work them all out */
};

/* The steps for which a move is followed. That is enough for blocks of one cell to be left or to
 * loop, in all but the largest machines; a wider block in which the head lingers is a poor one. */
uint32_t move_most_steps(const struct blocks *blocks);
/* Works the move out if it is new. The pointer lasts until the next call. */
struct move *move_find(struct move_table *table, uint64_t context, uint64_t ahead);

/* Proved rules. A rule says that one turn of a loop leads from a context and some runs near the
 * head back to the same ones, with each count changed by a constant:
 *
 *     0^a 1^b 1 A> 2^c   becomes   0^(a-1) 1^(b+3) 1 A> 2^(c-2)   in 4b + 27 steps
 *
 * It is proved by making the turn's moves with the counts as unknowns. So it holds for all counts
 * from some least values up, whatever lies beyond those runs, and a deck can take many turns at
 * once. The trial's tape only suggests which moves to try.
 */

enum {
    DEEPEST_RULE = 16,   /* runs on each side */
    LONGEST_TURN = 4000, /* moves */
    /* The `steps` of a rule's runs add up to no more than 10 to this power. */
    RULE_STEP_DIGITS = 6,
};

/* A count below this is small. Any other keeps about this much in a word, and the rest in GMP. So a
 * move, a test against a rule's least count, and a proof can treat every count as a word. */
#define LARGE_COUNT ((int64_t)1 << 50)

/* A run of the trial's tape, of `count` + `high` blocks. */
struct trial_run {
    int64_t count;
    mpz_ptr high; /* NULL unless the count is large; the run owns it */
    bool endless; /* it is the blanks of a side that has no end, and its count only seems large */
    uint64_t block;
    uint64_t shape; /* a hash of its block and of all those beyond it */
};

struct trial_tape {
    uint64_t context;
    VECTOR(struct trial_run) sides[SIDES]; /* each from its wall to the head */
};

struct rule_run {
    uint64_t block;
    bool fixed;     /* the count must be exactly `least`, and does not change */
    int64_t least;  /* at the start of each turn */
    int64_t change; /* in each turn */
    int64_t steps;  /* that a turn takes for each block above the least */
};

struct rule {
    uint64_t context, key; /* with which a turn starts; the key has the block ahead too */
    size_t depths[SIDES];
    struct rule_run runs[SIDES][DEEPEST_RULE]; /* from the head outward */
    int64_t steps;                             /* of a turn, when every count is at its least */
    int64_t growth;                            /* of the steps, from one turn to the next */
    size_t moves;                              /* in a turn */
    size_t rise;                               /* the most runs that a turn adds for a while */
    /* The trial's own records. */
    uint16_t next; /* with the same first move, from one */
    double gain;   /* the moves that it saved, less the cost of trying it */
};

/* Looks for a turn of at most `most_moves` that starts from the tape. Adds the moves that it made
 * to `work`. */
bool rule_prove(struct rule *rule, struct move_table *table, const struct trial_tape *tape,
                size_t most_moves, uint64_t *work);
/* How many turns the tape allows: 0 if the rule does not apply, and at most `most`, which is
 * small. */
int64_t rule_turns(const struct rule *rule, const struct trial_tape *tape, int64_t most);
/* In two lines, as above. */
void rule_spell(const struct rule *rule, const struct machine *machine, const struct blocks *blocks,
                struct buffer *out);

static inline struct trial_run *trial_run_at(const struct trial_tape *tape, enum side side,
                                             size_t depth)
{
    return &tape->sides[side].items[tape->sides[side].count - 1 - depth];
}

/* A drift is a loop in which the machine goes off into the endless blanks, and leaves a trail that
 * it never comes back to. Hunters call such a machine a translated cycler. A rule says as much only
 * if the trail is one run; but its pattern may be longer than any block. */

enum { DEEPEST_DRIFT = 100 }; /* runs */

struct drift {
    uint64_t context; /* which faces the blanks */
    uint64_t steps;   /* of a turn; 0 if there is no drift */
    size_t cells;     /* by which a turn takes the head on */
    size_t depth;     /* the runs behind that it reads, from the head outward */
    uint64_t blocks[DEEPEST_DRIFT];
    uint16_t counts[DEEPEST_DRIFT];
};

/* The trial: a run in the compiler, by moves and rules as a deck would make it.
 *
 * It serves only to choose: the width of a block, the rules that are worth proving, and the room
 * that a deck will need. Its steps are not even exact, and nothing of its tape goes into a deck.
 * It knows neither the store nor the step limit, so it takes the same course under any.
 */

enum trial_state {
    TRIAL_GOING,
    TRIAL_ENDED,    /* the machine has stopped, or will need no more room than it has had */
    TRIAL_STALLED,  /* it stays on two blocks for longer than the trial will wait */
    TRIAL_TOO_DEEP, /* the tape has gained more than `most_gain` runs */
};

/* When a move was last made on a tape of one shape, which is its blocks without their counts. */
struct sighting {
    uint64_t hash, time;
    uint16_t gaps[2]; /* the moves between its last three times, if they were few */
};

enum {
    SIGHTINGS = 512,
    EARLY_MOVES = 1000000,
};

struct trial {
    struct move_table table;
    struct trial_tape tape;
    VECTOR(struct rule) rules;
    enum trial_state state;
    double steps; /* times 2 to the power `scale`, since they may pass the range of a double */
    long scale;
    mpz_t turns, other_turns;   /* for use_rule */
    size_t first_runs, deepest; /* on both sides together */
    size_t early_deepest;       /* as it was after EARLY_MOVES */
    size_t most_gain;

    struct drift drift;
    uint64_t drift_sought_at; /* the work at the last try */
    uint64_t moves, tries;    /* as a deck would make them; a try is of a rule */
    uint64_t time;            /* in moves, as if no rule had been used; it may wrap */
    uint64_t rule_used_at;    /* the moves at the last use of any */
    uint64_t proof_moves;
    struct sighting sightings[SIGHTINGS]; /* by hash; a newer one displaces an older */
};

struct trial *trial_new(const struct match *match, size_t width, size_t most_gain);
void trial_free(struct trial *trial);

/* Roughly what the run so far would cost aerun, in the time of a move. Loading the deck, which
 * follows its columns, is not counted. */
uint64_t trial_work(const struct trial *trial);
/* The natural logarithm of its steps, or of 1 before the first. */
double trial_log_steps(const struct trial *trial);
/* Goes on until the state changes, or it has at least this much work or this many steps. */
void trial_advance(struct trial *trial, uint64_t work, double log_steps);

/* Now and then, takes the trial on a little to the endless blanks, and tries to prove a drift
 * there. */
void drift_seek(struct trial *trial);

/* The columns of memory that a deck gives to each move that it can remember. */
enum { MOVE_COLUMNS = 3 };

/* What a column of memory costs aerun, in moves: its ladders must be read and translated. */
enum { COLUMN_COST = 400 };

/* Where a trial stops. */
struct finish_line {
    double log_steps;
    size_t most_gain; /* of runs on its tape */
    bool is_hurried;  /* as in struct allowance */
    bool is_at_drift; /* whether a drift ends the run, as it does if there is no step limit */
};

/* Races blocks of every width, or only of `width` if that is not 0. Returns the trial that promises
 * the fastest deck. It has ended or passed the line's steps; or else the time is spent, and it has
 * gone as far as any other. Until a trial passes them, the race is the same however many they are.
 */
struct trial *race_widths(const struct match *match, size_t width, struct finish_line line);

#endif
