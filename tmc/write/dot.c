/* A machine's state diagram, in the DOT language of Graphviz. Nodes are numbered, and users' names
 * appear only inside quoted labels. */
#include "tmc/write/write.h"

/* Graphviz reads both backslash escapes and entities inside a label. */
static void write_label_text(const char *text, struct buffer *out)
{
    SCOPED(buffer) visible = {0};
    buffer_visible(&visible, text);
    for (const char *at = buffer_text(&visible); *at; at++) {
        if (*at == '"' || *at == '\\')
            buffer_char(out, '\\');
        if (*at == '&')
            buffer_add(out, "&amp;");
        else
            buffer_char(out, *at);
    }
}

/* Halting and accepting states get the usual double circle, and rejecting ones a stop sign.
 * A stopping state's circles are dashed, since it may be left. */
static void write_state(const struct state *state, size_t number, struct buffer *out)
{
    buffer_format(out, "  s%zu [label=\"", number);
    write_label_text(state->label, out);
    buffer_char(out, '"');
    if (state->ending == OUTCOME_REJECT)
        buffer_add(out, ", shape=octagon");
    else if (state->ending != OUTCOME_RUNNING)
        buffer_add(out, ", shape=doublecircle");
    else if (state->accepts_if_stuck)
        buffer_add(out, ", shape=doublecircle, style=dashed");
    buffer_add(out, "];\n");
}

/* A space would not show on an arrow, so its name stands for it. */
static void write_symbol(const struct symbol *symbol, struct buffer *out)
{
    if (strcmp(symbol->label, " ") == 0)
        write_label_text(symbol->name, out);
    else
        write_label_text(symbol->label, out);
}

/* read → write, move; one such part a tape. */
static void write_transition(const struct machine *machine, const struct transition *transition,
                             struct buffer *out)
{
    for (size_t t = 0; t < machine->tape_count; t++) {
        if (t > 0)
            buffer_add(out, " | ");
        if (transition->read[t] == ANY)
            buffer_add(out, "(any)");
        else
            write_symbol(&machine->symbols.items[transition->read[t]], out);
        if (transition->write[t] != ANY) {
            buffer_add(out, " \xe2\x86\x92 ");
            write_symbol(&machine->symbols.items[transition->write[t]], out);
        }
        buffer_format(out, ", %c", move_letter(transition->move[t]));
    }
}

static bool same_ends(const struct transition *a, const struct transition *b)
{
    return a->from == b->from && a->to == b->to;
}

/* For qsort, on pointers into the machine's transitions. Those are already grouped by state, so
 * their addresses give the order both of states and of transitions that share an arrow. */
static int by_ends(const void *first, const void *second)
{
    const struct transition *a = *(const struct transition *const *)first;
    const struct transition *b = *(const struct transition *const *)second;
    if (a == b)
        return 0;
    bool is_before = a < b;
    if (a->from == b->from && a->to != b->to)
        is_before = a->to < b->to;
    return is_before ? -1 : 1;
}

/* Transitions between the same two states share an arrow, with a line of its label each. */
static void write_arrows(const struct machine *machine, struct buffer *out)
{
    const size_t count = machine->transitions.count;
    SCOPED_MEMORY const struct transition **transitions =
        memory_new(count, sizeof(const struct transition *));
    for (size_t i = 0; i < count; i++)
        transitions[i] = &machine->transitions.items[i];
    qsort(transitions, count, sizeof(const struct transition *), by_ends);
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && same_ends(transitions[i - 1], transitions[i]))
            buffer_add(out, "\\n");
        else
            buffer_format(out, "  s%u -> s%u [label=\"", transitions[i]->from, transitions[i]->to);
        write_transition(machine, transitions[i], out);
        if (i + 1 == count || !same_ends(transitions[i], transitions[i + 1]))
            buffer_add(out, "\"];\n");
    }
}

void machine_write_dot(const struct machine *machine, struct buffer *out)
{
    buffer_add(out, "digraph machine {\n  label=\"");
    write_label_text(machine->name, out);
    buffer_format(
        out,
        "\";\n  rankdir=LR;\n  node [shape=circle];\n  start [shape=point];\n  start -> s%u;\n",
        machine->start);
    for (size_t i = 0; i < machine->states.count; i++)
        write_state(&machine->states.items[i], i, out);
    write_arrows(machine, out);
    buffer_add(out, "}\n");
}
