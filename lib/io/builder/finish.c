/* From a builder's records to a graph. */
#include "io/builder/conventions.h"

/* The records that become the graph's links or nodes, in order. */
typedef struct kept_records {
    nr_records *list;
    int32_t *records;
    int32_t count;
} kept_records;

static netrel_status check_link_ends(const nr_builder *builder, const nr_record *link)
{
    const char *place = nr_record_place(builder, link);
    for (int end = 0; end < 2; end++) {
        if (link->ends[end] < 0)
            return nr_malformed(builder->text, place, "a link has no %s",
                                end ? "target" : "source");
        if (!builder->implicit_nodes && nr_builder_node_of_id(builder, link->ends[end]) < 0)
            return nr_malformed(builder->text, place,
                                "a link ends at \"%s\", which is not among the file's nodes",
                                NR_SHOW(nr_span_at(&builder->nodes.ids, link->ends[end])));
    }
    return NETREL_OK;
}

static netrel_status check_records(const nr_builder *builder)
{
    for (int32_t i = 0; i < builder->nodes.count; i++)
        if (builder->nodes.records[i].id < 0)
            return nr_malformed(builder->text, nr_record_place(builder, &builder->nodes.records[i]),
                                "a node has no id");
    for (int32_t i = 0; i < builder->links.count; i++)
        NR_TRY(check_link_ends(builder, &builder->links.records[i]));
    if (builder->nodes.ids.count == 0)
        return nr_malformed(builder->text, NULL, "the file holds no nodes and no links");
    return NETREL_OK;
}

static netrel_status list_kept_records(nr_builder *builder, nr_records *list, kept_records *kept)
{
    *kept = (kept_records){list, NR_RAW(builder->text->pool, int32_t, list->count), 0};
    if (!kept->records)
        return nr_out_of_memory(builder->text->context);
    for (int32_t i = 0; i < list->count; i++)
        if (!list->records[i].dropped)
            kept->records[kept->count++] = i;
    return NETREL_OK;
}

static netrel_status make_nodes_and_links(nr_builder *builder, const kept_records *links,
                                          const kept_records *nodes, netrel_graph **graph)
{
    const nr_text *text = builder->text;
    int32_t *position = NR_RAW(text->pool, int32_t, builder->nodes.ids.count);
    int32_t *ends = NR_RAW(text->pool, int32_t, 2 * (size_t)links->count);
    NR_TRY(nr_text_check_pool(text));
    for (int32_t i = 0; i < nodes->count; i++)
        position[builder->nodes.records[nodes->records[i]].id] = i;
    for (int32_t i = 0; i < links->count; i++) {
        const nr_record *link = &links->list->records[links->records[i]];
        ends[i] = position[link->ends[0]];
        ends[links->count + i] = position[link->ends[1]];
    }
    NR_TRY(netrel_graph_new(text->context, nodes->count, ends, ends + links->count, links->count,
                            graph));
    for (int32_t i = 0; i < links->count; i++)
        (*graph)->one_way[i] = links->list->records[links->records[i]].direction != NR_TWO_WAY;
    nr_drop(text->pool, position);
    nr_drop(text->pool, ends);
    return NETREL_OK;
}

static const char *kept_id(const kept_records *kept, int32_t index)
{
    int32_t id = kept->list->records[kept->records[index]].id;
    return id < 0 ? NULL : nr_strings_at(&kept->list->ids, id);
}

/* If so, the graph has these names already and needs no table of them. */
static bool ids_are_positions(const kept_records *kept, const nr_part *part)
{
    for (int32_t i = 0; i < kept->count && kept->list->ids.count > 0; i++)
        if (!kept_id(kept, i) || strcmp(kept_id(kept, i), nr_strings_at(&part->names, i)) != 0)
            return false;
    return true;
}

