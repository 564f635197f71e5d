/* Allocation that cannot fail. Readers enforce their limits before they allocate, so running out
 * of memory means the machine is too small: the one case in which a library ends the process. */
#ifndef LIB_MEMORY_H
#define LIB_MEMORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

/* MIN and MAX, on GNU systems, musl and the BSDs alike. Each evaluates an argument twice. */
#include <sys/param.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* A growing array. Start from all zeros; the owner frees `items`. */
#define VECTOR(type)            \
    struct {                    \
        type *items;            \
        size_t count, capacity; \
    }

/* Appends a value, which must not itself push to the same vector. */
#define VECTOR_PUSH(vector, ...)                                                             \
    ((vector).items = memory_reserve((vector).items, &(vector).capacity, (vector).count + 1, \
                                     sizeof *(vector).items),                                \
     (vector).items[(vector).count] = (__VA_ARGS__), (void)(vector).count++)

/* Local variables that are freed when their block is left, by whichever way:
 *
 *     SCOPED(buffer) text = {0};                      a struct buffer, by buffer_free(&text)
 *     SCOPED_POINTER(deck) deck = deck_parse(...);    a struct deck *, by deck_free(deck)
 *     SCOPED_MEMORY bool *seen = memory_new(...);     a pointer, or a VECTOR's items, by free
 *
 * The second needs ALLOW_SCOPED_POINTER(deck) after the declaration of deck_free. */
#define SCOPED(noun) __attribute__((cleanup(noun##_free))) struct noun
#define SCOPED_POINTER(noun) __attribute__((cleanup(noun##_leave_scope))) struct noun *
#define SCOPED_MEMORY __attribute__((cleanup(memory_leave_scope)))
#define ALLOW_SCOPED_POINTER(noun)                                      \
    static inline void noun##_leave_scope(struct noun *const *variable) \
    {                                                                   \
        noun##_free(*variable);                                         \
    }
void memory_leave_scope(const void *variable);

/* Sets the line that memory_exhausted prints. It is copied now, while there is memory. */
void memory_set_error_line(const char *line);
_Noreturn void memory_exhausted(void);
/* Zero-filled, and never NULL even for no items. */
void *memory_new(size_t count, size_t size) __attribute__((returns_nonnull));
void *memory_resize(void *items, size_t count, size_t size) __attribute__((returns_nonnull));

/* Returns `items` with room for `needed`, growing by half so that appending stays cheap. */
static inline void *memory_reserve(void *items, size_t *capacity, size_t needed, size_t size)
{
    if (items && needed <= *capacity)
        return items;
    *capacity = needed + needed / 2 + 16;
    return memory_resize(items, *capacity, size);
}

/* Many small pieces that are freed together. Start from all zeros. */
struct arena {
    struct arena_chunk *chunks; /* the newest first */
    char *next;                 /* the free part of the newest */
    size_t room;                /* bytes that are free there */
    size_t size;                /* bytes in all the chunks */
};

/* Zero-filled and aligned for pointers and 64-bit integers. */
void *arena_new(struct arena *arena, size_t size) __attribute__((returns_nonnull));
#define ARENA_ARRAY(arena, type, count) ((type *)arena_new(arena, (count) * sizeof(type)))
/* A terminated copy. */
char *arena_text(struct arena *arena, const char *text, size_t length)
    __attribute__((returns_nonnull));
char *arena_string(struct arena *arena, const char *text) __attribute__((returns_nonnull));
/* Leaves the arena empty and usable. */
void arena_free(struct arena *arena);

#endif
