/* Fetches a machine's text, and turns the non-breaking spaces of web pages into plain ones. In XML
 * that is done only to the layout, since there any character can be a symbol. */
#include "tmc/read/reader.h"

#include <unistd.h>

/* A slash, or a dot that is not part of the entry "...". */
static bool is_path(const char *argument)
{
    const char *at = argument + strcspn(argument, "./");
    while (text_skip(&at, "..."))
        at += strcspn(at, "./");
    return *at;
}

/* A file of that name wins, and a path is a path even if it is missing. */
bool looks_like_standard_argument(const char *argument)
{
    if (recognise(argument, "").kind != FILE_STANDARD || access(argument, F_OK) == 0)
        return false;
    return !is_path(argument) || strstr(argument, "bbchallenge.org/");
}

const char *pasted_name(const char *argument)
{
    if (looks_like_standard_argument(argument))
        return "<argument>";
    return file_name(argument);
}

/* Appends the text up to `end`, with plain spaces. */
static void add_plain(struct buffer *out, const char *text, const char *end)
{
    const size_t start = out->length;
    buffer_bytes(out, text, (size_t)(end - text));
    char *added = buffer_text(out) + start;
    lookalike_replace(added);
    out->length = start + strlen(added);
}

/* Copies up to the ">", with plain spaces outside the quoted values. Returns where it stopped. */
static const char *copy_tag(struct buffer *out, const char *at)
{
    for (;;) {
        const char *quote = at + strcspn(at, ">\"'");
        add_plain(out, at, quote);
        if (*quote == '>' || !*quote)
            return quote;
        /* No value holds a "<", so an apostrophe in a comment cannot swallow the next tag. */
        const char stops[] = {*quote, '<', '\0'};
        at = quote + 1 + strcspn(quote + 1, stops);
        if (*at == *quote)
            at++;
        buffer_bytes(out, quote, (size_t)(at - quote));
    }
}

/* Copies up to the next tag. Text that is all spaces is layout, unless it is one character before
 * an end tag, as a symbol in JFLAP's <read> is. */
static const char *copy_content(struct buffer *out, const char *at)
{
    const char *end = at + strcspn(at, "<");
    const size_t start = out->length;
    add_plain(out, at, end);
    const bool is_blank = !*text_skip_space(out->bytes + start);
    const bool is_symbol = out->length - start <= 1 && strncmp(end, "</", 2) == 0;
    if (!is_blank || is_symbol) {
        out->length = start;
        buffer_bytes(out, at, (size_t)(end - at));
    }
    return end;
}

void pasted_make_plain(struct buffer *text)
{
    const char *at = buffer_text(text);
    if (!lookalike_found(at))
        return;
    struct buffer plain = {0};
    add_plain(&plain, at, at + text->length);
    if (looks_like_xml(plain.bytes)) {
        plain.length = 0;
        while (*at) {
            at = copy_tag(&plain, copy_content(&plain, at));
            if (*at)
                buffer_char(&plain, *at++);
        }
    }
    buffer_free(text);
    *text = plain;
    buffer_text(text);
}

bool pasted_text(const char *argument, struct buffer *text, struct reading *reading)
{
    enum { MOST_MACHINE_BYTES = 256 << 20 };
    struct legacy legacy = {.encoding = reading->overrides.encoding};
    if (legacy.encoding && !decode_check_encoding(legacy.encoding, &reading->error))
        return false;
    if (looks_like_standard_argument(argument)) {
        buffer_add(text, argument);
    } else if (!file_read_legacy(argument, MOST_MACHINE_BYTES, &legacy, text, &reading->error)) {
        if (strstr(argument, "://"))
            error_append(&reading->error, "; nothing is fetched, so save the machine in a file");
        return false;
    }
    if (legacy.guessed_line)
        WARN(reading, legacy.guessed_line, GUESS_ADVICE);
    const size_t fenced_line = recognise_unfence(text);
    if (fenced_line)
        NOTE(reading, fenced_line, FENCE_NOTE);
    pasted_make_plain(text);
    return true;
}
