//! Run settings, errors, progress and cancellation.

use crate::sys;
use std::any::Any;
use std::ffi::CStr;
use std::fmt;
use std::ops::ControlFlow;
use std::os::raw::{c_char, c_void};
use std::panic::{catch_unwind, resume_unwind, AssertUnwindSafe};
use std::ptr;
use std::time::Duration;

/// The kind of a failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// An argument is out of range or inconsistent.
    Argument,
    /// Memory ran out.
    Memory,
    /// A file could not be read or written.
    Io,
    /// A file is malformed or ambiguous.
    Format,
    /// Nothing has that name.
    NotFound,
    /// A limit came before any result.
    Limit,
    /// The method cannot serve the problem.
    Unsupported,
    /// The progress callback cancelled before any result.
    Cancelled,
    /// Two objects do not belong together.
    Mismatch,
    /// A status of a later library.
    Other,
}

/// A failure, with the text that names its cause.
#[derive(Clone, Debug)]
pub struct Error {
    /// Its kind.
    pub status: Status,
    /// Its cause and place.
    pub message: String,
}

/// The outcome of a fallible call.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    fn new(code: i32, message: String) -> Self {
        use Status::*;
        let known = [
            Argument,
            Memory,
            Io,
            Format,
            NotFound,
            Limit,
            Unsupported,
            Cancelled,
            Mismatch,
        ];
        let status = known.get(code as usize - 1).copied().unwrap_or(Other);
        Error { status, message }
    }

    pub(crate) fn argument(message: String) -> Self {
        Error {
            status: Status::Argument,
            message,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// How a result is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Exact where that is cheap, else the best estimator.
    Auto = 0,
    /// The frontier sweep.
    Exact = 1,
    /// Exact, from the minimal paths.
    Overlap = 2,
    /// Permutation sampling.
    Spectrum = 3,
    /// Sampling of component states.
    Crude = 4,
    /// Lomonosov's evolution process.
    Turnip = 5,
    /// The frontier sweep with a limited width.
    Sweep = 6,
}

type Callback = Box<dyn FnMut(&str, f64) -> ControlFlow<()> + Send>;

struct Progress {
    callback: Callback,
    /// A panic must not unwind through C, so it waits here while the call is cancelled.
    panic: Option<Box<dyn Any + Send>>,
}

unsafe extern "C" fn report(user: *mut c_void, stage: *const c_char, fraction: f64) -> i32 {
    let progress = &mut *user.cast::<Progress>();
    let stage = CStr::from_ptr(stage).to_string_lossy();
    match catch_unwind(AssertUnwindSafe(|| (progress.callback)(&stage, fraction))) {
        Ok(flow) => i32::from(flow.is_break()),
        Err(panic) => {
            progress.panic = Some(panic);
            1
        }
    }
}

/// The settings of one thread's calls.
pub struct Context {
    raw: *mut sys::netrel_context,
    progress: Option<Progress>,
}

// SAFETY: the library keeps nothing by thread, and the callback is `Send`.
unsafe impl Send for Context {}

impl Context {
    /// A context with default settings.
    pub fn new() -> Result<Self> {
        let mut raw = ptr::null_mut();
        match unsafe { sys::netrel_context_new(ptr::null(), &mut raw) } {
            0 => Ok(Context {
                raw,
                progress: None,
            }),
            code => Err(Error::new(code, "out of memory".into())),
        }
    }

    /// Makes one C call. The callback is set anew each time, as the context may have moved.
    pub(crate) fn call(
        &mut self,
        call: impl FnOnce(*mut sys::netrel_context) -> i32,
    ) -> Result<()> {
        if let Some(progress) = &mut self.progress {
            let user = (progress as *mut Progress).cast();
            unsafe { sys::netrel_context_set_progress(self.raw, Some(report), user) };
        }
        let code = call(self.raw);
        if let Some(panic) = self.progress.as_mut().and_then(|p| p.panic.take()) {
            resume_unwind(panic);
        }
        if code == 0 {
            return Ok(());
        }
        let text = unsafe { CStr::from_ptr(sys::netrel_context_error(self.raw)) };
        Err(Error::new(code, text.to_string_lossy().into_owned()))
    }

    fn set_integer(&mut self, option: i32, value: u64) -> Result<()> {
        self.call(|c| unsafe { sys::netrel_context_set_integer(c, option, value) })
    }

    fn set_real(&mut self, option: i32, value: f64) -> Result<()> {
        self.call(|c| unsafe { sys::netrel_context_set_real(c, option, value) })
    }

    /// Sets the method.
    pub fn set_method(&mut self, method: Method) -> Result<()> {
        self.set_integer(sys::NETREL_OPTION_METHOD, method as u64)
    }

    /// Sets the seed of all random numbers.
    pub fn set_seed(&mut self, seed: u64) -> Result<()> {
        self.set_integer(sys::NETREL_OPTION_SEED, seed)
    }

    /// Stops sampling after so many samples.
    pub fn set_samples(&mut self, samples: u64) -> Result<()> {
        self.set_integer(sys::NETREL_OPTION_SAMPLES, samples)
    }

    /// Stops sampling at this standard error over the unreliability.
    pub fn set_rel_error(&mut self, target: f64) -> Result<()> {
        self.set_real(sys::NETREL_OPTION_REL_ERROR, target)
    }

    /// Limits the time of each call.
    pub fn set_time_limit(&mut self, limit: Duration) -> Result<()> {
        self.set_real(sys::NETREL_OPTION_TIME_LIMIT, limit.as_secs_f64())
    }

    /// Sets the number of threads; 0 is one a processor.
    pub fn set_threads(&mut self, threads: u32) -> Result<()> {
        self.set_integer(sys::NETREL_OPTION_THREADS, threads.into())
    }

    /// Hears the stage and the share done of long calls. `Break` cancels: a sampler then returns
    /// its estimate so far, anything else [`Status::Cancelled`].
    pub fn on_progress(
        &mut self,
        callback: impl FnMut(&str, f64) -> ControlFlow<()> + Send + 'static,
    ) {
        self.progress = Some(Progress {
            callback: Box::new(callback),
            panic: None,
        });
    }

    /// Gives the warnings so far, and forgets them.
    pub fn take_warnings(&mut self) -> Vec<String> {
        let warnings = (0..)
            .map(|index| unsafe { sys::netrel_context_warning(self.raw, index) })
            .take_while(|text| !text.is_null())
            .map(|text| {
                unsafe { CStr::from_ptr(text) }
                    .to_string_lossy()
                    .into_owned()
            })
            .collect();
        unsafe { sys::netrel_context_clear_warnings(self.raw) };
        warnings
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        unsafe { sys::netrel_context_free(self.raw) }
    }
}
