# The set-up that every script shares. Source it: it moves to the project's root. Written for bash 3.2, as on macOS.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
. scripts/lib/packages.sh

cache=${XDG_CACHE_HOME:-$HOME/.cache}/pagerlab
wasm_target=wasm32-unknown-unknown
# Apart from the native build, since another compiler may make it.
wasm_dir=$PWD/target/wasm
PATH=$PWD/node_modules/.bin:$PATH

need_rust() {
    have cargo || fail "Rust is missing. Install it from https://rustup.rs, then run this again."
    have cc || install_package gcc build-essential
}

need_linters() {
    if ! cargo fmt --version >/dev/null 2>&1 || ! cargo clippy --version >/dev/null 2>&1; then
        say "Installing rustfmt and clippy with rustup"
        rustup component add rustfmt clippy
    fi
}

need_node() {
    # Vite needs require() of ES modules, which Node.js has from 22.12 on and gave to 20.19, but not to 21.
    have npm && node -e 'process.exit(process.features.require_module ? 0 : 1)' ||
        fail "Node.js 22.12 or later (or 20.19 or a later 20) is needed, with npm, and this is $(node --version 2>/dev/null || echo missing)." \
            "Install it from https://nodejs.org, then run this again."
}

need_node_modules() {
    if ! cmp -s package-lock.json node_modules/.installed-lock.json; then
        say "Installing the npm packages into node_modules"
        npm ci --no-audit --no-fund >&2
        cp package-lock.json node_modules/.installed-lock.json
    fi
}

# Sets wasm_route. "target" is a compiler that has the wasm target; "debian" is Debian's, which builds std from source.
need_wasm_compiler() {
    wasm_route=target
    [ -d "$(rustc --print sysroot)/lib/rustlib/$wasm_target" ] && return
    local packages="rustc-web cargo-web rust-web-src rust-web-clippy lld-22"
    # shellcheck disable=SC2086
    if [ "$(dpkg-query -W -f '${db:Status-Status}\n' $packages 2>/dev/null | grep -cx installed)" = 5 ]; then
        wasm_route=debian
    elif is_root && apt_offers rust-web-src; then
        apt_install $packages
        wasm_route=debian
    else
        have rustup || fail "Rust has no $wasm_target target, and rustup is not there to add it."
        say "Installing the $wasm_target target with rustup"
        rustup target add "$wasm_target"
    fi
}

need_build_tools() {
    need_rust
    need_node
    need_wasm_compiler
}

# together COMMAND COMMAND: runs both at once, and fails when they have ended if either failed. They form a pipeline
# through which nothing flows, because Ctrl-C stops all of a pipeline but not a background job.
together() {
    { eval "$1" >&2; } | { eval "$2" </dev/null; }
}

# wasm_cargo COMMAND ARGUMENT...: runs cargo on the wasm crate, for the browser.
wasm_cargo() (
    command=$1
    shift
    # Panic messages name source files: keep the builder's home folder out of the published page.
    export CARGO_ENCODED_RUSTFLAGS=-Ctarget-feature=+simd128$'\x1f'--remap-path-prefix=$HOME=~
    export CARGO_TARGET_DIR=$wasm_dir
    if [ "$wasm_route" = debian ]; then
        export PATH=/usr/bin:$PATH RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
        export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
        # std's default features are for backtraces and unwinding, neither of which this target has.
        set -- -Zbuild-std=std,panic_abort -Zbuild-std-features= "$@"
    fi
    cargo "$command" --package pagerlab-wasm --target "$wasm_target" "$@"
)
