/* Linear algebra and lifting modulo primes, against FLINT's plain routines. */
#include "modular/characteristic.h"
#include "modular/echelon.h"
#include "modular/grid.h"
#include "modular/krylov.h"
#include "modular/lift.h"
#include "support.h"

/* Entries near p are the worst for the kernels' delayed reductions. */
static void random_matrix(nmod_mat_t a, slong rows, slong columns, ulong p, random_t *random)
{
    const ulong percent = 1 + random_below(random, 120), spread = random_below(random, 2) ? p : 3;
    nmod_mat_init(a, rows, columns, p);
    for (slong r = 0; r < rows; r++)
        for (slong c = 0; c < columns; c++)
            if (random_below(random, 100) < percent)
                nmod_mat_entry(a, r, c) = p - 1 - random_below(random, spread);
}

static row_t *rows_of(const nmod_mat_t a)
{
    row_t *rows = NEW(row_t, a->r);
    for (slong r = 0; r < a->r; r++) {
        row_init(rows + r, a->c);
        for (slong c = 0; c < a->c; c++)
            row_push(rows + r, c, nmod_mat_entry(a, r, c));
    }
    return rows;
}

static void echelon_is_rref(random_t *random)
{
    for (int trial = 0; trial < 200; trial++) {
        const ulong p = trial % 2 ? 2147483629 : field_draw(&(system_t){0}, random).mod.n;
        nmod_mat_t a;
        echelon_t echelon;
        random_matrix(a, 1 + trial % 70, 1 + (slong)random_below(random, 70), p, random);
        row_t *rows = rows_of(a);
        echelon_init(&echelon, a->c, a->mod);
        if (trial % 3)
            echelon_extend(&echelon, rows, a->r, NULL);
        else
            echelon_extend_randomly(&echelon, rows, a->r, random);
        echelon_finish(&echelon);
        CHECK(echelon.rank == nmod_mat_rref(a), "trial %d", trial);
        for (slong r = 0; r < echelon.rank; r++)
            for (slong k = 0; k < echelon.found[r].length; k++)
                nmod_mat_entry(a, r, echelon.found[r].columns[k]) ^= echelon.found[r].values[k];
        CHECK(nmod_mat_is_zero(a), "trial %d", trial);
        echelon_clear(&echelon);
        row_vec_clear(rows, a->r);
        nmod_mat_clear(a);
    }
}

/* A matrix with a repeated block has a minimal polynomial of lower degree. */
static void characteristic_is_flints(random_t *random)
{
    for (int trial = 0; trial < 100; trial++) {
        const nmod_t mod = field_draw(&(system_t){0}, random).mod;
        const slong block = 1 + trial % 33, size = block * (1 + trial % 3);
        nmod_mat_t a, b;
        random_matrix(b, block, block, mod.n, random);
        nmod_mat_init(a, size, size, mod.n);
        for (slong r = 0; r < size; r++)
            for (slong c = r - r % block; c < r - r % block + block; c++)
                nmod_mat_entry(a, r, c) = nmod_mat_entry(b, r % block, c % block);
        nmod_poly_struct *p = nmod_poly_vec_init(2, mod);
        const operator_t op = {size, 0, mod, rows_of(a)};
        operator_characteristic(p, &op, random);
        nmod_mat_charpoly(p + 1, a);
        CHECK(nmod_poly_equal(p, p + 1), "trial %d", trial);
        nmod_poly_vec_clear(p, 2);
        row_vec_clear(op.rows, size);
        nmod_mat_clear(a);
        nmod_mat_clear(b);
    }
}

static void row_kernels(random_t *random)
{
    for_each_kernel(echelon_is_rref, random);
    for_each_kernel(characteristic_is_flints, random);
}

enum { LIFTED = 12 };

static bool fickle_image(ulong *residues, const field_t *field, random_t *random, const void *data)
{
    bool ok = random_below(random, 8) > 0;
    for (slong k = 0; k < LIFTED; k++)
        ok &= field_reduce(residues + k, field, (const number_t *)data + k);
    return ok;
}

