/* From a file's bytes, however an editor saved them, to clean text. */
#ifndef LIB_DECODE_H
#define LIB_DECODE_H

#include "lib/buffer.h"
#include "lib/error.h"

/* Leaves `text` as terminated UTF-8 with LF line ends, no byte-order mark and no NUL. */
bool decode_text(struct buffer *text, const char *file, struct error *error);

#endif
