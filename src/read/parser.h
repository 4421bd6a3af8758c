/* What the files of the reader share. Each calls only those that are listed before it. A function
   that returns bool has, on false, recorded the first error in the parser, unless it is a question.
 */
#ifndef PSOLVE_READ_PARSER_H
#define PSOLVE_READ_PARSER_H

#include "view/expansion.h"
#include "read/fingerprint.h"
#include "read/layout.h"
#include "read/read.h"

typedef enum { USE_SYMBOL, USE_INVERSE, USE_FUNCTION } use_kind;

typedef struct {
    use_kind kind;
    slong number; /* of a symbol's entry, or of a node */
} use_t;

/* The names that a text mentions and what it divides by, in the order of the text. */
typedef struct {
    use_t *uses;
    slong length, capacity;
} usage_t;

typedef enum { SYMBOL_UNKNOWN, SYMBOL_UNIT, SYMBOL_BUILTIN, SYMBOL_LET, SYMBOL_OPTION } symbol_kind;

typedef struct {
    char *name;
    symbol_kind kind;
    function_t function; /* of a builtin */
    const char *first;   /* its first occurrence */
    slong occurrences, before_parenthesis, after_number;
    slong declared; /* its place in vars, from 1; or 0 */
    slong variable; /* its node, once the unknowns are ordered */
    bool defined, checked;
    bool used;    /* by any text */
    bool reached; /* by the equations, perhaps through lets */
    const usage_t *mentioned_by;
    poly_t value; /* of a let or an option: at most one term */
    usage_t usage;
} symbol_t;

