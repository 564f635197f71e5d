/* What tmdiff says at the end, for people and as JSON. */
#include "engine/tmdiff/campaign.h"

#include <inttypes.h>

#include "lib/json.h"

static const char *const band_names[STEP_BANDS] = {"0-9", "10-99", "100-999", "1000+"};

static void write_count(const char *before, uint64_t count, const char *after, struct buffer *out)
{
    buffer_add(out, before);
    buffer_add(out, GROUPED(count));
    buffer_add(out, after);
}

/* One line under a disagreement. The text may hold names and paths from the user. */
static void write_field(const char *name, const char *text, struct buffer *out)
{
    buffer_format(out, "  %-15s", name);
    buffer_visible(out, text);
    buffer_char(out, '\n');
}

/* A heading, then where and how it differs, and how to see that again. */
static void write_disagreement(struct disagreement *found, struct buffer *out)
{
    buffer_format(out, "\nmachine %" PRIu64 " disagrees, with ", found->number);
    construction_spell(&found->construction, out);
    buffer_char(out, '\n');
    char step[] = "not known: the search was interrupted";
    if (found->first_step != NOT_GIVEN)
        snprintf(step, sizeof step, "at step %" PRIu64, found->first_step);
    write_field("first differs", step, out);
    write_field("how", found->reason.message, out);
    write_field("shrunk into", buffer_text(&found->path), out);
    write_field("to reproduce", buffer_text(&found->command), out);
    write_field("its deck", buffer_text(&found->compile), out);
}

/* How varied the machines were: agreement on machines that all stop at once would prove little. */
static void write_spread(const struct figures *figures, struct buffer *out)
{
    const char *before = "\noutcomes       ";
    for (enum outcome outcome = OUTCOME_HALT; outcome <= OUTCOME_STEP_LIMIT; outcome++) {
        write_count(before, figures->outcomes[outcome], " ", out);
        buffer_add(out, outcome_name(outcome));
        before = ", ";
    }
    before = "\nsteps          ";
    for (size_t i = 0; i < STEP_BANDS; i++) {
        write_count(before, figures->step_bands[i], " ran ", out);
        buffer_add(out, band_names[i]);
        before = ", ";
    }
    write_count("\nspread         ", figures->several_tapes, " with several tapes", out);
    write_count(", ", figures->nondeterministic, " nondeterministic", out);
    write_count(", ", figures->crossings, " crossed a column boundary\n", out);
    if (figures->o3_decks == 0)
        return;
    write_count("decks at -O3   ", figures->o3_decks, "", out);
    write_count(", of which ", figures->used_rules, " used rules", out);
    write_count(" and ", figures->out_of_store, " ran out of store", out);
    if (figures->out_of_store > 0)
        buffer_add(out, ", and so were checked only that far");
    buffer_char(out, '\n');
}

static void write_fates(const struct figures *figures, struct buffer *out)
{
    write_count("\nhalt           ", figures->fates[FATE_HALTS], "", out);
    write_count("\nnever halt     ", figures->fates[FATE_NEVER_HALTS], "", out);
    write_count("\nundecided      ", figures->fates[FATE_UNDECIDED], "\n", out);
    if (figures->partly_checked)
        write_count("partly checked ", figures->partly_checked,
                    ", whose halt or loop is beyond the reference\n", out);
}

static void write_figures(struct campaign *campaign, struct buffer *out)
{
    const struct figures *figures = &campaign->figures;
    write_count("machines       ", figures->machines, "", out);
    if (campaign->source.census)
        buffer_add(out, " in tree normal form, on endless tapes");
    else if (campaign->source.enumeration.states)
        write_count(" in tree normal form, with a step limit of ",
                    campaign->source.enumeration.steps, "", out);
    write_count("\ndecks          ", figures->decks, "", out);
    if (figures->skipped)
        write_count(", and ", figures->skipped, " skipped as beyond their construction", out);
    if (campaign->source.census)
        write_fates(figures, out);
    else
        write_spread(figures, out);
    if (figures->partly_checked && !campaign->source.census) {
        write_count("partly checked ", figures->partly_checked, "", out);
        write_count(", for only the first ", PARTIAL_STEPS, " steps\n", out);
    }
    if (campaign->champion.length) {
        write_count("most steps     ", campaign->most_steps, ", by ", out);
        buffer_visible(out, buffer_text(&campaign->champion));
        buffer_char(out, '\n');
    }
}

