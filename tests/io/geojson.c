/* GeoJSON in and out. */
#include "reading.h"

#include "command.h"

#define COLLECTION(features) "{\"type\": \"FeatureCollection\", \"features\": [" features "]}"
#define IN_CRS(code, features)                                                                     \
    "{\"features\": [" features "], \"type\": \"FeatureCollection\", \"crs\": {\"properties\": "   \
    "{\"name\": \"urn:ogc:def:crs:EPSG::" code "\"}}}"
#define PLANE(features) IN_CRS("25832", features)
#define FEATURE(type, properties, coordinates)                                                     \
    "{\"type\": \"Feature\", \"properties\": {" properties                                         \
    "}, \"geometry\": {\"coordinates\": " coordinates ", \"type\": \"" type "\"}},"
#define LINE(properties, coordinates) FEATURE("LineString", properties, "[" coordinates "]")
#define LINES(properties, coordinates) FEATURE("MultiLineString", properties, "[" coordinates "]")
#define POINT(properties, coordinates) FEATURE("Point", properties, coordinates)

static const double km_a_degree = 6371.0088 * 3.141592653589793 / 180;

static double length_of(const netrel_graph *graph, int32_t link)
{
    return nr_graph_attribute(graph, NETREL_LINKS, "length")[link];
}

static netrel_status parse_with(const char *text, netrel_read_options options, netrel_graph **graph)
{
    options.size = sizeof options;
    netrel_context_clear_warnings(ctx);
    return netrel_graph_parse_with(ctx, "f", text, strlen(text), &options, graph);
}

START_TEST(lines_meet_at_their_ends)
{
    READS(NETREL_FORMAT_GEOJSON,
          {PLANE(LINE("\"q\": 0.1", "[0,0],[3,0],[3,4]") LINE("", "[3,4,9],[0,0,9]")),
           "1 x=0 y=0, 2 x=3 y=4 | 1-2 q=0.1 length=7, 2-1 length=5", NULL},
          {PLANE(LINE("", "[0,0],[3,0]") LINE("", "[3,0.1],[3,4.1]")),
           "1 x=0 y=0, 2 x=3 y=0, 3 x=3 y=4.1 | 1-2 length=3, 2-3 length=4", "within 0.2 m: 1"},
          {PLANE(LINE("", "[0,0],[3,0]") POINT("\"name\": \"1\", \"pd\": 2", "[3,0]")),
           "1 pd=2 x=3 y=0, 2 x=0 y=0 | 2-1 length=3", NULL},
          {PLANE(LINES("", "[[0,0],[3,0]],[[3,4],[3,0]]")), "1 x=0 y=0, 2 x=3 y=4 | 1-2 length=7",
           NULL},
          {PLANE(LINES("\"id\": \"a\"", "[[0,0],[3,0]],[[5,0],[6,0]]")),
           "1 x=0 y=0, 2 x=3 y=0, 3 x=5 y=0, 4 x=6 y=0 | a:1-2 length=3, a#2:3-4 length=1",
           "separate parts"},
          {PLANE(LINE("", "[0,0],[1,0],[2,0]") LINE("", "[1,0],[1,1]")),
           "1 x=0 y=0, 2 x=2 y=0, 3 x=1 y=0, 4 x=1 y=1 | 1-2 length=2, 3-4 length=1",
           "pass through a node: 1"},
          {PLANE(LINE("\"source\": \"survey\", \"destination\": \"Bern\"", "[0,0],[1,0]")
                     LINE("", "[1,0],[0,0]")),
           "1 x=0 y=0, 2 x=1 y=0 | 1-2 length=1, 2-1 length=1", "joined by their geometry"},
          {PLANE(LINE("", "[0,0],[1,0]") FEATURE("Polygon", "", "[]") LINE("", "")),
           "1 x=0 y=0, 2 x=1 y=0 | 1-2 length=1", "left out: 2"},
          {COLLECTION(LINE("", "[0,0],[0,500]")), "1 x=0 y=0, 2 x=0 y=500 | 1-2 length=500",
           "not longitude"});
}
END_TEST

