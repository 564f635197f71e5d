/* The cells of a spreadsheet saved as text: cutting a row into them, and writing one that stays
 * text when it is opened. */
#include "engine/tmdiff/marking.h"

/* Within quotes a spreadsheet writes a quote twice. */
void csv_unquote(struct buffer *out, const char *at, const char *end)
{
    for (; at < end; at++) {
        buffer_char(out, *at);
        if (at[0] == '"' && at[1] == '"')
            at++;
    }
}

/* Appends the cell at `at`, and returns where it ends. Quotes count only around a whole cell, which
 * may then hold separators and line ends. */
static const char *read_cell(const char *at, char separator, struct buffer *out)
{
    const char *padding = separator == '\t' ? " " : SPACES;
    const char ends[] = {'\n', separator, separator == ' ' ? '\t' : '\0', '\0'};
    at += strspn(at, padding);
    const char *quote = *at == '"' ? strchr(at + 1, '"') : NULL;
    while (quote && quote[1] == '"')
        quote = strchr(quote + 2, '"');
    if (quote && strcspn(quote + 1, ends) <= strspn(quote + 1, padding)) {
        csv_unquote(out, at + 1, quote);
        return quote + 1 + strspn(quote + 1, padding);
    }
    const size_t length = strcspn(at, ends);
    buffer_bytes(out, at, text_trimmed_length(at, length));
    return at + length + strspn(at + length, padding);
}

const char *row_split(const char *at, char separator, struct row *row)
{
    row->text.length = 0;
    row->starts.count = 0;
    for (;;) {
        VECTOR_PUSH(row->starts, row->text.length);
        at = read_cell(at, separator, &row->text);
        buffer_char(&row->text, '\0');
        if (!*at || *at == '\n')
            return text_next_line(at);
        if (separator != ' ')
            at++;
    }
}

const char *row_cell(const struct row *row, size_t column)
{
    return column < row->starts.count ? row->text.bytes + row->starts.items[column] : "";
}

/* Whether these letters may be part of a number, a time or a date, as in 1e5, 3pm or Mar1. */
static bool is_part_of_value(const char *letters, size_t length)
{
    static const char *const parts[] = {"e",   "t",   "a",   "p",   "am",  "pm",
                                        "jan", "feb", "mar", "apr", "may", "jun",
                                        "jul", "aug", "sep", "oct", "nov", "dec"};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const char *at = letters;
        const bool is_month = strlen(parts[i]) == strlen("jan");
        if (text_skip(&at, parts[i]) && (is_month || at == letters + length))
            return true;
    }
    return false;
}

/* Whether a spreadsheet might take the text for a formula or a value, even in quotes. */
static bool needs_apostrophe(const char *text)
{
    if ((*text && strchr("=+-@#' ", *text)) || text_is_word(text, "true") ||
        text_is_word(text, "false"))
        return true;
    for (const char *at = text; *at;) {
        size_t length = 0;
        while (text_is_letter(at[length]))
            length++;
        if (length > 0 && !is_part_of_value(at, length))
            return false;
        at += MAX(length, 1);
    }
    return strpbrk(text, "0123456789") != NULL;
}

/* Quotes go round a semicolon too, at which LibreOffice would split the cell. */
void csv_write_cell(const char *text, struct buffer *out)
{
    SCOPED(buffer) shown = {0};
    if (needs_apostrophe(text))
        buffer_char(&shown, '\'');
    buffer_visible(&shown, text);
    const char *quote = strpbrk(buffer_text(&shown), ",;\" ") ? "\"" : "";
    buffer_add(out, quote);
    for (const char *at = shown.bytes; *at; at++) {
        if (*at == '"')
            buffer_char(out, '"');
        buffer_char(out, *at);
    }
    buffer_add(out, quote);
}
