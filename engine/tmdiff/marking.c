/* Gathers the words and the machines, and records what each run did. */
#include "engine/tmdiff/marking.h"

#include <sys/stat.h>

#include "engine/tmdiff/campaign.h"
#include "tmc/write/write.h"

enum { MOST_LISTED_IN_CLASS = 1000 }; /* machines in a file that is one of several */

#define WORD_SEPARATORS " ,;"

static bool read_list(struct marking *marking, const char *path, struct error *error)
{
    struct legacy legacy = {.encoding = marking->overrides.encoding};
    if (!file_read_legacy(path, MOST_LIST_BYTES, &legacy, &marking->list.text, error))
        return false;
    if (looks_like_xml(marking->list.text.bytes))
        return FAIL(error, file_name(path), 1,
                    "this is a machine, not a list of words; give --inputs the list first");
    if (legacy.guessed_line)
        error_tell("warning", file_name(path), legacy.guessed_line, GUESS_ADVICE);
    return true;
}

/* Every run repeats the remarks on its machine, but each is printed once. */
static bool is_news(struct entrant *entrant, const struct remark *remark)
{
    SCOPED(buffer) key = {0};
    buffer_format(&key, "%zu %s", remark->line, remark->message);
    return map_insert(&entrant->said, key.bytes, key.length);
}

static bool is_among(const struct state *state, const struct texts *names)
{
    for (size_t i = 0; i < names->count; i++)
        if (strcmp(names->items[i], state->name) == 0 || strcmp(names->items[i], state->label) == 0)
            return true;
    return false;
}

/* The verdict that the teacher gives a state. Failing that, some simulators have no accepting
 * states, and their users go by a state's name: "accept", "qAccept" or "halt-reject".
 * OUTCOME_RUNNING if it has no such name, or if the file marks it. */
static enum outcome verdict_by_name(const struct marking *marking, const struct state *state)
{
    if (is_among(state, &marking->accepting))
        return OUTCOME_ACCEPT;
    if (is_among(state, &marking->rejecting))
        return OUTCOME_REJECT;
    if (state->accepts_if_stuck || state->ending == OUTCOME_ACCEPT ||
        state->ending == OUTCOME_REJECT)
        return OUTCOME_RUNNING;
    char letters[sizeof "haltaccept?"] = {0}; /* so a name that is cut is still too long */
    size_t length = 0;
    for (const char *at = state->label; *at && length < sizeof letters - 1; at++)
        if (text_is_letter(*at) || text_is_digit(*at) || *at & 0x80)
            letters[length++] = *at;
    const char *name = letters;
    if (!text_skip(&name, "halt"))
        text_skip(&name, "q");
    return verdict_named(name);
}

/* A search must know the verdicts beforehand, to choose the branch that it reports. */
static void mark_named_states(const struct marking *marking, struct machine *machine)
{
    for (size_t i = 0; i < machine->states.count; i++) {
        struct state *state = &machine->states.items[i];
        const enum outcome named = verdict_by_name(marking, state);
        if (named != OUTCOME_RUNNING && state->ending != OUTCOME_RUNNING)
            state->ending = named;
        else if (named != OUTCOME_RUNNING)
            state->accepts_if_stuck = named == OUTCOME_ACCEPT;
    }
}

/* One machine may call its blank "blank", and so need "a b" where all the others take "ab". */
void marking_spell(const struct entrant *entrant, const char *word, struct buffer *out)
{
    const size_t length = strlen(word);
    if (entrant->long_names.count == 0 || text_word_length(word) < length ||
        map_find(&entrant->long_names, word, length) != MAP_ABSENT) {
        buffer_add(out, word);
        return;
    }
    for (const char *at = word; *at; text_next(&at))
        buffer_format(out, "%s%.*s", at > word ? " " : "", (int)text_character_length(at), at);
}

struct machine *marking_parse(const struct marking *marking, const struct entrant *entrant,
                              const char *word, struct reading *reading)
{
    SCOPED(buffer) spelt = {0};
    marking_spell(entrant, word, &spelt);
    reading_free(reading);
    *reading = (struct reading){.overrides = marking->overrides, .keep_endless = true};
    reading->overrides.inputs = (struct texts){.items = {buffer_text(&spelt)}, .count = 1};
    struct machine *machine =
        machine_parse(entrant->text, entrant->file, MAX(entrant->line, 1), reading);
    reading->overrides.inputs.count = 0;
    if (machine && machine->nondeterministic)
        mark_named_states(marking, machine);
    return machine;
}

