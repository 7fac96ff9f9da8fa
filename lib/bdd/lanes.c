#include "bdd/lanes.h"

#include "bdd/layers.h"
#include "core/cpu.h"

size_t nr_diagram_lanes_scratch(const nr_diagram *diagram)
{
    return 2 * (size_t)diagram->widest;
}

/* The inner loop has a fixed length, which compilers turn into vector code. */
NR_SPECIALIZED void evaluate_layer_in_lanes(const nr_layer *layer, nr_lane_values p,
                                            nr_lane_values q, const nr_lane_values *restrict below,
                                            nr_lane_values *restrict here)
{
    const nr_branches *nodes = layer->nodes;
    for (size_t i = 0, count = layer->count; i < count; i++) {
        const nr_lane_values low = below[nodes[i].low], high = below[nodes[i].high];
#pragma GCC unroll 8
        for (int lane = 0; lane < NR_DIAGRAM_LANES; lane++)
            here[i].at[lane] = q.at[lane] * low.at[lane] + p.at[lane] * high.at[lane];
    }
}

NR_SPECIALIZED nr_lane_values evaluate_layers_in_lanes(const nr_diagram *diagram,
                                                       const nr_lane_values *p,
                                                       const nr_lane_values *q,
                                                       nr_lane_values *scratch)
{
    nr_lane_values *layers[2] = {scratch, scratch + diagram->widest};
    for (int lane = 0; lane < NR_DIAGRAM_LANES; lane++) {
        layers[diagram->layer_count % 2][NR_TO_DOWN].at[lane] = 1;
        layers[diagram->layer_count % 2][NR_TO_UP].at[lane] = 0;
    }
    for (int32_t i = diagram->layer_count - 1; i >= 0; i--) {
        const nr_layer *layer = &diagram->layers[i];
        evaluate_layer_in_lanes(layer, p[layer->slot], q[layer->slot], layers[(i + 1) % 2],
                                layers[i % 2]);
    }
    return layers[0][diagram->root];
}

#if NR_X86_KERNELS
__attribute__((target("avx2"))) static nr_lane_values evaluate_lanes_avx2(const nr_diagram *diagram,
                                                                          const nr_lane_values *p,
                                                                          const nr_lane_values *q,
                                                                          nr_lane_values *scratch)
{
    return evaluate_layers_in_lanes(diagram, p, q, scratch);
}
#endif

nr_lane_values nr_diagram_evaluate_lanes(const nr_diagram *diagram, uint64_t isa,
                                         const nr_lane_values *p, const nr_lane_values *q,
                                         nr_lane_values *scratch)
{
#if NR_X86_KERNELS
    if (isa >= NETREL_ISA_AVX2)
        return evaluate_lanes_avx2(diagram, p, q, scratch);
#else
    (void)isa;
#endif
    return evaluate_layers_in_lanes(diagram, p, q, scratch);
}