START_TEST(properties_name_the_ends)
{
    READS(NETREL_FORMAT_GEOJSON,
          {PLANE(LINE("\"From Bus\": 7.0, \"To Bus\": 8", "[3,0],[0,0]")
                     POINT("\"id\": 1, \"nr\": 7", "[0,0]")),
           "7 '1' x=0 y=0, 8 x=3 y=0 | 7-8 length=3", NULL},
          {PLANE(LINE("\"u\": \"a\", \"v\": \"b\", \"oneway\": true", "[0,0],[3,0]")
                     POINT("\"pd\": 5", "[3,0]")),
           "a x=0 y=0, b x=3 y=0 pd=5 | a>b length=3", NULL},
          {PLANE(LINE("\"from\": 1, \"to\": 2", "[0,0],[1,0]")
                     LINE("\"from\": 1, \"to\": 2", "[9,0],[8,0]")),
           "1 x=0 y=0, 2 x=1 y=0 | 1-2 length=1, 1-2 length=1", "lie far"});
    const char *text = PLANE(LINE("\"up\": \"a\", \"down\": \"b\"", "[0,0],[3,0]")
                                 LINE("\"up\": \"b\", \"down\": \"c\"", "[4,0],[9,0]"));
    netrel_graph *graph = NULL;
    expect_error(parse_with(text, (netrel_read_options){.from = "up", .to = "out"}, &graph),
                 NETREL_ERROR_NOT_FOUND, "\"out\"");
    expect_ok(parse_with(text, (netrel_read_options){.from = "UP", .to = "down"}, &graph));
    expect_sketch(graph, "a x=0 y=0, b x=3 y=0, c x=9 y=0 | a-b length=3, b-c length=5");
    netrel_graph_free(graph);
    for (int wide = 0; wide < 2; wide++) {
        expect_ok(parse_with(text, (netrel_read_options){.tolerance = wide ? 1 : 0.99}, &graph));
        expect(graph->nodes.count == 4 - wide);
        expect_warning(wide ? "within 1 m" : "2 separate pieces");
        netrel_graph_free(graph);
    }
    expect_error(parse_with("a b\n", (netrel_read_options){.tolerance = 1}, &graph),
                 NETREL_ERROR_UNSUPPORTED, "GeoJSON");
    expect_error(parse_with(text, (netrel_read_options){.tolerance = NAN}, &graph),
                 NETREL_ERROR_ARGUMENT, "tolerance");
}
END_TEST

START_TEST(lengths_follow_the_line_on_the_globe)
{
    netrel_graph *graph =
        parsed(COLLECTION(LINE("", "[179,0],[180,0]") LINE("", "[-180,0],[-178,0],[-178,3]")));
    expect(graph->nodes.count == 3);
    expect_relative(length_of(graph, 1), 5 * km_a_degree, 1e-12);
    ck_assert_str_eq(netrel_graph_length_unit(graph, "length"), "km");
    netrel_graph_free(graph);
    /* Web Mercator draws 60 degrees north at 6378137 asinh(tan 60) metres. */
    graph = parsed(IN_CRS("3857", LINE("", "[0,0],[0,8399737.8898]")));
    expect_relative(length_of(graph, 0), 60 * km_a_degree, 1e-10);
    netrel_graph_free(graph);
    graph = parsed(COLLECTION(LINE("\"length\": 364800", "[0,0],[1,0]")));
    expect(length_of(graph, 0) == 364800);
    ck_assert_str_eq(netrel_graph_length_unit(graph, "length"), "ft");
    netrel_graph_free(graph);
    graph = parsed(COLLECTION(LINE("\"length\": 1", "[0,0],[1,0]")));
    expect(!netrel_graph_length_unit(graph, "length"));
    expect_relative(*nr_graph_attribute(graph, NETREL_LINKS, "measured_length_km"), km_a_degree,
                    1e-12);
    netrel_graph_free(graph);
}
END_TEST

