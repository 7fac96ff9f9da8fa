/* The report command: the figures on the page, its safety, and its drawing. */
#include "command.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ISTANBUL "netrel report istanbul.csv --terminals 14,20 "

static int count_of(const char *page, const char *text)
{
    int count = 0;
    for (const char *at = strstr(page, text); at; at = strstr(at + 1, text))
        count++;
    return count;
}

#define expect_text(page, text)                                                                    \
    ((void)(strstr(page, text) || (fail_at(__FILE__, __LINE__, "no \"%s\"", text), 0)))

/* Every tag is closed in order, no number is missing, and nothing runs or is fetched. */
static const char *sound(const char *page)
{
    static const char *const banned[] = {"<script", "href", "src=", "url(", "@import", "nan",
                                         " inf",    "'inf", "-inf", ">inf", "(null)"};
    const char *open[16];
    int depth = 0;
    for (int32_t i = 0; i < LENGTH(banned); i++)
        expect(!strstr(page, banned[i]));
    for (const char *tag = strchr(page, '<'); tag; tag = strchr(tag + 1, '<')) {
        bool lone = tag[1] == '!' || strchr(tag, '>')[-1] == '/' || !strncmp(tag, "<meta", 5) ||
                    !strncmp(tag, "<br>", 4);
        expect(depth < LENGTH(open));
        if (tag[1] == '/')
            expect(depth > 0 && strncmp(open[--depth], tag + 2, strcspn(tag + 2, ">")) == 0);
        else if (!lone)
            open[depth++] = tag + 1;
    }
    expect(depth == 0 && strstr(page, "</html>"));
    return page;
}

#define page_of(...) sound(output_of(__VA_ARGS__))

static double attribute(const char *tag, const char *name)
{
    return strtod(strstr(tag, name) + strlen(name), NULL);
}

typedef struct place {
    double x, y;
} place;

/* Of the plain nodes on the first map, in the order of the file. */
static void read_places(const char *page, place *places, int count)
{
    for (int i = 0; i < count; i++) {
        page = strstr(page + 1, "<circle");
        expect(page);
        places[i] = (place){attribute(page, "cx='"), attribute(page, "cy='")};
    }
}

