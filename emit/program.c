/* A program's columns, constants and labels. */
#include "emit/program.h"

struct program *program_new(uint32_t memory, uint32_t writable)
{
    struct program *program = memory_new(1, sizeof *program);
    program->memory = memory;
    program->writable = writable;
    program->digits = MOST_DIGITS;
    program->active = NO_COLUMN;
    program->fault = NO_COLUMN;
    program->C = program_column(program, "C", 0);
    program->M = program_column(program, "M", 0);
    program->E = program_column(program, "E", 0);
    program_preset(program, program->E, 1);
    /* These two constants have columns already. */
    map_add(&program->constants, "0", 1, COLUMN_Z);
    map_add(&program->constants, "1", 1, program->E);
    return program;
}

void program_free(struct program *program)
{
    if (!program)
        return;
    free(program->code.items);
    free(program->names.items);
    free(program->presets.items);
    free(program->labels.items);
    free(program->cases.items);
    free(program->texts.items);
    map_free(&program->constants);
    arena_free(&program->arena);
    free(program);
}

size_t program_columns(const struct program *program)
{
    return 1 + program->memory + program->names.count;
}

column_t program_column(struct program *program, const char *name, size_t number)
{
    VECTOR_PUSH(program->names, number ? arena_format(&program->arena, "%s%zu", name, number)
                                       : arena_string(&program->arena, name));
    return (column_t)program_columns(program) - 1;
}

/* The store starts empty, so zero needs no number card. */
void program_preset_wide(struct program *program, column_t column, mpz_srcptr value)
{
    if (mpz_sgn(value) != 0)
        VECTOR_PUSH(program->presets,
                    (struct preset){column, integer_spell(value, &program->arena)});
}

void program_preset(struct program *program, column_t column, uint64_t value)
{
    program_preset_wide(program, column, UNSIGNED_NUMBER(value));
}

/* The column that holds 12 is called K12, and that for -12 is K_12. One whose value is too long for
 * a name has its own number instead, as in K__207. */
struct operand program_constant_wide(struct program *program, mpz_srcptr value)
{
    enum { LONGEST_NAME = 60 };
    SCOPED(buffer) name = {0};
    buffer_char(&name, 'K');
    buffer_integer(&name, value);
    const char *digits = buffer_text(&name) + 1;
    const column_t fresh = (column_t)program_columns(program);
    const column_t column = map_add(&program->constants, TEXT_KEY(digits), fresh);
    if (column == fresh) {
        program_preset_wide(program, fresh, value);
        if (name.bytes[1] == '-')
            name.bytes[1] = '_';
        if (name.length > LONGEST_NAME)
            program_column(program, "K__", fresh);
        else
            program_column(program, name.bytes, 0);
    }
    return keep(column);
}

struct operand program_constant(struct program *program, uint64_t value)
{
    if (value == 1)
        return keep(program->E); /* by far the commonest, so spared the look-up */
    return program_constant_wide(program, UNSIGNED_NUMBER(value));
}

label_t program_label(struct program *program, const char *name, size_t number)
{
    VECTOR_PUSH(program->labels, (struct label){name, (uint32_t)number});
    return (label_t)program->labels.count - 1;
}

label_t program_numbered_label(struct program *program, const char *name)
{
    return program_label(program, name, program->labels.count);
}

bool program_has(const struct program *program, enum instruction_kind kind)
{
    for (size_t i = 0; i < program->code.count; i++)
        if (program->code.items[i].kind == kind)
            return true;
    return false;
}

struct instructions program_take_code(struct program *program)
{
    const struct instructions code = program->code;
    program->code = (struct instructions){0};
    return code;
}
