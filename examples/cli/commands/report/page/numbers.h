/* Numbers as the reader of a report wants them. */
#ifndef CLI_REPORT_PAGE_NUMBERS_H
#define CLI_REPORT_PAGE_NUMBERS_H

#include "app/app.h"

const char *count_text(cli *app, double count);                /* 12,345 */
const char *counted(cli *app, double count, const char *noun); /* 1 link, 2 links */
const char *number_text(cli *app, double value, int digits);   /* 0.0123, or 1.23 × 10⁻⁹ */
const char *power_text(cli *app, int exponent);                /* 10⁻⁹ */
const char *percent_text(cli *app, double share, int digits);  /* 1.2%, or 1.2 × 10⁻⁹ */
const char *odds_text(cli *app, double share);                 /* 1 in 2.5 million */

/* A chance near 1 takes the decimals that its complement needs, so it never reads 100%. */
const char *share_text(cli *app, double share, double complement, int digits);

/* The chance of UP or of DOWN, to the digits that are known; a bound if that is all there is. */
const char *chance_text(cli *app, const netrel_estimate *estimate, bool up);

/* Whether the error is so large that the estimate says no more than its interval. */
bool is_only_a_bound(const netrel_estimate *estimate);

#endif
