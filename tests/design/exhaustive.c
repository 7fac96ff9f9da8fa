/* Plans for seeded random problems, against a search of every plan with the oracle's states. */
#include "planning.h"
#include "service_oracle.h"

enum { MOST = 8, STATES = 1 << MOST, MOST_PAIRS = 3 };

typedef struct chance {
    double p, q;
} chance;

/* How a family of cases differs from the plain one. */
typedef struct family {
    wishes wish;
    double scale_q, scale_p; /* if set, every q, or every p, is multiplied by it */
    bool pairs, removals, service, new_links;
} family;

typedef struct puzzle {
    problem made;
    netrel_design *design;
    double cost[MOST]; /* NaN: no candidate */
    chance raised[MOST];
    int32_t terms, objective, from[MOST_PAIRS], to[MOST_PAIRS];
    chance outcome[MOST_PAIRS][STATES];
    bool service;
    uint32_t special; /* the nodes that must stay */
    int32_t removals, removal_kind;
} puzzle;

/* Sets of components, by their place in the problem. */
typedef struct attempt {
    uint32_t raised, removed;
    double cost;
    chance value;
} attempt;

static bool beats(chance a, chance b, double tolerance)
{
    return b.q < 0.5 ? a.q < b.q * (1 - tolerance) : a.p > b.p * (1 + tolerance);
}

static chance term_value(const puzzle *task, int32_t term, uint32_t raised, uint32_t removed)
{
    double weights[STATES] = {1};
    chance value = {0, 0};
    for (int32_t i = 0; i < task->made.count; i++) {
        chance own = raised >> i & 1 ? task->raised[i] : (chance){task->made.p[i], task->made.q[i]};
        own = removed >> i & 1 ? (chance){0, 1} : own;
        for (uint32_t state = 0; state < 1U << i; state++) {
            weights[state | 1U << i] = weights[state] * own.p;
            weights[state] *= own.q;
        }
    }
    for (uint32_t state = 0; state < 1U << task->made.count; state++) {
        value.p += weights[state] * task->outcome[term][state].p;
        value.q += weights[state] * task->outcome[term][state].q;
    }
    return value;
}

static attempt try_plan(const puzzle *task, uint32_t raised, uint32_t removed)
{
    attempt plan = {raised, removed, 0, {0, 0}};
    for (int32_t i = 0; i < task->made.count; i++)
        plan.cost += raised >> i & 1 ? task->cost[i] : 0;
    for (int32_t term = 0; term < task->terms; term++) {
        chance own = term_value(task, term, raised, removed);
        if (task->objective == NETREL_OBJECTIVE_MEAN)
            plan.value =
                (chance){plan.value.p + own.p / task->terms, plan.value.q + own.q / task->terms};
        else if (term == 0 || beats(plan.value, own, 0))
            plan.value = own;
    }
    return plan;
}

static uint32_t node_set(const int32_t *nodes, int32_t count)
{
    uint32_t set = 0;
    for (int32_t i = 0; i < count; i++)
        set |= nodes[i] < 0 ? 0 : 1U << nodes[i];
    return set;
}

static bool may_remove(const puzzle *task, uint32_t raised, uint32_t removed)
{
    const problem *made = &task->made;
    bool gone[MAX_PARTS] = {0}, is_new[MAX_PARTS] = {0}, unbuilt[MAX_PARTS] = {0},
         had[MAX_NODES] = {0}, has[MAX_NODES] = {0};
    for (int32_t i = 0; i < made->count; i++) {
        int32_t c = made->component[i], kind = c < made->links ? NETREL_LINKS : NETREL_NODES;
        gone[c] = removed >> i & 1;
        is_new[c] = made->p[i] == 0;
        unbuilt[c] = is_new[c] && !(raised >> i & 1 && task->raised[i].p > 0);
        if (gone[c] && (kind != task->removal_kind || is_new[c] ||
                        (kind == NETREL_NODES && task->special >> (c - made->links) & 1)))
            return false;
    }
    for (int32_t link = 0; link < made->links; link++) {
        int32_t a = made->from[link], b = made->to[link];
        if (a == b || unbuilt[link])
            continue;
        if (!is_new[link])
            had[a] = had[b] = true;
        if (!gone[link] && !gone[made->links + a] && !gone[made->links + b])
            has[a] = has[b] = true;
    }
    for (int32_t node = 0; node < made->nodes; node++)
        if (had[node] && !has[node] && !gone[made->links + node])
            return false;
    return __builtin_popcount(removed) == task->removals;
}

