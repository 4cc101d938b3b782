use crate::emc::{Filter, ModeFilter};
use crate::network::{PerMode, Scattering, SixPortSweep};
use std::sync::Arc;

/// A three-phase filter's file. The filter is its two modes, and the whole network only tells what those leave out.
#[derive(Debug)]
pub struct SixPortSpec {
    pub whole: SixPortSweep,
    modes: PerMode<Arc<Scattering>>,
}

impl SixPortSpec {
    pub fn new(whole: SixPortSweep) -> Self {
        Self { modes: PerMode::new(|mode| Arc::new(whole.two_port(mode))), whole }
    }

    pub(super) fn build(&self) -> Filter {
        let of_mode = |mode| Some(ModeFilter::TwoPort { network: Arc::clone(&self.modes[mode]), reversed: false });
        Filter::Modes(Box::new(PerMode::new(of_mode)))
    }
}
