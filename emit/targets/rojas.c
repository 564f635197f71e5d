/* Spells a program as the tables of the paper. A kept operand goes to T1 or T2 as it is read, and
 * comes back at the end of the operation (§2). A plain move rides on the operation before it.
 *
 *     + A! B -> C          +     (A,0) (B,T1) (0,C) (T1,B)
 *
 *     if-zero A to L       TST   (A,T1) (T1,A)
 *                          +4    (+7,0)            how far L is on each of the two strings
 *
 * A line is an operation card and its variable cards, each a pair (from,to) with 0 for the mill.
 */
#include "emit/targets/target.h"

/* T1 and T2 save kept operands, and T3 holds the number that a comparison tests. */
enum { T1, T2, T3, SCRATCH_COLUMNS };

/* Operation cards are padded to the longest, PRINT, so that the variable cards line up. */
enum { OPERATION_WIDTH = 5 };

static void write_head(struct walk *walk)
{
    const struct program *program = walk->program;
    struct buffer *out = walk->out;
    buffer_format(out, "\ncolumns %zu\ndigits %u\njumps %s\nname Z V0\n", program_columns(program),
                  program->digits, walk->ring ? "backward" : "both");
    for (size_t i = 0; i < program->names.count; i++) {
        buffer_add(out, "name ");
        buffer_add(out, program->names.items[i]);
        buffer_add(out, " V");
        buffer_number(out, program->memory + 1 + i);
        buffer_char(out, '\n');
    }
    for (size_t i = 0; i < program->presets.count; i++) {
        buffer_add(out, "number (");
        buffer_add(out, program->presets.items[i].digits);
        buffer_char(out, ',');
        program_spell_column(program, program->presets.items[i].column, out);
        buffer_add(out, ")\n");
    }
    buffer_add(out, "cards\n");
}

static void end_line(struct walk *walk)
{
    if (walk->line_open)
        walk_text(walk, "\n");
    walk->line_open = false;
}

static void write_operation(struct walk *walk, const char *name)
{
    end_line(walk);
    walk_text(walk, name);
    walk->here.operations++;
    walk->line_open = true;
}

static void write_side(const struct walk *walk, char before, column_t column)
{
    buffer_char(walk->out, before);
    if (column == NO_COLUMN)
        buffer_char(walk->out, '0');
    else
        program_spell_column(walk->program, column, walk->out);
}

static void write_pair(struct walk *walk, column_t from, column_t to)
{
    walk->here.variables++;
    if (!walk->out)
        return;
    buffer_char(walk->out, ' ');
    write_side(walk, '(', from);
    write_side(walk, ',', to);
    buffer_char(walk->out, ')');
}

/* Gives an operand to the mill, saving it in `spare` if it is kept. */
static void write_read(struct walk *walk, struct operand operand, column_t spare)
{
    if (operand.kept)
        write_pair(walk, operand.column, spare);
    else
        write_pair(walk, operand.column, NO_COLUMN);
}

static void write_restore(struct walk *walk, struct operand operand, column_t spare)
{
    if (operand.kept)
        write_pair(walk, spare, operand.column);
}

static void write_arithmetic(struct walk *walk, const struct instruction *instruction)
{
    static const char *const names[] = {[DO_ADD] = "+    ",
                                        [DO_SUBTRACT] = "-    ",
                                        [DO_MULTIPLY] = "*    ",
                                        [DO_DIVIDE] = "/    "};
    const struct operand a = instruction->a;
    const struct operand b = instruction->b;
    const column_t spare_a = walk->scratch + T1;
    column_t spare_b = walk->scratch + T1;
    if (a.kept)
        spare_b = walk->scratch + T2;
    write_operation(walk, names[instruction->kind]);
    write_read(walk, a, spare_a);
    write_read(walk, b, spare_b);
    write_pair(walk, NO_COLUMN, instruction->to);
    if (instruction->rest != NO_COLUMN)
        write_pair(walk, NO_COLUMN, instruction->rest);
    write_restore(walk, a, spare_a);
    write_restore(walk, b, spare_b);
}

/* A move is one more variable card on the open line. Without such a line, or if the operand must
 * be kept, it is an addition of Z. */
static void write_move(struct walk *walk, const struct instruction *move)
{
    if (walk->line_open && !move->a.kept) {
        write_pair(walk, move->a.column, move->to);
        return;
    }
    struct instruction sum = *move;
    sum.kind = DO_ADD;
    sum.b = take(COLUMN_Z);
    write_arithmetic(walk, &sum);
}

