/** @file
 * Reading and writing networks, and probabilities from the data that real files hold.
 *
 * Input may be UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends; the locale plays no part.
 * Whatever a call drops, folds or assumes, it says in a warning (netrel_context_warning()). An
 * error's text starts with the file and line. Time and memory are linear in the size of the file.
 *
 * The limits are 2 GiB a file, 1 MiB and 4096 cells a row, 4096 bytes an id, 100 levels of nesting,
 * and 1024 numeric attributes of one kind, whose values must fit the memory limit.
 */
#ifndef NETREL_IO_H
#define NETREL_IO_H

#include <netrel/criterion.h>
#include <netrel/graph.h>

#ifdef __cplusplus
extern "C" {
#endif

/** File formats. All are read; those marked are also written. */
enum netrel_format {
    NETREL_FORMAT_AUTO = 0,     /**< Recognised by content; for writing, by the extension. */
    NETREL_FORMAT_EDGELIST = 1, /**< Read as CSV is. Written with the ends of links alone. */
    NETREL_FORMAT_CSV = 2,      /**< A table of links, with any common delimiter. Written. */
    NETREL_FORMAT_GML = 3,      /**< The Graph Modelling Language. */
    NETREL_FORMAT_GRAPHML = 4,  /**< GraphML. Written. */
    NETREL_FORMAT_JSON = 5,     /**< Node-link JSON. */
    NETREL_FORMAT_MATPOWER = 6, /**< A MATPOWER case, as a `.m` file. */
    NETREL_FORMAT_EPANET = 7,   /**< An EPANET `.inp` file. */
    NETREL_FORMAT_TNTP = 8,     /**< A TNTP network file. */
    NETREL_FORMAT_SNDLIB = 9,   /**< An SNDlib network, native or XML. */
    NETREL_FORMAT_DOT = 10,     /**< The language of Graphviz. Written. */
    NETREL_FORMAT_PAJEK = 11,   /**< A Pajek `.net` file. */
    NETREL_FORMAT_MTX = 12,     /**< A square Matrix Market matrix in coordinate form. */
    NETREL_FORMAT_DIMACS = 13,  /**< A graph of the DIMACS challenges. */
    NETREL_FORMAT_GEOJSON = 14  /**< GeoJSON lines and points. Written. @since 1.1 */
};

/** The static name of a ::netrel_format as the command spells it, or NULL. @since 1.0 */
NETREL_API const char *netrel_format_name(int32_t format);

/** The ::netrel_format that a path's extension stands for, else ::NETREL_FORMAT_AUTO. @since 1.1 */
NETREL_API int32_t netrel_format_by_extension(const char *path);

/** Reads a graph from a file in a ::netrel_format. The caller frees the graph.
 *
 * Attributes named `p` or `q` become probabilities, and every other one is kept, as numbers or
 * as text. In a directed file, two opposite arcs become one two-way link.
 * @retval NETREL_ERROR_IO The file cannot be read.
 * @retval NETREL_ERROR_FORMAT It is malformed, ambiguous, cut off or in another format.
 * @retval NETREL_ERROR_LIMIT It is past a limit.
 * @retval NETREL_ERROR_CANCELLED The progress callback cancelled.
 * @since 1.0 */
NETREL_API netrel_status netrel_graph_read(netrel_context *context, const char *path,
                                           int32_t format, netrel_graph **graph);

/** The same from memory. @p name stands for the file in messages, and may be NULL. @since 1.0 */
NETREL_API netrel_status netrel_graph_parse(netrel_context *context, const char *name,
                                            const void *data, uint64_t size, int32_t format,
                                            netrel_graph **graph);

/** How to read a network. Zeroed but for its size, it asks for what netrel_graph_read() does. */
typedef struct netrel_read_options {
    uint64_t size;    /**< `sizeof(netrel_read_options)`, set by the caller. */
    const char *from; /**< In a table or GeoJSON, the column of a link's first end; or NULL. */
    const char *to;   /**< That of its second end. Give both or neither. */
    /** If above 0, the lines of GeoJSON are joined by their geometry, where their ends are at most
     * this far apart: in metres, or for plane coordinates in their unit. */
    double tolerance;
    int32_t format; /**< A ::netrel_format. */
    /** If not 0, MATPOWER's open branches and switches, or EPANET's closed pipes and valves, are
     * links with the attribute `standby`; see devices.h. Other formats refuse it. */
    int32_t standby;
} netrel_read_options;

/** As netrel_graph_read(), with options.
 * @retval NETREL_ERROR_NOT_FOUND The file lacks the columns that the options name.
 * @retval NETREL_ERROR_UNSUPPORTED An option does not apply to the file's format.
 * @since 1.1 */
NETREL_API netrel_status netrel_graph_read_with(netrel_context *context, const char *path,
                                                const netrel_read_options *options,
                                                netrel_graph **graph);

/** The same from memory. @p name stands for the file in messages, and may be NULL. @since 1.1 */
NETREL_API netrel_status netrel_graph_parse_with(netrel_context *context, const char *name,
                                                 const void *data, uint64_t size,
                                                 const netrel_read_options *options,
                                                 netrel_graph **graph);

/** Adds the probabilities and other columns of a second table to a graph's links or nodes.
 *
 * The table has a header. A row names its link or node by id or unique label, or its link by both
 * ends. Groups have netrel_graph_read_groups() instead. Values that the table does not give stay as
 * they are. Errors are those of netrel_graph_read(), and:
 * @retval NETREL_ERROR_NOT_FOUND A row's key matches nothing.
 * @since 1.0 */
NETREL_API netrel_status netrel_graph_read_table(netrel_context *context, netrel_graph *graph,
                                                 int32_t kind, const char *path);

/** The same from memory. @p name stands for the file in messages, and may be NULL. @since 1.0 */
NETREL_API netrel_status netrel_graph_parse_table(netrel_context *context, netrel_graph *graph,
                                                  int32_t kind, const char *name, const void *data,
                                                  uint64_t size);

/** Replaces a graph's groups (see groups.h) with those of a link attribute, of a table, or of both.
 *
 * A link's @p attribute names its groups, parted by `;`, `,` or `|`. The table at @p path has the
 * column `group`, and each row names a member under `link` or `node`, or under `from` and `to` all
 * the links between two nodes. Its other columns, such as `q`, `mtbf` or `cost`, give the group's
 * values on any of its rows. Either argument may be NULL. Errors are those of
 * netrel_graph_read_table(); rows that disagree are ::NETREL_ERROR_FORMAT.
 * @since 1.1 */
NETREL_API netrel_status netrel_graph_read_groups(netrel_context *context, netrel_graph *graph,
                                                  const char *attribute, const char *path);

/** The same with the table in memory, or NULL. @p name stands for the file in messages, and may be
 * NULL. @since 1.1 */
NETREL_API netrel_status netrel_graph_parse_groups(netrel_context *context, netrel_graph *graph,
                                                   const char *attribute, const char *name,
                                                   const void *data, uint64_t size);

/** Reads the pairs of a service criterion, as netrel_criterion_set_pairs() sets them.
 *
 * The file is a table with the columns `from`, `to` and perhaps `weight`; a TNTP trips file; or an
 * SNDlib network with its demands. @p format is that ::netrel_format, or ::NETREL_FORMAT_AUTO.
 * Nodes are named by their id or unique label in @p graph. A pair from a node to itself is left
 * out, with a warning. Errors are those of netrel_graph_read_table().
 * @since 1.1 */
NETREL_API netrel_status netrel_criterion_read_pairs(netrel_context *context,
                                                     netrel_criterion *criterion,
                                                     const netrel_graph *graph, const char *path,
                                                     int32_t format);

/** The same from memory. @p name stands for the file in messages, and may be NULL. @since 1.1 */
NETREL_API netrel_status netrel_criterion_parse_pairs(netrel_context *context,
                                                      netrel_criterion *criterion,
                                                      const netrel_graph *graph, const char *name,
                                                      const void *data, uint64_t size,
                                                      int32_t format);

/** Formulas for a probability, each with its operands in order. A year has 8760 hours. */
enum netrel_formula {
    /** No operands. If none of the links (or nodes) has a probability, and they have the attributes
     * `mtbf` and `mttr`, it is ::NETREL_FORMULA_MTBF of those, with a warning. Otherwise nothing
     * changes. @since 1.1 */
    NETREL_FORMULA_AUTO = 0,
    /** p. */
    NETREL_FORMULA_P = 1,
    /** q. */
    NETREL_FORMULA_Q = 2,
    /** Mean up time and mean repair time, in one unit: q = mttr / (mtbf + mttr). */
    NETREL_FORMULA_MTBF = 3,
    /** Outages a year, and the hours that one lasts: as above, with mtbf = 8760 / rate. */
    NETREL_FORMULA_OUTAGES = 4,
    /** Length, and failures a unit of length in the period of interest: p = exp(-rate * length). */
    NETREL_FORMULA_LENGTH = 5,
    /** Length, outages a year for a unit of length, and the hours that one lasts. */
    NETREL_FORMULA_OUTAGES_BY_LENGTH = 6
};

/** Sets the probabilities of links or nodes by a ::netrel_formula, in linear time.
 *
 * Operand i is the attribute named `attributes[i]` times `factors[i]`. Where the name is NULL it is
 * the factor alone, and `p` and `q` name the present probabilities. Either array may be NULL, for
 * no names or for factors of 1. A component that lacks a value keeps its probability, with a
 * warning. The formulas with a repair time also set the attributes `mtbf` and `mttr`.
 * @retval NETREL_ERROR_NOT_FOUND There is no such attribute.
 * @since 1.0 */
NETREL_API netrel_status netrel_graph_derive_probabilities(netrel_context *context,
                                                           netrel_graph *graph, int32_t kind,
                                                           int32_t formula,
                                                           const char *const *attributes,
                                                           const double *factors, int32_t length);

/** Sets the link attribute `length` from the coordinates of nodes, in linear time.
 *
 * It is the great-circle distance in kilometres if nodes have `longitude` and `latitude`, else the
 * plane distance from `x` and `y`. It is missing where an end has no coordinates.
 * @retval NETREL_ERROR_NOT_FOUND The nodes have no coordinates.
 * @since 1.0 */
NETREL_API netrel_status netrel_graph_measure_lengths(netrel_context *context, netrel_graph *graph);

/** The unit of a link attribute that is a length: "km", "m", "mi", "ft", or NULL if it is unknown.
 *
 * The unit of `length` comes from the file's format or heading, or from measuring, and is unknown
 * once the caller sets that attribute. Any other has the unit that ends its name, as `span_ft`
 * does.
 * @since 1.1 */
NETREL_API const char *netrel_graph_length_unit(const netrel_graph *graph, const char *attribute);

/** The metres in one of those units, given by its symbol or its English name; else 0. @since 1.1 */
NETREL_API double netrel_unit_metres(const char *unit);

/** Writes a graph in a ::netrel_format. A failure leaves an existing file as it was.
 *
 * CSV and GraphML hold all of the graph and read back unchanged.
 * @retval NETREL_ERROR_UNSUPPORTED The format is not written, or cannot hold one of the names, or
 * is GeoJSON and the graph has no coordinates.
 * @retval NETREL_ERROR_IO The file cannot be written.
 * @retval NETREL_ERROR_LIMIT The time limit ran out.
 * @retval NETREL_ERROR_CANCELLED The progress callback cancelled.
 * @since 1.0 */
NETREL_API netrel_status netrel_graph_write(netrel_context *context, const netrel_graph *graph,
                                            const char *path, int32_t format);

/** The same to a callback. ::NETREL_FORMAT_AUTO means CSV.
 * @retval NETREL_ERROR_IO The callback failed.
 * @since 1.0 */
NETREL_API netrel_status netrel_graph_print(netrel_context *context, const netrel_graph *graph,
                                            int32_t format, netrel_write_fn write, void *user);

#ifdef __cplusplus
}
#endif

#endif
