/* Gives a script's names their columns. The arrays lie end to end in the memory, with those that
 * need the STORE ladder first, so that it is no longer than it must be. */
#include "emit/aec/script.h"

#include "emit/notes.h"

/* What the card languages, the lowering, the passes and the targets call their own columns, less
 * any number. The verifier finds a name that is missing here, if a test uses it. */
static const char *const taken_names[] = {
    "N", "V", "Z", "C", "M",  "E",   "J",   "K",     "T",     "X",      "R",
    "S", "D", "G", "W", "AT", "ODD", "OUT", "FAULT", "ASKED", "ACTIVE", "STOPPED"};
/* Of those, these always have a number, and so are free without one. */
static const char free_alone[] = "VKTXRSDGW";

static bool is_taken(const char *name)
{
    if (!name[1] && strchr(free_alone, text_upper(*name)))
        return false;
    for (size_t i = 0; i < COUNT_OF(taken_names); i++) {
        const char *rest = name;
        if (text_skip(&rest, taken_names[i]) && !rest[strspn(rest, "0123456789_")])
            return true;
    }
    return false;
}

/* A variable whose name is taken gets a "_" after it. So does one that differs from such a name
 * only by "_", which keeps them all apart. */
static column_t variable_column(struct program *program, const char *name)
{
    return program_column(
        program, arena_format(&program->arena, "%s%s", name, is_taken(name) ? "_" : ""), 0);
}

/* Places the arrays that need the STORE ladder, or those that do not, after `used` columns. */
static uint32_t place_arrays(const struct script *script, bool stored, uint32_t used,
                             column_t homes[])
{
    for (size_t i = 0; i < script->names.count; i++) {
        const struct name *name = &script->names.items[i];
        if (name->kind == NAME_ARRAY && name->stored_by_index == stored) {
            homes[i] = used + 1;
            used += name->length;
        }
    }
    return used;
}

struct program *script_lay_out(const struct script *script, column_t homes[], struct buffer *notes)
{
    const uint32_t writable = place_arrays(script, true, 0, homes);
    struct program *program = program_new(place_arrays(script, false, writable, homes), writable);
    for (size_t i = 0; i < script->names.count; i++) {
        const struct name *name = &script->names.items[i];
        if (name->kind == NAME_ARRAY) {
            NOTES_WRITE(notes, NOTE_ARRAY, "%u %u %s", homes[i], name->length, name->text);
        } else if (name->used || name->kind == NAME_VAR) {
            homes[i] = variable_column(program, name->text);
            NOTES_WRITE(notes, NOTE_VARIABLE, "%u %s", homes[i], name->text);
        }
        for (uint32_t j = 0; j < name->value_count; j++)
            program_preset_wide(program, homes[i] + j, script->values.items[name->first_value + j]);
    }
    return program;
}
