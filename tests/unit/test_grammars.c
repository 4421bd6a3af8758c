/* Prints random syntax trees in each language, and reads them back. The model must have the value
   that Arb's power series give the tree, and so must its derivatives. */
#include "read/tree.h"
#include "support.h"

enum { CASES = 400, DEPTH = 4, BITS = 256, ORDERS = 5 };

static const char *const FUNCTIONS[] = {"sqrt", "sin",  "cos",  "tan",   "cot",   "sec",  "csc",
                                        "exp",  "log",  "log2", "asin",  "log10", "acos", "atan",
                                        "sinh", "cosh", "tanh", "asinh", "atanh", "sech"};
enum { FUNCTION_COUNT = sizeof FUNCTIONS / sizeof *FUNCTIONS };

static tree_t *random_leaf(forest_t *forest, random_t *random)
{
    static const char *const LEAVES[] = {"x", "x", "x", "y", "2", "3", "0.5", "1.25e1", "pi", "I"};
    const ulong k = random_below(random, sizeof LEAVES / sizeof *LEAVES);
    return tree_new(forest,
                    k < 4   ? TREE_NAME
                    : k < 8 ? TREE_NUMBER
                            : TREE_BUILTIN,
                    NULL, LEAVES[k], -1);
}

static tree_t *random_tree(forest_t *forest, int depth, random_t *random)
{
    const ulong choice = depth == 0 ? 0 : random_below(random, 8);
    if (choice == 0)
        return random_leaf(forest, random);
    if (choice < 3) {
        const char *name = FUNCTIONS[random_below(random, FUNCTION_COUNT)];
        return tree_add(tree_new(forest, TREE_BUILTIN, NULL, name, -1),
                        random_tree(forest, depth - 1, random));
    }
    const tree_kind kind = choice == 3 ? TREE_POWER : choice < 6 ? TREE_SUM : TREE_PRODUCT;
    tree_t *tree = tree_new(forest, kind, NULL, NULL, 0);
    const slong count =
        kind == TREE_POWER ? 2 : (kind == TREE_PRODUCT) + 1 + (slong)random_below(random, 2);
    for (slong k = 0; k < count; k++) {
        const bool is_exponent = kind == TREE_POWER && k == 1;
        tree_t *child =
            random_tree(forest, is_exponent ? (int)random_below(random, 2) : depth - 1, random);
        child->inverted =
            (kind == TREE_SUM || (kind == TREE_PRODUCT && k > 0)) && random_below(random, 2);
        tree_add(tree, child);
    }
    return tree;
}

/* The point lies on no cut. */
static void set_unknown(acb_t value, const char *name)
{
    acb_set_d_d(value, *name == 'x' ? 0.4375 : -0.8125, *name == 'x' ? 0.28125 : 0.15625);
}

/* log(u + sqrt(u^2 + 1)) */
static void asinh_series(acb_poly_t u)
{
    acb_poly_t root;
    acb_poly_init(root);
    acb_poly_mullow(root, u, u, ORDERS, BITS);
    acb_poly_add_si(root, root, 1, BITS);
    acb_poly_sqrt_series(root, root, ORDERS, BITS);
    acb_poly_add(u, u, root, BITS);
    acb_poly_log_series(u, u, ORDERS, BITS);
    acb_poly_clear(root);
}

static void times_unit(acb_poly_t u, slong sign)
{
    for (slong k = 0; k < u->length; k++)
        (sign > 0 ? acb_mul_onei : acb_div_onei)(u->coeffs + k, u->coeffs + k);
}

static void apply_series(acb_poly_t u, const char *name)
{
    static const struct {
        const char *name;
        void (*series)(acb_poly_t, const acb_poly_t, slong, slong);
        bool rotated, inverted; /* f(I u)/I, and 1/f(u) */
    } SERIES[] = {{"sqrt", acb_poly_sqrt_series},
                  {"sin", acb_poly_sin_series},
                  {"cos", acb_poly_cos_series},
                  {"tan", acb_poly_tan_series},
                  {"cot", acb_poly_tan_series, false, true},
                  {"sec", acb_poly_cos_series, false, true},
                  {"csc", acb_poly_sin_series, false, true},
                  {"exp", acb_poly_exp_series},
                  {"log", acb_poly_log_series},
                  {"log2", acb_poly_log_series},
                  {"log10", acb_poly_log_series},
                  {"atan", acb_poly_atan_series},
                  {"sinh", acb_poly_sinh_series},
                  {"cosh", acb_poly_cosh_series},
                  {"sech", acb_poly_cosh_series, false, true},
                  {"tanh", acb_poly_tan_series, true},
                  {"atanh", acb_poly_atan_series, true},
                  {"asinh"},
                  {"asin", NULL, true},
                  {"acos", NULL, true}};
    size_t k = 0;
    while (strcmp(SERIES[k].name, name) != 0)
        k++;
    if (SERIES[k].rotated)
        times_unit(u, 1);
    if (SERIES[k].series)
        SERIES[k].series(u, u, ORDERS, BITS);
    else
        asinh_series(u);
    if (SERIES[k].rotated)
        times_unit(u, -1);
    if (SERIES[k].inverted)
        acb_poly_inv_series(u, u, ORDERS, BITS);
}

