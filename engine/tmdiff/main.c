/* The tmdiff command: turns its options into a campaign, runs that, and reports. */
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "engine/tmdiff/campaign.h"

enum { DEFAULT_SEED = 1, DEFAULT_COUNT = 1000, DEFAULT_SECONDS = 10 };

/* The options as they were given. `seed`, `count` and `level` may be NOT_GIVEN. */
struct request {
    const char *all, *shard, *target, *save, *csv;
    uint64_t seed, count, level, cells_per_column;
    bool every, backward_only, branch_free, json;
};

static bool check_marking(const struct request *request, const struct marking *marking,
                          struct error *error)
{
    if ((marking->up_to != NOT_GIVEN) != (marking->alphabet != NULL))
        return FAIL(error, NULL, 0,
                    "--up-to and --alphabet go together, as in: --up-to 8 --alphabet abc");
    if (marking->outputs && !marking->model)
        return FAIL(error, NULL, 0,
                    "--outputs needs --against MODEL; a list gives outputs under the header "
                    "word,output");
    if (!marking->inputs && !marking->alphabet &&
        (marking->model || marking->accepting.count || marking->rejecting.count ||
         marking->only_failures || request->csv))
        return FAIL(error, NULL, 0,
                    "--against, --accept, --reject, --failures and --csv need words; give "
                    "--up-to 8 --alphabet abc, or --inputs FILE");
    for (size_t a = 0; a < marking->accepting.count; a++)
        for (size_t r = 0; r < marking->rejecting.count; r++)
            if (strcmp(marking->accepting.items[a], marking->rejecting.items[r]) == 0)
                return FAIL(error, NULL, 0,
                            "--accept and --reject both name \"%.200s\"; choose one",
                            marking->accepting.items[a]);
    return true;
}

static struct outputs outputs_of(const struct request *request)
{
    struct outputs outputs = {.paths = {request->csv}};
    outputs.reports = !outputs_take_standard(&outputs);
    return outputs;
}

/* Neither the report nor the marks may be written over one of the inputs. */
static bool find_files(const struct request *request, const struct command *command,
                       const struct marking *marking, struct source *source, struct error *error)
{
    const struct outputs outputs = outputs_of(request);
    for (size_t i = 0; i < command->operand_count; i++)
        source_add(source, command->operands[i], marking->inputs, &outputs);
    for (size_t i = 0; i < source->files.count; i++)
        if (!outputs_spare(&outputs, source->files.items[i], error))
            return false;
    return (!marking->inputs || outputs_spare(&outputs, marking->inputs, error)) &&
           (!marking->model || outputs_spare(&outputs, marking->model, error)) &&
           outputs_check(&outputs, error);
}

/* Either of --seed and --count is enough to ask for random machines. */
static bool choose_source(const struct request *request, struct campaign *campaign,
                          struct error *error)
{
    struct source *source = &campaign->source;
    const struct overrides *overrides = &source->overrides;
    const bool random = request->seed != NOT_GIVEN || request->count != NOT_GIVEN;
    const bool files = source->files.count > 0;
    if (!files && (campaign->marking || overrides->start || overrides->accept_by_halting ||
                   overrides->encoding || overrides->head.is_given))
        return FAIL(error, NULL, 0,
                    "words, --start, --head, --accept-by-halting and --encoding need machines from "
                    "files, as in: tmdiff --inputs words.txt *.jff");
    if (overrides->encoding && !decode_check_encoding(overrides->encoding, error))
        return false;
    const int sources = random + (request->all != NULL) + files;
    if (sources != 1)
        return FAIL(error, NULL, 0,
                    "give one source of machines: --seed S --count N, --all 2x2, or files; see "
                    "tmdiff --help");
    if (request->all) {
        const uint64_t steps = given_or(source->max_steps, DEFAULT_CLASS_STEPS);
        /* Another emulator could not be told to give up on a deck. */
        source->census = request->level == RUNS_LEVEL && source->max_steps == NOT_GIVEN &&
                         !campaign->harness.emulator;
        source->for_runs = source->census;
        if (!source->census)
            source->max_steps = steps;
        return enumeration_start(&source->enumeration, request->all, steps, error);
    }
    if (random) {
        source->seed = given_or(request->seed, DEFAULT_SEED);
        source->count = given_or(request->count, DEFAULT_COUNT);
    }
    source->for_runs = files && request->level == RUNS_LEVEL && !campaign->marking;
    return true;
}

