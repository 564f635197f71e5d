/* The marks: for people, as JSON and as CSV. People get a row for each run and then a total for
 * each machine, or else a table with just a line for each machine. Every row names its machine, so
 * that grep can pick out a machine or the failures. */
#include "engine/tmdiff/marking.h"

enum {
    GAP = 2,
    WIDEST_PADDING = 40, /* a longer name or word pushes only its own row out of line */
    OUTCOME_WIDTH = sizeof "step-limit" - 1,
};

/* What a word may expect, each of which has a score of its own: a machine that rejects everything
 * would otherwise get nearly full marks. */
enum score { SCORE_ACCEPT, SCORE_REJECT, SCORE_OUTPUT, SCORES };

static const struct {
    const char *heading, *key;
} scores[SCORES] = {{"to accept", "to_accept"}, {"to reject", "to_reject"}, {"outputs", "outputs"}};

struct widths {
    size_t machine, word, expected, steps;
    size_t scores[SCORES]; /* 0 for a score that no word asks for */
};

struct total {
    uint64_t runs, passes, failures, unfinished;
    uint64_t passed[SCORES], asked[SCORES];
    uint64_t accepted, wrongly_accepted, wrongly_rejected;
    const struct mark *first_failure, *shortest_failure; /* NULL if nothing failed */
};

static void write_spaces(size_t count, struct buffer *out)
{
    buffer_format(out, "%*s", (int)count, "");
}

static void write_cell(const char *text, size_t width, struct buffer *out)
{
    const size_t start = out->length;
    buffer_visible(out, text);
    const size_t used = text_count_characters(buffer_text(out) + start);
    write_spaces(width - MIN(used, width) + GAP, out);
}

/* As in: accept, "10". The text may lie in `room`. */
static const char *spell_expected(const struct word *word, struct buffer *room)
{
    if (!word->output)
        return word->expected ? outcome_name(word->expected) : "-";
    room->length = 0;
    if (word->expected)
        buffer_format(room, "%s, ", outcome_name(word->expected));
    buffer_format(room, "\"%s\"", word->output);
    return buffer_text(room);
}

/* Only a list that the teacher has typed is short enough to show in full. */
static bool is_table(const struct marking *marking)
{
    return marking->model || marking->alphabet;
}

static enum score score_of(const struct word *word)
{
    if (word->expected == OUTCOME_RUNNING)
        return SCORE_OUTPUT;
    return word->expected == OUTCOME_ACCEPT ? SCORE_ACCEPT : SCORE_REJECT;
}

static struct widths measure(const struct marking *marking)
{
    struct widths widths = {strlen("machine"), strlen("word"), .expected = strlen("expected")};
    for (size_t i = marking_first(marking); i < marking->entrants.count; i++)
        widths.machine =
            MAX(widths.machine, text_count_characters(marking->entrants.items[i].name));
    SCOPED(buffer) room = {0};
    uint64_t asked[SCORES] = {0};
    for (size_t i = 0; i < marking->list.words.count; i++) {
        const struct word *word = &marking->list.words.items[i];
        const char *expected = spell_expected(word, &room);
        widths.word = MAX(widths.word, text_count_characters(word->text));
        widths.expected = MAX(widths.expected, text_count_characters(expected));
        asked[score_of(word)] += word_is_test(word);
    }
    for (enum score s = 0; s < SCORES; s++) {
        const size_t full_marks = 2 * strlen(GROUPED(asked[s])) + strlen(" of ");
        widths.scores[s] = asked[s] > 0 ? MAX(full_marks, strlen(scores[s].heading)) : 0;
    }
    widths.steps = MAX(strlen("steps"), strlen(GROUPED(marking->overrides.max_steps.word)));
    /* A course system's names are all long, and a table is read down its columns. */
    if (!is_table(marking))
        widths.machine = MIN(widths.machine, WIDEST_PADDING);
    widths.word = MIN(widths.word, WIDEST_PADDING);
    widths.expected = MIN(widths.expected, WIDEST_PADDING);
    return widths;
}

static const char *mark_outcome(const struct mark *mark)
{
    if (mark->outcome == OUTCOME_RUNNING)
        return "error";
    return outcome_name(mark->outcome);
}

