use crate::network::REFERENCE_OHM;
pub use filterfit_datasheet::TestCircuit;

/// The maker's resistors: on the converter's side, and on the mains side.
pub(super) fn end_ohms(test: TestCircuit, is_driven_from_converter: bool) -> (f64, f64) {
    let (generator, receiver) = match test {
        TestCircuit::From50Into50 => (REFERENCE_OHM, REFERENCE_OHM),
        TestCircuit::From0r1Into100 => (0.1, 100.0),
        TestCircuit::From100Into0r1 => (100.0, 0.1),
    };
    if is_driven_from_converter { (generator, receiver) } else { (receiver, generator) }
}
