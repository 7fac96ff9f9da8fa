/* The formats. Each detects its own texts and fills a builder; some also write. */
#ifndef NR_IO_FORMATS_FORMATS_H
#define NR_IO_FORMATS_FORMATS_H

#include "io/builder/builder.h"

#include <netrel/io.h>

typedef struct nr_writer nr_writer;

typedef struct nr_format {
    const char *name;
    bool (*detect)(const nr_text *text); /* NULL for the tables, which take what is left */
    netrel_status (*read)(nr_builder *builder);
    netrel_status (*write)(nr_writer *writer); /* or NULL */
    const char *extensions;                    /* for writing, parted by '|' */
} nr_format;

/* Refuses a number that is no netrel_format. */
netrel_status nr_format_find(netrel_context *context, int32_t format, const nr_format **found);

/* The netrel_format that a text's content shows, else NETREL_FORMAT_AUTO, which reads tables. */
int32_t nr_format_by_content(const nr_text *text);

/* Refuses by name the formats that are known but not read. */
netrel_status nr_refuse_unsupported(const nr_text *text);

/* Refuses rows without a header that have the shape of something other than an edge list. */
netrel_status nr_refuse_other_rows(nr_rows *rows);

bool nr_dimacs_detect(const nr_text *text);
bool nr_dot_detect(const nr_text *text);
bool nr_epanet_detect(const nr_text *text);
bool nr_geojson_detect(const nr_text *text);
bool nr_gml_detect(const nr_text *text);
bool nr_graphml_detect(const nr_text *text);
bool nr_json_detect(const nr_text *text);
bool nr_matpower_detect(const nr_text *text);
bool nr_mtx_detect(const nr_text *text);
bool nr_pajek_detect(const nr_text *text);
bool nr_sndlib_detect(const nr_text *text);
bool nr_tntp_detect(const nr_text *text);

netrel_status nr_csv_read(nr_builder *builder);
netrel_status nr_dimacs_read(nr_builder *builder);
netrel_status nr_dot_read(nr_builder *builder);
netrel_status nr_epanet_read(nr_builder *builder);
netrel_status nr_geojson_read(nr_builder *builder);
netrel_status nr_gml_read(nr_builder *builder);
netrel_status nr_graphml_read(nr_builder *builder);
netrel_status nr_json_read(nr_builder *builder);
netrel_status nr_matpower_read(nr_builder *builder);
netrel_status nr_mtx_read(nr_builder *builder);
netrel_status nr_pajek_read(nr_builder *builder);
netrel_status nr_sndlib_read(nr_builder *builder);
netrel_status nr_tntp_read(nr_builder *builder);

/* These read demands. Each pair becomes a link, with a value in this column. */
#define NR_PAIR_WEIGHT "weight"
bool nr_tntp_detect_trips(const nr_text *text);
netrel_status nr_tntp_read_trips(nr_builder *builder);
netrel_status nr_sndlib_read_demands(nr_builder *builder);

netrel_status nr_csv_write(nr_writer *writer);
netrel_status nr_dot_write(nr_writer *writer);
netrel_status nr_edge_list_write(nr_writer *writer);
netrel_status nr_geojson_write(nr_writer *writer);
netrel_status nr_graphml_write(nr_writer *writer);

#endif