static double apart(place a, place b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

START_TEST(the_page_has_every_part)
{
    expect(!*output_of(ISTANBUL "-o $SCRATCH/page.html"));
    const char *page = sound(file_text(scratch_path("page.html")));
    expect_text(page, "<b>46.1%</b><p>chance that nodes 14 and 20 stay connected");
    expect_text(page, "<b>53.9%</b>");
    expect_text(page, "<b>Exact</b>");
    expect_text(page, "<b>#1</b></td><td>15 – 18<small>link 22");
    expect(count_of(page, "role='img'") == 3 && count_of(page, "<title>link ") == 30);
    expect(strcmp(page, output_of(ISTANBUL "--threads 1")) == 0);
}
END_TEST

START_TEST(rare_failures_keep_their_digits)
{
    const char *page = page_of("netrel report dodecahedron.txt --terminals 1,6 --q 1e-6");
    expect_text(page, "<b>2\u00a0×\u00a010⁻¹⁸</b>");
    expect_text(page, "<b>&#62;\u00a099.9999%</b>");
    expect_text(page_of("printf 'a b' | netrel report - --q 4e-8"), "about 1 in 25 million");
    page = page_of("netrel report dodecahedron.txt --terminals 1,6 --q 0.01");
    expect_text(page, "<b>3 links</b><p>can break it, in 2 ways");
    expect_text(page, "<b>99.99979%</b>");
    expect_text(page, "about 1 in 480,000");
}
END_TEST

START_TEST(estimates_say_what_they_are)
{
    const char *page = page_of(ISTANBUL "--method crude --samples 10000");
    expect_text(page, "<b>Estimate</b><p>reliability 4");
    page = page_of(ISTANBUL "--q 1e-6 --method crude --samples 1000");
    expect_text(page, "<b>Bound only</b>");
    expect_text(page, "<b>≤\u00a00.37%</b>"); /* 1 - 0.025^(1 / 1000) */
    page = page_of("netrel report hypercube5.txt --terminals 1,32 --flow 5 --q 0.1 --samples 2000");
    expect(count_of(page, "Sampled, with a 95% band") == 2 && strstr(page, "<small>± "));
}
END_TEST

START_TEST(every_criterion_gets_a_page)
{
    const char *page =
        page_of("netrel report road.txt --terminals 1,10,12,18 --q 0.2 --clusters 1,2,3");
    expect_text(page, "<b>81.7%</b>");
    expect_text(page, "at most 2 clusters</td><td class='number'>97.7%");
    expect_text(page_of("netrel report road.txt --sources 1 --q 0.1"), ">source</span>");
    expect_text(page_of("netrel report road.txt --terminals 1,10 --node-q 0.1"),
                "Number of failed nodes");
    expect_text(page_of("printf 'a b\\nb c\\n' | netrel report - --largest 2 --q 0.5"),
                "<b>75.0%</b>");
}
END_TEST

START_TEST(certain_outcomes_get_a_page)
{
    expect_text(page_of("printf 'a b\\nc d\\n' | netrel report - --q 0.1"),
                "it is down with everything working");
    expect_text(page_of("printf 'a b\\na b\\nb b\\n' | netrel report - --q 0"), "it cannot fail");
    expect_text(page_of("printf 'a a\\n' | netrel report - --q 0.1"), "it stays up whatever fails");
    expect_text(page_of(ISTANBUL "--q 1"), "<b>0%</b>");
}
END_TEST

START_TEST(the_plan_is_shown)
{
    const char *page = page_of("netrel report istanbul.csv --pairs 14:20,14:7,12:18,9:7,4:8 "
                               "--budget 1700 --time-limit 100");
    expect_text(page, "<b>32.7%</b><p>chance that nodes 14 and 7 stay connected, the weakest");
    expect_text(page, "weakest pair goes from 32.7% to 73.5%. Verdict: proven best.");
    expect(count_of(page, "· reinforce</small>") == 6 && strstr(page, "link 22 · reinforce"));
    page = page_of("netrel report road.txt --terminals 1,10 --q 0.3 --budget 14 --raise-to 0.9 "
                   "--remove 1 --strategy greedy");
    expect_text(page, "And 3 more steps:");
    expect_text(page, ">remove</span>");
    expect_refusal(ISTANBUL "--pairs 1:2", 2, "needs a goal");
}
END_TEST

/* Two links in series, each failing at the rate 0.5, last an exponential time with mean 1. */
START_TEST(the_survival_curve_is_shown)
{
    const char *line = "printf 'from,to,rate\\na,b,0.5\\nb,c,0.5\\n' | netrel report -";
    const char *page = page_of("%s --times 2", line);
    expect_text(page, "its mean life is 1.<");
    expect_text(page, "50% at 0.693");
    expect_text(page, "having failed by time 2.");
    expect_text(page, "<b>13.5%</b>");
    expect_text(page_of("%s", line), "having failed by time 0.11.");
    expect(!strstr(page_of("%s --q 0.1", line), "How long it lasts"));
    page = page_of(ISTANBUL "--weibull 10,2 --method spectrum --q 0.1 --samples 2000");
    expect_text(page, "the band are 95% margins");
}
END_TEST

START_TEST(names_stay_text)
{
    write_file(scratch_path("<i>.csv"), "id,from,to\n</title><b>,<script>,=1+1\nx'y,=1+1,a&b\n");
    const char *page =
        page_of("netrel report \"$SCRATCH/<i>.csv\" --q 0.1 --terminals '<script>,a&b'");
    expect_text(page, ">&#60;script&#62;</text>");
    expect_text(page, "=1+1 – a&#38;b");
    expect_text(page, "<h1>Network reliability: &#60;i&#62;</h1>");
    expect(!strstr(page, "x'y") && !strstr(page, "</title><b>"));
    expect_text(page_of(ISTANBUL "--title '<script>%%s'"), "<h1>&#60;script&#62;%s</h1>");
}
END_TEST

/* Nodes 0, 1 and 2 lie on both sides of the date line. Node 3 is between two of them, and node 4
 * hangs from one. */
START_TEST(coordinates_are_used_and_missing_ones_guessed)
{
    write_file(
        scratch_path("map.gml"),
        "graph [ node [ id 0 Longitude 170 Latitude 0 ] node [ id 1 Longitude -170 Latitude 0 ]\n"
        "node [ id 2 Longitude 170 Latitude 10 ] node [ id 3 ] node [ id 4 ]\n"
        "edge [ source 0 target 1 ] edge [ source 0 target 2 ] edge [ source 1 target 3 ]\n"
        "edge [ source 2 target 3 ] edge [ source 0 target 4 ] ]\n");
    const char *page = page_of("netrel report $SCRATCH/map.gml --q 0.1");
    place at[5];
    read_places(page, at, LENGTH(at));
    expect(at[1].x > at[0].x && at[2].y < at[0].y && strstr(page, "position guessed"));
    expect_within(apart(at[0], at[1]) / apart(at[0], at[2]), 2 * 0.9962, 0.002); /* cos 5° */
    expect(apart(at[3], (place){(at[1].x + at[2].x) / 2, (at[1].y + at[2].y) / 2}) < 0.2);
    expect(apart(at[4], at[0]) > 20 && apart(at[4], at[0]) < 100);
}
END_TEST

START_TEST(arrows_long_labels_and_twins_are_drawn)
{
    write_file(
        scratch_path("odd.gml"),
        "graph [ directed 1 node [ id 0 x 0 y 0 label \"Works at the far end of the valley\" ]\n"
        "node [ id 1 x 9 y 4 label \"None\" ] node [ id 2 x 9 y 4 ]\n"
        "edge [ source 0 target 1 ] edge [ source 1 target 2 ] edge [ source 2 target 1 ] ]\n");
    const char *page = page_of("netrel report $SCRATCH/odd.gml --q 0.1");
    place at[3];
    read_places(page, at, LENGTH(at));
    expect(apart(at[1], at[2]) > 5 && count_of(page, "stroke='none'/>") == 1);
    expect_text(page, ">Works at the far end o…</text>");
    expect_text(page, "<td>Works at the far end of the valley – 1<small>");
    expect(
        !strstr(page_of("netrel report $SCRATCH/odd.gml --q 0.1 --undirected"), "stroke='none'/>"));
}
END_TEST

static void expect_untangled_grid(int side)
{
    static place at[900];
    read_places(page_of("netrel generate grid %d | netrel report - --q 0.1 --time-limit 0.2", side),
                at, side * side);
    double mean =
        (apart(at[0], at[side - 1]) + apart(at[0], at[side * side - side])) / 2 / (side - 1);
    for (int node = 1; node < side * side; node++)
        if (node % side > 0)
            expect_within(apart(at[node], at[node - 1]) / mean, 1.1, 0.5);
}

START_TEST(the_layout_unfolds_a_grid)
{
    expect_untangled_grid(5);
    expect_untangled_grid(30);
}
END_TEST

START_TEST(bad_requests_leave_an_earlier_page_alone)
{
    write_file(scratch_path("old.html"), "old");
    expect_refusal("netrel report road.txt -o $SCRATCH/old.html", 1, "nothing can fail");
    expect(strcmp(file_text(scratch_path("old.html")), "old") == 0);
    expect_refusal(ISTANBUL "-o $SCRATCH/no/page.html", 1, "cannot write");
}
END_TEST

START_TEST(noise_is_not_ranked)
{
    const char *page =
        page_of("netrel generate grid 24 | netrel report - --terminals 1,576 --q 0.01 --samples 3");
    expect_text(page, "too few to rank the links");
    expect(!strstr(page, "first place") && !strstr(page, "#1</b>"));
}
END_TEST

START_TEST(an_availability_is_called_so)
{
    const char *line = "printf 'a b\\nb c\\n' | netrel report -";
    const char *page = page_of("%s --mtbf-from 9,1", line);
    expect_text(page, "Availability</h3><b>81.0%</b><p>share of the time that all 3 nodes");
    expect_text(page, "<code>--service</code>");
    page = page_of("%s --q 0.1 --terminals a,c", line);
    expect(!strstr(page, "vailability") && !strstr(page, "--service"));
}
END_TEST

/* The page of --service has one script, which is the same on every page. */
static const char *without_script(const char *page)
{
    static char rest[1 << 22];
    const char *start = strstr(page, "<script>"), *end = strstr(page, "</script>");
    expect(start && end && strlen(page) < sizeof rest);
    snprintf(rest, sizeof rest, "%.*s%s", (int)(start - page), page, end + strlen("</script>"));
    return sound(rest);
}

#define service_page_of(...) without_script(output_of(__VA_ARGS__))
#define CHAIN "printf 'from,to\\ns,a\\na,b\\n' | netrel report - --service "

/* Each link is down a tenth of the time, and fails once in 1000 hours. So a is out 10% of the time
 * and 8.76 times a year, and b 19% and 2 * 0.9 * 8.76 times. */
START_TEST(the_service_page_says_what_is_at_stake)
{
    const char *page = service_page_of(CHAIN "--sources s --mtbf 900 --mttr 100");
    expect_text(page, "Served</h3><b>85.5%</b>");
    expect_text(page, "<b>1,270\u00a0h</b>");
    expect_text(page, "<b>12.3</b><p>a year (SAIFI), of 104 hours each");
    expect_text(page, "2 links can fail, each 8.8 times a year");
    expect_text(page, "is 1,660\u00a0h a year, for node b.");
    expect_text(page, "s – a failure-proof would remove 66% of the risk"); /* 1 - 0.05 / 0.145 */
    expect_text(page, "50% or more</td><td class='number'>1,660\u00a0h");
    expect_text(page, "100%</td><td class='number'>876\u00a0h");
    page = service_page_of(CHAIN "--pairs all --q 0.1");
    expect_text(page, "being cut off is 19%, for s to b.");
    expect(strstr(page, "a year are left out") && !strstr(page, "SAIDI"));
    expect_text(service_page_of(CHAIN "--sources s --q 0"), "No consumer is ever cut off.");
}
END_TEST

/* With the ring closed, each consumer is out with the probability 0.1 * 0.19. */
START_TEST(budgets_buy_new_links)
{
    write_file(scratch_path("new.csv"), "from,to,cost,q\ns,b,5,0.1\n");
    const char *page =
        service_page_of(CHAIN "--sources s --q 0.1 --new-links $SCRATCH/new.csv --curve 5,1");
    expect_text(page, "3 nodes and 2 links.");
    expect_text(page, "<td>1</td><td>0 steps<");
    expect_text(page, "<td>5</td><td>1 step, with 1 new link<");
    expect_text(page, "goes from 14.5% to 1.9%.");
    expect_text(page, "· build</small>");
    write_file(scratch_path("far.csv"), "from,to,cost,q\nb,c,1,0.1\n");
    expect_text(
        service_page_of(CHAIN "--sources s --q 0.1 --new-links $SCRATCH/far.csv --budget 1"),
        "count in the plan alone");
    expect_refusal(CHAIN "--sources s --q 0.1 --new-links $SCRATCH/new.csv", 2, "needs a goal");
}
END_TEST

START_TEST(groups_and_scenarios_show_their_risk)
{
    write_file(scratch_path("groups.csv"), "group,from,to,q\nduct,s,a,0.2\nduct,a,b,\n");
    const char *page = service_page_of(CHAIN "--sources s --q 0.1 --groups $SCRATCH/groups.csv");
    expect_text(page, ">2</td><td class='number'>54%<"); /* 1 - 0.145 / (0.2 + 0.8 * 0.145) */
    write_file(scratch_path("floods.csv"), "scenario,probability,from,to\nflood,0.1,a,b\n");
    page = service_page_of(CHAIN "--sources s --q 0 --scenarios $SCRATCH/floods.csv");
    expect_text(page, "flood</td><td class='number'>10%</td><td class='number'>50%");
    expect_text(page, "cannot be computed with scenarios");
}
END_TEST

START_TEST(devices_count_and_noise_does_not)
{
    const char *page = service_page_of(
        "netrel report rbts-bus2.csv --service --devices rbts-bus2-devices.csv --sources B2 "
        "--weight customers --outages rate,hours --switching 1 --budget 1");
    expect_text(page, "<b>99.9913%</b>");
    expect_text(page, "a plan cannot count a switching time");
    expect_refusal("netrel report rbts-bus2.csv --devices rbts-bus2-devices.csv --q 0.1", 1,
                   "devices");
    page = service_page_of(CHAIN "--sources s --q 1e-9 --method crude --samples 100");
    expect(strstr(page, "<b>Bound only</b>") && strstr(page, "too few to rank the consumers"));
}
END_TEST

START_TEST(a_large_map_merges_its_plain_links)
{
    const char *page = page_of(
        "netrel generate grid 33 | netrel report - --terminals 1,1089 --q 0.01 --samples 3");
    const char *map = strstr(page, "<figure>"), *links = strstr(map, "<path d='");
    int traced = 0;
    for (const char *c = links; *c != '>'; c++)
        traced += *c == 'M';
    expect(traced == 2 * 33 * 32 && strstr(map, "</figure>") - map < 40L * traced);
}
END_TEST

TESTS(a_large_map_merges_its_plain_links, an_availability_is_called_so,
      the_service_page_says_what_is_at_stake, budgets_buy_new_links,
      groups_and_scenarios_show_their_risk, devices_count_and_noise_does_not, noise_is_not_ranked,
      the_page_has_every_part, rare_failures_keep_their_digits, estimates_say_what_they_are,
      every_criterion_gets_a_page, certain_outcomes_get_a_page, the_plan_is_shown,
      the_survival_curve_is_shown, names_stay_text, coordinates_are_used_and_missing_ones_guessed,
      arrows_long_labels_and_twins_are_drawn, the_layout_unfolds_a_grid,
      bad_requests_leave_an_earlier_page_alone)
