//! Reliability, gradients and spectra.

use crate::handle::Handle;
use crate::sys::{self, sized};
use crate::{Context, Criterion, Graph, Result};
use std::ops::RangeInclusive;
use std::ptr::null;

/// Why a run stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// Nothing was left to do.
    Complete,
    /// It drew all its samples.
    Samples,
    /// It met the error target.
    RelError,
    /// Time ran out.
    Time,
    /// The progress callback cancelled it.
    Cancelled,
    /// It reached the memory limit.
    Memory,
    /// A reason of a later library.
    Other,
}

/// The probability of UP and of DOWN, with their accuracy.
#[derive(Clone, Debug)]
pub struct Estimate {
    /// The probability of UP.
    pub reliability: f64,
    /// The probability of DOWN, with its own digits.
    pub unreliability: f64,
    /// The standard error of either.
    pub std_error: f64,
    /// A 95% interval for the unreliability.
    pub interval: RangeInclusive<f64>,
    /// Whether only rounding separates it from the truth.
    pub exact: bool,
    /// The samples drawn.
    pub samples: u64,
    /// Why the run stopped.
    pub stopped: Stop,
}

impl From<sys::netrel_estimate> for Estimate {
    fn from(raw: sys::netrel_estimate) -> Self {
        use Stop::*;
        let known = [Complete, Samples, RelError, Time, Cancelled, Memory];
        Estimate {
            reliability: raw.reliability,
            unreliability: raw.unreliability,
            std_error: raw.std_error,
            interval: raw.low..=raw.high,
            exact: raw.exact != 0,
            samples: raw.samples,
            stopped: known.get(raw.stopped as usize).copied().unwrap_or(Other),
        }
    }
}

impl Graph {
    /// The probability that the network is UP.
    pub fn reliability(&self, context: &mut Context, criterion: &Criterion) -> Result<Estimate> {
        let mut raw = sized!(netrel_estimate);
        context.call(|c| unsafe {
            sys::netrel_reliability_compute(c, self.0.raw, criterion.0.raw, 0, &mut raw)
        })?;
        Ok(raw.into())
    }

    /// The importance of every component that can fail.
    pub fn gradient(&self, context: &mut Context, criterion: &Criterion) -> Result<Gradient> {
        Handle::new(context, sys::netrel_gradient_free, |c, gradient| unsafe {
            sys::netrel_gradient_compute(c, self.0.raw, criterion.0.raw, 0, gradient)
        })
        .map(Gradient)
    }

    /// The D-spectrum of the links.
    pub fn spectrum(&self, context: &mut Context, criterion: &Criterion) -> Result<Spectrum> {
        Handle::new(context, sys::netrel_spectrum_free, |c, spectrum| unsafe {
            sys::netrel_spectrum_compute(c, self.0.raw, criterion.0.raw, 0, spectrum)
        })
        .map(Spectrum)
    }
}

/// Measures of a component, with R the reliability and Q the unreliability.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// R(up) - R(down).
    Birnbaum = 0,
    /// The standard error of the Birnbaum measure.
    StdError = 1,
    /// Birnbaum times q, over Q.
    Criticality = 2,
    /// (Q - Q(up)) / Q.
    FussellVesely = 3,
    /// 1 - R(down) / R.
    ReliabilityDrop = 4,
    /// Q(down) / Q.
    AchievementWorth = 5,
    /// Q / Q(up).
    ReductionWorth = 6,
}

/// The importance of every component that can fail.
pub struct Gradient(Handle<sys::netrel_gradient>);

impl Gradient {
    /// Each component's number, links before nodes, with its measure.
    pub fn measure(&self, context: &mut Context, measure: Measure) -> Result<Vec<(usize, f64)>> {
        let raw = self.0.raw;
        let count = unsafe { sys::netrel_gradient_count(raw) };
        let (mut components, mut values) = (vec![0; count as usize], vec![0.0; count as usize]);
        context.call(|c| unsafe {
            sys::netrel_gradient_get_components(c, raw, components.as_mut_ptr(), count)
        })?;
        context.call(|c| unsafe {
            sys::netrel_gradient_get_measure(c, raw, measure as i32, values.as_mut_ptr(), count)
        })?;
        Ok(components.iter().map(|&c| c as usize).zip(values).collect())
    }
}

/// How many failures, in random order, take a network DOWN.
pub struct Spectrum(Handle<sys::netrel_spectrum>);

impl Spectrum {
    /// The probability of DOWN after 0, 1, ... n failures.
    pub fn cumulative(&self, context: &mut Context) -> Result<Vec<f64>> {
        let length = unsafe { sys::netrel_spectrum_count(self.0.raw) } + 1;
        let mut values = vec![0.0; length as usize];
        let sequence = sys::NETREL_SEQUENCE_CUMULATIVE;
        context.call(|c| unsafe {
            sys::netrel_spectrum_get_sequence(
                c,
                self.0.raw,
                0,
                sequence,
                values.as_mut_ptr(),
                length,
            )
        })?;
        Ok(values)
    }

    /// The reliability when every component fails with probability `q`.
    pub fn evaluate(&self, context: &mut Context, q: f64) -> Result<Estimate> {
        let mut raw = sized!(netrel_estimate);
        context.call(|c| unsafe {
            sys::netrel_spectrum_evaluate(c, self.0.raw, 0, null(), &q, &mut raw)
        })?;
        Ok(raw.into())
    }
}
