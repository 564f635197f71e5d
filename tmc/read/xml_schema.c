/* Checks that a file in our own format has the elements and attributes that it should, and no
 * others, so that xml.c need only look at their values. */
#include "tmc/read/xml_tree.h"

/* Room for the longest list below, and the NULL that ends it. */
enum { MOST_WORDS = 6 };

/* What each element may hold. The root comes first. */
static const struct shape {
    const char *name, *attributes[MOST_WORDS], *children[MOST_WORDS];
    size_t required; /* how many of the attributes, from the first, must be there */
    bool has_text;
} shapes[] = {
    {"turing-machine",
     {"name", "nondeterministic"},
     .children = {"description", "alphabet", "states", "tape", "transitions"}},
    {"description", .has_text = true},
    {"alphabet", {"blank", "any"}, .required = 1, .children = {"symbol"}},
    {"symbol", {"name", "label"}, .required = 1},
    {"states", {"start"}, .required = 1, .children = {"state"}},
    {"state", {"name", "halt", "stuck", "label"}, .required = 1},
    {"tape", {"length", "head", "origin", "lead"}, .has_text = true},
    {"transitions", .children = {"transition"}},
    {"transition", {"from", "read", "move", "to", "write"}, .required = 4},
};

/* `word` names an attribute or element, as `kind` says, that was found in the element `holder`. */
static bool check_word(struct reading *reading, const struct element *at, const char *kind,
                       const char *word, const char *holder, const char *const allowed[])
{
    struct suggestion suggestion = {.word = word};
    for (size_t i = 0; allowed[i]; i++)
        if (strcmp(allowed[i], word) == 0)
            return true;
    for (size_t i = 0; allowed[i]; i++)
        suggestion_offer(&suggestion, allowed[i]);
    error_set(&reading->error, reading->machine->file, at->line, "unknown %s \"%.80s\"", kind,
              word);
    error_append(&reading->error, "%s", suggestion.hint);
    error_append(&reading->error, "; <%s> takes ", holder);
    if (!allowed[0]) {
        error_append(&reading->error, "none, so remove it");
        return false;
    }
    error_append(&reading->error, "%s", allowed[0]);
    for (size_t i = 1; allowed[i]; i++)
        error_append(&reading->error, ", %s", allowed[i]);
    return false;
}

/* The element's own name has been checked. */
static bool check_shape(struct reading *reading, const struct element *element)
{
    const struct shape *shape = shapes;
    while (!element_is(element, shape->name))
        shape++;
    for (const char **pair = element->attributes; *pair; pair += 2)
        if (!check_word(reading, element, "attribute", *pair, shape->name, shape->attributes))
            return false;
    for (size_t i = 0; i < shape->required; i++)
        if (!element_attribute(element, shape->attributes[i]))
            return REFUSE(reading, element->line, "<%s> needs the attribute %s=\"...\"",
                          shape->name, shape->attributes[i]);
    const char *text = text_skip_space(element->text);
    if (!shape->has_text && *text)
        return REFUSE(reading, element->line,
                      "<%s> holds the stray text \"%.*s\"; remove it, or make it a comment",
                      shape->name, text_shown(text_word_length(text)), text);
    for (const struct element *child = element->child; child; child = child->next)
        if (!check_word(reading, child, "element", child->name, shape->name, shape->children) ||
            !check_shape(reading, child))
            return false;
    return true;
}

/* Only <tape> may be repeated, and only <description> left out. */
static bool check_sections(struct reading *reading, const struct element *root)
{
    for (const struct element *child = root->child; child; child = child->next)
        if (!element_is(child, "tape") && element_child(root, child->name) != child)
            return REFUSE(reading, child->line, "a second <%s>; merge it with the first",
                          child->name);
    for (const char *const *section = shapes[0].children; *section; section++)
        if (strcmp(*section, "description") != 0 && !element_child(root, *section))
            return REFUSE(reading, root->line, "the machine has no <%s>; add one", *section);
    return true;
}

bool xml_check_schema(struct reading *reading, const struct element *root)
{
    return check_shape(reading, root) && check_sections(reading, root);
}
