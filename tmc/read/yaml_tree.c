/* Builds the tree from libyaml's events. libyaml neither merges "<<" nor refuses a repeated key, as
 * js-yaml does, and it sets no limits; all that is done here. */
#include "tmc/read/reader.h"

#include <yaml.h>

enum {
    MOST_DEPTH = 32,
    MOST_NODES = 4000000,
    MOST_ALIAS_WEIGHT = 10000000, /* nodes and bytes of text, over all aliases */
};

typedef VECTOR(const struct node *) node_list;

struct builder {
    struct reading *reading;
    const char *text;
    const line_map *map; /* for a text that was a string in the file; otherwise NULL */
    yaml_parser_t parser;
    struct map anchor_names; /* to places in `anchors` */
    node_list anchors;
    size_t node_count, alias_weight;
};

const struct node *node_find(const struct node *map, const char *key)
{
    if (map->kind != NODE_MAP)
        return NULL;
    for (size_t i = 0; i < map->count; i += 2)
        if (strcmp(map->items[i]->text, key) == 0)
            return map->items[i + 1];
    return NULL;
}

bool node_is_null(const struct node *node)
{
    static const char *const spellings[] = {"", "~", "null", "Null", "NULL", NULL};
    return node->is_plain && is_listed(node->text, spellings);
}

/* libyaml counts the lines of its text from 0. */
static size_t file_line(const struct builder *builder, size_t line)
{
    if (!builder->map)
        return builder->reading->first_line + line;
    return builder->map->items[MIN(line, builder->map->count - 1)];
}

static bool refuse_syntax(const struct builder *builder)
{
    const yaml_parser_t *parser = &builder->parser;
    if (parser->error == YAML_MEMORY_ERROR)
        memory_exhausted();
    size_t line = parser->problem_mark.line;
    if (parser->error == YAML_READER_ERROR)
        line = text_line_number(builder->text, builder->text + parser->problem_offset) - 1;
    const char *context = "";
    if (parser->context)
        context = arena_format(&builder->reading->scratch, " %s that starts on line %zu",
                               parser->context, file_line(builder, parser->context_mark.line));
    return REFUSE(builder->reading, file_line(builder, line),
                  "this is not YAML: %s%s; check the indentation, and put punctuation that is a "
                  "symbol in quotes",
                  parser->problem, context);
}

/* An anchor counts only once its node is whole, so no node can hold itself. */
static void name_node(struct builder *builder, const yaml_char_t *anchor, const struct node *node)
{
    if (!anchor)
        return;
    const uint32_t fresh = (uint32_t)builder->anchors.count;
    const uint32_t place =
        map_add(&builder->anchor_names, anchor, strlen((const char *)anchor), fresh);
    if (place == fresh)
        VECTOR_PUSH(builder->anchors, node);
    else
        builder->anchors.items[place] = node;
}

static bool follow_alias(struct builder *builder, const char *name, size_t line,
                         const struct node **node)
{
    const uint32_t place = map_find(&builder->anchor_names, TEXT_KEY(name));
    if (place == MAP_ABSENT)
        return REFUSE(builder->reading, line,
                      "*%.80s is an alias, but no &%.80s ends before it; if it is text, put "
                      "it in quotes",
                      name, name);
    *node = builder->anchors.items[place];
    builder->alias_weight += (*node)->weight;
    if (builder->alias_weight > MOST_ALIAS_WEIGHT)
        return REFUSE(builder->reading, line,
                      "the aliases expand to more than the limit of %d nodes and bytes",
                      MOST_ALIAS_WEIGHT);
    return true;
}

/* A key keeps the place where it first came, as in JavaScript. `places` has that of each key. */
static void put_pair(node_list *pairs, struct map *places, const struct node *const pair[2],
                     bool replace)
{
    const uint32_t fresh = (uint32_t)pairs->count;
    const uint32_t place = map_add(places, TEXT_KEY(pair[0]->text), fresh);
    for (size_t i = 0; i < 2; i++) {
        if (place >= fresh)
            VECTOR_PUSH(*pairs, pair[i]);
        else if (replace)
            pairs->items[place + i] = pair[i];
    }
}

