/* What every test program shares. Each test runs in its own process with a fresh `ctx`. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <netrel/netrel.h>

#include <check.h>
#include <stdbool.h>
#include <stddef.h>

#define LENGTH(array) ((int32_t)(sizeof(array) / sizeof *(array)))

/* Ends a test file: lists its tests. */
#define TESTS(...)                                                                                 \
    void add_tests(TCase *tcase)                                                                   \
    {                                                                                              \
        const TTest *tests[] = {__VA_ARGS__, NULL};                                                \
        for (int i = 0; tests[i]; i++)                                                             \
            tcase_add_test(tcase, tests[i]);                                                       \
    }
void add_tests(TCase *tcase);

/* Ends a test file that reads the corpus: without NETREL_CORPUS it reports a skip. */
#define CORPUS_TESTS(...)                                                                          \
    TESTS(__VA_ARGS__)                                                                             \
    bool needs_corpus(void)                                                                        \
    {                                                                                              \
        return true;                                                                               \
    }
bool needs_corpus(void);

extern netrel_context *ctx;

/* Unlike Check's assertions these write nothing when they hold, so they suit hot loops. */
#define expect(condition) ((condition) ? (void)0 : fail_at(__FILE__, __LINE__, "%s", #condition))
#define expect_ok(call) expect_status_at(__FILE__, __LINE__, call, NETREL_OK, "")
#define expect_error(call, status, words) expect_status_at(__FILE__, __LINE__, call, status, words)
#define expect_within(got, want, tolerance)                                                        \
    expect_within_at(__FILE__, __LINE__, got, want, tolerance, 0)
#define expect_relative(got, want, tolerance)                                                      \
    expect_within_at(__FILE__, __LINE__, got, want, 0, tolerance)

__attribute__((format(printf, 3, 4))) _Noreturn void fail_at(const char *file, int line,
                                                             const char *format, ...);
void expect_status_at(const char *file, int line, netrel_status got, netrel_status want,
                      const char *words);
void expect_within_at(const char *file, int line, double got, double want, double absolute,
                      double relative);

/* An estimate must lie within 5 of its standard errors of the truth, and the error must be at most
 * `most_error`, which comes from theory or from the error target, never from the result. */
#define expect_estimate(got, std_error, want, most_error)                                          \
    expect_estimate_at(__FILE__, __LINE__, got, std_error, want, most_error)
void expect_estimate_at(const char *file, int line, double got, double std_error, double want,
                        double most_error);

/* The most that the stated error of a proportion can be. It also bounds that of any other mean of
 * samples between 0 and 1, since none of them varies more. */
double most_binomial_error(double chance, double samples);

/* Estimates from many seeds, relative to their true values. Zeroed, it is empty. */
typedef struct scatter {
    double runs, deviations, squares, variances;
} scatter;
void scatter_add(scatter *seen, double got, double std_error, double want);

/* The estimates must show no bias, and scatter by their standard errors. An estimator that is
 * cautious by design may state errors up to `widest` times the scatter. */
#define expect_scatter(seen, widest) expect_scatter_at(__FILE__, __LINE__, seen, widest)
void expect_scatter_at(const char *file, int line, scatter seen, double widest);

/* Names the case in hand in any failure that follows. */
__attribute__((format(printf, 1, 2))) void describe_case(const char *format, ...);

void set_integer(int32_t option, uint64_t value);
void set_real(int32_t option, double value);

/* Paths, valid until the next call of the same function. */
const char *network_path(const char *name); /* in examples/networks */
const char *corpus_path(const char *name);
const char *scratch_path(const char *name); /* in a folder that is removed after the run */

netrel_graph *read_network(const char *name);
netrel_graph *generate_network(int32_t topology, double size); /* a grid is square */
void set_every_q(netrel_graph *graph, int32_t kind, double q);

/* A criterion with the terminals named in a list such as "1,10,12"; NULL names all nodes. */
netrel_criterion *criterion_for(const netrel_graph *graph, int32_t rule, const char *terminals);

/* A whole use of the library, on the context it is given, that frees all that it makes and returns
 * the first failure. */
typedef netrel_status (*operation_fn)(netrel_context *own, void *argument);

/* Fails each allocation of the operation in turn; each must give a status and leak nothing. */
void expect_survives_allocation_failures(operation_fn operation, void *argument);

/* Cancels at each poll in turn; each must end the operation soon, and leak nothing. */
void expect_survives_cancels(operation_fn operation, void *argument);

#endif
