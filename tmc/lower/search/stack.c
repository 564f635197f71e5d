/* What the search keeps in the store: a stack of choices, a log of the cells that have changed
 * since the first, and slots that remember choices whose branches have all been tried. */
#include "tmc/lower/search/context.h"

enum {
    WORD_BITS = 160, /* leaves room in 50 digits for the sum of two words */
    MOST_SLOT_WORDS = 32,
    MOST_SLOT_CELLS = 10000, /* more than those words can hold */
    MOST_ROUNDS = 1 << 28,   /* rounds double the work, or halve or double a 64-bit number */
};

/* ---- Records, packed into words of a column each ---- */

struct field {
    column_t column;
    uint64_t radix; /* its values are less */
};

/* The most significant first. STEPS, whose radix is too large to divide by, can only be that. */
typedef VECTOR(struct field) record_t;

static size_t bits_of(struct field field)
{
    size_t bits = 0;
    for (uint64_t most = field.radix - 1; most > 0; most /= 2)
        bits++;
    return bits;
}

/* Where the word that starts at field `first` ends. */
static size_t record_word_end(const record_t *record, size_t first)
{
    size_t end = first;
    for (size_t bits = 0; end < record->count; end++) {
        bits += bits_of(record->items[end]);
        if (bits > WORD_BITS)
            break;
    }
    return end;
}

static size_t record_words(const record_t *record)
{
    size_t words = 0;
    for (size_t first = 0; first < record->count; first = record_word_end(record, first))
        words++;
    return words;
}

/* Packs the word that starts at field `first` into `to`, by Horner's rule:
 *
 *     move STEPS -> TO
 *     * TO! K... -> TO         and so for each later field
 *     + TO! STATE -> TO
 */
static void record_pack(const struct context *context, const record_t *record, size_t first,
                        column_t to)
{
    const size_t end = record_word_end(record, first);
    emit_replace(context->program, to, keep(record->items[first].column));
    for (size_t i = first + 1; i < end; i++) {
        emit_update_by(context->program, to, DO_MULTIPLY, record->items[i].radix);
        emit_increase(context->program, to, keep(record->items[i].column));
    }
}

/* The reverse, from ENTRY. */
static void record_unpack(const struct context *context, const record_t *record, size_t first)
{
    for (size_t i = record_word_end(record, first) - 1; i > first; i--)
        search_split(context, record->items[i].column, record->items[i].radix);
    emit_replace(context->program, record->items[first].column, take(context->entry));
}

/* ---- The stack, the log and the slots ---- */

/* The machine apart from its cells. The caller frees the items. */
static record_t machine_record(const struct context *context)
{
    const struct machine *machine = context->frame.machine;
    record_t record = {0};
    VECTOR_PUSH(record, (struct field){context->frame.steps, MOST_STEPS});
    VECTOR_PUSH(record, (struct field){context->frame.state, machine->states.count + 1});
    for (size_t t = 0; t < context->tapes; t++)
        VECTOR_PUSH(record,
                    (struct field){context->cells.heads[t], tape_length(&machine->tapes[t]) + 1});
    return record;
}

/* TRANSITION comes last, so that one division of one word gives it. */
static record_t choice_record(const struct context *context)
{
    record_t record = machine_record(context);
    VECTOR_PUSH(record, (struct field){context->mark, context->room.logged + 1});
    VECTOR_PUSH(record, (struct field){context->untried, candidate_radix(context)});
    VECTOR_PUSH(record,
                (struct field){context->transition, context->frame.machine->transitions.count + 1});
    return record;
}

/* Every cell is in it, so equal records are equal machines. ROUND is, since a later round looks
 * further; and as it is never zero, no record is like an empty slot. */
static record_t slot_record(const struct context *context)
{
    record_t record = machine_record(context);
    VECTOR_PUSH(record, (struct field){context->round, MOST_ROUNDS});
    const size_t cells = MIN(cells_count(context->frame.machine), MOST_SLOT_CELLS);
    for (size_t cell = 1; cell <= cells; cell++)
        VECTOR_PUSH(record, (struct field){(column_t)cell, MAX(context->symbols, 2)});
    return record;
}

size_t stack_choice_words(const struct context *context)
{
    SCOPED_MEMORY const record_t record = choice_record(context);
    return record_words(&record);
}

size_t stack_slot_words(const struct context *context)
{
    SCOPED_MEMORY const record_t record = slot_record(context);
    const size_t words = record_words(&record);
    return words <= MOST_SLOT_WORDS ? words : 0;
}

/*     MARK = LOGGED
 *     choices[DEPTH] = STEPS, STATE, HEAD, MARK, UNTRIED, TRANSITION
 *     STRETCH += 1
 */
void stack_emit_save(const struct context *context)
{
    SCOPED_MEMORY const record_t record = choice_record(context);
    size_t array = context->at.choices;
    emit_replace(context->program, context->mark, keep(context->logged));
    for (size_t first = 0; first < record.count; first = record_word_end(&record, first)) {
        record_pack(context, &record, first, context->entry);
        search_store(context, array, context->depth, take(context->entry));
        array += context->room.choices;
    }
    emit_update_by(context->program, context->stretch, DO_ADD, 1);
}

