#include "stats/moments.h"

static nr_moments moments_in_unit(nr_moments moments, double unit)
{
    double ratio = moments.largest > 0 ? moments.largest / unit : 0;
    return (nr_moments){moments.count, unit, moments.sum * ratio, moments.squares * ratio * ratio,
                        moments.cubes * ratio * ratio * ratio};
}

void nr_moments_merge(nr_moments *moments, nr_moments other)
{
    if (other.count == 0)
        return;
    double unit = other.largest > moments->largest ? other.largest : moments->largest;
    nr_moments a = moments_in_unit(*moments, unit), b = moments_in_unit(other, unit);
    double count = a.count + b.count, gap = a.count > 0 ? b.sum / b.count - a.sum / a.count : 0;
    double between = gap * gap * a.count * b.count / count;
    double skew = between * (a.count - b.count) + 3 * (a.count * b.squares - b.count * a.squares);
    *moments = (nr_moments){count, unit, a.sum + b.sum, a.squares + b.squares + between,
                            a.cubes + b.cubes + gap * skew / count};
}

double nr_moments_error(nr_moments moments)
{
    double count = moments.count;
    return count < 2 ? 0 : sqrt(moments.squares / (count - 1) / count) * moments.largest;
}

double nr_moments_effective_size(nr_moments moments)
{
    double square = moments.sum * moments.sum;
    return square > 0 ? square / (moments.squares + square / moments.count) : 0;
}
