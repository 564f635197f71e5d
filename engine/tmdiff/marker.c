/* Runs one word on one machine, as cheaply as the options allow. Reading a machine and compiling it
 * take far longer than most words do, and neither need be repeated:
 *
 *   - A word of letters that have been read before is put straight on the machine's tape.
 *   - In the paper's construction a word is only number cards, so one deck serves every word for
 *     which its tapes are long enough.
 *   - A run that does not soon stop gets a deck of -O3, which may prove that it never will. Words
 *     share those too, where the loop is a plain one.
 *
 * Any other run gets a machine and decks of its own. Either way a deck runs on the Engine and is
 * checked, and the mark does not depend on which words came before. */
#include "engine/tmdiff/campaign.h"

#include "tmc/machine/blocks.h"
#include "tmc/machine/search.h"

enum {
    FIRST_STEPS = 1000, /* after which a run is suspected of a plain loop */
    SHORT_RUN_STEPS = 20000,
    MOST_PROVING_STEPS = 1000000,
    MOST_PROVING_CARDS = 1000000000,
    /* A shared deck prints all its cells for every word. */
    MOST_SHARED_CELLS = 2000,
    SPARE_CELLS = 4, /* at each endless end, beyond half as many again as are needed */
    /* A deck of -O3 needs no rule to find a loop that stays within two blocks, or that runs off
     * into the blanks with a period that divides a block. So a shared one has wide blocks. */
    PROVER_WIDTH = 12,
    PROVER_RUNS = 10, /* of input, that it has room for */
    PROVER_CARDS = 500000,
    /* A deck that searches has a column for every cell, and so takes seconds to go much deeper. */
    UNENDED_SEARCH_STEPS = 1000,
    UNENDED_CELLS = 1000000, /* the longest tape worth a deck, for a run with no verdict */
    ASCII = 128,
};

struct marker {
    const struct entrant *entrant;
    struct machine *machine; /* as it was read for some word; or NULL */
    uint16_t symbols[ASCII]; /* by letter: one more than its symbol, or 0 if it has not been read */
    struct machine with_word; /* a copy of it, which shares all but the first tape's input */
    VECTOR(uint8_t) word;
    struct shared_deck *deck;      /* of `machine`, or NULL */
    struct tape tapes[MOST_TAPES]; /* the deck's lengths and heads */
    /* Decks of -O3, by the cells in a word's last block. */
    struct {
        bool tried;
        struct shared_deck *deck;
    } provers[PROVER_WIDTH];
};

static void forget_machine(struct marker *marker)
{
    machine_free(marker->machine);
    shared_deck_free(marker->deck);
    for (size_t i = 0; i < PROVER_WIDTH; i++)
        shared_deck_free(marker->provers[i].deck);
    free(marker->word.items);
    *marker = (struct marker){.entrant = marker->entrant};
}

struct marker *marker_new(void)
{
    return memory_new(1, sizeof(struct marker));
}

void marker_free(struct marker *marker)
{
    forget_machine(marker);
    free(marker);
}

/* False if the word has a letter that has not been read. */
static bool spell_word(struct marker *marker, const char *word)
{
    marker->word.count = 0;
    for (; *word; word++) {
        const unsigned char letter = (unsigned char)*word;
        if (letter >= ASCII || !marker->symbols[letter])
            return false;
        VECTOR_PUSH(marker->word, (uint8_t)(marker->symbols[letter] - 1));
    }
    return true;
}

/* Each format has its own way with a word, so only its reader can say what a letter means. Where it
 * has made one symbol of each, as it does for all but spaces and marks, it would again. */
static void learn_letters(struct marker *marker, const char *word, const struct tape *tape)
{
    if (!machine_has_letters(marker->machine) || strlen(word) != tape->input.count)
        return;
    for (size_t i = 0; word[i]; i++)
        if ((unsigned char)word[i] < ASCII)
            marker->symbols[(unsigned char)word[i]] = (uint16_t)(tape->input.items[i] + 1);
}

/* Two readings of one file differ only in the symbols that their words have added. */
static bool same_symbols(const struct machine *a, const struct machine *b)
{
    if (a->symbols.count != b->symbols.count)
        return false;
    for (size_t i = 0; i < a->symbols.count; i++)
        if (strcmp(a->symbols.items[i].label, b->symbols.items[i].label) != 0)
            return false;
    return true;
}

