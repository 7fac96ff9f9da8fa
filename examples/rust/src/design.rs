//! What to reinforce.

use crate::handle::Handle;
use crate::sys::{self, sized};
use crate::{Context, Criterion, Estimate, Graph, Kind, Result};
use std::ptr::null;

/// What a plan aims at.
#[derive(Clone, Copy, Debug)]
pub enum Goal {
    /// The highest reliability that costs at most this.
    Budget(f64),
    /// The least cost of at least this reliability.
    Reliability(f64),
}

/// One component to reinforce.
#[derive(Clone, Debug)]
pub struct Step {
    /// Its number, links before nodes.
    pub component: usize,
    /// What it costs.
    pub cost: f64,
    /// What it adds to the reliability, after the steps before it.
    pub gain: f64,
}

/// The steps to take, and what they achieve.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The steps.
    pub steps: Vec<Step>,
    /// Their cost.
    pub cost: f64,
    /// Whether it is proven that no plan is better.
    pub optimal: bool,
    /// False if the plan falls short of its target.
    pub reached: bool,
    /// The reliability without the plan.
    pub before: Estimate,
    /// The reliability with it.
    pub after: Estimate,
}

/// A network and what may be done to it.
pub struct Design(Handle<sys::netrel_design>);

impl Design {
    /// A design with no candidates yet.
    pub fn new(context: &mut Context, graph: &Graph, criterion: &Criterion) -> Result<Self> {
        Handle::new(context, sys::netrel_design_free, |c, design| unsafe {
            sys::netrel_design_new(c, graph.0.raw, criterion.0.raw, 0, design)
        })
        .map(Design)
    }

    /// Offers to raise every link or node to `p`, for its `cost` attribute or else for 1.
    pub fn offer(&mut self, context: &mut Context, kind: Kind, p: f64) -> Result<()> {
        context.call(|c| unsafe {
            sys::netrel_design_set_candidates(
                c,
                self.0.raw,
                kind as i32,
                null(),
                null(),
                &p,
                null(),
                1,
            )
        })
    }

    /// The best plan that is found within the time limit.
    pub fn plan(&self, context: &mut Context, goal: Goal) -> Result<Plan> {
        let (goal, amount) = match goal {
            Goal::Budget(amount) => (sys::NETREL_GOAL_BUDGET, amount),
            Goal::Reliability(amount) => (sys::NETREL_GOAL_RELIABILITY, amount),
        };
        let plan = Handle::new(context, sys::netrel_plan_free, |c, plan| unsafe {
            sys::netrel_plan_compute(c, self.0.raw, goal, amount, plan)
        })?;
        let mut summary = sized!(netrel_plan_summary);
        let (mut before, mut after) = (sized!(netrel_estimate), sized!(netrel_estimate));
        context.call(|c| unsafe { sys::netrel_plan_get_summary(c, plan.raw, &mut summary) })?;
        context.call(|c| unsafe {
            sys::netrel_plan_get_estimates(c, plan.raw, -1, &mut before, &mut after)
        })?;
        Ok(Plan {
            steps: read_steps(context, &plan)?,
            cost: summary.cost,
            optimal: summary.optimal != 0,
            reached: summary.reached != 0,
            before: before.into(),
            after: after.into(),
        })
    }
}

fn read_steps(context: &mut Context, plan: &Handle<sys::netrel_plan>) -> Result<Vec<Step>> {
    let read = |index| {
        let mut step = sized!(netrel_plan_step);
        context.call(|c| unsafe { sys::netrel_plan_get_step(c, plan.raw, index, &mut step) })?;
        Ok(Step {
            component: step.component as usize,
            cost: step.cost,
            gain: step.gain,
        })
    };
    (0..unsafe { sys::netrel_plan_count(plan.raw) })
        .map(read)
        .collect()
}
