#include "tests/support/random_decks.h"

#include "emit/writer.h"

enum { COLUMNS = 7, MOST_OPERATIONS = 14, MOST_RUNGS = 30, CALLERS = 3 };

/* Small, or within two of a place where words or digits run out. */
static void edge_value(struct random *random, unsigned digits, bool wraps, mpz_t value)
{
    static const unsigned bits[] = {31, 32, 62, 63, 64};
    const uint32_t kind = random_below(random, 10);
    mpz_t bound;
    mpz_init(bound);
    mpz_ui_pow_ui(bound, 10, digits);
    mpz_tdiv_q_ui(bound, bound, wraps ? 2 : 1);
    if (kind < 3)
        mpz_ui_pow_ui(value, 2, bits[random_below(random, COUNT_OF(bits))]);
    else if (kind < 5)
        mpz_set(value, bound);
    else
        mpz_set_ui(value, 2 + random_below(random, 9));
    mpz_add_ui(value, value, random_below(random, 5));
    mpz_sub_ui(value, value, 2);
    mpz_mod(value, value, bound);
    if (random_chance(random, 30))
        mpz_neg(value, value);
    mpz_clear(bound);
}

static void write_edge_value(struct random *random, unsigned digits, bool wraps,
                             struct buffer *deck)
{
    mpz_t value;
    mpz_init(value);
    edge_value(random, digits, wraps, value);
    buffer_integer(deck, value);
    mpz_clear(value);
}

/* Writes the pairs of one turn, and returns how many. Most operands are saved and put back. */
static int write_turn(struct random *random, int supplies, int receives, struct buffer *out)
{
    uint32_t saved[2];
    int pairs = supplies + receives;
    for (int i = 0; i < supplies; i++) {
        saved[i] = random_below(random, COLUMNS);
        if (random_chance(random, 88)) {
            buffer_format(out, " (V%u,V%d)", saved[i], COLUMNS + i);
        } else {
            buffer_format(out, random_chance(random, 4) ? " (N,0)" : " (V%u,0)", saved[i]);
            saved[i] = COLUMNS;
        }
    }
    const uint32_t result = random_below(random, 3);
    for (int i = 0; i < receives; i++)
        buffer_format(out, random_chance(random, 10) ? " (0,0)" : " (0,V%u)", result + (uint32_t)i);
    for (int i = supplies; i-- > 0;)
        if (saved[i] < COLUMNS && (saved[i] != result || !receives)) {
            buffer_format(out, " (V%d,V%u)", COLUMNS + i, saved[i]);
            pairs++;
        }
    if (random_chance(random, 15)) {
        buffer_format(out, " (V%u,V9) (V%u,V%u) (V9,V%u)", result, result + 1, result, result + 1);
        pairs += 3;
    }
    return pairs;
}

struct operation {
    struct buffer text;
    int card, pair;
    bool tests;
};

static void choose_operation(struct random *random, struct operation *operation, bool is_last)
{
    static const char *const names[] = {"+", "+", "-", "-", "*", "/", "TST", "TST", "PRINT"};
    const uint32_t kind = random_below(random, COUNT_OF(names) - random_chance(random, 70));
    int pairs = 1;
    operation->tests = is_last || *names[kind] == 'T';
    if (is_last) {
        buffer_add(&operation->text, "TST (V10,0)");
    } else {
        const int turns = !operation->tests && random_chance(random, 10) ? 2 : 1;
        const struct random same = *random;
        buffer_format(&operation->text, turns > 1 ? "2 %s" : "%s", names[kind]);
        for (int i = pairs = 0; i < turns; i++) {
            *random = same;
            pairs += write_turn(random, kind < 6 ? 2 : 1,
                                kind >= 6 ? 0 : 1 + (kind == 5 && random_chance(random, 50)),
                                &operation->text);
        }
    }
    operation[1].card = operation->card + 1 + operation->tests;
    operation[1].pair = operation->pair + pairs + operation->tests;
}

