/* XML into a tree. libxml2 parses, and its callbacks build the tree. Its own tree would take ten
 * times the memory, and could not be stopped at a limit. */
#include "tmc/read/reader.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <libxml/parserInternals.h>
#include <libxml/valid.h>
#include <pthread.h>
#ifdef LIBXML2_SONAME
#include <dlfcn.h>
#endif

/* ---- The library ----
 *
 * As many systems build it, libxml2 brings ICU and the C++ library with it, and loading those takes
 * longer than compiling most machines. So where configure has found its name, it is loaded only
 * when there is XML to read. Elsewhere it is linked as usual. */

#define LIBXML2_FUNCTIONS(X)   \
    X(xmlCreatePushParserCtxt) \
    X(xmlCtxtUseOptions)       \
    X(xmlFreeDoc)              \
    X(xmlFreeEnumeration)      \
    X(xmlFreeParserCtxt)       \
    X(xmlInitParser)           \
    X(xmlParseChunk)           \
    X(xmlSAX2GetLineNumber)    \
    X(xmlStopParser)

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares a member */
#define AS_MEMBER(name) __typeof__(name) *name;

static struct {
    LIBXML2_FUNCTIONS(AS_MEMBER)
    struct error problem; /* why it could not be loaded, if there is a message */
} libxml2;

#ifdef LIBXML2_SONAME
/* ISO C has no cast from data to a function; POSIX promises that the bytes will do. */
static void find_function(void *library, const char *name, void *function)
{
    void *address = library ? dlsym(library, name) : NULL;
    memcpy(function, (void *)&address, sizeof address);
    if (!address && !*libxml2.problem.message)
        error_set(&libxml2.problem, NULL, 0, "%s", dlerror());
}
#define AS_BINDING(name) find_function(library, #name, (void *)&libxml2.name);
#else
#define AS_BINDING(name) libxml2.name = name;
#endif

/* Only once: libxml2 cannot safely start itself in several threads at a time. */
static void start_libxml2(void)
{
#ifdef LIBXML2_SONAME
    void *library = dlopen(LIBXML2_SONAME, RTLD_LAZY | RTLD_LOCAL);
#endif
    LIBXML2_FUNCTIONS(AS_BINDING)
    if (!*libxml2.problem.message)
        libxml2.xmlInitParser();
}

/* ---- The tree ---- */

enum { MOST_DEPTH = 100, MOST_ELEMENTS = 4000000 };

/* Older versions of libxml2 search an unfinished tag or comment afresh with every piece, so the
 * pieces are as large as it allows: any machine file is one. */
enum { PIECE = 1000000000 };

/* How libxml2 passes each attribute: as this row of pointers. */
enum { ATTRIBUTE_NAME, ATTRIBUTE_PREFIX, ATTRIBUTE_URI, VALUE_START, VALUE_END, ATTRIBUTE_FIELDS };

/* An element whose end tag is still to come. */
struct open_element {
    struct element *element;
    struct element **last_link; /* where its next child goes */
    size_t text_start;          /* where its character data starts in the builder's `text` */
};

struct builder {
    xmlParserCtxtPtr parser;
    struct reading *reading;
    size_t lines_before; /* in the file, before the first that libxml2 is given */
    size_t depth, elements;
    struct open_element open[MOST_DEPTH + 1]; /* the first stands for the document */
    struct buffer text;                       /* of all open elements, innermost last */
    bool failed;
};

static size_t current_line(const struct builder *builder)
{
    return builder->lines_before + (size_t)libxml2.xmlSAX2GetLineNumber(builder->parser);
}

/* The parser has just read a whole start tag, which may have run over several lines. */
static size_t tag_line(const struct builder *builder)
{
    const xmlParserInput *input = builder->parser->input;
    size_t line = current_line(builder);
    for (const xmlChar *at = input->cur; at > input->base && at[-1] != '<'; at--)
        if (at[-1] == '\n')
            line--;
    return line;
}

/* Callbacks may still come after a failure, and the first error is the one to keep. */
__attribute__((format(printf, 2, 3))) static void stop(struct builder *builder, const char *format,
                                                       ...)
{
    SCOPED(buffer) message = {0};
    BUFFER_FORMAT_ARGUMENTS(&message, format);
    if (!builder->failed)
        (void)REFUSE(builder->reading, current_line(builder), "%s", buffer_text(&message));
    builder->failed = true;
    libxml2.xmlStopParser(builder->parser);
}