static void write_row(const struct marking *marking, const struct entrant *entrant,
                      const struct mark *mark, const struct widths *widths, struct buffer *out)
{
    SCOPED(buffer) room = {0};
    write_cell(entrant->name, widths->machine, out);
    write_cell(word_shown(mark->word), widths->word, out);
    write_cell(spell_expected(mark->word, &room), widths->expected, out);
    write_cell(mark_outcome(mark), OUTCOME_WIDTH, out);
    buffer_format(out, "%*s", (int)widths->steps, mark->outcome ? GROUPED(mark->steps) : "-");

    if (mark->failed) {
        write_spaces(GAP, out);
        terminal_colour(out, stdout, COLOUR_BAD, "FAIL");
    }
    /* A plain halt needs no excuse where no verdict was asked for. */
    if (mark->reason && (word_is_test(mark->word) || mark->outcome != OUTCOME_HALT)) {
        write_spaces(GAP, out);
        buffer_visible(out, mark->reason);
    }
    buffer_char(out, '\n');

    SCOPED(buffer) command = {0};
    if (mark->failed && explain_run(marking, entrant, mark, &command))
        buffer_format(out, "    %s\n", buffer_text(&command));
}

static const struct mark *marks_of(const struct marking *marking, size_t entrant)
{
    return &marking->marks[entrant * marking->list.words.count];
}

static void count_failure(const struct mark *mark, struct total *total)
{
    const struct word *word = mark->word;
    total->failures++;
    total->wrongly_accepted += word->expected == OUTCOME_REJECT && mark->verdict == OUTCOME_ACCEPT;
    total->wrongly_rejected += word->expected == OUTCOME_ACCEPT && mark->verdict == OUTCOME_REJECT;
    if (!total->first_failure)
        total->first_failure = total->shortest_failure = mark;
    if (text_count_characters(word->text) <
        text_count_characters(total->shortest_failure->word->text))
        total->shortest_failure = mark;
}

/* A word that could not be run counts as a failed test, even if it has no verdict. */
static struct total add_up(const struct marking *marking, size_t entrant)
{
    struct total total = {0};
    for (size_t w = 0; w < marking->list.words.count; w++) {
        const struct mark *mark = &marks_of(marking, entrant)[w];
        if (!mark->done)
            continue;
        total.runs++;
        total.accepted += mark->verdict == OUTCOME_ACCEPT;
        total.unfinished += mark->outcome == OUTCOME_STEP_LIMIT && !mark->never_halts;
        total.asked[score_of(mark->word)] += word_is_test(mark->word);
        if (mark->failed) {
            count_failure(mark, &total);
        } else if (word_is_test(mark->word)) {
            total.passes++;
            total.passed[score_of(mark->word)]++;
        }
    }
    return total;
}

/* What happened on a word that failed, and what should have. */
static void describe_failure(const struct mark *mark, struct buffer *out)
{
    const struct word *word = mark->word;
    if (word->expected && word->output)
        buffer_format(out, "should %s and give \"%s\", but ", outcome_name(word->expected),
                      word->output);
    else if (word->expected)
        buffer_format(out, "should %s, but ", outcome_name(word->expected));
    else if (word->output)
        buffer_format(out, "should give \"%s\", but ", word->output);
    const bool wrong_verdict = word->expected && mark->verdict != word->expected;
    if (wrong_verdict && mark->verdict)
        buffer_format(out, "%ss%s", outcome_name(mark->verdict), mark->reason ? ": " : "");
    else if (wrong_verdict && mark->outcome == OUTCOME_HALT)
        buffer_add(out, "halts ");
    if (mark->reason)
        buffer_add(out, mark->reason);
}

/* In colour, after enough spaces to fill the width. */
static void write_score(uint64_t passed, uint64_t asked, const char *ending, size_t width,
                        struct buffer *out)
{
    SCOPED(buffer) score = {0};
    buffer_format(&score, "%s of %s%s", GROUPED(passed), GROUPED(asked), ending);
    write_spaces(width - MIN(score.length, width), out);
    terminal_colour(out, stdout, passed < asked ? COLOUR_BAD : COLOUR_GOOD, buffer_text(&score));
}

static void write_total(struct total total, struct buffer *out)
{
    const uint64_t tests = total.passes + total.failures;
    if (tests == 0)
        buffer_format(out, "%s run", QUANTITY(total.runs, "word"));
    else
        write_score(total.passes, tests, " passed", 0, out);
    if (total.failures > 0)
        buffer_format(out, ", %s failed", GROUPED(total.failures));
    if (tests > 0 && tests < total.runs)
        buffer_format(out, "; %s more with no verdict to meet", GROUPED(total.runs - tests));
    if (total.unfinished > 0)
        buffer_format(out, "; %s reached the step limit", GROUPED(total.unfinished));
}

static bool is_listed(const struct marking *marking, const struct mark *mark)
{
    return mark->done && (mark->failed || !marking->only_failures);
}

