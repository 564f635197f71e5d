/* Resolves a script's names and labels. This waits until all is read, since a name may be used
 * above the line that declares it. */
#include "emit/aec/script.h"

static bool has_value(const struct name *name)
{
    return name->given || name->kind != NAME_UNDECLARED;
}

static bool is_label(const struct script *script, const struct name *name)
{
    return names_find(&script->labels, TEXT_KEY(name->text)) != NULL;
}

/* "L1 -> J", by which the paper's programmer says where to come back to. */
static bool gives_label_to_j(const struct script *script, const struct statement *statement)
{
    if (statement->kind != STATEMENT_ASSIGN || statement->end_term - statement->first_term != 2)
        return false;
    const struct term *value = &script->terms.items[statement->first_term];
    if (value->kind != TERM_VARIABLE)
        return false;
    const struct name *from = &script->names.items[value->name];
    const struct name *to = &script->names.items[value[1].name];
    return text_is_word(to->text, "J") && !has_value(from) && is_label(script, from);
}

/* Offers the arrays, or else all the rest that have a value. */
static struct suggestion suggest(const struct names *names, const char *word, bool array)
{
    struct suggestion suggestion = {.word = word};
    for (size_t i = 0; i < names->count; i++) {
        const struct name *name = &names->items[i];
        if (has_value(name) && (name->kind == NAME_ARRAY) == array)
            suggestion_offer(&suggestion, name->text);
    }
    return suggestion;
}

static bool resolve_variable(const struct script *script, const struct name *name, struct spot spot)
{
    if (name->kind == NAME_ARRAY)
        return script_fail(script, spot, "\"%s\" is an array; name one element, as in %s(1)",
                           name->text, name->text);
    if (has_value(name))
        return true;
    if (is_label(script, name))
        return script_fail(script, spot,
                           "\"%s\" is a label, and has no value; use it with goto or call",
                           name->text);
    return script_fail(
        script, spot,
        "\"%s\" is read, but is nowhere given a value%s; mend its spelling, or add: var %s = 0",
        name->text, suggest(&script->names, name->text, false).hint, name->text);
}

static bool resolve_element(struct script *script, const struct term *element, struct spot spot)
{
    const struct name *name = &script->names.items[element->name];
    if (name->kind == NAME_VAR)
        return script_fail(script, spot,
                           "\"%s\" is not an array, but the var of line %u; drop the index, or "
                           "write * to multiply",
                           name->text, name->declared.line);
    if (name->kind != NAME_ARRAY)
        return script_fail(
            script, spot,
            "no array is named \"%s\"%s; declare it with its length, as in: array %s(200)",
            name->text, suggest(&script->names, name->text, true).hint, name->text);
    const struct term *index = element - 1;
    if (index->kind == TERM_NUMBER &&
        (mpz_sgn(index->number) <= 0 || mpz_cmp_ui(index->number, name->length) > 0))
        return script_fail(script, (struct spot){spot.line, index->column},
                           "the index %s is outside the array; use %s(1) to %s(%u), or change its "
                           "length on line %u",
                           integer_spell(index->number, &script->arena), name->text, name->text,
                           name->length, name->declared.line);
    return true;
}

static bool resolve_terms(struct script *script, const struct statement *statement)
{
    for (uint32_t i = statement->first_term; i < statement->end_term; i++) {
        const struct term *term = &script->terms.items[i];
        if (term->kind != TERM_VARIABLE && term->kind != TERM_ELEMENT)
            continue;
        const struct spot spot = {statement->spot.line, term->column};
        struct name *name = &script->names.items[term->name];
        name->used = true;
        if (term->kind == TERM_VARIABLE && !resolve_variable(script, name, spot))
            return false;
        if (term->kind == TERM_ELEMENT && !resolve_element(script, term, spot))
            return false;
        const bool is_destination =
            statement->kind == STATEMENT_ASSIGN && i + 1 == statement->end_term;
        if (is_destination && term->kind == TERM_ELEMENT && term[-1].kind != TERM_NUMBER)
            name->stored_by_index = true;
    }
    return true;
}

static bool find_target(const struct script *script, struct statement *jump)
{
    const struct name *label = &script->labels.items[jump->label];
    jump->target = label->statement;
    if (label->kind == NAME_LABEL)
        return true;
    return script_fail(
        script, (struct spot){jump->spot.line, jump->label_column},
        "unknown label \"%s\"%s; mend its spelling, or put \"%s:\" before a statement", label->text,
        suggest(&script->labels, label->text, false).hint, label->text);
}

static unsigned compare(mpz_srcptr left, mpz_srcptr right)
{
    const int order = mpz_cmp(left, right);
    if (order == 0)
        return IS_EQUAL;
    return order < 0 ? IS_LESS : IS_GREATER;
}

static void drop_terms(struct statement *statement, enum statement_kind kind)
{
    statement->kind = kind;
    statement->end_term = statement->first_term;
    if (kind == STATEMENT_NOTHING)
        statement->target = NO_STATEMENT;
}

/* So that what follows a loop on "1 = 1" is known to be out of its reach. */
static void decide_test(const struct script *script, struct statement *test)
{
    const struct term *left = &script->terms.items[test->first_term];
    if (test->end_term - test->first_term != 2 || left[0].kind != TERM_NUMBER ||
        left[1].kind != TERM_NUMBER)
        return;
    if (test->outcomes & compare(left[0].number, left[1].number))
        drop_terms(test, STATEMENT_GOTO);
    else
        drop_terms(test, STATEMENT_NOTHING);
}

bool script_resolve(struct script *script)
{
    for (size_t i = 0; i < script->statements.count; i++) {
        struct statement *statement = &script->statements.items[i];
        if (gives_label_to_j(script, statement))
            drop_terms(statement, STATEMENT_NOTHING);
        if (!resolve_terms(script, statement))
            return false;
        if (statement->label != MAP_ABSENT && !find_target(script, statement))
            return false;
        if (statement->kind == STATEMENT_TEST)
            decide_test(script, statement);
    }
    return true;
}
