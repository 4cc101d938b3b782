//! What the module imports from src/embed/pdf/instance.ts.

mod imports {
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        pub safe fn answer(start: *const u8, length: usize);
        pub safe fn fail(start: *const u8, length: usize) -> !;
        pub safe fn check_time();
    }
}

#[derive(Clone, Copy)]
pub enum Fault {
    Damaged,
    CutShort,
    Password,
    Encryption,
    Memory,
}

pub fn answer(bytes: &[u8]) {
    imports::answer(bytes.as_ptr(), bytes.len());
}

/// The host throws, and does not call this instance again.
pub fn fail(fault: Fault) -> ! {
    let name = match fault {
        Fault::Damaged => "damaged",
        Fault::CutShort => "cut-short",
        Fault::Password => "password",
        Fault::Encryption => "encryption",
        Fault::Memory => "memory",
    };
    imports::fail(name.as_ptr(), name.len())
}

/// The host throws once the time is up.
pub fn check_time() {
    imports::check_time();
}
