/* A block's instructions as x86-64 code, each the common case of its label in run.c. */
#include "engine/translate/code.h"
#include "engine/translate/x86.h"

/* RAX, RCX and RDX are for working in. */
#define STATE RDI
#define WORDS RSI
#define SPARE R8
#define WOUND R9
#define FUEL R10
#define BIAS R11 /* WORD_BOUND: with that added, just the words are not negative */

/* A slot is known to hold from 0 up to, but without, 2^bits; or else only to hold a word. */
enum { WORD_BITS = 62, ANY_WORD = WORD_BITS + 1, UNKNOWN, MOST_FACTS = 64 };

struct fact {
    slot_t slot;
    unsigned bits;
};

/* A jump that waits for its target. */
struct pending {
    size_t jump;
    const union cell *cell;
};

struct compiler {
    struct buffer *out;
    struct speculation *speculation;
    const union cell *cell;
    VECTOR(struct pending) exits;      /* each leads to the stub at its cell */
    VECTOR(struct pending) hand_backs; /* each gives its cell to the threaded code */
    /* What is known at this point of the path. */
    slot_t in_rax;
    size_t fact_count;
    struct fact facts[MOST_FACTS];
};

static void op(const struct compiler *compiler, enum x86_operation operation,
               enum x86_register name, struct x86_operand operand)
{
    x86_binary(compiler->out, operation, name, operand);
}

static void shift_right(const struct compiler *compiler, enum x86_register name, int64_t places)
{
    x86_unary(compiler->out, X86_SHIFT_RIGHT, in_register(name));
    buffer_char(compiler->out, (char)places);
}

static void hand_back_if(struct compiler *compiler, enum x86_condition condition)
{
    const size_t jump = x86_jump(compiler->out, condition);
    VECTOR_PUSH(compiler->hand_backs, (struct pending){jump, compiler->cell});
}

static void exit_if(struct compiler *compiler, enum x86_condition condition)
{
    const size_t jump = x86_jump(compiler->out, condition);
    const union cell *stub = compiler->cell + compiler->cell->code.stub;
    VECTOR_PUSH(compiler->exits, (struct pending){jump, stub});
}

static unsigned bits_in(uint64_t number)
{
    return number ? 64 - (unsigned)__builtin_clzll(number) : 0;
}

/* Whether the slot can be taken for a constant that fits in an instruction. The code's own slots,
 * which end the store, never can. */
static bool is_small_constant(const struct compiler *compiler, slot_t slot, int64_t *word)
{
    struct speculation *speculation = compiler->speculation;
    *word = speculation->store->words[slot];
    return slot + CODE_SLOTS < speculation->store->slots && *word >= 0 && *word <= INT32_MAX &&
           speculate_word(speculation, slot, word);
}

static unsigned known_bits(const struct compiler *compiler, slot_t slot)
{
    int64_t word = 0;
    if (is_small_constant(compiler, slot, &word))
        return bits_in((uint64_t)word);
    for (size_t i = 0; i < compiler->fact_count; i++)
        if (compiler->facts[i].slot == slot)
            return compiler->facts[i].bits;
    return UNKNOWN;
}

/* Every write to a slot must come here, to replace what was known. A slot for which there is no
 * room simply stays unknown. */
static void learn(struct compiler *compiler, slot_t slot, unsigned bits)
{
    size_t i = 0;
    while (i < compiler->fact_count && compiler->facts[i].slot != slot)
        i++;
    if (i == MOST_FACTS)
        return;
    compiler->facts[i] = (struct fact){slot, bits};
    compiler->fact_count = MAX(compiler->fact_count, i + 1);
}

static struct x86_operand home(slot_t slot)
{
    return in_memory(WORDS, slot * sizeof(int64_t));
}

static struct x86_operand value_of(const struct compiler *compiler, slot_t slot)
{
    int64_t word = 0;
    if (is_small_constant(compiler, slot, &word))
        return immediate((int32_t)word);
    return home(slot);
}

