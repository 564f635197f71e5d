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

static bool fits_column(mpz_srcptr number, unsigned digits)
{
    if (mpz_sizeinbase(number, 10) < digits) /* which spares most numbers the power */
        return true;
    SCOPED_INTEGER(bound);
    mpz_ui_pow_ui(bound, 10, digits - 1);
    mpz_mul_ui(bound, bound, 5);
    return mpz_cmpabs(number, bound) < 0;
}

static bool add_operator(const struct reader *reader, enum term_kind kind, uint32_t column)
{
    static void (*const operations[])(mpz_ptr, mpz_srcptr, mpz_srcptr) = {
        [TERM_ADD] = mpz_add,       [TERM_SUBTRACT] = mpz_sub,     [TERM_MULTIPLY] = mpz_mul,
        [TERM_DIVIDE] = mpz_tdiv_q, [TERM_REMAINDER] = mpz_tdiv_r,
    };
    struct script *script = reader->script;
    /* An operand that ends in a number is that number alone. */
    struct term *left = &script->terms.items[script->terms.count - 2];
    const struct term *right = left + 1;
    const bool constant = left->kind == TERM_NUMBER && right->kind == TERM_NUMBER;
    /* A division by zero is left to the run. */
    if (!constant || (term_divides(kind) && mpz_sgn(right->number) == 0))
        return add_term(reader, (struct term){.kind = kind, .column = column});
    SCOPED_INTEGER(result);
    operations[kind](result, left->number, right->number);
    const struct spot sign = {reader->token.spot.line, column};
    if (!fits_column(result, script->digits))
        return READER_FAIL(reader, sign, TOO_LARGE, term_result_name(kind), script->digits - 1,
                           script->advice);
    left->number = number_copy(result, &script->arena);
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
    struct term term = {.kind = TERM_NUMBER, .column = reader->token.spot.column};
    if (reader->token.kind == TOKEN_NUMBER)
        return token_number(reader, false, &term.number) && add_term(reader, term);
    if (reader->token.kind == TOKEN_WORD)
        return read_place(reader);
    if (token_take(reader, "("))
        return read_enclosed(reader);
    if (!token_take(reader, "-"))
        return token_expected(reader, "a number, a variable or \"(\"");
    term.number = number_copy(WORD_NUMBER(0), &reader->script->arena);
    return add_term(reader, term) && read_factor(reader) &&
           add_operator(reader, TERM_SUBTRACT, term.column);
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