static bool improves(attempt plan, attempt best, const chance *target)
{
    if (target && beats(*target, plan.value, 1e-13))
        return false;
    if (isnan(best.cost) || (target && fabs(plan.cost - best.cost) > 1e-9))
        return !(plan.cost > best.cost);
    return beats(plan.value, best.value, 0);
}

/* The cost is NaN if there is no plan. */
static attempt search_all(const puzzle *task, double budget, const chance *target)
{
    attempt best = {.cost = NAN};
    uint32_t sets = 1U << task->made.count, offered = 0;
    for (int32_t i = 0; i < task->made.count; i++)
        offered |= (uint32_t)!isnan(task->cost[i]) << i;
    for (uint32_t removed = 0; removed < sets; removed++) {
        bool lawful = may_remove(task, offered, removed);
        for (uint32_t raised = 0; lawful && raised < sets; raised++) {
            if (raised & (removed | ~offered) || (removed && !may_remove(task, raised, removed)))
                continue;
            attempt plan = try_plan(task, raised, removed);
            if (plan.cost <= budget + 1e-9 && improves(plan, best, target))
                best = plan;
        }
    }
    return best;
}

static int32_t kind_of(const problem *made, int32_t i, int32_t *index)
{
    bool link = made->component[i] < made->links;
    *index = made->component[i] - (link ? 0 : made->links);
    return link ? NETREL_LINKS : NETREL_NODES;
}

static void rescale(problem *made, const family *kin)
{
    for (int32_t i = 0, index = 0; i < made->count && kin->scale_q + kin->scale_p > 0; i++) {
        double small = made->q[i] * (kin->scale_q + kin->scale_p);
        made->q[i] = kin->scale_q > 0 ? small : 1 - small;
        made->p[i] = kin->scale_q > 0 ? 1 - small : small;
        int32_t kind = kind_of(made, i, &index);
        expect_ok(netrel_graph_set_probabilities(ctx, made->graph, kind, &index, &made->p[i],
                                                 &made->q[i], 1));
    }
}

/* Costs are all 1, whole, in tenths or arbitrary; some offers are perfect and some are worse. */
static void draw_offers(puzzle *task, uint64_t *state)
{
    int32_t style = draw_below(state, 4);
    for (int32_t i = 0, index = 0; i < task->made.count; i++) {
        double costs[] = {1, draw_below(state, 5), draw_below(state, 7) / 10.0,
                          draw_unit(state) * acos(-1)};
        double shares[] = {0, 1e-6, 0.5, draw_unit(state), draw_unit(state), 1.2};
        double share = shares[draw_below(state, LENGTH(shares))];
        double q = fmin(task->made.q[i] * share, 1);
        task->raised[i] = (chance){1 - q, q};
        task->cost[i] = draw_below(state, 8) ? costs[style] : NAN;
        int32_t kind = kind_of(&task->made, i, &index);
        if (!isnan(task->cost[i]))
            expect_ok(netrel_design_set_candidates(ctx, task->design, kind, &index, &task->cost[i],
                                                   &task->raised[i].p, &q, 1));
        task->cost[i] = share > 1 ? NAN : task->cost[i];
    }
}

static void draw_terms(puzzle *task, uint64_t *state, bool pairs, int32_t level)
{
    task->terms = pairs ? 2 + draw_below(state, MOST_PAIRS - 1) : 1;
    task->objective = draw_below(state, 2);
    for (int32_t term = 0; term < task->terms; term++) {
        problem own = task->made;
        if (pairs) {
            own.terminal_count = 2;
            own.terminals[0] = task->from[term] = draw_below(state, own.nodes);
            own.terminals[1] = task->to[term] =
                (own.terminals[0] + 1 + draw_below(state, own.nodes - 1)) % own.nodes;
        }
        for (uint32_t working = 0; working < 1U << own.count; working++) {
            bool up = oracle_is_up(&own, level, working);
            task->outcome[term][working] = (chance){up, !up};
        }
    }
    expect_ok(netrel_design_set_pairs(ctx, task->design, task->objective, task->from, task->to,
                                      pairs ? task->terms : 0));
}

static void weigh_consumers(puzzle *task, const service_problem *made)
{
    task->terms = 1;
    task->special = node_set(made->from, made->count) | node_set(made->to, made->count);
    for (uint32_t working = 0; working < 1U << task->made.count; working++) {
        bool cut_off[MAX_CONSUMERS];
        chance *own = &task->outcome[0][working];
        own->q = oracle_loss(made, working, cut_off);
        for (int32_t i = 0; i < made->count; i++)
            own->p += cut_off[i] ? 0 : made->weights[i] / made->total_weight;
    }
}