static void lifting_recovers_numbers(random_t *random)
{
    system_t system;
    parse_system(&system, "vars x; x - I");
    for (int trial = 0; trial < 20; trial++) {
        number_t *numbers = number_vec_init(LIFTED);
        for (slong k = 1; k < LIFTED; k++) {
            fmpq_set_si(numbers[k].re, random_signed(random, 999), 1 + random_below(random, 999));
            fmpq_set_si(numbers[k].im, random_signed(random, 999), 1 + random_below(random, 999));
            number_pow(numbers + k, numbers + k, random_below(random, 1 + 5 * trial));
        }
        context_t context;
        context_init(&context, random_next(random));
        context.threads = 1 + trial % 3;
        number_t *found = lift_numbers(&(lift_t){LIFTED, &system, fickle_image, numbers}, &context);
        for (slong k = 0; k < LIFTED; k++)
            CHECK(found && number_equal(found + k, numbers + k), "trial %d", trial);
        number_vec_clear(found, found ? LIFTED : 0);
        number_vec_clear(numbers, LIFTED);
    }
    system_clear(&system);
}

/* One prime in eight is bad for one of the numbers, and nothing shows it. */
static bool lying_image(ulong *residues, const field_t *field, random_t *random, const void *data)
{
    const bool ok = fickle_image(residues, field, random, data);
    const uint64_t hash = random_mix(field->mod.n, 0);
    if (hash % 8 == 0)
        residues[hash / 8 % LIFTED] = random_below(random, field->mod.n);
    return ok;
}

static void lifting_outvotes_bad_primes(random_t *random)
{
    const system_t real = {0};
    for (int trial = 0; trial < 20; trial++) {
        number_t *numbers = number_vec_init(LIFTED);
        for (slong k = 0; k < LIFTED; k++) {
            fmpq_set_si(numbers[k].re, random_signed(random, 999), 1 + random_below(random, 999));
            number_pow(numbers + k, numbers + k, 20 + random_below(random, 1 + 20 * trial));
        }
        context_t context;
        context_init(&context, random_next(random));
        const lift_t lift = {
            .length = LIFTED, .system = &real, .image = lying_image, .data = numbers};
        number_t *found = lift_numbers(&lift, &context);
        for (slong k = 0; k < LIFTED; k++)
            CHECK(found && number_equal(found + k, numbers + k), "trial %d", trial);
        number_vec_clear(found, found ? LIFTED : 0);
        number_vec_clear(numbers, LIFTED);
    }
}

typedef struct {
    const number_t *numbers;
    slong images;
} counted_t;

static bool counted_image(ulong *residues, const field_t *field, random_t *random, const void *data)
{
    counted_t *counted = (counted_t *)data;
    bool ok = random != NULL;
    for (slong k = 0; k < LIFTED; k++)
        ok &= field_reduce(residues + k, field, counted->numbers + k);
    counted->images++;
    return ok;
}

static void random_whole_number(number_t *z, slong parts, slong bits, random_t *random)
{
    number_set_si(z, 0, 0);
    for (slong k = 0; k < parts * bits; k++) {
        fmpz *part = fmpq_numref(k < bits ? z->re : z->im);
        fmpz_mul_2exp(part, part, 1);
        fmpz_add_ui(part, part, random_below(random, 2));
    }
}

/* A prime has over 30 bits. Fraction by fraction, real numbers would take 2 h / 31 images, and
   complex ones 8 h / 31. Numbers that are multiples of one another give the lattice no hold. */
