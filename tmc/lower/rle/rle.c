/* -O3, after Marxen and Buntrock, "Attacking the Busy Beaver 5" (1990). Three ideas, each resting
 * on the one before:
 *
 *   blocks   several cells are one symbol, and all the steps on two of them are one move
 *            (moves.c). The deck works out each move for itself when it first meets it (cells.c).
 *   runs     each side of the tape is a stack of (block, count) (stack.c), and a move that keeps
 *            its context crosses a whole run at once.
 *   rules    a loop that only changes counts is taken in closed form (apply.c, turns.c). The
 *            compiler proves such rules from the table (rule.c).
 *
 * A deck may also find that such a move or rule will repeat for ever (forever.c).
 *
 * A trial in the compiler (trial.c, race.c) chooses the width, the rules and the sizes (plan.c).
 * This file lays out the store and the print-out, which tmc/machine/printout.h describes.
 */
#include "tmc/lower/rle/rle.h"

#include "tmc/lower/rle/emitter.h"

static void name_side(struct emitter *emitter, enum side side)
{
    struct program *program = emitter->program;
    struct side_names *names = &emitter->sides[side];
    const bool left = side == LEFT_SIDE;
    names->cells = program_column(program, left ? "LEFT" : "RIGHT", 0);
    names->block = program_column(program, left ? "LBLOCK" : "RBLOCK", 0);
    names->count = program_column(program, left ? "LCOUNT" : "RCOUNT", 0);
    names->top = program_column(program, left ? "LTOP" : "RTOP", 0);
    names->face = program_label(program, left ? "facing left" : "facing right", 0);
    names->look_up = program_label(program, left ? "look up leftward" : "look up rightward", 0);
    names->work_out = program_label(program, left ? "work out leftward" : "work out rightward", 0);
    names->leave = program_label(program, left ? "leave leftward" : "leave rightward", 0);
}

static void name_columns(struct emitter *emitter)
{
    struct program *program = emitter->program;
    emitter->rules_used = program_column(program, "RULES", 0);
    emitter->context = program_column(program, "CONTEXT", 0);
    emitter->symbol = program_column(program, "SYMBOL", 0);
    name_side(emitter, LEFT_SIDE);
    name_side(emitter, RIGHT_SIDE);
    emitter->key = program_column(program, "KEY", 0);
    emitter->slot = program_column(program, "SLOT", 0);
    emitter->known = program_column(program, "KNOWN", 0);
    emitter->next = program_column(program, "NEXT", 0);
    emitter->out = program_column(program, "OUT", 0);
    emitter->turns = program_column(program, "TURNS", 0);
    emitter->first = program_column(program, "FIRST", 0);
    emitter->growth = program_column(program, "GROWTH", 0);
    emitter->later = program_column(program, "LATER", 0);
    emitter->bound = program_column(program, "BOUND", 0);
    emitter->at_bound = program_column(program, "ATBOUND", 0);
    emitter->work = program_column(program, "WORK", 0);
    emitter->take_turns = program_label(program, "take turns", 0);
    if (!emitter->plan->finds_loops)
        return;
    emitter->found = program_column(program, "FOUND", 0);
    emitter->period = program_column(program, "PERIOD", 0);
    emitter->slowing = program_column(program, "SLOWING", 0);
    emitter->gains[LEFT_SIDE] = program_column(program, "LGAIN", 0);
    emitter->gains[RIGHT_SIDE] = program_column(program, "RGAIN", 0);
    emitter->never_halts = program_label(program, "never halts", 0);
}

/* Places in the print-out, from 0. Each side has its cells, its nearest run, and its top. */
enum {
    FRAME_PLACES = 3,
    CONTEXT_PLACE = 4,
    SIDES_PLACE = 6,
    SIDE_PLACES = 4,
    ADDRESS_0_PLACE = 13
};

static column_t printed_column(const struct emitter *emitter, size_t place)
{
    const struct frame *frame = &emitter->frame;
    const struct side_names *left = &emitter->sides[LEFT_SIDE];
    const struct side_names *right = &emitter->sides[RIGHT_SIDE];
    const column_t named[ADDRESS_0_PLACE + 1] = {
        frame->outcome,  frame->state, frame->steps, emitter->rules_used, emitter->context,
        emitter->symbol, left->cells,  left->block,  left->count,         left->top,
        right->cells,    right->block, right->count, right->top};
    return place <= ADDRESS_0_PLACE ? named[place] : (column_t)(place - ADDRESS_0_PLACE);
}