void summary_text(struct campaign *campaign, struct buffer *out)
{
    const struct figures *figures = &campaign->figures;
    if (campaign->marking) {
        marking_text(campaign->marking, out);
        write_count("step limit     ", campaign->marking->overrides.max_steps.word, "\n", out);
        write_count("failures       ", campaign->marking->failures, "\n", out);
    } else {
        write_figures(campaign, out);
    }
    SCOPED(buffer) count = {0};
    buffer_add(&count, GROUPED(figures->disagreements));
    buffer_add(out, "disagreements  ");
    terminal_colour(out, stdout, figures->disagreements ? COLOUR_BAD : COLOUR_GOOD,
                    buffer_text(&count));
    buffer_char(out, '\n');
    if (campaign->interrupted)
        buffer_add(out, "interrupted    the campaign is incomplete\n");
    for (size_t i = 0; i < campaign->kept_count; i++)
        write_disagreement(&campaign->kept[i], out);
}

static void disagreement_json(struct disagreement *found, struct json *json)
{
    SCOPED(buffer) construction = {0};
    construction_spell(&found->construction, &construction);
    json_begin_object(json, NULL);
    json_unsigned(json, "machine", found->number);
    if (found->first_step != NOT_GIVEN)
        json_unsigned(json, "first_step", found->first_step);
    json_string(json, "construction", buffer_text(&construction));
    json_string(json, "reason", found->reason.message);
    json_string(json, "file", buffer_text(&found->path));
    json_string(json, "command", buffer_text(&found->command));
    json_end_object(json);
}

static void spread_json(const struct figures *figures, struct json *json)
{
    json_begin_object(json, "outcomes");
    for (enum outcome outcome = OUTCOME_HALT; outcome <= OUTCOME_STEP_LIMIT; outcome++)
        json_unsigned(json, outcome_name(outcome), figures->outcomes[outcome]);
    json_end_object(json);
    json_begin_object(json, "steps");
    for (size_t i = 0; i < STEP_BANDS; i++)
        json_unsigned(json, band_names[i], figures->step_bands[i]);
    json_end_object(json);
    json_unsigned(json, "several_tapes", figures->several_tapes);
    json_unsigned(json, "column_crossings", figures->crossings);
    json_unsigned(json, "nondeterministic", figures->nondeterministic);
    json_unsigned(json, "o3_decks", figures->o3_decks);
    json_unsigned(json, "used_rules", figures->used_rules);
    json_unsigned(json, "out_of_store", figures->out_of_store);
}

/* A key that has no value, such as "champion", is left out. */
void summary_json(struct campaign *campaign, struct buffer *out)
{
    const struct figures *figures = &campaign->figures;
    struct json json = {.out = out};
    json_begin_object(&json, NULL);
    uint64_t machines = figures->machines;
    if (campaign->marking) /* the figures then count runs */
        machines = campaign->marking->entrants.count - marking_first(campaign->marking) -
                   campaign->marking->unreadable;
    json_unsigned(&json, "machines", machines);
    json_unsigned(&json, "disagreements", figures->disagreements);
    json_unsigned(&json, "most_steps", campaign->most_steps);
    json_unsigned(&json, "decks", figures->decks);
    json_unsigned(&json, "skipped", figures->skipped);
    json_unsigned(&json, "partly_checked", figures->partly_checked);
    if (campaign->champion.length)
        json_string(&json, "champion", buffer_text(&campaign->champion));
    if (campaign->source.enumeration.states)
        json_unsigned(&json, "step_limit", campaign->source.enumeration.steps);
    if (campaign->source.census) {
        json_unsigned(&json, "halt", figures->fates[FATE_HALTS]);
        json_unsigned(&json, "never_halt", figures->fates[FATE_NEVER_HALTS]);
        json_unsigned(&json, "undecided", figures->fates[FATE_UNDECIDED]);
    }
    spread_json(figures, &json);
    json_begin_array(&json, "shrunk");
    for (size_t i = 0; i < campaign->kept_count; i++)
        disagreement_json(&campaign->kept[i], &json);
    json_end_array(&json);
    if (campaign->marking)
        marking_json(campaign->marking, &json);
    json_bool(&json, "interrupted", campaign->interrupted);
    json_end_object(&json);
    buffer_char(out, '\n');
}
