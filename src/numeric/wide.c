/* Conversions and rearrangements of wide numbers (unevaluated sums of doubles) and their
   matrices. */
#include "numeric/wide.h"

wide_scalar_t wide_scalar_from_acb(const acb_t z, int words)
{
    wide_scalar_t a = {0};
    arf_t rest, word;
    arf_init(rest);
    arf_init(word);
    for (int part = 0; part < 2; part++) {
        arf_set(rest, arb_midref(part ? acb_imagref(z) : acb_realref(z)));
        for (int l = 0; l < words && !arf_is_zero(rest); l++) {
            arf_set_d(word, a.part[part][l] = arf_get_d(rest, ARF_RND_NEAR));
            arf_sub(rest, rest, word, WIDE_WORD_PRECISION * words, ARF_RND_NEAR);
        }
    }
    arf_clear(rest);
    arf_clear(word);
    return a;
}

wide_scalar_t wide_scalar_from_number(const number_t *z, int words)
{
    acb_t ball;
    acb_init(ball);
    number_get_acb(ball, z, WIDE_WORD_PRECISION * words);
    const wide_scalar_t a = wide_scalar_from_acb(ball, words);
    acb_clear(ball);
    return a;
}

void wide_scalar_get_acb(acb_t z, const wide_scalar_t *a)
{
    arf_t word;
    arf_init(word);
    acb_zero(z);
    for (int part = 0; part < 2; part++)
        for (int l = 0; l < WIDE_MOST; l++) {
            arf_ptr sum = arb_midref(part ? acb_imagref(z) : acb_realref(z));
            if (a->part[part][l] == 0)
                continue;
            arf_set_d(word, isfinite(a->part[part][l]) ? a->part[part][l] : NAN);
            arf_add(sum, sum, word, WIDE_WORD_PRECISION * WIDE_MOST, ARF_RND_NEAR);
        }
    arf_clear(word);
}

cplx wide_scalar_difference(const wide_scalar_t *a, const wide_scalar_t *b)
{
    cplx sum = {0};
    for (int l = 0; l < WIDE_MOST; l++)
        sum = cplx_add(sum, (cplx){a->part[0][l] - b->part[0][l], a->part[1][l] - b->part[1][l]});
    return sum;
}

void wide_init(wide_t *a, slong rows, slong columns, int words, int parts)
{
    /* An odd number of chunks keeps rows from competing for the same cache sets. */
    const slong chunks = (columns + LANES - 1) / LANES + (columns > 64 && (columns - 1) & LANES);
    *a = (wide_t){.rows = rows,
                  .columns = columns,
                  .chunks = chunks,
                  .words = words,
                  .parts = parts,
                  .data = NULL};
    a->data = memory_aligned(rows * parts * chunks * words * LANES, sizeof(double));
}

void wide_clear(wide_t *a)
{
    memory_free_aligned(a->data);
    a->data = NULL;
}

void wide_move(wide_t *a, wide_t *from)
{
    wide_clear(a);
    *a = *from;
    from->data = NULL;
}

wide_scalar_t wide_get(const wide_t *a, slong row, slong column)
{
    wide_scalar_t value = {0};
    for (int part = 0; part < a->parts; part++)
        for (slong l = 0; l < a->words; l++)
            value.part[part][l] = wide_entry(a, row, column, part)[l * LANES];
    return value;
}

void wide_set(wide_t *a, slong row, slong column, const wide_scalar_t *value)
{
    for (int part = 0; part < a->parts; part++)
        for (slong l = 0; l < a->words; l++)
            wide_entry(a, row, column, part)[l * LANES] = value->part[part][l];
}

cplx wide_round(const wide_t *a, slong row, slong column)
{
    double sums[2] = {0};
    for (int part = 0; part < a->parts; part++)
        for (slong l = a->words - 1; l >= 0; l--)
            sums[part] += wide_entry(a, row, column, part)[l * LANES];
    return (cplx){sums[0], sums[1]};
}

static inline void copy_entry(wide_t *b, slong r, slong c, const wide_t *a, slong s, slong d)
{
    for (int part = 0; part < a->parts; part++) {
        double *to = wide_entry(b, r, c, part);
        const double *from = wide_entry(a, s, d, part);
        for (slong l = 0; l < a->words; l++)
            to[l * LANES] = from[l * LANES];
    }
}

void wide_place(wide_t *b, slong row, slong column, const wide_t *a)
{
    for (slong r = 0; r < a->rows; r++)
        for (slong c = 0; c < a->columns; c++)
            copy_entry(b, row + r, column + c, a, r, c);
}

void wide_select(wide_t *b, const wide_t *a, const slong *rows, slong row_count,
                 const slong *columns, slong column_count)
{
    wide_init(b, row_count, column_count, a->words, a->parts);
    for (slong r = 0; r < row_count; r++)
        for (slong c = 0; c < column_count; c++)
            copy_entry(b, r, c, a, rows ? rows[r] : r, columns ? columns[c] : c);
}

void wide_transpose(wide_t *b, const wide_t *a)
{
    wide_init(b, a->columns, a->rows, a->words, a->parts);
    for (slong r = 0; r < a->rows; r++)
        for (slong c = 0; c < a->columns; c++)
            copy_entry(b, c, r, a, r, c);
}

void wide_complex(wide_t *b, const wide_t *a)
{
    wide_init(b, a->rows, a->columns, a->words, 2);
    wide_place(b, 0, 0, a);
}
