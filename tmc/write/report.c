/* Reports of a result, for people and as JSON. The first looks like this:
 *
 *   machine  1RB1LB_1LA1RZ
 *   outcome  halt, in state Z
 *   steps    6
 *   tape     11[1]1
 *            4 not blank; cells 0 to 3, head at 2
 */
#include "tmc/write/write.h"

static void cells_json(const struct machine *machine, const uint8_t cells[], size_t count,
                       struct json *json)
{
    for (size_t i = 0; i < count; i++)
        json_string(json, NULL, machine->symbols.items[cells[i]].label);
}

/* "cells": ["1", "0", "1", "0"] */
static void spelt_json(const struct machine *machine, const struct rle_tape *tape,
                       struct json *json)
{
    json_begin_array(json, "cells");
    for (size_t i = 0; i < tape->runs.count; i++) {
        const struct rle_run *run = &tape->runs.items[i];
        for (size_t copies = (size_t)number_magnitude(run->count); copies > 0; copies--)
            cells_json(machine, rle_cells(tape, run), run->width, json);
    }
    json_end_array(json);
}

/* "runs": [{"cells": ["1", "0"], "count": 2}] */
static void runs_json(const struct machine *machine, const struct rle_tape *tape, struct json *json)
{
    json_begin_array(json, "runs");
    for (size_t i = 0; i < tape->runs.count; i++) {
        const struct rle_run *run = &tape->runs.items[i];
        json_begin_object(json, NULL);
        json_begin_array(json, "cells");
        cells_json(machine, rle_cells(tape, run), run->width, json);
        json_end_array(json);
        json_integer(json, "count", run->count);
        json_end_object(json);
    }
    json_end_array(json);
}

/* {"head": 2, "first": 0, "nonblank": 2, "cells": ["1", "0", "1"]}, with no blanks at the ends. */
static void tape_json(const struct machine *machine, const struct result *result, size_t index,
                      struct json *json)
{
    const struct rle_tape *written = &result->tapes[index].written;
    SCOPED_INTEGER(nonblank);
    rle_count_nonblank(written, nonblank);
    json_begin_object(json, NULL);
    json_integer(json, "head", result->tapes[index].head);
    json_integer(json, "first", written->first);
    json_integer(json, "nonblank", nonblank);
    if (cells_between(written->first, written->end, INT64_MAX) <= MOST_CELLS)
        spelt_json(machine, written, json);
    if (result->as_runs)
        runs_json(machine, written, json);
    json_end_object(json);
}

static void loop_json(const struct loop *loop, struct json *json)
{
    json_begin_object(json, "loop");
    json_integer(json, "from", loop->from);
    json_integer(json, "period", loop->period);
    json_integer(json, "slowing", loop->slowing);
    json_integer(json, "left", loop->gains[LEFT_SIDE]);
    json_integer(json, "right", loop->gains[RIGHT_SIDE]);
    json_end_object(json);
}

/* "no_transition": {"state": "q1", "read": ["b"]}. It has no line, so that a machine gives the same
 * JSON in every format. */
static void missing_json(const struct machine *machine, const struct missing *missing,
                         struct json *json)
{
    const struct state *state = &machine->states.items[missing->state];
    json_begin_object(json, "no_transition");
    json_string(json, "state", state->label);
    json_begin_array(json, "read");
    cells_json(machine, missing->reads, machine->tape_count, json);
    json_end_array(json);
    json_end_object(json);
}

/* "machine": {"outcome": "halt", "state": "Z", "steps": 6, "tapes": [...]} */
void result_json(const struct machine *machine, const struct result *result, const char *fate,
                 const char *key, struct json *json)
{
    json_begin_object(json, key);
    json_string(json, "outcome", outcome_name(result->outcome));
    json_string(json, "state", machine->states.items[result->state].label);
    json_integer(json, "steps", result->steps);
    if (result->never_halts)
        json_bool(json, "never_halts", true);
    json_begin_array(json, "tapes");
    for (size_t t = 0; t < machine->tape_count; t++)
        tape_json(machine, result, t, json);
    json_end_array(json);
    json_end_object(json);
    const struct missing missing = missing_find(machine, result);
    if (missing.found)
        missing_json(machine, &missing, json);
    if (mpz_sgn(result->rules_used) >= 0)
        json_integer(json, "rules_used", result->rules_used);
    if (result->never_halts)
        loop_json(&result->loop, json);
    else if (*fate)
        json_string(json, "fate_unknown", fate);
}

/* Only at -O3, where they may be long, do the numbers of cells have commas. */
static const char *spell_cell(const struct result *result, mpz_srcptr cell, struct arena *arena)
{
    if (result->as_runs)
        return arena_string(arena, GROUPED_INTEGER(cell));
    return integer_spell(cell, arena);
}

static void report_tape(const struct machine *machine, const struct result *result, size_t index,
                        bool whole, struct buffer *out)
{
    const struct result_tape *tape = &result->tapes[index];
    SCOPED_INTEGER(first);
    SCOPED_INTEGER(last);
    SCOPED_INTEGER(nonblank);
    tape_find_shown(tape, first, last);
    mpz_sub_ui(last, last, 1);
    rle_count_nonblank(&tape->written, nonblank);
    if (machine->tape_count == 1)
        buffer_add(out, "tape     ");
    else
        buffer_format(out, "tape %zu   ", index + 1);
    const bool shortened =
        tape_show(machine, result, index, whole ? TAPE_WHOLE : TAPE_SHORTENED, out);
    SCOPED(arena) arena = {0};
    buffer_format(out, "\n         %s not blank; cells %s to %s, head at %s%s\n",
                  GROUPED_INTEGER(nonblank), spell_cell(result, first, &arena),
                  spell_cell(result, last, &arena), spell_cell(result, tape->head, &arena),
                  shortened ? "; --full-tape shows all" : "");
}

