/* Reads a word list, as an editor or a spreadsheet saves it.
 *
 *   list      = { line } | { title } header { row }
 *   line      = word [ separator verdict ] | verdict
 *   separator = white space | "," | ";"
 *
 * A line is read from its end, since a word may hold spaces and commas. Rows are cut into cells at
 * the header's separator, as in CSV; but under a header of just a word and a verdict they are
 * lines, each with any separator. Any part may stand in double quotes. There are no comments, since
 * # is a common symbol. */
#include "engine/tmdiff/marking.h"

#define GAPS SPACES ",;"   /* what may part two fields, until a header says which does */
#define SEPARATORS "\t,; " /* in the order to try them; the space stands for any white space */
#define ABSENT SIZE_MAX    /* a column past the end of any row, whose cell is therefore empty */

enum { MOST_TITLE_ROWS = 10 };

enum column_role { COLUMN_WORD, COLUMN_VERDICT, COLUMN_OUTPUT, COLUMN_OTHER };

struct header {
    char separator; /* 0 if there is no header */
    size_t columns;
    size_t place[COLUMN_OTHER]; /* the column that has each role, or ABSENT */
    size_t others;              /* columns with a name that gives them no role */
    bool repeats;               /* two columns have one role */
};

struct reader {
    struct word_list *list;
    const char *file;
    size_t line;
    struct error *error;
    struct header header;
    struct row row;            /* the one that was last split */
    size_t split_words, whole; /* lines that look as if they had more columns, and that do not */
};

#define REFUSE(reader, ...) FAIL((reader)->error, (reader)->file, (reader)->line, __VA_ARGS__)

enum outcome verdict_named(const char *text)
{
    if (text_is_word(text, "accept"))
        return OUTCOME_ACCEPT;
    if (text_is_word(text, "reject"))
        return OUTCOME_REJECT;
    return OUTCOME_RUNNING;
}

/* Under a header, a verdict has more spellings. */
static enum outcome verdict_in_cell(const char *text)
{
    if (text_is_word(text, "yes") || text_is_word(text, "true") || text_is_word(text, "1"))
        return OUTCOME_ACCEPT;
    if (text_is_word(text, "no") || text_is_word(text, "false") || text_is_word(text, "0"))
        return OUTCOME_REJECT;
    return verdict_named(text);
}

/* Unlike 1 and 0, these are hardly ever a piece of a word. */
static bool is_spelt_verdict(const char *text)
{
    return text_is_letter(*text) && verdict_in_cell(text) != OUTCOME_RUNNING;
}

static bool is_empty_row(const char *text, const char *gaps)
{
    text += strspn(text, gaps);
    return !*text || *text == '\n';
}

/* Whether "accept" or "reject" stands by itself anywhere in the text's first line. */
static bool holds_verdict(const char *text)
{
    static const char gaps[] = GAPS "\"";
    for (text += strspn(text, gaps); *text && *text != '\n'; text += strspn(text, gaps)) {
        const char *end = text + strcspn(text, GAPS "\"\n");
        if ((text_skip(&text, "accept") || text_skip(&text, "reject")) && text == end)
            return true;
        text = end;
    }
    return false;
}

/* Where the line's last field starts. */
static size_t find_last_field(const char *line)
{
    size_t start = strlen(line);
    while (start > 0 && !strchr(GAPS, line[start - 1]))
        start--;
    return start;
}

/* A name may be made of several, as "Expected output" is; the last one counts. */
static enum column_role role_named(const char *name)
{
    static const struct {
        const char *name;
        enum column_role role;
    } names[] = {
        {"word", COLUMN_WORD},       {"input", COLUMN_WORD},     {"expected", COLUMN_VERDICT},
        {"verdict", COLUMN_VERDICT}, {"result", COLUMN_VERDICT}, {"outcome", COLUMN_VERDICT},
        {"accept", COLUMN_VERDICT},  {"output", COLUMN_OUTPUT},
    };
    enum column_role role = COLUMN_OTHER;
    while (*name) {
        size_t i = 0;
        while (i < COUNT_OF(names) && !text_skip(&name, names[i].name))
            i++;
        if (i == COUNT_OF(names))
            return COLUMN_OTHER;
        role = names[i].role;
        name += strspn(name, " \n_?:");
    }
    return role;
}

