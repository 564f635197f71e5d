/* Lowers a script. Its variables and arrays get their columns from layout.c.
 *
 * Terms are worked on a stack. A number or a variable stays in its own column until an operator
 * needs it, and a result at depth n waits in the column Xn. So "(A + 1) * B -> C" is
 *
 *     + A E -> X1
 *     * X1! B -> X1
 *     move C!
 *     move X1! -> C
 */

#include "emit/aec/reader.h"
#include "emit/notes.h"

/* Of a source line's comment. The notes have the whole line. */
enum { LONGEST_REMARK = 100 };

typedef VECTOR(column_t) columns_t;

/* A number has no operand until it needs one, so that a constant index spends no column. */
struct value {
    mpz_srcptr number;
    struct operand operand;
    double size;
};

struct lowering {
    const struct script *script;
    struct program *program;
    struct buffer *notes;
    column_t *homes;       /* by name: its column, or that of its first element */
    double *sizes;         /* by name */
    label_t *labels;       /* by statement, or NO_LABEL */
    const char **headings; /* by statement: the script's own label for it, or NULL */
    VECTOR(struct value) stack;
    columns_t results; /* X1, X2, ... */
    columns_t saved;   /* R1, R2, ...: the way back at each depth of calls */
    uint32_t line, faults;
};

static column_t numbered_column(struct program *program, columns_t *columns, const char *name,
                                size_t index)
{
    while (columns->count <= index)
        VECTOR_PUSH(*columns, program_column(program, name, columns->count + 1));
    return columns->items[index];
}

/* The column for a result that is `above` the top of the stack: 0 for the next to be pushed. */
static column_t result_column(struct lowering *lowering, size_t above)
{
    return numbered_column(lowering->program, &lowering->results, "X",
                           lowering->stack.count + above);
}

static void push(struct lowering *lowering, struct operand operand, double size)
{
    VECTOR_PUSH(lowering->stack, (struct value){.operand = operand, .size = size});
}

static struct value top(const struct lowering *lowering)
{
    assert(lowering->stack.items && lowering->stack.count > 0);
    return lowering->stack.items[lowering->stack.count - 1];
}

static struct value pop(struct lowering *lowering)
{
    const struct value value = top(lowering);
    lowering->stack.count--;
    return value;
}

static struct operand operand_of(const struct lowering *lowering, struct value value)
{
    return value.number ? program_constant_wide(lowering->program, value.number) : value.operand;
}

/* Stops the run, with the number of a new note that has the line and the reason. */
__attribute__((format(printf, 2, 3))) static void emit_fault(struct lowering *lowering,
                                                             const char *format, ...)
{
    SCOPED(buffer) reason = {0};
    BUFFER_FORMAT_ARGUMENTS(&reason, format);
    struct program *program = lowering->program;
    if (program->fault == NO_COLUMN) {
        program->fault = program_column(program, "FAULT", 0);
        NOTES_WRITE(lowering->notes, NOTE_FAULT_COLUMN, "%u", program->fault);
    }
    NOTES_WRITE(lowering->notes, NOTE_FAULT, "%u %u %s", ++lowering->faults, lowering->line,
                buffer_text(&reason));
    emit_set(program, program->fault, lowering->faults);
    emit_plain(program, DO_FAULT);
}

static label_t new_label(const struct lowering *lowering, const char *name)
{
    return program_label(lowering->program, name, lowering->program->labels.count + 1);
}

/* Jumps unless the operand is zero. Either way, one that is not kept is emptied. */
static void emit_unless_zero(const struct lowering *lowering, struct operand operand,
                             label_t target)
{
    const label_t zero = new_label(lowering, "zero");
    emit_if(lowering->program, DO_IF_SIGNED_ZERO, operand, zero);
    emit_jump(lowering->program, target);
    emit_label(lowering->program, zero);
}

/* Gives `to` a tenth of x and its last digit, added. That has x's sign, and is small enough for any
 * test. */
static struct operand emit_shrink(struct lowering *lowering, column_t to, struct operand x)
{
    struct program *program = lowering->program;
    const column_t digit = result_column(lowering, 2);
    emit_divide(program, to, digit, x, program_constant(program, 10));
    emit_increase(program, to, take(digit));
    return take(to);
}

/* Leaves the address in C. I is from 1 to n just when (I + n - 1) / n is one, even if the sum
 * wraps, so one test serves for both ends:
 *
 *       + I Kn-1 -> X2
 *       / X2! Kn -> X2
 *       - X2! E -> X2
 *       if-signed-zero X2! to in range
 *       ...                              the fault
 *   in range:
 *       + I Kbase -> C
 */
