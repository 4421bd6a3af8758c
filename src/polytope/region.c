/* Exact feasibility tests on the polyhedra that the search for mixed cells meets.

   The simplex method with fraction-free pivots (Edmonds, "Systems of distinct representatives and
   linear algebra"). Every entry is a minor of the original rows, so each division is exact.

   A small fmpz is its own word, and a region that is not wide is worked on as words. Its slopes are
   then at most 2 SLOPE_LIMIT in size, and its constants 2 CONSTANT_LIMIT: a pivot checks what it
   writes against the limits, and a constraint starts as the difference of two such rows. */
#include "polytope/region.h"

__extension__ typedef __int128 product_t;

#define SLOPE_LIMIT (WORD(1) << 29) /* so that a 2 by 2 minor of slopes is a small fmpz */
#define CONSTANT_LIMIT (WORD(1) << 60)

enum { WIDE_COST = 10 }; /* of a step in fmpz, against one in words */

static fmpz *row_of(const region_t *region, slong r)
{
    return region->entries + r * region->width;
}

/* A word with the sign of x, and with its value if that is small. */
static slong clamped(fmpz x)
{
    if (x <= COEFF_MAX)
        return x;
    return mpz_sgn(COEFF_TO_PTR(x)) * COEFF_MAX;
}

/* Frees entries that are about to be overwritten as words. */
static void release(const region_t *region, fmpz *entries, slong count)
{
    if (region->wide)
        _fmpz_vec_zero(entries, count);
}

void region_clear(region_t *region)
{
    release(region, region->entries, region->rows * region->width);
    flint_free(region->entries);
    fmpz_clear(region->denominator);
}

void region_set_space(region_t *region, slong dimension)
{
    region_clear(region);
    *region = (region_t){.width = dimension + 1, .free = dimension, .denominator = {1}};
}

void region_push(region_t *region, slong constant, const int *slopes)
{
    RESERVE(region->entries, region->capacity, (region->rows + 1) * region->width);
    fmpz *row = row_of(region, region->rows++);
    fmpz_init_set_si(row, constant);
    region->wide |= FLINT_ABS(constant) > CONSTANT_LIMIT;
    for (slong c = 1; c < region->width; c++) {
        row[c] = slopes[c - 1];
        region->wide |= FLINT_ABS(row[c]) > SLOPE_LIMIT;
    }
}

void region_append(region_t *to, const region_t *from, slong first, slong end)
{
    fmpz *added = row_of(to, to->rows);
    const fmpz *source = row_of(from, first);
    const slong count = (end - first) * from->width;
    if (from->wide)
        for (slong k = 0; k < count; k++)
            fmpz_init_set(added + k, source + k);
    else
        memcpy(added, source, count * sizeof(fmpz));
    to->rows += end - first;
}

void region_copy(region_t *to, const region_t *from, slong rows, slong extra)
{
    release(to, to->entries, to->rows * to->width);
    RESERVE(to->entries, to->capacity, (rows + extra) * from->width + 1);
    to->width = from->width;
    to->rows = 0;
    to->constraints = from->constraints;
    to->free = from->free;
    to->wide = from->wide;
    fmpz_set(to->denominator, from->denominator);
    region_append(to, from, 0, rows);
}

void region_append_above(region_t *to, const region_t *from, slong first, slong end, slong base)
{
    const slong width = from->width;
    const fmpz *lower = row_of(from, base), *upper = row_of(from, first);
    fmpz *row = row_of(to, to->rows);
    for (slong r = first; r < end; r++, row += width, upper += width) {
        if (from->wide) {
            memset(row, 0, width * sizeof(fmpz));
            _fmpz_vec_sub(row, upper, lower, width);
        } else {
            for (slong c = 0; c < width; c++)
                row[c] = upper[c] - lower[c];
        }
    }
    to->rows += end - first;
    to->constraints = to->rows;
}

void region_remove(region_t *region, slong row)
{
    fmpz *removed = row_of(region, row);
    release(region, removed, region->width);
    region->rows--;
    memmove(removed, removed + region->width, (region->rows - row) * region->width * sizeof(fmpz));
}

/* No coordinate can lower it, and it is not itself a coordinate. */
static bool is_slack(const region_t *region, const fmpz *row)
{
    slong slopes = 0;
    for (slong c = 1; c < region->width; c++) {
        if (row[c] == 0)
            continue;
        if (c <= region->free || clamped(row[c]) < 0)
            return false;
        slopes++;
    }
    return row[0] != 0 || slopes != 1;
}

void region_drop_slack(region_t *region)
{
    const slong width = region->width, others = region->rows - region->constraints;
    slong kept = 0;
    for (slong r = 0; r < region->constraints; r++) {
        fmpz *row = row_of(region, r);
        if (is_slack(region, row))
            release(region, row, width);
        else if (kept++ < r)
            memcpy(row_of(region, kept - 1), row, width * sizeof(fmpz));
    }
    memmove(row_of(region, kept), row_of(region, region->constraints),
            others * width * sizeof(fmpz));
    region->constraints = kept;
    region->rows = kept + others;
}

