//! Ends work that takes too much memory or time. hayro cannot be interrupted, but it allocates all along.

use super::host::{self, Fault};
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Room for an A4 page scanned in colour at 600 dpi. src/embed/pdf/faults.ts tells the user this figure.
const MAX_BYTES_IN_USE: usize = 512 << 20;

#[global_allocator]
static ALLOCATOR: Limited = Limited { bytes_in_use: AtomicUsize::new(0) };

struct Limited {
    bytes_in_use: AtomicUsize,
}

impl Limited {
    fn admit(&self, bytes: usize) {
        host::check_time();
        if self.bytes_in_use.fetch_add(bytes, Relaxed).saturating_add(bytes) > MAX_BYTES_IN_USE {
            host::fail(Fault::Memory);
        }
    }

    fn release(&self, bytes: usize) {
        self.bytes_in_use.fetch_sub(bytes, Relaxed);
    }
}

// SAFETY: each call goes to `System` unchanged, so it has that allocator's conditions and guarantees.
unsafe impl GlobalAlloc for Limited {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.admit(layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        self.release(layout.size());
        unsafe { System.dealloc(start, layout) }
    }

    unsafe fn realloc(&self, start: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        // A block that moves is held twice for a moment.
        self.admit(new_size);
        self.release(layout.size());
        unsafe { System.realloc(start, layout, new_size) }
    }
}