/* I counts from 0 or from 1, as the user's scheduler does: 0/N and N/N are the same shard. */
static bool parse_shard(const char *text, struct campaign *campaign, struct error *error)
{
    const char *at = text;
    if (!text_digits(&at, &campaign->shard) || !text_skip(&at, "/") ||
        !text_number(at, UINT32_MAX, &campaign->shards) || !campaign->shards ||
        campaign->shard > campaign->shards)
        return FAIL(error, NULL, 0,
                    "--shard takes I/N with I from 1 to N, or from 0, as in 3/8; not \"%s\"", text);
    campaign->shard = (campaign->shard + campaign->shards - 1) % campaign->shards;
    return true;
}

static bool is_wanted(const struct request *request, const struct campaign *campaign,
                      const struct construction *construction)
{
    if (construction->level == RUNS_LEVEL && construction->branch_free)
        return false;
    if (request->level != NOT_GIVEN)
        return request->level == construction->level;
    /* A deck of -O3 may run out of store, so a word gets one only on request or to prove a loop. */
    return construction->level != RUNS_LEVEL || !campaign->one_deck;
}

/* Adds this kind of deck at every level, or at the one that -O names. */
static void add_levels(const struct request *request, struct campaign *campaign,
                       struct construction construction)
{
    for (construction.level = 0; construction.level < LEVELS; construction.level++) {
        construction.cells_per_column = 0;
        if (construction_packs(&construction))
            construction.cells_per_column = (size_t)request->cells_per_column;
        if (is_wanted(request, campaign, &construction))
            campaign->constructions[campaign->construction_count++] = construction;
    }
}

static const struct construction other_kinds[] = {
    {.target = &fourmilab_target, .branch_free = true},
    {.target = &fourmilab_target},
    {.target = &rojas_target, .backward_only = true},
    {.target = &rojas_target, .branch_free = true},
    {.target = &rojas_target, .backward_only = true, .branch_free = true},
};

/* The kind of deck that the options ask for comes first, and every machine goes through it. If
 * they ask for none in particular, the other kinds follow. */
static bool choose_constructions(const struct request *request, struct campaign *campaign,
                                 struct error *error)
{
    const bool emulated = campaign->harness.emulator;
    /* Other people's emulators read Fourmilab's language. */
    const struct target *target = emulated ? &fourmilab_target : &rojas_target;
    if (request->target)
        target = target_find(request->target, error);
    if (!target)
        return false;
    struct construction asked = {.level = PACKED_LEVEL, /* without -O, it is among those tried */
                                 .target = target,
                                 .backward_only = request->backward_only,
                                 .branch_free = request->branch_free,
                                 .cells_per_column = (size_t)request->cells_per_column};
    if (request->level != NOT_GIVEN)
        asked.level = (unsigned)request->level;
    if (!construction_validate(&asked, error))
        return false;
    campaign->one_deck = campaign->marking && !request->every;
    add_levels(request, campaign, asked);
    campaign->always = campaign->construction_count;
    const bool particular = request->target || request->backward_only || request->branch_free;
    campaign->may_shorten = !particular;
    /* Options that ask for a kind of deck get it, for every word. */
    const bool any_width = campaign->one_deck && !emulated && !request->cells_per_column;
    campaign->may_share = any_width && !particular && request->level == NOT_GIVEN;
    campaign->may_prove = campaign->may_share || (any_width && request->level == RUNS_LEVEL);
    if (particular || (emulated && !request->every))
        return true;
    /* Another emulator gets only the first: it has had plain decks, and cannot read Rojas's. */
    for (size_t i = 0; i < (emulated ? 1 : COUNT_OF(other_kinds)); i++)
        add_levels(request, campaign, other_kinds[i]);
    if (request->every)
        campaign->always = campaign->construction_count;
    return true;
}

