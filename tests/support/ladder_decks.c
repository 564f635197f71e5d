/* A deck is a ring of callers. Each sets a selector and jumps to a ladder, whose cases go back
 * through a ladder on J.
 *
 * The translator's hard cases need several things to coincide, so the choices are made where they
 * reach furthest: a part (selector, step, scratch, source, destination) is given to any column once
 * for a whole ladder, an odd statement is repeated on every rung, and a column that has been
 * disturbed is often given its first value again, so that it still passes for a constant.
 */
#include "tests/support/ladder_decks.h"

#include "emit/targets/target.h"
#include "lib/limits.h"

enum { CELLS = 12, MOST_CALLERS = 4, MOST_LADDERS = 3, MOST_CARDS_RUN = 12000 };

/* The columns after the cells. T1 and T2 stand for those where the Rojas writer keeps operands. */
enum { C = CELLS + 1, M, E, J, STEP, SPARE, COUNTER, SUM, FIRST_FREE, T1 = FIRST_FREE, T2 };

/* Constants are made before any code, so that the writer's columns have known numbers. */
enum { LARGEST_CONSTANT = CELLS + 2 };

enum case_kind { CASE_LOAD, CASE_STORE, CASE_TAKE, CASE_GIVE, CASE_EMPTY, CASE_KINDS };
enum test_kind { TEST_SELECTOR, TEST_COPY, TEST_EQUAL, TEST_HALVES, TEST_KINDS };

struct ladder_plan {
    label_t start;
    uint32_t rungs;
    column_t selector, spare, value;
    struct operand step;
    enum test_kind test;
    enum case_kind cases;
    uint32_t first_cell, stride;
    bool tests_first;
    struct instruction in_rungs, in_cases; /* repeated in each; a REMARK for nothing */
};

struct builder {
    const uint8_t *choices, *end;
    struct program *program;
    unsigned oddity; /* the chance in a hundred of each departure from the ordinary */
    bool sets_by_copying;
    bool
        leaves_constants; /* no column is changed for a while, which makes regular ladders likely */
    uint32_t first_values[FIRST_FREE];
    VECTOR(column_t) disturbed;
};

static uint32_t choose(struct builder *builder, uint32_t count)
{
    return builder->choices < builder->end ? *builder->choices++ % count : 0;
}

static bool chance(struct builder *builder, unsigned percent)
{
    return choose(builder, 256) > 255 - percent * 256 / 100;
}

static column_t any_column(struct builder *builder)
{
    const column_t first = chance(builder, 25) ? COLUMN_Z : C;
    const column_t column = first + choose(builder, T2 + 1 - first);
    return column < T1 ? column : (column_t)program_columns(builder->program) + column - T1;
}

static column_t part(struct builder *builder, column_t usual)
{
    return chance(builder, builder->oddity) ? any_column(builder) : usual;
}

/* The writer cannot save one of its own columns in itself. */
static struct operand kept(const struct builder *builder, column_t column)
{
    return column < program_columns(builder->program) ? keep(column) : take(column);
}

static struct operand constant(const struct builder *builder, uint32_t value)
{
    return program_constant(builder->program, value);
}

static struct instruction operation(enum instruction_kind kind, column_t to, struct operand a,
                                    struct operand b)
{
    return (struct instruction){kind, a, b, to, NO_COLUMN, 0};
}

static void compute(const struct builder *builder, enum instruction_kind kind, column_t to,
                    struct operand a, struct operand b)
{
    emit(builder->program, operation(kind, to, a, b));
}

/* A pair may not name one column twice. */
static void move(const struct builder *builder, column_t to, struct operand from)
{
    if (from.column != to)
        emit_move(builder->program, to, from);
}

/* The translator sees a copy of a constant as a copy, but a sum that starts from an emptied column
 * as a number. Only the second shows it that a column has its old value again. */
static void set(const struct builder *builder, column_t column, uint32_t value)
{
    emit_clear(builder->program, column);
    if (builder->sets_by_copying && column != E) {
        move(builder, column, constant(builder, value));
        return;
    }
    compute(builder, DO_SUBTRACT, column, take(column), constant(builder, 2));
    compute(builder, DO_ADD, column, take(column), constant(builder, value + 2));
}

static struct operand any_operand(struct builder *builder)
{
    const column_t column = any_column(builder);
    return chance(builder, 30) ? take(column) : kept(builder, column);
}

static void note_disturbed(struct builder *builder, column_t column)
{
    if (column < FIRST_FREE)
        VECTOR_PUSH(builder->disturbed, column);
}

