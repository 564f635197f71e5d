/* The busy beaver hunters' standard text.
 *
 *   machine = row { ("_" | newline) row }       a row for each state: A, B, ...
 *   row     = entry { entry }                   an entry for each symbol: 0, 1, ...
 *   entry   = digit ("L" | "R") letter | "---" | "..."
 *
 * With spaces alone between entries, rows end at the wider gaps, if there are two widths; failing
 * that, the highest digit written tells how many symbols there are.
 *
 * The text may also be in a link, https://bbchallenge.org/1RB1LB_1LA1RZ&status=halt, or in a table
 * with headings, which headings.c reads.
 */
#include "tmc/read/reader.h"

#define AMBIGUOUS "it is ambiguous where each state's entries end; put _ between states"
#define LIST_OF_MACHINES "this looks like a list of machines; give tmc one, or give tmdiff the list"
#define IF_COLUMNS "if each column is a state, add headings or give %s"

/* Skips white space, and comments, which run from # to the end of the line. */
static const char *skip_comments(const char *text)
{
    text = text_skip_space(text);
    while (*text == '#')
        text = text_skip_space(text + strcspn(text, "\n"));
    return text;
}

/* Moves past the address of a page at bbchallenge.org, to the machine's name in it. */
static bool skip_link(const char **text)
{
    const char *at = skip_comments(*text);
    if (!text_skip(&at, "https://"))
        text_skip(&at, "http://");
    if (!text_skip(&at, "www."))
        text_skip(&at, "wiki.");
    if (!text_skip(&at, "bbchallenge.org/"))
        return false;
    text_skip(&at, "wiki/");
    *text = at;
    return true;
}

/* A gap once one more character has joined it. */
static enum gap widen(enum gap gap, char character)
{
    enum gap least = GAP_WIDE;
    if (character == '_')
        least = GAP_UNDERSCORE;
    else if (character == '\n')
        least = GAP_LINE;
    else if (character == ' ' && gap == GAP_NONE)
        least = GAP_SPACE;
    return MAX(gap, least);
}

/* Moves past all that may stand between entries, comments too, and counts the lines. */
static enum gap skip_gap(const char **text, size_t *line)
{
    enum gap gap = GAP_NONE;
    const char *at = *text;
    while (text_is_space(*at) || *at == '_' || *at == '#') {
        gap = widen(gap, *at);
        if (*at == '\n')
            ++*line;
        if (*at == '#')
            at += strcspn(at, "\n");
        else
            at++;
    }
    *text = at;
    return gap;
}

/* Collects the entries and the gaps between them. Where the rows end is decided afterwards. */
static bool scan(struct table *table, const char *text, struct reading *reading)
{
    size_t line = reading->first_line;
    enum gap gap = GAP_NONE;
    skip_gap(&text, &line); /* what comes before the first entry parts nothing */
    do {
        struct entry entry;
        if (!parse_entry(text, &entry))
            return REFUSE(
                reading, line,
                "entry %zu, \"%.3s\", is not a digit, L or R, and a letter, as in 1RB; nor "
                "is it ---",
                table->count + 1, text);
        if (table->count == MOST_ENTRIES)
            return REFUSE(reading, line,
                          "standard text has at most %d states and %d symbols; for a list of "
                          "machines, use tmdiff",
                          LETTERS, DIGITS);
        entry.before = gap;
        entry.line = line;
        table->entries[table->count++] = entry;
        text += ENTRY_LENGTH;
        gap = skip_gap(&text, &line);
    } while (*text);
    return true;
}

/* How many entries follow a gap of this width. */
static size_t count_gaps(const struct table *table, enum gap gap)
{
    size_t count = 0;
    for (size_t i = 1; i < table->count; i++)
        if (table->entries[i].before == gap)
            count++;
    return count;
}

/* Every row must end where the first one's length says it will. */
static bool check_rows(const struct table *table, enum gap separator, struct reading *reading)
{
    for (size_t i = 1; i <= table->count; i++) {
        const bool ends = i == table->count || table->entries[i].before == separator;
        const bool should_end = i % table->symbols == 0;
        if (ends != should_end)
            return REFUSE(reading, table->entries[i - 1].line,
                          "state %zu does not have %zu entries, as the first has; give each state "
                          "one entry a symbol",
                          (i - 1) / table->symbols + 1, table->symbols);
    }
    return true;
}

