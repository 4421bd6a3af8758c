/* Roots are planted in systems with radicals, angles and conditions. Each test writes its functions
   twice: as text for psolve, and as calls of Arb that check every printed root. */
#include "support.h"

enum { CASES = 60, DIGITS = 40, BITS = 256, UNKNOWNS = 2 };
/* The binary logarithms of sizes that count as zero: at a printed point, and beside a root. A
   cube root near zero keeps a third of the digits. */
enum { NEGLIGIBLE = -110, SMALL_RESIDUAL = -30 };

typedef enum { TERM_SQRT, TERM_POWER, TERM_CBRT, TERM_ABS, TERM_SIN, TERM_COS, TERM_TAN } term_kind;

/* A function of slope x + other y + shift, where x is the unknown of the term's own equation. */
typedef struct {
    term_kind kind;
    slong slope, other, shift;
} call_t;

/* Unknown j is planted at planted[j], which for an angle is in twelfths of a turn. Equation j is
   call j + weight j times a partner = its value there. */
typedef struct {
    bool angles, real;
    slong planted[UNKNOWNS], weights[UNKNOWNS];
    call_t calls[UNKNOWNS];
    bool has_edge; /* the condition x + y >= its planted value */
} puzzle_t;

static bool is_below(const arb_t x, slong exponent)
{
    mag_t size;
    mag_init(size);
    arb_get_mag(size, x);
    const bool below = mag_cmp_2exp_si(size, exponent) < 0;
    mag_clear(size);
    return below;
}

static bool is_small(const acb_t z, slong exponent)
{
    return is_below(acb_realref(z), exponent) && is_below(acb_imagref(z), exponent);
}

static void apply(acb_t z, term_kind kind)
{
    if (is_below(acb_imagref(z), NEGLIGIBLE))
        arb_zero(acb_imagref(z));
    if (kind <= TERM_ABS && is_small(z, NEGLIGIBLE)) {
        acb_zero(z);
    } else if (kind == TERM_SQRT) {
        acb_sqrt(z, z, BITS);
    } else if (kind == TERM_CBRT && acb_is_real(z) && arb_is_negative(acb_realref(z))) {
        acb_neg(z, z);
        acb_root_ui(z, z, 3, BITS);
        acb_neg(z, z);
    } else if (kind == TERM_CBRT || kind == TERM_POWER) {
        acb_root_ui(z, z, kind == TERM_CBRT ? 3 : 4, BITS);
        acb_pow_ui(z, z, kind == TERM_CBRT ? 1 : 3, BITS);
    } else if (kind == TERM_ABS) {
        acb_abs(acb_realref(z), z, BITS);
        arb_zero(acb_imagref(z));
    } else if (kind == TERM_TAN) {
        acb_mul_2exp_si(z, z, -1);
        acb_tan(z, z, BITS);
    } else {
        (kind == TERM_SIN ? acb_sin : acb_cos)(z, z, BITS);
    }
}

/* The partner of equation j is the other unknown, or its sine or cosine. */
static void left_side(acb_t value, const puzzle_t *puzzle, slong j, acb_srcptr x)
{
    const call_t *call = puzzle->calls + j;
    acb_t partner;
    acb_init(partner);
    acb_set_si(value, call->shift);
    acb_addmul_si(value, x + j, call->slope, BITS);
    acb_addmul_si(value, x + 1 - j, call->other, BITS);
    apply(value, call->kind);
    acb_set(partner, x + 1 - j);
    if (puzzle->angles)
        apply(partner, j ? TERM_SIN : TERM_COS);
    acb_addmul_si(value, partner, puzzle->weights[j], BITS);
    acb_clear(partner);
}

static void spell_side(text_t *text, const puzzle_t *puzzle, slong j, const char *const *x)
{
    static const char *const OPEN[] = {"sqrt(", "(", "cbrt(", "abs(", "sin(", "cos(", "tan(("};
    static const char *const CLOSE[] = {")", ")^0.75", ")", ")", ")", ")", ")/2)"};
    const call_t *call = puzzle->calls + j;
    text_printf(text, "%s(%ld)*%s + (%ld)*%s + (%ld)%s + (%ld)*%s(%s)", OPEN[call->kind],
                call->slope, x[j], call->other, x[1 - j], call->shift, CLOSE[call->kind],
                puzzle->weights[j],
                !puzzle->angles ? ""
                : j             ? "sin"
                                : "cos",
                x[1 - j]);
}

static void spell(text_t *text, const puzzle_t *puzzle)
{
    text_t planted[UNKNOWNS] = {{0}};
    for (slong j = 0; j < UNKNOWNS; j++)
        text_printf(planted + j, puzzle->angles ? "(%ld*pi/6)" : "(%ld)", puzzle->planted[j]);
    const char *const names[] = {"x", "y"}, *const values[] = {planted[0].data, planted[1].data};
    text_add(text, "vars x, y\n");
    for (slong j = 0; j < UNKNOWNS; j++) {
        spell_side(text, puzzle, j, names);
        text_add(text, " = ");
        spell_side(text, puzzle, j, values);
        text_add(text, "\n");
    }
    if (puzzle->has_edge)
        text_printf(text, "x + y >= %s + %s\n", values[0], values[1]);
    for (slong j = 0; j < UNKNOWNS; j++)
        text_clear(planted + j);
}

static void get_planted(acb_ptr x, const puzzle_t *puzzle)
{
    for (slong j = 0; j < UNKNOWNS; j++) {
        acb_one(x + j);
        if (puzzle->angles)
            acb_const_pi(x + j, BITS);
        acb_mul_si(x + j, x + j, puzzle->planted[j], BITS);
        acb_div_ui(x + j, x + j, puzzle->angles ? 6 : 1, BITS);
    }
}

