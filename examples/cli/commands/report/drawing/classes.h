/* The colour classes of a map. */
#ifndef CLI_REPORT_DRAWING_CLASSES_H
#define CLI_REPORT_DRAWING_CLASSES_H

#include "commands/report/drawing/map.h"

enum { GRADES = 5 };

/* Darker and thicker step by step, so that the order shows without colour too. */
extern const map_grade map_ramp[GRADES];

/* Gives the least value of each grade but the first, for values in descending order. The highest
 * grades hold few, so that the worst differ. A grade that is left over gets infinity. */
void choose_classes(const double *values, int32_t count, double *least);

int8_t grade_of(const double *least, double value);

#endif
