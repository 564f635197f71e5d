/* The stages of reading: find the format, read, apply the command line's overrides, and place the
 * tapes. */
#include "tmc/read/read.h"

#include "tmc/machine/reference.h"
#include "tmc/read/reader.h"

bool looks_like_list(const char *text)
{
    return recognise(text, "").kind == FILE_STANDARD && standard_is_list(text);
}

/* XML formats are told apart by their root, once the text is known to be well-formed. */
static bool read_tree(struct reading *reading, const struct document *document)
{
    const struct element *root = document->root;
    if (element_is(root, "turing-machine"))
        return xml_read(reading, document);
    if (element_is(root, "structure"))
        return jflap_read(reading, document);
    return REFUSE(
        reading, root->line,
        "unknown root element <%.80s>; a machine is a <turing-machine>, or JFLAP's <structure>",
        root->name);
}

/* The tree lasts only for this call, so a reader copies what the machine keeps. */
static bool read_xml(struct reading *reading, struct document document)
{
    SCOPED(arena) arena = {0};
    document.root = tree_parse(reading, &document, &arena);
    return document.root && read_tree(reading, &document);
}

static bool read_any(struct machine *machine, const char *text, size_t line,
                     struct reading *reading)
{
    reading->machine = machine;
    const struct document document = {.text = text, .first_line = line};
    const struct recognition found = recognise(text, machine->file);
    switch (found.kind) {
    case FILE_XML:
    case FILE_OTHER_XML: /* for the sake of the parser's precise error */
        return read_xml(reading, document);
    case FILE_STANDARD:
        return standard_read(reading, &document);
    case FILE_YAML:
        return yaml_read(reading, &document);
    case FILE_UGARTE:
        return ugarte_read(reading, &document);
    case FILE_MORPHETT:
        return morphett_read(reading, &document);
    default:
        return recognition_refuse(found, ROLE_MACHINE, machine->file, line, &reading->error);
    }
}

static bool refuse_start(const struct machine *machine, const char *name, struct error *error)
{
    error_set(error, machine->file, 0, "--start names \"%.*s\", which is not a state",
              MOST_NAME_BYTES, name);
    error_append(error, "%s", machine_suggest_state(machine, name).hint);
    error_append(error, "; --to-xml lists the states");
    return false;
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
        return refuse_start(machine, name, &reading->error);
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
            overrides->inputs.count, machine->tape_count, machine->tape_count == 1 ? "" : "s");
    for (size_t i = 0; i < machine->tape_count; i++) {
        if (i < overrides->inputs.count && !reading->inputs_taken &&
            !tape_type_input(reading, i, overrides->inputs.items[i]))
            return false;
        if (overrides->tape_length.is_given)
            machine->tapes[i].length = keep(machine, overrides->tape_length);
        if (overrides->head.is_given)
            machine->tapes[i].head = keep(machine, overrides->head);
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

static struct machine *run_stages(const char *text, const char *file, size_t first_line,
                                  struct reading *reading)
{
    struct machine *machine = machine_new(file);
    if (*file != '<') /* as "<stdin>" is no file */
        machine->source = machine->file;
    reading->inputs_taken = false;
    /* Tapes are placed last, since sizing runs the machine on its final input and step limit. */
    if (read_any(machine, text, first_line, reading) && machine_finish(machine, &reading->error) &&
        apply_overrides(machine, reading) && place_tapes(machine, reading)) {
        note_choices(reading);
        return machine;
    }
    machine_free(machine);
    return NULL;
}

/* The machine with no input, and so with only its own symbols; or NULL. */
static struct machine *read_own(const char *text, const struct overrides *overrides)
{
    struct reading reading = {.overrides = *overrides};
    reading.overrides.inputs.count = 0;
    struct machine *own = machine_new("");
    const bool read = read_any(own, text, 1, &reading);
    reading_free(&reading);
    if (read)
        return own;
    machine_free(own);
    return NULL;
}

struct machine *machine_parse(const char *text, const char *file, size_t first_line,
                              struct reading *reading)
{
    const struct texts typed = reading->overrides.inputs;
    struct machine *own = NULL;
    if (!typed_is_plain(&typed, text))
        own = read_own(text, &reading->overrides);
    if (!own)
        return run_stages(text, file, first_line, reading);

    typed_tidy(own, &reading->overrides.inputs, &own->arena);
    struct machine *machine = run_stages(text, file, first_line, reading);
    if (machine)
        typed_warn(own, machine, reading);
    reading->overrides.inputs = typed;
    machine_free(own);
    return machine;
}

struct machine *machine_load(const char *argument, struct reading *reading)
{
    SCOPED(buffer) text = {0};
    struct machine *machine = NULL;
    if (pasted_text(argument, &text, reading))
        machine = machine_parse(text.bytes, pasted_name(argument), 1, reading);
    return machine;
}
