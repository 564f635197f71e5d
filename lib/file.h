/* Whole files in and out: their encodings, their names, and keeping outputs from harm.
 * The path "-" is standard input or output. */
#ifndef LIB_FILE_H
#define LIB_FILE_H

#include <stdio.h>

#include "lib/buffer.h"
#include "lib/error.h"

struct legacy;

/* What messages call the file. */
const char *file_name(const char *path);
const char *file_output_name(const char *path);
/* Fills the empty `text` with the file as decode_text leaves it. The caller frees it either way. */
bool file_read(const char *path, size_t most_bytes, struct buffer *text, struct error *error);
/* The same, for a file in which a wrong guess at the encoding could change more than comments. */
bool file_read_legacy(const char *path, size_t most_bytes, struct legacy *legacy,
                      struct buffer *text, struct error *error);
/* An existing file is replaced only by a whole new one, and no draft outlives a signal. A device,
 * a pipe or a descriptor's name is written in place. With no `contents`, it changes nothing, but
 * fails as a write would, as far as can be told. */
bool file_write(const char *path, const struct buffer *contents, struct error *error);
/* Never replaces a file: if there is one, fails with errno EEXIST. Safe in any thread. */
bool file_create(const char *path, struct buffer *contents, struct error *error);
/* Fails if a write to standard output or error has. Call it while errno still says why. */
bool file_check_stream(FILE *stream, struct error *error);

/* ---- decode.c ----
 * From a file's bytes, however an editor saved them, to clean text. */

/* How to read a file that is not Unicode. */
struct legacy {
    const char *encoding; /* as --encoding names it, or NULL to guess */
    size_t guessed_line;  /* set to the first line that needed the guess; otherwise 0 */
};

#define GUESS_ADVICE                                                                             \
    "the file is not UTF-8, and was read as Windows-1252; if that is wrong, name its encoding, " \
    "as in --encoding windows-1251"

/* Whether the system can convert from this encoding. */
bool decode_check_encoding(const char *encoding, struct error *error);
/* Leaves `text` as terminated UTF-8 with LF line ends, no byte-order mark and no NUL. */
bool decode_text(struct buffer *text, const char *file, struct legacy *legacy, struct error *error);

/* ---- path.c ----
 * Where a file's name leads, whatever its spelling. */

enum { NO_DESCRIPTOR = -1, FOREIGN_DESCRIPTOR = -2 };

/* What follows the last slash. */
const char *path_name(const char *path);
/* The folder that holds `path`, absolute and free of links, or NULL. The caller frees it. */
char *path_folder(const char *path);
/* Whether a file is in a folder or below it. Both are absolute and free of links. */
bool path_is_within(const char *path, const char *folder);
/* Follows symbolic links, even to a file that is not there yet, and leaves the last name in `end`.
 * Stops at a descriptor's name, such as /dev/stdout, and returns its number, or FOREIGN_DESCRIPTOR
 * if it is another process's. Otherwise returns NO_DESCRIPTOR. */
int path_follow(const char *path, struct buffer *end);

/* ---- outputs.c ----
 * The files that a command will write, checked before it starts work. Two names are one file if
 * they lead to one inode or, when there is none yet, to one name in one folder. */

enum { MOST_OUTPUTS = 3 };

struct outputs {
    const char *paths[MOST_OUTPUTS]; /* as for file_write; NULL where none is wanted */
    bool reports;                    /* the command also writes a report to standard output */
};

/* Fails if an output cannot be written, or would be lost under another. */
bool outputs_check(const struct outputs *outputs, struct error *error);
/* Fails if an output, or the report, would change `input`, which is named as for file_read. */
bool outputs_spare(const struct outputs *outputs, const char *input, struct error *error);
/* Whether one of the paths leads to standard output, so that the report must go elsewhere. */
bool outputs_take_standard(const struct outputs *outputs);

#endif
