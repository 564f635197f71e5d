/* Reads a script's lines. Each statement's syntax stands above the function that reads it.
 *
 * line = { ["label"] word ":" } [ declaration | statement ]
 *
 * Blocks become jumps as they are read:
 *
 *     if T  A  else  B  end        unless T goto 1;  A;  goto 2;  1: B;  2:
 *     while T  A  end              1: unless T goto 2;  A;  goto 1;  2:
 */
#include "emit/aec/reader.h"

static uint32_t next_statement(const struct reader *reader)
{
    return (uint32_t)reader->script->statements.count;
}

/* value = ["+" | "-"] number */
static bool read_value(struct reader *reader, mpz_srcptr *value)
{
    const bool negative = !token_take(reader, "+") && token_take(reader, "-");
    return token_number(reader, negative, value);
}

static bool add_value(struct reader *reader, struct name *name)
{
    mpz_srcptr value = NULL;
    if (!read_value(reader, &value))
        return false;
    VECTOR_PUSH(reader->script->values, value);
    name->value_count++;
    return true;
}

/* NULL on failure. The pointer lasts until the next name is read. */
static struct name *declare(struct reader *reader, enum name_kind kind)
{
    const struct token token = reader->token;
    uint32_t number = 0;
    if (!token_name(reader, &number))
        return NULL;
    struct name *name = &reader->script->names.items[number];
    if (name->kind != NAME_UNDECLARED) {
        READER_FAIL(reader, token.spot,
                    "\"%s\" is already declared on line %u; drop one, or rename it", name->text,
                    name->declared.line);
        return NULL;
    }
    name->text = arena_text(&reader->script->arena, token.text, token.length);
    name->kind = kind;
    name->declared = token.spot;
    name->first_value = (uint32_t)reader->script->values.count;
    return name;
}

/* "var" name "=" value */
static bool read_var(struct reader *reader)
{
    struct name *name = declare(reader, NAME_VAR);
    if (!name)
        return false;
    if (!token_take(reader, "="))
        return token_expected(reader, "a starting value, as in: var N = 10");
    return add_value(reader, name);
}

/* "(" number ")" */
static bool read_length(struct reader *reader, struct name *array)
{
    if (!token_take(reader, "(") || reader->token.kind != TOKEN_NUMBER)
        return token_expected(reader, "the array's length as a number, as in: array F(90)");
    const char *digits = reader->token.text;
    uint64_t length = 0;
    text_digits(&digits, &length);
    if (length == 0)
        return READER_FAIL(reader, reader->token.spot,
                           "the array has no elements; give it a length of 1 or more");
    if (length > MOST_COLUMNS)
        return READER_FAIL(
            reader, reader->token.spot,
            "the array is too large for any store, since the limit is %d columns; shorten it",
            MOST_COLUMNS);
    array->length = (uint32_t)length;
    token_next(reader);
    return token_take(reader, ")") || token_expected(reader, "\")\"");
}

/* "array" name "(" number ")" [ "=" value { "," value } ] */
static bool read_array(struct reader *reader)
{
    struct name *array = declare(reader, NAME_ARRAY);
    if (!array || !read_length(reader, array))
        return false;
    for (bool more = token_take(reader, "="); more; more = token_take(reader, ",")) {
        if (array->value_count == array->length && reader->token.kind != TOKEN_END)
            return READER_FAIL(reader, reader->token.spot,
                               "%s(%u) has no room for this value; lengthen the array, or drop it",
                               array->text, array->length);
        if (!add_value(reader, array))
            return false;
    }
    return true;
}

/* Sets the place's name as given a value. */
static bool read_destination(struct reader *reader)
{
    struct script *script = reader->script;
    if (!read_place(reader))
        return false;
    script->names.items[script->terms.items[script->terms.count - 1].name].given = true;
    return true;
}

/* expression "->" place */
static bool read_assignment(struct reader *reader)
{
    const struct token first = reader->token;
    if (!read_expression(reader))
        return false;
    if (token_take(reader, "->"))
        return read_destination(reader);
    token_expected(reader, "\"->\", as in: A + 1 -> B");
    if (first.kind == TOKEN_WORD)
        token_suggest_keyword(first, reader->script->error);
    return false;
}

/* ("load" | "store") expression "," place */
static bool read_transfer(struct reader *reader)
{
    token_next(reader);
    if (!read_expression(reader))
        return false;
    if (!token_take(reader, ","))
        return token_expected(reader, "a comma, as in: LOAD M(C), M(101)");
    return read_destination(reader);
}

/* "load" and "store" may also name variables, and then the line has an arrow. */
static bool is_transfer(const struct reader *reader)
{
    if (!token_is(reader->token, "load") && !token_is(reader->token, "store"))
        return false;
    for (struct reader ahead = *reader; ahead.token.kind != TOKEN_END; token_next(&ahead))
        if (token_is(ahead.token, "->"))
            return false;
    return true;
}

