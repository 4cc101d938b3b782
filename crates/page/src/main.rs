fn main() {
    #[cfg(target_arch = "wasm32")]
    filterfit_page::embed::start();
}
