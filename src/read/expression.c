/* The expression grammar of every format, by recursive descent:

       sum      = product {("+" | "-") product}
       product  = factor {["*" | "/"] factor}
       factor   = {"+" | "-"} atom ["°"] [exponent]
       exponent = "^" factor | superscript
       atom     = number | name | group | function [exponent] group | "√" atom
       group    = "(" sum ")"

   Each kind of atom has a function that makes its value, which is then raised. Numbers and unknowns
   with plain exponents take a shorter way, since most text is nothing else. */
#include "read/parser.h"

static bool read_factor(parser_t *parser, parsed_factors_t *product, slong sign);
static bool read_atom(parser_t *parser, poly_t *value, bool in_exponent);

/* Whether the next token, an operator, belongs to the current equation. */
static bool continues(parser_t *parser)
{
    const token_t *token = &parser->token;
    if (token->hard)
        return false;
    if (!token->new_line || parser->parentheses > 0 || parser->format != FORMAT_PSOLVE ||
        (token->kind != TOKEN_PLUS && token->kind != TOKEN_MINUS))
        return true;
    if (parser->terminated && !parser->continued)
        parser->continued = token->start;
    return parser->terminated;
}

static bool descend(parser_t *parser)
{
    return ++parser->depth <= LIMIT_NESTING ||
           parser_fail(parser, parser->token.start,
                       "nesting past %d levels, which is the limit; name inner parts with let",
                       LIMIT_NESTING);
}

static void convert_number(fmpq_t value, const token_t *token)
{
    const char *mark = token_exponent_mark(token);
    const char *point = memchr(token->start, '.', mark - token->start);
    const slong exponent = token_exponent(token) - (point ? mark - point - 1 : 0);
    fmpz_t mantissa;
    fmpz_init(mantissa);
    read_digits(mantissa, token->start, mark);
    number_decimal(value, mantissa, exponent);
    fmpz_clear(mantissa);
}

/* The value of a token that is a whole number of a few digits, or else 0. */
static slong small_integer(const token_t *token)
{
    enum { DIGITS = 9 };
    slong value = 0;
    if (token_is_integer(token) && token->end - token->start <= DIGITS && !token->hard)
        for (const char *c = token->start; c < token->end; c++)
            value = 10 * value + (*c - '0');
    return value;
}

static bool is_whole(const parsed_factors_t *exponent)
{
    const number_t *value = &exponent->coefficient;
    return exponent->power_count == 0 && fmpq_is_zero(value->im) &&
           fmpz_is_one(fmpq_denref(value->re));
}

typedef struct {
    parsed_factors_t value;
    const char *at;
} pending_exponent_t;

/* Reads the exponent of the atom that was just passed, which is 1 if it has none. The caller clears
   its value either way. */
static bool read_exponent(parser_t *parser, pending_exponent_t *exponent)
{
    const token_t atom = parser->previous;
    parsed_factors_t *value = &exponent->value;
    factors_init(value, 1);
    exponent->at = parser->token.start;
    if (parser->token.kind == TOKEN_SUPERSCRIPT && !parser->token.new_line) {
        fmpq_set_si(value->coefficient.re, token_exponent(&parser->token), 1);
        parser_advance(parser);
        return true;
    }
    if (parser->token.hard || !parser_accept(parser, TOKEN_POWER))
        return true;
    exponent->at = parser->token.start;
    value->is_exponent = true;
    const bool ok = descend(parser) && read_factor(parser, value, 1);
    parser->depth--;
    if (ok && parser->format != FORMAT_PSOLVE && !is_whole(value))
        return parser_fail(parser, exponent->at,
                           "in this format an exponent must be a whole number; write the system in "
                           "psolve's own, which has roots and functions");
    return ok && (value->power_count == 0 || ambiguity_of_power(parser, &atom));
}

/* Uses up the base and the exponent. */
static bool add_power(parser_t *parser, parsed_factors_t *product, poly_t *base,
                      pending_exponent_t *exponent, slong sign)
{
    slong whole;
    return builtin_power(parser, &whole, base, &exponent->value, exponent->at) &&
           factors_add_value(parser, product, base, sign * whole);
}

static bool read_number(parser_t *parser, number_t *value, bool in_exponent)
{
    if (!ambiguity_of_number(parser, in_exponent))
        return false;
    convert_number(value->re, &parser->token);
    parser->has_decimals |= !token_is_integer(&parser->token);
    parser_advance(parser);
    return true;
}