static void write_unary(struct walk *walk, const char *name, struct operand operand)
{
    write_operation(walk, name);
    write_read(walk, operand, walk->scratch + T1);
    write_restore(walk, operand, walk->scratch + T1);
}

/* On a ring, a place ahead is reached by going back past the join (§6). */
static void write_distance(const struct walk *walk, int64_t distance, int64_t string_length)
{
    if (walk->ring && distance > 0)
        distance -= string_length;
    if (distance < 0)
        buffer_char(walk->out, '-');
    else if (distance > 0)
        buffer_char(walk->out, '+');
    buffer_number(walk->out, (uint64_t)llabs(distance));
}

/* After TST comes a card on each string, which says how far that string moves for a zero. */
static void write_test(struct walk *walk, struct operand tested, label_t target)
{
    write_unary(walk, "TST  ", tested);
    end_line(walk);
    walk->here.operations++;
    walk->here.variables++;
    if (!walk->out)
        return;
    const size_t start = walk->out->length;
    write_distance(walk, walk->labels[target].operations - walk->here.operations,
                   walk->end.operations);
    while (walk->out->length < start + OPERATION_WIDTH)
        buffer_char(walk->out, ' ');
    buffer_add(walk->out, " (");
    write_distance(walk, walk->labels[target].variables - walk->here.variables,
                   walk->end.variables);
    buffer_add(walk->out, ",0)  # to ");
    program_spell_label(walk->program, target, walk->out);
    buffer_char(walk->out, '\n');
}

/* A difference is zero just when a equals b, and a quotient just when a is less. */
static void write_comparison(struct walk *walk, const struct instruction *test,
                             enum instruction_kind operation)
{
    struct instruction computation = *test;
    computation.kind = operation;
    computation.to = walk->scratch + T3;
    write_arithmetic(walk, &computation);
    write_test(walk, take(computation.to), test->target);
}

/* For a LABEL, ROUTINE, REMARK or LINE. */
static void write_comment(struct walk *walk, const struct instruction *instruction)
{
    end_line(walk);
    if (!walk->out)
        return;
    if (instruction->kind == DO_LABEL) {
        buffer_add(walk->out, "# ");
        program_spell_label(walk->program, instruction->target, walk->out);
        buffer_add(walk->out, ":\n");
    } else if (instruction->kind == DO_ROUTINE) {
        buffer_format(walk->out, "\n# ==== %s ====\n",
                      walk->program->texts.items[instruction->target]);
    } else if (instruction->kind == DO_REMARK || instruction->rest > 0) {
        buffer_format(walk->out, "#   %s\n", walk->program->texts.items[instruction->target]);
    }
}

static void write_instruction(struct walk *walk, const struct instruction *instruction)
{
    switch (instruction->kind) {
    case DO_ADD:
    case DO_SUBTRACT:
    case DO_MULTIPLY:
    case DO_DIVIDE:
        write_arithmetic(walk, instruction);
        break;
    case DO_MOVE:
        write_move(walk, instruction);
        break;
    case DO_PRINT:
        write_unary(walk, "PRINT", instruction->a);
        break;
    case DO_HALT:
        write_operation(walk, "HALT");
        end_line(walk);
        break;
    case DO_FAULT: /* zero divided by zero */
        write_arithmetic(walk, &(struct instruction){DO_DIVIDE, take(COLUMN_Z), take(COLUMN_Z),
                                                     NO_COLUMN, NO_COLUMN, 0});
        end_line(walk);
        break;
    case DO_JUMP: /* a test that always finds zero */
        write_test(walk, take(COLUMN_Z), instruction->target);
        break;
    case DO_IF_ZERO:
        write_test(walk, instruction->a, instruction->target);
        break;
    case DO_IF_EQUAL:
        write_comparison(walk, instruction, DO_SUBTRACT);
        break;
    case DO_IF_LESS:
        write_comparison(walk, instruction, DO_DIVIDE);
        break;
    case DO_VIEW: /* no later move may ride on the card before it */
        end_line(walk);
        break;
    default:
        assert(!instruction_needs_ladder(instruction->kind));
        write_comment(walk, instruction);
    }
}

const struct target rojas_target = {
    .name = "rojas",
    .comment = "#",
    .note = "#:",
    .first_line = "deck rojas 1\n",
    .most_columns = MOST_COLUMNS,
    .scratch_columns = SCRATCH_COLUMNS,
    .tall_columns = true,
    .rings = true,
    .names_columns = true,
    .wraps = true,
    .limit_phrase = "the limit is",
    .write_head = write_head,
    .write_instruction = write_instruction,
};
