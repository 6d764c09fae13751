# Finds the programs that the project needs, and installs the missing ones. Nothing is ever removed.

say() { printf '==> %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }
is_root() { [ "$(id -u)" = 0 ]; }

# Prints the path of the first of these programs that exists.
first_program() {
    local name
    for name in "$@"; do
        command -v "$name" 2>/dev/null && return
    done
    return 1
}

apt_get() {
    if is_root; then
        DEBIAN_FRONTEND=noninteractive apt-get "$@" >&2
    else
        have sudo || fail "this needs root. Ask an administrator to run: apt-get $*"
        sudo apt-get "$@" >&2
    fi
}

apt_offers() {
    have apt-get || return 1
    if [ -z "${apt_is_fresh:-}" ]; then
        say "Updating apt's package lists"
        apt_get update -qq || say "Some of apt's lists could not be updated; going on with the rest"
        apt_is_fresh=1
    fi
    [[ "$(LC_ALL=C apt-cache policy "$1" 2>/dev/null)" == *"Candidate: "[0-9]* ]]
}

apt_install() {
    say "Installing with apt: $*"
    apt_get install -y -qq --no-remove --no-install-recommends "$@"
}

# install_package BREW_NAME APT_NAME...: apt's names differ between distributions, so the first on offer is taken.
install_package() {
    local brew_name=$1 name
    shift
    for name in "$@"; do
        if apt_offers "$name"; then
            apt_install "$name"
            return
        fi
    done
    if have brew && brew info "$brew_name" >/dev/null 2>&1; then
        say "Installing with Homebrew: $brew_name"
        brew install "$brew_name" >&2
    else
        fail "$1 is missing, and neither apt nor Homebrew offers it here. Install it, then run this again."
    fi
}

find_chromium() {
    first_program "${CHROMIUM:-chromium}" chromium-browser google-chrome \
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome" /Applications/Chromium.app/Contents/MacOS/Chromium
}

find_firefox() { first_program "${FIREFOX:-firefox-esr}" firefox /Applications/Firefox.app/Contents/MacOS/firefox; }

need_chromium() {
    find_chromium >/dev/null || install_package google-chrome chromium chromium-browser
    CHROMIUM=$(find_chromium)
    export CHROMIUM
}

# The browsers, and the outside programs that the tests compare with.
need_test_programs() {
    local program
    for program in multimon-ng minimodem sox ffmpeg; do
        have "$program" || install_package "$program" "$program"
    done
    need_chromium
    find_firefox >/dev/null || install_package firefox firefox-esr firefox
    FIREFOX=$(find_firefox)
    export FIREFOX
}
