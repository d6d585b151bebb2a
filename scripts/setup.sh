#!/bin/sh
# Installs what is missing on Debian or Ubuntu, then makes .venv.
#   scripts/setup.sh run    the solver, the graphics libraries and the product
#   scripts/setup.sh test   also the extras, and what the tests drive
set -eu
cd "$(dirname "$0")/.."
purpose=${1:-run}

packages="libgl1 libglu1-mesa libgomp1 libosmesa6 libxcursor1 libxft2 libxinerama1"
command -v ccx >/dev/null || packages="$packages calculix-ccx"
target=.
if [ "$purpose" = test ]; then
    packages="$packages libblas3 liblapack3 gcc libc6-dev gfortran dpkg-dev git xvfb libgl1-mesa-dri"
    command -v chromium chromium-browser >/dev/null || packages="$packages chromium"
    command -v chromedriver >/dev/null || packages="$packages chromium-driver"
    target=".[cluster,seismic,dev]"
fi

apt_install() {
    sudo=
    [ "$(id -u)" = 0 ] || sudo=sudo
    echo "Installing: $*"
    # One unreachable source need not stop an install from the others.
    $sudo apt-get update -qq || true
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

find_python() {
    for name in ${PYTHON:-python3 python3.13 python3.12 python3.11}; do
        if "$name" -c 'import sys, ensurepip; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    return 1
}

if command -v apt-get >/dev/null; then
    missing=
    for package in $packages; do
        dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing="$missing $package"
    done
    # shellcheck disable=SC2086
    [ -z "$missing" ] || apt_install $missing
    find_python >/dev/null || apt_install python3-venv
    find_python >/dev/null || apt_install python3.11-venv
else
    echo "No apt-get here. Install your system's equivalents of: $packages" >&2
fi

python=$(find_python) || {
    echo "Python 3.11 or newer is needed, with venv. Name it with PYTHON=..." >&2
    exit 1
}
[ -x .venv/bin/pip ] || "$python" -m venv .venv
if ! cmp -s pyproject.toml ".venv/installed-$purpose"; then
    echo "Installing the Python packages into .venv"
    .venv/bin/python -m pip install -q -e "$target"
    cp pyproject.toml ".venv/installed-$purpose"
fi