/* "<<": map | [ map, ... ]. False if the value is anything else. */
static bool merge(node_list *pairs, struct map *places, const struct node *value)
{
    const size_t count = value->kind == NODE_LIST ? value->count : 1;
    for (size_t i = 0; i < count; i++) {
        const struct node *source = value->kind == NODE_LIST ? value->items[i] : value;
        if (source->kind != NODE_MAP)
            return false;
        for (size_t j = 0; j < source->count; j += 2)
            put_pair(pairs, places, &source->items[j], false);
    }
    return true;
}

/* Replaces a map's children, as they are written, with its pairs. */
static bool settle_map(struct reading *reading, node_list *children)
{
    SCOPED_MEMORY const node_list written = *children;
    *children = (node_list){0};
    SCOPED(map) places = {0};
    SCOPED(map) own = {0}; /* from a key that the map itself has to its place in `written` */
    for (uint32_t i = 0; i < written.count; i += 2) {
        const struct node *key = written.items[i];
        if (key->is_plain && strcmp(key->text, "<<") == 0) {
            if (!merge(children, &places, written.items[i + 1]))
                return REFUSE(reading, key->line,
                              "<< merges a map or a list of maps, as in \"<<: *name\"");
            continue;
        }
        const uint32_t first = map_add(&own, TEXT_KEY(key->text), i);
        if (first != i)
            return REFUSE(
                reading, key->line,
                "the key \"%.80s\" is already on line %zu; remove one, or check the indentation",
                key->text, written.items[first]->line);
        put_pair(children, &places, &written.items[i], true);
    }
    return true;
}

static const char *join(struct arena *arena, const struct node *list)
{
    SCOPED(buffer) joined = {0};
    for (size_t i = 0; i < list->count; i++) {
        if (i > 0)
            buffer_char(&joined, ',');
        if (list->items[i]->kind == NODE_SCALAR)
            buffer_add(&joined, list->items[i]->text);
    }
    return arena_string(arena, buffer_text(&joined));
}

static bool read_node(struct builder *builder, size_t depth, const struct node **node);

/* Calls itself through read_node, as deep as MOST_DEPTH. */
static bool read_collection(struct builder *builder, size_t depth, struct node *node)
{
    struct reading *reading = builder->reading;
    if (depth == MOST_DEPTH)
        return REFUSE(reading, node->line, "lists and maps are nested deeper than the limit of %d",
                      MOST_DEPTH);
    SCOPED_MEMORY node_list children = {0};
    for (;;) {
        const struct node *child = NULL;
        if (!read_node(builder, depth + 1, &child))
            return false;
        if (!child)
            break;
        VECTOR_PUSH(children, child);
    }
    if (node->kind == NODE_MAP && !settle_map(reading, &children))
        return false;
    node->count = children.count;
    node->items = arena_new(&reading->scratch, node->count * sizeof(const struct node *));
    for (size_t i = 0; i < node->count; i++) {
        node->items[i] = children.items[i];
        node->weight += node->items[i]->weight;
    }
    if (node->kind == NODE_LIST)
        node->text = join(&reading->scratch, node);
    return true;
}

static bool build_node(struct builder *builder, const yaml_event_t *event, size_t depth,
                       const struct node **built)
{
    const size_t line = file_line(builder, event->start_mark.line);
    if (++builder->node_count > MOST_NODES)
        return REFUSE(builder->reading, line, "the YAML has more than the limit of %d nodes",
                      MOST_NODES);
    if (event->type == YAML_ALIAS_EVENT)
        return follow_alias(builder, (const char *)event->data.alias.anchor, line, built);

    struct node *node = arena_new(&builder->reading->scratch, sizeof *node);
    *node = (struct node){.kind = NODE_SCALAR, .line = line, .text = "", .weight = 1};
    node->column = (uint32_t)event->start_mark.column;
    const yaml_char_t *anchor = NULL;
    if (event->type == YAML_SCALAR_EVENT) {
        anchor = event->data.scalar.anchor;
        node->text =
            arena_string(&builder->reading->scratch, (const char *)event->data.scalar.value);
        node->is_plain =
            event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE && !event->data.scalar.tag;
        node->weight += event->data.scalar.length;
        if (strlen(node->text) < event->data.scalar.length)
            return REFUSE(builder->reading, line, "a string holds \\0; take it out");
    } else if (event->type == YAML_SEQUENCE_START_EVENT) {
        anchor = event->data.sequence_start.anchor;
        node->kind = NODE_LIST;
    } else {
        anchor = event->data.mapping_start.anchor;
        node->kind = NODE_MAP;
    }
    if (node->kind != NODE_SCALAR && !read_collection(builder, depth, node))
        return false;
    name_node(builder, anchor, node);
    *built = node;
    return true;
}