static void load_rax(struct compiler *compiler, slot_t slot)
{
    if (compiler->in_rax != slot)
        op(compiler, X86_MOV, RAX, value_of(compiler, slot));
    compiler->in_rax = slot;
}

/* A result from another register must be given before that from RAX. */
static void give(struct compiler *compiler, slot_t slot, enum x86_register name, unsigned bits)
{
    op(compiler, X86_STORE, name, home(slot));
    learn(compiler, slot, bits);
    compiler->in_rax = name == RAX ? slot : NO_SLOT;
}

static void clear(struct compiler *compiler, slot_t slot)
{
    if (slot + CODE_SLOTS == compiler->speculation->store->slots)
        return; /* the slot for unwanted results */
    x86_store_zero(compiler->out, home(slot));
    learn(compiler, slot, 0);
    if (compiler->in_rax == slot)
        compiler->in_rax = NO_SLOT;
}

/* WIDE is the one number from which 1 cannot be taken. */
static void require_word_in(struct compiler *compiler, enum x86_register name)
{
    op(compiler, X86_CMP, name, immediate(1));
    hand_back_if(compiler, X86_OVERFLOW);
}

static void load_word(struct compiler *compiler, slot_t slot)
{
    load_rax(compiler, slot);
    if (known_bits(compiler, slot) == UNKNOWN) {
        require_word_in(compiler, RAX);
        learn(compiler, slot, ANY_WORD);
    }
}

static void load_natural(struct compiler *compiler, slot_t slot)
{
    load_rax(compiler, slot);
    if (known_bits(compiler, slot) > WORD_BITS) {
        op(compiler, X86_TEST, RAX, in_register(RAX));
        hand_back_if(compiler, X86_NEGATIVE);
        learn(compiler, slot, WORD_BITS);
    }
}

/* The bits of a result that is sure to be a word, or UNKNOWN. */
static unsigned result_bits(enum x86_operation operation, unsigned a, unsigned b)
{
    if (a > WORD_BITS || b > WORD_BITS)
        return UNKNOWN;
    if (operation == X86_SUB)
        return ANY_WORD;
    const unsigned bits = operation == X86_ADD ? MAX(a, b) + 1 : a + b;
    return bits <= WORD_BITS ? bits : UNKNOWN;
}

static void compile_arithmetic(struct compiler *compiler)
{
    static const enum x86_operation operations[] = {
        [OP_ADD] = X86_ADD, [OP_SUBTRACT] = X86_SUB, [OP_MULTIPLY] = X86_IMUL};
    const struct code *code = &compiler->cell->code;
    const enum x86_operation operation = operations[code->opcode];
    slot_t a = code->a;
    slot_t b = code->b;
    if (operation != X86_SUB && compiler->in_rax == b) {
        a = code->b;
        b = code->a;
    }
    unsigned bits = result_bits(operation, known_bits(compiler, a), known_bits(compiler, b));
    /* With a WIDE operand the result is no word, unless the other is WIDE too, or it is the least
     * word and is subtracted. */
    const unsigned b_bits = known_bits(compiler, b);
    if (b_bits == UNKNOWN || (operation == X86_SUB && b_bits == ANY_WORD))
        load_word(compiler, a);
    load_rax(compiler, a);
    op(compiler, operation, RAX, value_of(compiler, b));
    if (bits == UNKNOWN) {
        if (operation == X86_IMUL)
            hand_back_if(compiler, X86_OVERFLOW);
        op(compiler, X86_MOV, RCX, in_register(RAX));
        op(compiler, X86_ADD, RCX, in_register(BIAS));
        hand_back_if(compiler, X86_NEGATIVE);
        bits = ANY_WORD;
    }
    give(compiler, code->to, RAX, bits);
}

