//! Running out of memory as an error message, where Rust would abort.
//!
//! Commands estimate what they need and refuse beforehand. This is for when an estimate is too low.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

/// As for any refused size.
const EXIT_STATUS: i32 = 2;

#[global_allocator]
static ALLOCATOR: Explained = Explained;

struct Explained;

// SAFETY: every call goes to the system's allocator unchanged, and none unwinds.
#[expect(unsafe_code)]
unsafe impl GlobalAlloc for Explained {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        checked(unsafe { System.realloc(pointer, layout, size) }, size)
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[inline(always)]
fn checked(pointer: *mut u8, size: usize) -> *mut u8 {
    if pointer as usize == 0 && !lav_io::limits::expects_failure() {
        give_up(size);
    }
    pointer
}

/// Nothing here allocates.
#[cold]
fn give_up(size: usize) -> ! {
    static IS_TOLD: AtomicBool = AtomicBool::new(false);
    while IS_TOLD.swap(true, Ordering::Relaxed) {
        std::thread::sleep(std::time::Duration::from_secs(1));
    }
    let _ = writeln!(
        std::io::stderr(),
        "error: there is not enough memory: the next step needs {} MB more; allow more, or use \
         fewer points or --threads 1",
        size.div_ceil(1_000_000)
    );
    std::process::exit(EXIT_STATUS)
}

/// The GNU allocator reserves 64 MiB of addresses for each thread, which a cap on addresses counts
/// as used. Under such a cap all threads share one arena.
pub(crate) fn share_arenas() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[expect(unsafe_code)]
    {
        const M_ARENA_MAX: i32 = -8;
        // SAFETY: this is the signature in malloc.h, and any arguments are allowed.
        unsafe extern "C" {
            safe fn mallopt(parameter: i32, value: i32) -> i32;
        }
        mallopt(M_ARENA_MAX, 1);
    }
}
