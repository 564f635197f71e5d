/* Indirect addressing and subroutines, for an Engine whose only test is for zero (§5).
 *
 * A ladder turns the number in a column into a jump, and leaves the column empty. LOAD and STORE
 * are one ladder each, on the address in C. A caller first puts its own number in J, and a third
 * ladder, on J, finds the way back. CALL does the same through J2, so that it can LOAD and STORE.
 * A call within a call moves J2 aside until it returns.
 */
#include "emit/passes/passes.h"

/* The way back from a routine. Its caller number i, from one, puts i in `column`. */
struct returns {
    column_t column;
    label_t dispatch;      /* of the ladder on that column */
    VECTOR(label_t) sites; /* where each caller goes on */
};

struct builder {
    struct program *program;
    enum ladder_style style;
    column_t odd; /* this and the constant two serve logarithmic ladders */
    struct operand two;
    label_t load, store;
    bool loads, stores;         /* whether the program does */
    struct returns from_access; /* LOAD and STORE, through J */
    struct returns from_call;   /* CALL, through J2 */
};

/* Values `first` to `last` each lead to a label; or, with no labels, to a LOAD or STORE of that
 * address. */
struct ladder {
    column_t selector;
    uint32_t first, last; /* `first` is 0 or 1 */
    const label_t *labels;
    enum instruction_kind access;
};

static label_t label_for(const struct ladder *ladder, uint32_t value)
{
    return ladder->labels[value - ladder->first];
}

/* What is done for one value: a jump to its label, or one of
 *
 *     move V7 -> M                       move V7!
 *     jump to the dispatch on J          move M! -> V7
 *                                        jump to the dispatch on J
 */
static void emit_case(const struct builder *builder, const struct ladder *ladder, uint32_t value)
{
    struct program *program = builder->program;
    if (ladder->labels) {
        emit_jump(program, label_for(ladder, value));
        return;
    }
    if (ladder->access == DO_LOAD)
        emit_move(program, program->M, keep(value));
    else
        emit_replace(program, value, take(program->M));
    emit_jump(program, builder->from_access.dispatch);
}

/* Where the rung of a linear ladder jumps. An access gets a new label. */
static label_t rung_target(struct program *program, const struct ladder *ladder, uint32_t value)
{
    if (ladder->labels)
        return label_for(ladder, value);
    if (ladder->access == DO_LOAD)
        return program_label(program, "load address", value);
    return program_label(program, "store address", value);
}

/* A rung for each value, and then the cases:
 *
 *     - C! E -> C                      left out for the value zero
 *     if-zero C to load address 1
 */
static void emit_linear(const struct builder *builder, const struct ladder *ladder)
{
    struct program *program = builder->program;
    /* Labels are numbered as they are made, so those of the cases run on from this. */
    const label_t first_case = (label_t)program->labels.count;
    for (uint32_t value = ladder->first; value <= ladder->last; value++) {
        if (value > 0)
            emit_update(program, ladder->selector, DO_SUBTRACT, keep(program->E));
        emit_if_zero(program, keep(ladder->selector), rung_target(program, ladder, value));
    }
    emit_text(program, DO_REMARK, "no number leads here");
    emit_plain(program, DO_HALT);
    if (ladder->labels)
        return;
    for (uint32_t value = ladder->first; value <= ladder->last; value++) {
        emit_label(program, first_case + value - ladder->first);
        emit_case(builder, ladder, value);
    }
}

/* The values low, low + stride, ... that a logarithmic ladder has still to tell apart. The stride
 * is a power of two, and the selector by then holds value / stride. */
struct subset {
    uint32_t low, stride;
};

static const struct subset all_values = {0, 1};

/* The least that can occur. A subset may start at zero though the ladder starts at one. */
static uint32_t least_value(const struct ladder *ladder, struct subset subset)
{
    if (subset.low < ladder->first)
        return subset.low + subset.stride;
    return subset.low;
}

/* The label that all of the subset's values lead to, or NO_LABEL if there is no such label. */
static label_t common_label(const struct ladder *ladder, struct subset subset)
{
    if (!ladder->labels)
        return NO_LABEL;
    label_t common = NO_LABEL;
    for (uint32_t value = least_value(ladder, subset); value <= ladder->last;
         value += subset.stride) {
        if (common != NO_LABEL && common != label_for(ladder, value))
            return NO_LABEL;
        common = label_for(ladder, value);
    }
    return common;
}

/* A binary tree that takes the selector's bits from the lowest:
 *
 *       / C! K2 -> C remainder ODD
 *       if-zero ODD! to even half
 *       ...                            the odd half
 *   even half:
 *       ...
 */
static void emit_logarithmic(const struct builder *builder, const struct ladder *ladder,
                             struct subset subset)
{
    struct program *program = builder->program;
    const uint32_t largest_selector = (ladder->last - subset.low) / subset.stride;
    const uint32_t least = least_value(ladder, subset);
    const bool one_value = least + subset.stride > ladder->last;
    if (one_value || common_label(ladder, subset) != NO_LABEL) {
        /* No test is left to empty the selector. */
        if (largest_selector > 0)
            emit_clear(program, ladder->selector);
        emit_case(builder, ladder, least);
        return;
    }

