#!/usr/bin/env bash
# Publishes self-contained ReadyToRun builds into artifacts/RUNTIME. Usage: ./publish.sh [RUNTIME...]
set -euo pipefail
cd "$(dirname "$0")"

(($#)) || set -- linux-x64 linux-arm64 win-x64
for runtime; do
    if [[ ! $runtime =~ ^(linux|win|osx)(-[a-z0-9]+)+$ ]]; then
        echo "error: '$runtime' is not a runtime. Name any of linux-x64, linux-arm64 and win-x64, or none for all three." >&2
        exit 2
    fi
done
for runtime; do
    rm -rf "artifacts/$runtime"
    # A build folder of its own leaves the checkout's ordinary build and restore as they were.
    dotnet publish src/Cli -c Release -r "$runtime" --self-contained -p:PublishReadyToRun=true -p:RunAnalyzers=false \
        --artifacts-path artifacts/build -o "artifacts/$runtime"
done