slong region_lowest(const region_t *region, slong first, slong end)
{
    slong best = first;
    for (slong r = first + 1; r < end; r++) {
        const fmpz *value = row_of(region, r), *least = row_of(region, best);
        if (region->wide ? fmpz_cmp(value, least) < 0 : *value < *least)
            best = r;
    }
    return best;
}

/* The inverse of an odd word modulo 2^64. Each of Newton's steps doubles the bits that are right,
   and there are five at first. */
static ulong word_inverse(ulong odd)
{
    ulong inverse = 3 * odd ^ 2;
    while (odd * inverse != 1)
        inverse *= 2 - odd * inverse;
    return inverse;
}

/* With p = chosen[column], a row a becomes (|p| a - f chosen) / denominator, where f is a[column]
   times the sign of p; and f takes the place of a[column]. This does so in words, for the rows but
   `chosen`, until a constant would overflow. Returns how many rows it has done. */
static slong eliminate_in_words(region_t *region, const fmpz *chosen, slong column)
{
    const slong width = region->width, rows = region->rows, denominator = *region->denominator;
    const slong size = FLINT_ABS(chosen[column]), sign = chosen[column] > 0 ? 1 : -1;
    /* An exact division is a product with the inverse of the odd part, and a shift. */
    const int shift = __builtin_ctzl(denominator);
    const ulong inverse = word_inverse(denominator >> shift), row_factor = size * inverse;
    ulong spread = 0; /* stays below 2 SLOPE_LIMIT while all slopes are within the limit */
    fmpz *row = region->entries;
    slong done = 0;
    for (; done < rows; done++, row += width) {
        if ((row[column] == 0 && size == denominator) || row == chosen)
            continue;
        const slong f = sign * row[column];
        const product_t scaled = (product_t)row[0] * size - (product_t)f * chosen[0];
        const slong constant = (slong)((ulong)(scaled >> shift) * inverse);
        if (constant > CONSTANT_LIMIT || constant < -CONSTANT_LIMIT ||
            (product_t)constant * denominator != scaled)
            break;
        const ulong chosen_factor = f * inverse;
        row[0] = constant;
        for (slong c = 1; c < width; c++) {
            row[c] = (slong)(row[c] * row_factor - chosen[c] * chosen_factor) >> shift;
            spread |= row[c] + SLOPE_LIMIT;
        }
        row[column] = f;
    }
    region->wide = done < rows || spread >= 2 * SLOPE_LIMIT;
    return done;
}

/* The same in fmpz, for the rows from `first` on. */
static void eliminate_wide(region_t *region, const fmpz *chosen, slong column, slong first)
{
    fmpz_t size, f, scaled;
    fmpz_init(size);
    fmpz_init(f);
    fmpz_init(scaled);
    fmpz_abs(size, chosen + column);
    for (slong r = first; r < region->rows; r++) {
        fmpz *row = row_of(region, r);
        if (row == chosen)
            continue;
        fmpz_mul_si(f, row + column, fmpz_sgn(chosen + column));
        for (slong c = 0; c < region->width; c++) {
            if (row[c] == 0 && (*f == 0 || chosen[c] == 0))
                continue;
            fmpz_mul(scaled, row + c, size);
            fmpz_submul(scaled, f, chosen + c);
            fmpz_divexact(row + c, scaled, region->denominator);
        }
        fmpz_swap(row + column, f);
    }
    fmpz_clear(size);
    fmpz_clear(f);
    fmpz_clear(scaled);
}

/* The value of row r becomes a coordinate in place of `column`. Returns where that now stands. */
static slong pivot(region_t *region, slong r, slong column, double *work)
{
    const slong width = region->width, rows = region->rows;
    fmpz *chosen = row_of(region, r);
    const slong done = region->wide ? 0 : eliminate_in_words(region, chosen, column);
    if (done < rows)
        eliminate_wide(region, chosen, column, done);
    *work += (double)((done + WIDE_COST * (rows - done)) * width);
    fmpz_abs(region->denominator, chosen + column);
    release(region, chosen, width);
    memset(chosen, 0, width * sizeof(fmpz));
    fmpz_init_set(chosen + column, region->denominator);
    if (column > region->free)
        return column;
    const slong last = region->free--;
    for (slong i = 0; column != last && i < rows; i++)
        fmpz_swap(region->entries + i * width + column, region->entries + i * width + last);
    return last;
}

/* A coordinate that raises a row, the steepest unless slopes are huge; or 0 if none does. */
static slong entering(const region_t *region, const fmpz *row)
{
    slong best = 0, steepest = 0;
    for (slong c = 1; c < region->width; c++) {
        const slong slope = c <= region->free ? FLINT_ABS(clamped(row[c])) : clamped(row[c]);
        if (slope > steepest) {
            steepest = slope;
            best = c;
        }
    }
    return best;
}

