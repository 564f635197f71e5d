/* Mending YAML for libyaml, and tracing the lines of a string back to the file. */
#include "tmc/read/reader.h"

struct mender {
    const char *at;
    struct buffer *out;
    size_t depth;     /* of brackets and braces */
    bool node_starts; /* here, so a quote or "&" is syntax and not part of a plain scalar */
};

static void copy(struct mender *mender, size_t length)
{
    buffer_bytes(mender->out, mender->at, length);
    mender->at += length;
}

/* js-yaml counts the spaces that open a line, and passes over a tab and any space after it. */
static void mend_indentation(struct mender *mender)
{
    copy(mender, strspn(mender->at, " "));
    mender->at += strspn(mender->at, " \t");
    mender->node_starts = true;
}

/* A doubled single quote needs no care: it looks like the start of another string. */
static void copy_string(struct mender *mender)
{
    const char quote = *mender->at;
    const char *end = mender->at + 1;
    while (*end && *end != quote) {
        if (quote == '"' && *end == '\\' && end[1])
            end++;
        end++;
    }
    if (*end)
        end++;
    copy(mender, (size_t)(end - mender->at));
}

/* libyaml allows only letters, digits, "_" and "-" in an anchor, so others become "-" and hex. */
static void mend_anchor(struct mender *mender)
{
    copy(mender, 1);
    while (!strchr(" \t\n,[]{}", *mender->at)) {
        if (text_is_letter(*mender->at) || text_is_digit(*mender->at))
            copy(mender, 1);
        else
            buffer_format(mender->out, "-%02x", (unsigned char)*mender->at++);
    }
}

/* One character that is not white space, and not in a string, an anchor or a comment. */
static void mend_character(struct mender *mender)
{
    const char character = *mender->at;
    const bool in_flow = mender->depth > 0;
    copy(mender, 1);
    if (strchr("[{", character) && (in_flow || mender->node_starts)) {
        mender->depth++;
        mender->node_starts = true;
    } else if (in_flow && strchr("]}", character)) {
        mender->depth--;
        mender->node_starts = false;
    } else if (in_flow && character == ':' && strchr(",]}", *mender->at)) {
        buffer_char(mender->out, ' '); /* as in {write: x, R:} */
    } else {
        const bool ends_key = character == ':' && text_is_space(*mender->at);
        mender->node_starts = ends_key || (in_flow && character == ',');
    }
}

void yaml_mend(const char *text, struct buffer *mended)
{
    struct mender mender = {.at = text, .out = mended};
    mend_indentation(&mender);
    while (*mender.at) {
        const char character = *mender.at;
        if (character == '#' && (mender.at == text || text_is_space(mender.at[-1]))) {
            /* Comments go, since libyaml refuses control characters even there. */
            mender.at += strcspn(mender.at, "\n");
        } else if (text_is_space(character)) {
            copy(&mender, 1);
            if (character == '\n')
                mend_indentation(&mender);
        } else if (mender.node_starts && strchr("'\"", character)) {
            copy_string(&mender);
        } else if (mender.node_starts && strchr("&*", character)) {
            mend_anchor(&mender);
        } else {
            mend_character(&mender);
        }
    }
}

/* A place in the spelling of a string. */
struct spelling {
    const char *at;
    char quote; /* or the "|" or ">" of a block */
    size_t line;
};

/* Moves past white space, whether it is written out or escaped. */
static void skip_space(struct spelling *spelling)
{
    for (;; spelling->at++) {
        const char *at = spelling->at;
        if (spelling->quote == '"' && *at == '\\' && at[1] && strchr("nrtvf \t\n", at[1]))
            spelling->at++;
        else if (!text_is_space(*at))
            return;
        if (*spelling->at == '\n')
            spelling->line++;
    }
}

/* Moves past the spelling of one character. */
static void skip_character(struct spelling *spelling)
{
    size_t count = 1;
    if (spelling->quote == '\'' && *spelling->at == '\'')
        count = strlen("''");
    if (spelling->quote == '"' && *spelling->at == '\\') {
        count = strlen("\\\\");
        if (spelling->at[1] == 'x')
            count = strlen("\\x00");
        if (spelling->at[1] == 'u')
            count = strlen("\\u0000");
        if (spelling->at[1] == 'U')
            count = strlen("\\U00000000");
    }
    for (; count > 0 && *spelling->at; count--)
        text_next(&spelling->at);
}

/* Finds the node in the text, and moves past any anchor and tag, and comments after them. */
static struct spelling find_spelling(const struct node *string, const char *text, size_t first_line)
{
    for (size_t line = first_line; line < string->line; line++)
        text = text_next_line(text);
    for (size_t column = 0; column < string->column && *text; column++)
        text_next(&text);
    struct spelling spelling = {.at = text, .line = string->line};
    /* An empty string may have no spelling, and what follows is then another node's. */
    while (*string->text && *spelling.at && strchr("&!#", *spelling.at)) {
        spelling.at += strcspn(spelling.at, *spelling.at == '#' ? "\n" : " \t\n");
        skip_space(&spelling);
    }
    spelling.quote = *spelling.at;
    return spelling;
}

/* Folding and indentation change only white space, so the two texts keep in step on the rest. */
void yaml_map_lines(const struct node *string, const char *text, size_t first_line, line_map *map)
{
    struct spelling spelling = find_spelling(string, text, first_line);
    if (spelling.quote == '|' || spelling.quote == '>')
        spelling.at += strcspn(spelling.at, "\n");
    else if (spelling.quote == '"' || spelling.quote == '\'')
        spelling.at++;

    skip_space(&spelling);
    VECTOR_PUSH(*map, spelling.line);
    for (const char *value = string->text; *value; text_next(&value)) {
        if (*value == '\n' && value[1])
            VECTOR_PUSH(*map, spelling.line);
        if (!text_is_space(*value)) {
            skip_character(&spelling);
            skip_space(&spelling);
        }
    }
}