/* Whether the name ends as that of a column of verdicts does, and as no word's line can. */
static bool ends_as_heading(const char *name)
{
    name += find_last_field(name);
    return role_named(name) == COLUMN_VERDICT && verdict_named(name) == OUTCOME_RUNNING;
}

/* Gives the row's cells their roles. False if it is no header. */
static bool name_columns(const struct row *row, char separator, struct header *header)
{
    *header = (struct header){.separator = separator, .place = {ABSENT, ABSENT, ABSENT}};
    size_t named = 0;
    size_t first = 0;
    size_t last = 0;
    for (size_t i = 0; i < row->starts.count; i++) {
        const enum column_role role = role_named(row_cell(row, i));
        /* Among spaces, "expected result" is one column. */
        if (separator == ' ' && i > 0 && role != COLUMN_OTHER &&
            role == role_named(row_cell(row, i - 1)))
            continue;
        const size_t column = header->columns++;
        if (!*row_cell(row, i))
            continue;
        if (named++ == 0)
            first = i;
        last = i;
        if (role == COLUMN_OTHER) {
            header->others++;
        } else {
            header->repeats |= header->place[role] != ABSENT;
            header->place[role] = column;
        }
    }
    const bool ends_in_verdicts = named > 1 && ends_as_heading(row_cell(row, last));
    const bool names_words = header->place[COLUMN_WORD] != ABSENT;
    /* Of two columns, as in "Test string,Right result", the first can only be the words. */
    if (ends_in_verdicts && named == 2 && separator != ' ')
        *header = (struct header){separator, header->columns, .place = {first, last, ABSENT}};
    else if (ends_in_verdicts && !names_words && separator == ' ')
        *header = (struct header){separator, 2, .place = {0, 1, ABSENT}};
    return names_words || ends_in_verdicts;
}

/* Returns the row after the one at `text`, if that is a header; or else NULL. */
static const char *read_header(const char *text, struct row *row, struct header *header)
{
    for (const char *separator = SEPARATORS; *separator; separator++) {
        /* A row of cells may have a remark such as "the shortest word" in one of them. */
        if (*separator == ' ' && !is_empty_row(text + strcspn(text, ",;\n"), GAPS))
            break;
        const char *next = row_split(text, *separator, row);
        if ((row->starts.count > 1 || *separator == ' ') && name_columns(row, *separator, header))
            return next;
    }
    return NULL;
}

/* Finds the header, if any, and its line. Returns where the words start. */
static const char *find_header(struct reader *reader, const char *text)
{
    const char *words = text;
    bool after_bare_word = false;
    size_t titles = 0;
    for (const char *at = text; *at && titles <= MOST_TITLE_ROWS; at = text_next_line(at)) {
        if (at < words || is_empty_row(at, GAPS))
            continue;
        struct header header;
        const char *next = read_header(at, &reader->row, &header);
        /* In a list of bare words, "input" may be just another. */
        const bool is_header = next && !(after_bare_word && header.columns == 1);
        if (holds_verdict(at) && (!is_header || (words != text && header.separator == ' ')))
            break;
        if (is_header) {
            reader->header = header;
            reader->line = text_line_number(text, at);
            words = next;
            /* A title such as "Word list" reads as a header too, so a later one may replace it. */
            if (header.separator != ' ' || header.columns == 1)
                break;
        }
        after_bare_word = strcspn(at, " \n") == strcspn(at, "\n");
        titles++;
    }
    return words;
}

