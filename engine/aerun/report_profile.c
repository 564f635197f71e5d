/* --profile: the cards that each routine and each line of a program read and wound, and the time
 * that the whole run would take in brass. engine/core/profile.c does the counting. */
#include "engine/aerun/job.h"

enum { NARROWEST_NAME = 16, WIDEST_NAME = 40 };

/* The profile holds the mill's and the store's time; every card that passes takes some more. */
static count_t brass_ticks(const struct job *job)
{
    return job->profile.ticks + TICKS_A_CARD * (job->engine->cards.read + job->engine->cards.wound);
}

static const char *routine_name(const struct job *job, size_t index)
{
    const char *name = job->notes.routines.items[index];
    if (!*name)
        return "the whole deck";
    return name;
}

/* The counts of each routine, or else of each line of the program. The caller frees them. */
static struct card_counts *add_up_sections(const struct job *job, bool by_line)
{
    const struct notes *notes = &job->notes;
    const size_t count = by_line ? notes->program->lines.count + 1 : notes->routines.count;
    struct card_counts *sums = memory_new(count, sizeof *sums);
    for (size_t i = 0; i < notes->sections.count; i++) {
        const struct section section = notes->sections.items[i];
        struct card_counts *sum = &sums[by_line ? section.line : section.routine];
        sum->read += job->profile.counts[i].read;
        sum->wound += job->profile.counts[i].wound;
    }
    return sums;
}

/* Exact, since a tick is a whole number of hundredths. */
static void write_seconds(count_t ticks, struct buffer *out)
{
    const unsigned hundredths = (unsigned)(ticks % TICKS_A_SECOND) * (100 / TICKS_A_SECOND);
    buffer_number(out, ticks / TICKS_A_SECOND);
    buffer_format(out, ".%02u", hundredths);
}

static void write_counts(struct card_counts counts, struct json *json)
{
    json_unsigned(json, "cards_read", counts.read);
    json_unsigned(json, "cards_wound", counts.wound);
}

static void write_lines_json(const struct job *job, struct json *json)
{
    SCOPED_MEMORY struct card_counts *counts = add_up_sections(job, true);
    json_begin_array(json, "lines");
    for (size_t line = 0; line <= job->notes.program->lines.count; line++) {
        if (!counts[line].read)
            continue;
        json_begin_object(json, NULL);
        json_unsigned(json, "line", line);
        write_counts(counts[line], json);
        json_end_object(json);
    }
    json_end_array(json);
}

void report_profile_json(const struct job *job, struct json *json)
{
    SCOPED_MEMORY struct card_counts *counts = add_up_sections(job, false);
    json_begin_object(json, "profile");
    json_begin_array(json, "routines");
    for (size_t i = 0; i < job->notes.routines.count; i++) {
        json_begin_object(json, NULL);
        json_string(json, "name", routine_name(job, i));
        write_counts(counts[i], json);
        json_end_object(json);
    }
    json_end_array(json);
    if (job->notes.program)
        write_lines_json(job, json);
    write_seconds(brass_ticks(job), json_value(json, "model_seconds"));
    json_end_object(json);
}

/* A count, and its percentage of the whole. */
static void write_share(count_t part, count_t whole, struct buffer *out)
{
    double percent = 0;
    if (whole)
        percent = 100 * (double)part / (double)whole;
    buffer_format(out, " %21s %5.1f%%", GROUPED(part), percent);
}

static void write_shares(const struct job *job, struct card_counts part, struct buffer *out)
{
    write_share(part.read, job->engine->cards.read, out);
    write_share(part.wound, job->engine->cards.wound, out);
}

static void write_heading(const char *name, int width, struct buffer *out)
{
    buffer_format(out, "\n%-*s %21s %28s\n", width, name, "cards read", "cards wound");
}

static void write_routine(const struct job *job, const char *name, int width,
                          struct card_counts part, struct buffer *out)
{
    SCOPED(buffer) shown = {0};
    buffer_visible(&shown, name);
    buffer_format(out, "%-*s", width, buffer_text(&shown));
    write_shares(job, part, out);
    buffer_char(out, '\n');
}

static void write_routines(const struct job *job, struct buffer *out)
{
    const size_t routines = job->notes.routines.count;
    size_t longest = NARROWEST_NAME;
    for (size_t i = 0; i < routines; i++)
        longest = MAX(longest, strlen(routine_name(job, i)));
    const int width = (int)MIN(longest, WIDEST_NAME);

    SCOPED_MEMORY struct card_counts *counts = add_up_sections(job, false);
    write_heading("routine", width, out);
    for (size_t i = 0; i < routines; i++)
        write_routine(job, routine_name(job, i), width, counts[i], out);
    if (routines > 1)
        write_routine(job, "in all", width, job->engine->cards, out);
}

/* Only the lines that were reached. */
static void write_lines(const struct job *job, struct buffer *out)
{
    enum { WIDTH = 6 };
    const struct source_program *program = job->notes.program;
    SCOPED_MEMORY struct card_counts *counts = add_up_sections(job, true);
    write_heading("line", WIDTH, out);
    for (size_t line = 1; line <= program->lines.count; line++) {
        if (!counts[line].read)
            continue;
        buffer_format(out, "%-*zu", WIDTH, line);
        write_shares(job, counts[line], out);
        buffer_line(out, "  %s", text_skip_space(program->lines.items[line - 1]));
    }
    buffer_format(out, "%-*s", WIDTH, "shared");
    write_shares(job, counts[NO_LINE], out);
    buffer_add(out, "  ladders and starting values\n");
}

/* In the largest unit of which there are at least two. */
static void write_brass_time(count_t ticks, struct buffer *out)
{
    static const struct {
        const char *name;
        uint64_t seconds;
    } units[] = {
        {"years", 31557600}, {"days", 86400}, {"hours", 3600}, {"minutes", 60}, {"seconds", 1}};
    size_t i = 0;
    while (i + 1 < COUNT_OF(units) && ticks / TICKS_A_SECOND / units[i].seconds < 2)
        i++;
    buffer_format(
        out,
        "\nIn brass: about %s %s, by the timing model in aerun(1). The Engine was never built.\n",
        RATIO(ticks, (count_t)TICKS_A_SECOND * units[i].seconds), units[i].name);
}

void report_profile_print(const struct job *job, FILE *stream)
{
    SCOPED(buffer) out = {0};
    if (job->notes.program)
        write_lines(job, &out);
    write_routines(job, &out);
    write_brass_time(brass_ticks(job), &out);
    fputs(buffer_text(&out), stream);
}