static void emit_address(struct lowering *lowering, uint32_t name, struct value index)
{
    struct program *program = lowering->program;
    const struct name *array = &lowering->script->names.items[name];
    const column_t x = result_column(lowering, 1);
    const label_t in_range = new_label(lowering, "in range");
    emit_arithmetic(program, DO_ADD, x, keep(index.operand.column),
                    program_constant(program, array->length - 1));
    emit_divide(program, x, NO_COLUMN, take(x), program_constant(program, array->length));
    emit_update_by(program, x, DO_SUBTRACT, 1);
    /* Undivided, the least index less one would not fit. */
    if (array->length == 1 && !size_is_modest(index.size, program->digits))
        emit_shrink(lowering, x, take(x));
    emit_if(program, DO_IF_SIGNED_ZERO, take(x), in_range);

    emit_fault(lowering, "the index is outside the array, which is %s(1) to %s(%u)", array->text,
               array->text, array->length);
    emit_label(program, in_range);
    emit_arithmetic(program, DO_ADD, program->C, index.operand,
                    program_constant(program, lowering->homes[name] - 1));
}

static column_t constant_element(const struct lowering *lowering, uint32_t name, struct value index)
{
    return lowering->homes[name] + (column_t)number_magnitude(index.number) - 1;
}

static void lower_element(struct lowering *lowering, uint32_t name)
{
    struct program *program = lowering->program;
    const struct value index = pop(lowering);
    if (index.number) {
        push(lowering, keep(constant_element(lowering, name, index)), lowering->sizes[name]);
        return;
    }
    const column_t result = result_column(lowering, 0);
    emit_address(lowering, name, index);
    emit_plain(program, DO_LOAD);
    emit_move(program, result, take(program->M));
    push(lowering, take(result), lowering->sizes[name]);
}

static void guard_divisor(struct lowering *lowering, struct value divisor)
{
    static const char reason[] = "division by zero";
    if (!divisor.number) {
        const label_t sound = new_label(lowering, "not zero");
        emit_unless_zero(lowering, keep(divisor.operand.column), sound);
        emit_fault(lowering, reason);
        emit_label(lowering->program, sound);
    } else if (mpz_sgn(divisor.number) == 0) {
        emit_fault(lowering, reason);
    }
}

static enum instruction_kind division_by(struct value divisor)
{
    if (divisor.number && mpz_cmpabs_ui(divisor.number, SAFE_DIVISOR) <= 0)
        return DO_DIVIDE;
    return DO_LONG_DIVIDE;
}

static void guard_result(struct lowering *lowering, enum term_kind kind, const char *result_name,
                         struct operand a, struct operand b)
{
    static const enum instruction_kind tests[] = {[TERM_ADD] = DO_IF_SUM_FITS,
                                                  [TERM_SUBTRACT] = DO_IF_DIFFERENCE_FITS,
                                                  [TERM_MULTIPLY] = DO_IF_PRODUCT_FITS};
    const label_t fits = new_label(lowering, "fits");
    emit(lowering->program, (struct instruction){tests[kind], keep(a.column), keep(b.column),
                                                 NO_COLUMN, NO_COLUMN, fits});
    emit_fault(lowering, TOO_LARGE, result_name, lowering->script->digits - 1,
               lowering->script->advice);
    emit_label(lowering->program, fits);
}

/* `result_name` is for the fault, if it overflows. */
static void lower_operator(struct lowering *lowering, enum term_kind kind, const char *result_name)
{
    static const enum instruction_kind simple[] = {
        [TERM_ADD] = DO_ADD, [TERM_SUBTRACT] = DO_SUBTRACT, [TERM_MULTIPLY] = DO_MULTIPLY};
    struct program *program = lowering->program;
    const struct value right = pop(lowering);
    const struct value left = pop(lowering);
    const struct operand a = operand_of(lowering, left);
    struct operand b = operand_of(lowering, right);
    const column_t result = result_column(lowering, 0);
    /* Reading the first operand would empty the second. */
    if (a.column == b.column) {
        const column_t copy = result_column(lowering, 1);
        emit_move(program, copy, b);
        b = take(copy);
    }
    if (size_may_overflow(kind, left.size, right.size, program->digits))
        guard_result(lowering, kind, result_name, a, b);
    if (!term_divides(kind)) {
        emit_arithmetic(program, simple[kind], result, a, b);
    } else {
        guard_divisor(lowering, right);
        if (kind == TERM_DIVIDE)
            emit(program, (struct instruction){division_by(right), a, b, result, NO_COLUMN, 0});
        else
            emit(program, (struct instruction){division_by(right), a, b, NO_COLUMN, result, 0});
    }
    push(lowering, take(result), size_of_result(kind, left.size, right.size));
}

