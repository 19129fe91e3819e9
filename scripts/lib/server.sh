# shellcheck shell=bash
# A throwaway server that has the extension, on a private socket.
#
# PostgreSQL finds its libraries and extensions relative to its own binary. So a copy of the binary
# among links to the real installation can be given the extension, and the system is left alone.

# shellcheck source=scripts/lib/setup.sh
. "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

WORK=

# On macOS, a server that has to look up its locale starts a thread, and then refuses to run.
[ "$(uname -s)" != Darwin ] || export LC_ALL=${LC_ALL:-en_US.UTF-8}

# The server refuses to run as root.
as_server_user() {
    if [ "$(id -u)" = 0 ]; then
        (cd "$WORK" && runuser -u nobody -- env HOME="$WORK" PATH="$PATH" "$@")
    else
        (cd "$WORK" && "$@")
    fi
}

clean_up() {
    local pid_file
    trap '' INT TERM HUP PIPE
    [ -n "$WORK" ] || return 0
    find "$WORK" -name postmaster.pid 2>/dev/null | while read -r pid_file; do
        as_server_user pg_ctl stop -D "$(dirname "$pid_file")" -m immediate >/dev/null 2>&1 || true
    done || true
    rm -rf "$WORK"
}

# link_files FOLDER: as GNU's cp -Rs. An installed exsketch must be neither used nor written to.
link_files() {
    local folder
    find "$1/." -name 'exsketch*' -prune -o -type d -print | while read -r folder; do
        mkdir -p "$WORK/install${folder%/.}"
        find "$folder" -maxdepth 1 ! -type d ! -name 'exsketch*' \
            -exec sh -c 'ln -sf "$@" "$0"' "$WORK/install$folder" {} +
    done
}

link_installation() {
    local option folder program
    for option in --bindir --sharedir --pkglibdir; do
        link_files "$("$PG_CONFIG" "$option")"
    done
    folder=$("$PG_CONFIG" --bindir)
    for program in postgres initdb pg_ctl; do
        rm "$WORK/install$folder/$program"
        cp "$folder/$program" "$WORK/install$folder/"
    done
    PATH=$WORK/install$folder:$PATH
}

# Builds the extension, with bitcode if WITH_LLVM is yes, and installs it into the private copy.
stage_extension() {
    local make=(make -C "$ROOT" -j "$JOBS" PG_CONFIG="$PG_CONFIG" with_llvm="${WITH_LLVM:-no}")
    local variable

    # Nothing in the caller's environment may point a client at a real cluster.
    for variable in "${!PG@}"; do
        [ "$variable" = PG_CONFIG ] || unset "$variable"
    done
    trap clean_up EXIT
    trap 'exit 130' INT TERM HUP PIPE
    WORK=$(mktemp -d "${TMPDIR:-/tmp}/exsketch.XXXXXX")

    step "Building the extension"
    quietly "${make[@]}"
    link_installation
    quietly "${make[@]}" install DESTDIR="$WORK/install"
    hand_over
}

# Gives the server's user what root has put into the work folder.
hand_over() {
    [ "$(id -u)" != 0 ] || chown -Rh nobody "$WORK"
}

# start_server [SETTING...]: afterwards psql connects to it without arguments.
start_server() {
    step "Starting a throwaway server"
    quietly as_server_user initdb -D "$WORK/data" -U postgres -A trust -E UTF8 --no-locale --no-sync
    printf '%s\n' "listen_addresses = ''" "unix_socket_directories = '$WORK'" "fsync = off" "$@" \
        >>"$WORK/data/postgresql.conf"
    if ! quietly as_server_user pg_ctl start -D "$WORK/data" -l "$WORK/server.log" -t 300 \
        ${SERVER_PROGRAM:+-p "$SERVER_PROGRAM"}; then
        cat "$WORK/server.log" >&2
        die "the server did not start."
    fi
    export PGHOST=$WORK PGUSER=postgres PGDATABASE=postgres
}

run_sql() {
    psql --no-psqlrc --quiet --set ON_ERROR_STOP=1 --pset pager=off "$@"
}

# load_flights FILE: fills the table flights from a CSV file, which may be compressed.
load_flights() {
    local unpack=(cat)
    case $1 in
    *.xz) unpack=(xz --decompress) ;;
    *.gz) unpack=(gzip --decompress) ;;
    esac
    step "Loading $1"
    "${unpack[@]}" <"$1" | run_sql \
        --command 'CREATE UNLOGGED TABLE flights
            (departed_at timestamp, delay int, distance int, origin text, destination text)' \
        --command 'COPY flights FROM STDIN (FORMAT csv, HEADER)' \
        --command 'VACUUM ANALYZE flights'
}