static bool check_header(struct reader *reader)
{
    const struct header *header = &reader->header;
    if (header->place[COLUMN_WORD] == ABSENT)
        return REFUSE(reader, "the header does not say which column holds the words; call that one "
                              "\"word\"");
    if (header->repeats)
        return REFUSE(reader, "the header has two columns of words, of verdicts or of outputs; "
                              "give another name to the one that should be passed over");
    if (!reader->list->has_model && header->others > 0 && header->place[COLUMN_VERDICT] == ABSENT &&
        header->place[COLUMN_OUTPUT] == ABSENT)
        error_set(&reader->list->warning, reader->file, reader->line,
                  "no column is called \"expected\" or \"output\", so the words are only run");
    return true;
}

static const char *keep_text(struct reader *reader, const char *text)
{
    return typed_means_empty(text) ? "" : arena_string(&reader->list->arena, text);
}

static bool refuse_verdict(struct reader *reader, const char *text)
{
    return REFUSE(reader,
                  "\"%.80s\" is not a verdict; write accept or reject, call the column \"output\" "
                  "if it holds outputs, or put the word in double quotes if this is part of it",
                  text);
}

/* A row that has slipped against its header would test the wrong thing, or nothing. */
static bool check_cells(struct reader *reader)
{
    const struct header *header = &reader->header;
    const struct row *row = &reader->row;
    const size_t cells = row->starts.count;
    const size_t verdicts = header->place[COLUMN_VERDICT];
    bool fits = cells > header->place[COLUMN_WORD];
    for (size_t i = header->columns; i < cells; i++)
        fits = fits && !*row_cell(row, i);
    /* Among spaces, nothing but a verdict shows which cell was left out. */
    if (header->separator == ' ' && cells < header->columns)
        fits = fits && cells - 1 == verdicts;
    if (!fits)
        return REFUSE(reader,
                      "the header has %zu columns, but this row has %zu; put double quotes around "
                      "a cell that holds the separator, and write \"\" for one that is empty",
                      header->columns, cells);
    if (*row_cell(row, verdicts))
        return verdict_in_cell(row_cell(row, verdicts)) ||
               refuse_verdict(reader, row_cell(row, verdicts));
    for (size_t i = 0; i < cells; i++) {
        const bool misplaced = verdicts == ABSENT
                                   ? verdict_named(row_cell(row, i)) != OUTCOME_RUNNING
                                   : i == header->place[COLUMN_WORD];
        if (misplaced && i != header->place[COLUMN_OUTPUT] && holds_verdict(row_cell(row, i)))
            return REFUSE(reader,
                          "column %zu has a verdict, but the header does not call it \"expected\"",
                          i + 1);
    }
    return true;
}

static bool read_row(struct reader *reader)
{
    const size_t *place = reader->header.place;
    const char *text = row_cell(&reader->row, place[COLUMN_WORD]);
    const char *output = row_cell(&reader->row, place[COLUMN_OUTPUT]);
    if (!check_cells(reader))
        return false;
    if (strchr(text, '\n') || strchr(output, '\n'))
        return REFUSE(reader, "a word or an output runs over the end of the line; take out the "
                              "line break, or the stray double quote");
    const struct word word = {.text = keep_text(reader, text),
                              .expected =
                                  verdict_in_cell(row_cell(&reader->row, place[COLUMN_VERDICT])),
                              .output = *output ? keep_text(reader, output) : NULL,
                              .line = reader->line};
    VECTOR_PUSH(reader->list->words, word);
    return true;
}

static bool read_rows(struct reader *reader, const char *text, const char *gaps)
{
    while (*text) {
        const char *next = row_split(text, reader->header.separator, &reader->row);
        if (!is_empty_row(text, gaps) && !read_row(reader))
            return false;
        reader->line += text_line_number(text, next) - 1;
        text = next;
    }
    return true;
}

static void trim_end(char *text, const char *unwanted)
{
    size_t length = strlen(text);
    while (length > 0 && strchr(unwanted, text[length - 1]))
        length--;
    text[length] = '\0';
}