static void lower_terms(struct lowering *lowering, uint32_t first, uint32_t end)
{
    for (uint32_t i = first; i < end; i++) {
        const struct term *term = &lowering->script->terms.items[i];
        if (term->kind == TERM_NUMBER)
            VECTOR_PUSH(lowering->stack, (struct value){.number = term->number,
                                                        .size = size_of_number(term->number)});
        else if (term->kind == TERM_VARIABLE)
            push(lowering, keep(lowering->homes[term->name]), lowering->sizes[term->name]);
        else if (term->kind == TERM_ELEMENT)
            lower_element(lowering, term->name);
        else
            lower_operator(lowering, term->kind, term_result_name(term->kind));
    }
}

/* If the instruction that has just made the value read the column too, it can empty the column
 * and give the result straight back, as in: + I! E -> I */
static bool update_in_place(struct program *program, column_t column, struct operand value)
{
    struct instruction *last = &program->code.items[program->code.count - 1];
    if (value.kept || last->to != value.column)
        return false;
    if (last->a.column == column)
        last->a.kept = false;
    else if (last->b.column == column)
        last->b.kept = false;
    else
        return false;
    last->to = column;
    return true;
}

static void assign_column(struct lowering *lowering, column_t column)
{
    const struct operand value = operand_of(lowering, pop(lowering));
    if (value.column == column || update_in_place(lowering->program, column, value))
        return;
    emit_replace(lowering->program, column, value);
}

static void lower_assignment(struct lowering *lowering, const struct statement *statement)
{
    struct program *program = lowering->program;
    const struct term *place = &lowering->script->terms.items[statement->end_term - 1];
    lower_terms(lowering, statement->first_term, statement->end_term - 1);
    if (place->kind == TERM_VARIABLE) {
        assign_column(lowering, lowering->homes[place->name]);
        return;
    }
    const struct value index = pop(lowering);
    if (index.number) {
        assign_column(lowering, constant_element(lowering, place->name, index));
        return;
    }
    emit_address(lowering, place->name, index);
    emit_move(program, program->M, operand_of(lowering, pop(lowering)));
    emit_plain(program, DO_STORE);
}

/* Takes the two values on the stack, and gives the first less the second. */
static struct value subtract(struct lowering *lowering)
{
    mpz_srcptr second = top(lowering).number;
    if (second && mpz_sgn(second) == 0)
        pop(lowering);
    else
        lower_operator(lowering, TERM_SUBTRACT, "difference of the two sides");
    return pop(lowering);
}

/* A test looks at a difference: A >= B if A - B is not negative, and A > B if A - B - 1 is not. */
static void lower_test(struct lowering *lowering, const struct statement *test)
{
    struct program *program = lowering->program;
    const label_t target = lowering->labels[test->target];
    lower_terms(lowering, test->first_term, test->end_term);
    const struct value value = subtract(lowering);
    struct operand difference = operand_of(lowering, value);
    if (test->outcomes == IS_EQUAL) {
        emit_if(program, DO_IF_SIGNED_ZERO, difference, target);
        return;
    }
    if (test->outcomes == (IS_LESS | IS_GREATER)) {
        emit_unless_zero(lowering, difference, target);
        return;
    }
    const bool strict = !(test->outcomes & IS_EQUAL);
    const column_t x = result_column(lowering, 0);
    if (!size_is_modest(value.size, program->digits))
        difference = emit_shrink(lowering, x, difference);
    if (test->outcomes & IS_LESS) {
        /* B - A - 1 is -1 less the difference, and B - A is 0 less it. */
        const struct operand offset = program_constant_wide(program, WORD_NUMBER(strict ? -1 : 0));
        emit_arithmetic(program, DO_SUBTRACT, x, offset, difference);
        difference = take(x);
    } else if (strict) {
        emit_arithmetic(program, DO_SUBTRACT, x, difference, keep(program->E));
        difference = take(x);
    }
    emit_if(program, DO_IF_NOT_NEGATIVE, difference, target);
}

