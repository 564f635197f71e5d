/* Just enough of an x86-64 assembler for compile_x86.c. Every operand has 64 bits. */
#ifndef ENGINE_TRANSLATE_X86_H
#define ENGINE_TRANSLATE_X86_H

#include "lib/lib.h"

/* These have the numbers of the encoding. None needs saving in a System V function. */
enum x86_register { RAX = 0, RCX = 1, RDX = 2, RSI = 6, RDI = 7, R8 = 8, R9, R10, R11 };

/* So do these. Each has a register and one other operand, and the register takes the result. */
enum x86_operation {
    X86_ADD = 0x03,
    X86_AND = 0x23,
    X86_SUB = 0x2b,
    X86_CMP = 0x3b,
    X86_TEST = 0x85,
    X86_STORE = 0x89, /* but here the other operand takes it */
    X86_MOV = 0x8b,
    X86_LEA = 0x8d,
    X86_IMUL = 0x0faf,
};

/* And these have no register, but a digit in its place, which is written after the opcode. */
enum x86_unary {
    X86_SHIFT_RIGHT = 0xc15, /* a byte must follow: how far */
    X86_MUL = 0xf74,         /* RDX:RAX = RAX * operand, without sign */
    X86_DIV = 0xf76,         /* RAX, RDX = RDX:RAX / operand, without sign */
    X86_JUMP_TO = 0xff4,
};

enum x86_condition {
    X86_OVERFLOW = 0x0,
    X86_BELOW = 0x2,
    X86_NOT_BELOW = 0x3,
    X86_EQUAL = 0x4,
    X86_NOT_EQUAL = 0x5,
    X86_NEGATIVE = 0x8,
    X86_LESS = 0xc,
    X86_ALWAYS = 0x10,
};

static inline enum x86_condition x86_opposite(enum x86_condition condition)
{
    return (enum x86_condition)(condition ^ 1);
}

struct x86_operand {
    enum { X86_REGISTER, X86_MEMORY, X86_INDEXED, X86_IMMEDIATE } kind;
    enum x86_register base, index; /* memory is at base + 8 * index + number */
    int32_t number;
};

static inline struct x86_operand in_register(enum x86_register name)
{
    return (struct x86_operand){X86_REGISTER, .base = name};
}

static inline struct x86_operand in_memory(enum x86_register base, size_t offset)
{
    return (struct x86_operand){X86_MEMORY, .base = base, .number = (int32_t)offset};
}

static inline struct x86_operand in_array(enum x86_register base, enum x86_register index,
                                          size_t offset)
{
    return (struct x86_operand){X86_INDEXED, base, index, (int32_t)offset};
}

/* For ADD, AND, SUB, CMP, MOV and IMUL. */
static inline struct x86_operand immediate(int32_t number)
{
    return (struct x86_operand){X86_IMMEDIATE, .number = number};
}

/* Encodes instructions as Intel's manual has them: a REX prefix, the opcode, a ModRM byte, perhaps
 * a SIB byte, and any displacement and immediate, least significant byte first. */

enum {
    REX_64_BITS = 0x48,
    MODE_SHORT_OFFSET = 0x40,
    MODE_LONG_OFFSET = 0x80,
    MODE_REGISTER = 0xc0,
    HAS_SIB = 4,
    TIMES_EIGHT = 0xc0,
};

static inline void put(struct buffer *out, uint64_t number, size_t bytes)
{
    for (size_t i = 0; i < bytes; i++)
        buffer_char(out, (char)(number >> 8 * i));
}

/* A register's number has three bits in its place, and the fourth in the prefix. */
static inline void encode(struct buffer *out, unsigned opcode, unsigned reg,
                          struct x86_operand operand)
{
    const unsigned base = operand.base;
    const unsigned index = operand.index;
    put(out, REX_64_BITS | reg / 8 << 2 | index / 8 << 1 | base / 8, 1);
    if (opcode > 0xff)
        put(out, opcode >> 8, 1);
    put(out, opcode, 1);
    if (operand.kind == X86_REGISTER) {
        put(out, MODE_REGISTER | reg % 8 << 3 | base % 8, 1);
        return;
    }
    const bool is_short = operand.number >= INT8_MIN && operand.number <= INT8_MAX;
    const unsigned mode = (is_short ? MODE_SHORT_OFFSET : MODE_LONG_OFFSET) | reg % 8 << 3;
    if (operand.kind == X86_INDEXED) {
        put(out, mode | HAS_SIB, 1);
        put(out, TIMES_EIGHT | index % 8 << 3 | base % 8, 1);
    } else {
        put(out, mode | base % 8, 1);
    }
    put(out, (uint64_t)operand.number, is_short ? 1 : 4);
}

static inline void x86_binary(struct buffer *out, enum x86_operation operation,
                              enum x86_register name, struct x86_operand operand)
{
    enum { MOV_IMMEDIATE = 0xc7, IMUL_IMMEDIATE = 0x69, OTHER_IMMEDIATE = 0x81 };
    if (operand.kind != X86_IMMEDIATE) {
        encode(out, operation, name, operand);
        return;
    }
    if (operation == X86_MOV)
        encode(out, MOV_IMMEDIATE, 0, in_register(name));
    else if (operation == X86_IMUL)
        encode(out, IMUL_IMMEDIATE, name, in_register(name));
    else /* the middle three bits of the usual opcode say which */
        encode(out, OTHER_IMMEDIATE, (unsigned)operation >> 3, in_register(name));
    put(out, (uint64_t)operand.number, 4);
}

static inline void x86_unary(struct buffer *out, enum x86_unary operation,
                             struct x86_operand operand)
{
    encode(out, (unsigned)operation >> 4, operation & 0xfU, operand);
}

static inline void x86_set(struct buffer *out, enum x86_register name, uint64_t number)
{
    put(out, REX_64_BITS | name / 8, 1);
    put(out, 0xb8 + name % 8, 1);
    put(out, number, 8);
}

static inline void x86_store_zero(struct buffer *out, struct x86_operand memory)
{
    encode(out, 0xc7, 0, memory);
    put(out, 0, 4);
}

static inline void x86_return(struct buffer *out)
{
    put(out, 0xc3, 1);
}

/* Returns the offset of the jump's end, which x86_aim needs once the target is known. */
static inline size_t x86_jump(struct buffer *out, enum x86_condition condition)
{
    if (condition == X86_ALWAYS) {
        put(out, 0xe9, 1);
    } else {
        put(out, 0x0f, 1);
        put(out, 0x80 + condition, 1);
    }
    put(out, 0, 4);
    return out->length;
}

static inline void x86_aim(struct buffer *out, size_t jump, size_t target)
{
    const int32_t distance = (int32_t)((int64_t)target - (int64_t)jump);
    memcpy(out->bytes + jump - sizeof distance, &distance, sizeof distance);
}

#endif