/* Whether |a[0] / a[column]| < |b[0] / b[column]|. */
static bool is_nearer_wide(const fmpz *a, const fmpz *b, slong column)
{
    fmpz_t left, right;
    fmpz_init(left);
    fmpz_init(right);
    fmpz_mul(left, a, b + column);
    fmpz_mul(right, b, a + column);
    const bool nearer = fmpz_cmpabs(left, right) < 0;
    fmpz_clear(left);
    fmpz_clear(right);
    return nearer;
}

/* The row that first reaches zero as a coordinate raises row r: that, or a constraint that holds.
 */
static slong blocking(const region_t *region, slong r, slong column)
{
    const fmpz *target = row_of(region, r), *row = region->entries;
    const slong direction = clamped(target[column]) > 0 ? 1 : -1;
    slong best = r;
    if (region->wide) {
        for (slong i = 0; i < region->constraints; i++, row += region->width)
            if (direction * clamped(row[column]) < 0 && clamped(row[0]) >= 0 &&
                is_nearer_wide(row, row_of(region, best), column))
                best = i;
        return best;
    }
    slong distance = -target[0], slope = direction * target[column];
    for (slong i = 0; i < region->constraints; i++, row += region->width) {
        const slong fall = -direction * row[column];
        if (fall > 0 && row[0] >= 0 && (product_t)row[0] * slope < (product_t)distance * fall) {
            distance = row[0];
            slope = fall;
            best = i;
        }
    }
    return best;
}

/* Whether a pivot on `chosen` would leave no coordinate that raises the target, which rises as
   `chosen` falls. Most searches end so, and need not make that pivot. Not for a wide region. */
static bool would_peak(const region_t *region, const fmpz *target, const fmpz *chosen, slong column)
{
    const slong rise = FLINT_ABS(target[column]), fall = FLINT_ABS(chosen[column]);
    for (slong c = 1; c < region->width; c++) {
        const slong slope = target[c] * fall + chosen[c] * rise;
        if (slope > 0 || (slope < 0 && c <= region->free))
            return false;
    }
    return true;
}

/* Raises a row, past no constraint that holds, until a pivot on it in `column` would bring it to
   zero. It wins ties for the pivot, so until then it is negative, and is so everywhere if it cannot
   rise. This ends, since a step that moves the origin raises the row, and no basis can return. */
static region_status approach_row(slong *column, region_t *region, slong r, double *work)
{
    const fmpz *target = row_of(region, r);
    for (slong standing = 0; standing <= region->constraints;) {
        *column = entering(region, target);
        if (*column == 0)
            return REGION_EMPTY;
        const slong leaving = blocking(region, r, *column);
        if (leaving == r)
            return REGION_FEASIBLE;
        if (!region->wide && would_peak(region, target, row_of(region, leaving), *column))
            return REGION_EMPTY;
        standing = fmpz_is_zero(row_of(region, leaving)) ? standing + 1 : 0;
        pivot(region, leaving, *column, work);
    }
    return REGION_STALLED;
}

/* Whether the constraints from `first` on would hold after a pivot. Not for a wide region. */
static bool would_hold(const region_t *region, slong first, const fmpz *chosen, slong column)
{
    const slong size = FLINT_ABS(chosen[column]), sign = chosen[column] > 0 ? 1 : -1;
    for (slong r = first; r < region->constraints; r++) {
        const fmpz *row = row_of(region, r);
        if ((product_t)row[0] * size < (product_t)(sign * row[column]) * chosen[0])
            return false;
    }
    return true;
}

region_status region_satisfy(region_t *region, slong first, bool only_decide, double *work)
{
    for (;;) {
        slong column;
        const slong worst = region_lowest(region, first, region->constraints);
        if (clamped(*row_of(region, worst)) >= 0)
            return REGION_FEASIBLE;
        const region_status status = approach_row(&column, region, worst, work);
        if (status != REGION_FEASIBLE)
            return status;
        if (only_decide && !region->wide &&
            would_hold(region, first, row_of(region, worst), column))
            return REGION_FEASIBLE;
        pivot(region, worst, column, work);
    }
}

/* Sets a coordinate that is not free to zero for good. */
static void remove_column(region_t *region, slong column)
{
    const slong width = region->width--;
    for (slong r = 0; r < region->rows; r++) {
        fmpz *from = region->entries + r * width;
        release(region, from + column, 1);
        from[column] = from[width - 1];
        memmove(row_of(region, r), from, (width - 1) * sizeof(fmpz));
    }
}

region_status region_tighten(region_t *region, slong row, double *work)
{
    fmpz *target = row_of(region, row);
    slong column = fmpz_is_zero(target) ? entering(region, target) : 0;
    if (column == 0) {
        _fmpz_vec_neg(target, target, region->width);
        const region_status status = approach_row(&column, region, row, work);
        if (status != REGION_FEASIBLE)
            return status;
    }
    remove_column(region, pivot(region, row, column, work));
    return REGION_FEASIBLE;
}
