/// Long work, cut into steps so that a page can stay responsive, show progress and cancel.
pub trait Job {
    /// Does a little more; returns false once nothing is left.
    fn step(&mut self) -> bool;

    /// From 0 to 1.
    fn progress(&self) -> f64;

    fn run(&mut self) {
        while self.step() {}
    }
}
