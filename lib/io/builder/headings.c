#include "io/builder/headings.h"

#include "io/builder/conventions.h"

/* What people put before or after "from" and "to". */
#define END_AFFIXES "|node|nodeid|id|bus|busid|vertex|nodename|name|site|junction|no|n|end|point"

static size_t unit_start(nr_span heading)
{
    size_t i = 1;
    while (i < heading.length && heading.at[i] != '(' && heading.at[i] != '[')
        i++;
    return NR_MIN(i, heading.length);
}

nr_span nr_heading_key(nr_span heading, char key[NR_KEY_SIZE])
{
    size_t length = 0, end = unit_start(heading);
    for (size_t i = 0; i < end && length < NR_KEY_SIZE;) {
        char c = heading.at[i];
        size_t space = nr_space_length((nr_span){heading.at + i, end - i});
        if (!space && (nr_is_letter(c) || nr_is_digit(c) || (unsigned char)c >= 0x80))
            key[length++] = nr_lower(c);
        i += NR_MAX(space, 1);
    }
    return (nr_span){key, length < NR_KEY_SIZE ? length : 0};
}

static nr_span unit_key(nr_span heading, char key[NR_KEY_SIZE])
{
    size_t start = unit_start(heading);
    return nr_heading_key((nr_span){heading.at + start, heading.length - start}, key);
}

nr_span nr_heading_without_percent(nr_span heading)
{
    size_t end = heading.length;
    while (end > 0 && strchr(" )]", heading.at[end - 1]))
        end--;
    if (end == 0 || heading.at[end - 1] != '%')
        return heading;
    end = NR_MIN(end - 1, unit_start(heading));
    while (end > 0 && strchr(" _%", heading.at[end - 1]))
        end--;
    nr_span name = nr_span_trim((nr_span){heading.at, end});
    return name.length > 0 ? name : heading;
}

/* Hours in the unit of time that follows a heading; 1 if there is none, 0 if it is unknown. */
static double hours_in_unit(nr_span unit)
{
    static const struct {
        const char *words;
        double hours;
    } units[] = {{"|h|hr|hrs|hour|hours", 1},     {"d|day|days", 24},
                 {"y|a|yr|yrs|year|years", 8760}, {"min|mins|minutes", 1.0 / 60},
                 {"s|sec|seconds", 1.0 / 3600},   {"w|week|weeks", 168}};
    for (size_t i = 0; i < NR_COUNT(units); i++)
        if (nr_span_among(unit, units[i].words))
            return units[i].hours;
    return 0;
}

static void describe_mean_time(nr_span heading, nr_span key, nr_column *column)
{
    int32_t which = key.length >= 4 ? nr_span_among((nr_span){key.at, 4}, "mttr|mtbf|mttf") : 0;
    if (!which)
        return;
    char letters[NR_KEY_SIZE];
    nr_span unit = unit_key(heading, letters);
    double hours = hours_in_unit(key.length > 4 ? (nr_span){key.at + 4, key.length - 4} : unit);
    if (hours > 0) {
        column->standard = which == 1 ? "mttr" : "mtbf";
        column->scale = hours;
    }
}

/* A word in brackets can turn p into q, as in "P(fail)", or show that it is a power or pressure. */
static void qualify_probability(nr_span heading, nr_column *column)
{
    char letters[NR_KEY_SIZE];
    bool brief = heading.length - unit_start(heading) < NR_KEY_SIZE;
    nr_span unit = brief ? unit_key(heading, letters) : heading;
    if (nr_span_among(unit, "fail|fails|failed|failure|down|outage|unavailability|unreliability")) {
        column->role = NR_ROLE_Q;
    } else if (nr_span_among(
                   unit, "up|ok|work|works|working|success|survival|availability|reliability")) {
        column->role = NR_ROLE_P;
    } else if (!nr_span_among(unit, "|in|01|prob|probability|fraction")) {
        column->role = NR_ROLE_NUMBER;
        column->unknown_unit = !nr_span_among(unit, "w|kw|mw|var|kvar|mvar|pu");
    }
}

void nr_heading_describe(nr_span heading, int32_t kind, nr_column *column)
{
    static const struct {
        const char *keys;
        int32_t kinds;
        nr_role role;
        const char *standard;
    } meanings[] = {
        {"id", NETREL_BOTH, NR_ROLE_ID, NULL},
        {"name", NETREL_BOTH, NR_ROLE_NAME, NULL},
        {"label", NETREL_BOTH, NR_ROLE_LABEL, NULL},
        {"p", NETREL_BOTH, NR_ROLE_P, NULL},
        {"q", NETREL_BOTH, NR_ROLE_Q, NULL},
        {"oneway|directed", NETREL_LINKS, NR_ROLE_DIRECTION, NULL},
        {"cost", NETREL_BOTH, NR_ROLE_NUMBER, "cost"},
        {"capacity|capacityab|abcapacity|capab|abcap|capacityft|ftcapacity|capacityforward|"
         "forwardcapacity",
         NETREL_LINKS, NR_ROLE_NUMBER, "capacity"},
        {NR_REVERSE_CAPACITY_KEYS, NETREL_LINKS, NR_ROLE_NUMBER, "reverse_capacity"},
        {"length|lengthkm|dist|distance|distancekm", NETREL_LINKS, NR_ROLE_NUMBER, "length"},
        {"x|xcoord|xcoordinate", NETREL_NODES, NR_ROLE_NUMBER, "x"},
        {"y|ycoord|ycoordinate", NETREL_NODES, NR_ROLE_NUMBER, "y"},
        {"longitude|lon|long|lng", NETREL_NODES, NR_ROLE_NUMBER, "longitude"},
        {"latitude|lat", NETREL_NODES, NR_ROLE_NUMBER, "latitude"},
        {"through", NETREL_NODES, NR_ROLE_NUMBER, "through"},
    };
    char letters[NR_KEY_SIZE];
    nr_span key = nr_heading_key(heading, letters);
    column->scale = 1;
    column->convention = nr_convention_of(key, kind);
    for (size_t i = 0; i < NR_COUNT(meanings); i++)
        if (meanings[i].kinds & kind && nr_span_among(key, meanings[i].keys)) {
            column->role = meanings[i].role;
            column->standard = meanings[i].standard;
        }
    describe_mean_time(heading, key, column);
    column->percent = nr_heading_without_percent(heading).length < heading.length;
    if (nr_column_is_p_or_q(column))
        qualify_probability(heading, column);
}

