/* Takes all branches forward a step at a time, keeping them in order.
 *
 * Two branches that are equal after as many steps have the same future, in which the first always
 * comes first, so the second is dropped. Equal branches of different lengths are both kept: the
 * longer may be the longest, or meet the step limit. */
#include "tmc/machine/search.h"
#include "lib/random.h"

/* Copying or comparing this much takes about as long as a step. */
enum { BYTES_A_STEP = 64 };

/* Cells are numbered from the head's start. Those outside `held` are blank, so that a copy costs
 * what has been written and not the tape's length. */
struct branch_tape {
    int64_t head;
    struct cell_range held;
    uint8_t *cells;
};

struct branch {
    uint32_t state;
    enum outcome outcome;
    uint64_t steps;
    uint64_t cells_hash; /* kept up with each write, so that comparing seldom reads the tapes */
    /* On the way here: the choices made, and the cells changed since the first. Where branches have
     * merged, the most of any, and `ways` is how many they were. */
    uint64_t choices, changes;
    double ways;
    size_t bytes; /* of memory, in all */
    size_t tape_count;
    struct branch_tape tapes[];
};

static uint64_t scramble(uint64_t number)
{
    return random_next(&(struct random){number});
}

/* A blank adds nothing, so the hash does not depend on which cells are held. */
static uint64_t hash_cell(size_t tape, int64_t cell, uint8_t symbol)
{
    if (symbol == BLANK_SYMBOL)
        return 0;
    return scramble(((uint64_t)cell * MOST_TAPES + tape) * MOST_SYMBOLS + symbol);
}

static size_t held_count(const struct branch_tape *tape)
{
    return (size_t)(tape->held.end - tape->held.first);
}

static bool is_held(const struct branch_tape *tape, int64_t cell)
{
    return cell >= tape->held.first && cell < tape->held.end;
}

/* Takes in `cell` and half as many again beyond it, so that growing stays cheap. */
static void hold(struct branch *branch, struct branch_tape *tape, int64_t cell)
{
    const struct branch_tape old = *tape;
    const int64_t spare = (int64_t)held_count(&old) / 2;
    if (cell < old.held.first)
        tape->held.first = cell - spare;
    else
        tape->held.end = cell + 1 + spare;
    tape->cells = memory_new(held_count(tape), 1);
    memcpy(tape->cells + (old.held.first - tape->held.first), old.cells, held_count(&old));
    free(old.cells);
    branch->bytes += held_count(tape) - held_count(&old);
}

static uint8_t branch_cell(const struct branch *branch, size_t tape, int64_t cell)
{
    const struct branch_tape *on = &branch->tapes[tape];
    if (!is_held(on, cell))
        return BLANK_SYMBOL;
    return on->cells[cell - on->held.first];
}

static void write_cell(struct branch *branch, size_t tape, int64_t cell, uint8_t symbol)
{
    struct branch_tape *on = &branch->tapes[tape];
    const uint8_t old = branch_cell(branch, tape, cell);
    if (symbol == old)
        return;
    if (!is_held(on, cell))
        hold(branch, on, cell);
    on->cells[cell - on->held.first] = symbol;
    branch->cells_hash ^= hash_cell(tape, cell, old) ^ hash_cell(tape, cell, symbol);
    if (branch->choices > 0)
        branch->changes++;
}

static size_t size_with(size_t tapes)
{
    return sizeof(struct branch) + tapes * sizeof(struct branch_tape);
}

/* Before the first step, but with blank tapes. */
static struct branch *branch_new(const struct machine *machine)
{
    /* What malloc adds to each block, and the search's own lists to each branch. */
    enum { BLOCK_BYTES = 32, LIST_BYTES = 48 };
    /* The structs' sizes with 64-bit pointers, so that a search ends alike on every computer. */
    enum { BRANCH_BYTES = 64, TAPE_BYTES = 32 };
    const size_t count = machine->tape_count;
    struct branch *branch = memory_new(1, size_with(count));
    branch->state = machine->start;
    branch->ways = 1;
    branch->bytes = BRANCH_BYTES + count * TAPE_BYTES + (count + 1) * BLOCK_BYTES + LIST_BYTES;
    branch->tape_count = count;
    for (size_t t = 0; t < count; t++)
        branch->tapes[t].cells = memory_new(0, 1);
    return branch;
}

