/* Printing, drawing, the log and faults: the cards that reach outside the mill and store. */
#include "engine/fourmilab/fourmilab.h"

#include <errno.h>

/* A picture fills from the right. Digits that find no place in it go in front.
 *
 *     9   a digit, or 0 when they have run out      -   a minus, or nothing
 *     #   a digit, or nothing                       +   a minus, or a space
 *     ,   itself, if digits may yet come before it  ±   a minus or a plus
 *
 * Any other character stands for itself. So 9.99 makes -5 into -0.05.
 */

#define PLUS_MINUS "\xc2\xb1"

/* A number that is being written in a picture, from left to right. */
struct filling {
    const char *digits; /* without the sign */
    ptrdiff_t next; /* the digit for the next place; negative for a place before the first digit */
    bool negative, has_nine, wordless;
};

static void fill(struct filling *filling, char mark, struct buffer *out)
{
    if (mark == '9' || mark == '#') {
        if (filling->next >= 0)
            buffer_char(out, filling->digits[filling->next]);
        else if (mark == '9')
            buffer_char(out, '0');
        filling->next++;
    } else if (mark == '+') {
        buffer_add(out, filling->negative ? "-" : " ");
    } else if (mark == '-') {
        buffer_add(out, filling->negative ? "-" : "");
    } else if (mark == ',') {
        if (filling->next > 0 || filling->has_nine)
            buffer_char(out, mark);
    } else if (!filling->wordless || mark == '.' || mark == ' ') {
        buffer_char(out, mark);
    }
}

/* If `wordless`, only digits, signs and punctuation are written, and none of the picture's text. */
static void picture_write(const char *picture, bool wordless, mpz_srcptr number, struct buffer *out)
{
    SCOPED(buffer) plain = {0};
    buffer_integer(&plain, number);
    const char *digits = buffer_text(&plain);
    const bool negative = text_skip(&digits, "-");
    struct filling filling = {digits, (ptrdiff_t)strlen(digits), negative,
                              .has_nine = strchr(picture, '9') != NULL, .wordless = wordless};
    for (const char *mark = picture; *mark; mark++)
        if (*mark == '9' || *mark == '#')
            filling.next--;

    if (negative && !strpbrk(picture, "+-") && !strstr(picture, PLUS_MINUS))
        buffer_char(out, '-');
    buffer_bytes(out, digits, (size_t)MAX(filling.next, 0));
    while (*picture) {
        if (text_skip(&picture, PLUS_MINUS))
            buffer_add(out, negative ? "-" : "+");
        else
            fill(&filling, *picture++, out);
    }
}

void attendant_fault(struct engine *engine, const struct card *card, const char *what)
{
    const struct fourmilab_deck *fourmilab = fourmilab_of(engine->deck);
    engine->state = ENGINE_FAULT;
    error_set(&engine->fault, fourmilab->files.items[card->file], card->line,
              "%s (card %td of the chain: \"%.60s\")", what, card - fourmilab->cards.items + 1,
              card_shown(card, card->text));
}

/* A failure is left in `log_problem`. Whoever starts a run with the log closed can do without its
 * remarks, but not its trace. */
static void write_log(struct engine *engine, struct buffer *line)
{
    if (engine->progress)
        progress_clear(engine->progress);
    if (!engine->options.log || print_line(engine->options.log, "%s", buffer_text(line)))
        return;
    if (errno != EBADF || engine->tracing)
        engine->log_problem = errno;
}

/* A line of the log that starts with the card's place. */
__attribute__((format(printf, 3, 4))) static void
remark(struct engine *engine, const struct card *card, const char *format, ...)
{
    SCOPED(buffer) line = {0};
    buffer_format(&line, "%s:%u: ", fourmilab_of(engine->deck)->files.items[card->file],
                  card->line);
    BUFFER_FORMAT_ARGUMENTS(&line, format);
    write_log(engine, &line);
}

