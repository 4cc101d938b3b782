//! A flyback, buck or boost in its steady state: its duty, its voltages and its currents.

use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Topology {
    Flyback,
    Buck,
    Boost,
}

impl Topology {
    pub const ALL: [Self; 3] = [Self::Flyback, Self::Buck, Self::Boost];

    pub fn key(self) -> &'static str {
        match self {
            Self::Flyback => "flyback",
            Self::Buck => "buck",
            Self::Boost => "boost",
        }
    }
}

/// All that the steady state depends on.
#[derive(Clone, Copy, Debug)]
pub struct PowerStage {
    pub topology: Topology,
    /// The DC voltage that it switches.
    pub bus_v: f64,
    /// As the inductor sees it: a flyback's is reflected to the primary.
    pub output_v: f64,
    pub output_w: f64,
    pub efficiency: f64,
    pub switching_hz: f64,
}

/// Shares of the period, and the inductor's current, on a flyback's primary.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct SteadyState {
    pub duty: f64,
    /// Less than the rest of the period where the current is discontinuous.
    pub diode_duty: f64,
    pub valley_a: f64,
    pub peak_a: f64,
    /// The switch node while the switch conducts, while the diode does, and while neither does.
    pub on_v: f64,
    pub off_v: f64,
    pub idle_v: f64,
}

impl SteadyState {
    pub fn is_continuous(&self) -> bool {
        self.valley_a > 0.0
    }

    pub fn swing_v(&self) -> f64 {
        (self.on_v - self.off_v).abs()
    }

    /// The shorter of the switch's and the diode's shares.
    pub fn shortest_duty(&self) -> f64 {
        self.duty.min(self.diode_duty)
    }
}

impl PowerStage {
    pub fn input_w(&self) -> f64 {
        self.output_w / self.efficiency
    }

    /// With the current continuous. The losses lengthen a buck's and a boost's duty, as a higher output would.
    ///
    /// ```text
    /// flyback  D = Vr / (Vin + Vr)        buck  D = Vout / (η·Vin)        boost  D = 1 − η·Vin / Vout
    /// ```
    fn continuous_duty(&self) -> f64 {
        let (ratio, efficiency) = (self.output_v / self.bus_v, self.efficiency);
        match self.topology {
            Topology::Flyback => ratio / (1.0 + ratio),
            // With so little headroom, a buck that works at all loses less than is typical.
            Topology::Buck => (ratio / efficiency).min((1.0 + ratio) / 2.0),
            Topology::Boost => 1.0 - efficiency / ratio,
        }
    }

    /// Halfway up the ramp of a continuous current.
    fn middle_a(&self) -> f64 {
        let input_a = self.input_w() / self.bus_v;
        match self.topology {
            Topology::Flyback => input_a / self.continuous_duty(),
            Topology::Buck => self.output_w / self.output_v,
            Topology::Boost => input_a,
        }
    }

    /// The inductance at which the current just falls to zero: L = V_on·D / (2·I·f).
    pub fn boundary_henry(&self) -> f64 {
        let duty = self.continuous_duty();
        let across_v = if self.topology == Topology::Buck { self.bus_v * (1.0 - duty) } else { self.bus_v };
        across_v * duty / (2.0 * self.middle_a() * self.switching_hz)
    }

    /// Below the boundary, the switch's and the diode's times both shrink by k = √(L/L_boundary), and the peak is 2·I/k.
    pub fn steady_state(&self, henry: f64) -> SteadyState {
        let (duty, middle_a) = (self.continuous_duty(), self.middle_a());
        let over_boundary = henry / self.boundary_henry();
        let (conducting, valley_a, peak_a) = if over_boundary > 1.0 {
            (1.0, middle_a - middle_a / over_boundary, middle_a + middle_a / over_boundary)
        } else {
            (over_boundary.sqrt(), 0.0, 2.0 * middle_a / over_boundary.sqrt())
        };
        let (on_v, off_v, idle_v) = match self.topology {
            Topology::Flyback => (0.0, self.bus_v + self.output_v, self.bus_v),
            Topology::Buck => (self.bus_v, 0.0, self.output_v),
            Topology::Boost => (0.0, self.output_v, self.bus_v),
        };
        let (duty, diode_duty) = (duty * conducting, (1.0 - duty) * conducting);
        SteadyState { duty, diode_duty, valley_a, peak_a, on_v, off_v, idle_v }
    }
}