/* test = expression ("=" | "!=" | "<" | "<=" | ">" | ">=") expression */
static bool read_test(struct reader *reader, struct statement *test)
{
    static const char *const relations[] = {
        [IS_LESS] = "<",
        [IS_EQUAL] = "=",
        [IS_GREATER] = ">",
        [IS_LESS | IS_EQUAL] = "<=",
        [IS_LESS | IS_GREATER] = "!=",
        [IS_GREATER | IS_EQUAL] = ">=",
    };
    test->kind = STATEMENT_TEST;
    if (!read_expression(reader))
        return false;
    for (test->outcomes = 1; test->outcomes < COUNT_OF(relations); test->outcomes++) {
        if (!token_take(reader, relations[test->outcomes]))
            continue;
        if (token_is(reader->token, "=") || token_is(reader->token, ">"))
            return READER_FAIL(reader, reader->token.spot,
                               "no such comparison; use one of = != < <= > >=");
        return read_expression(reader);
    }
    return token_expected(reader, "a comparison, which is one of = != < <= > >=");
}

/* The label after "goto" or "call". */
static bool read_target(struct reader *reader, struct statement *jump)
{
    jump->label_column = reader->token.spot.column;
    return token_label(reader, &jump->label);
}

static bool open_block(struct reader *reader, struct statement *test, bool loops)
{
    if (reader->open_blocks == MOST_NESTING)
        return READER_FAIL(reader, test->spot,
                           "blocks nest deeper than the limit of %d; close one with \"end\", or "
                           "move some to a routine",
                           MOST_NESTING);
    test->outcomes ^= IS_ANY;
    reader->blocks[reader->open_blocks++] =
        (struct block){.spot = test->spot, .waiting = next_statement(reader), .loops = loops};
    return true;
}

/* "if" test [ "goto" word ] */
static bool read_if(struct reader *reader, struct statement *test)
{
    if (!read_test(reader, test))
        return false;
    if (token_take(reader, "goto"))
        return read_target(reader, test);
    if (reader->token.kind != TOKEN_END)
        return token_expected(reader,
                              "\"goto\", or the end of the line and then a block up to \"end\"");
    return open_block(reader, test, false);
}

/* "else" */
static bool read_else(struct reader *reader, struct statement *jump)
{
    if (!reader->open_blocks)
        return READER_FAIL(reader, jump->spot,
                           "this \"else\" has no open \"if\"; add one, or drop it");
    struct block *block = &reader->blocks[reader->open_blocks - 1];
    if (block->loops || block->has_else)
        return READER_FAIL(
            reader, jump->spot,
            "the block from line %u cannot take this \"else\"; close it with \"end\" first",
            block->spot.line);
    jump->kind = STATEMENT_GOTO;
    reader->script->statements.items[block->waiting].target = next_statement(reader) + 1;
    block->waiting = next_statement(reader);
    block->has_else = true;
    return true;
}

/* "end" */
static bool read_end(struct reader *reader, struct statement *end)
{
    if (!reader->open_blocks)
        return READER_FAIL(
            reader, end->spot,
            "this \"end\" has no open \"if\" or \"while\"; drop it, or write \"halt\" to stop");
    const struct block block = reader->blocks[--reader->open_blocks];
    reader->script->statements.items[block.waiting].target = next_statement(reader) + 1;
    if (block.loops) {
        end->kind = STATEMENT_GOTO;
        end->target = block.waiting;
    }
    return true;
}

/* A statement whose keyword says no more than its kind; any other is an assignment. */
static enum statement_kind take_keyword(struct reader *reader)
{
    static const char *const keywords[] = {[STATEMENT_PRINT] = "print",
                                           [STATEMENT_GOTO] = "goto",
                                           [STATEMENT_CALL] = "call",
                                           [STATEMENT_RETURN] = "return",
                                           [STATEMENT_HALT] = "halt"};
    for (enum statement_kind kind = 0; kind < COUNT_OF(keywords); kind++)
        if (keywords[kind] && token_take(reader, keywords[kind]))
            return kind;
    return STATEMENT_ASSIGN;
}

/* Those above | "while" test | ("goto" | "call") word | "print" expression | "return" | "halt" */
static bool read_action(struct reader *reader, struct statement *statement)
{
    if (token_take(reader, "if"))
        return read_if(reader, statement);
    if (token_take(reader, "while"))
        return read_test(reader, statement) && open_block(reader, statement, true);
    if (token_take(reader, "else"))
        return read_else(reader, statement);
    if (token_take(reader, "end"))
        return read_end(reader, statement);
    statement->kind = take_keyword(reader);
    if (statement->kind == STATEMENT_GOTO || statement->kind == STATEMENT_CALL)
        return read_target(reader, statement);
    if (statement->kind == STATEMENT_PRINT)
        return read_expression(reader);
    if (statement->kind != STATEMENT_ASSIGN)
        return true;
    return is_transfer(reader) ? read_transfer(reader) : read_assignment(reader);
}

