# shellcheck shell=bash
# Sourced by every script: the checkout's root, progress lines, and missing packages.

set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
PG_CONFIG=${PG_CONFIG:-pg_config}
JOBS=$(getconf _NPROCESSORS_ONLN)
export ROOT JOBS

# For other systems and servers, which outlast a checkout.
CACHE=/var/cache/exsketch
[ "$(id -u)" = 0 ] || CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/exsketch
CACHE=${EXSKETCH_CACHE:-$CACHE}

# The scripts call make themselves, and must not inherit the goals or the job server of a caller.
unset MAKEFLAGS MAKELEVEL MFLAGS

missing_packages=()

step() {
    printf '[%3ds] %s\n' "$SECONDS" "$*" >&2
}

die() {
    printf 'exsketch: %s\n' "$*" >&2
    exit 1
}

has_command() {
    command -v "$1" >/dev/null 2>&1
}

has_header() {
    printf '#include <%s>\n' "$1" | cc -E -I/{opt/homebrew,opt/local,usr/local}/include - >/dev/null 2>&1
}

# need PACKAGE CHECK...: notes a Debian package as missing unless the check passes.
need() {
    local package=$1
    shift
    "$@" >/dev/null 2>&1 || missing_packages+=("$package")
}

# The major version of the server that pg_config describes, or nothing.
server_major() {
    "$PG_CONFIG" --version 2>/dev/null | sed -n 's/^PostgreSQL \([0-9]*\).*/\1/p' || true
}

need_compiler() {
    need gcc has_command cc
    need make has_command make
    need libc6-dev has_header stdio.h
    need libxxhash-dev has_header xxhash.h
}

has_sanitizers() {
    echo 'int main(void) { return 0; }' | clang -fsanitize=address,undefined -x c -o /dev/null -
}

need_sanitizers() {
    need clang has_command clang
    need libclang-rt-dev has_sanitizers
}

need_server() {
    local major
    major=$(server_major)
    need_compiler
    if [ -z "$major" ]; then
        [ "$PG_CONFIG" = pg_config ] || die "PG_CONFIG is $PG_CONFIG, which does not run."
        missing_packages+=(postgresql postgresql-server-dev-all)
        return
    fi
    [ "$major" -ge 14 ] || die "PostgreSQL 14 or later is needed, but $PG_CONFIG is for $major."
    need "postgresql-$major" test -x "$("$PG_CONFIG" --bindir)/initdb"
    need "postgresql-server-dev-$major" test -f "$("$PG_CONFIG" --includedir-server)/postgres.h"
}

# Installs what `need` has noted, on Debian and Ubuntu. Elsewhere it lists the packages and stops.
install_missing() {
    local as_root=(env DEBIAN_FRONTEND=noninteractive) packages=("${missing_packages[@]+"${missing_packages[@]}"}") log
    missing_packages=()
    [ "${#packages[@]}" -gt 0 ] || return 0
    has_command apt-get || die "install your system's equivalents of these Debian packages: ${packages[*]}"
    if [ "$(id -u)" != 0 ]; then
        has_command sudo || die "packages are missing. As root, run: apt-get install ${packages[*]}"
        as_root=(sudo "${as_root[@]}")
    fi
    step "Installing missing packages: ${packages[*]}"
    if ! log=$({ "${as_root[@]}" apt-get update -qq || true; } 2>&1 &&
        "${as_root[@]}" apt-get install -y -qq --no-install-recommends -o DPkg::Lock::Timeout=600 \
            "${packages[@]}" 2>&1); then
        printf '%s\n' "$log" >&2
        die "that failed. As root, run: apt-get install ${packages[*]}"
    fi
    hash -r
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local log status=0
    log=$("$@" 2>&1) || status=$?
    [ "$status" = 0 ] || printf '%s\n' "$log" >&2
    return "$status"
}

extension_version() {
    sed -n "s/^default_version = '\(.*\)'/\1/p" "$ROOT/exsketch.control"
}

# export_sources FOLDER: the checkout without its history or anything that was built.
export_sources() {
    mkdir -p "$1"
    tar -C "$ROOT" -cf - --exclude='*.o' --exclude='*.bc' --exclude=__pycache__ \
        .clang-format .clang-tidy .dockerignore Dockerfile LICENSE META.json NOTICE.exsketch Makefile README.md \
        exsketch.control bench debian docs examples expected scripts sql src test | tar -C "$1" -xf -
}
