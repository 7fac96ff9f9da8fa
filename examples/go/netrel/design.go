package netrel

// #include <netrel/netrel.h>
import "C"

import "context"

// Goal is what a plan aims at.
type Goal struct {
	kind   C.int32_t
	amount C.double
}

// Budget asks for the highest reliability that costs at most this.
func Budget(cost float64) Goal {
	return Goal{C.NETREL_GOAL_BUDGET, C.double(cost)}
}

// Target asks for the least cost of at least this reliability.
func Target(reliability float64) Goal {
	return Goal{C.NETREL_GOAL_RELIABILITY, C.double(reliability)}
}

// Step is one link to reinforce.
type Step struct {
	Link       int
	Cost, Gain float64
}

// Plan is the steps to take, and what they achieve.
type Plan struct {
	Steps         []Step
	Cost          float64
	Optimal       bool // it is proven that no plan is better
	Reached       bool // false if it falls short of its target
	Before, After Estimate
}

func readPlan(r *run, c *C.netrel_plan) Plan {
	summary := C.netrel_plan_summary{size: C.sizeof_netrel_plan_summary}
	before, after := blankEstimate(), blankEstimate()
	r.check(C.netrel_plan_get_summary(r.c, c, &summary))
	r.check(C.netrel_plan_get_estimates(r.c, c, -1, &before, &after))
	steps := make([]Step, C.netrel_plan_count(c))
	for i := range steps {
		step := C.netrel_plan_step{size: C.sizeof_netrel_plan_step}
		r.check(C.netrel_plan_get_step(r.c, c, C.int32_t(i), &step))
		steps[i] = Step{int(step.component), float64(step.cost), float64(step.gain)}
	}
	return Plan{steps, float64(summary.cost), summary.optimal != 0, summary.reached != 0, toEstimate(before), toEstimate(after)}
}

// Plan chooses links to raise to the probability p, each for its cost attribute or else for 1.
func (g *Graph) Plan(ctx context.Context, terminals []int, p float64, goal Goal, options *Options) (Plan, error) {
	var result Plan
	err := g.analyse(ctx, terminals, options, func(r *run, criterion *C.netrel_criterion) {
		var design *C.netrel_design
		var plan *C.netrel_plan
		r.check(C.netrel_design_new(r.c, g.c, criterion, 0, &design))
		defer C.netrel_design_free(design)
		r.check(C.netrel_design_set_candidates(r.c, design, C.NETREL_LINKS, nil, nil, (*C.double)(&p), nil, 1))
		if r.err == nil {
			r.check(C.netrel_plan_compute(r.c, design, goal.kind, goal.amount, &plan))
			defer C.netrel_plan_free(plan)
			result = readPlan(r, plan)
		}
	})
	return result, err
}
