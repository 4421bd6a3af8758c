/* Tracks known roots to each row of a sweep, and proves that the ends are distinct roots.

   Each end of a path claims a cell: a small box about it that meets no other cell, nor a conjugate
   one. A root that is proven to lie in its cell is therefore distinct from the others. */
#include "numeric/track.h"
#include "sweep/carry.h"

/* The half width of a cell, relative to the coordinate and to a small share of its unit. */
#define CELL 1e-7
#define CELL_UNITS 1e-2
/* A row starts from the latest one if that is nearer than this share of its way to the generic
   point. */
#define NEAR 0.05
/* The tolerance after a first try has lost roots. */
#define CAREFUL 0.01

/* The latest row is tried again, however far it is, for the rows that the generic point has not
   served. In a table that spans many powers of ten, it is the only start of their size. */
typedef enum { FROM_LATEST, FROM_GENERIC, FROM_FAR_LATEST, BY_DETOUR } path_origin_t;
enum { DETOURS = 2, STEPS_FROM_LATEST = 24, STEPS_FROM_GENERIC = 400 };

void row_roots_init(row_roots_t *roots, const parametric_t *family, const generic_roots_t *generic)
{
    const slong entries = generic->paths * family->variables;
    *roots = (row_roots_t){.points = NEW(cplx, entries),
                           .paired = NEW(bool, generic->paths),
                           .proven = NEW(twofold_t, entries),
                           .radii = NEW(double, entries)};
}

void row_roots_clear(row_roots_t *roots)
{
    flint_free(roots->points);
    flint_free(roots->paired);
    flint_free(roots->proven);
    flint_free(roots->radii);
}

void carrier_init(carrier_t *carrier, const parametric_t *family, const generic_roots_t *generic)
{
    const slong n = family->variables;
    *carrier = (carrier_t){.family = family,
                           .generic = generic,
                           .latest_points = NEW(cplx, generic->paths * n),
                           .latest_inputs = NEW(cplx, family->inputs),
                           .latest_units = NEW(double, n)};
    slong *first = NEW(slong, n);
    for (slong j = 0; j < n; j++)
        first[j] = j;
    program_init_block(&carrier->program, &generic->square.graph, &generic->square.equations, first,
                       first, n);
    flint_free(first);
    carrier->coefficients = track_coefficients(&carrier->program);
    quick_init(&carrier->quick, &carrier->program);
}

void carrier_clear(carrier_t *carrier)
{
    quick_clear(&carrier->quick);
    flint_free(carrier->coefficients);
    program_clear(&carrier->program);
    flint_free(carrier->latest_points);
    flint_free(carrier->latest_inputs);
    flint_free(carrier->latest_units);
}

static double cell_radius(const carrier_t *carrier, const cplx *point, slong j)
{
    return CELL * (cplx_size(point[j]) + CELL_UNITS * carrier->generic->units[j]);
}

/* Whether the cell of a, or with a sign of -1 its conjugate, meets that of b. */
static bool cells_meet(const carrier_t *carrier, const cplx *a, const cplx *b, double sign)
{
    for (slong j = 0; j < carrier->family->variables; j++) {
        const double reach = cell_radius(carrier, a, j) + cell_radius(carrier, b, j);
        if (fabs(a[j].re - b[j].re) > reach || fabs(sign * a[j].im - b[j].im) > reach)
            return false;
    }
    return true;
}

static void claim_cell(row_roots_t *row, const carrier_t *carrier, const cplx *end)
{
    const slong n = carrier->family->variables;
    const bool real = carrier->family->real;
    if (row->weight >= carrier->generic->paths)
        return;
    cplx *point = row->points + row->length * n;
    const bool paired = real && !cells_meet(carrier, end, end, -1);
    for (slong j = 0; j < n; j++)
        point[j] = (cplx){end[j].re, real && !paired ? 0 : end[j].im};
    for (const cplx *other = row->points; other < point; other += n)
        if (cells_meet(carrier, point, other, 1) ||
            (paired && cells_meet(carrier, point, other, -1)))
            return;
    row->paired[row->length++] = paired;
    row->weight += paired ? 2 : 1;
}

static bool is_near_latest(const carrier_t *carrier, const twofold_t *inputs)
{
    const generic_roots_t *generic = carrier->generic;
    double to_latest = 0, to_generic = 0;
    for (slong p = 0; p < carrier->family->inputs; p++) {
        const cplx value = inputs[p].high;
        to_latest += cplx_size(cplx_sub(value, carrier->latest_inputs[p])) / generic->spreads[p];
        to_generic += cplx_size(cplx_sub(value, generic->inputs[p])) / generic->spreads[p];
    }
    return carrier->latest_length > 0 && to_latest < NEAR * to_generic;
}

