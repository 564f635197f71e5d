/* Reads expressions into postfix terms, and works out those parts that have only numbers.
 *
 * expression = product { ("+" | "-") product }
 * product    = factor { ("*" | "/" | "%") factor }
 * factor     = number | place | "(" expression ")" | "-" factor
 * place      = name [ "(" expression ")" ]
 */
#include "emit/aec/reader.h"

static const char *const operators[] = {
    [TERM_ADD] = "+",    [TERM_SUBTRACT] = "-",  [TERM_MULTIPLY] = "*",
    [TERM_DIVIDE] = "/", [TERM_REMAINDER] = "%",
};

static bool add_term(const struct reader *reader, struct term term)
{
    if (reader->script->terms.count == MOST_TERMS)
        return READER_FAIL(
            reader, reader->token.spot,
            "the program has more than the limit of %d operands and operators; shorten it",
            MOST_TERMS);
    VECTOR_PUSH(reader->script->terms, term);
    return true;
}

/* NULL if the result is too large. */
static const char *calculate(struct script *script, enum term_kind kind, const char *left,
                             const char *right)
{
    static void (*const operations[])(mpz_ptr, mpz_srcptr, mpz_srcptr) = {
        [TERM_ADD] = mpz_add,       [TERM_SUBTRACT] = mpz_sub,     [TERM_MULTIPLY] = mpz_mul,
        [TERM_DIVIDE] = mpz_tdiv_q, [TERM_REMAINDER] = mpz_tdiv_r,
    };
    SCOPED_INTEGER(a);
    SCOPED_INTEGER(b);
    mpz_set_str(a, left, 10);
    mpz_set_str(b, right, 10);
    operations[kind](a, a, b);
    return script_keep_number(script, a);
}

static bool add_operator(const struct reader *reader, enum term_kind kind, uint32_t column)
{
    struct script *script = reader->script;
    /* An operand that ends in a number is that number alone. */
    struct term *left = &script->terms.items[script->terms.count - 2];
    const struct term *right = left + 1;
    const bool constant = left->kind == TERM_NUMBER && right->kind == TERM_NUMBER;
    /* A division by zero is left to the run. */
    if (!constant || (term_divides(kind) && strcmp(right->digits, "0") == 0))
        return add_term(reader, (struct term){.kind = kind, .column = column});
    left->digits = calculate(script, kind, left->digits, right->digits);
    if (!left->digits) {
        const struct spot sign = {reader->token.spot.line, column};
        SCOPED(buffer) reason = {0};
        script_explain_overflow(script, term_result_name(kind), &reason);
        READER_FAIL(reader, sign, "%s", buffer_text(&reason));
        return false;
    }
    script->terms.count--;
    return true;
}

/* After its "(". */
static bool read_enclosed(struct reader *reader)
{
    return read_expression(reader) &&
           (token_take(reader, ")") || token_expected(reader, "an operator, or \")\""));
}

bool read_place(struct reader *reader)
{
    struct term term = {.kind = TERM_VARIABLE, .column = reader->token.spot.column};
    if (!token_name(reader, &term.name))
        return false;
    if (token_take(reader, "(")) {
        term.kind = TERM_ELEMENT;
        if (!read_enclosed(reader))
            return false;
    }
    return add_term(reader, term);
}

static bool read_factor(struct reader *reader);

static bool read_nested_factor(struct reader *reader)
{
    struct term number = {.kind = TERM_NUMBER, .column = reader->token.spot.column, .digits = "0"};
    if (reader->token.kind == TOKEN_NUMBER)
        return token_number(reader, false, &number.digits) && add_term(reader, number);
    if (reader->token.kind == TOKEN_WORD)
        return read_place(reader);
    if (token_take(reader, "("))
        return read_enclosed(reader);
    if (token_take(reader, "-"))
        return add_term(reader, number) && read_factor(reader) &&
               add_operator(reader, TERM_SUBTRACT, number.column);
    return token_expected(reader, "a number, a variable or \"(\"");
}

static bool read_factor(struct reader *reader)
{
    if (reader->depth > MOST_NESTING)
        return READER_FAIL(reader, reader->token.spot,
                           "the expression nests deeper than the limit of %d; give a part of it to "
                           "a variable first",
                           MOST_NESTING);
    reader->depth++;
    const bool read = read_nested_factor(reader);
    reader->depth--;
    return read;
}

/* Moves past an operator from `first` to `last`, if one is in hand. */
static bool take_operator(struct reader *reader, enum term_kind first, enum term_kind last,
                          struct term *term)
{
    term->column = reader->token.spot.column;
    for (term->kind = first; term->kind <= last; term->kind++)
        if (token_take(reader, operators[term->kind]))
            return true;
    return false;
}

static bool read_product(struct reader *reader)
{
    struct term sign;
    bool read = read_factor(reader);
    while (read && take_operator(reader, TERM_MULTIPLY, TERM_REMAINDER, &sign))
        read = read_factor(reader) && add_operator(reader, sign.kind, sign.column);
    return read;
}

bool read_expression(struct reader *reader)
{
    struct term sign;
    bool read = read_product(reader);
    while (read && take_operator(reader, TERM_ADD, TERM_SUBTRACT, &sign))
        read = read_product(reader) && add_operator(reader, sign.kind, sign.column);
    return read;
}
