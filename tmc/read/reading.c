/* What every reader needs: the remarks that it leaves for the command to print, its words, and the
 * searches for transitions that compete for the same cells. */
#include "tmc/read/reader.h"

void reading_remark(struct reading *reading, enum remark_kind kind, bool once, size_t line,
                    const char *format, ...)
{
    if (once && !map_insert(&reading->warned, TEXT_KEY(format)))
        return;
    struct buffer message = {0};
    if (kind == REMARK_NOTE || ++reading->warnings <= MOST_WARNINGS)
        BUFFER_FORMAT_ARGUMENTS(&message, format);
    else if (reading->warnings == MOST_WARNINGS + 1)
        buffer_format(&message, "only the first %d warnings are shown", MOST_WARNINGS);
    else
        return;
    message.length = MIN(message.length, sizeof reading->error.message - 1);
    VECTOR_PUSH(reading->remarks, (struct remark){kind, line, buffer_text(&message)});
}

void remark_print(const struct remark *remark, const char *file)
{
    error_tell(remark->kind == REMARK_WARNING ? "warning" : "note", file, remark->line, "%s",
               remark->message);
}

void reading_free(struct reading *reading)
{
    for (size_t i = 0; i < reading->remarks.count; i++)
        free(reading->remarks.items[i].message);
    free(reading->remarks.items);
    memset(&reading->remarks, 0, sizeof reading->remarks);
    map_free(&reading->warned);
    reading->warnings = 0;
}

int16_t keyword_meaning(const char *text, const struct keyword table[])
{
    while (table->word && !text_is_word(text, table->word))
        table++;
    return table->meaning;
}

bool is_listed(const char *word, const char *const list[])
{
    while (*list && strcmp(*list, word) != 0)
        list++;
    return *list;
}

const char *copy_trimmed(struct arena *arena, const char *text)
{
    text = text_skip_space(text);
    return arena_text(arena, text, text_trimmed_length(text, strlen(text)));
}

size_t split_words(char *text, const char *words[], size_t most)
{
    static const char spaces[] = " \t\n\v\f\r";
    size_t count = 0;
    char *rest = NULL;
    for (char *word = strtok_r(text, spaces, &rest); word; word = strtok_r(NULL, spaces, &rest)) {
        if (count < most)
            words[count] = word;
        count++;
    }
    return count;
}

bool reading_add_transition(struct reading *reading, const struct transition *transition)
{
    return machine_add_transition(reading->machine, transition, &reading->error);
}

static bool reads_overlap(uint16_t first, uint16_t second)
{
    if (first < ANY && second < ANY)
        return first == second;
    /* One is a wildcard or negated, and that misses only the symbol which it negates. */
    return first != second + ALL_BUT && second != first + ALL_BUT;
}

bool transitions_overlap(const struct transition *first, const struct transition *second)
{
    for (size_t t = 0; t < MOST_TAPES; t++)
        if (!reads_overlap(first->read[t], second->read[t]))
            return false;
    return true;
}

bool find_overlap(const struct transition *transitions, size_t count, struct overlap *overlap)
{
    enum { MOST_COMPARISONS = 10000000 };
    for (size_t later = 1; later < count && overlap->comparisons < MOST_COMPARISONS; later++) {
        overlap->comparisons += later;
        overlap->later = &transitions[later];
        for (overlap->earlier = transitions; overlap->earlier < overlap->later; overlap->earlier++)
            if (transitions_overlap(overlap->earlier, overlap->later))
                return true;
    }
    return false;
}

static void note_choice(struct reading *reading, struct overlap choice)
{
    const struct machine *machine = reading->machine;
    SCOPED(buffer) reads = {0}; /* what both transitions match, as in: "a", anything */
    for (size_t t = 0; t < machine->tape_count; t++) {
        const uint16_t read = MIN(choice.earlier->read[t], choice.later->read[t]); /* ANY is last */
        if (t > 0)
            buffer_add(&reads, ", ");
        if (read == ANY)
            buffer_add(&reads, "anything");
        else
            buffer_format(&reads, "\"%s\"", machine->symbols.items[read].label);
    }
    NOTE(reading, choice.later->line,
         "the machine is nondeterministic: this transition and the one on line %u both "
         "leave \"%s\" on reading %s, and each starts a branch",
         choice.earlier->line, machine->states.items[choice.later->from].label,
         buffer_text(&reads));
}

void note_choices(struct reading *reading)
{
    enum { MOST_NOTES = 5 };
    const struct machine *machine = reading->machine;
    if (!machine->nondeterministic)
        return;
    struct overlap choice = {0};
    size_t found = 0;
    for (size_t i = 0; i < machine->states.count; i++) {
        const struct state *state = &machine->states.items[i];
        const struct transition *own = &machine->transitions.items[state->first_transition];
        if (state->ending || !find_overlap(own, state->transition_count, &choice))
            continue;
        found++;
        if (found <= MOST_NOTES)
            note_choice(reading, choice);
    }
    if (found > MOST_NOTES)
        NOTE(reading, 0, "%zu states have such a choice; the first %d are shown", found,
             MOST_NOTES);
    else if (found == 0)
        NOTE(reading, 0,
             "the machine is run as nondeterministic, though no state was found to have a choice");
}
