/* Wide numbers: unevaluated sums of 2, 4 or 8 doubles, each about 2^-53 of the one before. They
   have the range of a double and no guarantee, and in vector registers cost a small fraction of
   MPFR. A chunk is LANES numbers, stored word by word. */
#ifndef PSOLVE_NUMERIC_WIDE_H
#define PSOLVE_NUMERIC_WIDE_H

#include "base/context.h"
#include "base/cplx.h"
#include "base/cpu.h"
#include "system/number.h"

/* A precision for Arb, for each word, that holds a wide number with bits to spare. */
#define WIDE_WORD_PRECISION ((slong)64)

enum { WIDE_MOST = 8 };

typedef struct {
    /* row += the sum of scalars[t] sources[t], over so many chunks. */
    void (*combine)(double *row, const double *const *sources, const double *scalars, slong count,
                    slong chunks, int words);

    /* Chunk columns[k] of the block += factor scalars[k]. The sums are left untidy. */
    void (*scatter)(double *block, const uint32_t *columns, const double *scalars, slong count,
                    const double *factor, int words);

    /* Makes the words of a chunk fall in size again. */
    void (*tidy)(double *chunk, int words);
} wide_kernel_t;

KERNEL_DECLARE(wide_kernel)

/* One complex number; words that are not in use are zero. */
typedef struct {
    double part[2][WIDE_MOST];
} wide_scalar_t;

wide_scalar_t wide_scalar_from_acb(const acb_t z, int words);
wide_scalar_t wide_scalar_from_number(const number_t *z, int words);
void wide_scalar_get_acb(acb_t z, const wide_scalar_t *a); /* NaN if not finite */
cplx wide_scalar_difference(const wide_scalar_t *a, const wide_scalar_t *b);

static inline wide_scalar_t wide_scalar(cplx z)
{
    return (wide_scalar_t){.part = {{z.re}, {z.im}}};
}

/* A real (one part) or complex (two parts) matrix. Each part of each row is a run of chunks. */
typedef struct {
    slong rows, columns, chunks;
    int words, parts;
    double *data;
} wide_t;

void wide_init(wide_t *a, slong rows, slong columns, int words, int parts); /* zero */
void wide_clear(wide_t *a);
void wide_move(wide_t *a, wide_t *from); /* clears `a` first, and leaves `from` empty */

/* The first word of an entry; the others follow at steps of LANES. */
static inline double *wide_entry(const wide_t *a, slong row, slong column, int part)
{
    const slong chunk = (row * a->parts + part) * a->chunks + column / LANES;
    return a->data + chunk * a->words * LANES + column % LANES;
}

wide_scalar_t wide_get(const wide_t *a, slong row, slong column);
void wide_set(wide_t *a, slong row, slong column, const wide_scalar_t *value);
cplx wide_round(const wide_t *a, slong row, slong column);

/* These initialise their first argument. A NULL list of rows or columns means the first so many. */
void wide_select(wide_t *b, const wide_t *a, const slong *rows, slong row_count,
                 const slong *columns, slong column_count);
void wide_transpose(wide_t *b, const wide_t *a);
void wide_complex(wide_t *b, const wide_t *a);
void wide_mul(wide_t *c, const wide_t *a, const wide_t *b, int threads);

/* Copies all of `a` into b, with its corner at this row and column. */
void wide_place(wide_t *b, slong row, slong column, const wide_t *a);

/* c += sign a b */
void wide_addmul(wide_t *c, double sign, const wide_t *a, const wide_t *b, int threads);

/* Row r of b += factor times row s of a. */
void wide_add_row(wide_t *b, slong r, const wide_scalar_t *factor, const wide_t *a, slong s);

/* For `a` of the form [p q] with p square, initialises x = p^-1 q and destroys the entries of a.
   False if p seems singular; x is still initialised. */
bool wide_eliminate(wide_t *x, wide_t *a, int threads);

/* The same with the context's threads. It also fails once the context is cancelled. */
bool wide_eliminate_in(wide_t *x, wide_t *a, const context_t *context);

/* The same for x = p^-1 q, which are kept. */
bool wide_solve(wide_t *x, const wide_t *p, const wide_t *q, int threads);

/* Nanoseconds for one multiplication and addition, roughly. */
static inline double wide_cost(int words, int parts)
{
    return 0.015 * (words + 4) * words * words * parts * parts;
}

#endif
