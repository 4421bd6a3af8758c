#include "cli/notes.h"
#include "solve/nearest.h"

/* A note shows a point to so many digits, and at most so many coordinates or equations. */
enum { NOTE_DIGITS = 4, NOTE_ITEMS = 8 };

void note_infinite(const query_t *query, const answer_t *answer)
{
    const system_t *system = query->frame.system;
    text_t words = {0};
    text_printf(
        &words,
        "infinitely many solutions (dimension %ld) besides %ld isolated root%s; the unknowns are ",
        answer->dimension, answer->distinct, answer->distinct == 1 ? "" : "s");
    for (slong j = 0; j < system->variables; j++)
        text_printf(&words, "%s%s", j ? ", " : "", system->names[j]);
    query_note(query, words.data);
    text_clear(&words);
}

static void add_coordinate(text_t *words, const decimal_t *parts)
{
    decimal_t *shown = NEW(decimal_t, 2);
    acb_t z;
    acb_init(z);
    decimal_get_acb(z, parts, 128);
    decimal_round(shown, shown + 1, z, NOTE_DIGITS, TIES_KNOWN);
    write_decimal(words, shown, NOTE_DIGITS);
    if (!fmpz_is_zero(&shown[1].mantissa)) {
        text_add(words, fmpz_sgn(&shown[1].mantissa) > 0 ? "+" : "");
        write_decimal(words, shown + 1, NOTE_DIGITS);
        text_add(words, "*I");
    }
    acb_clear(z);
    decimal_vec_clear(shown, 2);
}

static void add_nearest(text_t *words, const nearest_t *nearest, const model_t *model)
{
    const slong n = model->graph.unknowns, surplus = model->equations.length - n;
    text_add(words, "; the equations agree to a relative ");
    write_decimal(words, &nearest->misfit, NOTE_DIGITS);
    for (slong j = 0; j < FLINT_MIN(n, NOTE_ITEMS); j++) {
        text_printf(words, "%s%s = ", j ? ", " : " near ", model->names[j]);
        add_coordinate(words, nearest->root->parts + 2 * j);
    }
    text_add(words, n > NOTE_ITEMS ? ", ..." : "");
    text_printf(words, "; if their decimals are rounded, leaving out %s would solve it (equation%s",
                surplus == 1 ? "one" : "the surplus ones", surplus == 1 ? "" : "s");
    for (slong i = 0, listed = 0; i < model->equations.length && listed < NOTE_ITEMS; i++)
        if (!nearest->kept[i])
            text_printf(words, "%s%ld", listed++ ? ", " : " ", i + 1);
    text_add(words, surplus > NOTE_ITEMS ? ", ...)" : ", say)");
}

void note_no_roots(const query_t *query, const answer_t *answer)
{
    const model_t *model = query->model;
    text_t words = {0};
    text_add(&words, answer->dimension < 0 ? "no solutions" : "no real solutions");
    if (answer->dimension < 0 && model->has_decimals && !query->options->quiet &&
        model->equations.length > model->graph.unknowns) {
        nearest_t nearest;
        if (nearest_find(&nearest, model, query->context))
            add_nearest(&words, &nearest, model);
        nearest_clear(&nearest);
    }
    query_note(query, words.data);
    text_clear(&words);
}
