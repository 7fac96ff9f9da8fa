/* How many states a sweep will have. */
#ifndef NR_ORDER_STATE_COUNT_H
#define NR_ORDER_STATE_COUNT_H

#include "order/schedule.h"

/* The partitions of a frontier: Catalan's number if its classes cannot cross, as in a planar
 * network, Bell's if they cross freely, and between them for a `crossing` between 0 and 1. */
double nr_frontier_partitions(int32_t width, double crossing);

/* The ways in which `hidden` terminals behind the frontier can mark the classes of so many nodes.
 */
double nr_frontier_markings(double nodes, int32_t hidden);

/* The predicted states of all tables. */
double nr_schedule_count_states(const nr_schedule *schedule);

#endif