/* Leaves out those with a prefix, such as xsi:schemaLocation, which are meant for other readers. */
static const char **copy_attributes(struct arena *arena, const xmlChar **attributes, size_t count)
{
    const char **pairs = arena_new(arena, (2 * count + 1) * sizeof *pairs);
    size_t used = 0;
    for (size_t i = 0; i < count; i++) {
        const xmlChar **fields = &attributes[i * ATTRIBUTE_FIELDS];
        if (fields[ATTRIBUTE_PREFIX])
            continue;
        const size_t length = (size_t)(fields[VALUE_END] - fields[VALUE_START]);
        pairs[used++] = arena_string(arena, (const char *)fields[ATTRIBUTE_NAME]);
        pairs[used++] = arena_text(arena, (const char *)fields[VALUE_START], length);
    }
    return pairs;
}

/* libxml2 fixes the parameters of its callbacks, and most of them are of no use here.
 * NOLINTBEGIN(misc-unused-parameters, readability-non-const-parameter) */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-parameter"

/* Links a new element after its siblings, and opens it. */
static void on_start(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int count, int defaulted,
                     const xmlChar **attributes)
{
    struct builder *builder = context;
    if (builder->depth == MOST_DEPTH)
        stop(builder, "the XML has more than the limit of %d levels of nesting", MOST_DEPTH);
    else if (++builder->elements > MOST_ELEMENTS)
        stop(builder, "the XML has more than the limit of %d elements", MOST_ELEMENTS);
    if (builder->failed)
        return;
    struct arena *arena = &builder->reading->scratch;
    struct element *element = arena_new(arena, sizeof *element);
    *element = (struct element){
        .name = arena_string(arena, (const char *)name),
        .text = "",
        .attributes = copy_attributes(arena, attributes, (size_t)count),
        .line = tag_line(builder),
    };
    struct open_element *parent = &builder->open[builder->depth];
    *parent->last_link = element;
    parent->last_link = &element->next;
    builder->depth++;
    builder->open[builder->depth] =
        (struct open_element){element, &element->child, builder->text.length};
}

/* The element's text is all that has gathered since it opened, as each child took its own away. */
static void on_end(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
    struct builder *builder = context;
    if (builder->failed)
        return;
    const struct open_element *open = &builder->open[builder->depth--];
    if (builder->text.length > open->text_start)
        open->element->text =
            arena_text(&builder->reading->scratch, builder->text.bytes + open->text_start,
                       builder->text.length - open->text_start);
    builder->text.length = open->text_start;
}

/* libxml2 may deliver one run of text in several calls. */
static void on_text(void *context, const xmlChar *text, int length)
{
    struct builder *builder = context;
    buffer_bytes(&builder->text, (const char *)text, (size_t)length);
}

/* An entity can expand without bound or name another file. */
static void on_entity(void *context, const xmlChar *name, int type, const xmlChar *public_id,
                      const xmlChar *system_id, xmlChar *content)
{
    stop(context, "entities are not read from a DOCTYPE; remove it and write the text out");
}

/* An attribute list can add values that the text does not show. */
static void on_attribute_list(void *context, const xmlChar *element, const xmlChar *name, int type,
                              int kind, const xmlChar *value, xmlEnumerationPtr choices)
{
    libxml2.xmlFreeEnumeration(choices);
    stop(context, "attributes are not read from a DOCTYPE; remove it and write the text out");
}

#pragma GCC diagnostic pop
/* NOLINTEND(misc-unused-parameters, readability-non-const-parameter) */

/* How to mend the slips that are common in XML written by hand. */
static const char *advice_for(int code)
{
    switch (code) {
    case XML_ERR_ATTRIBUTE_NOT_STARTED:
        return "; put the value in straight quotes";
    case XML_ERR_NAME_REQUIRED:
    case XML_ERR_ENTITYREF_SEMICOL_MISSING:
    case XML_ERR_LT_IN_ATTRIBUTE:
        return "; in text, write & as &amp; and < as &lt;";
    default:
        return "";
    }
}

