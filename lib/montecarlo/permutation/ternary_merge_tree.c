/* The forest is a merge tree in the triplet form of Smirnov and Morozov: nodes have ranks, and each
 * keeps the largest key at which it is joined to a node of higher rank. Terminals rank highest, so
 * the clusters at a key are the terminals not yet joined there. Random ranks keep paths short. */
#include "montecarlo/permutation/ternary_merge_tree.h"

#include "core/random.h"
#include "results/ternary.h"

#include <math.h>
#include <string.h>

/* A link as one of its slots sees it: the ranks of its ends, and the other slots that it needs. */
typedef struct merge_link_ends {
    int32_t a, b, needs[2];
} merge_link_ends;

typedef struct merge_branch {
    int32_t parent, key; /* -1 at a root */
} merge_branch;

struct nr_merge_tree {
    int32_t slots, nodes, terminals, clusters; /* rank 0 is the highest */
    int32_t *start;                            /* of each slot's links; one more slot never fails */
    merge_link_ends *links;
    merge_branch *branches; /* by rank */
    int32_t *keys;          /* by slot */
    int32_t *joined_at;     /* by key past the bottleneck: terminals */
    int32_t bottleneck;     /* the network is UP on the keys from here up */
    int32_t apart;          /* the clusters on the keys above it */
};

/* Gives each node's rank. `listed` is scratch. */
static void rank_merge_nodes(const nr_model *model, int32_t *listed, int32_t *ranks)
{
    int32_t terminals = 0, others = model->terminal_count;
    for (int32_t node = 0; node < model->nodes; node++)
        listed[model->is_terminal[node] ? terminals++ : others++] = node;
    nr_random random = nr_random_stream(0, "ranks", 0);
    nr_random_shuffle(&random, listed, terminals);
    nr_random_shuffle(&random, listed + terminals, model->nodes - terminals);
    for (int32_t rank = 0; rank < model->nodes; rank++)
        ranks[listed[rank]] = rank;
}

/* Counts a link's links, or once there is room for them, fills each slot's from the back. */
static void list_merge_link(nr_merge_tree *tree, const nr_model *model, const int32_t *ranks,
                            int32_t link)
{
    int32_t from = model->from[link], to = model->to[link], never = model->slots;
    int32_t needs[3] = {model->link_slot[link], model->node_slot[from], model->node_slot[to]};
    for (int i = 0; i < 3; i++)
        needs[i] = needs[i] < 0 ? never : needs[i];
    bool fixed = needs[0] == never && needs[1] == never && needs[2] == never;
    for (int i = 0; i < 3 && from != to; i++) {
        if (needs[i] == never && !(fixed && i == 0))
            continue;
        if (tree->links)
            tree->links[--tree->start[needs[i]]] =
                (merge_link_ends){ranks[from], ranks[to], {needs[(i + 1) % 3], needs[(i + 2) % 3]}};
        else
            tree->start[needs[i]]++;
    }
}

static netrel_status list_merge_links(netrel_context *context, nr_pool *pool, const nr_model *model,
                                      nr_merge_tree *tree)
{
    int32_t *ranks = NR_RAW(pool, int32_t, 2 * (size_t)model->nodes);
    tree->start = NR_NEW(pool, int32_t, model->slots + 2);
    NR_TRY(nr_pool_check(context, pool));
    rank_merge_nodes(model, ranks + model->nodes, ranks);
    for (int32_t link = 0; link < model->links; link++)
        list_merge_link(tree, model, ranks, link);
    for (int32_t slot = 0; slot <= model->slots; slot++)
        tree->start[slot + 1] += tree->start[slot];
    tree->links = NR_RAW(pool, merge_link_ends, tree->start[model->slots + 1]);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t link = 0; link < model->links; link++)
        list_merge_link(tree, model, ranks, link);
    return NETREL_OK;
}

