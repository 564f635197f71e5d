/* Many machines through many constructions, on several threads. Every figure is a sum or is decided
 * by the machine's number, so the order in which threads finish makes no difference. */
#ifndef ENGINE_TMDIFF_CAMPAIGN_H
#define ENGINE_TMDIFF_CAMPAIGN_H

#include "engine/tmdiff/marking.h"

enum {
    MOST_KEPT = 3, /* disagreements that are shrunk and shown */
    MOST_JOBS = 1024,
    MOST_CONSTRUCTIONS = 21, /* six kinds of deck at three levels, and three at -O3 */
    STEP_BANDS = 4,
};

/* How much is compared of a run that cannot be compared in full. */
enum { PARTIAL_STEPS = 1000000 };

struct disagreement {
    uint64_t number;
    struct machine *machine;
    struct construction construction;
    struct error reason;
    /* Set by campaign_explain, which also replaces the machine with a small one. */
    uint64_t first_step;   /* NOT_GIVEN if the search was interrupted */
    struct buffer path;    /* of the saved machine */
    struct buffer command; /* the tmdiff that repeats it */
    struct buffer compile; /* the tmc that makes its deck */
};

/* What the deck of -O3 has found of a machine on an endless tape. */
enum fate { FATE_HALTS, FATE_NEVER_HALTS, FATE_UNDECIDED, FATE_COUNT };

/* Only counts, since they are added up as an array. */
struct figures {
    uint64_t machines, decks, skipped, disagreements;
    uint64_t outcomes[OUTCOME_COUNT], step_bands[STEP_BANDS]; /* under 10, 100, 1000, and more */
    uint64_t fates[FATE_COUNT];                               /* in a census */
    uint64_t several_tapes, nondeterministic;
    uint64_t crossings;                          /* machines whose head left its packed column */
    uint64_t partly_checked;                     /* machines that ran beyond the reference */
    uint64_t o3_decks, used_rules, out_of_store; /* decks at -O3; and of those, how many did so */
};

struct campaign {
    struct harness harness;
    struct source source;
    struct marking *marking; /* NULL unless there is a word list */
    /* Each machine goes through the first `always` constructions, and one of the rest in turn. */
    struct construction constructions[MOST_CONSTRUCTIONS];
    size_t construction_count, always;
    bool one_deck;             /* instead, only the last of those first ones that can take it */
    bool may_share, may_prove; /* whether words may share a deck, or have one of -O3 */
    bool may_shorten;          /* whether slow constructions may be given a lower step limit */
    uint64_t shard, shards;    /* only machines whose number % shards is shard, counted from 0 */
    uint64_t jobs;             /* threads */

    struct figures figures;
    /* The longest run that ended by itself, as a deck printed it. */
    uint64_t most_steps, champion_number;
    struct buffer champion;
    struct disagreement kept[MOST_KEPT + 1]; /* those of the lowest numbers */
    size_t kept_count;
    bool interrupted; /* by a signal, so that the figures may be for only a part */
};

/* False on bad input, or if the emulator cannot be run. */
bool campaign_run(struct campaign *campaign, struct error *error);
/* Shrinks the disagreements that were kept, and saves them in `folder` (NULL for here). */
bool campaign_explain(struct campaign *campaign, const char *folder, struct error *error);
void campaign_free(struct campaign *campaign);

void summary_text(struct campaign *campaign, struct buffer *out);
void summary_json(struct campaign *campaign, struct buffer *out);

/* One machine's share of a campaign. It needs no lock, since it only reads the campaign's plan. */

/* Start from zeros, with `task`. The owner frees the machine, the reading and the buffers. */
struct work {
    struct task task;
    struct machine *machine;
    bool machine_is_lent;     /* by the marker, until its next run */
    struct machine *stand_in; /* for -O3, if that cannot take the machine; or NULL */
    size_t width;             /* the cells to a column in the first packed deck, or 0 */
    struct buffer note;       /* why the run was cut short, if it was */
    struct figures figures;
    struct comparison first; /* the first that agreed; its outcome is OUTCOME_RUNNING until then */
    struct comparison latest;
    struct construction construction; /* of the latest */
    /* With a word list. */
    struct entrant *entrant;
    const struct word *word;
    struct reading reading;
    struct buffer output; /* of the first comparison */
};

/* Tries the constructions that fall to this machine, up to the first that fails. The machine is
 * then that of the failing comparison, with its step limit. */
void work_run(const struct campaign *campaign, struct work *work);
/* Where to run the work's construction. In a census or for a word, this bounds the deck too. */
struct harness work_harness(const struct campaign *campaign, struct work *work);
/* In place of work_run, for a machine whose `latest` comparison is its only one. */
void work_count_one_deck(struct work *work);

/* What one thread keeps from one word to the next. */
struct marker *marker_new(void);
void marker_free(struct marker *marker);
/* Makes the machine for the work's word, unless there is none, and runs it. */
void marker_run(struct marker *marker, const struct campaign *campaign, struct work *work);

#endif
