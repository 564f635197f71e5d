/* The tmc command: reads a machine, and writes its deck, its result, or the machine in another
 * form. */

#include "tmc/compile.h"
#include "tmc/read/read.h"
#include "tmc/watch.h"
#include "tmc/write/write.h"

/* The options as they were given. check_request completes `construction` from them. */
struct request {
    struct construction construction;
    const char *output, *target, *dump;
    uint64_t level, cells_per_column;
    bool run, json, full_tape, to_xml, dot;
};

static bool choose_dump(const char *stage, struct construction *construction, struct error *error)
{
    if (strcmp(stage, "lowered") == 0)
        construction->output = OUTPUT_LOWERED;
    else if (strcmp(stage, "final") == 0)
        construction->output = OUTPUT_FINAL;
    else if (strcmp(stage, "rules") == 0)
        construction->output = OUTPUT_RULES;
    else
        return FAIL(error, NULL, 0,
                    "unknown stage \"%s\"; use --dump lowered or --dump final, or --dump rules",
                    stage);
    return true;
}

static bool check_request(struct request *request, const struct command *command,
                          struct error *error)
{
    struct construction *construction = &request->construction;
    if (command->operand_count != 1)
        return FAIL(error, NULL, 0,
                    "give one machine, as in: tmc busybeaver.xml -o bb.ae; see tmc --help");
    if (request->json)
        request->run = true;
    const int modes = request->run + request->to_xml + request->dot + (request->dump != NULL);
    if (modes > 1)
        return FAIL(error, NULL, 0, "choose one of --run, --to-xml, --dot and --dump");
    construction->target = target_find(request->target, error);
    if (!construction->target)
        return false;
    if (request->dump && !choose_dump(request->dump, construction, error))
        return false;
    construction->level = (unsigned)request->level;
    if (construction->output == OUTPUT_RULES && !construction_keeps_runs(construction))
        return FAIL(error, NULL, 0, "--dump rules needs -O%d, the level that proves rules",
                    RUNS_LEVEL);
    construction->cells_per_column = (size_t)request->cells_per_column;
    /* Refuse now, before any work, options that clash, and an output that is the input or cannot be
     * written. */
    const bool compiles = !request->run && !request->to_xml && !request->dot;
    if (compiles && !construction_validate(construction, error))
        return false;
    const struct outputs outputs = {.paths = {request->output}};
    return outputs_spare(&outputs, command->operands[0], error) && outputs_check(&outputs, error);
}

/* With a step limit the user has asked for a tape that lasts, so a default will not do. */
static bool check_cells(const struct endless_run *run, struct error *error)
{
    if (!run->out_of_cells || !run->machine->max_steps.is_given)
        return true;
    error_set(error, run->machine->file, 0,
              "so many steps need a tape longer than the limit of %d cells; --max-steps %" PRIu64
              " is the most that fits, or choose a tape with --tape-length",
              MOST_CELLS, run->now.steps - 1);
    if (machine_suits_runs(run->machine))
        error_append(error, ", or use -O%d, whose tape is endless", RUNS_LEVEL);
    return false;
}

/* Gives endless tapes their lengths, and says which. */
static bool size_tapes(struct machine *machine, const struct request *request, struct error *error)
{
    const struct machine endless = *machine;
    SCOPED(endless_run) run = {0};
    const uint64_t steps = tapes_start_sizing(machine, &run);
    watch_run(&run, steps, "this run sizes the tape for --max-steps, and --tape-length skips it");
    const bool fits = check_cells(&run, error);
    SCOPED(buffer) note = {0};
    tapes_finish_sizing(machine, &run, &note);

    if (request->to_xml && machine->lengths == LENGTHS_DEFAULT)
        *machine = endless; /* in a file, our guess would pass for the machine's own length */
    else if (fits)
        error_tell("note", machine->file, 0, "%s", buffer_text(&note));
    else
        return false;
    return tapes_place(machine, false, error);
}

/* A state diagram has no tapes, the interpreter grows them as it goes, and -O3 needs no ends. */
static bool needs_sizing(const struct machine *machine, const struct request *request)
{
    if (request->dot || request->run || construction_keeps_runs(&request->construction) ||
        machine_is_vast(machine))
        return false;
    return machine_is_endless(machine);
}

#define NEVER_STOPS "it may never stop: --max-steps sets a limit, and Ctrl-C shows the tape"
#define OUT_OF_CELLS \
    "the machine's tape is endless, and the head left only the most cells that tmc can hold"
