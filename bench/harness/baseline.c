/* The fixed speed baseline: textbook D-spectrum sampling, written competently.
 * Each sample shuffles the links as it goes and adds them to a disjoint-set
 * forest (union by size, path halving) until the terminals meet.
 *
 *   cc -O2 -o baseline baseline.c
 *   baseline LINKS SAMPLES [TERMINAL...]      no terminals: all nodes
 *
 * LINKS holds one "a b" pair a line, nodes numbered from 1. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MAX = 1 << 22 };
static struct link {
    int a, b;
} links[MAX];
static int parent[MAX], size[MAX], held[MAX], terminal[MAX];

static uint32_t random_below(uint32_t bound)
{
    static uint64_t state = 1;
    __extension__ typedef unsigned __int128 wide;
    uint64_t z = state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return (uint32_t)((wide)(z ^ z >> 31) * bound >> 64);
}

static int root(int v)
{
    while (parent[v] != v)
        v = parent[v] = parent[parent[v]];
    return v;
}

/* The number of failures, in a random order, that separates the terminals. */
static int anchor(int nodes, int count, int terminals)
{
    for (int v = 1; v <= nodes; v++)
        parent[v] = v, size[v] = 1, held[v] = terminal[v];
    for (int i = 0; i < count; i++) {
        int j = i + (int)random_below((uint32_t)(count - i));
        struct link link = links[j];
        links[j] = links[i], links[i] = link;
        int a = root(link.a), b = root(link.b);
        if (a == b)
            continue;
        int big = size[a] < size[b] ? b : a, small = a + b - big;
        parent[small] = big, size[big] += size[small];
        if ((held[big] += held[small]) == terminals)
            return count - i;
    }
    return 0;
}

// NOLINTBEGIN(cert-err34-c): the harness writes the input
int main(int argc, char **argv)
{
    FILE *file = argc > 2 ? fopen(argv[1], "r") : NULL;
    if (!file)
        return fputs("usage: baseline LINKS SAMPLES [TERMINAL...]\n", stderr), 2;
    int nodes = 0, count = 0, a, b;
    while (count < MAX && fscanf(file, "%d %d", &a, &b) == 2 && a > 0 && b > 0 && a < MAX &&
           b < MAX) {
        links[count++] = (struct link){a, b};
        nodes = a > nodes ? a : nodes;
        nodes = b > nodes ? b : nodes;
    }
    fclose(file);
    for (int i = 3; i < argc; i++)
        terminal[atoi(argv[i]) & (MAX - 1)] = 1;
    for (int v = 1; argc == 3 && v <= nodes; v++)
        terminal[v] = 1;

    long samples = atol(argv[2]);
    double sum = 0;
    clock_t start = clock();
    for (long s = 0; s < samples; s++)
        sum += anchor(nodes, count, argc > 3 ? argc - 3 : nodes);
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    printf("{\"mean_anchor\": %.6f, \"samples_per_second\": %.0f}\n", sum / (double)samples,
           (double)samples / seconds);
    return 0;
}
// NOLINTEND(cert-err34-c)
