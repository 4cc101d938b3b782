//! The measuring receiver of CISPR 16-1-1, for sampled voltages.
