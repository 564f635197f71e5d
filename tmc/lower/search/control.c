/* A deck that searches the branches of a nondeterministic machine, depth first.
 *
 * It runs to the first choice, and searches from there in rounds. A round follows every branch as
 * far as BOUND steps, in file order, and keeps the choices of the best that ends; a later branch
 * must be strictly better. When a round has settled the result, the machine stands at the first
 * choice again, and the deck replays the best branch to leave its tapes for the print-out.
 *
 * Each round goes SPAN steps further than the last, and SPAN doubles, so a long run with few
 * choices costs a constant times its steps. Where branches multiply, twice the steps would be the
 * square of the work; so a round that outgrows its BUDGET is abandoned, and SPAN is halved.
 */
#include "tmc/lower/search/context.h"

enum { BUDGET_GROWTH = 8 }; /* from the work of one round to the budget of the next */

/* How good an ending is. Running out of room is final too: it hides all longer branches. */
enum rank { RANK_REJECTS, RANK_UNKNOWN, RANK_FINAL };

/* The Engine tests only for zero, which a / b is just when a is less. b is never zero. */
static void if_less(const struct context *context, column_t a, column_t b, label_t target)
{
    emit_clear(context->program, context->field);
    emit_divide(context->program, context->field, NO_COLUMN, keep(a), keep(b));
    emit_if_zero(context->program, keep(context->field), target);
}

/* The two views differ in their routines, by which aerun tells a branch that is being tried from
 * the one that will be printed.
 *
 *   the next step:
 *       view
 *       if replaying and STEPS = BESTSTEPS, print with BESTOUTCOME
 */
static void emit_views(const struct context *context)
{
    struct program *program = context->program;
    const struct frame *frame = &context->frame;
    const label_t settled = program_label(program, "not searching", 0);
    const label_t replayed = program_label(program, "the end of the replay", 0);
    emit_label(program, context->step);
    emit_if_zero(program, keep(context->searching), settled);
    emit_text(program, DO_ROUTINE, SEARCH_ROUTINE);
    emit_to(program, DO_VIEW, 0);
    emit_jump(program, context->examine);

    emit_text(program, DO_ROUTINE, "step logic");
    emit_label(program, settled);
    emit_to(program, DO_VIEW, 0);
    emit_if_zero(program, keep(context->best_outcome), context->examine);
    emit_if_equal(program, keep(frame->steps), keep(context->best_steps), replayed);
    emit_jump(program, context->examine);
    emit_label(program, replayed);
    emit_replace(program, frame->outcome, keep(context->best_outcome));
    emit_jump(program, frame->finish);
}

static void emit_ending(const struct context *context, label_t label, struct operand outcome)
{
    emit_label(context->program, label);
    emit_replace(context->program, context->frame.outcome, outcome);
    emit_jump(context->program, context->ended);
}

/* Makes the transition that was found the one to take. */
static void emit_adopt(const struct context *context)
{
    emit_replace(context->program, context->transition, take(context->found));
    emit_replace(context->program, context->untried, keep(context->next));
}

/*   does the branch end:
 *       if a head is off its tape, the state halts, STEPS is at the limit or no transition matches,
 *           go to the branch has ended
 *       if SEARCHING and the round may go no further, go back
 *       if a second transition matches, go to a choice
 *   take the transition:
 *       ...
 *       WORK += 1
 */
static void emit_step(const struct context *context)
{
    const struct frame *frame = &context->frame;
    struct program *program = context->program;
    const label_t running = program_label(program, "running", 0);
    const label_t off_tape = program_label(program, "off the tape", 0);
    const label_t at_limit = program_label(program, "at the step limit", 0);
    const label_t unmatched = program_label(program, "no transition", 0);
    const label_t at_bound = program_label(program, "at the bound", 0);
    const label_t within = program_label(program, "within the bound", 0);

    emit_label(program, context->examine);
    cells_test_heads(frame, &context->cells, off_tape);
    emit_if_zero(program, keep(frame->outcome), running);
    emit_jump(program, context->ended);
    emit_label(program, running);
    if (context->room.horizon != NO_STEP_LIMIT)
        emit_if_is(program, frame->steps, context->room.horizon, at_limit);
    emit_to(program, DO_CALL, context->read);
    emit_to(program, DO_CALL, context->find);
    emit_if_zero(program, keep(context->found), unmatched);

    emit_if_zero(program, keep(context->searching), within);
    emit_if_equal(program, keep(frame->steps), keep(context->bound), at_bound);
    emit_if_equal(program, keep(context->work), keep(context->budget), context->back);
    emit_label(program, within);
    emit_adopt(context);
    emit_to(program, DO_CALL, context->find);
    emit_if_zero(program, keep(context->found), context->take);
    emit_jump(program, context->choice);

    emit_label(program, context->take);
    emit_update_by(program, context->work, DO_ADD, 1);
    transitions_emit_step(context);
    emit_jump(program, context->step);

    if (context->room.horizon != NO_STEP_LIMIT)
        emit_ending(context, at_limit, program_constant(program, OUTCOME_STEP_LIMIT));
    emit_ending(context, unmatched, keep(context->unmatched));
    emit_ending(context, off_tape, program_constant(program, OUTCOME_OFF_TAPE));
    emit_label(program, at_bound);
    emit_replace_by(program, context->cut, 1);
    emit_jump(program, context->back);
}

