/* The commands and environments of LaTeX that are read, and the tokens that they give. */
#include "read/latex/scanner.h"
#include "read/lexer.h"

static const char GREEK[] =
    "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi "
    "pi rho varrho sigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Sigma "
    "Upsilon Phi Psi Omega ell hbar";
static const char OPENERS[] = "left mleft bigl Bigl biggl Biggl";
static const char CLOSERS[] = "right mright bigr Bigr biggr Biggr";
static const char LOOKS[] = "big Big bigg Bigg displaystyle textstyle nonumber notag limits "
                            "nolimits allowbreak hfill !";
static const char SPACES[] = "thinspace medspace thickspace enspace , ; : >";

typedef struct {
    const char *spellings;
    latex_kind kind;
    char bracket, side;
    const char *meaning;
} latex_command_t;

static const latex_command_t SYMBOLS[] = {{"frac dfrac tfrac cfrac", TEX_FRACTION},
                                          {"over", TEX_OVER},
                                          {"sqrt", TEX_ROOT},
                                          {"sum", TEX_SERIES, .meaning = "sum"},
                                          {"prod", TEX_SERIES, .meaning = "prod"},
                                          {"cdot times ast", TEX_TIMES},
                                          {"div", TEX_DIVIDE},
                                          {"le leq leqslant leqq", TEX_RELATION, .meaning = "<="},
                                          {"ge geq geqslant geqq", TEX_RELATION, .meaning = ">="},
                                          {"ne neq", TEX_RELATION, .meaning = "!="},
                                          {"lt", TEX_RELATION, .meaning = "<"},
                                          {"gt", TEX_RELATION, .meaning = ">"},
                                          {"circ degree", TEX_DEGREE},
                                          {"top intercal", TEX_TRANSPOSE},
                                          {"quad qquad", TEX_GAP},
                                          {"cr newline", TEX_ROW},
                                          {"land wedge [ ] ( )", TEX_BREAK},
                                          {"lbrack", TEX_OPEN, '['},
                                          {"rbrack", TEX_CLOSE, '['},
                                          {"{ lbrace", TEX_OPEN, TEX_SET},
                                          {"} rbrace", TEX_CLOSE, TEX_SET},
                                          {"vert", TEX_OPEN, '|'},
                                          {"lvert", TEX_OPEN, '|', 'l'},
                                          {"rvert", TEX_OPEN, '|', 'r'},
                                          {0}};

static const latex_command_t ENVIRONMENTS[] = {
    {"align aligned alignat alignedat cases dcases rcases displaymath eqnarray equation flalign "
     "gather gathered math split subequations"},
    {"multline multlined", .bracket = TEX_LINES},
    {"array matrix smallmatrix", .bracket = TEX_ARRAY},
    {"pmatrix bmatrix", .bracket = TEX_MATRIX},
    {"vmatrix", .bracket = TEX_DETERMINANT},
    {0}};

static const latex_command_t *find_command(const latex_command_t *table, const char *from,
                                           const char *to)
{
    while (table->spellings && !latex_is_among(from, to, table->spellings))
        table++;
    return table->spellings ? table : NULL;
}

/* psolve's name for a function, or NULL. */
static const char *find_function(const char *from, const char *to)
{
    static const char *const FUNCTIONS[][2] = {{"sin", "sin"},
                                               {"cos", "cos"},
                                               {"tan", "tan"},
                                               {"cot", "cot"},
                                               {"sec", "sec"},
                                               {"csc", "csc"},
                                               {"exp", "exp"},
                                               {"log ln", "log"},
                                               {"sinh", "sinh"},
                                               {"cosh", "cosh"},
                                               {"tanh", "tanh"},
                                               {"coth", "coth"},
                                               {"sech", "sech"},
                                               {"csch", "csch"},
                                               {"arcsin asin", "asin"},
                                               {"arccos acos", "acos"},
                                               {"arctan atan", "atan"},
                                               {"atan2", "atan2"},
                                               {"arsinh arcsinh asinh", "asinh"},
                                               {"arcosh arccosh acosh", "acosh"},
                                               {"artanh arctanh atanh", "atanh"},
                                               {"abs", "abs"},
                                               {"Re re", "re"},
                                               {"Im im", "im"},
                                               {"arg", "arg"},
                                               {"conj", "conj"},
                                               {"min", "min"},
                                               {"max", "max"},
                                               {"det", "det"},
                                               {"tr", "trace"},
                                               {"erf", "erf"},
                                               {"erfc", "erfc"}};
    for (size_t k = 0; k < sizeof FUNCTIONS / sizeof *FUNCTIONS; k++)
        if (latex_is_among(from, to, FUNCTIONS[k][0]))
            return FUNCTIONS[k][1];
    return NULL;
}

