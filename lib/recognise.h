/* What a file is. Every command asks here, and so they never disagree. */
#ifndef LIB_RECOGNISE_H
#define LIB_RECOGNISE_H

#include "lib/buffer.h"
#include "lib/error.h"

enum file_kind {
    FILE_EMPTY,
    FILE_UNKNOWN,
    FILE_FOREIGN, /* plainly something that we do not read */
    FILE_OTHER_XML,
    FILE_XML, /* a machine: ours, or JFLAP's */
    FILE_STANDARD,
    FILE_YAML,
    FILE_UGARTE,
    FILE_MORPHETT,
    FILE_PROGRAM,
    FILE_ROJAS,
    FILE_FOURMILAB,
};

/* What a file is for, and so which command takes it. */
enum role { ROLE_NONE, ROLE_MACHINE, ROLE_PROGRAM, ROLE_DECK };

struct recognition {
    enum file_kind kind;
    enum role role;
    bool may_be_deck;          /* it is one, or is enough like one for aerun to try */
    const char *name, *advice; /* of a foreign file; otherwise NULL */
    size_t lines_before;       /* the line that gave a foreign file away */
};

/* `text` is as file_read leaves it. The name `file` counts only where the text says nothing. */
struct recognition recognise(const char *text, const char *file);
/* Says what the text, which starts on `line`, is instead of what was wanted. Returns false. */
bool recognition_refuse(struct recognition found, enum role wanted, const char *file, size_t line,
                        struct error *error);

/* Fails if a file's first bytes, not yet decoded, are those of a document, archive or picture. */
bool recognise_plain_text(const char *bytes, const char *file, struct error *error);
bool looks_like_xml(const char *text);

/* If the text is Markdown with one fenced block that we can read, empties all other lines. Returns
 * the block's first line if more than its fences was dropped, and otherwise 0. */
size_t recognise_unfence(struct buffer *text);
/* The same, and prints the note. */
void recognise_unfence_aloud(struct buffer *text, const char *file);
#define FENCE_NOTE "only the fenced block that starts here is read, and not the text around it"

#endif