/* Splits a key into one of `stems` and the affix beside it. Gives the stem's position, or 0. */
static int32_t split_end_key(nr_span key, const char *stems, const char *affixes, nr_span *affix)
{
    for (size_t cut = key.length + 1; cut-- > 0;) {
        nr_span parts[2] = {{key.at, cut}, {key.at + cut, key.length - cut}};
        for (int side = 0; side < 2; side++) {
            int32_t stem = nr_span_among(parts[side], stems);
            *affix = parts[1 - side];
            if (stem && (affixes ? nr_span_among(*affix, affixes) > 0 : affix->length > 2))
                return stem;
        }
    }
    return 0;
}

typedef struct end_spelling {
    const char *stems[2];
    const char *affixes; /* NULL for any word that both ends share */
} end_spelling;

/* The best heading for one end. Where any affix may stand beside the stem, it must be unique. */
static int32_t find_end_heading(const nr_span *headings, int32_t count,
                                const end_spelling *spelling, int end, char affix_text[NR_KEY_SIZE])
{
    int32_t best = -1, best_rank = INT32_MAX, found = 0;
    for (int32_t i = 0; i < count; i++) {
        char letters[NR_KEY_SIZE];
        nr_span key = nr_heading_key(headings[i], letters), affix;
        int32_t stem = split_end_key(key, spelling->stems[end], spelling->affixes, &affix);
        if (!stem)
            continue;
        found++;
        int32_t rank = 100 * stem + nr_span_among(affix, END_AFFIXES);
        if (rank < best_rank) {
            best = i;
            best_rank = rank;
            snprintf(affix_text, NR_KEY_SIZE, "%.*s", (int)affix.length, affix.at);
        }
    }
    return spelling->affixes || found == 1 ? best : -1;
}

bool nr_heading_find_ends(const nr_span *headings, int32_t count, int32_t ends[2])
{
    static const char numbered[] =
        "node|nodeid|bus|vertex|id|end|endpoint|endnodes|site|city|station";
    static const end_spelling spellings[] = {
        {{"from|source|src|origin|start|tail|init|begin|von|quelle|desde|origen|origine",
          "to|target|dst|tgt|destination|dest|sink|end|head|term|nach|ziel|hasta|destino"},
         END_AFFIXES},
        {{"u", "v"}, "|node|id"},
        {{"i", "j"}, "|node|bus"},
        {{"f", "t"}, "bus|node"},
        {{"0", "1"}, numbered},
        {{"1", "2"}, numbered},
        {{"a", "b|z"}, numbered},
        {{"from|source|origin|start", "to|target|destination|end"}, NULL},
    };
    for (const end_spelling *spelling = spellings; spelling < spellings + NR_COUNT(spellings);
         spelling++) {
        char affixes[2][NR_KEY_SIZE];
        ends[0] = find_end_heading(headings, count, spelling, 0, affixes[0]);
        ends[1] = ends[0] < 0 ? -1 : find_end_heading(headings, count, spelling, 1, affixes[1]);
        if (ends[1] >= 0 && ends[0] != ends[1] &&
            (spelling == spellings || strcmp(affixes[0], affixes[1]) == 0))
            return true;
    }
    return false;
}

bool nr_heading_choose_ends(const nr_text *text, const nr_span *headings, int32_t count,
                            int32_t ends[2])
{
    if (!text->ends[0])
        return nr_heading_find_ends(headings, count, ends);
    ends[0] = ends[1] = -1;
    for (int32_t i = 0; i < count; i++)
        for (int end = 0; end < 2; end++)
            if (nr_span_is(nr_span_trim(headings[i]), text->ends[end]))
                ends[end] = i;
    return ends[0] >= 0 && ends[1] >= 0;
}

netrel_status nr_refuse_named_ends(const nr_text *text)
{
    nr_text_error(text, NULL, "the file lacks a column \"%s\" or \"%s\" for the ends of links",
                  text->ends[0], text->ends[1]);
    return NETREL_ERROR_NOT_FOUND;
}

int32_t nr_heading_find_id(const nr_span *headings, int32_t count, int32_t kind)
{
    const char *keys = kind == NETREL_LINKS
                           ? "id|uid|linkid|link|edgeid|edge|lineid|line|branchid|branch|pipeid|"
                             "pipe|index|name|label"
                           : "id|uid|nodeid|node|busid|bus|vertex|junction|site|name|label";
    int32_t best = -1, best_rank = INT32_MAX;
    for (int32_t i = 0; i < count; i++) {
        int32_t rank = nr_span_among(NR_KEY(headings[i]), keys);
        if (rank && rank < best_rank) {
            best = i;
            best_rank = rank;
        }
    }
    return best;
}

int32_t nr_heading_find(const nr_span *headings, int32_t count, const char *keys)
{
    int32_t best = -1, best_rank = INT32_MAX;
    for (int32_t i = 0; i < count; i++) {
        int32_t rank = nr_span_among(NR_KEY(headings[i]), keys);
        if (rank && rank < best_rank) {
            best = i;
            best_rank = rank;
        }
    }
    return best;
}
