/* Follows a script's calls. A routine is no more than what can be reached from a label that is
 * called, so two may share statements, and one may jump into another. The search visits what can
 * be reached with no call under way, then with one, and so on. */
#include "emit/aec/script.h"

typedef VECTOR(uint32_t) numbers_t;

/* What is known of a statement. */
struct node {
    bool returns;    /* a return can be reached from it */
    uint32_t visit;  /* one more than the calls under way at its last visit; 0 if it has had none */
    uint32_t caller; /* the call that led to that visit, or NO_STATEMENT */
    uint32_t first_jump, next_jump; /* a list of the statements that have it as their target */
};

struct search {
    struct script *script;
    struct statement *statements;
    struct node *nodes;
    numbers_t pending; /* statements still to be looked at */
};

/* Whether the next statement can follow. After a call, it can only if the routine returns. */
static bool goes_on(const struct search *search, uint32_t number)
{
    const struct statement *statement = &search->statements[number];
    if (statement->kind == STATEMENT_CALL)
        return search->nodes[statement->target].returns;
    return statement->kind != STATEMENT_GOTO && statement->kind != STATEMENT_RETURN &&
           statement->kind != STATEMENT_HALT;
}

static bool jumps(const struct statement *statement)
{
    return statement->kind == STATEMENT_GOTO || statement->kind == STATEMENT_TEST;
}

static void ask_if_returns(struct search *search, uint32_t number)
{
    const struct statement *statement = &search->statements[number];
    struct node *nodes = search->nodes;
    if (nodes[number].returns)
        return;
    nodes[number].returns = statement->kind == STATEMENT_RETURN ||
                            (jumps(statement) && nodes[statement->target].returns) ||
                            (goes_on(search, number) && nodes[number + 1].returns);
    if (nodes[number].returns)
        VECTOR_PUSH(search->pending, number);
}

/* Works backward from each return. */
static void find_returning(struct search *search)
{
    struct node *nodes = search->nodes;
    const uint32_t count = (uint32_t)search->script->statements.count;
    for (uint32_t i = 0; i < count; i++)
        nodes[i].first_jump = nodes[i].caller = NO_STATEMENT;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t target = search->statements[i].target;
        if (target != NO_STATEMENT) {
            nodes[i].next_jump = nodes[target].first_jump;
            nodes[target].first_jump = i;
        }
        ask_if_returns(search, i);
    }
    while (search->pending.count) {
        const uint32_t number = search->pending.items[--search->pending.count];
        if (number > 0)
            ask_if_returns(search, number - 1);
        for (uint32_t i = nodes[number].first_jump; i != NO_STATEMENT; i = nodes[i].next_jump)
            ask_if_returns(search, i);
    }
}

/* Visits all that `start` leads to with `depth` calls under way, and lists the calls met. */
static void visit(struct search *search, uint32_t start, uint32_t caller, uint32_t depth,
                  numbers_t *calls)
{
    VECTOR_PUSH(search->pending, start);
    while (search->pending.count) {
        const uint32_t number = search->pending.items[--search->pending.count];
        struct statement *statement = &search->statements[number];
        struct node *node = &search->nodes[number];
        if (node->visit == depth + 1)
            continue;
        node->visit = depth + 1;
        node->caller = caller;
        statement->calls = depth;
        if (statement->kind == STATEMENT_CALL)
            VECTOR_PUSH(*calls, number);
        if (jumps(statement))
            VECTOR_PUSH(search->pending, statement->target);
        if (goes_on(search, number))
            VECTOR_PUSH(search->pending, number + 1);
    }
}

static const char *routine_name(const struct search *search, uint32_t call)
{
    return search->script->labels.items[search->statements[call].label].text;
}

/* The main program has reached this return. The routine that it belongs to, if any, is the nearest
 * above that is called and that the main program has also reached. */
static bool refuse_return(const struct search *search, uint32_t number)
{
    const struct script *script = search->script;
    const struct spot spot = search->statements[number].spot;
    for (uint32_t start = number + 1; start-- > 0;) {
        const struct node *node = &search->nodes[start];
        for (uint32_t i = node->first_jump; node->visit && i != NO_STATEMENT;
             i = search->nodes[i].next_jump)
            if (search->statements[i].kind == STATEMENT_CALL)
                return script_fail(
                    script, script->labels.items[search->statements[i].label].declared,
                    "the program can fall or jump into the routine \"%s\", and the return on line "
                    "%u then has no call; put \"halt\" above the routine, and enter it only by "
                    "\"call\"",
                    routine_name(search, i), spot.line);
    }
    return script_fail(script, spot,
                       "this return can be reached with no call; put \"halt\" above its routine, "
                       "or write \"halt\" to stop");
}

/* Going from call to caller ends at the main program, unless it goes round a circle. */
static bool refuse_depth(const struct search *search, uint32_t deepest)
{
    const struct script *script = search->script;
    uint32_t call = deepest;
    for (size_t i = 0; i < script->statements.count && call != NO_STATEMENT; i++)
        call = search->nodes[call].caller;
    if (call == NO_STATEMENT)
        return script_fail(script, search->statements[deepest].spot,
                           "calls nest deeper than the limit of %d; join some routines",
                           MOST_NESTING);
    /* The circle's last call in the text is the one that a reader sees close it. */
    uint32_t last = call;
    for (uint32_t i = search->nodes[call].caller; i != call; i = search->nodes[i].caller)
        if (i > last)
            last = i;
    return script_fail(
        script, search->statements[last].spot,
        "recursion: \"%s\" can reach this call of itself before it returns; use a loop, with an "
        "array for a stack, or add a \"return\" or \"halt\" that is missing",
        routine_name(search, last));
}

static bool follow_main(struct search *search, numbers_t *calls)
{
    visit(search, 0, NO_STATEMENT, 0, calls);
    /* Calls that nothing reaches are followed too, so that recursion is refused wherever it is. */
    for (uint32_t i = 0; i < search->script->statements.count; i++) {
        const enum statement_kind kind = search->statements[i].kind;
        if (kind == STATEMENT_RETURN && search->nodes[i].visit)
            return refuse_return(search, i);
        if (kind == STATEMENT_CALL && !search->nodes[i].visit)
            VECTOR_PUSH(*calls, i);
    }
    return true;
}

bool script_follow_calls(struct script *script)
{
    struct search search = {.script = script, .statements = script->statements.items};
    search.nodes = memory_new(script->statements.count, sizeof *search.nodes);
    find_returning(&search);
    numbers_t calls = {0};
    bool sound = follow_main(&search, &calls);
    for (uint32_t depth = 1; sound && calls.count && depth <= MOST_NESTING; depth++) {
        numbers_t deeper = {0};
        for (size_t i = 0; i < calls.count; i++)
            visit(&search, search.statements[calls.items[i]].target, calls.items[i], depth,
                  &deeper);
        free(calls.items);
        calls = deeper;
    }
    if (sound && calls.count)
        sound = refuse_depth(&search, calls.items[0]);
    free(calls.items);
    free(search.pending.items);
    free(search.nodes);
    return sound;
}
