/* The network and criterion of a spectrum, kept so that it is never mixed with another's. */
#ifndef NR_RESULTS_ORIGIN_H
#define NR_RESULTS_ORIGIN_H

#include "graph/model.h"

typedef struct nr_origin {
    int32_t nodes, links; /* no nodes: there was no network */
    uint64_t network;     /* a fingerprint of the ends of the links */
    uint64_t problem;     /* and of all else that decides an anchor */
    int32_t rule, kind;   /* a netrel_rule and a netrel_kind */
    nr_node_list terminals, sources;
} nr_origin;

/* The model is that of the criterion, which may be NULL. The lists live in the pool. */
netrel_status nr_origin_describe(netrel_context *context, nr_pool *pool,
                                 const netrel_criterion *criterion, const nr_model *model,
                                 nr_origin *origin);

/* A failure shows in the pool. */
nr_origin nr_origin_copy(nr_pool *pool, const nr_origin *origin);

/* Refuses two origins that differ, and says how. */
netrel_status nr_origin_match(netrel_context *context, const nr_origin *a, const nr_origin *b);

/* The 64-bit FNV-1a hash, a byte at a time. */
#define NR_HASH_START UINT64_C(0xcbf29ce484222325)

static inline uint64_t nr_hash_byte(uint64_t hash, uint8_t byte)
{
    return (hash ^ byte) * UINT64_C(0x100000001b3);
}

#endif