void random_rojas(struct random *random, struct buffer *deck)
{
    static const unsigned widths[] = {1, 2, 9, 18, 19, 20, 30, 50, 50};
    const unsigned digits = widths[random_below(random, COUNT_OF(widths))];
    const bool ring = random_chance(random, 25);
    const uint32_t count = 2 + random_below(random, MOST_OPERATIONS - 1);
    struct operation operations[MOST_OPERATIONS + 1] = {{.card = 0}};
    buffer_format(deck, "deck rojas 1\ncolumns 11\ndigits %u\njumps %s\n", digits,
                  ring ? "backward" : "both");
    for (int i = 0; i < 3 * COLUMNS; i++) {
        buffer_add(deck, "number (");
        write_edge_value(random, digits, true, deck);
        buffer_format(deck, i < COLUMNS ? ",V%d)\n" : ",0)\n", i);
    }
    buffer_add(deck, "cards\n");
    for (uint32_t i = 0; i < count; i++)
        choose_operation(random, &operations[i], i + 1 == count);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t target = i + 1 == count ? 0 : random_below(random, count);
        int cards = operations[target].card - operations[i + 1].card;
        int pairs =
            operations[random_chance(random, 85) ? target : random_below(random, count)].pair -
            operations[i + 1].pair;
        pairs += random_chance(random, 2);
        cards -= ring && cards > 0 ? operations[count].card : 0;
        pairs -= ring && pairs > 0 ? operations[count].pair : 0;
        buffer_format(deck, operations[i].tests ? "%s\n%+d (%+d,0)\n" : "%s\n",
                      buffer_text(&operations[i].text), cards, pairs);
        buffer_free(&operations[i].text);
    }
}

void random_fourmilab(struct random *random, struct buffer *deck)
{
    static const char *const cards[] = {"+",
                                        "-",
                                        "-",
                                        "*",
                                        "/",
                                        "L#",
                                        "L#",
                                        "L#",
                                        "L#",
                                        "L#",
                                        "L#",
                                        "L#",
                                        "Z#",
                                        "L#'",
                                        "S#",
                                        "S#",
                                        "S#'",
                                        "<#",
                                        ">#",
                                        ">5#",
                                        "<4#",
                                        "N# 3",
                                        "N# -99999999999999999999999999999999999999999999999999",
                                        "P",
                                        "."};
    const uint32_t count = 5 + random_below(random, 60);
    for (int i = 0; i < COLUMNS; i++) {
        buffer_format(deck, "N%d ", i);
        write_edge_value(random, 50, false, deck);
        buffer_char(deck, '\n');
    }
    for (uint32_t i = 0; i < count; i++) {
        const int distance = (int)random_below(random, count + 1) - (int)i - 1;
        const char *card = cards[random_below(random, COUNT_OF(cards))];
        if (random_chance(random, 10)) {
            buffer_format(deck, "C%c%c%d\n", distance < 0 ? 'B' : 'F',
                          random_chance(random, 85) ? '?' : '+', abs(distance));
            continue;
        }
        const uint32_t digit = random_below(random, *card == 'S' ? 3 : COLUMNS);
        for (; *card; card++)
            buffer_char(deck, (char)(*card == '#' ? '0' + (int)digit : *card));
        buffer_char(deck, '\n');
    }
    buffer_format(deck, "CB+%u\n", count + 1);
}

struct ladder_deck {
    struct random *random;
    struct program *program;
    column_t J, counter, step, spare;
    uint32_t rungs, oddities; /* a chance in a hundred */
    label_t first_case, dispatch;
};

/* Something that a rung or a case should not do. */
static void emit_oddity(const struct ladder_deck *deck)
{
    struct program *program = deck->program;
    const column_t victims[] = {program->E, deck->step, deck->J, program->C, program->M, COLUMN_Z};
    const column_t victim = victims[random_below(deck->random, COUNT_OF(victims))];
    if (!random_chance(deck->random, deck->oddities))
        return;
    if (random_chance(deck->random, 50))
        emit_arithmetic(program, DO_SUBTRACT, victim, program_constant(program, 3), take(victim));
    else
        emit_move(program, victim, keep(1));
}

static void emit_rungs(const struct ladder_deck *deck, column_t selector, label_t first,
                       uint32_t count)
{
    struct program *program = deck->program;
    const bool uses_spare = random_chance(deck->random, 30);
    const bool halves = random_chance(deck->random, 20);
    for (uint32_t i = 0; i < count; i++) {
        const struct operand step = random_chance(deck->random, 2 * deck->oddities)
                                        ? program_constant(program, random_below(deck->random, 4))
                                        : keep(i % 5 ? program->E : deck->step);
        if (halves)
            emit_divide(program, selector, NO_COLUMN, take(selector), program_constant(program, 2));

        else
            emit_arithmetic(program, DO_SUBTRACT, selector, take(selector), step);
        if (random_chance(deck->random, deck->oddities))
            emit_increase(program, selector, keep(program->E));
        if (random_chance(deck->random, 20))
            emit_oddity(deck);
        if (uses_spare == random_chance(deck->random, deck->oddities)) {
            emit_if_zero(program, keep(selector), first + i);
            continue;
        }
        emit_arithmetic(program, DO_SUBTRACT, deck->spare, keep(selector),
                        program_constant(program, random_chance(deck->random, deck->oddities)));
        emit_if_zero(program, take(deck->spare), first + i);
    }
    emit_clear(program, selector);
    emit_to(program, DO_JUMP, first);
}

