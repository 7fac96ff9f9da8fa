/* Samples one D-spectrum on many machines: each rank draws a shard, and the shards merge along a
 * tree into exactly the counts of a single run.
 *
 *     mpirun -n 64 netrel-mpi NETWORK SAVED SAMPLES [TERMINAL...]
 */
#include <netrel/netrel.h>

#include <limits.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_TERMINAL = 4 }; /* among the arguments */

/* Ends every rank: the others would wait for this one for ever. */
static _Noreturn void fail(const char *cause)
{
    fprintf(stderr, "netrel-mpi: %s\n", cause);
    MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    exit(EXIT_FAILURE);
}

static void check(const netrel_context *context, netrel_status status)
{
    if (status != NETREL_OK)
        fail(netrel_context_error(context));
}

static void *allocate(size_t bytes)
{
    void *memory = malloc(bytes + 1);
    if (!memory)
        fail("out of memory");
    return memory;
}

static uint64_t read_samples(const char *text)
{
    char *end = NULL;
    double samples = strtod(text, &end);
    if (*end || !(samples >= 1 && samples <= 0x1p53) || samples != (double)(uint64_t)samples)
        fail("SAMPLES must be a whole number, such as 1e9");
    return (uint64_t)samples;
}

static netrel_criterion *connect_terminals(netrel_context *context, const netrel_graph *graph,
                                           char **names, int count)
{
    int32_t *nodes = allocate((size_t)count * sizeof *nodes);
    for (int i = 0; i < count; i++)
        check(context, netrel_graph_find(context, graph, NETREL_NODES, names[i], &nodes[i]));
    netrel_criterion *criterion = NULL;
    check(context, netrel_criterion_new(context, NETREL_RULE_CONNECTED, &criterion));
    check(context, netrel_criterion_set_terminals(context, criterion, nodes, count));
    free(nodes);
    return criterion;
}

static netrel_spectrum *draw_shard(netrel_context *context, int argc, char **argv, int rank,
                                   int ranks)
{
    check(context,
          netrel_context_set_integer(context, NETREL_OPTION_SAMPLES, read_samples(argv[3])));
    netrel_graph *graph = NULL;
    check(context, netrel_graph_read(context, argv[1], NETREL_FORMAT_AUTO, &graph));
    netrel_criterion *criterion =
        connect_terminals(context, graph, argv + FIRST_TERMINAL, argc - FIRST_TERMINAL);
    netrel_spectrum *shard = NULL;
    check(context,
          netrel_spectrum_compute_shard(context, graph, criterion, 0, rank, ranks, &shard));
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
    return shard;
}

typedef struct message {
    char *text;
    size_t size;
} message;

static int32_t add_to_message(void *user, const char *text, uint64_t size)
{
    message *whole = user;
    char *longer = whole->size + size <= INT_MAX ? realloc(whole->text, whole->size + size) : NULL;
    if (!longer)
        return 1;
    memcpy(longer + whole->size, text, size);
    *whole = (message){longer, whole->size + size};
    return 0;
}

/* A spectrum travels as its saved text, so the merge checks that all ranks read one network. */
static void send_spectrum(netrel_context *context, const netrel_spectrum *spectrum, int to)
{
    message whole = {0};
    check(context, netrel_spectrum_print(context, spectrum, add_to_message, &whole));
    MPI_Send(whole.text, (int)whole.size, MPI_CHAR, to, 0, MPI_COMM_WORLD);
    free(whole.text);
}

static void merge_from(netrel_context *context, int from, netrel_spectrum **sum)
{
    MPI_Status arrival;
    int size = 0;
    MPI_Probe(from, 0, MPI_COMM_WORLD, &arrival);
    MPI_Get_count(&arrival, MPI_CHAR, &size);
    char *text = allocate((size_t)size);
    MPI_Recv(text, size, MPI_CHAR, from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    netrel_spectrum *part = NULL, *earlier = *sum;
    check(context, netrel_spectrum_parse(context, "a shard", text, (uint64_t)size, &part));
    check(context, netrel_spectrum_merge(context, earlier, part, sum));
    netrel_spectrum_free(earlier);
    netrel_spectrum_free(part);
    free(text);
}

/* Leaves the whole spectrum on rank 0. */
static void reduce(netrel_context *context, int rank, int ranks, netrel_spectrum **sum)
{
    for (int step = 1; step < ranks; step *= 2) {
        if (rank & step) {
            send_spectrum(context, *sum, rank - step);
            return;
        }
        if (rank + step < ranks)
            merge_from(context, rank + step, sum);
    }
}

int main(int argc, char **argv)
{
    int rank = 0, ranks = 1;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    if (argc < FIRST_TERMINAL)
        fail("usage: mpirun netrel-mpi NETWORK SAVED SAMPLES [TERMINAL...]");
    netrel_context *context = NULL;
    if (netrel_context_new(NULL, &context) != NETREL_OK)
        fail("out of memory");
    netrel_spectrum *sum = draw_shard(context, argc, argv, rank, ranks);
    for (int32_t i = 0; rank == 0 && netrel_context_warning(context, i); i++)
        fprintf(stderr, "netrel-mpi: warning: %s\n", netrel_context_warning(context, i));
    reduce(context, rank, ranks, &sum);
    if (rank == 0)
        check(context, netrel_spectrum_write(context, sum, argv[2]));
    netrel_spectrum_free(sum);
    netrel_context_free(context);
    MPI_Finalize();
    return EXIT_SUCCESS;
}