static struct branch *branch_copy(const struct branch *branch)
{
    struct branch *copy = memory_new(1, size_with(branch->tape_count));
    memcpy(copy, branch, size_with(branch->tape_count));
    for (size_t t = 0; t < branch->tape_count; t++) {
        const struct branch_tape *tape = &branch->tapes[t];
        copy->tapes[t].cells = memory_new(held_count(tape), 1);
        memcpy(copy->tapes[t].cells, tape->cells, held_count(tape));
    }
    return copy;
}

/* Accepts NULL. */
static void branch_free(struct branch *branch)
{
    if (!branch)
        return;
    for (size_t t = 0; t < branch->tape_count; t++)
        free(branch->tapes[t].cells);
    free(branch);
}

static void branch_step(struct branch *branch, const struct transition *transition)
{
    for (size_t t = 0; t < branch->tape_count; t++) {
        if (transition->write[t] != ANY)
            write_cell(branch, t, branch->tapes[t].head, (uint8_t)transition->write[t]);
        branch->tapes[t].head += transition->move[t];
    }
    branch->state = transition->to;
    branch->steps++;
}

/* What both hold is compared at once, since a search counts that as no slower than a copy. */
static bool same_cells(const struct branch *a, const struct branch *b, size_t tape)
{
    const struct branch_tape *first = &a->tapes[tape];
    const struct branch_tape *second = &b->tapes[tape];
    const struct cell_range both = range_intersect(first->held, second->held);
    const struct cell_range either = range_join(first->held, second->held);
    for (int64_t cell = either.first; cell < either.end; cell++) {
        if (cell == both.first && !range_is_empty(both)) {
            if (memcmp(first->cells + (cell - first->held.first),
                       second->cells + (cell - second->held.first), (size_t)(both.end - cell)) != 0)
                return false;
            cell = both.end - 1;
        } else if (branch_cell(a, tape, cell) != branch_cell(b, tape, cell)) {
            return false;
        }
    }
    return true;
}

/* Whether the states, heads and cells are the same; if so, the hashes are too. */
static bool branch_equals(const struct branch *a, const struct branch *b)
{
    if (a->state != b->state || a->cells_hash != b->cells_hash)
        return false;
    for (size_t t = 0; t < a->tape_count; t++)
        if (a->tapes[t].head != b->tapes[t].head)
            return false;
    for (size_t t = 0; t < a->tape_count; t++)
        if (!same_cells(a, b, t))
            return false;
    return true;
}

static uint64_t branch_hash(const struct branch *branch)
{
    uint64_t hash = scramble(branch->cells_hash + branch->state);
    for (size_t t = 0; t < branch->tape_count; t++)
        hash = scramble(hash + (uint64_t)branch->tapes[t].head);
    return hash;
}

struct search *search_new(const struct machine *machine, uint32_t most_cells)
{
    struct search *search = memory_new(1, sizeof *search);
    search->machine = machine;
    search->most_cells = most_cells;
    search->unmatched = machine_unmatched(machine);
    struct branch *branch = branch_new(machine);
    for (size_t t = 0; t < machine->tape_count; t++) {
        const struct tape tape = tape_at_shortest(&machine->tapes[t]);
        const int64_t first = -(int64_t)tape_head(&tape);
        search->tapes[t] = (struct cell_range){first, first + tape_length(&tape)};
        for (size_t i = 0; i < tape.input.count; i++)
            write_cell(branch, t, first + tape_origin(&tape) + (int64_t)i, tape.input.items[i]);
    }
    VECTOR_PUSH(search->level, branch);
    search->bytes = branch->bytes;
    return search;
}

static void clear_branches(struct branches *branches)
{
    for (size_t i = 0; i < branches->count; i++)
        branch_free(branches->items[i]);
    branches->count = 0;
}

void search_free(struct search *search)
{
    if (!search)
        return;
    struct branches *lists[] = {&search->level, &search->next, &search->earlier};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        clear_branches(lists[i]);
        free(lists[i]->items);
    }
    free(search->seen.items);
    branch_free(search->best);
    free(search);
}