static struct statement start_statement(const struct reader *reader, struct spot spot)
{
    const uint32_t term = (uint32_t)reader->script->terms.count;
    return (struct statement){.spot = spot,
                              .first_term = term,
                              .end_term = term,
                              .target = NO_STATEMENT,
                              .label = MAP_ABSENT};
}

static bool read_statement(struct reader *reader)
{
    struct statement statement = start_statement(reader, reader->token.spot);
    if (next_statement(reader) == MOST_STATEMENTS)
        return READER_FAIL(reader, statement.spot,
                           "the program has more than the limit of %d statements; shorten it",
                           MOST_STATEMENTS);
    if (!read_action(reader, &statement))
        return false;
    statement.end_term = (uint32_t)reader->script->terms.count;
    VECTOR_PUSH(reader->script->statements, statement);
    return true;
}

static bool define_label(struct reader *reader)
{
    const struct token token = reader->token;
    uint32_t number = 0;
    if (!token_label(reader, &number))
        return false;
    struct name *label = &reader->script->labels.items[number];
    if (label->kind == NAME_LABEL)
        return READER_FAIL(reader, token.spot,
                           "the label \"%s\" is already on line %u; rename one of them",
                           label->text, label->declared.line);
    *label = (struct name){arena_text(&reader->script->arena, token.text, token.length), NAME_LABEL,
                           token.spot, .statement = next_statement(reader)};
    return token_take(reader, ":") || token_expected(reader, "\":\" after the label");
}

static bool read_labels(struct reader *reader)
{
    for (;;) {
        const struct token next = token_peek(reader);
        /* "A := 1" is no label, and is better told about the arrow. */
        const bool has_colon = token_is(next, ":") && next.text[1] != '=';
        if (token_is(reader->token, "label") && next.kind == TOKEN_WORD)
            token_next(reader);
        else if (!has_colon)
            return true;
        if (!define_label(reader))
            return false;
    }
}

static bool read_line(struct reader *reader)
{
    bool read = read_labels(reader);
    if (!read || reader->token.kind == TOKEN_END)
        return read;
    if (token_take(reader, "var"))
        read = read_var(reader);
    else if (token_take(reader, "array"))
        read = read_array(reader);
    else
        read = read_statement(reader);
    if (read && reader->token.kind != TOKEN_END)
        return token_expected(reader, "the end of the line, since a statement takes one line");
    return read;
}

bool script_read(struct script *script, const char *text)
{
    struct reader reader = {script,
                            .blocks = ARENA_ARRAY(&script->arena, struct block, MOST_NESTING)};
    while (*text) {
        /* A line at a time, so that little is copied of a long text that is no program. */
        const size_t length = strcspn(text, "\n");
        char *line = arena_text(&script->arena, text, length);
        text = text_next_line(text);
        lookalike_replace(line);
        VECTOR_PUSH(script->lines, line);
        token_start(&reader, line, (uint32_t)script->lines.count);
        if (!read_line(&reader))
            return false;
    }
    if (reader.open_blocks) {
        const struct block *block = &reader.blocks[reader.open_blocks - 1];
        return READER_FAIL(&reader, block->spot,
                           "this \"%s\" is never closed; add \"end\" after its last statement",
                           block->loops ? "while" : "if");
    }
    struct statement halt = start_statement(&reader, (struct spot){0, 0});
    halt.kind = STATEMENT_HALT;
    VECTOR_PUSH(script->statements, halt);
    return true;
}

static bool refuse_setting(const struct script *script, struct token word)
{
    char name[MOST_NAME_LETTERS + 1];
    snprintf(name, sizeof name, "%.*s", text_shown(word.length), word.text);
    struct suggestion suggestion = {.word = name};
    const char *first = NULL;
    for (size_t i = 0; i < script->names.count; i++) {
        const struct name *known = &script->names.items[i];
        if (known->kind != NAME_VAR)
            continue;
        suggestion_offer(&suggestion, known->text);
        if (!first)
            first = known->text;
    }
    error_set(script->error, script->file, 0, "--set names \"%s\", which is not a var%s", name,
              suggestion.hint);
    if (first)
        error_append(script->error, "; name one that the program declares, such as %s", first);
    else
        error_append(script->error, "; it needs a line such as: var %s = 0", name);
    return false;
}

/* setting = name "=" value */
bool script_set(struct script *script, const char *setting)
{
    struct reader reader = {.script = script};
    token_start(&reader, setting, 0);
    const struct token word = reader.token;
    mpz_srcptr value = NULL;
    token_next(&reader);
    if (word.kind != TOKEN_WORD || !token_take(&reader, "=") || !read_value(&reader, &value) ||
        *reader.token.text)
        return FAIL(script->error, NULL, 0,
                    "--set cannot take \"%.80s\"; give a name and a whole number of up to %u "
                    "digits, as in --set N=10; --digits allows longer ones",
                    setting, script->digits - 1);
    const struct name *name = names_find(&script->names, word.text, word.length);
    if (!name || name->kind != NAME_VAR)
        return refuse_setting(script, word);
    script->values.items[name->first_value] = value;
    return true;
}