static void write_rows(const struct marking *marking, const struct widths *widths,
                       struct buffer *out)
{
    write_cell("machine", widths->machine, out);
    write_cell("word", widths->word, out);
    write_cell("expected", widths->expected, out);
    write_cell("outcome", OUTCOME_WIDTH, out);
    buffer_format(out, "%*s\n", (int)widths->steps, "steps");
    for (size_t e = marking_first(marking); e < marking->entrants.count; e++)
        for (size_t w = 0; w < marking->list.words.count; w++)
            if (is_listed(marking, &marks_of(marking, e)[w]))
                write_row(marking, &marking->entrants.items[e], &marks_of(marking, e)[w], widths,
                          out);
    buffer_char(out, '\n');
}

static void write_scores(struct total total, const struct widths *widths, struct buffer *out)
{
    for (enum score s = 0; s < SCORES; s++) {
        if (widths->scores[s] == 0)
            continue;
        write_score(total.passed[s], total.asked[s], "", widths->scores[s], out);
        write_spaces(GAP, out);
    }
    if (total.shortest_failure) {
        SCOPED(buffer) text = {0};
        buffer_format(&text, "%s: ", word_shown(total.shortest_failure->word));
        describe_failure(total.shortest_failure, &text);
        buffer_visible(out, buffer_text(&text));
    } else if (total.passes == 0 && total.runs > 0) {
        buffer_format(out, "none expected; it accepts %s of %s", GROUPED(total.accepted),
                      GROUPED(total.runs));
    } else {
        buffer_add(out, total.runs > 0 ? "none" : "not run");
    }
}

static void write_headings(const struct widths *widths, struct buffer *out)
{
    write_cell("machine", widths->machine, out);
    for (enum score s = 0; s < SCORES; s++)
        if (widths->scores[s] > 0)
            buffer_format(out, "%*s%*s", (int)widths->scores[s], scores[s].heading, GAP, "");
    buffer_add(out, "shortest failure\n");
}

/* A table leaves out the advice after a semicolon, which tmc gives for the file too. */
static void write_problem(const struct entrant *entrant, bool briefly, struct buffer *out)
{
    const char *advice = briefly ? strstr(entrant->problem, "; ") : NULL;
    SCOPED(buffer) problem = {0};
    if (entrant->problem_line > 1)
        buffer_format(&problem, "line %zu: ", entrant->problem_line);
    buffer_bytes(&problem, entrant->problem,
                 advice ? (size_t)(advice - entrant->problem) : strlen(entrant->problem));
    terminal_colour(out, stdout, COLOUR_BAD, "not read: ");
    buffer_visible(out, buffer_text(&problem));
}

void marking_text(const struct marking *marking, struct buffer *out)
{
    const struct widths widths = measure(marking);
    if (!is_table(marking) || marking->only_failures)
        write_rows(marking, &widths, out);
    if (is_table(marking))
        write_headings(&widths, out);
    for (size_t e = marking_first(marking); e < marking->entrants.count; e++) {
        const struct entrant *entrant = &marking->entrants.items[e];
        write_cell(entrant->name, widths.machine, out);
        if (entrant->problem)
            write_problem(entrant, is_table(marking), out);
        else if (is_table(marking))
            write_scores(add_up(marking, e), &widths, out);
        else
            write_total(add_up(marking, e), out);
        buffer_char(out, '\n');
    }
    buffer_char(out, '\n');
    if (is_table(marking) && marking->failures > 0 && !marking->only_failures)
        buffer_add(
            out, "--failures lists each failure, with the command that shows it step by step.\n\n");
    if (marking->warning) {
        terminal_colour(out, stdout, COLOUR_BAD, "warning");
        buffer_format(out, "        %s\n", marking->warning);
    }
    if (marking->left_out > 0)
        buffer_format(out, "left out       %s, for which the model has no answer\n",
                      QUANTITY(marking->left_out, "word"));
    buffer_format(out, "step limit     %s\n", GROUPED(marking->overrides.max_steps.word));
    buffer_format(out, "failures       %s\n", GROUPED(marking->failures));
}

static void command_json(const struct marking *marking, const struct entrant *entrant,
                         const struct mark *mark, struct json *json)
{
    SCOPED(buffer) command = {0};
    if (mark->failed && explain_run(marking, entrant, mark, &command))
        json_string(json, "command", buffer_text(&command));
}

static void run_json(const struct marking *marking, const struct entrant *entrant,
                     const struct mark *mark, struct json *json)
{
    const struct word *word = mark->word;
    json_begin_object(json, NULL);
    json_string(json, "machine", entrant->name);
    json_string(json, "input", word->text);
    json_string(json, "outcome", mark_outcome(mark));
    if (mark->outcome != OUTCOME_RUNNING)
        json_unsigned(json, "steps", mark->steps);
    if (word->expected != OUTCOME_RUNNING)
        json_string(json, "expected", outcome_name(word->expected));
    if (word_is_test(word) || mark->failed)
        json_bool(json, "passed", !mark->failed);
    if (mark->reason)
        json_string(json, "reason", mark->reason);
    if (mark->outcome != OUTCOME_RUNNING) {
        json_string(json, "state", mark->state);
        json_string(json, "output", mark->output);
    }
    if (mark->never_halts)
        json_bool(json, "never_halts", true);
    if (mark->output_cut)
        json_bool(json, "output_cut", true);
    if (word->output)
        json_string(json, "expected_output", word->output);
    command_json(marking, entrant, mark, json);
    json_end_object(json);
}

