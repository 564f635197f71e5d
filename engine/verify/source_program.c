/* Finds a program's names for columns, and its reasons for faults. */
#include "engine/verify/notes.h"

void source_program_free(struct source_program *source)
{
    if (!source)
        return;
    free(source->lines.items);
    free(source->names.items);
    free(source->faults.items);
    map_free(&source->variables);
    free(source);
}

static int compare_names(const void *a, const void *b)
{
    const struct source_name *first = a;
    const struct source_name *second = b;
    return (first->column > second->column) - (first->column < second->column);
}

void source_program_index_names(struct source_program *source)
{
    if (source->names.count)
        qsort(source->names.items, source->names.count, sizeof *source->names.items, compare_names);
    for (size_t i = 0; i < source->names.count; i++) {
        const struct source_name *name = &source->names.items[i];
        if (!name->length)
            map_insert(&source->variables, TEXT_KEY(name->text));
    }
}

/* For bsearch: a column matches the name whose columns include it. */
static int compare_column(const void *key, const void *item)
{
    const slot_t column = *(const slot_t *)key;
    const struct source_name *name = item;
    if (column < name->column)
        return -1;
    return column - name->column >= MAX(name->length, 1U);
}

static const struct source_name *find_name(const struct source_program *source, slot_t column)
{
    if (!source->names.count)
        return NULL;
    return bsearch(&column, source->names.items, source->names.count, sizeof *source->names.items,
                   compare_column);
}

bool source_program_spell_column(const struct source_program *source, slot_t column,
                                 const char *own, struct buffer *out)
{
    const struct source_name *name = find_name(source, column);
    if (name) {
        buffer_add(out, name->text);
        if (name->length)
            buffer_format(out, "(%u)", column - name->column + 1);
    } else if (own) {
        buffer_add(out, own);
        if (map_find(&source->variables, TEXT_KEY(own)) != MAP_ABSENT)
            buffer_char(out, '\'');
    }
    return name || own;
}

void source_program_explain_fault(const struct source_program *source, struct engine *engine)
{
    if (engine->state != ENGINE_FAULT || source->fault_column == NO_SLOT)
        return;
    const int64_t number = engine->store.words[source->fault_column];
    if (number < 1 || (uint64_t)number > source->faults.count)
        return;
    const struct source_fault *fault = &source->faults.items[number - 1];
    error_set(&engine->fault, source->file, fault->line, "%s", fault->reason);
}
