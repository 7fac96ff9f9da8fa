/* What the command writes: no input is lost, and no name drives the terminal. */
#include "command.h"

#include <stdio.h>
#include <string.h>

#define HERE "cd $SCRATCH && "

static const char network[] = "id,from,to,q\n1,a,b,0.1\n2,b,c,0.1\n3,a,c,0.1\n";

START_TEST(no_output_replaces_an_input)
{
    static const char *const lines[] = {
        "report s.csv -o s.csv",
        "convert s.csv -o ./soft",
        "convert hard -o s.csv",
        "convert - -o s.csv <s.csv",
        "convert s.csv >>s.csv",
        "convert s.csv -o /dev/stdout >>s.csv",
        "convert other.csv --link-table s.csv -o hard",
        "design other.csv --new-links s.csv --budget 1 -o s.csv",
        "design other.csv --cross s.csv -o soft",
        "spectrum other.csv --link-table s.csv --save s.csv",
        "spectrum s.csv --save s.csv",
    };
    write_file(scratch_path("s.csv"), network);
    output_of(HERE "ln -s s.csv soft && ln s.csv hard && cp s.csv other.csv");
    for (int32_t i = 0; i < LENGTH(lines); i++) {
        command_result result = run_line(HERE "netrel %s", lines[i]);
        expect(result.status == 2 && strstr(result.err, "would overwrite"));
        ck_assert_str_eq(file_text(scratch_path("s.csv")), network);
    }
}
END_TEST

START_TEST(a_spectrum_may_replace_one_that_it_contains)
{
    const char *run = "netrel spectrum road.txt --method spectrum --samples 100";
    output_of("%s --shard 1/2 --save $SCRATCH/a && %s --shard 2/2 --save $SCRATCH/b", run, run);
    output_of(HERE "netrel merge a b --save a");
    output_of("%s --extend $SCRATCH/a --save $SCRATCH/a", run);
    expect(json_number(output_of(HERE "netrel reliability a --q 0.5 --json"), "samples") == 200);
}
END_TEST

START_TEST(outputs_are_checked_before_the_work)
{
    expect_refusal("netrel report absent.csv -o $SCRATCH/no/page.html", 1, "cannot write");
    expect_refusal("netrel design absent.csv --budget 1 -o $SCRATCH", 1, "directory");
    expect_refusal(HERE "ln -s none gone && netrel generate ring 3 -o gone", 1, "dangling");
    command_result result = run_line("netrel design road.txt --q 0.1 --budget 1 -o $SCRATCH/p.gml");
    expect(result.status == 1 && strstr(result.err, "not gml") && !*result.out);
}
END_TEST

START_TEST(a_failed_write_keeps_the_old_file)
{
    write_file(scratch_path("page.html"), "old");
    expect_refusal("ulimit -f 2 && netrel report istanbul.csv -o $SCRATCH/page.html", 1,
                   "too large");
    ck_assert_str_eq(output_of("cat $SCRATCH/page.html*"), "old");
}
END_TEST

START_TEST(standard_output_adds_to_a_log)
{
    ck_assert_str_eq(output_of(HERE
                               "echo before >log && netrel generate path 2 -o /dev/stdout "
                               ">>log && netrel generate path 2 -o /dev/fd/3 3>>log && cat log"),
                     "before\nid,from,to\n1,1,2\nid,from,to\n1,1,2\n");
    const char *both = output_of("netrel design istanbul.csv --budget 0 -o /dev/stdout");
    expect(strstr(both, "before") && strstr(strstr(both, "before"), "id,from,to"));
}
END_TEST

/* The network is read after the signals are caught, so the pipe tells when they may be sent. */
START_TEST(sigterm_saves_a_run)
{
    output_of("mkfifo $SCRATCH/pipe; netrel spectrum $SCRATCH/pipe --method spectrum --samples 1e12"
              " --threads 1 --save $SCRATCH/cut --json & cat grid10.txt >$SCRATCH/pipe; sleep 1;"
              " kill $!; kill $!; wait $!");
    double samples =
        json_number(output_of(HERE "netrel reliability cut --q 0.5 --json"), "samples");
    expect(samples > 0 && samples < 1e12);
}
END_TEST

START_TEST(control_characters_are_not_printed)
{
    static const char *const commands[] = {
        "importance c.json", "importance c.json --csv", "importance c.json --json",
        "sets c.json",       "sets c.json --csv",       "info c.json",
        "report c.json",     "info c.json --q-from x",  "design c.json --budget 3 --csv"};
    static const char *const controls[] = {"\033",     "\a",       "\177",
                                           "\xC2\x9B", "\xE2\x80", "\xE2\x81"};
#define NAME "\"\\u001b[31m\\u0007\\u007f\\u009b\\u202e\\u2066\\u00e9\""
    write_file(scratch_path("c.json"), "{\"links\": [{\"source\": " NAME ", \"target\": \"b\", "
                                       "\"id\": " NAME ", \"q\": 0.1, " NAME ": 1}]}");
    for (int32_t i = 0; i < LENGTH(commands); i++) {
        command_result result = run_line(HERE "netrel %s 2>&1 | grep -a 31m", commands[i]);
        expect(strstr(result.out, "\xC3\xA9"));
        for (const char *name = result.out; (name = strstr(name, "[31m")); name++) {
            char shown[64];
            snprintf(shown, sizeof shown, "%.*s", (int)strcspn(name, "\xC3") + 1, name - 1);
            for (int32_t c = 0; c < LENGTH(controls); c++)
                expect(!strstr(shown, controls[c]));
        }
    }
}
END_TEST

TESTS(no_output_replaces_an_input, a_spectrum_may_replace_one_that_it_contains,
      outputs_are_checked_before_the_work, a_failed_write_keeps_the_old_file,
      standard_output_adds_to_a_log, sigterm_saves_a_run, control_characters_are_not_printed)
