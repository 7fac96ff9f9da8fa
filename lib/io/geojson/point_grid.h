/* Finding the nearest point within a tolerance in constant time, by spatial hashing. */
#ifndef NR_IO_GEOJSON_POINT_GRID_H
#define NR_IO_GEOJSON_POINT_GRID_H

#include "core/index_table.h"
#include "io/geojson/coordinates.h"

/* No coordinate is larger, so that the number of a cell fits 64 bits. */
#define NR_MAX_COORDINATE 1e12

typedef struct nr_point_grid {
    bool geographic;
    double tolerance, cell;
    nr_index_table table;
    double (*places)[3]; /* by the number of a point */
} nr_point_grid;

/* For points numbered below `count`. A failure shows in the pool. */
nr_point_grid nr_point_grid_make(nr_pool *pool, size_t count, bool geographic, double tolerance);

void nr_point_grid_add(nr_point_grid *grid, int32_t number, nr_position position);

/* The number of the nearest point within the tolerance, and its distance; or -1. */
int32_t nr_point_grid_find(const nr_point_grid *grid, nr_position position, double *distance);

#endif