/* `function` is the token before it, if the group is an argument. */
static bool read_group(parser_t *parser, poly_t *value, const token_t *function)
{
    const char *open = parser->token.start;
    if (!descend(parser))
        return false;
    parser_advance(parser);
    parser->parentheses++;
    if (expression_read(parser, value)) {
        const token_kind kind = parser->token.kind;
        if (parser->token.hard || kind == TOKEN_END || kind == TOKEN_SEMICOLON ||
            kind == TOKEN_EQUALS)
            parser_fail(parser, open, "this '(' is never closed; add a ')'");
        else if (function && kind == TOKEN_COMMA)
            parser_fail(parser, parser->token.start,
                        "%.*s takes one argument; close it with ')', and write a logarithm to a "
                        "base b as log(x)/log(b)",
                        QUOTED(function));
        else if (!parser_accept(parser, TOKEN_CLOSE))
            parser_unexpected(parser, "an operator or ')'");
    }
    parser->parentheses--;
    parser->depth--;
    return !parser->failed;
}

static bool at_exponent(const parser_t *parser)
{
    const token_t *token = &parser->token;
    return token->kind == TOKEN_POWER ? !token->hard
                                      : token->kind == TOKEN_SUPERSCRIPT && !token->new_line;
}

/* The 2 of sin^2(x). */
static bool read_power_of_function(parser_t *parser, slong *power, const token_t *name)
{
    if (parser_accept(parser, TOKEN_POWER))
        *power = small_integer(&parser->token);
    else
        *power = token_exponent(&parser->token);
    parser_advance(parser);
    return *power > 0 ||
           parser_fail(parser, name->end,
                       "this could be a power or an inverse function; put a power "
                       "after the argument, as in %.*s(x)^(-1), or write asin, acos or atan",
                       QUOTED(name));
}

/* From just after the function's name. */
static bool read_call(parser_t *parser, poly_t *value, function_t function)
{
    const token_t name = parser->previous, *token = &parser->token;
    const bool raised = at_exponent(parser);
    slong power = 1;
    if (raised && !read_power_of_function(parser, &power, &name))
        return false;
    if (token->kind != TOKEN_OPEN || token->hard || (token->new_line && parser->parentheses == 0))
        return parser_fail(parser, name.start,
                           "%.*s is a function, and needs parentheses to show where its argument "
                           "ends; write %.*s(2*x), or declare the name an unknown with vars",
                           QUOTED(&name), QUOTED(&name));
    if (!read_group(parser, value, &name) || !builtin_apply(parser, function, value, name.start))
        return false;
    if (raised && at_exponent(parser))
        return parser_fail(parser, token->start, "this function has two exponents; keep one");
    return !raised || value_raise(parser, value, power);
}

static bool starts_atom(const token_t *token)
{
    return token->kind == TOKEN_NUMBER || token->kind == TOKEN_NAME || token->kind == TOKEN_OPEN ||
           token->kind == TOKEN_RADICAL;
}

/* Whether an atom comes next in the same equation. */
static bool atom_follows(const parser_t *parser)
{
    const token_t *token = &parser->token;
    return starts_atom(token) && !token->hard && (!token->new_line || parser->parentheses > 0);
}

/* Text has no bar over the radicand, so only parentheses can make it more than one atom. */
static bool read_radical(parser_t *parser, poly_t *value, bool in_exponent)
{
    const token_t sign = parser->token;
    const function_t function = token_is(&sign, "√")
                                    ? (function_t){.kind = FUNCTION_ROOT, .index = 2}
                                    : (function_t){.kind = FUNCTION_CBRT};
    parser_advance(parser);
    if (!atom_follows(parser))
        return parser_unexpected(parser, "a number, a name or '(' under the root");
    const bool grouped = parser->token.kind == TOKEN_OPEN;
    if (!descend(parser) || !read_atom(parser, value, in_exponent))
        return false;
    parser->depth--;
    if (!grouped &&
        (at_exponent(parser) || (atom_follows(parser) && parser->token.kind != TOKEN_RADICAL)))
        return parser_fail(parser, sign.start,
                           "this root could end in two places; put parentheses about what is under "
                           "it, as in √(2)*x or √(2*x)");
    return builtin_apply(parser, function, value, sign.start);
}

