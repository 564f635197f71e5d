/* Proved rules as cards. Each tests that the runs near the head have its blocks and its least
 * counts, divides to find how many turns they allow, and takes them all.
 *
 * When none of a key's rules applies, the move is looked up again with a mark on its key.
 */
#include "tmc/lower/rle/emitter.h"

#define KEY_MARK ((uint64_t)1 << BLOCK_KEY_BITS)

/* The state of one rule's cards. */
struct rule_cards {
    const struct emitter *emitter;
    const struct rule *rule;
    label_t fail;   /* M, FIRST and TURNS may hold anything there */
    bool has_turns; /* whether TURNS has been given a value */
};

/* Does something for one of a rule's runs. */
typedef void action_on_run(struct rule_cards *cards, enum side side, size_t depth);

/* Nearest first, so that no address is used before the run above it is known to be no wall. */
static void for_each_run(struct rule_cards *cards, action_on_run *action)
{
    for (size_t depth = 0; depth < DEEPEST_RULE; depth++)
        for (enum side side = LEFT_SIDE; side < SIDES; side++)
            if (depth < cards->rule->depths[side])
                action(cards, side, depth);
}

/* M = a copy of part of a run. */
static void fetch(const struct emitter *emitter, enum side side, size_t depth, enum rle_part part)
{
    const struct side_names *names = &emitter->sides[side];
    if (depth > 0) {
        rle_emit_address(emitter, side, depth, part);
        emit_plain(emitter->program, DO_LOAD);
    } else {
        emit_move(emitter->program, emitter->program->M,
                  keep(part == RLE_BLOCK ? names->block : names->count));
    }
}

static void require(const struct rule_cards *cards, uint64_t value)
{
    struct program *program = cards->emitter->program;
    emit_unless_equal(program, keep(program->M), program_constant(program, value), cards->fail);
    emit_clear(program, program->M);
}

static void test_shape(struct rule_cards *cards, enum side side, size_t depth)
{
    const struct rule_run *run = &cards->rule->runs[side][depth];
    const bool is_in_key = depth == 0 && side == context_side(cards->rule->context);
    if (!is_in_key) {
        fetch(cards->emitter, side, depth, RLE_BLOCK);
        require(cards, run->block);
    }
    if (run->fixed) {
        fetch(cards->emitter, side, depth, RLE_COUNT);
        require(cards, (uint64_t)run->least);
    }
}

/* A count that shrinks by d, and is M above its least, allows M / d + 1 turns. */
static void limit_turns(struct rule_cards *cards, int64_t shrinkage)
{
    const struct emitter *emitter = cards->emitter;
    struct program *program = emitter->program;
    if (shrinkage > 1)
        emit_update_by(program, program->M, DO_DIVIDE, (uint64_t)shrinkage);
    emit_increase(program, program->M, keep(program->E));
    if (!cards->has_turns) {
        emit_move(program, emitter->turns, take(program->M));
        cards->has_turns = true;
        return;
    }
    const label_t limited = program_numbered_label(program, "no fewer");
    emit_if_less(program, keep(emitter->turns), keep(program->M), limited);
    emit_replace(program, emitter->turns, take(program->M));
    emit_label(program, limited);
}

/*       ...                              M = the count
 *       if-less M K3 to the rule fails
 *       - M! K3 -> M
 *       * M K4 -> WORK                   if the steps depend on it
 *       + FIRST! WORK! -> FIRST
 *       ...                              limit TURNS, if it shrinks
 */
static void measure_count(struct rule_cards *cards, enum side side, size_t depth)
{
    const struct emitter *emitter = cards->emitter;
    struct program *program = emitter->program;
    const struct rule_run *run = &cards->rule->runs[side][depth];
    if (run->fixed || (run->least == 1 && run->change >= 0 && !run->steps))
        return;
    const struct operand least = program_constant(program, (uint64_t)run->least);
    fetch(emitter, side, depth, RLE_COUNT);
    if (run->least > 1)
        emit_if_less(program, keep(program->M), least, cards->fail);
    emit_update(program, program->M, DO_SUBTRACT, least);
    if (run->steps) {
        /* Or the steps might not fit a column. The bound is then only a million turns away. */
        const struct operand most = rle_short_of_bound(emitter, RULE_STEP_DIGITS);
        emit_unless_less(program, keep(program->M), most, cards->fail);
        emit_arithmetic(program, DO_MULTIPLY, emitter->work, keep(program->M),
                        program_constant(program, (uint64_t)run->steps));
        emit_increase(program, emitter->first, take(emitter->work));
    }
    if (run->change < 0)
        limit_turns(cards, -run->change);
    emit_clear(program, program->M);
}

