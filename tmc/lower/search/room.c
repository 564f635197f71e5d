/* Turns what a sizing run saw of a search into sizes for the deck. */
#include "tmc/lower/frame.h"

#include "tmc/machine/search.h"

enum {
    WORTH_REMEMBERING = 4, /* times as many steps, if branches were not merged */
    MOST_SLOTS = 4096,
    FEWEST_SLOTS = 16,
    /* For a search that the sizing run did not see the end of. */
    GUESSED_CHOICES = 64,
    MOST_GUESSED_CHOICES = 2000,
    FEWEST_GUESSED = 16,
    FEW_CHOICES = 8,
};

/* Slots are chosen by a remainder, which spreads best under a prime. */
static size_t prime_from(size_t number)
{
    for (size_t divisor = 2; divisor * divisor <= number; divisor++)
        if (number % divisor == 0)
            return prime_from(number + 1);
    return number;
}

struct room room_choose(const struct machine *machine)
{
    struct survey survey;
    const enum outcome outcome = search_survey(machine, tapes_sizing_steps(machine), &survey);
    const bool ended = outcome != OUTCOME_RUNNING && outcome != OUTCOME_OUT_OF_STORE;
    struct room room = {.horizon = machine_step_limit(machine)};
    if (survey.circles)
        room.horizon = MIN(survey.depth + 1, machine_step_limit(machine));

    /* One step more than was seen, as the horizon is. */
    uint64_t choices = survey.choices + 1;
    uint64_t logged = survey.changes + machine->tape_count;
    if (!ended) {
        choices = MIN(2 * choices + GUESSED_CHOICES, MOST_GUESSED_CHOICES);
        logged = 2 * logged + GUESSED_CHOICES;
    }
    /* With stamps, the log needs no more than every cell for every choice. */
    const uint64_t cells = cells_count(machine);
    room.stamps = logged > (survey.choices + 2) * cells;
    if (room.stamps)
        logged = MIN(logged, MIN(choices, 2 * survey.choices + 1) * cells);
    /* A long run with few choices may change its cells any number of times yet. */
    if (!ended && survey.choices <= FEW_CHOICES && survey.changes > 0) {
        room.stamps = true;
        logged = (survey.choices + 1) * cells;
    }
    room.choices = (size_t)MIN(choices, MOST_CHOICES);
    room.logged = (size_t)MIN(logged, MOST_LOGGED);
    room.enough = ended && room.choices == choices && room.logged == logged;

    if (survey.unmerged_steps > WORTH_REMEMBERING * (double)survey.steps)
        room.slots = prime_from((size_t)MIN(2 * survey.forks, MOST_SLOTS));
    return room;
}

bool room_shrink(struct room *room)
{
    if (room->stamps && !room->enough) {
        room->stamps = false;
        return true;
    }
    /* Slots only save time, but a great deal of it, so they shrink along with the rest. */
    const bool has_slots = room->slots > 2 * (size_t)FEWEST_SLOTS;
    const bool has_guess = !room->enough && MAX(room->choices, room->logged) > FEWEST_GUESSED;
    if (has_slots)
        room->slots = prime_from(room->slots / 2);
    if (has_guess && room->choices > room->logged)
        room->choices /= 2;
    else if (has_guess)
        room->logged /= 2;
    return has_slots || has_guess;
}