/*   a choice:
 *       if this is the first, start the first round
 *       if replaying: DEPTH += 1, and take best[DEPTH]
 *       if it is in a slot, go back
 *       DEPTH += 1, if there is room
 *   start a branch:
 *       save the choice, and take TRANSITION
 */
static void emit_choice(const struct context *context)
{
    struct program *program = context->program;
    const label_t settled = program_label(program, "a choice outside the search", 0);
    const label_t first = program_label(program, "the first choice", 0);
    emit_text(program, DO_ROUTINE, SEARCH_ROUTINE);
    emit_label(program, context->choice);
    emit_if_zero(program, keep(context->searching), settled);
    if (context->room.slots)
        stack_emit_recall(context, context->back);
    emit_if_is(program, context->depth, context->room.choices, context->full);
    emit_update_by(program, context->depth, DO_ADD, 1);
    emit_label(program, context->branch);
    stack_emit_save(context);
    emit_jump(program, context->take);

    emit_label(program, settled);
    emit_if_zero(program, keep(context->best_outcome), first);
    emit_update_by(program, context->depth, DO_ADD, 1);
    search_load(context, context->transition, context->at.best, context->depth);
    emit_jump(program, context->take);

    emit_label(program, first);
    emit_replace_by(program, context->searching, 1);
    emit_replace_by(program, context->span, 1);
    emit_replace(program, context->reached, keep(context->frame.steps));
    emit_jump(program, context->new_round);
}

/* Only the choices that differ from the last best branch's are copied, so that a long line of
 * choices is not copied again for each branch that leaves it.
 *
 *     BESTOUTCOME = OUTCOME, BESTSTEPS = STEPS
 *     while COPIED is not DEPTH:
 *         COPIED += 1
 *         best[COPIED] = the transition in choices[COPIED]
 */
static void emit_keep(const struct context *context)
{
    struct program *program = context->program;
    const label_t copy = program_label(program, "copy a choice", 0);
    emit_replace(program, context->best_outcome, keep(context->frame.outcome));
    emit_replace(program, context->best_steps, keep(context->frame.steps));
    emit_label(program, copy);
    emit_if_equal(program, keep(context->copied), keep(context->depth), context->back);
    emit_update_by(program, context->copied, DO_ADD, 1);
    stack_emit_chosen(context, context->field, context->copied);
    search_store(context, context->at.best, context->copied, take(context->field));
    emit_jump(program, copy);
}

/* Weighs a branch that has ended against the best so far.
 *
 *     reject, stuck            better if the best is of this rank, and shorter
 *     off-tape, step-limit     better if the best is of a lower rank, or of this and longer
 *     accept, halt             always better; BOUND = STEPS - 1, so that the next will be too
 *     out of room              the same with BOUND = STEPS, since no longer branch can be trusted
 */
static void emit_ended(const struct context *context)
{
    struct program *program = context->program;
    const struct frame *frame = &context->frame;
    const label_t rejects = program_label(program, "the branch rejects", 0);
    const label_t same_rank = program_label(program, "so does the best", 0);
    const label_t unknown = program_label(program, "the branch is cut short", 0);
    const label_t first_unknown = program_label(program, "the first that is cut short", 0);
    const label_t accepts = program_label(program, "the branch accepts or halts", 0);
    const label_t better = program_label(program, "the best so far", 0);
    emit_label(program, context->ended);
    emit_if_zero(program, keep(context->searching), frame->finish);
    emit_if_is(program, frame->outcome, OUTCOME_ACCEPT, accepts);
    emit_if_is(program, frame->outcome, OUTCOME_HALT, accepts);
    emit_if_is(program, frame->outcome, OUTCOME_OFF_TAPE, unknown);
    emit_if_is(program, frame->outcome, OUTCOME_STEP_LIMIT, unknown);

    emit_label(program, rejects);
    emit_if_is(program, context->rank, RANK_REJECTS, same_rank);
    emit_jump(program, context->back);
    emit_label(program, same_rank);
    if_less(context, context->best_steps, frame->steps, better);
    emit_jump(program, context->back);

    emit_label(program, unknown);
    emit_if_is(program, context->rank, RANK_REJECTS, first_unknown);
    emit_if_is(program, context->rank, RANK_FINAL, context->back);
    if_less(context, frame->steps, context->best_steps, better);
    emit_jump(program, context->back);
    emit_label(program, first_unknown);
    emit_replace_by(program, context->rank, RANK_UNKNOWN);
    emit_jump(program, better);

    emit_label(program, context->full);
    emit_replace_by(program, frame->outcome, OUTCOME_OUT_OF_STORE);
    emit_replace_by(program, context->rank, RANK_FINAL);
    emit_replace(program, context->bound, keep(frame->steps));
    emit_jump(program, better);

    emit_label(program, accepts);
    emit_replace_by(program, context->rank, RANK_FINAL);
    emit_replace(program, context->bound, keep(frame->steps));
    emit_update_by(program, context->bound, DO_SUBTRACT, 1);
    emit_label(program, better);
    emit_keep(context);
}