/* The first tape, as the numbers at these places. */
static void give_start(const struct start *start, size_t room, number_sink *sink, void *context)
{
    sink(context, CONTEXT_PLACE, UNSIGNED_NUMBER(start->context));
    for (enum side side = LEFT_SIDE; side < SIDES; side++) {
        const struct first_run *runs = start->sides[side].items;
        const size_t stored = start->sides[side].count - 1;
        const size_t nearest = SIDES_PLACE + (size_t)side * SIDE_PLACES + 1;
        for (size_t i = 0; i <= stored; i++) {
            const size_t place =
                i < stored ? ADDRESS_0_PLACE + rle_address(room, side, i) : nearest;
            sink(context, place + RLE_BLOCK, UNSIGNED_NUMBER(runs[i].block));
            sink(context, place + RLE_COUNT, runs[i].count);
        }
        sink(context, nearest + RLE_COLUMNS, UNSIGNED_NUMBER(rle_address(room, side, stored)));
    }
}

bool rle_give_input(const struct machine *machine, size_t width, size_t room, number_sink *sink,
                    void *context)
{
    const struct blocks blocks = blocks_new(machine, width);
    SCOPED(start) start = start_new(machine, &blocks);
    if (start_runs(&start) + SPARE_RUNS > room)
        return false;
    give_start(&start, room, sink, context);
    return true;
}

static void preset_place(void *context, size_t place, mpz_srcptr number)
{
    const struct emitter *emitter = context;
    program_preset_wide(emitter->program, printed_column(emitter, place), number);
}

static void preset_machine(struct emitter *emitter)
{
    struct program *program = emitter->program;
    const struct machine *machine = emitter->frame.machine;
    SCOPED(start) start = start_new(machine, emitter->blocks);
    struct extent *extent = &start.extent;

    program_preset(program, emitter->frame.outcome, machine->states.items[machine->start].ending);
    give_start(&start, emitter->plan->room, preset_place, emitter);
    for (enum side side = LEFT_SIDE; side < SIDES; side++)
        emitter->sides[side].odd_cells = mpz_fdiv_ui(extent->cells[side], emitter->blocks->width);
    mpz_add_ui(extent->most_steps, extent->most_steps, 1);
    program_preset_wide(program, emitter->bound, extent->most_steps);
    program_preset(program, emitter->at_bound, extent->at_most_steps);
}

static void emit_printout(const struct emitter *emitter)
{
    struct program *program = emitter->program;
    frame_start_printing(&emitter->frame);
    for (size_t place = FRAME_PLACES; place < ADDRESS_0_PLACE + emitter->keys; place++)
        emit_print(program, printed_column(emitter, place));
    if (emitter->plan->finds_loops) {
        emit_print(program, emitter->found);
        emit_print(program, emitter->period);
        emit_print(program, emitter->slowing);
        emit_print(program, emitter->gains[LEFT_SIDE]);
        emit_print(program, emitter->gains[RIGHT_SIDE]);
    }
    emit_plain(program, DO_HALT);
}

struct program *rle_lower(const struct match *match, const struct rle_plan *plan)
{
    const size_t memory = plan->room * RLE_COLUMNS + plan->slots * MOVE_COLUMNS;
    struct emitter emitter = {
        .frame = frame_new(match, memory, memory),
        .plan = plan,
        .blocks = &plan->blocks,
        .keys = 1 + plan->room * RLE_COLUMNS,
    };
    emitter.program = emitter.frame.program;
    emitter.program->digits = match->machine->digits;
    emitter.results = emitter.keys + plan->slots;
    emitter.steps = emitter.results + plan->slots;
    name_columns(&emitter);
    preset_machine(&emitter);

    /* In brass, winding a card costs time, so what runs most stands nearest the ladders. */
    emit_jump(emitter.program, emitter.sides[RIGHT_SIDE].face);
    emit_printout(&emitter);
    if (plan->finds_loops)
        rle_emit_forever(&emitter);
    rle_emit_cells(&emitter);
    rle_emit_take_turns(&emitter);
    rle_emit_moves(&emitter, LEFT_SIDE);
    rle_emit_moves(&emitter, RIGHT_SIDE);
    return emitter.program;
}

void rle_list_rules(const struct match *match, struct allowance allowance, size_t width,
                    struct buffer *out)
{
    const struct rle_plan plan = rle_plan(match, allowance, width);
    for (size_t i = 0; i < plan.rules.count; i++) {
        buffer_format(out, "rule %zu:", i + 1);
        rule_spell(&plan.rules.items[i], match->machine, &plan.blocks, out);
        buffer_add(out, "\n\n");
    }
    if (plan.drift.steps) {
        const bool is_leftward = context_side(plan.drift.context) == LEFT_SIDE;
        buffer_format(out,
                      "a drift: at the endless blanks, some cells recur %zu further %s in %" PRIu64
                      " steps\n\n",
                      plan.drift.cells, is_leftward ? "left" : "right", plan.drift.steps);
    }
    buffer_format(out, "%s proved, for blocks of %s\n",
                  plan.rules.count ? QUANTITY(plan.rules.count, "rule") : "no rules",
                  QUANTITY(plan.blocks.width, "cell"));
    free(plan.rules.items);
}
