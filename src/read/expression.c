/* The expression grammar of every format, by recursive descent:

       sum      = product {("+" | "-") product}
       product  = factor {["*" | "/"] factor}
       factor   = {"+" | "-"} atom [("^" factor) | superscript]
       atom     = number | name | "(" sum ")"

   Each kind of atom has a function, which makes its value and hands it to raise_value. Numbers and
   unknowns take a shorter way, since most text is nothing else. */
#include "read/parser.h"

#define LARGEST_EXPONENT (WORD(1) << 40)

static bool read_factor(parser_t *parser, factors_t *product, slong sign);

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
    if (mark - token->start <= 18) {
        ulong small = 0;
        for (const char *c = token->start; c < mark; c++)
            small = c == point ? small : 10 * small + (*c - '0');
        fmpz_set_ui(mantissa, small);
    } else {
        text_t digits = {0};
        text_append(&digits, token->start, (point ? point : mark) - token->start);
        if (point)
            text_append(&digits, point + 1, mark - point - 1);
        fmpz_set_str(mantissa, digits.data, 10);
        text_clear(&digits);
    }
    number_decimal(value, mantissa, exponent);
    fmpz_clear(mantissa);
}

static bool integer_exponent(parser_t *parser, slong *exponent, factors_t *product, const char *at)
{
    const number_t *value = &product->coefficient;
    if (product->varies || product->power_count)
        return parser_fail(parser, at,
                           "an unknown in an exponent does not make a polynomial; give it a whole "
                           "value with let or -D");
    if (!fmpq_is_zero(value->im) || !fmpz_is_one(fmpq_denref(value->re)))
        return parser_fail(parser, at,
                           "an exponent must be a whole number; for x^0.5, write s and add the "
                           "equation s^2 = x");
    if (fmpz_bits(fmpq_numref(value->re)) > FLINT_BIT_COUNT(LARGEST_EXPONENT))
        return parser_fail(parser, at, "the exponent is far past the limit of degree %d",
                           LIMIT_DEGREE);
    *exponent = fmpz_get_si(fmpq_numref(value->re));
    return true;
}

static bool read_exponent(parser_t *parser, slong *exponent)
{
    *exponent = 1;
    if (parser->token.kind == TOKEN_SUPERSCRIPT && !parser->token.new_line) {
        *exponent = token_exponent(&parser->token);
        parser_advance(parser);
        return true;
    }
    if (parser->token.hard || !parser_accept(parser, TOKEN_POWER))
        return true;
    const char *at = parser->token.start;
    factors_t product;
    factors_init(&product, 1);
    product.is_exponent = true;
    const bool ok = descend(parser) && read_factor(parser, &product, 1) &&
                    integer_exponent(parser, exponent, &product, at);
    parser->depth--;
    factors_clear(&product);
    return ok;
}

static bool read_number(parser_t *parser, factors_t *product, slong sign)
{
    if (!ambiguity_of_number(parser, product->is_exponent))
        return false;
    number_t base;
    slong exponent;
    number_init(&base);
    convert_number(base.re, &parser->token);
    parser->has_decimals |= !token_is_integer(&parser->token);
    parser_advance(parser);
    const bool ok = read_exponent(parser, &exponent) &&
                    factors_add_number(parser, product, &base, sign * exponent);
    number_clear(&base);
    return ok;
}

static bool raise_value(parser_t *parser, factors_t *product, poly_t *base, slong sign)
{
    if (product->is_exponent && !parser->failed && !value_fold(parser, base))
        product->varies = true;
    slong exponent;
    const bool ok = !parser->failed && read_exponent(parser, &exponent) &&
                    factors_add_value(parser, product, base, sign * exponent);
    poly_clear(base);
    return ok;
}