/* from step 9, it repeats every 10 steps, 2 cells further right */
static void report_loop(const struct loop *loop, struct buffer *out)
{
    static const char *const sides[SIDES] = {"left", "right"};
    const bool slows = mpz_sgn(loop->slowing) > 0;
    const uint64_t period = number_magnitude(loop->period);
    buffer_format(out, "fate     never halts: from step %s, ", GROUPED_INTEGER(loop->from));
    if (slows)
        buffer_format(
            out,
            "it goes back and forth in turns; the first takes %s step%s, and each takes %s more",
            GROUPED_INTEGER(loop->period), plural(period), GROUPED_INTEGER(loop->slowing));
    else if (period == 1)
        buffer_add(out, "it repeats every step");
    else
        buffer_format(out, "it repeats every %s steps", GROUPED_INTEGER(loop->period));
    bool gains = false;
    for (enum side side = LEFT_SIDE; side < SIDES; side++) {
        if (mpz_sgn(loop->gains[side]) == 0)
            continue;
        const char *first_lead = slows ? " and reaches " : ", ";
        buffer_format(out, "%s%s cell%s further %s", gains ? " and " : first_lead,
                      GROUPED_INTEGER(loop->gains[side]),
                      plural(number_magnitude(loop->gains[side])), sides[side]);
        gains = true;
    }
    buffer_add(out, gains || slows ? "\n" : ", in the same place\n");
}

/* Which branch of a nondeterministic machine a result is. */
static const char *branch_shown(enum outcome outcome)
{
    switch (outcome) {
    case OUTCOME_RUNNING:
        return "one that is still running";
    case OUTCOME_HALT:
    case OUTCOME_ACCEPT:
        return "the first of the shortest that accept or halt";
    case OUTCOME_REJECT:
    case OUTCOME_STUCK:
        return "the first of the longest; every branch has ended, and none accepts or halts";
    case OUTCOME_OUT_OF_STORE:
        return "one at which the search ran out of room, so the answer is unknown";
    default:
        return "the first to be cut short; none accepts or halts within the limits, so the answer "
               "is unknown";
    }
}

void missing_describe(const struct machine *machine, const struct missing *missing, bool names_file,
                      struct buffer *out)
{
    const struct state *state = &machine->states.items[missing->state];
    buffer_format(out, "state %s ", state->label);
    if (state->line && names_file && machine->source)
        buffer_format(out, "(%s:%u) ", machine->source, state->line);
    else if (state->line)
        buffer_format(out, "(line %u) ", state->line);
    buffer_add(out, "has no transition for ");
    for (size_t t = 0; t < machine->tape_count; t++) {
        if (t > 0)
            buffer_add(out, t + 1 < machine->tape_count ? ", " : " and ");
        if (missing->reads[t] == BLANK_SYMBOL)
            buffer_add(out, "the blank ");
        buffer_format(out, "\"%s\"", machine->symbols.items[missing->reads[t]].label);
        if (machine->tape_count > 1)
            buffer_format(out, " on tape %zu", t + 1);
    }
}

static void report_missing(const struct machine *machine, const struct result *result,
                           struct buffer *out)
{
    const struct missing missing = missing_find(machine, result);
    if (!missing.found)
        return;
    SCOPED(buffer) text = {0};
    missing_describe(machine, &missing, true, &text);
    buffer_line(out, "because  %s", buffer_text(&text));
}

void result_report(const struct machine *machine, const struct result *result, const char *fate,
                   bool whole, struct buffer *out)
{
    const char *state = machine->states.items[result->state].label;
    if (*machine->name)
        buffer_line(out, "machine  %s", machine->name);
    if (result->never_halts)
        report_loop(&result->loop, out);
    /* With no step limit, a deck that finds a loop stops there, though it has room to spare. */
    if (result->never_halts && !machine->max_steps.is_given)
        buffer_line(out, "stopped  on finding that, in state %s", state);
    else
        buffer_line(out, "outcome  %s, in state %s", outcome_name(result->outcome), state);
    report_missing(machine, result, out);
    if (machine->nondeterministic)
        buffer_format(out, "branch   %s\n", branch_shown(result->outcome));
    buffer_format(out, "steps    %s\n", GROUPED_INTEGER(result->steps));
    for (size_t t = 0; t < machine->tape_count; t++)
        report_tape(machine, result, t, whole, out);
    if (mpz_sgn(result->rules_used) >= 0)
        buffer_format(out, "rules    used %s time%s\n", GROUPED_INTEGER(result->rules_used),
                      plural(number_magnitude(result->rules_used)));
    if (*fate && !result->never_halts)
        buffer_format(out, "fate     unknown: %s\n", fate);
    else if (*fate && machine->max_steps.is_given)
        buffer_format(out, "limit    not reached: %s\n", fate);
}
