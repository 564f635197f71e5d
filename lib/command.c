/* Parses a command line from a table of options, by way of getopt_long, and prints its help. */
#include "lib/command.h"

#include <getopt.h>
#include <inttypes.h>
#include <signal.h>

#include "lib/file.h"
#include "lib/text.h"

enum { MOST_OPTIONS = 40, HELP_COLUMN = 25 };

/* getopt_long names each option by a key: a short option's letter, or FIRST_LONG_KEY plus a long
 * option's index in the table. The two that every command has come last. */
enum { FIRST_LONG_KEY = 256, HELP_KEY = FIRST_LONG_KEY + MOST_OPTIONS, VERSION_KEY };

/* A table of options in the forms that getopt_long takes. */
struct getopt_tables {
    struct option longs[MOST_OPTIONS + 3]; /* with --help, --version and a terminator */
    char shorts[2 * MOST_OPTIONS + 3];     /* ":h", each letter with its colon, and a terminator */
    const struct command_option *by_key[HELP_KEY];
};

static bool is_long(const struct command_option *option)
{
    return strlen(option->name) > 1;
}

static const char *dashes(const struct command_option *option)
{
    return is_long(option) ? "--" : "-";
}

static void print_option(const struct command_option *option)
{
    int width = printf("  %s%s ", dashes(option), option->name);
    if (option->value)
        width += printf("%s", option->value);
    printf("%*s%s\n", MAX(HELP_COLUMN - width, 1), "", option->help);
}

static void print_help(const struct command *command)
{
    printf("Usage: %s %s\n\nOptions:\n", command->name, command->usage);
    for (const struct command_option *option = command->options; option->name; option++)
        print_option(option);
    print_option(&(struct command_option){.name = "help", .help = "show this help"});
    print_option(&(struct command_option){.name = "version", .help = "show the version"});
    printf("\nExamples:\n%s\nSee also: man %s\n", command->examples, command->name);
}

static bool take_number(const struct command_option *option, const char *value, struct arena *arena,
                        struct error *error)
{
    const struct number number = number_parse_count(value, arena);
    if (number.is_given && number.word >= option->least) {
        if (option->vast)
            *option->vast = number;
        else
            *option->number = number.word;
        if (option->vast || number.word <= option->most)
            return true;
    }
    error_set(error, NULL, 0, "%s%s takes a whole number from %" PRIu64 " to %" PRIu64,
              dashes(option), option->name, option->least, option->most);
    if (option->vast)
        error_append(error, " (at -O3, to 10^48, or further with --digits)");
    error_append(error, ", not \"%s\"", value);
    return false;
}

/* Stores an option's value where its entry says. A later value replaces an earlier one. */
static bool take_value(const struct command_option *option, const char *value, struct arena *arena,
                       struct error *error)
{
    if (option->flag)
        *option->flag = true;
    else if (option->text)
        *option->text = value;
    else if (option->texts && option->texts->count == MOST_REPEATS)
        return FAIL(error, NULL, 0, "%s%s is given more than %d times", dashes(option),
                    option->name, MOST_REPEATS);
    else if (option->texts)
        option->texts->items[option->texts->count++] = value;
    else
        return take_number(option, value, arena, error);
    return true;
}

/* getopt_long leaves in optopt the key of a long option that was given a value, or an unknown
 * letter, or 0 for an unknown long option. */
static bool refuse_option(const struct command *command, const char *argument, struct error *error)
{
    if (optopt >= FIRST_LONG_KEY)
        return FAIL(error, NULL, 0, "%s takes no value; see %s --help", argument, command->name);
    if (optopt)
        return FAIL(error, NULL, 0, "unknown option -%c; see %s --help", optopt, command->name);
    struct suggestion suggestion = {.word = argument + strspn(argument, "-")};
    for (const struct command_option *option = command->options; option->name; option++)
        suggestion_offer(&suggestion, option->name);
    return FAIL(error, NULL, 0, "unknown option %s%s; see %s --help", argument, suggestion.hint,
                command->name);
}

/* GMP allocates through these two, so that it runs out of memory as the rest of us do. */
static void *gmp_allocate(size_t size)
{
    return memory_resize(NULL, size, 1);
}