static void unbuild_links(problem *made, uint64_t *state)
{
    for (int32_t i = 0, index = 0; i < made->count; i++) {
        if (kind_of(made, i, &index) != NETREL_LINKS || draw_below(state, 2))
            continue;
        made->p[i] = 0;
        made->q[i] = 1;
        expect_ok(netrel_graph_set_probabilities(ctx, made->graph, NETREL_LINKS, &index,
                                                 made->p + i, NULL, 1));
    }
}

static puzzle draw_puzzle(uint64_t seed, family kin, uint64_t *state)
{
    kin.wish.most = kin.removals ? MOST - 1 : MOST;
    service_problem drawn = kin.service
                                ? random_service(seed, kin.wish)
                                : (service_problem){.network = random_problem(seed, kin.wish)};
    puzzle task = {.made = drawn.network, .service = kin.service, .removal_kind = kin.wish.failing};
    int32_t level = draw_below(state, task.made.levels);
    rescale(&task.made, &kin);
    if (kin.new_links)
        unbuild_links(&task.made, state);
    expect_ok(netrel_design_new(ctx, task.made.graph, task.made.criterion, level, &task.design));
    draw_offers(&task, state);
    task.special = node_set(task.made.terminals, task.made.terminal_count);
    if (kin.service)
        weigh_consumers(&task, &drawn);
    else
        draw_terms(&task, state, kin.pairs, level);
    task.special |= node_set(task.made.sources, task.made.source_count);
    if (kin.removals) {
        task.removals = 1 + draw_below(state, 2);
        expect_ok(netrel_design_set_removals(ctx, task.design, task.removal_kind, task.removals));
    }
    return task;
}

static void expect_chance(double p, double q, chance want)
{
    expect_relative(p, want.p, 1e-11);
    expect_relative(q, want.q, 1e-11);
}

/* The plan is lawful, and its numbers are those of its steps. */
static attempt expect_truthful(const puzzle *task, const outcome *got)
{
    attempt plan = try_plan(task, 0, 0);
    expect_chance(got->before.reliability, got->before.unreliability, plan.value);
    for (int32_t step = 0; step < got->count; step++) {
        uint32_t bit = 0;
        for (int32_t i = 0; i < task->made.count; i++)
            bit |= (uint32_t)(task->made.component[i] == got->steps[step].component) << i;
        bool removes = got->steps[step].action == NETREL_ACTION_REMOVE;
        attempt next =
            try_plan(task, plan.raised | (removes ? 0 : bit), plan.removed | (removes ? bit : 0));
        expect_chance(got->steps[step].reliability, got->steps[step].unreliability, next.value);
        expect_within(got->steps[step].gain, next.value.p - plan.value.p, 1e-14);
        expect_within(got->steps[step].cost, next.cost - plan.cost, 1e-12);
        plan = next;
    }
    expect(got->after.exact && may_remove(task, plan.raised, plan.removed));
    expect_chance(got->after.reliability, got->after.unreliability, plan.value);
    expect_within(got->summary.cost, plan.cost, 1e-12);
    return plan;
}

static void expect_valid_for_budget(const puzzle *task, const outcome *got, attempt best)
{
    attempt plan = expect_truthful(task, got);
    chance bound = {got->summary.bound_reliability, got->summary.bound_unreliability};
    expect(!beats(best.value, bound, 1e-11) && isnan(got->summary.bound_cost));
    expect(!got->summary.optimal || !beats(best.value, plan.value, 1e-11));
}

/* A heuristic may fail to find room for its removals; the best strategy never does. */
static bool try_strategy(const puzzle *task, int32_t strategy, int32_t goal, double amount,
                         outcome *got)
{
    netrel_plan *plan = NULL;
    if (task->service && strategy == NETREL_STRATEGY_SPECTRUM) {
        expect_error(netrel_design_set_strategy(ctx, task->design, strategy, 1),
                     NETREL_ERROR_UNSUPPORTED, "service");
        expect_error(netrel_design_set_pairs(ctx, task->design, NETREL_OBJECTIVE_MEAN,
                                             &(int32_t){0}, &(int32_t){1}, 1),
                     NETREL_ERROR_ARGUMENT, "service");
        return false;
    }
    int32_t step = strategy == NETREL_STRATEGY_GRADIENT ? 2 : 1;
    expect_ok(netrel_design_set_strategy(ctx, task->design, strategy, step));
    netrel_status status = netrel_plan_compute(ctx, task->design, goal, amount, &plan);
    if (status == NETREL_ERROR_ARGUMENT && task->removals > 0 && strategy != NETREL_STRATEGY_BEST)
        return false;
    expect_ok(status);
    *got = read_plan(plan);
    expect(got->summary.optimal || strategy != NETREL_STRATEGY_BEST);
    return true;
}

