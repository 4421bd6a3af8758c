/* Chooses the order in which the divided differences replace the unknowns by their copies. Every
   order gives Bezout matrices of the same quotient ring, but their sizes differ by large factors.
   The search moves one unknown at a time, and keeps a move that makes the reduction cheaper. */
#include "method/bezout/minors.h"

/* Products of terms to count the lines of one side, and for the whole search: about a second. */
#define MOST_FOR_A_COUNT 1e7
#define MOST_FOR_THE_SEARCH 6e7
/* The search takes at most this many products for each unit of bezout_work. */
#define SEARCH_SHARE 0.03

static double work_of(slong *size, const minors_request_t *request, double *products)
{
    size[0] = minors_count_lines(request, false, products);
    size[1] = size[0] < 0 ? -1 : minors_count_lines(request, true, products);
    return size[1] < 0 ? INFINITY : bezout_work(request->system->variables + 1, size[0], size[1]);
}

static void move(slong *order, slong from, slong to)
{
    const slong moved = order[from], step = from < to ? 1 : -1;
    for (slong k = from; k != to; k += step)
        order[k] = order[k + step];
    order[to] = moved;
}

double bezout_choose_order(slong *order, slong *rows, slong *columns, const system_t *system,
                           context_t *context)
{
    const slong n = system->variables;
    const minors_request_t request = {
        .system = system, .order = order, .most_products = MOST_FOR_A_COUNT, .context = context};
    for (slong j = 0; j < n; j++)
        order[j] = j;
    slong size[2];
    double products = 0, best = work_of(size, &request, &products);
    *rows = size[0];
    *columns = size[1];
    /* Long moves come first. The search ends when a whole cycle of moves has gained nothing. */
    for (slong trial = 0, idle = 0; idle < n * (n - 1); trial++, idle++) {
        if (products > fmin(MOST_FOR_THE_SEARCH, SEARCH_SHARE * best) ||
            context_is_cancelled(context))
            break;
        const slong from = trial % n, to = (from + 1 + (n / 2 - 1 + trial / n) % (n - 1)) % n;
        move(order, from, to);
        const double work = work_of(size, &request, &products);
        if (work < best) {
            best = work;
            *rows = size[0];
            *columns = size[1];
            idle = 0;
        } else {
            move(order, to, from);
        }
    }
    return best;
}
