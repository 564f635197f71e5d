/* The table of a nondeterministic machine, and the code that reads it.
 *
 * For each state and symbol on the first tape there is a chain of candidates, in file order. The
 * chains start in the first states * symbols entries, where zero is an empty one. Each transition
 * also has an action. Their fields, from the least significant:
 *
 *   candidate    transition + 1, the next candidate or 0, read + 1 for each later tape
 *   action       (write + 1, move) for each tape, ending, outcome if unmatched, next state
 *
 * A read or write of zero is the wildcard. A move is 0, 1 or 2 for left, stay or right.
 */
#include "tmc/lower/search/context.h"

enum { MOVES = 3 };

/* The symbols of the first tape in whose chains a transition stands. */
static struct cell_range symbols_read(const struct machine *machine,
                                      const struct transition *transition)
{
    if (transition->read[0] == ANY)
        return (struct cell_range){0, (int64_t)machine->symbols.count};
    return (struct cell_range){transition->read[0], transition->read[0] + 1};
}

size_t transitions_candidates(const struct machine *machine)
{
    size_t candidates = machine->states.count * machine->symbols.count;
    for (size_t s = 0; s < machine->states.count; s++) {
        const struct state *state = &machine->states.items[s];
        bool started[MOST_SYMBOLS] = {false};
        for (size_t i = 0; i < state->transition_count; i++) {
            const struct cell_range read =
                symbols_read(machine, &machine->transitions.items[state->first_transition + i]);
            for (int64_t symbol = read.first; symbol < read.end; symbol++) {
                if (started[symbol])
                    candidates++;
                started[symbol] = true;
            }
        }
    }
    return candidates;
}

static void preset_candidate(const struct context *context, size_t place, size_t transition,
                             size_t next)
{
    const struct machine *machine = context->frame.machine;
    SCOPED_INTEGER(word);
    for (size_t t = context->tapes - 1; t > 0; t--)
        append_symbol(word, context->symbols, machine->transitions.items[transition].read[t]);
    append_digit(word, candidate_radix(context), next);
    append_digit(word, machine->transitions.count + 1, transition + 1);
    program_preset_wide(context->program, (column_t)(context->at.candidates + place), word);
}

/* A candidate is written once it is known whether another follows. `used` counts the places. */
static void preset_chains(const struct context *context, size_t index, size_t *used)
{
    const struct machine *machine = context->frame.machine;
    const struct state *state = &machine->states.items[index];
    struct {
        size_t place, transition;
    } last[MOST_SYMBOLS] = {{0}};
    for (size_t transition = state->first_transition;
         transition < state->first_transition + state->transition_count; transition++) {
        const struct cell_range read =
            symbols_read(machine, &machine->transitions.items[transition]);
        for (int64_t symbol = read.first; symbol < read.end; symbol++) {
            size_t place = index * context->symbols + (size_t)symbol + 1;
            if (last[symbol].place) {
                place = ++*used;
                preset_candidate(context, last[symbol].place, last[symbol].transition, place);
            }
            last[symbol].place = place;
            last[symbol].transition = transition;
        }
    }
    for (size_t symbol = 0; symbol < context->symbols; symbol++)
        if (last[symbol].place)
            preset_candidate(context, last[symbol].place, last[symbol].transition, 0);
}

static void preset_action(const struct context *context, size_t index, enum outcome unmatched)
{
    const struct transition *transition = &context->frame.machine->transitions.items[index];
    const struct state *to = &context->frame.machine->states.items[transition->to];
    SCOPED_INTEGER(word);
    mpz_set_ui(word, transition->to + 1);
    append_digit(word, OUTCOME_COUNT, state_unmatched(to, unmatched));
    append_digit(word, OUTCOME_COUNT, to->ending);
    for (size_t t = context->tapes; t-- > 0;) {
        const int move = transition->move[t] + 1;
        append_digit(word, MOVES, (size_t)move);
        append_symbol(word, context->symbols, transition->write[t]);
    }
    program_preset_wide(context->program, (column_t)(context->at.actions + index + 1), word);
}