/* Whether a head is on its tape, once that has grown if it may. */
static bool follow_head(struct search *search, size_t index, int64_t head)
{
    const struct tape *given = &search->machine->tapes[index];
    struct cell_range *cells = &search->tapes[index];
    if (head >= cells->first && head < cells->end)
        return true;
    if (tape_has_end(given, head < 0 ? LEFT_SIDE : RIGHT_SIDE))
        return false;
    if (cells->end - cells->first >= search->most_cells) {
        search->out_of_cells = true;
        return false;
    }
    *cells = range_join(*cells, (struct cell_range){head, head + 1});
    return true;
}

static void read_heads(const struct branch *branch, uint8_t reads[])
{
    for (size_t t = 0; t < branch->tape_count; t++)
        reads[t] = branch_cell(branch, t, branch->tapes[t].head);
}

static enum outcome ending_of(struct search *search, const struct branch *branch)
{
    const struct machine *machine = search->machine;
    bool on_tapes = true;
    for (size_t t = 0; t < machine->tape_count; t++)
        if (!follow_head(search, t, branch->tapes[t].head))
            on_tapes = false;
    const enum outcome ending = reference_ending(machine, branch->state, branch->steps, on_tapes);
    uint8_t reads[MOST_TAPES];
    read_heads(branch, reads);
    if (ending != OUTCOME_RUNNING || reference_match(machine, branch->state, reads, NULL))
        return ending;
    return state_unmatched(&machine->states.items[branch->state], search->unmatched);
}

static void keep_best(struct search *search, const struct branch *branch)
{
    branch_free(search->best);
    search->best = branch_copy(branch);
}

/* Finds which branches of the level end, and whether the search does. */
static void judge_level(struct search *search)
{
    bool any_runs = false;
    for (size_t i = 0; i < search->level.count; i++) {
        struct branch *branch = search->level.items[i];
        branch->outcome = ending_of(search, branch);
        if (branch->outcome == OUTCOME_ACCEPT || branch->outcome == OUTCOME_HALT) {
            keep_best(search, branch);
            search->outcome = branch->outcome;
            return;
        }
        if (branch->outcome == OUTCOME_RUNNING)
            any_runs = true;
        else if (outcome_is_unknown(branch->outcome) && !search->best)
            keep_best(search, branch);
    }
    if (any_runs)
        return;
    if (!search->best)
        keep_best(search, search->level.items[0]);
    search->outcome = search->best->outcome;
}

static bool same_branches(const struct branches *a, const struct branches *b)
{
    if (a->count != b->count)
        return false;
    for (size_t i = 0; i < a->count; i++)
        if (!branch_equals(a->items[i], b->items[i]))
            return false;
    return true;
}

/* Once a branch has left its tape, only one that accepts or halts can change the result, and none
 * will if a level comes round again. This is Brent's method: each level is compared with the last
 * whose depth was a power of two. */
static void look_for_circle(struct search *search)
{
    const uint64_t depth = search->survey.depth;
    if (same_branches(&search->level, &search->earlier)) {
        search->survey.circles = true;
        search->outcome = search->best->outcome;
    } else if ((depth & (depth - 1)) == 0) {
        clear_branches(&search->earlier);
        for (size_t i = 0; i < search->level.count; i++)
            VECTOR_PUSH(search->earlier, branch_copy(search->level.items[i]));
    }
}

static void drop(struct search *search, struct branch *branch)
{
    search->bytes -= branch->bytes;
    branch_free(branch);
}

/* Takes the step, and adds the branch to the next level. */
static void follow(struct search *search, struct branch *branch,
                   const struct transition *transition)
{
    struct survey *survey = &search->survey;
    search->bytes -= branch->bytes;
    branch_step(branch, transition);
    search->bytes += branch->bytes;
    VECTOR_PUSH(search->next, branch);
    search->work++;
    survey->steps++;
    survey->unmerged_steps += branch->ways;
    survey->choices = MAX(survey->choices, branch->choices);
    survey->changes = MAX(survey->changes, branch->changes);
}

static bool is_full(const struct search *search)
{
    return search->bytes > (size_t)MOST_SEARCH_MIB << 20;
}

/* Every transition that matches gets a copy of the branch, but the last, which gets the branch
 * itself. */
static void fork_branch(struct search *search, struct branch *branch)
{
    const struct machine *machine = search->machine;
    uint8_t reads[MOST_TAPES];
    read_heads(branch, reads);
    const struct transition *transition = reference_match(machine, branch->state, reads, NULL);
    const struct transition *later = reference_match(machine, branch->state, reads, transition);
    if (later) {
        branch->choices++;
        search->survey.forks++;
    }
    while (later && !is_full(search)) {
        search->bytes += branch->bytes;
        search->work += branch->bytes / BYTES_A_STEP;
        follow(search, branch_copy(branch), transition);
        transition = later;
        later = reference_match(machine, branch->state, reads, transition);
    }
    follow(search, branch, transition);
}

