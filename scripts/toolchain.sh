# shellcheck shell=bash
# Sourced by the other scripts. Each ensure_* function installs what is missing, says so, and puts it on PATH.
# Tools live outside the checkout, so that a fresh clone does not build them again.

WASM_TARGET=wasm32-unknown-unknown
TRUNK_VERSION=0.21.14
WASM_BINDGEN_VERSION=0.2.130 # must equal the version in Cargo.toml
TOOLS="${FILTERFIT_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/filterfit}"
export PATH="$TOOLS/bin:$PWD/node_modules/.bin:$PATH"

say() { printf '==> %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }
as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

apt_install() {
  have apt-get || fail "this system has no apt-get; install these yourself and run again: $*"
  say "installing Debian packages: $*"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# With its test crate, which clippy needs for the unit tests.
has_wasm_std() {
  have rustc && compgen -G "$(rustc --print target-libdir --target $WASM_TARGET)/libtest-*.rlib" >/dev/null
}

# One compiler must fill target/, so Debian's goes ahead of rustup's for every command.
use_debian_rust() {
  export PATH="$TOOLS/debian-rust:$PATH"
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
}

install_debian_rust() {
  apt_install rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22
  mkdir -p "$TOOLS/debian-rust"
  for tool in cargo rustc rustdoc rustfmt cargo-fmt cargo-clippy clippy-driver; do
    ln -sf "/usr/bin/$tool" "$TOOLS/debian-rust/$tool"
  done
}

build_wasm_std() {
  say "building the Rust standard library for $WASM_TARGET"
  local crate libdir
  crate=$(mktemp -d)
  libdir=$(rustc --print target-libdir --target $WASM_TARGET)
  mkdir "$crate/src"
  touch "$crate/src/lib.rs"
  printf '[package]\nname = "empty"\nedition = "2021"\n[profile.release]\npanic = "abort"\n' >"$crate/Cargo.toml"
  (cd "$crate" && CARGO_TARGET_DIR=target RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
    cargo build --quiet --release -Zbuild-std=std,panic_abort,test --target $WASM_TARGET)
  as_root mkdir -p "$libdir"
  as_root find "$crate/target/$WASM_TARGET/release/deps" \( -name '*.rlib' -o -name '*.rmeta' \) \
    ! -name 'libempty-*' -exec cp {} "$libdir" \;
  rm -rf "$crate"
}

ensure_rust() {
  if [ ! -x "$TOOLS/debian-rust/rustc" ]; then
    has_wasm_std && return
    if have rustup; then
      say "installing Rust's $WASM_TARGET target with rustup"
      rustup target add $WASM_TARGET 2>/dev/null && rustup component add clippy rustfmt && return
      say "rustup could not fetch it; using Debian's Rust instead"
    fi
    install_debian_rust
  fi
  use_debian_rust
  have cc || apt_install build-essential
  has_wasm_std || build_wasm_std
}

# The tools are built with little optimisation: they run for seconds, and compile for minutes.
cargo_tool() {
  local binary=$1 version=$2 opt_level=$3
  shift 3
  "$binary" --version 2>/dev/null | grep -qF "$version" && return
  say "installing $binary $version into $TOOLS (a few minutes, once)"
  CARGO_PROFILE_RELEASE_OPT_LEVEL=$opt_level CARGO_PROFILE_RELEASE_LTO=false CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
    cargo install --quiet --force --root "$TOOLS" "$@"
}

ensure_node_packages() {
  have npm || apt_install nodejs npm
  [ node_modules/.package-lock.json -nt package-lock.json ] && return
  say "installing the npm packages of package-lock.json"
  npm ci --silent
}

ensure_build_tools() {
  ensure_rust
  cargo_tool wasm-bindgen $WASM_BINDGEN_VERSION 1 "wasm-bindgen-cli@$WASM_BINDGEN_VERSION" --bin wasm-bindgen
  cargo_tool trunk $TRUNK_VERSION 0 --locked "trunk@$TRUNK_VERSION"
  ensure_node_packages
}

ensure_test_tools() {
  local missing=()
  [ -n "${CHROMIUM:-}" ] || have chromium || missing+=(chromium fonts-dejavu-core fonts-liberation)
  [ -n "${FIREFOX:-}" ] || have firefox-esr || have firefox || missing+=(firefox-esr)
  have ngspice || missing+=(ngspice)
  have pdftotext || missing+=(poppler-utils)
  have shellcheck || missing+=(shellcheck)
  [ ${#missing[@]} = 0 ] || apt_install "${missing[@]}"
}

build_page() {
  say "building dist/index.html and dist/filterfit.js"
  cargo fetch --locked --quiet
  # Panic messages name source files, and should not carry the builder's folders into the page.
  local registry remaps=""
  for registry in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/; do remaps+=" --remap-path-prefix=$registry="; done
  CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS=$remaps trunk build --release --offline --log warn
}
