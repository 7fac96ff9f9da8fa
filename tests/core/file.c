/* Whole files in and out. */
#include "command.h"

#include "core/file.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

START_TEST(a_written_file_reads_back)
{
    nr_pool pool = nr_pool_make(ctx);
    nr_buffer out = {.pool = &pool}, in = {.pool = &pool};
    nr_buffer_print(&out, "%200000s", "wide");
    nr_buffer_add(&out, "a\0b", 3);
    expect_ok(nr_file_write(ctx, scratch_path("data"), out.text, out.length));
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
    expect_error(nr_file_write(ctx, scratch_path("none/data"), "x", 1), NETREL_ERROR_IO,
                 "no such file");
    expect_error(nr_file_write(ctx, "/dev/full", "x", 1), NETREL_ERROR_IO, "disk is full");
    nr_pool_release(&pool);
}
END_TEST

START_TEST(replacing_keeps_links_modes_and_other_files)
{
    write_file(scratch_path("kept"), "old");
    write_file(scratch_path("kept.0.tmp"), "another writer's");
    expect(chmod(scratch_path("kept"), 0600) == 0 && symlink("kept", scratch_path("link")) == 0);
    expect_ok(nr_file_write(ctx, scratch_path("link"), "new", 3));
    ck_assert_str_eq(file_text(scratch_path("kept")), "new");
    ck_assert_str_eq(file_text(scratch_path("kept.0.tmp")), "another writer's");
    struct stat info;
    expect(stat(scratch_path("kept"), &info) == 0 && (info.st_mode & 0777) == 0600);
}
END_TEST

TESTS(a_written_file_reads_back, failures_name_the_file_and_the_cause,
      replacing_keeps_links_modes_and_other_files)
