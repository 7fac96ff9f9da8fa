/* The scenarios that make up most of the risk. */
#include "commands/report/report.h"

#include "commands/report/page/html.h"
#include "commands/report/page/numbers.h"

static void write_risk(cli_buffer *page, const report *data, int32_t rank)
{
    cli *app = data->app;
    const netrel_risk *risk = &data->risks.items[rank];
    html(page, "<tr><td>%s</td><td class='number'>%s</td><td class='number'>%s",
         cli_risk_name(&data->risks, rank), percent_text(app, risk->probability, 3),
         percent_text(app, risk->unreliability, 3));
    if (!risk->exact)
        html(page, "<small>%s to %s</small>", percent_text(app, risk->low, 2),
             percent_text(app, risk->high, 2));
    html(page,
         "</td><td class='bar'><i style='width:%.1f%%;background:" ACCENT "'></i></td>"
         "<td class='number'>%s</td></tr>\n",
         100 * risk->share / data->risks.items[0].share, percent_text(app, risk->share, 2));
}

void write_scenarios(cli_buffer *page, const report *data)
{
    int32_t shown = cli_risks_shown(&data->risks);
    bool exact = data->estimates[0].exact;
    html_card(page, "scenarios", "Which scenarios matter most",
              shown > 0 ? "At most one scenario happens; otherwise it is a normal day."
              : exact   ? "No scenario can bring the network down."
                        : "The samples met no scenario that brings the network down.");
    if (shown > 0) {
        html(page,
             "<table>\n<tr><th>Scenario</th><th class='number'>Chance</th>"
             "<th class='number'>%s if it happens</th>"
             "<th colspan='2' class='number'>Share of the risk</th></tr>\n",
             report_is_of_service(data) ? "Not served" : "Risk");
        for (int32_t rank = 0; rank < shown; rank++)
            write_risk(page, data, rank);
        html(page, "</table>\n");
        if (!exact)
            html(page, "<p>Ranges are 95%% intervals; a wide one leaves the order open.</p>\n");
    }
    html(page, "</section>\n");
}
