/* Runs the tests of one program. */
#include "support.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

enum { SKIPPED = 77, PATH_SIZE = 4096 };

netrel_context *ctx;
static char scratch_folder[] = "/tmp/netrel-test-XXXXXX";

__attribute__((weak)) bool needs_corpus(void)
{
    return false;
}

static const char *join_path(char path[PATH_SIZE], const char *folder, const char *name)
{
    snprintf(path, PATH_SIZE, "%s/%s", folder, name);
    return path;
}

const char *network_path(const char *name)
{
    static char path[PATH_SIZE];
    return join_path(path, NETREL_SOURCE "/examples/networks", name);
}

const char *corpus_path(const char *name)
{
    static char path[PATH_SIZE];
    const char *corpus = getenv("NETREL_CORPUS");
    expect(corpus);
    return join_path(path, corpus, name);
}

const char *scratch_path(const char *name)
{
    static char path[PATH_SIZE];
    return join_path(path, scratch_folder, name);
}

static int remove_entry(const char *path, const struct stat *info, int type, struct FTW *place)
{
    (void)info, (void)type, (void)place;
    return remove(path);
}

static void make_context(void)
{
    expect_ok(netrel_context_new(NULL, &ctx));
}

static void free_context(void)
{
    netrel_context_free(ctx);
}

static int run_tests(const char *name)
{
    TCase *tcase = tcase_create("tests");
    tcase_set_timeout(tcase, 300);
    tcase_add_checked_fixture(tcase, make_context, free_context);
    add_tests(tcase);
    Suite *suite = suite_create(name);
    suite_add_tcase(suite, tcase);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed;
}

int main(int argc, char **argv)
{
    (void)argc;
    const char *corpus = getenv("NETREL_CORPUS");
    if (needs_corpus() && !(corpus && *corpus)) {
        puts("skipped: NETREL_CORPUS is not set");
        return SKIPPED;
    }
    if (!mkdtemp(scratch_folder))
        return EXIT_FAILURE;
    int failed = run_tests(argv[0]);
    nftw(scratch_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
