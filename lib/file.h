/* Whole files in and out. The path "-" is standard input or output. */
#ifndef LIB_FILE_H
#define LIB_FILE_H

#include "lib/buffer.h"
#include "lib/error.h"

/* What messages call the file. */
const char *file_name(const char *path);
/* Fills the empty `text` with the file as decode_text leaves it. The caller frees it either way. */
bool file_read(const char *path, size_t most_bytes, struct buffer *text, struct error *error);
/* An existing file is replaced only by a whole new one. */
bool file_write(const char *path, struct buffer *contents, struct error *error);
/* Never replaces a file: if there is one, fails with errno EEXIST. Safe in any thread. */
bool file_create(const char *path, struct buffer *contents, struct error *error);
/* Fails if writing to `output`, which may be NULL, would destroy `input`. */
bool file_check_distinct(const char *input, const char *output, struct error *error);

#endif