/* Where paths begin. The inputs are in the order of the program. */
typedef struct {
    cplx *points, *inputs;
    slong count;
    track_options_t options;
} start_t;

static slong input_of(const carrier_t *carrier, slong k)
{
    return carrier->program.unknown[k] - carrier->family->variables;
}

/* New paths from the start to each of `count` sets of inputs in turn, followed to their ends. */
static path_t *follow(const carrier_t *carrier, const start_t *start,
                      const twofold_t *const *targets, slong count)
{
    const program_t *program = &carrier->program;
    const slong n = program->variables, total = count * start->count;
    path_t *paths = paths_new(total, program->inputs), **list = NEW(path_t *, total);
    for (slong k = 0; k < total; k++) {
        path_t *path = list[k] = paths + k;
        memcpy(path->y, start->points + k % start->count * n, n * sizeof(cplx));
        for (slong j = n; j < program->inputs; j++)
            path->y[j] = targets[k / start->count][input_of(carrier, j)].high;
        path->origin = start->inputs;
        path->step = start->options.steps == STEPS_FROM_LATEST ? 1 : 0.1;
    }
    const deformation_t deformation = {.program = program, .target = carrier->coefficients};
    track_paths(list, total, &deformation, &start->options, 1);
    flint_free(list);
    return paths;
}

/* Moves a start to a random point about as far from the rows as the generic point is. */
static void take_detour(start_t *start, carrier_t *carrier)
{
    const generic_roots_t *generic = carrier->generic;
    const slong n = carrier->family->variables, count = start->count;
    twofold_t *point = NEW(twofold_t, carrier->family->inputs);
    for (slong p = 0; p < carrier->family->inputs; p++)
        point[p].high =
            cplx_add((cplx){generic->inputs[p].re, 0},
                     cplx_polar(generic->spreads[p], TWO_PI * random_unit(&carrier->random)));
    path_t *paths = follow(carrier, start, (const twofold_t *[]){point}, 1);
    start->count = 0;
    for (slong k = 0; k < count; k++)
        if (paths[k].status == PATH_ARRIVED)
            memcpy(start->points + n * start->count++, paths[k].y, n * sizeof(cplx));
    for (slong j = n; j < carrier->program.inputs; j++)
        start->inputs[j - n] = point[input_of(carrier, j)].high;
    paths_free(paths, count);
    flint_free(point);
}

static void start_init(start_t *start, carrier_t *carrier, path_origin_t route)
{
    const generic_roots_t *generic = carrier->generic;
    const slong n = carrier->family->variables;
    const bool from_latest = route == FROM_LATEST || route == FROM_FAR_LATEST;
    const slong count = from_latest ? carrier->latest_length : generic->paths;
    *start = (start_t){
        .points = COPY(cplx, from_latest ? carrier->latest_points : generic->points, count * n),
        .inputs = NEW(cplx, carrier->program.inputs - n),
        .count = count,
        .options = {.steps = route == FROM_LATEST ? STEPS_FROM_LATEST : STEPS_FROM_GENERIC,
                    .tolerance = route == BY_DETOUR ? CAREFUL : TRACK_TOLERANCE,
                    .horizon = 1e100,
                    .accuracy = 1e-5,
                    .units = from_latest ? carrier->latest_units : generic->units}};
    for (slong j = n; j < carrier->program.inputs; j++)
        start->inputs[j - n] =
            (from_latest ? carrier->latest_inputs : generic->inputs)[input_of(carrier, j)];
    if (route == BY_DETOUR)
        take_detour(start, carrier);
}

/* Adds what one route reaches to the rows that lack roots. */
static void try_route(const bool *open, row_roots_t *rows, slong count, carrier_t *carrier,
                      path_origin_t route)
{
    row_roots_t **lacking = NEW(row_roots_t *, count);
    const twofold_t **targets = NEW(const twofold_t *, count);
    slong length = 0;
    for (slong k = 0; k < count; k++)
        if (open[k] && rows[k].weight < carrier->generic->paths &&
            (route != FROM_LATEST || is_near_latest(carrier, rows[k].inputs))) {
            lacking[length] = rows + k;
            targets[length++] = rows[k].inputs;
        }
    if (length > 0) {
        start_t start;
        start_init(&start, carrier, route);
        path_t *paths = follow(carrier, &start, targets, length);
        for (slong k = 0; k < length * start.count; k++)
            if (paths[k].status == PATH_ARRIVED)
                claim_cell(lacking[k / start.count], carrier, paths[k].y);
        paths_free(paths, length * start.count);
        flint_free(start.points);
        flint_free(start.inputs);
    }
    flint_free(lacking);
    flint_free(targets);
}

