/* Writing the page. */
#ifndef CLI_REPORT_PAGE_HTML_H
#define CLI_REPORT_PAGE_HTML_H

#include "app/outputs.h"

#define INK "#17212e"
#define MUTED "#586474"
#define ACCENT "#0b62a4"
#define GAIN "#00805e"
#define PLAIN_LINK "#aeb9c5"

/* Like fprintf with %s, %d, %.1f and %% alone. Every %s is escaped, so markup can come only from
 * the format, and never from a name. */
CLI_PRINTF(2, 3) void html(cli_buffer *page, const char *format, ...);

void html_open(cli_buffer *page, const char *title);
void html_close(cli_buffer *page);

/* Adds the script that lets maps zoom and answer a tap. The page is whole without it. */
void html_zoom(cli_buffer *page);

/* Opens a card with a heading and a caption that says what it shows. */
void html_card(cli_buffer *page, const char *id, const char *heading, const char *caption);

/* Opens a picture, which `description` stands for where it cannot be seen. */
void html_svg(cli_buffer *page, double width, double height, const char *description);

#endif
