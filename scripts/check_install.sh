#!/bin/sh
# Installs the committed project twice, as a wheel and from git, each in a clean environment outside
# the checkout, and runs a strip and a coarse wall with each. It needs a network and a few minutes.
set -eu
project=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

for way in wheel git; do
    "${PYTHON:-python3}" -m venv "$way"
    source="git+file://$project"
    if [ $way = wheel ]; then
        wheel/bin/pip wheel -q --no-deps -w dist "$source"
        source=$(ls dist/*.whl)
    fi
    "$way/bin/pip" install -q "$source"
    mkdir "$way-runs"
    (
        cd "$way-runs"
        PATH=$work/$way/bin:$PATH
        spsw doctor
        spsw new strip
        spsw run strip.toml --set mesh.preset=coarse
        spsw new
        spsw run perforated-wall.toml --set mesh.preset=coarse --set load.drift=0.01
        test -s runs/strip/report.html -a -s runs/perforated-wall/report.html
    )
    echo "The $way install works."
done