/* A real point stays real. Its box is then its own conjugate, and so is the one root in it. */
static bool keep_proof(row_roots_t *row, slong r, const carrier_t *carrier, const twofold_t *x,
                       const double *radii)
{
    const slong n = carrier->family->variables;
    const cplx *point = row->points + r * n;
    const bool is_real = carrier->family->real && !row->paired[r];
    bool inside = true;
    for (slong j = 0; j < n; j++) {
        const double distance = cplx_size(cplx_sub(x[j].high, point[j])) + radii[j];
        inside &= distance < cell_radius(carrier, point, j) / 2;
        inside &= !is_real || (x[j].high.im == 0 && x[j].low.im == 0);
        row->proven[r * n + j] = x[j];
        row->radii[r * n + j] = radii[j];
    }
    return inside;
}

static void prove_rows(bool *open, row_roots_t *rows, slong count, const carrier_t *carrier)
{
    const slong n = carrier->family->variables, width = carrier->program.inputs;
    slong total = 0;
    for (slong k = 0; k < count; k++)
        total += open[k] ? rows[k].length : 0;
    twofold_t *points = NEW(twofold_t, total * width), *x = points;
    double *radii = NEW(double, total *n);
    bool *proven = NEW(bool, total);
    for (slong k = 0; k < count; k++)
        for (slong r = 0; open[k] && r < rows[k].length; r++, x += width)
            for (slong j = 0; j < width; j++)
                x[j] = j < n ? (twofold_t){.high = rows[k].points[r * n + j]}
                             : rows[k].inputs[input_of(carrier, j)];
    quick_prove_points(proven, points, radii, total, &carrier->quick);
    for (slong k = 0, at = 0; k < count; k++)
        for (slong r = 0, length = open[k] ? rows[k].length : 0; r < length; r++, at++)
            open[k] &=
                proven[at] && keep_proof(rows + k, r, carrier, points + at * width, radii + at * n);
    flint_free(points);
    flint_free(radii);
    flint_free(proven);
}

/* Roots far below their unit would be tracked too coarsely for their cells. A size within the
   radius of the proof may be that of a zero, and says nothing. */
static double unit_at(const carrier_t *carrier, const row_roots_t *row, slong j)
{
    const slong n = carrier->family->variables;
    double largest = 0;
    for (slong k = j; k < row->length * n; k += n) {
        const double size = cplx_size(row->proven[k].high);
        largest = size > 2 * row->radii[k] ? fmax(largest, size) : largest;
    }
    return largest > 0 ? fmin(largest, carrier->generic->units[j]) : carrier->generic->units[j];
}

static void remember(carrier_t *carrier, const row_roots_t *row)
{
    for (slong j = 0; j < carrier->family->variables; j++)
        carrier->latest_units[j] = unit_at(carrier, row, j);
    carrier->latest_length = row->length;
    memcpy(carrier->latest_points, row->points,
           row->length * carrier->family->variables * sizeof(cplx));
    for (slong p = 0; p < carrier->family->inputs; p++)
        carrier->latest_inputs[p] = row->inputs[p].high;
}

void carry_roots(bool *open, row_roots_t *rows, slong count, carrier_t *carrier)
{
    for (slong k = 0; k < count; k++)
        rows[k].length = rows[k].weight = 0;
    try_route(open, rows, count, carrier, FROM_LATEST);
    try_route(open, rows, count, carrier, FROM_GENERIC);
    if (carrier->latest_length > 0)
        try_route(open, rows, count, carrier, FROM_FAR_LATEST);
    for (int detour = 0; detour < DETOURS; detour++)
        try_route(open, rows, count, carrier, BY_DETOUR);
    for (slong k = 0; k < count; k++)
        open[k] &= rows[k].weight == carrier->generic->paths;
    prove_rows(open, rows, count, carrier);
    for (slong k = count - 1; k >= 0; k--)
        if (open[k]) {
            remember(carrier, rows + k);
            break;
        }
}
