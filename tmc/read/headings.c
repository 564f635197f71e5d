/* Standard text's entries in a table whose headings say which way round it is.
 *
 *        0    1          |   | A   | B   |
 *   A   1RB  1LB         |---|-----|-----|
 *   B   1LA  1RZ         | 0 | 1RB | 1LA |
 *                        | 1 | 1LB | 1RZ |
 *
 * A heading is a state's letter or a symbol's digit. The headings of the rows or those of the
 * columns are enough, and any words may stand in the corner. */

#include "tmc/read/reader.h"

#define SEPARATORS " \t|,;:\""

/* One more than a row of 26 states and its heading, so that a longer row is noticed. */
enum { MOST_CELLS_A_ROW = LETTERS + 2 };

struct cell {
    const char *text;
    size_t length;
};

struct row {
    struct cell cells[MOST_CELLS_A_ROW];
    size_t count, line;
    const char *rest; /* the text after that line */
};

/* Headings are in upper case, and empty where the table gives none. */
struct grid {
    char row_headings[LETTERS + 1], column_headings[MOST_CELLS_A_ROW + 1];
    struct entry entries[LETTERS][LETTERS];
    size_t rows, columns;
};

bool parse_entry(const char *text, struct entry *entry)
{
    /* The long dash and the ellipsis are three bytes too. */
    if (text_skip(&text, "---") || text_skip(&text, "...") || text_skip(&text, "—") ||
        text_skip(&text, "…")) {
        *entry = (struct entry){.write = '1', .move = 'R', .state = UNDEFINED};
        return true;
    }
    if (!text_is_digit(text[0]))
        return false;
    const char move = text_upper(text[1]);
    if ((move != 'L' && move != 'R') || !text_is_letter(text[2]))
        return false;
    *entry = (struct entry){.write = text[0], .move = move, .state = text_upper(text[2])};
    return true;
}

/* A line such as "|---|---|" or "-------", but not the entries "--- ---". */
static bool is_ruled(const char *line, const char *end)
{
    if (line + strspn(line, SEPARATORS "-=+") != end)
        return false;
    return line + strspn(line, " \t,;-") != end ||
           strspn(line + strspn(line, " \t"), "-") != ENTRY_LENGTH;
}

/* Splits the next line that has cells. Comments and ruled lines have none. */
static bool next_row(struct row *row)
{
    row->count = 0;
    while (row->count == 0 && *row->rest) {
        const char *at = row->rest;
        const char *end = at + strcspn(at, "#\n");
        const bool ruled = is_ruled(at, end);
        for (at += strspn(at, SEPARATORS); at < end && !ruled; at += strspn(at, SEPARATORS)) {
            const size_t length = strcspn(at, SEPARATORS "#\n");
            if (row->count < MOST_CELLS_A_ROW)
                row->cells[row->count++] = (struct cell){at, length};
            at += length;
        }
        row->line++;
        row->rest = text_next_line(end);
    }
    return row->count > 0;
}

static bool is_heading(struct cell cell)
{
    return cell.length == 1 && (text_is_letter(*cell.text) || text_is_digit(*cell.text));
}

static bool parse_cell(struct cell cell, struct entry *entry)
{
    return cell.length == ENTRY_LENGTH && parse_entry(cell.text, entry);
}

/* The index of a row's first entry: 1 if it has a heading. */
static size_t first_entry(const struct row *row)
{
    return is_heading(row->cells[0]) ? 1 : 0;
}

static bool starts_with_entry(const struct row *row)
{
    struct entry entry;
    return first_entry(row) < row->count && parse_cell(row->cells[first_entry(row)], &entry);
}

/* Whether the line is just "A B ..." or "0 1 ...", after a corner if it has one. */
static bool is_in_order(const struct row *top)
{
    const size_t start = is_heading(top->cells[0]) ? 0 : 1;
    if (top->count < start + 2 || !strchr("A0", *top->cells[start].text))
        return false;
    for (size_t i = start + 1; i < top->count; i++)
        if (!is_heading(top->cells[i]) || *top->cells[i].text != *top->cells[i - 1].text + 1)
            return false;
    return true;
}

