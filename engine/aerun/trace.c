/* --trace and --trace-steps. A line of --trace gives the cards read before it, the place on each
 * string, the routine, and then the cards, each pair with the value that it moved:
 *
 *   1041  op 49     var 131    LOAD ladder      - (C,0)=3 (E,T1)=1 => 2 (0,C)=2 (T1,E)=1
 *
 * In a deck from aec, each line of the program is shown as the Engine comes to it. */

#include "engine/aerun/job.h"
#include "tmc/write/write.h"

enum { PLACE_WIDTH = 6, ROUTINE_WIDTH = 16 };

/* The line of one operation, which grows as its events come. */
struct line {
    const struct deck *deck;
    struct buffer text;
    bool awaits_value; /* a pair has been written without one */
};

static void write_value(struct line *line, const char *lead, mpz_srcptr value)
{
    buffer_add(&line->text, lead);
    buffer_integer(&line->text, value);
    line->awaits_value = false;
}

static void on_event(void *context, enum event event, slot_t column, mpz_srcptr value)
{
    struct line *line = context;
    const struct deck *deck = line->deck;
    if (event == EVENT_PAIR || event == EVENT_DISTANCE) {
        buffer_char(&line->text, ' ');
        if (event == EVENT_PAIR)
            deck->dialect->spell_pair(deck, column, &line->text);
        else
            deck->dialect->spell_card(deck, column, &line->text);
        line->awaits_value = true;
        return;
    }
    if (!value)
        return;
    if (event == EVENT_RESULT) {
        write_value(line, " => ", value);
    } else if (!deck->pairs) {
        /* The card gives only the column's number. */
        buffer_add(&line->text, "  ");
        if (deck_spell_name(deck, column, &line->text))
            buffer_char(&line->text, ' ');
        write_value(line, "= ", value);
    } else if (line->awaits_value) { /* a pair may tell of its value twice, as taken and as given */
        write_value(line, "=", value);
    }
}

/* Places count from one. A Rojas deck has one on each string. */
static void write_place(const struct deck *deck, struct position position, int width,
                        struct buffer *out)
{
    if (deck->dialect->spell_pair)
        buffer_format(out, "op %-*u var %-*u", width, position.card + 1, width,
                      position.context + 1);
    else
        buffer_format(out, "card %-*u", width, position.card + 1);
}

static void trace_source(struct job *job, FILE *out)
{
    const struct source_program *program = job->notes.program;
    const uint32_t number = inspect_new_line(&job->notes, job->engine, &job->traced_line);
    if (number == NO_LINE)
        return;
    print_line(out, "%s:%u: %s", program->file, number,
               text_skip_space(program->lines.items[number - 1]));
}

bool trace_operation(struct job *job, FILE *out)
{
    trace_source(job, out);
    struct engine *engine = job->engine;
    const count_t wound = engine->cards.wound;
    struct line line = {.deck = job->deck};
    buffer_format(&line.text, "%8" PRIu64 "  ", (uint64_t)engine->cards.read);
    write_place(job->deck, engine->position, PLACE_WIDTH, &line.text);
    buffer_char(&line.text, ' ');
    const bool has_notes = notes_are_present(&job->notes);
    if (has_notes)
        buffer_format(&line.text, "%-*s ", ROUTINE_WIDTH,
                      notes_routine_at(&job->notes, engine->position.card));
    const size_t card_text = line.text.length;
    job->deck->dialect->spell_card(job->deck, engine->position.card, &line.text);
    /* A Fourmilab engine reads the notes as comment cards; they would swamp the trace. */
    const bool is_note = has_notes && buffer_text(&line.text)[card_text] == '.';

    engine->listener = on_event;
    engine->listener_context = &line;
    const bool stepped = engine_step(engine);
    engine->listener = NULL;
    if (engine->cards.wound != wound) {
        buffer_add(&line.text, "  jumps to ");
        write_place(job->deck, engine->position, 0, &line.text);
    }
    if (stepped && !is_note)
        output_row(&line.text, out);
    buffer_free(&line.text);
    return stepped;
}

/* The width to which states are padded, so that the tapes line up. It is found afresh at each step,
 * so only the first states are compared; and one very long label is not allowed to widen all. */
static size_t state_field_width(const struct machine *machine)
{
    enum { WIDEST_LABEL = 16, MOST_COMPARED = 256 };
    size_t widest = 0;
    for (size_t i = 0; i < machine->states.count && i < MOST_COMPARED; i++) {
        const size_t width = text_count_characters(machine->states.items[i].label);
        if (width <= WIDEST_LABEL)
            widest = MAX(widest, width);
    }
    return widest;
}

/* After the step, padded so that the tapes line up. */
static void write_state(const struct machine *machine, uint32_t state, struct buffer *line)
{
    const char *label = machine->states.items[state].label;
    buffer_add(line, " state ");
    buffer_visible(line, label);
    const size_t field_width = state_field_width(machine);
    for (size_t width = text_count_characters(label); width < field_width; width++)
        buffer_char(line, ' ');
}

static void write_padded(const char *lead, mpz_srcptr number, size_t width, struct buffer *line)
{
    buffer_add(line, lead);
    const size_t end = line->length + width;
    if (mpz_sizeinbase(number, 10) > MOST_DIGITS + 1) /* GMP may count one too many */
        buffer_add(line, GROUPED_INTEGER(number));
    else
        buffer_integer(line, number);
    while (line->length < end)
        buffer_char(line, ' ');
}

/* The step and the state, and then each tape after its head's place. */
void trace_step(struct job *job, FILE *out)
{
    const struct machine *machine = job->notes.machine;
    const struct result *now = view_refresh(&job->traced, &job->notes, job->engine);
    if (!now) {
        fputs("the store does not hold a machine here\n", out);
        return;
    }
    SCOPED(buffer) line = {0};
    /* A deck from -O3 has no search, whatever its routines are called. */
    const bool is_tried =
        !now->as_runs && inspect_is_search(&job->notes, job->engine->position.card);
    write_padded(is_tried ? "try  " : "step ", now->steps, 6, &line);
    write_state(machine, now->state, &line);
    for (size_t t = 0; t < machine->tape_count; t++) {
        write_padded("  head ", now->tapes[t].head, 4, &line);
        buffer_char(&line, ' ');
        tape_show(machine, now, t, job->request->full_tape ? TAPE_WHOLE : TAPE_STEADY, &line);
    }
    fprintf(out, "%s\n", buffer_text(&line));
}