/* Leaves `node` alone at the end of a list, a map or the text. The events that only frame a
 * document are passed over. */
static bool read_node(struct builder *builder, size_t depth, const struct node **node)
{
    for (;;) {
        __attribute__((cleanup(yaml_event_delete))) yaml_event_t event = {0};
        if (!yaml_parser_parse(&builder->parser, &event))
            return refuse_syntax(builder);
        if (event.type == YAML_SEQUENCE_END_EVENT || event.type == YAML_MAPPING_END_EVENT ||
            event.type == YAML_STREAM_END_EVENT)
            return true;
        if (event.type != YAML_STREAM_START_EVENT && event.type != YAML_DOCUMENT_START_EVENT &&
            event.type != YAML_DOCUMENT_END_EVENT)
            return build_node(builder, &event, depth, node);
    }
}

/* Tells of the first thing that follows an empty second document. Released versions read such a
 * file, so it must still open, even if the rest is not YAML. */
static void warn_of_rest(struct builder *builder)
{
    const struct node *next = NULL;
    bool read = true;
    do {
        next = NULL;
        read = read_node(builder, 0, &next);
    } while (next && node_is_null(next));
    if (read && !next)
        return;
    WARN(builder->reading, read ? next->line : builder->reading->error.line,
         "this is in a further YAML document, which is ignored; give each machine its own file");
}

static bool read_document(struct builder *builder, const struct node **root)
{
    if (!read_node(builder, 0, root))
        return false;
    if (!*root)
        return REFUSE(builder->reading, file_line(builder, 0), "there is no machine here");
    const struct node *second = NULL;
    if (!read_node(builder, 0, &second))
        return false;
    if (second && !node_is_null(second))
        return REFUSE(builder->reading, second->line,
                      "a second YAML document starts here; give each machine its own file");
    if (second)
        warn_of_rest(builder);
    return true;
}

static const struct node *parse_once(struct builder *builder)
{
    if (!yaml_parser_initialize(&builder->parser))
        memory_exhausted();
    yaml_parser_set_input_string(&builder->parser, (const unsigned char *)builder->text,
                                 strlen(builder->text));
    const struct node *root = NULL;
    const bool read = read_document(builder, &root);
    yaml_parser_delete(&builder->parser);
    map_free(&builder->anchor_names);
    free(builder->anchors.items);
    return read ? root : NULL;
}

/* Such a line looks deeper in an editor than it is. */
static void warn_of_tabs(struct builder *builder, const char *text)
{
    for (size_t line = 0; *text; line++) {
        text += strspn(text, " ");
        if (*text == '\t' && !strchr("#\n", text[strspn(text, " \t")]))
            WARN(builder->reading, file_line(builder, line),
                 "only the spaces before the tab indent this line, as on the site; use "
                 "spaces alone");
        text = text_next_line(text);
    }
}

/* Mending has to guess at the syntax, so a text that libyaml takes is left alone. */
static const struct node *parse(struct builder *builder)
{
    const struct builder fresh = *builder;
    const struct node *root = parse_once(builder);
    if (root)
        return root;

    SCOPED(buffer) mended = {0};
    yaml_mend(fresh.text, &mended);
    const char *text = arena_string(&fresh.reading->scratch, buffer_text(&mended));
    if (strcmp(text, fresh.text) == 0)
        return NULL;
    *builder = fresh;
    builder->text = text;
    warn_of_tabs(builder, fresh.text);
    return parse_once(builder);
}

const struct node *yaml_tree_parse(struct reading *reading, const struct node **inner)
{
    struct builder outer = {.reading = reading, .text = reading->text};
    const struct node *root = parse(&outer);
    /* An exported file holds the machine as a string. */
    const struct node *string = root ? node_find(root, "source code") : NULL;
    if (!string || string->kind != NODE_SCALAR)
        return root;

    SCOPED_MEMORY line_map map = {0};
    yaml_map_lines(string, outer.text, reading->first_line, &map);
    *inner = parse(&(struct builder){.reading = reading, .text = string->text, .map = &map});
    return *inner ? root : NULL;
}