/* Whether a series that is about to enter a function starts away from the axes, where cuts lie, or
   at a small positive number. */
static bool is_off_cuts(const acb_poly_t u)
{
    if (u->length == 0)
        return false;
    const arb_struct *re = acb_realref(u->coeffs), *im = acb_imagref(u->coeffs);
    return arb_is_zero(im) ? arb_is_positive(re) && arf_cmp_si(arb_midref(re), 1) < 0
                           : !arb_contains_zero(im) && !arb_contains_zero(re);
}

static bool builtin_series(acb_poly_t u, const char *name)
{
    acb_t constant;
    acb_init(constant);
    const bool is_constant = strcmp(name, "pi") == 0 || strcmp(name, "I") == 0;
    const bool ok = is_constant || *name != 'a' || is_off_cuts(u);
    if (*name == 'I')
        acb_onei(constant);
    else
        acb_const_pi(constant, BITS);
    if (is_constant)
        acb_poly_set_acb(u, constant);
    else
        apply_series(u, name);
    if (strcmp(name, "acos") == 0) {
        acb_poly_t right_angle;
        acb_poly_init(right_angle);
        acb_mul_2exp_si(constant, constant, -1);
        acb_poly_set_acb(right_angle, constant);
        acb_poly_sub(u, right_angle, u, BITS);
        acb_poly_clear(right_angle);
    } else if (strncmp(name, "log", 3) == 0 && name[3]) {
        arb_log_ui(acb_realref(constant), strtoul(name + 3, NULL, 10), BITS);
        acb_poly_scalar_div(u, u, constant, BITS);
    }
    acb_clear(constant);
    return ok;
}

/* The series in x about the point. False if it is not finite, or too large to go on with. */
static bool tree_series(acb_poly_t value, const tree_t *tree)
{
    acb_poly_t part;
    acb_t leaf;
    acb_poly_init(part);
    acb_init(leaf);
    if (tree->kind == TREE_NUMBER)
        arb_set_d(acb_realref(leaf), strtod(tree->text, NULL));
    else if (tree->kind == TREE_NAME)
        set_unknown(leaf, tree->text);
    else
        acb_set_si(leaf, tree->kind == TREE_PRODUCT);
    acb_poly_set_acb(value, leaf);
    if (tree->kind == TREE_NAME && *tree->text == 'x')
        acb_poly_set_coeff_si(value, 1, 1);
    bool ok = true;
    for (slong k = 0; ok && k < tree->length; k++) {
        const bool inverted = tree->children[k]->inverted;
        ok = tree_series(part, tree->children[k]);
        if (tree->kind == TREE_PRODUCT)
            (inverted ? acb_poly_div_series : acb_poly_mullow)(value, value, part, ORDERS, BITS);
        else if (tree->kind == TREE_POWER && k == 1)
            acb_poly_pow_series(value, value, part, ORDERS, BITS);
        else
            (inverted ? acb_poly_sub : acb_poly_add)(value, value, part, BITS);
    }
    ok = ok && (tree->kind != TREE_BUILTIN || builtin_series(value, tree->text)) &&
         value->length > 0;
    for (slong k = 0; ok && k < value->length; k++)
        ok = acb_is_finite(value->coeffs + k) && acb_rel_accuracy_bits(value->coeffs) > BITS / 2 &&
             arf_cmpabs_2exp_si(arb_midref(acb_realref(value->coeffs)), 14) < 0;
    acb_poly_clear(part);
    acb_clear(leaf);
    return ok;
}

/* A language: its name as an input format, and how it writes an equation in x and y whose left side
   less its right is the tree. It may choose among spellings at random. */
typedef struct {
    const char *format;
    void (*print)(text_t *text, const tree_t *tree, random_t *random);
} printer_t;

/* With no more parentheses than the grammar needs. A place takes the kinds from `least` on, of sum,
   product and power. */