/* Passes the name, and returns its symbol or NULL. */
static symbol_t *read_symbol(parser_t *parser)
{
    /* The survey has seen every other name, so the table does not move under a let. */
    if (parser_at_keyword(parser, &parser->token, "let") ||
        parser_at_keyword(parser, &parser->token, "vars")) {
        parser_fail(parser, parser->token.start,
                    "'%.*s' starts a statement; end the equation before it",
                    QUOTED(&parser->token));
        return NULL;
    }
    symbol_t *symbol = symbols_intern(&parser->symbols, &parser->token);
    if (!ambiguity_of_name(parser, symbol))
        return NULL;
    parser_advance(parser);
    if (symbol->kind != SYMBOL_UNIT && symbol->kind != SYMBOL_BUILTIN) {
        symbol->used = true;
        usage_mention(parser, symbol);
    }
    return symbol;
}

/* From just after the name. */
static bool read_meaning(parser_t *parser, poly_t *value, const symbol_t *symbol)
{
    switch (symbol->kind) {
    case SYMBOL_UNKNOWN:
        poly_set_variable(value, symbol->variable);
        return true;
    case SYMBOL_UNIT:
        poly_set_si(value, 0, 1);
        parser->unit = parser->unit || parser->constant ? parser->unit : parser->previous.start;
        return true;
    case SYMBOL_BUILTIN:
        return symbol->function.kind == FUNCTION_PI ? value_wrap(parser, symbol->function, value)
                                                    : read_call(parser, value, symbol->function);
    default:
        poly_set(value, &symbol->value);
        return true;
    }
}

/* At a token that starts an atom. The value is zero before, and the caller clears it either way. */
static bool read_atom(parser_t *parser, poly_t *value, bool in_exponent)
{
    if (parser->token.kind == TOKEN_OPEN)
        return read_group(parser, value, NULL);
    if (parser->token.kind == TOKEN_NAME) {
        const symbol_t *symbol = read_symbol(parser);
        return symbol && read_meaning(parser, value, symbol);
    }
    if (parser->token.kind == TOKEN_RADICAL)
        return parser->format == FORMAT_PSOLVE ? read_radical(parser, value, in_exponent)
                                               : parser_unexpected(parser, "a polynomial");
    const bool ok = read_number(parser, poly_push(value, NULL, 0), in_exponent);
    poly_normalise(value);
    return ok;
}

static bool read_degrees(parser_t *parser, poly_t *value)
{
    if (parser->token.kind != TOKEN_DEGREE || parser->token.new_line ||
        parser->format != FORMAT_PSOLVE)
        return true;
    parser_advance(parser);
    if (parser->token.kind == TOKEN_NAME && !parser->token.spaced)
        return parser_fail(parser, parser->previous.start,
                           "this could be an angle or a temperature; put '*' after an angle, and "
                           "leave out units");
    return builtin_degrees(parser, value);
}

/* Multiplies the product by the power of an atom that was just read. Clears the base. */
static bool raise_value(parser_t *parser, parsed_factors_t *product, poly_t *base, slong sign)
{
    pending_exponent_t exponent;
    bool ok = !parser->failed && read_degrees(parser, base);
    if (ok && product->is_exponent)
        value_fold(parser, base);
    if (ok) {
        ok = read_exponent(parser, &exponent) && add_power(parser, product, base, &exponent, sign);
        factors_clear(&exponent.value);
    }
    poly_clear(base);
    return ok;
}

static bool raise_unknown(parser_t *parser, parsed_factors_t *product, slong variable, slong sign)
{
    if (!at_exponent(parser))
        return factors_add_unknown(parser, product, variable, sign);
    pending_exponent_t exponent;
    const fmpz *whole = fmpq_numref(exponent.value.coefficient.re);
    bool ok = read_exponent(parser, &exponent);
    if (ok && is_whole(&exponent.value) && fmpz_bits(whole) < 32) {
        ok = factors_add_unknown(parser, product, variable, sign * fmpz_get_si(whole));
    } else if (ok) {
        poly_t base = {0};
        poly_set_variable(&base, variable);
        ok = add_power(parser, product, &base, &exponent, sign);
        poly_clear(&base);
    }
    factors_clear(&exponent.value);
    return ok;
}