#define INTERRUPTED "interrupted; --max-steps ends a run at a step of your choice"
#define O3_CAN_PROVE "; tmc -O3 MACHINE | aerun - can often prove that a machine never halts"

static void report_result(const struct endless_run *run, const char *fate,
                          const struct request *request, struct buffer *out)
{
    const bool as_runs =
        construction_keeps_runs(&request->construction) && machine_suits_runs(run->machine);
    /* -O3 numbers the cells from the head's start; but if the head was given a cell, the tape has a
     * left end, which is cell 0. */
    const bool from_head = as_runs && !run->machine->tapes[0].head.is_given;
    struct result *result =
        result_of(&run->placed, &run->now,
                  from_head ? -(int64_t)tape_head(&run->placed.tapes[0]) : 0, as_runs);
    if (request->json) {
        struct json json = {.out = out};
        json_begin_object(&json, NULL);
        result_json(&run->placed, result, fate, "machine", &json);
        json_end_object(&json);
        buffer_char(out, '\n');
    } else {
        result_report(&run->placed, result, fate, request->full_tape, out);
    }
    result_free(result);
}

/* --run: the reference interpreter in place of a deck, on tapes that grow. With no --max-steps, a
 * machine that never stops runs until its tape is used up, or Ctrl-C. */
static enum status interpret(const struct machine *machine, const struct request *request,
                             struct buffer *out)
{
    const bool provable = machine_suits_runs(machine) && machine_is_endless(machine);
    const char *advice = NULL;
    if (!machine->max_steps.is_given)
        advice = provable ? NEVER_STOPS O3_CAN_PROVE : NEVER_STOPS;
    SCOPED(endless_run) run = endless_run_new(machine, MOST_CELLS);
    interrupt_catch();
    watch_run(&run, NO_STEP_LIMIT, advice);
    interrupt_release();

    enum status status = STATUS_DONE;
    const char *fate = "";
    if (run.out_of_cells)
        fate = provable ? OUT_OF_CELLS O3_CAN_PROVE : OUT_OF_CELLS;
    if (run.now.outcome == OUTCOME_RUNNING) {
        fate = provable ? INTERRUPTED O3_CAN_PROVE : INTERRUPTED;
        status = STATUS_INTERRUPTED;
    }
    report_result(&run, fate, request, out);
    return status;
}

/* At -O3 the compiler chooses how many columns to ask for, so a huge deck is a surprise. */
static void note_large_deck(const struct machine *machine, const struct construction *construction,
                            size_t bytes)
{
    enum { MEGABYTE = 1000000, LARGE_DECK = 20 * MEGABYTE };
    if (bytes < LARGE_DECK || !construction_keeps_runs(construction) || construction->most_columns)
        return;
    const char *by_limit = ", and so does a smaller --max-steps; with no --max-steps, a deck stops "
                           "as soon as it finds an endless loop";
    error_tell(
        "note", machine->file, 0,
        "the deck is %zu MB and will be slow to run, since the tape has no short pattern and needs "
        "very many columns; --columns 10000 makes a small deck that may stop sooner%s",
        bytes / MEGABYTE, machine->max_steps.is_given ? by_limit : "");
}

/* Everything is made in memory first, so that a failure leaves no half-written file. */
static enum status produce(struct machine *machine, const struct request *request,
                           struct buffer *out, struct error *error)
{
    if (needs_sizing(machine, request) && !size_tapes(machine, request, error))
        return STATUS_BAD_INPUT;

    if (request->run)
        return interpret(machine, request, out);
    if (request->to_xml)
        machine_write_xml(machine, out);
    else if (request->dot)
        machine_write_dot(machine, out);
    else if (!compile(machine, &request->construction, out, error))
        return STATUS_BAD_INPUT;
    else
        note_large_deck(machine, &request->construction, out->length);
    return STATUS_DONE;
}

static enum status run(const char *argument, const struct request *request, struct reading *reading)
{
    /* command_doing sets what is said if memory runs out. */
    command_doing("reading", file_name(argument), "use a smaller machine or a shorter tape");
    const bool compiles_runs = construction_keeps_runs(&request->construction) && !request->run;
    reading->takes_vast = request->to_xml || request->dot || compiles_runs;
    SCOPED_POINTER(machine) machine = machine_load(argument, reading);
    /* Even if the reading failed, since a warning may explain the error. */
    for (size_t i = 0; i < reading->remarks.count; i++)
        remark_print(&reading->remarks.items[i], pasted_name(argument));
    if (!machine)
        return STATUS_BAD_INPUT;