static bool is_in_principal_range(const acb_t angle)
{
    arb_t turn;
    arb_init(turn);
    arb_const_pi(turn, BITS);
    arb_div(turn, acb_realref(angle), turn, BITS);
    const double half_turns = arf_get_d(arb_midref(turn), ARF_RND_NEAR);
    arb_clear(turn);
    return -1 < half_turns && half_turns <= 1;
}

/* Checks a printed root, and returns whether it is the planted one. */
static bool check_root(const puzzle_t *puzzle, const printed_t *root, const char *text)
{
    acb_ptr x = _acb_vec_init(UNKNOWNS), planted = _acb_vec_init(UNKNOWNS);
    acb_t value, target;
    acb_init(value);
    acb_init(target);
    get_planted(planted, puzzle);
    for (slong j = 0; j < UNKNOWNS; j++)
        decimal_get_acb(x + j, root->parts + 2 * j, BITS);
    for (slong j = 0; j < UNKNOWNS; j++) {
        left_side(value, puzzle, j, x);
        left_side(target, puzzle, j, planted);
        acb_sub(value, value, target, BITS);
        CHECK(is_small(value, SMALL_RESIDUAL), "a false root of\n%s", text);
        CHECK(!puzzle->angles || is_in_principal_range(x + j), "an angle out of range in\n%s",
              text);
    }
    CHECK(root->real || !puzzle->real, "a root that is not real in\n%s", text);
    _acb_vec_sub(x, x, planted, UNKNOWNS, BITS);
    acb_add(value, x, x + 1, BITS);
    CHECK(!puzzle->has_edge || is_small(value, NEGLIGIBLE) || arb_is_positive(acb_realref(value)),
          "a root beyond the edge of\n%s", text);
    const bool is_planted = is_small(x, NEGLIGIBLE) && is_small(x + 1, NEGLIGIBLE);
    acb_clear(value);
    acb_clear(target);
    _acb_vec_clear(x, UNKNOWNS);
    _acb_vec_clear(planted, UNKNOWNS);
    return is_planted;
}

/* Returns false if the system happens to have a curve, on which the planted root may lie. */
static bool check_puzzle(const puzzle_t *puzzle, random_t *random)
{
    text_t text = {0};
    model_t model;
    context_t context;
    answer_t answer = {0};
    spell(&text, puzzle);
    parse_input(&model, text.data);
    context_init(&context, random_next(random));
    const bool ok = solve_model(&answer, &model, &(solve_options_t){.digits = DIGITS}, &context);
    CHECK(ok, "%s in\n%s", text_string(&context.error), text.data);
    slong found = 0;
    for (slong k = 0; ok && k < answer.length; k++)
        found += check_root(puzzle, answer.roots + k, text.data);
    const bool is_finite = answer.dimension <= 0;
    CHECK(found == 1 || !is_finite, "the planted root occurs %ld times in\n%s", found, text.data);
    CHECK(answer.distinct == answer.length, "the count differs from the rows of\n%s", text.data);
    answer_clear(&answer);
    context_clear(&context);
    model_clear(&model);
    text_clear(&text);
    return is_finite;
}

static slong random_nonzero(random_t *random, ulong bound)
{
    return (random_below(random, 2) ? 1 : -1) * (slong)(1 + random_below(random, bound));
}

static void check_puzzles(void (*draw)(puzzle_t *puzzle, slong j, random_t *random), bool angles,
                          random_t *random)
{
    slong finite = 0;
    for (int k = 0; k < CASES; k++) {
        puzzle_t puzzle = {.angles = angles, .has_edge = random_below(random, 3) == 0};
        puzzle.real = puzzle.has_edge;
        for (slong j = 0; j < UNKNOWNS; j++) {
            const bool at_pi = angles && random_below(random, 3) == 0;
            puzzle.planted[j] = at_pi ? 6 : random_signed(random, 5);
            puzzle.weights[j] = random_nonzero(random, 5);
        }
        for (slong j = 0; j < UNKNOWNS; j++)
            draw(&puzzle, j, random);
        finite += check_puzzle(&puzzle, random);
    }
    CHECK(finite > CASES / 2, "only %ld systems have finitely many roots", finite);
}

/* The planted radicand is on the cut, at the branch point, or positive. */
static void draw_radical(puzzle_t *puzzle, slong j, random_t *random)
{
    static const slong RADICANDS[] = {-4, -1, -1, 0, 1, 2};
    call_t *call = puzzle->calls + j;
    call->kind = (term_kind)random_below(random, TERM_ABS + 1);
    call->slope = random_nonzero(random, 3);
    call->other = random_signed(random, 1);
    call->shift = RADICANDS[random_below(random, sizeof RADICANDS / sizeof *RADICANDS)] -
                  call->slope * puzzle->planted[j] - call->other * puzzle->planted[1 - j];
    puzzle->real |= call->kind == TERM_ABS;
}

static void draw_circular(puzzle_t *puzzle, slong j, random_t *random)
{
    call_t *call = puzzle->calls + j;
    call->kind = (term_kind)(TERM_SIN + random_below(random, 3));
    call->slope = random_nonzero(random, 2);
    call->other = random_signed(random, 1);
    const slong planted = call->slope * puzzle->planted[j] + call->other * puzzle->planted[1 - j];
    if (call->kind == TERM_TAN && labs(planted) % 12 == 6)
        call->kind = TERM_COS; /* the tangent has a pole there */
}

static void planted_radicals(random_t *random)
{
    check_puzzles(draw_radical, false, random);
}

static void planted_angles(random_t *random)
{
    check_puzzles(draw_circular, true, random);
}

const test_t TESTS[] = {
    {"a root planted among radicals is found, and no false one", planted_radicals},
    {"a root planted among angles is found, and no false one", planted_angles},
    {0},
};