/* Sets `symbols`, the length of a row. */
static bool find_rows(struct table *table, struct reading *reading)
{
    enum gap widest = GAP_NONE;
    size_t written = 2; /* the symbols that the digits call for */
    for (size_t i = 0; i < table->count; i++) {
        widest = MAX(widest, table->entries[i].before);
        written = MAX(written, (size_t)(table->entries[i].write - '0') + 1);
    }
    const size_t line = table->entries[0].line;
    if (widest == GAP_UNDERSCORE && count_gaps(table, GAP_LINE) > 0)
        return REFUSE(reading, line, LIST_OF_MACHINES);

    /* Evenly spaced entries, as in "1RB 1LB 1LA 1RZ", leave only the digits to go by. */
    const bool spaced = widest != GAP_NONE && widest != GAP_UNDERSCORE;
    if (spaced && count_gaps(table, widest) == table->count - 1) {
        table->symbols = written;
        if (table->count % written != 0)
            return REFUSE(reading, line, AMBIGUOUS);
        return true;
    }

    /* With no gaps at all, there is one row. */
    table->symbols = widest == GAP_NONE ? table->count : 1;
    while (table->symbols < table->count && table->entries[table->symbols].before != widest)
        table->symbols++;
    /* Rows far longer than the digits in them are more likely whole machines. */
    if (widest != GAP_UNDERSCORE && table->symbols >= 2 * written)
        return REFUSE(reading, line, AMBIGUOUS);
    if (widest == GAP_NONE)
        return true;
    return check_rows(table, widest, reading);
}

/* What follows the machine's name in a link only tells the site how to show it. */
static bool cut_link(struct reading *reading, const char **name)
{
    struct entry first;
    if (!parse_entry(*name, &first))
        return REFUSE(reading, reading->first_line,
                      "this link does not spell out a machine, and nothing is fetched; copy the "
                      "machine's text, such as 1RB1LB_1LA1RZ, from the page");
    if (*skip_comments(text_next_line(*name)))
        return REFUSE(reading, reading->first_line, LIST_OF_MACHINES);
    *name = arena_text(&reading->machine->arena, *name, strcspn(*name, "&?#/\n"));
    return true;
}

/* The usual spelling of the table, however it was typed. */
static const char *spell(const struct table *table, struct arena *arena)
{
    char *text = arena_new(arena, table->count * (ENTRY_LENGTH + 1));
    char *end = text;
    for (size_t i = 0; i < table->count; i++) {
        const struct entry *entry = &table->entries[i];
        const char letters[] = {entry->write, entry->move, entry->state, '\0'};
        if (i > 0 && i % table->symbols == 0)
            *end++ = '_';
        end = stpcpy(end, entry->state == UNDEFINED ? "---" : letters);
    }
    return text;
}

/* Spells the machine that the lines would make if each column were a state, as on Wikipedia.
 * NULL if they would make none. */
static const char *spell_by_columns(const struct table *table, struct arena *arena)
{
    const size_t lines = count_gaps(table, GAP_LINE) + 1;
    const size_t columns = table->count / lines;
    if (lines == 1 || columns == 1 || lines * columns != table->count ||
        count_gaps(table, GAP_UNDERSCORE) > 0)
        return NULL;
    struct table turned = {.count = table->count, .symbols = lines};
    for (size_t i = 0; i < table->count; i++) {
        const struct entry *entry = &table->entries[i];
        const bool starts_line = i == 0 || entry->before == GAP_LINE;
        if (starts_line != (i % columns == 0) || (size_t)(entry->write - '0') >= lines)
            return NULL;
        turned.entries[i % columns * lines + i / columns] = *entry;
    }
    return spell(&turned, arena);
}

/* With no headings a line is a state, but the author may have meant otherwise. */
static void mention_columns(const struct table *table, bool read, struct reading *reading)
{
    const char *other = spell_by_columns(table, &reading->machine->arena);
    if (!other)
        return;
    if (!read)
        error_append(&reading->error, "; " IF_COLUMNS, other);
    else if (strcmp(reading->machine->name, other) != 0)
        NOTE(reading, table->entries[0].line,
             "each line is read as a state, which gives %s; " IF_COLUMNS, reading->machine->name,
             other);
}

