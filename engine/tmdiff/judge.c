/* When every run has ended: what the model leads one to expect, and which runs fail. */
#include "engine/tmdiff/marking.h"

#include "lib/text.h"

enum { SHOWN_OUTPUT_BYTES = 200 }; /* of a wrong output, in its row */

static bool meets_output(const struct word *word, const struct mark *mark)
{
    return !word->output || (!mark->output_cut && strcmp(mark->output, word->output) == 0);
}

/* A word that could not be run fails, even if nothing is expected of it. */
static bool fails(const struct word *word, const struct mark *mark)
{
    if (!ended_by_itself(mark->outcome))
        return mark->outcome == OUTCOME_RUNNING || word_is_test(word);
    return (word->expected && mark->verdict != word->expected) || !meets_output(word, mark);
}

/* Adds to the reason of a run that stopped what only the word can show. */
static void complete_reason(struct marking *marking, const struct word *word, struct mark *mark)
{
    SCOPED(buffer) reason = {0};
    const bool plain_halt = mark->verdict == OUTCOME_RUNNING;
    /* A plain halt needs no excuse where only an output is asked for. */
    if (mark->reason && !(plain_halt && word->output && !word->expected))
        buffer_format(&reason, "%s%s", mark->reason,
                      plain_halt ? ", which neither accepts nor rejects" : "");
    if (!meets_output(word, mark)) {
        const int shown = (int)text_cut_length(mark->output, SHOWN_OUTPUT_BYTES);
        buffer_format(&reason, "%sits output is \"%.*s\"%s", reason.length > 0 ? "; " : "", shown,
                      mark->output, mark->output[shown] ? "..." : "");
    }
    if (mark->failed && mark->missing)
        buffer_format(&reason, "%s%s", reason.length > 0 ? "; " : "", mark->missing);
    mark->reason = reason.length > 0 ? arena_string(&marking->arena, buffer_text(&reason)) : NULL;
}

/* Says what the model did on a word, in a remark on its file. */
static void remark_on_model(const struct marking *marking, const char *kind, const char *lead,
                            size_t index, struct error *remark)
{
    const struct mark *mark = &marking->marks[index];
    const char *word = marking->list.words.items[index].text;
    error_set(remark, marking->entrants.items[0].file, 0, "%s: on \"%.80s\", ", lead,
              *word ? word : "ε");
    if (mark->outcome == OUTCOME_HALT && !mark->verdict && !marking->options.outputs)
        error_append(remark,
                     "it halts in state %s, which neither accepts nor rejects; give --accept "
                     "STATE, or --outputs",
                     mark->state);
    else if (ended_by_itself(mark->outcome))
        error_append(remark, "its outcome is %s, with the output \"%.80s\"",
                     outcome_name(mark->verdict ? mark->verdict : mark->outcome), mark->output);
    else
        error_append(remark, "%s", mark->reason);
    if (mark->outcome == OUTCOME_RUNNING && marking->list.words.items[index].line == 0)
        error_append(remark, "; the word was made from --alphabet");
    if (kind)
        error_print(remark, kind);
}

/* False if there is then no word to mark. */
static bool consult_model(struct marking *marking, struct error *error)
{
    struct error remark;
    size_t first_unanswered = 0;
    size_t unanswered = 0;
    size_t differences = 0;
    for (size_t i = 0; i < marking->list.words.count; i++) {
        struct word *word = &marking->list.words.items[i];
        const struct mark *mark = &marking->marks[i];
        const bool is_listed = word_is_test(word);
        if (is_listed && mark->done && fails(word, mark) && differences++ < MOST_WARNINGS)
            remark_on_model(marking, "warning", "the model fails the list, which is followed", i,
                            &remark);
        if (!marking->options.outputs && !is_listed)
            word->expected = mark->verdict;
        if (marking->options.outputs && !word->output && ended_by_itself(mark->outcome) &&
            !mark->output_cut)
            word->output = mark->output;
        word->left_out = !word_is_test(word);
        if (word->left_out && mark->done && unanswered++ == 0)
            first_unanswered = i;
    }
    marking->left_out = unanswered;
    if (unanswered == marking->list.words.count) {
        remark_on_model(marking, NULL, "the model answers for no word", first_unanswered, error);
        return false;
    }
    if (unanswered > 0) {
        SCOPED(buffer) lead = {0};
        buffer_add(&lead, QUANTITY(unanswered, "word"));
        buffer_add(&lead, " left out, for which the model has no answer");
        remark_on_model(marking, "note", buffer_text(&lead), first_unanswered, &remark);
    }
    return true;
}

/* If every word is to get the same verdict, a machine that does nothing else gets full marks. Most
 * likely the model computes a function. That is sure if it can give no verdict but by getting
 * stuck, and yet changes its tape. */
static bool check_variety(struct marking *marking, struct error *error)
{
    if (marking->options.outputs)
        return true;
    enum outcome verdict = OUTCOME_RUNNING;
    bool only_sticks = true;
    bool writes = false;
    for (size_t i = 0; i < marking->list.words.count; i++) {
        const struct word *word = &marking->list.words.items[i];
        const struct mark *mark = &marking->marks[i];
        if (!mark->done || word->output || (verdict && word->expected && word->expected != verdict))
            return true;
        if (word->left_out)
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
    struct error warning;
    error_set(&warning, model, 0,
              "every word is to be %sed, so a machine that %ss everything gets full marks; give "
              "--outputs if the model computes a function, or else longer words",
              outcome_name(verdict), outcome_name(verdict));
    if (!marking->options.on_one_screen)
        error_print(&warning, "warning");
    marking->warning = arena_string(&marking->arena, warning.message);
    return true;
}

bool marking_finish(struct marking *marking, struct error *error)
{
    if (marking->options.model && !(consult_model(marking, error) && check_variety(marking, error)))
        return false;
    const size_t words = marking->list.words.count;
    for (size_t run = marking_first(marking) * words; run < marking->entrants.count * words;
         run++) {
        const struct word *word = &marking->list.words.items[run % words];
        struct mark *mark = &marking->marks[run];
        mark->done = mark->done && !word->left_out;
        if (!mark->done)
            continue;
        mark->failed = fails(word, mark);
        marking->failures += mark->failed;
        if (ended_by_itself(mark->outcome))
            complete_reason(marking, word, mark);
    }
    return true;
}
