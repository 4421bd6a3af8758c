/* What the files of the reader share. A function that returns bool has, on false, recorded the
   first error in the parser. */
#ifndef PSOLVE_READ_PARSER_H
#define PSOLVE_READ_PARSER_H

#include "read/lexer.h"
#include "read/read.h"

/* A quotient of polynomials. A zero denominator stands for 1. */
typedef struct {
    poly_t numerator, denominator;
} value_t;

/* What an expression depends on. A `let` keeps its own, and passes it on wherever it is used. */
typedef struct {
    system_t guards; /* polynomials that were divided by */
    slong *symbols;  /* unknowns that were mentioned */
    slong length, capacity;
} usage_t;

typedef enum { SYMBOL_UNKNOWN, SYMBOL_UNIT, SYMBOL_LET, SYMBOL_OPTION } symbol_kind;

typedef struct {
    char *name;
    symbol_kind kind;
    const char *first; /* its first occurrence */
    slong occurrences, before_parenthesis, after_number;
    slong declared; /* its place in vars, from 1; or 0 */
    slong variable; /* its number in polynomials, once the unknowns are ordered */
    bool defined, checked, used;
    const usage_t *mentioned_by;
    value_t value;
    usage_t usage;
} symbol_t;

typedef struct {
    symbol_t *entries;
    slong length, capacity;
    slong *slots, mask; /* a hash table of entry numbers, from 1 */
    slong declared;     /* names in vars */
    text_t spelling;
} symbols_t;

typedef struct {
    format_t format;
    passage_t passage; /* being read: the input, or for a moment an option's text */
    token_t token;     /* the next one */
    token_t previous;
    int depth, parentheses;
    bool terminated;                      /* the system ends equations with ; or , */
    bool constant;                        /* no unknown may occur */
    const char *continued, *unterminated; /* a line joined by + or -; one ended by no mark */
    const char *unit;                     /* the first imaginary unit */
    symbols_t symbols;
    usage_t usage, *current_usage;
    system_t numerators, denominators;
    double terms, bytes; /* of all that is kept */
    text_t *message;
    bool failed;
} parser_t;

/* parser.c */
void parser_start(parser_t *parser, const passage_t *passage);
void parser_advance(parser_t *parser);
bool parser_accept(parser_t *parser, token_kind kind);
token_t parser_peek(const parser_t *parser, const token_t *after);
bool parser_fail(parser_t *parser, const char *at, const char *format, ...) PRINTF_LIKE(3);
bool parser_unexpected(parser_t *parser, const char *wanted);
bool parser_equation(parser_t *parser); /* reads one, and adds it to the system */

/* The arguments of "%.*s" that quote a token, or the start of a long one. */
#define QUOTED(token) parser_quoted_length(token), (token)->start
int parser_quoted_length(const token_t *token);

/* symbols.c */
void symbols_clear(symbols_t *symbols);
symbol_t *symbols_find(const symbols_t *symbols, const char *name, slong length); /* or NULL */
symbol_t *symbols_intern(symbols_t *symbols,
                         const token_t *name);         /* valid until the next new one */
bool symbols_declare(parser_t *parser);                /* reads the names of a vars statement */
bool symbols_number(parser_t *parser);                 /* orders the unknowns */
bool symbols_export(input_t *input, parser_t *parser); /* hands over the system */
void usage_clear(usage_t *usage);
void usage_mention(parser_t *parser, symbol_t *unknown);
void usage_guard(parser_t *parser, const poly_t *guard);
void usage_inherit(parser_t *parser, const usage_t *usage);

/* survey.c: a first pass from the current token, which collects the names and the style */
bool survey_system(parser_t *parser, slong polynomials);
bool parser_at_keyword(const parser_t *parser, const token_t *token, const char *keyword);
void parser_skip_vars(parser_t *parser);

/* value.c */
typedef struct {
    number_t coefficient;
    slong operands;  /* read so far */
    power_t *powers; /* the positive powers of unknowns */
    slong power_count, power_capacity;
    poly_t *factors;
    slong *exponents, length, factor_capacity, exponent_capacity;
} factors_t;

void value_clear(value_t *value);
bool value_is_constant(const value_t *value);
void factors_init(factors_t *product, slong sign);
void factors_clear(factors_t *product);
bool factors_add_number(parser_t *parser, factors_t *product, number_t *base, slong exponent);
bool factors_add_unknown(parser_t *parser, factors_t *product, slong variable, slong exponent);
bool factors_add_value(parser_t *parser, factors_t *product, value_t *base, slong exponent);

/* Expands the product and adds it to `sum`, whose numerator is left to be normalised. */
bool value_add_product(parser_t *parser, value_t *sum, factors_t *product);
bool value_check_size(parser_t *parser, poly_size_t size);

/* expression.c: adds sign times an expression to `sum` */
bool expression_add(parser_t *parser, value_t *sum, slong sign);

/* ambiguity.c: refusals of what could be read two ways */
bool ambiguity_of_name(parser_t *parser, symbol_t *symbol); /* at its token */
bool ambiguity_of_number(parser_t *parser, bool in_exponent);
bool ambiguity_of_product(parser_t *parser);   /* at a factor that follows with no operator */
bool ambiguity_of_statement(parser_t *parser); /* at the start of an equation */
bool ambiguity_of_system(parser_t *parser);

/* The formats, from the first token on. */
bool read_psolve(parser_t *parser);
bool read_phc(parser_t *parser);
bool read_msolve(parser_t *parser);

#endif