/* With the given chance, any computation on any columns; otherwise a REMARK, for nothing. */
static struct instruction odd_statement(struct builder *builder, unsigned percent)
{
    static const enum instruction_kind kinds[] = {DO_ADD, DO_SUBTRACT, DO_MULTIPLY, DO_DIVIDE};
    if (!chance(builder, percent))
        return (struct instruction){.kind = DO_REMARK};
    const enum instruction_kind kind = kinds[choose(builder, COUNT_OF(kinds))];
    const column_t to = chance(builder, 30) ? NO_COLUMN : any_column(builder);
    const struct operand a = any_operand(builder);
    const struct operand b = chance(builder, 40) ? take(COLUMN_Z) : any_operand(builder);
    note_disturbed(builder, to != NO_COLUMN ? to : a.column);
    return operation(kind, to, a, b);
}

static void put(const struct builder *builder, struct instruction statement)
{
    if (statement.kind != DO_REMARK)
        emit(builder->program, statement);
}

static void restore_disturbed(const struct builder *builder)
{
    for (size_t i = 0; i < builder->disturbed.count; i++) {
        const column_t column = builder->disturbed.items[i];
        if (column != J)
            set(builder, column, builder->first_values[column]);
    }
}

static label_t new_labels(struct program *program, uint32_t count)
{
    const label_t first = (label_t)program->labels.count;
    while (count-- > 0)
        program_label(program, "label", program->labels.count);
    return first;
}

static struct ladder_plan plan_ladder(struct builder *builder, column_t selector, uint32_t rungs)
{
    struct ladder_plan plan = {.start = new_labels(builder->program, 1), .rungs = rungs};
    plan.selector = part(builder, selector);
    plan.spare = part(builder, SPARE);
    plan.value = part(builder, M);
    plan.step = kept(builder, part(builder, chance(builder, 50) ? STEP : E));
    if (!builder->leaves_constants &&
        chance(builder, plan.step.column == E ? builder->oddity : 40)) {
        plan.step.kept = false;
        note_disturbed(builder, plan.step.column);
    }
    plan.test = chance(builder, 35) ? choose(builder, TEST_KINDS) : TEST_SELECTOR;
    plan.cases = choose(builder, chance(builder, 30) ? CASE_KINDS : CASE_TAKE);
    plan.first_cell = chance(builder, builder->oddity) ? choose(builder, FIRST_FREE) : 1;
    plan.stride = chance(builder, builder->oddity) ? choose(builder, FIRST_FREE) : 1;
    plan.tests_first = chance(builder, 10);
    plan.in_rungs = odd_statement(builder, builder->oddity);
    plan.in_cases = odd_statement(builder, builder->oddity);
    return plan;
}

static void emit_rung_test(const struct builder *builder, const struct ladder_plan *plan,
                           label_t target)
{
    const struct operand selector = kept(builder, plan->selector);
    if (plan->test == TEST_COPY) {
        move(builder, plan->spare, selector);
        emit_if_zero(builder->program, take(plan->spare), target);
    } else if (plan->test == TEST_EQUAL) {
        emit_if_equal(builder->program, selector, keep(E), target);
    } else {
        emit_if_zero(builder->program, selector, target);
    }
}

static void emit_rungs(struct builder *builder, const struct ladder_plan *plan, label_t targets)
{
    emit_to(builder->program, DO_LABEL, plan->start);
    for (uint32_t i = 0; i < plan->rungs; i++) {
        struct operand step = plan->step;
        if (chance(builder, builder->oddity / 4))
            step = constant(builder, choose(builder, 4));
        if (plan->test == TEST_HALVES)
            compute(builder, DO_DIVIDE, plan->selector, take(plan->selector), constant(builder, 2));
        else if (i || !plan->tests_first)
            compute(builder, DO_SUBTRACT, plan->selector, take(plan->selector), step);
        put(builder, plan->in_rungs);
        put(builder, odd_statement(builder, builder->oddity / 8));
        emit_rung_test(builder, plan, targets + i);
    }
    if (!chance(builder, builder->oddity))
        emit_clear(builder->program, plan->selector);
    emit_to(builder->program, DO_JUMP, targets);
}

/* The tree of a logarithmic ladder, for the values low, low + stride, ... up to the last rung's. */
static void emit_tree(const struct builder *builder, const struct ladder_plan *plan,
                      label_t targets, uint32_t low, uint32_t stride)
{
    struct program *program = builder->program;
    if (low + stride > plan->rungs) {
        emit_clear(program, plan->selector);
        emit_to(program, DO_JUMP, targets + (low ? low - 1 : 0));
        return;
    }
    const label_t even = new_labels(program, 1);
    emit(program, (struct instruction){DO_DIVIDE, take(plan->selector), constant(builder, 2),
                                       plan->selector, plan->spare, 0});
    put(builder, plan->in_rungs);
    emit_if_zero(program, take(plan->spare), even);
    emit_tree(builder, plan, targets, low + stride, 2 * stride);
    emit_to(program, DO_LABEL, even);
    emit_tree(builder, plan, targets, low, 2 * stride);
}