/* The text without the quotes around it, if it has any. Valid until a row is next split. */
static const char *unquote(struct reader *reader, const char *text)
{
    const size_t length = strlen(text);
    if (length < 2 || text[0] != '"' || text[length - 1] != '"')
        return text;
    reader->row.text.length = 0;
    csv_unquote(&reader->row.text, text + 1, text + length - 1);
    return buffer_text(&reader->row.text);
}

/* The separator before the field at `start`, and in `end` where the word before that ends. */
static char find_separator(const char *line, size_t start, size_t *end)
{
    *end = text_trimmed_length(line, start);
    /* With a space after it, a semicolon is more likely the word's last symbol. */
    if (*end == 0 || (line[*end - 1] != ',' && line[start - 1] != ';'))
        return memchr(line + *end, '\t', start - *end) ? '\t' : ' ';
    const char separator = line[*end - 1];
    *end = text_trimmed_length(line, *end - 1);
    return separator;
}

/* As part of the word, a misspelt or misplaced verdict would leave a test that cannot fail. */
static bool check_no_verdict(struct reader *reader, const char *line, const char *field)
{
    struct suggestion suggestion = {.word = field};
    suggestion_offer(&suggestion, "accept");
    suggestion_offer(&suggestion, "reject");
    if (suggestion.best)
        return REFUSE(reader,
                      "\"%s\" is not a verdict; write \"%s\", or put a verdict after it if it is "
                      "part of the word",
                      field, suggestion.best);
    if (holds_verdict(line))
        return REFUSE(reader, "the verdict must end the line, unless a header names the columns, "
                              "as \"expected,word\" or \"word,expected,note\" does");
    return true;
}

/* Whether this separator would cut the word into columns, which are then in the reader's row. */
static bool splits(struct reader *reader, const char *word, char separator)
{
    if (strchr(buffer_text(&reader->list->inner_separators), separator))
        return false;
    row_split(word, separator, &reader->row);
    return reader->row.starts.count > 1;
}

/* Says what a line may mean, with the header for each meaning. */
static void describe_doubt(const struct reader *reader, const char *word, char separator,
                           bool has_verdict, struct error *doubt)
{
    char gap[] = " "; /* a tab would not show */
    if (separator != '\t')
        gap[0] = separator;
    error_set(doubt, reader->file, reader->line,
              "\"%.80s\" could be one word or several columns; add a header%s that says which: ",
              word, separator == '\t' ? ", with tabs," : "");
    if (has_verdict)
        error_append(doubt,
                     "\"word%sexpected\" for one word, \"word%soutput%sexpected\" for a word and "
                     "its output, or \"id%sword%sexpected\" to pass over the first column",
                     gap, gap, gap, gap, gap);
    else
        error_append(doubt,
                     "\"word\" for one word, \"word%sexpected\" for a word and its verdict, or "
                     "\"word%soutput\" for a word and its output; a title may stand above it",
                     gap, gap);
}

/* With no header, a separator within a word may part columns. The list is refused if this line
 * makes that likely, or later if most lines are so; and otherwise it gets a warning. `separator` is
 * the one before the verdict, if there is a verdict. */
static bool weigh_columns(struct reader *reader, const char *word, char separator,
                          enum outcome expected)
{
    const bool has_verdict = expected != OUTCOME_RUNNING;
    for (const char *inner = SEPARATORS; *inner; inner++) {
        if ((has_verdict && *inner != separator && *inner != '\t') || !splits(reader, word, *inner))
            continue;
        const char *last = row_cell(&reader->row, reader->row.starts.count - 1);
        const bool may_be_title = !has_verdict && reader->list->words.count == 0;
        if (*inner == '\t' || may_be_title || is_spelt_verdict(last)) {
            describe_doubt(reader, word, *inner, has_verdict, reader->error);
            return false;
        }
        if (reader->split_words++ == 0)
            describe_doubt(reader, word, *inner, has_verdict, &reader->list->warning);
        return true;
    }
    /* Even a list of outputs would have none for these. */
    if (*word && expected != OUTCOME_REJECT)
        reader->whole++;
    return true;
}

