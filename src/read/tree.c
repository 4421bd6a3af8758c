/* Making and freeing the nodes of syntax trees. */
#include "read/tree.h"

#include "base/memory.h"

void forest_clear(forest_t *forest)
{
    for (slong k = 0; k < forest->length; k++) {
        flint_free(forest->trees[k]->children);
        flint_free(forest->trees[k]);
    }
    flint_free(forest->trees);
    *forest = (forest_t){0};
}

/* The text follows the node in one block. */
tree_t *tree_new(forest_t *forest, tree_kind kind, const char *at, const char *text, slong length)
{
    const size_t size = !text ? 0 : length < 0 ? strlen(text) : (size_t)length;
    tree_t *tree = flint_calloc(1, sizeof(tree_t) + size + 1);
    *tree = (tree_t){.kind = kind, .at = at, .text = text ? memcpy(tree + 1, text, size) : NULL};
    RESERVE(forest->trees, forest->capacity, forest->length + 1);
    return forest->trees[forest->length++] = tree;
}

tree_t *tree_reuse(forest_t *forest, tree_kind kind, const char *at)
{
    if (forest->used == forest->length)
        tree_new(forest, kind, at, NULL, 0);
    tree_t *tree = forest->trees[forest->used++];
    *tree =
        (tree_t){.kind = kind, .at = at, .children = tree->children, .capacity = tree->capacity};
    return tree;
}

tree_t *tree_add(tree_t *parent, tree_t *child)
{
    RESERVE(parent->children, parent->capacity, parent->length + 1);
    parent->children[parent->length++] = child;
    return parent;
}
