/* Builds the tree from libyaml's events. libyaml neither merges "<<" nor refuses a repeated key, as
 * js-yaml does, and it sets no limits; all that is done here. */
#include "tmc/read/reader.h"

#include <yaml.h>

enum {
    MOST_DEPTH = 32,
    MOST_NODES = 4000000,
    MOST_ALIAS_WEIGHT = 10000000, /* nodes and bytes of text, over all aliases */
};

struct nodes {
    VECTOR(const struct node *) list;
};

struct builder {
    struct reading *reading;
    const char *text;
    const struct line_map *map; /* for a text that was a string in the file; otherwise NULL */
    const char *wrapper;        /* the root's key whose value is traced, or NULL */
    yaml_mark_t wrapped;        /* where that value starts */
    yaml_parser_t parser;
    struct map anchor_names; /* to places in `anchors` */
    struct nodes anchors;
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
    static const char *const spellings[] = {"", "~", "null", "Null", "NULL"};
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (node->is_plain && strcmp(node->text, spellings[i]) == 0)
            return true;
    return false;
}

/* libyaml counts the lines of its text from 0. */
static size_t file_line(const struct builder *builder, size_t line)
{
    if (!builder->map)
        return builder->reading->first_line + line;
    return builder->map->lines.items[MIN(line, builder->map->lines.count - 1)];
}

static bool next_event(struct builder *builder, yaml_event_t *event)
{
    yaml_parser_t *parser = &builder->parser;
    if (yaml_parser_parse(parser, event))
        return true;
    if (parser->error == YAML_MEMORY_ERROR)
        memory_exhausted();

    size_t line = parser->problem_mark.line;
    if (parser->error == YAML_READER_ERROR)
        line = text_line_number(builder->text, builder->text + parser->problem_offset) - 1;
    struct error *error = &builder->reading->error;
    error_set(error, builder->reading->machine->file, file_line(builder, line),
              "this is not YAML: %s", parser->problem);
    if (parser->context)
        error_append(error, " %s that starts on line %zu", parser->context,
                     file_line(builder, parser->context_mark.line));
    error_append(error, "; check the indentation, and put punctuation that is a symbol in quotes");
    return false;
}

/* An anchor counts only once its node is whole, so no node can hold itself. */
static void name_node(struct builder *builder, const yaml_char_t *anchor, const struct node *node)
{
    if (!anchor)
        return;
    const uint32_t fresh = (uint32_t)builder->anchors.list.count;
    const uint32_t place =
        map_add(&builder->anchor_names, anchor, strlen((const char *)anchor), fresh);
    if (place == fresh)
        VECTOR_PUSH(builder->anchors.list, node);
    else
        builder->anchors.list.items[place] = node;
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
    *node = builder->anchors.list.items[place];
    builder->alias_weight += (*node)->weight;
    if (builder->alias_weight > MOST_ALIAS_WEIGHT)
        return REFUSE(builder->reading, line,
                      "the aliases expand to more than the limit of %d nodes and bytes",
                      MOST_ALIAS_WEIGHT);
    return true;
}

/* A map's pairs, while its merges are made. */
struct pairs {
    struct nodes nodes;
    struct map places;  /* from a key to its place in `nodes` */
    struct map written; /* from a key that the map itself has to its line */
};

/* A key keeps the place where it first came, as in JavaScript. */
static void put_pair(struct pairs *pairs, const struct node *const pair[2], bool replace)
{
    const uint32_t fresh = (uint32_t)pairs->nodes.list.count;
    const uint32_t place = map_add(&pairs->places, TEXT_KEY(pair[0]->text), fresh);
    for (size_t i = 0; i < 2; i++) {
        if (place == fresh)
            VECTOR_PUSH(pairs->nodes.list, pair[i]);
        else if (replace)
            pairs->nodes.list.items[place + i] = pair[i];
    }
}

/* "<<": map | [ map, ... ] */
static bool merge(struct builder *builder, struct pairs *pairs, const struct node *value,
                  size_t line)
{
    const struct node *const *sources = &value;
    size_t count = 1;
    if (value->kind == NODE_LIST) {
        sources = value->items;
        count = value->count;
    }
    for (size_t i = 0; i < count; i++) {
        if (sources[i]->kind != NODE_MAP)
            return REFUSE(builder->reading, line,
                          "<< merges a map or a list of maps, as in \"<<: *name\"");
        for (size_t j = 0; j < sources[i]->count; j += 2)
            put_pair(pairs, &sources[i]->items[j], false);
    }
    return true;
}

static bool add_pair(struct builder *builder, struct pairs *pairs, const struct node *const pair[2])
{
    const struct node *key = pair[0];
    if (key->is_plain && strcmp(key->text, "<<") == 0)
        return merge(builder, pairs, pair[1], key->line);
    const size_t known = pairs->written.count;
    const uint32_t line = map_add(&pairs->written, TEXT_KEY(key->text), (uint32_t)key->line);
    if (pairs->written.count == known)
        return REFUSE(builder->reading, key->line,
                      "the key \"%.80s\" is already on line %u; remove one, or check the "
                      "indentation",
                      key->text, line);
    put_pair(pairs, pair, true);
    return true;
}

