#include "io/geojson/coordinates.h"

#include "io/text/text.h"

static const double radians_a_degree = 3.141592653589793 / 180;
static const double earth_radius_km = 6371.0088;      /* the mean one */
static const double mercator_radius_metres = 6378137; /* the equatorial one */

nr_crs_kind nr_crs_kind_of(const char *name)
{
    /* Ranges of EPSG codes: common datums; then UTM on several datums, and national grids. */
    static const struct {
        int32_t first, last;
        nr_crs_kind kind;
    } codes[] = {
        {4120, 4326, NR_CRS_DEGREES},          {4490, 4490, NR_CRS_DEGREES},
        {4600, 4646, NR_CRS_DEGREES},          {4657, 4765, NR_CRS_DEGREES},
        {4937, 4937, NR_CRS_DEGREES},          {4979, 4979, NR_CRS_DEGREES},
        {6318, 6318, NR_CRS_DEGREES},          {6668, 6668, NR_CRS_DEGREES},
        {7844, 7844, NR_CRS_DEGREES},          {3857, 3857, NR_CRS_WEB_MERCATOR},
        {900913, 900913, NR_CRS_WEB_MERCATOR}, {32601, 32660, NR_CRS_METRES},
        {32701, 32760, NR_CRS_METRES},         {25828, 25837, NR_CRS_METRES},
        {26901, 26923, NR_CRS_METRES},         {28348, 28358, NR_CRS_METRES},
        {31466, 31469, NR_CRS_METRES},         {2056, 2056, NR_CRS_METRES},
        {2154, 2154, NR_CRS_METRES},           {2193, 2193, NR_CRS_METRES},
        {3006, 3006, NR_CRS_METRES},           {3035, 3035, NR_CRS_METRES},
        {3067, 3067, NR_CRS_METRES},           {27700, 27700, NR_CRS_METRES},
        {28992, 28992, NR_CRS_METRES},         {31370, 31370, NR_CRS_METRES},
    };
    const char *last = name + strlen(name);
    while (last > name && last[-1] != ':' && last[-1] != '/')
        last--;
    int64_t code = 0;
    if (!*name || nr_span_among(nr_span_of(last), "crs84|crs84h|crs83|crs27"))
        return NR_CRS_DEGREES;
    for (size_t i = 0; nr_span_whole(nr_span_of(last), &code) && i < NR_COUNT(codes); i++)
        if (code >= codes[i].first && code <= codes[i].last)
            return codes[i].kind;
    return NR_CRS_OTHER;
}

nr_position nr_from_web_mercator(nr_position metres)
{
    return (nr_position){metres.x / mercator_radius_metres / radians_a_degree,
                         atan(sinh(metres.y / mercator_radius_metres)) / radians_a_degree};
}

/* The haversine formula keeps its digits on short links. */
double nr_distance(nr_position a, nr_position b, bool geographic)
{
    if (!geographic)
        return hypot(b.x - a.x, b.y - a.y);
    double north = sin((b.y - a.y) * radians_a_degree / 2);
    double east = sin((b.x - a.x) * radians_a_degree / 2);
    double haversine =
        north * north + cos(a.y * radians_a_degree) * cos(b.y * radians_a_degree) * east * east;
    return 2 * earth_radius_km * asin(sqrt(haversine > 1 ? 1 : haversine));
}

void nr_place_in_space(nr_position position, bool geographic, double place[3])
{
    double radius = 1000 * earth_radius_km, latitude = position.y * radians_a_degree;
    double longitude = remainder(position.x, 360) * radians_a_degree;
    place[0] = geographic ? radius * cos(latitude) * cos(longitude) : position.x;
    place[1] = geographic ? radius * cos(latitude) * sin(longitude) : position.y;
    place[2] = geographic ? radius * sin(latitude) : 0;
}
