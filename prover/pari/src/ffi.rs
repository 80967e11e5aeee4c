//! The declarations of `shim.c`.

use std::ffi::{c_char, c_int, c_long, c_ulong, c_void};

/// PARI's `GEN`.
pub type Object = *const c_long;

pub const CALL: c_long = 0;
pub const INTEGER: c_long = 1;
pub const CONTAINER: c_long = 2;
pub const WORD_MATRIX: c_long = 3;

#[repr(C)]
pub struct Request {
    pub operation: c_long,
    pub name: *const c_char,
    pub parameter: c_long,
    pub items: *const c_void,
    pub count: c_long,
}

unsafe extern "C" {
    pub safe fn g2_matches_headers() -> c_int;
    pub fn g2_init();
    pub fn g2_thread_new() -> *mut c_void;
    pub fn g2_thread_start(thread: *mut c_void);
    pub fn g2_thread_end(thread: *mut c_void);
    pub fn g2_run(request: &Request, block: &mut *mut c_void, out_of_memory: &mut c_int) -> Object;
    pub safe fn g2_type(kind: c_long) -> c_long;
    pub fn g2_kind(x: Object) -> c_long;
    pub fn g2_count(x: Object) -> c_long;
    pub fn g2_child(x: Object, i: c_long) -> Object;
    pub fn g2_limb(x: Object, i: c_long) -> c_ulong;
    pub fn g2_sign(x: Object) -> c_long;
    pub fn g2_exponent(x: Object) -> c_long;
    pub fn free(block: *mut c_void);
}