START_TEST(faults_are_named)
{
    REFUSES(NETREL_FORMAT_GEOJSON, {COLLECTION(POINT("", "[0,0]")), "no lines"},
            {COLLECTION(LINE("", "[0,0]")), "two positions"},
            {COLLECTION(LINE("", "[0,0],[1]")), "two numbers"},
            {COLLECTION(LINE("", "[0,0],[1,NaN]")), "must be a number"},
            {COLLECTION(LINE("", "0,0")), "expected a position"},
            {COLLECTION(FEATURE("Curve", "", "[]")), "no type"},
            {COLLECTION(LINE("\"q\": \"high\"", "[0,0],[1,1]")), "not a number"},
            {COLLECTION(LINE("\"from\": 1, \"to\": 2", "[0,0],[1,1]") POINT("\"id\": 1", "[0,0]")
                            POINT("\"id\": 1", "[1,1]")),
             "second node"});
}
END_TEST

static const char *written(const netrel_graph *graph)
{
    expect_ok(netrel_graph_write(ctx, graph, scratch_path("out.geojson"), NETREL_FORMAT_AUTO));
    return file_text(scratch_path("out.geojson"));
}

START_TEST(what_is_written_reads_back_with_its_geometry)
{
    netrel_graph *graph = parsed(
        PLANE(LINES("\"q\": 0.25, \"note\": \"</b>\\\"\\n\\\\\", \"one_way\": true",
                    "[[0,0,1],[3,0,2]],[[3,0,2],[3,4,3]]") POINT("\"name\": \"far\"", "[9,9]")));
    char before[SKETCH_SIZE];
    snprintf(before, sizeof before, "%s", sketch(graph));
    const char *text = written(graph);
    expect(json_number(text, "features.0.geometry.coordinates.1.1.2") == 3 && !strchr(text, '<'));
    expect(json_is(text, "crs.properties.name", "\"urn:ogc:def:crs:EPSG::25832\""));
    netrel_graph *back = parsed(text);
    expect_sketch(back, before);
    ck_assert_str_eq(netrel_graph_text_attribute(back, NETREL_LINKS, "note", 0), "</b>\"\n\\");
    netrel_graph_free(back);
    netrel_graph_free(graph);
}
END_TEST

START_TEST(other_formats_get_the_geometry_that_they_have)
{
    netrel_graph *graph = parsed(
        "element,id,from,to,lon,lat,WKT,weight\nnode,a,,,1,2,,\nnode,b,,,3,4,,\nnode,c,,,,,,\n"
        "link,1,a,b,,,\"LINESTRING M (1 2 7,5 +6. 8,3 4 9)\",inf\n"
        "link,2,a,b,,,\"LINESTRING (1 2, 3 oops)\",1\nlink,3,a,c,,,,\n");
    const char *text = written(graph);
    expect_warning("no geometry: 2");
    expect(strstr(text, "[[1, 2], [5, 6], [3, 4]]") &&
           json_is(text, "features.0.properties.weight", "null"));
    expect(json_length(text, "features.1.geometry.coordinates") == 2 && !json_at(text, "crs"));
    expect(json_is(text, "features.2.geometry", "null"));
    netrel_graph *back = parsed(text);
    expect(back->nodes.count == 3 && back->links.count == 3);
    netrel_graph_free(back);
    netrel_graph_free(graph);
    graph = parsed("a b\n");
    expect_error(netrel_graph_write(ctx, graph, scratch_path("x"), NETREL_FORMAT_GEOJSON),
                 NETREL_ERROR_UNSUPPORTED, "needs coordinates");
    netrel_graph_free(graph);
}
END_TEST

static netrel_status read_and_write(netrel_context *own, void *unused)
{
    (void)unused;
    netrel_graph *graph = NULL;
    netrel_status status = netrel_graph_read(own, network_path("village.geojson"), 0, &graph);
    if (status == NETREL_OK)
        status = netrel_graph_write(own, graph, "/dev/null", NETREL_FORMAT_GEOJSON);
    netrel_graph_free(graph);
    return status;
}

START_TEST(allocations_may_fail)
{
    expect_survives_allocation_failures(read_and_write, NULL);
}
END_TEST

TESTS(lines_meet_at_their_ends, properties_name_the_ends, lengths_follow_the_line_on_the_globe,
      faults_are_named, what_is_written_reads_back_with_its_geometry,
      other_formats_get_the_geometry_that_they_have, allocations_may_fail)