    const char *advice = "use a shorter tape or -O2";
    if (request->run || machine->nondeterministic || construction_packs(&request->construction))
        advice = "use a shorter tape";
    command_doing("working on", file_name(argument), advice);
    SCOPED(buffer) out = {0};
    const enum status status = produce(machine, request, &out, &reading->error);
    if (status == STATUS_BAD_INPUT || !file_write(request->output, &out, &reading->error))
        return STATUS_BAD_INPUT;
    return status;
}

int main(int argc, char **argv)
{
    struct request request = {.output = "-", .target = "rojas"};
    struct reading reading = {.keep_endless = true};
    struct overrides *overrides = &reading.overrides;
    const struct command_option options[] = {
        {"o", "FILE", "write to FILE, not to standard output", .text = &request.output},
        {"O", "LEVEL", "0 the paper's, 1 fewer tests, 2 packed tape, 3 very long runs",
         .number = &request.level, .most = LEVELS - 1},
        {"target", "NAME", "the card language: rojas (default) or fourmilab",
         .text = &request.target},
        {"backward-only", NULL, "glue the cards into rings, and never jump forward",
         .flag = &request.construction.backward_only},
        {"branch-free", NULL, "make one loop with no other jumps; for small machines",
         .flag = &request.construction.branch_free},
        {"input", "WORD", "replace the input; again for the next tape",
         .texts = &overrides->inputs},
        {"start", "STATE", "replace the start state", .text = &overrides->start},
        {"accept-by-halting", NULL, "run through final states; accept where no transition matches",
         .flag = &overrides->accept_by_halting},
        {"encoding", "NAME", "of a file that is not Unicode (default windows-1252)",
         .text = &overrides->encoding},
        {"tape-length", "N", "replace the length of every tape", .vast = &overrides->tape_length,
         .least = 1, .most = MOST_CELLS},
        {"head", "N", "replace the starting cell of every head", .vast = &overrides->head,
         .most = MOST_CELLS - 1},
        {"max-steps", "N", "stop the machine after N steps", .vast = &overrides->max_steps,
         .most = MOST_STEPS},
        {"columns", "N", "refuse a deck that needs more than N columns",
         .number = &request.construction.most_columns, .least = 1, .most = INT64_MAX},
        {"digits", "N", "at -O3, give each column N digits, for up to 10^(N-1) steps",
         .number = &overrides->digits, .least = MOST_DIGITS, .most = TALLEST_DIGITS},
        {"cells-per-column", "N", "at -O2 or -O3, pack exactly N cells into a column",
         .number = &request.cells_per_column, .least = 1, .most = WIDEST_COLUMN},
        {"run", NULL, "no deck: run the machine directly, and report", .flag = &request.run},
        {"json", NULL, "the same, and report as JSON", .flag = &request.json},
        {"full-tape", NULL, "with --run, do not shorten a long tape", .flag = &request.full_tape},
        {"to-xml", NULL, "no deck: write the machine in tmc's own format", .flag = &request.to_xml},
        {"dot", NULL, "no deck: write the state diagram, for Graphviz", .flag = &request.dot},
        {"dump", "STAGE", "no deck: list the code (lowered or final), or -O3's rules",
         .text = &request.dump},
        {0},
    };
    struct command command = {
        .name = "tmc",
        .options = options,
        .usage = "[options] MACHINE\nCompiles a Turing machine to cards for Babbage's Analytical "
                 "Engine.\n"
                 "MACHINE is a file (XML, JFLAP, turingmachine.io, turingmachinesimulator.com,\n"
                 "Morphett or standard text), standard text itself, or -.",
        .examples = "  tmc busybeaver.xml -o bb.ae && aerun bb.ae\n"
                    "  tmc -O2 --target fourmilab 1RB1LB_1LA1RZ -o bb2.ae\n"
                    "  tmc -O3 --columns 1000 busybeaver3x3.xml | aerun -\n"
                    "  tmc --run --input abba homework.jff\n",
    };
    enum status status = STATUS_BAD_INPUT;
    if (command_parse(&command, argc, argv, &reading.error) &&
        check_request(&request, &command, &reading.error))
        status = run(command.operands[0], &request, &reading);
    reading_free(&reading);
    return command_finish(&command, status, &reading.error);
}
