//! The part of the C API that the wrapper uses.
#![allow(non_camel_case_types)]

use std::os::raw::{c_char, c_void};

macro_rules! opaque {
    ($($name:ident),*) => {$(
        #[repr(C)]
        pub struct $name([u8; 0]);
    )*};
}

opaque!(
    netrel_context,
    netrel_graph,
    netrel_criterion,
    netrel_spectrum,
    netrel_gradient,
    netrel_design,
    netrel_plan
);

pub type netrel_progress_fn = Option<unsafe extern "C" fn(*mut c_void, *const c_char, f64) -> i32>;

pub const NETREL_OPTION_METHOD: i32 = 1;
pub const NETREL_OPTION_SEED: i32 = 2;
pub const NETREL_OPTION_SAMPLES: i32 = 3;
pub const NETREL_OPTION_REL_ERROR: i32 = 4;
pub const NETREL_OPTION_TIME_LIMIT: i32 = 5;
pub const NETREL_OPTION_THREADS: i32 = 7;
pub const NETREL_FORMAT_AUTO: i32 = 0;
pub const NETREL_RULE_CONNECTED: i32 = 0;
pub const NETREL_SEQUENCE_CUMULATIVE: i32 = 1;
pub const NETREL_GOAL_BUDGET: i32 = 0;
pub const NETREL_GOAL_RELIABILITY: i32 = 1;

#[repr(C)]
#[derive(Default)]
pub struct netrel_estimate {
    pub size: u64,
    pub reliability: f64,
    pub unreliability: f64,
    pub std_error: f64,
    pub low: f64,
    pub high: f64,
    pub lower_bound: f64,
    pub upper_bound: f64,
    pub samples: u64,
    pub exact: i32,
    pub method: i32,
    pub stopped: i32,
    pub reserved: i32,
}

#[repr(C)]
#[derive(Default)]
pub struct netrel_plan_step {
    pub size: u64,
    pub component: i32,
    pub action: i32,
    pub cost: f64,
    pub gain: f64,
    pub reliability: f64,
    pub unreliability: f64,
}

#[repr(C)]
#[derive(Default)]
pub struct netrel_plan_summary {
    pub size: u64,
    pub cost: f64,
    pub bound_reliability: f64,
    pub bound_unreliability: f64,
    pub bound_cost: f64,
    pub optimal: i32,
    pub reached: i32,
    pub stopped: i32,
    pub reserved: i32,
}

/// An empty struct of the C API, with its `size` set.
macro_rules! sized {
    ($name:ident) => {
        $crate::sys::$name {
            size: std::mem::size_of::<$crate::sys::$name>() as u64,
            ..Default::default()
        }
    };
}
pub(crate) use sized;

