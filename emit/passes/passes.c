/* The list of passes. */
#include "emit/passes/passes.h"

/* Instructions, each of which would become several. */
enum { MOST_BRANCH_FREE_CODE = 2000000 };

bool passes_run(struct program *program, const struct pass_options *options)
{
    verify_if_asked(program, VERIFY_FLOW);
    pass_overflow(program, options);
    pass_long_division(program, options);
    pass_signs(program, options);
    pass_ladders(program, options->ladders, options->most_columns);
    pass_tidy(program);
    if (options->branch_free) {
        if (program_columns(program) > options->most_columns ||
            program->code.count > MOST_BRANCH_FREE_CODE)
            return false;
        pass_branch_free(program);
    }
    /* A program that is too large has lost its ladders. */
    if (program_columns(program) <= options->most_columns)
        verify_if_asked(program, VERIFY_FORM);
    return true;
}