static void change_count(struct rule_cards *cards, enum side side, size_t depth)
{
    const struct emitter *emitter = cards->emitter;
    struct program *program = emitter->program;
    const int64_t change = cards->rule->runs[side][depth].change;
    if (!change)
        return;
    column_t count = emitter->sides[side].count;
    if (depth > 0) {
        fetch(emitter, side, depth, RLE_COUNT);
        count = program->M;
    }
    emit_arithmetic(program, DO_MULTIPLY, emitter->work, keep(emitter->turns),
                    program_constant(program, (uint64_t)llabs(change)));
    emit_update(program, count, change > 0 ? DO_ADD : DO_SUBTRACT, take(emitter->work));
    if (depth > 0) {
        rle_emit_address(emitter, side, depth, RLE_COUNT);
        emit_plain(program, DO_STORE);
    }
}

static void emit_description(const struct emitter *emitter, size_t index)
{
    SCOPED(buffer) text = {0};
    buffer_format(&text, "rule %zu:", index + 1);
    rule_spell(&emitter->plan->rules.items[index], emitter->frame.machine, emitter->blocks, &text);
    char *second_line = strrchr(buffer_text(&text), '\n');
    *second_line++ = '\0';
    emit_text(emitter->program, DO_REMARK, text.bytes);
    emit_text(emitter->program, DO_REMARK, second_line);
}

/* A turn may add runs for a while. If they would fill the room, it is left to the moves, so that
 * the run ends at the same step with or without the rule. */
static void test_room(const struct rule_cards *cards)
{
    const struct emitter *emitter = cards->emitter;
    struct program *program = emitter->program;
    if (emitter->plan->room_suffices || !cards->rule->rise)
        return;
    emit_arithmetic(program, DO_SUBTRACT, program->M, keep(emitter->sides[RIGHT_SIDE].top),
                    keep(emitter->sides[LEFT_SIDE].top));
    emit_if_less(program, keep(program->M),
                 program_constant(program, (cards->rule->rise + 1) * RLE_COLUMNS), cards->fail);
    emit_clear(program, program->M);
}

/* Whether nothing but the endless blanks might limit the rule's turns. If so, sets the cells of
 * them that a turn uses up. */
static bool may_last_for_ever(const struct emitter *emitter, const struct rule *rule,
                              size_t gains[SIDES])
{
    for (enum side side = LEFT_SIDE; side < SIDES; side++) {
        for (size_t depth = 0; depth < rule->depths[side]; depth++) {
            const struct rule_run *run = &rule->runs[side][depth];
            if (run->change >= 0)
                continue;
            /* A turn must neither cross this run nor look beyond it. */
            const bool is_only_nibbled = depth + 1 == rule->depths[side] && !run->steps;
            if (!is_only_nibbled || run->block != emitter->blocks->blank ||
                !side_is_endless(emitter->frame.machine, side))
                return false;
            gains[side] = (size_t)-run->change * emitter->blocks->width;
        }
    }
    return true;
}

/* For a rule whose conditions hold. */
static void emit_forever_test(const struct emitter *emitter, const struct rule *rule)
{
    size_t gains[SIDES] = {0};
    if (!emitter->plan->finds_loops || !may_last_for_ever(emitter, rule, gains))
        return;
    const label_t tested = program_numbered_label(emitter->program, "take the turns");
    for (enum side side = LEFT_SIDE; side < SIDES; side++)
        if (gains[side])
            rle_emit_unless_outermost(emitter, side, rule->depths[side] - 1, tested);
    rle_emit_found(emitter, gains, tested);
}

/* Falls through if the rule does not apply. */
static void emit_rule(const struct emitter *emitter, size_t index)
{
    struct program *program = emitter->program;
    const struct rule *rule = &emitter->plan->rules.items[index];
    struct rule_cards cards = {emitter, rule, program_label(program, "not rule", index + 1), false};
    emit_description(emitter, index);
    for_each_run(&cards, test_shape);
    test_room(&cards);
    emit_move(program, emitter->first, program_constant(program, (uint64_t)rule->steps));
    for_each_run(&cards, measure_count);
    if (!cards.has_turns) /* nothing changes, so the machine goes round for ever */
        emit_move(program, emitter->turns, keep(emitter->bound));
    if (rule->growth)
        emit_arithmetic(program, rule->growth > 0 ? DO_ADD : DO_SUBTRACT, emitter->growth,
                        keep(COLUMN_Z), program_constant(program, (uint64_t)llabs(rule->growth)));
    emit_forever_test(emitter, rule);
    emit_to(program, DO_CALL, emitter->take_turns);
    emit_if_zero(program, keep(emitter->turns), cards.fail);

    for_each_run(&cards, change_count);
    emit_increase(program, emitter->rules_used, keep(program->E));
    emit_clear(program, emitter->turns);
    emit_clear(program, emitter->key);
    emit_jump(program, emitter->sides[context_side(rule->context)].face);

    emit_label(program, cards.fail);
    emit_clear(program, program->M);
    emit_clear(program, emitter->first);
    emit_clear(program, emitter->turns);
}

