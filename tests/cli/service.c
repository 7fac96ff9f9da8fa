/* netrel service, and --service elsewhere. The network is a chain, so all has a closed form. */
#include "command.h"

#include <math.h>
#include <string.h>

/* S feeds A, and A feeds B. */
#define CHAIN "\"$SCRATCH/chain.csv\" --node-table \"$SCRATCH/nodes.csv\" "
#define FED CHAIN "--sources S --weight customers "
#define DEMANDS "--demands \"$SCRATCH/demands.csv\" "

static void write_chain(void)
{
    write_file(scratch_path("chain.csv"), "id,from,to,length\nsa,S,A,1\nab,A,B,2\n");
    write_file(scratch_path("nodes.csv"),
               "node,customers,load,kind\nS,0,0,plant\nA,1,5,shop\nB,3,2,home\n");
    write_file(scratch_path("demands.csv"), "from,to,weight\nS,A,1\nS,B,3\n");
}

/* The share served, when each step along the chain works with this probability. */
static double served(double p)
{
    return (p + 3 * p * p) / 4;
}

static double value_of(const char *line, const char *key)
{
    return json_number(output_of("netrel %s --json", line), key);
}

START_TEST(every_key_has_its_closed_form)
{
    write_chain();
    const char *json =
        output_of("netrel service " FED
                  "--mtbf 90 --mttr 10 --load load --exceed 3,100%% --samples 1e5 --json");
    expect_relative(json_number(json, "reliability"), served(0.9), 1e-14);
    expect_relative(json_number(json, "levels.0.reliability"), served(0.9), 1e-14);
    expect(json_number(json, "total_weight") == 4 && json_length(json, "items") == 2);
    expect_relative(json_number(json, "loss"), 0.67, 1e-14);
    expect(json_is(json, "items.0.name", "\"B\"") && json_is(json, "items.0.exact", "true"));
    expect(json_number(json, "items.0.weight") == 3 && json_number(json, "items.0.std_error") == 0);
    expect_relative(json_number(json, "items.0.interval.1"), 0.19, 1e-14);
    expect_relative(json_number(json, "items.0.hours_per_year"), 0.19 * 8760, 1e-14);
    expect_relative(json_number(json, "items.0.failures_per_year"), 1.8 * 87.6, 1e-14);
    expect_relative(json_number(json, "saifi"), (1 + 3 * 1.8) / 4 * 87.6, 1e-14);
    expect_relative(json_number(json, "saidi"), 0.67 / 4 * 8760, 1e-14);
    expect_relative(json_number(json, "caidi"), 67 / 6.4, 1e-14);
    expect_relative(json_number(json, "eens"), (5 * 0.1 + 2 * 0.19) * 8760, 1e-14);
    expect(json_number(json, "exceed.1.loss") == 4 && json_at(json, "exceed.1.std_error"));
    expect_within(json_number(json, "exceed.0.probability"), 0.19,
                  5 * most_binomial_error(0.19, 1e5));
    expect_within(json_number(json, "exceed.1.probability"), 0.1,
                  5 * most_binomial_error(0.1, 1e5));
    json = output_of("netrel service " CHAIN DEMANDS "--q 0.1 --top 1 --json");
    expect(json_is(json, "items.0.from", "\"S\"") && json_is(json, "items.0.to", "\"B\""));
    expect(json_length(json, "items") == 1 && !json_at(json, "saifi"));
}
END_TEST

START_TEST(every_way_to_name_consumers_counts)
{
    write_chain();
    expect_relative(value_of("service " CHAIN "--q 0.1 --sources S", "loss"), 0.29, 1e-14);
    expect_relative(value_of("service " CHAIN "--q 0.1 --sources S --terminals B", "loss"), 0.19,
                    1e-14);
    expect_relative(value_of("service " CHAIN "--q 0.1 --pairs A:B,B:S", "loss"), 0.29, 1e-14);
    expect_relative(value_of("service " CHAIN "--q 0.1 --pairs all", "loss"), 0.39, 1e-14);
    expect_relative(value_of("service " CHAIN "--q 0.1 --pairs all --weight load", "loss"), 1,
                    1e-14);
    expect(strstr(run_line("netrel service " CHAIN "--q 0.1").err, "consumers are all pairs"));
}
END_TEST

