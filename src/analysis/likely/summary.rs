use crate::network::Percentiles;
use serde::Serialize;

/// The margin in each of the trials, summed up.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct LikelyMargin {
    /// The truth lies between the low and the high end 9 times in 10.
    pub db: Percentiles,
    /// Where it is most often least.
    pub hz: f64,
    pub lowest_db: f64,
    pub highest_db: f64,
    /// Of staying under the limit.
    pub chance: f64,
    /// That DM is the louder mode where the margin is least.
    pub dm_chance: f64,
    /// That it is least where the scans show only their floor.
    pub floor_chance: f64,
    /// Of a fail by noise that the scans show above their floor.
    pub shown_fail_chance: f64,
    /// Of a steady model that is held against another line.
    pub to_average_line: Option<AverageLineMargin>,
    /// From a few draws that are not yet fitted to the scans.
    pub is_rough: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct AverageLineMargin {
    pub low_db: f64,
    pub middle_db: f64,
    pub hz: f64,
    pub lowest_db: f64,
}