/* Asks for an entry in it, so that an ordinary file fails too. */
static bool check_save_folder(const char *folder, struct error *error)
{
    SCOPED(buffer) entry = {0};
    buffer_format(&entry, "%s%s", folder, *folder ? "/." : ""); /* "" must not pass as the root */
    return access(buffer_text(&entry), W_OK | X_OK) == 0 ||
           FAIL(error, folder, 0, "cannot use this folder for --save: %s", strerror(errno));
}

/* False if the marks cannot be saved. */
static bool print_summary(const struct request *request, struct campaign *campaign,
                          struct error *error)
{
    SCOPED(buffer) out = {0};
    if (request->json)
        summary_json(campaign, &out);
    else
        summary_text(campaign, &out);
    fputs(buffer_text(&out), outputs_of(request).reports ? stdout : stderr);
    out.length = 0;
    if (request->csv)
        marking_csv(campaign->marking, &out);
    return !request->csv || file_write(request->csv, &out, error);
}

static enum status run_and_report(const struct request *request, struct campaign *campaign,
                                  struct error *error)
{
    /* Better to learn now than after hours that nothing can be saved. */
    const bool made = request->save && mkdir(request->save, 0777) == 0;
    if (request->save && !check_save_folder(request->save, error))
        return STATUS_BAD_INPUT;
    interrupt_catch();
    const bool ran = campaign_run(campaign, error);
    const bool explained = ran && campaign_explain(campaign, request->save, error);
    if (made)
        rmdir(request->save); /* if it is still empty */
    if (!ran || (campaign->marking && !marking_finish(campaign->marking, error)))
        return STATUS_BAD_INPUT;
    /* Read once, so that the report and the exit status cannot differ. */
    campaign->interrupted = interrupted();
    if (!print_summary(request, campaign, error))
        return STATUS_BAD_INPUT;
    if (campaign->interrupted) {
        fputs("tmdiff: interrupted; the figures are for the machines that were finished\n", stderr);
        return STATUS_INTERRUPTED;
    }
    /* No disagreement among no decks must not pass for success. */
    if (campaign->figures.skipped && !campaign->figures.decks)
        error_set(error, NULL, 0,
                  "no machine fits these constructions, so nothing was compared; tmc says what "
                  "each needs");
    if (campaign->source.next == 0)
        error_set(error, NULL, 0,
                  "there is no machine to run, so nothing was compared; give a --count above 0, or "
                  "a list that holds one");
    if (!explained || *error->message)
        return STATUS_BAD_INPUT;
    const struct marking *marking = campaign->marking;
    if (marking && marking->unreadable > 0)
        return STATUS_BAD_INPUT;
    if (campaign->figures.disagreements > 0 || (marking && marking->failures > 0))
        return STATUS_DISAGREE;
    return STATUS_DONE;
}

static enum status run_command(const struct request *request, const struct command *command,
                               struct marking *marking, struct campaign *campaign,
                               struct error *error)
{
    marking->on_one_screen = !request->json && isatty(STDOUT_FILENO) && isatty(STDERR_FILENO);
    if (marking->inputs || marking->alphabet)
        campaign->marking = marking;
    if (!check_marking(request, marking, error) ||
        !find_files(request, command, marking, &campaign->source, error) ||
        !choose_source(request, campaign, error) || !parse_shard(request->shard, campaign, error) ||
        !choose_constructions(request, campaign, error))
        return STATUS_BAD_INPUT;
    if (campaign->marking && !marking_start(marking, &campaign->source, error))
        return STATUS_BAD_INPUT;
    return run_and_report(request, campaign, error);
}

static uint64_t default_jobs(void)
{
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    if (cores < 1) /* not known */
        return 1;
    return (uint64_t)MIN(cores, MOST_JOBS);
}

