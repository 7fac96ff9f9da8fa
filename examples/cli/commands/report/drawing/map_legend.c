/* The legend under a map. It is text of the page, so it stays legible where the map shrinks. */
#include "commands/report/drawing/map.h"

#include "commands/report/page/html.h"

static void open_entry(cli_buffer *page)
{
    html(page, "<span><svg viewBox='-12 -9 24 18' aria-hidden='true' stroke-linecap='round'>");
}

static void add_grade(cli_buffer *page, const map *picture, const map_grade *grade)
{
    open_entry(page);
    if (picture->grades_nodes)
        draw_symbol(page, (point){0, 0}, 2 + grade->width, ROLE_NONE, grade->colour, false, NULL);
    else
        html(page, "<path d='M-9 0h18' stroke='%s' stroke-width='%.1f' stroke-dasharray='%s'/>",
             grade->colour, grade->width, grade->dashed ? "2 7" : "none");
    html(page, "</svg>%s</span>\n", grade->meaning);
}

static void add_symbol(cli_buffer *page, int role, bool guessed, const char *words)
{
    open_entry(page);
    draw_symbol(page, (point){0, 0}, role == ROLE_NONE ? 4.5 : 6, role,
                role == ROLE_NONE ? MUTED : ACCENT, guessed, NULL);
    html(page, "</svg>%s</span>\n", words);
}

static bool has_role(const map *picture, int role)
{
    for (int32_t node = 0; node < picture->positions->nodes; node++)
        if (picture->role[node] == role)
            return true;
    return false;
}

void draw_legend(cli_buffer *page, const map *picture)
{
    html(page, "<figcaption><b>%s</b>\n", picture->legend_title);
    for (int32_t i = picture->grade_count - 1; i >= 0; i--)
        if (picture->grades[i].meaning)
            add_grade(page, picture, &picture->grades[i]);
    if (has_role(picture, ROLE_SOURCE))
        add_symbol(page, ROLE_SOURCE, false, "source");
    if (has_role(picture, ROLE_TERMINAL))
        add_symbol(page, ROLE_TERMINAL, false, "terminal");
    if (picture->positions->guessed_count > 0)
        add_symbol(page, ROLE_NONE, true, "position guessed");
    html(page, "</figcaption>\n");
}
