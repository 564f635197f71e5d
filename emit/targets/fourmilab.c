/* Spells a program in the part of Walker's card language on which the Java, Node and Ada emulators
 * agree: docs/fourmilab.md lists its rules. The run-up lever stands in for the test for zero: for
 * x and y that are not negative, x - y raises it just when x is less than y.
 *
 *     + A! B -> C          if-zero A to L       if-equal A B to L
 *
 *     +                    -                    -  LA  LB
 *     ZA                   LA                   CF?5       A < B: past the jump
 *     LB                   LE                   -  LB  LA
 *     SC                   CF?n                 CF?1       B < A: past the jump
 *                                               CF+n
 *
 * Adding x to zero raises the lever just when x is negative, which gives the test of a sign.
 *
 * Here a letter stands for a column's number, and n for the cards between the jump and L.
 */
#include "emit/targets/target.h"

static void write_head(struct walk *walk)
{
    const struct program *program = walk->program;
    for (size_t i = 0; i < program->presets.count; i++)
        buffer_format(walk->out, "N%u %s\n", program->presets.items[i].column,
                      program->presets.items[i].digits);
}

static void drop_remark(struct walk *walk)
{
    walk->remark = NULL;
    walk->remark_is_line = false;
}

/* Ends a card, and puts any waiting remark beside it. */
static void write_card(struct walk *walk, const char *card)
{
    walk->here.operations++;
    walk_text(walk, card);
    if (walk->remark) {
        walk_text(walk, " . ");
        walk_text(walk, walk->remark);
    }
    drop_remark(walk);
    walk_text(walk, "\n");
}

static void write_variable(struct walk *walk, char letter, column_t column, const char *prime)
{
    if (column == NO_COLUMN)
        return;
    if (walk->out) {
        buffer_char(walk->out, letter);
        buffer_number(walk->out, column);
    }
    write_card(walk, prime);
}

/* An L card leaves the column as it is, and a Z card empties it. */
static void write_operand(struct walk *walk, struct operand operand)
{
    if (operand.kept || operand.column == COLUMN_Z)
        write_variable(walk, 'L', operand.column, "");
    else
        write_variable(walk, 'Z', operand.column, "");
}

/* The listing's signs for the four operations are also their cards. */
static void write_computation(struct walk *walk, enum instruction_kind kind, struct operand a,
                              struct operand b)
{
    write_card(walk, program_spell_kind(kind));
    write_operand(walk, a);
    write_operand(walk, b);
}

/* `condition` is '+' for always, or '?' for only when the lever is raised. */
static void write_jump(struct walk *walk, char condition, label_t target)
{
    if (walk->out) {
        const int64_t distance = walk->labels[target].operations - (walk->here.operations + 1);
        buffer_add(walk->out, distance < 0 ? "CB" : "CF");
        buffer_char(walk->out, condition);
        buffer_number(walk->out, (uint64_t)llabs(distance));
    }
    if (walk->remark_is_line) {
        write_card(walk, "");
        return;
    }
    walk->here.operations++;
    if (walk->out) {
        buffer_add(walk->out, " . to ");
        program_spell_label(walk->program, target, walk->out);
        buffer_char(walk->out, '\n');
    }
}

/* Division by zero only raises the lever here, but no emulator can jump past the last card. */
static void write_fault(struct walk *walk)
{
    if (walk->out) {
        buffer_add(walk->out, "CF+");
        buffer_number(walk->out, (uint64_t)(walk->end.operations - walk->here.operations));
    }
    walk->remark = "off the chain, to stop with a fault";
    write_card(walk, "");
}

static void write_instruction(struct walk *walk, const struct instruction *instruction)
{
    const struct operand a = instruction->a;
    const struct operand b = instruction->b;
    switch (instruction->kind) {
    case DO_ADD:
    case DO_SUBTRACT:
    case DO_MULTIPLY:
        write_computation(walk, instruction->kind, a, b);
        write_variable(walk, 'S', instruction->to, "");
        break;
    case DO_HIGH_HALF:
        write_computation(walk, DO_MULTIPLY, a, b);
        write_variable(walk, 'S', instruction->to, "'");
        break;
    case DO_DIVIDE:
        /* The quotient is on the primed axis, and the remainder on the other. */
        write_computation(walk, DO_DIVIDE, a, b);
        write_variable(walk, 'S', instruction->to, "'");
        write_variable(walk, 'S', instruction->rest, "");
        break;
    case DO_MOVE:
        write_computation(walk, DO_ADD, a, keep(COLUMN_Z));
        write_variable(walk, 'S', instruction->to, "");
        break;
    case DO_PRINT:
        write_computation(walk, DO_ADD, a, keep(COLUMN_Z));
        write_card(walk, "P");
        break;
    case DO_HALT:
        if (!walk->remark_is_line)
            drop_remark(walk);
        write_card(walk, "H");
        break;
    case DO_FAULT:
        write_fault(walk);
        break;
    case DO_JUMP:
        write_jump(walk, '+', instruction->target);
        break;
    case DO_IF_ZERO:
        write_computation(walk, DO_SUBTRACT, a, keep(walk->program->E));
        write_jump(walk, '?', instruction->target);
        break;
    case DO_IF_EQUAL:
        write_computation(walk, DO_SUBTRACT, a, b);
        write_card(walk, "CF?5");
        write_computation(walk, DO_SUBTRACT, b, a);
        write_card(walk, "CF?1");
        write_jump(walk, '+', instruction->target);
        break;
    case DO_IF_LESS:
        write_computation(walk, DO_SUBTRACT, a, b);
        write_jump(walk, '?', instruction->target);
        break;
    case DO_IF_NOT_NEGATIVE:
        write_computation(walk, DO_ADD, keep(COLUMN_Z), a);
        write_card(walk, "CF?1");
        write_jump(walk, '+', instruction->target);
        break;
    case DO_LINE:
        drop_remark(walk);
        walk->remark_is_line = instruction->rest > 0;
        if (walk->remark_is_line)
            walk->remark = walk->program->texts.items[instruction->target];
        break;
    case DO_ROUTINE:
    case DO_REMARK:
        /* A comment line here would upset the jumps, so the text waits for the next card. */
        if (!walk->remark)
            walk->remark = walk->program->texts.items[instruction->target];
        break;
    default:
        assert(!instruction_needs_ladder(instruction->kind));
    }
}

const struct target fourmilab_target = {
    .name = "fourmilab",
    .comment = ".",
    .note = ".:",
    .first_line = "",
    .most_columns = BABBAGE_COLUMNS,
    .tests_sign = true,
    .divisor_bits = PORTABLE_DIVISOR_BITS, /* the Java emulator is sure only below 2^30 */
    .limit_phrase = "a Fourmilab store has",
    .division_fault = "the Java emulator's division fault",
    .larger = &rojas_target,
    .write_head = write_head,
    .write_instruction = write_instruction,
};