int main(int argc, char **argv)
{
    struct request request = {
        .shard = "1/1", .seed = NOT_GIVEN, .count = NOT_GIVEN, .level = NOT_GIVEN};
    SCOPED(marking) marking = {.up_to = NOT_GIVEN};
    SCOPED(campaign) campaign = {.harness.timeout = DEFAULT_SECONDS, .jobs = default_jobs()};
    campaign.source.max_steps = NOT_GIVEN;
    struct overrides *overrides = &campaign.source.overrides;
    const struct command_option options[] = {
        {"seed", "S", "random machines, from this seed (default 1)", .number = &request.seed,
         .most = NOT_GIVEN - 1},
        {"count", "N", "this many of them (default 1000)", .number = &request.count,
         .most = INT64_MAX},
        {"all", "CLASS", "every machine of a class: 2x2, 3x2, 2x3 or 4x2", .text = &request.all},
        {"inputs", "FILE", "mark each machine on these words, as in: abba accept",
         .text = &marking.inputs},
        {"up-to", "N", "mark them on every word of at most N symbols", .number = &marking.up_to,
         .most = MOST_SPELT_WORDS},
        {"alphabet", "SYMBOLS", "the symbols for --up-to, as in: abc", .text = &marking.alphabet},
        {"against", "MODEL", "expect the verdicts that this machine gives", .text = &marking.model},
        {"outputs", NULL, "expect the model's outputs, and not its verdicts",
         .flag = &marking.outputs},
        {"accept", "STATE", "to stop in this state is to accept; again for another",
         .texts = &marking.accepting},
        {"reject", "STATE", "to stop in this state is to reject; again for another",
         .texts = &marking.rejecting},
        {"failures", NULL, "list only the runs that fail", .flag = &marking.only_failures},
        {"csv", "FILE", "save a row of marks for each machine", .text = &request.csv},
        {"head", "N", "start on cell N of a tape with a left end", .vast = &overrides->head,
         .most = MOST_CELLS - 1},
        {"start", "STATE", "replace the start state", .text = &overrides->start},
        {"accept-by-halting", NULL, "run through final states; accept where no transition matches",
         .flag = &overrides->accept_by_halting},
        {"encoding", "NAME", "of files that are not Unicode (default windows-1252)",
         .text = &overrides->encoding},
        {"max-steps", "N", "the step limit (--seed and --all: 200; marking: 100000)",
         .number = &campaign.source.max_steps, .most = MOST_STEPS},
        {"engine", "COMMAND", "run Fourmilab decks on this emulator; {} is the deck",
         .text = &campaign.harness.emulator},
        {"timeout", "SECONDS", "the emulator's time for one deck (default 10)",
         .number = &campaign.harness.timeout, .least = 1, .most = UINT32_MAX},
        {"every", NULL, "make every kind of deck for each machine, not just one",
         .flag = &request.every},
        {"O", "LEVEL", "only this level", .number = &request.level, .most = LEVELS - 1},
        {"target", "NAME", "only this card language", .text = &request.target},
        {"backward-only", NULL, "only decks that never jump forward",
         .flag = &request.backward_only},
        {"branch-free", NULL, "only decks that are one loop with no other jumps",
         .flag = &request.branch_free},
        {"cells-per-column", "N", "at -O2 or -O3, pack exactly N cells into a column",
         .number = &request.cells_per_column, .least = 1, .most = WIDEST_COLUMN},
        {"jobs", "N", "use N threads (default: all cores)", .number = &campaign.jobs, .least = 1,
         .most = MOST_JOBS},
        {"shard", "I/N", "do only the Ith of N equal parts", .text = &request.shard},
        {"save", "DIR", "save machines whose decks disagree in DIR (default: here)",
         .text = &request.save},
        {"json", NULL, "report as one JSON object", .flag = &request.json},
        {0},
    };
    struct command command = {
        .name = "tmdiff",
        .options = options,
        .usage = "[options] --seed S --count N | --all CLASS | MACHINE...\n"
                 "Compiles and runs Turing machines in bulk, and compares the decks with a direct\n"
                 "interpreter. A MACHINE is anything that tmc reads, a list of standard text, or\n"
                 "a folder of those.",
        .examples = "  tmdiff --seed 1 --count 10000\n"
                    "  tmdiff -O3 --all 3x2\n"
                    "  tmdiff --against model.jff --up-to 8 --alphabet abc submissions/\n"
                    "  tmdiff --inputs words.txt *.jff\n"
                    "  tmdiff --count 50 --engine 'java aes {}'\n",
    };
    struct error error = {0};
    enum status status = STATUS_BAD_INPUT;
    if (command_parse(&command, argc, argv, &error))
        status = run_command(&request, &command, &marking, &campaign, &error);
    return command_finish(&command, status, &error);
}
