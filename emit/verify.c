/* The verifier: checks that a program keeps the rules in program.h, first of form and then of data
 * flow.
 *
 * The flow is of which columns may be full, found for 64 columns at a time. Visits to the code from
 * its end first sum up what each routine does, so that one caller's columns are not taken for
 * another's. Visits from the start then carry the full columns to each label. */

#include "emit/program.h"

/* Whether the instruction after it is reached only by a jump. */
static bool ends_flow(enum instruction_kind kind)
{
    return kind == DO_JUMP || kind == DO_HALT || kind == DO_FAULT || kind == DO_RETURN ||
           kind == DO_SWITCH;
}

/* A bit for each column of the group in hand, set if the column may be full. */
typedef uint64_t fullness_t;
enum { GROUP = 64 };

/* What may be full at a RETURN that is reached from some place: for a column that is empty at that
 * place, and for one that is full. */
struct summary {
    fullness_t if_empty, if_full;
};

struct flow {
    const struct program *program;
    size_t group;              /* a column's number divided by GROUP */
    fullness_t *at_label;      /* by label */
    struct summary *summaries; /* by label */
    bool changed;
};

static fullness_t bit(const struct flow *flow, column_t column)
{
    if (column == NO_COLUMN || column / GROUP != flow->group)
        return 0;
    return (fullness_t)1 << column % GROUP;
}

static void merge(struct flow *flow, fullness_t *into, fullness_t full)
{
    if (full & ~*into)
        flow->changed = true;
    *into |= full;
}

static fullness_t emptied_by(const struct flow *flow, const struct instruction *instruction)
{
    fullness_t emptied = 0;
    if (!instruction->a.kept)
        emptied |= bit(flow, instruction->a.column);
    if (!instruction->b.kept)
        emptied |= bit(flow, instruction->b.column);
    if (instruction->kind == DO_LOAD || instruction->kind == DO_STORE)
        emptied |= bit(flow, flow->program->C);
    if (instruction->kind == DO_STORE)
        emptied |= bit(flow, flow->program->M);
    return emptied;
}

static fullness_t given_by(const struct flow *flow, const struct instruction *instruction)
{
    if (instruction->kind == DO_LOAD)
        return bit(flow, flow->program->M);
    if (instruction->kind == DO_CALL) /* its column is the ladder pass's to fill and empty */
        return 0;
    return bit(flow, instruction->to) | bit(flow, remainder_of(instruction));
}

/* What a STORE may fill. */
static fullness_t writable(const struct flow *flow)
{
    fullness_t full = 0;
    for (size_t i = 0; i < GROUP; i++) {
        const size_t column = flow->group * GROUP + i;
        if (column > 0 && column <= flow->program->writable)
            full |= (fullness_t)1 << i;
    }
    return full;
}

static fullness_t apply(struct summary summary, fullness_t full)
{
    return summary.if_empty | (summary.if_full & full);
}

/* A column that is sure to be zero when the instruction goes to this one of its targets. */
static fullness_t zero_at_target(const struct flow *flow, const struct instruction *instruction,
                                 size_t index)
{
    const enum instruction_kind kind = instruction->kind;
    if (kind == DO_IF_ZERO || kind == DO_IF_SIGNED_ZERO || (kind == DO_SWITCH && index == 0))
        return bit(flow, instruction->a.column);
    return 0;
}

/* The summary from before an instruction, given that from after it. */
static struct summary sum_up(struct flow *flow, const struct instruction *instruction,
                             struct summary after)
{
    const enum instruction_kind kind = instruction->kind;
    const fullness_t all = ~(fullness_t)0;
    if (kind == DO_RETURN)
        return (struct summary){0, all};
    if (kind == DO_CALL) {
        const struct summary routine = flow->summaries[instruction->target];
        return (struct summary){apply(after, routine.if_empty), apply(after, routine.if_full)};
    }
    if (kind == DO_LABEL) {
        merge(flow, &flow->summaries[instruction->target].if_empty, after.if_empty);
        merge(flow, &flow->summaries[instruction->target].if_full, after.if_full);
    }
    if (ends_flow(kind))
        after = (struct summary){0, 0};
    const struct targets targets = targets_of(flow->program, instruction);
    for (size_t i = 0; i < targets.count; i++) {
        const struct summary there = flow->summaries[targets.items[i]];
        after.if_empty |= there.if_empty;
        after.if_full |= apply(there, ~zero_at_target(flow, instruction, i));
    }
    fullness_t filled = given_by(flow, instruction);
    if (kind == DO_STORE)
        filled |= writable(flow);
    return (struct summary){apply(after, filled),
                            apply(after, filled | ~emptied_by(flow, instruction))};
}

static void sum_up_routines(struct flow *flow)
{
    const struct instructions *code = &flow->program->code;
    do {
        flow->changed = false;
        struct summary summary = {0, 0};
        for (size_t i = code->count; i-- > 0;)
            summary = sum_up(flow, &code->items[i], summary);
    } while (flow->changed);
}

/* Passes what may be full to wherever the instruction leads, and returns it for the next one. */
static fullness_t follow(struct flow *flow, const struct instruction *instruction, fullness_t full)
{
    const enum instruction_kind kind = instruction->kind;
    const struct targets targets = targets_of(flow->program, instruction);
    for (size_t i = 0; i < targets.count; i++)
        merge(flow, &flow->at_label[targets.items[i]],
              full & ~zero_at_target(flow, instruction, i));
    if (kind == DO_LABEL)
        return full | flow->at_label[instruction->target];
    if (kind == DO_STORE)
        return full | writable(flow);
    if (kind == DO_CALL)
        return apply(flow->summaries[instruction->target], full);
    return ends_flow(kind) ? 0 : full;
}

