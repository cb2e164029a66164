# Functions for the steps to install their tools with. Source this from the project's root.

# apt_packages NAME...: installs the Debian packages that are missing.
apt_packages() {
    local missing=() name root=()
    for name in "$@"; do
        dpkg-query -W -f='${Status}' "$name" 2>/dev/null | grep -q 'ok installed' || missing+=("$name")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" -eq 0 ] || root=(sudo)
    # Steps that run side by side take turns.
    flock /etc/apt "${root[@]}" env DEBIAN_FRONTEND=noninteractive \
        sh -c 'apt-get update -qq && apt-get install -qq -y --no-install-recommends "$@"' sh "${missing[@]}"
}

# python_packages NAME...: installs into a virtual environment under target/, and activates it.
python_packages() {
    [ -d target/venv ] || python3 -m venv target/venv
    source target/venv/bin/activate
    pip install --quiet "$@"
}

export -f apt_packages python_packages