/* Sets `with_word`. False if the machine cannot take the word. */
static bool put_word(struct marker *marker, const struct marking *marking, struct work *work)
{
    const char *word = work->word->text;
    const bool is_known = marker->machine && marker->machine->tapes[0].lead == 0;
    if (is_known && spell_word(marker, word)) {
        marker->with_word = *marker->machine;
        marker->with_word.tapes[0].input.items = marker->word.items;
        marker->with_word.tapes[0].input.count = marker->word.count;
        struct error too_long;
        return tapes_place(&marker->with_word, false, &too_long);
    }
    struct machine *machine =
        marking_parse(marking, work->entrant, work->word->text, &work->reading);
    if (!machine)
        return false;
    if (marker->machine && !same_symbols(marker->machine, machine))
        forget_machine(marker);
    machine_free(marker->machine);
    marker->machine = machine;
    marker->with_word = *machine;
    /* A word may spell a long name, and is then not its letters. */
    if (work->entrant->long_names.count == 0)
        learn_letters(marker, word, &machine->tapes[0]);
    return true;
}

static uint32_t cells_from_head(const struct tape *tape)
{
    return tape_length(tape) - tape_head(tape);
}

/* Whether the deck's tapes hold all the cells that a run has `used`. */
static bool deck_has_room(const struct marker *marker, const struct machine *used)
{
    for (size_t t = 0; t < used->tape_count; t++)
        if (tape_head(&used->tapes[t]) > tape_head(&marker->tapes[t]) ||
            cells_from_head(&used->tapes[t]) > cells_from_head(&marker->tapes[t]))
            return false;
    return marker->deck;
}

/* Lengthens the endless sides of the tapes for a new deck. False if they would be too long. */
static bool plan_tapes(struct marker *marker, const struct machine *used)
{
    struct tape tapes[MOST_TAPES] = {0};
    size_t cells = 0;
    for (size_t t = 0; t < used->tape_count; t++) {
        const struct tape *given = &marker->machine->tapes[t];
        uint32_t left = tape_head(&used->tapes[t]);
        uint32_t right = cells_from_head(&used->tapes[t]);
        if (!given->head.is_given)
            left += left / 2 + SPARE_CELLS;
        if (!given->length.is_given)
            right += right / 2 + SPARE_CELLS;
        if (marker->deck) {
            left = MAX(left, tape_head(&marker->tapes[t]));
            right = MAX(right, cells_from_head(&marker->tapes[t]));
        }
        tapes[t].head = tapes[t].origin = number_of(left);
        tapes[t].length = number_of((uint64_t)left + right);
        cells += (size_t)left + right;
    }
    if (cells > MOST_SHARED_CELLS)
        return false;
    memcpy(marker->tapes, tapes, sizeof tapes);
    return true;
}

/* For a run that has stopped by itself, on the tapes that it has `used`. */
static bool run_shared_deck(struct marker *marker, const struct campaign *campaign,
                            const struct machine *used, struct work *work)
{
    work->construction = campaign->constructions[0];
    const struct harness harness = work_harness(campaign, work);
    struct machine placed = *used;
    if (!deck_has_room(marker, used)) {
        if (!plan_tapes(marker, used))
            return false;
        memcpy(placed.tapes, marker->tapes, sizeof placed.tapes);
        shared_deck_free(marker->deck);
        marker->deck = shared_deck_new(&placed, &work->construction);
        if (!marker->deck)
            return false;
    }
    for (size_t t = 0; t < used->tape_count; t++) {
        struct tape *tape = &placed.tapes[t];
        *tape = used->tapes[t];
        const uint32_t shift = tape_head(&marker->tapes[t]) - tape_head(tape);
        tape->origin = number_of(tape_origin(tape) + shift);
        tape->head = marker->tapes[t].head;
        tape->length = marker->tapes[t].length;
    }
    work->latest = compare_shared(&harness, marker->deck, &placed);
    return work->latest.status != COMPARISON_GIVEN_UP;
}