static void compile_shift(struct compiler *compiler)
{
    const struct code *code = &compiler->cell->code;
    const unsigned places = (unsigned)code->word;
    load_natural(compiler, code->a);
    const unsigned bits = MAX(known_bits(compiler, code->a), places);
    x86_set(compiler->out, RDX, ((uint64_t)1 << places) - 1);
    op(compiler, X86_AND, RDX, in_register(RAX));
    shift_right(compiler, RAX, places);
    give(compiler, code->rest, RDX, places);
    give(compiler, code->to, RAX, bits - places);
}

static void compile_division(struct compiler *compiler)
{
    const struct code *code = &compiler->cell->code;
    load_natural(compiler, code->a);
    op(compiler, X86_MOV, RCX, value_of(compiler, code->b));
    op(compiler, X86_CMP, RCX, immediate(1));
    hand_back_if(compiler, X86_LESS);
    op(compiler, X86_MOV, RDX, immediate(0));
    x86_unary(compiler->out, X86_DIV, in_register(RCX));
    const unsigned bits = known_bits(compiler, code->a);
    give(compiler, code->rest, RDX, MIN(bits, known_bits(compiler, code->b)));
    give(compiler, code->to, RAX, bits);
}

/* Granlund and Montgomery's method, exact for every word that is not negative: with d under 2^k
 * and over 2^(k-1), a / d is a * ceiling(2^(63+k) / d), less its lowest 63 + k bits. */
static void compile_reciprocal(struct compiler *compiler)
{
    const struct code *code = &compiler->cell->code;
    int64_t divisor = 0;
    if (!is_small_constant(compiler, code->b, &divisor)) {
        compile_division(compiler);
        return;
    }
    const unsigned k = bits_in((uint64_t)divisor);
    load_natural(compiler, code->a);
    const unsigned bits = MAX(known_bits(compiler, code->a), k);
    op(compiler, X86_MOV, RCX, in_register(RAX));
    x86_set(compiler->out, RDX, (uint64_t)(((count_t)1 << (63 + k)) / (uint64_t)divisor + 1));
    x86_unary(compiler->out, X86_MUL, in_register(RDX));
    shift_right(compiler, RDX, k - 1);
    op(compiler, X86_MOV, RAX, in_register(RDX));
    op(compiler, X86_IMUL, RDX, immediate((int32_t)divisor));
    op(compiler, X86_SUB, RCX, in_register(RDX));
    give(compiler, code->rest, RCX, k);
    give(compiler, code->to, RAX, bits - k + 1);
}

static void compile_test(struct compiler *compiler)
{
    const struct code *code = &compiler->cell->code;
    enum x86_condition holds = X86_EQUAL;
    if (code->opcode == OP_TEST_ZERO) {
        load_rax(compiler, code->a);
        op(compiler, X86_TEST, RAX, in_register(RAX));
    } else if (code->opcode == OP_TEST_EQUAL) {
        if (known_bits(compiler, code->b) == UNKNOWN)
            load_word(compiler, code->a);
        load_rax(compiler, code->a);
        op(compiler, X86_CMP, RAX, value_of(compiler, code->b));
    } else {
        /* Both other tests come to a < b, if neither is negative. A WIDE divisor is larger. */
        if (known_bits(compiler, code->b) > WORD_BITS) {
            op(compiler, X86_MOV, RCX, home(code->b));
            if (code->opcode == OP_TEST_SMALLER)
                op(compiler, X86_ADD, RCX, in_register(RCX)); /* which makes WIDE zero */
            else
                op(compiler, X86_TEST, RCX, in_register(RCX));
            hand_back_if(compiler, X86_NEGATIVE);
        }
        load_natural(compiler, code->a);
        op(compiler, X86_CMP, RAX, value_of(compiler, code->b));
        holds = code->opcode == OP_TEST_SMALLER ? X86_BELOW : X86_NOT_BELOW;
    }
    exit_if(compiler, code->negated ? x86_opposite(holds) : holds);
}

