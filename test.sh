#!/usr/bin/env bash
# Builds, lints and tests everything. It needs the .NET SDK, and on Debian or Ubuntu installs whatever else the tests use.
# Where it cannot, the tests that need a missing tool are skipped with a message.
set -euo pipefail
cd "$(dirname "$0")"

install_packages() {
    command -v apt-get >/dev/null || return 0
    local missing=() root=()
    for package in $(cat tests/debian-packages.txt); do
        [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == 'install ok installed' ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || root=(sudo)
    "${root[@]}" apt-get update -qq
    "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# CI must not pass by skipping.
install_packages || [[ -z ${CI:-} ]]

# The compiler, the linter and the test hosts end before profiling their own code would pay.
export DOTNET_TieredPGO=0

dotnet build -c Release
# The linter and the trial installs take minutes of one core, so they run beside the tests, which often wait for the clock.
nice -n 10 dotnet format --verify-no-changes --no-restore &
linter=$!
installs=$(mktemp)
tests/install.sh >"$installs" 2>&1 &
installer=$!
trap 'kill $linter $installer 2>/dev/null || true; cat "$installs"; rm -f "$installs"' EXIT
if command -v avr-gcc >/dev/null && command -v cppcheck >/dev/null; then
    make -C firmware-bridge check
else
    echo "Skipping the firmware's checks: they need gcc-avr and cppcheck."
fi
dotnet test -c Release --no-build -maxcpucount:3
wait $installer
wait $linter