/* Made for an input that is none of the words, so that it is the same whichever comes first. */
static struct shared_deck *new_prover(struct machine machine, struct construction construction,
                                      size_t odd_cells)
{
    const size_t width = construction.cells_per_column;
    uint8_t input[(PROVER_RUNS + 1) * PROVER_WIDTH];
    machine.tapes[0].input.items = input;
    machine.tapes[0].input.count = PROVER_RUNS * width + odd_cells;
    /* Its blocks differ by turns, so that each takes the room of a run. */
    for (size_t i = 0; i < machine.tapes[0].input.count; i++)
        input[i] = (uint8_t)(i / width % MIN(machine.symbols.count, 2));
    construction.most_columns = BABBAGE_COLUMNS;
    return shared_deck_new(&machine, &construction);
}

static struct comparison run_shared_prover(struct marker *marker, struct harness harness,
                                           const struct machine *machine,
                                           struct construction *construction)
{
    const size_t widest = MIN(blocks_widest(machine), PROVER_WIDTH);
    const size_t width = MAX(widest - widest % 2, 1);
    const size_t odd_cells = machine->tapes[0].input.count % width;
    construction->cells_per_column = width;
    if (!marker->provers[odd_cells].tried)
        marker->provers[odd_cells].deck = new_prover(*machine, *construction, odd_cells);
    marker->provers[odd_cells].tried = true;
    if (!marker->provers[odd_cells].deck)
        return (struct comparison){.status = COMPARISON_SKIPPED};
    harness.most_cards = PROVER_CARDS;
    return compare_shared(&harness, marker->provers[odd_cells].deck, machine);
}

/* With a deck of -O3 that is `shared`, or else the word's own. Under a large step limit, it goes
 * only as far as it would by default. False if it does not settle the run. */
static bool try_to_prove(struct marker *marker, const struct campaign *campaign, bool shared,
                         struct work *work)
{
    struct machine machine = marker->with_word;
    if (!machine_suits_runs(&machine) || !machine_is_endless(&machine) ||
        (shared && machine.tapes[0].lead > 0))
        return false;
    const bool has_whole_limit = machine_step_limit(&machine) <= MOST_PROVING_STEPS;
    if (!has_whole_limit)
        machine.max_steps = number_of(DEFAULT_WORD_STEPS);
    work->construction = campaign->constructions[0];
    work->construction.level = RUNS_LEVEL;
    work->construction.hurried = true;
    struct harness harness = work_harness(campaign, work);
    harness.check_steps = MOST_PROVING_STEPS;
    harness.loop_suffices = true;
    harness.most_cards = MOST_PROVING_CARDS;
    work->latest = shared ? run_shared_prover(marker, harness, &machine, &work->construction)
                          : compare_machine(&harness, &machine, &work->construction);
    const struct comparison *found = &work->latest;
    if (found->status != COMPARISON_AGREES)
        return found->status == COMPARISON_DISAGREES;
    if (found->outcome == OUTCOME_OUT_OF_STORE)
        return found->never_halts && !shared;
    if (found->outcome == OUTCOME_STEP_LIMIT)
        return found->never_halts || (has_whole_limit && !shared);
    return true;
}

static bool has_not_stopped(const struct endless_run *run)
{
    return run->now.outcome == OUTCOME_RUNNING || run->now.outcome == OUTCOME_STEP_LIMIT;
}

/* Whether a deck has given a result, or has disagreed. */
static bool take_shortcut(struct marker *marker, const struct campaign *campaign, struct work *work)
{
    /* A deck that searches is sized for its own word. */
    if ((marker->machine && marker->machine->nondeterministic) ||
        !put_word(marker, campaign->marking, work) || marker->with_word.nondeterministic)
        return false;
    work->machine = &marker->with_word;
    SCOPED(endless_run) run = endless_run_new(work->machine, MOST_CELLS);
    endless_advance(&run, FIRST_STEPS);
    if (has_not_stopped(&run) && campaign->may_share && try_to_prove(marker, campaign, true, work))
        return true;
    endless_advance(&run, SHORT_RUN_STEPS - FIRST_STEPS);
    if (has_not_stopped(&run))
        return try_to_prove(marker, campaign, false, work);
    return campaign->may_share && !run.out_of_cells &&
           run_shared_deck(marker, campaign, &run.placed, work);
}

