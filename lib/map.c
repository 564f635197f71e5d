/* A hash table with open addressing and linear probing. Its capacity is a power of two, and it is
 * never more than half full, so a probe always ends. */
#include "lib/map.h"

enum { FIRST_CAPACITY = 64 };

struct map_entry {
    const char *key; /* NULL in a free entry */
    uint32_t length, number;
};

/* FNV-1a, with the high half folded in, since only the low bits choose an entry. */
static uint64_t hash_bytes(const unsigned char *bytes, size_t length)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ bytes[i]) * 0x100000001b3U;
    return hash ^ hash >> 32;
}

/* The key's entry, or the free one where it would go. */
static struct map_entry *entry_for(const struct map *map, const void *key, size_t length)
{
    for (uint64_t probe = hash_bytes(key, length);; probe++) {
        struct map_entry *entry = &map->entries[probe & (map->capacity - 1)];
        if (!entry->key || (entry->length == length && memcmp(entry->key, key, length) == 0))
            return entry;
    }
}

uint32_t map_find(const struct map *map, const void *key, size_t length)
{
    if (!map->count)
        return MAP_ABSENT;
    const struct map_entry *entry = entry_for(map, key, length);
    return entry->key ? entry->number : MAP_ABSENT;
}

static void grow(struct map *map)
{
    struct map_entry *old = map->entries;
    const size_t old_capacity = map->capacity;
    map->capacity = MAX(old_capacity * 2, FIRST_CAPACITY);
    map->entries = memory_new(map->capacity, sizeof *old);
    for (size_t i = 0; i < old_capacity; i++)
        if (old[i].key)
            *entry_for(map, old[i].key, old[i].length) = old[i];
    free(old);
}

uint32_t map_add(struct map *map, const void *key, size_t length, uint32_t number)
{
    if (map->count * 2 >= map->capacity)
        grow(map);
    struct map_entry *entry = entry_for(map, key, length);
    if (!entry->key) {
        *entry = (struct map_entry){arena_text(&map->keys, key, length), (uint32_t)length, number};
        map->count++;
    }
    return entry->number;
}

bool map_insert(struct map *map, const void *key, size_t length)
{
    const size_t known = map->count;
    map_add(map, key, length, 0);
    return map->count > known;
}

void map_free(struct map *map)
{
    free(map->entries);
    arena_free(&map->keys);
    *map = (struct map){0};
}
