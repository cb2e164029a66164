# Functions for the steps to install their tools with. Source this from the project's root.

# apt_packages NAME...: installs the Debian packages that are missing.
apt_packages() {
    local missing=() name root=()
    for name in "$@"; do
        dpkg-query -W -f='${Status}' "$name" 2>/dev/null | grep -q 'ok installed' || missing+=("$name")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" -eq 0 ] || root=(sudo)
    "${root[@]}" apt-get update -qq
    "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

# python_packages NAME...: installs into a virtual environment under target/, and activates it.
python_packages() {
    [ -d target/venv ] || python3 -m venv target/venv
    source target/venv/bin/activate
    pip install --quiet "$@"
}

export -f apt_packages python_packages