static void lifting_shares_denominators(random_t *random)
{
    enum { BITS = 6000 };
    system_t systems[2] = {0};
    parse_system(systems + 1, "vars x; x - I");
    for (int trial = 0; trial < 12; trial++) {
        const slong parts = 1 + trial % 2;
        const bool related = trial % 6 >= 4;
        number_t *numbers = number_vec_init(LIFTED), *scale = number_vec_init(1);
        random_whole_number(scale, parts, BITS, random);
        number_inv(scale, scale);
        for (slong k = 0; k < LIFTED; k++) {
            random_whole_number(numbers + k, parts, related && k > 0 ? 2 : BITS, random);
            number_mul(numbers + k, numbers + k, related && k > 0 ? numbers : scale);
        }
        context_t context;
        context_init(&context, random_next(random));
        counted_t counted = {.numbers = numbers};
        const lift_t lift = {LIFTED, systems + parts - 1, counted_image, &counted, 1e7};
        number_t *found = lift_numbers(&lift, &context);
        for (slong k = 0; k < LIFTED; k++)
            CHECK(found && number_equal(found + k, numbers + k), "trial %d", trial);
        const double enough = (parts == 1 ? 1.2 : 3) * BITS / 30;
        CHECK(related || (double)counted.images < 1.2 * enough, "trial %d: %ld images", trial,
              counted.images);
        number_vec_clear(found, found ? LIFTED : 0);
        number_vec_clear(numbers, LIFTED);
        number_vec_clear(scale, 1);
    }
    system_clear(systems + 1);
}

static bool failing_image(ulong *residues, const field_t *field, random_t *random, const void *data)
{
    return fickle_image(residues, field, random, data) && false;
}

static void lifting_can_pause(random_t *random)
{
    const system_t real = {0};
    const uint64_t seed = random_next(random);
    number_t *numbers = number_vec_init(LIFTED);
    for (slong k = 0; k < LIFTED; k++) {
        fmpq_set_si(numbers[k].re, 2 + k, 101);
        number_pow(numbers + k, numbers + k, 100);
    }
    lift_t lift = {
        .length = LIFTED, .system = &real, .image = fickle_image, .data = numbers, .cost = 1e6};
    context_t context;
    double first_cost = 0;
    for (int threads = 1; threads <= 3; threads++) {
        context_init(&context, seed);
        context.threads = threads;
        lifter_t *lifter = lifter_new(&lift, &context);
        account_t account = {0};
        while (lifter_advance(lifter, &account) == WORK_PAUSED) {
            CHECK(account.spent <= account.allowed && !lifter_take(lifter), "%d threads", threads);
            account.allowed = threads * account.needed;
        }
        first_cost = threads == 1 ? account.spent : first_cost;
        CHECK(account.spent == first_cost && first_cost > 20 * lift.cost, "%d threads", threads);
        number_t *found = lifter_take(lifter);
        for (slong k = 0; k < LIFTED; k++)
            CHECK(found && number_equal(found + k, numbers + k), "%d threads", threads);
        number_vec_clear(found, found ? LIFTED : 0);
        lifter_free(lifter);
    }
    lift.image = failing_image;
    lifter_t *lifter = lifter_new(&lift, &context);
    CHECK(lifter_advance(lifter, &ACCOUNT_UNLIMITED) == WORK_EXHAUSTED, "images that all fail");
    lifter_free(lifter);
    number_vec_clear(numbers, LIFTED);
}

static void interpolation_inverts_evaluation(random_t *random)
{
    const field_t field = field_draw(&(system_t){0}, random);
    ulong *coefficients = field_random_vector(&field, 12, random), values[12] = {0}, x[2];
    grid_t grid;
    grid_init(&grid, (const slong[]){3, 4}, 2, field.mod, random);
    for (slong index = 0; index < 12; index++) {
        grid_point(x, &grid, index);
        for (slong k = 0; k < 12; k++) {
            const ulong monomial = nmod_pow_ui(x[0], k / 4, field.mod) *
                                   nmod_pow_ui(x[1], k % 4, field.mod) % field.mod.n;
            values[index] = (values[index] + coefficients[k] * monomial) % field.mod.n;
        }
    }
    grid_interpolate(values, &grid);
    CHECK(memcmp(values, coefficients, sizeof values) == 0, "modulo %lu", field.mod.n);
    grid_clear(&grid);
    flint_free(coefficients);
}

const test_t TESTS[] = {{"each row kernel agrees with FLINT", row_kernels},
                        {"lifting recovers complex fractions", lifting_recovers_numbers},
                        {"lifting outvotes bad primes", lifting_outvotes_bad_primes},
                        {"a shared denominator saves primes", lifting_shares_denominators},
                        {"a lifting can pause", lifting_can_pause},
                        {"interpolation inverts evaluation", interpolation_inverts_evaluation},
                        {0}};