/* Moves `first` on to the first row of entries, and leaves in `top` what is above it, if any. */
static bool find_start(struct row *top, struct row *first)
{
    if (!next_row(first))
        return false;
    if (starts_with_entry(first))
        return first_entry(first) > 0;
    *top = *first;
    if (!is_heading(top->cells[top->count - 1]) || !next_row(first))
        return false;
    /* Under clear headings, even a slip in the first entry gets this reader's error. */
    return starts_with_entry(first) || (is_in_order(top) && first_entry(first) > 0);
}

bool headings_recognise(const char *text)
{
    return find_start(&(struct row){0}, &(struct row){.rest = text});
}

/* They are the last cells of the top line, so that the corner may hold anything. */
static void take_column_headings(struct grid *grid, const struct row *top)
{
    size_t start = top->count;
    while (start > 0 && is_heading(top->cells[start - 1]))
        start--;
    /* A corner of one letter, such as "Q", is one heading too many, and not the first. */
    const size_t count = top->count - start;
    if (count > 1 && count - 1 == grid->columns && !strchr("Aa0", *top->cells[start].text))
        start++;
    for (size_t i = start; i < top->count; i++)
        grid->column_headings[i - start] = text_upper(*top->cells[i].text);
    if (count > 0)
        grid->columns = top->count - start;
}

static bool add_row(struct grid *grid, const struct row *row, bool headed, struct reading *reading)
{
    const size_t first = first_entry(row);
    if (grid->rows == LETTERS || grid->columns > LETTERS)
        return REFUSE(reading, row->line, "a table has at most %d states and %d symbols", LETTERS,
                      DIGITS);
    if (headed != (first > 0) || row->count - first != grid->columns)
        return REFUSE(reading, row->line,
                      "this row should have %s%zu entries, such as 1RB; write --- for one that is "
                      "undefined",
                      headed ? "a heading and " : "", grid->columns);
    for (size_t i = 0; i < grid->columns; i++) {
        const struct cell cell = row->cells[first + i];
        struct entry *entry = &grid->entries[grid->rows][i];
        if (!parse_cell(cell, entry))
            return REFUSE(reading, row->line,
                          "\"%.*s\" is not a digit, L or R, and a letter, as in 1RB; nor is it ---",
                          text_shown(cell.length), cell.text);
        entry->line = row->line;
    }
    if (headed)
        grid->row_headings[grid->rows] = text_upper(*row->cells[0].text);
    grid->rows++;
    return true;
}

/* Finds the row or column of each state or symbol, whose names count from `name`. False if the
 * headings leave one out. */
static bool find_places(const char *headings, size_t count, char name, size_t places[])
{
    for (size_t i = 0; i < count; i++) {
        const char *found = strchr(headings, name + (int)i);
        if (*headings && !found)
            return false;
        places[i] = found ? (size_t)(found - headings) : i;
    }
    return true;
}

static bool fill_table(struct table *table, const struct grid *grid)
{
    const bool states_in_columns =
        text_is_letter(*grid->column_headings) || text_is_digit(*grid->row_headings);
    size_t rows[LETTERS] = {0};
    size_t columns[LETTERS] = {0};
    table->symbols = states_in_columns ? grid->rows : grid->columns;
    if (table->symbols > DIGITS ||
        !find_places(grid->row_headings, grid->rows, states_in_columns ? '0' : 'A', rows) ||
        !find_places(grid->column_headings, grid->columns, states_in_columns ? 'A' : '0', columns))
        return false;
    table->count = grid->rows * grid->columns;
    for (size_t r = 0; r < grid->rows; r++)
        for (size_t c = 0; c < grid->columns; c++) {
            const size_t index = states_in_columns ? c * grid->rows + r : r * grid->columns + c;
            table->entries[index] = grid->entries[rows[r]][columns[c]];
        }
    return true;
}

bool headings_read(struct table *table, struct reading *reading)
{
    struct row top = {0};
    struct row row = {.line = reading->first_line - 1, .rest = reading->text};
    if (!find_start(&top, &row))
        return REFUSE(reading, reading->first_line, "there is no table here");
    const bool headed = first_entry(&row) > 0;
    struct grid grid = {.columns = row.count - first_entry(&row)};
    take_column_headings(&grid, &top);
    do {
        if (!add_row(&grid, &row, headed, reading))
            return false;
    } while (next_row(&row));
    if (!fill_table(table, &grid))
        return REFUSE(reading, top.count ? top.line : grid.entries[0][0].line,
                      "the headings must be the states A, B, ... one way and the symbols 0, 1, ... "
                      "the other, each once and with none left out");
    return true;
}
