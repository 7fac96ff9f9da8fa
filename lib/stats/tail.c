#include "stats/tail.h"

#include "stats/distributions.h"

#include <math.h>

static const double most_pareto_means = 16; /* a heuristic, held against bench/intervals.c */

void nr_tail_add(nr_tail *tail, double weight)
{
    int place = NR_TAIL_SIZE - 1;
    if (!(weight > tail->largest[place]))
        return;
    for (; place > 0 && tail->largest[place - 1] < weight; place--)
        tail->largest[place] = tail->largest[place - 1];
    tail->largest[place] = weight;
}

void nr_tail_merge(nr_tail *tail, const nr_tail *other)
{
    for (int i = 0; i < NR_TAIL_SIZE; i++)
        nr_tail_add(tail, other->largest[i]);
}

/* Where the weight of this rank, from 0, is expected among `count` normal values. */
static double normal_score(int rank, double count)
{
    return nr_normal_upper_point((rank + 0.625) / (count + 0.25)); /* Blom's positions */
}

/* The mean excess over `top`, where one of `count` weights is expected beyond it. */
static double lognormal_excess(double top, double count, double spread)
{
    double z = normal_score(0, count);
    return exp(log(top) + spread * (spread / 2 - z)) * nr_normal_tail(z - spread) -
           top * nr_normal_tail(z);
}

double nr_tail_unseen(const nr_tail *tail, nr_moments sample, double heaviest)
{
    double count = sample.count, top = tail->largest[0], logs = 0, scores = 0;
    int used = (int)fmin(NR_TAIL_SIZE - 1, fmax(count / 2, 1));
    if (tail->largest[used] == 0)
        return heaviest / count;
    for (int i = 0; i < used; i++) {
        logs += log(tail->largest[i]) - log(tail->largest[used]);
        scores += normal_score(i, count) - normal_score(used, count);
    }
    logs *= 1 + 1.5 / sqrt(used); /* by one and a half standard errors */
    double shape = logs / used;   /* Hill's estimate; from 1 on, the law has no mean */
    double pareto = shape < 1 ? top / count * shape / (1 - shape) : INFINITY;
    pareto = fmin(pareto, most_pareto_means * nr_moments_mean(sample));
    return fmin(fmax(lognormal_excess(top, count, logs / scores), pareto), heaviest / count);
}
