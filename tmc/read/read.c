/* The stages of reading a machine: find its format, read it, apply the command line's overrides,
 * and place its tapes. */
#include "tmc/read/read.h"

#include "tmc/machine/reference.h"
#include "tmc/read/reader.h"

/* XML formats are told apart by their root, once the text is known to be well-formed. */
static bool read_xml(struct reading *reading)
{
    struct element *root = NULL;
    if (!xml_tree_parse(reading, &root))
        return false;
    if (element_is(root, "turing-machine"))
        return xml_read(reading, root);
    if (element_is(root, "structure"))
        return jflap_read(reading, root);
    return REFUSE(
        reading, root->line,
        "unknown root element <%.80s>; a machine is a <turing-machine>, or JFLAP's <structure>",
        root->name);
}

static bool read_format(struct reading *reading, const char *file)
{
    const struct recognition found = recognise(reading->text, file);
    switch (found.kind) {
    case FILE_XML:
    case FILE_OTHER_XML: /* for the sake of the parser's precise error */
        return read_xml(reading);
    case FILE_STANDARD:
        return standard_read(reading);
    case FILE_YAML:
        return yaml_read(reading);
    case FILE_UGARTE:
        return ugarte_read(reading);
    case FILE_MORPHETT:
        return morphett_read(reading);
    default:
        return recognition_refuse(found, ROLE_MACHINE, file, reading->first_line, &reading->error);
    }
}

/* Leaves a new machine in the reading, which the caller frees either way. */
static bool read_text(struct reading *reading, const char *file)
{
    reading->machine = machine_new(file);
    if (*file != '<') /* as "<stdin>" is no file */
        reading->machine->source = reading->machine->file;
    reading->inputs_taken = false;
    const bool read = read_format(reading, file);
    arena_free(&reading->scratch);
    map_free(&reading->places);
    return read;
}

/* Reports show labels, so one will do where no state has that name. Labels may repeat. */
static bool choose_start(struct machine *machine, const char *name, struct reading *reading)
{
    const struct state *states = machine->states.items;
    uint32_t start = map_find(&machine->state_names, TEXT_KEY(name));
    for (uint32_t i = 0; i < machine->states.count; i++) {
        if (i == start || strcmp(states[i].label, name) != 0)
            continue;
        if (start != MAP_ABSENT) {
            WARN(reading, 0,
                 "several states are shown as \"%s\"; --start takes the one named "
                 "\"%s\", and another is \"%s\"",
                 name, states[start].name, states[i].name);
            break;
        }
        start = i;
    }
    if (start == MAP_ABSENT)
        return REFUSE(reading, 0,
                      "--start names \"%.*s\", which is not a state%s; --to-xml lists the states",
                      MOST_NAME_BYTES, name, machine_suggest_state(machine, name).hint);
    machine->start = start;
    return true;
}

/* Every state becomes a stopping state, but for one that rejects in so many words. */
static void accept_by_halting(struct machine *machine)
{
    for (size_t i = 0; i < machine->states.count; i++) {
        struct state *state = &machine->states.items[i];
        if (state->ending == OUTCOME_REJECT)
            continue;
        state->ending = OUTCOME_RUNNING;
        state->accepts_if_stuck = true;
    }
}

static struct number keep(struct machine *machine, struct number number)
{
    return number.wide ? number_keep(number.wide, &machine->arena) : number;
}

/* The nth --input is for the nth tape; a length or a head is for every tape. */
static bool apply_overrides(struct machine *machine, struct reading *reading)
{
    const struct overrides *overrides = &reading->overrides;
    if (overrides->inputs.count > machine->tape_count)
        return REFUSE(
            reading, 0,
            "--input is given %zu times, but the machine has %zu tape%s; give it once a tape",
            overrides->inputs.count, machine->tape_count, plural(machine->tape_count));
    for (size_t i = 0; i < machine->tape_count; i++) {
        struct tape *tape = &machine->tapes[i];
        if (i < overrides->inputs.count && !reading->inputs_taken &&
            !tape_read_input(reading, tape, overrides->inputs.items[i], TYPED))
            return false;
        if (overrides->tape_length.is_given)
            tape->length = keep(machine, overrides->tape_length);
        if (overrides->head.is_given)
            tape->head = keep(machine, overrides->head);
    }
    if (overrides->start && !choose_start(machine, overrides->start, reading))
        return false;
    if (overrides->accept_by_halting)
        accept_by_halting(machine);
    if (overrides->digits)
        machine->digits = (uint32_t)overrides->digits;
    machine->max_steps = keep(machine, overrides->max_steps);
    return true;
}

static bool place_tapes(struct machine *machine, struct reading *reading)
{
    if (!tapes_place(machine, reading->takes_vast, &reading->error))
        return false;
    if (!machine_is_endless(machine) || reading->keep_endless)
        return true;
    SCOPED(buffer) note = {0};
    tapes_size(machine, &note);
    NOTE(reading, 0, "%s", buffer_text(&note));
    return tapes_place(machine, reading->takes_vast, &reading->error);
}

static bool run_stages(struct reading *reading, const char *file)
{
    if (!read_text(reading, file))
        return false;
    struct machine *machine = reading->machine;
    /* Tapes are placed last, since sizing runs the machine on its final input and step limit. */
    if (!machine_finish(machine, &reading->error) || !apply_overrides(machine, reading) ||
        !place_tapes(machine, reading))
        return false;
    note_choices(reading);
    return true;
}

/* The machine with no input, and so with only its own symbols; or NULL. */
static struct machine *read_own(const char *text, const struct overrides *overrides)
{
    SCOPED(reading) reading = {.overrides = *overrides, .text = text, .first_line = 1};
    reading.overrides.inputs.count = 0;
    if (read_text(&reading, ""))
        return reading.machine;
    machine_free(reading.machine);
    return NULL;
}

struct machine *machine_parse(const char *text, const char *file, size_t first_line,
                              struct reading *reading)
{
    const struct texts typed = reading->overrides.inputs;
    struct machine *own = typed_is_plain(&typed, text) ? NULL : read_own(text, &reading->overrides);
    for (size_t i = 0; own && i < typed.count; i++)
        reading->overrides.inputs.items[i] = typed_tidy(own, typed.items[i], &own->arena);
    reading->text = text;
    reading->first_line = first_line;
    const bool read = run_stages(reading, file);
    if (read && own)
        typed_warn(own, reading);
    reading->overrides.inputs = typed;
    machine_free(own);
    if (read)
        return reading->machine;
    machine_free(reading->machine);
    return NULL;
}

struct machine *machine_load(const char *argument, struct reading *reading)
{
    SCOPED(buffer) text = {0};
    if (!pasted_text(argument, &text, reading))
        return NULL;
    return machine_parse(text.bytes, pasted_name(argument), 1, reading);
}