/* Replaces a map's children with its pairs. */
static bool settle_map(struct builder *builder, struct nodes *children)
{
    struct pairs pairs = {0};
    bool settled = true;
    for (size_t i = 0; settled && i < children->list.count; i += 2)
        settled = add_pair(builder, &pairs, &children->list.items[i]);
    free(children->list.items);
    *children = pairs.nodes;
    map_free(&pairs.places);
    map_free(&pairs.written);
    return settled;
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

static bool read_node(struct builder *builder, size_t depth, const struct node **node,
                      yaml_mark_t *start);

/* NOLINTNEXTLINE(misc-no-recursion): MOST_DEPTH bounds it. */
static bool read_children(struct builder *builder, size_t depth, struct nodes *children)
{
    bool is_wrapped = false;
    for (;;) {
        const struct node *child = NULL;
        yaml_mark_t start;
        if (!read_node(builder, depth + 1, &child, &start))
            return false;
        if (!child)
            return true;
        if (is_wrapped)
            builder->wrapped = start;
        const bool is_root_key = depth == 0 && children->list.count % 2 == 0;
        is_wrapped = is_root_key && builder->wrapper && strcmp(child->text, builder->wrapper) == 0;
        VECTOR_PUSH(children->list, child);
    }
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool read_collection(struct builder *builder, size_t depth, struct node *node)
{
    if (depth == MOST_DEPTH)
        return REFUSE(builder->reading, node->line,
                      "lists and maps are nested deeper than the limit of %d", MOST_DEPTH);
    struct nodes children = {0};
    const bool read = read_children(builder, depth, &children) &&
                      (node->kind == NODE_LIST || settle_map(builder, &children));
    node->count = children.list.count;
    node->items = arena_new(&builder->reading->scratch, node->count * sizeof(const struct node *));
    for (size_t i = 0; i < node->count; i++) {
        node->items[i] = children.list.items[i];
        node->weight += node->items[i]->weight;
    }
    free(children.list.items);
    if (read && node->kind == NODE_LIST)
        node->text = join(&builder->reading->scratch, node);
    return read;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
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

/* Leaves `node` NULL at the end of a list, a map or the text. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static bool read_node(struct builder *builder, size_t depth, const struct node **node,
                      yaml_mark_t *start)
{
    yaml_event_t event;
    for (;;) {
        if (!next_event(builder, &event))
            return false;
        if (event.type != YAML_STREAM_START_EVENT && event.type != YAML_DOCUMENT_START_EVENT &&
            event.type != YAML_DOCUMENT_END_EVENT)
            break;
        yaml_event_delete(&event);
    }
    *node = NULL;
    *start = event.start_mark;
    const bool ends = event.type == YAML_SEQUENCE_END_EVENT ||
                      event.type == YAML_MAPPING_END_EVENT || event.type == YAML_STREAM_END_EVENT;
    const bool read = ends || build_node(builder, &event, depth, node);
    yaml_event_delete(&event);
    return read;
}

static bool read_document(struct builder *builder, const struct node **root)
{
    const struct node *second = NULL;
    yaml_mark_t start;
    if (!read_node(builder, 0, root, &start))
        return false;
    if (!*root)
        return REFUSE(builder->reading, file_line(builder, 0), "there is no machine here");
    if (!read_node(builder, 0, &second, &start))
        return false;
    if (second && !node_is_null(second))
        return REFUSE(builder->reading, second->line,
                      "a second YAML document starts here; give each machine its own file");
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
    free(builder->anchors.list.items);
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

/* A mark's column counts characters, not bytes. */
static const char *find_mark(const char *text, yaml_mark_t mark)
{
    for (; mark.line > 0 && *text; text++)
        if (*text == '\n')
            mark.line--;
    for (; mark.column > 0 && *text; mark.column--)
        text_next(&text);
    return text;
}

const struct node *yaml_tree_parse(struct reading *reading, const char *wrapper,
                                   const struct node **inner)
{
    struct builder outer = {.reading = reading, .text = reading->text, .wrapper = wrapper};
    const struct node *root = parse(&outer);
    if (!root)
        return NULL;
    const struct node *string = node_find(root, wrapper);
    if (!string || string->kind != NODE_SCALAR)
        return root;

    struct line_map map = {0};
    yaml_map_lines(string->text, find_mark(outer.text, outer.wrapped), string->line, &map);
    struct builder builder = {.reading = reading, .text = string->text, .map = &map};
    *inner = parse(&builder);
    free(map.lines.items);
    return *inner ? root : NULL;
}
