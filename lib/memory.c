/* Checked allocation, and arenas. */
#include "lib/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { FIRST_CHUNK = 4096, LARGEST_CHUNK = 1 << 20, ALIGNMENT = 8 };

struct arena_chunk {
    struct arena_chunk *previous;
    char bytes[];
};

static char error_line[8192] = "error: out of memory\n";

void memory_set_error_line(const char *line)
{
    snprintf(error_line, sizeof error_line, "%s", line);
}

void memory_exhausted(void)
{
    fflush(stdout);
    fputs(error_line, stderr);
    _Exit(2); /* STATUS_BAD_INPUT; and no exit handler runs, since one might allocate */
}

void *memory_new(size_t count, size_t size)
{
    void *items = calloc(MAX(count, 1), size);
    if (!items)
        memory_exhausted();
    return items;
}

void *memory_resize(void *items, size_t count, size_t size)
{
    if (count > SIZE_MAX / size)
        memory_exhausted();
    void *moved = realloc(items, MAX(count, 1) * size);
    if (!moved)
        memory_exhausted();
    return moved;
}

void memory_leave_scope(const void *variable)
{
    free(*(void *const *)variable);
}

/* Chunks about double in size, up to a limit; a larger piece gets a chunk of its own. */
static void add_chunk(struct arena *arena, size_t needed)
{
    size_t usual = LARGEST_CHUNK;
    if (arena->size < LARGEST_CHUNK)
        usual = arena->size + FIRST_CHUNK;
    arena->room = MAX(needed, usual);
    struct arena_chunk *chunk = memory_new(1, sizeof *chunk + arena->room);
    chunk->previous = arena->chunks;
    arena->chunks = chunk;
    arena->next = chunk->bytes;
    arena->size += arena->room;
}

void *arena_new(struct arena *arena, size_t size)
{
    size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (size > arena->room || !arena->next)
        add_chunk(arena, size);
    char *piece = arena->next;
    arena->next += size;
    arena->room -= size;
    return piece;
}

char *arena_text(struct arena *arena, const char *text, size_t length)
{
    return memcpy(arena_new(arena, length + 1), text, length);
}

char *arena_string(struct arena *arena, const char *text)
{
    return arena_text(arena, text, strlen(text));
}

void arena_free(struct arena *arena)
{
    while (arena->chunks) {
        struct arena_chunk *previous = arena->chunks->previous;
        free(arena->chunks);
        arena->chunks = previous;
    }
    *arena = (struct arena){0};
}
