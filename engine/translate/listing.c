/* Translated code as text, for aerun --dump-blocks:
 *
 *       t1 = HEAD + E
 *       exit if t1 = K9
 *           HEAD = t1
 *           jump to op 61, var 170 (14 read, 75 wound)
 *       M = V[t1], or exit if that case is new
 *           ...
 *
 * A side exit's stub is shown under the instruction that takes it.
 */
#include "engine/translate/code.h"

enum { INDENT = 4 };

/* "op 49, var 131", or "card 49". */
static void spell_position(const struct deck *deck, struct position position, struct buffer *out)
{
    if (deck->dialect->spell_pair)
        buffer_format(out, "op %u, var %u", position.card + 1, position.context + 1);
    else
        buffer_format(out, "card %u", position.card + 1);
}

static void spell_slot(const struct deck *deck, slot_t slot, struct buffer *out)
{
    if (slot < deck->columns)
        deck_spell_column(deck, slot, out);
    else if (slot < deck->slots)
        buffer_format(out, "mill%u", slot - deck->columns);
    else if (slot == discard_slot(deck))
        buffer_char(out, '_');
    else
        buffer_format(out, "t%u", slot - discard_slot(deck));
}

/* Adds " NAME" for each of the slots that is not merely the one for unwanted results. */
static void list_emptied(const struct deck *deck, const slot_t slots[], size_t count,
                         const char *lead, struct buffer *out)
{
    for (size_t i = 0; i < count; i++) {
        if (slots[i] == discard_slot(deck))
            continue;
        buffer_add(out, lead);
        spell_slot(deck, slots[i], out);
        lead = ", ";
    }
}

static void spell_address(const struct deck *deck, const struct indexed *indexed,
                          struct buffer *out)
{
    spell_slot(deck, indexed->address, out);
    if (indexed->first > indexed->least)
        buffer_format(out, " + %u", indexed->first - indexed->least);
    else if (indexed->first < indexed->least)
        buffer_format(out, " - %u", indexed->least - indexed->first);
}

static void spell_instruction(const struct deck *deck, const union cell *cell, struct buffer *out)
{
#define AS_TEXT(name, text) text,
    static const char *const texts[] = {OPCODES(AS_TEXT)};
    const struct code *code = &cell->code;
    const slot_t slots[] = {['t'] = code->to,
                            ['r'] = code->rest,
                            ['a'] = code->a,
                            ['b'] = code->b,
                            ['v'] = cell->indexed.value};
    for (const char *text = texts[code->opcode]; *text; text++) {
        if (*text != '$') {
            buffer_char(out, *text);
            continue;
        }
        text++;
        if (*text == 'w')
            buffer_format(out, "%" PRId64, code->word);
        else if (*text == 'i')
            buffer_add(out, code->negated ? "unless" : "if");
        else if (*text == 'c')
            spell_address(deck, &cell->indexed, out);
        else
            spell_slot(deck, slots[(unsigned char)*text], out);
    }
    if (code->opcode == OP_CLEAR)
        list_emptied(deck, (const slot_t[]){code->to, code->rest, code->a, code->b}, 4, " ", out);
}

static void spell_ending(const struct deck *deck, const union cell *cell, struct buffer *out)
{
    const struct exit *exit = &cell[1].exit;
    const size_t start = out->length;
    list_emptied(deck, (const slot_t[]){cell->code.to, cell->code.rest}, 2, "empty ", out);
    if (out->length > start)
        buffer_add(out, "; ");
    spell_instruction(deck, cell, out);
    buffer_add(out, cell->code.opcode == OP_JUMP ? " to " : " at ");
    spell_position(deck, exit->position, out);
    buffer_format(out, " (%" PRIu64 " read, %" PRIu64 " wound)\n", exit->read, exit->wound);
}

static void list_path(const struct deck *deck, const union cell *cell, int indent,
                      struct buffer *out)
{
    for (;; cell++) {
        const enum opcode opcode = cell->code.opcode;
        buffer_format(out, "%*s", indent, "");
        if (opcode == OP_JUMP || opcode == OP_SWITCH) {
            spell_ending(deck, cell, out);
            return;
        }
        spell_instruction(deck, cell, out);
        buffer_char(out, '\n');
        if (cell->code.stub)
            list_path(deck, cell + cell->code.stub, indent + INDENT, out);
    }
}

void code_list(const struct engine *engine, const union cell *code, slot_t selector)
{
    SCOPED(buffer) text = {0};
    buffer_add(&text, "block at ");
    spell_position(engine->deck, engine->position, &text);
    if (selector != NO_SLOT) {
        buffer_add(&text, ", for ");
        deck_spell_column(engine->deck, selector, &text);
        buffer_format(&text, " = %" PRId64, engine->store.words[selector]);
    }
    buffer_char(&text, '\n');
    if (code->code.opcode == OP_ENTER)
        code++;
    list_path(engine->deck, code, INDENT, &text);
    output_lines(buffer_text(&text), engine->options.block_listing);
}
