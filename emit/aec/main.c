/* The aec command: reads a program, and writes its deck. */
#include "emit/aec/compile.h"
#include "emit/aec/script.h"
#include "lib/recognise.h"

/* The options as they were given. check_request completes `options` from them. */
struct request {
    struct aec_options options;
    const char *output, *target;
};

static bool check_request(struct request *request, const struct command *command,
                          struct error *error)
{
    struct aec_options *options = &request->options;
    if (command->operand_count != 1)
        return FAIL(error, NULL, 0,
                    "give one program, as in: aec sieve.aep -o sieve.ae; see aec --help");
    options->target = target_find(request->target, error);
    if (!options->target || !target_check_ring(options->target, options->backward_only, error) ||
        !target_check_digits(options->target, options->digits, error))
        return false;
    /* Refuse now, before any work, an output that is the input or cannot be written. */
    const struct outputs outputs = {.paths = {request->output}};
    return outputs_spare(&outputs, command->operands[0], error) && outputs_check(&outputs, error);
}

/* The deck is made in memory first, so that a failure leaves no half-written file. */
static bool run(const char *path, const struct request *request, struct error *error)
{
    SCOPED(buffer) text = {0};
    SCOPED(buffer) deck = {0};
    command_doing("compiling", file_name(path), "use a shorter program or shorter arrays");
    struct legacy legacy = {0};
    if (!file_read_legacy(path, MOST_SCRIPT_BYTES, &legacy, &text, error))
        return false;
    recognise_unfence_aloud(&text, file_name(path));
    if (aec_compile(buffer_text(&text), file_name(path), &request->options, &deck, error))
        return file_write(request->output, &deck, error);
    if (legacy.guessed_line)
        error_append(error,
                     " (the file was read as Windows-1252; if that is wrong, save it as UTF-8)");
    return false;
}

int main(int argc, char **argv)
{
    struct request request = {.output = "-", .target = "rojas"};
    const struct command_option options[] = {
        {"o", "FILE", "write to FILE, not to standard output", .text = &request.output},
        {"O", "LEVEL", "0 search arrays as the paper does, 1 by halving",
         .number = &request.options.level, .most = 1},
        {"target", "NAME", "the card language: rojas (default) or fourmilab",
         .text = &request.target},
        {"backward-only", NULL, "glue the cards into rings, and never jump forward",
         .flag = &request.options.backward_only},
        {"branch-free", NULL, "make one loop with no other jumps; for small programs",
         .flag = &request.options.branch_free},
        {"columns", "N", "refuse a deck that needs more than N columns",
         .number = &request.options.most_columns, .least = 1, .most = INT64_MAX},
        {"digits", "N", "columns of N digits, not 50; Rojas decks only",
         .number = &request.options.digits, .least = MOST_DIGITS, .most = TALLEST_DIGITS},
        {"set", "NAME=VALUE", "replace the starting value of a var; again for another",
         .texts = &request.options.settings},
        {0},
    };
    struct command command = {
        .name = "aec",
        .options = options,
        .usage = "[options] PROGRAM\nCompiles a program with arrays, loops and calls to cards for "
                 "Babbage's\n"
                 "Analytical Engine. PROGRAM is a file or -; man aec has the language.",
        .examples = "  aec sieve.aep -o sieve.ae && aerun sieve.ae\n"
                    "  aec -O1 --target fourmilab --set N=50 sieve.aep -o sieve.ae\n"
                    "  echo 'print 6 * 7' | aec - | aerun -\n",
    };
    struct error error = {.line = 0};
    const bool done = command_parse(&command, argc, argv, &error) &&
                      check_request(&request, &command, &error) &&
                      run(command.operands[0], &request, &error);
    return command_finish(&command, done ? STATUS_DONE : STATUS_BAD_INPUT, &error);
}