/* One visit to the code. False if a result may go to a full column. */
static bool sweep(struct flow *flow, size_t *place)
{
    const struct program *program = flow->program;
    fullness_t full = 0;
    for (size_t i = 0; i < program->presets.count; i++)
        full |= bit(flow, program->presets.items[i].column);
    for (*place = 0; *place < program->code.count; ++*place) {
        const struct instruction *instruction = &program->code.items[*place];
        const fullness_t given = given_by(flow, instruction);
        full &= ~emptied_by(flow, instruction);
        if (full & given)
            return false;
        full = follow(flow, instruction, full | given);
    }
    return true;
}

static bool check_group(const struct program *program, size_t group, size_t *place)
{
    SCOPED_MEMORY fullness_t *at_label = memory_new(program->labels.count, sizeof *at_label);
    SCOPED_MEMORY struct summary *summaries = memory_new(program->labels.count, sizeof *summaries);
    struct flow flow = {program, group, at_label, summaries, .changed = false};
    sum_up_routines(&flow);
    do {
        flow.changed = false;
        if (!sweep(&flow, place))
            return false;
    } while (flow.changed);
    return true;
}

/* Whether every result goes to a column that is empty on all the ways there. If not, `*place` is
 * the number of an instruction for which it may be full. Every label that is used must be defined.
 * Most of a long memory is never named as a result, and needs no visit. */
static bool flow_gives_to_empty(const struct program *program, size_t *place)
{
    const size_t groups = program_columns(program) / GROUP + 1;
    SCOPED_MEMORY bool *has_result = memory_new(groups, sizeof *has_result);
    has_result[program->M / GROUP] = true;
    for (size_t i = 0; i < program->code.count; i++) {
        const struct instruction *instruction = &program->code.items[i];
        if (instruction->to != NO_COLUMN)
            has_result[instruction->to / GROUP] = true;
        if (remainder_of(instruction) != NO_COLUMN)
            has_result[instruction->rest / GROUP] = true;
    }
    for (size_t group = 0; group < groups; group++)
        if (has_result[group] && !check_group(program, group, place))
            return false;
    return true;
}

/* Card languages ignore letter case. */
static bool names_differ(const struct program *program)
{
    SCOPED(map) seen = {0};
    SCOPED(buffer) name = {0};
    for (size_t i = 0; i < program->names.count; i++) {
        name.length = 0;
        for (const char *letter = program->names.items[i]; *letter; letter++)
            buffer_char(&name, text_upper(*letter));
        map_insert(&seen, name.bytes, name.length);
    }
    return seen.count == program->names.count;
}

static const char *check_operands(const struct instruction *instruction)
{
    const column_t a = instruction->a.column;
    if (a == instruction->b.column && a != COLUMN_Z && a != NO_COLUMN)
        return "both operands are one column";
    if (instruction->to == COLUMN_Z || remainder_of(instruction) == COLUMN_Z)
        return "a result goes to Z";
    return NULL;
}

static const char *check_labels(const struct program *program, size_t *place)
{
    SCOPED_MEMORY bool *defined = memory_new(program->labels.count, sizeof *defined);
    const struct instruction *code = program->code.items;
    for (*place = 0; *place < program->code.count; ++*place) {
        if (code[*place].kind != DO_LABEL)
            continue;
        if (defined[code[*place].target])
            return "a label is defined twice";
        defined[code[*place].target] = true;
    }
    for (*place = 0; *place < program->code.count; ++*place) {
        const struct targets targets = targets_of(program, &code[*place]);
        for (size_t i = 0; i < targets.count; i++)
            if (!defined[targets.items[i]])
                return "a label is not defined";
    }
    return NULL;
}

static const char *check_printing(const struct program *program, size_t *place)
{
    enum { BEFORE, PRINTING, AFTER } stage = BEFORE;
    for (*place = 0; *place < program->code.count; ++*place) {
        const enum instruction_kind kind = program->code.items[*place].kind;
        const bool leaves = instruction_is_jump(kind) || instruction_needs_ladder(kind);
        if (kind == DO_FAULT || (stage == AFTER && kind == DO_PRINT) ||
            (stage == PRINTING && (leaves || kind == DO_LABEL)))
            return "the printing is not one straight run to a halt";
        if (kind == DO_PRINT)
            stage = PRINTING;
        if (kind == DO_HALT && stage == PRINTING)
            stage = AFTER;
    }
    return NULL;
}

static const char *check_form(const struct program *program, size_t *place)
{
    *place = 0;
    if (!names_differ(program))
        return "two columns have one name";
    for (; *place < program->code.count; ++*place) {
        const char *breach = check_operands(&program->code.items[*place]);
        if (breach)
            return breach;
    }
    if (*place == 0 || !ends_flow(program->code.items[*place - 1].kind))
        return "the code runs off its end";
    const char *breach = check_labels(program, place);
    if (!breach && !program->prints_anywhere)
        breach = check_printing(program, place);
    return breach;
}

const char *verify_program(const struct program *program, enum verification depth, size_t *place)
{
    const char *breach = check_form(program, place);
    if (!breach && depth == VERIFY_FLOW && !flow_gives_to_empty(program, place))
        return "a result goes to a column that may be full";
    return breach;
}

void verify_if_asked(const struct program *program, enum verification depth)
{
    if (!getenv("EMIT_VERIFY"))
        return;
    size_t place = 0;
    const char *breach = verify_program(program, depth, &place);
    if (!breach)
        return;
    /* The listing is cut off after the instruction, which so stands last. */
    struct program before = *program;
    struct buffer listing = {0};
    before.code.count = MIN(place + 1, program->code.count);
    program_list(&before, &listing);
    fprintf(stderr, "%sinternal error: %s\n", buffer_text(&listing), breach);
    abort();
}