static bool read_name(parser_t *parser, factors_t *product, slong sign)
{
    /* The survey has seen every other name, so the table does not move under a let. */
    if (parser_at_keyword(parser, &parser->token, "let") ||
        parser_at_keyword(parser, &parser->token, "vars"))
        return parser_fail(parser, parser->token.start,
                           "'%.*s' starts a statement; end the equation before it",
                           QUOTED(&parser->token));
    symbol_t *symbol = symbols_intern(&parser->symbols, &parser->token);
    if (!ambiguity_of_name(parser, symbol))
        return false;
    parser_advance(parser);
    if (symbol->kind == SYMBOL_UNKNOWN) {
        const slong variable = symbol->variable;
        slong exponent;
        usage_mention(parser, symbol);
        return read_exponent(parser, &exponent) &&
               factors_add_unknown(parser, product, variable, sign * exponent);
    }
    poly_t base = {0};
    if (symbol->kind == SYMBOL_UNIT) {
        poly_set_si(&base, 0, 1);
        parser->unit = parser->unit || parser->constant ? parser->unit : parser->previous.start;
    } else {
        symbol->used = true;
        poly_set(&base, &symbol->value);
        usage_mention(parser, symbol);
    }
    return raise_value(parser, product, &base, sign);
}

static bool read_parenthesis(parser_t *parser, factors_t *product, slong sign)
{
    const char *open = parser->token.start;
    poly_t base = {0};
    if (!descend(parser))
        return false;
    parser_advance(parser);
    parser->parentheses++;
    if (expression_read(parser, &base)) {
        const token_kind kind = parser->token.kind;
        if (parser->token.hard || kind == TOKEN_END || kind == TOKEN_SEMICOLON ||
            kind == TOKEN_EQUALS)
            parser_fail(parser, open, "this '(' is never closed; add a ')'");
        else if (!parser_accept(parser, TOKEN_CLOSE))
            parser_unexpected(parser, "an operator or ')'");
    }
    parser->parentheses--;
    parser->depth--;
    return raise_value(parser, product, &base, sign);
}

/* Multiplies the product by a factor if sign is 1, and divides it if -1. */
static bool read_factor(parser_t *parser, factors_t *product, slong sign)
{
    const token_t *token = &parser->token;
    const bool follows_operator = product->operands++ > 0 || product->is_exponent;
    bool cut = follows_operator && token->hard;
    for (; !cut && (token->kind == TOKEN_PLUS || token->kind == TOKEN_MINUS); cut = token->hard) {
        if (token->kind == TOKEN_MINUS)
            number_neg(&product->coefficient, &product->coefficient);
        parser_advance(parser);
    }
    if (!cut && token->kind == TOKEN_NUMBER)
        return read_number(parser, product, sign);
    if (!cut && token->kind == TOKEN_NAME)
        return read_name(parser, product, sign);
    if (!cut && token->kind == TOKEN_OPEN)
        return read_parenthesis(parser, product, sign);
    return parser_unexpected(parser, "a number, a name or '('");
}

/* Whether a factor follows with no operator. Where that is doubtful, fails as well. */
static bool juxtaposed(parser_t *parser, bool after_division)
{
    const token_t *token = &parser->token;
    if (token->kind != TOKEN_NUMBER && token->kind != TOKEN_NAME && token->kind != TOKEN_OPEN)
        return false;
    if (token->hard || (token->new_line && parser->parentheses == 0))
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

static bool read_product(parser_t *parser, factors_t *product)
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

/* Adds sign times an expression to the sum. */
static bool read_sum(parser_t *parser, poly_t *sum, slong sign)
{
    const token_kind before = parser->previous.kind;
    if (parser->token.hard && (before == TOKEN_EQUALS || before == TOKEN_OPEN))
        return parser_unexpected(parser, "an expression");
    slong collected = sum->length;
    bool ok;
    do {
        factors_t product;
        factors_init(&product, sign);
        ok = read_product(parser, &product) && value_add_product(parser, sum, &product);
        factors_clear(&product);
        if (ok && sum_is_untidy(sum, collected)) {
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
    if (!read_sum(parser, value, 1))
        return false;
    value_collect(parser, value);
    return true;
}

bool expression_read_equation(parser_t *parser)
{
    poly_t value = {0};
    bool ok = read_sum(parser, &value, 1);
    if (ok && !parser->token.hard && parser_accept(parser, TOKEN_EQUALS))
        ok = read_sum(parser, &value, -1);
    if (ok && !parser->token.hard && parser->token.kind == TOKEN_EQUALS)
        ok = parser_fail(parser, parser->token.start,
                         "a second '=' in one equation; write a = b = c as a = b; b = c");
    if (ok) {
        value_collect(parser, &value);
        ok = parser_hold(parser, &value);
        system_push(&parser->equations, &value);
    }
    poly_clear(&value);
    return ok;
}
