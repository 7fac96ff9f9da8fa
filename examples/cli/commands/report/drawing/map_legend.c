/* The legend under a map: its entries flow like words. */
#include "commands/report/drawing/map.h"

#include "commands/report/page/html.h"

static const double line_height = 21, entry_gap = 14;

typedef struct legend {
    cli_buffer *page;
    const map *picture;
    point at;
} legend;

/* Writes an entry's words, and gives the middle of the room left for its sample. */
static point add_entry(legend *key, double sample_width, const char *words)
{
    double width = sample_width + 6 + label_width(words, 11.5);
    if (key->at.x > 0 && key->at.x + width > key->picture->positions->size.x)
        key->at = (point){0, key->at.y + line_height};
    point sample = {key->at.x + sample_width / 2, key->at.y - 4};
    if (key->page)
        html(key->page, "<text x='%.1f' y='%.1f' fill='" MUTED "'>%s</text>\n",
             key->at.x + sample_width + 6, key->at.y, words);
    key->at.x += width + entry_gap;
    return sample;
}

static void add_grade(legend *key, const map_grade *grade)
{
    point at = add_entry(key, 24, grade->meaning);
    if (key->page)
        html(key->page,
             "<path d='M%.1f %.1fh18' stroke='%s' stroke-width='%.1f' stroke-dasharray='%s'/>\n",
             at.x - 9, at.y, grade->colour, grade->width, grade->dashed ? "2 7" : "none");
}

static void add_symbol(legend *key, int role, bool guessed, const char *words)
{
    point at = add_entry(key, 14, words);
    if (key->page)
        draw_symbol(key->page, at, role == ROLE_NONE ? 4.5 : 6, role,
                    role == ROLE_NONE ? MUTED : ACCENT, guessed);
}

static bool has_role(const map *picture, int role)
{
    for (int32_t node = 0; node < picture->positions->nodes; node++)
        if (picture->role[node] == role)
            return true;
    return false;
}

double draw_legend(cli_buffer *page, const map *picture)
{
    double top = picture->positions->size.y;
    legend key = {page, picture, {0, top + 12 + line_height}};
    if (page)
        html(page, "<text y='%.1f' font-weight='600'>%s</text>\n", top + 12, picture->legend_title);
    for (int32_t i = picture->grade_count - 1; i >= 0; i--)
        if (picture->grades[i].meaning)
            add_grade(&key, &picture->grades[i]);
    if (has_role(picture, ROLE_SOURCE))
        add_symbol(&key, ROLE_SOURCE, false, "source");
    if (has_role(picture, ROLE_TERMINAL))
        add_symbol(&key, ROLE_TERMINAL, false, "terminal");
    if (picture->positions->guessed_count > 0)
        add_symbol(&key, ROLE_NONE, true, "position guessed");
    return key.at.y + 6 - top;
}
