/* Whole files in and out. */
#include "command.h"

#include "core/file.h"

#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

START_TEST(a_written_file_reads_back)
{
    nr_pool pool = nr_pool_make(ctx);
    nr_buffer out = {.pool = &pool}, in = {.pool = &pool};
    nr_buffer_print(&out, "%200000s", "wide");
    nr_buffer_add(&out, "a\0b", 3);
    expect_ok(netrel_file_write(ctx, scratch_path("data"), out.text, out.length));
    expect_ok(nr_file_read(ctx, scratch_path("data"), out.length, &in));
    expect(in.length == 200003 && memcmp(in.text, out.text, in.length) == 0);
    expect_error(nr_file_read(ctx, scratch_path("data"), 1000, &in), NETREL_ERROR_LIMIT,
                 "1000 bytes");
    expect_error(nr_file_read(ctx, "/dev/zero", 1000, &in), NETREL_ERROR_LIMIT, "1000 bytes");
    nr_pool_release(&pool);
}
END_TEST

START_TEST(failures_name_the_file_and_the_cause)
{
    nr_pool pool = nr_pool_make(ctx);
    nr_buffer in = {.pool = &pool};
    expect_error(nr_file_read(ctx, scratch_path("none"), 99, &in), NETREL_ERROR_IO,
                 "none: cannot open: no such file");
    expect_error(nr_file_read(ctx, scratch_path("."), 99, &in), NETREL_ERROR_IO, "directory");
    expect_error(netrel_file_write(ctx, scratch_path("none/data"), "x", 1), NETREL_ERROR_IO,
                 "no such file");
    expect_error(netrel_file_write(ctx, "/dev/full", "x", 1), NETREL_ERROR_IO, "disk is full");
    nr_pool_release(&pool);
}
END_TEST

START_TEST(replacing_keeps_links_modes_and_other_files)
{
    write_file(scratch_path("kept"), "old");
    write_file(scratch_path("kept.0.tmp"), "another writer's");
    expect(chmod(scratch_path("kept"), 0600) == 0 && symlink("kept", scratch_path("link")) == 0);
    expect_ok(netrel_file_write(ctx, scratch_path("link"), "new", 3));
    ck_assert_str_eq(file_text(scratch_path("kept")), "new");
    ck_assert_str_eq(file_text(scratch_path("kept.0.tmp")), "another writer's");
    struct stat info;
    expect(stat(scratch_path("kept"), &info) == 0 && (info.st_mode & 0777) == 0600);
}
END_TEST

START_TEST(paths_are_refused_as_cp_refuses_them)
{
    expect(symlink("absent", scratch_path("dangling")) == 0);
    expect(symlink("loop", scratch_path("loop")) == 0);
    const char *const cases[][2] = {{"dangling", "dangling link"},
                                    {"loop", "loop"},
                                    {".", "directory"},
                                    {"no/file", "no such"}};
    for (int32_t i = 0; i < LENGTH(cases); i++) {
        const char *path = scratch_path(cases[i][0]);
        expect_error(netrel_file_check(ctx, path), NETREL_ERROR_IO, cases[i][1]);
        expect_error(netrel_file_write(ctx, path, "x", 1), NETREL_ERROR_IO, cases[i][1]);
    }
    expect_error(netrel_file_check(ctx, ""), NETREL_ERROR_IO, "no such");
    expect_ok(netrel_file_check(ctx, scratch_path("absent")));
    expect(access(scratch_path("absent"), F_OK) != 0 && access(scratch_path("absent.0.tmp"), F_OK));
    char longest[256] = "";
    memset(longest, 'n', sizeof longest - 1);
    expect_ok(netrel_file_write(ctx, scratch_path(longest), NULL, 0));
}
END_TEST

static void expect_failed_write_keeps(const char *path, const char *old)
{
    struct rlimit before, small;
    expect(signal(SIGXFSZ, SIG_IGN) != SIG_ERR && getrlimit(RLIMIT_FSIZE, &before) == 0);
    small = (struct rlimit){8, before.rlim_max};
    expect(setrlimit(RLIMIT_FSIZE, &small) == 0);
    netrel_status status = netrel_file_write(ctx, path, "far too long", 12);
    expect(setrlimit(RLIMIT_FSIZE, &before) == 0);
    expect_error(status, NETREL_ERROR_IO, "too large");
    ck_assert_str_eq(file_text(path), old);
}

static void write_without_privileges(void)
{
    expect(mkdir(scratch_path("shut"), 0755) == 0 && chdir(scratch_path("shut")) == 0);
    write_file("open", "old");
    write_file("locked", "old");
    expect_failed_write_keeps("open", "old");
    expect(chmod("open", 0666) == 0 && chmod("locked", 0444) == 0 && chmod(".", 0777) == 0);
    bool root = getuid() == 0; /* whom no permission binds */
    expect(!root || setreuid(65534, (uid_t)-1) == 0);
    expect_error(netrel_file_write(ctx, "locked", "new", 3), NETREL_ERROR_IO, "permission");
    expect(chmod(".", 0555) == 0 && (!root || seteuid(65534) == 0));
    expect_error(netrel_file_check(ctx, "new"), NETREL_ERROR_IO, "permission");
    expect_ok(netrel_file_check(ctx, "open"));
    expect_failed_write_keeps("open", "old");
    expect_ok(netrel_file_write(ctx, "open", "longer", 6));
    ck_assert_str_eq(file_text("open"), "longer");
    expect_ok(netrel_file_write(ctx, "open", "s", 1));
    ck_assert_str_eq(file_text("open"), "s");
}

/* In a process of its own, as the leak checker cannot inspect one that has changed its user. */
START_TEST(permissions_count_as_for_cp)
{
    int status = 0;
    pid_t child = fork();
    if (child == 0) {
        write_without_privileges();
        _exit(0);
    }
    expect(waitpid(child, &status, 0) == child && chmod(scratch_path("shut"), 0755) == 0);
    expect(status == 0);
}
END_TEST

TESTS(paths_are_refused_as_cp_refuses_them, permissions_count_as_for_cp, a_written_file_reads_back,
      failures_name_the_file_and_the_cause, replacing_keeps_links_modes_and_other_files)
