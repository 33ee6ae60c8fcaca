#!/usr/bin/env bash
# Builds, lints and tests everything.
set -euo pipefail
cd "$(dirname "$0")"

dotnet build -c Release
dotnet format --verify-no-changes --no-restore
dotnet test -c Release --no-build