static void emit_cases(const struct ladder_deck *deck)
{
    struct program *program = deck->program;
    const uint32_t style = random_below(deck->random, 3);
    for (uint32_t i = 0; i < deck->rungs; i++) {
        emit_to(program, DO_LABEL, deck->first_case + i);
        if (style == 0 || (style == 2 && random_chance(deck->random, 50))) {
            emit_move(program, program->M, keep(i + 1));
        } else {
            if (random_chance(deck->random, 100 - deck->oddities))
                emit_clear(program, i + 1);
            emit_move(program, i + 1, take(program->M));
        }
        emit_oddity(deck);
        emit_to(program, DO_JUMP, deck->dispatch);
    }
}

static label_t new_labels(struct program *program, uint32_t count)
{
    const label_t first = (label_t)program->labels.count;
    while (count-- > 0)
        program_label(program, "label", program->labels.count);
    return first;
}

void random_ladders(struct random *random, struct buffer *out)
{
    struct ladder_deck deck = {.random = random,
                               .rungs = 2 + random_below(random, MOST_RUNGS),
                               .oddities = random_below(random, 4) * 3};
    struct program *program = deck.program = program_new(deck.rungs, deck.rungs);
    const label_t returns = new_labels(program, CALLERS);
    const label_t ladder = new_labels(program, 1);
    mpz_t value;
    mpz_init(value);
    deck.J = program_column(program, "J", 0);
    deck.counter = program_column(program, "I", 0);
    deck.step = program_column(program, "STEP", 0);
    deck.spare = program_column(program, "SPARE", 0);
    const column_t calls = program_column(program, "CALLS", 0);
    deck.dispatch = new_labels(program, 1);
    deck.first_case = new_labels(program, deck.rungs);
    program_preset(program, deck.step, 1);
    for (uint32_t i = 1; i <= deck.rungs; i++) {
        edge_value(random, 50, true, value);
        program_preset_wide(program, i, value);
    }
    mpz_clear(value);
    for (uint32_t i = 0; i < CALLERS; i++) {
        emit_to(program, DO_LABEL, returns + i);
        if (random_chance(random, 50)) {
            emit_clear(program, deck.step);
            emit_move(program, deck.step, keep(program->E));
        }
        emit_arithmetic(program, DO_ADD, deck.counter, take(deck.counter), take(program->M));
        emit_increase(program, deck.counter, take(deck.spare));
        emit_increase(program, deck.counter, program_constant(program, 7));
        emit_divide(program, deck.counter, program->C, take(deck.counter),
                    program_constant(program, deck.rungs + 2));
        emit_increase(program, deck.counter, keep(program->C));
        /* Now and then a column that should be empty is not, from the start or only later on. */
        const uint32_t soiling = random_below(random, 8);
        emit_increase(program, calls, keep(program->E));
        if (soiling < 4)
            emit_divide(program, soiling % 2 ? program->M : deck.spare, NO_COLUMN, keep(calls),
                        program_constant(program, soiling / 2 ? 1 : 70));
        if (random_chance(random, 80))
            emit_set(program, deck.J, (i + 1) % CALLERS + 1);
        else
            emit_divide(program, NO_COLUMN, deck.J, keep(deck.counter),
                        program_constant(program, CALLERS + 1));
        if (random_chance(random, 15)) {
            emit_set(program, program->C, 1 + random_below(random, deck.rungs));
            emit_move(program, deck.step, program_constant(program, 2));
        }
        emit_to(program, DO_JUMP, ladder);
    }
    emit_to(program, DO_LABEL, ladder);
    emit_rungs(&deck, program->C, deck.first_case, deck.rungs);
    emit_cases(&deck);
    emit_to(program, DO_LABEL, deck.dispatch);
    emit_rungs(&deck, deck.J, returns, CALLERS);
    emit_plain(program, DO_HALT);
    const uint32_t language = random_below(random, 3);
    writer_write(
        program,
        &(struct deck_plan){language ? &rojas_writer : &fourmilab_writer, language == 2, "", ""},
        out);
    program_free(program);
}