static void scores_json(const struct marking *marking, size_t index, struct json *json)
{
    const struct total total = add_up(marking, index);
    json_unsigned(json, "passes", total.passes);
    json_unsigned(json, "fails", total.failures);
    json_unsigned(json, "wrongly_accepted", total.wrongly_accepted);
    json_unsigned(json, "wrongly_rejected", total.wrongly_rejected);
    if (total.first_failure)
        json_string(json, "first_failure", total.first_failure->word->text);
    else
        json_null(json, "first_failure");
    json_unsigned(json, "accepts", total.accepted);
    for (enum score s = 0; s < SCORES; s++) {
        if (total.asked[s] == 0)
            continue;
        json_begin_object(json, scores[s].key);
        json_unsigned(json, "passes", total.passed[s]);
        json_unsigned(json, "words", total.asked[s]);
        json_end_object(json);
    }
    if (!total.shortest_failure)
        return;
    SCOPED(buffer) what = {0};
    describe_failure(total.shortest_failure, &what);
    json_begin_object(json, "shortest_failure");
    json_string(json, "input", total.shortest_failure->word->text);
    json_string(json, "what", buffer_text(&what));
    command_json(marking, &marking->entrants.items[index], total.shortest_failure, json);
    json_end_object(json);
}

static void total_json(const struct marking *marking, size_t index, struct json *json)
{
    const struct entrant *entrant = &marking->entrants.items[index];
    json_begin_object(json, NULL);
    json_string(json, "machine", entrant->name);
    if (entrant->problem)
        json_string(json, "error", entrant->problem);
    else
        scores_json(marking, index, json);
    json_end_object(json);
}

void marking_json(const struct marking *marking, struct json *json)
{
    json_unsigned(json, "step_limit", marking->overrides.max_steps.word);
    json_begin_array(json, "runs");
    for (size_t e = marking_first(marking); e < marking->entrants.count; e++)
        for (size_t w = 0; w < marking->list.words.count; w++)
            if (is_listed(marking, &marks_of(marking, e)[w]))
                run_json(marking, &marking->entrants.items[e], &marks_of(marking, e)[w], json);
    json_end_array(json);
    json_unsigned(json, "failures", marking->failures);
    json_unsigned(json, "words", marking->list.words.count - marking->left_out);
    if (marking->model)
        json_unsigned(json, "left_out", marking->left_out);
    if (marking->warning)
        json_string(json, "warning", marking->warning);
    json_begin_array(json, "totals");
    for (size_t e = marking_first(marking); e < marking->entrants.count; e++)
        total_json(marking, e, json);
    json_end_array(json);
}

static void csv_row(const struct marking *marking, size_t index, struct buffer *out)
{
    const struct entrant *entrant = &marking->entrants.items[index];
    csv_write_cell(entrant->name, out);
    if (entrant->problem) {
        buffer_add(out, ",,,,,,");
        csv_write_cell(entrant->problem, out);
        return;
    }
    const struct total total = add_up(marking, index);
    buffer_format(out, ",%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",", total.passes,
                  total.failures, total.wrongly_accepted, total.wrongly_rejected);
    if (total.first_failure)
        csv_write_cell(word_shown(total.first_failure->word), out);
    buffer_char(out, ',');
    /* After Ctrl-C, or in a shard, no failures must not pass for full marks. */
    const size_t words = marking->list.words.count - marking->left_out;
    if (total.runs < words)
        buffer_format(out, "only %" PRIu64 " of %zu words were run", total.runs, words);
}

void marking_csv(const struct marking *marking, struct buffer *out)
{
    SCOPED(buffer) rows = {0};
    buffer_add(&rows,
               "machine,passes,fails,wrongly_accepted,wrongly_rejected,first_failure,error\n");
    for (size_t e = marking_first(marking); e < marking->entrants.count; e++) {
        csv_row(marking, e, &rows);
        buffer_char(&rows, '\n');
    }
    /* Excel reads UTF-8 only after a byte-order mark, which plain ASCII can do without. */
    if (text_count_characters(buffer_text(&rows)) < rows.length)
        buffer_add(out, "\xef\xbb\xbf");
    buffer_add(out, buffer_text(&rows));
}
