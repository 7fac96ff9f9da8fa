#include "commands/report/drawing/classes.h"

#include "commands/report/page/html.h"

const map_grade map_ramp[GRADES] = {{PLAIN_LINK, 1.8, false, NULL},
                                    {"#f2b93b", 3, false, NULL},
                                    {"#ec7a2b", 4, false, NULL},
                                    {"#c62f45", 5.2, false, NULL},
                                    {"#5c1465", 6.5, false, NULL}};

void choose_classes(const double *values, int32_t count, double *least)
{
    while (count > 0 && !(values[count - 1] > 0))
        count--;
    const double last_ranks[GRADES] = {0, count / 3.0, sqrt(7 * count / 3.0), 7, 2};
    int32_t next = 0;
    for (int32_t grade = GRADES - 1; grade > 0; grade--) {
        next = (int32_t)fmax(next, fmin(last_ranks[grade], count * (GRADES - grade) / 6.0) - 1);
        /* A little lower, so that values alike but for rounding share a grade. */
        least[grade] = next < count ? values[next] * (1 - 1e-9) : INFINITY;
        while (next < count && values[next] >= least[grade])
            next++;
    }
}

int8_t grade_of(const double *least, double value)
{
    int8_t grade = GRADES - 1;
    while (grade > 0 && value < least[grade])
        grade--;
    return grade;
}
