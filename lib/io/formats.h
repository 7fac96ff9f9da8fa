/* The readers. Each format says whether a text looks like it, and fills a builder. */
#ifndef NR_IO_FORMATS_H
#define NR_IO_FORMATS_H

#include "io/builder.h"

netrel_status nr_csv_read(nr_builder *builder);

#endif
