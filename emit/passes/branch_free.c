/* One loop that selects by arithmetic alone (§7, after Rojas 1996).
 *
 * Every turn of the loop reads every card. ACTIVE is one where the original program would be, and
 * zero elsewhere. Operands are multiplied by it and results are added to their columns, so inactive
 * code changes nothing. A jump hands the one to the label's own column, where it waits until this
 * turn, or the next, comes by. The loop ends when it waits at the label of the print-out:
 *
 *   the loop:
 *       ...                            all the other code, gated
 *       if-zero AT1! to the loop       AT1 is the column of the print-out's label
 *   the print-out:
 *       ...                            as it was
 *
 * No arithmetic can keep a PRINT card from printing. So a program that prints anywhere only asks
 * for it, and sits out the rest of the turn; then the loop is left, to print or to stop:
 *
 *   the loop:
 *       ...                            all the code, gated
 *       if-zero ASKED! to the loop
 *       if-zero STOPPED to printing
 *       halt                           or fault, if the program has given a reason
 *   printing:
 *       print OUT!
 *       jump to the loop
 */
#include "emit/passes/passes.h"

struct gates {
    struct program *program;
    column_t active;
    column_t first, second, result, rest; /* G1 to G4, empty between instructions */
    column_t *waiting;                    /* by label; 0 until it is needed */
    column_t asked, stopped, out;         /* only if the program prints anywhere */
};

static column_t waiting_at(const struct gates *gates, label_t label)
{
    if (!gates->waiting[label])
        gates->waiting[label] = program_column(gates->program, "AT", (size_t)label + 1);
    return gates->waiting[label];
}

/* Reads an operand as zero unless the code is active.
 *
 *     * A ACTIVE -> G1
 *     - A! G1 -> A             only if A is to be emptied
 */
static struct operand gate(const struct gates *gates, column_t to, struct operand operand)
{
    emit_arithmetic(gates->program, DO_MULTIPLY, to, keep(operand.column), keep(gates->active));
    if (!operand.kept && operand.column != COLUMN_Z)
        emit_update(gates->program, operand.column, DO_SUBTRACT, keep(to));
    return take(to);
}

/* Empties `from` into `to`. It adds, since inactive code must leave `to` as it is. */
static void accumulate(const struct gates *gates, column_t to, column_t from)
{
    if (to == NO_COLUMN)
        emit_clear(gates->program, from);
    else
        emit_increase(gates->program, to, take(from));
}

/* After gating both operands:
 *
 *     + G1! G2! -> G3          or whichever operation it is
 *     + TO! G3! -> TO
 */
static void gate_arithmetic(const struct gates *gates, const struct instruction *instruction)
{
    struct program *program = gates->program;
    const struct operand a = gate(gates, gates->first, instruction->a);
    const struct operand b = gate(gates, gates->second, instruction->b);
    if (instruction->kind == DO_DIVIDE) {
        /* Inactive code divides zero by one. */
        emit_increase(program, b.column, keep(program->E));
        emit_arithmetic(program, DO_SUBTRACT, b.column, b, keep(gates->active));
        emit_divide(program, gates->result, gates->rest, a, b);
        accumulate(gates, instruction->rest, gates->rest);
    } else {
        emit_arithmetic(program, instruction->kind, gates->result, a, b);
    }
    accumulate(gates, instruction->to, gates->result);
}

/* For x that is not negative, ACTIVE / (x + 1) is one just when the code is active and x is zero.
 * After gating x:
 *
 *     + G1! E -> G1
 *     / ACTIVE G1! -> G3       one if the jump is taken
 *     - ACTIVE! G3 -> ACTIVE
 *     + AT! G3! -> AT
 */
static void gate_test(const struct gates *gates, const struct instruction *instruction)
{
    struct program *program = gates->program;
    const struct operand tested = gate(gates, gates->first, instruction->a);
    if (instruction->kind == DO_IF_EQUAL) {
        /* x is the square of the difference, so as not to be negative. */
        const struct operand other = gate(gates, gates->second, instruction->b);
        emit_arithmetic(program, DO_SUBTRACT, tested.column, tested, other);
        emit_move(program, other.column, keep(tested.column));
        emit_arithmetic(program, DO_MULTIPLY, tested.column, tested, other);
    }
    emit_increase(program, tested.column, keep(program->E));
    emit_divide(program, gates->result, NO_COLUMN, keep(gates->active), tested);
    emit_update(program, gates->active, DO_SUBTRACT, keep(gates->result));
    accumulate(gates, waiting_at(gates, instruction->target), gates->result);
}

/* The one changes places with a column of this PRINT's own, and so goes on from here next turn.
 * After gating the value:
 *
 *     + OUT! G1! -> OUT
 *     + ASKED! ACTIVE -> ASKED
 *     move ACTIVE! -> G1,  move AT! -> ACTIVE,  move G1! -> AT
 */
