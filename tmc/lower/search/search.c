/* The lowering of a nondeterministic machine: lays out the store, and puts the parts together. */
#include "tmc/lower/search/context.h"

/* The search's columns are live across many jumps, so each of these statements empties its
 * destination, and nothing has to know whether it was empty. */

/*     + INDEX K... -> C
 *     load
 *     move TO!
 *     move M! -> TO
 */
void search_load(const struct context *context, column_t to, size_t array, column_t index)
{
    frame_load(&context->frame, index, array);
    emit_replace(context->program, to, take(context->program->M));
}

void search_store(const struct context *context, size_t array, column_t index, struct operand value)
{
    emit_move(context->program, context->program->M, value);
    frame_store(&context->frame, index, array);
}

void search_split(const struct context *context, column_t to, uint64_t radix)
{
    emit_clear(context->program, to);
    emit_divide(context->program, context->entry, to, take(context->entry),
                program_constant(context->program, radix));
}

/* A context with its sizes and its arrays, but no program yet. What is used at every step comes
 * first, where a linear ladder is quickest. */
static struct context lay_out(const struct machine *machine, struct room room)
{
    struct context context = {.frame.machine = machine,
                              .room = room,
                              .symbols = machine->symbols.count,
                              .tapes = machine->tape_count};
    struct arrays *at = &context.at;
    context.slot_words = stack_slot_words(&context);
    if (context.slot_words == 0)
        context.room.slots = 0;
    at->candidates = cells_count(machine);
    at->actions = at->candidates + transitions_candidates(machine);
    at->stamps = at->actions + machine->transitions.count;
    at->log = at->stamps;
    if (room.stamps)
        at->log += cells_count(machine);
    at->choices = at->log + room.logged;
    at->best = at->choices + room.choices * stack_choice_words(&context);
    at->slots = at->best + room.choices;
    at->end = at->slots + room.slots * context.slot_words;
    return context;
}

size_t search_memory(const struct machine *machine, struct room room)
{
    return lay_out(machine, room).at.end;
}

static void name_context(struct context *context)
{
    struct program *program = context->program;
    for (size_t t = 0; t < context->tapes; t++)
        context->under[t] = frame_tape_column(&context->frame, "SYMBOL", t);
    context->entry = program_column(program, "ENTRY", 0);
    context->field = program_column(program, "FIELD", 0);
    context->unmatched = program_column(program, "UNMATCHED", 0);
    context->found = program_column(program, "FOUND", 0);
    context->next = program_column(program, "NEXT", 0);
    context->transition = program_column(program, "RULE", 0);
    context->untried = program_column(program, "UNTRIED", 0);
    context->searching = program_column(program, "SEARCHING", 0);
    context->depth = program_column(program, "DEPTH", 0);
    context->logged = program_column(program, "LOGGED", 0);
    context->mark = program_column(program, "MARK", 0);
    context->stretch = program_column(program, "STRETCH", 0);
    context->round = program_column(program, "ROUND", 0);
    context->read = program_label(program, "read the tapes", 0);
    context->find = program_label(program, "find a transition", 0);
    context->full = program_label(program, "out of room", 0);
}

static void name_control(struct context *context)
{
    struct program *program = context->program;
    context->bound = program_column(program, "BOUND", 0);
    context->span = program_column(program, "SPAN", 0);
    context->reached = program_column(program, "REACHED", 0);
    context->work = program_column(program, "WORK", 0);
    context->budget = program_column(program, "BUDGET", 0);
    context->cut = program_column(program, "CUT", 0);
    context->best_outcome = program_column(program, "BESTOUTCOME", 0);
    context->best_steps = program_column(program, "BESTSTEPS", 0);
    context->rank = program_column(program, "RANK", 0);
    context->copied = program_column(program, "COPIED", 0);
    context->step = program_label(program, "the next step", 0);
    context->examine = program_label(program, "does the branch end", 0);
    context->choice = program_label(program, "a choice", 0);
    context->branch = program_label(program, "start a branch", 0);
    context->take = program_label(program, "take the transition", 0);
    context->ended = program_label(program, "the branch has ended", 0);
    context->back = program_label(program, "go back", 0);
    context->round_over = program_label(program, "the round is over", 0);
    context->new_round = program_label(program, "a new round", 0);
}

static void name_key(struct context *context)
{
    context->slot = program_column(context->program, "SLOT", 0);
    context->sum_up = program_label(context->program, "sum up the machine", 0);
    context->key = context->slot + 1;
    for (size_t i = 1; i <= context->slot_words; i++)
        program_column(context->program, "KEY", i);
}

struct program *search_lower(const struct match *match, struct room room)
{
    struct context context = lay_out(match->machine, room);
    context.frame = frame_new(match, context.at.end, context.at.end);
    context.program = context.frame.program;
    context.cells = cells_preset(&context.frame);
    name_context(&context);
    name_control(&context);
    if (context.room.slots)
        name_key(&context);
    transitions_preset(&context);

    search_emit_control(&context);
    transitions_emit_routines(&context);
    cells_print(&context.frame, &context.cells);
    return context.program;
}
