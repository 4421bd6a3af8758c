/* One system, written in several forms, has the same roots. */
#include "support.h"

enum { MOST_UNKNOWNS = 4 };

typedef enum {
    FORM_PLAIN,
    FORM_EXPANDED,
    FORM_LETS,
    FORM_FRACTIONS,
    FORM_PERMUTED,
    FORM_SURPLUS,
    FORMS
} form_t;

/* Equation i is a[i] b[i]^power[i] = c[i]. */
typedef struct {
    slong n;
    text_t a[MOST_UNKNOWNS], b[MOST_UNKNOWNS], c[MOST_UNKNOWNS];
    slong power[MOST_UNKNOWNS];
} pieces_t;

/* Some are triangular, some have a linear equation, and some a product or a power that is zero. */
static void pieces_init(pieces_t *pieces, slong n, random_t *random)
{
    *pieces = (pieces_t){.n = n};
    const bool triangular = random_below(random, 3) == 0;
    for (slong i = 0; i < n; i++) {
        const slong used = triangular ? FLINT_MIN(n, 2 * (i / 2) + 2) : n;
        add_random_poly(pieces->a + i, used, 1, 100, random);
        add_random_poly(pieces->b + i, used, 1, 100, random);
        pieces->power[i] = (slong)random_below(random, n < 4 ? 3 : 2);
        if (random_below(random, 4) == 0)
            text_add(pieces->c + i, "0");
        else
            add_random_poly(pieces->c + i, used, 1, 100, random);
    }
}

static void pieces_clear(pieces_t *pieces)
{
    for (slong i = 0; i < pieces->n; i++) {
        text_clear(pieces->a + i);
        text_clear(pieces->b + i);
        text_clear(pieces->c + i);
    }
}

/* A divisor that is zero at no root, since its coefficients are large and random. */
static void add_divisor(text_t *text, slong n, random_t *random)
{
    text_printf(text, "(%ld + %ld*x1 + %ld*x%ld)", random_signed(random, 1000003),
                random_signed(random, 1000003), 1000004 + random_signed(random, 1000), n);
}

static void add_equation(text_t *text, const pieces_t *pieces, slong i, form_t form,
                         random_t *random)
{
    const char *a = pieces->a[i].data, *b = pieces->b[i].data, *c = pieces->c[i].data;
    text_t divisor = {0};
    add_divisor(&divisor, pieces->n, random);
    if (form == FORM_LETS)
        text_printf(text, "let u%ld = %s\nlet v%ld = u%ld^%ld\nlet w%ld = %s*v%ld\nw%ld = %s\n", i,
                    b, i, i, pieces->power[i], i, a, i, i, c);
    else if (form == FORM_FRACTIONS)
        text_printf(text, "%s/%s*%s^%ld = %s/%s\n", a, divisor.data, b, pieces->power[i], c,
                    divisor.data);
    else
        text_printf(text, "%s*%s^%ld = %s\n", a, b, pieces->power[i], c);
    text_clear(&divisor);
}

static void expand(text_t *text, slong n)
{
    system_t system;
    parse_system(&system, text->data);
    text_truncate(text, 0);
    add_variables(text, n);
    for (slong i = 0; i < system.length; i++) {
        poly_to_text(text, system.polys + i, NULL, "I");
        text_add(text, "\n");
    }
    system_clear(&system);
}

static void write_form(text_t *text, const pieces_t *pieces, form_t form, random_t *random)
{
    const slong n = pieces->n;
    text_truncate(text, 0);
    add_variables(text, n);
    if (form == FORM_SURPLUS) {
        for (slong i = 0; i < n; i++) {
            text_add(text, " + ");
            add_random_poly(text, n, 1, 100, random);
            text_printf(text, "*(%s*%s^%ld - %s)", pieces->a[i].data, pieces->b[i].data,
                        pieces->power[i], pieces->c[i].data);
        }
        text_add(text, "\n");
    }
    for (slong i = 0; i < n; i++)
        add_equation(text, pieces, form == FORM_PERMUTED ? n - 1 - i : i, form, random);
    if (form == FORM_EXPANDED)
        expand(text, n);
}

/* Residuals are those of the equations as written, and so differ. */
static void drop_last_column(text_t *table)
{
    slong length = 0, line = 0;
    for (slong k = 0; k < table->length; k++) {
        const char c = table->data[k];
        while (c == '\n' && line > 0 && length > line && table->data[length - 1] != '\t')
            length--;
        table->data[length++] = c;
        line = c == '\n' ? length : line;
    }
    text_truncate(table, length);
}

static void forms_have_the_same_roots(random_t *random)
{
    text_t text = {0}, expected = {0}, found = {0};
    for (int trial = 0; trial < 80; trial++) {
        pieces_t pieces;
        pieces_init(&pieces, 1 + trial % MOST_UNKNOWNS, random);
        write_form(&text, &pieces, FORM_EXPANDED, random);
        CHECK(solve_to_text(&expected, text.data, "groebner", 0), "%s", text.data);
        drop_last_column(&expected);
        for (form_t form = FORM_PLAIN; form < FORMS; form++) {
            const char *method = trial % 3 == 2 ? "homotopy" : "auto";
            write_form(&text, &pieces, form, random);
            solve_to_text(&found, text.data, method, random_next(random));
            drop_last_column(&found);
            CHECK(strcmp(found.data, expected.data) == 0, "%s on\n%s\ngives\n%s\nand not\n%s",
                  method, text.data, found.data, expected.data);
        }
        pieces_clear(&pieces);
    }
    text_clear(&text);
    text_clear(&expected);
    text_clear(&found);
}

const test_t TESTS[] = {{"expanded, with lets, as fractions, permuted or with a surplus equation",
                         forms_have_the_same_roots},
                        {0}};
