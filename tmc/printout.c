#include "tmc/printout.h"

#include <inttypes.h>
#include <stdio.h>

#include "lib/text.h"

struct decoder {
    const struct machine *machine;
    size_t width, taken;
    number_source *next;
    void *context;
    mpz_t number, left, right;
    struct buffer *problem;
    bool finished;
};

static bool take_wide(struct decoder *decoder, mpz_t number)
{
    if (!decoder->next(decoder->context, number)) {
        buffer_format(decoder->problem, "the print-out ends early, after %zu numbers",
                      decoder->taken);
        return false;
    }
    decoder->taken++;
    return true;
}

static bool take_word(struct decoder *decoder, const char *what, uint64_t least, uint64_t most,
                      uint64_t *word)
{
    if (!take_wide(decoder, decoder->number))
        return false;
    *word = mpz_get_ui(decoder->number);
    if (mpz_fits_ulong_p(decoder->number) && *word >= least && *word <= most)
        return true;
    buffer_format(decoder->problem, "number %zu of the print-out is ", decoder->taken);
    buffer_integer(decoder->problem, decoder->number);
    buffer_format(decoder->problem, ", but should be %s, from %" PRIu64 " to %" PRIu64, what, least,
                  most);
    return false;
}

static bool decode_cells(struct decoder *decoder, size_t length, struct result_tape *tape)
{
    uint64_t word = 0;
    if (!take_word(decoder, "a head", 0, length + 1, &word))
        return false;
    tape->head = (int64_t)word - 1;
    for (size_t i = 0; i < length; i++) {
        if (!take_word(decoder, "a symbol", 0, decoder->machine->symbols.count - 1, &word))
            return false;
        tape->cells[i] = (uint8_t)word;
    }
    return true;
}

/* Empties a stack of exactly `count` cells into cells[top], cells[top + stride], ... */
static bool unpack(const struct decoder *decoder, mpz_t stack, uint8_t *cells, int64_t top,
                   int64_t count, int64_t stride)
{
    const size_t radix = printout_radix(decoder->machine);
    bool sound = mpz_sgn(stack) > 0;
    for (int64_t i = 0; sound && i < count; i++) {
        const unsigned long symbol = mpz_tdiv_q_ui(stack, stack, radix);
        cells[top + i * stride] = (uint8_t)symbol;
        sound = symbol < decoder->machine->symbols.count;
    }
    if (sound && mpz_cmp_ui(stack, 1) == 0)
        return true;
    buffer_format(decoder->problem,
                  "the print-out's column for cell %" PRId64 " is not a 1 followed by %" PRId64
                  " cells in base %zu",
                  top < 0 ? 0 : top, count, radix);
    return false;
}

static bool decode_head_column(struct decoder *decoder, uint64_t symbol, int64_t first, int64_t end,
                               struct result_tape *tape)
{
    tape->head = first;
    mpz_set(decoder->number, decoder->left);
    for (; tape->head < end - 1 && mpz_cmp_ui(decoder->number, 1) > 0; tape->head++)
        mpz_tdiv_q_ui(decoder->number, decoder->number, printout_radix(decoder->machine));
    tape->cells[tape->head] = (uint8_t)symbol;
    return unpack(decoder, decoder->left, tape->cells, tape->head - 1, tape->head - first, -1) &&
           unpack(decoder, decoder->right, tape->cells, tape->head + 1, end - tape->head - 1, 1);
}

static bool decode_packed(struct decoder *decoder, int64_t length, struct result_tape *tape)
{
    const int64_t width = (int64_t)decoder->width;
    uint64_t head_column = 0;
    uint64_t symbol = 0;
    if (!take_word(decoder, "the head's column", 1,
                   printout_columns((size_t)length, decoder->width) + 2, &head_column) ||
        !take_wide(decoder, decoder->left) ||
        !take_word(decoder, "a symbol", 0, decoder->machine->symbols.count - 1, &symbol) ||
        !take_wide(decoder, decoder->right))
        return false;
    tape->head = head_column == 1 ? -1 : length;
    bool sound = true;
    for (int64_t first = 0, column = 2; sound && first < length; first += width, column++) {
        const int64_t end = first + width < length ? first + width : length;
        if (!take_wide(decoder, decoder->number))
            return false;
        if (column < (int64_t)head_column)
            sound = unpack(decoder, decoder->number, tape->cells, end - 1, end - first, -1);
        else if (column > (int64_t)head_column)
            sound = unpack(decoder, decoder->number, tape->cells, first, end - first, 1);
        else
            sound = decode_head_column(decoder, symbol, first, end, tape);
    }
    return sound;
}

static bool decode(struct decoder *decoder, struct result *result)
{
    const struct machine *machine = decoder->machine;
    uint64_t outcome = 0;
    uint64_t state = 0;
    if (!take_word(decoder, "an outcome", decoder->finished ? OUTCOME_HALT : OUTCOME_RUNNING,
                   OUTCOME_COUNT - 1, &outcome) ||
        !take_word(decoder, "a state", 1, machine->states.count, &state) ||
        !take_word(decoder, "the steps", 0, MOST_STEPS, &result->steps))
        return false;
    result->outcome = (enum outcome)outcome;
    result->state = (uint32_t)state - 1;
    for (size_t t = 0; t < machine->tape_count; t++) {
        const uint32_t length = machine->tapes[t].length;
        result->tapes[t].cells = memory_new(length, 1);
        if (!(decoder->width == UNPACKED ? decode_cells(decoder, length, &result->tapes[t])
                                         : decode_packed(decoder, length, &result->tapes[t])))
            return false;
    }
    if (!decoder->next(decoder->context, decoder->number))
        return true;
    buffer_format(decoder->problem, "the print-out goes on after the %zu numbers of a result",
                  decoder->taken);
    return false;
}

static bool decode_with(struct decoder decoder, struct result *result)
{
    mpz_inits(decoder.number, decoder.left, decoder.right, NULL);
    *result = (struct result){0};
    const bool sound = decode(&decoder, result);
    mpz_clears(decoder.number, decoder.left, decoder.right, NULL);
    return sound;
}

bool printout_decode(const struct machine *machine, size_t width, number_source *next,
                     void *context, struct result *result, struct buffer *problem)
{
    return decode_with((struct decoder){.machine = machine,
                                        .width = width,
                                        .next = next,
                                        .context = context,
                                        .problem = problem},
                       result);
}

static bool next_line_number(void *context, mpz_t number)
{
    for (const char **text = context; *(*text = text_skip_space(*text));) {
        const char *start = *text + (**text == '+');
        const char *end = start + (*start == '-');
        const size_t digits = strspn(end, "0123456789");
        end += digits;
        *text += strcspn(*text, "\n");
        if (digits && text_skip_space(end) >= *text) {
            char copy[128];
            snprintf(copy, sizeof copy, "%.*s", (int)(end - start), start);
            return mpz_set_str(number, copy, 10) == 0;
        }
    }
    return false;
}

bool printout_read(const struct machine *machine, size_t width, const char *text,
                   struct result *result, struct buffer *problem)
{
    return decode_with((struct decoder){.machine = machine,
                                        .width = width,
                                        .next = next_line_number,
                                        .context = &text,
                                        .problem = problem,
                                        .finished = true},
                       result);
}