bool latex_is_command(const char *from, const char *to)
{
    return latex_is_among(from, to, GREEK) || find_function(from, to) ||
           find_command(SYMBOLS, from, to) ||
           latex_is_among(from, to, "left right begin mathrm operatorname");
}

/* Moves past an argument that has no braces inside, and sets `text` to it, without outer spaces. */
static bool take_argument(latex_scanner_t *scanner, latex_token_t *text)
{
    const char *open = scanner_skip(scanner, scanner->at, " *"), *close = open;
    while (scanner_char(scanner, close) && *close != '}')
        close++;
    *text = (latex_token_t){.start = open, .end = open};
    if (scanner_char(scanner, open) != '{' || scanner_char(scanner, close) != '}')
        return source_fail(scanner->source, open, "expected an argument in braces; add it");
    *text = (latex_token_t){.start = scanner_skip(scanner, open + 1, " "), .end = close};
    while (text->end > text->start && text->end[-1] == ' ')
        text->end--;
    scanner->at = close + 1;
    return true;
}

static bool scan_environment(latex_scanner_t *scanner, const char *start, bool begins)
{
    latex_token_t name, columns;
    if (!take_argument(scanner, &name))
        return false;
    name.end -= name.end[-1] == '*';
    const latex_command_t *environment = find_command(ENVIRONMENTS, name.start, name.end);
    if (!environment)
        return source_fail(scanner->source, start,
                           "the environment '%.*s' is not read; write the equations in align",
                           TEX_QUOTED(&name));
    if (begins && latex_spells(&name, "array alignat alignedat") &&
        !take_argument(scanner, &columns))
        return false;
    scanner->math += begins ? 1 : -1;
    /* A matrix, or an array in brackets, is a part of a formula, and so shows no end of one. */
    scanner->has_delimiters |= !environment->bracket || environment->bracket == TEX_LINES;
    scanner_add(scanner, begins ? TEX_BEGIN : TEX_FINISH, start, scanner->at)->bracket =
        environment->bracket;
    return true;
}

/* \text{...} and its like hold a name, a function, or "and". */
static bool scan_text(latex_scanner_t *scanner, const char *start, bool is_prose)
{
    latex_token_t text;
    if (!take_argument(scanner, &text))
        return false;
    const char *after = scanner->at, *function = find_function(text.start, text.end);
    const token_t name = lexer_token(text.start, text.end);
    const latex_token_t *last = scanner_last(scanner);
    const bool in_index =
        last->kind == TEX_INDEX || (last->kind == TEX_OPEN && last[-1].kind == TEX_INDEX);
    const bool declared = latex_declares(scanner->tokens, text.start, text.end);
    /* \mathrm{Re} is also the Reynolds number. */
    const bool is_called = !latex_spells(&text, "Re re Im im tr") || start[1] == 'o';
    if (latex_spells(&text, "and ,"))
        scanner_add(scanner, TEX_BREAK, start, after);
    else if (function && !in_index && !declared && is_called)
        scanner_add(scanner, TEX_FUNCTION, text.start, text.end)->meaning = function;
    else if (name.kind == TOKEN_NAME && name.start == text.start && name.end == text.end &&
             (!is_prose || in_index || declared))
        scanner_add(scanner, TEX_NAME, text.start, text.end)->upright =
            strncmp(start, "\\mathit", strlen("\\mathit")) != 0;
    else if (text.start < text.end)
        return source_fail(scanner->source, start,
                           "this could be a remark, a unit or a name; remove it, or declare a "
                           "name with vars");
    scanner->at = after;
    return true;
}

