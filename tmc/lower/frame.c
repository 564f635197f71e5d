/* The columns and instructions that are the same in several lowerings. */
#include "tmc/lower/frame.h"

struct frame frame_new(const struct match *match, size_t memory, size_t writable)
{
    struct frame frame = {.machine = match->machine,
                          .match = match,
                          .program = program_new((uint32_t)memory, (uint32_t)writable)};
    frame.outcome = program_column(frame.program, "OUTCOME", 0);
    frame.state = program_column(frame.program, "STATE", 0);
    frame.steps = program_column(frame.program, "STEPS", 0);
    frame.finish = program_label(frame.program, "the print-out", 0);
    emit_text(frame.program, DO_ROUTINE, "step logic");
    return frame;
}

column_t frame_tape_column(const struct frame *frame, const char *name, size_t tape)
{
    if (frame->machine->tape_count == 1)
        return program_column(frame->program, name, 0);
    return program_column(frame->program, name, tape + 1);
}

void frame_test_limit(const struct frame *frame, label_t target)
{
    if (frame->machine->max_steps.is_given)
        emit_if_is(frame->program, frame->steps, machine_step_limit(frame->machine), target);
}

void frame_address(const struct frame *frame, column_t index, size_t offset)
{
    emit_arithmetic(frame->program, DO_ADD, frame->program->C, keep(index),
                    program_constant(frame->program, offset));
}

void frame_load(const struct frame *frame, column_t index, size_t offset)
{
    frame_address(frame, index, offset);
    emit_plain(frame->program, DO_LOAD);
}

void frame_store(const struct frame *frame, column_t index, size_t offset)
{
    frame_address(frame, index, offset);
    emit_plain(frame->program, DO_STORE);
}

void frame_start_printing(const struct frame *frame)
{
    emit_text(frame->program, DO_ROUTINE, "print-out");
    emit_label(frame->program, frame->finish);
    emit_print(frame->program, frame->outcome);
    emit_print(frame->program, frame->state);
    emit_print(frame->program, frame->steps);
}

size_t cells_count(const struct machine *machine)
{
    size_t cells = 0;
    for (size_t t = 0; t < machine->tape_count; t++)
        cells += tape_length(&machine->tapes[t]);
    return cells;
}

struct cells cells_preset(const struct frame *frame)
{
    const struct machine *machine = frame->machine;
    struct cells cells = {0};
    program_preset(frame->program, frame->state, machine->start + 1);
    program_preset(frame->program, frame->outcome, machine->states.items[machine->start].ending);
    for (size_t t = 0; t < machine->tape_count; t++) {
        const struct tape *tape = &machine->tapes[t];
        cells.offsets[t + 1] = cells.offsets[t] + tape_length(tape);
        cells.heads[t] = frame_tape_column(frame, "HEAD", t);
        program_preset(frame->program, cells.heads[t], tape_head(tape) + 1);
        for (size_t i = 0; i < tape->input.count; i++)
            program_preset(frame->program, (column_t)(cells.offsets[t] + tape_origin(tape) + i + 1),
                           tape->input.items[i]);
    }
    return cells;
}

/*     if-zero HEAD to off the tape
 *     if-equal HEAD K... to off the tape
 */
void cells_test_heads(const struct frame *frame, const struct cells *cells, label_t target)
{
    struct program *program = frame->program;
    for (size_t t = 0; t < frame->machine->tape_count; t++) {
        emit_if_zero(program, keep(cells->heads[t]), target);
        emit_if_is(program, cells->heads[t], tape_length(&frame->machine->tapes[t]) + 1, target);
    }
}

void cells_print(const struct frame *frame, const struct cells *cells)
{
    frame_start_printing(frame);
    for (size_t t = 0; t < frame->machine->tape_count; t++) {
        emit_print(frame->program, cells->heads[t]);
        for (size_t cell = cells->offsets[t]; cell < cells->offsets[t + 1]; cell++)
            emit_print(frame->program, (column_t)cell + 1);
    }
    emit_plain(frame->program, DO_HALT);
}