/* Uses our own words where those of libxml2 mislead, or differ between its versions. */
static bool refuse_problem(const struct builder *builder, const xmlError *problem)
{
    struct reading *reading = builder->reading;
    const struct element *open = builder->open[builder->depth].element;
    const size_t line = builder->lines_before + (size_t)problem->line;
    if (problem->code == XML_ERR_NAME_TOO_LONG)
        return REFUSE(reading, line, "the XML has a name of more than the limit of %d bytes",
                      XML_MAX_TEXT_LENGTH);
    /* The first is the code up to libxml2 2.11, and the second from 2.12. */
    if (open &&
        (problem->code == XML_ERR_DOCUMENT_END || problem->code == XML_ERR_TAG_NOT_FINISHED)) {
        /* Its versions differ in how many of the blank lines at the end they count. */
        const char *end = reading->text + text_trimmed_length(reading->text, strlen(reading->text));
        return REFUSE(reading, xml_line_of(reading, end),
                      "the file ends inside the <%s> of line %zu; close it with </%s>", open->name,
                      open->line, open->name);
    }
    const char *message = problem->message ? problem->message : "";
    if (problem->code == XML_ERR_DOCUMENT_EMPTY)
        message = "a tag should start here";
    return REFUSE(reading, line, "this is not well-formed XML: %.*s%s", (int)strcspn(message, "\n"),
                  message, advice_for(problem->code));
}

#if LIBXML_VERSION >= 21200
static void on_error(void *context, const xmlError *problem)
#else
static void on_error(void *context, xmlError *problem)
#endif
{
    struct builder *builder = context;
    /* libxml2 may only warn of an undeclared entity, but its text would be lost. */
    const bool fatal =
        problem->level == XML_ERR_FATAL || problem->code == XML_WAR_UNDECLARED_ENTITY;
    /* With some lesser errors in a DOCTYPE, `context` is not ours, and so must not be read. */
    if (!fatal || builder->failed)
        return;
    refuse_problem(builder, problem);
    builder->failed = true;
}

/* The text is UTF-8 by now, so the declaration has nothing more to say. */
static const char *skip_declaration(const char *text)
{
    const char *start = text_skip_space(text);
    if (!text_skip(&start, "<?xml") || !text_is_space(*start))
        return text;
    const char *end = strstr(start, "?>");
    return end ? end + strlen("?>") : text;
}

static void feed_parser(struct builder *builder, const char *rest)
{
    size_t left = strlen(rest);
    while (left > 0 && !builder->failed) {
        const size_t piece = MIN(left, (size_t)PIECE);
        libxml2.xmlParseChunk(builder->parser, rest, (int)piece, piece == left);
        rest += piece;
        left -= piece;
    }
}

bool xml_tree_parse(struct reading *reading, struct element **root)
{
    if (!xml_markup_check(reading))
        return false;
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, start_libxml2);
    if (*libxml2.problem.message)
        return REFUSE(reading, 0,
                      "XML is read by libxml2, which cannot be loaded (%.500s); install it",
                      libxml2.problem.message);
    xmlSAXHandler handler = {.initialized = XML_SAX2_MAGIC,
                             .startElementNs = on_start,
                             .endElementNs = on_end,
                             .characters = on_text,
                             .ignorableWhitespace = on_text,
                             .cdataBlock = on_text,
                             .entityDecl = on_entity,
                             .attributeDecl = on_attribute_list,
                             .serror = on_error};
    const char *body = skip_declaration(reading->text);
    struct builder builder = {.reading = reading,
                              .lines_before = xml_line_of(reading, body) - 1,
                              .open = {{.last_link = root}}};
    /* libxml2 guesses the encoding from the first four bytes, so it is given plain ones. */
    builder.parser = libxml2.xmlCreatePushParserCtxt(&handler, &builder, "    ", 4, NULL);
    if (!builder.parser)
        memory_exhausted();
    /* HUGE lifts libxml2's limits on length, which differ between versions. It lifts those on
     * depth and entities too, but the callbacks are stricter. */
    libxml2.xmlCtxtUseOptions(builder.parser, XML_PARSE_HUGE | XML_PARSE_NONET | XML_PARSE_NOENT |
                                                  XML_PARSE_IGNORE_ENC);
    feed_parser(&builder, body);
    if (!builder.failed && (!*root || builder.depth || !builder.parser->wellFormed))
        stop(&builder, "this is not a whole XML document");
    libxml2.xmlFreeDoc(builder.parser->myDoc);
    libxml2.xmlFreeParserCtxt(builder.parser);
    buffer_free(&builder.text);
    return !builder.failed;
}

bool element_is(const struct element *element, const char *name)
{
    return strcmp(element->name, name) == 0;
}

const char *element_attribute(const struct element *element, const char *name)
{
    for (const char **pair = element->attributes; *pair; pair += 2)
        if (strcmp(*pair, name) == 0)
            return pair[1];
    return NULL;
}

const struct element *element_child(const struct element *element, const char *name)
{
    const struct element *child = element->child;
    while (child && !element_is(child, name))
        child = child->next;
    return child;
}