netrel_status nr_merge_tree_new(netrel_context *context, nr_pool *pool, const nr_model *model,
                                nr_merge_tree **tree)
{
    nr_merge_tree *made = nr_alloc_aligned(pool, 1, sizeof *made);
    int32_t *numbers = nr_alloc_aligned(pool, 2 * (size_t)model->slots + 2, sizeof *numbers);
    merge_branch *branches = nr_alloc_aligned(pool, (size_t)model->nodes, sizeof *branches);
    NR_TRY(nr_pool_check(context, pool));
    *made = (nr_merge_tree){.slots = model->slots,
                            .nodes = model->nodes,
                            .terminals = model->terminal_count,
                            .clusters = (int32_t)fmin(model->thresholds[0], model->nodes),
                            .branches = branches,
                            .keys = numbers,
                            .joined_at = numbers + model->slots + 1};
    *tree = made;
    return list_merge_links(context, pool, model, made);
}

/* The highest rank joined to a node on the keys from `key` up. It shortens the path on its way. */
static inline int32_t highest_joined(merge_branch *branches, int32_t node, int32_t key)
{
    while (branches[node].key >= key) {
        int32_t parent = branches[node].parent;
        if (branches[parent].key >= branches[node].key)
            parent = branches[node].parent = branches[parent].parent;
        node = parent;
    }
    return node;
}

/* Joins two nodes at a key, and passes the branch that this displaces on down. Keys up to the
 * bottleneck can never matter again. */
static inline void join_at_key(nr_merge_tree *tree, int32_t a, int32_t b, int32_t key)
{
    while (key > tree->bottleneck) {
        a = highest_joined(tree->branches, a, key);
        b = highest_joined(tree->branches, b, key);
        if (a == b)
            return;
        int32_t lower = NR_MAX(a, b), higher = NR_MIN(a, b);
        merge_branch old = tree->branches[lower];
        tree->branches[lower] = (merge_branch){higher, key};
        if (lower < tree->terminals) {
            tree->joined_at[key]++;
            (*(old.key > tree->bottleneck ? &tree->joined_at[old.key] : &tree->apart))--;
        }
        a = old.parent;
        b = higher;
        key = old.key;
    }
}

/* Adds those of a slot's links whose key is at least `least`. */
static inline void add_slot_links(nr_merge_tree *tree, int32_t slot, int32_t least)
{
    const int32_t *keys = tree->keys;
    for (int32_t i = tree->start[slot]; i < tree->start[slot + 1]; i++) {
        const merge_link_ends *ends = &tree->links[i];
        int32_t key = NR_MIN(keys[slot], NR_MIN(keys[ends->needs[0]], keys[ends->needs[1]]));
        if (key >= least)
            join_at_key(tree, ends->a, ends->b, key);
    }
    while (tree->apart <= tree->clusters && tree->bottleneck < tree->slots)
        tree->apart += tree->joined_at[++tree->bottleneck];
}

/* Kruskal's algorithm, from the top key down. */
static void build_merge_tree(nr_merge_tree *tree, const int32_t *order, int32_t first)
{
    int32_t top = tree->slots;
    memset(tree->branches, 0xFF, (size_t)tree->nodes * sizeof *tree->branches);
    memset(tree->joined_at, 0, ((size_t)top + 1) * sizeof *tree->joined_at);
    for (int32_t place = 0; place < top; place++)
        tree->keys[order[place]] = place < first ? top : place;
    tree->keys[top] = top;
    tree->bottleneck = first - 1;
    tree->apart = tree->terminals;
    add_slot_links(tree, top, top);
    for (int32_t place = 0; place < first && tree->bottleneck < top; place++)
        add_slot_links(tree, order[place], top);
    for (int32_t place = top - 1; place > tree->bottleneck; place--)
        add_slot_links(tree, order[place], place);
}

void nr_merge_tree_count(nr_merge_tree *tree, const int32_t *order, int32_t first, uint64_t *cells)
{
    int32_t n = tree->slots;
    build_merge_tree(tree, order, first);
    for (int32_t r = first; tree->bottleneck < n; r++) {
        cells[nr_ternary_row(n, r) + (size_t)NR_MAX(tree->bottleneck + 1 - r, 0)]++;
        if (r == n)
            return;
        tree->keys[order[r]] = n;
        add_slot_links(tree, order[r], 0);
    }
}