    /* The last bit needs no division. */
    const bool last_bit = largest_selector == 1;
    column_t bit = ladder->selector;
    if (!last_bit) {
        bit = builder->odd;
        emit_divide(program, ladder->selector, bit, take(ladder->selector), builder->two);
    }
    const struct subset even = {subset.low, subset.stride * 2};
    const struct subset odd = {subset.low + subset.stride, subset.stride * 2};
    if (last_bit && ladder->labels) {
        /* The even half would be one jump, so the test goes straight there. */
        emit_if_zero(program, take(bit), label_for(ladder, least));
        emit_logarithmic(builder, ladder, odd);
        return;
    }
    const label_t even_half = program_numbered_label(program, "even half");
    emit_if_zero(program, take(bit), even_half);
    emit_logarithmic(builder, ladder, odd);
    emit_label(program, even_half);
    emit_logarithmic(builder, ladder, even);
}

static void emit_ladder(const struct builder *builder, struct ladder ladder)
{
    if (builder->style == LADDER_LINEAR)
        emit_linear(builder, &ladder);
    else
        emit_logarithmic(builder, &ladder, all_values);
}

/* One jump or one test where that will do; otherwise a ladder on a copy of the selector. */
static void expand_switch(const struct builder *builder, const struct instruction *instruction)
{
    struct program *program = builder->program;
    const struct ladder ladder = {program->C, 0, instruction->rest - 1,
                                  program->cases.items + instruction->target, DO_SWITCH};
    if (common_label(&ladder, all_values) != NO_LABEL) {
        emit_case(builder, &ladder, 0);
    } else if (ladder.last == 1) {
        emit_if_zero(program, instruction->a, ladder.labels[0]);
        emit_case(builder, &ladder, 1);
    } else {
        emit_move(program, program->C, instruction->a);
        emit_ladder(builder, ladder);
    }
}

/*       move K3 -> J
 *       jump to LOAD
 *   return point 3:
 */
static void expand_call(struct program *program, struct returns *returns, const char *name,
                        label_t routine)
{
    const label_t site = program_label(program, name, returns->sites.count + 1);
    VECTOR_PUSH(returns->sites, site);
    emit_set(program, returns->column, (uint32_t)returns->sites.count);
    emit_jump(program, routine);
    emit_label(program, site);
}

static void expand_routine_call(struct builder *builder, const struct instruction *call)
{
    struct program *program = builder->program;
    struct returns *returns = &builder->from_call;
    /* A program with no calls spends no column on them. */
    if (!returns->sites.count)
        returns->column = program_column(program, "J2", 0);
    const bool nested = call->to != NO_COLUMN;
    if (nested)
        emit_move(program, call->to, take(returns->column));
    expand_call(program, returns, "caller", call->target);
    if (nested)
        emit_move(program, returns->column, take(call->to));
}

static void expand(struct builder *builder, const struct instruction *instruction)
{
    struct program *program = builder->program;
    switch (instruction->kind) {
    case DO_LOAD:
        builder->loads = true;
        expand_call(program, &builder->from_access, "return point", builder->load);
        break;
    case DO_STORE:
        builder->stores = true;
        expand_call(program, &builder->from_access, "return point", builder->store);
        break;
    case DO_CALL:
        expand_routine_call(builder, instruction);
        break;
    case DO_RETURN:
        emit_jump(program, builder->from_call.dispatch);
        break;
    case DO_SWITCH:
        expand_switch(builder, instruction);
        break;
    default:
        emit(program, *instruction);
    }
}

static void emit_routine(const struct builder *builder, const char *heading, label_t label,
                         struct ladder ladder)
{
    emit_text(builder->program, DO_ROUTINE, heading);
    emit_label(builder->program, label);
    emit_ladder(builder, ladder);
}

static void emit_returns(const struct builder *builder, const struct returns *returns)
{
    if (returns->sites.count)
        emit_routine(builder, "return dispatch", returns->dispatch,
                     (struct ladder){returns->column, 1, (uint32_t)returns->sites.count,
                                     returns->sites.items, DO_SWITCH});
}

static void emit_dispatches(const struct builder *builder)
{
    emit_returns(builder, &builder->from_access);
    emit_returns(builder, &builder->from_call);
}

void pass_ladders(struct program *program, enum ladder_style style, size_t most_columns)
{
    struct builder builder = {.program = program, .style = style};
    builder.from_access.column = program_column(program, "J", 0);
    if (style == LADDER_LOGARITHMIC) {
        builder.odd = program_column(program, "ODD", 0);
        builder.two = program_constant(program, 2);
    }
    builder.load = program_label(program, "LOAD", 0);
    builder.store = program_label(program, "STORE", 0);
    builder.from_access.dispatch = program_label(program, "the dispatch on J", 0);
    builder.from_call.dispatch = program_label(program, "the dispatch on J2", 0);

    const struct instructions code = program_take_code(program);
    for (size_t i = 0; i < code.count; i++)
        expand(&builder, &code.items[i]);
    free(code.items);

    /* Every access winds past all the cards between its caller and the dispatch, and back again.
     * The paper's construction has the dispatch last; the others keep it near. */
    if (style == LADDER_LOGARITHMIC)
        emit_dispatches(&builder);
    /* These two are as long as the memory but add no column, so a refusal can do without them. */
    const bool fits = program_columns(program) <= most_columns;
    if (fits && builder.loads)
        emit_routine(&builder, "LOAD ladder", builder.load,
                     (struct ladder){program->C, 1, program->memory, NULL, DO_LOAD});
    if (fits && builder.stores)
        emit_routine(&builder, "STORE ladder", builder.store,
                     (struct ladder){program->C, 1, program->writable, NULL, DO_STORE});
    if (style == LADDER_LINEAR)
        emit_dispatches(&builder);
    free(builder.from_access.sites.items);
    free(builder.from_call.sites.items);
}
