/* What tmdiff says at the end, for people and as JSON. */
#include "engine/tmdiff/campaign.h"

static const char *const band_names[STEP_BANDS] = {"0-9", "10-99", "100-999", "1000+"};

/* A heading, then where and how it differs, and how to see that again. */
static void write_disagreement(struct disagreement *found, struct buffer *out)
{
    buffer_format(out, "\nmachine %" PRIu64 " disagrees, with ", found->number);
    construction_spell(&found->construction, out);
    if (found->first_step == NOT_GIVEN)
        buffer_add(out, "\n  first differs  not known: the search was interrupted\n");
    else
        buffer_format(out, "\n  first differs  at step %" PRIu64 "\n", found->first_step);
    buffer_line(out, "  how            %s", found->reason.message);
    buffer_line(out, "  shrunk into    %s", buffer_text(&found->path));
    buffer_line(out, "  to reproduce   %s", buffer_text(&found->command));
    buffer_line(out, "  its deck       %s", buffer_text(&found->compile));
}

/* How varied the machines were: agreement on machines that all stop at once would prove little. */
static void write_spread(const struct figures *figures, struct buffer *out)
{
    for (enum outcome outcome = OUTCOME_HALT; outcome <= OUTCOME_STEP_LIMIT; outcome++)
        buffer_format(out, "%s%s %s", outcome == OUTCOME_HALT ? "outcomes       " : ", ",
                      GROUPED(figures->outcomes[outcome]), outcome_name(outcome));
    for (size_t i = 0; i < STEP_BANDS; i++)
        buffer_format(out, "%s%s ran %s", i == 0 ? "\nsteps          " : ", ",
                      GROUPED(figures->step_bands[i]), band_names[i]);
    buffer_format(out,
                  "\nspread         %s with several tapes, %s nondeterministic, %s crossed a "
                  "column boundary\n",
                  GROUPED(figures->several_tapes), GROUPED(figures->nondeterministic),
                  GROUPED(figures->crossings));
    if (figures->o3_decks > 0)
        buffer_line(out, "decks at -O3   %s, of which %s used rules and %s ran out of store%s",
                    GROUPED(figures->o3_decks), GROUPED(figures->used_rules),
                    GROUPED(figures->out_of_store),
                    figures->out_of_store > 0 ? ", and so were checked only that far" : "");
    if (figures->partly_checked > 0)
        buffer_line(out, "partly checked %s, for only the first %s steps",
                    GROUPED(figures->partly_checked), GROUPED(PARTIAL_STEPS));
}

static void write_fates(const struct figures *figures, struct buffer *out)
{
    buffer_line(out, "halt           %s", GROUPED(figures->fates[FATE_HALTS]));
    buffer_line(out, "never halt     %s", GROUPED(figures->fates[FATE_NEVER_HALTS]));
    buffer_line(out, "undecided      %s", GROUPED(figures->fates[FATE_UNDECIDED]));
    if (figures->partly_checked > 0)
        buffer_line(out, "partly checked %s, whose halt or loop is beyond the reference",
                    GROUPED(figures->partly_checked));
}

static void write_figures(struct campaign *campaign, struct buffer *out)
{
    const struct figures *figures = &campaign->figures;
    const struct source *source = &campaign->source;
    buffer_format(out, "machines       %s", GROUPED(figures->machines));
    if (source->census)
        buffer_add(out, " in tree normal form, on endless tapes");
    else if (source->enumeration.states)
        buffer_format(out, " in tree normal form, with a step limit of %s",
                      GROUPED(source->enumeration.steps));
    buffer_format(out, "\ndecks          %s", GROUPED(figures->decks));
    if (figures->skipped > 0)
        buffer_format(out, ", and %s skipped as beyond their construction",
                      GROUPED(figures->skipped));
    buffer_char(out, '\n');
    if (source->census)
        write_fates(figures, out);
    else
        write_spread(figures, out);
    if (campaign->champion.length > 0)
        buffer_line(out, "most steps     %s, by %s", GROUPED(campaign->most_steps),
                    buffer_text(&campaign->champion));
}

void summary_text(struct campaign *campaign, struct buffer *out)
{
    if (campaign->marking)
        marking_text(campaign->marking, out);
    else
        write_figures(campaign, out);
    const uint64_t count = campaign->figures.disagreements;
    buffer_add(out, "disagreements  ");
    terminal_colour(out, stdout, count > 0 ? COLOUR_BAD : COLOUR_GOOD, GROUPED(count));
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
