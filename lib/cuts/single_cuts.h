/* The cuts of one component, for connectivity, in linear time. It takes links as two-way, so with
 * one-way links there may be more. */
#ifndef NR_CUTS_SINGLE_CUTS_H
#define NR_CUTS_SINGLE_CUTS_H

#include "graph/model.h"

/* Marks the slots of the links and other nodes that stand between a terminal and the first. */
netrel_status nr_mark_single_cuts(netrel_context *context, const nr_model *model, uint8_t *single);

#endif
