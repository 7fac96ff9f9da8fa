/* Coordinate systems, and distances in them. */
#ifndef NR_IO_GEOJSON_COORDINATES_H
#define NR_IO_GEOJSON_COORDINATES_H

#include <math.h>
#include <stdbool.h>

/* Longitude and latitude in degrees, or plane coordinates. */
typedef struct nr_position {
    double x, y;
} nr_position;

typedef enum nr_crs_kind {
    NR_CRS_DEGREES,      /* also where no system is named, as RFC 7946 has it */
    NR_CRS_WEB_MERCATOR, /* whose metres are true only at the equator */
    NR_CRS_METRES,
    NR_CRS_OTHER /* a plane in a unit that we do not know */
} nr_crs_kind;

/* The kind of a system named as "urn:ogc:def:crs:EPSG::25832" or "EPSG:25832". */
nr_crs_kind nr_crs_kind_of(const char *name);

static inline bool nr_is_on_globe(nr_position position)
{
    return fabs(position.x) <= 360 && fabs(position.y) <= 90;
}

nr_position nr_from_web_mercator(nr_position metres);

/* The great-circle distance in kilometres if `geographic`, else the plane distance. */
double nr_distance(nr_position a, nr_position b, bool geographic);

/* A point in space, in metres if `geographic`: near points are near there, even across a pole or
 * the antimeridian. */
void nr_place_in_space(nr_position position, bool geographic, double place[3]);

#endif
