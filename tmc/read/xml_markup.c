/* A first look at XML, for faults that libxml2 is slow over, or words differently by version.
 *
 * One pass from each "<" to the end of what it opens. Two of the faults found here would cost
 * libxml2 quadratic time before any callback could object: it compares all of a tag's attributes
 * with each other, and copies a comment for each "--" in it. */
#include "tmc/read/reader.h"

enum { MOST_ATTRIBUTES = 64 };

size_t xml_line_of(const struct reading *reading, const char *place)
{
    return reading->first_line - 1 + text_line_number(reading->text, place);
}

static bool refuse_unfinished(struct reading *reading, const char *opening, const char *kind,
                              const char *closer)
{
    return REFUSE(reading, xml_line_of(reading, opening),
                  "the file ends inside the %s that starts here; close it with %s", kind, closer);
}

/* Moves from just after its opening to just after its closer. */
static bool skip_section(struct reading *reading, const char **text, const char *kind,
                         const char *closer)
{
    const char *end = strstr(*text, closer);
    if (!end)
        return refuse_unfinished(reading, *text, kind, closer);
    *text = end + strlen(closer);
    return true;
}

/* The first "--" in a comment must be the start of its "-->". */
static bool skip_comment(struct reading *reading, const char **text)
{
    const char *dashes = strstr(*text, "--");
    if (dashes && dashes[2] && dashes[2] != '>')
        return REFUSE(reading, xml_line_of(reading, dashes),
                      "this is not well-formed XML: a comment cannot hold --; write - - instead");
    return skip_section(reading, text, "comment", "-->");
}

/* Stops at the ">", or at a "<", which is for libxml2 to judge. */
static bool skip_tag(struct reading *reading, const char **text)
{
    const char *at = *text;
    const bool is_declaration = *at == '!';
    for (size_t values = 0;; values++) {
        at += strcspn(at, "<>\"'");
        if (*at != '"' && *at != '\'')
            break;
        if (values == MOST_ATTRIBUTES)
            return REFUSE(reading, xml_line_of(reading, *text),
                          "a tag has more than the limit of %d attributes", MOST_ATTRIBUTES);
        /* A value ends at its own kind of quote. Only in a declaration may it hold a "<". */
        const char stops[] = {*at, is_declaration ? '\0' : '<', '\0'};
        at++;
        at += strcspn(at, stops);
        if (!*at)
            return refuse_unfinished(reading, *text, "tag", "a quote and >");
        if (*at == '<') {
            /* libxml2 will refuse this value, and read no further. */
            *text = at + strlen(at);
            return true;
        }
        at++;
    }
    if (!*at)
        return refuse_unfinished(reading, *text, "tag", ">");
    *text = at;
    return true;
}

/* What may follow a "<":
 *
 *   !-- ... -->    ![CDATA[ ... ]]>    ? ... ?>    a tag or declaration, up to its > */
static bool skip_markup(struct reading *reading, const char **text)
{
    if (text_skip(text, "!--"))
        return skip_comment(reading, text);
    if (text_skip(text, "![CDATA["))
        return skip_section(reading, text, "CDATA section", "]]>");
    if (text_skip(text, "?"))
        return skip_section(reading, text, "<?", "?>");
    return skip_tag(reading, text);
}

bool xml_markup_check(struct reading *reading)
{
    for (const char *at = strchr(reading->text, '<'); at; at = strchr(at, '<')) {
        at++;
        if (!skip_markup(reading, &at))
            return false;
    }
    return true;
}
