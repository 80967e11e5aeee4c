//! Starts PARI once, and gives each thread a stack of its own.

use crate::{Error, Gen, Result, ffi};
use std::ffi::{CStr, c_void};
use std::sync::{LazyLock, mpsc};

/// A `struct pari_thread`, or null if there was no memory for one.
struct Prepared(*mut c_void);

// SAFETY: a prepared stack is meant to be handed to the thread that will start it.
unsafe impl Send for Prepared {}

/// Asks the thread that initialised PARI for a stack. That thread holds state that all others
/// read, so it never ends.
static HOME: LazyLock<mpsc::Sender<mpsc::Sender<Prepared>>> = LazyLock::new(|| {
    let (sender, requests) = mpsc::channel::<mpsc::Sender<Prepared>>();
    // If no thread can start, the channel closes, and callers report a lack of memory.
    let _ = std::thread::Builder::new()
        .name("pari".into())
        .spawn(move || {
            // SAFETY: this runs once, before any other use of PARI.
            unsafe { ffi::g2_init() };
            for reply in requests {
                // SAFETY: PARI runs on this thread.
                let _ = reply.send(Prepared(unsafe { ffi::g2_thread_new() }));
            }
        });
    sender
});

/// The current thread's running PARI.
struct Stack(*mut c_void);

impl Stack {
    fn start() -> Option<Self> {
        let (reply, prepared) = mpsc::channel();
        HOME.send(reply).ok()?;
        let Prepared(thread) = prepared.recv().ok()?;
        if thread.is_null() {
            return None;
        }
        // SAFETY: the stack is new, and this thread has no other.
        unsafe { ffi::g2_thread_start(thread) };
        Some(Self(thread))
    }
}

impl Drop for Stack {
    fn drop(&mut self) {
        // SAFETY: the stack was started on this thread, and no `Gen` points into it.
        unsafe { ffi::g2_thread_end(self.0) }
    }
}

thread_local! {
    static STACK: Option<Stack> = Stack::start();
}

/// Carries out a request, whose pointers the caller keeps valid.
pub fn run(request: &ffi::Request) -> Result<Gen> {
    if ffi::g2_matches_headers() == 0 {
        let reason = "the library is not the version whose headers the program was built with";
        return Err(Error::Failed(reason.into()));
    }
    if !STACK.try_with(Option::is_some).unwrap_or(false) {
        return Err(Error::Memory);
    }
    let (mut block, mut out_of_memory) = (std::ptr::null_mut(), 0);
    // SAFETY: PARI runs on this thread, and the shim catches its errors.
    let object = unsafe { ffi::g2_run(request, &mut block, &mut out_of_memory) };
    if !object.is_null() {
        return Ok(Gen { block, object });
    }
    if out_of_memory != 0 || block.is_null() {
        return Err(Error::Memory);
    }
    // SAFETY: on failure the block is a C string that we own.
    unsafe {
        let message = CStr::from_ptr(block.cast()).to_string_lossy().into_owned();
        ffi::free(block);
        Err(Error::Failed(message))
    }
}