static void note_states(struct marking *marking, const struct machine *machine)
{
    for (size_t i = 0; i < machine->states.count; i++) {
        const struct state *state = &machine->states.items[i];
        if (verdict_by_name(marking, state) == OUTCOME_RUNNING)
            continue;
        map_insert(&marking->states, TEXT_KEY(state->name));
        map_insert(&marking->states, TEXT_KEY(state->label));
    }
}

/* Of a machine with no input, which so has only its own symbols. */
static void note_symbols(struct marking *marking, struct entrant *entrant,
                         const struct machine *machine)
{
    if (!machine_has_letters(machine))
        entrant->separators = 1; /* the space, between its symbols */
    for (size_t i = 0; i < machine->symbols.count; i++) {
        const struct symbol *symbol = &machine->symbols.items[i];
        const char *spellings[] = {symbol->name, symbol->label};
        if (!text_is_one_character(symbol->name))
            map_insert(&entrant->long_names, TEXT_KEY(symbol->name));
        for (size_t s = 0; s < COUNT_OF(spellings); s++)
            for (const char *at = spellings[s]; *at; text_next(&at))
                map_insert(&marking->letters, at, text_character_length(at));
        for (size_t s = 0; i != BLANK_SYMBOL && WORD_SEPARATORS[s]; s++)
            if (strchr(symbol->label, WORD_SEPARATORS[s]))
                entrant->separators |= 1U << s;
    }
}

/* For the source's latest `text`. False, with the reason in `error`, if it cannot be read. */
static bool add_entrant(struct marking *marking, const struct source *source, const char *path,
                        const char *text, struct error *error)
{
    struct entrant entrant = {.name = path,
                              .file = source->file,
                              .text = arena_string(&marking->arena, text),
                              .line = source->line};
    if (entrant.line > 0)
        entrant.name = arena_format(&marking->arena, "%s:%zu", path, entrant.line);
    SCOPED(reading) reading = {0};
    SCOPED_POINTER(machine) machine = marking_parse(marking, &entrant, "", &reading);
    for (size_t i = 0; i < reading.remarks.count; i++)
        if (is_news(&entrant, &reading.remarks.items[i]))
            remark_print(&reading.remarks.items[i], entrant.file);
    if (machine) {
        note_symbols(marking, &entrant, machine);
        note_states(marking, machine);
    } else {
        *error = reading.error;
    }
    VECTOR_PUSH(marking->entrants, entrant);
    return machine != NULL;
}

static void drop_entrants(struct marking *marking, size_t first)
{
    while (marking->entrants.count > first) {
        struct entrant *entrant = &marking->entrants.items[--marking->entrants.count];
        map_free(&entrant->said);
        map_free(&entrant->long_names);
    }
}

/* Adds the file's machine, or else one for each line of a list, up to `most`. */
static bool add_machines(struct marking *marking, struct source *source, const char *path,
                         size_t most, struct error *error)
{
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        return FAIL(error, path, 0, "this folder has no file to read, or is a link to another");
    if (!source_open(source, path, error))
        return false;
    size_t count = 0;
    for (const char *text = source_next_text(source); text; text = source_next_text(source)) {
        if (!add_entrant(marking, source, path, text, error))
            return false;
        if (++count > most)
            return FAIL(error, file_name(path), source->line,
                        "the file lists more than %zu machine%s", most,
                        most == 1 ? ", but a model is one" : "s; mark it by itself");
    }
    return count > 0 || FAIL(error, file_name(path), 0, "the file holds no machine");
}

/* A file gives one result, unless it is a list in which every line is a machine. */
static void add_file(struct marking *marking, struct source *source, const char *path)
{
    struct error error;
    const size_t first = marking->entrants.count;
    const size_t most = source->files.count > 1 ? MOST_LISTED_IN_CLASS : SIZE_MAX;
    if (add_machines(marking, source, path, most, &error))
        return;
    drop_entrants(marking, first);
    if (!marking->on_one_screen) /* or its row would say the same again */
        error_print(&error, "error");
    const char *problem = arena_string(&marking->arena, error.message);
    VECTOR_PUSH(marking->entrants,
                (struct entrant){.name = path, .problem = problem, .problem_line = error.line});
    marking->unreadable++;
}