static bool read_power_of_number(parser_t *parser, parsed_factors_t *product, slong sign)
{
    number_t number;
    number_init(&number);
    bool ok = read_number(parser, &number, product->is_exponent);
    if (ok && (at_exponent(parser) || parser->token.kind == TOKEN_DEGREE)) {
        poly_t base = {0};
        number_set(poly_push(&base, NULL, 0), &number);
        poly_normalise(&base);
        ok = raise_value(parser, product, &base, sign);
    } else if (ok) {
        ok = factors_add_number(parser, product, &number, sign);
    }
    number_clear(&number);
    return ok;
}

static bool read_power_of_name(parser_t *parser, parsed_factors_t *product, slong sign)
{
    const symbol_t *symbol = read_symbol(parser);
    if (!symbol)
        return false;
    if (symbol->kind == SYMBOL_UNKNOWN && parser->token.kind != TOKEN_DEGREE)
        return raise_unknown(parser, product, symbol->variable, sign);
    poly_t base = {0};
    read_meaning(parser, &base, symbol);
    return raise_value(parser, product, &base, sign);
}

/* Multiplies the product by a factor if sign is 1, and divides it if -1. */
static bool read_factor(parser_t *parser, parsed_factors_t *product, slong sign)
{
    const token_t *token = &parser->token;
    const bool follows_operator = product->operands++ > 0 || product->is_exponent;
    bool cut = follows_operator && token->hard;
    for (; !cut && (token->kind == TOKEN_PLUS || token->kind == TOKEN_MINUS); cut = token->hard) {
        if (token->kind == TOKEN_MINUS)
            number_neg(&product->coefficient, &product->coefficient);
        parser_advance(parser);
    }
    if (cut || !starts_atom(token))
        return parser_unexpected(parser, "a number, a name or '('");
    if (token->kind == TOKEN_NUMBER)
        return read_power_of_number(parser, product, sign);
    if (token->kind == TOKEN_NAME)
        return read_power_of_name(parser, product, sign);
    poly_t base = {0};
    read_atom(parser, &base, product->is_exponent);
    return raise_value(parser, product, &base, sign);
}

/* Whether a factor follows with no operator. Where that is doubtful, fails as well. */
static bool juxtaposed(parser_t *parser, bool after_division)
{
    const token_t *token = &parser->token;
    if (!atom_follows(parser))
        return false;
    if (after_division)
        return parser_fail(parser, token->start,
                           "ambiguous division: 1/2x could be (1/2)*x or 1/(2*x); add a '*' or "
                           "parentheses");
    if (token->kind == TOKEN_NUMBER)
        return parser_fail(parser, token->start,
                           "a number follows with no operator; put '*' or '^' before '%.*s', or "
                           "join its digits to the number before",
                           QUOTED(token));
    return ambiguity_of_product(parser);
}

static bool read_product(parser_t *parser, parsed_factors_t *product)
{
    for (slong sign = 1; read_factor(parser, product, sign);) {
        const token_kind kind = parser->token.kind;
        if ((kind == TOKEN_TIMES || kind == TOKEN_DIVIDE) && continues(parser)) {
            sign = kind == TOKEN_DIVIDE ? -1 : 1;
            parser_advance(parser);
        } else if (!juxtaposed(parser, sign < 0)) {
            break;
        }
    }
    return !parser->failed;
}

bool expression_add(parser_t *parser, poly_t *sum, slong sign)
{
    const token_kind before = parser->previous.kind;
    if (parser->token.hard &&
        (before == TOKEN_EQUALS || before == TOKEN_RELATION || before == TOKEN_OPEN))
        return parser_unexpected(parser, "an expression");
    slong collected = sum->length;
    bool ok;
    do {
        parsed_factors_t product;
        factors_init(&product, sign);
        ok = read_product(parser, &product) && value_add_product(parser, sum, &product);
        factors_clear(&product);
        if (ok && fraction_should_collect(sum, collected)) {
            value_collect(parser, sum);
            collected = sum->length;
            ok = parser_check_size(
                parser, (poly_size_t){.terms = (double)collected, .bytes = poly_bytes(sum)});
        }
    } while (ok && (parser->token.kind == TOKEN_PLUS || parser->token.kind == TOKEN_MINUS) &&
             continues(parser));
    return ok;
}

bool expression_read(parser_t *parser, poly_t *value)
{
    if (!expression_add(parser, value, 1))
        return false;
    value_collect(parser, value);
    return true;
}
