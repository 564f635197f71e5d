/* Compiles the text of a program to a deck. */
#ifndef EMIT_AEC_COMPILE_H
#define EMIT_AEC_COMPILE_H

#include "emit/targets/target.h"

struct aec_options {
    const struct target *target;
    uint64_t level;        /* 0 or 1 */
    uint64_t most_columns; /* 0 for as many as the target has */
    uint64_t digits;       /* in a column; 0 for Babbage's 50 */
    bool backward_only, branch_free;
    struct texts settings; /* each NAME=VALUE */
};

/* `text` is as file_read leaves it. The caller has made the target's checks of rings and digits. */
bool aec_compile(const char *text, const char *file, const struct aec_options *options,
                 struct buffer *deck, struct error *error);

#endif
