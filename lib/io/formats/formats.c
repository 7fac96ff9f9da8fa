/* The one table of formats. */
#include "io/formats/formats.h"

#include <inttypes.h>

static const nr_format format_table[] = {
    [NETREL_FORMAT_AUTO] = {"auto", NULL, nr_csv_read, nr_csv_write, NULL},
    [NETREL_FORMAT_EDGELIST] = {"edgelist", NULL, nr_csv_read, nr_edge_list_write,
                                "txt|edges|edgelist"},
    [NETREL_FORMAT_CSV] = {"csv", NULL, nr_csv_read, nr_csv_write, "csv"},
    [NETREL_FORMAT_GML] = {"gml", nr_gml_detect, nr_gml_read, NULL, "gml"},
    [NETREL_FORMAT_GRAPHML] = {"graphml", nr_graphml_detect, nr_graphml_read, nr_graphml_write,
                               "graphml|xml"},
    [NETREL_FORMAT_JSON] = {"json", nr_json_detect, nr_json_read, NULL, "json"},
    [NETREL_FORMAT_MATPOWER] = {"matpower", nr_matpower_detect, nr_matpower_read, NULL, "m"},
    [NETREL_FORMAT_EPANET] = {"epanet", nr_epanet_detect, nr_epanet_read, NULL, "inp"},
    [NETREL_FORMAT_TNTP] = {"tntp", nr_tntp_detect, nr_tntp_read, NULL, "tntp"},
    [NETREL_FORMAT_SNDLIB] = {"sndlib", nr_sndlib_detect, nr_sndlib_read, NULL, NULL},
    [NETREL_FORMAT_DOT] = {"dot", nr_dot_detect, nr_dot_read, nr_dot_write, "dot|gv"},
    [NETREL_FORMAT_PAJEK] = {"pajek", nr_pajek_detect, nr_pajek_read, NULL, "net"},
    [NETREL_FORMAT_MTX] = {"mtx", nr_mtx_detect, nr_mtx_read, NULL, "mtx"},
    [NETREL_FORMAT_DIMACS] = {"dimacs", nr_dimacs_detect, nr_dimacs_read, NULL, "gr"},
    [NETREL_FORMAT_GEOJSON] = {"geojson", nr_geojson_detect, nr_geojson_read, nr_geojson_write,
                               "geojson"},
};

const char *netrel_format_name(int32_t format)
{
    return format >= 0 && format < (int32_t)NR_COUNT(format_table) ? format_table[format].name
                                                                   : NULL;
}

netrel_status nr_format_find(netrel_context *context, int32_t format, const nr_format **found)
{
    if (!netrel_format_name(format))
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "%" PRId32 " is no format", format);
    *found = &format_table[format];
    return NETREL_OK;
}

int32_t nr_format_by_content(const nr_text *text)
{
    for (int32_t format = 0; netrel_format_name(format); format++)
        if (format_table[format].detect && format_table[format].detect(text))
            return format;
    return NETREL_FORMAT_AUTO;
}

int32_t netrel_format_by_extension(const char *path)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    for (int32_t format = 0; dot && netrel_format_name(format); format++)
        if (format_table[format].extensions &&
            nr_span_among(nr_span_of(dot + 1), format_table[format].extensions))
            return format;
    return NETREL_FORMAT_AUTO;
}