/* A step limit bounds each branch, but not how many there are. A search that finds no verdict is
 * cut off at the depth that a short one reaches, since a deeper deck would tell no more. */
static void bound_search(const struct marking *marking, struct machine *machine,
                         struct buffer *note)
{
    const uint64_t most_work = tapes_sizing_steps(machine);
    struct survey brief;
    enum outcome outcome = search_survey(machine, MIN(DEFAULT_WORD_STEPS, most_work), &brief);
    if (outcome != OUTCOME_RUNNING && outcome != OUTCOME_OUT_OF_STORE)
        return;
    struct survey whole = brief;
    if (!marking->default_limit && outcome == OUTCOME_RUNNING)
        outcome = search_survey(machine, most_work, &whole);
    if (outcome != OUTCOME_RUNNING && !outcome_is_unknown(outcome))
        return;
    /* The level that filled the store was never judged. */
    const bool filled = outcome == OUTCOME_OUT_OF_STORE;
    machine->max_steps =
        number_of(MIN(MIN(brief.depth, whole.depth - filled), UNENDED_SEARCH_STEPS));
    const bool may_go_on = marking->default_limit || outcome == OUTCOME_STEP_LIMIT;
    buffer_format(note, "no branch accepts within %s; the work of a run is bounded, and %s",
                  QUANTITY(whole.depth - filled, "step"),
                  may_go_on ? "--max-steps allows more"
                            : "they are too many or too long to search further");
}

/* A run that the reference cannot follow to its end, or whose tape grows long for no verdict, goes
 * only as far as it would by default. */
static void bound_steps(struct machine *machine, struct buffer *note)
{
    const uint64_t most_work = tapes_sizing_steps(machine);
    if (machine_step_limit(machine) <= MIN(DEFAULT_WORD_STEPS, most_work))
        return;
    SCOPED(endless_run) run = endless_run_new(machine, MOST_CELLS);
    endless_advance(&run, most_work);
    size_t cells = 0;
    for (size_t t = 0; t < machine->tape_count; t++)
        cells += tape_length(&run.placed.tapes[t]);
    if (run.now.outcome == OUTCOME_RUNNING || run.out_of_cells ||
        (run.now.outcome == OUTCOME_STEP_LIMIT && cells > UNENDED_CELLS)) {
        machine->max_steps = number_of(MIN(DEFAULT_WORD_STEPS, run.now.steps - run.out_of_cells));
        buffer_format(note,
                      "it has not stopped after %s; the work of a run is bounded, so its deck goes "
                      "only this far",
                      QUANTITY(run.now.steps, "step"));
    }
}

/* The word's own machine; or NULL, with the reason in the work's reading. If its step limit had to
 * be lowered, the work's note says why. */
static struct machine *make_machine(const struct marking *marking, struct work *work)
{
    struct machine *machine =
        marking_parse(marking, work->entrant, work->word->text, &work->reading);
    if (!machine)
        return NULL;
    if (machine->nondeterministic)
        bound_search(marking, machine, &work->note);
    else
        bound_steps(machine, &work->note);
    /* Only now, since sizing runs the machine to its step limit. */
    SCOPED(buffer) sizes = {0};
    if (machine_is_endless(machine))
        tapes_size(machine, &sizes);
    if (tapes_place(machine, false, &work->reading.error))
        return machine;
    machine_free(machine);
    return NULL;
}

void marker_run(struct marker *marker, const struct campaign *campaign, struct work *work)
{
    const struct marking *marking = campaign->marking;
    work->entrant = &marking->entrants.items[work->task.number / marking->list.words.count];
    work->word = &marking->list.words.items[work->task.number % marking->list.words.count];
    if (work->entrant->problem)
        return;
    if (work->entrant != marker->entrant)
        forget_machine(marker);
    marker->entrant = work->entrant;

    const bool ran = campaign->may_prove && take_shortcut(marker, campaign, work);
    /* A disagreement is kept and shrunk, and so needs a machine of its own. */
    work->machine_is_lent = ran && work->latest.status == COMPARISON_AGREES;
    if (!work->machine_is_lent)
        work->machine = make_machine(marking, work);
    if (work->machine && ran)
        work_count_one_deck(work);
    else if (work->machine)
        work_run(campaign, work);
}
