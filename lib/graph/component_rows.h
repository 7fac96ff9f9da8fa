/* Components described by rows: one for all, or one for each component number. */
#ifndef NR_GRAPH_COMPONENT_ROWS_H
#define NR_GRAPH_COMPONENT_ROWS_H

#include "graph/model.h"

typedef struct nr_component_rows {
    int32_t count;
    const void *data;
    const char *what; /* a plural, for messages */

    /* Checks a row and tells whether it is filled. The error's text need not name the component. */
    netrel_status (*check)(netrel_context *context, const void *data, int32_t row, bool *filled);
} nr_component_rows;

/* Checks every row, and builds the model in which the components with a filled row can fail. */
netrel_status nr_model_by_rows(netrel_context *context, nr_pool *pool, const netrel_graph *graph,
                               const netrel_criterion *criterion, int32_t level,
                               const nr_component_rows *rows, nr_model *model);

static inline int32_t nr_row_of_slot(const nr_model *model, int32_t rows, int32_t slot)
{
    return rows == 1 ? 0 : model->component[slot];
}

/* Puts two words, such as "link" and "7", before the text of the last error. Gives `status`. */
netrel_status nr_prefix_error(netrel_context *context, netrel_status status, const char *word,
                              const char *name);

/* Checks the probabilities of a component's states, and gives the last, which may be implied. */
netrel_status nr_states_check(netrel_context *context, const double *states, int32_t count,
                              double *last);

/* The fixed q that the graph holds for a component number, or NaN. */
double nr_given_q(const netrel_graph *graph, int32_t component);

#endif