static void emit_case(struct builder *builder, const struct ladder_plan *plan, uint32_t index)
{
    column_t cell = (plan->first_cell + index * plan->stride) % FIRST_FREE;
    if (chance(builder, builder->oddity / 4))
        cell = any_column(builder);
    if (plan->cases == CASE_LOAD || plan->cases == CASE_TAKE)
        move(builder, plan->value, plan->cases == CASE_LOAD ? kept(builder, cell) : take(cell));
    if (plan->cases == CASE_STORE || plan->cases == CASE_EMPTY)
        emit_clear(builder->program, cell);
    if (plan->cases == CASE_STORE || plan->cases == CASE_GIVE)
        move(builder, cell, take(plan->value));
    put(builder, plan->in_cases);
    put(builder, odd_statement(builder, builder->oddity / 8));
}

static void emit_ladder(struct builder *builder, const struct ladder_plan *plan, label_t onward)
{
    const label_t cases = new_labels(builder->program, plan->rungs);
    if (chance(builder, 20)) {
        emit_to(builder->program, DO_LABEL, plan->start);
        emit_tree(builder, plan, cases, 0, 1);
    } else {
        emit_rungs(builder, plan, cases);
    }
    const bool restores = chance(builder, 70);
    for (uint32_t i = 0; i < plan->rungs; i++) {
        emit_to(builder->program, DO_LABEL, cases + i);
        emit_case(builder, plan, i);
        if (restores)
            restore_disturbed(builder);
        emit_to(builder->program, DO_JUMP, onward);
    }
}

/* column = COUNTER mod (count + 2), which is now and then off either end; or else a constant. */
static void emit_selection(struct builder *builder, column_t column, uint32_t count, uint32_t usual,
                           unsigned varies)
{
    if (!chance(builder, varies)) {
        set(builder, column, usual);
        return;
    }
    emit_clear(builder->program, column);
    emit(builder->program,
         (struct instruction){DO_DIVIDE, keep(COUNTER), constant(builder, count + 2), NO_COLUMN,
                              column, 0});
}

static void emit_caller(struct builder *builder, const struct ladder_plan *ladder,
                        const struct ladder_plan *dispatch, uint32_t next)
{
    if (chance(builder, 50))
        restore_disturbed(builder);
    /* Whatever the ladders left behind shows in SUM. */
    compute(builder, DO_ADD, SUM, take(SUM), take(part(builder, M)));
    compute(builder, DO_ADD, SUM, take(SUM), take(part(builder, C)));
    if (chance(builder, 15)) /* a cell by its own name, beside the ladders that reach it */
        compute(builder, DO_ADD, SUM, take(SUM), keep(1 + choose(builder, CELLS)));
    compute(builder, DO_ADD, COUNTER, take(COUNTER), constant(builder, 1 + choose(builder, 7)));
    if (ladder->cases == CASE_STORE || ladder->cases == CASE_GIVE)
        move(builder, ladder->value, keep(chance(builder, 30) ? SUM : COUNTER));
    if (chance(builder, builder->oddity)) { /* a column that is empty at first, and later not */
        const column_t soiled = any_column(builder);
        compute(builder, DO_DIVIDE, soiled, keep(COUNTER), constant(builder, LARGEST_CONSTANT));
        compute(builder, DO_DIVIDE, soiled, take(soiled), constant(builder, LARGEST_CONSTANT));
    }
    const uint32_t rung = 1 + choose(builder, ladder->rungs);
    emit_selection(builder, ladder->selector, ladder->rungs, rung, 55);
    emit_selection(builder, dispatch->selector, dispatch->rungs, next + 1, 10);
    put(builder, odd_statement(builder, builder->oddity));
    if (!builder->leaves_constants && ladder->step.kept && chance(builder, 30)) {
        const column_t changed = part(builder, ladder->step.column);
        set(builder, changed, choose(builder, 4));
        note_disturbed(builder, changed);
    }
    emit_to(builder->program, DO_JUMP, ladder->start);
}