static void lower_print(struct lowering *lowering, const struct statement *statement)
{
    lower_terms(lowering, statement->first_term, statement->end_term);
    const struct operand value = operand_of(lowering, pop(lowering));
    emit_print(lowering->program, value.column);
    if (!value.kept)
        emit_clear(lowering->program, value.column);
}

/* With no recursion, the calls that are under way at once all differ in `calls`. */
static void lower_call(struct lowering *lowering, const struct statement *call)
{
    column_t saved = NO_COLUMN;
    if (call->calls > 0)
        saved = numbered_column(lowering->program, &lowering->saved, "R", call->calls - 1);
    emit_nested_call(lowering->program, lowering->labels[call->target], saved);
}

static void lower_statement(struct lowering *lowering, const struct statement *statement)
{
    switch (statement->kind) {
    case STATEMENT_NOTHING:
        break;
    case STATEMENT_ASSIGN:
        lower_assignment(lowering, statement);
        break;
    case STATEMENT_PRINT:
        lower_print(lowering, statement);
        break;
    case STATEMENT_TEST:
        lower_test(lowering, statement);
        break;
    case STATEMENT_GOTO:
        emit_jump(lowering->program, lowering->labels[statement->target]);
        break;
    case STATEMENT_CALL:
        lower_call(lowering, statement);
        break;
    case STATEMENT_RETURN: /* nothing reaches that of a routine which is never called */
        emit_plain(lowering->program, statement->calls > 0 ? DO_RETURN : DO_HALT);
        break;
    case STATEMENT_HALT:
        emit_plain(lowering->program, DO_HALT);
        break;
    }
}

/* The statement's heading and label, and its line as a comment: "12: I + 1 -> I". */
static void introduce(struct lowering *lowering, size_t number)
{
    SCOPED(buffer) remark = {0};
    lowering->line = lowering->script->statements.items[number].spot.line;
    if (lowering->headings[number])
        emit_text(lowering->program, DO_ROUTINE, lowering->headings[number]);
    if (lowering->labels[number] != NO_LABEL)
        emit_label(lowering->program, lowering->labels[number]);
    if (lowering->line > 0) {
        buffer_format(&remark, "%u: ", lowering->line);
        token_spell_plainly(text_skip_space(lowering->script->lines.items[lowering->line - 1]),
                            &remark);
        remark.length = MIN(remark.length, LONGEST_REMARK);
    }
    emit_line(lowering->program, lowering->line, buffer_text(&remark));
}

/* Only a statement that is jumped to gets a label, since each costs a column without branches. */
static void make_labels(struct lowering *lowering)
{
    const struct script *script = lowering->script;
    const struct statement *statements = script->statements.items;
    lowering->headings[0] = "main";
    for (size_t i = 0; i < script->labels.count; i++)
        lowering->headings[script->labels.items[i].statement] = script->labels.items[i].text;
    for (size_t i = 0; i < script->statements.count; i++)
        lowering->labels[i] = NO_LABEL;
    for (size_t i = 0; i < script->statements.count; i++) {
        const uint32_t target = statements[i].target;
        if (target == NO_STATEMENT || lowering->labels[target] != NO_LABEL)
            continue;
        const uint32_t line = statements[target].spot.line;
        if (lowering->headings[target])
            lowering->labels[target] =
                program_label(lowering->program, lowering->headings[target], 0);
        else
            lowering->labels[target] =
                program_label(lowering->program, line ? "line" : "the end", line);
    }
}

struct program *script_lower(const struct script *script, struct buffer *notes)
{
    const size_t count = script->statements.count;
    SCOPED(arena) arena = {0};
    struct lowering lowering = {.script = script,
                                .notes = notes,
                                .homes = ARENA_ARRAY(&arena, column_t, script->names.count),
                                .sizes = script_find_sizes(script, &arena),
                                .labels = ARENA_ARRAY(&arena, label_t, count),
                                .headings = ARENA_ARRAY(&arena, const char *, count)};
    lowering.program = script_lay_out(script, lowering.homes, notes);
    lowering.program->digits = script->digits;
    lowering.program->prints_anywhere = true;
    make_labels(&lowering);
    for (size_t i = 0; i < count; i++) {
        introduce(&lowering, i);
        lower_statement(&lowering, &script->statements.items[i]);
    }
    free(lowering.stack.items);
    free(lowering.results.items);
    free(lowering.saved.items);
    return lowering.program;
}