static void compile_access(struct compiler *compiler)
{
    const struct indexed *indexed = &compiler->cell->indexed;
    const struct x86_operand column = in_array(WORDS, RCX, indexed->first * sizeof(int64_t));
    load_rax(compiler, indexed->address);
    op(compiler, X86_LEA, RCX, in_memory(RAX, -(size_t)indexed->least));
    op(compiler, X86_CMP, RCX, immediate((int32_t)indexed->count));
    hand_back_if(compiler, X86_NOT_BELOW);
    learn(compiler, indexed->address, bits_in((uint64_t)indexed->least + indexed->count));

    /* RDX = the address of the case's cost, which has two words. */
    x86_set(compiler->out, RDX, (uintptr_t)indexed->costs);
    op(compiler, X86_LEA, RDX, in_array(RDX, RCX, 0));
    const struct x86_operand read = in_array(RDX, RCX, offsetof(struct case_cost, read));
    op(compiler, X86_MOV, RAX, read); /* tested as by INDEX, in run.c */
    op(compiler, X86_SUB, RAX, immediate(1));
    op(compiler, X86_CMP, RAX, in_register(SPARE));
    hand_back_if(compiler, X86_NOT_BELOW);
    compiler->in_rax = NO_SLOT;

    if (indexed->opcode == OP_LOAD) {
        op(compiler, X86_MOV, RAX, column);
        require_word_in(compiler, RAX);
        give(compiler, indexed->value, RAX, ANY_WORD);
    } else {
        /* The block names no column that this can reach, so nothing known is undone. */
        load_word(compiler, indexed->value);
        op(compiler, X86_STORE, RAX, column);
    }
    op(compiler, X86_SUB, SPARE, read);
    op(compiler, X86_ADD, WOUND, in_array(RDX, RCX, offsetof(struct case_cost, wound)));
}

/* Leaves the next block in RAX, or NULL. */
static void find_next_block(struct compiler *compiler)
{
    const struct code *code = &compiler->cell->code;
    if (code->opcode == OP_JUMP) {
        op(compiler, X86_MOV, RAX, in_memory(RDX, offsetof(struct exit, next)));
        return;
    }
    load_rax(compiler, code->a);
    x86_set(compiler->out, RCX, (uintptr_t)code->ladder);
    op(compiler, X86_CMP, RAX, in_memory(RCX, offsetof(struct ladder, case_count)));
    hand_back_if(compiler, X86_NOT_BELOW);
    op(compiler, X86_MOV, RCX, in_memory(RCX, offsetof(struct ladder, cases)));
    op(compiler, X86_MOV, RAX, in_array(RCX, RAX, 0));
}

/* Goes on only to a block that is native too, and only with cards and blocks to spare. */
static void compile_ending(struct compiler *compiler)
{
    const struct x86_operand read = in_memory(RDX, offsetof(struct exit, read));
    x86_set(compiler->out, RDX, (uintptr_t)&compiler->cell[1].exit);
    find_next_block(compiler);
    op(compiler, X86_TEST, RAX, in_register(RAX));
    hand_back_if(compiler, X86_EQUAL);
    op(compiler, X86_MOV, RAX, in_memory(RAX, offsetof(struct entry, native)));
    op(compiler, X86_TEST, RAX, in_register(RAX));
    hand_back_if(compiler, X86_EQUAL);
    op(compiler, X86_CMP, SPARE, read);
    hand_back_if(compiler, X86_LESS);
    op(compiler, X86_CMP, FUEL, immediate(1));
    hand_back_if(compiler, X86_EQUAL);

    clear(compiler, compiler->cell->code.to);
    clear(compiler, compiler->cell->code.rest);
    op(compiler, X86_SUB, SPARE, read);
    op(compiler, X86_ADD, WOUND, in_memory(RDX, offsetof(struct exit, wound)));
    op(compiler, X86_SUB, FUEL, immediate(1));
    op(compiler, X86_STORE, RDX, in_memory(STATE, offsetof(struct run_state, last)));
    x86_unary(compiler->out, X86_JUMP_TO, in_register(RAX));
}