static bool read_line(struct reader *reader, char *line)
{
    const struct header *header = &reader->header;
    const bool has_verdicts = header->separator && header->place[COLUMN_VERDICT] != ABSENT;
    /* A tab before a lone verdict ends the cell of the empty word. Any other only indents. */
    const size_t indent = strspn(line, SPACES);
    const bool has_empty_word = has_verdicts && memchr(line, '\t', indent) &&
                                verdict_in_cell(unquote(reader, line + indent));
    if (!has_empty_word)
        line += indent;

    const size_t start = find_last_field(line);
    const char *field = unquote(reader, line + start);
    size_t end = 0;
    const char separator = find_separator(line, start, &end);
    struct word word = {.expected = verdict_named(field), .line = reader->line};
    const bool in_column = separator == header->separator || separator == '\t';
    if (has_verdicts && start > 0 && (in_column || is_spelt_verdict(field)))
        word.expected = verdict_in_cell(field);

    if (word.expected != OUTCOME_RUNNING)
        line[end] = '\0';
    else if (start > 0 && !check_no_verdict(reader, line, field))
        return false;
    else if (has_verdicts && splits(reader, line, header->separator))
        return refuse_verdict(reader, row_cell(&reader->row, reader->row.starts.count - 1));
    if (!header->separator && !weigh_columns(reader, line, separator, word.expected))
        return false;
    word.text = keep_text(reader, unquote(reader, line));
    VECTOR_PUSH(reader->list->words, word);
    return true;
}

static bool read_lines(struct reader *reader, char *text, const char *gaps)
{
    for (char *line = text_line(&text); line; line = text_line(&text), reader->line++) {
        if (is_empty_row(line, gaps))
            continue;
        trim_end(line, gaps);
        if (!read_line(reader, line))
            return false;
    }
    if (reader->split_words > reader->whole) {
        *reader->error = reader->list->warning;
        return false;
    }
    return true;
}

static bool has_only_lines(const struct header *header)
{
    const bool is_pair = header->place[COLUMN_VERDICT] == header->columns - 1;
    return header->place[COLUMN_WORD] == 0 && header->place[COLUMN_OUTPUT] == ABSENT &&
           header->others == 0 && (is_pair || header->columns == 1);
}

static bool read_list(struct reader *reader, char *text)
{
    char *words = text + (find_header(reader, text) - text);
    const char separator = reader->header.separator;
    if (separator && !check_header(reader))
        return false;
    reader->line = text_line_number(text, words);
    /* Once a header has named the separator, a comma or semicolon that is not it may be a word. */
    const char named_gaps[] = {' ', '\t', separator, '\0'};
    const char *gaps = separator && separator != ' ' ? named_gaps : GAPS;
    if (!separator || has_only_lines(&reader->header))
        return read_lines(reader, words, gaps);
    return read_rows(reader, words, gaps);
}

bool word_list_parse(struct word_list *list, const char *file, struct error *error)
{
    char *text = buffer_text(&list->text);
    lookalike_replace(text);
    /* Excel's hint at the separator is not needed. Its line stays, to be counted. */
    if (strncmp(text, "sep=", strlen("sep=")) == 0 && strcspn(text, "\n") == strlen("sep=;"))
        text += strlen("sep=;");
    struct reader reader = {.list = list, .file = file, .error = error};
    const bool read = read_list(&reader, text);
    buffer_free(&reader.row.text);
    free(reader.row.starts.items);
    if (read && list->words.count == 0)
        return FAIL(error, file, 1,
                    "the list has no words; write one to a line, as in \"abba accept\"");
    return read;
}

void word_list_free(struct word_list *list)
{
    free(list->words.items);
    buffer_free(&list->text);
    buffer_free(&list->inner_separators);
    arena_free(&list->arena);
}
