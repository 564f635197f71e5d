/* One use of the aerun command: the state that its stages share, and the stages, file by file. */
#ifndef ENGINE_AERUN_JOB_H
#define ENGINE_AERUN_JOB_H

#include "engine/fourmilab/fourmilab.h"
#include "engine/run.h"
#include "engine/verify/verify.h"

/* The command line, parsed and validated by request.c. Most fields are the options of the same
 * names; a text is NULL unless it was given. */
struct request {
    const char *deck_path;
    struct deck_options deck;
    bool raw, json, no_check, require_check, strict, card_by_card, full_tape;
    bool list, trace, trace_steps, dump_blocks, profile;
    const char *verify, *plot, *diagram, *html, *range;
    uint64_t max_cards, check_steps; /* or NOT_GIVEN */
    uint64_t from, to;               /* the range, with both ends, as far as a word holds them */
    struct outputs outputs;
};

/* Fills both `request` and `command`. False if there is nothing to do, as for command_parse. */
bool request_parse(struct request *request, struct command *command, int argc, char **argv,
                   struct error *error);
/* The range, however long its numbers, or false if it is none. With no end, `to` is more than any
 * column holds. */
bool request_read_range(const struct request *request, mpz_t from, mpz_t to);
/* Whether any option looks into the run: a trace, the blocks, the profile, a diagram or a page. */
bool request_observes_run(const struct request *request);

struct job {
    const struct request *request;
    FILE *report; /* standard output, or standard error if a file is going there */

    /* From loading. */
    struct deck *deck;
    struct notes notes;

    /* From the run. */
    struct engine *engine; /* NULL under --verify */
    struct profile profile;
    struct plot plot;
    struct view traced;         /* what --trace-steps keeps from one step to the next */
    mpz_t next_step, last_step; /* those that it is still to show */
    uint32_t traced_line;       /* what --trace keeps of a program */
    bool range_met;             /* whether any of the run fell within --range */
    struct buffer verified;     /* the text of --verify's file */
    struct verdict verdict;     /* after Ctrl-C, its result is the machine as the store had it */
};

/* Whether the print-out is read as a machine's result, and not shown as it is. */
static inline bool decodes_printout(const struct job *job)
{
    return job->notes.machine && !job->request->raw;
}

/* load.c */
/* Reads the deck, and its notes if the options need them. */
bool load_job(struct job *job, struct error *error);
/* Under --raw the notes are read only when a fault needs them. False if they are damaged. */
bool load_late_notes(struct job *job);
/* If the deck made the engine fault on purpose, gives the fault the line and reason of its
 * program, which may be NULL. */
void load_explain_fault(const struct source_program *program, struct engine *engine);

/* run.c */
/* Runs the deck to its end, its card limit or Ctrl-C, with any traces. Stops with STATUS_BAD_INPUT
 * and an error if the print-out, a trace or the log cannot be written. */
enum status run_deck(struct job *job, struct error *error);
/* The engine afresh and silent, for a second look at the same run. It can pause at the `watched`
 * cards, unless that is NULL. */
struct engine *run_again(const struct job *job, const bool watched[]);
/* "1,762 cards read, 6 steps". Unless `exact`, steps that would not fit on a line are rounded. */
void run_describe(const struct job *job, bool exact, struct buffer *out);

/* trace.c */
/* Does one operation, and prints a line about it. False if a watch fired instead. */
bool trace_operation(struct job *job, FILE *out);
/* Prints the machine as the store has it. */
void trace_step(struct job *job, FILE *out);

/* report.c and report_profile.c */
/* Prints all that there is to say of a run that ended with `status`. */
bool report_print(struct job *job, enum status status, struct error *error);
void report_profile_json(const struct job *job, struct json *json);
void report_profile_print(const struct job *job, FILE *stream);

/* diagram.c and replay.c */
/* Each runs the deck again, as far as it went the first time. One appends a PNG file, and the other
 * the JSON that the page plays back. */
bool diagram_draw(const struct job *job, struct buffer *png, struct error *error);
void replay_record(const struct job *job, struct buffer *out);

/* png.c */
/* Appends an image file. Each pixel is three bytes: red, green and blue. */
bool image_encode(const void *pixels, uint32_t width, uint32_t height, struct buffer *out,
                  struct error *error);

#endif
