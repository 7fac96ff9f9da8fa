/* Saved spectra: what comes back, what is refused, and what survives a failed save. */
#include "cases.h"

#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { TEXT_ROOM = 4096 };

static netrel_spectrum *fixture(const char *basis)
{
    char path[TEXT_ROOM];
    snprintf(path, sizeof path, "%s/tests/spectrum/version-1/%s.spectrum", NETREL_SOURCE, basis);
    netrel_spectrum *spectrum = NULL;
    expect_ok(netrel_spectrum_read(ctx, path, &spectrum));
    return spectrum;
}

/* Frees the spectrum. */
static void expect_comes_back(netrel_spectrum *spectrum)
{
    netrel_spectrum *loaded = NULL;
    char *text = text_of(spectrum);
    expect_ok(netrel_spectrum_parse(ctx, NULL, text, strlen(text) + 1, &loaded));
    expect_same_spectra(loaded, spectrum);
    netrel_estimate before = estimate_at(spectrum, 0, 0.01), after = estimate_at(loaded, 0, 0.01);
    expect(before.unreliability == after.unreliability && before.high == after.high);
    free(text);
    FREE_SPECTRA(spectrum, loaded);
}

START_TEST(every_kind_of_spectrum_comes_back)
{
    netrel_spectrum *reals = signed_as((double[]){0.1, 0.25, 0.65}, 3);
    for (uint64_t seed = 0; seed < 96; seed++) {
        problem made = any_problem(seed, 9);
        sample_with(100);
        set_integer(NETREL_OPTION_METHOD,
                    seed / 8 % 2 ? NETREL_METHOD_EXACT : NETREL_METHOD_SPECTRUM);
        netrel_spectrum *spectrum =
            spectrum_of(made.graph, made.criterion, (int32_t)(seed / 16 % 2));
        expect_comes_back(combined((int32_t)(seed % 3), spectrum, reals));
        expect_comes_back(combined(NETREL_CONNECTION_RECURRENT, spectrum, spectrum));
        expect_comes_back(spectrum);
        free_problem(&made);
    }
    expect_comes_back(reals);
}
END_TEST

/* The files hold the ring of four nodes with three terminals, and what was made from it. */
START_TEST(version_1_files_still_load)
{
    netrel_spectrum *samples = fixture("samples"), *sets = fixture("sets"),
                    *reals = fixture("reals");
    netrel_spectrum *bands = fixture("bands");
    network ring = clustered(generate_network(NETREL_TOPOLOGY_RING, 4), "1,2,3", 2);
    netrel_spectrum *fresh = spectrum_of(ring.graph, ring.criterion, NETREL_SPECTRUM_JOINT);
    expect_same_spectra(sets, fresh); /* so the fingerprints have not changed */
    expect(info_of(samples).samples == 600 && info_of(samples).seed == 7);
    expect(netrel_spectrum_joint_count(samples) == 3 && netrel_spectrum_threshold(samples, 1) == 2);
    netrel_estimate right = estimate_at(sets, 0, 0.2), sampled = estimate_at(samples, 0, 0.2);
    expect_estimate(sampled.unreliability, sampled.std_error, right.unreliability,
                    most_binomial_error(right.unreliability, 600));
    expect_relative(estimate_at(reals, 0, 0.5).unreliability, (3 * 0.1 + 3 * 0.35 + 1) / 8, 1e-15);
    expect_relative(estimate_at(bands, 0, 0.2).unreliability,
                    sampled.unreliability * estimate_at(reals, 0, 0.2).unreliability, 1e-14);
    FREE_SPECTRA(samples, sets, reals, bands, fresh);
    free_network(ring);
}
END_TEST

