//! Ownership of C handles, and conversions at the boundary.

use crate::{sys, Context, Error, Result};
use std::ffi::CString;

/// A C handle and the function that frees it.
pub(crate) struct Handle<T> {
    pub(crate) raw: *mut T,
    free: unsafe extern "C" fn(*mut T),
}

// SAFETY: a handle refers to no other and to no thread, and the library lets many threads read
// one. The wrappers change a handle only through `&mut`.
unsafe impl<T> Send for Handle<T> {}
unsafe impl<T> Sync for Handle<T> {}

impl<T> Handle<T> {
    /// Owns the handle that `make` writes to its second argument.
    pub(crate) fn new(
        context: &mut Context,
        free: unsafe extern "C" fn(*mut T),
        make: impl FnOnce(*mut sys::netrel_context, *mut *mut T) -> i32,
    ) -> Result<Self> {
        let mut handle = Handle {
            raw: std::ptr::null_mut(),
            free,
        };
        context.call(|c| make(c, &mut handle.raw))?;
        Ok(handle)
    }
}

impl<T> Drop for Handle<T> {
    fn drop(&mut self) {
        // SAFETY: the handle is ours alone, and every free function accepts null.
        unsafe { (self.free)(self.raw) }
    }
}

pub(crate) fn to_i32(value: usize) -> Result<i32> {
    i32::try_from(value).map_err(|_| Error::argument(format!("{value} is too large for netrel")))
}

pub(crate) fn to_i32s(values: impl Iterator<Item = usize>) -> Result<Vec<i32>> {
    values.map(to_i32).collect()
}

pub(crate) fn to_c_string(text: &str) -> Result<CString> {
    CString::new(text).map_err(|_| Error::argument(format!("{text:?} holds a NUL")))
}
