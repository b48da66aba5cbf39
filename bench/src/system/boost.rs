//! Debian's `boost::unordered_flat_map`, through the loops of boost.cpp.

use std::ffi::c_void;
use std::marker::PhantomData;

#[repr(u32)]
pub enum Step {
    Insert,
    Count,
    Find,
    Churn,
    Iterate,
    Length,
    Free,
}

unsafe extern "C" {
    fn boost_run(
        map: &mut *mut c_void,
        is_text: bool,
        step: Step,
        keys: *const c_void,
        count: usize,
    ) -> u64;
}

/// A `&'static str` in a layout that C++ can read.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Text(*const u8, usize);

impl From<&'static str> for Text {
    fn from(text: &'static str) -> Self {
        Self(text.as_ptr(), text.len())
    }
}

/// # Safety
///
/// The type must be `Text` if `IS_TEXT`, and else `u64`.
pub unsafe trait RawKey: Copy {
    const IS_TEXT: bool;
}

// SAFETY: it is `u64`.
unsafe impl RawKey for u64 {
    const IS_TEXT: bool = false;
}

// SAFETY: it is `Text`.
unsafe impl RawKey for Text {
    const IS_TEXT: bool = true;
}

/// A null pointer stands for an empty map.
pub struct FlatMap<K: RawKey>(*mut c_void, PhantomData<K>);

impl<K: RawKey> Default for FlatMap<K> {
    fn default() -> Self {
        Self(std::ptr::null_mut(), PhantomData)
    }
}

impl<K: RawKey> FlatMap<K> {
    pub fn run(&mut self, step: Step, keys: &[K]) -> u64 {
        let is_freed = matches!(step, Step::Free);
        // SAFETY: the map is null or was made for `K`, and the texts that it keeps are static.
        let result =
            unsafe { boost_run(&mut self.0, K::IS_TEXT, step, keys.as_ptr().cast(), keys.len()) };
        if is_freed {
            self.0 = std::ptr::null_mut();
        }
        result
    }
}

impl<K: RawKey> Drop for FlatMap<K> {
    fn drop(&mut self) {
        self.run(Step::Free, &[]);
    }
}
