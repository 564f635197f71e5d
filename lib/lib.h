/* What the other folders take for granted: memory, text, numbers, errors, files and options. */
#ifndef LIB_LIB_H
#define LIB_LIB_H

#include <assert.h>
#include <inttypes.h>

#include "lib/buffer.h"
#include "lib/command.h"
#include "lib/error.h"
#include "lib/file.h"
#include "lib/json.h"
#include "lib/limits.h"
#include "lib/map.h"
#include "lib/memory.h"
#include "lib/number.h"
#include "lib/terminal.h"
#include "lib/text.h"

#endif