/*   go back:
 *       if DEPTH = 0, the round is over
 *       restore choice number DEPTH
 *       if the round may go on from here, and another transition matches, start that branch
 *       put the choice in a slot
 *       DEPTH -= 1, and go back
 */
static void emit_back(const struct context *context)
{
    struct program *program = context->program;
    const label_t shared = program_label(program, "the best branch made this choice", 0);
    const label_t retry = program_label(program, "try another transition", 0);
    const label_t spent = program_label(program, "no other transition", 0);
    emit_label(program, context->back);
    emit_if_zero(program, keep(context->depth), context->round_over);
    stack_emit_restore(context);
    emit_if_equal(program, keep(context->copied), keep(context->depth), shared);
    emit_jump(program, retry);
    emit_label(program, shared);
    emit_update_by(program, context->copied, DO_SUBTRACT, 1);

    emit_label(program, retry);
    emit_if_equal(program, keep(context->frame.steps), keep(context->bound), spent);
    emit_if_equal(program, keep(context->work), keep(context->budget), spent);
    emit_to(program, DO_CALL, context->read);
    emit_replace(program, context->next, keep(context->untried));
    emit_to(program, DO_CALL, context->find);
    emit_if_zero(program, keep(context->found), spent);
    emit_adopt(context);
    emit_jump(program, context->branch);

    emit_label(program, spent);
    if (context->room.slots)
        stack_emit_remember(context);
    emit_update_by(program, context->depth, DO_SUBTRACT, 1);
    emit_jump(program, context->back);
}

/*   the round is over:
 *       if WORK = BUDGET: SPAN /= 2; and with a SPAN of one, there is no budget
 *       else if the best is final, or no branch was CUT: replay
 *       else: REACHED = BOUND, SPAN *= 2, BUDGET = 8 * WORK
 *   a new round:
 *       BOUND = REACHED + SPAN, and forget the best
 */
static void emit_rounds(const struct context *context)
{
    struct program *program = context->program;
    const label_t abandoned = program_label(program, "the round was abandoned", 0);
    const label_t unlimited = program_label(program, "one step further, at any cost", 0);
    const label_t replay = program_label(program, "replay the best branch", 0);
    emit_label(program, context->round_over);
    emit_if_equal(program, keep(context->work), keep(context->budget), abandoned);
    emit_if_is(program, context->rank, RANK_FINAL, replay);
    emit_if_zero(program, keep(context->cut), replay);
    emit_replace(program, context->reached, keep(context->bound));
    emit_update_by(program, context->span, DO_MULTIPLY, 2);
    emit_replace(program, context->budget, keep(context->work));
    emit_update_by(program, context->budget, DO_MULTIPLY, BUDGET_GROWTH);
    emit_jump(program, context->new_round);

    emit_label(program, replay);
    emit_clear(program, context->searching);
    emit_jump(program, context->examine);

    emit_label(program, abandoned);
    emit_update_by(program, context->span, DO_DIVIDE, 2);
    emit_if_is(program, context->span, 1, unlimited);
    emit_jump(program, context->new_round);
    emit_label(program, unlimited);
    emit_clear(program, context->budget);

    emit_label(program, context->new_round);
    emit_replace(program, context->bound, keep(context->reached));
    emit_increase(program, context->bound, keep(context->span));
    emit_update_by(program, context->round, DO_ADD, 1);
    emit_replace_by(program, context->work, 1);
    emit_replace_by(program, context->rank, RANK_REJECTS);
    emit_clear(program, context->best_steps);
    emit_clear(program, context->cut);
    emit_jump(program, context->examine);
}

void search_emit_control(const struct context *context)
{
    emit_views(context);
    emit_step(context);
    emit_choice(context);
    emit_ended(context);
    emit_back(context);
    emit_rounds(context);
    if (context->room.slots)
        stack_emit_key_routine(context);
}
