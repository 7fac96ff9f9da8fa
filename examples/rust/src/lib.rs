//! A safe wrapper of netrel, the network reliability library.
//!
//! Handles are freed when dropped, statuses are [`Error`]s, and every fallible call takes the
//! [`Context`] that holds the run settings.
//!
//! ```
//! use netrel::{Context, Criterion, Graph, Kind};
//!
//! let context = &mut Context::new()?;
//! let mut bridge = Graph::new(context, 4, &[(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)])?;
//! bridge.set_q(context, Kind::Links, &[0.1])?;
//! let ends = Criterion::connected(context, &[0, 3])?;
//! assert!((bridge.reliability(context, &ends)?.reliability - 0.97848).abs() < 1e-12);
//! # Ok::<(), netrel::Error>(())
//! ```
#![warn(missing_docs)]

mod analysis;
mod context;
mod design;
mod graph;
mod handle;
mod sys;

pub use analysis::{Estimate, Gradient, Measure, Spectrum, Stop};
pub use context::{Context, Error, Method, Result, Status};
pub use design::{Design, Goal, Plan, Step};
pub use graph::{Criterion, Graph, Kind};
