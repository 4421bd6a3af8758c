#include "support.h"

#include "simplify/blocks.h"
#include "model/model.h"

static slong *random_permutation(slong n, random_t *random)
{
    slong *order = NEW(slong, n);
    for (slong j = 0; j < n; j++) {
        const slong k = (slong)random_below(random, j + 1);
        order[j] = order[k];
        order[k] = j;
    }
    return order;
}

static void add_square(poly_t *f, slong node)
{
    number_set_si(poly_push(f, &(power_t){(int32_t)node, 2}, 1), 1, 0);
}

/* Each block is a cycle, and uses a node that depends on all earlier blocks. So only one order is
   right. Rows and unknowns are shuffled. */
static void check_planted(slong n, random_t *random)
{
    slong *row = random_permutation(n, random), *unknown = random_permutation(n, random);
    slong *block = NEW(slong, n), count = 0, earlier = -1;
    poly_t *equations = NEW(poly_t, n);
    model_t model;
    model_init(&model, NULL, n);
    for (slong first = 0, size; first < n; first += size, count++) {
        size = 1 + (slong)random_below(random, FLINT_MIN(4, n - first));
        poly_t all = {0};
        for (slong k = 0; k < size; k++) {
            block[first + k] = count;
            add_square(&all, unknown[first + k]);
            add_square(equations + row[first + k], unknown[first + k]);
            add_square(equations + row[first + k], unknown[first + (k + 1) % size]);
        }
        if (earlier >= 0) {
            add_square(equations + row[first], earlier);
            add_square(&all, earlier);
        }
        poly_normalise(&all);
        earlier = graph_add(&model.graph, NODE_SUM, &all);
    }
    for (slong i = 0; i < n; i++) {
        poly_normalise(equations + i);
        system_push(&model.equations, equations + i);
    }
    blocks_t blocks;
    blocks_init(&blocks, &model.graph, &model.equations);
    CHECK(blocks.count == count, "%ld blocks, not %ld", blocks.count, count);
    for (slong j = 0; j < n && blocks.count == count; j++) {
        bool has_row = false, has_unknown = false;
        for (slong k = blocks.start[block[j]]; k < blocks.start[block[j] + 1]; k++) {
            has_row |= blocks.rows[k] == row[j];
            has_unknown |= blocks.unknowns[k] == unknown[j];
        }
        CHECK(has_row && has_unknown, "place %ld of %ld", j, n);
    }
    blocks_clear(&blocks);
    model_clear(&model);
    poly_vec_clear(equations, n);
    flint_free(block);
    flint_free(row);
    flint_free(unknown);
}

static void planted_blocks(random_t *random)
{
    for (slong n = 1; n < 60; n++)
        check_planted(n, random);
    check_planted(3000, random);
}

static void one_block(random_t *random)
{
    (void)random;
    const char *const texts[] = {"x - 1; y - 2; x*y - 2", "x - 1; y*z - 2",
                                 "x - 1; x^2 - 1; x*y*z - 1", "x*y - 1; y*z - 2; z*x - 3"};
    for (size_t k = 0; k < sizeof texts / sizeof *texts; k++) {
        system_t system;
        blocks_t blocks;
        parse_system(&system, texts[k]);
        blocks_init(&blocks, NULL, &system);
        CHECK(blocks.count == 1 && blocks.start[1] == system.variables, "%s", texts[k]);
        blocks_clear(&blocks);
        system_clear(&system);
    }
}

const test_t TESTS[] = {{"planted blocks are found, in their order", planted_blocks},
                        {"a system with no triangular order is one block", one_block},
                        {0}};