void transitions_preset(const struct context *context)
{
    const struct machine *machine = context->frame.machine;
    const enum outcome unmatched = machine_unmatched(machine);
    size_t used = machine->states.count * context->symbols;
    for (size_t i = 0; i < machine->states.count; i++)
        preset_chains(context, i, &used);
    for (size_t i = 0; i < machine->transitions.count; i++)
        preset_action(context, i, unmatched);
    program_preset(context->program, context->unmatched,
                   state_unmatched(&machine->states.items[machine->start], unmatched));
}

/*   read the tapes:
 *       SYMBOL = cells[HEAD]                   for each tape
 *       NEXT = (STATE - 1) * symbols + SYMBOL + 1
 */
static void emit_read(const struct context *context)
{
    struct program *program = context->program;
    emit_label(program, context->read);
    for (size_t t = 0; t < context->tapes; t++)
        search_load(context, context->under[t], context->cells.offsets[t], context->cells.heads[t]);
    emit_replace(program, context->next, keep(context->frame.state));
    emit_update_by(program, context->next, DO_SUBTRACT, 1);
    emit_update_by(program, context->next, DO_MULTIPLY, context->symbols);
    emit_increase(program, context->next, keep(context->under[0]));
    emit_update_by(program, context->next, DO_ADD, 1);
    emit_plain(program, DO_RETURN);
}

/* Takes a symbol's field off ENTRY, and jumps if it is the wildcard or what the head is on.
 * Otherwise FIELD is the symbol. */
static void emit_symbol_test(const struct context *context, size_t tape, label_t same)
{
    search_split(context, context->field, context->symbols + 1);
    emit_if_zero(context->program, keep(context->field), same);
    emit_update_by(context->program, context->field, DO_SUBTRACT, 1);
    emit_if_equal(context->program, keep(context->field), keep(context->under[tape]), same);
}

/*   find a transition:
 *       FOUND = 0
 *       if NEXT = 0, return
 *       FOUND, NEXT, reads = candidates[NEXT]
 *       if any of the reads differs, go to find a transition
 */
static void emit_find(const struct context *context)
{
    struct program *program = context->program;
    const label_t done = program_label(program, "found, or none", 0);
    emit_label(program, context->find);
    emit_clear(program, context->found);
    emit_if_zero(program, keep(context->next), done);
    search_load(context, context->entry, context->at.candidates, context->next);
    search_split(context, context->found, context->frame.machine->transitions.count + 1);
    search_split(context, context->next, candidate_radix(context));
    for (size_t t = 1; t < context->tapes; t++) {
        const label_t matches = program_label(program, "it matches on tape", t + 1);
        emit_symbol_test(context, t, matches);
        emit_jump(program, context->find);
        emit_label(program, matches);
    }
    emit_label(program, done);
    emit_plain(program, DO_RETURN);
}

void transitions_emit_routines(const struct context *context)
{
    emit_text(context->program, DO_ROUTINE, "step logic");
    emit_read(context);
    emit_find(context);
}

/*     ENTRY = actions[TRANSITION]
 *     for each tape:
 *         if the cell changes, log it and write it
 *         move the head
 *     OUTCOME, UNMATCHED, STATE = what is left of ENTRY
 *     STEPS += 1
 */
void transitions_emit_step(const struct context *context)
{
    struct program *program = context->program;
    const struct frame *frame = &context->frame;
    search_load(context, context->entry, context->at.actions, context->transition);
    for (size_t t = 0; t < context->tapes; t++) {
        const column_t head = context->cells.heads[t];
        const label_t written = program_label(program, "move head", t + 1);
        emit_symbol_test(context, t, written);
        stack_emit_log(context, t);
        emit_text(program, DO_REMARK, "STORE the new symbol");
        search_store(context, context->cells.offsets[t], head, take(context->field));
        emit_label(program, written);
        search_split(context, context->field, MOVES);
        emit_increase(program, head, take(context->field));
        emit_update_by(program, head, DO_SUBTRACT, 1);
    }
    emit_text(program, DO_REMARK, "enter the next state, and count the step");
    search_split(context, frame->outcome, OUTCOME_COUNT);
    search_split(context, context->unmatched, OUTCOME_COUNT);
    emit_replace(program, frame->state, take(context->entry));
    emit_update_by(program, frame->steps, DO_ADD, 1);
}