START_TEST(node_options_spare_only_the_nodes_that_are_named)
{
    write_chain();
    expect_relative(value_of("service " FED "--node-q 0.1", "reliability"), served(0.9), 1e-14);
    expect_relative(value_of("service " FED "--node-mtbf 9 --node-mttr 1", "reliability"),
                    served(0.9), 1e-14);
    expect_relative(value_of("service " FED "--node-q 0.1 --terminals B", "reliability"), 0.9,
                    1e-14);
    expect_relative(value_of("service " FED "--node-q 0.1 --terminals-fail", "reliability"),
                    0.9 * served(0.9), 1e-14);
    expect_relative(value_of("service " CHAIN "--node-q 0.1 --pairs S:B", "reliability"), 0.729,
                    1e-14);
    expect(strstr(run_line("netrel service " FED "--q 0.1 --node-q 0.1 --terminals A,B").err,
                  "--node-q has no effect"));
}
END_TEST

START_TEST(repair_times_come_from_where_availability_takes_them)
{
    static const char *const ways[] = {"--mtbf 'length*100' --mttr 4", "--per-length 0.5,8",
                                       "--outages length,6", "--mtbf-from 100,length",
                                       "--link-table \"$SCRATCH/times.csv\""};
    write_chain();
    write_file(scratch_path("times.csv"), "id,mtbf,mttr,q\nsa,100,1,0.1\nab,50,2,0.1\n");
    for (int32_t i = 0; i < LENGTH(ways); i++) {
        double want =
            json_number(output_of("netrel availability " FED "--service %s --json", ways[i]),
                        "failure_frequency");
        expect_relative(json_number(output_of("netrel service " FED "%s --json", ways[i]), "saifi"),
                        8760 * want, 1e-12);
    }
    expect(strstr(run_line("netrel service " FED "%s", ways[4]).err, "probabilities differ"));
    const char *json = output_of("netrel service " FED "%s --q-from q --json", ways[4]);
    expect(!json_at(json, "saifi") && fabs(json_number(json, "loss") - 0.67) < 1e-14);
    command_result mixed = run_line("netrel service " FED "--mtbf-from 9,1 --node-q 0.1 --json");
    expect(strstr(mixed.err, "node A has a probability but no repair time"));
    expect_relative(json_number(mixed.out, "reliability"), served(0.81), 1e-14);
}
END_TEST

START_TEST(other_commands_serve_it)
{
    write_chain();
    expect_relative(value_of("reliability " CHAIN DEMANDS "--service --q 0.1", "reliability"),
                    served(0.9), 1e-14);
    expect_relative(value_of("importance " FED "--service --q 0.1", "components.0.birnbaum"),
                    3.7 / 4, 1e-14);
    expect_relative(value_of("availability " FED "--service --mtbf 9 --mttr 1", "availability"),
                    served(0.9), 1e-14);
    expect_relative(value_of("lifetime " FED "--service --exponential 1", "mean"), 2.5 / 4, 1e-6);
    expect_relative(value_of("design " FED "--service --q 0.1 --budget 1", "after"), 3.7 / 4,
                    1e-14);
    expect_relative(
        value_of("design " CHAIN "--service --pairs S:A,S:B --q 0.1 --budget 1", "after"), 0.95,
        1e-14);
    expect_relative(value_of("design " CHAIN "--pairs S:A,S:B --q 0.1 --budget 1", "after"), 0.9,
                    1e-14);
    expect(strstr(output_of("netrel multistate " FED "--service --states 0.7,0.2"), "0.5425"));
}
END_TEST

