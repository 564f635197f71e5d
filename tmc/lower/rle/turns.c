/* The subroutine that takes many turns at once: of a move along a run, of a rule, or of a loop.
 *
 * On entry TURNS is the most that may be taken, FIRST the steps of the first, and GROWTH how many
 * more each takes than the one before, which may be negative. So t turns take
 *
 *     t * (2 * FIRST + (t - 1) * GROWTH) / 2
 *
 * steps. It adds those to STEPS, leaves in TURNS how many it took, and empties the other two. It
 * takes as many as keep STEPS below the bound, which may be none. No number on the way fills a
 * column, and in 50 digits none is divided by a large one, which some Fourmilab emulators get
 * wrong.
 */
#include "tmc/lower/rle/emitter.h"

struct operand rle_short_of_bound(const struct emitter *emitter, unsigned digits)
{
    SCOPED_INTEGER(power);
    mpz_ui_pow_ui(power, 10, most_count_digits(emitter->frame.machine) - digits);
    return program_constant_wide(emitter->program, power);
}

/* By the formula, if each factor has half of the digits at most. Falls through if that cannot be
 * done, with LATER left to be emptied. */
static void emit_all_at_once(const struct emitter *emitter, label_t done)
{
    struct program *program = emitter->program;
    const column_t later = emitter->later;
    const unsigned turn_digits = most_count_digits(emitter->frame.machine) / 2;
    const unsigned step_digits = most_count_digits(emitter->frame.machine) - turn_digits;
    const label_t cannot = program_numbered_label(program, "too many");
    emit_unless_less(program, keep(emitter->turns), rle_short_of_bound(emitter, step_digits),
                     cannot);
    emit_arithmetic(program, DO_SUBTRACT, later, keep(emitter->turns), keep(program->E));
    emit_update(program, later, DO_MULTIPLY, keep(emitter->growth));
    emit_increase(program, later, keep(emitter->first));
    emit_increase(program, later, keep(emitter->first));
    emit_unless_less(program, keep(later), rle_short_of_bound(emitter, turn_digits), cannot);
    emit_update(program, later, DO_MULTIPLY, keep(emitter->turns));
    emit_update_by(program, later, DO_DIVIDE, 2);
    emit_increase(program, later, keep(emitter->frame.steps));
    emit_if_less(program, keep(later), keep(emitter->bound), done);
    emit_label(program, cannot);
}

/* The search goes by stretches of t turns, where t is a power of two. If a stretch takes s steps
 * and q is GROWTH * t^2, then the next stretch takes s + q, and one twice as long 2s + q. So no two
 * tall numbers are ever multiplied. FIRST holds s, and GROWTH holds q. */
struct stretch {
    column_t turns, most; /* t, and the turns that are still to be had */
};

/* Doubles the stretch while it fits. A total is computed only from one that fitted, and is about
 * four times as large at most. */
static void emit_lengthening(const struct emitter *emitter, struct stretch stretch)
{
    struct program *program = emitter->program;
    const label_t again = program_numbered_label(program, "try twice as many");
    const label_t over = program_numbered_label(program, "long enough");
    emit_label(program, again);
    emit_arithmetic(program, DO_MULTIPLY, emitter->work, keep(stretch.turns),
                    program_constant(program, 2));
    emit_if_less(program, keep(stretch.most), keep(emitter->work), over);
    emit_clear(program, emitter->work);
    emit_arithmetic(program, DO_MULTIPLY, emitter->work, keep(emitter->first),
                    program_constant(program, 2));
    emit_increase(program, emitter->work, keep(emitter->growth));
    emit_increase(program, emitter->work, keep(emitter->later));
    emit_unless_less(program, keep(emitter->work), keep(emitter->bound), over);
    emit_update(program, emitter->work, DO_SUBTRACT, keep(emitter->later));
    emit_replace(program, emitter->first, take(emitter->work));
    emit_update_by(program, emitter->growth, DO_MULTIPLY, 4);
    emit_update_by(program, stretch.turns, DO_MULTIPLY, 2);
    emit_jump(program, again);
    emit_label(program, over);
    emit_clear(program, emitter->work);
}

