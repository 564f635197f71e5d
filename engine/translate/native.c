/* Memory for native code. No page is ever writable and executable at once. */
#include "engine/translate/code.h"

#include <sys/mman.h>
#include <unistd.h>

enum {
    NATIVE_BYTES = 8 << 20,
    ALIGNMENT = 64, /* a line of the cache */
    /* Not at the very start, since a sanitizer reads the bytes before a function. */
    ENTRY = ALIGNMENT,
};

bool native_is_possible(const struct engine *engine)
{
#ifdef HAS_NATIVE_CODE
    /* Native code has no part for observers, nor for columns too short to hold every word. */
    return !engine->options.threaded && !engine->options.profile && !engine->options.watched &&
           engine->mill.bias == (uint64_t)WORD_BOUND;
#else
    (void)engine;
    return false;
#endif
}

/* Sets the protection of every page with a byte from `start` up to `end`. */
static bool protect(const struct native_code *native, size_t start, size_t end, int protection)
{
    const size_t page_start = start - start % (size_t)sysconf(_SC_PAGESIZE);
    return mprotect(native->memory + page_start, end - page_start, protection) == 0;
}

/* Returns where the code now is, or NULL. */
static const void *install(struct native_code *native, const struct buffer *code)
{
    const size_t start = (native->used + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    const size_t end = start + code->length;
    if (end > NATIVE_BYTES)
        return NULL;
    if (protect(native, start, end, PROT_READ | PROT_WRITE)) {
        memcpy(native->memory + start, code->bytes, code->length);
        if (protect(native, start, end, PROT_READ | PROT_EXEC)) {
            native->used = end;
            return native->memory + start;
        }
    }
    /* Older code shares the first page, which even a call that failed may have changed. */
    const bool has_older_code = start > ENTRY;
    if (has_older_code && !protect(native, start, start, PROT_READ | PROT_EXEC))
        memory_exhausted();
    return NULL;
}

static bool start_up(struct native_code *native)
{
    if (!native->memory) {
        void *memory = mmap(NULL, NATIVE_BYTES, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
        if (memory == MAP_FAILED)
            return false;
        native->memory = memory;
    }
    SCOPED(buffer) code = {0};
    x86_compile_entry(&code);
    native->used = ENTRY;
    return install(native, &code);
}

void native_compile(struct native_code *native, union cell *block, struct speculation *speculation)
{
    if (!native->used && !native->refused)
        native->refused = !start_up(native);
    if (native->refused)
        return;
    SCOPED(buffer) code = {0};
    x86_compile_block(&code, block, speculation);
    block->entry.native = install(native, &code);
}

const union cell *native_run(const struct native_code *native, const union cell *block,
                             int64_t *words, struct run_state *state)
{
    /* ISO C has no cast from data to a function; POSIX promises that the bytes will do. */
    const char *address = native->memory + ENTRY;
    entry_function *enter;
    memcpy(&enter, &address, sizeof enter);
    return enter(state, words, block->entry.native);
}

void native_free(struct native_code *native)
{
    if (native->memory)
        munmap(native->memory, NATIVE_BYTES);
}
