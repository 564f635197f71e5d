/* The entry of the WebAssembly module. It holds all four commands, so that the page carries their
 * code only once, and its first argument names the one to run. */
#include "engine/web/commands.h"
#include "lib/lib.h"
#include "lib/recognise.h"

static const char *const role_names[] = {[ROLE_NONE] = "none",
                                         [ROLE_MACHINE] = "machine",
                                         [ROLE_PROGRAM] = "program",
                                         [ROLE_DECK] = "deck"};

/* A command for the page alone. `open FILE COPY` writes the file to COPY as UTF-8, for the editor,
 * and prints what the file is for. */
static int open_main(int argc, char **argv)
{
    struct error error = {0};
    SCOPED(buffer) text = {0};
    struct legacy legacy = {0};
    if (argc != 3)
        return STATUS_BAD_INPUT;
    command_name = argv[0];
    const char *file = argv[1];
    if (!file_read_legacy(file, MOST_DECK_BYTES, &legacy, &text, &error) ||
        !file_write(argv[2], &text, &error)) {
        error_print(&error, "error");
        return STATUS_BAD_INPUT;
    }
    recognise_unfence(&text);
    puts(role_names[recognise(buffer_text(&text), file).role]);
    if (legacy.guessed_line)
        error_tell("warning", file, legacy.guessed_line,
                   "the file is not UTF-8, and was read as Windows-1252; if letters look wrong, "
                   "save it as UTF-8");
    return STATUS_DONE;
}

static const struct {
    const char *name;
    int (*run)(int argc, char **argv);
} commands[] = {
    {"tmc", tmc_main},       {"aec", aec_main},   {"aerun", aerun_main},
    {"tmdiff", tmdiff_main}, {"open", open_main},
};

int main(int argc, char **argv)
{
    for (size_t i = 0; argc > 1 && i < COUNT_OF(commands); i++)
        if (strcmp(argv[1], commands[i].name) == 0)
            return commands[i].run(argc - 1, argv + 1);
    fputs("error: the first argument must name a command\n", stderr);
    return STATUS_BAD_INPUT;
}