/* The class decides, so that one odd machine cannot change what the list means for the others. */
static void find_inner_separators(struct marking *marking)
{
    for (size_t s = 0; WORD_SEPARATORS[s]; s++) {
        size_t machines = 0;
        for (size_t i = 0; i < marking->entrants.count; i++)
            machines += marking->entrants.items[i].separators >> s & 1;
        if (2 * machines >= marking->entrants.count - marking->unreadable)
            buffer_char(&marking->list.inner_separators, WORD_SEPARATORS[s]);
    }
}

/* Such a letter may test that the machines reject it, but is more likely a slip that costs everyone
 * a mark. Each is warned of once, in the first word that has it. */
static void warn_of_letters(struct marking *marking)
{
    size_t warnings = 0;
    for (size_t i = 0; i < marking->list.words.count && warnings < MOST_WARNINGS; i++) {
        const struct word *word = &marking->list.words.items[i];
        struct error letters = {.line = 0};
        for (const char *at = word->text; *at;) {
            const char *start = at;
            const uint32_t letter = text_next(&at);
            if (text_is_space(*start) ||
                !map_insert(&marking->letters, start, (size_t)(at - start)))
                continue;
            error_append(&letters, "%s\"%.*s\"", *letters.message ? ", " : "", (int)(at - start),
                         start);
            if (letter > '~')
                lookalike_describe(letter, &letters);
        }
        if (!*letters.message)
            continue;
        const char *last = ++warnings == MOST_WARNINGS ? "; later words are not looked at" : "";
        if (word->line)
            error_tell(
                "warning", file_name(marking->inputs), word->line,
                "the word \"%.80s\" has %.400s, which no machine names; if it is meant to be "
                "the empty word, write ε%s",
                word->text, letters.message, last);
        else
            error_tell("warning", NULL, 0, "--alphabet has %.400s, which no machine names%s",
                       letters.message, last);
    }
}

static void warn_of_states(const struct marking *marking, const struct texts *names)
{
    for (size_t i = 0; i < names->count; i++)
        if (map_find(&marking->states, TEXT_KEY(names->items[i])) == MAP_ABSENT)
            error_tell("warning", NULL, 0, "no machine has a state \"%.200s\"", names->items[i]);
}

/* The machines come first, since their symbols say how the words are to be read. */
static bool add_words(struct marking *marking, struct error *error)
{
    find_inner_separators(marking);
    marking->list.has_model = marking->model != NULL;
    if (marking->inputs && !word_list_parse(&marking->list, file_name(marking->inputs), error))
        return false;
    if (*marking->list.warning.message)
        error_print(&marking->list.warning, "warning");
    if (!marking->alphabet)
        return true;
    if (strchr(marking->alphabet, ',') && map_find(&marking->letters, ",", 1) == MAP_ABSENT)
        return FAIL(error, NULL, 0,
                    "--alphabet has a comma, which no machine names; give just the symbols, as in "
                    "--alphabet abc");
    return word_list_spell(&marking->list, marking->alphabet, marking->up_to, error);
}

bool marking_start(struct marking *marking, struct source *source, struct error *error)
{
    marking->overrides = source->overrides;
    marking->default_limit = source->max_steps == NOT_GIVEN;
    marking->overrides.max_steps = number_of(given_or(source->max_steps, DEFAULT_WORD_STEPS));
    if ((marking->inputs && !read_list(marking, marking->inputs, error)) ||
        (marking->model && !add_machines(marking, source, marking->model, 1, error)))
        return false;
    for (size_t i = 0; i < source->files.count; i++)
        add_file(marking, source, source->files.items[i]);
    buffer_free(&source->text);
    if (!add_words(marking, error))
        return false;
    if (marking->unreadable < marking->entrants.count) {
        warn_of_letters(marking);
        warn_of_states(marking, &marking->accepting);
        warn_of_states(marking, &marking->rejecting);
    }

    const uint64_t runs = (uint64_t)marking->entrants.count * marking->list.words.count;
    if (runs > MOST_RUNS)
        return FAIL(error, NULL, 0,
                    "words times machines is more than the limit of %d; give fewer at a time",
                    MOST_RUNS);
    marking->marks = memory_new((size_t)runs, sizeof *marking->marks);
    source->files.count = 0;
    source->count = runs;
    return true;
}

