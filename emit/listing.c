/* The program form as text. An operand that is read without being put back is marked "!". */
#include "emit/program.h"

void program_spell_column(const struct program *program, column_t column, struct buffer *out)
{
    if (column == COLUMN_Z) {
        buffer_char(out, 'Z');
    } else if (column <= program->memory) {
        buffer_char(out, 'V');
        buffer_number(out, column);
    } else {
        buffer_add(out, program->names.items[column - program->memory - 1]);
    }
}

void program_spell_label(const struct program *program, label_t label, struct buffer *out)
{
    const struct label *named = &program->labels.items[label];
    buffer_add(out, named->name);
    if (named->number) {
        buffer_char(out, ' ');
        buffer_number(out, named->number);
    }
}

const char *program_spell_kind(enum instruction_kind kind)
{
#define AS_TEXT(name, text) text,
    static const char *const texts[] = {INSTRUCTIONS(AS_TEXT)};
    return texts[kind];
}

static void list_column(const struct program *program, const char *before, column_t column,
                        struct buffer *out)
{
    if (column == NO_COLUMN)
        return;
    buffer_add(out, before);
    program_spell_column(program, column, out);
}

static void list_operand(const struct program *program, struct operand operand, struct buffer *out)
{
    list_column(program, " ", operand.column, out);
    if (!operand.kept && operand.column != NO_COLUMN && operand.column != COLUMN_Z)
        buffer_char(out, '!');
}

static void list_operation(const struct program *program, const struct instruction *instruction,
                           struct buffer *out)
{
    const enum instruction_kind kind = instruction->kind;
    buffer_format(out, "    %s", program_spell_kind(kind));
    list_operand(program, instruction->a, out);
    list_operand(program, instruction->b, out);
    list_column(program, " -> ", instruction->to, out);
    if (kind == DO_DIVIDE)
        list_column(program, " remainder ", instruction->rest, out);
    if (kind == DO_JUMP || kind == DO_IF_ZERO || kind == DO_IF_EQUAL || kind == DO_CALL) {
        buffer_add(out, " to ");
        program_spell_label(program, instruction->target, out);
    }
    for (size_t i = 0; kind == DO_SWITCH && i < instruction->rest; i++) {
        buffer_add(out, i ? ", " : " to ");
        program_spell_label(program, program->cases.items[instruction->target + i], out);
    }
}

void program_list(const struct program *program, struct buffer *out)
{
    buffer_format(out, "memory V1 to V%u\n", program->memory);
    for (size_t i = 0; i < program->presets.count; i++) {
        program_spell_column(program, program->presets.items[i].column, out);
        buffer_format(out, " = %s\n", program->presets.items[i].digits);
    }
    for (size_t i = 0; i < program->code.count; i++) {
        const struct instruction *instruction = &program->code.items[i];
        if (instruction->kind == DO_LABEL) {
            program_spell_label(program, instruction->target, out);
            buffer_char(out, ':');
        } else if (instruction->kind == DO_ROUTINE || instruction->kind == DO_REMARK) {
            buffer_add(out, instruction->kind == DO_ROUTINE ? "\n## " : "    # ");
            buffer_add(out, program->texts.items[instruction->target]);
        } else {
            list_operation(program, instruction, out);
        }
        buffer_char(out, '\n');
    }
}