/*     STEPS, STATE, HEAD, MARK, UNTRIED, TRANSITION = choices[DEPTH]
 *     while LOGGED is not MARK:
 *         address, symbol = log[LOGGED]
 *         cells[address] = symbol
 *         LOGGED -= 1
 */
void stack_emit_restore(const struct context *context)
{
    struct program *program = context->program;
    SCOPED_MEMORY const record_t record = choice_record(context);
    size_t array = context->at.choices;
    for (size_t first = 0; first < record.count; first = record_word_end(&record, first)) {
        search_load(context, context->entry, array, context->depth);
        record_unpack(context, &record, first);
        array += context->room.choices;
    }
    emit_clear(program, context->frame.outcome);

    const label_t undo = program_label(program, "undo a change", 0);
    const label_t undone = program_label(program, "all undone", 0);
    emit_label(program, undo);
    emit_if_equal(program, keep(context->logged), keep(context->mark), undone);
    search_load(context, context->entry, context->at.log, context->logged);
    search_split(context, context->field, context->symbols);
    search_store(context, 0, context->entry, take(context->field));
    emit_update_by(program, context->logged, DO_SUBTRACT, 1);
    emit_jump(program, undo);
    emit_label(program, undone);
}

/* Going back stops only at choices, so a cell's first value after one is all that is needed. MARK
 * is free between choices, and serves as scratch.
 *
 *     if not SEARCHING, or stamps[cell] = STRETCH, do nothing
 *     stamps[cell] = STRETCH
 *     if the log is full, go to out of room
 *     LOGGED += 1
 *     log[LOGGED] = cell, SYMBOL
 */
void stack_emit_log(const struct context *context, size_t tape)
{
    struct program *program = context->program;
    const column_t head = context->cells.heads[tape];
    const column_t scratch = context->mark;
    const size_t offset = context->cells.offsets[tape];
    const label_t done = program_label(program, "write on tape", tape + 1);
    emit_if_zero(program, keep(context->searching), done);
    if (context->room.stamps) {
        search_load(context, scratch, context->at.stamps + offset, head);
        emit_if_equal(program, keep(scratch), keep(context->stretch), done);
        search_store(context, context->at.stamps + offset, head, keep(context->stretch));
    }
    emit_if_is(program, context->logged, context->room.logged, context->full);
    emit_update_by(program, context->logged, DO_ADD, 1);
    emit_replace(program, scratch, keep(head));
    emit_increase(program, scratch, program_constant(program, offset));
    emit_update_by(program, scratch, DO_MULTIPLY, context->symbols);
    emit_increase(program, scratch, keep(context->under[tape]));
    search_store(context, context->at.log, context->logged, take(scratch));
    emit_label(program, done);
}

void stack_emit_chosen(const struct context *context, column_t to, column_t index)
{
    const size_t last_word = (stack_choice_words(context) - 1) * context->room.choices;
    search_load(context, context->entry, context->at.choices + last_word, index);
    search_split(context, to, context->frame.machine->transitions.count + 1);
}

/*   sum up the machine:
 *       KEY1, KEY2, ... = STEPS, STATE, HEAD, ROUND, every cell
 *       SLOT = a hash of them, from one
 */
void stack_emit_key_routine(const struct context *context)
{
    struct program *program = context->program;
    enum { MULTIPLIER = 31 }; /* so that the words do not count alike */
    SCOPED_MEMORY const record_t record = slot_record(context);
    column_t word = context->key;
    emit_label(program, context->sum_up);
    emit_clear(program, context->slot);
    for (size_t first = 0; first < record.count; first = record_word_end(&record, first)) {
        record_pack(context, &record, first, word);
        emit_replace(program, context->entry, take(context->slot));
        emit_update_by(program, context->entry, DO_MULTIPLY, MULTIPLIER);
        emit_increase(program, context->entry, keep(word++));
        search_split(context, context->slot, context->room.slots);
    }
    emit_update_by(program, context->slot, DO_ADD, 1);
    emit_plain(program, DO_RETURN);
}

void stack_emit_recall(const struct context *context, label_t known)
{
    struct program *program = context->program;
    const label_t unknown = program_label(program, "not searched yet", 0);
    emit_to(program, DO_CALL, context->sum_up);
    for (size_t i = 0; i < context->slot_words; i++) {
        const label_t same = program_label(program, "the same in word", i + 1);
        search_load(context, context->entry, context->at.slots + i * context->room.slots,
                    context->slot);
        emit_if_equal(program, keep(context->entry), keep(context->key + (column_t)i), same);
        emit_jump(program, unknown);
        emit_label(program, same);
    }
    emit_jump(program, known);
    emit_label(program, unknown);
}

/* It replaces what the slot held, since the latest is the likeliest to be met again. */
void stack_emit_remember(const struct context *context)
{
    emit_to(context->program, DO_CALL, context->sum_up);
    for (size_t i = 0; i < context->slot_words; i++)
        search_store(context, context->at.slots + i * context->room.slots, context->slot,
                     take(context->key + (column_t)i));
}
