#include "io/geojson/point_grid.h"

/* A cell is many tolerances wide, so that most searches look into one cell alone. */
enum { TOLERANCES_A_CELL = 8 };

nr_point_grid nr_point_grid_make(nr_pool *pool, size_t count, bool geographic, double tolerance)
{
    tolerance = fmin(tolerance, 4 * NR_MAX_COORDINATE);
    nr_point_grid grid = {geographic, tolerance, fmax(TOLERANCES_A_CELL * tolerance, 1e-6),
                          nr_index_table_make(pool, count), NULL};
    grid.places = nr_alloc_raw(pool, count, sizeof *grid.places);
    return grid;
}

/* Cells are centred on 0, where the third coordinate of a plane lies. */
static int64_t grid_cell(const nr_point_grid *grid, double coordinate)
{
    return (int64_t)floor(coordinate / grid->cell + 0.5);
}

static int32_t *first_in_cell(const nr_point_grid *grid, int64_t x, int64_t y, int64_t z)
{
    return nr_index_first(&grid->table, nr_mix(nr_mix((uint64_t)x) + (uint64_t)y) + (uint64_t)z);
}

void nr_point_grid_add(nr_point_grid *grid, int32_t number, nr_position position)
{
    double *place = grid->places[number];
    nr_place_in_space(position, grid->geographic, place);
    int32_t *entry = first_in_cell(grid, grid_cell(grid, place[0]), grid_cell(grid, place[1]),
                                   grid_cell(grid, place[2]));
    while (*entry >= 0)
        entry = nr_index_next(&grid->table, entry);
    *entry = number;
}

/* Points of other cells may lie among a cell's entries. They are simply measured too. */
static void search_cell(const nr_point_grid *grid, int32_t *entry, const double place[3],
                        int32_t *nearest, double *distance)
{
    for (; *entry >= 0; entry = nr_index_next(&grid->table, entry)) {
        const double *other = grid->places[*entry];
        double x = other[0] - place[0], y = other[1] - place[1], z = other[2] - place[2];
        double own = sqrt(x * x + y * y + z * z);
        if (own < *distance || (own == *distance && (*nearest < 0 || *entry < *nearest))) {
            *nearest = *entry;
            *distance = own;
        }
    }
}

int32_t nr_point_grid_find(const nr_point_grid *grid, nr_position position, double *distance)
{
    double place[3];
    int64_t low[3], high[3];
    nr_place_in_space(position, grid->geographic, place);
    for (int axis = 0; axis < 3; axis++) {
        low[axis] = grid_cell(grid, place[axis] - grid->tolerance);
        high[axis] = grid_cell(grid, place[axis] + grid->tolerance);
    }
    int32_t nearest = -1;
    *distance = grid->tolerance;
    for (int64_t x = low[0]; x <= high[0]; x++)
        for (int64_t y = low[1]; y <= high[1]; y++)
            for (int64_t z = low[2]; z <= high[2]; z++)
                search_cell(grid, first_in_cell(grid, x, y, z), place, &nearest, distance);
    return nearest;
}
