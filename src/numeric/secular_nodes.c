/* Operations on one node of the secular equation: moving it, and evaluating the polynomial there.
 */
#include "numeric/secular_nodes.h"

/* The bits of a value that are to be right; and what it is expected to lose by a move. */
enum { VALUE_BITS = 50, MOVE_BITS = 40 };

void secular_move(secular_node_t *node, xcplx step)
{
    if (xcplx_is_zero(step))
        return;
    const double lead = fmax(xcplx_log(node->rough) - xcplx_log(step), 0);
    acb_t change;
    acb_init(change);
    xcplx_get_acb(change, step);
    acb_add(change, node->point, change, (slong)lead + FLINT_BITS);
    if (!acb_is_zero(change))
        acb_get_mid(node->point, change);
    acb_clear(change);
    node->moved = true;
}

void secular_evaluate(secular_node_t *node, const secular_t *secular)
{
    acb_t value;
    acb_init(value);
    for (slong right = 0; right < VALUE_BITS;) {
        const slong precision = (node->precision + FLINT_BITS - 1) / FLINT_BITS * FLINT_BITS;
        horner_evaluate(value, secular->f, node->point, precision);
        right = FLINT_MIN(acb_rel_accuracy_bits(value), precision);
        node->precision = right > 0 ? precision - right + VALUE_BITS + MOVE_BITS
                                    : precision + FLINT_MAX(precision / 2, FLINT_BITS);
    }
    node->value = xcplx_mul(xcplx_from_acb(value), secular->scale);
    node->moved = false;
    acb_clear(value);
}
