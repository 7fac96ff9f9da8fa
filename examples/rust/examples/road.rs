//! Analyses the road network and plans its reinforcement: `cargo run --example road`.

use netrel::{Context, Criterion, Design, Goal, Graph, Kind, Measure, Result};

fn main() -> Result<()> {
    let context = &mut Context::new()?;
    let road = Graph::read(context, "../networks/road-book.csv")?;
    let towns = ["1", "10", "12", "18"].map(|name| road.find(context, Kind::Nodes, name));
    let towns = Criterion::connected(context, &towns.into_iter().collect::<Result<Vec<_>>>()?)?;

    println!(
        "reliability {:.6}",
        road.reliability(context, &towns)?.reliability
    );
    println!(
        "DOWN after 10 failures {:.6}",
        road.spectrum(context, &towns)?.cumulative(context)?[10]
    );

    let mut ranking = road
        .gradient(context, &towns)?
        .measure(context, Measure::Birnbaum)?;
    ranking.sort_by(|a, b| b.1.total_cmp(&a.1));
    println!(
        "most important link {}",
        road.name(Kind::Links, ranking[0].0).unwrap_or("?")
    );

    let mut design = Design::new(context, &road, &towns)?;
    design.offer(context, Kind::Links, 0.9)?;
    let plan = design.plan(context, Goal::Reliability(0.85))?;
    println!("cost {} reaches {:.6}", plan.cost, plan.after.reliability);
    Ok(())
}
