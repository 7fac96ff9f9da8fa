/* Circuits on given keys and bits, lane by lane, on every instruction set. */
#include "models.h"

#include "graph/structure.h"
#include "montecarlo/kernels/kernels.h"
#include "montecarlo/permutation/anchor_finder.h"

typedef struct trial {
    subject *made;
    nr_circuit *circuit;
    const nr_kernels *kernels;
    nr_row *rows;
    nr_random random;
} trial;

static const nr_row *result_row(const trial *run, int32_t level)
{
    return &run->rows[nr_circuit_output(run->circuit, run->made->model.thresholds[level])];
}

/* The component that fails i-th gets the key -i. */
static void deal_keys(trial *run, int32_t anchors[NR_KEY_LANES][MAX_LEVELS])
{
    const nr_model *model = &run->made->model;
    int32_t *order = NR_NEW(&run->made->pool, int32_t, 2 * model->slots);
    int32_t *rows = order + model->slots;
    nr_anchor_finder *finder = NULL;
    expect_ok(nr_anchor_finder_new(ctx, &run->made->pool, model, &finder));
    for (int32_t i = 0; i < model->slots; i++)
        rows[i] = i;
    for (int lane = 0; lane < NR_KEY_LANES; lane++) {
        nr_random_shuffle(&run->random, rows, model->slots);
        for (int32_t i = 0; i < model->slots; i++) {
            order[i] = run->circuit->row_slots[rows[i]];
            run->rows[rows[i]].keys[lane] = (int16_t)-i;
        }
        nr_find_anchors(finder, order, anchors[lane]);
    }
}

static void check_keys(trial *run)
{
    const nr_model *model = &run->made->model;
    int32_t walked[NR_KEY_LANES][MAX_LEVELS], ranks[NR_KEY_LANES];
    nr_row tied;
    deal_keys(run, walked);
    run->kernels->run_keys(run->circuit, run->rows, INT32_MAX);
    for (int32_t level = 0; level < model->levels; level++) {
        const nr_row *result = result_row(run, level);
        expect(!run->kernels->rank(run->rows, model->slots, result, ranks, &tied));
        for (int lane = 0; lane < NR_KEY_LANES; lane++)
            expect(walked[lane][level] == ranks[lane] + (result->keys[lane] == INT16_MIN));
    }
}

static bool lane_is_set(const nr_row *row, int lane)
{
    return row->words[lane / 64] >> lane % 64 & 1;
}

static void check_bits(trial *run)
{
    const nr_model *model = &run->made->model;
    nr_structure structure;
    uint8_t *up = NR_NEW(&run->made->pool, uint8_t, model->slots);
    expect_ok(nr_structure_init(ctx, &run->made->pool, model, &structure));
    for (int32_t row = 0; row < model->slots; row++)
        for (int word = 0; word < NR_ROW_WORDS; word++) {
            uint64_t *bits = &run->rows[row].words[word];
            *bits = nr_random_bits(&run->random);
            for (int halvings = word / 2; halvings > 0; halvings--)
                *bits &= nr_random_bits(&run->random);
        }
    run->kernels->run_bits(run->circuit, run->rows, INT32_MAX);
    for (int lane = 0; lane < NR_BIT_LANES; lane += 21) {
        for (int32_t row = 0; row < model->slots; row++)
            up[run->circuit->row_slots[row]] = !lane_is_set(&run->rows[row], lane);
        double score = nr_structure_score(&structure, up);
        for (int32_t level = 0; level < model->levels; level++)
            expect(lane_is_set(result_row(run, level), lane) ==
                   (score < nr_least_score(model, level)));
    }
}

/* Gives how many of the two circuits have a core. */
static int check_circuits(subject *made, uint64_t seed)
{
    int cores = 0;
    for (nr_circuit_kind kind = NR_ELIMINATE_ALL; kind <= NR_ELIMINATE_SPARSE; kind++) {
        trial run = {.made = made, .random = nr_random_stream(seed, "test", 0)};
        expect_ok(nr_circuit_new(nr_begin(ctx), &made->pool, &made->model, kind, INT64_MAX,
                                 &run.circuit));
        expect(run.circuit || (kind == NR_ELIMINATE_SPARSE && made->model.levels > 1));
        if (!run.circuit)
            continue;
        cores += run.circuit->core.nodes > 0;
        run.rows = nr_alloc_aligned(&made->pool, (size_t)run.circuit->rows, sizeof(nr_row));
        for (int32_t isa = NETREL_ISA_PORTABLE; isa <= nr_cpu_best_isa(); isa++) {
            run.kernels = nr_kernels_for((uint64_t)isa);
            check_keys(&run);
            check_bits(&run);
        }
    }
    close_subject(made);
    return cores;
}

START_TEST(small_circuits_agree_with_walks_and_states)
{
    for (int kind = 0; kind < CIRCUIT_KINDS; kind++)
        for (uint64_t seed = 0; seed < 150; seed++) {
            wishes wish = kind_of_problem(kind);
            wish.most = 20;
            problem small = random_problem(seed, wish);
            subject made;
            open_subject(&made, small.graph, small.criterion);
            check_circuits(&made, seed);
        }
}
END_TEST

START_TEST(larger_circuits_agree_with_walks_and_states)
{
    int cores = 0;
    for (int kind = 0; kind < CIRCUIT_KINDS; kind++)
        for (uint64_t seed = 0; seed < 42; seed++) {
            subject made;
            open_middling(&made, seed, kind_of_problem(kind));
            cores += check_circuits(&made, seed);
        }
    expect(cores > 100);
}
END_TEST

static nr_circuit *circuit_of(subject *made, netrel_graph *graph, nr_circuit_kind kind)
{
    nr_circuit *circuit = NULL;
    open_subject(made, graph, NULL);
    expect_ok(nr_circuit_new(nr_begin(ctx), &made->pool, &made->model, kind, INT64_MAX, &circuit));
    return circuit;
}

START_TEST(exploding_fill_is_given_up)
{
    subject made;
    expect(!circuit_of(&made, generated(NETREL_TOPOLOGY_CUBIC, 4000, 0), NR_ELIMINATE_ALL));
    close_subject(&made);
}
END_TEST

START_TEST(hubs_and_long_paths_stay_linear)
{
    for (int hubs = 0; hubs < 2; hubs++) {
        subject made;
        netrel_graph *graph = hubs ? generated(NETREL_TOPOLOGY_PREFERENTIAL, 20000, 60000)
                                   : generated(NETREL_TOPOLOGY_PATH, 100000, 0);
        nr_circuit *circuit = circuit_of(&made, graph, NR_ELIMINATE_SPARSE);
        expect(circuit && circuit->rows < 3 * made.model.links);
        expect(circuit->cost + circuit->sweep_cost < (int64_t)20 * made.model.links);
        close_subject(&made);
    }
}
END_TEST

TESTS(small_circuits_agree_with_walks_and_states, larger_circuits_agree_with_walks_and_states,
      exploding_fill_is_given_up, hubs_and_long_paths_stay_linear)
