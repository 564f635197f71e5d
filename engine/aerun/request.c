/* aerun's options, and the rules for which of them go together. */
#include "engine/aerun/job.h"

bool request_observes_run(const struct request *request)
{
    return request->trace || request->trace_steps || request->dump_blocks || request->profile ||
           request->diagram || request->html;
}

/* FROM:TO, where either may be left out. */
bool request_read_range(const struct request *request, mpz_t from, mpz_t to)
{
    const char *text = request->range ? request->range : ":";
    mpz_set_ui(from, 0);
    mpz_ui_pow_ui(to, 16, TALLEST_DIGITS); /* quicker than a power of ten */
    number_read_count(&text, from);
    const bool has_colon = text_skip(&text, ":");
    number_read_count(&text, to);
    return has_colon && !*text && mpz_cmp(from, to) <= 0;
}

static bool parse_range(struct request *request, struct error *error)
{
    SCOPED_INTEGER(from);
    SCOPED_INTEGER(to);
    if (!request_read_range(request, from, to))
        return FAIL(error, NULL, 0, "--range takes FROM:TO, as in 1000:2000, not \"%s\"",
                    request->range);
    request->from = number_magnitude(from);
    request->to = number_magnitude(to);

    /* The numbers need exactly one meaning. */
    const bool counts_cards = request->trace || request->html;
    const bool counts_steps = request->trace_steps;
    if (counts_cards == counts_steps)
        return FAIL(error, NULL, 0,
                    "--range goes with --trace or --html, where it counts cards; or else with "
                    "--trace-steps");
    return true;
}

/* Refuses, before any work is done, outputs that would fail or would destroy an input. */
static bool validate_files(struct request *request, struct error *error)
{
    struct outputs *outputs = &request->outputs;
    *outputs = (struct outputs){{request->plot, request->diagram, request->html}, .reports = true};
    if (request->verify) {
        if (strcmp(request->verify, "-") == 0 && strcmp(request->deck_path, "-") == 0)
            return FAIL(
                error, NULL, 0,
                "the deck and the print-out cannot both be standard input; put one in a file");
        if (!outputs_spare(outputs, request->verify, error))
            return false;
    }
    return outputs_spare(outputs, request->deck_path, error) && outputs_check(outputs, error);
}

static bool validate(struct request *request, const struct command *command, struct error *error)
{
    if (command->operand_count != 1)
        return FAIL(error, NULL, 0, "give one deck, as in: aerun bb.ae; see aerun --help");
    request->deck_path = command->operands[0];
    if (request->raw && request->json)
        return FAIL(error, NULL, 0, "choose one of --raw and --json");
    if (request->no_check && request->check_steps != NOT_GIVEN)
        return FAIL(error, NULL, 0, "choose one of --no-check and --check-steps");
    if (request->require_check && (request->no_check || request->raw))
        return FAIL(error, NULL, 0, "%s checks nothing; choose one of it and --require-check",
                    request->raw ? "--raw" : "--no-check");
    if (request->dump_blocks && request->card_by_card)
        return FAIL(error, NULL, 0,
                    "--card-by-card translates no blocks; choose one of it and --dump-blocks");
    const bool needs_run =
        request->raw || request->no_check || request->plot || request_observes_run(request);
    if (request->verify && needs_run)
        return FAIL(error, NULL, 0,
                    "--verify only checks a print-out; drop the options that are about a run");
    const bool shapes_report = request->json || request->verify || request->full_tape ||
                               request->require_check || request->check_steps != NOT_GIVEN;
    const bool steers_run =
        request->strict || request->card_by_card || request->max_cards != NOT_GIVEN;
    if (request->list && (needs_run || shapes_report || steers_run || request->range))
        return FAIL(error, NULL, 0,
                    "--list does not run the deck; drop all other options but -L and "
                    "--drop-comments");
    if (request->range && !parse_range(request, error))
        return false;
    return validate_files(request, error);
}

bool request_parse(struct request *request, struct command *command, int argc, char **argv,
                   struct error *error)
{
    *request = (struct request){.max_cards = NOT_GIVEN, .check_steps = NOT_GIVEN, .to = UINT64_MAX};
    const struct command_option options[] = {
        {"raw", NULL, "show only what the deck prints", .flag = &request->raw},
        {"json", NULL, "report as one JSON object", .flag = &request->json},
        {"full-tape", NULL, "do not shorten a long tape", .flag = &request->full_tape},
        {"no-check", NULL, "do not check the result by running the machine directly",
         .flag = &request->no_check},
        {"require-check", NULL, "exit with 1 unless the whole run was checked, and agrees",
         .flag = &request->require_check},
        {"check-steps", "N", "check only a run of at most N steps (at -O3, 10^9 by default)",
         .number = &request->check_steps, .most = INT64_MAX},
        {"strict", NULL, "stop if a card writes over a number that is not zero",
         .flag = &request->strict},
        {"card-by-card", NULL, "obey one card at a time, with no shortcuts (slower)",
         .flag = &request->card_by_card},
        {"max-cards", "N", "stop once N cards have been read", .number = &request->max_cards,
         .most = NOT_GIVEN - 1},
        {"verify", "FILE", "do not run: check another emulator's print-out",
         .text = &request->verify},
        {"list", NULL, "do not run: number the cards, and show where jumps land",
         .flag = &request->list},
        {"L", "DIR", "look first in DIR for Fourmilab library cards",
         .texts = &request->deck.libraries},
        {"drop-comments", NULL, "do not count comment cards in a Fourmilab deck's jumps",
         .flag = &request->deck.drop_comments},
        {"plot", "FILE", "save a Fourmilab deck's curves as SVG", .text = &request->plot},
        {"trace", NULL, "show each operation", .flag = &request->trace},
        {"trace-steps", NULL, "show the machine after each step", .flag = &request->trace_steps},
        {"range", "FROM:TO", "trace or record only these cards, or these steps",
         .text = &request->range},
        {"dump-blocks", NULL, "show the fast code made for cards that are read often",
         .flag = &request->dump_blocks},
        {"profile", NULL, "count cards by routine; estimate a real Engine's time",
         .flag = &request->profile},
        {"diagram", "FILE", "save the space-time diagram as PNG", .text = &request->diagram},
        {"html", "FILE", "save a page that replays the run", .text = &request->html},
        {0},
    };
    *command = (struct command){
        .name = "aerun",
        .options = options,
        .usage =
            "[options] DECK\nRuns a Rojas or Fourmilab deck on Babbage's Analytical Engine, and "
            "checks the result\n"
            "of a deck from tmc against a direct interpreter. DECK may be - for standard input.",
        .examples = "  tmc busybeaver.xml -o bb.ae && aerun bb.ae\n"
                    "  aerun --trace --range 0:200 bb.ae\n"
                    "  aerun --html bb.html --diagram bb.png bb.ae\n"
                    "  aerun -L library sqrt.ae\n",
    };
    request->deck.own_library = library_locate(argv[0]);
    const bool parsed = command_parse(command, argc, argv, error);
    command->options = NULL; /* the table ends with this function */
    return parsed && validate(request, command, error);
}