/* The key has shown that the context is the drift's, and that the run ahead is blank. Each run
 * behind must be the drift's too, though the last may be longer. */
static void emit_drift_test(const struct emitter *emitter)
{
    struct program *program = emitter->program;
    const struct drift *drift = &emitter->plan->drift;
    const enum side ahead = context_side(drift->context);
    const struct rule_cards cards = {emitter, .fail = program_label(program, "after the drift", 0)};
    emit_text(program, DO_REMARK, "if the cells behind are these, the machine drifts for ever");
    rle_emit_unless_outermost(emitter, ahead, 0, cards.fail);
    for (size_t depth = 0; depth < drift->depth; depth++) {
        fetch(emitter, other_side(ahead), depth, RLE_BLOCK);
        require(&cards, drift->blocks[depth]);
        fetch(emitter, other_side(ahead), depth, RLE_COUNT);
        if (depth + 1 < drift->depth)
            require(&cards, drift->counts[depth]);
        else
            emit_if_less(program, keep(program->M), program_constant(program, drift->counts[depth]),
                         cards.fail);
    }
    size_t gains[SIDES] = {0};
    gains[ahead] = drift->cells;
    emit_move(program, emitter->first, program_constant(program, drift->steps));
    rle_emit_found(emitter, gains, cards.fail);
    emit_clear(program, program->M);
    emit_clear(program, emitter->first);
}

static uint64_t drift_key(const struct emitter *emitter)
{
    return block_key(emitter->blocks, emitter->plan->drift.context, emitter->blocks->blank);
}

/* Tries the drift and the rules that start with one key. */
static void emit_group(const struct emitter *emitter, enum side side, uint64_t key, label_t no_rule)
{
    struct program *program = emitter->program;
    emit_unless_equal(program, keep(emitter->key), program_constant(program, key), no_rule);
    emit_clear(program, emitter->slot);
    if (emitter->plan->drift.steps && key == drift_key(emitter))
        emit_drift_test(emitter);
    for (size_t i = 0; i < emitter->plan->rules.count; i++)
        if (emitter->plan->rules.items[i].key == key)
            emit_rule(emitter, i);
    emit_increase(program, emitter->key, program_constant(program, KEY_MARK));
    emit_jump(program, emitter->sides[side].look_up);
}

/* A binary search among the groups' keys. */
static void emit_groups(const struct emitter *emitter, enum side side, const uint64_t keys[],
                        size_t count, label_t no_rule)
{
    struct program *program = emitter->program;
    if (count == 1) {
        emit_group(emitter, side, keys[0], no_rule);
        return;
    }
    const size_t half = count / 2;
    const label_t lower = program_numbered_label(program, "lower keys");
    emit_if_less(program, keep(emitter->key), program_constant(program, keys[half]), lower);
    emit_groups(emitter, side, keys + half, count - half, no_rule);
    emit_label(program, lower);
    emit_groups(emitter, side, keys, half, no_rule);
}

typedef VECTOR(uint64_t) keys_t;

/* Keeps them in order, with none twice. */
static void add_key(keys_t *keys, uint64_t key)
{
    size_t place = 0;
    while (place < keys->count && keys->items[place] < key)
        place++;
    if (place < keys->count && keys->items[place] == key)
        return;
    VECTOR_PUSH(*keys, key);
    memmove(keys->items + place + 1, keys->items + place, (keys->count - 1 - place) * sizeof key);
    keys->items[place] = key;
}

void rle_emit_rules(const struct emitter *emitter, enum side side)
{
    struct program *program = emitter->program;
    const struct rle_plan *plan = emitter->plan;
    SCOPED_MEMORY keys_t keys = {0};
    for (size_t i = 0; i < plan->rules.count; i++)
        if (context_side(plan->rules.items[i].context) == side)
            add_key(&keys, plan->rules.items[i].key);
    if (plan->drift.steps && context_side(plan->drift.context) == side)
        add_key(&keys, drift_key(emitter));
    if (!keys.count)
        return;

    const label_t no_rule = program_numbered_label(program, "no rule");
    emit_text(program, DO_ROUTINE, "rules");
    emit_groups(emitter, side, keys.items, keys.count, no_rule);
    emit_text(program, DO_ROUTINE, "moves");
    emit_label(program, no_rule);
}
