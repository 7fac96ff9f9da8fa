/* TNTP trips: metadata in angle brackets, then for each "Origin 1" entries such as "2 : 100.0;". */
#include "io/formats/formats.h"

#include "core/number.h"

#include <math.h>

static const char total_flow_tag[] = "<TOTAL OD FLOW>";

/* Published files round their total to as few as six digits. */
static const double total_flow_tolerance = 1e-5;

static nr_span take_trips_word(const char **at)
{
    const char *start = nr_skip_comments(*at, "~");
    size_t length = *start == ':' || *start == ';' ? 1 : strcspn(start, " \t\n\v\f:;");
    *at = start + length;
    return (nr_span){start, length};
}

/* Gives the place after the metadata. */
static const char *read_trips_metadata(const nr_text *text, double *total)
{
    const char *line = nr_skip_comments(text->start, "~");
    for (; *line == '<'; line = nr_skip_comments(nr_line_end(line), "~")) {
        if (!nr_starts_with(line, total_flow_tag))
            continue;
        nr_span value =
            nr_span_trim(nr_span_between(line + strlen(total_flow_tag), nr_line_end(line)));
        nr_parse_real(value.at, value.length, total);
    }
    return line;
}

bool nr_tntp_detect_trips(const nr_text *text)
{
    double total;
    const char *at = read_trips_metadata(text, &total);
    return nr_span_is(take_trips_word(&at), "Origin") && nr_is_digit(*take_trips_word(&at).at);
}

/* Most entries are 0. They are not kept, so they may name a zone that no link uses. */
static netrel_status read_trip(nr_builder *builder, nr_span origin, nr_span destination,
                               const char **at, double *sum)
{
    const nr_text *text = builder->text;
    nr_span colon = take_trips_word(at), flow = take_trips_word(at), end = take_trips_word(at);
    double value = 0;
    if (end.length == 0)
        return nr_cut_off(text, "a trip");
    if (*colon.at != ':' || *end.at != ';')
        return nr_malformed(text, destination.at,
                            "\"%s\" does not start a trip such as \"2 : 100.0;\"",
                            NR_SHOW(destination));
    if (!nr_parse_real(flow.at, flow.length, &value))
        return nr_malformed(text, flow.at, "the flow is \"%s\", which is not a number",
                            NR_SHOW(flow));
    *sum += value;
    if (value == 0)
        return NETREL_OK;
    nr_entry pair;
    NR_TRY(nr_builder_add_link(builder, destination.at, origin, destination, &pair));
    return nr_builder_set_number(builder, pair, NR_PAIR_WEIGHT, value);
}

netrel_status nr_tntp_read_trips(nr_builder *builder)
{
    const nr_text *text = builder->text;
    if (!nr_tntp_detect_trips(text))
        return nr_malformed(text, NULL,
                            "no \"Origin\" follows the metadata, so this is no TNTP trips file");
    double declared = NAN, sum = 0;
    const char *at = read_trips_metadata(text, &declared);
    nr_span origin = {0};
    for (nr_span word; (word = take_trips_word(&at)).length > 0;) {
        if (nr_span_is(word, "Origin")) {
            origin = take_trips_word(&at);
            NR_TRY(nr_text_poll(text, at));
        } else {
            NR_TRY(read_trip(builder, origin, word, &at, &sum));
        }
    }
    if (fabs(sum - declared) > total_flow_tolerance * declared)
        nr_text_warn(text, NULL, "the trips sum to %s, but the file declares %s; it may be cut off",
                     NR_REAL(sum), NR_REAL(declared));
    return NETREL_OK;
}
