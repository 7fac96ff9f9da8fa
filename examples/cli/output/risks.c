#include "output/risks.h"

#include "output/table.h"

#include <math.h>

enum { MOST_SHOWN_RISKS = 10 };

cli_risks cli_risks_new(cli *app, const netrel_graph *graph)
{
    int32_t count = netrel_graph_count_scenarios(graph) + 1;
    cli_risks risks = {graph, CLI_NEW(app, netrel_risk, count), count};
    risks.items->size = sizeof *risks.items;
    return risks;
}

const char *cli_risk_name(const cli_risks *risks, int32_t rank)
{
    const char *name = netrel_graph_scenario_name(risks->graph, risks->items[rank].scenario);
    return name ? name : "(normal day)";
}

int32_t cli_risks_shown(const cli_risks *risks)
{
    int32_t shown = 0;
    while (risks->count > 1 && shown < risks->count && shown < MOST_SHOWN_RISKS &&
           risks->items[shown].share > 0)
        shown++;
    return shown;
}

static void json_risk(json_writer *json, const char *key, const cli_risks *risks, int32_t rank)
{
    const netrel_risk *risk = &risks->items[rank];
    json_object(json, key);
    if (risk->scenario >= 0)
        json_text(json, "name", cli_risk_name(risks, rank));
    json_real(json, "probability", risk->probability);
    json_real(json, "unreliability", risk->unreliability);
    json_real(json, "share", risk->share);
    json_real(json, "std_error", risk->std_error);
    json_reals(json, "interval", (double[]){risk->low, risk->high}, 2);
    json_bool(json, "exact", risk->exact);
    json_end(json);
}

void json_risks(json_writer *json, const cli_risks *risks)
{
    int32_t normal = 0;
    if (risks->count < 2)
        return;
    json_list(json, "scenarios");
    for (int32_t rank = 0; rank < risks->count; rank++)
        if (risks->items[rank].scenario >= 0)
            json_risk(json, NULL, risks, rank);
        else
            normal = rank;
    json_end(json);
    json_risk(json, "normal_day", risks, normal);
}

void cli_print_risks(cli *app, const cli_risks *risks)
{
    int32_t shown = cli_risks_shown(risks);
    bool exact = true;
    if (shown == 0 || app->json || app->csv)
        return;
    for (int32_t rank = 0; rank < risks->count; rank++)
        exact &= risks->items[rank].exact != 0;
    table rows = table_new(app, exact ? "scenario,probability,unreliability,share"
                                      : "scenario,probability,unreliability,95% interval,share");
    for (int32_t rank = 0; rank < shown; rank++) {
        const netrel_risk *risk = &risks->items[rank];
        table_text(&rows, cli_risk_name(risks, rank));
        table_chance(&rows, risk->probability, 1 - risk->probability, risk->probability / 100);
        table_real(&rows, risk->unreliability, fmax(risk->std_error, risk->unreliability / 100));
        if (!exact)
            table_text(&rows, risk->exact ? "exact"
                                          : cli_format(app, "%.3g to %.3g", risk->low, risk->high));
        table_text(&rows, cli_format(app, "%.3g%%", 100 * risk->share));
    }
    cli_note(app, "%s", "");
    table_print(&rows);
    if (shown < risks->count && risks->items[shown].share > 0)
        cli_note(app, "and %d more; see --json", (int)(risks->count - shown));
    if (!exact)
        cli_note(app, "a scenario with a wide interval may be out of place in this order");
}