/* Keeps the first of each set of equal branches. `seen` is a hash table with linear probing. */
static void merge_level(struct search *search)
{
    struct branches *level = &search->level;
    size_t size = 2;
    while (size < 2 * level->count)
        size *= 2;
    search->seen.count = 0;
    while (search->seen.count < size)
        VECTOR_PUSH(search->seen, NULL);
    struct branch **seen = search->seen.items;
    size_t kept = 0;
    for (size_t i = 0; i < level->count; i++) {
        struct branch *branch = level->items[i];
        size_t at = branch_hash(branch) & (size - 1);
        while (seen[at] && !branch_equals(seen[at], branch))
            at = (at + 1) & (size - 1);
        if (seen[at]) {
            seen[at]->choices = MAX(seen[at]->choices, branch->choices);
            seen[at]->changes = MAX(seen[at]->changes, branch->changes);
            seen[at]->ways += branch->ways;
            drop(search, branch);
        } else {
            seen[at] = branch;
            level->items[kept++] = branch;
        }
    }
    level->count = kept;
}

static void step_level(struct search *search)
{
    bool filled = false;
    for (size_t i = 0; i < search->level.count; i++) {
        struct branch *branch = search->level.items[i];
        if (branch->outcome == OUTCOME_RUNNING && !filled) {
            fork_branch(search, branch);
            filled = is_full(search);
        } else {
            drop(search, branch);
        }
    }
    const struct branches emptied = {search->level.items, 0, search->level.capacity};
    search->level = search->next;
    search->next = emptied;
    search->survey.depth++;
    if (filled) {
        keep_best(search, search->level.items[0]);
        search->outcome = OUTCOME_OUT_OF_STORE;
    } else if (search->level.count > 1) {
        merge_level(search);
    }
}

void search_advance(struct search *search, uint64_t most_work)
{
    while (search->outcome == OUTCOME_RUNNING) {
        judge_level(search);
        if (search->outcome != OUTCOME_RUNNING || search->work > most_work || interrupted())
            return;
        if (search->best)
            look_for_circle(search);
        if (search->outcome == OUTCOME_RUNNING)
            step_level(search);
    }
}

static const struct branch *shown_branch(const struct search *search)
{
    if (search->outcome != OUTCOME_RUNNING)
        return search->best;
    size_t first = 0;
    while (search->level.items[first]->outcome != OUTCOME_RUNNING)
        first++;
    return search->level.items[first];
}

void search_show(struct endless_run *run)
{
    const struct search *search = run->search;
    const struct branch *branch = shown_branch(search);
    run->now = (struct configuration){search->outcome, branch->state, .steps = branch->steps};
    run->out_of_cells = search->out_of_cells && search->outcome == OUTCOME_OFF_TAPE;
    run->work = search->work;
    for (size_t t = 0; t < branch->tape_count; t++) {
        const struct cell_range tape = search->tapes[t];
        const struct cell_range held = range_intersect(tape, branch->tapes[t].held);
        uint8_t *cells = memory_new((size_t)(tape.end - tape.first), 1);
        for (int64_t cell = held.first; cell < held.end; cell++)
            cells[cell - tape.first] = branch_cell(branch, t, cell);
        free(run->tapes[t].memory);
        run->tapes[t].memory = cells;
        run->now.tapes[t] = (struct cell_tape){branch->tapes[t].head - tape.first, cells};

        const struct tape start = tape_at_shortest(&search->machine->tapes[t]);
        struct tape *placed = &run->placed.tapes[t];
        placed->length = number_of((uint64_t)(tape.end - tape.first));
        placed->head = number_of((uint64_t)-tape.first);
        placed->origin = number_of(tape_head(placed) + tape_origin(&start) - tape_head(&start));
    }
}

enum outcome search_survey(const struct machine *machine, uint64_t most_work, struct survey *survey)
{
    SCOPED_POINTER(search) search = search_new(machine, MOST_CELLS);
    search_advance(search, most_work);
    *survey = search->survey;
    return search->outcome;
}