extern "C" {
    pub fn netrel_context_new(allocator: *const c_void, context: *mut *mut netrel_context) -> i32;
    pub fn netrel_context_free(context: *mut netrel_context);
    pub fn netrel_context_set_integer(context: *mut netrel_context, option: i32, value: u64)
        -> i32;
    pub fn netrel_context_set_real(context: *mut netrel_context, option: i32, value: f64) -> i32;
    pub fn netrel_context_set_progress(
        context: *mut netrel_context,
        progress: netrel_progress_fn,
        user: *mut c_void,
    ) -> i32;
    pub fn netrel_context_error(context: *const netrel_context) -> *const c_char;
    pub fn netrel_context_warning(context: *const netrel_context, index: i32) -> *const c_char;
    pub fn netrel_context_clear_warnings(context: *mut netrel_context);

    pub fn netrel_graph_new(
        context: *mut netrel_context,
        nodes: i32,
        from: *const i32,
        to: *const i32,
        links: i32,
        graph: *mut *mut netrel_graph,
    ) -> i32;
    pub fn netrel_graph_read(
        context: *mut netrel_context,
        path: *const c_char,
        format: i32,
        graph: *mut *mut netrel_graph,
    ) -> i32;
    pub fn netrel_graph_free(graph: *mut netrel_graph);
    pub fn netrel_graph_count(graph: *const netrel_graph, kind: i32) -> i32;
    pub fn netrel_graph_name(graph: *const netrel_graph, kind: i32, index: i32) -> *const c_char;
    pub fn netrel_graph_find(
        context: *mut netrel_context,
        graph: *const netrel_graph,
        kind: i32,
        name: *const c_char,
        index: *mut i32,
    ) -> i32;
    pub fn netrel_graph_set_probabilities(
        context: *mut netrel_context,
        graph: *mut netrel_graph,
        kind: i32,
        indices: *const i32,
        p: *const f64,
        q: *const f64,
        length: i32,
    ) -> i32;

    pub fn netrel_criterion_new(
        context: *mut netrel_context,
        rule: i32,
        criterion: *mut *mut netrel_criterion,
    ) -> i32;
    pub fn netrel_criterion_free(criterion: *mut netrel_criterion);
    pub fn netrel_criterion_set_terminals(
        context: *mut netrel_context,
        criterion: *mut netrel_criterion,
        nodes: *const i32,
        length: i32,
    ) -> i32;

    pub fn netrel_reliability_compute(
        context: *mut netrel_context,
        graph: *const netrel_graph,
        criterion: *const netrel_criterion,
        level: i32,
        estimate: *mut netrel_estimate,
    ) -> i32;

    pub fn netrel_gradient_compute(
        context: *mut netrel_context,
        graph: *const netrel_graph,
        criterion: *const netrel_criterion,
        level: i32,
        gradient: *mut *mut netrel_gradient,
    ) -> i32;
    pub fn netrel_gradient_free(gradient: *mut netrel_gradient);
    pub fn netrel_gradient_count(gradient: *const netrel_gradient) -> i32;
    pub fn netrel_gradient_get_components(
        context: *mut netrel_context,
        gradient: *const netrel_gradient,
        components: *mut i32,
        length: i32,
    ) -> i32;
    pub fn netrel_gradient_get_measure(
        context: *mut netrel_context,
        gradient: *const netrel_gradient,
        measure: i32,
        values: *mut f64,
        length: i32,
    ) -> i32;

    pub fn netrel_spectrum_compute(
        context: *mut netrel_context,
        graph: *const netrel_graph,
        criterion: *const netrel_criterion,
        flags: i32,
        spectrum: *mut *mut netrel_spectrum,
    ) -> i32;
    pub fn netrel_spectrum_free(spectrum: *mut netrel_spectrum);
    pub fn netrel_spectrum_count(spectrum: *const netrel_spectrum) -> i32;
    pub fn netrel_spectrum_get_sequence(
        context: *mut netrel_context,
        spectrum: *const netrel_spectrum,
        level: i32,
        sequence: i32,
        values: *mut f64,
        length: i32,
    ) -> i32;
    pub fn netrel_spectrum_evaluate(
        context: *mut netrel_context,
        spectrum: *const netrel_spectrum,
        level: i32,
        p: *const f64,
        q: *const f64,
        estimate: *mut netrel_estimate,
    ) -> i32;

    pub fn netrel_design_new(
        context: *mut netrel_context,
        graph: *const netrel_graph,
        criterion: *const netrel_criterion,
        level: i32,
        design: *mut *mut netrel_design,
    ) -> i32;
    pub fn netrel_design_free(design: *mut netrel_design);
    pub fn netrel_design_set_candidates(
        context: *mut netrel_context,
        design: *mut netrel_design,
        kind: i32,
        indices: *const i32,
        costs: *const f64,
        p: *const f64,
        q: *const f64,
        length: i32,
    ) -> i32;
    pub fn netrel_plan_compute(
        context: *mut netrel_context,
        design: *const netrel_design,
        goal: i32,
        amount: f64,
        plan: *mut *mut netrel_plan,
    ) -> i32;
    pub fn netrel_plan_free(plan: *mut netrel_plan);
    pub fn netrel_plan_count(plan: *const netrel_plan) -> i32;
    pub fn netrel_plan_get_step(
        context: *mut netrel_context,
        plan: *const netrel_plan,
        index: i32,
        step: *mut netrel_plan_step,
    ) -> i32;
    pub fn netrel_plan_get_summary(
        context: *mut netrel_context,
        plan: *const netrel_plan,
        summary: *mut netrel_plan_summary,
    ) -> i32;
    pub fn netrel_plan_get_estimates(
        context: *mut netrel_context,
        plan: *const netrel_plan,
        pair: i32,
        before: *mut netrel_estimate,
        after: *mut netrel_estimate,
    ) -> i32;
}