START_TEST(no_option_is_ignored_in_silence)
{
    static const struct {
        const char *line;
        int status;
        const char *words;
    } cases[] = {
        {"netrel reliability " FED "--q 0.1", 2, "--weight customers needs --service"},
        {"netrel reliability road.txt --pairs 1:2 --q 0.1", 2, "needs --service"},
        {"netrel design road.txt --pairs all --q 0.1 --budget 1", 2, "needs --service"},
        {"netrel design " CHAIN DEMANDS "--q 0.1 --budget 1", 2, "needs --service"},
        {"netrel design " FED "--service --objective mean --q 0.1 --budget 1", 2, "--objective"},
        {"netrel report road.txt --pairs demands --q 0.1 --budget 1", 2, "needs --service"},
        {"netrel report road.txt --mtbf 9 --mttr 1", 2, "needs --service"},
        {"netrel spectrum road.txt --service", 2, "cannot use the service criterion"},
        {"netrel sets road.txt --service", 2, "cannot use the service criterion"},
        {"netrel ternary road.txt --service", 2, "cannot use the service criterion"},
        {"netrel spectrum road.txt --save - | netrel reliability - --service", 2, "saved spectrum"},
        {"netrel lifetime " FED "--service --shocks 1", 1, "service criterion has no spectrum"},
        {"netrel availability " FED "--service --mtbf 9 --mttr 1 --simulate 9", 1,
         "service criterion"},
        {"netrel service " FED "--q 0.1 --pairs all", 2, "cannot go together"},
        {"netrel service " CHAIN DEMANDS "--q 0.1 --weight load", 2, "--weight weighs nodes"},
        {"netrel service " CHAIN DEMANDS "--q 0.1 --terminals A", 2, "cannot go together"},
        {"netrel service " CHAIN "--q 0.1 --clusters 2", 2, "two criteria"},
        {"netrel service " CHAIN "--q 0.1 --sources S --weight kind", 2, "nor a column of numbers"},
        {"netrel service " CHAIN "--q 0.1 --sources A,B --weight load", 1, "there is no consumer"},
        {"netrel service " CHAIN "--q 0.1 --pairs A:Z", 1, "\"Z\""},
        {"netrel service " CHAIN "--q 0.1 --pairs demands", 1, "no SNDlib demands"},
        {"netrel service road.txt --q 0.1 " DEMANDS, 1, "demands.csv:2: no node"},
        {"netrel service grid10.txt --q 0.1 --pairs all --memory-limit 100K", 1, "table of pairs"},
        {"netrel service " FED "--q 0.1 --load load", 2, "--load needs repair times"},
        {"netrel service " FED "--q 0.1 --exceed 0", 1, "more than 0"},
        {"netrel service " FED "--mtbf 9 --mttr 1 --node-q 0.1", 2, "cannot go together"},
        {"netrel service " FED "--mtbf 9 --mttr 1 --default-q 0.1", 2, "cannot go together"},
        {"netrel service " FED "--mttr 1", 1, "MTBF"},
    };
    write_chain();
    for (int32_t i = 0; i < LENGTH(cases); i++)
        expect_refusal(cases[i].line, cases[i].status, cases[i].words);
}
END_TEST

START_TEST(people_can_read_it)
{
    write_chain();
    const char *text = output_of("netrel service " FED "--mtbf 9999 --mttr 1 --top 1");
    expect(strstr(text, "served         99.9825% of the customers of 2 consumers\n"));
    expect(strstr(text, "91.98 minutes a year (3.7 nines)") && strstr(text, "\nB ") &&
           strstr(text, "and 1 more"));
    text = output_of("printf 'from,to\\nS,=A\\n' | netrel service - --sources S --q 0.5 --csv");
    expect(strcmp(text, "name,weight,reliability,unreliability,std_error,low,high,exact\n\"'=A\",1,"
                        "0.5,0.5,0,0.5,0.5,true\n") == 0);
}
END_TEST

START_TEST(no_value_short_of_one_shows_as_one)
{
    write_chain();
    expect(strstr(output_of("netrel service " FED "--q 1e-20"), "served         all but 1.7"));
    expect(strstr(output_of("netrel service " FED "--q 1e-20 --method crude --samples 100"),
                  "all but at most"));
    expect(strstr(output_of("netrel availability " CHAIN "--mtbf 1e20 --mttr 1"), " 1 - 2e-20\n"));
    const char *text =
        output_of("netrel design " CHAIN "--pairs S:A,S:B --q 1e-7 --raise-to-q 1e-9 --budget 1");
    expect(strstr(text, "0.99999990") && !strstr(text, "1.00000"));
}
END_TEST

TESTS(every_key_has_its_closed_form, every_way_to_name_consumers_counts,
      node_options_spare_only_the_nodes_that_are_named,
      repair_times_come_from_where_availability_takes_them, other_commands_serve_it,
      no_option_is_ignored_in_silence, people_can_read_it, no_value_short_of_one_shows_as_one)