void attendant_trace_card(struct engine *engine, const struct card *card)
{
    SCOPED(buffer) text = {0};
    engine->deck->dialect->spell_card(engine->deck, engine->position.card, &text);
    remark(engine, card, "card %u: %s", engine->position.card + 1, buffer_text(&text));
}

void attendant_trace_value(struct engine *engine, enum event event, slot_t column, slot_t value)
{
    SCOPED(buffer) line = {0};
    if (event == EVENT_GIVE)
        buffer_format(&line, "    store, to V%u: ", column);
    else if (event != EVENT_RESULT)
        buffer_format(&line, "    store, from V%u: ", column);
    else if (engine->store.words[AXIS_LEVER])
        buffer_add(&line, "    mill, lever up: ");
    else
        buffer_add(&line, "    mill, lever down: ");
    buffer_integer(&line, STORE_NUMBER(&engine->store, value));
    write_log(engine, &line);
}

static struct attendant *attendant_of(const struct engine *engine)
{
    return engine->dialect_state;
}

/* Outside text may go straight to the printer. What is kept ends up in reports and pages. */
static bool must_withhold(const struct engine *engine, const struct card *card)
{
    return card->outside && !engine->options.printer;
}

/* In rows, each thing printed has a line of its own. */
static void finish_printing(struct engine *engine)
{
    if (!attendant_of(engine)->in_columns)
        buffer_char(&engine->printed, '\n');
    engine_flush_printed(engine);
}

static void print_number(struct engine *engine)
{
    const struct card *picture = attendant_of(engine)->picture;
    mpz_srcptr last = STORE_NUMBER(&engine->store, AXIS_LAST);
    if (picture)
        picture_write(picture->words, must_withhold(engine, picture), last, &engine->printed);
    else
        buffer_integer(&engine->printed, last);
    finish_printing(engine);
}

static void draw(struct engine *engine, const struct card *card)
{
    struct attendant *attendant = attendant_of(engine);
    const char order = (char)card->value;
    /* A bare D has no order, nor any text after one. */
    if (order == '\0')
        return;
    if (engine->options.plot) {
        const char *rest = card_shown(card, card->text + strlen("DC"));
        plot_obey(engine->options.plot, order, rest, STORE_NUMBER(&engine->store, AXIS_LAST));
    } else if (order == '+' && !attendant->has_drawn) {
        remark(engine, card, "note: the deck draws a curve; --plot FILE saves it");
        attendant->has_drawn = true;
    }
}

/* Text after the H is a message, unless it starts with a full stop, as a remark does. */
static void halt(struct engine *engine, const struct card *card)
{
    if (*card->words != '\0' && *card->words != '.')
        remark(engine, card, "halt: %s", card_shown(card, card->words));
    engine->state = ENGINE_STOPPED;
}

void attendant_obey(struct engine *engine, const struct card *card)
{
    struct attendant *attendant = attendant_of(engine);
    switch (card->kind) {
    case CARD_PRINT:
        print_number(engine);
        break;
    case CARD_ANNOTATION:
        buffer_add(&engine->printed, must_withhold(engine, card) ? WITHHELD : card->words);
        finish_printing(engine);
        break;
    case CARD_NEW_LINE:
        buffer_char(&engine->printed, '\n');
        engine_flush_printed(engine);
        break;
    case CARD_PICTURE:
        /* An empty picture goes back to plain numbers. */
        attendant->picture = *card->words ? card : NULL;
        break;
    case CARD_LAYOUT:
        attendant->in_columns = card->value;
        break;
    case CARD_DRAW:
        draw(engine, card);
        break;
    case CARD_REMARK:
        remark(engine, card, "%s", card->words);
        break;
    case CARD_TRACE:
        engine->tracing = card->value;
        break;
    case CARD_HALT:
        halt(engine, card);
        break;
    default: /* a refusal, or a bad card */
        attendant_fault(engine, card, card->words);
    }
}
