//! The wrapper against closed forms and the reference values of the road network.

use netrel::{
    Context, Criterion, Design, Goal, Graph, Kind, Measure, Method, Result, Status, Stop,
};
use std::ops::ControlFlow;

fn bridge(context: &mut Context) -> Result<(Graph, Criterion)> {
    let mut graph = Graph::new(context, 4, &[(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)])?;
    graph.set_q(context, Kind::Links, &[0.1])?;
    Ok((graph, Criterion::connected(context, &[0, 3])?))
}

fn assert_close(got: f64, want: f64) {
    assert!((got - want).abs() < 1e-12, "got {got}, not {want}");
}

#[test]
fn the_bridge_matches_its_closed_forms() -> Result<()> {
    let context = &mut Context::new()?;
    let (graph, ends) = bridge(context)?;
    assert_close(graph.reliability(context, &ends)?.reliability, 0.97848);
    let spectrum = graph.spectrum(context, &ends)?;
    assert_close(spectrum.cumulative(context)?[3], 0.8);
    assert_close(spectrum.evaluate(context, 0.5)?.reliability, 0.5);
    let birnbaum = graph
        .gradient(context, &ends)?
        .measure(context, Measure::Birnbaum)?;
    assert_close(birnbaum[2].1, 2.0 * 0.81 * 0.01);
    Ok(())
}

#[test]
fn the_road_plan_is_the_known_optimum() -> Result<()> {
    let context = &mut Context::new()?;
    let road = Graph::read(context, "../networks/road-book.csv")?;
    let towns = ["1", "10", "12", "18"].map(|name| road.find(context, Kind::Nodes, name).unwrap());
    let towns = Criterion::connected(context, &towns)?;
    let mut design = Design::new(context, &road, &towns)?;
    design.offer(context, Kind::Links, 0.9)?;
    let plan = design.plan(context, Goal::Reliability(0.85))?;
    assert!(plan.optimal && plan.reached);
    assert_close(plan.steps.iter().map(|step| step.cost).sum(), 28.0);
    assert_close(plan.before.reliability, 0.5006149046473);
    assert_close(plan.after.reliability, 0.8558591797290);
    Ok(())
}

#[test]
fn a_status_is_an_error() -> Result<()> {
    let context = &mut Context::new()?;
    let (mut graph, _) = bridge(context)?;
    let error = graph.set_q(context, Kind::Links, &[1.2]).unwrap_err();
    assert!(error.status == Status::Argument && error.to_string().contains("1.2"));
    assert_eq!(
        Graph::read(context, "no such file").err().unwrap().status,
        Status::Io
    );
    Ok(())
}

fn sample_without_end(callback: fn(&str, f64) -> ControlFlow<()>) -> Result<netrel::Estimate> {
    let context = &mut Context::new()?;
    let (graph, ends) = bridge(context)?;
    context.set_method(Method::Crude)?;
    context.set_samples(1 << 60)?;
    context.on_progress(callback);
    graph.reliability(context, &ends)
}

#[test]
fn a_cancel_leaves_the_estimate_so_far() -> Result<()> {
    let estimate = sample_without_end(|stage, _| match stage.contains("sampling") {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    })?;
    assert!(estimate.stopped == Stop::Cancelled && estimate.samples > 0);
    assert!((estimate.reliability - 0.97848).abs() < 5.0 * estimate.std_error);
    Ok(())
}

#[test]
#[should_panic(expected = "in the callback")]
fn a_panic_crosses_the_library() {
    let _ = sample_without_end(|_, _| panic!("in the callback"));
}
