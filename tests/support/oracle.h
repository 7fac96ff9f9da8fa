/* Seeded random small problems, and their right answers by enumeration of all states. The oracle
 * shares no code with the library. */
#ifndef TESTS_ORACLE_H
#define TESTS_ORACLE_H

#include "support.h"

enum { MAX_NODES = 10, MAX_LINKS = 20, MAX_PARTS = MAX_NODES + MAX_LINKS, MAX_LEVELS = 3 };
enum { MAX_GROUPS = 4 };

/* What a random problem should have. It always may have parallel links, loops and lone nodes. */
typedef struct wishes {
    int32_t rule;    /* NETREL_RULE_FUNCTION gets a weighted vote of the components */
    int32_t failing; /* a netrel_kind; 0 draws one */
    int32_t most;    /* components that can fail, at least 3; 0 means 12 */
    bool sources;
    bool one_way;  /* some links are one-way, and in half of the problems some nodes are zones */
    bool extremes; /* some probabilities are 0, 1, 1e-12 or 1 - 1e-12 */
    double q;      /* one for all; 0 draws each its own */
} wishes;

/* A problem both as plain data and as handles. Just the components that can fail have a
 * probability, so they are the same for a spectrum and for a reliability. */
typedef struct problem {
    int32_t nodes, links, from[MAX_LINKS], to[MAX_LINKS];
    uint8_t one_way[MAX_LINKS];
    uint32_t zones; /* bit i: a path may start or end at node i, but not pass it */
    double capacity[MAX_LINKS];
    int32_t rule, flags, levels;
    double thresholds[MAX_LEVELS];
    int32_t terminal_count, terminals[MAX_NODES], source_count, sources[MAX_NODES];
    int32_t count, component[MAX_PARTS]; /* those that can fail, ascending */
    double p[MAX_PARTS], q[MAX_PARTS];   /* in that order */
    int32_t groups;                      /* they are the last of the components */
    uint32_t members[MAX_GROUPS];        /* bit c: the link or node with that component number */
    netrel_graph *graph;
    netrel_criterion *criterion;
} problem;

/* Also names the seed in any failure that follows. */
problem random_problem(uint64_t seed, wishes wish);

/* Adds overlapping groups of any links and nodes, even of those that never fail on their own. */
void add_random_groups(problem *made, uint64_t seed, wishes wish);

void free_problem(problem *made);

/* The tests' own random numbers. */
int32_t draw_below(uint64_t *state, int32_t bound);
double draw_unit(uint64_t *state);

int32_t weighted_vote(void *user, const uint8_t *up, int32_t length);

/* Bit i of `working` says whether component[i] works. */
bool oracle_is_up(const problem *made, int32_t level, uint32_t working);

/* The working nodes that one of the origins reaches, a bit each. */
uint32_t oracle_served(const problem *made, uint32_t working, const int32_t *origins,
                       int32_t count);

/* The probability of a state, and in `others` of that state but for each component. */
double weigh_state(const problem *made, uint32_t state, double *others);

typedef struct truth {
    double reliability, unreliability;
    double birnbaum[MAX_PARTS], q_if_up[MAX_PARTS]; /* each a sum of positive terms */
    uint64_t failure_sets[MAX_PARTS + 1];           /* by size */
    double cumulative[MAX_PARTS + 1];               /* the D-spectrum */
} truth;

truth oracle_solve(const problem *made, int32_t level);

#endif