/* Small, or at a place where words or digits run out. */
static void preset_cell(struct builder *builder, column_t cell, unsigned digits)
{
    static const unsigned bits[] = {31, 32, 62, 63, 64, 165};
    mpz_t value;
    mpz_init_set_ui(value, builder->first_values[cell] = choose(builder, 8));
    if (digits >= MOST_DIGITS && chance(builder, 30)) {
        mpz_ui_pow_ui(value, 2, bits[choose(builder, COUNT_OF(bits))]);
        mpz_sub_ui(value, value, choose(builder, 3));
        if (chance(builder, 30))
            mpz_neg(value, value);
    }
    program_preset_wide(builder->program, cell, value);
    mpz_clear(value);
}

static void make_columns(struct builder *builder, unsigned digits)
{
    static const char *const names[] = {"J", "STEP", "SPARE", "COUNTER", "SUM"};
    builder->program = program_new(CELLS, CELLS);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        program_column(builder->program, names[i], 0);
    for (uint32_t value = 2; value <= LARGEST_CONSTANT; value++)
        constant(builder, value);
    for (column_t cell = 1; cell <= CELLS; cell++)
        preset_cell(builder, cell, digits);
    builder->first_values[E] = 1;
    builder->first_values[STEP] = chance(builder, 30) ? 1 + choose(builder, 3) : 1;
    program_preset(builder->program, STEP, builder->first_values[STEP]);
}

static void emit_deck(struct builder *builder)
{
    const uint32_t callers = 1 + choose(builder, MOST_CALLERS);
    const uint32_t count = 1 + choose(builder, MOST_LADDERS);
    const label_t returns = new_labels(builder->program, callers);
    const struct ladder_plan dispatch = plan_ladder(builder, J, callers);
    struct ladder_plan ladders[MOST_LADDERS];
    for (uint32_t i = 0; i < count; i++)
        ladders[i] = plan_ladder(builder, C, 2 + choose(builder, CELLS - 1));
    for (uint32_t i = 0; i < callers; i++) {
        emit_to(builder->program, DO_LABEL, returns + i);
        emit_caller(builder, &ladders[i % count], &dispatch, (i + 1) % callers);
    }
    for (uint32_t i = 0; i < count; i++)
        emit_ladder(builder, &ladders[i], chance(builder, 25) ? returns : dispatch.start);
    emit_rungs(builder, &dispatch, returns);
    emit_plain(builder->program, DO_HALT);
}

static void write_deck(struct builder *builder, struct buffer *text)
{
    static const unsigned heights[] = {50, 50, 50, 2, 4, 19, 51, 77, 420, 2000};
    static const unsigned oddities[] = {0, 3, 6, 12, 24};
    const uint32_t language = choose(builder, 5);
    const struct deck_plan plan = {language < 3 ? &rojas_target : &fourmilab_target, language == 2,
                                   "", ""};
    unsigned digits = heights[choose(builder, COUNT_OF(heights))];
    if (plan.target == &fourmilab_target)
        digits = MIN(digits, MOST_DIGITS);
    builder->oddity = oddities[choose(builder, COUNT_OF(oddities))];
    builder->sets_by_copying = chance(builder, 30);
    builder->leaves_constants = chance(builder, 35);
    make_columns(builder, digits);
    emit_deck(builder);
    struct buffer usual = {0};
    target_write_deck(builder->program, &plan, &usual);
    const char *setting = strstr(buffer_text(&usual), "digits 50");
    if (setting)
        buffer_format(text, "%.*sdigits %u%s", (int)(setting - usual.bytes), usual.bytes, digits,
                      setting + strlen("digits 50"));
    else
        buffer_add(text, usual.bytes);
    buffer_free(&usual);
    program_free(builder->program);
    free(builder->disturbed.items);
}

struct engines_compared ladder_deck_compare(const uint8_t *choices, size_t length,
                                            struct buffer *text)
{
    struct builder builder = {.choices = choices, .end = choices + length};
    struct engine_options options = {0};
    options.strict = chance(&builder, 20);
    options.eager = !chance(&builder, 40);
    options.threaded = chance(&builder, 40);
    options.cache_bytes = chance(&builder, 8) ? 12000 : 0;
    const unsigned observers = chance(&builder, 20) ? 1 + choose(&builder, 3) : 0;
    const uint64_t card_limit = MOST_CARDS_RUN - 37 * choose(&builder, 256);
    write_deck(&builder, text);

    struct error error;
    struct deck *deck = deck_parse(buffer_text(text), "built", &(struct deck_options){0}, &error);
    if (!deck)
        return (struct engines_compared){.difference = "the deck is not well-formed"};
    const struct engines_compared comparison =
        compare_engines(deck, options, card_limit, observers);
    deck_free(deck);
    return comparison;
}
