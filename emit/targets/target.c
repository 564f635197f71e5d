/* The table of targets, and the walk that they share. A deck is laid out as:
 *
 *   the target's first line; the prose and the notes, as comments; the target's head; the code
 */
#include "emit/targets/target.h"

#include "emit/notes.h"

/* A reader counts a Fourmilab deck's comments and number cards too, so a tenth is left for them. */
enum { MOST_CODE_CARDS = MOST_CARDS - MOST_CARDS / 10 };

static const struct target *const targets[] = {&rojas_target, &fourmilab_target};

const struct target *target_find(const char *name, struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        if (strcmp(targets[i]->name, name) == 0)
            return targets[i];
    error_set(error, NULL, 0, "unknown target \"%s\"; use rojas or fourmilab", name);
    return NULL;
}

size_t target_column_limit(const struct target *target, uint64_t asked)
{
    if (!asked)
        return target->most_columns;
    return (size_t)MIN(asked, target->most_columns);
}

bool target_check_ring(const struct target *target, bool ring, struct error *error)
{
    if (ring && !target->rings)
        return FAIL(error, NULL, 0,
                    "--backward-only glues the cards into a ring, which the %s language cannot "
                    "express; drop it, or use --target rojas",
                    target->name);
    return true;
}

bool target_check_digits(const struct target *target, uint64_t digits, struct error *error)
{
    if (digits > MOST_DIGITS && !target->tall_columns)
        return FAIL(error, NULL, 0,
                    "a column has %d digits in the %s language, so --digits can give it no more; "
                    "drop it, or use --target rojas",
                    MOST_DIGITS, target->name);
    return true;
}

/* The first visit writes no cards. It learns where labels, routines, views and lines fall. */
static void link_labels(struct walk *walk, const struct target *target, struct buffer *notes)
{
    const struct program *program = walk->program;
    for (size_t i = 0; i < program->code.count; i++) {
        const struct instruction *instruction = &program->code.items[i];
        const uint32_t card = (uint32_t)walk->here.operations;
        if (instruction->kind == DO_LABEL)
            walk->labels[instruction->target] = walk->here;
        else if (instruction->kind == DO_ROUTINE)
            NOTES_WRITE(notes, NOTE_ROUTINE, "%u %s", card,
                        program->texts.items[instruction->target]);
        else if (instruction->kind == DO_VIEW)
            NOTES_WRITE(notes, NOTE_VIEW, "%u %u", card, instruction->target);
        else if (instruction->kind == DO_LINE)
            NOTES_WRITE(notes, NOTE_LINE, "%u %u", card, instruction->rest);
        target->write_instruction(walk, instruction);
    }
    walk->end = walk->here;
    walk->here = (struct place){0};
}

bool target_write_deck(struct program *program, const struct deck_plan *plan, struct buffer *out)
{
    const struct target *target = plan->target;
    SCOPED_MEMORY struct place *labels = memory_new(program->labels.count, sizeof *labels);
    struct walk walk = {program, .labels = labels, .ring = plan->ring,
                        .scratch = (column_t)program_columns(program)};
    for (size_t i = 1; i <= target->scratch_columns; i++)
        program_column(program, "T", i);

    SCOPED(buffer) notes = {0};
    buffer_add(&notes, plan->notes);
    notes_write_printout(&notes, program);
    link_labels(&walk, target, &notes);
    if (!target->names_columns)
        notes_write_columns(&notes, program);
    buffer_add(out, target->first_line);
    notes_mark_lines(out, target->comment, plan->prose);
    notes_mark_lines(out, target->note, buffer_text(&notes));

    walk.out = out;
    target->write_head(&walk);
    for (size_t i = 0; i < program->code.count && out->length <= MOST_DECK_BYTES; i++)
        target->write_instruction(&walk, &program->code.items[i]);
    return out->length <= MOST_DECK_BYTES &&
           walk.end.operations + walk.end.variables <= MOST_CODE_CARDS;
}