static void print_psolve_at(text_t *text, const tree_t *tree, tree_kind least, random_t *random)
{
    const bool is_operation = tree->kind >= TREE_SUM;
    const bool grouped = is_operation && tree->kind < least;
    text_add(text, is_operation ? "" : tree->text);
    text_add(text, grouped || (!is_operation && tree->length > 0) ? "(" : "");
    for (slong k = 0; k < tree->length; k++) {
        const tree_t *child = tree->children[k];
        tree_kind place = is_operation ? tree->kind + 1 : TREE_SUM;
        if (tree->kind == TREE_SUM) {
            text_add(text, child->inverted ? " - " : k > 0 ? " + " : "");
        } else if (tree->kind == TREE_PRODUCT && k > 0) {
            text_add(text, child->inverted ? "/" : random_below(random, 2) ? "*" : " · ");
        } else if (k > 0) {
            text_add(text, random_below(random, 2) ? "^" : "**");
            const bool is_signed = child->kind == TREE_SUM && child->length == 1 &&
                                   child->children[0]->kind != TREE_PRODUCT;
            place = is_signed ? TREE_SUM : TREE_POWER;
        }
        print_psolve_at(text, child, place, random);
    }
    text_add(text, grouped || (!is_operation && tree->length > 0) ? ")" : "");
}

static void print_psolve(text_t *text, const tree_t *tree, random_t *random)
{
    static const char *const FORMS[][2] = {{"", " = 0"},
                                           {"let u = ", "\nu"},
                                           {"let f(x, y) = ", "\nf(x, y)"},
                                           {"for k = 1..1: [", "] = 0"},
                                           {"sum(k/3*(", "), k = 1..2)"}};
    const ulong form = random_below(random, sizeof FORMS / sizeof *FORMS);
    text_printf(text, "vars x, y\n%s", FORMS[form][0]);
    print_psolve_at(text, tree, TREE_SUM, random);
    text_add(text, FORMS[form][1]);
}

static const printer_t PRINTERS[] = {{"psolve", print_psolve}};

/* Returns whether the comparison was a sharp one. */
static bool check_text(const text_t *text, const char *format, const acb_t expected)
{
    read_options_t options = {0};
    CHECK(format_from_name(&options.format, format), "%s", format);
    const passage_t passage = {"text", 1, text->data, text->length};
    text_t message = {0};
    model_t model;
    bool sharp = read_input(&model, &message, &passage, &options);
    CHECK(sharp, "%s\n%s", text->data, text_string(&message));
    if (sharp) {
        const graph_t *graph = &model.graph;
        acb_ptr nodes = _acb_vec_init(graph->length + 1), value = nodes + graph->length;
        for (slong k = 0; k < graph->length; k++)
            if (k < graph->unknowns)
                set_unknown(nodes + k, model.names[k]);
            else
                graph_evaluate_node(nodes, graph, k, BITS);
        expression_acb(value, model.equations.polys, nodes, BITS);
        CHECK(model.equations.length == 1 && acb_overlaps(value, expected), "%s", text->data);
        sharp =
            acb_rel_accuracy_bits(value) > BITS / 4 && acb_rel_accuracy_bits(expected) > BITS / 4;
        _acb_vec_clear(nodes, graph->length + 1);
        model_clear(&model);
    }
    text_clear(&message);
    return sharp;
}

/* Half of the derivatives are taken in a parameter, which is then given its value. */
static void print_derivative(text_t *text, const tree_t *tree, slong order, random_t *random)
{
    const bool in_function = random_below(random, 2);
    text_printf(text, "vars x, y\n%sdiff(", in_function ? "let g(x) = " : "");
    print_psolve_at(text, tree, TREE_SUM, random);
    text_printf(text, " + 0*x, x, %ld)%s", order, in_function ? "\ng(x)" : "");
}

static void check_trees(const printer_t *printer, bool derivatives, random_t *random)
{
    slong sharp = 0;
    acb_poly_t series;
    acb_poly_init(series);
    acb_t expected;
    acb_init(expected);
    for (slong k = 0; k < CASES; k++) {
        forest_t forest = {0};
        text_t text = {0};
        const tree_t *tree = random_tree(&forest, DEPTH, random);
        const slong order = derivatives ? 1 + k % (ORDERS - 1) : 0;
        if (tree_series(series, tree)) {
            for (slong j = 0; j < order; j++)
                acb_poly_derivative(series, series, BITS);
            acb_poly_get_coeff_acb(expected, series, 0);
            if (derivatives)
                print_derivative(&text, tree, order, random);
            else
                printer->print(&text, tree, random);
            sharp += check_text(&text, printer->format, expected);
        }
        text_clear(&text);
        forest_clear(&forest);
    }
    CHECK(sharp > CASES / 2, "%s: only %ld sharp cases", printer->format, sharp);
    acb_clear(expected);
    acb_poly_clear(series);
}

static void test_trees_read_back(random_t *random)
{
    for (size_t k = 0; k < sizeof PRINTERS / sizeof *PRINTERS; k++)
        check_trees(PRINTERS + k, false, random);
}

static void test_derivatives(random_t *random)
{
    check_trees(PRINTERS, true, random);
}

const test_t TESTS[] = {{"printed trees read back to the same value", test_trees_read_back},
                        {"derivatives agree with power series", test_derivatives},
                        {0}};