/* Past the [2pt] that may follow the end of a row. */
static const char *skip_row_height(const latex_scanner_t *scanner, const char *at)
{
    if (scanner_char(scanner, at) != '[')
        return at;
    const char *unit = scanner_skip(scanner, at + 1, "0123456789.- ");
    const char *end = scanner_skip_letters(scanner, unit);
    return latex_is_among(unit, end, "pt mm cm em ex") && scanner_char(scanner, end) == ']'
               ? end + 1
               : at;
}

static bool refuse_command(const latex_scanner_t *scanner, const char *start, const char *end)
{
    static const char *const FIXES[][2] = {
        {"pm mp", "write (x - a)^2 = b^2 for x = a \\pm b"},
        {"bar overline", "write \\operatorname{conj}(z) for a conjugate, or z_m for a mean"},
        {"dots ldots cdots", "write all the terms, or use \\sum"},
        {"in", "write a range as 0 \\le x \\le 1"},
        {"lg", "write \\log_{10} or \\log_2"},
        {"approx", "write ="},
        {"infty", "leave out a bound that is infinite"}};
    const char *fix = "write the formula without it";
    for (size_t k = 0; k < sizeof FIXES / sizeof *FIXES; k++)
        if (latex_is_among(start + 1, end, FIXES[k][0]))
            fix = FIXES[k][1];
    const latex_token_t command = {.start = start, .end = end - ((end[-1] & 0xe0) < ' ')};
    return source_fail(scanner->source, start, "the LaTeX command '%.*s' is not read; %s",
                       TEX_QUOTED(&command), fix);
}

static bool scan_symbol(latex_scanner_t *scanner, const char *start, const char *end)
{
    const latex_command_t *symbol = find_command(SYMBOLS, start + 1, end);
    if (!symbol)
        return refuse_command(scanner, start, end);
    if (latex_is_among(start + 1, end, "[ ( ] )")) {
        scanner->math += start[1] == '[' || start[1] == '(' ? 1 : -1;
        scanner->has_delimiters = true;
    }
    latex_token_t *token = scanner_add(scanner, symbol->kind, start, end);
    token->meaning = symbol->meaning;
    token->bracket = symbol->bracket;
    if (symbol->side)
        token->side = symbol->side;
    return true;
}

/* Passes over a command that gives no token. False if it is none of those. */
static bool pass_looks(latex_scanner_t *scanner, const char *name, const char *end)
{
    const bool opens = latex_is_among(name, end, OPENERS);
    if (opens || latex_is_among(name, end, CLOSERS)) {
        const char *delimiter = scanner_skip(scanner, end, " ");
        if (scanner_char(scanner, delimiter) == '.')
            scanner->at = delimiter + 1;
        else
            scanner->coming.side = opens ? 'l' : 'r';
        return true;
    }
    if (name == end || isspace((unsigned char)*name) || latex_is_among(name, end, SPACES)) {
        scanner->coming.spaced = scanner->coming.apart = true;
        return true;
    }
    return latex_is_among(name, end, LOOKS);
}

bool latex_scan_command(latex_scanner_t *scanner)
{
    const char *start = scanner->at, *name = start + 1;
    const char first = scanner_char(scanner, name);
    const char *end = isalpha((unsigned char)first) ? scanner_skip_letters(scanner, name)
                                                    : name + (first > 0 && first < 0x7f);
    const char *function = find_function(name, end);
    latex_token_t ignored;
    scanner->at = end;
    if (pass_looks(scanner, name, end))
        return true;
    scanner->coming.spaced = true;
    if (latex_is_among(name, end, "label tag hspace"))
        return take_argument(scanner, &ignored);
    if (latex_is_among(name, end, "begin end"))
        return scan_environment(scanner, start, first == 'b');
    if (latex_is_among(name, end, "text textrm mbox mathrm mathit operatorname"))
        return scan_text(scanner, start, latex_is_among(name, end, "text textrm mbox"));
    if (function)
        scanner_add(scanner, TEX_FUNCTION, name, end)->meaning = function;
    else if (latex_is_among(name, end, GREEK))
        scanner_add(scanner, TEX_NAME, name, end);
    else if (first == '\\')
        scanner_add(scanner, TEX_ROW, start, skip_row_height(scanner, end));
    else
        return scan_symbol(scanner, start, end);
    return true;
}
