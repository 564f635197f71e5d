/* Cells as stacks. A stack is a 1 and then a digit a cell, with the cell nearest the head last. In
 * base 10, the cells 7 8 9 are 1789 if they lie left of the head, and 1987 if they lie right. */
#include "tmc/lower/packed/context.h"

/* `cells` run from left to right, and lie on `side` of the head. */
static void pack(const struct context *context, const uint8_t cells[], size_t count, enum side side,
                 mpz_t stack)
{
    mpz_set_ui(stack, 1);
    for (size_t i = 0; i < count; i++) {
        if (side == LEFT_SIDE)
            append_digit(stack, context->radix, cells[i]);
        else
            append_digit(stack, context->radix, cells[count - 1 - i]);
    }
}

static void preset_stack(const struct context *context, column_t column, const uint8_t cells[],
                         size_t count, enum side side)
{
    SCOPED_INTEGER(stack);
    pack(context, cells, count, side, stack);
    program_preset_wide(context->program, column, stack);
}

static void preset_cells(const struct context *context, const struct packed_tape *packed,
                         const struct tape *tape)
{
    SCOPED_MEMORY uint8_t *cells = tape_cells(tape);
    const size_t head = tape_head(tape);
    for (size_t i = 0; i < packed->columns; i++) {
        const size_t first = i * context->width;
        const size_t end = MIN(first + context->width, tape_length(tape));
        const column_t address = (column_t)(packed->offset + FIRST_COLUMN + i);
        if (end <= head) {
            preset_stack(context, address, cells + first, end - first, LEFT_SIDE);
        } else if (first > head) {
            preset_stack(context, address, cells + first, end - first, RIGHT_SIDE);
        } else {
            /* The head's column starts in the working columns, and not in memory. */
            program_preset(context->program, packed->column, FIRST_COLUMN + i);
            program_preset(context->program, packed->symbol, cells[head]);
            preset_stack(context, packed->stacks[LEFT_SIDE], cells + first, head - first,
                         LEFT_SIDE);
            preset_stack(context, packed->stacks[RIGHT_SIDE], cells + head + 1, end - head - 1,
                         RIGHT_SIDE);
        }
    }
}

void packed_preset_tape(struct context *context, size_t index)
{
    const struct frame *frame = &context->frame;
    const struct tape *tape = &frame->machine->tapes[index];
    struct packed_tape *packed = &context->tapes[index];
    if (index > 0) {
        const struct packed_tape *previous = &context->tapes[index - 1];
        packed->offset = previous->offset + previous->columns + GUARD_COLUMNS;
    }
    packed->columns = printout_columns(tape_length(tape), context->width);
    packed->column = frame_tape_column(frame, "COLUMN", index);
    packed->stacks[LEFT_SIDE] = frame_tape_column(frame, "LEFT", index);
    packed->symbol = frame_tape_column(frame, "SYMBOL", index);
    packed->stacks[RIGHT_SIDE] = frame_tape_column(frame, "RIGHT", index);
    preset_cells(context, packed, tape);
}

struct operand packed_stack_constant(const struct context *context, const uint8_t cells[],
                                     enum side side)
{
    SCOPED_INTEGER(stack);
    pack(context, cells, context->width, side, stack);
    return program_constant_wide(context->program, stack);
}

/*     / RIGHT! K2 -> RIGHT remainder SYMBOL
 */
void packed_emit_pop(const struct context *context, const struct packed_tape *tape, enum side side)
{
    emit_divide(context->program, tape->stacks[side], tape->symbol, take(tape->stacks[side]),
                program_constant(context->program, context->radix));
}