static void gate_print(const struct gates *gates, const struct instruction *print)
{
    struct program *program = gates->program;
    /* Numbered as a label's would be, so that the name is its own. */
    const label_t resume = program_label(program, "printed", 0);
    const column_t waiting = program_column(program, "AT", (size_t)resume + 1);
    accumulate(gates, gates->out, gate(gates, gates->first, print->a).column);
    emit_increase(program, gates->asked, keep(gates->active));
    emit_move(program, gates->first, take(gates->active));
    emit_move(program, gates->active, take(waiting));
    emit_move(program, waiting, take(gates->first));
}

static void gate_instruction(const struct gates *gates, const struct instruction *instruction)
{
    switch (instruction->kind) {
    case DO_ADD:
    case DO_SUBTRACT:
    case DO_MULTIPLY:
    case DO_HIGH_HALF:
    case DO_DIVIDE:
        gate_arithmetic(gates, instruction);
        break;
    case DO_MOVE:
        accumulate(gates, instruction->to, gate(gates, gates->first, instruction->a).column);
        break;
    case DO_IF_ZERO:
    case DO_IF_EQUAL:
        gate_test(gates, instruction);
        break;
    case DO_JUMP:
        accumulate(gates, waiting_at(gates, instruction->target), gates->active);
        break;
    case DO_LABEL:
        emit(gates->program, *instruction);
        accumulate(gates, gates->active, waiting_at(gates, instruction->target));
        break;
    case DO_PRINT:
        gate_print(gates, instruction);
        break;
    case DO_HALT:
    case DO_FAULT:
        /* In any other program, nothing reaches a HALT but the print-out's. */
        if (gates->program->prints_anywhere)
            accumulate(gates, gates->stopped, gates->active);
        break;
    case DO_ROUTINE:
    case DO_LINE:
    case DO_VIEW:
        emit(gates->program, *instruction);
        break;
    default: /* remarks no longer fit, and earlier passes have removed the rest */
        assert(instruction->kind == DO_REMARK);
        break;
    }
}

/* Instructions `first` to `last`, inclusive. */
struct span {
    size_t first, last;
};

/* From the label before the first PRINT to the HALT after it: see the rules in program.h. */
static struct span find_printout(const struct instruction code[])
{
    size_t print = 0;
    while (code[print].kind != DO_PRINT)
        print++;
    struct span span = {print, print};
    while (code[span.first].kind != DO_LABEL)
        span.first--;
    while (code[span.last].kind != DO_HALT)
        span.last++;
    return span;
}

static void loop_until_printout(const struct gates *gates, struct instructions code, label_t loop)
{
    const struct span printout = find_printout(code.items);
    const column_t finished = waiting_at(gates, code.items[printout.first].target);
    for (size_t i = 0; i < printout.first; i++)
        gate_instruction(gates, &code.items[i]);
    /* The code may fall into the print-out, as well as jump to it. */
    accumulate(gates, finished, gates->active);
    for (size_t i = printout.last + 1; i < code.count; i++)
        gate_instruction(gates, &code.items[i]);
    emit_if_zero(gates->program, take(finished), loop);
    for (size_t i = printout.first; i <= printout.last; i++)
        emit(gates->program, code.items[i]);
}

static void loop_and_print(struct gates *gates, struct instructions code, label_t loop)
{
    struct program *program = gates->program;
    gates->asked = program_column(program, "ASKED", 0);
    gates->stopped = program_column(program, "STOPPED", 0);
    gates->out = program_column(program, "OUT", 0);
    for (size_t i = 0; i < code.count; i++)
        gate_instruction(gates, &code.items[i]);

    const label_t printing = program_label(program, "printing", 0);
    const label_t end = program_label(program, "the end", 0);
    emit_text(program, DO_ROUTINE, "end of the loop");
    emit_increase(program, gates->asked, keep(gates->stopped));
    emit_if_zero(program, take(gates->asked), loop);
    emit_if_zero(program, keep(gates->stopped), printing);
    if (program->fault != NO_COLUMN) {
        emit_if_zero(program, keep(program->fault), end);
        emit_plain(program, DO_FAULT);
    } else {
        emit_plain(program, DO_HALT);
    }
    emit_label(program, printing);
    emit_print(program, gates->out);
    emit_clear(program, gates->out);
    emit_jump(program, loop);
    emit_label(program, end);
    emit_plain(program, DO_HALT);
}

void pass_branch_free(struct program *program)
{
    SCOPED_MEMORY const struct instructions code = program_take_code(program);
    struct gates gates = {.program = program,
                          .waiting = memory_new(program->labels.count, sizeof(column_t))};
    gates.active = program_column(program, "ACTIVE", 0);
    gates.first = program_column(program, "G", 1);
    gates.second = program_column(program, "G", 2);
    gates.result = program_column(program, "G", 3);
    gates.rest = program_column(program, "G", 4);
    program_preset(program, gates.active, 1);
    program->active = gates.active;

    const label_t loop = program_label(program, "the loop", 0);
    emit_label(program, loop);
    if (program->prints_anywhere)
        loop_and_print(&gates, code, loop);
    else
        loop_until_printout(&gates, code, loop);
    free(gates.waiting);
}
