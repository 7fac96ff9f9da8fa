#include "commands/report/page/html.h"

#include "app/characters.h"

#include <float.h>
#include <string.h>

static const char style[] =
    "*{box-sizing:border-box;print-color-adjust:exact;-webkit-print-color-adjust:exact}\n"
    "body{margin:0;background:#f2f4f7;color:" INK ";"
    "font:15px/1.45 system-ui,'Segoe UI',Roboto,Helvetica,Arial,sans-serif}\n"
    "main{max-width:1200px;margin:auto;padding:24px;display:grid;gap:16px;"
    "grid-template-columns:1fr 1fr}\n"
    "header,section,footer{grid-column:1/-1;min-width:0;overflow-wrap:anywhere}\n"
    "#spectrum,#curve{grid-column:auto}\n"
    "section{background:#fff;border:1px solid #dfe4ea;border-radius:10px;padding:20px 24px;"
    "break-inside:avoid}\n"
    "h1{margin:0;font-size:28px;line-height:1.2}\n"
    "h2{margin:0;font-size:19px;line-height:1.3}\n"
    "h3{margin:0;font-size:15px}\n"
    "p{margin:4px 0 0;color:" MUTED "}\n"
    "h2+p{margin-bottom:12px;font-size:14px}\n"
    "small{display:block;color:" MUTED ";font-size:12px;font-weight:400;line-height:1.3}\n"
    "svg{display:block;width:100%;height:auto}\n"
    ".tiles{display:grid;grid-template-columns:1.7fr 1fr 1fr 1fr;gap:24px}\n"
    ".tiles>div+div{border-left:1px solid #dfe4ea;padding-left:24px}\n"
    ".tiles h3{color:" MUTED ";font-size:12px;letter-spacing:.05em;text-transform:uppercase}\n"
    ".tiles b{display:block;font-size:26px;line-height:52px}\n"
    ".tiles p{margin:0;font-size:14px}\n"
    ".tiles>div:first-child b{font-size:44px;color:" ACCENT "}\n"
    ".tiles+table{margin-top:16px}\n"
    ".split{display:grid;grid-template-columns:minmax(0,720fr) minmax(0,358fr);gap:24px;"
    "align-items:start}.split>svg{align-self:center}\n"
    "figure{margin:0;position:relative}\n"
    "figcaption{font-size:12px;color:" MUTED "}figcaption b{display:block;color:" INK "}\n"
    "figcaption span{display:inline-flex;align-items:center;gap:4px;margin-right:10px}\n"
    "figcaption svg{width:24px}\n"
    "section ul{margin:4px 0 0;padding-left:18px;font-size:14px;color:" MUTED "}\n"
    ".tiles+h3,.tiles+p,p+h3{margin-top:16px}\n"
    "table{width:100%;border-collapse:collapse;font-size:14px;line-height:1.3;"
    "font-variant-numeric:tabular-nums}\n"
    "th{color:" MUTED ";font-size:12px;font-weight:600;text-align:left;vertical-align:bottom}\n"
    "th,td{padding:6px 10px 6px 0;border-bottom:1px solid #e8ecf0}\n"
    "th:last-child,td:last-child{padding-right:0}\n"
    ".number{text-align:right}td.number{white-space:nowrap}th{overflow-wrap:normal}\n"
    ".rank{width:1%}\n"
    ".rank b{display:block;width:28px;border-radius:9px;background:" INK ";color:#fff;"
    "font-size:11px;line-height:18px;text-align:center;white-space:nowrap}\n"
    ".bar{width:84px}.split .bar{width:48px}.bar "
    "i{display:block;height:10px;min-width:2px;border-radius:2px}\n"
    "table+p,table+table,svg+p{margin-top:10px;font-size:13px}\n"
    "footer{padding:0 4px;font-size:13px;color:" MUTED "}\n"
    "footer ul{margin:4px 0;padding-left:18px}\n"
    "@media screen and (max-width:860px){main,.split,.tiles{grid-template-columns:1fr}"
    ".tiles>div+div{border:0;padding:0}main{padding:12px}section{padding:14px}.bar,.split "
    ".bar{width:32px}}\n"
    "@media print{body{background:#fff;zoom:.75}main{max-width:none;padding:0}"
    ".split{grid-template-columns:3fr 2fr}}@page{size:landscape}\n";

CLI_PRINTF(2, 3) static void write_number(cli_buffer *page, const char *format, ...)
{
    char text[DBL_MAX_10_EXP + 8];
    va_list arguments;
    va_start(arguments, format);
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): started on the line above
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    cli_buffer_add(page, text, strlen(text));
}

static void write_escaped(cli_buffer *page, const char *text)
{
    while (*text) {
        const char *start = text;
        if (cli_is_control(cli_take_character(&text)))
            cli_buffer_add(page, " ", 1);
        else if (strchr("<>&\"'", *start))
            write_number(page, "&#%d;", *start);
        else
            cli_buffer_add(page, start, (uint64_t)(text - start));
    }
}

void html(cli_buffer *page, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    // NOLINTBEGIN(clang-analyzer-valist.Uninitialized): started on the line above
    for (const char *c = format; *c; c++) {
        if (*c != '%' || *++c == '%') {
            cli_buffer_add(page, c, 1);
        } else if (*c == 's') {
            write_escaped(page, va_arg(arguments, const char *));
        } else if (*c == 'd') {
            write_number(page, "%d", va_arg(arguments, int));
        } else {
            write_number(page, "%.1f", va_arg(arguments, double));
            c += strlen(".1");
        }
    }
    // NOLINTEND(clang-analyzer-valist.Uninitialized)
    va_end(arguments);
}

void html_open(cli_buffer *page, const char *title)
{
    html(page,
         "<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n"
         "<meta name='viewport' content='width=device-width,initial-scale=1'>\n"
         "<title>%s</title>\n<style>\n",
         title);
    cli_buffer_add(page, style, strlen(style));
    html(page, "</style>\n</head>\n<body>\n<main>\n");
}

void html_close(cli_buffer *page)
{
    html(page, "</main>\n</body>\n</html>\n");
}

void html_card(cli_buffer *page, const char *id, const char *heading, const char *caption)
{
    html(page, "<section id='%s'>\n<h2>%s</h2>\n<p>%s</p>\n", id, heading, caption);
}

void html_svg(cli_buffer *page, double width, double height, const char *description)
{
    html(page,
         "<svg viewBox='0 0 %.1f %.1f' role='img' aria-label='%s' font-size='12' fill='" INK "' "
         "stroke-linecap='round' stroke-linejoin='round'>\n",
         width, height, description);
}