typedef struct {
    symbol_t *entries;
    slong length, capacity;
    slong *slots, mask; /* a hash table of entry numbers, from 1 */
    slong declared;     /* names in vars */
    bool symbolic;      /* the unknowns that are not in vars are parameters */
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
    layout_t layout;                      /* of psolve's format, after the survey */
    const char *unit;                     /* the first imaginary unit */
    symbols_t symbols;
    usage_t usage, *current_usage; /* that of the equations, or for a while of a let */
    graph_t graph;                 /* with no unknowns until they are ordered */
    fingerprints_t fingerprints;
    system_t equations, guards;
    conditions_t conditions;
    token_t relation; /* the last one, or =, in this statement; else of kind TOKEN_END */
    bool has_equals;  /* the last statement was a let, or an equation with two sides */
    bool has_decimals;
    bool polynomial;  /* as in the options */
    poly_t cancelled; /* names the functions that have cancelled, and whose domains still count */
    const names_t *parameters; /* of a family, or NULL; they are the graph's last unknowns */
    poly_t exponents;          /* of a family: a term for each exponent that is no number */
    poly_size_t held;          /* all that is kept */
    context_t limits;          /* takes the refusal when one is passed */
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
bool parser_at_keyword(const parser_t *parser, const token_t *token, const char *keyword);
bool parser_check_size(parser_t *parser, poly_size_t size); /* of something new */
bool parser_hold(parser_t *parser, const poly_t *kept);     /* counts it against the limits */
bool parser_past_limit(parser_t *parser);                   /* reports the refusal in `limits` */

/* The arguments of "%.*s" that quote a token, or the start of a long one. */
#define QUOTED(token) parser_quoted_length(token), (token)->start
int parser_quoted_length(const token_t *token);

/* symbols.c */
void symbols_clear(symbols_t *symbols);
symbol_t *symbols_find(const symbols_t *symbols, const char *name, slong length); /* or NULL */
symbol_t *symbols_intern(symbols_t *symbols,
                         const token_t *name); /* valid until the next new one */
bool symbols_declare(parser_t *parser);        /* reads the names of a vars statement */
bool symbols_number(parser_t *parser);         /* orders the unknowns, and adds them to the graph */
symbol_t **symbols_unknowns(const symbols_t *symbols); /* a new array in order, then NULL */

bool symbols_is_function(const char *name, slong length); /* a builtin one, in any case */

slong symbols_parameter_count(const parser_t *parser);
symbol_t *symbols_parameter(parser_t *parser, slong index);

/* usage.c */
void usage_add(usage_t *usage, use_kind kind, slong number);
void usage_mention(parser_t *parser, symbol_t *symbol);
void usage_hand_over(parser_t *parser, symbol_t *option); /* all uses so far are its own */
void usage_resolve(parser_t *parser); /* at the end: marks what is reached, and lists the guards */

/* survey.c: a first pass from the current token, which collects the names and the style */
bool survey_system(parser_t *parser, slong polynomials);
void parser_skip_vars(parser_t *parser);

/* value.c: a value is an expression on the parser's graph, and is built term by term */
typedef struct {
    number_t coefficient;
    slong operands;  /* read so far */
    power_t *powers; /* of nodes, in their order */
    slong power_count, power_capacity, degree;
    bool is_exponent;
} parsed_factors_t;

void factors_init(parsed_factors_t *product, slong sign);
void factors_clear(parsed_factors_t *product);

/* These multiply by a power, and use up the base. */
bool factors_add_number(parser_t *parser, parsed_factors_t *product, number_t *base,
                        slong exponent);
bool factors_add_unknown(parser_t *parser, parsed_factors_t *product, slong variable,
                         slong exponent);
bool factors_add_value(parser_t *parser, parsed_factors_t *product, poly_t *base, slong exponent);

/* Adds a term. After the last, the sum must be collected. */
bool value_add_product(parser_t *parser, poly_t *sum, parsed_factors_t *product);
void value_collect(const parser_t *parser, poly_t *sum);

/* Replaces a value by its power. */
bool value_raise(parser_t *parser, poly_t *value, slong exponent);

/* Makes a value one term that is cheap to repeat, as a let needs it. */
bool value_name(parser_t *parser, poly_t *value);

/* Whether the value multiplies out to a number, which then replaces it. */
bool value_fold(parser_t *parser, poly_t *value);

static inline bool value_is_number(const poly_t *value)
{
    return value->pool_length == 0;
}

/* Replaces a value by the node of a function of it. */
bool value_wrap(parser_t *parser, function_t function, poly_t *value);
bool value_wrap_like(parser_t *parser, const node_t *like, poly_t *value);

/* builtin.c: functions and powers of values. Each replaces the value, and reports errors at `at`.
 */
bool builtin_apply(parser_t *parser, function_t function, poly_t *value, const char *at);
bool builtin_degrees(parser_t *parser, poly_t *value); /* to radians */

/* Sets `whole` and replaces the base so that base^whole is the power. Uses up the exponent. */
bool builtin_power(parser_t *parser, slong *whole, poly_t *base, parsed_factors_t *exponent,
                   const char *at);

/* ambiguity.c: refusals of what could be read two ways */
bool ambiguity_of_name(parser_t *parser, symbol_t *symbol); /* at its token */
bool ambiguity_of_number(parser_t *parser, bool in_exponent);
bool ambiguity_of_power(parser_t *parser,
                        const token_t *base);  /* with an exponent that is no number */
bool ambiguity_of_product(parser_t *parser);   /* at a factor that follows with no operator */
bool ambiguity_of_statement(parser_t *parser); /* at the start of an equation */
bool ambiguity_of_system(parser_t *parser);

/* expression.c */
bool expression_read(parser_t *parser, poly_t *value); /* which the caller clears either way */

/* Adds sign times an expression to a sum, which must then be collected. */
bool expression_add(parser_t *parser, poly_t *sum, slong sign);

/* relation.c: reads an equation or a chain of conditions, and adds it to the system */
bool relation_read(parser_t *parser);

/* assignment.c: a statement such as a, b = 2, 3, which is one equation for each name */
bool assignment_starts(const parser_t *parser);
bool assignment_read(parser_t *parser);

/* export.c */
bool *export_reached(const parser_t *parser); /* a new array: the nodes that the model will have */
bool export_has_order(const conditions_t *conditions);
bool export_model(model_t *model, parser_t *parser, bool positive);

/* family.c */
void family_declare(parser_t *parser, const names_t *parameters); /* after the definitions */
bool family_check(parser_t *parser); /* at the end: fails unless it means what definitions do */

/* The formats, from the first token on. */
bool read_psolve(parser_t *parser);
bool read_phc(parser_t *parser);
bool read_msolve(parser_t *parser);

#endif
