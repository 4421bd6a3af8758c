/* Mixed volumes and resultant matrices. "Slide" refers to Emiris, Computational Algebra. */
#include "method/resultant/matrix.h"
#include "polytope/cells.h"
#include "support.h"

static slong volume_of(const char *text, bool affine, random_t *random)
{
    system_t system;
    context_t context;
    fmpz_t volume;
    parse_system(&system, text);
    context_init(&context, random_next(random));
    fmpz_init_set_si(volume, -1);
    mixed_volume(volume, &system, affine, &context);
    system_clear(&system);
    return fmpz_get_si(volume);
}

#define F1 "1 + x*y + x^2*y + x;"
#define F2 "y + x^2*y^2 + x^2*y + x;"
#define F3 "1 + y + x*y + x;"

static void slide_79(random_t *random)
{
    CHECK(volume_of(F2 F3, false, random) == 4, "f2, f3");
    CHECK(volume_of(F1 F3, false, random) == 3, "f1, f3");
    CHECK(volume_of(F1 F2, false, random) == 4, "f1, f2");
    system_t system;
    parse_system(&system, F1 F2 F3);
    for (int trial = 0; trial < 20; trial++) {
        resultant_t matrix;
        slong last = 0;
        CHECK(resultant_init_sparse(&matrix, &system, false, 100, random), "trial %d", trial);
        for (slong r = 0; r < matrix.size; r++)
            last += matrix.rows.items[r].source == 2;
        CHECK(matrix.size >= 4 + 3 + 4 && matrix.size <= 17, "%ld rows", matrix.size);
        CHECK(last == 4, "%ld rows of the last equation", last);
        resultant_clear(&matrix);
    }
    system_clear(&system);
}

/* The mixed volume of boxes is the permanent of their sides. */
static void boxes_give_permanents(random_t *random)
{
    for (int trial = 0; trial < 30; trial++) {
        text_t text = {0};
        slong sides[3][3], permanent = 0;
        for (int k = 0; k < 9; k++) {
            sides[k / 3][k % 3] = (slong)random_below(random, 4);
            text_printf(&text, "(1 + x%d)^%ld%s", k % 3, sides[k / 3][k % 3],
                        k % 3 < 2 ? "*" : "\n");
        }
        for (int a = 0; a < 3; a++)
            for (int step = 1; step < 3; step++)
                permanent += sides[0][a] * sides[1][(a + step) % 3] * sides[2][(a + 2 * step) % 3];
        CHECK(volume_of(text.data, false, random) == permanent, "%s", text.data);
        text_clear(&text);
    }
}

static void origin_counts_zero_coordinates(random_t *random)
{
    CHECK(volume_of("x^2 - x; y^3 - y", false, random) == 2, "in the torus");
    CHECK(volume_of("x^2 - x; y^3 - y", true, random) == 6, "in all");
}

static void flat_lifting_is_redrawn(random_t *random)
{
    system_t system;
    supports_t supports;
    cells_t cells;
    context_t context;
    parse_system(&system, "(1 + x + y)^2; (1 + x + y)^3");
    context_init(&context, random_next(random));
    supports_init(&supports, &system, 2, random);
    memset(supports.heights, 0, supports.start[2] * sizeof(double));
    CHECK(cells_find(&cells, &supports, 0, &context) && fmpz_equal_si(cells.volume, 6), "2 by 3");
    cells_clear(&cells);
    supports_clear(&supports);
    system_clear(&system);
}

const test_t TESTS[] = {{"the volumes and the matrix of slide 79", slide_79},
                        {"boxes give permanents", boxes_give_permanents},
                        {"the origin counts zero coordinates", origin_counts_zero_coordinates},
                        {"a flat lifting is redrawn", flat_lifting_is_redrawn},
                        {0}};
