/* Formats that are not read. Some would pass for an edge list, so each is refused by name. */
#include "io/formats/formats.h"

#include "io/text/xml_lexer.h"

static const char *unsupported_by_opening(const char *start)
{
    static const struct {
        const char *opening, *name;
    } known[] = {
        {"netrel-spectrum", "a saved spectrum, not a network"},
        {"LEDA.GRAPH", "a LEDA graph"},
        {"(tlp ", "a Tulip graph"},
        {"dl n=", "a UCINET DL file"},
        {"dl n =", "a UCINET DL file"},
        {"dl\n", "a UCINET DL file"},
        {"33D32945", "a SteinLib STP file"},
        {"SECTION Graph", "a Steiner tree instance of PACE or SteinLib"},
        {"SECTION Comment", "a Steiner tree instance of PACE or SteinLib"},
        {"$VISION", "a Visum network"},
        {"Topology: (", "a BRITE topology"},
        {"@startuml", "a PlantUML diagram"},
        {"flowchart ", "a Mermaid diagram"},
        {"@prefix ", "an RDF file"},
        {"ply\nformat ", "a PLY mesh"},
        {"nodedef>", "a GUESS GDF file"},
        {"*node data", "a Netdraw VNA file"},
        {">>graph6<<", "a graph6 file"},
        {">>sparse6<<", "a sparse6 file"},
        {"NAME :", "a TSPLIB or YAML file"},
        {"NAME:", "a TSPLIB or YAML file"},
        {"---\n", "a YAML file"},
        {"nodes:\n", "a YAML file"},
        {"version https://git-lfs", "a Git LFS pointer; fetch the file itself"},
    };
    for (size_t i = 0; i < NR_COUNT(known); i++)
        if (nr_starts_with(start, known[i].opening))
            return known[i].name;
    return NULL;
}

static const char *unsupported_by_root(nr_span root)
{
    static const char *const names[] = {
        "XML, but neither GraphML nor an SNDlib network",
        "a GEXF file",
        "an HTML page",
        "OpenStreetMap XML",
        "a KML map",
        "a GXL file",
        "an XGMML file",
        "a spreadsheet in XML",
        "a CIM or other RDF file",
    };
    return names[nr_span_among(root, "gexf|html|osm|kml|gxl|graph|workbook|rdf")];
}

/* Nodes counted from 0 or 1, a line with only #, and then the links. */
static bool is_trivial_graph_format(const char *at)
{
    int64_t number = 0, rows = 0, first = 0;
    for (; nr_span_whole((nr_span){at, strcspn(at, " \t\n")}, &number); rows++) {
        first = rows == 0 ? number : first;
        if (first > 1 || number != first + rows)
            return false;
        at = nr_skip_space(nr_line_end(at));
    }
    return rows > 1 && at[0] == '#' && at[1] == '\n' && nr_is_digit(at[2]);
}

/* A script in which an early line makes an element, as "New Line.l1 ..." does. */
static bool is_opendss_script(const char *at)
{
    for (int i = 0; i < 50 && *(at = nr_skip_comments(at, "!/")); i++, at = nr_line_end(at)) {
        nr_span command = {at, strcspn(at, " \t\n")};
        const char *element = at + command.length + strspn(at + command.length, " \t\"");
        element += nr_starts_with(element, "object=") ? strlen("object=") : 0;
        nr_span kind = {element, strcspn(element, ".\n")};
        if (nr_span_is(command, "new") && element[kind.length] == '.' &&
            nr_span_among(kind, "circuit|line|linecode|load|transformer|vsource|capacitor"))
            return true;
    }
    return false;
}

/* A router, its place after an @, and then an arrow to its neighbours. */
static bool is_rocketfuel_map(const char *at)
{
    const char *place = at + strspn(at, "0123456789"), *end = nr_line_end(at);
    if (place == at || !nr_starts_with(place, " @"))
        return false;
    while (place < end && !nr_starts_with(place, "->"))
        place++;
    return place < end;
}

static const char *unsupported_format_name(const nr_text *text)
{
    const char *start = nr_skip_comments(text->start, "#");
    nr_span root = nr_xml_root(text);
    if (root.length > 0 && (start[1] == '?' || start[1] == '!' || nr_find_text(start, "</")))
        return unsupported_by_root(root);
    if (*text->start == '#' && nr_starts_with(nr_line_end(text->start), "\n# GMT "))
        return "a networkx adjacency list";
    if (is_trivial_graph_format(start))
        return "a TGF file";
    if (is_opendss_script(start))
        return "an OpenDSS script";
    if (is_rocketfuel_map(start))
        return "a Rocketfuel router map";
    if (nr_starts_with(nr_line_end(start), "\nBUS DATA FOLLOWS"))
        return "a case in the IEEE Common Data Format";
    if (*start == '0' && nr_find_text(start, "END OF BUS DATA"))
        return "a PSS/E RAW file";
    return unsupported_by_opening(start);
}

netrel_status nr_refuse_unsupported(const nr_text *text)
{
    const char *name = unsupported_format_name(text);
    if (!name)
        return NETREL_OK;
    if (strpbrk(name, ",;"))
        return nr_malformed(text, NULL, "this is %s", name);
    return nr_malformed(text, NULL,
                        "this is %s, which netrel does not read; export the network as "
                        "GraphML or CSV",
                        name);
}