static void check_budget(const puzzle *task, double budget)
{
    attempt best = search_all(task, budget, NULL);
    if (isnan(best.cost))
        return; /* the removals need a new link that the budget does not buy */

    outcome got;
    for (int32_t strategy = 0; strategy <= NETREL_STRATEGY_SPECTRUM; strategy++)
        if (try_strategy(task, strategy, NETREL_GOAL_BUDGET, budget, &got)) {
            expect(got.summary.cost <= budget && got.summary.reached);
            expect_valid_for_budget(task, &got, best);
        }
}

static void check_target(const puzzle *task, chance target, attempt top)
{
    attempt best = search_all(task, INFINITY, &target);
    chance lower = {target.p * (1 - 2e-12), target.q * (1 + 2e-12)};
    if (search_all(task, INFINITY, &lower).raised != best.raised)
        return; /* a plan misses the target by about the tolerance, and may count either way */
    int32_t goal = target.q < 0.5 ? NETREL_GOAL_UNRELIABILITY : NETREL_GOAL_RELIABILITY;
    outcome got;
    for (int32_t strategy = 0; strategy <= NETREL_STRATEGY_SPECTRUM; strategy++) {
        if (!try_strategy(task, strategy, goal, fmin(target.p, target.q), &got))
            continue;
        expect(got.summary.reached == !isnan(best.cost) || (strategy && task->removals));
        if (!got.summary.reached) {
            expect_valid_for_budget(task, &got, top);
            continue;
        }
        attempt plan = expect_truthful(task, &got);
        expect(!beats(target, plan.value, 1e-11) && got.summary.bound_cost <= best.cost + 1e-9);
        expect(!got.summary.optimal || fabs(plan.cost - best.cost) < 1e-9);
        expect(strategy != NETREL_STRATEGY_BEST || !beats(best.value, plan.value, 1e-11));
    }
}

/* The value of some plan, or a little more or less. */
static chance draw_target(const puzzle *task, uint64_t *state, attempt top)
{
    static const double factors[] = {1, 1, 0.99, 1.01};
    uint32_t raised = top.raised & (uint32_t)draw_below(state, STATES);
    raised |= top.raised & (uint32_t)draw_below(state, STATES);
    chance value = try_plan(task, raised, top.removed).value;
    double small = fmin(value.p, value.q) * factors[draw_below(state, LENGTH(factors))];
    return value.q < 0.5 ? (chance){1 - small, small} : (chance){small, 1 - small};
}

static void check_family(family kin, uint64_t cases)
{
    for (uint64_t seed = 0; seed < cases; seed++) {
        uint64_t state = seed + 77;
        puzzle task = draw_puzzle(seed, kin, &state);
        attempt top = search_all(&task, INFINITY, NULL);
        netrel_plan *plan = NULL;
        if (isnan(top.cost)) {
            expect_error(netrel_plan_compute(ctx, task.design, NETREL_GOAL_BUDGET, 1, &plan),
                         NETREL_ERROR_ARGUMENT, "remove");
        } else {
            check_budget(&task, round(top.cost * draw_unit(&state) * 10) / 10);
            check_target(&task, draw_target(&task, &state, top), top);
        }
        netrel_design_free(task.design);
        free_problem(&task.made);
    }
}

/* The true value of a plan's reinforcements. */
static chance true_value(const puzzle *task, const outcome *got)
{
    uint32_t raised = 0;
    for (int32_t i = 0; i < task->made.count; i++)
        raised |=
            (uint32_t)(acted_on(got, NETREL_ACTION_REINFORCE) >> (task->made.component[i] + 1) & 1)
            << i;
    return try_plan(task, raised, 0).value;
}