/* Only the ids of links can be missing or repeated here. */
static netrel_status name_records(const nr_builder *builder, const kept_records *kept,
                                  netrel_graph *graph)
{
    nr_part *part = nr_graph_edit(graph, kept->list->kind);
    if (ids_are_positions(kept, part))
        return NETREL_OK;
    nr_strings names = {0};
    int32_t i = 0;
    for (const char *id; i < kept->count && (id = kept_id(kept, i)); i++)
        if (nr_strings_intern(&graph->pool, &names, id, strlen(id)) != i)
            break;
    NR_TRY(nr_pool_check(builder->text->context, &graph->pool));
    nr_strings_drop(&graph->pool, i < kept->count ? &names : &part->names);
    if (i < kept->count)
        nr_text_warn(builder->text,
                     nr_record_place(builder, &kept->list->records[kept->records[i]]),
                     "a link has %s, so links are named by their position from 1",
                     kept_id(kept, i) ? "the id of another" : "no id");
    else
        part->names = names;
    return NETREL_OK;
}

static netrel_status label_records(const nr_builder *builder, const kept_records *kept,
                                   netrel_graph *graph)
{
    const nr_records *list = kept->list;
    if (list->labels.count == 0)
        return NETREL_OK;
    const char **texts = NR_RAW(builder->text->pool, const char *, kept->count);
    NR_TRY(nr_text_check_pool(builder->text));
    for (int32_t i = 0; i < kept->count; i++) {
        int32_t label = list->records[kept->records[i]].label;
        texts[i] = label < 0 ? NULL : nr_strings_at(&list->labels, label);
    }
    return netrel_graph_set_labels(builder->text->context, graph, list->kind, texts, kept->count);
}

static netrel_status describe_records(nr_builder *builder, const kept_records *kept,
                                      netrel_graph *graph)
{
    NR_TRY(name_records(builder, kept, graph));
    NR_TRY(label_records(builder, kept, graph));
    return nr_builder_apply(builder, kept->list, kept->records, graph);
}

/* networkx numbers a GML file's nodes afresh and keeps their own numbers as labels. */
static void warn_of_shadowed_label(const nr_builder *builder)
{
    const nr_records *nodes = &builder->nodes;
    for (int32_t i = 0; i < nodes->count; i++) {
        if (nodes->records[i].label < 0)
            continue;
        nr_span label = nr_span_at(&nodes->labels, nodes->records[i].label);
        int32_t owner = nr_builder_find_node(builder, label);
        if (owner >= 0 && owner != i) {
            nr_text_warn(builder->text, nr_record_place(builder, &nodes->records[i]),
                         "the label \"%s\" is also another node's id; as a name it means that id",
                         NR_SHOW(label));
            return;
        }
    }
}

/* A link without an id keeps the number of its row, whichever others are left out. */
static netrel_status name_links_by_row(nr_builder *builder)
{
    nr_records *links = &builder->links;
    int32_t kept = 0;
    while (kept < links->count && !links->records[kept].dropped)
        kept++;
    if (kept == links->count || links->ids.count > 0)
        return NETREL_OK;
    for (int32_t i = 0; i < links->count; i++)
        NR_TRY(nr_builder_set_id(builder, (nr_entry){links, i, NULL}, NR_WHOLE(i + 1)));
    return NETREL_OK;
}

netrel_status nr_builder_finish(nr_builder *builder, netrel_graph **graph)
{
    NR_TRY(check_records(builder));
    NR_TRY(nr_builder_declare_nodes(builder));
    NR_TRY(nr_builder_check_probabilities(builder, &builder->nodes));
    NR_TRY(nr_builder_check_probabilities(builder, &builder->links));
    nr_builder_drop_out_of_service(builder);
    nr_builder_settle_directions(builder);
    NR_TRY(name_links_by_row(builder));
    NR_TRY(nr_builder_fold(builder));
    nr_builder_warn_of_status(builder, &builder->links);
    nr_builder_warn_of_status(builder, &builder->nodes);
    warn_of_shadowed_label(builder);
    kept_records links, nodes;
    NR_TRY(list_kept_records(builder, &builder->links, &links));
    NR_TRY(list_kept_records(builder, &builder->nodes, &nodes));
    if (nodes.count == 0)
        return nr_malformed(builder->text, NULL, "every node is left out, so no network remains");
    NR_TRY(make_nodes_and_links(builder, &links, &nodes, graph));
    snprintf((*graph)->crs, NR_CRS_SIZE, "%s", builder->crs ? builder->crs : "");
    NR_TRY(describe_records(builder, &nodes, *graph));
    return describe_records(builder, &links, *graph);
}
