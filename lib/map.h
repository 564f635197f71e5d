/* A hash map from byte strings to numbers. */
#ifndef LIB_MAP_H
#define LIB_MAP_H

#include <stdint.h>
#include <string.h>

#include "lib/memory.h"

#define MAP_ABSENT UINT32_MAX

/* Start from all zeros. Keys are copied. */
struct map {
    struct map_entry *entries;
    size_t count, capacity;
    struct arena keys;
};

/* The key's number, or MAP_ABSENT. */
uint32_t map_find(const struct map *map, const void *key, size_t length);
/* Adds the key if it is new. Returns the number that it has afterwards. */
uint32_t map_add(struct map *map, const void *key, size_t length, uint32_t number);
/* For a map that serves as a set: adds the key, and returns whether it was new. */
bool map_insert(struct map *map, const void *key, size_t length);
/* Leaves the map empty and usable. */
void map_free(struct map *map);

/* A string as the two arguments that give a key, as in map_find(&names, TEXT_KEY(name)). */
#define TEXT_KEY(text) (text), strlen(text)

#endif
