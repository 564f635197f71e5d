/* Drops jumps over nothing, which waste cards and which not every Fourmilab emulator accepts.
 *
 *     if-zero M! to next               move M!
 *     jump to next            ->     next:
 *   next:
 */
#include "emit/passes/passes.h"

static bool makes_no_card(enum instruction_kind kind)
{
    return kind == DO_LABEL || kind == DO_ROUTINE || kind == DO_REMARK || kind == DO_LINE ||
           kind == DO_VIEW;
}

static bool empties_operand(const struct instruction *jump)
{
    return (jump->kind == DO_IF_ZERO || jump->kind == DO_IF_NOT_NEGATIVE) && !jump->a.kept;
}

void pass_tidy(struct program *program)
{
    if (program->code.items[program->code.count - 1].kind != DO_HALT)
        emit_plain(program, DO_HALT);
    /* Dropping one jump can leave the one before it jumping over nothing, so this works backward.
     * What is kept gathers at the end of the array, from `kept` on. */
    struct instruction *code = program->code.items;
    const struct instruction *end = code + program->code.count;
    struct instruction *kept = code + program->code.count;
    /* By label: how many instructions that make cards come after it. The HALT is one, so zero
     * means a label that has not been met. */
    SCOPED_MEMORY size_t *label_place = memory_new(program->labels.count, sizeof *label_place);
    size_t place = 0;
    for (size_t i = program->code.count; i-- > 0;) {
        struct instruction instruction = code[i];
        if (instruction_is_jump(instruction.kind) && label_place[instruction.target] == place) {
            if (!empties_operand(&instruction))
                continue;
            instruction.kind = DO_MOVE; /* the test also emptied its column */
        }
        if (instruction.kind == DO_LABEL)
            label_place[instruction.target] = place;
        if (!makes_no_card(instruction.kind))
            place++;
        *--kept = instruction;
    }
    program->code.count = (size_t)(end - kept);
    memmove(code, kept, program->code.count * sizeof *code);
}