START_TEST(any_cut_or_changed_byte_is_refused)
{
    netrel_spectrum *spectrum = fixture("samples"), *loaded = NULL;
    char *text = text_of(spectrum), windows[TEXT_ROOM];
    size_t length = strlen(text), used = 0;
    for (size_t i = 0; i < length; i++) {
        describe_case("byte %zu", i);
        if (i + 1 < length)
            expect_error(netrel_spectrum_parse(ctx, "f", text, i, &loaded), NETREL_ERROR_FORMAT,
                         "f:");
        text[i] ^= 1;
        expect_error(netrel_spectrum_parse(ctx, "f", text, length, &loaded), NETREL_ERROR_FORMAT,
                     "f:");
        text[i] ^= 1;
        if (text[i] == '\n')
            windows[used++] = '\r';
        windows[used++] = text[i];
    }
    expect(!loaded);
    expect_ok(netrel_spectrum_parse(ctx, "f", windows, used, &loaded));
    expect_same_spectra(loaded, spectrum);
    free(text);
    FREE_SPECTRA(spectrum, loaded);
}
END_TEST

/* Changes a fixture, and gives it the checksum that the format's page defines. */
static netrel_status load_edited(const char *basis, const char *old, const char *new,
                                 netrel_spectrum **loaded)
{
    netrel_spectrum *spectrum = fixture(basis);
    char *text = text_of(spectrum), *at = strstr(text, old), edited[TEXT_ROOM];
    expect(at);
    *strstr(text, "checksum") = '\0';
    int length =
        snprintf(edited, TEXT_ROOM, "%.*s%s%s", (int)(at - text), text, new, at + strlen(old));
    uint64_t hash = UINT64_C(14695981039346656037);
    for (int i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)edited[i]) * UINT64_C(1099511628211);
    snprintf(edited + length, 32, "checksum %016" PRIx64 "\n", hash);
    free(text);
    netrel_spectrum_free(spectrum);
    return netrel_spectrum_parse(ctx, "f", edited, strlen(edited), loaded);
}

START_TEST(a_file_that_contradicts_itself_is_refused)
{
    static const struct {
        const char *basis, *old, *new, *words;
    } edits[] = {
        {"samples", "spectrum 1", "spectrum 2", "later release"},
        {"samples", "basis samples", "basis guesses", "f:2: expected a word"},
        {"samples", "components 4", "components 0", "f:3: expected a whole number from 1"},
        {"samples", "levels 2", "levels 2 2", "f:4: the line has too many fields"},
        {"samples", "terminals 3 0 1 2", "terminals 3 0 1 4", "f:7:"},
        {"samples", "sources 0", "springs 0", "starts with sources"},
        {"samples", "seed 7", "seed 18446744073709551616", "f:10:"},
        {"samples", "samples 600", "samples 601", "ranges do not add up"},
        {"samples", "\n600 900", "\n200 500", "f:15:"},
        {"samples", "level 1 2", "level 1 3", "f:17:"},
        {"samples", "level 1 2 4 2", "level 1 2 4 1", "counts do not add up"},
        {"samples", "level 2", "level nan", "malformed"},
        {"samples", "\n2 3 ", "\n2 2 ", "joint law does not add up"},
        {"samples", "joint 3", "joint 0", "expected the checksum"},
        {"sets", "\n2 5\n", "\n2 7\n", "no system"},
        {"sets", "\n3 4\n", "\n3 1\n", "no system"},
        {"sets", "\n3 4\n", "\n3 -4\n", "number of failure sets"},
        {"sets", "\n3 4\n", "\n3 1000000000000000000000000000000\n", "number of failure sets"},
        {"sets", "\n2 3 0.5", "\n2 3 0.4", "joint law does not add up"},
        {"types", "signature 1", "signature 2", "later release"},
        {"types", "type old", "type a", "do not ascend"},
        {"types", "new%20", "new%00", "expected a name"},
        {"types", "%20pipe", "%2", "expected a name"},
        {"types", "members 3 1 0 1", "members 2 1 0", "a type for each"},
        {"types", "members 3 1 0 1", "members 3 1 1 1", "no component"},
        {"types", "members 3 1 0 1", "members 3 1 0 2", "f:22:"},
        {"types", "\n2 276", "\n2 275", "counts do not add up"},
        {"reals", "1 0.1 0.9", "1 0.1 0.8", "sum to 1"},
        {"reals", "1 0.1 0.9", "1 0.5 0.5", "out of range"},
    };
    netrel_spectrum *loaded = NULL;
    for (int32_t i = 0; i < LENGTH(edits); i++) {
        describe_case("%s", edits[i].new);
        expect_error(load_edited(edits[i].basis, edits[i].old, edits[i].new, &loaded),
                     NETREL_ERROR_FORMAT, edits[i].words);
    }
    expect_error(load_edited("sets", "components 4", "components 200000000", &loaded),
                 NETREL_ERROR_LIMIT, "memory limit");
    expect_error(netrel_spectrum_read(ctx, network_path("road.txt"), &loaded), NETREL_ERROR_FORMAT,
                 "not a saved spectrum");
    expect_error(netrel_spectrum_read(ctx, scratch_path("none"), &loaded), NETREL_ERROR_IO, "none");
    expect(!loaded);
}
END_TEST