static void *gmp_resize(void *limbs, size_t old_size, size_t size)
{
    (void)old_size;
    return memory_resize(limbs, size, 1);
}

void command_doing(const char *doing, const char *file, const char *advice)
{
    SCOPED(buffer) line = {0};
    buffer_line(&line, "%s: error: out of memory while %s%s%s; %s, or allow more memory",
                command_name, doing, *file ? " " : "", file, advice);
    memory_set_error_line(buffer_text(&line));
}

/* A closed pipe or a limit on file size would otherwise kill the process without a word, and GMP
 * would abort when memory runs out. */
static void report_failures(const struct command *command)
{
    command_name = command->name;
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    mp_set_memory_functions(gmp_allocate, gmp_resize, NULL);
    command_doing("working", "", "use smaller machines or shorter tapes");
}

static void build_tables(struct getopt_tables *tables, const struct command_option options[])
{
    /* With the leading colon, getopt_long prints nothing, and returns ':' for a missing value. */
    *tables = (struct getopt_tables){.longs = {{"help", no_argument, NULL, HELP_KEY},
                                               {"version", no_argument, NULL, VERSION_KEY}},
                                     .shorts = ":h"};
    struct option *next_long = &tables->longs[2];
    char *next_short = tables->shorts + strlen(tables->shorts);
    for (int i = 0; options[i].name; i++) {
        const struct command_option *option = &options[i];
        if (is_long(option)) {
            tables->by_key[FIRST_LONG_KEY + i] = option;
            const int argument = option->value ? required_argument : no_argument;
            *next_long++ = (struct option){option->name, argument, NULL, FIRST_LONG_KEY + i};
        } else {
            tables->by_key[(unsigned char)option->name[0]] = option;
            *next_short++ = option->name[0];
            if (option->value)
                *next_short++ = ':';
        }
    }
}

/* Prints the help or the version, if that is what the key asks for. */
static bool answer(const struct command *command, int key)
{
    if (key == HELP_KEY || key == 'h')
        print_help(command);
    else if (key == VERSION_KEY)
        printf("%s (%s) %s\n", command->name, PACKAGE_NAME, PACKAGE_VERSION);
    else
        return false;
    return true;
}

bool command_parse(struct command *command, int argc, char **argv, struct error *error)
{
    report_failures(command);
    struct getopt_tables tables;
    build_tables(&tables, command->options);

    /* A machine in the standard text format may start with three dashes, and is an operand. */
    char *dashed = NULL;
    for (;;) {
        const int key = getopt_long(argc, argv, tables.shorts, tables.longs, NULL);
        if (key == -1)
            break;
        command->answered = answer(command, key);
        if (command->answered)
            return false;
        if (key == '?' && !dashed && strncmp(argv[optind - 1], "---", 3) == 0) {
            dashed = argv[optind - 1];
            continue;
        }
        /* Here optind may be past the end of argv, as it is with musl. */
        if (key == ':')
            return FAIL(error, NULL, 0, "%s%s needs a value; see %s --help",
                        dashes(tables.by_key[optopt]), tables.by_key[optopt]->name, command->name);
        if (!tables.by_key[key])
            return refuse_option(command, argv[optind - 1], error);
        if (!take_value(tables.by_key[key], optarg, &command->arena, error))
            return false;
    }
    /* getopt_long has moved the operands to the end; the place before them is free to take. */
    if (dashed)
        argv[--optind] = dashed;
    command->operands = argv + optind;
    command->operand_count = (size_t)(argc - optind);
    return true;
}

int command_finish(struct command *command, enum status status, const struct error *error)
{
    arena_free(&command->arena);
    if (command->answered)
        status = STATUS_DONE;
    struct error unwritten;
    fflush(stdout); /* a failure stays in the stream */
    const bool written = file_check_stream(stdout, &unwritten);
    if (*error->message)
        error_print(error, "error");
    /* One error is enough, and the one just printed may be this same failure to write. */
    if (written || status == STATUS_BAD_INPUT)
        return (int)status;
    error_print(&unwritten, "error");
    return STATUS_BAD_INPUT;
}
