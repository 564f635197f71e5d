/* When every run has ended: what the model leads one to expect, and which runs fail. */
#include "engine/tmdiff/marking.h"

enum { SHOWN_OUTPUT_BYTES = 200 }; /* of a wrong output, in its row */

static bool meets_output(const struct mark *mark)
{
    const char *expected = mark->word->output;
    return !expected || (!mark->output_cut && strcmp(mark->output, expected) == 0);
}

/* A word that could not be run fails, even if nothing is expected of it. */
static bool fails(const struct mark *mark)
{
    const struct word *word = mark->word;
    if (!ended_by_itself(mark->outcome))
        return mark->outcome == OUTCOME_RUNNING || word_is_test(word);
    return (word->expected && mark->verdict != word->expected) || !meets_output(mark);
}

/* Adds to the reason of a run that stopped what only the word can show. */
static void complete_reason(struct marking *marking, struct mark *mark)
{
    SCOPED(buffer) reason = {0};
    const bool plain_halt = mark->verdict == OUTCOME_RUNNING;
    /* A plain halt needs no excuse where only an output is asked for. */
    if (mark->reason && !(plain_halt && mark->word->output && !mark->word->expected))
        buffer_format(&reason, "%s%s", mark->reason,
                      plain_halt ? ", which neither accepts nor rejects" : "");
    if (!meets_output(mark)) {
        const int shown = (int)text_cut_length(mark->output, SHOWN_OUTPUT_BYTES);
        buffer_format(&reason, "%sits output is \"%.*s\"%s", reason.length > 0 ? "; " : "", shown,
                      mark->output, mark->output[shown] ? "..." : "");
    }
    if (mark->failed && mark->missing)
        buffer_format(&reason, "%s%s", reason.length > 0 ? "; " : "", mark->missing);
    mark->reason = reason.length > 0 ? arena_string(&marking->arena, buffer_text(&reason)) : NULL;
}

/* What the model did on a word, for a remark on its file. */
static const char *describe_model(struct marking *marking, const struct mark *mark)
{
    SCOPED(buffer) text = {0};
    buffer_format(&text, "on \"%.80s\", ", word_shown(mark->word));
    if (mark->outcome == OUTCOME_HALT && !mark->verdict && !marking->outputs)
        buffer_format(&text,
                      "it halts in state %s, which neither accepts nor rejects; give --accept "
                      "STATE, or --outputs",
                      mark->state);
    else if (ended_by_itself(mark->outcome))
        buffer_format(&text, "its outcome is %s, with the output \"%.80s\"",
                      outcome_name(mark->verdict ? mark->verdict : mark->outcome), mark->output);
    else
        buffer_add(&text, mark->reason);
    if (mark->outcome == OUTCOME_RUNNING && mark->word->line == 0)
        buffer_add(&text, "; the word was made from --alphabet");
    return arena_string(&marking->arena, buffer_text(&text));
}

/* A word that is no test even after this is left out. False if that leaves no word to mark. */
static bool consult_model(struct marking *marking, struct error *error)
{
    const char *model = marking->entrants.items[0].file;
    const char *unanswered = NULL; /* what it did on the first word that is left out */
    size_t differences = 0;
    for (size_t i = 0; i < marking->list.words.count; i++) {
        struct word *word = &marking->list.words.items[i];
        const struct mark *mark = &marking->marks[i];
        const bool is_listed = word_is_test(word);
        if (is_listed && mark->done && fails(mark) && differences++ < MOST_WARNINGS)
            error_tell("warning", model, 0, "the model fails the list, which is followed: %s",
                       describe_model(marking, mark));
        if (!marking->outputs && !is_listed)
            word->expected = mark->verdict;
        if (marking->outputs && !word->output && ended_by_itself(mark->outcome) &&
            !mark->output_cut)
            word->output = mark->output;
        if (!word_is_test(word) && mark->done && marking->left_out++ == 0)
            unanswered = describe_model(marking, mark);
    }
    if (!unanswered)
        return true;
    if (marking->left_out == marking->list.words.count)
        return FAIL(error, model, 0, "the model answers for no word: %s", unanswered);
    error_tell("note", model, 0, "%s left out, for which the model has no answer: %s",
               QUANTITY(marking->left_out, "word"), unanswered);
    return true;
}

/* If every word is to get the same verdict, a machine that does nothing else gets full marks. Most
 * likely the model computes a function. That is sure if it can give no verdict but by getting
 * stuck, and yet changes its tape. */
static bool check_variety(struct marking *marking, struct error *error)
{
    if (marking->outputs)
        return true;
    enum outcome verdict = OUTCOME_RUNNING;
    bool only_sticks = true;
    bool writes = false;
    for (size_t i = 0; i < marking->list.words.count; i++) {
        const struct word *word = &marking->list.words.items[i];
        const struct mark *mark = &marking->marks[i];
        if (!mark->done || word->output || (verdict && word->expected && word->expected != verdict))
            return true;
        if (!word_is_test(word))
            continue;
        verdict = word->expected;
        only_sticks = only_sticks && mark->outcome == OUTCOME_STUCK && !mark->reason;
        writes =
            writes || (ended_by_itself(mark->outcome) && strcmp(mark->output, word->text) != 0);
    }
    const char *model = marking->entrants.items[0].file;
    if (only_sticks && writes)
        return FAIL(error, model, 0,
                    "the model has no accepting state, and so rejects every word; if it computes a "
                    "function, give --outputs, or else name the state with --accept");
    marking->warning = arena_format(
        &marking->arena,
        "every word is to be %sed, so a machine that %ss everything gets full marks; give "
        "--outputs if the model computes a function, or else longer words",
        outcome_name(verdict), outcome_name(verdict));
    if (!marking->on_one_screen)
        error_tell("warning", model, 0, "%s", marking->warning);
    return true;
}

bool marking_finish(struct marking *marking, struct error *error)
{
    if (marking->model && !(consult_model(marking, error) && check_variety(marking, error)))
        return false;
    const size_t words = marking->list.words.count;
    for (size_t run = marking_first(marking) * words; run < marking->entrants.count * words;
         run++) {
        struct mark *mark = &marking->marks[run];
        if (mark->done && marking->model)
            mark->done = word_is_test(mark->word);
        if (!mark->done)
            continue;
        mark->failed = fails(mark);
        marking->failures += mark->failed;
        if (ended_by_itself(mark->outcome))
            complete_reason(marking, mark);
    }
    return true;
}