/* An entry's place says when it applies: its row is the state, and its column the symbol read. */
static bool add_entry(struct reading *reading, const struct table *table, size_t index)
{
    const struct entry *entry = &table->entries[index];
    struct transition transition = {.from = (uint32_t)(index / table->symbols),
                                    .read = {(uint16_t)(index % table->symbols)},
                                    .write = {(uint16_t)(entry->write - '0')},
                                    .move = {entry->move == 'L' ? MOVE_LEFT : MOVE_RIGHT},
                                    .line = (uint32_t)entry->line};
    if (transition.write[0] >= table->symbols)
        return REFUSE(reading, entry->line,
                      "entry %zu writes %c, but each state has entries only for 0 to %zu",
                      index + 1, entry->write, table->symbols - 1);
    const size_t rows = table->count / table->symbols;
    const char letter[] = {entry->state, '\0'};
    const char *next = letter;
    /* "---" halts in Z, unless Z is one of the rows. */
    if (entry->state == UNDEFINED)
        next = rows < LETTERS ? "Z" : "halt";
    if (!named_state(reading, next, entry->line, &transition.to))
        return false;
    /* A letter past the last state halts. */
    if (transition.to >= rows)
        reading->machine->states.items[transition.to].ending = OUTCOME_HALT;
    return reading_add_transition(reading, &transition);
}

/* Symbols are named from 0, and states from A. */
static bool add_names(struct reading *reading, size_t symbols, size_t states)
{
    struct machine *machine = reading->machine;
    for (size_t i = 0; i < symbols; i++) {
        const char digit[] = {(char)('0' + i), '\0'};
        if (!machine_add_symbol(machine, digit, NULL, reading->first_line, &reading->error))
            return false;
    }
    for (size_t i = 0; i < states; i++) {
        const char letter[] = {(char)('A' + i), '\0'};
        if (!machine_add_state(machine, letter, NULL, reading->first_line, &reading->error))
            return false;
    }
    return true;
}

static bool build(struct reading *reading, const struct table *table)
{
    struct machine *machine = reading->machine;
    const size_t rows = table->count / table->symbols;
    if (rows > LETTERS || table->symbols > DIGITS)
        return REFUSE(reading, reading->first_line,
                      "standard text has at most %d states and %d symbols; put _ between states",
                      LETTERS, DIGITS);
    if (!add_names(reading, table->symbols, rows))
        return false;
    for (size_t i = 0; i < table->count; i++)
        if (!add_entry(reading, table, i))
            return false;
    machine->name = spell(table, &machine->arena);
    return true;
}

bool standard_read(struct reading *reading)
{
    const char *text = reading->text;
    struct table table = {0};
    if (headings_recognise(text))
        return headings_read(&table, reading) && build(reading, &table);
    if (skip_link(&text) && !cut_link(reading, &text))
        return false;
    const char *first = skip_comments(text);
    if (text_skip(&first, "machine")) /* the heading of a list */
        return REFUSE(reading, reading->first_line, LIST_OF_MACHINES);
    if (!scan(&table, text, reading))
        return false;
    const bool read = find_rows(&table, reading) && build(reading, &table);
    mention_columns(&table, read, reading);
    return read;
}

static bool is_one_machine(const char *text)
{
    SCOPED(reading) reading = {.text = text, .first_line = 1, .machine = machine_new("")};
    const bool read = standard_read(&reading);
    machine_free(reading.machine);
    return read;
}

/* A list has a line that is a whole machine: a link, entries with "_" between them, or as many
 * entries as two states have. Lines of the last kind are one machine's rows if they make one. */
bool looks_like_list(const char *text)
{
    enum { FEWEST_ENTRIES = 4 };
    if (recognise(text, "").kind != FILE_STANDARD || headings_recognise(text))
        return false;
    bool has_long_line = false;
    for (const char *at = skip_comments(text); *at; at = skip_comments(text_next_line(at))) {
        if (skip_link(&at))
            return true;
        struct entry entry;
        bool after_underscore = false;
        for (size_t count = 1; parse_entry(at, &entry); count++) {
            if (after_underscore)
                return true;
            has_long_line = has_long_line || count == FEWEST_ENTRIES;
            at += ENTRY_LENGTH;
            const size_t gap = strspn(at, "_ ");
            after_underscore = memchr(at, '_', gap) != NULL;
            at += gap;
        }
    }
    return has_long_line && !is_one_machine(text);
}
