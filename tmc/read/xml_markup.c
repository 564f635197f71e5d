/* A first look at XML, for faults that libxml2 is slow over, or words differently by version.
 *
 * One pass from each "<" to the end of what it opens. Two of the faults found here would cost
 * libxml2 quadratic time before any callback could object: it compares all of a tag's attributes
 * with each other, and copies a comment for each "--" in it. */
#include "tmc/read/reader.h"

enum { MOST_ATTRIBUTES = 64 };

struct scanner {
    struct reading *reading;
    const char *opening; /* the latest "<" */
    const char *at;
};

size_t xml_line_of(const struct reading *reading, const char *place)
{
    return reading->first_line - 1 + text_line_number(reading->text, place);
}

static bool refuse_unfinished(const struct scanner *scanner, const char *kind, const char *closer)
{
    return REFUSE(scanner->reading, xml_line_of(scanner->reading, scanner->opening),
                  "the file ends inside the %s that starts here; close it with %s", kind, closer);
}

static bool skip_section(struct scanner *scanner, const char *kind, const char *closer)
{
    const char *end = strstr(scanner->at, closer);
    if (!end)
        return refuse_unfinished(scanner, kind, closer);
    scanner->at = end + strlen(closer);
    return true;
}

/* The first "--" in a comment must be the start of its "-->". */
static bool skip_comment(struct scanner *scanner)
{
    const char *dashes = strstr(scanner->at, "--");
    if (dashes && dashes[2] && dashes[2] != '>')
        return REFUSE(scanner->reading, xml_line_of(scanner->reading, dashes),
                      "this is not well-formed XML: a comment cannot hold --; write - - instead");
    return skip_section(scanner, "comment", "-->");
}

/* Stops at the ">", or at a "<", which is for libxml2 to judge. */
static bool skip_tag(struct scanner *scanner)
{
    const char *at = scanner->at;
    const bool is_declaration = *at == '!';
    for (size_t values = 0;; values++) {
        at += strcspn(at, "<>\"'");
        if (*at != '"' && *at != '\'')
            break;
        if (values == MOST_ATTRIBUTES)
            return REFUSE(scanner->reading, xml_line_of(scanner->reading, scanner->opening),
                          "a tag has more than the limit of %d attributes", MOST_ATTRIBUTES);
        /* A value ends at its own kind of quote. Only in a declaration may it hold a "<". */
        const char stops[] = {*at, is_declaration ? '\0' : '<', '\0'};
        at++;
        at += strcspn(at, stops);
        if (!*at)
            return refuse_unfinished(scanner, "tag", "a quote and >");
        if (*at == '<') {
            /* libxml2 will refuse this value, and read no further. */
            scanner->at = at + strlen(at);
            return true;
        }
        at++;
    }
    scanner->at = at;
    if (!*at)
        return refuse_unfinished(scanner, "tag", ">");
    return true;
}

/* What may follow a "<":
 *
 *   !-- ... -->    ![CDATA[ ... ]]>    ? ... ?>    a tag or declaration, up to its > */
static bool skip_markup(struct scanner *scanner)
{
    if (text_skip(&scanner->at, "!--"))
        return skip_comment(scanner);
    if (text_skip(&scanner->at, "![CDATA["))
        return skip_section(scanner, "CDATA section", "]]>");
    if (text_skip(&scanner->at, "?"))
        return skip_section(scanner, "<?", "?>");
    return skip_tag(scanner);
}

bool xml_markup_check(struct reading *reading)
{
    struct scanner scanner = {reading, .at = reading->text};
    for (const char *at = strchr(scanner.at, '<'); at; at = strchr(scanner.at, '<')) {
        scanner.opening = at;
        scanner.at = at + 1;
        if (!skip_markup(&scanner))
            return false;
    }
    return true;
}