/* Takes the stretch if it fits, and halves it, until none is left. */
static void emit_shortening(const struct emitter *emitter, struct stretch stretch)
{
    struct program *program = emitter->program;
    const label_t again = program_numbered_label(program, "try a stretch");
    const label_t halve = program_numbered_label(program, "halve it");
    const label_t over = program_numbered_label(program, "no more");
    emit_label(program, again);
    emit_if_less(program, keep(stretch.most), keep(stretch.turns), halve);
    emit_arithmetic(program, DO_ADD, emitter->work, keep(emitter->later), keep(emitter->first));
    emit_unless_less(program, keep(emitter->work), keep(emitter->bound), halve);
    emit_replace(program, emitter->later, take(emitter->work));
    emit_increase(program, emitter->turns, keep(stretch.turns));
    emit_update(program, stretch.most, DO_SUBTRACT, keep(stretch.turns));
    emit_increase(program, emitter->first, keep(emitter->growth));

    emit_label(program, halve);
    emit_clear(program, emitter->work);
    emit_update_by(program, stretch.turns, DO_DIVIDE, 2);
    emit_if_zero(program, keep(stretch.turns), over);
    emit_update_by(program, emitter->growth, DO_DIVIDE, 4);
    emit_update(program, emitter->first, DO_SUBTRACT, keep(emitter->growth));
    emit_update_by(program, emitter->first, DO_DIVIDE, 2);
    emit_jump(program, again);
    emit_label(program, over);
}

static void emit_search(const struct emitter *emitter)
{
    struct program *program = emitter->program;
    const struct stretch stretch = {program_column(program, "TRIED", 0),
                                    program_column(program, "MOST", 0)};
    emit_move(program, stretch.most, take(emitter->turns));
    emit_move(program, stretch.turns, keep(program->E));
    emit_replace(program, emitter->later, keep(emitter->frame.steps));
    emit_lengthening(emitter, stretch);
    emit_shortening(emitter, stretch);
    emit_clear(program, stretch.most);
}

/* In tall columns the search is slow. But only Rojas decks have those, and they divide by any
 * number, which tells at once how many turns fit if all are alike. Otherwise it falls through. */
static void emit_by_division(const struct emitter *emitter, label_t done)
{
    struct program *program = emitter->program;
    const column_t fit = emitter->later;
    const label_t alike = program_numbered_label(program, "all alike");
    const label_t unlike = program_numbered_label(program, "not alike");
    const label_t all_fit = program_numbered_label(program, "all fit");
    emit_if(program, DO_IF_SIGNED_ZERO, keep(emitter->growth), alike);
    emit_jump(program, unlike);
    emit_label(program, alike);
    emit_replace(program, fit, keep(emitter->bound));
    emit_update(program, fit, DO_SUBTRACT, keep(emitter->frame.steps));
    emit_update(program, fit, DO_SUBTRACT, keep(program->E));
    emit_update(program, fit, DO_DIVIDE, keep(emitter->first));
    emit_unless_less(program, keep(fit), keep(emitter->turns), all_fit);
    emit_replace(program, emitter->turns, keep(fit));
    emit_label(program, all_fit);
    emit_clear(program, fit);
    emit_arithmetic(program, DO_MULTIPLY, emitter->later, keep(emitter->turns),
                    keep(emitter->first));
    emit_increase(program, emitter->later, keep(emitter->frame.steps));
    emit_jump(program, done);
    emit_label(program, unlike);
}

void rle_emit_take_turns(const struct emitter *emitter)
{
    struct program *program = emitter->program;
    const label_t done = program_numbered_label(program, "turns taken");
    emit_text(program, DO_ROUTINE, "counting turns");
    emit_label(program, emitter->take_turns);
    emit_all_at_once(emitter, done);
    if (program->digits > MOST_DIGITS)
        emit_by_division(emitter, done);
    emit_search(emitter);
    emit_label(program, done);
    emit_replace(program, emitter->frame.steps, take(emitter->later));
    emit_clear(program, emitter->first);
    emit_clear(program, emitter->growth);
    emit_plain(program, DO_RETURN);
}
