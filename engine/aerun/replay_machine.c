/* Writes a View, as page/timeline.js describes it, from a tape of cells or of runs. */
#include "engine/aerun/replay.h"

#include <assert.h>

#include "tmc/machine/reference.h"
#include "tmc/write/write.h"

enum { CELLS_AROUND = 24 }; /* that the page is given on each side of a head */

static uint8_t symbol_under_head(const struct cell_tape *tape)
{
    assert(tape->cells);
    return tape->cells[tape->head];
}

/* The transition that the machine is about to take, if any. */
static void record_transition(const struct machine *machine, const struct configuration *now,
                              struct json *json)
{
    if (configuration_ending(machine, now) != OUTCOME_RUNNING)
        return;
    const struct transition *transition = configuration_next_transition(machine, now);
    if (!transition)
        return;
    /* Which of several the deck takes is not in the view. */
    if (machine->nondeterministic && configuration_has_choice(machine, now)) {
        json_bool(json, "choice", true);
        return;
    }
    json_string(json, "to", machine->states.items[transition->to].label);
    json_begin_array(json, "actions");
    for (size_t t = 0; t < machine->tape_count; t++) {
        json_begin_array(json, NULL);
        if (transition->write[t] == ANY)
            json_unsigned(json, NULL, symbol_under_head(&now->tapes[t]));
        else
            json_signed(json, NULL, transition->write[t]);
        json_signed(json, NULL, transition->move[t]);
        json_end_array(json);
    }
    json_end_array(json);
}

/* Only the cells near the head. */
static void record_tape(const struct cell_tape *tape, int64_t length, struct json *json)
{
    const int64_t first = MAX(tape->head - CELLS_AROUND, 0);
    json_begin_object(json, NULL);
    json_signed(json, "head", tape->head);
    json_signed(json, "first", first);
    json_signed(json, "length", length);
    json_begin_array(json, "cells");
    for (int64_t i = first; i <= tape->head + CELLS_AROUND && i < length; i++)
        json_unsigned(json, NULL, tape->cells[i]);
    json_end_array(json);
    json_end_object(json);
}

/* What a view says besides its steps. The caller ends the object. */
static void record_machine(struct view_recorder *recorder, size_t operations,
                           const struct machine *machine, const struct configuration *now)
{
    /* The outcome's column means nothing until the deck has stopped. */
    enum outcome outcome = OUTCOME_RUNNING;
    if (recorder->engine->state != ENGINE_RUNNING)
        outcome = now->outcome;

    struct json *json = &recorder->json;
    json_begin_object(json, NULL);
    json_unsigned(json, "at", operations);
    const bool at_loop = outcome != OUTCOME_RUNNING && recorder->ends_at_loop;
    json_string(json, "outcome", at_loop ? "never-halts" : outcome_name(outcome));
    json_string(json, "state", machine->states.items[now->state].label);
    if (inspect_is_search(recorder->notes, recorder->engine->position.card))
        json_bool(json, "trying", true);
    if (outcome == OUTCOME_RUNNING)
        record_transition(machine, now, json);
    json_begin_array(json, "tapes");
    for (size_t t = 0; t < machine->tape_count; t++)
        record_tape(&now->tapes[t], tape_length(&machine->tapes[t]), json);
    json_end_array(json);
}

static void record_cells(struct view_recorder *recorder, size_t operations)
{
    if (!view_refresh(recorder->view, recorder->notes, recorder->engine))
        return;
    record_machine(recorder, operations, recorder->notes->machine, &recorder->view->now);
    json_quoted_unsigned(&recorder->json, "steps", recorder->view->now.steps);
    json_end_object(&recorder->json);
}

/* The cells near the head are recorded as if they were all the tape, and the whole as text. */
static void record_runs(struct view_recorder *recorder, size_t operations,
                        const struct result *runs)
{
    /* One more than is shown, so that the page never takes these ends for the tape's. */
    enum { REACH = CELLS_AROUND + 1 };
    const struct result_tape *tape = &runs->tapes[0];
    const int64_t left = cells_between(tape->first, tape->head, REACH);
    struct machine near = *recorder->notes->machine;
    near.tapes[0].length =
        number_of((uint64_t)(left + cells_between(tape->head, tape->end, REACH + 1)));
    uint8_t cells[2 * REACH + 1];
    SCOPED_INTEGER(origin);
    mpz_set(origin, WORD_NUMBER(-left));
    mpz_add(origin, origin, tape->head);
    rle_read(&tape->written, origin, tape_length(&near.tapes[0]), cells);
    struct configuration now = {runs->outcome, runs->state, .tapes = {{left, cells}}};
    if (number_magnitude(runs->steps) <= MOST_STEPS)
        now.steps = number_magnitude(runs->steps);

    struct json *json = &recorder->json;
    SCOPED(buffer) text = {0};
    tape_show(&near, runs, 0, false, &text);
    record_machine(recorder, operations, &near, &now);
    json_quoted_integer(json, "steps", runs->steps);
    json_quoted_integer(json, "origin", origin);
    json_string(json, "runs", buffer_text(&text));
    json_end_object(json);
}

void replay_machine(struct view_recorder *recorder, size_t operations)
{
    if (!recorder->notes->layout.room) {
        record_cells(recorder, operations);
        return;
    }
    struct result *runs = inspect_result(recorder->notes, recorder->engine);
    if (runs)
        record_runs(recorder, operations, runs);
    result_free(runs);
}
