//! The return of a DC supply: through a LISN of its own, or bonded to the ground plane.

use super::cursor::{Cursor, Object, Read};
use super::scalars::{group, ignore_group};
use crate::emc::{Return, TYPICAL_BOND_HENRY, Wiring};
use crate::spec::keys::BondKeys;
use crate::spec::{ConverterSpec, ParameterId, ParameterKind, ScanSource, ValueRange, Warning};
use crate::units::Unit;

/// The row of the bond's inductance; `None` unless the return is earthed.
pub fn bond(setup: &Object, wiring: Wiring) -> Read<Option<ParameterId>> {
    let chosen = setup.key("return").optional(|entry| entry.choice(&Return::ALL, Return::key));
    let is_earthed = matches!(chosen, Ok(Some(Return::Earthed)));
    if is_earthed && wiring != Wiring::Dc {
        setup.cursor.context.warn(Warning::ReturnUnused);
    }
    if !is_earthed || wiring != Wiring::Dc {
        ignore_group::<BondKeys>(setup);
        return chosen.map(|_| None);
    }
    let typical = || {
        let range = ValueRange::between(TYPICAL_BOND_HENRY.low, TYPICAL_BOND_HENRY.high);
        setup.key("bond_h").add_typical_parameter(ParameterKind::Scalar, Unit::Henry, range)
    };
    Ok(Some(group::<BondKeys>(setup)?.bond_h.unwrap_or_else(typical)))
}

/// Any other scan than the + line's was taken with two LISNs, and so on another set-up.
pub fn check_scans_with_bond(entry: &Cursor, converter: &ConverterSpec) -> Read<()> {
    let sets = converter.measured().into_iter().flat_map(|measured| &measured.scan_sets);
    match sets.flat_map(|set| &set.sources.each).find_map(ScanSource::file_beside_the_line) {
        None => Ok(()),
        Some(file) => Err(entry.fault(format!(
            "with an earthed return only the + line has a LISN, but {file} is entered as a scan of the − line, or of DM or CM"
        ))),
    }
}