/* Gives a run that stopped its verdict, if it has one; and a reason, unless that is plain. */
static void find_verdict(struct marking *marking, const struct state *state, struct mark *mark)
{
    const enum outcome named = verdict_by_name(marking, state);
    mark->verdict = mark->outcome == OUTCOME_STUCK ? OUTCOME_REJECT : mark->outcome;
    if (mark->outcome == OUTCOME_HALT) {
        mark->verdict = named;
        mark->reason = arena_format(&marking->arena, "in state %s", state->label);
    } else if (named != OUTCOME_RUNNING && named != mark->verdict) {
        mark->verdict = named;
        mark->reason = arena_format(&marking->arena, "in state %s, which counts as %s",
                                    state->label, outcome_name(named));
    }
}

static const char *explain_unstopped(struct work *work, struct arena *arena)
{
    const enum outcome outcome = work->first.outcome;
    if (work->first.never_halts)
        return "it never halts";
    if (outcome == OUTCOME_OFF_TAPE)
        return "it left its tape before it stopped";
    if (outcome == OUTCOME_OUT_OF_STORE)
        return "the deck ran out of room before it stopped";
    if (work->note.length > 0)
        return arena_string(arena, buffer_text(&work->note));
    if (work->machine->nondeterministic)
        return "no branch has accepted yet; --max-steps sets each one's limit";
    return "it has not stopped; --max-steps allows more";
}

/* A machine with long names has spaces between its symbols. They go if every symbol of this output
 * is one character, so that it can equal another machine's. */
static void close_gaps(struct buffer *output)
{
    const char *text = buffer_text(output);
    for (const char *at = text; *at; at = text_skip_space(at + text_character_length(at)))
        if (text_word_length(at) != text_character_length(at))
            return;
    output->length = 0;
    for (; *text; text++)
        if (*text != ' ')
            output->bytes[output->length++] = *text;
}

/* By the first deck that agreed, which has the whole step limit, as later ones may not. */
static void describe_run(struct marking *marking, struct work *work, struct mark *mark)
{
    const struct comparison *comparison = &work->first;
    const struct state *state = &work->machine->states.items[comparison->state];
    const bool stopped = ended_by_itself(comparison->outcome);
    const bool was_cut = work->output.length > MOST_OUTPUT_BYTES;
    if (!machine_has_letters(work->machine))
        close_gaps(&work->output);
    const char *output = buffer_text(&work->output);
    const size_t kept = text_cut_length(output, stopped ? MOST_OUTPUT_BYTES : UNENDED_OUTPUT_BYTES);
    mark->never_halts = comparison->never_halts;
    mark->searches = work->machine->nondeterministic;
    mark->outcome = comparison->outcome;
    mark->steps = comparison->steps;
    mark->state = arena_string(&marking->arena, state->label);
    mark->output = arena_text(&marking->arena, output, kept);
    mark->output_cut = was_cut || kept < work->output.length;
    if (stopped && comparison->missing.found) {
        SCOPED(buffer) missing = {0};
        missing_describe(work->machine, &comparison->missing, false, &missing);
        mark->missing = arena_string(&marking->arena, buffer_text(&missing));
    }
    if (stopped)
        find_verdict(marking, state, mark);
    else
        mark->reason = explain_unstopped(work, &marking->arena);
}

/* Why a run has no outcome. */
static const char *explain_error(const struct work *work, struct arena *arena)
{
    const char *message = work->machine ? work->latest.reason.message : work->reading.error.message;
    if (!work->machine && text_skip(&message, "--input ")) /* as tmc calls it */
        return arena_format(arena, "the word %s", message);
    if (work->machine && work->latest.status == COMPARISON_DISAGREES)
        return arena_format(arena, "the deck disagrees with the reference: %s", message);
    return arena_string(arena, message);
}

void marking_record(struct marking *marking, struct work *work, struct progress *progress)
{
    struct entrant *entrant = work->entrant;
    if (entrant->problem)
        return;
    for (size_t i = 0; i < work->reading.remarks.count; i++) {
        const struct remark *remark = &work->reading.remarks.items[i];
        if (remark->kind == REMARK_WARNING && is_news(entrant, remark)) {
            progress_clear(progress);
            remark_print(remark, entrant->file);
        }
    }

    struct mark *mark = &marking->marks[work->task.number];
    *mark = (struct mark){.word = work->word, .done = true};
    if (work->first.outcome != OUTCOME_RUNNING && work->figures.disagreements == 0)
        describe_run(marking, work, mark);
    else
        mark->reason = explain_error(work, &marking->arena);
}

void marking_free(struct marking *marking)
{
    drop_entrants(marking, 0);
    map_free(&marking->states);
    free(marking->entrants.items);
    free(marking->marks);
    map_free(&marking->letters);
    word_list_free(&marking->list);
    arena_free(&marking->arena);
}