/* Gives how many of three claims from samples are wrong: the two bounds, and `reached`. */
static int count_wrong_claims(const puzzle *task, uint64_t *state)
{
    attempt top = search_all(task, INFINITY, NULL);
    double budget = round(top.cost * draw_unit(state) * 10) / 10;
    outcome got = solve(task->design, NETREL_GOAL_BUDGET, budget);
    int wrong = !got.summary.optimal && search_all(task, budget, NULL).value.q <
                                            got.summary.bound_unreliability * (1 - 1e-9);
    chance target = draw_target(task, state, top);
    got = solve(task->design, NETREL_GOAL_UNRELIABILITY, target.q);
    wrong += got.summary.bound_cost > search_all(task, INFINITY, &target).cost + 1e-9;
    expect(!got.summary.reached || got.after.high <= target.q * (1 + 1e-9));
    return wrong + (got.summary.reached && true_value(task, &got).q > target.q * (1 + 1e-9));
}

START_TEST(claims_from_samples_hold)
{
    static const family families[] = {{.scale_q = 0.1},
                                      {.wish.one_way = true},
                                      {.pairs = true},
                                      {.service = true, .scale_q = 0.2},
                                      {.scale_q = 1e-3},
                                      {.scale_q = 0.05},
                                      {.service = true, .scale_q = 0.05}};
    int wrong = 0;
    set_integer(NETREL_OPTION_SAMPLES, 1000);
    for (uint64_t seed = 0; seed < 140; seed++) {
        uint64_t state = seed + 77;
        set_integer(NETREL_OPTION_METHOD, seed % 7 < 4    ? NETREL_METHOD_CRUDE
                                          : seed % 7 == 4 ? NETREL_METHOD_TURNIP
                                                          : NETREL_METHOD_CUTS);
        puzzle task = draw_puzzle(seed, families[seed % 7], &state);
        wrong += count_wrong_claims(&task, &state);
        netrel_design_free(task.design);
        free_problem(&task.made);
    }
    describe_case("%d claims of 420 are wrong", wrong);
    expect(wrong <= 5); /* 5% are allowed, but few claims are near their limit */
}
END_TEST

START_TEST(every_rule_gets_the_optimum)
{
    for (int32_t rule = NETREL_RULE_CONNECTED; rule <= NETREL_RULE_FUNCTION; rule++)
        check_family((family){.wish.rule = rule}, 80);
    check_family((family){.wish = {.sources = true, .one_way = true}}, 80);
}
END_TEST

START_TEST(extreme_probabilities_get_the_optimum)
{
    check_family((family){.wish.extremes = true}, 150);
    check_family((family){.scale_q = 1e-9}, 150);
    check_family((family){.scale_p = 1e-9}, 100);
    check_family((family){.scale_q = 1e-9, .pairs = true}, 50);
}
END_TEST

START_TEST(pairs_get_the_optimum)
{
    check_family((family){.pairs = true}, 100);
    check_family((family){.wish = {.extremes = true, .one_way = true}, .pairs = true}, 50);
    check_family((family){.wish.rule = NETREL_RULE_FLOW, .pairs = true}, 30);
}
END_TEST

START_TEST(removals_get_the_optimum)
{
    check_family((family){.wish.failing = NETREL_LINKS, .removals = true}, 80);
    check_family((family){.wish.failing = NETREL_NODES, .removals = true}, 80);
    check_family((family){{.failing = NETREL_LINKS, .extremes = true}, .removals = true}, 150);
    check_family(
        (family){{.failing = NETREL_LINKS, .extremes = true}, .pairs = true, .removals = true}, 40);
    check_family((family){.wish.failing = NETREL_LINKS, .removals = true, .scale_q = 1e-9}, 40);
}
END_TEST

START_TEST(service_gets_the_optimum)
{
    for (int sources = 0; sources < 2; sources++) {
        wishes plain = {.sources = sources},
               odd = {.sources = sources, .one_way = true, .extremes = true};
        check_family((family){odd, .service = true}, 60);
        check_family((family){plain, .service = true, .scale_q = 1e-9}, 40);
        check_family((family){plain, .service = true, .scale_p = 1e-9}, 40);
        check_family((family){plain, .service = true, .new_links = true, .scale_q = 0.01}, 60);
        check_family((family){odd, .service = true, .new_links = true}, 60);
        for (plain.failing = NETREL_LINKS; plain.failing <= NETREL_NODES; plain.failing++)
            check_family((family){plain, .service = true, .removals = true, .new_links = sources},
                         30);
    }
}
END_TEST

TESTS(claims_from_samples_hold, service_gets_the_optimum, every_rule_gets_the_optimum,
      extreme_probabilities_get_the_optimum, pairs_get_the_optimum, removals_get_the_optimum)
