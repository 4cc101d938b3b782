fn main() {
    #[cfg(target_arch = "wasm32")]
    filterfit::embed::start();
}