/* Returns whether the path goes on. */
static bool compile_instruction(struct compiler *compiler)
{
    const struct code *code = &compiler->cell->code;
    switch (code->opcode) {
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_MULTIPLY:
        compile_arithmetic(compiler);
        return true;
    case OP_DIVIDE:
        compile_division(compiler);
        return true;
    case OP_SHIFT:
        compile_shift(compiler);
        return true;
    case OP_RECIPROCAL:
        compile_reciprocal(compiler);
        return true;
    case OP_COPY:
    case OP_SPLIT: /* a word is its own low half */
        load_word(compiler, code->a);
        give(compiler, code->to, RAX, MIN(known_bits(compiler, code->a), ANY_WORD));
        if (code->opcode == OP_SPLIT)
            clear(compiler, code->rest);
        return true;
    case OP_SET:
        x86_set(compiler->out, RAX, (uint64_t)code->word);
        give(compiler, code->to, RAX, MIN(bits_in((uint64_t)code->word), ANY_WORD));
        return true;
    case OP_CLEAR:
        clear(compiler, code->to);
        clear(compiler, code->rest);
        clear(compiler, code->a);
        clear(compiler, code->b);
        return true;
    case OP_GUARD_ZERO:
    case OP_GUARD_NONZERO:
        load_rax(compiler, code->a);
        op(compiler, X86_TEST, RAX, in_register(RAX));
        hand_back_if(compiler, code->opcode == OP_GUARD_ZERO ? X86_NOT_EQUAL : X86_EQUAL);
        return true;
    case OP_TEST_ZERO:
    case OP_TEST_EQUAL:
    case OP_TEST_SMALLER:
    case OP_TEST_NO_BORROW:
        compile_test(compiler);
        return true;
    case OP_LOAD:
    case OP_STORE:
        compile_access(compiler);
        return true;
    case OP_JUMP:
    case OP_SWITCH:
        compile_ending(compiler);
        return false;
    default:
        hand_back_if(compiler, X86_ALWAYS);
        return false;
    }
}

static void compile_path(struct compiler *compiler, const union cell *cell)
{
    compiler->in_rax = NO_SLOT;
    compiler->fact_count = 0;
    for (compiler->cell = cell; compile_instruction(compiler);)
        compiler->cell++;
}

/* Moves the run loop's variables into their registers, or back. */
static void move_state(struct buffer *out, enum x86_operation way)
{
    x86_binary(out, way, SPARE, in_memory(STATE, offsetof(struct run_state, spare)));
    x86_binary(out, way, WOUND, in_memory(STATE, offsetof(struct run_state, wound)));
    x86_binary(out, way, FUEL, in_memory(STATE, offsetof(struct run_state, fuel)));
}

void x86_compile_entry(struct buffer *out)
{
    move_state(out, X86_MOV);
    x86_set(out, BIAS, (uint64_t)WORD_BOUND);
    x86_unary(out, X86_JUMP_TO, in_register(RDX)); /* the third argument */
}

void x86_compile_block(struct buffer *out, const union cell *block, struct speculation *speculation)
{
    struct compiler compiler = {.out = out, .speculation = speculation};
    compile_path(&compiler, block + 1);
    for (size_t i = 0; i < compiler.exits.count; i++) {
        x86_aim(out, compiler.exits.items[i].jump, out->length);
        compile_path(&compiler, compiler.exits.items[i].cell);
    }

    const size_t way_out = out->length;
    move_state(out, X86_STORE);
    x86_return(out);
    const union cell *latest = NULL;
    size_t landing = 0;
    for (size_t i = 0; i < compiler.hand_backs.count; i++) {
        const struct pending pending = compiler.hand_backs.items[i];
        if (pending.cell != latest) {
            latest = pending.cell;
            landing = out->length;
            x86_set(out, RAX, (uintptr_t)latest);
            x86_aim(out, x86_jump(out, X86_ALWAYS), way_out);
        }
        x86_aim(out, pending.jump, landing);
    }
    free(compiler.exits.items);
    free(compiler.hand_backs.items);
}