START_TEST(another_sampler_loads_but_does_not_mix)
{
    netrel_spectrum *other = NULL, *own = fixture("samples"), *sum = NULL;
    expect_ok(load_edited("samples", "sampler 1", "sampler 99", &other));
    network ring = clustered(generate_network(NETREL_TOPOLOGY_RING, 4), "1,2,3", 2);
    expect_error(netrel_spectrum_merge(ctx, own, other, &sum), NETREL_ERROR_MISMATCH, "sampler");
    expect_error(netrel_spectrum_extend(ctx, other, ring.graph, ring.criterion, &sum),
                 NETREL_ERROR_MISMATCH, "sampler");
    FREE_SPECTRA(other, own);
    free_network(ring);
}
END_TEST

static void die_at_once(int number)
{
    (void)number;
    kill(getpid(), SIGKILL);
}

/* Saves in a child whose files cannot pass 100 bytes, and gives how the child ended. */
static int save_without_room(const netrel_spectrum *spectrum, const char *path,
                             void (*when_full)(int))
{
    pid_t child = fork();
    if (child == 0) {
        signal(SIGXFSZ, when_full);
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, 100});
        _exit(netrel_spectrum_write(ctx, spectrum, path));
    }
    int ending = 0;
    expect(waitpid(child, &ending, 0) == child);
    return ending;
}

static void expect_file_holds(const char *path, const netrel_spectrum *spectrum)
{
    netrel_spectrum *loaded = NULL;
    expect_ok(netrel_spectrum_read(ctx, path, &loaded));
    expect_same_spectra(loaded, spectrum);
    netrel_spectrum_free(loaded);
}

START_TEST(a_save_survives_a_full_disk_and_a_kill)
{
    netrel_spectrum *earlier = fixture("samples"), *later = fixture("sets");
    const char *path = scratch_path("kept.spectrum");
    expect_ok(netrel_spectrum_write(ctx, earlier, path));
    int ending = save_without_room(later, path, SIG_IGN);
    expect(WIFEXITED(ending) && WEXITSTATUS(ending) == NETREL_ERROR_IO);
    expect_file_holds(path, earlier);
    ending = save_without_room(later, path, die_at_once);
    expect(WIFSIGNALED(ending) && WTERMSIG(ending) == SIGKILL);
    expect_file_holds(path, earlier);
    expect_ok(netrel_spectrum_write(ctx, later, path));
    expect_file_holds(path, later);
    FREE_SPECTRA(earlier, later);
}
END_TEST

TESTS(every_kind_of_spectrum_comes_back, version_1_files_still_load,
      any_cut_or_changed_byte_is_refused, a_file_that_contradicts_itself_is_refused,
      another_sampler_loads_but_does_not_mix, a_save_survives_a_full_disk_and_a_kill)
